"""Play sounds honestly: at their own level, and with one gain for clips that are compared."""

import html
import io
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import ipywidgets
import numpy as np
import scipy
from IPython.display import display
from numpy.typing import ArrayLike, NDArray

MAX_SECONDS = 120
_BROWSER_RATES = (8000, 96_000)


@dataclass(frozen=True)
class Sound:
    """Samples (full scale is ±1; stereo as two columns) at `fs` Hz.

    In an explorer, give a function that returns the samples: it runs only when Listen is pressed.

    >>> Sound(lambda: np.zeros(8000), 8000, "silence").label
    'silence'
    """

    samples: ArrayLike | Callable[[], ArrayLike]
    fs: float
    label: str = ""


def _frames(sound: Sound, notes: list[str]) -> tuple[NDArray[np.float64], int]:
    """The sound as one or two columns, at a rate that browsers accept."""
    samples = np.asarray(sound.samples() if callable(sound.samples) else sound.samples)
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
    lowest, highest = _BROWSER_RATES
    ratio = Fraction(math.ceil(lowest / sound.fs), math.ceil(sound.fs / highest))
    if ratio != 1:
        frames = scipy.signal.resample_poly(frames, ratio.numerator, ratio.denominator, window=("kaiser", 9))
    return frames, round(sound.fs * ratio)


def wav_clips(sounds: Sequence[Sound]) -> tuple[list[bytes], list[str]]:
    """A 16-bit WAV file for each sound, all at one gain, and what the listener should be told."""
    import soundfile

    notes: list[str] = []
    clips = [_frames(sound, notes) for sound in sounds]
    peak = max(1.0, *(np.abs(frames).max() for frames, _ in clips))
    if peak > 1.01:
        what = "all clips are" if len(clips) > 1 else "it is"
        notes.append(
            f"A peak of {peak:.3g} would clip, so {what} turned down by {20 * np.log10(peak):.1f} dB."
        )
    files = []
    for frames, fs in clips:
        buffer = io.BytesIO()
        soundfile.write(buffer, np.rint(32767 / peak * frames).astype(np.int16), fs, format="WAV")
        files.append(buffer.getvalue())
    return files, list(dict.fromkeys(notes))


def players(sounds: Sequence[Sound], only: int | None = None) -> list[Any]:
    """A labelled player for each sound; or one, already playing, for the sound numbered `only`."""
    files, notes = wav_clips(sounds)
    audio = [
        ipywidgets.Audio(
            value=file,
            format="wav",
            autoplay=only is not None,
            loop=False,
            layout={"height": "36px", "width": "280px"},
        )
        for file in (files if only is None else [files[only]])
    ]
    if only is None:
        labelled = [
            ipywidgets.VBox([ipywidgets.Label(sound.label), player], layout={"margin": "0 12px 4px 0"})
            for sound, player in zip(sounds, audio, strict=True)
        ]
        audio = [ipywidgets.HBox(labelled, layout={"flex_flow": "row wrap"})]
    return [*audio, *(ipywidgets.HTML(html.escape(note)) for note in notes)]


class _Players(ipywidgets.VBox):
    def __init__(self, sounds: Sequence[Sound]) -> None:
        self._labels = [sound.label or "sound" for sound in sounds]
        super().__init__(players(sounds))

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        return super()._repr_mimebundle_(**kwargs) | {"text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"▶ Run the cell to listen: {'; '.join(self._labels)}"


def play(*sounds: Sound) -> None:
    """Show a player for each sound. Quiet stays quiet; if one would clip, all are turned down alike.

    >>> tone = 0.5 * np.sin(2 * np.pi * 440 * np.arange(8000) / 8000)
    >>> play(Sound(tone, 8000, "loud"), Sound(tone / 10, 8000, "20 dB down"))
    ▶ Run the cell to listen: loud; 20 dB down
    """
    if not sounds or not all(isinstance(sound, Sound) for sound in sounds):
        raise ValueError('play takes one or more sounds, such as play(Sound(x, fs, "original")).')
    display(_Players(sounds))
