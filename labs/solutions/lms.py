import numpy as np
from scipy import linalg

step_sizes = (2 / 6, 2 / (1 + 6))  # the eigenvalues are 1 and 6


def leaky_lms(x, d, taps, mu, gamma):
    h, u, errors = np.zeros(taps), np.zeros(taps), np.zeros(len(x))
    for n in range(len(x)):
        u = np.append(x[n], u[:-1])
        errors[n] = d[n] - h @ u
        h = (1 - mu * gamma) * h + mu * errors[n] * u
    return errors, h


def unlearn(P, h, u, d):
    # A loses u uᵀ and b loses d u, so three signs of RLS change.
    k = P @ u / (1 - u @ P @ u)
    return P + np.outer(k, u @ P), h - (d - h @ u) * k


def remove_hum(d, reference):
    # Six taps span about half a period of the hum, which makes the bowl nearly round.
    taps = 6
    mu = 0.05 / (taps * np.mean(reference**2))
    h, cleaned = np.zeros(taps), np.zeros(len(d))
    for n, u in enumerate(linalg.toeplitz(reference, np.zeros(taps))):
        cleaned[n] = d[n] - h @ u
        h += mu * cleaned[n] * u
    return cleaned


double_talk = """
The melody is part of e, so it enters every step mu e u. It averages to nothing, but each step kicks the taps
at random, and wrong taps let echo through: about M times the melody's power. A telephone should shrink mu, or
stop adapting, while the near talker speaks. The risk is that the room changes meanwhile. A changed room also
makes e large, so it can be mistaken for speech, and the filter is then frozen just when it needs to learn.
"""


# Only in edition 1.
def predictor(r):
    R, p = linalg.toeplitz(r[:-1]), r[1:]
    h = np.linalg.solve(R, p)
    return h, r[0] - p @ h
