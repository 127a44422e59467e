import numpy as np

# The taps that are not zero are the middle one and the 11 pairs at n = ±1, ±3, ..., ±21.
half_band_cost = (11 + 1, 11 + 11, 42)


def family(zero):
    return np.poly([zero, np.conj(zero), 1 / zero, 1 / np.conj(zero)]).real


def resonator(Hk, k, N):
    pole = np.exp(2j * np.pi * k / N)
    return [2 * Hk.real, -2 * (Hk * np.conj(pole)).real], [1, -2 * pole.real, 1]


sum_lengths = [5, 6, 7, 8]

exact_cancellation = """
Its feedback gain is exactly 1, which needs no rounding, and sums of whole numbers are exact. So the pole sits
exactly on the comb's zero, and each sample that was added is later subtracted in full. The resonator's
2 cos(2 pi k/N) cannot be stored exactly. A corrupted total, though, never passed through the comb, so nothing
takes it out again: the output keeps that offset for ever. In a tapped delay line the bad value drops off the
end within N ticks.
"""


# Only in edition 1.
folded_cost = (21, 20 + 20, 40)
