import numpy as np
from scipy import fft


def matching_pursuit(A, y, steps):
    X = np.zeros(A.shape[1], np.result_type(A, y))
    for _ in range(steps):
        match = A.conj().T @ (y - A @ X)
        k = np.abs(match).argmax()
        X[k] += match[k]
    return X


corner = [0, -2, 0]


def iht(A, y, K, steps):
    X, step = np.zeros(A.shape[1]), 1 / np.linalg.norm(A, 2) ** 2
    for _ in range(steps):
        X = X + step * A.T @ (y - A @ X)
        X[np.argsort(np.abs(X))[:-K]] = 0
    return X


def declick(y):
    cosines = fft.idct(np.eye(256), axis=0, norm="ortho")
    A = np.hstack([cosines, np.eye(256)])
    X, support = np.zeros(512), []
    for _ in range(4 + 8):  # in the lab, this loop is omp(A, y, 12)
        support.append(np.abs(A.T @ (y - A @ X)).argmax())
        X[support] = np.linalg.lstsq(A[:, support], y)[0]
    return cosines @ X[:256]


wedge = """
The information is there. Any 24 Gaussian columns are independent, so the spark is 25, which exceeds 2K = 22:
only one 11-sparse vector fits, and direct search would find it. OMP fails because the leakage of ten other
entries makes a wrong column look best, and it never gives a column back. A failed run leaves a residual after
11 steps; by uniqueness, a run that leaves none has found the true vector.
"""


def restore_tone(times, y):
    # 40 dB leaves a share of 1e-4, so d < 0.0055 and L > 91. In the lab, this is pursue_tones(times, y, 160, 1)[2].
    grid = np.arange(128 * 160) / 160
    matches = np.exp(-2j * np.pi * np.outer(grid, times) / 128) @ y / len(y)
    best = np.abs(matches).argmax()
    return matches[best] * np.exp(2j * np.pi * grid[best] * np.arange(128) / 128)
