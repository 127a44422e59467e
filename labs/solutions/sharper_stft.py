import numpy as np


def count_tilings(samples):
    ways = [1]
    for length in range(1, samples + 1):
        ways.append(sum(ways[length - 2**power] for power in range(length.bit_length())))
    return ways[samples]


tiling_count = count_tilings(10)


def untile(S, widths):
    return np.concatenate([np.fft.ifft(block, norm="ortho") for block in np.split(S, np.cumsum(widths)[:-1])])


def rescue(x):
    n = np.arange(len(x))
    chirps = np.exp(1j * np.outer(np.linspace(-0.005, 0.005, 201), n**2))
    spectra = np.fft.fft(x / chirps)
    best, peak = np.unravel_index(np.abs(spectra).argmax(), spectra.shape)
    band = np.isin(n, (peak + np.arange(-4, 5)) % len(x))
    return np.fft.ifft(spectra[best] * band) * chirps[best]


click_angle = 90 + np.degrees(np.arctan(3))

the_price = """
With the noise 25 dB below each tone, both methods' peaks have drifted and barely stand apart; at 20 dB they have
merged. Told to expect one tone, MUSIC draws a single confident peak at 1.0, where there is none. Too many is
harmless here. Both rely on R being the clean sum of a few steady tones: the evidence for a second tone is a small
second eigenvalue, which noise soon buries. MUSIC also needs the count. The Fourier transform assumes neither.
"""


def pisarenko(x, K):
    snapshots = np.lib.stride_tricks.sliding_window_view(x, K + 1).T
    _, V = np.linalg.eigh(snapshots @ snapshots.conj().T)
    return np.sort(np.angle(np.roots(V[::-1, 0].conj())))
