import numpy as np
from scipy import linalg

first_order = (-3 / 5, 5 - 3 / 5 * 3)


def model_correlation(a, variance, most):
    # The inverse DFT repeats the autocorrelation, so leave it room to die away.
    psd = variance / np.abs(np.fft.fft(a, most + 512)) ** 2
    return np.fft.ifft(psd).real[: most + 1]


def inverse_lattice(ks, error):
    g, x = np.zeros(len(ks) + 1), []
    for f in error:
        for m in reversed(range(len(ks))):
            f = f - ks[m] * g[m]
            g[m + 1] = ks[m] * f + g[m]
        g[0] = f
        x.append(f)
    return np.array(x)


def find_formants(x):
    x = x * np.hanning(len(x))
    r = np.correlate(x, x, "full")[len(x) - 1 :]
    poles = np.roots(np.append(1, linalg.solve_toeplitz(r[:10], -r[1:11])))
    sharpest = sorted(poles[poles.imag > 0], key=abs)[-3:]
    return np.sort(np.angle(sharpest)) * 8000 / (2 * np.pi)


added_noise = """
The sum is (1 + |A|²)/|A|². Its numerator depends on frequency, so the noisy signal has zeros as well as the four
poles. That shows most at the quiet end, where the clean PSD falls to -19 dB but the noisy one levels off at 0 dB.
Four poles cannot make both the flat floor and two sharp peaks, and the fit gives up the peaks. Extra poles can
imitate the zeros, as 1/(1 + c/z + c²/z² + ...) imitates 1 - c/z, at the price of more variance.
"""
