import numpy as np

from dsplab.exercises import FFT, function, goal, numbers, require, value, written
from dsplab.fourier import bit_reversal

ANY_FFT = [*FFT, "dsplab.fourier.radix2"]

two_bins = value(
    (5 + 0j, 1 + 2j),
    slips={
        "The two are exchanged. The exponent of W is negative, so W² is -j when N = 8.": (1 + 2j, 5),
        "O(2) must be multiplied by the twiddle factor W² before you add and subtract.": (4 + 3j, 2 - 1j),
    },
)


def powers_of_two(rng):
    yield np.array([1.0, 0.0, 2.0, 1.0])
    yield np.array([3.0])
    yield np.array([1.0, 2.0])
    yield rng.normal(size=8).round(1)
    for length in (16, 256):
        yield rng.normal(size=(length, 2)).round(2) @ [1, 1j]


@function(powers_of_two, points=4, forbid=ANY_FFT)
def my_fft(x):
    # Each column is made of the DFTs of samples that lie a fixed stride apart.
    strides = len(x) >> np.arange(len(x).bit_length())
    return np.array(
        [np.concatenate([np.fft.fft(x[n::step]) for n in bit_reversal(step)]) for step in strides]
    )


def columns(first, twiddle, *, real=False):
    """The diagram from this first column, with `twiddle(k, block length)` as the factors."""
    result, size = [first], 2
    while size <= len(first):
        even, odd = np.hsplit(result[-1].reshape(-1, size), 2)
        odd = odd * twiddle(np.arange(size // 2), size)
        column = np.hstack([even + odd, even - odd]).ravel()
        result.append(column.real if real else column)
        size *= 2
    return np.array(result)


def forward(k, size):
    return np.exp(-2j * np.pi * k / size)


@my_fft.slip("That is the DFT, so the hard part is done. Return all the columns, from the shuffled input on.")
def _(x):
    return np.fft.fft(x)


@my_fft.slip("The first column is the input in bit-reversed order: x[bit_reversal(len(x))].")
def _(x):
    return columns(x, forward)


@my_fft.slip("Your twiddle factors turn the wrong way: the exponent is negative.")
def _(x):
    return columns(x[bit_reversal(len(x))], lambda k, size: forward(-k, size))


@my_fft.slip(
    "Each stage builds DFTs as long as its blocks, so divide the twiddle's angle by that length, not N."
)
def _(x):
    return columns(x[bit_reversal(len(x))], lambda k, size: forward(k, len(x)))


@my_fft.slip("Your later columns are all the same array, changed in place. Store a copy after each stage.")
def _(x):
    first, *later = columns(x[bit_reversal(len(x))], forward)
    return np.array([first] + later[-1:] * len(later))


@my_fft.slip("A real array has dropped the imaginary parts. Start from x.astype(complex).")
def _(x):
    return columns(x[bit_reversal(len(x))], forward, real=np.isrealobj(x))


@my_fft.slip("Every column is the last one, because they are all the same array. Store a .copy() of each.")
def _(x):
    return np.tile(np.fft.fft(x), (len(x).bit_length(), 1))


def multiples_of_three(rng):
    yield np.array([0.0, 1.0, 0.0])
    yield np.arange(6.0)
    for length in (9, 30):
        yield rng.normal(size=(length, 2)).round(2) @ [1, 1j]


@function(multiples_of_three, points=3, forbid=ANY_FFT)
def split_three(x):
    return np.fft.ifft(np.fft.fft(x).reshape(-1, 3).T)


@split_three.slip(
    "The blocks are combined correctly, but sample m of array r still needs its twiddle, W_N^(rm)."
)
def _(x):
    return np.fft.fft(x.reshape(3, -1), axis=0)


@split_three.slip(
    "That is how decimation in time begins. Here each array mixes all three consecutive blocks."
)
def _(x):
    return x.reshape(-1, 3).T


def lengths(rng):
    yield from [1000, 1024, 1025, 2188, 1_000_000]
    yield from np.rint(10 ** rng.uniform(3, 6, size=10)).astype(int).tolist()


@goal(lengths, points=2)
def fast_length(result, n):
    length = float(numbers(result, ()))
    require(length.is_integer() and length >= n, f"The length must be a whole number, and at least {n}.")
    require(length <= 1.15 * n, f"That is {length / n - 1:.0%} longer than {n}. Try mixing twos and threes.")
    rest = int(length)
    for factor in (2, 3):
        while rest % factor == 0:
            rest //= factor
    require(rest == 1, f"Splitting {length:.0f} in twos and threes gets stuck at {rest}.")


@fast_length.rejects("mixing twos and threes")
def _(n):
    return 2 ** (n - 1).bit_length()


@fast_length.rejects("gets stuck")
def _(n):
    return n + -n % 6


small_transforms = written()
