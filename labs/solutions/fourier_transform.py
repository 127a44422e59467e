import numpy as np
import sympy as sp

Omega = sp.Symbol("Omega", real=True)
late_spike = 4 / (4 + Omega**2) * sp.exp(-3 * sp.I * Omega)


def beep_spectrum(Omega, W0, D):
    def delayed_box(W):
        return D * np.sinc(W * D / (2 * np.pi)) * np.exp(-1j * W * D / 2)

    return (delayed_box(Omega - W0) + delayed_box(Omega + W0)) / 2


# Five whole cycles of 50 Hz, and six of 60 Hz.
averaging_time = 0.1

# The transform is a box of height π between −3 and 3.
sinc_energy = np.pi**2 * 6 / (2 * np.pi)


falling_whistle = """
The group delay is 0.4 - 0.0001 f seconds, so 2500 Hz arrives at 0.15 s and 1000 Hz at 0.3 s: the pitch falls.
A system with gain 1 and phase -2π(0.00005 f²) for positive f (and the opposite for negative f) adds a delay of
0.0001 f. Every frequency then arrives at 0.4 s, as one knock.
"""
