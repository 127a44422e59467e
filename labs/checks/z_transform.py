import numpy as np

from dsplab.exercises import formula, function, goal, numbers, require, value, written


def bars(rng):
    yield np.array([1.0, 2.0]), 0, 2 + 0j
    yield np.array([3.0]), -2, 2j
    yield np.array([1.0, 0.0, 2.0, 0.0]), 3, -0.5 + 1j
    yield np.array([2.0, 1.0, 4.0]), 1, 1.000001 + 0j
    for size in (3, 5, 9):
        point = np.round(rng.uniform(1.03, 1.2) * np.exp(1j * rng.uniform(0.3, 2.8)), 2)
        yield rng.normal(size=size).round(2), int(rng.choice([-4, -1, 2, 3])), complex(point)


def one_bar(bar, start, point):
    return np.polyval(bar[::-1], 1 / point) / point**start


@function(bars, points=2)
def looped(bar, start, point):
    return one_bar(bar, start, point) / (1 - point ** -len(bar))


def repeated(ratio):
    return lambda bar, start, point: one_bar(bar, start, point) / (1 - ratio(point, len(bar)))


for text, wrong in {
    "That is the first playing alone. Each later one adds a delayed copy of it.": one_bar,
    "Your copies come one sample apart, but each waits for the whole bar to end.": repeated(
        lambda z, N: 1 / z
    ),
    "Your copies overlap by one sample. The delay is the full length of the bar.": repeated(
        lambda z, N: z ** -max(N - 1, 1)
    ),
    "Your copies have a gap of one sample between them.": repeated(lambda z, N: z ** -(N + 1)),
    "Your copies run into the past. A delay is a negative power of z.": repeated(lambda z, N: z**N),
    "Your copies alternate in sign. A geometric series is divided by 1 minus its ratio.": repeated(
        lambda z, N: -(z**-N)
    ),
    "You multiply by 1 minus the ratio, which takes one copy away. The endless sum divides by it.": (
        lambda bar, start, point: one_bar(bar, start, point) * (1 - point ** -len(bar))
    ),
    "Your loop begins at n = 0, whatever start is.": lambda bar, start, point: looped.oracle(bar, 0, point),
    "start has the wrong sign. Beginning later is a delay.": (
        lambda bar, start, point: looped.oracle(bar, -start, point)
    ),
    "Your bar is played backwards. np.polyval, for one, wants the highest power first.": (
        lambda bar, start, point: looped.oracle(bar[::-1], start, point)
    ),
    "The first playing is missing: the series of copies begins with no delay.": (
        lambda bar, start, point: looped.oracle(bar, start + len(bar), point)
    ),
}.items():
    looped.slip(text)(wrong)

looped.hints(
    "If you knew the transform of the first playing, what would be the transform of the second?",
    "Transform one playing, with each sample at its true time. The others are delayed copies, so their transforms "
    "form a geometric series. Find its ratio, and sum it in closed form.",
    r"For `bar = [5, 7]` and `start = -1`, the first playing is $5z + 7$. The second is $5z^{-1} + 7z^{-2}$. What "
    "factor takes you from one to the next, and what would it be for a longer bar?",
)


new_ring = value(
    (2 / 3, 4.0),
    points=2,
    slips={
        "You have scaled the ring, but x(4 − n) also runs backwards, which inverts the radii.": (1, 6),
        "That is the ring of x(4 − n). Now multiply the sequence by 2ⁿ.": (1 / 3, 2),
        "Either you divided the radii by 2, or you scaled them before inverting them. The factor 2ⁿ is applied last, "
        "and makes the sequence grow faster, so the ring moves outwards.": (1 / 6, 1),
        "Two things: running backwards inverts the radii, and X(z/2) moves the ring outwards, not inwards.": (
            1 / 4,
            3 / 2,
        ),
        "That is the ring of x(n). The shift leaves it alone, but the reversal and the factor 2ⁿ do not.": (
            1 / 2,
            3,
        ),
        "Inverting turns the smaller radius into the larger one. Give the inner radius first.": (4, 2 / 3),
        "The radii are inverted, but they must also change places, and then be scaled for the factor 2ⁿ.": (
            2,
            1 / 3,
        ),
        "You have scaled by the shift, 4. Only the base of 2ⁿ scales the ring.": (4 / 3, 8),
        "You have scaled by 2⁴. A constant factor moves no pole: it is the base of 2ⁿ that counts.": (
            16 / 3,
            32,
        ),
        "There is a factor 2⁴ too many. The shift by 4 does not change the radii.": (32 / 3, 64),
        "You have added the shift to the radii. A shift only multiplies X(z) by a power of z.": (
            2 / 3 + 4,
            8,
        ),
        "The 2 has been added to the radii of x(4 − n), but it scales them.": (1 / 3 + 2, 4),
        "The sequence is still two-sided, so its ring still has an outer edge.": (2 / 3, np.inf),
        "The sequence is still two-sided, so its ring still has a hole.": (0, 4),
        "The inner radius is rounded too far. Give four digits, or a fraction.": (0.67, 4),
        "The inner radius is cut short. Give four digits, or a fraction.": (0.66, 4),
    },
)
new_ring.hints(
    "Which operations turn $x(n)$ into $y(n)$, in which order, and which of them move the edges of the ring?",
    "Build $y$ in three steps: shift, reverse, and multiply by $2^n$. After each step, look up in the table of rules "
    "what happens to the two radii.",
    r"Let $v(n) = x(n + 4)$, which has the same radii as $x$. Then $x(4 - n) = v(-n)$ has the transform $V(1/z)$, "
    r"which converges where $\frac12 < |1/z| < 3$. Solve that for $|z|$ before you bring in $2^n$.",
)


def bursts(rng):
    for N in (2, 3, 6, 11):
        yield round(rng.uniform(1.1, 1.6), 2), round(rng.uniform(0.5, 0.95), 2) * (-1) ** N, N
    yield 0.7, 1.2, 5  # a finite sequence converges inside |z| = |a| too


@formula(bursts, closed_form=True)
def burst(z, a, N):
    return sum((a / z) ** n for n in range(2, N + 1))


@burst.slip("Your sum stops at n = N − 1, but the sample at n = N is included.")
def _(z, a, N):
    return burst.oracle(z, a, N - 1)


@burst.slip("The sequence starts at n = 2, not at n = 0.")
def _(z, a, N):
    return burst.oracle(z, a, N) + 1 + a / z


def series(ratio, first, last):
    return sum(ratio**n for n in range(first, last + 1))


for text, wrong in {
    "Your sum starts at n = 1, but the sequence starts at n = 2.": lambda z, a, N: series(a / z, 1, N),
    "Your sum starts at n = 3. The sample at n = 2 is included.": lambda z, a, N: series(a / z, 3, N),
    "That is the sum from n = 0 to N − 1. Both ends need moving.": lambda z, a, N: series(a / z, 0, N - 1),
    "Your sum has one term too many, at n = N + 1. Count the terms from 2 to N.": (
        lambda z, a, N: series(a / z, 2, N + 1)
    ),
    "Your sum runs on to n = N + 2. Moving the start to 2 must not move the end.": (
        lambda z, a, N: series(a / z, 2, N + 2)
    ),
    "You have the right number of terms, but they start from 1. Multiply by the first term.": (
        lambda z, a, N: series(a / z, 0, N - 2)
    ),
    "The first term has its delay but not its size: x(2) is not 1.": (
        lambda z, a, N: series(a / z, 2, N) / a**2
    ),
    "The first term has its size but not its delay: the sample at n = 2 goes with a power of z.": (
        lambda z, a, N: series(a / z, 2, N) * z**2
    ),
    "The shift rule delays the exponent too: aⁿ u(n − m) is aᵐ times the delayed aⁿ u(n). Those powers of a are "
    "missing.": lambda z, a, N: (z**-2 - z ** -(N + 1)) * z / (z - a),
    "The shift rule delays the exponent too, so each delayed step needs a power of a. Also, the sample at n = N is "
    "included.": lambda z, a, N: (z**-2 - z**-N) * z / (z - a),
    "That sum goes on for ever. Take away the terms beyond n = N.": lambda z, a, N: (
        (a / z) ** 2 / (1 - a / z)
    ),
    "That is the transform of the whole of aⁿ u(n). The sequence starts at 2 and stops at N.": (
        lambda z, a, N: z / (z - a)
    ),
    "The tail beyond N has been added, but it must be taken away.": (
        lambda z, a, N: ((a / z) ** 2 + (a / z) ** (N + 1)) / (1 - a / z)
    ),
    "Your ratio is a z, but sample n goes with z to the power −n.": lambda z, a, N: series(a * z, 2, N),
    "Your ratio is z/a, which is upside down.": lambda z, a, N: series(z / a, 2, N),
    "That adds up the samples alone. Each needs its power of z.": lambda z, a, N: series(a, 2, N),
    "A factor z is missing: 1/(1 − a/z) is z/(z − a), not 1/(z − a).": lambda z, a, N: (
        series(a / z, 2, N) / z
    ),
    "The denominator of a geometric sum is 1 minus the ratio, not 1 plus the ratio.": (
        lambda z, a, N: series(a / z, 2, N) * (z - a) / (z + a)
    ),
}.items():
    burst.slip(text)(wrong)

burst.hints(
    "Write out the first three terms of $X(z)$. What do you multiply each by to get the next?",
    "It is a finite geometric series. Find its first term, its ratio and the number of its terms. Or take an infinite "
    "series that starts in the right place, and subtract the tail that you do not want. No `Sum` may be left.",
    r"With $r = a/z$, the sum is $S = r^2 + r^3 + \dots + r^N$. Write $rS$ underneath and subtract: all but two terms "
    "cancel.",
)


def damper_fault(g):
    """How the zeros of G(z) compare with the bell's poles."""
    if g[2] == 0:
        return "With g(2) = 0, G(z) has at most one zero to place, but the bell has two poles."
    zero = np.roots(g)[0]
    if abs(zero.imag) < 1e-6:
        return "The zeros of your G(z) are real, but the bell's poles are a complex pair."
    radius, angle = abs(zero), abs(np.angle(zero)) / np.pi
    found = f"The zeros of your G(z) have radius {radius:.4g} and angles ±{angle:.4g}π"
    right_radius, right_angle = abs(radius - 0.9) < 3e-4, abs(angle - 1 / 3) < 1e-4
    if right_radius:
        return f"{found}: the radius is that of the bell's poles, but the angle is not."
    if right_angle:
        return f"{found}: the angle is that of the bell's poles, but the radius is not."
    return f"{found}, which is not where the bell's poles are."


@goal()
def damper(result):
    g = numbers(result, (3,))
    require(abs(g[0] - 1) < 1e-9, f"The first value, g(0), must be 1, but yours is {g[0]:.4g}.")
    n = np.arange(100)
    y = np.convolve(g, 0.9**n * np.cos(np.pi * n / 3))[2:100]
    worst = np.argmax(np.abs(y))
    require(
        abs(y[worst]) < 1e-3,
        f"The bell still rings: the output at n = {worst + 2} is {y[worst]:.3g}. {damper_fault(g)}",
    )


damper.hints(
    "Convolving multiplies the transforms. What must $G(z)X(z)$ be rid of, if its sequence is to end?",
    "Find the two poles of $X(z)$, and give $G(z)$ a zero on each. Multiply out the two factors: the coefficients of "
    "$1$, $z^{-1}$ and $z^{-2}$ are the three values.",
    r"The cosine alone has poles at $e^{\pm j\pi/3}$, and the factor $0.9^n$ scales them to $p = 0.9e^{j\pi/3}$ and "
    r"$p^*$. The factor $1 - pz^{-1}$ has a zero on the first.",
)

for text, g in {
    "The factor 0.9ⁿ has been left out: it moves the poles off the unit circle.": [1, -1, 1],
    "Check the sign of g(1): a zero at p needs the factor 1 − p/z.": [1, 0.9, 0.81],
    "g(2) is the product of the two zeros, so it holds the radius twice.": [1, -0.9, 0.9],
    "Check the sign of g(2), which is the product of the two zeros.": [1, -0.9, -0.81],
    "Those are the feedback gains of the bell's recursion. In G(z) they have the other signs.": [
        1,
        0.9,
        -0.81,
    ],
    "In g(1), a zero plus its conjugate is twice the real part.": [1, -0.45, 0.81],
    "g(1) lacks the radius of the zeros.": [1, -1, 0.81],
    "g(1) lacks the cosine of the zeros' angle, or has taken that angle in degrees.": [1, -1.8, 0.81],
    "g(1) has the sine of the angle, or the cosine of π/6, where the cosine of π/3 belongs.": [
        1,
        -0.9 * 3**0.5,
        0.81,
    ],
    "That is the numerator of X(z). The poles are in its denominator.": [1, -0.45, 0],
    "The radius is inverted: 0.9ⁿ x(n) has the transform X(z/0.9), which pulls the poles inwards.": (
        [1, -1 / 0.9, 1 / 0.81]
    ),
    "Those are the bell's own first samples. G(z) must undo the poles of X(z).": [1, 0.45, -0.405],
    "The values are in reverse order: g(0) goes with the highest power of z.": [0.81, -0.9, 1],
}.items():
    damper.slip(text)(lambda g=g: g)

for words, g in {
    "but the radius is not": [1, -0.8, 0.64],
    "but the angle is not": [1, -1.2, 0.81],
    "not where the bell's poles are": [1, 0, 0.5],
    "are real": [1, -2, 0.5],
    "at most one zero": [1, -0.9, 0],
    "must be 1": [0, 0, 0],
}.items():
    damper.rejects(words)(lambda g=g: g)


final_value = written()


# Only in edition 1.
def finite_sequences(rng):
    yield np.array([1.0, 2.0]), 0, 2 + 0j
    yield np.array([3.0]), -2, 1j
    yield np.array([1.0, -1.0, 2.0]), 3, -0.5 + 1j
    for size in (3, 5, 9):
        point = np.round(rng.uniform(0.6, 1.5) * np.exp(1j * rng.uniform(0.3, 2.8)), 2)
        yield rng.normal(size=size).round(2), int(rng.choice([-4, -1, 2, 3])), complex(point)


@function(finite_sequences)
def z_value(x, start, point):
    return np.polyval(x[::-1], 1 / point) / point**start


@z_value.slip("The sample at time n is multiplied by z to the power −n, not +n.")
def _(x, start, point):
    return z_value.oracle(x, start, 1 / point)


@z_value.slip("The first entry of x belongs to n = start, which need not be 0.")
def _(x, start, point):
    return z_value.oracle(x, 0, point)


def times_of(x, start):
    return start + np.arange(len(x))


for text, wrong in {
    "Your samples meet their powers in reverse order. np.polyval, for one, wants the highest power first.": (
        lambda x, start, point: z_value.oracle(x[::-1], start, point)
    ),
    "x[0] gets the highest power of z, and x[-1] none, as in np.polyval(x, z). The powers must fall from −start.": (
        lambda x, start, point: np.polyval(x, point) / point**start
    ),
    "You have read x as a polynomial in z, and left out start. Sample n goes with z to the power −n.": (
        lambda x, start, point: np.polyval(x, point)
    ),
    "Your samples meet their powers in reverse order, as in np.polyval(x, 1/z), and start is left out.": (
        lambda x, start, point: np.polyval(x, 1 / point)
    ),
    "start has the wrong sign. The minus in the exponent applies to the whole of start + k.": (
        lambda x, start, point: z_value.oracle(x, -start, point)
    ),
    "The minus in the exponent reaches start, but not the position k in the array. It applies to their sum.": (
        lambda x, start, point: np.polyval(x[::-1], point) / point**start
    ),
    "The exponents are positive, and they also ignore start. Sample n goes with z to the power −n.": (
        lambda x, start, point: z_value.oracle(x, 0, 1 / point)
    ),
    "Every sample comes one step late: x[0] belongs to n = start itself.": (
        lambda x, start, point: z_value.oracle(x, start + 1, point)
    ),
    "The samples before n = 0 are left out. This transform is two-sided, so they count.": (
        lambda x, start, point: z_value.oracle(x * (times_of(x, start) >= 0), start, point)
    ),
    "That is the DTFT at the angle of the point. Its radius matters too.": (
        lambda x, start, point: z_value.oracle(x, start, point / abs(point))
    ),
    "Only the radius of the point is used. Its angle matters too.": (
        lambda x, start, point: z_value.oracle(x, start, abs(point))
    ),
    "Those are the terms of the sum. Now add them up.": lambda x, start, point: (
        x / point ** times_of(x, start)
    ),
    "That is only the last term. Each term must be added to the total, and not replace it.": (
        lambda x, start, point: x[-1] / point ** times_of(x, start)[-1]
    ),
    "The power applies to z alone, but you raise the sample to it as well.": (
        lambda x, start, point: np.sum((x * point) ** -times_of(x, start))
    ),
}.items():
    z_value.slip(text)(wrong)

z_value.hints(
    "To which time $n$ does `x[k]` belong, and which power of $z$ goes with that time?",
    "Make an array of the times, one for each sample. Multiply each sample by `point` raised to minus its time, and "
    "add up the products.",
    r"For `x = [5, 7, 9]` and `start = -1`, the times are −1, 0 and 1. The first term is $5z^{-(-1)} = 5z$. Write "
    "down the other two, and then find the times for any `start`.",
)
