import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

folded_cost = value(
    (21, 40, 40),
    slips={
        "The middle tap has no partner, but it still needs a multiplier.": (20, 40, 40),
        "Count the adders that join the pairs as well as those that collect the products.": (21, 20, 40),
        "The first tap takes x(n) itself, which needs no delay.": (21, 40, 41),
        "Folding bends the delay line, but does not shorten it.": (21, 40, 20),
    },
)


def complex_zeros(rng):
    yield 2j
    for radius in (0.4, 0.8, 1.5):
        yield complex(np.round(radius * np.exp(1j * rng.uniform(0.3, 2.8)), 2))


@function(complex_zeros)
def family(zero):
    r, cosine = abs(zero), np.cos(np.angle(zero))
    outer = -2 * (r + 1 / r) * cosine
    return np.array([1, outer, r**2 + r**-2 + 4 * cosine**2, outer, 1])


@family.slip("The mirror image of a zero is 1/zero, not −zero.")
def _(zero):
    return np.poly([zero, np.conj(zero), -zero, -np.conj(zero)]).real


@family.slip("That is the zero and its conjugate. Their two reciprocals belong to the family too.")
def _(zero):
    return np.poly([zero, np.conj(zero)]).real


@family.slip("The taps have the right shape. Now divide them by the first.")
def _(zero):
    return family.oracle(zero) * abs(zero) ** 2


def bins(rng):
    yield -7.68 + 0j, 1, 32
    for N in (5, 9, 64):
        yield complex(*rng.uniform(0.5, 3, 2).round(2)), int(rng.integers(1, (N + 1) // 2)), N


@function(bins, points=3)
def resonator(Hk, k, N):
    pole = np.exp(2j * np.pi * k / N)
    b, a = scipy.signal.invresz([Hk, np.conj(Hk)], [pole, np.conj(pole)], [])
    return b.real, a.real


@resonator.slip(
    "Over the common denominator, H(k) is multiplied by the factor of the other pole, the conjugate."
)
def _(Hk, k, N):
    return resonator.oracle(np.conj(Hk), k, N)


@resonator.slip("That holds for a real H(k) only. Its imaginary part contributes to b[1].")
def _(Hk, k, N):
    return resonator.oracle(np.real(Hk), k, N)


@resonator.slip("A number plus its conjugate is twice the real part.")
def _(Hk, k, N):
    return resonator.oracle(Hk / 2, k, N)


@goal()
def sum_lengths(result):
    lengths = numbers(result)
    require(
        ((lengths >= 1) & (lengths == lengths.round())).all(),
        "Each length must be a whole number, 1 or more.",
    )
    require(lengths.sum() <= 28, f"Your lengths add up to {lengths.sum():.0f}, but the budget is 28.")
    w = np.linspace(np.pi / 4, np.pi, 3001)
    gain = np.abs(np.prod([np.sin(w * L / 2) / (L * np.sin(w / 2)) for L in lengths], axis=0))
    require(
        gain.max() <= 1e-3,
        f"At ω = {w[gain.argmax()] / np.pi:.2f}π the gain is only {abs(20 * np.log10(gain.max())):.1f} dB down. "
        "Choose a length that puts a null near there.",
    )


@sum_lengths.rejects("puts a null near there")
def _():
    return [7, 7, 7, 7]


@sum_lengths.rejects("the budget is 28")
def _():
    return [8] * 5


exact_cancellation = written()
