from itertools import combinations

import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written

false_bag = value(
    (9, 1.8),
    slips={
        "The bag is right, and that is the excess. Add it to the weight of a true coin.": (9, -0.2),
        "The bag is right, but the scale reads less than it should: these coins are light.": (9, 2.2),
        "The weight is right, but the bags are numbered from 1.": (8, 1.8),
    },
)


def first_two_samples(rng):
    yield 1 + 0j, 1j, 4
    yield 1 + 0j, -1j, 4
    yield 0.5 + 0j, 0.5 + 0j, 8
    yield 2 + 0j, -2 + 0j, 8
    for N in (7, 32, 100, 1024):
        for k in (rng.integers(1, N // 2), rng.integers(N // 2 + 1, N)):
            x0 = complex(*rng.uniform(0.5, 2, 2).round(2) * rng.choice([-1, 1], 2))
            yield x0, complex(x0 * np.exp(2j * np.pi * k / N)), N


@function(first_two_samples)
def one_target(x0, x1, N):
    misfit = np.abs(x1 - x0 * np.exp(2j * np.pi * np.arange(N) / N))
    return int(misfit.argmin()), N * x0


@one_target.slip("The bin is right. The inverse DFT divides by N, so x(0) is X(k)/N.")
def _(x0, x1, N):
    return one_target.oracle(x0, x1, N)[0], x0


@one_target.slip("np.angle lies between −π and π, so the upper bins come out negative. Take k modulo N.")
def _(x0, x1, N):
    return round(N * np.angle(x1 / x0) / (2 * np.pi)), N * x0


@one_target.slip("Your tone turns the wrong way: x(1) is x(0) times exp(+j2πk/N).")
def _(x0, x1, N):
    return one_target.oracle(x1, x0, N)[0], N * x0


@goal(points=2)
def frame_up(result):
    X, k = numbers(result, (5,)), np.arange(1, 6)
    crooked = np.abs(X) > 1e-9
    require(not crooked[2], "Bag 3 is the innocent one, so the third entry must be 0.")
    require(crooked.sum() == 2, f"Exactly two entries must be nonzero; you have {crooked.sum()}.")
    first, second = k @ (2 + X), k**2 @ (2 + X)
    require(
        abs(first - 31) < 0.01 and abs(second - 113) < 0.03,
        f"The scale would read {first:.2f} g and {second:.2f} g. "
        "Pick two bags, and solve both equations for their excesses, to three decimals.",
    )


@frame_up.rejects("innocent")
def _():
    return [0, 0, 1 / 3, 0, 0]


@frame_up.rejects("Exactly two")
def _():
    return [0, 0.5, 0, 0, 0]


@frame_up.rejects("solve both equations")
def _():
    return [0.5, 0.25, 0, 0, 0]


def matrices(rng):
    yield np.array([[1.0, 1.0], [0.0, 1.0]])
    yield np.array([[1.0, 0.0, -3.0], [0.0, 2.0, 1.0]])
    yield np.array([[1, 1, 1], [1j, -1j, 0.5]])
    for shape in ((3, 5), (6, 14)):
        yield rng.normal(size=shape).round(2)
        yield (rng.normal(size=shape) + 1j * rng.normal(size=shape)).round(2)


def cosines(A, product=np.vdot):
    return np.array([product(a, b) / np.linalg.norm(a) / np.linalg.norm(b) for a, b in combinations(A.T, 2)])


@function(matrices)
def coherence(A):
    return np.abs(cosines(A)).max()


@coherence.slip("Every column overlaps itself completely. Leave out the pairs with i = k.")
def _(A):
    return 1.0


@coherence.slip("Divide each column by its length first.")
def _(A):
    return max(abs(np.vdot(a, b)) for a, b in combinations(A.T, 2))


@coherence.slip("For complex columns, conjugate one of the two: A.conj().T, not A.T.")
def _(A):
    return np.abs(cosines(A, np.dot)).max()


@goal()
def schedule(result):
    slots = numbers(result)
    require(np.isin(slots, np.arange(64)).all(), "The slots must be whole numbers from 0 to 63.")
    require(len(set(slots)) == len(slots), "A slot appears twice. Draw them with replace=False.")
    require(len(slots) <= 16, f"You use {len(slots)} pulses, but there is power for only 16.")
    mu = coherence.oracle(np.exp(2j * np.pi * np.outer(slots, np.arange(64)) / 64))
    require(
        mu < 1 / 3 - 1e-9,
        f"The coherence is {mu:.3f}, which guarantees only K < {(1 + 1 / mu) / 2:.2f}. "
        "Draw ten thousand random schedules of 16 slots, and keep the best.",
    )


@schedule.rejects("guarantees only")
def _():
    return np.arange(16) * 4


@schedule.rejects("power for only 16")
def _():
    return np.arange(64)


@schedule.rejects("appears twice")
def _():
    return [0, 1, 3, 3, 9]


@schedule.rejects("whole numbers")
def _():
    return np.linspace(0, 63, 16)


nyquist = written()
