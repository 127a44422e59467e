import numpy as np

hearing_aid = (2 * 48 + 1, (50 - 7.95) / (2.285 * 96) * 16_000 / (2 * np.pi))


tail_error = 1 / 2 - (1 / 4 + 2 / np.pi**2 + 2 / (3 * np.pi) ** 2)


def bandpass(N, low, high):
    n = np.arange(N) - (N - 1) / 2
    ideal = (high * np.sinc(high * n / np.pi) - low * np.sinc(low * n / np.pi)) / np.pi
    return ideal * np.hamming(N)


soft_edge = (0.6, 0.11)

best_filter = """
A specification limits the worst error in the passband and the stopband, not the mean over all frequencies, and
truncation's worst ripple stays near 9% (-21 dB) at any length. The Hamming window has a larger mean squared
error, but nearly all of it lies in the wider transition band, where the specification asks for nothing. More
taps make that band as narrow as we need.
"""


# Only in edition 1.
latency = 1000 * (95 / 2 + 32 / 2) / 8000
