"""Sections 7.1 to 7.4 of Stanković's Digital Signal Processing: worked values, and laws against simulation."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.support import taught


def table(text):
    return np.array(text.split(), dtype=float)


TABLE_7_1 = table("""
    54 62 58 51 70 43 99 52 57 76 56 53 38 61 28 69 87 41 72 80 23 26 66 47 69 71 69 81 68 79 31 55 52 23 60 34 83
    39 66 59 37 12 54 42 67 95 89 67 42 63 35 55 54 55 49 77 18 64 73 70 67 56 42 66 50 47 49 25 50 57 61 84 48 67
    71 74 35 59 60 42 40 77 52 63 57 42 44 64 36 71 66 39 50 31 11 75 45 62 60 55""")
TABLE_7_2 = table("""
    10 4 18 17 22 29 30 28 27 17 17 5 6 7 11 23 22 32 35 33 22 26 22 8 10 11 10 16 21 26 32 31 23 19 17 4 3 11
    13 19 22 26 34 29 26 22 12 9 7 10 13 21 27 29 30 34 24 20 16 11 7 11 17 17 27 25 37 34 33 22 14 14 7 12 13
    19 23 32 34 38 21 21 12 10 12 5 9 20 21 37 34 34 27 22 20 7 7 12 13 23 27 33 29 31 25 21 6 11 8 12 10 17
    27 33 38 32 23 20 15 9 8 10 13 24 23 33 33 31 27 21 16 8 4 6 15 18 25 26 27 33 23 23 13 11 3 6 16 17 27 28
    30 32 29 24 12 10 11 12 14 18 22 29 34 34 23 21 20 11 6 13 8 22 22 29 30 34 23 18 15 8""").reshape(15, 12)
TABLE_7_3 = table("""
    55 57 56 54 59 52 66 54 56 60 55 55 51 56 48 59 63 52 59 61 47 48 58 53 58 59 59 61 58 61 49 55 54 47 56
    50 62 51 58 56 50 44 55 50 58 58 63 58 52 57 50 55 55 55 53 60 46 57 59 59 58 55 58 58 54 53 54 48 54 56
    57 62 53 58 59 60 50 56 56 50 51 60 54 57 55 52 52 57 50 59 58 51 54 49 44 60 52 57 56 55""")
RUNS = 40_000


def test_table_7_1(solved):
    x = TABLE_7_1
    assert (x.mean(), np.median(x)) == approx((55.76, 56.5))
    assert 10 * solved("regression").standard_error(x) == approx(17.7309, abs=5e-5)
    assert np.histogram(x, np.arange(0.5, 101, 10))[0].tolist() == [0, 3, 5, 11, 17, 23, 22, 12, 5, 2]
    assert np.floor((x + 5) / 10 + 0.5).mean() == approx(6.13)
    assert np.ceil(x / 10).mean() == approx(6.03)


def test_tables_7_2_and_7_3(solved):
    over_years, over_months = TABLE_7_2.mean(axis=0), TABLE_7_2.mean(axis=1)
    assert (over_years.mean(), over_months.mean()) == approx((19.8389, 19.8389), abs=5e-5)
    deviation = 10 * solved("regression").standard_error(TABLE_7_3)
    assert (TABLE_7_3.mean(), deviation**2, deviation) == approx((55.14, 18.7277, 4.3275), abs=5e-5)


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


def test_trimming_convention():
    x = [-0.9, -0.5, 0, 0.2, 0.7, 0.8, 1]
    means = [stats.trim_mean(x, (6 - 2 * L) / 14 + 1e-9) for L in range(4)]
    assert means == approx([0.2, 0.3, 0.24, 0.1857], abs=5e-5)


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


def test_variance_estimates_and_the_spread_of_averages(rng, averages):
    x = rng.normal(size=(20_000, 25))
    averages(x[:, :4].var(axis=1), 0.75)
    averages(x[:, :4].var(axis=1, ddof=1), 1)
    averages(np.abs(x[:, 0]) < 0.6745, 0.5)
    for estimate, spread in ((x.mean(1), 0.2), (stats.trim_mean(x, 0.2, 1), 0.213), (np.median(x, 1), 0.249)):
        averages(estimate**2, spread**2)


def test_example_7_10_a_subset_without_outliers(rng, averages):
    averages(rng.hypergeometric(16, 112, 32, 200_000) == 0, 0.007095)
    averages(rng.binomial(32, 16 / 128, 200_000) == 0, 0.01394)


def test_example_7_11_which_image_gave_the_red_pixel(rng, averages):
    image = rng.integers(4, size=RUNS)
    red = rng.random(RUNS) < np.array([0.2, 0.2, 0.3, 0.5])[image]
    averages(image[red] == 3, 0.4167)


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


def test_examples_7_13_to_7_17_transformed_variables(rng, averages):
    k = rng.choice(6, RUNS, p=2.0 ** (5 - np.arange(6)) / 63)
    averages(np.c_[k, (k - 19 / 21) ** 2], [19 / 21, 626 / 441])
    u = rng.uniform(-1, 1, (3, RUNS))
    averages(np.c_[u[0] ** 2, (u[0] ** 2 - 1 / 3) ** 2], [1 / 3, 4 / 45])
    averages(np.tan(np.pi * u[0, :, None] / 2) < [-3, 0.5, 1], stats.cauchy.cdf([-3, 0.5, 1]))
    averages(u.sum(axis=0) ** 2, 1)
    assert stats.irwinhall(3, -3, 2).pdf([0, 2]) == approx([3 / 8, 1 / 16])
    lives = rng.exponential([5, 10, 15], (RUNS, 3))
    averages(lives[:, 1] > 20, 0.1353)
    averages(lives.min(axis=1), 30 / 11)
    averages(lives[:, 0] ** 3, 6 * 5**3)


def test_noise_families(rng, averages, solved):
    g = rng.normal(size=(4, RUNS))
    within = [0.6827, 0.9545, 0.9876, 0.9973]
    assert 1 - solved("noise").alarm_rate(np.array([2, 4, 5, 6]), 4) == approx(within, abs=5e-5)
    averages(np.abs(g[0, :, None]) < [1, 2, 2.5, 3], within)
    kept = (g + 1)[(g > -1) & (g <= 0)]
    averages(np.c_[kept, (kept - 0.5401) ** 2], [0.5401, 0.07965])
    averages(np.hypot(g[0], g[1]) / np.sqrt(2) > 2, 0.01832)
    averages((g[0] * g[1] + g[2] * g[3])[:, None] < [-2, 0.5, 3], stats.laplace.cdf([-2, 0.5, 3]))
    averages((np.where(rng.random(RUNS) < 0.3, 1, -1) + 0.4) ** 2, 4 * 0.3 * 0.7)
    arrivals = np.sum(rng.exponential(size=(RUNS, 8)).cumsum(axis=1) < 6, axis=1)
    averages(arrivals[:, None] <= [2, 6], [0.06197, 0.6063])


def test_example_7_22_counts_and_multiplicative_noise(rng, averages):
    heads = np.sum(rng.random((RUNS, 4)) < 0.5, axis=1)
    averages(heads[:, None] == np.arange(5), np.array([1, 4, 6, 4, 1]) / 16)
    averages(np.c_[heads, (heads - 2) ** 2], [2, 1])
    averages(((1 + rng.normal(0, 0.2, RUNS)) * 3 - 3) ** 2, 3**2 * 0.2**2)


def test_gaussian_thresholds_and_example_7_25(solved):
    alarm_rate = solved("noise").alarm_rate
    assert (alarm_rate(1.6449, 1) / 2, alarm_rate(3.2905, 1)) == approx((0.05, 0.001), rel=2e-4)
    x = table("-.7519 1.5163 -.0326 -.4251 .5894 -.0628 -2.022 -.9821 .6125 -.0549 -1.1187 1.636")
    variance = np.mean(x**2)
    assert (variance**0.5, 1 - alarm_rate(2.5, variance)) == approx((1.0311, 0.9847), abs=5e-5)


def test_example_7_27_the_posterior_peaks_at_the_ml_estimate(monkeypatch):
    posterior, mu, sigma = (
        taught("inference").joint_posterior,
        np.linspace(-1, 1, 41),
        np.linspace(0.3, 0.5, 2001),
    )
    monkeypatch.setitem(posterior.__globals__, "mu", mu)
    monkeypatch.setitem(posterior.__globals__, "sigma", sigma)
    image, marked, _ = posterior(table("0.2 -0.3 -0.4 0.5")).marks
    row, column = np.unravel_index(image.values.argmax(), image.values.shape)
    assert [mu[column], sigma[row], *marked.x, *marked.y] == approx([0, 0.3674] * 2, abs=1e-4)


def test_cauchy_averages_are_as_wide_as_one_sample(rng, averages):
    averages(np.abs(rng.standard_cauchy((5000, 64)).mean(axis=1)) < 1, 0.5)


@pytest.mark.parametrize(
    ("N", "k", "flat", "stubborn"), [(6, 2, 0.33, 0.49), (50, 9, 0.18, 0.39), (1000, 220, 0.22, 0.24)]
)
def test_example_7_23_map(N, k, flat, stubborn):
    p = np.linspace(0.001, 0.999, 999)
    posterior = taught("inference").density(stats.binom.logpmf(k, N, p) + stats.norm.logpdf(p, 0.5, 0.05))
    assert np.trapezoid(posterior, p) == approx(1)
    assert p[posterior.argmax()] == approx(stubborn, abs=0.005)
    assert p[taught("inference").density(stats.binom.logpmf(k, N, p)).argmax()] == approx(flat, abs=0.005)


def test_examples_7_29_to_7_31_estimators_reach_the_bound(rng, averages):
    noise, n = rng.normal(0, 0.5, (10_000, 16)), np.arange(16)
    averages((2 / 16 * noise @ np.cos(2 * np.pi * 3 * n / 16)) ** 2, 2 * 0.25 / 16)
    averages((noise @ n / (n @ n)) ** 2, 0.25 / (n @ n))
    averages(noise.mean(axis=1) ** 2, 0.25 / 16)


@pytest.mark.parametrize(("N", "bound"), [(10, 4.5726e-3), (50, 4.5843e-5)])
def test_example_7_29_frequency_bound(rng, averages, monkeypatch, N, bound):
    estimate, n, grid = taught("inference").ml_frequency, np.arange(1, N + 1), np.linspace(0.05, 3.1, 400)
    for name, given in {"n": n, "grid": grid, "candidates": np.sin(np.outer(grid, n))}.items():
        monkeypatch.setitem(estimate.__globals__, name, given)
    averages((estimate(np.sin(n) + rng.normal(0, 0.1, (4000, N))) - 1) ** 2, 0.1**2 * bound)


def test_example_7_32_overlapping_intervals():
    def intervals(*readings):
        return np.transpose(stats.norm.interval(0.9545, readings, [0.5, 0.2])).ravel()

    assert intervals(1.1, -0.2) == approx([0.1, 2.1, -0.6, 0.2], abs=1e-4)
    assert intervals(-0.6, 1.8) == approx([-1.6, 0.4, 1.4, 2.2], abs=1e-4)


def test_example_7_33_poll(solved, rng, averages):
    error = solved("regression").standard_error(np.arange(1000) < 555)
    assert (error, 0.555 - 2 * error, 0.555 + 2 * error) == approx((0.01572, 0.5236, 0.5864), rel=3e-4)
    assert solved("inference").poll_interval(555, 1000) == approx((0.5235, 0.5863), abs=5e-5)
    for p in (0.1, 0.555):
        angles = np.arcsin(np.sqrt(rng.binomial(1000, p, RUNS) / 1000))
        averages((angles - np.arcsin(np.sqrt(p))) ** 2, 1 / 4000)


@pytest.mark.parametrize(
    ("freedom", "factor"),
    [(1, 12.706), (2, 4.303), (3, 3.182), (5, 2.571), (12, 2.179), (20, 2.086), (60, 2), (120, 1.98)],
)
def test_table_7_4_coverage(rng, averages, freedom, factor):
    assert stats.t.ppf(0.975, freedom) == approx(factor, abs=5e-4)
    x = rng.normal(size=(20_000, freedom + 1))
    averages(np.abs(x.mean(axis=1)) < factor * stats.sem(x, axis=1), 0.95)


def test_example_7_34_t_interval(solved):
    x = table(".93 .17 -.69 -.72 -.57 -.31 .27 1.33 -1.33 1.4 -.57 -.35 -.64")
    error = solved("regression").standard_error
    assert (3.182 * error(x[:4]), 2.179 * error(x)) == approx((1.254, 0.513), abs=5e-4)


@pytest.mark.parametrize(("size", "deviation"), [(50, 2.495), (100, 1.764)])
def test_example_7_35_bootstrap(rng, averages, size, deviation):
    averages((rng.choice(TABLE_7_1, (10_000, size)).mean(axis=1) - 55.76) ** 2, deviation**2)


def test_example_7_35_percentile_interval(rng):
    means = taught("inference").bootstrap(TABLE_7_1, lambda x: x.mean(axis=1), rng, 20_000)
    # Each percentile has a standard error of 0.03, and the reference is rounded to 0.1.
    assert np.percentile(means, [5, 95]) == approx([52.8, 58.6], abs=0.17)


def test_examples_7_36_and_7_37_hypothesis_tests(solved, rng, averages):
    assert [solved("inference").pass_mark(20, 0.2, alpha) for alpha in (0.05, 0.01)] == [8, 9]
    averages(rng.binomial(20, 0.2, (RUNS, 1)) >= [7, 8, 9, 10], [0.0867, 0.0321, 0.00998, 0.00259])
    averages(rng.poisson(34, RUNS) >= 41, 0.1336)
    assert stats.norm.isf(0.05, scale=34**0.5) == approx(9.591, abs=5e-4)
