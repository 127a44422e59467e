"""Sections 7.3, 7.5 and 7.6 of Stanković's Digital Signal Processing: worked values, and laws against simulation."""

import numpy as np
import pytest
from pytest import approx
from scipy import linalg, optimize, signal, stats

from dsplab.exercises.judge import check
from dsplab.noise import output_variance
from tests.support import exercise, frame, run, taught

AR = [1, -1.3, 0.36]
AR_CORRELATION = np.array([13.3145, 12.7271, 11.7520, 10.6959])


def complex_noise(rng, *shape):
    return rng.normal(0, 0.5**0.5, (*shape, 2)) @ [1, 1j]


def test_example_7_21_the_dft_decorrelates():
    lab = run("correlation")
    assert lab.between_samples[0, :5] == approx([3.04, 2.03, 1.44, 1.33, 0.9], abs=0.25)
    assert np.diag(lab.between_bins)[[0, 4, 8]] == approx([14.44, 1.96, 1], rel=0.09)
    assert lab.between_bins[4, 5:9].max() < 0.15


def test_bins_of_a_noisy_dft(rng, averages):
    noise, periodogram = complex_noise(rng, 10_000, 64), taught("spectral_estimation").periodogram
    averages(taught("spectral_estimation").hann_periodogram(noise)[:, 5], 1)
    P = periodogram(0.5 * np.exp(2j * np.pi * 5 * np.arange(64) / 64) + noise)
    averages(P[:, 5], 17)
    averages((P[:, 5] - 17) ** 2, 33)
    averages((P[:, 10:18].mean(axis=1) - 1) ** 2, 1 / 8)


@pytest.mark.parametrize(("snr", "law"), [(-10, 0.2621), (-7, 0.0251)])
def test_wrong_peaks(rng, averages, snr, law):
    assert taught("correlation").wrong_peak_probability(snr, 64) == approx(law, abs=5e-5)
    x = 10 ** (snr / 20) + complex_noise(rng, 20_000, 64)
    averages(np.abs(np.fft.fft(x)).argmax(axis=1) != 0, law)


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
    averages([lab.daniell(row, 33)[::32] for row in x], 4)
    assert solved("spectral_estimation").bartlett(x[0], 32) == approx(lab.welch(x[0], 32, "boxcar", 0))


def test_disjoint_segments_divide_the_variance(solved, rng, averages):
    bartlett = solved("spectral_estimation").bartlett
    averages((np.ravel([bartlett(x, 16) for x in complex_noise(rng, 500, 128)]) - 1) ** 2, 1 / 8)


def test_the_predicted_mean_and_spread_of_welch(rng, averages):
    lab = taught("spectral_estimation")
    x = signal.lfilter([1], [1, -0.8], rng.normal(size=(150, 4196)))[:, 100:]
    r = 0.8 ** np.arange(256) / 0.36
    averages(lab.welch(x, 8), lab.mean_of_welch(r, 8, 8))  # so short that the blur is gross
    ratio = (lab.welch(x, 256) / lab.mean_of_welch(r, 256, 256))[:, 4:125:4].ravel()
    averages((ratio - 1) ** 2, lab.ratio_law(0.95 * 31).var())


def test_the_error_of_welch_is_as_predicted_and_least_at_256():
    lab = run("spectral_estimation")
    assert lab.measured == approx(lab.bias2 + lab.variance, rel=0.2)
    assert lab.lengths[lab.measured.argmin()] == 256
    assert lab.bias2[-2] / lab.bias2[-1] == approx(16, rel=0.1)


def test_the_best_segments_minimise_the_error(solved):
    found = [
        optimize.minimize_scalar(lambda M, N=N: 0.24e8 / M**4 + 2e-4 * M / N, bounds=(50, 900)).x
        for N in (1, 10)
    ]
    assert solved("spectral_estimation").best_segments == approx(found, rel=1e-4)


def test_lucky_peaks_are_as_common_as_predicted(solved, rng, averages):
    chance = solved("spectral_estimation").peak_by_luck
    estimates = taught("spectral_estimation").periodogram(complex_noise(rng, 4000, 4, 16)).mean(axis=1)
    averages(estimates.max(axis=1) > 10**0.3, chance(3, 4, 16))
    assert chance(run("spectral_estimation").tallest, 1, 23) == approx(0.43, abs=0.01)


def test_examples_7_44_and_7_45_window_width(solved):
    def best(b, variance):
        return optimize.minimize_scalar(
            lambda N: np.pi**4 * b**2 / N**4 + 3 * N * variance / 8, bounds=(1, 99)
        ).x

    assert best(100, 1) == approx(25.31, abs=0.005)
    assert best(400, 4) == approx(solved("spectral_estimation").best_width, abs=0.005)
    halves = [2.5 * taught("spectral_estimation").windowed(np.zeros(1024), width)[1] for width in (128, 1024)]
    assert halves == approx([48.99, 138.56], abs=0.005)


def test_yule_walker_and_levinson_recover_the_model():
    lab = taught("parametric_spectra")
    for solve in (lab.yule_walker, lab.levinson):
        a, power, *_ = solve(4 * AR_CORRELATION[:3])
        assert [*a, np.sqrt(power)] == approx([*AR, 2], abs=1e-3)


def test_a_model_and_its_autocorrelation_give_each_other(solved):
    r = solved("parametric_spectra").model_correlation(np.array(AR), 1, 6)
    assert r[:4] == approx(AR_CORRELATION, abs=5e-5)
    assert taught("parametric_spectra").levinson(r)[0] == approx([*AR, 0, 0, 0, 0], abs=1e-8)


def test_every_piece_of_speech_gives_a_stable_model_that_scipy_confirms():
    lab = run("parametric_spectra")
    for piece in lab.speech[:6960].reshape(-1, 240):
        a, r = lab.fit(piece, 16)[0], lab.autocorrelation(lab.tapered(piece), 16)
        assert a[1:] == approx(linalg.solve_toeplitz(r[:-1], -r[1:]), abs=1e-6)
        assert np.abs(np.roots(a)).max() < 1
    assert np.abs(lab.respoken(np.zeros(800), lab.breath)).max() < 1e-9


def test_the_inverse_lattice_undoes_the_lattice(solved):
    lab = run("parametric_spectra")
    error = lab.lattice(lab.ks, lab.vowel)
    assert solved("parametric_spectra").inverse_lattice(lab.ks, error) == approx(lab.vowel, abs=1e-12)


def test_the_model_beats_welch_only_while_it_is_right():
    lab = run("parametric_spectra")
    true_order = lab.orders.index(4)
    assert lab.scores[0][true_order] / lab.rivals[0][0] == approx(0.5, abs=0.05)
    assert lab.scores[1][true_order] / lab.rivals[1][0] == approx(2, abs=0.1)
    assert lab.scores[0][-1] > lab.rivals[0][0]
    assert (lab.pairs[0][true_order], lab.pairs[1][true_order]) == (34, 0)


@pytest.mark.parametrize("order", [8, 10, 12])
def test_formants_may_be_read_from_the_peaks_of_the_spectrum(order):
    def answer(x):
        peaks, found = signal.find_peaks(
            np.log(taught("parametric_spectra").ar_psd(x, order)[:257]), prominence=0
        )
        return np.sort(peaks[np.argsort(found["prominences"])[-3:]]) * 8000 / 512

    goal = exercise("parametric_spectra", "find_formants")
    assert {check(goal, answer, seed).status for seed in range(15)} == {"passed"}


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
    H = taught("optimal_filters").correlated_wiener(64)
    h = np.fft.ifft(H).real
    assert h[[-1, 0, 1]] == approx([0.0295, 0.3969, 0.0295], abs=5e-5)
    assert [h[3] / h[2], h[2] / h[3]] == approx([0.2005, 4.9870], abs=5e-5)  # the poles
    assert H[[0, 32]] == approx([8 / 17, 8 / 23])


def test_a_forecast_costs_what_the_kalman_recursion_says_unless_it_reads_the_future():
    least_error, ahead = taught("optimal_filters").least_error, 1.0
    for _ in range(100):
        now = ahead / (ahead + 1)
        ahead = 0.81 * now + 0.19
    assert [least_error(np.arange(31), steps) for steps in (0, 1)] == approx([now, ahead])
    assert [least_error(np.arange(-30, 31), steps) for steps in (0, 1)] == approx([0.19**0.5 / 2] * 2)


def test_the_forecast_in_coloured_noise_is_the_least_squares_fit(solved, rng):
    d = signal.lfilter([np.sqrt(3 * 0.36)], [1, -0.8], rng.normal(size=400_000))
    x = d + np.diff(rng.normal(size=len(d) + 1))
    taps, squares, *_ = np.linalg.lstsq(np.c_[x[1:-1], x[:-2]], d[2:], rcond=None)
    assert solved("optimal_filters").forecast == approx([*taps, squares[0] / len(d)], rel=0.02)


def test_the_wiener_filter_is_best_with_the_true_noise_level():
    denoise = run("optimal_filters").denoise
    for snr in (-10, 0, 20):
        measured = frame(denoise, snr=snr).panels[1].marks[1]
        assert measured.x[measured.y.argmin()] == 0


def test_no_other_band_beats_the_plain_alternative(rng):
    d = signal.lfilter([1], [1, -1, 0.8], rng.normal(size=63))
    x, k = d + rng.normal(0, 2, 63), np.arange(32)
    bands = [np.fft.irfft(np.fft.rfft(x) * ((low <= k) & (k <= high)), 63) for low in k[1:] for high in k]
    least = np.min(np.sum((np.array(bands) - d) ** 2, axis=1))
    assert np.sum((taught("optimal_filters").best_band(x, d) - d) ** 2) == approx(least)
