import numpy as np
import pywt

haar_by_hand = [6, 0, 4 / np.sqrt(2), -2 / np.sqrt(2)]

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


def denoise(x):
    sigma = np.median(np.abs(pywt.dwt(x, "coif1", "periodization")[1])) / 0.6745
    versions = []
    for shift in range(32):
        approximation, *details = pywt.wavedec(np.roll(x, shift), "coif1", "periodization", level=5)
        kept = [pywt.threshold(H, 3.3 * sigma, "hard") for H in details]
        versions.append(np.roll(pywt.waverec([approximation, *kept], "coif1", "periodization"), -shift))
    return np.mean(versions, axis=0)
