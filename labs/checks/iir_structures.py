import functools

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


def tick_with(inherited=lambda state: np.r_[state[1:], 0], fed_back=None, taps=slice(1, None)):
    def answer(b, a, state, x):
        y = b[0] * x + state[0]
        return y, b[taps] * x - a[taps] * (fed_back(state, x) if fed_back else y) + inherited(state)

    return answer


def from_the_bottom(b, a, state, x):
    y = b[0] * x + state[0]
    return y, np.cumsum((b[1:] * x - a[1:] * y)[::-1])[::-1]


def upside_down(b, a, state, x):
    y, new_state = tick.oracle(b, a, state[::-1], x)
    return y, new_state[::-1]


def read_too_late(b, a, state, x):
    new_state = tick.oracle(b, a, state, x)[1]
    return b[0] * x + new_state[0], new_state


for text, wrong in {
    "The top delay's contents wrap round to the lowest, as with np.roll. Nothing lies under the lowest delay.": (
        tick_with(lambda state: np.roll(state, -1))
    ),
    "Each delay adds its own old contents. It should receive those of the delay under it.": (
        tick_with(lambda state: state)
    ),
    "Each delay but the lowest adds its own old contents. It should receive those of the delay under it.": (
        tick_with(lambda state: np.r_[state[:-1], 0])
    ),
    "Your contents move downwards. In the transposed form they move up, towards the output.": (
        tick_with(lambda state: np.r_[0, state[:-1]])
    ),
    "The lowest delay keeps its old contents as well. It receives only its two products.": (
        tick_with(lambda state: np.r_[state[1:], state[-1]])
    ),
    "You feed back the top delay's contents, but it is the whole output y that returns.": (
        tick_with(fed_back=lambda state, x: state[0])
    ),
    "The a multipliers are fed with x, but they take the output y.": tick_with(fed_back=lambda state, x: x),
    "The feedback is missing: each delay also receives −a[k] times y.": tick_with(
        fed_back=lambda state, x: 0
    ),
    "Your coefficients are one place out. b[0] and a[0] belong to the output, so state[k] takes those at k + 1.": (
        tick_with(taps=slice(-1))
    ),
    "Each delay receives the new contents of the one under it, as when you update in place from the bottom. It "
    "needs the old contents.": from_the_bottom,
    "You take the state from the bottom up, but state[0] is the top delay, next to the output.": upside_down,
    "You work out y from the new state. The output uses what the top delay held before the tick.": read_too_late,
    "The state comes back unchanged. Return the new contents of the delays.": lambda b, a, state, x: (
        ...,
        state,
    ),
    "The lowest delay is never given its two products, so it stays at zero.": (
        lambda b, a, state, x: (..., np.r_[tick.oracle(b, a, state, x)[1][:-1], 0])
    ),
    "The lowest delay is never updated. It too receives two products.": (
        lambda b, a, state, x: (..., np.r_[tick.oracle(b, a, state, x)[1][:-1], state[-1]])
    ),
    "Your y leaves out the top delay's contents.": lambda b, a, state, x: (b[0] * x, ...),
    "Your y lacks the multiplier b[0].": lambda b, a, state, x: (x + state[0], ...),
    "Your y adds up all the delays, but only the top one reaches the output.": (
        lambda b, a, state, x: (b[0] * x + state.sum(), ...)
    ),
}.items():
    tick.slip(text)(wrong)

tick.hints(
    "In the transposed diagram, which value can you work out before any other? Which wires meet at the input of each "
    "delay?",
    "Find `y` first, from `x` and the top delay. Then each delay receives a multiple of `x`, a multiple of `y`, and "
    "what the delay under it held before the tick. Treat the lowest delay with care.",
    "For $N = 2$, the top adder gives `y = b[0] * x + state[0]`. Three wires feed the top delay: one through `b[1]`, "
    "one through `-a[1]`, and one from below. How many feed the other delay?",
)


settled_state = value(
    (22, -8),
    points=2,
    slips={
        "The other way round: give the top delay first.": (-8, 22),
        "That is what direct form II settles at. The transposed form stores other values.": (4, 4),
        "Those are the settled output and input, which direct form I stores.": (24, 2),
        "That is the state for an input of 1, but the input is 2.": (11, -4),
        "That is the state after one tick from rest. It goes on changing until the output is constant.": (
            8,
            3,
        ),
        "The top delay also receives what the lower one holds.": (30, -8),
        "The top delay does not hold the whole output: b[0] x is added to it.": (24, -8),
        "You have the settled output, but the feedback multipliers are −a[k], not a[k].": (-2, 16),
        "The feedback multipliers are −a[k], and the settled gain is the sum of b over the sum of a.": (6, 8),
        "The feedback is missing: each delay also receives −a[k] times y.": (10, 4),
        "The settled output is not the sum of b times x. Divide by the sum of a as well.": (16, -2),
    },
)
settled_state.hints(
    "A constant is a tone of frequency zero. What does the output of this filter settle at?",
    "Find the settled $y$ from $H(1)$. With $x$ and $y$ known, the lower delay's contents follow from the two wires "
    "that feed it. Then work upwards. The top adder, $y = b_0x + s_1$, gives you a check.",
    r"$H(1) = (1 + 3 + 2)/(1 - 1 + 0.5) = 12$, so $y$ settles at 24. The lower delay receives $b_2x - a_2y$ at "
    "every tick.",
)


CUBE = np.array([1, 3, 3, 1])
FIRST, SECOND = np.array([1, -0.5]), np.array([1, -0.5, 0.625])
DENOMINATOR = np.convolve(FIRST, SECOND)
UNROUNDED = scipy.signal.cheby1(3, 1, 0.4)
mystery = value(
    (CUBE / 16, DENOMINATOR),
    points=2,
    slips={
        "That is the filter before rounding. Read the multipliers off the picture.": UNROUNDED,
        "You have rounded the whole filter's coefficients, but it is each section's multipliers that are rounded.": (
            tuple(np.round(8 * row) / 8 for row in UNROUNDED)
        ),
        "The other way round: b comes from the forward paths on the right, and a from the feedback.": (
            DENOMINATOR,
            CUBE / 16,
        ),
        "That is the right filter, but scale both lists so that a[0] = 1.": (CUBE, 16 * DENOMINATOR),
        "The gains in front of the two sections belong in b too.": (CUBE, ...),
        "Each section has a gain in front of it, and you have used only one.": (CUBE / 4, ...),
        "You have added the two gains. In a cascade they multiply.": (CUBE / 2, ...),
        "You have divided by the gains, but they multiply the signal.": (16 * CUBE, ...),
        "Your b misses the multiplier 2 in the second section.": (np.convolve([1, 1], [1, 1, 1]) / 16, ...),
        "Your b has the gain of the text's example. This diagram has gains of its own.": (0.0615 * CUBE, ...),
        "The feedback multipliers in a diagram are −a[k]: change their signs before you multiply out.": (
            ...,
            np.convolve([1, 0.5], [1, 0.5, -0.625]),
        ),
        "The first section's feedback has the wrong sign in your a. The diagram shows −a[k].": (
            ...,
            np.convolve([1, 0.5], SECOND),
        ),
        "The second section's feedback has the wrong signs in your a. The diagram shows −a[k].": (
            ...,
            np.convolve(FIRST, [1, 0.5, -0.625]),
        ),
        "The lowest feedback multiplier is negative in the diagram, and its sign must change like the others.": (
            ...,
            np.convolve(FIRST, [1, -0.5, -0.625]),
        ),
        "The two feedback multipliers of 0.5 must change sign too. The diagram shows −a[k].": (
            ...,
            np.convolve([1, 0.5], [1, 0.5, 0.625]),
        ),
        "The upper feedback multiplier of the second section must change sign too.": (
            ...,
            np.convolve(FIRST, [1, 0.5, 0.625]),
        ),
        "Your a holds the feedback multipliers of a direct form, −a[k]. Give the denominator itself.": (
            ...,
            np.r_[1, -DENOMINATOR[1:]],
        ),
        "You changed the signs after multiplying out. Change them in each section first.": (
            ...,
            np.r_[1, -np.convolve([1, 0.5], [1, 0.5, -0.625])[1:]],
        ),
        "The second section's two feedback multipliers have changed places. The upper one goes with z⁻¹.": (
            ...,
            np.convolve(FIRST, [1, 0.625, -0.5]),
        ),
        "Your a is in reverse order. It starts with the constant term, 1.": (..., DENOMINATOR[::-1]),
        "The gains belong in b alone, so that a[0] = 1.": (..., DENOMINATOR / 16),
    },
)
mystery.hints(
    "Where does the first section end? In each section, which multipliers lead back, and which lead on?",
    "Write down each section's gain, numerator and denominator. A bare wire is a coefficient of 1, and a feedback "
    "multiplier is $-a_k$. Then multiply the numerators, with the gains, and multiply the denominators.",
    r"The first section has a gain of 0.25, one feedback multiplier of 0.5, and two bare wires forwards. So it is "
    r"$0.25\,(1 + z^{-1})/(1 - 0.5z^{-1})$. Read the second in the same way.",
)


def loops(rng):
    yield (np.array([0.0, 1.0]), np.array([1.0])), (np.array([0.5]), np.array([1.0]))
    # Here the loop's delay is in G.
    yield (np.array([2.0, 0.5]), np.array([1.0, -0.4])), (np.array([0.0, 0.3, 0.1]), np.array([1.0, 0.2]))
    for sizes in ((1, 1, 2, 1), (2, 1, 1, 3), (1, 4, 1, 1)):
        b, a, d, c = (rng.uniform(0.05, 0.24, size).round(2) for size in sizes)
        yield (np.r_[0, b], np.r_[1, -a]), (d, np.r_[1, c])


def plus(first, second):
    size = max(len(first), len(second))
    return np.pad(first, (0, size - len(first))) + np.pad(second, (0, size - len(second)))


def loop_with(forward, back, add=plus, times=np.convolve):
    (b, a), (d, c) = forward, back
    return times(b, c), add(times(a, c), times(b, d))


def loop_from(above=None, below=None):
    """An answer with its numerator or its denominator replaced by a function of F = b/a and G = d/c."""

    def answer(forward, back):
        top, bottom = loop_with(forward, back)
        return above(*forward, *back) if above else top, below(*forward, *back) if below else bottom

    return answer


def shortest_sum(first, second):
    return first[: len(second)] + second[: len(first)]


def loop_fault(b, a, forward, back):
    """Which of the two polynomials is the usual one, if either is."""
    top, bottom = loop_with(forward, back)
    if np.allclose(response(a, bottom), 1):
        return " Your denominator fits, but your numerator does not."
    if np.allclose(response(b, top), 1):
        return " Your numerator fits, but your denominator does not."
    return ""


@goal(loops)
def close_loop(result, forward, back):
    (b, a), F, G = filter_from(result, "The result"), response(*forward), response(*back)
    require(
        np.allclose(response(b, a), F / (1 + F * G), rtol=1e-5),
        f"That is not F/(1 + FG).{loop_fault(b, a, forward, back)}",
    )


for text, wrong in {
    "Your result is F/(1 − FG). The returning signal is subtracted, which gives 1 + FG.": (
        lambda forward, back: loop_with(forward, (-back[0], back[1]))
    ),
    "Your result is FG/(1 + FG). Only F lies between input and output.": (
        loop_from(above=lambda b, a, d, c: np.convolve(b, d))
    ),
    "Your result is 1/(1 + FG), which leads to R. The output is F times that.": (
        loop_from(above=lambda b, a, d, c: np.convolve(a, c))
    ),
    "Your result is G/(1 + FG): F and G have changed places.": lambda forward, back: loop_with(back, forward),
    "Your result is upside down. Give the numerator first.": lambda forward, back: loop_with(forward, back)[
        ::-1
    ],
    "The numerator must be multiplied by G's denominator too.": loop_from(above=lambda b, a, d, c: b),
    "The numerator has F's own denominator, which should have cancelled, where G's belongs.": (
        loop_from(above=lambda b, a, d, c: np.convolve(b, a))
    ),
    "Your polynomials are added with their ends lined up, as np.polyadd does. Ours start with the constant term, so "
    "pad the shorter at its end.": lambda forward, back: loop_with(forward, back, add=np.polyadd),
    "Your sum of polynomials is cut to the shorter one. Pad that with zeros instead.": (
        lambda forward, back: loop_with(forward, back, add=shortest_sum)
    ),
    "Your two polynomials are joined end to end, as + does with lists. Add them term by term.": (
        lambda forward, back: loop_with(forward, back, add=np.append)
    ),
    "A leading zero has been lost, as in np.polymul, and with it a delay. Use np.convolve.": (
        lambda forward, back: loop_with(forward, back, times=np.polymul)
    ),
    "The 1 in 1 + FG must be multiplied by both denominators too.": (
        loop_from(below=lambda b, a, d, c: plus([1], np.convolve(b, d)))
    ),
    "The 1 in 1 + FG must be multiplied by G's denominator, as well as by F's.": (
        loop_from(below=lambda b, a, d, c: plus(a, np.convolve(b, d)))
    ),
    "G's denominator has been left out altogether.": lambda forward, back: loop_with(forward, (back[0], [1])),
    "G's numerator and denominator have changed places.": lambda forward, back: loop_with(
        forward, back[::-1]
    ),
    "Your denominator is that of F + G, with the factors crossed. It must come from 1 + FG.": (
        loop_from(below=lambda b, a, d, c: plus(np.convolve(a, d), np.convolve(b, c)))
    ),
    "Your result is FG, the two filters in a row. The loop is not closed.": (
        loop_from(lambda b, a, d, c: np.convolve(b, d), lambda b, a, d, c: np.convolve(a, c))
    ),
}.items():
    close_loop.slip(text)(wrong)

close_loop.rejects("your numerator does not")(loop_from(above=lambda b, a, d, c: 3 * b))
close_loop.rejects("your denominator does not")(loop_from(below=lambda b, a, d, c: 3 * a))

close_loop.hints(
    "With $F = B/A$ and $G = D/C$, what must you multiply above and below to leave no fraction inside $F/(1 + FG)$?",
    "Clear the fractions on paper, so that one polynomial stands above a sum of two. Products are convolutions. "
    "Before you add two lists, pad the shorter with zeros at its end, so that equal powers line up.",
    r"For $F = z^{-1}$ and $G = 0.5$, the denominator is $1 + 0.5z^{-1}$: that is `[1]`, padded to `[1, 0]`, plus "
    r"`[0, 0.5]`. In general, start from $1 + FG = 1 + \dfrac{BD}{AC}$ and put it over one denominator.",
)


QUARTIC = [1, 2, 2, 2, 1], [1, -1, 1.14, -0.64, 0.32]


def shown(row):
    return f"[{', '.join(f'{c:.4g}' for c in row.round(4) + 0)}]"


def polynomial_fault(rows, wanted, name):
    """How the product of these factors differs from the given b or a, or ""."""

    def product(factors):
        whole = functools.reduce(np.convolve, factors)
        return whole[: order(whole) + 1]

    def fits(factors):
        return np.abs(plus(product(factors), -np.array(wanted))).max() < 2e-3

    if fits(rows):
        return ""
    found = f"Your {name}s multiply out to {shown(product(rows))}, not to {shown(np.array(wanted))}."
    mends = {
        "A pair's last coefficient is the square of its radius, not the radius.": (
            lambda row: np.r_[row[:2], row[2:] ** 2]
        ),
        "Check the sign of z⁻¹: a root at p gives the factor 1 − p/z.": lambda row: (
            row * (-1) ** np.arange(len(row))
        ),
        "Check the sign of a pair's last coefficient, which is the product of the two roots.": (
            lambda row: np.r_[row[:2], -row[2:]]
        ),
        "Give the coefficients a[k] themselves, not the feedback multipliers −a[k].": lambda row: np.r_[
            row[0], -row[1:]
        ],
        "A pair's middle coefficient comes from the sum of both roots, which is twice the real part.": (
            lambda row: row * np.where(np.arange(len(row)) == 1, 2, 1)
        ),
    }
    for cause, mend in mends.items():
        alone = ([*rows[:k], mend(row), *rows[k + 1 :]] for k, row in enumerate(rows))
        if fits(map(mend, rows)) or any(map(fits, alone)):
            return f"{found} {cause}"
    if len(product(rows)) < len(wanted):
        return f"{found} The degree is too low: each root needs a factor, and a double root needs two."
    return found


def order(row):
    return np.flatnonzero(np.abs(row) > 1e-3).max(initial=0)


@goal()
def lean_cascade(result):
    require(isinstance(result, list | tuple | np.ndarray) and len(result), "Give a list of sections (b, a).")
    sections = [filter_from(section, "Each section") for section in result]
    require(all(abs(a[0] - 1) < 1e-3 for _, a in sections), "Each section needs a[0] = 1.")
    product, wanted = np.prod([response(*section) for section in sections], axis=0), response(*QUARTIC)
    faults = map(polynomial_fault, zip(*sections, strict=True), QUARTIC, ("numerator", "denominator"))
    require(
        np.abs(product - wanted).max() <= 5e-3 * np.abs(wanted).max(),
        " ".join(["The product of your sections is not the given filter.", *filter(None, faults)]),
    )
    rows = [row for section in sections for row in section]
    every = np.concatenate(rows)
    costly = every[(np.abs(every) > 1e-3) & (np.abs(np.abs(every) - 1) > 1e-3)]
    splits = [
        row for row in rows if order(row) > 1 and abs(np.polyval(row, -1)) < 1e-3 and abs(row).max() > 1.5
    ]
    advice = f" The factor {shown(splits[0])} can be split into simpler ones." if splits else ""
    require(len(costly) <= 2, f"You use {len(costly)} multipliers: {shown(costly)}.{advice}")
    delays = [max(order(b), order(a)) for b, a in sections]
    require(
        sum(delays) <= 5,
        f"You use {sum(delays)} delays: {' + '.join(map(str, delays))}. Zeros and poles share their delays only when "
        "they are in one section.",
    )


lean_cascade.hints(
    "Which factors of the numerator and the denominator have no coefficients but 0, 1 and −1?",
    "Find the roots of `b` and of `a`. Join each conjugate pair into a real quadratic, and see whether a real root is "
    "cheaper by itself. Then put numerators and denominators together in sections, so that they share their delays.",
    r"`np.roots(a)` includes $\pm 0.8j$. That pair makes $1 + 0.64z^{-2}$, or `[1, 0, 0.64]`, which costs one "
    "multiplier. The other pair of poles will take the second, so every factor of `b` must be free.",
)

for words, poles in {
    "square of its radius": ([1, -1, 0.7071], [1, 0, 0.8]),
    "sign of z⁻¹": ([1, 1, 0.5], [1, 0, 0.64]),
    "sign of a pair's last": ([1, -1, 0.5], [1, 0, -0.64]),
    "not the feedback multipliers": ([1, 1, -0.5], [1, 0, -0.64]),
    "twice the real part": ([1, -0.5, 0.5], [1, 0, 0.64]),
}.items():
    lean_cascade.rejects(words)(
        lambda poles=poles: [([1, 1], [1]), ([1, 1], poles[0]), ([1, 0, 1], poles[1])]
    )


@lean_cascade.rejects("You use 6 multipliers")
def _():
    return [QUARTIC]


@lean_cascade.rejects("[1, 2, 1] can be split")
def _():
    return [([1, 2, 1], [1, -1, 0.5]), ([1, 0, 1], [1, 0, 0.64])]


@lean_cascade.rejects("You use 6 delays")
def _():
    return [([1, 1], [1]), ([1, 1], [1]), ([1], [1, -1, 0.5]), ([1, 0, 1], [1, 0, 0.64])]


@lean_cascade.rejects("a double root needs two")
def _():
    return [([1, 1], [1, -1, 0.5]), ([1, 0, 1], [1, 0, 0.64])]


one_bad_multiplier = written()
