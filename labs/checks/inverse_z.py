import numpy as np

from dsplab.exercises import formula, function, goal, numbers, require, value, written


def on_circle(b, a, radius, n):
    """x(n) by the contour integral."""
    circle = radius * np.exp(2j * np.pi * np.arange(256) / 256)
    X = np.polyval(b[::-1], 1 / circle) / np.polyval(a[::-1], 1 / circle)
    return (float(radius) ** n * np.fft.ifft(X)[n]).real


def fractions(rng):
    yield np.array([1.0]), np.array([1.0, 1.25]), 4
    yield np.array([1.0, 1.0]), np.array([1.0, -2.0]), 3
    for above, order in ((1, 2), (3, 2), (2, 3)):
        poles = rng.uniform(1, 2, order) * rng.choice([-1, 1], order)
        yield rng.uniform(0.5, 2, above).round(1), np.poly(poles.round(1)), 8


@function(fractions)
def left_sided(b, a, count):
    return on_circle(b, a, 0.6, -np.arange(count)).round(12) + 0  # a zero is shown as 0


@left_sided.slip(
    "Pad b with zeros to the length of a before you reverse it, or the samples come out shifted."
)
def _(b, a, count):
    return left_sided.oracle(np.pad(b, (len(a) - len(b), 0)), a, count)


@left_sided.slip("That is the right-sided sequence. Divide starting from the other end of each polynomial.")
def _(b, a, count):
    return on_circle(b, a, 3, np.arange(count))


def times(rng):
    for offset in (-3, -2, -1, 0, 1, 2, 5):
        m = int(rng.integers(1, 7))
        yield m + offset, m
    yield -2, -3


@formula(times, points=3)
def two_sided(n, m):
    return on_circle([1], [1, -2.5, 1], 1, n - m)


@two_sided.slip(
    "That is the causal inverse. The pole at 2 lies beyond the ring, so its term runs to the left."
)
def _(n, m):
    return (4 * 2.0 ** (n - m) - 0.5 ** (n - m)) / 3 * (n >= m)


@two_sided.slip("The left-sided pair has a minus sign in front.")
def _(n, m):
    return -(0.5 ** (n - m)) / 3 if n >= m else 4 * 2.0 ** (n - m) / 3


@two_sided.slip("The delay replaces n by n − m everywhere: in the exponents as well as in the steps.")
def _(n, m):
    return -(0.5**n) / 3 if n >= m else -4 * 2.0**n / 3


@two_sided.slip("The steps are delayed too: the two sides now meet at n = m.")
def _(n, m):
    return -(0.5 ** (n - m)) / 3 if n >= 0 else -4 * 2.0 ** (n - m) / 3


@function(
    lambda rng: [0.5, 1.0, *rng.uniform(0.2, 2, 2).round(2), round(rng.uniform(-0.9, -0.2), 2)],
    forbid=["scipy.signal.residuez", "dsplab.ztransform.inverse", "dsplab.ztransform.explain"],
)
def double_pole(p):
    first, second = 1.0, 2 * p + 1  # by long division
    return first, second / p - first


@double_pole.slip("The term z⁻¹ delays its sequence to n p^(n−1), which is (n/p) pⁿ.")
def _(p):
    return 1.0, 2.0


@double_pole.slip("Those are the two residues. Now turn c₁ pⁿ + c₂ (n + 1) pⁿ into (A + Bn) pⁿ.")
def _(p):
    return -1 / p, 1 + 1 / p


at_zero = value(
    (4 / 3, -2.0),
    points=2,
    slips={
        "At z = 1/2, remember the factor z^(n−1), which is 1/z for n = 0.": (4 / 3, -1),
        "The pole at 3 lies outside the contour, so it does not count.": (4 / 3, 2 / 3),
    },
)


def echoes(rng):
    for size, gain in ((6, 0.5), (6, 2.0), (120, 1.25), (200, -0.8), (300, -round(rng.uniform(1.3, 3), 2))):
        x = rng.uniform(-1, 1, size)
        yield np.convolve(x, [1, gain]) + 0.003 * rng.normal(size=size + 1), gain


@goal(echoes)
def undo_echo(result, y, gain):
    x = numbers(result, (len(y) - 1,))
    # The least-squares message stands in for the true one. The margin covers the difference between them.
    channel = np.eye(len(y), len(x)) + gain * np.eye(len(y), len(x), -1)
    error = np.abs(x - np.linalg.solve(channel.T @ channel, channel.T @ y)).max()
    require(
        error <= 0.125,
        f"With a gain of {gain:g}, your message is off by as much as {error:.2g}. The pole is at {-gain:g}: "
        "which way must the recursion run for errors to fade, and which sample does each step give?",
    )


@undo_echo.rejects("which way must the recursion run")
def _(y, gain):
    x = [0.0]
    for sample in y[:-1]:
        x.append(sample - gain * x[-1])
    return x[1:]


@undo_echo.rejects("off by as much as")
def _(y, gain):
    return y[1:] / gain


live_call = written()
