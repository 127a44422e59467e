import numpy as np
import sympy as sp
from scipy import signal

from dsplab.ztransform import n, u


def left_sided(b, a, count):
    b = np.pad(b, (0, len(a) - len(b)))
    return signal.lfilter(b[::-1], a[::-1], signal.unit_impulse(count))


m = sp.Symbol("m", integer=True)
two_sided = -(2 ** (m - n)) * u(n - m) / 3 - 4 * 2 ** (n - m) * u(m - n - 1) / 3


def double_pole(p):
    return 1, 1 + 1 / p


at_zero = (2 / (0.5 * 3), 2.5 / (0.5 * (0.5 - 3)))


def undo_echo(y, gain):
    if abs(gain) < 1:
        return signal.lfilter([1], [1, gain], y[:-1])
    return signal.lfilter([1], [gain, 1], y[:0:-1])[::-1]  # x(n - 1) = (y(n) - x(n)) / gain


live_call = """
The stable inverse is left-sided, so each output needs samples that have not arrived yet. Its weights fade as 0.8
to the power of the distance, so we can keep only the nearest 30 or so and wait for those samples. That gives a
causal FIR filter, at the price of a delay of 30 samples and an error of about 0.1%.
"""
