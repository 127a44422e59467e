import numpy as np
from scipy import fft

from dsplab.exercises import function, goal, numbers, require, value, written


def unit_columns(A):
    return A / np.linalg.norm(A, axis=0)


def pursuits(rng):
    yield np.eye(2), np.array([1.0, -3.0]), 1
    yield np.eye(2), np.array([1.0, -3.0]), 0
    yield np.array([[1, 0.6], [0, 0.8]]), np.array([1.0, 1.0]), 4
    for M, N, steps in ((3, 5, 2), (4, 6, 12)):
        yield unit_columns(rng.normal(size=(M, N))), rng.normal(size=M).round(2), steps
        A = rng.normal(size=(M, N)) + 1j * rng.normal(size=(M, N))
        yield unit_columns(A), (rng.normal(size=M) + 1j * rng.normal(size=M)).round(2), steps


def pursue(A, y, steps, score=np.abs, memory=1, conjugate=np.conj):
    X = np.zeros(A.shape[1], A.dtype)
    for _ in range(steps):
        match = conjugate(A).T @ y
        k = score(match).argmax()
        X[k], y = memory * X[k] + match[k], y - match[k] * A[:, k]
    return X


@function(pursuits, points=3)
def matching_pursuit(A, y, steps):
    return pursue(A, y, steps)


@matching_pursuit.slip("Choose the column by the magnitude of its match: a negative one counts too.")
def _(A, y, steps):
    return pursue(A, y, steps, score=np.real)


@matching_pursuit.slip("When a column is taken again, add to its entry instead of overwriting it.")
def _(A, y, steps):
    return pursue(A, y, steps, memory=0)


@matching_pursuit.slip("For complex columns the match needs a conjugate: A.conj().T, not A.T.")
def _(A, y, steps):
    return pursue(A, y, steps, conjugate=np.asarray)


@matching_pursuit.slip("That is orthogonal matching pursuit. Change only X(k) at each step, with no refit.")
def _(A, y, steps):
    X, taken = np.zeros(A.shape[1], np.result_type(A, y, float)), []
    for _ in range(steps):
        match = np.abs(A.conj().T @ (y - A @ X))
        match[taken] = -1
        taken.append(match.argmax())
        X[taken] = np.linalg.lstsq(A[:, taken], y)[0]
    return X


corner = value(
    [0.0, -2.0, 0.0],
    slips={
        "That has the least energy. The least ℓ₁ norm lies on an axis.": np.array([2, -5, 4]) * 10 / 45,
        "That is a corner, but a negative entry can satisfy the equation more cheaply.": [0, 0, 2.5],
        "That is a corner, but compare its ℓ₁ norm with those of the other two.": [5, 0, 0],
    },
)


def thresholdings(rng):
    yield np.eye(3), np.array([1.0, -3.0, 2.0]), 2, 1
    yield 2 * np.eye(2), np.array([1.0, 4.0]), 1, 1
    yield np.eye(2), np.array([1.0, 4.0]), 1, 0
    for M, N, K, steps in ((3, 5, 1, 2), (4, 6, 6, 3), (8, 16, 3, 20)):
        yield rng.normal(size=(M, N)), rng.normal(size=M).round(2), K, steps


def threshold(A, y, K, steps, size, score=np.abs):
    X = np.zeros(A.shape[1])
    for _ in range(steps):
        X = X + A.T @ (y - A @ X) / size
        X = np.where(score(X) >= np.sort(score(X))[-K], X, 0)
    return X


@function(thresholdings)
def iht(A, y, K, steps):
    return threshold(A, y, K, steps, np.linalg.eigvalsh(A @ A.T).max())


@iht.slip("Rank the entries by magnitude: a large negative one must survive.")
def _(A, y, K, steps):
    return threshold(A, y, K, steps, np.linalg.norm(A, 2) ** 2, score=np.real)


@iht.slip("np.linalg.norm(A) is not the largest singular value. Use np.linalg.norm(A, 2).")
def _(A, y, K, steps):
    return threshold(A, y, K, steps, np.linalg.norm(A) ** 2)


@iht.slip("Multiply the gradient by the step α = 1/‖A‖².")
def _(A, y, K, steps):
    return threshold(A, y, K, steps, 1)


def records(rng):
    for _ in range(4):
        X, clicks = np.zeros((2, 256))
        X[rng.choice(256, 4, replace=False)] = rng.choice([-1, 1], 4) * rng.uniform(1, 3, 4)
        clicks[rng.choice(256, 8, replace=False)] = rng.choice([-1, 1], 8) * rng.uniform(0.3, 1, 8)
        yield fft.idct(X, norm="ortho") + clicks


def music_in(y):
    """Fit the four strongest cosines and the eight worst samples by turns; this settles on the exact split."""
    clicks = np.zeros_like(y)
    for _ in range(40):
        X = fft.dct(y - clicks, norm="ortho")
        X[np.argsort(np.abs(X))[:-4]] = 0
        music = fft.idct(X, norm="ortho")
        clicks = y - music
        clicks[np.argsort(np.abs(clicks))[:-8]] = 0
    return music


@goal(records)
def declick(result, y):
    cleaned, music = numbers(result, y.shape), music_in(y)
    require(
        np.linalg.norm(cleaned - y) > 1e-6,
        "The clicks are still there. Rebuild the signal from the cosine columns alone.",
    )
    ratio = 20 * np.log10(np.linalg.norm(music) / (np.linalg.norm(cleaned - music) + 1e-15))
    require(
        ratio > 60,
        f"The signal-to-error ratio is {ratio:.1f} dB, short of 60 dB. A click is one column of the identity "
        "matrix: fit cosines and clicks together, and return the cosines' share as 256 samples.",
    )


@declick.rejects("still there")
def _(y):
    return y


@declick.rejects("fit cosines and clicks together")
def _(y):
    X = fft.dct(y, norm="ortho")
    X[np.argsort(np.abs(X))[:-4]] = 0
    return fft.idct(X, norm="ortho")


wedge = written()
