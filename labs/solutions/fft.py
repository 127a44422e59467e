import numpy as np

from dsplab.fourier import bit_reversal

half_bins = (((7 + 1j) + (1 - 3j)) / 2, ((7 + 1j) - (1 - 3j)) / 2 / -1j)


def my_fft(x):
    columns, size = [x[bit_reversal(len(x))]], 2
    while size <= len(x):
        blocks = columns[-1].reshape(-1, size)
        even, odd = blocks[:, : size // 2], blocks[:, size // 2 :]
        twiddled = odd * np.exp(-2j * np.pi * np.arange(size // 2) / size)
        columns.append(np.hstack([even + twiddled, even - twiddled]).ravel())
        size *= 2
    return columns


def split_three(x):
    first, second, third = x.reshape(3, -1)
    a, twiddles = np.exp(-2j * np.pi / 3), np.exp(-2j * np.pi * np.arange(len(first)) / len(x))
    return [(first + a**r * second + a ** (2 * r) * third) * twiddles**r for r in range(3)]


def fast_length(n):
    lengths = [2**twos * 3**threes for twos in range(21) for threes in range(14)]
    return min(length for length in lengths if length >= n)


small_transforms = """
The matrix product is one call to tuned, compiled code, while radix2 pays a fixed price in Python for every
stage. For small N that overhead is far more than the arithmetic. But better programming only gains a constant
factor, and the ratio of the operation counts, about N / log2 N, grows past any constant.
"""


# Only in edition 1.
two_bins = ((3 + 1j) - 1j * (1 + 2j), (3 + 1j) + 1j * (1 + 2j))
