import numpy as np
import pywt


def sine_transform(x):
    spread = np.zeros(4 * len(x))
    spread[1::2] = np.append(x, -x[::-1])
    return -np.fft.fft(spread)[1 : len(x) + 1].imag


by_sequency = [5 + 1 + 2 + 0, 5 + 1 - 2 - 0, 5 - 1 - 2 + 0, 5 - 1 + 2 - 0]


def inverse_haar(H):
    x = H[:1]
    while len(x) < len(H):
        difference = H[len(x) : 2 * len(x)]
        x = np.column_stack([x + difference, x - difference]).ravel() / 2
    return x


def denoise(x):
    levels = pywt.wavedec(x, "haar")  # the same coefficients as bases(512)["Haar"] @ x
    return pywt.waverec([np.where(np.abs(level) > 0.33, level, 0) for level in levels], "haar")


small_blocks = """
Blocks make the cosines local, as Haar's rows are. An edge then costs coefficients, and causes ripples, only in
the blocks that it crosses, and a block of sky needs little more than its mean. With very few coefficients,
neighbouring blocks no longer match at their borders, and the 8 × 8 grid shows.
"""
