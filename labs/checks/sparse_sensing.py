from itertools import combinations

import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written

false_bag = value(
    (9, 1.8),
    slips={
        "The second number is the excess. Add it to the weight of a true coin.": (..., -0.2),
        "The scale reads less than it should, so these coins are light.": (..., 2.2),
        "The second number is either how much too light each coin is, or a true coin less the whole first shortfall. "
        "Give what one false coin weighs.": (..., 0.2),
        "The second number is the excess of the whole first weighing. Share it among the coins from that bag.": (
            ...,
            -1.8,
        ),
        "The second number is the excess of the second weighing. Find the excess of one coin, and then its weight.": (
            ...,
            -16.2,
        ),
        "The second number is the weight of a true coin. The false ones are wanted.": (..., 2.0),
        "You share the first excess among all 78 coins, but only those from one bag are false.": (
            ...,
            2 - 1.8 / 78,
        ),
        "You share the first excess among k² coins, but that weighing had only k from the bag.": (
            ...,
            2 - 1.8 / 81,
        ),
        "You divide the readings themselves. Subtract what true coins would weigh first.": (
            1283.8 / 154.2,
            ...,
        ),
        "Your ratio of the two excesses is upside down: the second weighing has k times as many false coins.": (
            1 / 9,
            ...,
        ),
        "The weight is right, but the bags are numbered from 1.": (8, 1.8),
        "The weight is right, but the ratio of the excesses is the bag's number already. Do not add 1.": (
            10,
            1.8,
        ),
        "You subtract 30 g and 110 g, which were for five bags. What do twelve bags of true coins give?": (
            1173.8 / 124.2,
            ...,
        ),
        "You subtract the numbers of coins, but each true coin weighs 2 g.": (633.8 / 76.2, ...),
    },
)
false_bag.hints(
    "What would the scale read each time if every coin were true? How do the two differences from that depend on the "
    "number of the false bag?",
    "Subtract the true weights from the readings. "
    "If bag $k$ has the excess $X$ per coin, the two differences are $kX$ and "
    "$k^2X$. Find $k$ from their ratio, then $X$ with its sign, and then the coin's weight.",
    r"The first weighing has $1 + 2 + \dots + 12 = 78$ coins, which should weigh 156 g. "
    r"So $kX = 154.2 - 156$. How many "
    "coins are on the scale the second time?",
)


def first_two_samples(rng):
    yield 1 + 0j, 1j, 4
    yield 1 + 0j, -1j, 4
    yield 0.5 + 0j, 0.5 + 0j, 8
    yield 2 + 0j, -2 + 0j, 8
    yield 1 + 1j, -1 - 1j, 6
    # Rounding errors put an angle on either side of its bin. These two fix the side, whatever the formula.
    for error in (-1e-13, 1e-13):
        yield 2 + 0j, complex(2 * np.exp(1j * (2 * np.pi * 3 / 16 + error))), 16
    for N in (7, 32, 100, 1024):
        for k in (rng.integers(1, N // 2), rng.integers(N // 2 + 1, N)):
            x0 = complex(*rng.uniform(0.5, 2, 2).round(2) * rng.choice([-1, 1], 2))
            yield x0, complex(x0 * np.exp(2j * np.pi * k / N)), N


@function(first_two_samples)
def one_target(x0, x1, N):
    misfit = np.abs(x1 - x0 * np.exp(2j * np.pi * np.arange(N) / N))
    return int(misfit.argmin()), N * x0


one_target.hints(
    "With one nonzero $X(k)$, the inverse DFT has a single term. What does it give at $n = 0$, and by what is it "
    "multiplied at each step?",
    "The ratio of the two samples is a pure turn, whose angle tells you $k$. "
    "Round to the nearest whole number, and bring "
    "it into the range from 0 to $N - 1$. The first sample alone then gives $X(k)$.",
    r"For $N = 4$, $x(0) = 1$ and $x(1) = -j$, the ratio has the angle $-\pi/2$. "
    r"Each bin adds $2\pi/4$ to the turn, so "
    "that is $-1$ bins. Which of the bins 0 to 3 turns in the same way?",
)


def position(turn, N):
    return N * np.angle(turn) / (2 * np.pi)


for hint, k in {
    "np.angle lies between −π and π, so the upper bins come out negative. Take k modulo N.": lambda x0, x1, N: (
        round(position(x1 / x0, N))
    ),
    "Your tone turns the wrong way: x(1) is x(0) times exp(+j2πk/N).": lambda x0, x1, N: (
        round(position(x0 / x1, N)) % N
    ),
    "You drop the sign of the angle, so the upper bins land on the lower ones. "
    "Take k modulo N instead.": lambda x0, x1, N: abs(round(position(x1 / x0, N))),
    "You take the angle of x(1) alone, which includes the phase of X(k). "
    "Only the turn from x(0) to x(1) gives k.": lambda x0, x1, N: round(position(x1, N)) % N,
    "You cut k down to a whole number, so a rounding error such as 2.9999999 makes it 2. "
    "Round to the nearest.": lambda x0, x1, N: int(np.angle(x1 / x0) * N / (2 * np.pi)) % N,
    "You round k upwards, so a rounding error such as 3.0000001 makes it 4. Round to the nearest.": lambda x0, x1, N: (
        int(np.ceil(position(x1 / x0, N))) % N
    ),
    "A bin turns the tone by 2π/N, and you have divided by π/N.": lambda x0, x1, N: (
        round(2 * position(x1 / x0, N)) % N
    ),
    "A bin turns the tone by 2π/N, and your conversion lacks the 2π.": lambda x0, x1, N: (
        round(N * np.angle(x1 / x0)) % N
    ),
}.items():
    one_target.slip(hint)(lambda x0, x1, N, k=k: (k(x0, x1, N), ...))

for hint, height in {
    "The inverse DFT divides by N, so x(0) is X(k)/N.": lambda x0, x1, N: x0,
    "You divide x(0) by N, but the inverse DFT has done that already. Undo it.": lambda x0, x1, N: x0 / N,
    "X(k) is complex, and you return only its magnitude.": lambda x0, x1, N: N * abs(x0),
    "You take X(k) from x(1), which has been turned by one step. At n = 0 the exponential is 1.": lambda x0, x1, N: (
        N * x1
    ),
}.items():
    one_target.slip(hint)(lambda x0, x1, N, height=height: (..., height(x0, x1, N)))


BAGS = np.arange(1, 6)


def weighs(X, bags=BAGS, within=1):
    """For each weighing, whether these excesses give its reading."""
    return np.abs(np.array([bags, bags**2]) @ X - [1, 3]) < within * np.array([0.01, 0.03])


def reading_cause(X):
    """What can be shown about two excesses that do not give the readings."""
    swapped = X.copy()
    swapped[np.abs(X) > 1e-9] = X[np.abs(X) > 1e-9][::-1]
    for fits, words in [
        (weighs(-X), "Your excesses have the wrong signs."),
        (weighs(swapped), "Your two excesses are right, but each is in the other's bag."),
        (
            weighs(X, BAGS - 1),
            "Your excesses are one place too late, as if the first entry were bag 0. It is bag 1.",
        ),
        (weighs(X, BAGS + 1), "Your excesses are one place too early: the first entry is bag 1."),
        (
            weighs(X - 2 * (np.abs(X) > 1e-9)),
            "Those are the weights of the false coins. Give their excesses over 2 g.",
        ),
        (
            weighs(X - 2),
            "You have solved for the whole readings. The excesses account only for what is over 30 g and 110 g.",
        ),
        (weighs(X, within=8), "You are close. If you have rounded the excesses, give more decimals."),
    ]:
        if fits.all():
            return words
    if weighs(X).any():
        return (
            f"Only the {'first' if weighs(X)[0] else 'second'} reading is "
            "right, but both equations must hold at once."
        )
    return ""


@goal(points=2)
def frame_up(result):
    X = numbers(result, (5,))
    crooked = np.abs(X) > 1e-9
    require(
        crooked.sum() < 5 or not weighs(X - 2).all() or np.sum(np.abs(X - 2) > 1e-9) != 2,
        "Those are the weights of the coins. Give their excesses over 2 g.",
    )
    if crooked.sum() == 2 and not weighs(X).all():
        readings = (
            f"The scale would read {BAGS @ (2 + X):.2f} g and {BAGS**2 @ (2 + X):.2f} g, not 31 g and 113 g."
        )
        require(False, f"{readings} {reading_cause(X)}".strip())
    require(not crooked[2], "Bag 3 is the innocent one, so the third entry must be 0.")
    require(crooked.sum() == 2, f"Exactly two entries must be nonzero; you have {crooked.sum()}.")


frame_up.hints(
    "Each weighing is one equation. If only two bags have an excess, how many unknowns are there?",
    "Choose any two bags other than bag 3. Write the two weighings as equations in their excesses, with the amounts by "
    "which the readings are too high on the right. Solve them, and put the results in their places among five entries.",
    "The readings are 1 g and 3 g too high. With bags 1 and 5, the first weighing says $X(1) + 5X(5) = 1$. What does "
    "the second say?",
)

for words, excesses in {
    "innocent": [0, 0, 1 / 3, 0, 0],
    "Exactly two": [0, 0.5, 0, 0, 0],
    "Only the first reading": [0.5, 0.25, 0, 0, 0],
    "wrong signs": [1, -1, 0, 0, 0],
    "the other's bag": [0, 1 / 8, 0, 1 / 4, 0],
    "one place too late": [0, 0, 1 / 4, 0, 1 / 8],
    "one place too early": [1 / 4, 0, 1 / 8, 0, 0],
    "weights of the false coins": [0, 2.25, 0, 2.125, 0],
    "weights of the coins": [2, 2.25, 2, 2.125, 2],
    "whole readings": [-51, 41, 0, 0, 0],
    "more decimals": [0, 0.25, 0, 0.12, 0],
}.items():
    frame_up.rejects(words)(lambda excesses=excesses: excesses)


def schedule_cause(slots, mu):
    """What can be shown about slots whose coherence is too high."""
    if len(slots) <= 8:
        return f"With {len(slots)} pulses, even the Welch bound is too high."
    if mu > 1 - 1e-9:
        return "All the gaps between your slots share a factor with 64, so some columns are aliases of each other."
    if np.ptp(slots) < 32:
        return (
            f"Your slots crowd into a stretch of {np.ptp(slots) + 1:.0f}, so neighbouring columns look alike."
        )
    if len(slots) < 16:
        return f"You use only {len(slots)} of the 16 pulses."
    patterns = np.random.default_rng(0).permuted(np.tile(np.arange(64) < 16, (2000, 1)), axis=1)
    better = np.mean(np.abs(np.fft.fft(patterns))[:, 1:].max(axis=1) / 16 < mu)
    return f"About {better:.0%} of random schedules do better than yours."


@goal()
def schedule(result):
    slots = numbers(result)
    require(
        len(slots) != 64 or not np.isin(slots, [0, 1]).all(),
        "That marks each slot with 0 or 1. Give the numbers of the slots that you use.",
    )
    require(np.isin(slots, np.arange(64)).all(), "The slots must be whole numbers from 0 to 63.")
    require(len(set(slots)) == len(slots), "A slot appears twice, but they must all be different.")
    require(len(slots) <= 16, f"You use {len(slots)} pulses, but there is power for only 16.")
    mu = np.abs(np.exp(2j * np.pi * np.outer(np.arange(1, 64), slots) / 64).mean(axis=1)).max()
    if not mu < 1 / 3 - 1e-9:
        measured = (
            f"The coherence is {mu:.3f}, which guarantees only K < "
            f"{(1 + 1 / mu) / 2:.2f}, and that leaves out K = 2."
        )
        require(False, f"{measured} {schedule_cause(slots, mu)}")


schedule.hints(
    r"For which $\mu$ does $K < \frac12(1 + 1/\mu)$ hold with $K = 2$? "
    r"Would evenly spaced or adjacent slots come near that?",
    "Draw 16 different slots at random, and score them by the largest of their `overlaps`. Repeat this many times, and "
    "keep the schedule with the lowest score. Set `schedule` to its slots, not to its score.",
    "One draw is `slots = np.random.default_rng().choice(64, 16, replace=False)`, and its coherence is "
    "`overlaps(64, slots).max()`. That is typically about 0.43, which guarantees only $K < 1.7$. What must your loop "
    "remember as it goes?",
)

for words, slots in {
    "aliases of each other": np.arange(16) * 4,
    "crowd into a stretch of 16": np.arange(16),
    "Welch bound": [0, 1, 3, 9],
    "only 10 of the 16": [0, 1, 3, 9, 14, 22, 31, 40, 47, 60],
    "random schedules do better": [*range(8), *range(35, 59, 3)],
    "power for only 16": np.arange(64),
    "with 0 or 1": np.arange(64) < 16,
    "appears twice": [0, 1, 3, 3, 9],
    "whole numbers": np.linspace(0, 63, 16),
}.items():
    schedule.rejects(words)(lambda slots=slots: slots)


nyquist = written()


def unit_columns(A):
    return A / np.linalg.norm(A, axis=0)


def hiding_places(rng):
    yield np.array([[1, 0, 0.8], [0, 1, 0.6]]), 2
    yield np.array([[1, 0, 0.6], [0, 1, -0.8]]), 2
    yield np.array([[1, 0, 0.8j], [0, 1, 0.6]]), 2
    yield np.array([[1, 0, 0.8], [0, 1, 0.6]]), 3  # dependent columns leave no trace at all
    yield np.eye(3), 1
    # The worst three columns do not include the worst pair.
    yield unit_columns(np.array([[1, 1, 0, 0, 0], [0, 0.5, 0, 0, 0.1], [0, 0, 1, 0, 1], [0, 0, 0, 1, 1]])), 3
    for shape, K in (((4, 7), 3), ((6, 9), 4)):
        yield unit_columns(rng.normal(size=shape)), K
        yield unit_columns(rng.normal(size=shape) + 1j * rng.normal(size=shape)), K


def energies_on(A, support):
    """The extremes of ‖AX‖² on one support, least first."""
    stretches = np.linalg.svd(A[:, support], compute_uv=False)
    return stretches[-1] ** 2 * (len(support) <= len(A)), stretches[0] ** 2


def trace_cause(X, A, K):
    """What can be shown about a sparse unit vector that is not the faintest."""
    support = np.flatnonzero(np.abs(X) > 1e-9)
    low, high = energies_on(A, support)
    energy = np.linalg.norm(A @ X) ** 2
    if len(support) < K:
        return f"You use only {len(support)} of the {K} entries that are allowed."
    if np.isclose(energy, low):
        return "Your weights are the best for your columns, but another support hides better."
    if np.isclose(np.linalg.norm(A @ X.conj()) ** 2, low):
        return "The conjugate of your vector would be the faintest on its support."
    if np.isclose(energy, high):
        return "On your support, yours is the loudest vector: it belongs to the largest eigenvalue."
    return f"On your own support, other weights would leave only {low:.4f}."


@goal(hiding_places, points=3)
def best_hidden(result, A, K):
    X, N = numbers(result, real=False), A.shape[1]
    require(len(X) == N, f"Return an entry for each of the {N} columns, zeros included. You return {len(X)}.")
    count = np.sum(np.abs(X) > 1e-9)
    require(count <= K, f"Your vector has {count} nonzero entries, but K is {K}.")
    length = np.linalg.norm(X)
    lost = np.iscomplexobj(A) and not X.imag.any() and length < 1
    require(
        abs(length - 1) < 1e-6,
        f"Your vector's length is {length:.4g}, not 1." + " It is real, although A is complex." * bool(lost),
    )
    energy = np.linalg.norm(A @ X) ** 2
    least = min(energies_on(A, support)[0] for support in combinations(range(N), K))
    if not energy < least + 1e-6:
        require(False, f"Your ‖AX‖² is {energy:.4f}, and a fainter one exists. {trace_cause(X, A, K)}")


best_hidden.hints(
    "If you were told the support, which weights would come through with the least energy? And how would you "
    "compare that support with another?",
    "For each support, form the table of inner products of its columns, and call `np.linalg.eigh`. Remember the "
    "support with the smallest eigenvalue, and the eigenvector that goes with it. Put that into an array of "
    "zeros which can hold complex values.",
    "Take the columns $[1, 0]$, $[0, 1]$ and $[0.8, 0.6]$, with $K = 2$. The supports $\\{0, 1\\}$, $\\{0, 2\\}$ and "
    "$\\{1, 2\\}$ have the inner products 0, 0.8 and 0.6, so their least energies are 1, 0.2 and 0.4. Which "
    "weights give the 0.2, and where do they go among the three entries?",
)


def hidden(A, K, *, pick=lambda vectors: vectors[:, 0], choose=min, table=lambda B: B.conj().T @ B):
    support = choose(combinations(range(A.shape[1]), K), key=lambda support: energies_on(A, support)[0])
    X = np.zeros(A.shape[1], complex)
    X[list(support)] = pick(np.linalg.eigh(table(A[:, support]))[1])
    return X


for words, answer in {
    "zeros included": lambda A, K: hidden(A, K)[hidden(A, K) != 0],
    "nonzero entries, but K is": lambda A, K: hidden(A, A.shape[1]),
    "not 1": lambda A, K: 2 * hidden(A, K),
    "although A is complex": lambda A, K: hidden(A, K).real,
    "largest eigenvalue": lambda A, K: hidden(A, K, pick=lambda vectors: vectors[:, -1]),
    "another support hides better": lambda A, K: hidden(A, K, choose=lambda sets, key: list(sets)[-1]),
    "conjugate of your vector": lambda A, K: hidden(A, K, table=lambda B: B.T @ B.conj()),
    "other weights would leave": lambda A, K: hidden(
        A, K, table=lambda B: np.abs(B.conj().T @ B) + np.diag(np.arange(K))
    ),
    "You use only 2 of the 3": lambda A, K: hidden(A, min(K, 2)),
}.items():
    best_hidden.rejects(words)(answer)


# Only in edition 1.
def matrices(rng):
    yield np.array([[1.0, 1.0], [0.0, 1.0]])
    yield np.array([[1.0, 0.0, -3.0], [0.0, 2.0, 1.0]])
    yield np.array([[1, 1, 1], [1j, -1j, 0.5]])
    yield np.array(
        [[1.0, 2.0, 1.0], [1.0, 2.0, 0.0]]
    )  # parallel columns overlap as fully as the diagonal does
    yield np.array([[1, 0.5, 2j], [1j, 1, -2]])  # and so do these, through a complex factor
    yield np.array([[1.0, 0.0], [0.0, 2.0], [0.0, 0.0]])  # taller than wide, and with no overlap
    for shape in ((3, 5), (6, 14)):
        yield rng.normal(size=shape).round(2)
        yield (rng.normal(size=shape) + 1j * rng.normal(size=shape)).round(2)


def cosines(A, product=np.vdot):
    return np.array([product(a, b) / np.linalg.norm(a) / np.linalg.norm(b) for a, b in combinations(A.T, 2)])


@function(matrices)
def coherence(A):
    return np.abs(cosines(A)).max()


coherence.hints(
    r"If every column had length 1, what would the entry $(i, k)$ of $A^H A$ be? Which of its entries must not count?",
    "Divide each column by its own length. One matrix product then gives all the overlaps. "
    "Take their magnitudes, remove "
    "the diagonal by its position, and return the largest that is left.",
    r"For the columns $[1, 0]^T$ and $[1, 1]^T$, the lengths are 1 and $\sqrt2$, "
    r"and the inner product is 1, so the overlap "
    r"is 0.707. Now try $[1, j]^T$ and $[1, -j]^T$. What difference does the conjugate make?",
)


@coherence.slip("Every column overlaps itself completely. Leave out the pairs with i = k.")
def _(A):
    return 1.0


@coherence.slip("Divide each column by its length first.")
def _(A):
    return max(abs(np.vdot(a, b)) for a, b in combinations(A.T, 2))


@coherence.slip("For complex columns, conjugate one of the two: A.conj().T, not A.T.")
def _(A):
    return np.abs(cosines(A, np.dot)).max()


def below_one(A):
    overlaps = np.abs(cosines(A))
    return overlaps[overlaps < 0.999999].max(initial=0)


def off_diagonal(A):
    return np.abs(np.triu(A.conj().T @ A, 1)).max()


for hint, answer in {
    "You leave out every overlap that equals 1, but two different columns can be parallel. Remove the diagonal "
    "by its position, not by its value.": below_one,
    "Take the magnitude of each overlap before the maximum: "
    "columns that point opposite ways are parallel too.": lambda A: cosines(A).real.max(),
    "You take the magnitude after the maximum. A large negative overlap counts too, so take it first.": lambda A: (
        abs(cosines(A).max())
    ),
    "You keep only the real part of each overlap. Its magnitude is wanted.": lambda A: np.abs(
        cosines(A).real
    ).max(),
    "You compare only neighbouring columns. The worst pair can be any two.": lambda A: max(
        coherence.oracle(A[:, k : k + 2]) for k in range(A.shape[1] - 1)
    ),
    "You scale by the size of the whole matrix. Each column needs its own length.": lambda A: off_diagonal(
        A / np.linalg.norm(A)
    ),
    "You divide by the squared lengths of the columns. A length needs a square root.": lambda A: off_diagonal(
        A / np.linalg.norm(A, axis=0) ** 2
    ),
    "You scale the rows to length 1, but it is the columns that are compared.": lambda A: off_diagonal(
        A / np.linalg.norm(A, axis=1, keepdims=True)
    ),
    "You compare the rows, but coherence is about the columns.": lambda A: coherence.oracle(A.T),
    "That is the average overlap. Coherence is that of the worst pair.": lambda A: np.abs(cosines(A)).mean(),
}.items():
    coherence.slip(hint)(answer)
