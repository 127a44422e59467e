import numpy as np


def alias(f, fs):
    return abs(f - fs * round(f / fs))


product_rate = 2 * (3000 + 500 + 500)


def fractional_delay(x, delay):
    n = np.arange(len(x))
    return np.sinc(n[:, None] - delay - n) @ x


chain_output = (30, (1 + np.cos(2 * np.pi * 30 / 100)) / 2)

anti_alias = np.sinc(np.arange(-45, 46) / 6) / 6 * np.hamming(91)

guard_band = """
At 4 kHz, what lies between 2000 and 2500 Hz folds to between 2000 and 1500 Hz, which is outside the band that
we keep, and a digital filter can remove it later. A tone at 3000 Hz lands on 1000 Hz. Its samples are then
exactly those of a wanted tone, so nothing after the converter can tell the two apart.
"""
