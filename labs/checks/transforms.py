import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written


def records(rng):
    yield np.array([1.0, 0.0])
    yield np.array([2.0])
    for length in (3, 8, 25):
        yield rng.normal(size=length).round(2)


@function(records, points=3, forbid=["scipy.fft.*dst*", "scipy.fft.*dct*"])
def sine_transform(x):
    return scipy.fft.dst(x)


@sine_transform.slip("The DFT's kernel is cos - j sin, so the sines are minus its imaginary part.")
def _(x):
    return -scipy.fft.dst(x)


@sine_transform.slip("Bin 0 of an odd signal is always zero. S(k) has k + 1 in it, so take bins 1 to N.")
def _(x):
    return np.append(0, scipy.fft.dst(x)[:-1])


@sine_transform.slip("Two things: the sines are minus the imaginary part, and they are in bins 1 to N.")
def _(x):
    return np.append(0, -scipy.fft.dst(x)[:-1])


by_sequency = value(
    [8, 4, 2, 6],
    slips={
        "That is natural order. Sort the rows by how often they change sign.": [8, 6, 4, 2],
        "That is dyadic order. Count the sign changes in your last two rows.": [8, 4, 6, 2],
    },
)


def coefficients(rng):
    yield np.array([3.0, 1.0])
    yield np.array([5.0])
    yield np.array([4.0, 0.0, 2.0, 0.0])
    for length in (8, 64):
        yield rng.normal(size=length).round(2)


def haar_matrix(length):
    if length == 1:
        return np.ones((1, 1))
    return np.vstack([np.kron(haar_matrix(length // 2), [1, 1]), np.kron(np.eye(length // 2), [1, -1])])


@function(coefficients, points=3)
def inverse_haar(H):
    return np.linalg.solve(haar_matrix(len(H)), H)


@inverse_haar.slip("A sum plus a difference is twice the sample. Halve at every level.")
def _(H):
    return haar_matrix(len(H)).T @ H


@inverse_haar.slip("Dividing by N suits the WHT, but Haar's rows have different norms. Halve at every level.")
def _(H):
    return haar_matrix(len(H)).T @ H / len(H)


def readings(rng):
    for _ in range(4):
        jumps = np.zeros(512)
        jumps[80 * np.arange(1, 6) + rng.integers(-30, 30, 5)] = rng.choice([-1, 1], 5) * rng.uniform(
            1.5, 3, 5
        )
        yield (np.cumsum(jumps) + 0.1 * rng.normal(size=512)).round(3)


@goal(readings)
def denoise(result, x):
    # The jumps are fifteen times the noise, and the mean between two of them is within about 0.01 of the level.
    stretches = np.split(x, np.sort(np.argsort(np.abs(np.diff(x)))[-5:]) + 1)
    level = np.concatenate([np.full(len(stretch), stretch.mean()) for stretch in stretches])
    error = np.sqrt(np.mean((numbers(result, (512,)) - level) ** 2))
    require(
        error < 0.06,
        f"The RMS error is {error:.3f}, and must be below 0.06. Which transform needs few coefficients for a jump? "
        "Use its orthonormal form, with a threshold just above nearly all of the noise.",
    )


@denoise.rejects("RMS error")
def _(x):
    return x


@denoise.rejects("Which transform")
def _(x):
    cosines = scipy.fft.dct(x, norm="ortho")
    return scipy.fft.idct(cosines * (np.abs(cosines) > 0.3), norm="ortho")


small_blocks = written()
