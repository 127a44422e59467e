"""Sections 7.1 to 7.5.2 of Stanković's Digital Signal Processing: worked values, and laws against simulation."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, signal, stats

from tests.support import run, taught


def table(text):
    return np.array(text.split(), dtype=float)


TABLE_7_1 = table("""
    54 62 58 51 70 43 99 52 57 76 56 53 38 61 28 69 87 41 72 80 23 26 66 47 69 71 69 81 68 79 31 55 52 23 60 34 83
    39 66 59 37 12 54 42 67 95 89 67 42 63 35 55 54 55 49 77 18 64 73 70 67 56 42 66 50 47 49 25 50 57 61 84 48 67
    71 74 35 59 60 42 40 77 52 63 57 42 44 64 36 71 66 39 50 31 11 75 45 62 60 55""")
TABLE_7_3 = table("""
    55 57 56 54 59 52 66 54 56 60 55 55 51 56 48 59 63 52 59 61 47 48 58 53 58 59 59 61 58 61 49 55 54 47 56
    50 62 51 58 56 50 44 55 50 58 58 63 58 52 57 50 55 55 55 53 60 46 57 59 59 58 55 58 58 54 53 54 48 54 56
    57 62 53 58 59 60 50 56 56 50 51 60 54 57 55 52 52 57 50 59 58 51 54 49 44 60 52 57 56 55""")
RUNS = 40_000


def test_table_7_1(solved):
    x = TABLE_7_1
    assert (x.mean(), np.median(x)) == approx((55.76, 56.5))
    assert 10 * solved("regression").standard_error(x) == approx(17.7309, abs=5e-5)


def test_table_7_3(solved):
    assert 10 * solved("regression").standard_error(TABLE_7_3) == approx(4.3275, abs=5e-5)


def test_example_7_4_the_median_ignores_outliers(solved):
    fit = solved("inference").fit_laplacian
    for x, mean in (([-1, 1, -2, 4, 6, -9, 0], -1 / 7), ([-1, 1, -1367, 4, 35, -9, 0], -191)):
        assert (fit(np.array(x))[0], np.mean(x)) == approx((0, mean))
    median, mean_miss = fit(table("-0.9 -0.5 0 0.2 0.7 0.8 1"))
    assert (median, 7 * mean_miss) == approx((0.2, 3.9))


def test_example_7_6_ransac_without_outliers_is_least_squares(rng):
    t, x = table(".95 .23 .61 .49 .89 .76 .46 .02"), table("4.81 3.13 4.25 4.04 4.55 4.76 4.16 3.03")
    line, _ = taught("regression").ransac(t, x, rng, reach=1)
    assert [*line, np.polyval(line, 1.1)] == approx([2.0332, 2.9705, 5.2069], abs=1e-4)


def test_the_spreads_that_the_explorer_draws_as_laws(rng, averages):
    lab, x = run("regression"), rng.normal(size=(20_000, 25))
    for name, estimate in lab.estimates.items():
        averages(estimate(x) ** 2, lab.spreads[name] ** 2)


def test_the_best_blend_is_the_steadiest_of_all(solved, rng, averages):
    errors = rng.normal(0, [0.3, 0.6], (RUNS, 2))
    weight, deviation = solved("regression").best_blend
    found = optimize.minimize_scalar(lambda w: np.var(errors @ [w, 1 - w])).x
    assert found == approx(weight, abs=0.01)
    averages((errors @ [weight, 1 - weight]) ** 2, deviation**2)


def test_fit_hum_recovers_a_clean_hum_from_part_of_a_cycle(solved):
    assert solved("regression").fit_hum(4 + 2 * np.cos(0.2 * np.arange(20) - 2.5), 0.2) == approx(
        (4, 2, -2.5)
    )


def test_the_leave_one_out_valley_and_its_lucky_dip(solved):
    lab, score = run("regression"), solved("regression").leave_one_out
    first, second = ([score(lab.knots, x, degree) for degree in range(11)] for x in lab.records.T[:2])
    assert np.argsort(first)[:3].tolist() == [8, 3, 4] and min(first[7], first[9]) > 5
    assert np.argmin(second) == 3 and second[8] > 10 * second[3]


def test_example_7_7_ransac(rng):
    t = table(
        ".022 .034 .2 .303 .307 .376 .429 .443 .519 .525 .538 .598 .704 .715 .837 .841 .899 .91 .953 .954"
    )
    x = table("6.1 3.09 3.23 6.9 3.53 3.67 3.64 3.97 3.85 4.08 3.68 4.05 4.3 4.27 4.9 4.56 4.75 1.8 4.57 2.9")
    line, voters = taught("regression").ransac(t, x, rng, reach=0.25)
    assert np.polyfit(t, x, 1) == approx([-0.6707, 4.4645], abs=1e-3)
    assert voters.sum() == 16
    assert line == approx([1.9502, 2.9218], abs=1e-3)
    for subset, fit, inliers in (
        ([7, 9, 17, 18], [-1.5245, 4.684], 8),
        ([4, 10, 15, 18], [1.8342, 2.8749], 16),
    ):
        assert np.polyfit(t[subset], x[subset], 1) == approx(fit, abs=1e-3)
        assert np.sum(abs(x - np.polyval(fit, t)) / np.hypot(1, fit[0]) < 0.25) == inliers


def test_example_7_8_ridge_and_lasso():
    T = table("""
        1.1661 1.1607 0.5404 0.1656 -0.8154 -0.7506 0.4005 0.0884 0.3245 0.4657 0.0397 1.1129 -0.1554 1.1253
        0.2168 0.6992 -0.2677 0.9177 -0.4409 -0.5107 -0.4384 -0.5292 0.9924 0.8458 -0.7220 -0.0592 0.9896 1.1560
        0.2099 0.8470 -0.5224 0.6903 0.2075 0.1795 0.5974 -0.3515 -1.2374 0.1422 1.0570 -0.5864 0.2041 0.2922
        0.6215 1.4229 0.5253 0.6104 0.3214 -1.1383 0.3013 0.7764 0.9572 0.5978 -0.3710 1.0122 -1.2106 -0.7862
        -1.3638 -0.6115 -0.1246 0.1535 -0.0534 0.6406 0.3441 -0.4296 -0.7374 0.6755 0.3165 -0.3022 0.4979 -0.9710
    """).reshape(10, 7)
    x = table("3.1399 -0.9308 0.8620 -0.9898 0.2084 -0.1228 0.9128 0.5337 -2.6691 -0.5552")
    ridge = np.linalg.solve(T.T @ T + 0.01 * np.eye(7), T.T @ x)
    assert ridge == approx([1.9817, 0.0017, 0, -0.0079, -0.9984, -0.0074, 0.0023], abs=1e-4)
    # The printed LASSO result is for standardised columns, and a squared error divided by 2N.
    a = taught("regression").lasso(stats.zscore(T), x - x.mean(), 2 * 10 * 0.01) / T.std(axis=0)
    assert a == approx([1.9767, 0, 0, 0, -0.9776, 0, 0], abs=2e-4)


@pytest.mark.parametrize(
    ("prevalence", "positive", "law"),
    [(0.0001, 0.0181, 0.0055), (0.001, 0.019, 0.0525), (0.0175, 0.0351, 0.4964), (0.25, 0.2625, 0.9486)],
)
def test_example_7_12_screening(rng, averages, prevalence, positive, law):
    bayes = taught("noise").ill_if_positive(prevalence, 0.018)
    assert (0.996 * prevalence / bayes, bayes) == approx((positive, law), abs=5e-5)
    ill = rng.binomial(10**6, prevalence, 200)
    caught = rng.binomial(ill, 0.996)
    averages(caught / (caught + rng.binomial(10**6 - ill, 0.018)), bayes)


def test_every_recipe_follows_the_law_that_it_names(averages):
    for samples, law in run("noise").recipes.values():
        levels = law.ppf([0.2, 0.5, 0.8])
        averages(samples[:, None] <= levels, law.cdf(levels))


def test_examples_7_14_to_7_41_the_laws_of_the_recipes():
    square, total, _, _, poisson, laplacian, *_, rayleigh, _ = (
        law for _, law in run("noise").recipes.values()
    )
    assert square.stats() == approx((1 / 3, 4 / 45))
    assert [total.var(), *total.pdf([0, 2])] == approx([1, 3 / 8, 1 / 16])
    assert (rayleigh.sf(2), laplacian.var()) == approx((0.01832, 2), abs=5e-6)
    assert poisson.cdf([2, 6]) == approx([0.06197, 0.6063], abs=5e-5)


def test_the_peak_meter_follows_a_beta_law(solved):
    assert solved("noise").peak_meter == approx(stats.beta(3, 1).stats())


def test_the_fourth_cumulant_is_scipys_kurtosis_with_units(rng):
    x = rng.exponential(3, 1000)
    assert taught("noise").fourth_cumulant(x) == approx(stats.kurtosis(x) * x.var() ** 2)


def test_the_gaussian_rule(solved):
    within = [0.6827, 0.9545, 0.9876, 0.9973]
    assert 1 - solved("noise").alarm_rate(np.array([2, 4, 5, 6]), 4) == approx(within, abs=5e-5)


def test_gaussian_thresholds_and_example_7_25(solved):
    alarm_rate = solved("noise").alarm_rate
    assert (alarm_rate(1.6449, 1) / 2, alarm_rate(3.2905, 1)) == approx((0.05, 0.001), rel=2e-4)
    x = table("-.7519 1.5163 -.0326 -.4251 .5894 -.0628 -2.022 -.9821 .6125 -.0549 -1.1187 1.636")
    variance = np.mean(x**2)
    assert (variance**0.5, 1 - alarm_rate(2.5, variance)) == approx((1.0311, 0.9847), abs=5e-5)


def test_example_7_27_the_likelihood_peaks_at_the_ml_estimate():
    mu, sigma = np.linspace(-1, 1, 41), np.linspace(0.3, 0.5, 2001)
    height = taught("inference").gaussian_log_likelihood(table("0.2 -0.3 -0.4 0.5"), mu, sigma)
    row, column = np.unravel_index(height.argmax(), height.shape)
    assert (mu[column], sigma[row]) == approx((0, 0.3674), abs=1e-4)


def test_the_mean_life_is_scipys_fit_to_censored_data(solved):
    lives = stats.CensoredData(uncensored=[200, 500, 800], right=[1000, 1000])
    assert solved("inference").mean_life == approx(stats.expon.fit(lives, floc=0)[1], rel=1e-5)


def test_the_map_voltage_is_the_peak_of_the_posterior(solved):
    x, volts = table("1.62 1.55 1.69"), np.linspace(1.4, 1.7, 3001)
    height = stats.norm.logpdf(x[:, None], volts, 0.1).sum(axis=0) + stats.norm.logpdf(volts, 1.5, 0.04)
    assert solved("inference").map_voltage(x, 0.1, 1.5, 0.04) == approx(volts[height.argmax()], abs=1e-4)


def test_cauchy_averages_are_as_wide_as_one_sample(averages):
    averages(np.abs(run("noise").scaled_sums("Cauchy", 64) / 8) < 0.5, 0.5)


@pytest.mark.parametrize(
    ("N", "k", "flat", "stubborn"), [(6, 2, 0.33, 0.49), (50, 9, 0.18, 0.39), (1000, 220, 0.22, 0.24)]
)
def test_example_7_23_map(N, k, flat, stubborn):
    lab = run("inference")
    assert lab.posterior(k, N, np.inf) == approx(stats.beta.pdf(lab.p, k + 1, N - k + 1), abs=1e-4)
    peaks = [lab.p[lab.posterior(k, N, width).argmax()] for width in (np.inf, 0.05)]
    assert peaks == approx([flat, stubborn], abs=0.005)


def test_a_slope_reaches_one_bound_with_its_intercept_known_and_another_without(averages):
    lab = run("inference")
    averages((lab.through_origin - 2) ** 2, 1 / 285)
    averages((lab.free - 2) ** 2, 1 / 82.5)


def test_the_fitted_decay_reaches_the_bound_of_the_planned_readings(solved, rng, averages):
    answers = solved("inference")
    t = np.array(answers.reading_times)
    records = np.exp(-0.5 * t) + rng.normal(0, 0.05, (1500, 6))
    averages([(answers.fit_decay(t, x) - 0.5) ** 2 for x in records], 0.0284**2)


@pytest.mark.parametrize(("N", "bound"), [(10, 4.5726e-3), (50, 4.5843e-5)])
def test_example_7_29_frequency_bound(rng, averages, N, bound):
    estimate, n = taught("inference").ml_frequency, np.arange(1, N + 1)
    averages((estimate(np.sin(n) + rng.normal(0, 0.1, (4000, N))) - 1) ** 2, 0.1**2 * bound)


def test_example_7_33_poll(solved):
    assert solved("confidence").poll_interval(555, 1000) == approx((0.5235, 0.5863), abs=5e-5)


@pytest.mark.parametrize(
    ("freedom", "factor"),
    [(1, 12.706), (2, 4.303), (3, 3.182), (5, 2.571), (12, 2.179), (20, 2.086), (60, 2), (120, 1.98)],
)
def test_table_7_4_coverage(rng, averages, freedom, factor):
    x = rng.normal(size=(20_000, freedom + 1))
    centre, half = taught("confidence").t_interval(x)
    assert half[0] / stats.sem(x[0]) == approx(factor, abs=5e-4)
    averages(np.abs(centre) < half, 0.95)


def test_example_7_34_t_interval():
    x = table(".93 .17 -.69 -.72 -.57 -.31 .27 1.33 -1.33 1.4 -.57 -.35 -.64")
    interval = taught("confidence").t_interval
    assert [*interval(x[:4]), *interval(x)] == approx([-0.0775, 1.254, -0.0831, 0.513], abs=5e-4)


def test_the_readings_needed_are_just_enough(solved):
    def half_width(N):
        return taught("confidence").t_interval(0.8 * stats.zscore(np.arange(N), ddof=1))[1]

    N = solved("confidence").readings_needed
    assert half_width(N) <= 0.5 < half_width(N - 1)


def test_example_7_35_bootstrap(rng, averages):
    means = taught("confidence").bootstrap(TABLE_7_1, lambda x: x.mean(axis=1), rng, 20_000)
    averages((means - 55.76) ** 2, 1.764**2)
    # Each percentile has a standard error of 0.03, and the reference is rounded to 0.1.
    assert np.percentile(means, [5, 95]) == approx([52.8, 58.6], abs=0.17)


def test_example_7_36_pass_marks(solved):
    assert [solved("confidence").pass_mark(20, 0.2, alpha) for alpha in (0.05, 0.01)] == [8, 9]


def test_noise_alone_passes_the_alarm_level_once_in_a_hundred_spectra(solved):
    quiet = stats.chi2.cdf(solved("confidence").alarm_level, 2)  # two parts, each of variance 1
    assert stats.binom.sf(0, 1024, 1 - quiet) == approx(0.01)


def test_the_rumbles_autocorrelation_and_spectrum_are_as_derived(rng, averages):
    lab, omega = taught("correlation"), np.linspace(0, np.pi, 126)
    records = signal.lfilter([0.19**0.5], [1, -0.9], rng.normal(size=(1000, 350)))[:, 100:]
    lags = np.arange(250)
    tapered = (1 - lags / 250) * 0.9**lags
    averages([lab.autocorrelation(x, 10) for x in records], tapered[:11])
    expected = 2 * np.cos(np.outer(omega, lags)) @ tapered - 1
    assert lab.mean_periodogram(records, 250) == approx(expected, rel=0.15)


@pytest.mark.parametrize(("start", "hertz"), [(0.16, 250), (0.79, 180)])
def test_the_pitch_of_the_voice_is_half_of_its_second_harmonic(start, hertz):
    lab = run("correlation")
    piece = lab.voice[round(start * 16_000) :][:640]
    spectrum = np.abs(np.fft.rfft(piece * np.hanning(640), 16_000))
    assert 16_000 / lab.pitch_lag(piece)[0] == approx(hertz, abs=0.5)
    assert (300 + spectrum[300:520].argmax()) / 2 == approx(hertz, abs=3)


def test_the_hann_window_keeps_two_thirds_of_the_gain(solved):
    assert solved("correlation").snr_gain(signal.get_window("hann", 64)) == approx(64 / 1.5)
