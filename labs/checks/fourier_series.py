import numpy as np
from scipy import integrate

from dsplab.exercises import formula, function, goal, numbers, require, value, written

common_period = value(
    np.pi,
    slips={
        "cos 4t repeats after π/2, but cos 6t has then made one and a half turns. Wait for both.": np.pi / 2,
        "cos 6t repeats after π/3, but cos 4t does not. Wait for both.": np.pi / 3,
        "The sum does repeat after 2π, but it also repeats sooner.": 2 * np.pi,
        "2 rad/s is the frequency of which both are multiples. What is its period?": 2,
    },
)

period_and_power = value(
    (12, 7 / 8),
    points=2,
    slips={
        "Squaring a sine halves its period: sin²θ = (1 − cos 2θ)/2.": (24, 7 / 8),
        "The period is right. The power of sin² is the mean of sin⁴, which is less than 1/2.": (12, 1),
        "The period is right, but sin² has a constant part, and that carries power too.": (12, 5 / 8),
        "That is the energy of one period. Divide by the period for the power.": (12, 10.5),
    },
)


def times(rng):
    return rng.uniform(0.1, 4, size=6).round(2).tolist()


@formula(times)
def two_decays(t):
    return integrate.quad(lambda tau: np.exp(-tau) * np.exp(-3 * (t - tau)), 0, t)[0]


@two_decays.slip("That is the product of the two signals. Integrate x(τ) h(t − τ) over τ.")
def _(t):
    return np.exp(-4 * t)


@two_decays.slip("Flip and slide h before you integrate: it must be h(t − τ), not h(τ).")
def _(t):
    return (1 - np.exp(-4 * t)) / 4


ODD = np.arange(1, 26, 2)


@goal()
def gentle_square(result):
    t = np.arange(2000) / 2000
    wave = np.sin(2 * np.pi * np.outer(t, ODD)) @ numbers(result, ODD.shape)
    require(
        wave.max() <= 1.03,
        f"Your sum peaks at {wave.max():.3f}, above 1.03. Multiply 4/(πn) by a smooth curve "
        "shaped like half a bell: it starts at 1, and levels out near 0 just beyond n = 25.",
    )
    lowest = np.argmin(np.where((t >= 0.04) & (t <= 0.46), wave, np.inf))
    require(
        wave[lowest] >= 0.97,
        f"Your sum is only {wave[lowest]:.3f} at t = {t[lowest]:.3f}, below 0.97. "
        "Keep the first few harmonics near full strength: fade along a curve with a flat top.",
    )


@gentle_square.rejects("levels out")
def _():
    return 4 / (np.pi * ODD) * np.cos(np.pi * ODD / 54)  # reaches 0, but too steeply


@gentle_square.rejects("above 1.03")
def _():
    return 4 / (np.pi * ODD)


@gentle_square.rejects("below 0.97")
def _():
    return 4 / (np.pi * ODD) * (1 - ODD / 26)  # a straight fade rounds the edges too much


@gentle_square.rejects("below 0.97")
def _():
    return 0.86 * 4 / (np.pi * ODD)


def coefficients(rng):
    yield np.array([2 + 0j])
    yield np.array([0, -0.5j])
    for size in (2, 4, 9):
        X = (rng.normal(size=size) + 1j * rng.normal(size=size)).round(2)
        X[0] = X[0].real
        yield X


@function(coefficients)
def hartley(X):
    # Build the signal and apply the definition: the mean over 4 len(X) instants is exact.
    size = 4 * len(X)
    x = np.fft.irfft(X, size) * size
    angles = 2 * np.pi * np.outer(np.arange(1 - len(X), len(X)), np.arange(size)) / size
    return (np.cos(angles) + np.sin(angles)) @ x / size


@hartley.slip("Xₙ is defined with exp(−jθ), so the mean of x sin θ is minus its imaginary part.")
def _(X):
    return hartley.oracle(np.conj(X))


@hartley.slip("Those are right for n ≥ 0. Put the negative n in front, using X₋ₙ = Xₙ*.")
def _(X):
    return X.real - X.imag


@hartley.slip("H₋ₙ is not Hₙ: the sine in cas changes sign with n, and the cosine does not.")
def _(X):
    return np.r_[X[:0:-1], X].real - np.r_[X[:0:-1], X].imag


sine_series = written()
