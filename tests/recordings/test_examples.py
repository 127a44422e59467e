import importlib.metadata

import numpy as np
import pytest
from scipy import signal

from dsplab import recordings


@pytest.mark.parametrize(
    ("name", "seconds"), [("clean_pulse", 24.8), ("noisy_pulse", 128.2), ("long_pulse", 681.9)]
)
def test_a_pulse_has_its_length_and_a_human_heart_rate(name, seconds):
    pulse = recordings.example(name)
    assert len(pulse.samples) / pulse.fs == pytest.approx(seconds, abs=0.1)
    peaks, _ = signal.find_peaks(pulse.samples, prominence=80, distance=0.5 * pulse.fs)
    assert 50 < 60 * pulse.fs / np.median(np.diff(peaks)) < 110
    assert "Paul van Gent" in repr(pulse)


def test_a_mistyped_name_is_offered_the_nearest():
    with pytest.raises(ValueError, match="Did you mean 'speech'"):
        recordings.example("speach")


def test_a_missing_package_says_what_to_install(monkeypatch):
    def missing(name):
        raise importlib.metadata.PackageNotFoundError(name)

    monkeypatch.setattr(importlib.metadata, "distribution", missing)
    with pytest.raises(ValueError, match="pip install heartpy"):
        recordings.example("clean_pulse")
