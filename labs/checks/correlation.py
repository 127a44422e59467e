import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written


def pairs(rng):
    yield np.array([0.0, 1.0, 2.0]), np.array([1.0, 2.0, 4.0]), 2
    y, x = (rng.normal(size=(2, 9, 2)) @ [1, 1j]).round(2)
    yield y, x, 4


def _sums(y, x, most):
    return np.fft.ifft(np.fft.fft(y, 2 * len(x)) * np.fft.fft(x, 2 * len(x)).conj())[: most + 1]


@function(pairs)
def cross_correlation(y, x, most):
    return _sums(y, x, most) / (len(x) - np.arange(most + 1))


cross_correlation.hints(
    "Slide `y` to the left by $l$ samples under `x`. Which samples still have a partner, and how many "
    "pairs are there?",
    "For each lag, cut the first $l$ samples off `y` and the last $l$ off `x`. Multiply what is left of "
    "`y` by the conjugate of what is left of `x`, and average. Beware that `x[:-0]` is empty.",
    "For `y = [0, 1, 2]` and `x = [1, 2, 4]`, lag 1 pairs $y(1)$ with $x(0)$ and $y(2)$ with $x(1)$. The "
    r"estimate is $(1\cdot1 + 2\cdot2)/2 = 2.5$. Which slices give those pairs for any lag?",
)


@cross_correlation.slip("You divide by N, which is the biased estimate. Lag l has only N − l products.")
def _(y, x, most):
    return _sums(y, x, most) / len(x)


@cross_correlation.slip("Right for real records. For complex ones, conjugate x.")
def _(y, x, most):
    return cross_correlation.oracle(y, x.conj(), most)


@cross_correlation.slip("Those are the negative lags. It is y that is read l samples later.")
def _(y, x, most):
    return cross_correlation.oracle(x, y, most).conj()


@cross_correlation.slip(
    "x and y have changed places. It is y that is read l samples later, and x that is conjugated."
)
def _(y, x, most):
    return cross_correlation.oracle(x, y, most)


@cross_correlation.slip(
    "Those are the sums of the products. Divide each by the number of products at its lag."
)
def _(y, x, most):
    return _sums(y, x, most)


@cross_correlation.slip(
    "Your products wrap round the end of the record. Use only the N − l pairs that exist."
)
def _(y, x, most):
    return np.array([np.mean(np.roll(y, -lag) * x.conj()) for lag in range(most + 1)])


@cross_correlation.slip(
    "Your sums wrap round the end of the record, so they hold N products. Only N − l pairs exist."
)
def _(y, x, most):
    return np.array([np.vdot(x, np.roll(y, -lag)) / (len(x) - lag) for lag in range(most + 1)])


@cross_correlation.slip("That is the covariance. Leave the means in.")
def _(y, x, most):
    return cross_correlation.oracle(y - y.mean(), x - x.mean(), most)


@cross_correlation.slip(
    "It is y that you have conjugated. The definition conjugates x, and np.vdot conjugates its first argument."
)
def _(y, x, most):
    return cross_correlation.oracle(y, x, most).conj()


@cross_correlation.slip("That is a convolution: one of the records is reversed in time.")
def _(y, x, most):
    return cross_correlation.oracle(y, x[::-1], most)


@cross_correlation.slip(
    "Those are the first values of the full correlation, which starts at lag −(N − 1). Lag 0 is at index N − 1."
)
def _(y, x, most):
    return np.correlate(y, x, "full")[: most + 1] / (len(x) - np.arange(most + 1))


@cross_correlation.slip("Every lag uses only N − most products. Use all the N − l that exist.")
def _(y, x, most):
    kept = len(x) - most
    return np.array([np.vdot(x[:kept], y[lag : lag + kept]) / kept for lag in range(most + 1)])


@cross_correlation.slip("The records are shortened together, so neither is shifted against the other.")
def _(y, x, most):
    return np.array([np.mean((y * x.conj())[lag:]) for lag in range(most + 1)])


@cross_correlation.slip("Lag l has N − l products, but you divide every sum by N − most.")
def _(y, x, most):
    return _sums(y, x, most) / (len(x) - most)


def microphone_pairs(rng):
    for size, sign, delay in (
        (1000, 1, int(rng.integers(5, 60))),
        (801, 1, -int(rng.integers(5, 60))),
        (1200, -1, int(rng.integers(150, 250))),
    ):
        sound = rng.normal(size=size + 600)
        x = sound[300:][:size] + rng.normal(0, 0.5, size) + 500
        y = 0.7 * sign * sound[300 - delay :][:size] + rng.normal(0, 0.7, size) + 800
        yield x, y, delay


def _lag_sums(x, y):
    """At the lags from −(N − 1) to N − 1."""
    return np.correlate(y, x, "full")


def _centred_sums(x, y):
    return _lag_sums(x - x.mean(), y - y.mean())


def _best_lag(scores):
    return np.argmax(scores) - len(scores) // 2


def _pairs(x):
    return len(x) - np.abs(np.arange(1 - len(x), len(x)))


def _delay_cause(lag, delay, x, y):
    sums = _centred_sums(x, y)
    causes = {
        -delay: "The size is right, but the sign is wrong. A late y has a positive delay, and an early one a negative.",
        delay + len(x) - 1: "That is the peak's index. Lag 0 is at index N − 1.",
        len(x) - 1 - delay: "That is the peak's index, with x and y exchanged. Lag 0 is at index N − 1.",
        delay + 1: "That is one too many. Lag 0 is at index N − 1.",
        delay - 1: "That is one too few. Lag 0 is at index N − 1, not N.",
        _best_lag(_lag_sums(x, y)): "That is the peak with the offsets left in. They swamp the sound.",
        _best_lag(np.abs(_lag_sums(x - x.mean(), y))): "That is the peak with the offset of y left in.",
        _best_lag(np.abs(_lag_sums(x, y - y.mean()))): "That is the peak with the offset of x left in.",
        _best_lag(sums): (
            "That is the highest point, but this y has the opposite sign, so its match is a trough."
        ),
        _best_lag(np.abs(sums) / _pairs(x)): (
            "That is the peak of the unbiased estimate, at a lag where it averages very few products."
        ),
        delay % len(x): "That is a circular lag. Past half of the length, it stands for a negative delay.",
    }
    return causes.get(lag, "")


@goal(microphone_pairs)
def find_delay(result, x, y, *, delay):
    lag = float(numbers(result, ()))
    require(
        lag == delay,
        f"You give {lag:g} samples, but the delay is {delay}. {_delay_cause(lag, delay, x, y)}".strip(),
    )


find_delay.hints(
    "What does a constant in both records add to the sum of products at each lag? And what does a change of sign "
    "do to the peak?",
    "Remove each record's mean, and correlate over all the lags, negative ones too. Find the sum of the largest "
    "magnitude, and turn its index into a lag. Do not divide by the number of products: the far lags have too few.",
    "For `x = [0, 1, 0, 0]` and `y = [0, 0, 0, -1]`, `signal.correlate(y, x)` is `[0, 0, 0, 0, 0, -1, 0]`. The match "
    "is at index 5, and `y` is 2 samples late. Which index is lag 0?",
)

for words, wrong in {
    "sign is wrong": lambda x, y: _best_lag(np.abs(_centred_sums(y, x))),
    "the peak's index. Lag 0": lambda x, y: np.argmax(np.abs(_centred_sums(x, y))),
    "x and y exchanged": lambda x, y: np.argmax(np.abs(_centred_sums(y, x))),
    "one too few": lambda x, y: np.argmax(np.abs(_centred_sums(x, y))) - len(x),
    "one too many": lambda x, y: _best_lag(np.abs(_centred_sums(x, y))) + 1,
    "offsets left in": lambda x, y: _best_lag(np.abs(_lag_sums(x, y))),
    "offset of y": lambda x, y: _best_lag(np.abs(_lag_sums(x - x.mean(), y))),
    "offset of x": lambda x, y: _best_lag(np.abs(_lag_sums(x, y - y.mean()))),
    "a trough": lambda x, y: _best_lag(_centred_sums(x, y)),
    "circular lag": lambda x, y: _best_lag(np.abs(_centred_sums(x, y))) % len(x),
}.items():
    find_delay.rejects(words)(wrong)


_TURN = np.exp(-2j * np.pi / 3)

difference_psd = value(
    12.0,
    slips={
        "That is too large. Either it is the one-sided density, while ours is two-sided, "
        "or the variance of x was used for ε.": 24,
        "Either you scaled by σ where the variance belongs, or you kept only the real part of H in place of |H|².": 6,
        "That is for noise of variance 1. Ours has variance 4.": 3,
        "4 is already the variance, so do not square it.": 48,
        "There are two neighbours, at lags 1 and −1, and each adds a term.": 10,
        "Lag −1 is missing from your sum. With both neighbours, the PSD is real.": 8 - 4 * _TURN,
        "Lag −1 is missing from your sum. Add its term instead of taking a magnitude.": abs(8 - 4 * _TURN),
        "Either r(±1) or cos(2π/3) has the wrong sign, or the two variances in r(0) were subtracted, "
        "or this is the flat PSD of ε before it is differenced.": 4,
        "Either that is r(0) alone, without the lags ±1, or your r(0) counts only one of the two noise samples.": 8,
        "r(±1) has not been scaled by the noise variance.": 9,
        "Your r(±1) is too large: neighbouring samples of x share only one noise value.": 16,
        "You have multiplied by the gain |H|. A power density is multiplied by its square.": (
            4 * abs(1 - _TURN)
        ),
        "You have squared the complex H itself. Square its magnitude.": 4 * (1 - _TURN) ** 2,
        "You have multiplied by the complex H. A power density is multiplied by |H|².": 4 * (1 - _TURN),
        "The 1/(2π) belongs to the integral that gives the power, not to the PSD.": 12 / (2 * np.pi),
        "The exponentials at lags 1 and −1 add up to a cosine, not a sine.": 8 - 8 * np.sin(2 * np.pi / 3),
        "The cosine has been taken of 2π/3 degrees. The angle is in radians.": (
            8 - 8 * np.cos(np.radians(2 * np.pi / 3))
        ),
        "np.cos takes radians, and you have given it 120.": 8 - 8 * np.cos(120),
    },
)

difference_psd.hints(
    "Which samples of $x$ have a noise value in common with $x(n)$, and with what sign does it appear in "
    "each?",
    r"Multiply out $E\{x(n+l)\,x(n)\}$ for $l = 0$ and $l = \pm1$. A product of two different noise "
    "samples averages to zero, and a square to the variance. Then put these values into the sum that "
    r"defines $S_{xx}(\omega)$.",
    r"At lag 0, $E\{(\varepsilon(n) - \varepsilon(n-1))^2\} = 4 - 0 + 4 = 8$. At lag 1, multiply "
    r"$\varepsilon(n+1) - \varepsilon(n)$ by $\varepsilon(n) - \varepsilon(n-1)$. Only one of the four "
    "terms survives: which?",
)


def windows(rng):
    yield np.ones(8)
    yield np.array([0.5, 1.0, 1.0, 0.5])
    yield np.array([-0.2, 1.0, 3.0, 1.0, -0.2])  # a flat-top window dips below zero
    yield rng.uniform(0.1, 2, 7).round(2)


@function(windows)
def snr_gain(w):
    return len(w) / (1 + np.var(w) / np.mean(w) ** 2)


for text, wrong in {
    "That is the gain without a window.": len,
    "Only the noise is windowed in your ratio. The tone's terms are scaled too, so its height is no longer NA.": (
        lambda w: len(w) ** 2 / np.sum(w**2)
    ),
    "Only the tone is windowed in your ratio. The noise in the bin is no longer Nσ².": (
        lambda w: np.sum(w) ** 2 / len(w)
    ),
    "The tone's height has not been squared. An SNR compares powers.": lambda w: np.sum(w) / np.sum(w**2),
    "The noise terms add in variance, so it is the squares of the window that you must add.": np.sum,
    "That is a ratio of amplitudes. Square it.": lambda w: np.sum(w) / np.linalg.norm(w),
    "That is in decibels, but a plain ratio is wanted.": lambda w: 10 * np.log10(snr_gain.oracle(w)),
    "That is the gain relative to no window. Compare with the SNR of one sample instead.": (
        lambda w: snr_gain.oracle(w) / len(w)
    ),
    "You treat the tone and the noise alike. The tone's terms are added first and then squared.": lambda w: (
        1.0
    ),
    "Where the window is negative, it takes away from the tone. Add the values with their signs.": (
        lambda w: np.sum(np.abs(w)) ** 2 / np.sum(w**2)
    ),
}.items():
    snr_gain.slip(text)(wrong)

snr_gain.hints(
    "In the tone's own bin, the DFT's exponential cancels the tone's. What is left of each windowed term?",
    "Add the tone's terms to get its height, and square that for its power. Divide by the variance of the noise "
    r"in the bin, and see what multiplies $A^2/\sigma^2$.",
    r"For $w = 0.5, 1, 1, 0.5$ the tone's terms are $0.5A$, $A$, $A$ and $0.5A$, so it stands $3A$ high. The noise "
    r"has the variance $2.5\sigma^2$. What is the SNR, and is it better or worse than $4A^2/\sigma^2$?",
)


def clicked_tones(rng):
    # A quarter of a bin is as far as a tone can lie from a grid of half bins.
    # At a phase of half a turn, the DFT's real part has a trough where its magnitude peaks.
    for low, high, fraction, phase in (
        (30, 58, 0.45, 0.5),
        (70, 122, 0.6, rng.random()),
        (5, 60, 0.25, rng.random()),
    ):
        k = rng.integers(low, high) + fraction + rng.uniform(-0.02, 0.02)
        x = np.exp(2j * np.pi * (k * np.arange(128) / 128 + phase))
        x += rng.normal(0, 0.1, (128, 2)) @ [1, 1j]
        x[rng.choice(128, 10, replace=False)] += rng.uniform(40, 90, 10) * np.exp(2j * np.pi * rng.random(10))
        yield x


def _peak(x, padding):
    return np.abs(np.fft.fft(x, padding * len(x))).argmax() / padding


def _bins_apart(k, other):
    return abs((k - other + 64) % 128 - 64)


def _tone_cause(k, tone, x):
    calm = np.abs(x) < 5
    if _bins_apart(k, tone) < 0.62 and k % 0.5 == 0:
        return "That is the right peak, on a grid of whole or half bins. You need an ordinary DFT on a finer grid."
    for unit, words in ((1 / 128, "cycles per sample"), (2 * np.pi / 128, "radians per sample")):
        if abs(k / unit - tone) < 0.6 or abs(k / unit + 128 - tone) < 0.6:
            return f"That is the tone in {words}. Answer in bins of the 128-point DFT."
    lengths = [*(128 * np.array([2, 4, 5, 8, 10, 16, 20, 32, 64, 100, 128, 256, 512])), 1000, 2000, 10_000]
    if k % 1 == 0 and any(k == np.abs(np.fft.fft(x * calm, length)).argmax() for length in lengths):
        return "That is the peak's index in a padded DFT. Answer in bins of the 128-point DFT."
    # Each way of spoiling the record puts the peak in a place of its own.
    spoilt = {
        "with the clicks still in": x,
        "of the clicks alone: your test keeps the samples that it should silence": x * ~calm,
        "with the clicked samples deleted, which moves all the later ones in time": x[calm],
        "with only the largest click removed": x * (np.abs(x) < np.abs(x).max()),
        "with only the clicks of positive real part removed. Test the magnitude": x * (x.real < 5),
        "with the clicks found by their real parts alone. Test the magnitude": x * (np.abs(x.real) < 5),
        "with only the largest clicks removed. They inflate the standard deviation, so that limit is too high": (
            x * (np.abs(x) < 3 * x.std())
        ),
        "with only the largest clicks removed. They inflate the mean and the deviation, so that limit is too high": (
            x * (np.abs(x) < np.abs(x).mean() + 3 * np.abs(x).std())
        ),
        "of |x|, which has lost the tone's phase": np.abs(x * calm),
    }
    peaks = {
        f"That is the peak of the spectrum {words}.": np.abs(np.fft.fft(y, 4096)).argmax() / 32
        for words, y in spoilt.items()
    }
    peaks[
        "That is the tone's mirror image, as when x is made real or only half the spectrum is searched."
    ] = 128 - tone
    peaks["That is half the spectrum away from the tone, as after np.fft.fftshift."] = (tone + 64) % 128
    if tone > 64:
        peaks["That is the peak of the lower half alone. A complex tone may lie anywhere from 0 to 128."] = (
            np.abs(np.fft.fft(x * calm, 4096))[:2048].argmax() / 32
        )
    peaks["That is the peak of the DFT's real part. Take its magnitude before argmax."] = (
        np.fft.fft(x * calm, 4096).real.argmax() / 32
    )
    matches = [words for words, peak in peaks.items() if abs(k - peak) < 0.14]
    if len(matches) > 1 and all("click" in words and "deleted" not in words for words in matches):
        return "That peak is made by clicks. Either some or all are still in, or your test keeps the clicks alone."
    if matches:
        return " Or else: ".join(matches)
    if any(abs(k - _peak(x[calm], padding)) < 1e-9 for padding in (4, 8, 10, 16, 32, 64, 100)):
        return "That is the peak with the clicked samples deleted, which moves all the later ones in time."
    if k == _peak(x, 1):
        return "That is the tallest bin with the clicks still in, and without padding."
    if any(abs(k / tone - 2.0**power) < 0.003 * 2.0**power for power in (-5, -4, -3, -2, -1, 1, 2, 3)):
        return f"That is {k / tone:.2g} times the tone's frequency. Check how you scale the padded index to bins."
    return ""


@goal(clicked_tones)
def find_tone(result, x):
    # Maximum likelihood on the unharmed samples finds the true frequency to about 0.02 bins.
    k, tone = float(numbers(result, ())), _peak(x * (np.abs(x) < 5), 32)
    require(
        k >= 0 or _bins_apart(k, tone) > 0.6,
        f"{k:g} is the right tone as a negative frequency, as np.fft.fftfreq counts. Answer from 0 to 128.",
    )
    miss = abs(k - tone)
    found = (
        f"You are {miss:.2f} bins from the tone, and must be within 0.15."
        if 0 <= k <= 128
        else f"{k:g} is not between 0 and 128."
    )
    require(miss <= 0.17, f"{found} {_tone_cause(k, tone, x) if miss > 0.17 else ''}".strip())


find_tone.hints(
    "A good sample has a magnitude near 1. What could you put in place of a click that does little harm, "
    "and leaves every other sample at its own time?",
    "Set every sample whose magnitude is far too large to zero. Take a DFT padded to many times the "
    "length, find its tallest point, and convert that index back into bins of the 128-point DFT.",
    "`np.where(np.abs(x) < 3, x, 0)` silences the clicks. If you pad that to 1024 points, there are 8 "
    "points in each original bin, so a peak at index 163 means bin 20.375. Is that grid fine enough for "
    "0.15?",
)


@find_tone.rejects("finer grid")
def _(x):
    return _peak(x * (np.abs(x) < 5), 1)


@find_tone.rejects("in bins of the 128-point DFT")
def _(x):
    return 8 * _peak(x * (np.abs(x) < 5), 8)


@find_tone.rejects("half bins")
def _(x):
    return _peak(x * (np.abs(x) < 5), 2)


@find_tone.rejects("negative frequency")
def _(x):
    return (_peak(x * (np.abs(x) < 5), 8) + 64) % 128 - 64


@find_tone.rejects("cycles per sample")
def _(x):
    return _peak(x * (np.abs(x) < 5), 8) / 128


@find_tone.rejects("radians per sample")
def _(x):
    return _peak(x * (np.abs(x) < 5), 8) * 2 * np.pi / 128


@find_tone.rejects("still in")
def _(x):
    return _peak(x, 16)


@find_tone.rejects("samples deleted")
def _(x):
    return np.abs(np.fft.fft(x[np.abs(x) < 5], 4096)).argmax() / 32


@find_tone.rejects("clicks alone")
def _(x):
    return _peak(x * (np.abs(x) > 5), 32)


@find_tone.rejects("mirror image")
def _(x):
    return 128 - _peak(x * (np.abs(x) < 5), 8)


@find_tone.rejects("fftshift")
def _(x):
    return (_peak(x * (np.abs(x) < 5), 8) + 64) % 128


@find_tone.rejects("scale the padded index")
def _(x):
    return _peak(x * (np.abs(x) < 5), 16) / 2


@find_tone.rejects("lower half alone")
def _(x):
    return np.abs(np.fft.fft(x * (np.abs(x) < 5), 4096))[:2048].argmax() / 32


@find_tone.rejects("DFT's real part")
def _(x):
    return np.fft.fft(x * (np.abs(x) < 5), 2048).real.argmax() / 16


longer_record = written()


# Only in edition 1.
_WINDOW_SUM, _WINDOW_ENERGY = 256 / 2, 3 * 256 / 8

bin_variance = value(
    3**2 * _WINDOW_ENERGY,
    tolerance=5e-3,  # room for an estimate by simulation
    slips={
        "You have multiplied by the standard deviation, where the variance belongs.": 3 * _WINDOW_ENERGY,
        "You have summed the window itself. Each sample's variance is scaled by the square of its window value.": (
            9 * _WINDOW_SUM
        ),
        "That is without the window.": 9 * 256,
        "That is without the window, and with σ where the variance belongs.": 3 * 256,
        "Neither σ nor the window has been squared.": 3 * _WINDOW_SUM,
        "You have squared the window's sum, as for a tone. Independent noise samples add in power, "
        "so sum the squares.": 9 * _WINDOW_SUM**2,
        "That is the window's energy alone. Either the variance is missing, or you wrote 3^2 for 3**2.": _WINDOW_ENERGY,
        "You have divided by N, or averaged the squared window. X(k) is a plain sum.": (
            9 * _WINDOW_ENERGY / 256
        ),
        "There is a factor N too many: the sum over the window already counts the samples.": (
            9 * _WINDOW_ENERGY * 256
        ),
        "That is the bin's standard deviation, but its mean square is wanted.": 3 * _WINDOW_ENERGY**0.5,
        "That is the share of the real part alone. |X(k)|² holds both parts.": 9 * _WINDOW_ENERGY / 2,
        "You have doubled it, as for a one-sided spectrum or two noise parts. This is one bin of real noise.": (
            18 * _WINDOW_ENERGY
        ),
        "You have squared the variance again.": 81 * _WINDOW_ENERGY,
        "You have used the square of the window's mean. You need the mean of its square.": 9 * 256 * 0.5**2,
        "That is the variance of one sample, or the PSD. A bin adds up all the windowed samples.": 9,
        "You have taken the root of the window's energy, as np.linalg.norm does.": 9 * _WINDOW_ENERGY**0.5,
    },
)

bin_variance.hints(
    "$X(k)$ is a sum of 256 independent terms. What adds up in such a sum: their sizes, or their variances?",
    "Find the variance of one windowed sample. The DFT's exponential has magnitude 1, so it does not "
    "change that. Then add over all the samples, by hand or with NumPy.",
    "Where the window is 1, a sample keeps its variance of $3^2 = 9$. Where the window is 0.5, the sample "
    r"is halved, and its variance is $9 \cdot 0.5^2 = 2.25$. Write that for any $w(n)$, and sum it.",
)
