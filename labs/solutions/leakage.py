import numpy as np
from scipy import signal

hamming_readings = tuple(
    20 * np.log10((0.54 / u - 0.23 / (u + 1) - 0.23 / (u - 1)) / (0.54 * np.pi)) for u in (0.5, 10.5)
)


def true_amplitude(peak, d, N):
    return peak * np.sinc(d / N) / (N * np.sinc(d))


def tuner(x, fs):
    magnitude = np.abs(np.fft.rfft(x * signal.get_window("hann", len(x))))
    k = signal.find_peaks(magnitude, height=0.25 * magnitude.max())[0][0]
    a, b, c = magnitude[k - 1 : k + 2]
    return (k + 1.5 * (c - a) / (a * (1 + c / b) + b + c)) * fs / len(x)


def faint_tone(x):
    def tallest(x):
        magnitude = np.abs(np.fft.fft(x * signal.get_window("hann", 64)))
        k = magnitude.argmax()
        a, b, c = magnitude[k - 1 : k + 2]
        return k, 1.5 * (c - a) / (a * (1 + c / b) + b + c)

    k, d = tallest(x)
    X = np.fft.fft(x * np.exp(-2j * np.pi * d * np.arange(64) / 64))
    X[k] = 0
    return sum(tallest(np.fft.ifft(X))) + d


two_jobs = """
A bin is 80 Hz, so the equal tones are only 1.5 bins apart. They call for the narrowest main lobe, the
rectangular window's; Blackman's is six bins wide and cannot be relied on to part them. The faint tone is about
six bins away, outside any of the main lobes, so side lobes decide: use Blackman or Hann. The rectangular
window still leaks at about -26 dB there, and would bury it.
"""


# Only in edition 1.
worst_reading = 20 * np.log10(2 / np.pi)
