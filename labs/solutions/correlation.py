import numpy as np


def cross_correlation(y, x, most):
    return np.array([np.mean(y[lag:] * np.conj(x[: len(x) - lag])) for lag in range(most + 1)])


def find_delay(x, y):
    sums = np.correlate(y - y.mean(), x - x.mean(), "full")
    return np.argmax(np.abs(sums)) - (len(x) - 1)


difference_psd = 8 - 2 * 4 * np.cos(2 * np.pi / 3)


def snr_gain(w):
    return np.sum(w) ** 2 / np.sum(w**2)


def find_tone(x):
    calm = np.where(np.abs(x) < 3 * np.median(np.abs(x)), x, 0)
    return np.argmax(np.abs(np.fft.fft(calm, 16 * len(x)))) / 16


longer_record = """
By a little less. The tone's bin gains exactly 3 dB over each noise bin, but there are now 127 rivals instead of
63, and the tallest of more rivals is taller. At -10 dB with N = 128 the chance of a wrong peak is about 4%,
against 2.5% at -7 dB with N = 64.
"""


# Only in edition 1.

bin_variance = 3**2 * 3 * 256 / 8
