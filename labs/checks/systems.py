import numpy as np

from dsplab.exercises import CONVOLUTION, formula, function, goal, numbers, require, value, written
from dsplab.signals import Signal, convolve

TRUTH = {"linear": True, "time-invariant": False, "causal": False, "memoryless": False, "stable": True}

properties = value(
    TRUTH,
    points=2,
    slips={
        "It is the time that is squared, not the signal. What does c x1 + x2 give?": TRUTH
        | {"linear": False},
        "Compare the responses to δ(n − 1) and δ(n − 2).": TRUTH | {"time-invariant": True},
        "Which input sample does y(2) need?": TRUTH | {"causal": True},
        "Every output value is one of the input's values. Can it outgrow them?": TRUTH | {"stable": False},
    },
)


def random_signal(rng, size):
    return Signal(rng.choice([-4, -3, -2, -1, 1, 2, 3, 4], size) / 2, start=rng.integers(-5, 6))


def pairs(rng):
    yield Signal([3], start=2), Signal([2], start=-3)
    yield Signal([1, 2]), Signal([3, 1])
    for sizes in ((1, 4), (4, 2), (3, 6), (20, 7)):
        yield tuple(random_signal(rng, size) for size in sizes)


@function(pairs, points=3, forbid=[*CONVOLUTION, "dsplab.signals.convolve"])
def convolution(x, h):
    return convolve(x, h)


@convolution.slip("The values are right, but the output starts at the sum of the two starting times.")
def _(x, h):
    return Signal(np.convolve(x, h))


@convolution.slip("You slide h without flipping it. The sum needs h(n − k), which runs backwards in k.")
def _(x, h):
    return Signal(np.convolve(x, h.reverse()), x.start + h.start)


@convolution.slip("You stop when the input ends, but the response to its last sample is still to come.")
def _(x, h):
    return Signal(np.convolve(x, h)[: len(x)], x.start + h.start)


def decays(rng):
    for n in (0, 1, 2, 3, 6, 9):
        yield round(rng.uniform(0.6, 0.95), 2), round(rng.choice([-1, 1]) * rng.uniform(0.2, 0.5), 2), n


@formula(decays)
def cascade(a, b, n):
    return sum(a**k * b ** (n - k) for k in range(n + 1))


@cascade.slip("A cascade convolves the two responses. It does not multiply them.")
def _(a, b, n):
    return (a * b) ** n


@cascade.slip("From k = 0 to n there are n + 1 terms. At n = 0 your formula should give 1.")
def _(a, b, n):
    return (a**n - b**n) / (a - b)


@cascade.slip("That is the geometric series in a/b, but the factor bⁿ in front of it is missing.")
def _(a, b, n):
    return (1 - (a / b) ** (n + 1)) / (1 - a / b)


def responses(rng):
    yield Signal([2, -1])
    yield Signal([-3], start=2)
    yield Signal([0.5, 0, -2, -1], start=-1)
    for size in (5, 12):
        yield random_signal(rng, size)


def as_signal(result):
    require(isinstance(result, Signal), "Your result has no time index: give a Signal(values, start).")
    return Signal(numbers(result.values), result.start)


@goal(responses, points=2)
def worst_input(result, h):
    x = as_signal(result)
    peak = np.abs(x.values).max()
    require(peak <= 1 + 1e-9, f"Your input reaches {peak:.4g} in size, but it must stay within ±1.")
    reached, bound = x(-h.n) @ h.values, np.abs(h.values).sum()
    require(
        reached >= bound * (1 - 1e-6),
        f"Your input gives y(0) = {reached + 0:.4g}, but {bound:.4g} is possible. "
        "Write out the sum for y(0): which sample of x meets h(k), and what makes their product largest?",
    )


@worst_input.rejects("which sample of x meets h(k)")
def _(h):
    return Signal(np.sign(h.values), h.start)


@worst_input.rejects("within ±1")
def _(h):
    return h.reverse()


def echoes(gains):
    return Signal(gains).upsample(800)


@goal()
def canceller(result):
    g = as_signal(result)
    used = g.n[np.abs(g.values) > 1e-12]
    require(np.all(used >= 0), "Your canceller is not causal: it must be zero for n < 0.")
    require(len(used) <= 6, f"You use {len(used)} non-zero samples, but the budget is 6.")
    n = np.unique([0, *used, *(used + 800)])
    left = g(n) + 0.6 * g(n - 800) - (n == 0)
    worst = np.argmax(np.abs(left))
    require(
        np.abs(left).sum() <= 0.05,
        f"What is left adds up to {np.abs(left).sum():.3g}, above 0.05. "
        f"The largest part is {left[worst]:.3g} at n = {n[worst]}. Which sample of g would cancel that?",
    )


@canceller.rejects("-0.36 at n = 1600")
def _():
    return echoes([1, -0.6])


@canceller.rejects("the budget is 6")
def _():
    return echoes((-0.6) ** np.arange(12))


@canceller.rejects("not causal")
def _():
    return echoes([1, -0.6]).reverse()


loud_echo = written()
