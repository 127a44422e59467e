import numpy as np
from scipy import signal

# Ten antisymmetric taps. The type III filter has a zero at each end, and the type II filter adds one at z = -1.
cascade_type = (4, 1, 2)


def amplitude(h, w):
    angles = w[:, None] * ((len(h) - 1) / 2 - np.arange(len(h)))
    return np.cos(angles) @ h if np.allclose(h, h[::-1]) else np.sin(angles) @ h


# The error alternates at x = 1/2, 0 and -1, and is zero at x = 1. This is the three-point moving average.
three_taps = (1 / 3, 2 / 3, 1 / 3)


def alternations(error):
    signs = np.sign(error[np.abs(error) >= 0.99 * np.abs(error).max()])
    return 1 + np.count_nonzero(signs[1:] != signs[:-1])


rumble_filter = signal.remez(37, [0, 500, 1000, 4000], [0, 1], weight=[10 ** (55 / 20), 1 / 0.02], fs=8000)

hiss_or_whistle = """
For the whistle I would take the equiripple filter. The whistle may fall on the worst frequency of the stopband, and
that design makes the worst gain as small as it can be for the given passband ripple. For the hiss I would take least
squares. Hiss has power at every frequency, so what gets through is the sum of the squared gain over the whole
stopband, which is the very thing that least squares keeps small. Its ripples die away from the edge, whereas those of
the equiripple filter stay at full height all the way to the Nyquist frequency.
"""
