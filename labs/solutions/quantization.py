import numpy as np

from dsplab.noise import output_variance


def multiply_codes(first, second, B):
    size = 2 ** (B + 1)
    p, q = (code - size if code >= 2**B else code for code in (first, second))
    return p * q // 2**B % size


# The noise power Δ²/12 may be 0.1² / 10⁸, which needs 14.8 fraction bits.
bits_needed = 1 + 15


def dithered(x, step, rng):
    dither = rng.uniform(-0.5, 0.5, (2, len(x))).sum(axis=0)
    return step * np.round(x / step + dither)


def direct2_noise(b, a, step):
    source = step**2 / 12
    return output_variance(b, a, (len(a) - 1) * source) + len(b) * source


dead_band = """
0.9 × 4 = 3.6 rounds back to 4, so the output stays at 4 for ever, as if the pole were at 1. The error is -0.4 at
every step. It is neither white nor zero-mean, and it is fixed by the signal, whereas the model assumes that the
signal crosses many steps between samples.
"""


# Only in edition 1.
def mu_law_value(code):
    s, e, m = code >> 7, (code >> 4) & 7, code & 15
    return (-1) ** s * (2 ** (e + 1) * (m + 16.5) - 33)
