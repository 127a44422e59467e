"""Real recordings that come with our dependencies. They are read as files: importing HeartPy can fail."""

import importlib.metadata
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

Found = tuple[NDArray[np.float64], float, str]  # the samples, their rate in Hz, and the credit

_HEARTPY = "A pulse sensor's readings, from Paul van Gent's HeartPy (MIT licence)"


def _shipped(package: str, name: str) -> Path:
    try:
        return Path(str(importlib.metadata.distribution(package).locate_file(f"{package}/{name}")))
    except importlib.metadata.PackageNotFoundError:
        raise ValueError(f"This recording comes with {package}. Run: %pip install {package}") from None


def _speech() -> Found:
    samples, fs = soundfile.read(_shipped("amfm_decompy", "sample.wav"))
    return samples, fs, "Speech, from Bernardo Schmitt's AMFM_decompy (MIT licence)"


def _clean_pulse() -> Found:
    return np.loadtxt(_shipped("heartpy", "data/data.csv")), 100, _HEARTPY  # the rate in HeartPy's manual


def _noisy_pulse() -> Found:
    milliseconds, samples = np.loadtxt(_shipped("heartpy", "data/data2.csv"), delimiter=",", skiprows=1).T
    return samples, 1000 * (len(samples) - 1) / np.ptp(milliseconds), _HEARTPY


def _long_pulse() -> Found:
    path = _shipped("heartpy", "data/data3.csv")
    times, samples = np.loadtxt(path, "M8[us],f8", delimiter=",", skiprows=1, unpack=True)
    # The stamps tick every 16 ms or so, more slowly than the samples: only their span gives the rate.
    return samples, (len(samples) - 1) / (np.ptp(times) / np.timedelta64(1, "s")), _HEARTPY


READERS = {
    "speech": _speech,
    "clean_pulse": _clean_pulse,
    "noisy_pulse": _noisy_pulse,
    "long_pulse": _long_pulse,
}
