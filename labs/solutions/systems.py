import numpy as np
import sympy as sp

from dsplab.signals import Signal

a, b, n = sp.symbols("a b n")

properties = {"linear": True, "time-invariant": False, "causal": False, "memoryless": False, "stable": True}


def convolution(x, h):
    return sum(x(k) * h.shift(k) for k in x.n)


cascade = (a ** (n + 1) - b ** (n + 1)) / (a - b)


def worst_input(h):
    return Signal(np.sign(h.values), h.start).reverse()


canceller = Signal((-0.6) ** np.arange(6)).upsample(800)

loud_echo = """
The endless canceller has the values (-0.6)^k, whose magnitudes add up to 1/(1 - 0.6) = 2.5, so it is stable.
With an echo of gain 1 the values are +1, -1, +1, ... for ever, the sum is infinite, and it is unstable. Every
sample of noise then comes back every 0.1 s without fading, so the noise in the output builds up without limit.
"""
