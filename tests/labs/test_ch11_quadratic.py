"""Chapter 11's notebook code against closed forms, and the numbers that its prose quotes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import signal

from dsplab.exercises.judge import check
from dsplab.quadratic import wigner
from tests.support import exercise, run, taught


@pytest.fixture(scope="module")
def sharp():
    return run("wigner", figures=True)


@pytest.fixture(scope="module")
def tamed():
    return run("cohen_class", figures=True)


def test_a_column_of_the_gaussian_chirp_is_that_of_example_11_3(sharp):
    omega = 16 * np.pi * np.arange(256) / 256
    expected = 2 * np.sqrt(np.pi) * np.exp(-1 - (omega - 5) ** 2)
    assert_allclose(sharp.column(sharp.g(sharp.u), 128 + 16, 256) / 8, expected, atol=1e-9)


def test_the_worked_example_of_odd_lags():
    assert exercise("wigner", "halfway").oracle(np.arange(1.0, 5), 2, 4)[:2] == approx([20, 2.83], abs=0.005)


def test_the_missing_line_gives_the_picture_that_the_task_describes(sharp):
    hertz, height = exercise("wigner", "missing_line").oracle()
    x = np.exp(2j * np.pi * np.outer(np.arange(2001) / 2000, [300, hertz])) @ [1, np.sqrt(height)]
    columns = np.array([sharp.column(x[n : n + 1001], 500, 2000) for n in range(100)])
    steady, ghost = columns[:, 600], columns[:, 300 + hertz]
    assert_allclose(ghost / steady, 3 * np.cos(2 * np.pi * 140 * np.arange(100) / 2000), atol=0.02)


def test_the_vowels_rows_miss_its_spectrum_only_by_what_wraps_round(sharp):
    energy = np.abs(np.fft.fft(sharp.vowel, 800) / 2000) ** 2
    assert_allclose(sharp.of_vowel.values.sum(axis=1) / 2000, energy[:400] + energy[400:], atol=1e-12)


def test_the_spectrogram_tracks_nearly_as_well_but_only_with_a_short_window(sharp):
    def errors(length):
        x = sharp.siren + sharp.hiss
        both = wigner(x, 2000, window=np.hanning(length), bins=512), sharp.spectrogram(x, length)
        return [np.sqrt(np.mean((f[W.argmax(axis=0)] - sharp.pitch)[32:-32] ** 2)) for _, f, W in both]

    assert errors(41) == approx([3, 3], abs=0.4)
    assert errors(129) == approx([8, 35], abs=1)


def test_only_the_mean_length_and_its_multiples_cancel_all_three_ghosts():
    x = np.exp(2j * np.pi * np.outer(np.arange(400) / 1200, [100, 160, 250])).sum(axis=1)
    rows = wigner(x, 1200, window=np.hanning(97)).values[:, 48:-48]
    steady = [
        M for M in range(1, 100) if np.ptp(signal.convolve(rows, np.ones((1, M)), "valid"), 1).max() < 1e-9
    ]
    length = exercise("cohen_class", "mean_length").oracle()
    assert steady == [length, 2 * length]


def test_smoothing_is_the_member_of_cohens_class_with_a_separable_kernel(tamed):
    def kernel(theta, tau):
        g = np.hanning(15)
        return (np.cos(theta * np.arange(-7, 8) / 1000) @ g / g.sum())[:, None]

    expected = tamed.cohen(tamed.scene, kernel, 1000, window=tamed.h, bins=128).values
    assert_allclose(tamed.smoothed(tamed.scene, 14), expected, atol=1e-12)


def test_the_pairs_of_bins_of_two_hann_windowed_tones(tamed):
    m = np.arange(-32, 32)
    frame = np.cos(np.pi * m / 64) ** 2 * np.exp(2j * np.pi * np.outer(m, [8, 24]) / 64).sum(axis=1)
    S = np.fft.fft(np.fft.ifftshift(frame))
    assert [tamed.add_pairs(S, L)[8] for L in (0, 1)] == approx([1024, 1536])
    assert [tamed.add_pairs(S, L)[16] for L in (6, 7, 8, 9)] == approx([0, 512, 2560, 3072], abs=1e-9)


def test_the_s_method_is_never_sharper_than_its_lag_window(tamed):
    floor = tamed.score(tamed.smoothed, 0)[0]
    widths, ghosts = np.transpose([tamed.score(tamed.sharpened, L) for L in range(21)])
    assert floor == approx(13.5, abs=0.05) and widths.min() > floor - 0.05
    assert np.argmax(ghosts > 0.01) == 11
    assert widths[9] == approx(tamed.score(tamed.spectrogram, 65)[0] / 2, rel=0.01)


def test_the_spectrogram_that_it_is_compared_with_is_at_its_best(tamed):
    best = min(tamed.score(tamed.spectrogram, length)[0] for length in range(41, 98, 4))
    assert tamed.score(tamed.spectrogram, 65)[0] == approx(best, rel=0.01)


def test_choi_williams_keeps_a_third_of_the_ghosts_at_every_width_offered(tamed):
    assert min(tamed.score(tamed.reduced, sigma)[1] for sigma in tamed.sigmas) > 1 / 3


def test_ten_spectrograms_come_within_four_per_cent(tamed):
    assert np.linalg.norm(tamed.sums[9] - tamed.target) / np.linalg.norm(tamed.target) == approx(
        0.04, abs=0.003
    )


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
