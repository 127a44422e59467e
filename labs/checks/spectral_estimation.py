import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

ESTIMATORS = [f"scipy.signal.{name}" for name in ("welch", "periodogram", "csd", "spectrogram")]


def records(rng):
    yield np.array([1.0, 1.0, 3.0, -1.0]), 2
    yield rng.normal(1, 1, 23).round(2), 5
    yield rng.normal(size=32).round(2), 8


def _transforms(x, M):
    return x[: len(x) // M * M].reshape(-1, M) @ np.exp(-2j * np.pi * np.outer(range(M), range(M)) / M)


@function(records, forbid=ESTIMATORS)
def bartlett(x, M):
    return np.mean(np.abs(_transforms(x, M)) ** 2, axis=0) / M


@bartlett.slip("That is the one-sided density. Return all M bins, and double none of them.")
def _(x, M):
    k = np.arange(M // 2 + 1)
    return bartlett.oracle(x, M)[k] * np.where(2 * k % M, 2, 1)


@bartlett.slip("Square first, then average. The transforms themselves have random phases and cancel.")
def _(x, M):
    return np.abs(_transforms(x, M).mean(axis=0)) ** 2 / M


@bartlett.slip("Each segment's periodogram is |X|²/M. You have not divided by M.")
def _(x, M):
    return M * bartlett.oracle(x, M)


@bartlett.slip("You have added the segments' periodograms. Take their mean.")
def _(x, M):
    return len(x) // M * bartlett.oracle(x, M)


def _width(b, variance):
    return (32 * np.pi**4 * b**2 / (3 * variance)) ** 0.2


best_width = value(
    _width(400, 4),
    slips={
        "The noise term has the variance, σ² = 4, not the standard deviation.": _width(400, 2),
        "The derivative of 1/N⁴ brings down a 4, so the constant is 32/3 (the textbook prints 40/3).": _width(
            400, 4 * 32 / 40
        ),
        "Square the bias before you add the variance.": (16 * np.pi**2 * 400 / 12) ** (1 / 3),
    },
)

first_order = value(
    (-0.6, 3.2),
    slips={
        "Mind the sign: a₁ stands on the left, with x(n).": (0.6, 3.2),
        "a₁ is right. The second part is the variance, not the standard deviation.": (-0.6, 3.2**0.5),
        "a₁ is right. Now use the equation for l = 0, with that negative a₁.": (-0.6, 6.8),
    },
)


def resonances(rng):
    a = [1, -2 * 0.88 * np.cos(rng.uniform(0.8, 2.3)), 0.88**2]
    yield scipy.signal.lfilter([rng.uniform(2, 5)], a, rng.normal(size=2148))[100:]


def _model_psd(x):
    """The PSD of the two-pole model that made x, refitted: within about 0.3 dB of the truth."""
    past = np.column_stack([x[1:-1], x[:-2]])
    weights = np.linalg.solve(past.T @ past, past.T @ x[2:])
    return np.mean((x[2:] - past @ weights) ** 2) / np.abs(np.fft.fft([1, *-weights], 512)) ** 2


@goal(resonances)
def estimate_psd(result, x):
    S = numbers(result)
    require(len(S) != 257, "Those 257 values are the one-sided density. Ask for return_onesided=False.")
    require(len(S) == 512, f"Give 512 values, not {len(S)}. Short segments can be padded to that length.")
    require(S.min() > 0, "A power density must be positive. Do not convert it to decibels.")
    miss = 10 * np.log10(S / _model_psd(x))
    offset, error = 10 * np.log10(S.mean() / x.var()), np.sqrt(np.mean(miss**2))
    require(
        abs(S.mean() / x.var() - 2) > 0.3,
        "Your estimate is 3 dB too high, which is the scale of a one-sided density.",
    )
    require(
        error < 1 or abs(offset) < 0.8,
        f"The level is off by {offset:+.1f} dB. The mean of the PSD should be the power.",
    )
    rough = np.std(miss - np.roll(miss, 4)) > 0.8 * miss.std()
    advice = (
        "It is too noisy: average more." if rough else "It is too blurred, or not in the order of np.fft.fft."
    )
    require(error < 1, f"The RMS error is {error:.2f} dB, and must be below 1 dB. {advice}")


@estimate_psd.rejects("too noisy")
def _(x):
    return bartlett.oracle(x, 512)


@estimate_psd.rejects("too blurred")
def _(x):
    return np.full(512, x.var())


@estimate_psd.rejects("too blurred")
def _(x):
    return scipy.signal.welch(x, nperseg=16, nfft=512, detrend=False, return_onesided=False)[1]


@estimate_psd.rejects("The level is off")
def _(x):
    return _model_psd(x) / (2 * np.pi)


@estimate_psd.rejects("257 values are the one-sided density")
def _(x):
    return 2 * _model_psd(x)[:257]


@estimate_psd.rejects("scale of a one-sided density")
def _(x):
    return 2 * _model_psd(x)


rhythm = written()
