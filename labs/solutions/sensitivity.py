import numpy as np

lowest_tone = 8000 * np.arccos((2 - 2**-8) / 2) / (2 * np.pi)


def predicted_bits(poles, tolerance):
    worst = 0
    for m, pole in enumerate(poles):
        powers = abs(pole) ** np.arange(len(poles))
        worst = max(worst, powers.sum() / abs(np.prod(pole - np.delete(poles, m))))
    return max(int(np.ceil(np.log2(worst / 2 / tolerance))), 0)


def safe_bits(a):
    for bits in range(30, -1, -1):
        if max(abs(np.roots(np.round(a * 2**bits) / 2**bits))) >= 0.999:
            return bits + 1
    return 0


# 116/61 is very close to 2 cos(2π 50/1000), and a2 = 58/64 makes the gain 1 at both ends of the band.
hum_notch = (np.array([61, -116, 61]) / 64, np.array([64, -116, 58]) / 64)

stopband = """
The cascade. Each of its pairs of zeros comes from one section, 1 + c/z + 1/z^2, and rounding c only slides
the pair along the unit circle, so the nulls remain. The parallel form makes its zeros by cancellation between
branches that are each far larger than 0.001. Small errors in the branches upset that cancellation: the
nulls fill in, and even above 1100 Hz the stopband reaches -47 dB.
"""


# Only in edition 1.
def pole_shift(poles, m, errors):
    powers = poles[m] ** np.arange(len(poles))[::-1]
    return -(powers @ errors) / np.prod(poles[m] - np.delete(poles, m))
