import numpy as np
from scipy import fft

# At 60 Hz, aω - Ω0 is 0.2 Ω0, and exp(-(0.2 Ω0)² / 2) must be 0.01.
hum_wavelet = (15.174, 15.174 / (2 * np.pi * 50 / 1000))

high_tones = """
The wavelet's bandwidth is f/Q, about 47 Hz at 150 Hz, so both tones fall into one filter and beat. The STFT's stays at
6.6 Hz wherever the tones are. Q is proportional to Ω0, so raising Ω0 to 30 narrows the band to 8 Hz and the tones
part. But every wavelet is then over five times as long, and the two clicks merge.
"""


def safe_amplitudes(W, scales):
    n = np.arange(W.shape[1])
    safe = np.minimum(n, n[::-1]) >= np.sqrt(2) * scales[:, None]
    return 2 * np.mean(np.abs(W), axis=1, where=safe) / np.sqrt(scales)


def stockwell(x, omega):
    m = np.arange(len(x))
    sigma = 2 * np.pi / omega
    windows = np.exp(-(((m - m[:, None]) / sigma) ** 2) / 2) / (sigma * np.sqrt(2 * np.pi))
    return windows @ (x * np.exp(-1j * omega * m))


def merge(rows, bands):
    spectrum = np.sum(np.conj(bands) * fft.rfft(rows), axis=0)
    return fft.irfft(spectrum / np.sum(np.abs(bands) ** 2, axis=0))


def track(x):
    f = np.geomspace(8, 200, 160)
    a = 5.336 * 1000 / (2 * np.pi * f[:, None])
    size = len(x) + 500
    response = np.exp(-((a * 2 * np.pi * fft.fftfreq(size) - 5.336) ** 2) / 2)
    amplitude = np.abs(fft.ifft(fft.fft(x, size) * response))[:, : len(x)]
    return f[amplitude.argmax(axis=0)]


# Only in edition 1.

hum_scale = 5.33645 / (2 * np.pi * 50 / 1000)
