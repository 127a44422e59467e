"""The window-length explorer."""

import math
from collections.abc import Iterator

import numpy as np
import scipy
from numpy.typing import NDArray

from dsplab.plots import Line, Panel, Points, VLine, db
from dsplab.widgets.controls import Choice, Slider, Steps
from dsplab.widgets.explorer import Explorer
from dsplab.widgets.sound import Sound

_FS, _TONE = 8000, 1000
_BAND = (400, 1800)
_WINDOWS = {"rectangular": "boxcar", "Hann": "hann", "Hamming": "hamming", "Blackman": "blackman"}


def lobes(window: NDArray[np.float64]) -> tuple[float, float]:
    """The main lobe's width between its nulls in bins, and the highest side lobe in dB below the peak."""
    fineness = 64
    spectrum = np.abs(np.fft.rfft(window, fineness * len(window)))
    null = int(np.argmax(np.diff(spectrum) > 0))
    return 2 * null / fineness, float(db(spectrum[null:].max() / spectrum[0]))


def window_length_view(
    window: str, length: int, padding: int, spacing: int, level: int
) -> Iterator[Panel | str | Sound]:
    def tones(samples: int) -> NDArray[np.float64]:
        turns = 2 * np.pi * np.arange(samples) / _FS
        return np.cos(_TONE * turns) + 10 ** (level / 20) * np.cos((_TONE + spacing) * turns)

    def spectrum(size: int) -> tuple[NDArray[np.floating], NDArray[np.floating]]:
        f = np.fft.rfftfreq(size, 1 / _FS)
        shown = (f > _BAND[0] - _FS / size) & (f < _BAND[1] + _FS / size)
        return f[shown], db(2 * np.fft.rfft(windowed, size)[shown] / taper.sum())

    dft_size = length * padding
    fine_size = dft_size * math.ceil(8192 / dft_size)  # a multiple, so that the curve meets every dot
    taper = scipy.signal.get_window(window, length)
    windowed, ms = taper * tones(length), 1000 * np.arange(length) / _FS
    yield Panel(
        "What the DFT is given",
        Line(ms, windowed, "two tones, windowed", width=1),
        Line(np.r_[0, ms, ms[-1]], np.r_[0, taper, 0], "window"),
        xlabel="Time (ms)", ylabel="Amplitude", xlim=(0, 64), ylim=(-2.1, 2.1), wide=True, height=110,
    )  # fmt: skip
    yield Panel(
        "Its spectrum",
        Line(*spectrum(fine_size), "DTFT", width=1.3),
        Points(*spectrum(dft_size), "DFT samples", size=5),
        VLine([_TONE, _TONE + spacing], "true frequencies"),
        xlabel="Frequency (Hz)", ylabel="Level (dB)", xlim=_BAND, ylim=(-100, 10), wide=True, height=200,
    )  # fmt: skip
    width, side = lobes(taper)
    yield (
        f"Main lobe: {width * _FS / length:.0f} Hz between nulls ({width:.1f} bins). "
        f"Highest side lobe: {side:.1f} dB. DFT samples every {_FS / dft_size:.3g} Hz."
    ).replace("-", "−")
    yield Sound(lambda: 0.3 * tones(2 * _FS), _FS, "the two tones")


def window_length(*, length: int = 100, level: int = -30) -> Explorer:
    """Two tones sampled at 8 kHz, seen through a window: when can they be told apart?

    Windows are SciPy's periodic ones, and a full-size tone reads 0 dB.

    Taught in the lab `leakage`.

    Parameters:
        length: The window's length at the start, from 16 to 512 samples.
        level: The second tone's level at the start, from -80 to 0 dB.

    Returns:
        An explorer, which shows itself in a notebook.

    >>> explorer = window_length()
    >>> explorer.set(window="hann", length=256)
    >>> explorer.frame.readouts[0][:43]
    'Main lobe: 125 Hz between nulls (4.0 bins).'
    """
    controls = {
        "window": Choice("Window", _WINDOWS),
        "length": Slider("Length (samples)", 16, 512, value=length, step=4),
        "padding": Steps("Zero-padding (× length)", [1, 2, 4, 8, 16], value=2),
        "spacing": Slider("Tone spacing (Hz)", 10, 600, value=300, step=5),
        "level": Slider("Second tone (dB)", -80, 0, value=level),
    }
    return Explorer(window_length_view, controls)
