import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written


def scattered(rng, radii):
    return np.round(np.array(radii) * np.exp(2j * np.pi * rng.random(len(radii))), 2)


def pole_sets(rng):
    yield np.array([0.5 + 0j, -2])
    yield np.array([0.9j, -0.9j])
    yield np.array([-3 + 0j])
    for inside, outside in ((2, 2), (3, 1), (1, 3)):
        radii = [*rng.uniform(0.1, 0.9, inside), *rng.uniform(1.1, 3, outside)]
        yield scattered(rng, rng.permutation(radii))


@function(pole_sets)
def stable_ring(poles):
    edges = np.sort([0, *np.abs(poles), np.inf])
    place = np.searchsorted(edges, 1)
    return edges[place - 1], edges[place]


@stable_ring.slip("That is the causal ring. The stable one is the ring that holds the unit circle.")
def _(poles):
    return np.abs(poles).max(), np.inf


two_gains = value(
    (2 / 0.36, 0.0),
    slips={
        "Both poles count: the far one is 1.8 away from the point j.": (10, 0),
        "The distances to the zeros go on top, and those to the poles underneath.": (0.18, 0),
        "Each zero is √2 away from the point j, and there are two of them.": (2**0.5 / 0.36, 0),
    },
)


def systems(rng):
    none = np.array([], complex)
    yield none, np.array([0j]), 1.0
    yield np.array([-1 + 0j]), none, 1.0
    yield none, np.zeros(4, complex), 1.0
    for zeros, poles in ((1, 2), (2, 2), (3, 5)):
        roots = scattered(rng, rng.uniform(0.2, 0.9, zeros + poles))
        yield roots[:zeros], roots[zeros:], round(rng.uniform(0.2, 3), 2)


@function(systems, forbid=["scipy.signal.freqz*"])
def phase(zeros, poles, omega):
    above, below = (np.polyval(np.atleast_1d(np.poly(r)), np.exp(1j * omega)) for r in (zeros, poles))
    return np.angle(above / below)


@phase.slip("The angles are right, but their total must be brought back between −π and π.")
def _(zeros, poles, omega):
    point = np.exp(1j * omega)
    return np.angle(point - zeros).sum() - np.angle(point - poles).sum()


@phase.slip("Dividing by a pole's arrow subtracts its angle.")
def _(zeros, poles, omega):
    return phase.oracle(np.concatenate([zeros, poles]), [], omega)


BUZZ = np.array([60, 180, 300])


@goal(points=4)
def buzz_filter(result):
    require(isinstance(result, tuple | list | np.ndarray) and len(result) == 2, "Give the pair (b, a).")
    b, a = map(numbers, result)
    require(max(len(b), len(a)) <= 7, "Use at most seven coefficients in b, and seven in a.")
    require(a[0] != 0 and np.all(np.abs(np.roots(a)) < 1), "Every pole must lie inside the unit circle.")

    def gain(f):
        w = np.exp(-2j * np.pi * f / 8000)
        return 20 * np.log10(np.abs(np.polyval(b[::-1], w) / np.polyval(a[::-1], w)) + 1e-15)

    f = (BUZZ[:, None] + np.linspace(-0.1, 0.1, 5)).ravel()
    worst = f[np.argmax(gain(f))]
    require(
        gain(worst) < -30,
        f"The buzz at {worst:.1f} Hz gets through at {gain(worst):.1f} dB, above −30 dB. "
        "Is there a zero for it, and is the notch wide enough?",
    )
    f = np.arange(4001)
    f = f[np.abs(f[:, None] - BUZZ).min(axis=1) >= 20]
    worst = f[np.argmax(np.abs(gain(f)))]
    require(
        abs(gain(worst)) <= 1,
        f"The gain at {worst} Hz is {gain(worst):.2f} dB, outside ±1 dB. Bring the poles closer to the zeros.",
    )


def notches(frequencies, radius):
    zeros = np.exp(2j * np.pi * np.concatenate([frequencies, -frequencies]) / 8000)
    return np.poly(zeros).real, np.poly(radius * zeros).real


buzz_filter.rejects("gets through")(lambda: notches(BUZZ[:1], 0.995))
buzz_filter.rejects("wide enough")(lambda: notches(BUZZ, 0.9995))
buzz_filter.rejects("outside ±1 dB")(lambda: notches(BUZZ, 0.98))
buzz_filter.rejects("inside the unit circle")(lambda: notches(BUZZ, 1.005))

narrow_notch = written()
