import numpy as np
from scipy import stats


def fit_laplacian(x):
    m = np.median(x)
    return m, np.mean(np.abs(x - m))


fall_bound = 0.5**2 / (1 + 2**4 + 3**4 + 4**4)


def poll_interval(k, N):
    angles = np.arcsin(np.sqrt(k / N)) + np.array([-2, 2]) / (2 * np.sqrt(N))
    low, high = np.sin(np.clip(angles, 0, np.pi / 2)) ** 2
    return low, high


def difference_interval(x, y, rng):
    first, second = (rng.choice(record, (2000, len(record))).mean(axis=1) for record in (x, y))
    low, high = np.percentile(first - second, [10, 90])
    return low, high


def pass_mark(N, p, alpha):
    k = np.arange(N + 2)
    return k[stats.binom.sf(k - 1, N, p) <= alpha][0]


broken_promise = """
The variance of a mean is σ²/N only for uncorrelated samples. Here neighbours share half of their noise, so the
true variance is nearly 2σ²/N, and the interval is too short by √2 at every N. Skew affects only the shape of
the mean's distribution, and the central limit theorem irons that out as N grows.
"""
