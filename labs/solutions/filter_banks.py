import numpy as np
import pywt

# L2 = 12, H2 = 4 and H1 = (1.41, -4.24), so the 12 and the -4.24 are kept.
two_kept = [6, 6, 3, 9]

# The power gain of h is 1.8 at the tone, and so 0.2 at the alias.
stray_alias = (0.7, np.sqrt(1.8 * 0.2) / 2)

# Only the term 5k² of x(2n + k) survives.
parabola_detail = 5 * (-0.2241 + 4 * 0.8365 - 9 * 0.4830)

spikes = """
A fixed filter treats every moment alike. The spikes need high frequencies, so it must either pass those frequencies
everywhere, with their noise, or blunt the spikes. Each wavelet coefficient belongs to one band and one moment.
Thresholding keeps the high bands only at the spikes, where their coefficients rise above the noise, so it acts as a
lowpass filter whose cutoff follows the signal. That makes it nonlinear.
"""


def synthesise(L, H, h):
    g = (-1) ** np.arange(len(h)) * h[::-1]
    x = np.zeros(2 * len(L))
    for n in range(len(L)):
        x[(2 * n + np.arange(len(h))) % len(x)] += L[n] * h + H[n] * g
    return x


def denoise(x):
    sigma = np.median(np.abs(pywt.dwt(x, "coif1", "periodization")[1])) / 0.6745
    versions = []
    for shift in range(32):
        approximation, *details = pywt.wavedec(np.roll(x, shift), "coif1", "periodization", level=5)
        kept = [pywt.threshold(H, 3.3 * sigma, "hard") for H in details]
        versions.append(np.roll(pywt.waverec([approximation, *kept], "coif1", "periodization"), -shift))
    return np.mean(versions, axis=0)


# Only in edition 1.

haar_by_hand = [6, 0, 4 / np.sqrt(2), -2 / np.sqrt(2)]


def packets(x, h, stages):
    g = (-1) ** np.arange(len(h)) * h[::-1]
    bands = [x]
    for _ in range(stages):
        halves = []
        for position, band in enumerate(bands):
            frames = band[(np.arange(0, len(band), 2)[:, None] + np.arange(len(h))) % len(band)]
            low, high = frames @ h, frames @ g
            halves += [high, low] if position % 2 else [low, high]  # every second band is mirrored
        bands = halves
    return bands
