from functools import partial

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


matching_pursuit.hints(
    "After one step, part of $y$ has been explained by one column. What is left, and with what must the columns be "
    "compared next?",
    "Start with $X = 0$, in an array that can hold complex values, and $r = y$. "
    "At each step, compute the match of every "
    "column with $r$, and pick the largest in magnitude. "
    "Add that match, with its sign or phase, to its entry of $X$, and "
    "take that much of the column away from $r$.",
    r"Take the columns $[1, 0]^T$ and $[0.6, 0.8]^T$, with $y = [1, 1]^T$. "
    r"Two steps give $X = [0.16, 1.4]$ and $r = [0, -0.12]^T$. "
    "The matches are then 0 and −0.096, so the third step returns to column 1. What does $X(1)$ become?",
)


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


def strayed(
    A, y, steps, *, amount=lambda match: match, left=lambda A, y, X, r, k, match: y - A @ X, again=True
):
    """A pursuit with another `amount` added to X(k), or another residual `left`."""
    X, r = np.zeros(A.shape[1], complex), y
    for _ in range(steps):
        matches = A.conj().T @ r
        k = np.where(again | (X == 0), np.abs(matches), -1).argmax()
        X[k] += amount(matches[k])
        r = left(A, y, X, r, k, matches[k])
    return X


for hint, changes in {
    "You match the columns with y at every step. After the first, they must be matched with the updated residual.": {
        "left": lambda A, y, X, r, k, match: y
    },
    "You take the whole of X(k) off the residual. "
    "If that column was taken before, only the new part should come off.": {
        "left": lambda A, y, X, r, k, match: r - X[k] * A[:, k]
    },
    "Your residual is y less the latest column only. The earlier steps must stay subtracted.": {
        "left": lambda A, y, X, r, k, match: y - match * A[:, k]
    },
    "You subtract all of AX from a residual that has lost the earlier steps already.": {
        "left": lambda A, y, X, r, k, match: r - A @ X
    },
    "You add the column's share to the residual, but it must be taken away.": {
        "left": lambda A, y, X, r, k, match: r + match * A[:, k]
    },
    "You subtract the bare column from the residual. Scale it by its match first.": {
        "left": lambda A, y, X, r, k, match: r - A[:, k]
    },
    "You add the magnitude of the match to X(k). The magnitude only chooses the column: add the match itself.": {
        "amount": np.abs
    },
    "Your X keeps only real parts. It must be an array that can hold complex values.": {"amount": np.real},
    "You add the conjugate of the match. In aᴴr it is the column that is conjugated, not the residual.": {
        "amount": np.conj
    },
    "You never take a column twice, as in omp. Plain matching pursuit may come back to one.": {
        "again": False
    },
}.items():
    matching_pursuit.slip(hint)(partial(strayed, **changes))


@matching_pursuit.slip("Your X keeps only real parts. It must be an array that can hold complex values.")
def _(A, y, steps):
    return pursue(A, y, steps).real


corner = value(
    [0.0, -2.0, 0.0],
    slips={
        "That has the least energy. The least ℓ₁ norm lies on an axis.": np.array([2, -5, 4]) * 10 / 45,
        "That is a corner, but a negative entry can satisfy the equation more cheaply.": [0, 0, 2.5],
        "That is a corner, but compare its ℓ₁ norm with those of the other two.": [5, 0, 0],
        "That gives −10, not 10. Mind the sign of the coefficient.": [0, 2, 0],
        "That gives 2.5, not 10. Your division is upside down.": [0, -0.5, 0],
        "Each of those values solves the equation alone, with the other two at zero. Together they give 30.": [
            5,
            -2,
            2.5,
        ],
        "That is the least ℓ₁ norm. Give the three values that have it.": 2.0,
        "That is the nonzero entry. Give all three values.": -2.0,
        "That solves the equation, but with more than one nonzero entry. The ℓ₁ ball touches with a corner.": [
            1,
            0,
            2,
        ],
        "That shares the 10 equally among the three terms. The ℓ₁ ball touches with a corner.": np.array(
            [1 / 2, -1 / 5, 1 / 4]
        )
        * 10
        / 3,
    },
)
corner.hints(
    r"The corners of an $\ell_1$ ball lie on the axes. "
    r"Where does this plane cut each axis, and which cut does a growing "
    "ball reach first?",
    "Let one entry at a time satisfy the equation alone, with the other two at zero. Compare the sums of magnitudes of "
    "these three solutions, remembering that an entry may be negative.",
    r"With $X(0)$ alone, $2X(0) = 10$ gives $[5, 0, 0]$, whose $\ell_1$ norm is 5. What do the other two axes give?",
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


iht.hints(
    "The lab's `ista` has a gradient step and then a shrinkage. Which of the two stays as it is? "
    "And how can you find the "
    "`K` largest magnitudes without knowing a level in advance?",
    "Compute the step once, from the largest singular value. "
    "In every iteration, move $X$ by the step times $A^T$ of the "
    "residual. Then rank the entries by magnitude with `np.argsort`, and set all but the top `K` to zero.",
    r"With $A = I$, the step is 1, so the first gradient step from zero gives $X = y$. For $y = [1, -3, 2]$, "
    "`np.argsort(np.abs(X))` is `[0, 2, 1]`, smallest first. With `K = 2`, which part of that list must be zeroed?",
)


@iht.slip("Rank the entries by magnitude: a large negative one must survive.")
def _(A, y, K, steps):
    return threshold(A, y, K, steps, np.linalg.norm(A, 2) ** 2, score=np.real)


@iht.slip("np.linalg.norm(A) is not the largest singular value. Use np.linalg.norm(A, 2).")
def _(A, y, K, steps):
    return threshold(A, y, K, steps, np.linalg.norm(A) ** 2)


@iht.slip("Multiply the gradient by the step α = 1/‖A‖².")
def _(A, y, K, steps):
    return threshold(A, y, K, steps, 1)


for hint, size in {
    "The step is 1/‖A‖², and yours lacks the square.": lambda A: np.linalg.norm(A, 2),
    "Your step is 1/np.linalg.norm(A). "
    "It needs the largest singular value, np.linalg.norm(A, 2), squared.": np.linalg.norm,
    "You multiply the gradient by ‖A‖², but the step is its reciprocal.": lambda A: (
        np.linalg.norm(A, 2) ** -2
    ),
    "Your gradient step goes uphill. The residual is y − AX, and its match is added to X.": lambda A: (
        -(np.linalg.norm(A, 2) ** 2)
    ),
}.items():
    iht.slip(hint)(lambda A, y, K, steps, size=size: threshold(A, y, K, steps, size(A)))


def iterated(A, y, K, steps, *, prune):
    X = np.zeros(A.shape[1])
    for _ in range(steps):
        X = prune(X + A.T @ (y - A @ X) / np.linalg.norm(A, 2) ** 2, K)
    return X


def ranks(X):
    """0 for the entry of largest magnitude, 1 for the next, and so on."""
    return np.argsort(np.argsort(-np.abs(X)))


for hint, prune in {
    "You keep the K entries of smallest magnitude. np.argsort puts the largest last.": lambda X, K: (
        X * (ranks(X) >= len(X) - K)
    ),
    "You zero the K smallest entries. It is the number that survive that should be K.": lambda X, K: (
        X * (ranks(X) < len(X) - K)
    ),
    "You zero the K largest entries, but they are the ones to keep.": lambda X, K: X * (ranks(X) >= K),
    "You keep only K − 1 entries. The one that equals your level must survive too.": lambda X, K: (
        X * (ranks(X) < K - 1)
    ),
    "You keep K + 1 entries.": lambda X, K: X * (ranks(X) <= K),
    "Your survivors lose their signs. The magnitudes only choose them.": lambda X, K: (
        np.abs(X) * (ranks(X) < K)
    ),
    "You take K as a level. It is the number of entries to keep.": lambda X, K: X * (np.abs(X) >= K),
    "Your estimate is never thresholded: these are plain gradient steps.": lambda X, K: X,
}.items():
    iht.slip(hint)(partial(iterated, prune=prune))


@iht.slip("You threshold only once, at the end. It belongs after every gradient step.")
def _(A, y, K, steps):
    X = iterated(A, y, K, steps, prune=lambda X, K: X)
    return X * (ranks(X) < K)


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


COSINES = fft.idct(np.eye(256), axis=0, norm="ortho")
BOTH = np.hstack([COSINES, np.eye(256)])


def pursuit_stages(A, y, steps):
    """The estimate after each step of orthogonal matching pursuit."""
    X, support = np.zeros(A.shape[1]), []
    for _ in range(steps):
        support.append(np.abs(A.T @ (y - A @ X)).argmax())
        X[support] = np.linalg.lstsq(A[:, support], y)[0]
        yield X.copy()


def nonzero(values):
    return np.abs(values) > 1e-6 * np.abs(values).max()


def click_cause(cleaned, y, music):
    """What can be shown about a result that misses the goal."""

    def equals(candidate):
        return np.allclose(cleaned, candidate, atol=1e-7)

    weights, true_weights = COSINES.T @ cleaned, COSINES.T @ music
    for candidate, words in [
        (y, "Your result is y itself, so the clicks are still there. Return only the cosines' share of it."),
        (0, "Your result is all zeros."),
        (y - music, "Those are the clicks. Return the other share of y."),
        (true_weights, "Those are the weights of the cosines. Multiply by their columns to get samples."),
        (2 * y - music, "You have found the clicks, but added them to y instead of taking them away."),
        (
            COSINES.T @ true_weights,
            "Your weights are right, but you rebuild with the transpose of the cosines' matrix.",
        ),
        (fft.idct(true_weights), 'Your weights are right, but your inverse DCT lacks norm="ortho".'),
    ]:
        if equals(candidate):
            return words
    joint = [
        steps
        for steps, X in enumerate(pursuit_stages(BOTH, y, 11), 1)
        if equals(COSINES @ X[:256]) or equals(y - X[256:])
    ]
    strongest = np.argsort(-np.abs(COSINES.T @ y))
    count = nonzero(weights).sum()
    alone = equals(COSINES[:, strongest[:count]] @ (y @ COSINES[:, strongest[:count]]))
    if joint and alone:
        return (
            f"You fit {count} cosines and no clicks, so the clicks disturb the weights. Either your matrix has no "
            f"columns for the clicks, or your pursuit stops after {joint[0]} steps, before it reaches them."
        )
    if joint:
        return (
            f"That is what the pursuit gives after {joint[0]} steps. "
            "Every cosine and every click needs a step of its own."
        )
    if alone:
        return (
            f"You fit {count} cosines and no clicks, so the clicks leak into the weights. "
            "The clicks need columns of their own."
        )
    if count > 128 and nonzero(COSINES @ cleaned).sum() < 64:
        return "Your result is made of rows of the cosines' matrix, not of its columns: your matrix is transposed."
    if np.array_equal(nonzero(weights), nonzero(true_weights)):
        ratios = weights[nonzero(weights)] / true_weights[nonzero(weights)]
        if np.ptp(ratios) < 1e-6:
            return f"Your result is the right signal times {ratios[0]:.4g}."
        if np.all(ratios < 1):
            return (
                "You have the right four cosines, but every weight is too small, as after soft thresholding."
            )
        return "You have the right four cosines, but their weights are not exact."
    return f"Your result is a sum of {count} of the cosine columns, but the signal has four."


@goal(records)
def declick(result, y):
    cleaned, music = numbers(result), music_in(y)
    require(
        len(cleaned) != 512,
        "You return 512 values, as many as the weights of cosines and clicks. Return 256 samples.",
    )
    cleaned = numbers(result, y.shape)
    ratio = 20 * np.log10(np.linalg.norm(music) / (np.linalg.norm(cleaned - music) + 1e-15))
    if not ratio > 60:
        require(
            False,
            f"The signal-to-error ratio is {ratio:.1f} dB, short of 60 dB. {click_cause(cleaned, y, music)}",
        )


declick.hints(
    "The music is a sum of a few cosine columns. Of which matrix is a one-sample click a column?",
    "Put the two matrices side by side, and let `omp` fit cosines and clicks "
    "together, with enough steps for all of them. "
    "Then rebuild the signal from the cosines' weights alone.",
    "A click of height 0.5 at sample 7 is 0.5 times column 7 of `np.eye(256)`. "
    "So `y` is sparse in a matrix with 256 rows "
    "and 512 columns, all of length 1. How many of its 512 weights are nonzero?",
)


def fitted(y, A=BOTH, steps=12):
    *_, X = pursuit_stages(A, y, steps)
    return X


for words, answer in {
    "still there": lambda y: BOTH @ fitted(y),
    "Those are the clicks": lambda y: fitted(y)[256:],
    "weights of the cosines": lambda y: fitted(y)[:256],
    "Return 256 samples": fitted,
    "added them to y": lambda y: y + fitted(y)[256:],
    "rebuild with the transpose": lambda y: COSINES.T @ fitted(y)[:256],
    "inverse DCT lacks": lambda y: fft.idct(fitted(y)[:256]),
    "stops after 4 steps": lambda y: COSINES @ fitted(y, steps=4)[:256],
    "gives after 8 steps": lambda y: COSINES @ fitted(y, steps=8)[:256],
    "columns of their own": lambda y: COSINES @ fitted(y, COSINES),
    "matrix is transposed": lambda y: COSINES.T @ fitted(y, COSINES.T),
    "every weight is too small": lambda y: COSINES @ (fitted(y) - 0.1 * np.sign(fitted(y)))[:256],
    "the signal has four": lambda y: np.convolve(y, np.ones(3) / 3, "same"),
}.items():
    declick.rejects(words)(answer)


wedge = written()


def tone(bins, times=range(128)):
    return np.exp(2j * np.pi * np.multiply.outer(times, bins) / 128)


def stray_tones(rng):
    # After the first, each lies halfway between two columns of a grid that is too coarse.
    for fraction in (0, 1 / 2, 1 / 4, 3 / 8, 7 / 16, 9 / 20, 15 / 32, 31 / 64, 49 / 100, 63 / 128):
        whole = rng.integers(64) if fraction > 0.4 or not fraction else rng.integers(65, 127)
        times = np.sort(rng.choice(128, 32, replace=False))
        x = rng.uniform(1.5, 3) * np.exp(1j * rng.uniform(0.5, 2.5)) * tone(whole + fraction)
        yield times, x[times], x


def tone_cause(restored, x, times):
    """What can be shown about 128 samples that are too far from the tone x."""
    if not np.delete(restored, times).any():
        return "The samples that were not measured are still zero."
    if not restored.imag.any():
        return "Your samples are real, but the tone is complex."
    if np.allclose(restored.conj(), x, rtol=0.02):
        return "You return the conjugate of the tone."
    scale = np.vdot(x, restored) / np.vdot(x, x)
    if np.allclose(restored, scale * x, rtol=0.005):
        return (
            f"The frequency is right, but the amplitude is {abs(scale):.3g} times the true one, "
            f"and the phase is off by {abs(np.angle(scale)):.2f} radians."
        )
    turns = restored[1:] * restored[:-1].conj()
    if np.allclose(turns, turns[0]):
        miss = abs(np.angle(turns[0] * x[0] / x[1])) * 128 / (2 * np.pi)
        too_coarse = " The grid is too coarse." * bool(miss < 0.51)
        return f"Your tone is {miss:.4f} bins from the true one.{too_coarse}"
    return "Your result is not a single tone."


@goal(stray_tones, points=2)
def restore_tone(result, times, y, *, x):
    require(
        not (isinstance(result, tuple) and len(result) == 3),
        "You return three things. Only the 128 samples are wanted.",
    )
    restored = numbers(result, (128,), real=False)
    ratio = 20 * np.log10(np.linalg.norm(x) / (np.linalg.norm(restored - x) + 1e-15))
    if not ratio > 40:
        cause = tone_cause(restored, x, times)
        require(False, f"The signal-to-error ratio is {ratio:.1f} dB, short of 40 dB. {cause}")


restore_tone.hints(
    "What share of the tone's energy may be left over at 40 dB? How far from the nearest column may the tone then be?",
    r"Set $(\pi d)^2/3$ equal to that share, and solve for $d$. The worst tone lies halfway between two columns, "
    "which gives $L$. Round it up generously, since the formula assumed that all the samples were measured. "
    "One tone needs one step.",
    r"For 20 dB the share would be 0.01, so $d = \sqrt{0.03}/\pi = 0.055$ bins, and $L = 1/(2d)$ is about 9. "
    "By what factor must $d$ shrink to gain another 20 dB?",
)


def nearest_tone(times, y, L=160, top=128):
    """The best single tone on a grid of L columns to a bin, below the bin `top`."""
    spread = np.zeros(128 * L, complex)
    spread[times] = y
    matches = fft.fft(spread)[: top * L] / len(y)
    best = np.abs(matches).argmax()
    return matches[best] * tone(best / L)


for words, answer in {
    "0.5000 bins from the true one": partial(nearest_tone, L=1),
    "grid is too coarse": partial(nearest_tone, L=64),
    "bins from the true one": partial(nearest_tone, top=64),
    "still zero": lambda times, y: (np.arange(128)[:, None] == times) @ y,
    "samples are real": lambda times, y: nearest_tone(times, y).real,
    "conjugate of the tone": lambda times, y: nearest_tone(times, y).conj(),
    "amplitude is 0.5 times": lambda times, y: nearest_tone(times, y) / 2,
    "not a single tone": lambda times, y: np.interp(np.arange(128), times, y),
    "three things": lambda times, y: ([20.0], [1.0], nearest_tone(times, y)),
}.items():
    restore_tone.rejects(words)(answer)
