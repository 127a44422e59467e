import numpy as np

from dsplab.design import discretize


def double_pole(p, dt):
    pole = np.exp(p * dt)
    return [0, dt**2 * pole, 0], [1, -2 * pole, pole**2]


def matched_z(zeros, poles, gain, dt):
    b, a = (np.atleast_1d(np.poly(np.exp(roots * dt))).real for roots in (zeros, poles))
    at_dc = gain * (np.prod(-zeros) / np.prod(-poles)).real
    return np.pad(b, (len(a) - len(b), 0)) * at_dc * a.sum() / b.sum(), a


longest_step = 6 / 25  # z = 1 + sΔt, so |z|² = 1 - 6Δt + 25Δt²


def prewarped_pair(notes, width, fs):
    first, second = ([1, width, (2 * fs * np.tan(np.pi * note / fs)) ** 2] for note in notes)
    num = np.convolve([width, 0], np.add(first, second))
    return discretize(num, np.convolve(first, second), 1 / fs, "bilinear")


two_notes = prewarped_pair([1000, 2400], 100, 8000)

false_calm = """
With sΔt = 0.1 ± j, the backward difference gives |z| = 1/|0.9 ∓ j| = 0.74, and the bilinear transform gives
|2.1 ± j|/|1.9 ∓ j| = 1.08. The backward difference misleads: it shows an unstable system settling down. Only the
left half-plane goes inside its small circle, so part of the right half-plane lands between that circle and
the unit circle. The bilinear map sends the imaginary axis to the unit circle, so it keeps instability too.
"""


# Only in edition 1.

landings = (np.exp(-0.5), 1 / (1 + 0.5), (2 - 0.5) / (2 + 0.5))
