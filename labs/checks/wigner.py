import itertools
from functools import partial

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
        "The first is right. You have folded the second back, but a complex signal wraps round to the bottom of "
        "the picture.": (125, 175),
        "The bins are fs/(2K) apart, half the usual spacing.": (62.5, 162.5),
        "You have rounded down to bins 4 Hz apart, but a Wigner distribution's are fs/(2K) apart.": (62, 162),
        "You have rounded up to bins 4 Hz apart, but a Wigner distribution's are fs/(2K) apart.": (63, 163),
        "You wrap the second frequency round, but your bins are 4 Hz apart. They should be fs/(2K) apart.": (
            62.5,
            37.5,
        ),
        "The instantaneous frequency is the derivative of the phase, so 1000t² gives 2000t.": (75, 175),
        "Those are the frequencies in hertz. Turn them into bin numbers.": (250, 650),
        "Those are the frequencies in hertz at which the picture peaks. Turn them into bin numbers.": (
            250,
            150,
        ),
        "The term 50t in the phase adds to the frequency too, and you have left it out.": (100, 50),
        "The term 50t adds to the frequency too, and the second bin lies beyond the last one.": (100, 300),
        "You have numbered the bins from 1, but they start at 0.": (126, 76),
        "You have taken 1 off each bin, but bin 0 is 0 Hz already.": (124, 74),
        "The first is right. The bins run from 0 to 249, so the second cannot be negative.": (125, -175),
        "The first is right. You have stopped the second at the last bin, but the picture repeats.": (
            125,
            249,
        ),
    },
)
peak_bins.hints(
    "What is the signal's instantaneous frequency at each of the two times, and how far up does the frequency axis "
    "of a Wigner distribution reach?",
    r"Differentiate the phase, and divide by $2\pi$ to get hertz. "
    r"Remove whole periods of the picture, which is $f_s/2$ "
    "high. Then divide by the spacing of the bins, which is half that of an ordinary DFT.",
    r"The phase is $2\pi(1000t^2 + 50t)$, so the frequency is $2000t + 50$ hertz. "
    r"At $t = 0.1$ s that is 250 Hz. If 250 "
    "bins share the range from 0 to 500 Hz, in which of them does it fall?",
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


halfway.hints(
    "For which $m$ do both $n + m$ and $n - m - 1$ lie inside `x`? "
    "Remember that Python reads a negative index from the "
    "far end, without complaint.",
    "Find the range of $m$ first: whichever end of `x` is nearer sets it. Form the products for those $m$. "
    "For each $k$, "
    "multiply them by the exponential and add them up. The terms come in conjugate pairs, so keep the real part.",
    "With 7 samples and $n = 2$, the pairs of indices are (2, 1) and (3, 0) "
    "for $m = 0$ and 1, and (1, 2) and (0, 3) for "
    "$m = -1$ and $-2$. So $m$ runs from $-2$ to 1. What is its range for $n = 5$?",
)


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


def summed(x, n, K, *, keep=lambda m: True, turn=np.pi, finish=np.real):
    """The sum with any of its steps replaced. `keep` chooses among the valid m."""
    products, lags, k = odd_lags(x, n, K)
    return finish(np.exp(-1j * turn * k * lags / K) @ (products * keep((lags - 1) // 2)))


for hint, changes in {
    "Your exponent has 2π, but the formula has π: the lag 2m + 1 holds the factor 2 already.": {
        "turn": 2 * np.pi
    },
    "Your exponent has the wrong sign, or the conjugate is on the wrong sample of each product.": {
        "turn": -np.pi
    },
    "You return magnitudes. The sum is real, but it can be negative: take its real part.": {"finish": np.abs},
    "Your range of m lacks its lowest or its highest value. It is not symmetric about 0: each m is paired "
    "with −m − 1.": {"keep": lambda m: m > m.min()},
    "Your range of m stops one short at both ends, so the outermost pair of samples is never used.": {
        "keep": lambda m: (m > m.min()) & (m < m.max())
    },
}.items():
    halfway.slip(hint)(partial(summed, **changes))


def by_fft(fold, x, n, K):
    products, lags, k = odd_lags(x, n, K)
    return (np.fft.fft(fold(products, (lags - 1) // 2, K), K) * np.exp(-1j * np.pi * k.ravel() / K)).real


def overwriting(products, m, K):
    folded = np.zeros(K, complex)
    folded[m % K] = products
    return folded


for hint, fold in {
    "Products whose m agree modulo K overwrite each other, but they must add up. With an array of indices, even += "
    "keeps only the last: use a loop or np.add.at.": overwriting,
    "You give the FFT the products as they come. It takes the first as m = 0, and drops any beyond the first K. "
    "Add each product into place m modulo K.": lambda products, m, K: products,
}.items():
    halfway.slip(hint)(partial(by_fft, fold))


@halfway.slip("You use only K of the products. When there are more, all of them count.")
def _(x, n, K):
    return summed(x, n, K, keep=lambda m: (m >= -(K // 2)) & (m < K - K // 2))


missing_line = value(
    (440, 2.25),
    points=2,
    slips={
        "The first is where the ghost lies. The missing tone is as far above it again.": (370, ...),
        "The ghost ripples at the whole distance between the tones, not at its own distance from one of them.": (
            580,
            ...,
        ),
        "The first is the distance between the tones. Where does that put the missing one?": (140, ...),
        "The ghost is above the line at 300 Hz, so the missing tone cannot be below it.": (160, ...),
        "The second is the ratio of the amplitudes. A line's height goes as its amplitude squared.": (
            ...,
            1.5,
        ),
        "A ghost is two cross products added together, so its crests carry a factor of 2.": (..., 9),
        "The second is the ghost's own height. Use it to find the missing tone's amplitude first.": (..., 3),
        "The second is upside down: divide the missing line's height by that of the line at 300 Hz.": (
            ...,
            1 / 2.25,
        ),
        "The ghost's factor of 2 is on the wrong side: you have multiplied by it, and should divide.": (
            ...,
            36,
        ),
        "A ghost's height comes from the product of the amplitudes, not from the mean of the two lines.": (
            ...,
            5,
        ),
        "The ghost's crests are twice the product of the amplitudes, not the sum of the two lines.": (..., 2),
    },
)
missing_line.hints(
    "A ghost tells you two things about its parents. What sets the speed of its ripple, and what sets the height "
    "of its crests?",
    "The ripple gives the distance between the tones. Write the crests and the steady line in terms of the two "
    "amplitudes, and divide one by the other to find the ratio of the amplitudes. Then turn that into a ratio of "
    "heights.",
    r"Call the amplitude at 300 Hz $A_1$. Its line has the height $A_1^2$, so the crests tell you that "
    r"$2A_1A_2 = 3A_1^2$. What is $A_2/A_1$, and how tall is the line that $A_2$ draws?",
)


def distributions(rng):
    yield np.array([0.0, 1.0]), np.array([10.0, 20.0]), np.array([[1.0, 1.0], [0.0, 3.0]])
    for times, bins in [(3, 4), (6, 5)]:
        values = rng.uniform(1, 3, (bins, times)).round(1)
        values[1, 1] = -0.5
        yield np.arange(times) / 10, 50.0 * np.arange(bins), values
    # Axes need not start at zero: the lab's own blob has negative times and frequencies.
    yield np.arange(-2, 3) / 4 + 0.1, np.arange(-3.0, 4), rng.uniform(1, 3, (7, 5)).round(1)


@function(distributions)
def centres(t, f, W):
    return (
        np.array([np.average(f, weights=column) for column in W.T]),
        np.array([np.average(t, weights=row) for row in W]),
    )


centres.hints(
    "Which entries of `W` belong to the time `t[n]`: a row or a column? If they were masses placed at the frequencies "
    "`f`, where would they balance?",
    "For each time, multiply that column of `W` by `f`, add up, and divide by the column's own sum. "
    "For each frequency, "
    "do the same with its row and `t`. Use the weights as they are, with their signs.",
    r"If `f = [10, 20]` and one column of `W` is $[1, 3]$, its centre is "
    r"$(10 \cdot 1 + 20 \cdot 3)/(1 + 3) = 17.5$. Along "
    "which axis of `W` did those two sums run, and how many such centres are there?",
)

for hint, answer in {
    "Divide each weighted sum by the sum of its own weights: one column of W, or one row.": lambda t, f, W: (
        f @ W,
        W @ t,
    ),
    "You divide by the number of entries, as a plain mean does. "
    "A weighted mean divides by the sum of the weights.": lambda t, f, W: (
        f @ W / len(f),
        W @ t / len(t),
    ),
    "You divide by the sum of all of W. Each centre needs the sum of its own column, or its own row.": lambda t, f, W: (
        f @ W / W.sum(),
        W @ t / W.sum(),
    ),
    "You divide by the sums of f and t. The weights are the entries of W, so divide by their sum.": lambda t, f, W: (
        f @ W / f.sum(),
        W @ t / t.sum(),
    ),
    "Keep the negative values of W. The centres are exact only with them.": lambda t, f, W: centres.oracle(
        t, f, np.abs(W)
    ),
    "You set the negative values of W to zero. The centres are exact only with them.": lambda t, f, W: (
        centres.oracle(t, f, np.maximum(W, 0))
    ),
    "You weight by the square of W. It is an energy density already, so use it as it is.": lambda t, f, W: (
        centres.oracle(t, f, W**2)
    ),
    "Those are the peaks. A centre of mass is the average of f (or t), with W as the weights.": lambda t, f, W: (
        f[W.argmax(axis=0)],
        t[W.argmax(axis=1)],
    ),
    "You average the row and column numbers. Average the values of f and t that they stand for.": lambda t, f, W: (
        centres.oracle(np.arange(len(t)), np.arange(len(f)), W)
    ),
    "You measure from the start of each axis, but t and f need not start at zero.": lambda t, f, W: (
        centres.oracle(t - t[0], f - f[0], W)
    ),
    "That is the centre of the whole picture. Give one centre for each column, and one for each row.": lambda t, f, W: (
        np.sum(f @ W) / W.sum(),
        np.sum(W @ t) / W.sum(),
    ),
}.items():
    centres.slip(hint)(answer)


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


INNER = slice(32, -32)


def ridge(x, fs, length, bins):
    _, f, values = wigner(x, fs, window=np.hanning(length) if length else None, bins=bins)
    return f[values.argmax(axis=0)]


def rms(errors):
    return np.sqrt(np.mean(errors[INNER] ** 2))


def scale_cause(scale):
    for known, words in {
        2: "That is twice the frequency. The bins of a Wigner distribution are fs/(2K) apart, half the usual spacing.",
        0.5: "That is half the frequency. The axis that wigner returns allows for the doubled lag already.",
        1 / FS: "That is in cycles per sample, as when wigner is not told fs.",
        2 * np.pi: "That is in radians per second, not in hertz.",
        2 * np.pi / FS: "That is in radians per sample, not in hertz.",
    }.items():
        if abs(scale / known - 1) < 0.01:
            return words
    return f"Your track has the right shape, but it is {scale:.3g} times the frequency in hertz."


def track_cause(estimate, pitch, x):
    """What can be shown about a track that misses the goal."""
    errors, scale = estimate - pitch, np.median((estimate / pitch)[INNER])
    if scale and abs(scale - 1) > 0.1 and np.median(np.abs(estimate / scale - pitch)[INNER]) < 12:
        if np.array_equal(estimate, estimate.round()) and np.diff(np.unique(estimate)).min() == 1:
            return "Those are the numbers of the bins. Look up their frequencies in hertz."
        return scale_cause(scale)
    found, mirrored, zero = (np.abs(estimate - place)[INNER] < 50 for place in (pitch, FS / 2 - pitch, 0))
    zero |= np.abs(estimate[INNER] - FS / 2) < 50
    if np.mean(found | mirrored) > 0.2 and zero.mean() > 0.1 and np.mean(found | mirrored | zero) > 0.9:
        return (
            "Your track jumps between the siren, its mirror image and the edge of the picture, where a real "
            "signal has a cross-term. Use the analytic signal."
        )
    analytic = signal.hilbert(x)
    for samples, words in [(analytic, "no lag window"), (x, "no lag window and no analytic signal")]:
        # A real signal's picture is symmetric, so either of two equal peaks may have been taken.
        if (
            np.mean(np.abs(np.abs(estimate - 500) - np.abs(ridge(samples, FS, None, 512) - 500))[INNER] < 3)
            > 0.8
        ):
            return f"That is the peak of the Wigner distribution with {words}, where the ghosts outshine the siren."
    typical = np.median(np.abs(errors[INNER]))
    turning = np.diff(np.unwrap(np.angle(analytic)), append=0) * FS / (2 * np.pi)
    for derivative in (turning, np.roll(turning, 1), (turning + np.roll(turning, 1)) / 2):
        if np.median(np.abs(estimate - derivative)[INNER]) < typical / 3 and typical > 18:
            return (
                "Your track follows the derivative of the noisy phase, sample by sample. "
                "Nothing averages the noise away."
            )
    _, f, values = wigner(analytic, FS, window=np.hanning(49), bins=512)
    if np.median(np.abs(estimate - f @ values / values.sum(axis=0))[INNER]) < typical / 3 and typical > 18:
        return (
            "That is the centre of mass of each column, which all the noise in the band pulls about. "
            "The peak is steadier."
        )
    delay = min(range(-31, 32), key=lambda shift: rms(np.roll(estimate, -shift) - pitch))
    if rms(np.roll(estimate, -delay) - pitch) < min(6, rms(errors) / 1.5):
        return f"Your track has the right shape, but it is {abs(delay)} samples too {'late' if delay > 0 else 'early'}."
    levels = np.unique(estimate[INNER])
    rounded = levels[np.abs(levels - pitch[:, None]).argmin(axis=1)]
    if len(levels) > 3 and (step := np.diff(levels).min()) > 12 and rms(rounded - pitch) > 0.6 * rms(errors):
        return (
            f"Your track moves in steps of {step:.0f} Hz, and rounding alone costs "
            f"{rms(rounded - pitch):.1f} Hz. Ask for more bins."
        )
    if (far := np.mean(np.abs(errors[INNER]) > 150)) > 0.02:
        return f"On {far:.0%} of the samples you are over 150 Hz from the siren."
    inward = -(errors * np.sign(pitch - 500))[INNER][np.abs(pitch[INNER] - 500) > 200]
    if inward.mean() > 0.6 * rms(errors):
        return (
            f"Your track cuts the bends, by {inward.mean():.1f} Hz on average. It draws on too long a stretch of the "
            "signal, through a long lag window or through smoothing."
        )
    if (
        abs(inward.mean()) < 0.25 * rms(errors)
        and abs(np.corrcoef(errors[INNER], np.roll(errors, 24)[INNER])[0, 1]) < 0.3
    ):
        return (
            "Your track is centred on the siren, but it jitters with the noise. "
            "Each estimate rests on too few samples."
        )
    return ""


@goal(noisy_sirens)
def track(result, x, fs):
    estimate = numbers(result, (len(x),))
    pitch = PITCHES[np.abs(SIRENS @ x).argmax()]  # a matched filter tells which siren is in the noise
    if not (error := rms(estimate - pitch)) < 6:
        require(
            False,
            f"The error is {error:.1f} Hz, and the goal is 6 Hz. {track_cause(estimate, pitch, x)}".strip(),
        )


track.hints(
    "Three things can pull a column's peak away from the siren: the negative frequencies of a real signal, the bends, "
    "and the noise. Which tool of this lab deals with each?",
    "Take the analytic signal, and compute its pseudo Wigner distribution with a tapered lag window and plenty of "
    "`bins`. In each column, look up the frequency of the highest point. Choose the window in the explorer, with the "
    "noise on: a short one follows the noise, and a long one cuts the bends.",
    r"Start with the grid. With $K$ bins the steps are $1000/K$ Hz, and rounding to a step $\Delta$ costs "
    r"$\Delta/\sqrt{12}$. By default $K$ is the window's length, so a window "
    r"of 33 gives steps of 30 Hz and an error of "
    "8.7 Hz before any noise. How many bins make that negligible?",
)


def tracked(x, fs, length=49, bins=512):
    return ridge(signal.hilbert(x), fs, length, bins)


for words, changes in {
    "more bins": {"length": 33, "bins": 33},
    "cuts the bends": {"length": 129},
    "too few samples": {"length": 9},
    "no lag window": {"length": None},
}.items():
    track.rejects(words)(partial(tracked, **changes))

for words, answer in {
    "twice the frequency": lambda x, fs: 2 * tracked(x, fs),
    "half the frequency": lambda x, fs: tracked(x, fs) / 2,
    "cycles per sample": lambda x, fs: tracked(x, 1),
    "radians per second": lambda x, fs: 2 * np.pi * tracked(x, fs),
    "radians per sample": lambda x, fs: 2 * np.pi * tracked(x, 1),
    "numbers of the bins": lambda x, fs: tracked(x, 1024),
    "analytic signal": lambda x, fs: ridge(x, fs, 49, 512),
    "samples too late": lambda x, fs: np.roll(tracked(x, fs), 24),
    "derivative of the noisy phase": lambda x, fs: (
        np.gradient(np.unwrap(np.angle(signal.hilbert(x)))) * fs / (2 * np.pi)
    ),
    "centre of mass": lambda x, fs: centres.oracle(
        *wigner(signal.hilbert(x), fs, window=np.hanning(33), bins=256)
    )[0],
    "over 150 Hz": lambda x, fs: np.full(len(x), 500),
}.items():
    track.rejects(words)(answer)


silent_middle = written()
