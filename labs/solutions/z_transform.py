import numpy as np
import sympy as sp

from dsplab.ztransform import ROC, z


def looped(bar, start, point):
    first_playing = np.sum(bar * complex(point) ** -(start + np.arange(len(bar))))
    return first_playing / (1 - point ** -len(bar))


new_ring = ROC(2 / 3, 4)

a, N = sp.symbols("a N")
burst = ((a / z) ** 2 - (a / z) ** (N + 1)) / (1 - a / z)

damper = [1, -2 * 0.9 * np.cos(np.pi / 3), 0.9**2]

final_value = """
The sum converges only for |z| > 1.1, so z = 1 is outside the region, and the formula's value there says nothing
about this sequence. The pole at 1.1 breaks the theorem's condition: its term grows, and there is no final value.
The limit measures only the weight of a pole at z = 1, and this X(z) has none.
"""


# Only in edition 1.
def z_value(x, start, point):
    return np.sum(x * complex(point) ** -(start + np.arange(len(x))))
