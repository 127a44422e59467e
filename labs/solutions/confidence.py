import numpy as np
from scipy import stats

readings_needed = next(N for N in range(2, 100) if stats.t.ppf(0.975, N - 1) * 0.8 / np.sqrt(N) <= 0.5)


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


# All 1024 bins stay below T with the probability (1 - exp(-T/2))^1024, which must be 0.99.
alarm_level = -2 * np.log(1 - 0.99 ** (1 / 1024))

broken_promise = """
The variance of a mean is σ²/N only for uncorrelated samples. Here neighbours share half of their noise, so the
true variance is nearly 2σ²/N, and the interval is too short by √2 at every N. Skew affects only the shape of
the mean's distribution, and the central limit theorem irons that out as N grows.
"""
