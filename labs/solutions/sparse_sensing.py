from itertools import combinations

import numpy as np

# The excesses are k X = 154.2 - 156 and k² X = 1283.8 - 1300, so k = 9 and X = -0.2.
false_bag = (9, 1.8)


def one_target(x0, x1, N):
    return round(N * np.angle(x1 / x0) / (2 * np.pi)) % N, N * x0


frame_up = [0, 1 / 4, 0, 1 / 8, 0]


def best_schedule(tries=3000):
    rng = np.random.default_rng(0)
    drawn = [rng.choice(64, 16, replace=False) for _ in range(tries)]
    return min(drawn, key=lambda slots: np.abs(np.fft.fft(np.bincount(slots, minlength=64)))[1:].max())


schedule = best_schedule()

nyquist = """
On even n, the tones in bins k and k + 16 have identical samples, so those two columns of A are equal: the spark
is 2, and more even samples cannot help. Irregular samples keep all the columns apart. Nothing is contradicted.
The sampling theorem assumes that we know where the spectrum may be nonzero, and lets it fill that band.
Compressive sensing assumes that we know how few bins are nonzero, and lets them lie anywhere.
"""


def best_hidden(A, K):
    least = np.inf
    for support in combinations(range(A.shape[1]), K):
        A_K = A[:, support]
        energies, vectors = np.linalg.eigh(A_K.conj().T @ A_K)
        if energies[0] < least:
            least, X = energies[0], np.zeros(A.shape[1], complex)
            X[list(support)] = vectors[:, 0]
    return X


# Only in edition 1.
def coherence(A):
    unit = A / np.linalg.norm(A, axis=0)
    return np.abs(np.triu(unit.conj().T @ unit, 1)).max()
