import numpy as np
from scipy import signal

from dsplab.quadratic import wigner

peak_bins = (250 // 2, (650 - 500) // 2)


def halfway(x, n, K):
    reach = min(n, len(x) - n)
    m, k = np.arange(-reach, reach), np.arange(K)[:, None]
    return (np.exp(-1j * np.pi * k * (2 * m + 1) / K) @ (x[n + m] * np.conj(x[n - m - 1]))).real


missing_line = (300 + 140, (3 / 2) ** 2)


def centres(t, f, W):
    return f @ W / W.sum(axis=0), W @ t / W.sum(axis=1)


def track(x, fs):
    _, f, W = wigner(signal.hilbert(x), fs, window=np.hanning(49), bins=512)
    return f[W.argmax(axis=0)]


silent_middle = """
At t = 0 the ghost ripples along frequency, and its positive and negative stripes cancel in the sum, which leaves
almost no power. Along time it does not ripple, so it does not cancel: it supplies the fringes that the spectrum of
two pulses really has. Without it the frequency marginal would be the smooth sum of the two separate energy spectra.
"""
