"""Prepare sounds honestly: at their own level, and with one gain for clips that are compared."""

import io
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from dsplab.signals import Signal

MAX_SECONDS = 120
LOOP_RATE = 48_000  # as in page/loop.js
_BROWSER_RATES = (8000, 96_000)
_QUIETEST_AUDIBLE = 1e-4  # a few steps of 16 bits
_SEAM_SECONDS = 0.01
_QUIETEST_OVERLOAD = 0.2  # the peak of a loop that is far too loud

Frames = NDArray[np.float64]  # a column for each channel


@dataclass(frozen=True)
class Sound:
    """A sound, for `play` or for an explorer's Listen button.

    Taught in the lab `python_for_dsp`.

    Parameters:
        samples: Shape (N,), or (N, 2) for stereo, with ±1 as full scale. In an explorer it may be a function that
            returns them, which runs only while Listen is on.
        fs: The sampling rate in Hz.
        label: The name on its player or its button.

    >>> Sound(lambda: np.zeros(8000), 8000, "silence").label
    'silence'
    """

    samples: ArrayLike | Signal | Callable[[], ArrayLike | Signal]
    fs: float
    label: str = ""


def _frames(sound: Sound, notes: list[str]) -> Frames:
    given = sound.samples
    samples = np.asarray(given() if callable(given) and not isinstance(given, Signal) else given)
    if not 1 <= sound.fs < math.inf:
        raise ValueError(f"fs must be a sampling rate of 1 Hz or more, not {sound.fs}.")
    if samples.dtype.kind not in "biuf":
        raise ValueError("Only real numbers can be played. For a complex signal, play its .real part.")
    if samples.size == 0:
        raise ValueError("There are no samples to play.")
    frames = samples.reshape(-1, 1) if samples.ndim < 2 else samples.T if len(samples) <= 2 else samples
    if frames.ndim != 2 or frames.shape[1] > 2:
        raise ValueError(f"Sound has one or two channels, but these samples have shape {samples.shape}.")
    if len(frames) > MAX_SECONDS * sound.fs:
        notes.append(f"Only the first {MAX_SECONDS} s are played.")
    frames = frames[: int(MAX_SECONDS * sound.fs)].astype(float)
    if not np.isfinite(frames).all():
        raise ValueError(
            "The samples include NaN or infinity, so they cannot be played. Is a filter unstable?"
        )
    if not frames.any():
        notes.append(f"{sound.label or 'The clip'} is silent: every sample is zero.")
    if sound.fs < 200:
        notes.append(f"At {sound.fs:g} Hz everything lies below {sound.fs / 2:g} Hz: raise fs to hear it.")
    return frames


def _turned_down(peak: float, gain: float, count: int) -> list[str]:
    what = "all clips are" if count > 1 else "it is"
    note = f"A peak of {peak:.3g} would clip, so {what} turned down by {-20 * np.log10(gain):.1f} dB."
    return [note] if peak > 1.01 else []


def _too_quiet(sound: Sound, played: Frames) -> list[str]:
    if not 0 < (peak := np.abs(played).max()) < _QUIETEST_AUDIBLE:
        return []
    return [
        f"{sound.label or 'The clip'} peaks at {peak:.2g} of full scale, which is too quiet to hear. Scale it up."
    ]


def _as_16_bits(frames: Frames) -> NDArray[np.int16]:
    return np.rint(32767 * frames).astype(np.int16)


def wav_clips(sounds: Sequence[Sound]) -> tuple[list[bytes], list[str]]:
    """A 16-bit WAV file for each sound, all at one gain, and what the listener should be told."""
    import soundfile

    notes: list[str] = []
    clips = [_at_a_browsers_rate(_frames(sound, notes), sound.fs) for sound in sounds]
    peak = max(1.0, *(np.abs(frames).max() for frames, _ in clips))
    files = []
    for sound, (frames, fs) in zip(sounds, clips, strict=True):
        notes += _too_quiet(sound, frames / peak)
        buffer = io.BytesIO()
        soundfile.write(buffer, _as_16_bits(frames / peak), fs, format="WAV")
        files.append(buffer.getvalue())
    return files, list(dict.fromkeys(notes)) + _turned_down(peak, 1 / peak, len(clips))


def _at_a_browsers_rate(frames: Frames, fs: float) -> tuple[Frames, int]:
    lowest, highest = _BROWSER_RATES
    ratio = Fraction(math.ceil(lowest / fs), math.ceil(fs / highest))
    if ratio != 1:
        frames = scipy.signal.resample_poly(frames, ratio.numerator, ratio.denominator, window=("kaiser", 9))
    return frames, round(fs * ratio)


def loop(sounds: Sequence[Sound], chosen: int) -> tuple[NDArray[np.int16], list[str]]:
    """One sound at LOOP_RATE, a row for each channel, made to repeat; and what the listener should be told.

    A slider can reach an unstable filter with no warning, so the further a sound overloads, the softer it is played.
    """
    notes: list[str] = []
    clips = [_frames(sound, notes) for sound in sounds]
    peak = max(1.0, *(np.abs(frames).max() for frames in clips))
    gain = max(peak**-0.5, _QUIETEST_OVERLOAD) / peak
    frames, fs = gain * clips[chosen], sounds[chosen].fs
    notes += _too_quiet(sounds[chosen], frames)
    # The DFT treats the clip as the periodic signal that a loop is, and adds nothing above fs / 2.
    frames = scipy.signal.resample(_without_seam(frames, fs), max(round(len(frames) * LOOP_RATE / fs), 1))
    frames /= max(1.0, np.abs(frames).max())  # the curve can peak between the samples
    return _as_16_bits(frames.T), list(dict.fromkeys(notes)) + _turned_down(peak, gain, len(clips))


def _without_seam(frames: Frames, fs: float) -> Frames:
    """Fade the ends, unless they join as they are, or the clip dies away and so starts from silence anyway."""
    size = min(max(round(_SEAM_SECONDS * fs), 8), len(frames) // 4)
    head, tail = frames[:size], frames[len(frames) - size :]
    if size < 8 or np.abs(tail).max() <= 0.01 * np.abs(head).max() or _join_smoothly(tail, head):
        return frames
    ramp = np.sin(np.linspace(0, np.pi / 2, size))[:, None] ** 2
    return np.concatenate([head * ramp, frames[size:-size], tail * ramp[::-1]])


def _join_smoothly(tail: Frames, head: Frames) -> bool:
    """Does what predicts each sample from those before it, on either side, do as well across the join?"""
    order = min(len(head) // 4, 12)
    windows = np.lib.stride_tricks.sliding_window_view(np.concatenate([tail, head]).sum(axis=1), order + 1)
    across = slice(len(tail) - order, len(tail))
    within = np.delete(windows, across, axis=0)
    weights = np.append(np.linalg.lstsq(within[:, :-1], within[:, -1], rcond=1e-6)[0], -1)
    return bool(np.abs(windows[across] @ weights).max() <= 1.5 * np.abs(within @ weights).max() + 1e-5)
