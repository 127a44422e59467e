import numpy as np
from scipy import signal

# M = 5 folds at 4800 Hz, inside the band. M = 4 folds at 4000 and 6000 Hz, on either side of it.
free_decimation = (4, 4500 - 4000)

# The images are at 7000 and 9000 Hz, where the filter's gains are 0.482 and 0.414.
strongest_image = (7000, abs(1 + 2 * np.cos(2 * np.pi * 7000 / 24_000)) / 3)

which_first = """
Going down by 4 first passes through a rate of 4000 Hz, which can hold nothing above 2000 Hz. With a filter in front,
everything from 2000 to 6000 Hz is removed; without one it is aliased. Going up by 3 afterwards cannot bring it back,
since interpolation adds no information. Going up first passes through 48,000 Hz, which loses nothing, so the result
keeps the whole band up to 6000 Hz that the final rate can hold. The order would not matter for a signal with nothing
above 2000 Hz.
"""

one_filter = np.convolve([1, 2], [1, 0, 0, -1])


def interpolate(x, branches):
    L, K = branches.shape
    y = np.zeros(L * (len(x) + K - 1))
    for p in range(L):
        y[p::L] = np.convolve(x, branches[p])
    return y


two_stages = (
    4,
    signal.remez(20, [0, 1600, 10_000, 24_000], [1, 0], weight=[1, 5], fs=48_000),
    signal.remez(90, [0, 1600, 2000, 6000], [1, 0], weight=[1, 5], fs=12_000),
)
