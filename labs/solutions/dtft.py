import numpy as np

from dsplab.signals import Signal

steady = (3 * np.sqrt(3), 0.2 + np.pi / 6)


def silencer(remove, keep, fs):
    middle = -2 * np.cos(2 * np.pi * remove / fs)
    return np.array([1, middle, 1]) / (middle + 2 * np.cos(2 * np.pi * keep / fs))


def inverse_dtft(X, n):
    omega = np.linspace(-np.pi, np.pi, len(X), endpoint=False)
    return np.exp(1j * np.outer(n, omega)) @ X / len(X)


slope = Signal([(-1) ** n / n if n else 0 for n in range(-12, 13)], start=-12) * np.hamming(25)

the_jump = """
For an odd h the terms at n and -n cancel at omega = pi, so H is zero there and the error is pi, however long h
is. A finite sum is continuous, so it needs some room to come down. The window's low side lobes remove most of
the ripple. Its wider main lobe smears the jump further, so the response leaves the ideal line sooner.
"""

lowpass = (1 / 3, np.sin(2 * np.pi / 3) / (2 * np.pi), 1 / 3)
