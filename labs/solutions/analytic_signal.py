import numpy as np
import sympy as sp
from scipy import signal

# The arrows are opposed, so the sum turns more slowly than either of them.
quietest_moment = (3 - 2, (3 * 20 - 2 * 24) / (3 - 2))


def demodulate(x, fs):
    phase = np.unwrap(np.angle(signal.hilbert(x)))
    return np.gradient(phase, 1 / fs) / (2 * np.pi)


# φ″ = 2φ′, which is 2Ω at the stationary instant.
Omega = sp.Symbol("Omega", positive=True)
sweep_level = sp.sqrt(sp.pi / Omega)


def dispersed(t, a, b):
    W = (t - b) / a  # the frequency whose group delay, aW + b, is t
    phase = -a * W**2 / 2 - b * W + W * t - np.sign(a) * np.pi / 4
    return np.exp(-(W**2) + 1j * phase) / np.sqrt(2 * np.pi * abs(a))


flat_sweep = """
The sweep speeds up, so it spends less time in each rad/s at high frequencies, and leaves less energy there. The
magnitude is A(t) times the root of 2π/φ″(t), so it is flat if A is proportional to the root of φ″ = 200 exp(2t).
The envelope must grow as exp(t).
"""
