import numpy as np

from dsplab.signals import Signal

warped = Signal([3, 1, 4, 1, 5, 9], start=-1).shift(-5).downsample(2).reverse()

thinned = (2 * np.pi - 3 * 0.6 * np.pi, 0.6 * np.pi - 0.4)


def tone_period(f, fs):
    return fs // np.gcd(f, fs)


def conjugate_parts(x):
    mirror = x.reverse().conj()
    return (x + mirror) / 2, (x - mirror) / 2


least_energy = """
The energy is that of the odd part plus that of the even part, so it is least when the even part is zero: the
signal is then the odd part itself. If x(n) = 0 for n < 0, then x(n) is twice the odd part for every n > 0.
Only x(0) is lost, because the odd part is always zero there.
"""


def best_table(ratio, longest):
    size = min(range(1, longest + 1), key=lambda size: abs(round(ratio * size) / size - ratio))
    return np.cos(2 * np.pi * round(ratio * size) * np.arange(size) / size)


loop = np.sqrt(2 * 0.02) * best_table(261.63 / 8000, 250)

# Only in edition 1.

omega_440 = 2 * np.pi * 440 / 16_000
