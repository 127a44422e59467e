import numpy as np
from scipy import optimize, signal

from dsplab.design import allpass

two_pass_cutoff = 100 / np.pi * np.arctan(np.tan(np.pi * 20 / 100) / (np.sqrt(2) - 1) ** (1 / 4))


def reflect_zeros(h):
    zeros = np.roots(h)
    outside = np.abs(zeros) > 1
    gain = abs(h[0]) * np.prod(np.abs(zeros[outside]))
    zeros[outside] = 1 / zeros[outside].conj()
    return gain * np.atleast_1d(np.poly(zeros)).real


two_taps = (3, -1)


def fit_delay(lowpass, edge, target):
    band = np.linspace(0, edge, 100)

    def section(places):  # two radii, then two angles
        poles = places[:2] * np.exp(1j * places[2:])
        return allpass([*poles, *poles.conj()])

    def error(places):
        return signal.group_delay(lowpass, band)[1] + signal.group_delay(section(places), band)[1] - target

    start = [0.5, 0.5, edge / 4, 3 * edge / 4]
    return section(optimize.least_squares(error, start, bounds=(0, [0.95, 0.95, np.pi, np.pi])).x)


corrector = fit_delay(signal.butter(6, 0.4), 0.35 * np.pi, 11)

loud_echo = """
No: each impulse response is the other reversed, so their zeros are mirror images and their gains are equal.
The first has its zeros at radius 0.5^(1/100), inside the circle, and y(n) = x(n) - 0.5 y(n - 100) undoes it.
After the second path that filter leaves (0.5 + z^-100)/(1 + 0.5 z^-100), an allpass: the gain is flat, but a
click still comes out as a train of fading echoes.
"""


# Only in edition 1.

arrivals = (300 * (1 + 0.7) / (1 - 0.7) / 8, 300 * (1 - 0.7) / (1 + 0.7) / 8)
