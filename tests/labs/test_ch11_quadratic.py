"""The Wigner lab's rule for a lag window, and the sirens that judge a tracker."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import signal

from dsplab.exercises.judge import check
from dsplab.quadratic import wigner
from tests.support import exercise, taught


def test_the_stray_phase_of_example_11_6():
    def x(t):
        return np.exp(-128j * np.cos(np.pi * t / 64))

    stray = np.angle(x(32 + 4) * x(32 - 4).conj() * np.exp(-2j * np.pi * 8))
    assert taught("wigner").stray_phase(128, np.pi / 64, 8) == approx(-stray)
    assert -stray == approx(0.322, abs=1e-3)


def test_each_siren_has_the_pitch_that_it_is_judged_by():
    names = exercise("wigner", "track").requirements.__globals__
    phase = np.unwrap(np.angle(names["SIRENS"]))
    assert_allclose(np.gradient(phase, axis=1)[:, 1:-1] * 1000 / np.pi, names["PITCHES"][:, 1:-1], atol=0.05)


@pytest.mark.parametrize("length", [33, 48, 65])
def test_a_range_of_lag_windows_tracks_the_siren(length):
    def track(x, fs):
        window = signal.get_window("hann", length, fftbins=length % 2 == 0)
        _, f, values = wigner(signal.hilbert(x), fs, window=window, bins=256)
        return f[values.argmax(axis=0)]

    for seed in range(5):
        assert check(exercise("wigner", "track"), track, seed).status == "passed"
