import numpy as np
from scipy import signal


def bartlett(x, M):
    segments = np.reshape(x[: len(x) // M * M], (-1, M))
    return np.mean(np.abs(np.fft.fft(segments)) ** 2 / M, axis=0)


best_width = (32 * np.pi**4 * 400**2 / (3 * 2**2)) ** (1 / 5)

first_order = (-3 / 5, 5 - 3 / 5 * 3)


def estimate_psd(x):
    # Blackman-Tukey, with a Parzen taper, which cannot give negative power.
    lags = np.arange(48)
    r = np.array([x[lag:] @ x[: len(x) - lag] for lag in lags]) / len(x)
    return 2 * np.fft.fft(r * signal.windows.parzen(95)[47:], 512).real - r[0]


rhythm = """
It supports a broad hump: periods of roughly two to six years carry much more power than those of a year or less, by
more than the interval's width of about 7 dB. It does not support one fixed period. Within the hump the
differences are smaller than the interval, and a periodogram bin is exponential, so among twenty bins one is
expected to stand about 5 dB above the true level by luck alone.
"""
