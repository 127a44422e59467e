import itertools

import numpy as np
from scipy import signal

from dsplab.exercises import function, goal, numbers, require, value, written
from dsplab.quadratic import wigner

peak_bins = value(
    (125, 75),
    points=2,
    slips={
        "The first is right. The second lies beyond the last bin: the picture repeats every fs/2.": (
            125,
            325,
        ),
        "A complex signal wraps round to the bottom of the picture. It does not fold back.": (125, 175),
        "The bins are fs/(2K) apart, half the usual spacing.": (62.5, 162.5),
        "You have rounded to bins 4 Hz apart, but a Wigner distribution's are fs/(2K) apart.": (62, 162),
        "The instantaneous frequency is the derivative of the phase, so 1000t² gives 2000t.": (75, 175),
    },
)


def instants(rng):
    yield np.array([1.0, 2.0]), 1, 4
    for size, n, bins in [(4, 2, 4), (7, 2, 8), (7, 5, 5), (24, 11, 6)]:
        yield rng.normal(size=(size, 2)).round(1) @ [1, 1j], n, bins


def odd_lags(x, n, bins):
    """Each product x(a) x*(b) with a + b = 2n - 1, its lag a - b, and a column of bin numbers."""
    a, b = np.nonzero(np.add.outer(np.arange(len(x)), np.arange(len(x))) == 2 * n - 1)
    return x[a] * x[b].conj(), a - b, np.arange(bins)[:, None]


@function(instants, points=3)
def halfway(x, n, K):
    products, lags, k = odd_lags(x, n, K)
    return (np.exp(-1j * np.pi * k * lags / K) @ products).real


@halfway.slip("The lag is 2m + 1, not 2m. After an FFT over m, multiply by exp(−jπk/K).")
def _(x, n, K):
    products, lags, k = odd_lags(x, n, K)
    return (np.exp(-1j * np.pi * k * (lags - 1) / K) @ products).real


@halfway.slip("The second sample of each product needs its complex conjugate.")
def _(x, n, K):
    _, lags, k = odd_lags(x, n, K)
    later = n + (lags - 1) // 2
    return (np.exp(-1j * np.pi * k * lags / K) @ (x[later] * x[later - lags])).real


@halfway.slip("Include the negative m. They supply the conjugate of each term, which makes the sum real.")
def _(x, n, K):
    return halfway.oracle(x, n, K) / 2


def distributions(rng):
    yield np.array([0.0, 1.0]), np.array([10.0, 20.0]), np.array([[1.0, 1.0], [0.0, 3.0]])
    for times, bins in [(3, 4), (6, 5)]:
        values = rng.uniform(1, 3, (bins, times)).round(1)
        values[1, 1] = -0.5
        yield np.arange(times) / 10, 50.0 * np.arange(bins), values


@function(distributions)
def centres(t, f, W):
    return (
        np.array([np.average(f, weights=column) for column in W.T]),
        np.array([np.average(t, weights=row) for row in W]),
    )


@centres.slip("Divide each weighted sum by the sum of its own weights: one column of W, or one row.")
def _(t, f, W):
    return f @ W, W @ t


@centres.slip("Keep the negative values of W. The centres are exact only with them.")
def _(t, f, W):
    return centres.oracle(t, f, np.abs(W))


@centres.slip("Those are the peaks. A centre of mass is the average of f (or t), with W as the weights.")
def _(t, f, W):
    return f[W.argmax(axis=0)], t[W.argmax(axis=1)]


FS = 2000
TIME = np.arange(512) / FS
RATES, STARTS = np.array(list(itertools.product((5.5, 6, 6.5), range(12)))).T[:, :, None]
SWINGS = 2 * np.pi * (RATES * TIME + STARTS / 12)
PITCHES = 500 + 300 * np.sin(SWINGS)
# The exact integral: a running sum would put the true frequency half a sample ahead of PITCHES.
SIRENS = np.exp(2j * np.pi * 500 * TIME - 300j / RATES * np.cos(SWINGS))


def noisy_sirens(rng):
    for siren in rng.choice(SIRENS, 3, replace=False):
        yield siren.real + rng.normal(scale=0.25, size=len(TIME)), FS


@goal(noisy_sirens)
def track(result, x, fs):
    estimate = numbers(result, (len(x),))
    pitch = PITCHES[np.abs(SIRENS @ x).argmax()]  # a matched filter tells which siren is in the noise
    errors = (estimate - pitch)[32:-32]
    rms = np.sqrt(np.mean(errors**2))
    require(
        np.median(np.abs(errors)) < 60,
        f"The error is {rms:.0f} Hz, and much of the track is far off. Use the analytic signal, "
        "a lag window, and the frequency axis in hertz that comes with the distribution.",
    )
    require(
        len(np.unique(estimate)) > 45 or rms < 6,
        f"The error is {rms:.1f} Hz, and your track moves in coarse steps. Ask for more bins.",
    )
    require(
        rms < 6,
        f"The error is {rms:.1f} Hz, and the goal is 6 Hz. Follow the peak of a pseudo Wigner distribution, "
        "and try another length of lag window: a short one follows the noise, and a long one cuts the bends.",
    )


def ridge(x, fs, length, bins):
    _, f, values = wigner(x, fs, window=np.hanning(length), bins=bins)
    return f[values.argmax(axis=0)]


@track.rejects("far off")
def _(x, fs):
    return 2 * ridge(signal.hilbert(x), fs, 65, 512)


@track.rejects("more bins")
def _(x, fs):
    return ridge(signal.hilbert(x), fs, 33, 33)


@track.rejects("another length")
def _(x, fs):
    return ridge(signal.hilbert(x), fs, 255, 512)


silent_middle = written()
