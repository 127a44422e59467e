import numpy as np

# The variance is 0.09 w² + 0.36 (1 - w)², whose slope is zero at w = 0.36 / 0.45.
best_blend = 0.8, np.sqrt(0.09 * 0.8**2 + 0.36 * 0.2**2)


def robust_z(x):
    distances = x - np.median(x)
    return distances / (np.median(np.abs(distances)) / 0.6745)


def fit_hum(x, omega):
    n = np.arange(len(x))
    T = np.column_stack([np.ones(len(x)), np.cos(omega * n), -np.sin(omega * n)])
    c, a, b = np.linalg.solve(T.T @ T, T.T @ x)
    return c, np.hypot(a, b), np.arctan2(b, a)


def fit_parabola(t, x, rng):
    T = np.vander(t, 3)
    triples = rng.random((100, len(t))).argsort(axis=1)[:, :3]
    proposals = np.linalg.solve(T[triples], x[triples, None])[:, :, 0]
    close = np.abs(proposals @ T.T - x) < 0.2
    best = close[close.sum(axis=1).argmax()]
    return np.polyfit(t[best], x[best], 2)


def leave_one_out(t, x, degree):
    predictions = [
        np.polyval(np.polyfit(np.delete(t, i), np.delete(x, i), degree), t[i]) for i in range(len(t))
    ]
    return np.mean((x - predictions) ** 2)


choosing_the_degree = """
A higher degree includes every lower one, so its distance from the data can only fall, right down to zero. It
falls because the curve bends to follow the noise. A point that was left out has noise of its own, which the
fit never saw, so following the others' noise makes that prediction worse and the error turns upwards again.
"""


# Only in edition 1.

fahrenheit_variance = 1.8**2 * 0.5**2


def standard_error(x):
    return np.std(x, ddof=1) / np.sqrt(len(x))
