from functools import partial

import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written


def readings(power=4, noise=1, distance=np.pi / 3):
    """The two filters' output powers for N = 2, at this distance from the tone."""
    diagonal, cross = power + noise, power * np.cos(distance)
    return (diagonal + cross) / 2, (diagonal**2 - power**2) / (2 * (diagonal - cross))


two_readings = value(
    readings(),
    points=2,
    slips={
        "You use the tone's amplitude where R needs its power.": readings(power=2),
        "A conjugate is missing or misplaced, so your tone is at −π/2. R has exp(jπ/2) below its diagonal.": readings(
            distance=2 * np.pi / 3
        ),
        "Your R is real, as for a tone at ω = 0. This tone's a is [1, j].": readings(distance=np.pi / 6),
        "Those are the readings at the tone itself. Tune both filters to π/6.": readings(distance=0),
        "You have left the noise out of R. It adds its power along the diagonal.": (
            readings(noise=0)[0],
            ...,
        ),
        "The STFT's filter is a/2, and it appears twice in the power, so divide by 4.": (
            2 * readings()[0],
            ...,
        ),
        "Your first reading is for the filter a, whose gain is 2. The STFT's is a/2.": (
            4 * readings()[0],
            ...,
        ),
        "Your second number is Capon's denominator. The power is one over it.": (
            readings()[0],
            1 / readings()[1],
        ),
        "Your inverse has not been divided by the determinant of R.": (readings()[0], readings()[1] / 9),
    },
)
two_readings.hints(
    r"Two different vectors $\mathbf a$ appear here. "
    r"Which frequency builds $\mathbf R$, and which one is the filter tuned to?",
    r"Form $\mathbf R = |A|^2\mathbf a\mathbf a^H + \sigma^2\mathbf I$ with the tone's vector, "
    r"and invert it. Then, with "
    r"the vector for $\pi/6$, work out $\mathbf a^H\mathbf R\mathbf a/4$ and $1/(\mathbf a^H\mathbf R^{-1}\mathbf a)$. "
    "The two terms off the diagonal are conjugates, so they add up to a cosine.",
    r"The tone's vector is $[1, j]^T$, so the rows of $\mathbf R$ are $[5, -4j]$ and $[4j, 5]$. "
    "What is its determinant?",
)


def white(size, rng):
    return rng.normal(size=(size, 2)) @ [1, 1j] / np.sqrt(2)


def singular(x, N=16):
    """The correlation matrix's eigenvalues, largest first, and its eigenvectors, without forming it."""
    snapshots = np.lib.stride_tricks.sliding_window_view(x, N).T
    vectors, values, _ = np.linalg.svd(snapshots, full_matrices=False)
    return values**2 / snapshots.shape[1], vectors


def mixtures(rng):
    for amplitudes, scale in [
        ([], 1),
        ([1.6], 1e-4),
        ([300, 2], 1),
        ([5, 5, 5], 1e3),
        ([40, 30, 20, 9, 1.6], 0.1),
    ]:
        count = len(amplitudes)
        while True:
            omega = rng.choice(np.arange(-3, 3, 0.75), count, replace=False) + rng.uniform(0, 0.2, count)
            x = np.exp(1j * np.outer(np.arange(200), omega)) @ np.array(amplitudes) + white(200, rng)
            values = singular(x)[0]
            if np.all(values[:count] > 20) and np.all(np.abs(np.log(values[count:])) < np.log(3)):
                yield scale * x
                break


@function(mixtures)
def count_tones(x):
    values = singular(x)[0]
    return int(np.sum(values > 10 * values[-1]))


count_tones.hints(
    "Whatever the number of tones, which of the 16 eigenvalues are sure to belong to the noise?",
    "Estimate the noise power from those, and count the eigenvalues that are several times larger. A threshold that "
    "is a multiple of the floor does not care about the scale of `x`.",
    "At least 11 of the 16 belong to the noise, so their median does. For the lab's `three` it is about 0.01, and "
    "the weakest tone's eigenvalue is over 50 times that. What multiple would separate the two kinds?",
)

for hint, rule in {
    "You count from a fixed level, but the scale of x is unknown. Compare with the floor.": lambda values: (
        np.sum(values > 10)
    ),
    "You compare with the mean eigenvalue, which a strong tone lifts above a weak one.": lambda values: (
        np.sum(values > values.mean())
    ),
    "You compare with the largest eigenvalue, but a weak tone may be far below it.": lambda values: np.sum(
        values > values[0] / 10
    ),
    "You take the largest ratio of neighbours. It may lie between two tones, or within pure noise.": lambda values: (
        np.argmax(values[:-1] / values[1:]) + 1
    ),
    "You take the largest difference between neighbours, which may lie between two tones.": lambda values: (
        np.argmax(-np.diff(values)) + 1
    ),
    "Half of the eigenvalues lie above their median, even in pure noise. Leave a margin.": lambda values: 8,
    "That is the number of noise eigenvalues. The tones have the others.": lambda values: np.sum(
        values < 10 * values[-1]
    ),
}.items():
    count_tones.slip(hint)(lambda x, rule=rule: int(rule(singular(x)[0])))


def tones(rng):
    n = np.arange(20)
    yield np.exp(0.5j * n[:4]), 1
    yield np.exp(0.95j * n) + np.exp(1.05j * n), 2
    for count in (2, 3, 4):
        omega = rng.choice(np.arange(-2.8, 2.5, 0.6), count, replace=False) + rng.uniform(0, 0.2, count)
        amplitudes = rng.uniform(0.5, 2, count) * np.exp(2j * np.pi * rng.random(count))
        yield np.exp(1j * np.outer(n, omega)) @ amplitudes, count


@function(tones, points=3, tolerance=1e-4)
def pisarenko(x, K):
    # Without noise, K tones obey a recursion of order K, whose poles are the same roots.
    rows = np.lib.stride_tricks.sliding_window_view(x, K + 1)
    step = np.linalg.lstsq(rows[:, :-1], rows[:, 1:])[0]
    return np.sort(np.angle(np.linalg.eigvals(step)))


pisarenko.hints(
    r"Write out $\mathbf v^H\mathbf a$ term by term, with $z$ in place of $e^{j\omega}$. What are the coefficients of "
    "this polynomial, and what do its roots say about the tones?",
    r"Build $\mathbf R$ from snapshots of $K + 1$ samples, as the lab does, and take the eigenvector of its "
    "smallest eigenvalue, which is a *column*. "
    "Turn it into the polynomial's coefficients, in the order that `np.roots` "
    "wants. The angles of the roots, sorted, are the frequencies.",
    r"For $K = 1$ and $x(n) = e^{j0.5n}$, every snapshot is a multiple of "
    r"$[1, e^{j0.5}]^T$, and the noise eigenvector is "
    r"a multiple of $[1, -e^{j0.5}]^T$. The equation is $v_0^* + v_1^* z = 0$, that is, $1 - e^{-j0.5}z = 0$. Which "
    "coefficient must `np.roots` be given first?",
)


@pisarenko.slip(
    "Your frequencies are negated, so one conjugate or one reversal is missing or extra. R averages x times its "
    "conjugate transpose, the coefficients are the conjugates of v, and v[0] goes with z⁰."
)
def _(x, K):
    return -pisarenko.oracle(x, K)[::-1]


for hint, convert in {
    "Give the frequencies between −π and π, as np.angle does.": lambda omega: np.sort(omega % (2 * np.pi)),
    "You return the magnitudes of the frequencies. A complex tone's frequency has a sign.": lambda omega: (
        np.sort(np.abs(omega))
    ),
    "Those are the roots z. Each frequency is the angle of a root.": lambda omega: np.sort(
        np.exp(1j * omega)
    ),
    "You sort the complex roots, which orders them by real part. "
    "Take their angles first, and then sort.": lambda omega: np.angle(np.sort(np.exp(1j * omega))),
}.items():
    pisarenko.slip(hint)(lambda x, K, convert=convert: convert(pisarenko.oracle(x, K)))


def from_eigenvectors(x, K, *, choose=lambda V: V[:, 0], conjugate=np.conj, order=np.sort):
    snapshots = np.lib.stride_tricks.sliding_window_view(x, K + 1).T
    V = np.linalg.eigh(snapshots @ conjugate(snapshots).T / snapshots.shape[1])[1]
    return order(np.angle(np.roots(choose(V)[::-1].conj())))


for hint, changes in {
    "You take a row of the matrix of eigenvectors. Each eigenvector is a column.": {"choose": lambda V: V[0]},
    "You take the eigenvector of the largest eigenvalue, which belongs to the signal. np.linalg.eigh puts "
    "the smallest first.": {"choose": lambda V: V[:, -1]},
    "R needs the conjugate transpose of the snapshots, and you use the plain transpose.": {
        "conjugate": np.asarray
    },
    "Your frequencies are right, but not in ascending order.": {"order": np.asarray},
}.items():
    pisarenko.slip(hint)(partial(from_eigenvectors, **changes))


the_price = written()

LAG = np.arange(-24, 24)


def twin_chirps(rng):
    rates = (
        rng.uniform(0.0056, 0.006),
        -rng.uniform(0.0056, 0.006),
        rng.uniform(0.001, 0.003),
        -rng.uniform(0.001, 0.003),
    )
    for rate, low, phase in zip(rates, (0.55, 2.25, 1.1, 1.7), (2, np.pi, 0, -1), strict=True):
        omega = low + rng.uniform(0, 0.1) + np.array([0, rng.uniform(0.06, 0.1)])
        steady = np.exp(1j * np.outer(LAG, omega)) @ [1, np.exp(1j * phase)]
        yield (steady * np.exp(1j * rate * LAG**2) + 0.001 * white(48, rng)).round(5)


def without_rate(x, rate):
    return x * np.exp(-1j * rate * LAG**2)


def shift_frequencies(x):
    """The frequencies of two steady tones, by ESPRIT."""
    large = singular(x)[1][:, :2]
    return np.sort(np.angle(np.linalg.eigvals(np.linalg.lstsq(large[:-1], large[1:])[0])))


def fitted_twins(x):
    """The rate and the two frequencies that fit best, which stand in for the true ones."""

    def misfit(guess):
        columns, steady = np.exp(1j * np.outer(LAG, guess[1:])), without_rate(x, guess[0])
        return (steady - columns @ np.linalg.lstsq(columns, steady)[0]).view(float)

    rate = min(np.linspace(-0.006, 0.006, 121), key=lambda rate: singular(without_rate(x, rate))[0][2])
    best = scipy.optimize.least_squares(
        misfit, [rate, *shift_frequencies(without_rate(x, rate))], x_scale="jac"
    ).x
    return best[0], np.sort(best[1:])


def twin_cause(found, rate, true):
    """What can be shown about two frequencies that miss the goal."""
    gap, true_gap = np.ptp(found), np.ptp(true)
    if np.abs(found[::-1] - true).max() <= 0.01:
        return "They are right, but not in ascending order."
    if np.abs(found + 48 * rate - true).max() <= 0.01:
        return "Those are the frequencies at x[0]. The chirps have moved on by the centre, x[24]."
    if gap < 0.02:
        return "Your two are almost the same, as neighbouring points on one peak would be."
    if np.abs(found[:, None] - true).min(axis=1).max() > 0.4:
        return "At least one of yours is far from both chirps."
    if gap > true_gap + 0.02:
        return f"Yours are too far apart: {gap:.3f}, against {true_gap:.3f}. The chirps' rate is {rate:.5f}."
    return f"The chirps' rate is {rate:.5f}."


@goal(twin_chirps, points=4)
def twin_frequencies(result, x):
    found, (rate, true) = numbers(result, (2,)), fitted_twins(x)
    if not np.abs(found - true).max() <= 0.01:
        report = f"You give {found[0]:.3f} and {found[1]:.3f}, but the frequencies are {true[0]:.3f} and {true[1]:.3f}."
        require(False, f"{report} {twin_cause(found, rate, true)}")


twin_frequencies.hints(
    "When the rate has been taken out exactly, how many eigenvalues stand above the noise? What does a wrong rate do "
    "to the next one?",
    r"Try rates from $-0.006$ to $0.006$, in steps of 0.00005 or less, and keep the one that makes the third largest "
    "eigenvalue least. Straighten `x` with it, and take MUSIC's two tallest peaks, on a grid much finer than 0.01.",
    "Count the samples from the centre, with `m = np.arange(-24, 24)`, so that straightening leaves the frequencies "
    "there as they were. The score of one rate is then "
    "`np.linalg.eigh(correlation_matrix(x * np.exp(-1j * beta * m**2), 16))[0][-3]`.",
)

for words, answer in {
    "not in ascending order": lambda x: fitted_twins(x)[1][::-1],
    "frequencies at x[0]": lambda x: shift_frequencies(
        x * np.exp(-1j * fitted_twins(x)[0] * (LAG + 24) ** 2)
    ),
    "almost the same": lambda x: fitted_twins(x)[1][0] + np.array([0, 0.001]),
    "far from both": lambda x: 1000 * fitted_twins(x)[1],
    "too far apart": shift_frequencies,
}.items():
    twin_frequencies.rejects(words)(answer)
