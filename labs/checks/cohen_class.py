from functools import partial

import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written

mean_length = value(
    40,
    points=2,
    slips={
        "That removes the slowest ripple. Does it hold a whole number of each of the faster ones?": 20,
        "That removes only the fastest ripple. Each of the three pairs of tones has a ghost.": 8,
        "That is the length in seconds. Give it in samples.": 1 / 30,
        "All three ripples are multiples of that many hertz. How many samples is one period of it?": 30,
        "That works, but so does a shorter mean. It needs only one whole period, where Hann needs two.": 80,
        "That holds whole periods of the tones themselves, and is longer than you need. It is the ripples that "
        "must cancel, and they depend on the distances between the tones.": 120,
        "That holds whole periods of the frequencies at which the ghosts lie, and is longer than you need. "
        "A ghost ripples at the distance between its tones.": 240,
        "That holds about one ripple of 90 Hz, but not a whole number of the other two.": 13,
    },
)
mean_length.hints(
    "How many ghosts do three tones make, and how fast does each ripple? When is the mean of a stretch of a cosine "
    "zero, wherever the stretch starts?",
    "List the distances between the tones, and turn each into a period in samples. The mean must hold a whole "
    "number of every one of those periods.",
    "The tones at 100 and 160 Hz make a ghost that ripples at 60 Hz, which is once in 20 samples. So $M$ is a "
    "multiple of 20. Which multiples suit the other two pairs?",
)

safe_terms = value(
    (4, 7),
    points=2,
    slips={
        "With L = 8, bin 36 already multiplies bin 28 by bin 44.": (..., 8),
        "The first is the wider component's whole span, but a pair reaches L bins to each side of k.": (
            8,
            ...,
        ),
        "The first is the number of bins in the wider component, but L counts bins on each side of k.": (
            9,
            ...,
        ),
        "Both auto-terms must be complete, so the wider one decides.": (3, ...),
        "The first is more than you need. The outermost bins of a component that is 9 bins wide are only 8 apart.": (
            5,
            ...,
        ),
        "The first must be a whole number. The outermost bins of a component that is 9 bins wide are only 8 apart.": (
            4.5,
            ...,
        ),
        "The cross-term starts when the nearest edges meet, not the centres.": (..., 11),
        "The second comes from the distance between the centres, but the nearest edges meet first.": (
            ...,
            11.5,
        ),
        "The second is the number of empty bins, but a pair reaches L bins to each side of k.": (..., 15),
        "The second is the distance between the nearest edges, but a pair reaches L bins to each side of k.": (
            ...,
            16,
        ),
        "The second is half the number of empty bins, but L must be a whole number.": (..., 7.5),
        "The second is safe, but it is not the largest that is. Which L first joins bin 28 to bin 44?": (
            ...,
            6,
        ),
    },
)
safe_terms.hints(
    "The term $i$ multiplies the bins $k - i$ and $k + i$. How far apart are they, and when are both of them nonzero?",
    "An auto-term is complete once its two outermost bins have been multiplied together. "
    "A cross-term begins once a bin "
    "of one component is multiplied by a bin of the other. Find the $i$ at which each of these first happens.",
    "Take the component in bins 44 to 50. "
    "Its outermost bins are 6 apart, so they meet at $k = 47$, in the term $i = 3$. "
    "Do the same for the other component, and then for the two bins that face each other across the gap.",
)


def columns(rng):
    yield np.array([1.0, 2.0, 3.0]), 0.5
    yield np.array([2.0, 0.1, 3.0]), 0.5
    yield np.array([4.0, 0.1, 2.0, 3.0, 5.0]), 0.5
    yield np.array([2.0, 2.0, 5.0, 3.0, -2.0, 4.0]), 2.0  # a bin at the level is not below it
    yield np.array([4.0, 2.0, 5.0, 6.0, -4.0, 3.5, 7.0]), 3.0  # here |S|² and √|S| would be judged otherwise
    yield (rng.uniform(1, 3, 9) * np.exp(2j * np.pi * rng.random(9))).round(2), 0.5  # only the ends stop it
    for size in (1, 8, 30):
        magnitudes = rng.choice([0.2, 1.0, 2.0, 3.0], size)
        yield (magnitudes * np.exp(2j * np.pi * rng.random(size))).round(2), 0.5


def summed_where(S, keep):
    """The S-method over the offsets i for which keep(k, i) holds."""
    offsets = [range(-min(k, len(S) - 1 - k), min(k, len(S) - 1 - k) + 1) for k in range(len(S))]
    return np.real(
        [
            sum(S[k + i] * np.conj(S[k - i]) for i in row if not i or keep(k, abs(i)))
            for k, row in enumerate(offsets)
        ]
    )


@function(columns, points=3)
def adaptive(S, level):
    return summed_where(S, lambda k, i: np.abs(S[k - i : k + i + 1]).min() >= level)


adaptive.hints(
    "Standing at bin $k$ and stepping outwards on both sides at once, what are all the reasons to stop? Can a later "
    "pair count once you have stopped?",
    "Start from the squared magnitudes. For each bin that is not below `level`, let $i$ count up from 1. "
    "Leave that loop "
    "as soon as either index is outside the array or either bin is weak. Otherwise add the correction.",
    r"Take `S = [4, 0.1, 2, 3, 5]` and `level = 0.5`. At $k = 3$, start from 9. "
    r"The pair $i = 1$ is 5 and 2, both strong, "
    r"so add $2 \cdot 5 \cdot 2$ to get 29. The pair $i = 2$ is off the end. What happens at $k = 2$?",
)


@adaptive.slip("Stop at the first weak pair. If you only skip it, you reach the next component.")
def _(S, level):
    return summed_where(S, lambda k, i: np.abs(S[[k - i, k, k + i]]).min() >= level)


@adaptive.slip("A bin that is itself below the level gets no corrections: that is where a ghost would sit.")
def _(S, level):
    return summed_where(S, lambda k, i: np.delete(np.abs(S[k - i : k + i + 1]), i).min() >= level)


@adaptive.slip("Each correction is twice the real part, since it stands for both i and −i.")
def _(S, level):
    return (adaptive.oracle(S, level) + np.abs(S) ** 2) / 2


def stepping(S, level, *, strong=lambda S, level: np.abs(S) >= level, join=all, lowest=0, product=np.vdot):
    """The recursion with any of its steps replaced. `lowest` is the lowest index that it will read."""
    result, usable = np.abs(S) ** 2, strong(S, level)
    for k in np.flatnonzero(usable):
        for i in range(1, min(k - lowest, len(S) - 1 - k) + 1):
            if not join(usable[[k - i, k + i]]):
                break
            result[k] += 2 * np.real(product(S[k - i], S[k + i]))
    return result


for hint, changes in {
    "You stop only when both bins of a pair are weak. One weak bin is enough to stop.": {"join": any},
    "You never stop at a weak bin, only at the ends of the array.": {"join": lambda pair: True},
    "You never use bin 0 in a pair, but it is not off the end.": {"lowest": 1},
    "Your index k − i goes below 0, where Python reads from the far end. That is off the end too.": {
        "lowest": -100
    },
    "One bin of each pair needs its complex conjugate.": {"product": np.multiply},
    "You multiply the magnitudes of each pair. Their phases matter: a correction can be negative.": {
        "product": lambda a, b: abs(a * b)
    },
    "You compare |S|² with the level, but the level is for |S| itself.": {
        "strong": lambda S, level: np.abs(S) ** 2 >= level
    },
    "You compare S itself with the level, which tests only its real part. Compare its magnitude.": {
        "strong": lambda S, level: S.real >= level
    },
    "You stop at a bin that equals the level. Only one that is below it is weak.": {
        "strong": lambda S, level: np.abs(S) > level
    },
}.items():
    adaptive.slip(hint)(partial(stepping, **changes))


@adaptive.slip(
    "You give 0 for a bin that is below the level. It gets no corrections, but it keeps its own |S(k)|²."
)
def _(S, level):
    return adaptive.oracle(S, level) * (np.abs(S) >= level)


@adaptive.slip("You start from |S(k)|, but the spectrogram is its square.")
def _(S, level):
    return adaptive.oracle(S, level) - np.abs(S) ** 2 + np.abs(S)


marginals = value(
    ["time", "both", "neither", "frequency"],
    points=2,
    slips={
        "Time and frequency are swapped. Summing over frequency picks out the line τ = 0.": [
            "frequency",
            "both",
            "neither",
            "time",
        ],
        "Kernel 1 is not 1 all along both axes. Put θ = 0 in it, and then τ = 0.": ("both", ..., ..., ...),
        "Kernel 1 does not depend on θ at all. Is there an axis along which it stays at 1?": (
            "neither",
            ...,
            ...,
            ...,
        ),
        "For kernel 1 you have the axes mixed up. Summing over frequency picks out the line τ = 0.": (
            "frequency",
            ...,
            ...,
            ...,
        ),
        "A complex kernel can keep marginals too. What is the second kernel on the axes?": (
            ...,
            "neither",
            ...,
            ...,
        ),
        "Kernel 2 treats θ and τ alike. What is it on the axis θ = 0?": (..., "time", ..., ...),
        "Kernel 2 treats θ and τ alike. What is it on the axis τ = 0?": (..., "frequency", ..., ...),
        "Being 1 at the origin, as kernel 3 is, keeps only the total energy. A marginal needs a whole axis.": (
            ...,
            ...,
            "both",
            ...,
        ),
        "In kernel 3, put τ = 0. Is what remains 1 for every θ?": (..., ..., "time", ...),
        "In kernel 3, put θ = 0. Is what remains 1 for every τ?": (..., ..., "frequency", ...),
        "The cosine in kernel 4 is 1 on both axes, but the denominator counts too.": (..., ..., ..., "both"),
        "The denominator of kernel 4 does not spoil both axes. Try each in turn.": (..., ..., ..., "neither"),
        "In kernel 4, put τ = 0, as the time marginal requires. Is what remains 1 for every θ?": (
            ...,
            ...,
            ...,
            "time",
        ),
    },
)
marginals.hints(
    r"Each marginal depends on the kernel along just one line of the $(\theta, \tau)$ plane. "
    r"Which line belongs to which?",
    r"Put $\tau = 0$ in the kernel. If what remains is 1 for *every* $\theta$, the time marginal holds. Then put "
    r"$\theta = 0$ instead, and ask the same for every $\tau$, to test the frequency marginal.",
    r"Take the kernel $1/(1 + \theta^2 + \theta^2\tau^2)$. "
    r"With $\tau = 0$ it is $1/(1 + \theta^2)$, which is not always 1, "
    r"so the time marginal is lost. With $\theta = 0$ it is 1, so the frequency marginal holds. Now do $e^{-\tau^2}$.",
)


def sweeps(rng):
    theta, tau = np.meshgrid(np.arange(-60, 61) / 2, np.arange(-40, 41) / 8)
    for b in (rng.uniform(2, 3), -rng.uniform(3, 4)):
        yield theta, tau, round(b, 2)


def ridge(theta, tau, rate, offset=0):
    return np.exp(-(tau**2 + (theta - rate * tau - offset) ** 2) / 4)


def share(gain, terms):
    return np.sum(np.abs(gain * terms) ** 2) / np.sum(terms**2)


def damage_and_leak(kernel, theta, tau, rate):
    auto = 2 * np.cos(4 * tau) * ridge(theta, tau, rate)
    return share(kernel - 1, auto), share(kernel, ridge(theta, tau, rate, 8) + ridge(theta, tau, rate, -8))


def strip_slope(kernel, theta, tau):
    """The slope of the line through the origin on which the kernel is centred, or NaN if there is none."""
    rows, middle = (tau[:, 0] != 0) & (np.abs(tau[:, 0]) <= 3), theta.shape[1] // 2
    weights, lags = np.abs(kernel[rows]), tau[rows, 0]
    weights[:, middle] = weights[:, middle + 1]  # the axis may be 1 for the marginal's sake alone
    centres = weights @ theta[0] / weights.sum(axis=1)
    slope = centres @ lags / (lags @ lags)
    return slope if np.abs(centres - slope * lags).max() < 0.5 else np.nan


def follows(kernel, theta, tau, rate, reach):
    """Whether the kernel is near 1 on the line θ = rate τ, out to a lag of `reach`."""
    on_line = np.take_along_axis(kernel, np.abs(theta - rate * tau).argmin(axis=1)[:, None], axis=1)
    return np.abs(on_line[np.abs(tau[:, 0]) <= reach] - 1).max() < 0.1


def damage_cause(kernel, theta, tau, b):
    damage, leak = damage_and_leak(kernel, theta, tau, b)
    if np.ptp(np.abs(kernel)) == 0:
        return "Your kernel has the same size everywhere."
    if damage > 0.5 and leak > 0.7:
        return "Your kernel stops the auto-terms and passes the cross-terms, which is the wrong way round."
    if (top := np.abs(kernel).max()) > 1.2 and share(
        np.minimum(np.abs(kernel), 1) - 1, ridge(theta, tau, b)
    ) < 0.01:
        return f"Your kernel rises to {top:.3g}, so it amplifies the auto-terms."
    if np.allclose(kernel, kernel[::-1]):
        return "Your kernel is the same for τ and −τ, so it cannot follow auto-terms that lie along a slanted line."
    slope = strip_slope(kernel, theta, tau)
    for rate, words in {
        -b: "θ = −bτ, which leans the wrong way",
        b / 2: "θ = bτ/2, which is half as steep as the auto-terms",
        2 * b: "θ = 2bτ, which is twice as steep as the auto-terms",
        1 / b: "τ = bθ, which has the roles of θ and τ exchanged",
        -1 / b: "τ = −bθ, which is at right angles to the auto-terms",
    }.items():
        if abs(slope / rate - 1) < 0.1 and follows(kernel, theta, tau, rate, 2):
            return f"Your kernel passes a strip along the line {words}."
    if follows(kernel, theta, tau, b, 1):
        return "Your kernel is near 1 along their centre line, but it falls away too soon: the auto-terms have a width."
    return ""


def leak_cause(kernel, theta, tau, b):
    above, below = (share(kernel, ridge(theta, tau, b, offset)) for offset in (8, -8))
    if np.allclose(kernel, 1):
        return "Your kernel is 1 everywhere, which gives the Wigner distribution."
    if min(above, below) < 0.1 and max(above, below) > 0.8:
        return "You stop the cross-term on one side of the auto-terms, but there is one on each side."
    if damage_and_leak(kernel * (theta * tau != 0), theta, tau, b)[1] > 0.03:
        return "Away from the axes, your kernel is still too large 8 rad/s to each side of the auto-terms."
    return ""


@goal(sweeps)
def chirp_kernel(result, theta, tau, b):
    kernel = numbers(result, theta.shape, real=False)
    damage, leak = damage_and_leak(kernel, theta, tau, b)
    if not damage < 0.01:
        measured = f"The auto-terms change by {damage:.1%} of their energy, and the limit is 1%."
        require(False, f"{measured} {damage_cause(kernel, theta, tau, b)}".strip())
    if not leak < 0.1:
        measured = f"{leak:.1%} of the cross-term energy gets through, and the limit is 10%."
        require(False, f"{measured} {leak_cause(kernel, theta, tau, b)}".strip())
    lost = [
        f"The {name} marginal is lost: the kernel must be 1 wherever {axis} = 0."
        for name, axis, along in [("time", "τ", tau), ("frequency", "θ", theta)]
        if not np.abs(kernel[along == 0] - 1).max() < 1e-3
    ]
    require(not lost, " ".join(["The ghosts are gone.", *lost]))


chirp_kernel.hints(
    r"A chirp delayed by $\tau$ looks like the same chirp shifted in frequency. By how much? So where in the "
    r"$(\theta, \tau)$ plane does it match itself, and where does it match its neighbour?",
    "Pass a strip round the slanted line on which the auto-terms lie, wide enough to hold them but ending before the "
    "cross-terms, which run parallel on each side. "
    "Then see to the marginals, which need the kernel to be 1 on both axes.",
    r"For one chirp, the phase of $x(t + \tau/2)\,x^*(t - \tau/2)$ changes with time as $b\tau t$. "
    r"Its transform over $t$ "
    r"therefore peaks at $\theta = b\tau$, and $|A|$ falls to 10% about 3 rad/s from there. What does a frequency "
    "difference of 8 rad/s add to that phase?",
)


def strip(theta, tau, b, *, slope=lambda b: b, inside=lambda offset: np.abs(offset) < 4, axes=True):
    return 1.0 * (inside(theta - slope(b) * tau) | (axes & (theta * tau == 0)))


for words, changes in {
    "leans the wrong way": {"slope": lambda b: -b},
    "half as steep": {"slope": lambda b: b / 2},
    "twice as steep": {"slope": lambda b: 2 * b},
    "exchanged": {"slope": lambda b: 1 / b},
    "at right angles": {"slope": lambda b: -1 / b},
    "falls away too soon": {"inside": lambda offset: np.abs(offset) < 1},
    "still too large": {"inside": lambda offset: np.abs(offset) < 8},
    "one on each side": {"inside": lambda offset: offset < 4},
    "wrong way round": {"inside": lambda offset: np.abs(offset) > 4},
    "1 everywhere": {"inside": np.isfinite},
    "time marginal is lost": {"axes": False},
}.items():
    chirp_kernel.rejects(words)(partial(strip, **changes))


@chirp_kernel.rejects("rises to 2")
def _(theta, tau, b):
    return strip(theta, tau, b, axes=False) + (theta * tau == 0)


@chirp_kernel.rejects("slanted line")
def _(theta, tau, b):
    return np.exp(-((theta * tau / 3) ** 2))


@chirp_kernel.rejects("gone. The frequency marginal is lost")
def _(theta, tau, b):
    return np.maximum(strip(theta, tau, b, axes=False), tau == 0)


stubborn_ghost = written()


# Only in edition 1.
negative_weights = written()
