import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written

fahrenheit_variance = value(
    (1.8 * 0.5) ** 2,
    slips={
        "That is the standard deviation. The variance is its square.": 0.9,
        "Scaling a signal by 1.8 scales its variance by 1.8².": 1.8 * 0.25,
        "0.5 is the standard deviation, so it has to be squared as well.": 1.8**2 * 0.5,
        "Adding 32 moves every reading alike, so it leaves the spread alone.": 32.81,
    },
)


def records(rng):
    yield np.array([1.0, 4.0])
    for size in (5, 30):
        yield rng.normal(20, 3, size).round(3)


@function(records, forbid=["scipy.stats.sem"])
def standard_error(x):
    n = len(x)
    return np.sqrt(np.sum(np.subtract.outer(x, x) ** 2) / (2 * n * n * (n - 1)))


@standard_error.slip(
    "You divide the squares by N, as NumPy does by default. Here it should be N − 1: ddof=1."
)
def _(x):
    return np.std(x) / np.sqrt(len(x))


@standard_error.slip("That is the variance of the mean. The standard deviation is its root.")
def _(x):
    return np.var(x, ddof=1) / len(x)


@standard_error.slip("It is the variance that falls as 1/N, so the standard deviation falls as 1/√N.")
def _(x):
    return np.std(x, ddof=1) / len(x)


def spoilt_records(rng):
    yield np.array([19.1, 20.4, 19.8, 35.0, 20.9, 20.1, 19.5])
    yield (rng.normal(size=12) - 30 * (np.arange(12) % 5 == 0)).round(3)


def _mad(x):
    return np.median(np.abs(x - np.median(x)))


@function(spoilt_records, tolerance=1e-3)
def robust_z(x):
    return 0.6745 * (x - np.median(x)) / _mad(x)


@robust_z.slip("The MAD is smaller than σ. Divide it by 0.6745 before you use it.")
def _(x):
    return (x - np.median(x)) / _mad(x)


@robust_z.slip("The MAD is the median of the distances. Their mean is still at the mercy of an outlier.")
def _(x):
    return 0.6745 * (x - np.median(x)) / np.mean(np.abs(x - np.median(x)))


@robust_z.slip("Measure from the median. The outlier has dragged the mean away from the good readings.")
def _(x):
    return 0.6745 * (x - np.mean(x)) / _mad(x)


def throws(rng):
    t = np.linspace(0, 2, 60)
    x = np.polyval([-4.9, rng.uniform(8, 11), rng.uniform(0, 2)], t) + rng.uniform(-0.05, 0.05, 60)
    x[rng.choice(60, 20, replace=False)] += rng.uniform(1, 6, 20)
    yield t, x, np.random.default_rng(rng.integers(2**32))


@goal(throws)
def fit_parabola(result, t, x, rng):
    coefficients = numbers(result, (3,))
    close, backwards = (
        np.sum(np.abs(np.polyval(c, t) - x) <= 0.2) for c in (coefficients, coefficients[::-1])
    )
    require(close >= 38 or backwards < 38, "The curve is right, but give the highest power first.")
    require(
        close >= 38,
        f"Your curve passes within 0.2 of {close} of the points, and 38 are needed. Let three points propose each "
        "parabola, count its supporters by vertical distance, and refit to the best set alone.",
    )


@fit_parabola.rejects("38 are needed")
def _(t, x, rng):
    return np.polyfit(t, x, 2)


def curves(rng):
    for size, degree in ((4, 0), (7, 2)):
        t = np.linspace(-1, 1, size)
        yield t, (np.sin(3 * t) + rng.normal(0, 0.3, size)).round(3), degree


def _residuals(t, x, degree):
    """The residuals of the full fit, and each point's weight in its own fitted value."""
    basis = np.linalg.qr(np.vander(t, degree + 1))[0]
    return x - basis @ (basis.T @ x), np.sum(basis**2, axis=1)


@function(curves)
def leave_one_out(t, x, degree):
    residuals, leverage = _residuals(t, x, degree)
    return np.mean((residuals / (1 - leverage)) ** 2)


@leave_one_out.slip(
    "Each fit has seen the point that it predicts. Take that point out first: np.delete helps."
)
def _(t, x, degree):
    return np.mean(_residuals(t, x, degree)[0] ** 2)


choosing_the_degree = written()
