import math

import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written

# Every statistical limit here lies at least six standard deviations from what a right answer gives.


def _posterior(prior, hit, false_alarm):
    return prior * hit / (prior * hit + (1 - prior) * false_alarm)


two_positives = value(
    _posterior(0.001, 0.996**2, 0.018**2),
    tolerance=3e-3,
    slips={
        "That is after one test. Use it as the prior for the second.": _posterior(0.001, 0.996, 0.018),
        "That is the chance of two positives if you are ill. Bayes' rule turns it round.": 0.996**2,
        "Give a probability between 0 and 1, not a percentage.": 100 * _posterior(0.001, 0.996**2, 0.018**2),
        "Square the chances of a positive result, for the ill and for the healthy, before Bayes' rule.": (
            _posterior(0.001, 0.996, 0.018) ** 2
        ),
        "You have left out how rare the illness is.": _posterior(0.5, 0.996**2, 0.018**2),
    },
)


def _near(measured, wanted, margin):
    return abs(measured / wanted - 1) < margin


def _require_white(noise):
    likeness = abs(np.vdot(noise[1:], noise[:-1]) / np.vdot(noise, noise))
    require(likeness < 6.5 / np.sqrt(len(noise)), "Neighbouring samples are related. Draw each one afresh.")


def orders(rng):
    yield 8000, round(rng.uniform(6, 12), 1), np.random.default_rng(rng.integers(2**32))


@goal(orders)
def laplacian_noise(result, size, variance, rng):
    x = numbers(result, (size,))
    require(
        abs(x.mean()) <= 6.5 * x.std() / np.sqrt(size), f"The mean is {x.mean():.3g}, but it should be 0."
    )
    found = f"The variance is {x.var():.3g}, not {variance}."
    for wrong, hint in (
        (2 * variance, "A Laplacian of scale α has variance 2α², so α is not the standard deviation."),
        (variance**2, "You have used the variance as the standard deviation."),
        (2 * variance**2, "You have used the variance as the scale α."),
    ):
        require(not _near(x.var(), wrong, 0.18), f"{found} {hint}")
    require(_near(x.var(), variance, 0.18), found)
    z = np.sort(x) / np.sqrt(variance / 2)
    cdf = 0.5 - 0.5 * np.sign(z) * np.expm1(-np.abs(z))
    distance = np.abs(cdf - (np.arange(size) + 0.5) / size).max()
    # The Dvoretzky-Kiefer-Wolfowitz inequality: a right answer goes further once in 10⁹ tries at most.
    require(
        distance < np.sqrt(np.log(2e9) / (2 * size)), "The variance is right, but the shape is not Laplacian."
    )
    _require_white(x)


@laplacian_noise.rejects("α is not the standard deviation")
def _(size, variance, rng):
    return rng.laplace(0, np.sqrt(variance), size)


@laplacian_noise.rejects("the variance as the standard deviation")
def _(size, variance, rng):
    return variance * rng.laplace(0, np.sqrt(0.5), size)


@laplacian_noise.rejects("the variance as the scale")
def _(size, variance, rng):
    return rng.laplace(0, variance, size)


@laplacian_noise.rejects("not Laplacian")
def _(size, variance, rng):
    return rng.normal(0, np.sqrt(variance), size)


@laplacian_noise.rejects("Neighbouring samples")
def _(size, variance, rng):
    return np.sort(rng.laplace(0, np.sqrt(variance / 2), size))


def limits(rng):
    yield 2.0, 1.0
    for variance in (0.25, 9.0):
        yield round(rng.uniform(0.5, 3) * variance**0.5, 2), variance


@function(limits, tolerance=1e-4)
def alarm_rate(limit, variance):
    return math.erfc(limit / math.sqrt(2 * variance))


@alarm_rate.slip("You have used the variance as the standard deviation. SciPy's `scale` is σ.")
def _(limit, variance):
    return alarm_rate.oracle(limit, variance**2)


@alarm_rate.slip("That is one tail. Large negative samples ring the alarm too.")
def _(limit, variance):
    return alarm_rate.oracle(limit, variance) / 2


@alarm_rate.slip("That is the probability that the alarm stays silent.")
def _(limit, variance):
    return 1 - alarm_rate.oracle(limit, variance)


def transmissions(rng):
    n = np.arange(2000)
    s = rng.uniform(0.4, 0.6) * (1 + np.cos(0.05 * n)) * np.exp(1j * rng.uniform(0.1, 3) * n)
    yield s, int(rng.integers(14, 21)), np.random.default_rng(rng.integers(2**32))


def _noise_power(s, snr_db):
    return np.mean(np.abs(s) ** 2) / 10 ** (snr_db / 10)


@goal(transmissions)
def add_noise(result, s, snr_db, rng):
    noise = numbers(result, s.shape, real=False) - s
    power, wanted = np.mean(np.abs(noise) ** 2), _noise_power(s, snr_db)
    require(power > 0, "You have not added any noise.")
    require(abs(np.vdot(s, noise) / np.vdot(s, s) + 1) > 0.2, "Return the signal plus the noise.")
    found = f"The noise power is {power:.3g}, but it should be {wanted:.3g}."
    for wrong, hint in (
        (2 * wanted, "The real and imaginary parts should each carry half of it."),
        (wanted**2, "You have used the variance as the standard deviation."),
        (wanted**2 / 2, "You have used the variance as the standard deviation."),
        (_noise_power(s, snr_db / 2), "The SNR is a ratio of powers, so it takes 10 log10, not 20 log10."),
    ):
        require(not _near(power, wrong, 0.15), f"{found} {hint}")
    require(
        abs(np.mean(noise**2)) < 0.2 * power,
        "The real and imaginary parts of the noise must be separate draws, of equal variance.",
    )
    require(_near(power, wanted, 0.15), found)
    require(
        abs(np.mean(np.abs(noise)) / np.sqrt(power) - np.sqrt(np.pi) / 2) < 0.025,
        "The noise is not Gaussian.",
    )
    _require_white(noise)


def _complex(s, rng):
    return rng.normal(size=len(s)) + 1j * rng.normal(size=len(s))


@add_noise.rejects("each carry half")
def _(s, snr_db, rng):
    return s + np.sqrt(_noise_power(s, snr_db)) * _complex(s, rng)


@add_noise.rejects("the variance as the standard deviation")
def _(s, snr_db, rng):
    return s + _noise_power(s, snr_db) / 2 * _complex(s, rng)


@add_noise.rejects("not 20 log10")
def _(s, snr_db, rng):
    return s + np.sqrt(_noise_power(s, snr_db / 2) / 2) * _complex(s, rng)


@add_noise.rejects("separate draws")
def _(s, snr_db, rng):
    return s + np.sqrt(_noise_power(s, snr_db) / 2) * (1 + 1j) * rng.normal(size=len(s))


@add_noise.rejects("not Gaussian")
def _(s, snr_db, rng):
    return s + np.sqrt(1.5 * _noise_power(s, snr_db)) * (rng.uniform(-1, 1, (len(s), 2)) @ [1, 1j])


heavy_tails = written()
