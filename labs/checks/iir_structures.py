import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

DELAY = np.exp(-1j * np.linspace(0.1, 3, 24))  # 1/z, on the unit circle


def response(b, a):
    with np.errstate(all="ignore"):
        return np.polyval(b[::-1], DELAY) / np.polyval(a[::-1], DELAY)


def filter_from(result, what):
    is_pair = isinstance(result, list | tuple | np.ndarray) and len(result) == 2
    require(is_pair, f"{what} must be a pair (b, a).")
    return numbers(result[0]), numbers(result[1])


def moments(rng):
    yield np.array([1.0, 2.0]), np.array([1.0, -0.5]), np.array([3.0]), 1.0
    for order in (1, 2, 2, 3, 6):
        b, a, state = rng.uniform(-1, 1, (3, order + 1)).round(2)
        yield b, np.r_[1, a[1:]], state[1:], round(rng.uniform(0.5, 2), 2)


@function(moments, points=3, forbid=["scipy.signal.lfilter", "dsplab.structures.realize"])
def tick(b, a, state, x):
    y, new_state = scipy.signal.lfilter(b, a, [x], zi=state)
    return y[0], new_state


@tick.slip("The feedback multipliers are −a[k], not a[k].")
def _(b, a, state, x):
    return tick.oracle(b, np.r_[1, -a[1:]], state, x)


@tick.slip("Each delay but the lowest also receives what the delay under it was holding.")
def _(b, a, state, x):
    y = b[0] * x + state[0]
    return y, b[1:] * x - a[1:] * y


@tick.slip("That is direct form II. In the transposed form, y is b[0] x plus the top delay's contents.")
def _(b, a, state, x):
    line = np.r_[x - a[1:] @ state, state]
    return b @ line, line[:-1]


CUBE = np.array([1, 3, 3, 1])
DENOMINATOR = np.convolve([1, -0.5], [1, -0.5, 0.625])
mystery = value(
    (CUBE / 16, DENOMINATOR),
    points=2,
    slips={
        "The feedback multipliers in a diagram are −a[k]: change their signs before you multiply out.": (
            CUBE / 16,
            np.convolve([1, 0.5], [1, 0.5, -0.625]),
        ),
        "The gains in front of the two sections belong in b too.": (CUBE, DENOMINATOR),
        "Each section has a gain in front of it, and you have used only one.": (CUBE / 4, DENOMINATOR),
        "That is the filter before rounding. Read the multipliers off the picture.": scipy.signal.cheby1(
            3, 1, 0.4
        ),
    },
)


def loops(rng):
    yield (np.array([0.0, 1.0]), np.array([1.0])), (np.array([0.5]), np.array([1.0]))
    for sizes in ((1, 1, 2, 1), (2, 1, 1, 3), (1, 4, 1, 1)):
        b, a, d, c = (rng.uniform(0.05, 0.24, size).round(2) for size in sizes)
        yield (np.r_[0, b], np.r_[1, -a]), (d, np.r_[1, c])


@goal(loops)
def close_loop(result, forward, back):
    got, F, G = response(*filter_from(result, "The result")), response(*forward), response(*back)
    require(not np.allclose(got, F / (1 - F * G)), "The returning signal is subtracted, which gives 1 + FG.")
    require(
        not np.allclose(got, F * G / (1 + F * G)),
        "Only F lies between input and output: the numerator has no G.",
    )
    require(
        len(back[1]) == 1 or not np.allclose(got * response(back[1], [1]), F / (1 + F * G)),
        "The numerator must be multiplied by G's denominator too.",
    )
    require(
        np.allclose(got, F / (1 + F * G), rtol=1e-5),
        "That is not F/(1 + FG). Multiply above and below by both denominators, and when you add two "
        "polynomials, pad the shorter at its end (np.polyadd pads at the start).",
    )


def loop_with(add, forward, back):
    return np.convolve(forward[0], back[1]), add(
        np.convolve(forward[1], back[1]), np.convolve(forward[0], back[0])
    )


@close_loop.rejects("is subtracted")
def _(forward, back):
    return loop_with(np.polynomial.polynomial.polysub, forward, back)


@close_loop.rejects("pad the shorter at its end")
def _(forward, back):
    return loop_with(np.polyadd, forward, back)


@close_loop.rejects("G's denominator")
def _(forward, back):
    return forward[0], loop_with(np.polynomial.polynomial.polyadd, forward, back)[1]


QUARTIC = [1, 2, 2, 2, 1], [1, -1, 1.14, -0.64, 0.32]


@goal()
def lean_cascade(result):
    require(isinstance(result, list | tuple | np.ndarray) and len(result), "Give a list of sections (b, a).")
    sections = [filter_from(section, "Each section") for section in result]
    require(all(abs(a[0] - 1) < 1e-3 for _, a in sections), "Each section needs a[0] = 1.")
    product, wanted = np.prod([response(*section) for section in sections], axis=0), response(*QUARTIC)
    require(
        np.abs(product - wanted).max() <= 5e-3 * np.abs(wanted).max(),
        "The product of your sections is not the given filter. Multiply them out with np.convolve and compare.",
    )
    sizes = np.abs(np.concatenate([row for section in sections for row in section]))
    multipliers = np.sum((sizes > 1e-3) & (np.abs(sizes - 1) > 1e-3))
    require(multipliers <= 2, f"You use {multipliers} multipliers. Can a factor be split into simpler ones?")
    delays = sum(max(np.flatnonzero(np.abs(row) > 1e-3).max(initial=0) for row in each) for each in sections)
    require(delays <= 5, f"You use {delays} delays. Zeros and poles in one section share theirs.")


@lean_cascade.rejects("You use 6 multipliers")
def _():
    return [QUARTIC]


@lean_cascade.rejects("You use 3 multipliers")
def _():
    return [([1, 2, 1], [1, -1, 0.5]), ([1, 0, 1], [1, 0, 0.64])]


@lean_cascade.rejects("You use 6 delays")
def _():
    return [([1, 1], [1]), ([1, 1], [1]), ([1], [1, -1, 0.5]), ([1, 0, 1], [1, 0, 0.64])]


@lean_cascade.rejects("not the given filter")
def _():
    return [([1, 1], [1, -1, 0.5]), ([1, 0, 1], [1, 0, 0.64])]


one_bad_multiplier = written()
