"""Sections 7.3, 7.5 and 7.6 of Stanković's Digital Signal Processing: worked values, and laws against simulation."""

import numpy as np
import pytest
from pytest import approx
from scipy import linalg, optimize, signal, stats

from dsplab.noise import output_variance
from tests.support import taught

AR = [1, -1.3, 0.36]
AR_CORRELATION = np.array([13.3145, 12.7271, 11.7520, 10.6959])


def complex_noise(rng, *shape):
    return rng.normal(0, 0.5**0.5, (*shape, 2)) @ [1, 1j]


def test_example_7_21_the_dft_decorrelates(rng, averages):
    x = rng.normal(size=(20_000, 16)) @ linalg.circulant(np.pad([1, 0.7, 0.5, 0.7, 0.9], (0, 11)))
    X = np.fft.fft(x) / 4
    averages(x[:, :1] * x[:, :5], [3.04, 2.03, 1.44, 1.33, 0.9])
    averages(X[:, [0, 4, 8]] * X[:, [0, 4, 8]].conj(), [14.44, 1.96, 1])
    averages(X[:, 4:5] * X[:, 5:9].conj(), 0)


def test_bins_of_a_noisy_dft(rng, averages):
    noise, periodogram = complex_noise(rng, 10_000, 64), taught("spectral_estimation").periodogram
    averages(np.abs(np.fft.fft(noise * signal.get_window("hann", 64))[:, 5]) ** 2, 24)
    P = periodogram(0.5 * np.exp(2j * np.pi * 5 * np.arange(64) / 64) + noise)
    averages(P[:, 5], 17)
    averages((P[:, 5] - 17) ** 2, 33)
    averages((P[:, 10:18].mean(axis=1) - 1) ** 2, 1 / 8)


@pytest.mark.parametrize(("snr", "law"), [(-10, 0.2621), (-7, 0.0251)])
def test_wrong_peaks(rng, averages, snr, law):
    assert taught("correlation").wrong_peak_probability(snr, 64) == approx(law, abs=5e-5)
    x = 10 ** (snr / 20) + complex_noise(rng, 20_000, 64)
    averages(np.abs(np.fft.fft(x)).argmax(axis=1) != 0, law)


def test_keeping_the_tones_bin_gains_18_db(rng, averages):
    averages(np.abs(np.fft.fft(complex_noise(rng, 10_000, 64))[:, 5] / 64) ** 2, 10 ** (-18.06 / 10))


@pytest.mark.parametrize(("snr", "shortcut"), [(-10, 0.0995), (-7, 0.00018)])
def test_a_tone_of_fixed_height_understates_wrong_peaks(snr, shortcut):
    fixed = 1 - stats.rayleigh.cdf(np.sqrt(128 * 10 ** (snr / 10))) ** 63
    assert fixed == approx(shortcut, abs=5e-5, rel=0.01)
    assert taught("correlation").wrong_peak_probability(snr, 64) > 2.5 * fixed


def test_example_7_48_median_dft():
    x = 1j ** np.arange(8) + [2001, 0, 0, -204, 0, 0, 0, 0]
    assert x.sum() == approx(1797)
    assert taught("correlation").median_dft(x)[[0, 2]] == approx([0, 8])


def test_example_7_46_the_mean_periodogram_has_a_triangular_lag_window(rng, averages):
    noise = rng.normal(size=(10_000, 20))
    P = taught("spectral_estimation").periodogram(noise[:, 4:] + 0.5 * noise[:, :-4])
    averages(P, 1.25 + (1 - 4 / 16) * np.cos(4 * 2 * np.pi * np.arange(16) / 16))


def test_the_estimators_share_one_two_sided_scale(solved, rng, averages):
    lab, x = taught("spectral_estimation"), rng.normal(0, 2, (400, 512))
    averages(lab.welch(x, 32), 4)
    averages([lab.blackman_tukey(row, 8) for row in x], 4)
    assert solved("spectral_estimation").bartlett(x[0], 32) == approx(lab.welch(x[0], 32, "boxcar", 0))


def test_disjoint_segments_divide_the_variance(solved, rng, averages):
    bartlett = solved("spectral_estimation").bartlett
    averages((np.ravel([bartlett(x, 16) for x in complex_noise(rng, 500, 128)]) - 1) ** 2, 1 / 8)


def test_the_predicted_mean_and_spread_of_welch(rng, averages, monkeypatch):
    lab = taught("spectral_estimation")
    monkeypatch.setitem(lab.predict.__globals__, "correlation", 0.8 ** np.arange(4096) / 0.36)
    x = signal.lfilter([1], [1, -0.8], rng.normal(size=(150, 4196)))[:, 100:]
    mean, K = lab.predict(256)
    ratio = (lab.welch(x, 256) / mean[::2])[:, 4:125:4].ravel()
    averages(ratio, 1)
    averages((ratio - 1) ** 2, 1 / K)


def test_examples_7_44_and_7_45_window_width(solved):
    def best(b, variance):
        return optimize.minimize_scalar(
            lambda N: np.pi**4 * b**2 / N**4 + 3 * N * variance / 8, bounds=(1, 99)
        ).x

    assert best(100, 1) == approx(25.31, abs=0.005)
    assert best(400, 4) == approx(solved("spectral_estimation").best_width, abs=0.005)
    halves = [2.5 * taught("spectral_estimation").windowed(np.zeros(1024), width)[1] for width in (128, 1024)]
    assert halves == approx([48.99, 138.56], abs=0.005)


def test_yule_walker():
    a, power = taught("spectral_estimation").yule_walker(4 * AR_CORRELATION[:3])
    assert [*a, np.sqrt(power)] == approx([*AR, 2], abs=1e-3)


def test_examples_7_49_to_7_51_filtered_noise(rng, averages):
    x = rng.normal(size=(10_000, 100))
    y = signal.lfilter([1, -1, 1], [1], x)
    averages(y[:, -1:] * y[:, :-4:-1], [3, -2, 1])
    y = signal.lfilter([1], AR, x)
    averages(y[:, -1:] * y[:, :-5:-1], AR_CORRELATION)
    averages(y[:, -1] * x[:, -1], 1)
    assert output_variance([1], AR, 1) == approx(AR_CORRELATION[0], abs=5e-5)


def test_examples_7_49_and_7_50_output_spectra(rng, averages):
    x, welch = rng.normal(size=(300, 4096)), taught("spectral_estimation").welch
    S = welch(signal.lfilter([1, -1, 1], [1], x), 256)
    averages(S[:, [0, 64, 96, 128]], (1 - 2 * np.cos(np.pi * np.array([0, 0.5, 0.75, 1]))) ** 2)
    averages(welch(signal.lfilter([1], AR, x), 1024)[:, 0], 277.78)


def test_example_7_53_matched_filter(solved, rng, averages):
    n = np.arange(-512, 513)
    s = np.exp(-2 * (n / 128) ** 2) * np.cos(8 * np.pi * (n / 128) ** 2 + np.pi * n / 8)
    assert s @ s == approx(56.865, abs=5e-4)
    assert np.sum(s[384:640] ** 2) == approx(56.513, abs=5e-4)
    assert stats.norm.isf(0.0005) * np.linalg.norm(s) == approx(24.813, abs=5e-4)
    energy = solved("optimal_filters").energy_needed(4, 0.05, 0.8)
    pulse = s[500:516] * np.sqrt(energy) / np.linalg.norm(s[500:516])
    noise, threshold = rng.normal(0, 2, (20_000, 16)), 1.6449 * 2 * np.sqrt(energy)
    averages(np.c_[noise @ pulse, (noise + pulse) @ pulse] > threshold, [0.05, 0.8])


def test_example_7_54_the_decision_level_minimises_errors(solved):
    def errors(level):
        return stats.norm.cdf(level, 1, 0.5**0.5) / 3 + stats.norm.sf(level, -1, 0.5**0.5) * 2 / 3

    level = solved("optimal_filters").decision_level(1 / 3, 0.5)
    assert level == approx(0.17329, abs=5e-6)
    assert solved("optimal_filters").decision_level(1 / 3, 0.5**2) == approx(0.08664, abs=5e-6)
    assert errors(level) < min(errors(level - 1e-3), errors(level + 1e-3))


def test_example_7_55_wiener_filter(solved, rng, averages):
    H = np.fft.fft(solved("optimal_filters").ideal_wiener()).real
    assert H[[0, 256]] == approx([0.9653, 0.01394], rel=3e-4)
    assert 10 * np.log10(output_variance([1], AR) / 10) == approx(1.243, abs=5e-4)
    Sdd = np.abs(np.fft.fft(AR, 512)) ** -2
    assert 10 * np.log10(np.mean(H**2 * Sdd) / np.mean(H**2 * 10)) == approx(9.514, abs=5e-4)
    d = signal.lfilter([1], AR, rng.normal(size=(500, 512)))
    estimate = np.fft.ifft(H * np.fft.fft(d + rng.normal(0, 10**0.5, d.shape))).real
    averages(np.mean((estimate - d)[:, 100:-100] ** 2, axis=1), 1.932)


def test_example_7_56_correlated_noise():
    lags = np.arange(-20, 21)
    r, delta = 4.0 ** -np.abs(lags), lags == 0
    h = np.linalg.solve(linalg.toeplitz(4.0 ** -np.arange(41)) + 4 * np.eye(41), r + delta)  # orthogonality
    assert h[19:22] == approx([0.0295, 0.3969, 0.0295], abs=5e-5)
    assert [h[23] / h[22], h[22] / h[23]] == approx([0.2005, 4.9870], abs=5e-5)  # the poles
    assert (h.sum(), h @ (-1.0) ** lags) == approx((8 / 17, 8 / 23))
