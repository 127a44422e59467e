import numpy as np

from dsplab.design import allpass

arrivals = (300 * (1 + 0.7) / (1 - 0.7) / 8, 300 * (1 - 0.7) / (1 + 0.7) / 8)


def reflect_zeros(h):
    zeros = np.roots(h)
    outside = np.abs(zeros) > 1
    gain = abs(h[0]) * np.prod(np.abs(zeros[outside]))
    zeros[outside] = 1 / zeros[outside].conj()
    return gain * np.atleast_1d(np.poly(zeros)).real


two_taps = (3, -1)

corrector = allpass(0.59 * np.exp([0.15j * np.pi, -0.15j * np.pi]))

loud_echo = """
No: each impulse response is the other reversed, so their zeros are mirror images and their gains are equal.
The first has its zeros at radius 0.5^(1/100), inside the circle, and y(n) = x(n) - 0.5 y(n - 100) undoes it.
After the second path that filter leaves (0.5 + z^-100)/(1 + 0.5 z^-100), an allpass: the gain is flat, but a
click still comes out as a train of fading echoes.
"""
