import numpy as np
from scipy import special

two_positives = 0.001 * 0.996**2 / (0.001 * 0.996**2 + 0.999 * 0.018**2)

# The CDF is ξ³, so the density is 3ξ², the mean 3/4 and the mean square 3/5.
peak_meter = 3 / 4, 3 / 5 - (3 / 4) ** 2


def laplacian_noise(size, variance, rng):
    return rng.laplace(0, np.sqrt(variance / 2), size)


def alarm_rate(limit, variance):
    return 1 - special.erf(limit / np.sqrt(2 * variance))


def add_noise(s, snr_db, rng):
    variance = np.mean(np.abs(s) ** 2) / 10 ** (snr_db / 10)
    real, imaginary = rng.normal(0, np.sqrt(variance / 2), (2, len(s)))
    return s + real + 1j * imaginary


heavy_tails = """
The average has the characteristic function Φ(θ/M)^M = exp(-|θ|/M)^M = exp(-|θ|), the same as one sample. So
averaging gains nothing at all: a longer record just contains a larger outlier. The median ignores how far out
the outliers lie, and its spread does fall as 1/√M.
"""
