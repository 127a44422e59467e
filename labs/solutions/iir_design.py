import numpy as np
from scipy import signal

rejected_up_to = 8000 / np.pi * np.arctan(np.tan(np.pi * 3000 / 8000) / (10**4 - 1) ** (1 / 8))


def mirror(sos):
    mirrored = np.array(sos)
    mirrored[:, [1, 4]] *= -1
    return mirrored


def tuned(x, b, a, phase):
    return 2 * sum(carrier * signal.lfilter(b, a, carrier * x) for carrier in (np.cos(phase), np.sin(phase)))


whine_filter = signal.iirdesign([2900, 3700], [3200, 3400], 0.5, 50, ftype="ellip", fs=16_000, output="sos")

wagon_wheel = """
Spokes pass a pixel 22.8 times a second, which aliases to 22.8 - 24 = -1.2 Hz: the wheel seems to turn
backwards at 0.1 turns a second. That lies in the filter's passband, so the spokes stay. Only a filter before
the sampling helps, such as keeping the shutter open for the whole frame.
"""


# Only in edition 1.

plan = (16_000 * np.tan(np.pi / 4), 16_000 * np.tan(3 * np.pi / 8), 6)  # the order formula gives 5.99
