import numpy as np
import sympy as sp

# H = 2/(s − 2) − 1/(s + 3), and the stable ROC lies between the poles.
t = sp.Symbol("t", real=True)
stable_response = -sp.exp(-3 * t) * sp.Heaviside(t) - 2 * sp.exp(2 * t) * sp.Heaviside(-t)

# Y = (10/s + s + 5)/(s² + 2s + 5) = 2/s + (2 − (s + 1))/((s + 1)² + 4)
spring = 2 + sp.exp(-t) * (sp.sin(2 * t) - sp.cos(2 * t))

# Poles at −8 ± 6j.
controller = (100, 12)

# s(1 − H)X = 3(s + 4)/(s² + 4s + 20), at s = 0.
tracking_lag = 3 * 4 / 20


def butterworth_order(Wp, Ws, ap, a_s):
    passing, stopping = 10 ** (ap / 10) - 1, 10 ** (a_s / 10) - 1
    N = int(np.ceil(np.log(stopping / passing) / (2 * np.log(Ws / Wp))))
    return N, Wp / passing ** (1 / (2 * N)), Ws / stopping ** (1 / (2 * N))


wrong_wires = """
The poles are at -2 ± 3, that is at -5 and +1. The limit of sY(s) is still H(0) = 1, which suggests that the arm
arrives. But the final value theorem does not apply with a pole in the right half-plane. The response is
1 - exp(-5t)/6 - 5 exp(t)/6: the arm runs away in the wrong direction.
"""

# Only in edition 1.

both_ends = (3, 10 / 4)
