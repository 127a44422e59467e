import numpy as np

from dsplab.exercises import formula, function, goal, numbers, require, value, written


def finite_sequences(rng):
    yield np.array([1.0, 2.0]), 0, 2 + 0j
    yield np.array([3.0]), -2, 1j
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


new_ring = value(
    (2 / 3, 4.0),
    points=2,
    slips={
        "You have scaled the ring, but x(4 − n) also runs backwards, which inverts the radii.": (1, 6),
        "That is the ring of x(4 − n). Now multiply the sequence by 2ⁿ.": (1 / 3, 2),
        "Multiplying by 2ⁿ makes the sequence grow faster, so the ring moves outwards.": (1 / 6, 1),
    },
)


def bursts(rng):
    for N in (2, 3, 6, 11):
        yield round(rng.uniform(1.1, 1.6), 2), round(rng.uniform(0.5, 0.95), 2) * (-1) ** N, N


@formula(bursts)
def burst(z, a, N):
    return sum((a / z) ** n for n in range(2, N + 1))


@burst.slip("The sample at n = N is included, so the tail that you subtract starts at N + 1.")
def _(z, a, N):
    return burst.oracle(z, a, N - 1)


@burst.slip("The sequence starts at n = 2, not at n = 0.")
def _(z, a, N):
    return burst.oracle(z, a, N) + 1 + a / z


@goal()
def damper(result):
    g = numbers(result, (3,))
    require(abs(g[0] - 1) < 1e-9, "The first value, g(0), must be 1.")
    n = np.arange(100)
    y = np.convolve(g, 0.9**n * np.cos(np.pi * n / 3))[2:100]
    worst = np.argmax(np.abs(y))
    require(
        abs(y[worst]) < 1e-3,
        f"The bell still rings: the output at n = {worst + 2} is {y[worst]:.3g}. "
        "G(z) needs a zero on each pole of X(z).",
    )


@damper.rejects("still rings")
def _():
    return [1, -1, 1]  # the right angle, but on the unit circle


@damper.rejects("must be 1")
def _():
    return [0, 0, 0]


final_value = written()
