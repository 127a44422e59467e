import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

ESTIMATORS = [f"scipy.signal.{name}" for name in ("welch", "periodogram", "csd", "spectrogram")]


def records(rng):
    yield np.array([1.0, 1.0, 3.0, -1.0]), 2
    yield rng.normal(1, 1, 23).round(2), 5
    yield rng.normal(size=32).round(2), 8


def _transforms(x, M):
    return x[: len(x) // M * M].reshape(-1, M) @ np.exp(-2j * np.pi * np.outer(range(M), range(M)) / M)


@function(records, forbid=ESTIMATORS)
def bartlett(x, M):
    return np.mean(np.abs(_transforms(x, M)) ** 2, axis=0) / M


bartlett.hints(
    "What is the periodogram of one segment on its own, and which length does it divide by?",
    "Keep as many whole segments as fit, and arrange them as the rows of a matrix. Take the DFT of each "
    "row, turn each into a periodogram, and only then average the rows.",
    "For `x = [1, 1, 3, -1]` and `M = 2` the segments are `[1, 1]` and `[3, -1]`. The first has the DFT "
    "`[2, 0]`, so its periodogram is `[2, 0]`. In general there are `len(x) // M` rows, and `reshape(-1, "
    "M)` makes them once the remainder is cut off.",
)


@bartlett.slip("That is the one-sided density. Return all M bins, and double none of them.")
def _(x, M):
    k = np.arange(M // 2 + 1)
    return bartlett.oracle(x, M)[k] * np.where(2 * k % M, 2, 1)


@bartlett.slip("Square first, then average. The transforms themselves have random phases and cancel.")
def _(x, M):
    return np.abs(_transforms(x, M).mean(axis=0)) ** 2 / M


@bartlett.slip("Each segment's periodogram is |X|²/M. You have not divided by M.")
def _(x, M):
    return M * bartlett.oracle(x, M)


@bartlett.slip("You have added the segments' periodograms. Take their mean.")
def _(x, M):
    return len(x) // M * bartlett.oracle(x, M)


@bartlett.slip(
    "You divide by the length of the whole record. Each periodogram divides by its own segment's length."
)
def _(x, M):
    return bartlett.oracle(x, M) * M / len(x)


@bartlett.slip("You divide by M twice, as when X/M is squared. A periodogram is |X|²/M.")
def _(x, M):
    return bartlett.oracle(x, M) / M


@bartlett.slip("The magnitudes have not been squared.")
def _(x, M):
    return np.abs(_transforms(x, M)).mean(axis=0) / M


@bartlett.slip("You average the magnitudes and then square. Square first.")
def _(x, M):
    return np.abs(_transforms(x, M)).mean(axis=0) ** 2 / M


@bartlett.slip("You square the complex values. Take their magnitudes first.")
def _(x, M):
    return np.mean(_transforms(x, M) ** 2, axis=0) / M


@bartlett.slip("Those are only the bins up to M/2, as from rfft. Return all M.")
def _(x, M):
    return bartlett.oracle(x, M)[: M // 2 + 1]


@bartlett.slip("The remainder has been padded into one more segment. Drop it.")
def _(x, M):
    return bartlett.oracle(np.pad(x, (0, -len(x) % M)), M)


@bartlett.slip("The remainder has been dropped from the start of the record. Drop it from the end.")
def _(x, M):
    return bartlett.oracle(x[len(x) % M :], M)


@bartlett.slip("When M divides the length, your last whole segment is lost. Check where the loop stops.")
def _(x, M):
    return bartlett.oracle(x[:-1], M)


@bartlett.slip(
    "Your segments take samples from all over the record, as reshape(M, -1) does. Each must be M in a row."
)
def _(x, M):
    return bartlett.oracle(x[: len(x) // M * M].reshape(M, -1).T.ravel(), M)


@bartlett.slip("You average over the bins of each segment. Average over the segments, along the other axis.")
def _(x, M):
    return np.mean(np.abs(_transforms(x, M)) ** 2, axis=1) / M


@bartlett.slip("The DFT runs across the segments. It should run along each one, on the other axis.")
def _(x, M):
    return np.mean(np.abs(np.fft.fft(x[: len(x) // M * M].reshape(-1, M), axis=0)) ** 2, axis=0) / M


@bartlett.slip("That is the first segment's periodogram alone.")
def _(x, M):
    return bartlett.oracle(x[:M], M)


@bartlett.slip("That is the last segment's periodogram alone. Is it overwritten in each pass of the loop?")
def _(x, M):
    return np.abs(_transforms(x, M)[-1]) ** 2 / M


@bartlett.slip("Only the last segment is in your total. Is the total overwritten in each pass of the loop?")
def _(x, M):
    return np.abs(_transforms(x, M)[-1]) ** 2 / M / (len(x) // M)


@bartlett.slip("Your segments overlap by half, as Welch's do. Bartlett's lie end to end.")
def _(x, M):
    return np.mean([bartlett.oracle(x[i : i + M], M) for i in range(0, len(x) - M + 1, M // 2)], axis=0)


@bartlett.slip("Your segments start one sample apart. They should lie end to end, M apart.")
def _(x, M):
    return np.mean([bartlett.oracle(x[i : i + M], M) for i in range(len(x) // M)], axis=0)


@bartlett.slip("Each segment's mean has been removed, which empties bin 0. Leave it in.")
def _(x, M):
    return bartlett.oracle(x, M) * (np.arange(M) > 0)


def _best(bias2=0.24, variance=0.02, factor=4, root=5):
    """Where bias2 / u⁴ + variance u is least, for u = M / 100."""
    return 100 * (factor * bias2 / variance) ** (1 / root)


_FIRST, _SECOND = _best(), _best(variance=0.002)

best_segments = value(
    (_FIRST, _SECOND),
    points=2,
    slips={
        "That is where the two terms are equal. Their sum is least where their slopes cancel.": (
            _best(factor=1),
            ...,
        ),
        "The bias falls as 1/M², but the error holds its square, which falls as 1/M⁴.": (
            _best(factor=2, root=3),
            ...,
        ),
        "That is a fourth root. Differentiating 1/M⁴ raises the power of M below the line.": (
            _best(root=4),
            ...,
        ),
        "That is a cube root. The derivative of 1/M⁴ has M⁵ below the line, not M³.": (_best(root=3), ...),
        "The 0.24 is the squared bias already, and you have squared it again.": (_best(0.24**2), ...),
        "The two terms have changed places. Here the bias is the larger, so M should grow.": (
            _best(0.02, 0.24),
            ...,
        ),
        "That is the factor by which M should grow. It starts from 100.": (_FIRST / 100, ...),
        "That is the best of the doublings. The minimum lies between them: use a derivative.": (200, ...),
        "The first is right. But a longer record lowers the variance, which moves the minimum.": (
            _FIRST,
            _FIRST,
        ),
        "The first is right. The second keeps the number of segments, and spends all the new data on detail.": (
            _FIRST,
            10 * _FIRST,
        ),
        "The first is right. A longer record has more segments, so it divides the variance by ten.": (
            _FIRST,
            _best(variance=0.2),
        ),
        "The first is right. Ten times the data divides the variance by 10, and its root by √10.": (
            _FIRST,
            _best(variance=0.02 / 10**0.5),
        ),
    },
)

best_segments.hints(
    "If the segments become $u$ times as long, what happens to each of the two numbers? And which of them "
    "depends on the length of the record?",
    "Write the error as a function of $u = M/100$, differentiate it, and set the derivative to zero. For the "
    "longer record, change the one number that depends on $N$, and solve again.",
    r"For the first record the error is $0.24/u^4 + 0.02\,u$. Its slope is $-0.96/u^5 + 0.02$. Where is that zero?",
)


def resonances(rng):
    # A resonance at π/2 would hide swapped halves.
    angle = np.pi / 2 + rng.choice([-1, 1]) * rng.uniform(0.3, 0.75)
    a = [1, -2 * 0.88 * np.cos(angle), 0.88**2]
    yield scipy.signal.lfilter([rng.uniform(0.2, 0.5)], a, rng.normal(size=2148))[100:]


def _model_psd(x, size=512):
    """The PSD of the two-pole model that made x, refitted: within about 0.3 dB of the truth."""
    past = np.column_stack([x[1:-1], x[:-2]])
    weights = np.linalg.solve(past.T @ past, past.T @ x[2:])
    return np.mean((x[2:] - past @ weights) ** 2) / np.abs(np.fft.fft([1, *-weights], size)) ** 2


def _error_db(S, truth):
    return 10 * np.log10(S / truth)


def _rms(values):
    return np.sqrt(np.mean(values**2))


def _level_cause(ratio):
    if ratio < 0.1:
        return (
            "It is divided by too much, as with scaling='spectrum', an fs other than 1, or the wrong length."
        )
    if ratio > 8:
        return "A division is missing, such as that by the segment's length or by the number of segments."
    suspects = {
        "It is 3 dB too high, which is the scale of a one-sided density.": 2,
        "It is 3 dB too low, as when a density that is already two-sided is halved.": 1 / 2,
        "That is a division by 2π, as with fs=2*np.pi. Ours is the density for fs=1.": 1 / (2 * np.pi),
        "That is the power lost to a Hann window, which has to be made up.": 3 / 8,
    }
    return next((words for words, wrong in suspects.items() if abs(ratio / wrong - 1) < 0.1), "")


def _psd_cause(S, x):
    truth = _model_psd(x)
    miss, level = _error_db(S, truth), 10 * np.log10(truth)
    if np.std(_error_db(S, np.abs(np.fft.fft(x)[:512]) ** 2)) < 0.01:
        return "Those are the first 512 bins of one long periodogram: a quarter of the circle, with no averaging."
    # A wrong axis is named only if it explains most of the error in shape.
    axes = {
        "Its halves are swapped, as after np.fft.fftshift. Keep the order of np.fft.fft.": (
            np.fft.fftshift(truth)
        ),
        "Your 512 values run from 0 to π. They must cover the whole circle, from 0 to 2π.": (
            _model_psd(x, 1024)[:512]
        ),
    }
    for words, wrong in axes.items():
        if (
            np.std(_error_db(S, wrong)) < 0.7 * miss.std()
            and np.corrcoef(np.log(S), np.log(wrong))[0, 1] > 0.5
        ):
            return words
    slope = np.polyfit(level, 10 * np.log10(S), 1)[0]
    if abs(np.mean(S**2) / np.mean(x**2) - 1) < 0.25 and abs(slope - 0.5) < 0.1:
        return "It is the square root of a PSD. Average squared magnitudes."
    if np.std(_error_db(S, np.sqrt(truth))) < 0.15 * level.std() and abs(S.mean() / x.var() - 1) > 0.3:
        return "It has the shape of a magnitude spectrum. A PSD is made of squared magnitudes."
    if slope > 1.6:
        return "It has the shape of a squared PSD. The magnitudes are squared only once."
    causes, ratio = [], S.mean() / x.var()
    if abs(10 * np.log10(ratio)) > 0.6:
        causes.append(
            f"The level is off by {10 * np.log10(ratio):+.1f} dB: the mean of a PSD should be the power. "
            f"{_level_cause(ratio)}".strip()
        )
        miss = miss - 10 * np.log10(ratio)
    if _rms(miss) >= 1:
        ripple = _rms(miss - scipy.ndimage.uniform_filter1d(miss, 17, mode="wrap"))
        near_zero = np.abs(np.fft.fftfreq(512)) < 0.03
        if _rms(miss[~near_zero]) < 0.95 and miss[0] < -3.5:
            causes.append(
                "It dips at zero frequency, as when each segment's mean is removed. Ask for detrend=False."
            )
        if ripple > 0.45 * _rms(miss):
            causes.append(
                "It is too noisy, scattering from bin to bin. Average more, with more and shorter segments."
            )
        elif miss[truth.argmax()] < -0.5 and miss.mean() > 0.3 and slope > -0.1:
            causes.append(
                "It is too blurred: the peak is too low and the rest too high, "
                "as from too little resolution or leakage."
            )
    return " ".join(causes)


@goal(resonances)
def estimate_psd(result, x):
    require(
        not (isinstance(result, tuple) and len(result) == 2),
        "You return a pair, as signal.welch does. Return the PSD alone, without the frequencies.",
    )
    S = numbers(result)
    require(len(S) != 257, "Those 257 values are the one-sided density. Ask for return_onesided=False.")
    require(
        len(S) == 512,
        f"Give 512 values, not {len(S)}. Each DFT must have that length, whatever the segment's.",
    )
    require(
        not np.allclose(S, np.fft.fftfreq(512)),
        "Those are the frequencies. signal.welch returns the PSD second.",
    )
    truth = _model_psd(x)
    require(
        _rms(S - 10 * np.log10(truth)) > 0.5 * np.std(10 * np.log10(truth)),
        "Your values are in decibels. Return the PSD itself.",
    )
    require(S.min() > 0, f"A power density must be positive, but {np.sum(S <= 0)} of your values are not.")
    error = _rms(_error_db(S, truth))
    require(
        error < 1,
        f"The RMS error is {error:.2f} dB, and must be below 1 dB. {'' if error < 1 else _psd_cause(S, x)}".strip(),
    )


estimate_psd.hints(
    "A single periodogram scatters by more than 5 dB. About how many must you average to get below 1 dB, "
    "and how long can each segment then be?",
    "Use Welch's method with segments short enough to give dozens of them, yet long enough to show the "
    "resonance. Pad each to 512 points, and ask for the two-sided density with the means left in, as the "
    "lab's `welch` does.",
    r"An average of $K$ periodograms scatters by about $4.3/\sqrt K$ dB. Segments of 256, overlapping by "
    "half, give $K = 15$ and about 1.1 dB, which is too much. Shorten them, but plot the result to see "
    "that the peak survives.",
)


@estimate_psd.rejects("too noisy")
def _(x):
    return bartlett.oracle(x, 512)


@estimate_psd.rejects("too blurred")
def _(x):
    return np.full(512, x.var())


@estimate_psd.rejects("too blurred")
def _(x):
    return scipy.signal.welch(x, nperseg=16, nfft=512, detrend=False, return_onesided=False)[1]


@estimate_psd.rejects("The level is off")
def _(x):
    return _model_psd(x) / (2 * np.pi)


@estimate_psd.rejects("257 values are the one-sided density")
def _(x):
    return 2 * _model_psd(x)[:257]


@estimate_psd.rejects("scale of a one-sided density")
def _(x):
    return 2 * _model_psd(x)


@estimate_psd.rejects("halves are swapped")
def _(x):
    return np.fft.fftshift(_model_psd(x))


@estimate_psd.rejects("from 0 to π")
def _(x):
    return _model_psd(x, 1024)[:512]


@estimate_psd.rejects("quarter of the circle")
def _(x):
    return np.abs(np.fft.fft(x)[:512]) ** 2 / len(x)


@estimate_psd.rejects("square root of a PSD")
def _(x):
    return np.sqrt(_model_psd(x))


@estimate_psd.rejects("magnitude spectrum")
def _(x):
    return 20 * np.sqrt(_model_psd(x))


@estimate_psd.rejects("in decibels")
def _(x):
    return 10 * np.log10(_model_psd(x))


@estimate_psd.rejects("Hann window")
def _(x):
    return 3 / 8 * _model_psd(x)


@estimate_psd.rejects("is halved")
def _(x):
    return _model_psd(x) / 2


@estimate_psd.rejects("PSD alone")
def _(x):
    return scipy.signal.welch(x)


@estimate_psd.rejects("are the frequencies")
def _(x):
    return np.fft.fftfreq(512)


@estimate_psd.rejects("detrend=False")
def _(x):
    return _model_psd(x) * np.where(np.abs(np.fft.fftfreq(512)) < 0.01, 0.1, 1)


@estimate_psd.rejects("divided by too much")
def _(x):
    return _model_psd(x) / 64


@estimate_psd.rejects("division is missing")
def _(x):
    return _model_psd(x) * 64


@estimate_psd.rejects("squared PSD")
def _(x):
    return _model_psd(x) ** 2


def searches(rng):
    yield 7.0, 1, 100
    yield 3.0, 4, 1
    yield 0.0, 2, 3
    yield -1.0, 3, 2
    for K, low in ((2, 5), (7, 3), (20, 1.8)):
        yield round(low + rng.uniform(0, 0.6), 2), K, int(rng.integers(20, 90))


def _exceeds(ratio, K):
    """The chance that the mean of K exponential values, each of mean 1, is above this ratio."""
    return scipy.special.gammaincc(K, K * max(ratio, 0))


def _any_of(chance, bins):
    return 1 - (1 - chance) ** bins


@function(searches, tolerance=1e-4)
def peak_by_luck(height, K, bins):
    return _any_of(_exceeds(10 ** (height / 10), K), bins)


peak_by_luck.hints(
    "If the tallest bin is *not* above the level, what do you know about every one of the bins?",
    "Turn the height into a ratio of powers. Ask the law of an average of $K$ periodograms for the chance that "
    "one bin stays below it. Then find the chance that all of them do, and take the opposite.",
    "A height of 3 dB is a ratio of 1.995. With $K = 4$, one bin stays below it with the probability "
    "`ratio_law(4).cdf(1.995)`, which is 0.957. What about ten such bins together?",
)

for text, wrong in {
    "That is the chance for one bin, chosen in advance. Every bin gets a try.": lambda height, K, bins: (
        peak_by_luck.oracle(height, K, 1)
    ),
    "That is the chance that no bin is so high. The opposite is wanted.": lambda height, K, bins: (
        1 - peak_by_luck.oracle(height, K, bins)
    ),
    "That is the chance that all the bins are so high. One is enough.": lambda height, K, bins: (
        peak_by_luck.oracle(height, K, 1) ** bins
    ),
    "Adding the bins' chances counts a record twice if two are high. Ask when none is.": (
        lambda height, K, bins: bins * peak_by_luck.oracle(height, K, 1)
    ),
    "You use the upper tail where the lower belongs. All the bins must stay below, which is the cdf.": (
        lambda height, K, bins: 1 - peak_by_luck.oracle(height, K, 1) ** bins
    ),
    "The height is in decibels. Turn it into a ratio first.": lambda height, K, bins: _any_of(
        _exceeds(height, K), bins
    ),
    "A PSD is a power, so its decibels are 10 log10, not 20 log10.": lambda height, K, bins: (
        peak_by_luck.oracle(height / 2, K, bins)
    ),
    "That is the exponential law of a single periodogram. An average of K scatters less.": (
        lambda height, K, bins: peak_by_luck.oracle(height, 1, bins)
    ),
    "Each periodogram gives two degrees of freedom, and you count one.": lambda height, K, bins: (
        peak_by_luck.oracle(height, K / 2, bins)
    ),
    "K has been doubled twice. ratio_law turns it into 2K degrees of freedom by itself.": (
        lambda height, K, bins: peak_by_luck.oracle(height, 2 * K, bins)
    ),
    "That asks each of the K periodograms to be high. Only their mean has to be.": lambda height, K, bins: (
        _any_of(np.exp(-K * 10 ** (height / 10)), bins)
    ),
}.items():
    peak_by_luck.slip(text)(wrong)


rhythm = written()


# Only in edition 1.
_BIAS, _NOISE = np.pi**2 * 400, 3 * 2**2 / 8  # the error is (_BIAS / N²)² + _NOISE N
_FIFTH_POWER = 4 * _BIAS**2 / _NOISE

best_width = value(
    _FIFTH_POWER**0.2,
    slips={
        "The noise term has the variance, σ², but you have used the standard deviation.": (
            (2 * _FIFTH_POWER) ** 0.2
        ),
        "Differentiating 1/N⁴ has brought down a 5, as in the textbook's misprint. Check that derivative.": (
            (5 * _BIAS**2 / _NOISE) ** 0.2
        ),
        "Square the bias before you add the variance.": (2 * _BIAS / _NOISE) ** (1 / 3),
        "Either you set the two terms equal instead of minimising their sum, "
        "or the derivative lost its factor, or σ² was squared.": (_BIAS**2 / _NOISE) ** 0.2,
        "The squared bias falls as 1/N⁴, but your derivative brings down the 2 of 1/N².": (
            (2 * _BIAS**2 / _NOISE) ** 0.2
        ),
        "Squaring the bias squares b as well.": (_FIFTH_POWER / 400) ** 0.2,
        "Squaring the bias squares π² as well.": (_FIFTH_POWER / np.pi**2) ** 0.2,
        "Squaring the bias squares its whole numerator, not only the N².": (4 * _BIAS / _NOISE) ** 0.2,
        "That is a fourth root. Differentiating 1/N⁴ changes the power of N.": _FIFTH_POWER**0.25,
        "That is a cube root. Differentiating 1/N⁴ makes the power of N below the line higher, not lower.": (
            _FIFTH_POWER ** (1 / 3)
        ),
        "That is a power of N. You still have to take its root.": _FIFTH_POWER,
        "In Python, ** 1/5 raises to the power 1 and then divides. Put the exponent in brackets.": (
            _FIFTH_POWER / 5
        ),
        "The window's 3/8 is missing from the noise term.": (4 * _BIAS**2 / 2**2) ** 0.2,
        "The 3/8 of the noise term is upside down.": (4 * _BIAS**2 / (8 * 2**2 / 3)) ** 0.2,
        "σ² is missing from the noise term.": (4 * _FIFTH_POWER) ** 0.2,
        "σ² has ended up above the line. More noise should call for a narrower window.": (
            (16 * _FIFTH_POWER) ** 0.2
        ),
        "The whole noise factor multiplies where it should divide.": (4 * _BIAS**2 * _NOISE) ** 0.2,
        "That is 1/N: the fraction under the root is upside down.": _FIFTH_POWER**-0.2,
        "That is the smallest error. The width at which it occurs is wanted.": (
            1.25 * _NOISE * _FIFTH_POWER**0.2
        ),
        "That is a whole number. Give the exact minimum, to four digits.": round(_FIFTH_POWER**0.2),
    },
)

best_width.hints(
    "As $N$ grows, one part of the error falls and the other rises. What is true of their slopes where "
    "the sum is smallest?",
    "Write the squared bias plus the variance as a function of $N$. Differentiate it, set the derivative "
    "to zero, and solve for $N$. The best width is not the one at which the two parts are equal.",
    r"With these numbers the error is $(400\pi^2)^2/N^4 + 1.5\,N$. The second term has the slope 1.5. What "
    "is the slope of the first, which is a constant times $N^{-4}$?",
)
