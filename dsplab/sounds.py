"""Synthetic sounds for the labs to work on, made from formulas so that nothing is downloaded."""

import numpy as np
from numpy.typing import NDArray

__all__ = ["melody"]

_SEMITONES = (0, 4, 7, 12, 9, 5, 7, 0)  # above A4
_NOTE_SECONDS = 0.3


def melody(fs: float = 16_000) -> NDArray[np.float64]:
    """Eight plucked notes between 440 and 880 Hz, 0.3 s each, with a peak of 0.8.

    Harmonic k has amplitude 1/k, up to the twelfth or 0.45 `fs`, whichever is lower.

    Taught in the lab `sequences`.

    Parameters:
        fs: The sampling rate in Hz, at least 2000.

    Returns:
        2.4 s of samples, shape (N,).

    >>> len(melody(8000))
    19200
    """
    if fs < 2000:
        raise ValueError(f"The melody reaches 880 Hz and needs fs of 2000 Hz or more, not {fs}.")
    t = np.arange(round(_NOTE_SECONDS * fs)) / fs
    envelope = np.minimum(t / 0.005, 1) * np.exp(-5 * t) * np.minimum((_NOTE_SECONDS - t) / 0.03, 1)
    notes = []
    for pitch in 440 * 2 ** (np.array(_SEMITONES) / 12):
        k = np.arange(1, min(12, int(0.45 * fs / pitch)) + 1)[:, None]
        notes.append(envelope * np.sum(np.sin(2 * np.pi * k * pitch * t) / k, axis=0))
    samples = np.concatenate(notes)
    return 0.8 * samples / np.abs(samples).max()
