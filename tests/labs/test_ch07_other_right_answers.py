"""The statistical goals accept right answers that draw their numbers quite unlike the model's."""

import numpy as np
import pytest
from scipy import optimize, signal, stats

from dsplab.exercises import checks
from dsplab.exercises.judge import check
from tests.support import exercise as exercise_of


def fit_parabola(t, x, rng):
    fits = [np.polyfit(t[i], x[i], 2) for i in (rng.choice(60, 3, replace=False) for _ in range(100))]
    return min(fits, key=lambda fit: np.median(np.abs(np.polyval(fit, t) - x)))


def laplacian_noise(size, variance, rng):
    g = rng.normal(size=(size, 4))
    return np.sqrt(variance / 2) * (g[:, 0] * g[:, 1] + g[:, 2] * g[:, 3])


def add_noise(s, snr_db, rng):
    powers = rng.exponential(np.mean(abs(s) ** 2) * 10 ** (-snr_db / 10), len(s))
    return s + np.sqrt(powers) * np.exp(2j * np.pi * rng.random(len(s)))


def difference_interval(x, y, rng):
    def difference(y, x, axis):
        return x.mean(axis) - y.mean(axis)

    options = {"n_resamples": 2000, "confidence_level": 0.8, "method": "percentile", "rng": rng}
    return tuple(stats.bootstrap((y, x), difference, **options).confidence_interval)


def fit_decay(t, x):
    return optimize.curve_fit(lambda t, a: np.exp(-a * t), t, x)[0][0]


def find_delay(x, y):
    sums = np.fft.irfft(np.fft.rfft(np.diff(y), 4096) * np.fft.rfft(np.diff(x), 4096).conj())
    return (np.argmax(sums**2) + 2048) % 4096 - 2048


def find_tone(x):
    return np.abs(np.fft.fft(x / np.abs(x), 1024)).argmax() / 8


def estimate_psd(x):
    return signal.welch(x, nperseg=40, nfft=512, detrend=False, return_onesided=False)[1]


def coloured_noise(size, rho, variance, rng):
    h = rho ** np.arange(40)
    return np.convolve(rng.normal(size=size + 39), h * np.sqrt(variance / (h @ h)), "valid")


def dithered(x, step, rng):
    return step * np.floor((x + rng.normal(0, step / np.sqrt(6), len(x))) / step + 0.5)


@pytest.mark.parametrize(
    ("slug", "answer"),
    [
        ("regression", fit_parabola),
        ("noise", laplacian_noise),
        ("noise", add_noise),
        ("inference", fit_decay),
        ("confidence", difference_interval),
        ("correlation", find_delay),
        ("correlation", find_tone),
        ("spectral_estimation", estimate_psd),
        ("optimal_filters", coloured_noise),
        ("quantization", dithered),
    ],
)
def test_it_passes(slug, answer):
    exercise = checks.load(slug).exercises[answer.__name__]
    for seed in range(20):
        verdict = check(exercise, answer, seed)
        assert verdict.status == "passed", (seed, verdict.reason)


def ransac_with(points):
    def answer(t, x, rng):
        fits = [
            np.polyfit(t[i], x[i], 2) for i in (rng.choice(60, points, replace=False) for _ in range(100))
        ]
        best = max((np.abs(np.polyval(fit, t) - x) < 0.1 for fit in fits), key=np.sum)
        return np.polyfit(t[best], x[best], 2)

    return answer


def drop_the_worst(t, x, rng):
    while len(t) > 40:
        worst = np.abs(np.polyval(np.polyfit(t, x, 2), t) - x).argmax()
        t, x = np.delete(t, worst), np.delete(x, worst)
    return np.polyfit(t, x, 2)


@pytest.mark.filterwarnings("ignore::numpy.exceptions.RankWarning")
@pytest.mark.parametrize(
    ("answer", "status"),
    [(ransac_with(3), "passed"), (drop_the_worst, "passed"), (ransac_with(2), "not yet")],
)
def test_the_bird_defeats_only_proposals_from_too_few_points(answer, status):
    exercise = checks.load("regression").exercises["fit_parabola"]
    assert {check(exercise, answer, seed).status for seed in range(10)} == {status}


@pytest.mark.parametrize(
    ("slug", "name", "answer"),
    [
        ("noise", "two_positives", 0.754),
        ("noise", "two_positives", 0.753),  # cut off after three places
        ("noise", "two_positives", 0.752),  # from a first posterior of 0.052
        ("confidence", "alarm_level", 2 * np.log(1024 / 0.01)),  # sharing the 1% equally among the bins
        ("inference", "reading_times", 1.25 + 0.3 * np.arange(6)),
        ("correlation", "bin_variance", 864 * 1.004),  # the usual error of a thousand simulated records
    ],
)
def test_a_value_of_reasonable_precision_passes(slug, name, answer):
    assert check(exercise_of(slug, name), answer).status == "passed"
