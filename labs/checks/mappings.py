import numpy as np
import scipy

from dsplab.design import Scheme, discretize
from dsplab.exercises import function, goal, numbers, require, value, written


def poles_and_intervals(rng):
    yield from [(-1.0, 1.0), (-2.0, 0.5), (0.0, 0.25)]
    for _ in range(4):
        yield round(rng.uniform(-3, 0.5), 2), round(rng.uniform(0.1, 0.8), 2)


@function(poles_and_intervals, points=3, forbid=["dsplab.design.discretize*", "scipy.signal.cont2discrete"])
def double_pole(p, dt):
    return discretize([1], [1, -2 * p, p**2], dt, "impulse")


double_pole.hints(
    r"What is the derivative of $1/(s - p)$ with respect to $p$? And where does $p$ appear on the digital side of "
    "the rule?",
    r"Set $k = 1$ and differentiate the digital side with respect to $p$, holding $z$ fixed. It takes the chain rule "
    r"twice. Multiply out the denominator, and read off the coefficients of $1$, "
    r"$z^{-1}$ and $z^{-2}$ above and below.",
    r"Write $r = e^{p\Delta t}$, so that the digital side is $\Delta t/(1 - rz^{-1})$. Its derivative with respect to "
    r"$r$ is $\Delta t\,z^{-1}/(1 - rz^{-1})^2$. What is $dr/dp$?",
)

# In these, r is the digital pole.
for hint, b in {
    "In b, one factor dt is missing: one comes from the rule, and another from differentiating exp(p·dt).": (
        lambda p, dt, r: [0, dt * r, 0]
    ),
    "Your b has no factor dt. The rule brings one, and differentiating exp(p·dt) brings another.": (
        lambda p, dt, r: [0, r, 0]
    ),
    "Your b has one factor dt too many.": lambda p, dt, r: [0, dt**3 * r, 0],
    "Your b lacks exp(p·dt). An exponential is still there after it has been differentiated.": (
        lambda p, dt, r: [0, dt**2, 0]
    ),
    "Your b lacks the chain rule's last step, the derivative of exp(p·dt) with respect to p.": (
        lambda p, dt, r: [0, dt, 0]
    ),
    "Your b has a factor p, from differentiating exp(p·dt) with respect to dt. The variable is p.": (
        lambda p, dt, r: [0, p * dt * r, 0]
    ),
    "Your b has the wrong sign. The power −1 brings one minus sign, and the inside of the bracket another.": (
        lambda p, dt, r: [0, -(dt**2) * r, 0]
    ),
    "Your b has exp(p·dt) squared. Only the denominator is squared.": lambda p, dt, r: [0, (dt * r) ** 2, 0],
    "Your b is that of the single-pole filter squared. But h(t) = t·exp(pt) starts from 0.": (
        lambda p, dt, r: [dt**2, 0, 0]
    ),
    "Your b is still that of a single pole. Differentiating changes the numerator too.": lambda p, dt, r: [
        dt,
        0,
        0,
    ],
    "Your b has lost a factor 1/z, so the response comes one sample early.": lambda p, dt, r: [
        dt**2 * r,
        0,
        0,
    ],
    "Your b has a factor 1/z too many, so the response comes one sample late.": lambda p, dt, r: [
        0,
        0,
        dt**2 * r,
    ],
    "Your b has the right values, but it needs three coefficients, like a.": lambda p, dt, r: [0, dt**2 * r],
}.items():
    double_pole.slip(hint)(lambda p, dt, b=b: (b(p, dt, np.exp(p * dt)), ...))

for hint, a in {
    "Your a has a single pole. Differentiating squares the denominator.": lambda p, r: [1, -r, 0],
    "Your a puts the double pole at −exp(p·dt). Check the sign of the middle term.": lambda p, r: [
        1,
        2 * r,
        r**2,
    ],
    "Your a has the wrong sign in its last term, which is a square.": lambda p, r: [1, -2 * r, -(r**2)],
    "Your a lacks the middle term of the squared bracket.": lambda p, r: [1, 0, r**2],
    "The middle term of your a lacks the 2 that squaring a bracket gives.": lambda p, r: [1, -r, r**2],
    "The last term of your a is not squared.": lambda p, r: [1, -2 * r, r],
    "Your a is backwards. It starts with the coefficient of z⁰.": lambda p, r: [r**2, -2 * r, 1],
    "Your a is the analog denominator. The pole must first be moved to the z-plane.": lambda p, r: [
        1,
        -2 * p,
        p**2,
    ],
}.items():
    double_pole.slip(hint)(lambda p, dt, a=a: (..., a(p, np.exp(p * dt))))

for hint, pole in {
    "Your pole is at exp(−p·dt). The factor is s − p, so a stable p is negative already.": lambda p, dt: (
        np.exp(-p * dt)
    ),
    "Your pole is at exp(p): the exponent lacks dt.": lambda p, dt: np.exp(p),
    "Your pole is at exp(p/dt), as if dt were the sampling rate.": lambda p, dt: np.exp(p / dt),
}.items():
    double_pole.slip(hint)(lambda p, dt, pole=pole: (..., np.poly([pole(p, dt)] * 2)))


def analog_systems(rng):
    yield np.array([]), np.array([-1.0]), 2.0, 0.5
    yield np.array([1.0]), np.array([-0.5, -0.25]), -0.125, 1.0
    # Complex zeros, and a negative DC gain.
    yield np.array([-1 + 2j, -1 - 2j]), np.array([-0.5, -1.5, -2.0]), -1.5, 0.4
    for count in (0, 1, 3):
        pair = complex(*rng.uniform([-2, 1], [-0.3, 3]).round(1))
        poles = np.array([pair, pair.conjugate(), round(rng.uniform(-3, -0.5), 1)])
        yield rng.uniform(-4, -0.5, count).round(1), poles, 3.0, round(rng.uniform(0.2, 0.6), 2)


@function(analog_systems, points=3, forbid=["dsplab.design.discretize*"])
def matched_z(zeros, poles, gain, dt):
    return discretize(gain * np.poly(zeros), np.poly(poles), dt, "matched")


matched_z.hints(
    "Which $s$, and which $z$, stand for DC? And when the top and the bottom are divided by the highest power of $z$, "
    "what happens to a numerator of lower degree?",
    "Move every root with the exponential, and multiply out with `np.poly`. Pad `b` to the length of `a`, on the side "
    "that the division calls for. Then work out the analog and the digital gain at DC, and scale `b` until they agree. "
    "With no roots `np.poly` returns a plain number, which `np.atleast_1d` makes an array.",
    r"For $2/(s + 1)$ and $\Delta t = 0.5$, the pole goes to 0.6065, so $H(z) = C/(z - 0.6065)$, which is "
    r"$Cz^{-1}/(1 - 0.6065z^{-1})$. The analog DC gain is 2. Which $C$ gives the same at $z = 1$?",
)


def at_dc(zeros, poles, gain):
    return gain * (np.prod(-zeros) / np.prod(-poles)).real


def multiplied_out(zeros, poles):
    b, a = (np.atleast_1d(np.poly(roots)).real for roots in (zeros, poles))
    return np.pad(b, (len(a) - len(b), 0)), a


def with_constant(constant):
    """An answer with the right roots, and C = `constant(analog system, b, a)`."""

    def answer(zeros, poles, gain, dt):
        b, a = multiplied_out(np.exp(zeros * dt), np.exp(poles * dt))
        return constant((zeros, poles, gain), b, a) * b, a

    return answer


for hint, constant in {
    "The roots are right, but b has not been scaled: C is missing.": lambda analog, b, a: 1,
    "You take C to be `gain`. It must be chosen so that the two DC gains agree.": lambda analog, b, a: analog[
        2
    ],
    "Your DC gain equals `gain`. But H(s) at s = 0 also holds a factor from every zero and pole.": (
        lambda analog, b, a: analog[2] * a.sum() / b.sum()
    ),
    "Your DC gain is always 1. It should be that of the analog system.": lambda analog, b, a: (
        a.sum() / b.sum()
    ),
    "Your analog DC gain leaves out the factor `gain`.": (
        lambda analog, b, a: at_dc(*analog[:2], 1) * a.sum() / b.sum()
    ),
    "You take C to be the analog DC gain, but the digital roots bring a DC gain of their own.": (
        lambda analog, b, a: at_dc(*analog)
    ),
    "You multiply by the DC gain of the digital roots, where it has to be cancelled.": (
        lambda analog, b, a: at_dc(*analog) * b.sum() / a.sum()
    ),
    "Your C is upside down: it is the digital DC gain over the analog one.": (
        lambda analog, b, a: b.sum() / a.sum() / at_dc(*analog)
    ),
    "Your analog DC gain multiplies the roots themselves. At s = 0, each factor s − q is −q.": (
        lambda analog, b, a: at_dc(-analog[0], -analog[1], analog[2]) * a.sum() / b.sum()
    ),
    "Your analog DC gain has the poles on top and the zeros below.": (
        lambda analog, b, a: at_dc(analog[1], analog[0], analog[2]) * a.sum() / b.sum()
    ),
    "Your DC gain is always positive. The analog one can be negative, and its sign must be kept.": (
        lambda analog, b, a: abs(at_dc(*analog)) * a.sum() / b.sum()
    ),
    "Your C is always positive, so the DC gain can lose its sign.": (
        lambda analog, b, a: abs(at_dc(*analog) * a.sum() / b.sum())
    ),
    "You measure the digital gain at z = 0. DC is where z = exp(s·dt) takes s = 0.": (
        lambda analog, b, a: at_dc(*analog) * a[-1] / b[-1]
    ),
    "You scale by the sum of b alone. The digital DC gain depends on a too.": (
        lambda analog, b, a: at_dc(*analog) / b.sum()
    ),
}.items():
    matched_z.slip(hint)(with_constant(constant))


@matched_z.slip("The padding belongs at the front of b: each missing zero is one sample of delay.")
def _(zeros, poles, gain, dt):
    b, a = matched_z.oracle(zeros, poles, gain, dt)
    return np.roll(b, len(zeros) - len(poles)), a


@matched_z.slip("Your b is shorter than a. Each missing zero is one sample of delay, which b must show.")
def _(zeros, poles, gain, dt):
    b, a = matched_z.oracle(zeros, poles, gain, dt)
    return b[len(poles) - len(zeros) :], a


def with_roots(moved):
    """An answer with the right DC gain, and the roots `moved(zeros, poles, dt)`."""

    def answer(zeros, poles, gain, dt):
        b, a = multiplied_out(*moved(zeros, poles, dt))
        return b * at_dc(zeros, poles, gain) * a.sum() / b.sum(), a

    return answer


for hint, moved in {
    "You put the missing zeros at z = −1, as some books do. This lab's formula adds none.": (
        lambda q, p, dt: (np.append(np.exp(q * dt), -np.ones(len(p) - len(q))), np.exp(p * dt))
    ),
    "You keep only the real part of each zero. Multiply the factors out first: only their product is real.": (
        lambda q, p, dt: (np.exp(q * dt).real, np.exp(p * dt))
    ),
}.items():
    matched_z.slip(hint)(with_roots(moved))

for hint, moved in {
    "Your poles are at exp(p): the exponent lacks dt.": lambda p, dt: np.exp(p),
    "Your poles are at exp(−p·dt). The factors are s − p, so a stable p is negative already.": (
        lambda p, dt: np.exp(-p * dt)
    ),
    "Your poles are at exp(p/dt), as if dt were the sampling rate.": lambda p, dt: np.exp(p / dt),
    "Your poles are still the analog ones.": lambda p, dt: p,
    "You keep only the real part of each pole. Multiply the factors out first: only their product is real.": (
        lambda p, dt: np.exp(p * dt).real
    ),
}.items():
    matched_z.slip(hint)(lambda zeros, poles, gain, dt, moved=moved: (..., np.poly(moved(poles, dt)).real))


longest_step = value(
    6 / 25,
    points=2,
    slips={
        "That keeps only the real part of the digital pole above −1. Its imaginary part adds to the radius.": 2
        / 3,
        "That is where the digital pole's real part is zero. Stability depends on its radius.": 1 / 3,
        "That is 2/|s|, which is the limit only for a real pole.": 2 / 5,
        "That makes |sΔt| equal to 1, but the digital pole is not sΔt itself.": 1 / 5,
        "That step gives the smallest radius. Look at the middle term of the square again.": 3 / 25,
        "That is the limit for poles at −4 ± j3. The real and imaginary parts are swapped.": 8 / 25,
        "That is where the resonance reaches half the sampling rate. This copy is unstable long before.": np.pi
        / 4,
    },
)
longest_step.hints(
    "What is $Y/X$ for the forward rule, and so what stands for $s$?",
    r"Solve that replacement for $z$, and put in one of the poles. Write $|z|^2$ as the sum of the squares of its "
    r"real and imaginary parts, and find the positive $\Delta t$ that makes it 1.",
    r"The rule transforms to $(1 - z^{-1})Y = \Delta t\,z^{-1}X$, so $s$ is replaced by $(z - 1)/\Delta t$. "
    r"With $\Delta t = 0.1$, the poles land at $0.7 \pm j0.4$, which is inside the circle. When do they reach it?",
)

FS, NOTES = 8000, np.array([1000, 2400])
PREWARPED = 2 * FS * np.tan(np.pi * NOTES / FS)


def two_notes_miss(b, a):
    """The first requirement on stability or gain that the filter misses, or nothing."""
    for note in NOTES.tolist():
        scheme = Scheme([note - 1e-3, note + 1e-3], [800, 2600], 1, 20, fs=FS, overshoot=1)
        report = scheme.check((b, a))
        if not report.stable:
            return str(report)
        if not abs(gain := report.margins[0].gain) <= 1:
            return f"The gain at {note} Hz is {gain:.1f} dB, and must be within ±1 dB."
    if not report:
        return str(report)
    f, gain = scheme.curve((b, a), 1200, 2200)
    if not gain.max() <= -20:
        return (
            f"Between the notes, the gain at {f[gain.argmax()]:.0f} Hz is {gain.max():.1f} dB, "
            "and must be under −20."
        )
    return ""


def cross_multiplied(widths, first, second):
    return np.convolve([widths[0], 0], second) + np.convolve([widths[1], 0], first)


def resonators(centres, widths, top=cross_multiplied, **options):
    """Two resonators, mapped together. `top` makes the numerator from their widths and denominators."""
    widths = np.broadcast_to(widths, 2)
    first, second = ([1, width, centre**2] for width, centre in zip(widths, centres, strict=True))
    return discretize(top(widths, first, second), np.convolve(first, second), 1 / FS, "bilinear", **options)


def product(widths, first, second):
    return [widths[0] * widths[1], 0, 0]


def added_tops(widths, first, second):
    return [widths.sum(), 0]


# The analog centres that each mistake gives.
MISTUNINGS = {
    "That is where the bilinear transform puts them when neither is prewarped.": 2 * np.pi * NOTES,
    "Your analog centres are 1000 and 2400 rad/s: the notes, still in hertz and not prewarped.": NOTES,
    "Your prewarped centres are in hertz, but s is in rad/s.": PREWARPED / (2 * np.pi),
    "Your prewarped centres are half of what the formula gives: its 2 is missing.": PREWARPED / 2,
    "Your centres are prewarped with tan ω, where the formula has tan(ω/2).": (
        np.abs(2 * FS * np.tan(2 * np.pi * NOTES / FS))
    ),
    "Your denominators end in Ω0, where its square belongs.": np.sqrt(PREWARPED),
    "You have warped the centres downwards, with arctan. Prewarping must aim high.": (
        2 * FS * np.arctan(np.pi * NOTES / FS)
    ),
}


def tuning_cause(centres):
    for words, mistuned in MISTUNINGS.items():
        if np.allclose(centres, mistuned, rtol=1e-3):
            return words
    ratio = centres[1] / centres[0]
    if np.isclose(ratio, NOTES[1] / NOTES[0], rtol=1e-3):
        return "Your analog centres are still in the ratio of the notes, as after one stretch. Each needs its own."
    if (
        np.isclose(ratio, PREWARPED[1] / PREWARPED[0], rtol=1e-3)
        and abs(np.log(centres[0] / PREWARPED[0])) > 0.02
    ):
        return (
            f"Both analog centres are {centres[0] / PREWARPED[0]:.3g} times what they should be. Either the prewarping "
            "has a factor too many or too few, or the mapping stretches them again."
        )
    return ""


def two_notes_cause(b, a):
    """What can be measured of a filter that has failed."""
    poles = np.roots(a)
    if b[0] and not two_notes_miss(a, b):
        return "It passes with b and a exchanged."
    if np.abs(poles).max(initial=0) >= 1:
        if poles.real.max() < 0 and np.abs(poles).min() > 10:
            return "Its poles lie far out in the left half-plane, like those of H(s) before it is mapped."
        return f"Its largest pole has radius {np.abs(poles).max():.4g}."
    upper = poles[poles.imag > 1e-9]
    upper = upper[np.argsort(np.angle(upper))]
    pitches = np.angle(upper) * FS / (2 * np.pi)
    if len(upper) < 2:
        found = (
            f"only one resonance, at {pitches[0]:.0f} Hz"
            if len(upper)
            else "no resonance: all its poles are real"
        )
        return f"Your filter has {found}."
    # Undo the bilinear transform, to see the resonators that the filter was made from.
    analog = 2 * FS * (upper - 1) / (upper + 1)
    centres, widths = np.abs(analog), -2 * analog.real
    if not np.allclose(centres, PREWARPED, rtol=1e-3):
        return f"Your poles ring at {pitches[0]:.0f} and {pitches[1]:.0f} Hz. {tuning_cause(centres)}"

    def made_with(**top):
        rebuilt = resonators(centres, widths, **top)[0]
        return len(b) == len(rebuilt) and np.allclose(
            b / a[0], rebuilt, atol=1e-3 * np.abs(rebuilt).max(), rtol=0
        )

    if made_with(top=product):
        return "Your resonators are in tune, but multiplied, so each blocks the other's note. They must be added."
    if made_with(top=added_tops):
        return "You have added the numerators as they are. Each must first be multiplied by the other's denominator."
    if made_with() and two_notes_miss(*resonators(PREWARPED, widths)):
        return f"Your resonators are in tune, but too wide: B is {widths[0]:.0f} and {widths[1]:.0f} rad/s."
    if made_with():
        return f"Your resonators are so narrow that they miss: they ring at {pitches[0]:.1f} and {pitches[1]:.1f} Hz."
    at_notes = np.abs(scipy.signal.freqz(b, a, NOTES, fs=FS)[1]).prod() ** 0.5
    if at_notes and not two_notes_miss(b / at_notes, a):
        return "The shape is right: only the overall scale of b is wrong."
    return "Your poles are in tune, but b is not that of the sum of their two resonators."


@goal()
def two_notes(result):
    require(isinstance(result, tuple | list | np.ndarray) and len(result) == 2, "Give the pair (b, a).")
    b, a = map(numbers, result)
    require(a[0], "a[0] must not be zero.")
    order = max(len(np.trim_zeros(part, "b")) for part in (b, a)) - 1
    require(order <= 4, f"Your filter has order {order}, but the budget is 4.")
    if miss := two_notes_miss(b, a):
        require(False, f"{miss} {two_notes_cause(b, a)}".strip())


two_notes.hints(
    "The bilinear transform pulls 2400 Hz down much further than 1000 Hz. Where must each analog resonator stand, so "
    "that it lands on its note?",
    r"Prewarp each note by itself, and use the results as the two values of $\Omega_0$. Add the resonators over a "
    "common denominator, and map the sum with the plain bilinear transform, with no `prewarp`. "
    "If too much gets through "
    "200 Hz from a note, reduce $B$.",
    r"At 8 kHz, 1000 Hz is $\omega = \pi/4$, so the first resonator needs $\Omega_0 = 16000\tan(\pi/8) = 6627$ rad/s, "
    r"and not 6283. Find the second, and then use $N_1/D_1 + N_2/D_2 = (N_1D_2 + N_2D_1)/(D_1D_2)$.",
)

for words, centres in MISTUNINGS.items():
    two_notes.rejects(words)(lambda centres=centres: resonators(centres, 100))

for words, design in {
    "the budget is 4": lambda: scipy.signal.butter(3, NOTES, "bandpass", fs=FS),
    "exchanged": lambda: resonators(PREWARPED, 100)[::-1],
    "before it is mapped": lambda: ([1, 0], np.convolve(*([1, 100, centre**2] for centre in PREWARPED))),
    "largest pole has radius": lambda: resonators(PREWARPED, -100),
    "only one resonance": lambda: scipy.signal.iirpeak(1000, 50, fs=FS),
    "no resonance": lambda: ([1], [1]),
    "overall scale": lambda: (resonators(PREWARPED, 100)[0] / 2, resonators(PREWARPED, 100)[1]),
    "as after one stretch": lambda: resonators(2 * np.pi * NOTES, 100, prewarp=2 * np.pi * 1000),
    "stretches them again": lambda: resonators(PREWARPED, 100, prewarp=2 * np.pi * 1000),
    "but multiplied": lambda: resonators(PREWARPED, 100, top=product),
    "added the numerators": lambda: resonators(PREWARPED, 100, top=added_tops),
    "too wide": lambda: resonators(PREWARPED, 1000),
    "so narrow": lambda: resonators(PREWARPED.round(-1), 1),
    "not that of the sum": lambda: ([1], resonators(PREWARPED, 100)[1]),
}.items():
    two_notes.rejects(words)(design)


false_calm = written()


# Only in edition 1.

landings = value(
    (np.exp(-0.5), 2 / 3, 0.6),
    points=2,
    slips={
        "The last two are swapped: the backward difference comes before the bilinear transform.": (
            np.exp(-0.5),
            0.6,
            2 / 3,
        ),
        "Those are rounded too far. Give four digits.": (0.61, 0.67, 0.6),
        "All three are where s = +5 lands. A stable pole must land inside the circle.": (
            np.exp(0.5),
            2,
            5 / 3,
        ),
        "The exponent of the impulse-invariant pole has the wrong sign: s is negative already.": (
            np.exp(0.5),
            ...,
            ...,
        ),
        "The exponent of the impulse-invariant pole lacks Δt.": (np.exp(-5), ..., ...),
        "The first value is only sΔt, the exponent.": (-0.5, ..., ...),
        "The first value has a factor Δt, which belongs to the filter's gain and not to its pole.": (
            0.1 * np.exp(-0.5),
            ...,
            ...,
        ),
        "The first value is the coefficient a[1]. The pole is the z that makes the denominator zero.": (
            -np.exp(-0.5),
            ...,
            ...,
        ),
        "The second value is 1 + sΔt, from the forward difference. Solve s = (1 − 1/z)/Δt for z.": (
            ...,
            0.5,
            ...,
        ),
        "For the backward difference you have found 1/z, and not yet z.": (..., 1.5, ...),
        "For the backward difference, the sign of s has slipped: a stable pole must land inside the circle.": (
            ...,
            2,
            ...,
        ),
        "For the backward difference, Δt is missing.": (..., 1 / 6, ...),
        "For the backward difference you have divided s by Δt, where solving multiplies.": (..., 1 / 51, ...),
        "The second value has the sign of the coefficient a[1], and not of the pole.": (..., -2 / 3, ...),
        "The bilinear transform has 2/Δt in front, not 1/Δt.": (..., ..., 1 / 3),
        "For the bilinear transform, either you have found 1/z, or the sign of s has slipped.": (
            ...,
            ...,
            5 / 3,
        ),
        "For the bilinear transform, Δt is missing.": (..., ..., -3 / 7),
        "The bilinear transform has 2/Δt in front, not Δt/2.": (..., ..., -99 / 101),
        "The third value has the wrong sign. Put it back into the bilinear formula, which should give s.": (
            ...,
            ...,
            -0.6,
        ),
    },
)
landings.hints(
    "The table tells you what replaces $s$. If $H(s)$ is infinite at $s = -5$, what must that replacement equal at "
    "the digital pole?",
    "For impulse invariance, read the pole from the denominator of its rule. For each of the other two, set the "
    "replacement for $s$ equal to the analog pole, and solve. You will reach $z^{-1}$ first, but $z$ is wanted.",
    r"Take a pole at $s = -10$ instead. The backward difference gives $(1 - z^{-1})/0.1 = -10$, so $z^{-1} = 2$ and "
    r"$z = 0.5$. Now do that for $s = -5$, and then with the bilinear formula.",
)
