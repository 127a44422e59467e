import numpy as np


def count_tilings(samples):
    ways = [1]
    for length in range(1, samples + 1):
        ways.append(sum(ways[length - 2**power] for power in range(length.bit_length())))
    return ways[samples]


tiling_count = count_tilings(10)


def untile(S, widths):
    return np.concatenate([np.fft.ifft(block, norm="ortho") for block in np.split(S, np.cumsum(widths)[:-1])])


def least_measure(x):
    least = np.zeros(len(x) + 1)
    for start in reversed(range(len(x))):
        stops = [start + 2**power for power in range((len(x) - start).bit_length())]
        least[start] = min(
            np.abs(np.fft.fft(x[start:stop], norm="ortho")).sum() + least[stop] for stop in stops
        )
    return least[0]


best_lean = (0.2 + 0.8 - 0.3, 0.004 - 0.003)

one_rate = """
Harmonic h is at h times the pitch, so it also glides h times as fast. The peaks at about −300, −650 and −1350 Hz a
second are 3, 6 and 12 times a fall of a little over 100 Hz a second. One β cancels one rate, so no value suits all
the harmonics. With c = −1250 the fundamental is left with a false climb of about 1150 Hz a second. The longer the
window, the farther that carries it during a frame, so its peak would get wider and lower still.
"""


def rescue(x):
    n = np.arange(len(x))
    chirps = np.exp(1j * np.outer(np.linspace(-0.005, 0.005, 201), n**2))
    spectra = np.fft.fft(x / chirps)
    best, peak = np.unravel_index(np.abs(spectra).argmax(), spectra.shape)
    band = np.isin(n, (peak + np.arange(-4, 5)) % len(x))
    return np.fft.ifft(spectra[best] * band) * chirps[best]


# Only in edition 1.

click_angle = 90 + np.degrees(np.arctan(3))
