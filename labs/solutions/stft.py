import numpy as np
from scipy.signal import ShortTimeFFT, get_window


def loudest(x, fs, N, R):
    starts = np.arange(0, len(x) - N + 1, R)
    S = np.array([np.fft.rfft(get_window("hann", N) * x[start : start + N]) for start in starts]).T
    return (starts + N / 2) / fs, np.abs(S).argmax(axis=0) * fs / N


beads = """
The window's main lobe is 500 Hz wide, so both tones fall into the same bins, where their STFTs add as complex
numbers. The spectrogram is |S1 + S2|² = |S1|² + |S2|² + 2 Re(S1 S2*). The last term turns at the difference
frequency, 100 Hz, so the tones reinforce and cancel every 10 ms. A long window keeps S1 and S2 in different bins,
and the term disappears.
"""

best_length = 8000 * np.sqrt(4 / 2500)


blackman_hop = (600 // 5, 5 * (0.42**2 + 0.5**2 / 2 + 0.08**2 / 2))


def rebuild(S, w, R):
    N = len(w)
    total, weight = np.zeros((2, N + R * (S.shape[1] - 1)))
    for p, column in enumerate(S.T):
        total[p * R : p * R + N] += w * np.fft.irfft(column)
        weight[p * R : p * R + N] += w**2
    return total / weight


def unwhistle(x):
    stft = ShortTimeFFT(get_window("hann", 256), hop=64, fs=8000)
    S = stft.stft(x)
    whistle = stft.f[np.abs(S).argmax(axis=0)]
    S[np.abs(stft.f[:, None] - whistle) < 110] = 0
    return stft.istft(S, k1=len(x))


# Only in edition 1.


def slide(previous, entering, leaving):
    k = np.arange(len(previous))
    rectangular = np.exp(2j * np.pi * k / len(k)) * (previous + (-1) ** k * (entering - leaving))
    return rectangular, rectangular / 2 + (np.roll(rectangular, 1) + np.roll(rectangular, -1)) / 4
