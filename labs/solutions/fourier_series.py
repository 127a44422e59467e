import numpy as np
import sympy as sp

# Both are harmonics of 2 rad/s.
common_period = np.pi

# The signal is cos(2πt/3) + 1/2 − cos(2πt/4)/2, and the powers of different frequencies add.
period_and_power = (12, 1 / 2 + 1 / 4 + 1 / 8)

t = sp.Symbol("t", real=True)
two_decays = (sp.exp(-t) - sp.exp(-3 * t)) / 2

# At the upper limit, exp(−j2πn) is 1.
n = sp.Symbol("n", integer=True)
leak_coefficient = (1 - sp.exp(-2)) / (2 * (1 + sp.I * sp.pi * n))

odd = np.arange(1, 26, 2)
gentle_square = 4 / (np.pi * odd) * np.cos(np.pi * odd / 54) ** 2


def with_echo(X, T, g, d):
    Omega = 2 * np.pi * np.arange(len(X)) / T
    return X * (1 + g * np.exp(-1j * Omega * d))


sine_series = """
It must be zero at both ends. The odd extension puts -x next to x at t = 0 and at t = 1/2, so any other end value
makes a jump of twice that value; the ramp ends at 1/2 and jumps by 1. The even extension puts each end value next
to itself, so it is continuous whatever those values are, with a corner at worst.
"""


# Only in edition 1.


def hartley(X):
    both_sides = np.concatenate([np.conj(X[:0:-1]), X])
    return both_sides.real - both_sides.imag
