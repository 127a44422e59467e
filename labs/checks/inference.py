import math

import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written


def records(rng):
    yield np.array([1.0, 2.0, 9.0])
    yield rng.laplace(rng.uniform(2, 5), 2, 21).round(3)


@function(records, tolerance=1e-3, forbid=["scipy.stats.fit"])
def fit_laplacian(x):
    costs = np.abs(np.subtract.outer(x, x)).mean(axis=1)
    return x[costs.argmin()], costs.min()


@fit_laplacian.slip("The mean minimises squared distances, but this likelihood has absolute ones.")
def _(x):
    return x.mean(), np.abs(x - x.mean()).mean()


@fit_laplacian.slip("m is right. Maximum likelihood divides by N, though, not by N − 1.")
def _(x):
    return np.median(x), np.abs(x - np.median(x)).sum() / (len(x) - 1)


@fit_laplacian.slip("m is right. For α, set the derivative of −N ln 2α − Σ|x − m|/α to zero.")
def _(x):
    return np.median(x), x.std() / np.sqrt(2)


@fit_laplacian.slip(
    "m is right. But the likelihood adds up the distances, so α is their mean, not their median."
)
def _(x):
    return np.median(x), np.median(np.abs(x - np.median(x)))


fall_bound = value(
    0.25 / 354,
    slips={
        "The bound has the noise variance on top, not its standard deviation.": 0.5 / 354,
        "That is a standard deviation. The variance is its square.": (0.25 / 354) ** 0.5,
        "The derivative with respect to a is n², and the bound squares it again.": 0.25 / 30,
        "That is the Fisher information. The bound is its reciprocal.": 354 / 0.25,
    },
)


def polls(rng):
    yield from [(0, 20), (20, 20), (555, 1000)]
    yield int(rng.integers(3, 15)), int(rng.integers(30, 90))


def _arcsine(k, N, deviations=2, keep=True):
    angles = np.arccos(1 - 2 * k / N) + np.array([-1, 1]) * deviations / np.sqrt(N)  # twice g
    return list((1 - np.cos(angles.clip(0, np.pi) if keep else angles)) / 2)


@function(polls, tolerance=1e-4)
def poll_interval(k, N):
    return _arcsine(k, N)


@poll_interval.slip("An angle below 0 or above π/2 folds back when you square its sine. Clip it first.")
def _(k, N):
    return _arcsine(k, N, keep=False)


@poll_interval.slip("That is one standard deviation either side. Go two.")
def _(k, N):
    return _arcsine(k, N, 1)


@poll_interval.slip("Go exactly two standard deviations here, not 1.96.")
def _(k, N):
    return _arcsine(k, N, 1.96)


@poll_interval.slip("1/(4N) is the variance of the angle. You need its standard deviation.")
def _(k, N):
    return _arcsine(k, N, 1 / np.sqrt(N))


def microphones(rng):
    # One wild reading makes the bootstrap distribution lopsided, so that a Gaussian formula cannot pass.
    for wild in (0, 120):
        x, y = (rng.permutation(np.linspace(-3, 3, size)) + rng.normal(0, 0.3, size) for size in (12, 15))
        x[-1] += wild
        x, y = (x + rng.uniform(64, 66)).round(2), (y + 60).round(2)
        yield x, y, np.random.default_rng(rng.integers(2**32))


def _differences(x, y, rng, count=2000):
    return rng.choice(x, (count, len(x))).mean(axis=1) - rng.choice(y, (count, len(y))).mean(axis=1)


@goal(microphones)
def difference_interval(result, x, y, rng):
    low, high = numbers(result, (2,))
    require(
        low < high, "Give (low, high), with low < high. Without replacement, every resample has one mean."
    )
    centre = x.mean() - y.mean()
    require(low < centre < high, f"Your interval should be centred near mean(x) − mean(y) = {centre:.2f}.")
    reference = _differences(x, y, np.random.default_rng(0), 20_000)
    below, above = np.mean(reference < low), np.mean(reference > high)
    # With 2000 resamples, each margin is six standard deviations of what a right answer gives.
    require(
        abs(below + above - 0.2) < 0.057 and abs(below - above) < 0.063,
        f"About {below:.0%} of the bootstrap distribution lies below your interval and {above:.0%} above, but "
        "80% leaves 10% in each tail. Resample each record at its own length, and take percentiles of the "
        "differences themselves: they need not be Gaussian.",
    )


@difference_interval.rejects("10% in each tail")
def _(x, y, rng):
    return np.percentile(_differences(x, y, rng), [20, 80])


@difference_interval.rejects("10% in each tail")
def _(x, y, rng):
    return np.percentile(_differences(x, y, rng), [5, 95])


@difference_interval.rejects("need not be Gaussian")
def _(x, y, rng):
    return x.mean() - y.mean() + np.array([-1.28, 1.28]) * np.sqrt(x.var() / len(x) + y.var() / len(y))


@difference_interval.rejects("centred near")
def _(x, y, rng):
    return np.percentile(_differences(y, x, rng), [10, 90])


def trials(rng):
    yield from [(20, 0.2, 0.05), (20, 0.2, 0.01), (10, 0.5, 0.05)]
    yield int(rng.integers(12, 40)), float(rng.choice([0.25, 0.5])), 0.02


@function(trials)
def pass_mark(N, p, alpha):
    tails = np.cumsum([math.comb(N, k) * p**k * (1 - p) ** (N - k) for k in range(N, -1, -1)])
    return int(np.sum(tails > alpha))


@pass_mark.slip("One too few. The p-value of k includes k itself, but sf(k) is the chance of more than k.")
def _(N, p, alpha):
    return pass_mark.oracle(N, p, alpha) - 1


@pass_mark.slip("That is a two-sided test. Only high scores count here, so all of α goes in one tail.")
def _(N, p, alpha):
    return pass_mark.oracle(N, p, alpha / 2)


broken_promise = written()
