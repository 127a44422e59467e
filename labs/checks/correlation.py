import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written


def pairs(rng):
    yield np.array([0.0, 1.0, 2.0]), np.array([1.0, 2.0, 4.0]), 2
    y, x = (rng.normal(size=(2, 9, 2)) @ [1, 1j]).round(2)
    yield y, x, 4


def _sums(y, x, most):
    return np.fft.ifft(np.fft.fft(y, 2 * len(x)) * np.fft.fft(x, 2 * len(x)).conj())[: most + 1]


@function(pairs)
def cross_correlation(y, x, most):
    return _sums(y, x, most) / (len(x) - np.arange(most + 1))


@cross_correlation.slip("You divide by N, which is the biased estimate. Lag l has only N − l products.")
def _(y, x, most):
    return _sums(y, x, most) / len(x)


@cross_correlation.slip("Right for real records. For complex ones, conjugate x.")
def _(y, x, most):
    return cross_correlation.oracle(y, x.conj(), most)


@cross_correlation.slip("Those are the negative lags. It is y that is read l samples later.")
def _(y, x, most):
    return cross_correlation.oracle(x, y, most).conj()


@cross_correlation.slip(
    "x and y have changed places. It is y that is read l samples later, and x that is conjugated."
)
def _(y, x, most):
    return cross_correlation.oracle(x, y, most)


difference_psd = value(
    12.0,
    slips={
        "That is the one-sided density. Ours is two-sided, so that white noise has S = σ².": 24,
        "The autocorrelation scales with the variance, 4, not with the standard deviation.": 6,
        "That is for noise of variance 1. Ours has variance 4.": 3,
        "4 is already the variance, so do not square it.": 48,
        "There are two neighbours, at lags 1 and −1, and each adds a term.": 10,
        "Neighbouring samples share a noise value with opposite signs, so r(±1) is negative.": 4,
    },
)

bin_variance = value(
    9 * 3 * 256 / 8,
    tolerance=5e-3,
    slips={
        "Multiply by the variance, σ², not by the standard deviation.": 3 * 96,
        "Each sample's variance is scaled by the square of its window value.": 9 * 128,
        "That is without the window.": 9 * 256,
    },
)


def clicked_tones(rng):
    for low, high in ((5, 60), (68, 122)):
        k = rng.integers(low, high) + rng.uniform(0.3, 0.7)
        x = np.exp(2j * np.pi * (k * np.arange(128) / 128 + rng.random()))
        x += rng.normal(0, 0.1, (128, 2)) @ [1, 1j]
        x[rng.choice(128, 10, replace=False)] += rng.uniform(40, 90, 10) * np.exp(2j * np.pi * rng.random(10))
        yield x


def _peak(x, padding):
    return np.abs(np.fft.fft(x, padding * len(x))).argmax() / padding


@goal(clicked_tones)
def find_tone(result, x):
    # Maximum likelihood on the unharmed samples finds the true frequency to about 0.02 bins.
    k = numbers(result, ())
    require(abs(k) <= 128, f"{k:g} is too large. Answer in bins of the 128-point DFT, not of a padded one.")
    miss = abs((k - _peak(x * (np.abs(x) < 5), 32) + 64) % 128 - 64)
    require(
        miss < 1,
        f"You are {miss:.1f} bins from the tone. Answer in bins of the 128-point DFT, and disarm the clicks first.",
    )
    require(
        miss <= 0.17,
        f"You are {miss:.2f} bins away: the right peak, but you need an ordinary DFT on a finer grid.",
    )


@find_tone.rejects("finer grid")
def _(x):
    return _peak(x * (np.abs(x) < 5), 1)


@find_tone.rejects("in bins of the 128-point DFT")
def _(x):
    return 8 * _peak(x * (np.abs(x) < 5), 8)


longer_record = written()
