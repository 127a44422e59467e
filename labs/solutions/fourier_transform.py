import numpy as np
import sympy as sp
from scipy import signal

Omega = sp.Symbol("Omega", real=True)
late_spike = 4 / (4 + Omega**2) * sp.exp(-3 * sp.I * Omega)

# The transform is a box of height π between −3 and 3.
sinc_energy = np.pi**2 * 6 / (2 * np.pi)


def demodulate(x, fs):
    phase = np.unwrap(np.angle(signal.hilbert(x)))
    return np.gradient(phase, 1 / fs) / (2 * np.pi)


def dispersed(t, a, b):
    W = (t - b) / a  # the frequency whose group delay, aW + b, is t
    phase = -a * W**2 / 2 - b * W + W * t - np.sign(a) * np.pi / 4
    return np.exp(-(W**2) + 1j * phase) / np.sqrt(2 * np.pi * abs(a))


falling_whistle = """
The group delay is 0.4 - 0.0001 f seconds, so 2500 Hz arrives at 0.15 s and 1000 Hz at 0.3 s: the pitch falls.
A system with gain 1 and phase -2π(0.00005 f²) for positive f (and the opposite for negative f) adds a delay of
0.0001 f. Every frequency then arrives at 0.4 s, as one knock.
"""
