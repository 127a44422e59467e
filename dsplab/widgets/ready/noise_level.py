"""The noise-level explorer."""

import functools
from collections.abc import Iterator

import numpy as np
import scipy
from numpy.typing import NDArray

from dsplab.plots import Bars, HLine, Line, Panel, db
from dsplab.widgets.controls import Choice, Slider, Steps
from dsplab.widgets.explorer import Explorer
from dsplab.widgets.sound import Sound

_FS, _TONE = 8000, 250  # the tone falls on a DFT bin at every record length offered
_DRAWN = 2 * _FS
_CLEAN = np.sin(2 * np.pi * _TONE * np.arange(_DRAWN) / _FS)
_GRID = np.linspace(-5, 5, 301)


@functools.cache
def _family(name: str) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The density of a distribution of mean 0 and variance 1, and the one draw from it that every setting scales."""
    law = {
        "Gaussian": scipy.stats.norm(),
        "uniform": scipy.stats.uniform(-np.sqrt(3), 2 * np.sqrt(3)),
        "Laplacian": scipy.stats.laplace(scale=np.sqrt(0.5)),
        "heavy-tailed (Student's t, 3)": scipy.stats.t(3, scale=np.sqrt(1 / 3)),
    }[name]
    return law.pdf(_GRID), law.ppf(np.random.default_rng(7).random(_DRAWN))


def noise_level_view(snr: int, family: str, length: int) -> Iterator[Panel | str | Sound]:
    density, draw = _family(family)
    sigma = np.sqrt(0.5 / 10 ** (snr / 10))
    noise = sigma * draw[:length]
    noisy = _CLEAN[:length] + noise
    ms = 1000 * np.arange(min(length, 128)) / _FS
    yield Panel(
        "The first samples",
        Line(ms, noisy[: len(ms)], "tone + noise", width=1.2),
        Line(ms, _CLEAN[: len(ms)], "tone"),
        xlabel="Time (ms)", ylabel="Amplitude", xlim=(0, 16), ylim=(-8, 8), wide=True, height=130,
    )  # fmt: skip
    counts, edges = np.histogram(draw[:length], np.linspace(-5, 5, 41))
    yield Panel(
        "Histogram of the noise",
        Bars(edges, counts / length / (edges[1] - edges[0]), "this record"),
        Line(_GRID, density, "theory"),
        xlabel="Noise / σ", ylabel="Density", ylim=(0, 0.8),
    )  # fmt: skip
    floor = float(db(2 * sigma / np.sqrt(length)))
    yield Panel(
        "Spectrum of the record",
        Line(np.fft.rfftfreq(length, 1 / _FS), db(2 * np.fft.rfft(noisy) / length), "DFT", width=1),
        HLine(floor, "expected noise power", color="orange"),
        xlabel="Frequency (Hz)", ylabel="Level (dB)", ylim=(-80, 15),
    )  # fmt: skip
    yield (
        f"σ = {sigma:.3g}. SNR of this record: {10 * np.log10(0.5 / np.mean(noise**2)):.1f} dB. In the spectrum the "
        f"tone is {-floor:.1f} dB above the noise, a gain of 10 log₁₀(N/2) = {10 * np.log10(length / 2):.1f} dB."
    ).replace("-", "−")
    yield Sound(lambda: 0.1 / max(sigma, 1) * (_CLEAN + sigma * draw), _FS)


def noise_level() -> Explorer:
    """A 250 Hz tone in white noise, sampled at 8 kHz: in time, as a histogram, and in frequency.

    The SNR is a ratio of powers. Moving it rescales one fixed noise draw.

    Taught in the lab `noise`.

    Returns:
        An explorer, which shows itself in a notebook.

    >>> explorer = noise_level()
    >>> explorer.set(snr=0)
    >>> explorer.frame.readouts[0][:9]
    'σ = 0.707'
    """
    controls = {
        "snr": Slider("SNR (dB)", -20, 30, value=-3),
        "family": Choice(
            "Noise family", ["Gaussian", "uniform", "Laplacian", "heavy-tailed (Student's t, 3)"]
        ),
        "length": Steps("Record length N (samples)", [64, 128, 256, 512, 1024, 2048, 4096], value=512),
    }
    return Explorer(noise_level_view, controls)
