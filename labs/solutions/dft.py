import numpy as np


def bin_hertz(k, N, fs):
    return (k if k < N / 2 else k - N) * fs / N


hidden_cosine = (-8 / 16, 2 * abs(12 - 12j) / 16, 3 * 800 / 16, np.angle(12 - 12j))


missing = (3 + 3j, (36 + 2 * 18 + 2 * 9) / 6)


def interpolate(x, factor):
    X, half = np.fft.fft(x), (len(x) + 1) // 2
    zeros = np.zeros((factor - 1) * len(x))
    return factor * np.fft.ifft(np.concatenate([X[:half], zeros, X[half:]])).real


def which_key(x, fs):
    magnitude = np.abs(np.fft.fft(x, fs))  # padded to one second, so that bin k is k Hz
    row = np.argmax(magnitude[[697, 770, 852, 941]])
    column = np.argmax(magnitude[[1209, 1336, 1477]])
    return ["123", "456", "789", "*0#"][row][column]


padding = """
The bins are closer, so the DTFT of those 20 ms is drawn more finely and the top of a lone peak is easier to
locate. The DTFT itself is unchanged: tones much closer than 1/(20 ms) = 50 Hz still merge. To separate them,
record for longer, at least one over their spacing.
"""
