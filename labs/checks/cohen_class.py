import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written

safe_terms = value(
    (4, 7),
    points=2,
    slips={
        "With L = 8, bin 36 already multiplies bin 28 by bin 44.": (4, 8),
        "L counts bins on each side of k, so a pair spans 2L bins.": (8, 15),
        "Both auto-terms must be complete, so the wider one decides.": (3, 7),
        "The cross-term starts when the nearest edges meet, not the centres.": (4, 11),
    },
)


def columns(rng):
    yield np.array([1.0, 2.0, 3.0]), 0.5
    yield np.array([2.0, 0.1, 3.0]), 0.5
    yield np.array([4.0, 0.1, 2.0, 3.0, 5.0]), 0.5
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


@adaptive.slip("Stop at the first weak pair. If you only skip it, you reach the next component.")
def _(S, level):
    return summed_where(S, lambda k, i: np.abs(S[[k - i, k, k + i]]).min() >= level)


@adaptive.slip("A bin that is itself below the level gets no corrections: that is where a ghost would sit.")
def _(S, level):
    return summed_where(S, lambda k, i: np.delete(np.abs(S[k - i : k + i + 1]), i).min() >= level)


@adaptive.slip("Each correction is twice the real part, since it stands for both i and −i.")
def _(S, level):
    return (adaptive.oracle(S, level) + np.abs(S) ** 2) / 2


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
        "A complex kernel can keep marginals too. What is the second kernel on the axes?": [
            "time",
            "neither",
            "neither",
            "frequency",
        ],
        "Being 1 at the origin keeps only the total energy. A marginal needs a whole axis.": [
            "time",
            "both",
            "both",
            "frequency",
        ],
    },
)


def sweeps(rng):
    theta, tau = np.meshgrid(np.arange(-60, 61) / 2, np.arange(-40, 41) / 8)
    for b in (rng.uniform(2, 3), -rng.uniform(3, 4)):
        yield theta, tau, round(b, 2)


@goal(sweeps)
def chirp_kernel(result, theta, tau, b):
    kernel = numbers(result, theta.shape, real=False)

    def ridge(offset):
        return np.exp(-(tau**2 + (theta - b * tau - offset) ** 2) / 4)

    auto, cross = 2 * np.cos(4 * tau) * ridge(0), ridge(8) + ridge(-8)
    damage = np.sum(np.abs((kernel - 1) * auto) ** 2) / np.sum(auto**2)
    leak = np.sum(np.abs(kernel * cross) ** 2) / np.sum(cross**2)
    require(
        damage < 0.01,
        f"The auto-terms change by {damage:.1%} of their energy. They lie along a slanted line through the "
        "origin: a chirp delayed by τ looks like the same chirp shifted by bτ. Stay near 1 in a strip around it.",
    )
    require(
        leak < 0.1,
        f"{leak:.0%} of the cross-term energy gets through. It lies 8 rad/s to each side of the auto-terms.",
    )
    require(
        np.abs(kernel[(theta == 0) | (tau == 0)] - 1).max() < 1e-3,
        "The ghosts are gone, but so are the marginals. The kernel must be 1 wherever θ = 0 or τ = 0.",
    )


@chirp_kernel.rejects("slanted line")
def _(theta, tau, b):
    return np.exp(-((theta * tau / 3) ** 2))


@chirp_kernel.rejects("gets through")
def _(theta, tau, b):
    return np.ones_like(theta)


@chirp_kernel.rejects("so are the marginals")
def _(theta, tau, b):
    return 1.0 * (np.abs(theta - b * tau) < 4)


negative_weights = written()
