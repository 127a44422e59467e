import numpy as np
from scipy.signal import find_peaks

two_readings = ((10 + 8 * np.cos(np.pi / 3)) / 4, 9 / (10 - 8 * np.cos(np.pi / 3)))


def count_tones(x):
    snapshots = np.lib.stride_tricks.sliding_window_view(x, 16).T
    eigenvalues = np.linalg.eigh(snapshots @ snapshots.conj().T)[0]
    return int(np.sum(eigenvalues > 6 * np.median(eigenvalues)))


def pisarenko(x, K):
    snapshots = np.lib.stride_tricks.sliding_window_view(x, K + 1).T
    _, V = np.linalg.eigh(snapshots @ snapshots.conj().T)
    return np.sort(np.angle(np.roots(V[::-1, 0].conj())))


the_price = """
With the noise 40 dB below each tone, both methods work. Between about 30 and 20 dB their peaks drift and then merge,
at a level that depends on the phase and on the draw of the noise. Told to expect one tone, MUSIC typically draws a
single confident peak near 1.0, where there is none. A few too many does little harm here. Both rely on R being the
clean sum of a few steady tones: the evidence for a second tone is a small second eigenvalue, which noise soon
buries. MUSIC also needs the count. The Fourier transform assumes neither, and its lump hardly changes.
"""


def twin_frequencies(x):
    def eigen(beta):
        straight = x * np.exp(-1j * beta * np.arange(-24, 24) ** 2)
        snapshots = np.lib.stride_tricks.sliding_window_view(straight, 16).T
        return np.linalg.eigh(snapshots @ snapshots.conj().T)

    rate = min(np.linspace(-0.006, 0.006, 241), key=lambda beta: eigen(beta)[0][-3])
    omega = np.linspace(0.4, 2.6, 1101)
    gains = eigen(rate)[1][:, :-2].conj().T @ np.exp(1j * np.outer(np.arange(16), omega))
    heights = 1 / np.sum(np.abs(gains) ** 2, axis=0)
    peaks = find_peaks(heights)[0]
    return np.sort(omega[peaks[np.argsort(heights[peaks])[-2:]]])
