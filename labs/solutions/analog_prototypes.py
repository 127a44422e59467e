import numpy as np
from scipy import signal


def fit_stopband(wp, ws, loss, attenuation):
    eps, lam = np.sqrt(10 ** (loss / 10) - 1), np.sqrt(10 ** (attenuation / 10) - 1)
    N = int(np.ceil(np.log(lam / eps) / np.log(ws / wp)))
    return N, ws / lam ** (1 / N)


def rates_for(order, edge, loss, attenuation):
    growth = np.sqrt((10 ** (attenuation / 10) - 1) / (10 ** (loss / 10) - 1))
    ratios = growth ** (1 / order), np.cosh(np.arccosh(growth) / order)
    return tuple(edge + edge * ratio for ratio in ratios)  # the stopband edge aliases to the passband edge


lowest_rates = rates_for(6, 20, 0.5, 60)


def to_highpass(num, den, edge):
    powers = edge ** np.arange(len(den))
    num = np.pad(num[::-1], (0, len(den) - len(num))) * powers
    den = den[::-1] * powers
    return num / den[0], den / den[0]


telephone = signal.lp2bp_zpk(*signal.cheb1ap(4, 1), wo=2 * np.pi * np.sqrt(300 * 3400), bw=2 * np.pi * 3100)

settling = """
The Butterworth filter, although it has twice the order and starts later: it stays within 1% after 0.64 s,
against 0.93 s. Ringing dies away as exp(σt), so the pole nearest the imaginary axis decides: σ is about -6.4
for Butterworth and -2.7 for Chebyshev. The scheme limits only the gain for steady sinusoids, and
says nothing of phase or of how long a transient lasts.
"""


# Only in edition 1.

orders = (24, 10)  # from 23.66 and 9.98
