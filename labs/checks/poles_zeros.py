import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written


def scattered(rng, radii):
    return np.round(np.array(radii) * np.exp(2j * np.pi * rng.random(len(radii))), 2)


def pole_sets(rng):
    yield np.array([0.5 + 0j, -2])
    yield np.array([0.9j, -0.9j])
    yield np.array([-3 + 0j])
    yield np.array([0j, 1.02])
    # Neither the position in the array nor the real part tells which pole is nearest the circle.
    yield np.array([0.5, 2, -0.98j, 1.2j, 0, -3, 0.3])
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


def ring_from(inner, outer):
    """The answer that picks one pole inside the circle with `inner`, and one outside it with `outer`."""

    def ring(poles):
        inside, outside = poles[abs(poles) < 1], poles[abs(poles) > 1]
        return abs(inner(inside)) if inside.size else 0, abs(outer(outside)) if outside.size else np.inf

    return ring


def smallest(poles):
    return np.abs(poles).min()


def largest(poles):
    return np.abs(poles).max()


for text, wrong in {
    "That is the innermost ring. The stable one is the ring that holds the unit circle.": (
        lambda poles: (0, smallest(poles))
    ),
    "Those are the smallest and largest of all the radii. A ring holds no pole, and this one must hold the unit "
    "circle.": lambda poles: (smallest(poles), largest(poles)),
    "You take max and min of the complex poles, which NumPy orders by real part. Take the magnitudes first.": (
        ring_from(np.max, np.min)
    ),
    "On both sides you take the pole farthest from the unit circle. A ring can hold no pole.": (
        ring_from(smallest, largest)
    ),
    "The inner edge is the smallest radius inside the circle, which leaves other poles in the ring.": (
        ring_from(smallest, smallest)
    ),
    "The outer edge is the largest radius outside the circle, which leaves other poles in the ring.": (
        ring_from(largest, largest)
    ),
    "You keep the last pole that you meet on each side, whether or not it is the nearest to the circle.": (
        ring_from(lambda poles: poles[-1], lambda poles: poles[-1])
    ),
    "You take the first pole on each side, whether or not it is the nearest to the circle.": (
        ring_from(lambda poles: poles[0], lambda poles: poles[0])
    ),
    "You assume that the poles come sorted by radius. They may come in any order.": (
        ring_from(lambda poles: poles[-1], lambda poles: poles[0])
    ),
    "You measure a pole by its real part. Its radius is the magnitude of the whole complex number.": (
        lambda poles: stable_ring.oracle(poles.real)
    ),
    "Those are the squares of the radii.": lambda poles: stable_ring.oracle(poles**2),
    "Where no pole lies outside the unit circle, the ring does not stop at 1. It goes on for ever.": (
        lambda poles: (..., stable_ring.oracle(poles)[1] if largest(poles) > 1 else 1)
    ),
    "Where no pole lies inside the unit circle, the ring does not stop at 1. It reaches the origin.": (
        lambda poles: (stable_ring.oracle(poles)[0] if smallest(poles) < 1 else 1, ...)
    ),
}.items():
    stable_ring.slip(text)(wrong)

stable_ring.hints(
    "Start on the unit circle, and widen it into a ring, inwards and outwards. What stops you on each side?",
    "Turn the poles into radii, and split them into those below 1 and those above. From each group take the radius "
    "nearest to 1. Decide what to return when a group is empty.",
    "Poles at $0.2$, $-0.7j$, $-1.5$ and $4$ have radii 0.2, 0.7, 1.5 and 4. Going inwards from 1, you meet 0.7 first. "
    "In code, `radii[radii < 1]` is that first group.",
)


def smoother_for(ratio, root=-1):
    """(p, K) for a gain of 1 at 0, where (1 − p)² / (1 + p²) = ratio."""
    p = (1 + root * np.sqrt(1 - (1 - ratio) ** 2)) / (1 - ratio)
    return p, (1 - p) / 2


POLE, SCALE = smoother_for(2 * 0.2**2)
smoother = value(
    (POLE, SCALE),
    points=2,
    slips={
        "The other way round: give the pole first.": (SCALE, POLE),
        "That root of the quadratic is outside the unit circle, so the causal system is unstable.": (
            1 / POLE,
            ...,
        ),
        "The pole has the wrong sign. It must be near z = 1, to lift the low frequencies.": (-POLE, ...),
        "When you squared the equation for π/2, the gain 0.2 was left unsquared.": (
            smoother_for(0.4)[0],
            ...,
        ),
        "The zero is left out, or taken to be equally far from 1 and from j.": (smoother_for(0.04)[0], ...),
        "The zero is not 1 away from j. Draw the triangle.": (smoother_for(0.16)[0], ...),
        "The pole is right, but K leaves out the distance from 1 to the zero.": (POLE, 2 * SCALE),
        "The pole is right, but your K is the gain that it has to cancel. Turn it over.": (POLE, 1 / SCALE),
        "The pole is right, but with K = 1 the gain at ω = 0 is not 1.": (POLE, 1),
    },
)
smoother.hints(
    r"How far are the zero and the pole from the point $z = 1$? And from the point $z = j$?",
    "Write each of the two gains as $K$ times a ratio of distances. Dividing one equation by the other removes $K$. "
    "Square, solve the quadratic for $p$, and keep the root that is stable. Then go back for $K$.",
    r"At $\omega = 0$ you stand at 1, so the zero is 2 away and the pole is $1 - p$ away: $2K/(1 - p) = 1$. At "
    r"$\omega = \pi/2$ both distances are the long sides of right-angled triangles.",
)


def systems(rng):
    none = np.array([], complex)
    yield none, np.array([0j]), 1.0
    yield np.array([-1 + 0j]), none, 1.0
    yield none, np.zeros(4, complex), 1.0
    yield np.array([2 + 0j]), np.array([0.5j]), -0.7
    yield none, np.zeros(6, complex), 2.5  # more than one turn to remove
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


def total_angle(zeros, poles, point, angle=np.angle):
    return angle(point - zeros).sum() - angle(point - poles).sum()


def wrapped(angle):
    return np.angle(np.exp(1j * angle))


def slope_angle(arrows):
    return np.arctan(arrows.imag / arrows.real)


def one_turn_removed(zeros, poles, omega):
    total = total_angle(zeros, poles, np.exp(1j * omega))
    return total - 2 * np.pi * np.sign(total) * (abs(total) > np.pi)


QUADRANT = "arctan of a ratio cannot tell an arrow from its opposite. np.angle and np.arctan2 can."
for text, wrong in [
    (QUADRANT, lambda zeros, poles, omega: np.arctan(np.tan(phase.oracle(zeros, poles, omega)))),
    (QUADRANT, lambda zeros, poles, omega: total_angle(zeros, poles, np.exp(1j * omega), slope_angle)),
    (
        QUADRANT,
        lambda zeros, poles, omega: wrapped(total_angle(zeros, poles, np.exp(1j * omega), slope_angle)),
    ),
    ("You add or remove 2π only once, but the total can be several turns out.", one_turn_removed),
    (
        "Your angle lies between 0 and 2π, but it is wanted between −π and π.",
        lambda zeros, poles, omega: phase.oracle(zeros, poles, omega) % (2 * np.pi),
    ),
    (
        "Your wrapping moves every angle by π. If you subtract π after taking the remainder, add it before.",
        lambda zeros, poles, omega: phase.oracle(zeros, poles, omega) % (2 * np.pi) - np.pi,
    ),
    (
        "You wrap by π, but only whole turns of 2π leave an angle unchanged.",
        lambda zeros, poles, omega: phase.oracle(zeros, poles, omega) % np.pi,
    ),
    (
        "Your arrows point from the circle to the roots. They must point from each root to the point on the circle.",
        lambda zeros, poles, omega: wrapped(
            phase.oracle(zeros, poles, omega) + np.pi * (len(zeros) - len(poles))
        ),
    ),
    (
        "Your factors are 1 − q/z, but H is made of z − q. The two differ when the numbers of zeros and poles do.",
        lambda zeros, poles, omega: wrapped(
            phase.oracle(zeros, poles, omega) - omega * (len(zeros) - len(poles))
        ),
    ),
    (
        "Zeros and poles have changed places: the zeros' angles are added, and the poles' subtracted.",
        lambda zeros, poles, omega: phase.oracle(poles, zeros, omega),
    ),
    (
        "Your point on the circle is at −ω. It should be exp(+jω).",
        lambda zeros, poles, omega: phase.oracle(zeros, poles, -omega),
    ),
    (
        "omega is already in radians per sample, so it needs no factor 2π.",
        lambda zeros, poles, omega: phase.oracle(zeros, poles, 2 * np.pi * omega),
    ),
    (
        "Your arrows end at the number omega. They must end at the point exp(jω) on the unit circle.",
        lambda zeros, poles, omega: wrapped(total_angle(zeros, poles, omega)),
    ),
    (
        "Those are the angles of the roots themselves. You need the arrows from the roots to exp(jω).",
        lambda zeros, poles, omega: wrapped(np.angle(zeros).sum() - np.angle(poles).sum()),
    ),
    (
        "Some roots are lost when the arrays differ in length, as with zip. Go through each array by itself.",
        lambda zeros, poles, omega: phase.oracle(zeros[: len(poles)], poles[: len(zeros)], omega),
    ),
]:
    phase.slip(text)(wrong)

phase.hints(
    "When complex numbers are multiplied or divided, what happens to their angles?",
    r"Make the arrow from each root to the point $e^{j\omega}$. Combine the arrows of the zeros and of the poles as "
    r"$H(z)$ does, and make sure that the final angle lies between $-\pi$ and $\pi$.",
    r"At $\omega = \pi/2$ the point is $j$. A zero at $-1$ gives the arrow $j - (-1) = 1 + j$, whose angle is $\pi/4$. "
    "A pole at 0 gives the arrow $j$. What do the two make together?",
)


BUZZ = np.array([60, 180, 300])


def hertz(roots):
    return np.abs(np.angle(roots)) * 8000 / (2 * np.pi)


def nearest(roots, frequency):
    return roots[np.argmin(np.abs(roots - np.exp(2j * np.pi * frequency / 8000)))]


def listed(roots):
    return ", ".join(f"{f:g}" for f in np.unique(hertz(roots).round(1)))


def leak_fault(zeros, poles, frequency):
    """Why the buzz gets through at this one of its three frequencies, or ""."""
    if not zeros.size:
        return "Your filter has no zeros."
    zero = nearest(zeros, frequency)
    if abs(hertz(zero) - frequency) > 0.05:
        found = f"No zero lies at {frequency} Hz: yours are at {listed(zeros)} Hz."
        for factor, cause in [
            (1 / 2, "That is half of each frequency: the angle is 2πf/fs."),
            (2, "That is twice each frequency: the angle is 2πf/fs, with fs = 8000."),
            (1 / (2 * np.pi), "The 2π is missing from the angle 2πf/fs."),
            (5 / 6, "Those are the harmonics of 50 Hz."),
        ]:
            if np.abs(hertz(zeros)[:, None] - factor * BUZZ).min(axis=0).max() < 0.1:
                return f"{found} {cause}"
        if np.abs(hertz(zeros)[:, None] + BUZZ - 4000).min(axis=0).max() < 0.1:
            return f"{found} They are mirrored about fs/4, as when the cosine term has the wrong sign."
        return found
    if abs(abs(zero) - 1) > 5e-5:
        return f"The zero for it has radius {abs(zero):.5g}, but only a zero on the unit circle makes a null."
    if poles.size and abs(zero - (pole := nearest(poles, frequency))) < 0.003:
        return f"Its zero is in place, but the pole of radius {abs(pole):.5g} is so close that the notch is too narrow."
    return ""


def passband_fault(zeros, poles, levels):
    """Why the gains `levels`, in decibels, are not all within 1 dB of zero, or ""."""
    if not np.any(np.abs(poles) > 1e-6):
        return "You have zeros but no poles, so nothing brings the gain back to 1 beside the notches."
    if np.ptp(levels) <= 2:
        return "The shape would do, but the overall level is off. Scale b."
    for frequency in BUZZ:
        if abs(hertz(nearest(poles, frequency)) - frequency) > 2:
            return f"No pole lies behind the zero at {frequency} Hz: yours are at {listed(poles)} Hz."
    if (radius := min(abs(nearest(poles, frequency)) for frequency in BUZZ)) < 0.992:
        return f"A pole of radius {radius:.4g} is too far from its zero, so that notch is too wide."
    return ""


@goal(points=4)
def buzz_filter(result):
    require(isinstance(result, tuple | list | np.ndarray) and len(result) == 2, "Give the pair (b, a).")
    require(
        all(
            np.abs(row.imag).max() <= 1e-9 * np.abs(row).max()
            for row in (numbers(r, real=False) for r in result)
        ),
        "Your coefficients are complex. They are real only when each complex root comes with its conjugate.",
    )
    b, a = map(numbers, result)
    require(
        max(len(b), len(a)) <= 7,
        f"Use at most seven coefficients in b, and seven in a. You have {len(b)} and {len(a)}.",
    )
    require(a[0] != 0, "a[0] must not be zero.")
    zeros, poles = np.roots(b), np.roots(a)
    radius = np.abs(poles).max(initial=0)
    exchanged = zeros.size and abs(radius - 1) < 1e-6 and np.abs(zeros).max() < 1 - 1e-5
    require(
        not exchanged,
        "Your poles reach the unit circle, and your zeros are all inside it. A notch has them the other way round.",
    )
    require(radius < 1, f"Every pole must lie inside the unit circle, but one has radius {radius:.5g}.")

    def gain(f):
        w = np.exp(-2j * np.pi * f / 8000)
        return 20 * np.log10(np.abs(np.polyval(b[::-1], w) / np.polyval(a[::-1], w)) + 1e-15)

    f = (BUZZ[:, None] + np.linspace(-0.1, 0.1, 5)).ravel()
    worst = f[np.argmax(gain(f))]
    fault = leak_fault(zeros, poles, round(worst))
    require(
        gain(worst) < -30,
        f"The buzz at {worst:.1f} Hz gets through at {gain(worst):.1f} dB, above −30 dB. {fault}".strip(),
    )
    f = np.arange(4001)
    f = f[np.abs(f[:, None] - BUZZ).min(axis=1) >= 20]
    worst = f[np.argmax(np.abs(gain(f)))]
    fault = passband_fault(zeros, poles, gain(f))
    require(
        abs(gain(worst)) <= 1,
        f"The gain at {worst} Hz is {gain(worst):.2f} dB, outside ±1 dB. {fault}".strip(),
    )


buzz_filter.hints(
    "One notch uses two zeros and two poles. How many notches fit into seven coefficients, and what sets their width?",
    "Put a conjugate pair of zeros on the circle for each frequency, and a pole behind each zero. Multiply out with "
    "`np.poly`, and do not round. Then choose the radius: the notch must be deep 0.1 Hz from its centre, yet over by "
    "20 Hz.",
    r"The zeros for 60 Hz are `np.exp(2j * np.pi * np.array([60, -60]) / 8000)`. A notch is about $(1 - r)f_s/\pi$ "
    "hertz wide, which is 51 Hz for $r = 0.98$ and 1.3 Hz for $r = 0.9995$. Neither will do: try in between, and "
    "measure with `signal.freqz`.",
)


def notches(frequencies, radius):
    zeros = np.exp(2j * np.pi * np.concatenate([frequencies, -frequencies]) / 8000)
    return np.poly(zeros).real, np.poly(radius * zeros).real


B, A = notches(BUZZ, 0.995)
for words, pair in {
    "yours are at 60 Hz": notches(BUZZ[:1], 0.995),
    "half of each frequency": notches(BUZZ / 2, 0.995),
    "twice each frequency": notches(2 * BUZZ, 0.995),
    "2π is missing": notches(BUZZ / (2 * np.pi), 0.995),
    "harmonics of 50 Hz": notches(BUZZ * 5 / 6, 0.995),
    "wrong sign": notches(4000 - BUZZ, 0.995),
    "no zeros": ([1], A),
    "only a zero on the unit circle": (notches(BUZZ, 0.999)[1], A),
    "too narrow": notches(BUZZ, 0.9995),
    "too wide": notches(BUZZ, 0.98),
    "no poles": (B, [1]),
    "No pole lies behind the zero at 180 Hz": (B, notches(BUZZ[:1], 0.995)[1]),
    "Scale b": (B / 2, A),
    "radius 1.005": notches(BUZZ, 1.005),
    "other way round": (A, B),
    "its conjugate": (np.poly(np.exp(2j * np.pi * BUZZ / 8000)), A),
    "at most seven": notches(60 * np.arange(1, 6), 0.995),
}.items():
    buzz_filter.rejects(words)(lambda pair=pair: pair)


narrow_notch = written()


# Only in edition 1.
two_gains = value(
    (2 / 0.36, 0.0),
    slips={
        "The other way round: give the gain at ω = π/2 first.": (0, 2 / 0.36),
        "The gain at π/2 is rounded too far. Give four digits.": (5.6, 0),
        "The gain at π/2 is cut short. Give four digits.": (5.5, 0),
        "Both poles count at π/2, the far one as well as the near one.": (2 / 0.2, ...),
        "The near pole is missing at π/2.": (2 / 1.8, ...),
        "The two poles are not equally far from the point j. One is on the other side of the origin.": (
            2 / 0.2**2,
            ...,
        ),
        "The distances to the zeros go on top, and those to the poles underneath.": (0.18, ...),
        "Only one of the two zeros is counted at π/2.": (2**0.5 / 0.36, ...),
        "One zero and one pole are counted at π/2, but there are two of each.": (2**0.5 / 0.2, ...),
        "The zeros count for 1 at π/2. Measure their distances from the point j, not from the origin.": (
            1 / 0.36,
            ...,
        ),
        "Measure the poles' distances from the point j, not from the origin.": (2 / 0.64, ...),
        "Those are the distances from the origin. Measure them from the point j.": (1 / 0.64, ...),
        "The distance from j to a zero is not 2. That is its square.": (4 / 0.36, ...),
        "The distances are added, but they must be multiplied.": (2 * 2**0.5 / 2, ...),
        "The zeros' distances are added, but they must be multiplied.": (2 * 2**0.5 / 0.36, ...),
        "That is the gain for poles at ±0.8. They are at ±0.8j, and j² = −1.": (2 / 1.64, ...),
        "That is |H|² at π/2, the gain in power. Take its square root.": ((2 / 0.36) ** 2, ...),
        "The gain at π/2 is in decibels, but a plain ratio is wanted.": (20 * np.log10(2 / 0.36), ...),
        "A gain is a ratio of distances, so it cannot be negative.": (-2 / 0.36, ...),
        "At ω = 0 you have left out the zero at 1. How far is it from the point where you stand?": (
            ...,
            2 / 1.64,
        ),
        "ω = 0 is the point z = 1 on the circle, but you have used the origin.": (..., 1 / 0.64),
        "The gain at ω = 0 is not K. Measure the distances from the point z = 1.": (..., 1),
        "An infinite gain needs a pole on the circle, but the root at z = 1 is a zero.": (..., np.inf),
    },
)
two_gains.hints(
    r"Where on the unit circle are you standing at $\omega = \pi/2$, and where at $\omega = 0$?",
    "Mark the four roots on a sketch. From each of the two points, measure the distance to every root. Multiply the "
    "distances to the zeros, and divide by the product of those to the poles.",
    r"At $\omega = \pi/2$ you stand at $j$. The zero at 1 is one unit across and one down, so it is $\sqrt2$ away. The "
    "pole at $0.8j$ is straight below you. Three distances are still to be found.",
)
