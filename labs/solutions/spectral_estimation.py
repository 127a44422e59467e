import numpy as np
from scipy import signal, stats


def bartlett(x, M):
    segments = np.reshape(x[: len(x) // M * M], (-1, M))
    return np.mean(np.abs(np.fft.fft(segments)) ** 2 / M, axis=0)


# With u = M/100, the slope of 0.24/u⁴ + variance × u is zero at u⁵ = 0.96/variance.
best_segments = (100 * (0.96 / 0.02) ** (1 / 5), 100 * (0.96 / 0.002) ** (1 / 5))


def estimate_psd(x):
    # Blackman-Tukey, with a Parzen taper, which cannot give negative power.
    lags = np.arange(48)
    r = np.array([x[lag:] @ x[: len(x) - lag] for lag in lags]) / len(x)
    return 2 * np.fft.fft(r * signal.windows.parzen(95)[47:], 512).real - r[0]


def peak_by_luck(height, K, bins):
    stays_below = stats.chi2.cdf(2 * K * 10 ** (height / 10), 2 * K)
    return 1 - stays_below**bins


rhythm = """
It supports a broad hump: periods of roughly two to six years carry much more power than those of a year or less, by
more than the interval's width of about 7 dB. It does not support one fixed period. Within the hump the
differences are smaller than the interval, and a periodogram bin is exponential, so luck alone puts the tallest of
23 bins 5.7 dB above the true level in about four records out of ten.
"""

# Only in edition 1.
best_width = (32 * np.pi**4 * 400**2 / (3 * 2**2)) ** (1 / 5)
