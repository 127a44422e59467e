import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

half_band_cost = value(
    (12, 22, 42),
    points=2,
    slips={
        "That is the count for 43 taps with none of them zero. What is sin(πn/2) for even n?": (22, ..., ...),
        "That is a multiplier for every tap that is not zero. In the folded form each pair shares one.": (
            23,
            ...,
            ...,
        ),
        "That is a multiplier for every tap, with no folding and with the zeros built too.": (43, ..., ...),
        "One multiplier is missing. The middle tap is not zero, and nor are those at n = ±21.": (
            11,
            ...,
            ...,
        ),
        "There is one multiplier too many. The middle tap is not also one of a pair.": (13, ..., ...),
        "Count the adders that join the pairs as well as those that collect the products.": (..., 11, ...),
        "There is one adder too many. The middle tap needs none before its multiplier, and adding k products takes "
        "k − 1.": (..., 23, ...),
        "There is one adder too few. The middle tap's product must be collected too.": (..., 21, ...),
        "A pair of zero taps needs no adder to join its two samples.": (..., 32, ...),
        "Taps that are zero need no adders, before their multiplier or after it.": (..., 42, ...),
        "The line starts with the newest sample, which needs no delay.": (..., ..., 43),
        "Folding bends the delay line, but the last tap still needs the oldest sample.": (..., ..., 21),
        "A sample must still wait its tick at a tap that is zero, so no delay is saved.": (..., ..., 22),
    },
)
half_band_cost.hints(
    r"For which $n$ is $\sin(\pi n/2)$ zero? Is the middle tap one of them? Can a window change that?",
    "List the taps that are not zero, and pair them off. Count a multiplier for each different value. Count the adders "
    "that join the pairs, and those that collect the products. For the delays, ask how old the oldest sample is.",
    r"Cut to seven taps, the filter keeps $n = 0$, $\pm1$ and $\pm3$. That is two pairs and a middle tap, so it has "
    "3 multipliers and 2 + 2 adders. Now list the odd numbers up to 21.",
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


def pair(zero):
    return np.poly([zero, np.conj(zero)]).real


def mirrored(section):
    taps = np.convolve(section, section[::-1])
    return taps / taps[0]


for text, wrong in {
    "You have the zero and its conjugate twice over. The second pair must be their reciprocals, whose section is the "
    "first one reversed.": lambda zero: np.convolve(pair(zero), pair(zero)),
    "That is the zero and its reciprocal. Their conjugates belong to the family too, and make the taps real.": (
        lambda zero: np.poly([zero, 1 / zero])
    ),
    "That is the zero and its reciprocal, with the imaginary parts dropped. Their conjugates must be zeros too.": (
        lambda zero: np.poly([zero, 1 / zero]).real
    ),
    "One of the four zeros is missing: the conjugate of the reciprocal.": (
        lambda zero: np.poly([zero, np.conj(zero), 1 / zero]).real
    ),
    "The mirror image of a zero is 1/zero, with no change of sign.": (
        lambda zero: np.convolve(pair(zero), pair(-1 / zero))
    ),
    "Your section has its zeros at minus the right places. A zero at q needs the factor 1 − q/z.": (
        lambda zero: family.oracle(-zero)
    ),
    "In each pair's section, the middle tap comes from twice the real part of the zero.": (
        lambda zero: mirrored(np.array([1, -zero.real, abs(zero) ** 2]))
    ),
    "In each pair's section, the last tap is the square of the radius.": (
        lambda zero: mirrored(np.array([1, -2 * zero.real, abs(zero)]))
    ),
    "In each pair's section, the middle tap holds the radius as well as the cosine.": (
        lambda zero: np.convolve(*([1, -2 * zero.real / abs(zero), abs(zero) ** power] for power in (2, -2)))
    ),
    "The two sections are multiplied tap by tap. Multiplying polynomials is a convolution.": (
        lambda zero: pair(zero) * pair(1 / zero)
    ),
    "The two sections are added, but in a cascade they multiply.": lambda zero: pair(zero) + pair(1 / zero),
    "Your taps are scaled to add up to 1. It is the first tap that must be 1.": (
        lambda zero: family.oracle(zero) / family.oracle(zero).sum()
    ),
    "Your taps are scaled by the middle one. It is the first tap that must be 1.": (
        lambda zero: family.oracle(zero) / family.oracle(zero)[2]
    ),
    "Those are the four zeros. Now multiply out their factors.": (
        lambda zero: np.array([zero, np.conj(zero), 1 / zero, 1 / np.conj(zero)])
    ),
}.items():
    family.slip(text)(wrong)

family.hints(
    "Which other zero do real taps force on you? Which do symmetric taps force on each of those?",
    "List the four zeros, and multiply out the factors $1 - qz^{-1}$, one for each. `np.poly` does that. What is left "
    "of the imaginary parts is only rounding error.",
    r"For the zero $2j$, real taps bring $-2j$, and the two make $1 + 4z^{-2}$. Symmetry brings $1/(2j) = -0.5j$. Find "
    "the fourth zero and the second quadratic.",
)


def bins(rng):
    yield -7.68 + 0j, 1, 32
    yield -1 + 2j, 3, 7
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


def numerator(taps):
    """A slip in b alone, as a function of H(k) and the pole."""
    return lambda Hk, k, N: (np.array(taps(Hk, np.exp(2j * np.pi * k / N))), ...)


def denominator(middle, last=1):
    return lambda Hk, k, N: (..., np.array([1, middle * np.cos(2 * np.pi * k / N), last]))


for text, wrong in {
    "Your angle is πk/N, but the poles are 2π/N apart.": lambda Hk, k, N: resonator.oracle(Hk, k, 2 * N),
    "Your angle is k/N. It lacks the 2π.": lambda Hk, k, N: resonator.oracle(Hk, k, 2 * np.pi * N),
    "Leave out the 1/N, which belongs to the comb.": lambda Hk, k, N: resonator.oracle(Hk / N, k, N),
    "You use the magnitude of H(k), but its phase matters.": lambda Hk, k, N: resonator.oracle(abs(Hk), k, N),
    "b[1] has the wrong sign: each numerator is multiplied by 1 minus the other pole over z.": (
        numerator(lambda H, p: [2 * H.real, 2 * (H / p).real])
    ),
    "b[1] has the wrong sign, and H(k) must be multiplied by the other pole, the conjugate.": (
        numerator(lambda H, p: [2 * H.real, 2 * (H * p).real])
    ),
    "b[1] is also a number plus its conjugate, so it too needs a 2.": numerator(
        lambda H, p: [2 * H.real, -(H / p).real]
    ),
    "b[0] is H(k) plus its conjugate, which is twice the real part.": (
        numerator(lambda H, p: [H.real, -2 * (H / p).real])
    ),
    "b[1] lacks the pole, by which H(k) is multiplied over the common denominator.": (
        numerator(lambda H, p: [2 * H.real, -2 * H.real])
    ),
    "b[0] uses the magnitude of H(k), but a number plus its conjugate is twice its real part.": (
        numerator(lambda H, p: [2 * abs(H), -2 * (H / p).real])
    ),
    "You have given both terms the same H(k). The second has its conjugate.": (
        numerator(lambda H, p: [2 * H, -2 * H * p.real])
    ),
    "a[1] has the wrong sign: it is minus the sum of the two poles.": denominator(2),
    "a[1] comes from the sum of both poles, which is twice the real part.": denominator(-1),
    "a[2] has the wrong sign: it is the product of the two poles.": denominator(-2, -1),
    "Your a holds the feedback multipliers, −a[k]. Give the denominator itself.": denominator(2, -1),
}.items():
    resonator.slip(text)(wrong)

resonator.hints(
    "How is the pole of term $N - k$ related to that of term $k$? What do you get when you add a number to its "
    "conjugate?",
    "Put the two fractions over their common denominator. Collect the powers of $z^{-1}$ above and below. Every "
    "coefficient is then a number plus its conjugate, or times it, and so is real.",
    r"With $p = e^{j2\pi k/N}$ and $H = H(k)$, the sum is $\dfrac{H}{1 - pz^{-1}} + \dfrac{H^*}{1 - p^*z^{-1}}$. Over "
    r"the common denominator, the first numerator becomes $H\,(1 - p^*z^{-1})$. Write the second, and add.",
)


STOPBAND = np.linspace(np.pi / 4, np.pi, 3001)


def lengths_fault(lengths, worst):
    """What keeps these sums from 60 dB, whose largest gain is at the frequency `worst`."""
    sums = lengths[lengths > 1]
    if len(sums) < 4:
        return "Fewer than four sums of length 2 or more cannot reach the goal within this budget."
    if len(sums) > 5:
        return "More than five sums cannot reach the goal within this budget: they are too short."
    if np.ptp(sums) == 0:
        return "Your lengths are all equal, so their nulls fall on the same spots and leave the same gaps."
    if worst == STOPBAND[0] and sums.max() < 8:
        return (
            f"That is still the main lobe: your longest sum has its first null only at {2 / sums.max():.2f}π."
        )
    nulls = np.concatenate([2 * np.arange(1, length) / length for length in sums])
    below, above = nulls[nulls < worst / np.pi], nulls[nulls > worst / np.pi]
    if not (below.size and above.size):
        return ""
    return f"That is in the gap between your nulls at {below.max():.2f}π and {above.min():.2f}π."


@goal()
def sum_lengths(result):
    lengths = numbers(result)
    require(
        ((lengths >= 1) & (lengths == lengths.round())).all(),
        "Each length must be a whole number, 1 or more.",
    )
    require(lengths.sum() <= 28, f"Your lengths add up to {lengths.sum():.0f}, but the budget is 28.")
    gain = np.abs(np.prod([np.sin(STOPBAND * L / 2) / (L * np.sin(STOPBAND / 2)) for L in lengths], axis=0))
    worst = STOPBAND[gain.argmax()]
    require(
        gain.max() <= 1e-3,
        f"At ω = {worst / np.pi:.2f}π the gain is only {abs(20 * np.log10(gain.max())):.1f} dB down. "
        f"{lengths_fault(lengths, worst)}".strip(),
    )


sum_lengths.hints(
    r"Which length has its first null exactly at $\pi/4$? Where are that sum's side lobes, and which other lengths "
    "have nulls there?",
    "In a cascade the gains multiply, so the decibels add. Plot the total, relative to its value at 0, and find the "
    r"highest lobe beyond $\pi/4$. Change or add a length to put a null there. A search over short lists works too.",
    r"A sum of length $L$ has the relative gain $|\sin(\omega L/2)/(L\sin(\omega/2))|$. For $L = 8$, the first two "
    r"nulls are at $\pi/4$ and $\pi/2$, and the lobe between them is only 13 dB down, near $0.36\pi$. Which "
    r"$2\pi/L$ are near that?",
)

for words, lengths in {
    "all equal": [7, 7, 7, 7],
    "Fewer than four": [8, 9, 11],
    "More than five": [2, 3, 4, 5, 6, 8],
    "still the main lobe": [4, 5, 6, 7],
    "in the gap between": [4, 7, 8, 9],
    "the budget is 28": [8] * 5,
    "whole number": [5.5, 6, 7, 8],
}.items():
    sum_lengths.rejects(words)(lambda lengths=lengths: lengths)


exact_cancellation = written()


# Only in edition 1.
folded_cost = value(
    (21, 40, 40),
    slips={
        "The middle tap has no partner, but it still needs a multiplier.": (20, ..., ...),
        "Half of 41 is not a whole number. The middle tap has no partner, and needs a multiplier to itself.": (
            20.5,
            ...,
            ...,
        ),
        "That is a multiplier for every tap, as in the tapped line. In the folded form each pair shares one.": (
            41,
            ...,
            ...,
        ),
        "Each pair of taps shares one multiplier. Check too that the multipliers come first in your triple.": (
            40,
            ...,
            ...,
        ),
        "There is one multiplier too many. The middle tap is not also one of a pair.": (22, ..., ...),
        "Count the adders that join the pairs as well as those that collect the products.": (..., 20, ...),
        "There are two sets of adders: one joins the pairs, and one collects the products. Neither has an adder for "
        "every multiplier.": (..., 21, ...),
        "There is one adder too many. The middle tap needs none before its multiplier, and adding k products takes "
        "k − 1.": (..., 41, ...),
        "There are two adders too many. The middle tap needs none before its multiplier, and adding k products takes "
        "k − 1.": (..., 42, ...),
        "There is one adder too few. The middle tap's product must be collected too.": (..., 39, ...),
        "After folding there are fewer products to collect, so that set of adders shrinks.": (..., 60, ...),
        "The first tap takes x(n) itself, which needs no delay.": (..., ..., 41),
        "Folding bends the delay line, but does not shorten it.": (..., ..., 20),
        "The delays are not shared like the multipliers: the last tap still needs the oldest sample.": (
            ...,
            ...,
            21,
        ),
        "There is one delay too few. The last tap, h(N − 1), needs x(n − N + 1).": (..., ..., 39),
    },
)
folded_cost.hints(
    "How many pairs do 41 taps make, and what is left over? How old is the oldest sample that the filter needs?",
    "Count a multiplier for each different tap. Count the adders in two sets: those that join two samples before a "
    "multiplier, and those that collect the products. Count the delays along the whole hairpin.",
    "Set the explorer to 7 taps. There are 3 pairs and a middle tap, so 4 multipliers. Three adders join the pairs. "
    "Count the other adders and the delays in the picture, and then write each count in terms of $N$.",
)
