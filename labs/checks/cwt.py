from functools import partial

import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

FS = 1000
OMEGA0 = 2 * np.pi / np.sqrt(2 * np.log(2))

high_tones = written()


def hum_design(omega0, centre=50):
    return omega0, omega0 * FS / (2 * np.pi * centre)


NARROW = np.sqrt(2 * np.log(100)) / 0.2

hum_wavelet = value(
    hum_design(NARROW),
    points=2,
    slips={
        "That leaves 1% of the power, but 10% of the gain. The exponent is −(aω − Ω0)²/2, with its 2.": (
            NARROW / 2**0.5,
            ...,
        ),
        "That leaves a gain of 0.01%. Ask for 1% of the gain itself, with the exponent −(aω − Ω0)²/2.": (
            NARROW * 2**0.5,
            ...,
        ),
        "Undo the exponential with the natural logarithm, not with log10.": (10.0, ...),
        "At 60 Hz, aω is 1.2 Ω0. The exponent holds its distance from Ω0, which is only 0.2 Ω0.": (
            NARROW / 6,
            ...,
        ),
        "That filter is centred on 60 Hz and rejects 50 Hz. Measure the 10 Hz as a share of 50.": (
            NARROW * 1.2,
            ...,
        ),
        "That is the lab's own Ω0, whose gain at 60 Hz is 57%. The wavelet needs more cycles.": (OMEGA0, ...),
        "Ω0 is right, but the scale still uses 5.336. It must use your new Ω0.": (
            NARROW,
            hum_design(OMEGA0)[1],
        ),
        "Ω0 is right, but that scale is in seconds. Multiply by fs to count samples.": (
            NARROW,
            NARROW / (100 * np.pi),
        ),
        "Ω0 is right. For the scale, the frequency must be in rad/sample, so it needs a factor 2π.": (
            NARROW,
            NARROW * 20,
        ),
        "Ω0 is right, but that scale listens to 60 Hz.": hum_design(NARROW, centre=60),
    },
)
hum_wavelet.hints(
    r"If the filter is centred on 50 Hz, what multiple of $\Omega_0$ is $a\omega$ at 60 Hz?",
    r"Write the relative gain at 60 Hz with $\Omega_0$ as its only unknown. Set it to 0.01, and take natural "
    r"logarithms. Then find the scale that puts this new wavelet's centre at 50 Hz, in rad/sample.",
    r"At 60 Hz, $a\omega = 1.2\,\Omega_0$, so the equation is $e^{-(0.2\,\Omega_0)^2/2} = 0.01$.",
)


def tables(rng):
    yield np.array([[9, 9, 3 + 4j, -1, 9, 9]]), np.array([1.0])
    for size, scales in [
        (7, [2.0, 0.5]),
        (40, [9.0, 4.0, 2.5]),
        (120, np.sort(rng.uniform(3, 40, 5)).round(1)),
    ]:
        real, imaginary = rng.normal(size=(2, len(scales), size)).round(1)
        yield real + 1j * imaginary, np.array(scales)


def cone_means(
    W,
    scales,
    *,
    margin=lambda a: np.ceil(2**0.5 * a),
    ends=(1, 1),
    mean=lambda row: np.abs(row).mean(),
    divisor=np.sqrt,
):
    """The mean amplitudes, with any of the steps replaced."""
    cuts = [(int(margin(a)) * ends[0], W.shape[1] - int(margin(a)) * ends[1]) for a in scales]
    return np.array(
        [2 * mean(row[first:stop]) for row, (first, stop) in zip(W, cuts, strict=True)]
    ) / divisor(scales)


@function(tables, points=2)
def safe_amplitudes(W, scales):
    return cone_means(W, scales)


safe_amplitudes.hints(
    "How far is column $n$ from the first column, and how far from the last? Is the limit the same in every row?",
    r"Go through the rows with their scales. Mark the columns whose two distances are both at least $\sqrt2\,a$. "
    "Average the magnitudes there, and turn that average into an amplitude.",
    "With `n = np.arange(W.shape[1])`, the distance to the nearer end is `np.minimum(n, n[::-1])`. For six columns "
    "it is 0, 1, 2, 2, 1, 0. Which of them are safe when $a = 1$?",
)

for hint, changes in {
    "You average over the whole row. Leave out the cone at each end.": {"ends": (0, 0)},
    "You leave out the cone at the start only. There is one at the end too.": {"ends": (1, 0)},
    "You round √2·a down, which lets in a column at each end that is too close.": {
        "margin": lambda a: 2**0.5 * a
    },
    "You round √2·a to the nearest column. Round it up, or a column that is too close can get in.": {
        "margin": lambda a: round(2**0.5 * a)
    },
    "Your margin is a, but the cone reaches √2·a.": {"margin": np.ceil},
    "You average the complex values, whose spinning phases cancel. Take magnitudes first.": {
        "mean": lambda row: abs(row.mean())
    },
    "A tone reads √a times too high in |W|. Divide each row by the root of its scale.": {
        "divisor": np.ones_like
    },
    "You divide by the scale, but a tone's |W| grows only as its square root.": {"divisor": np.array},
}.items():
    safe_amplitudes.slip(hint)(partial(cone_means, **changes))


@safe_amplitudes.slip("You set the cone to zero, but still count its columns when you take the mean.")
def _(W, scales):
    return cone_means(W, scales, mean=lambda row: np.abs(row).sum() / W.shape[1])


@safe_amplitudes.slip(
    "You keep one column too many at the end. The last column's number is one less than the length."
)
def _(W, scales):
    return cone_means(np.pad(W, ((0, 0), (0, 1))), scales)


def records(rng):
    yield np.array([0.0, 0, 1, 0]), 1.5
    yield 3 * np.exp(0.8j * np.arange(100)), 0.8
    for size in (9, 60):
        yield rng.normal(size=size).round(2), round(rng.uniform(0.2, 1.4), 2)


def windowed(x, omega, sigma):
    m = np.arange(len(x))
    return scipy.stats.norm.pdf(m[:, None], m, sigma) @ (x * np.exp(-1j * omega * m))


@function(records, points=3, tolerance=1e-3)
def stockwell(x, omega):
    return windowed(x, omega, 2 * np.pi / omega)


stockwell.hints(
    "Which factors in the sum depend on $m$ alone, and which on the distance $m - n$? "
    "What kind of operation is such a sum?",
    r"Multiply the whole record by $e^{-j\omega m}$ once. Then, for each $n$, take its weighted sum under a Gaussian "
    "centred on $n$. A matrix with a row for each $n$ does that with no "
    "wrapping, and without cutting the Gaussian short.",
    r"Take `x = [0, 0, 1, 0]` and $\omega = 1.5$, so that $\sigma = 4.189$. Only $m = 2$ contributes, and "
    r"$S(2, \omega) = e^{-j3}/(\sigma\sqrt{2\pi}) = 0.0952\,e^{-j3}$. At $n = 0$, what changes: "
    r"the size, the phase or both?",
)


@stockwell.slip("Your phase is measured from the window's centre. The exponent is −jωm, not −jω(m − n).")
def _(x, omega):
    return stockwell.oracle(x, omega) * np.exp(1j * omega * np.arange(len(x)))


@stockwell.slip("Divide the Gaussian by σ√(2π), so that its area is 1.")
def _(x, omega):
    return stockwell.oracle(x, omega) * (2 * np.pi) ** 1.5 / omega


@stockwell.slip("The standard deviation is a whole period, 2π/ω samples.")
def _(x, omega):
    return windowed(x, omega, 1 / omega)


def weighted(x, omega, *, window):
    """The sum with another window, which is a function of the distance m - n and of σ."""
    m = np.arange(len(x))
    return window(m - m[:, None], 2 * np.pi / omega) @ (x * np.exp(-1j * omega * m))


def bell(distance, sigma):
    return scipy.stats.norm.pdf(distance, 0, sigma)


def wrapped(distance):
    return (distance + len(distance) // 2) % len(distance) - len(distance) // 2


for hint, window in {
    "The exponent of your Gaussian lacks its 2: it is −(m − n)²/(2σ²).": lambda d, sigma: bell(
        d * 2**0.5, sigma
    ),
    "The exponent of your Gaussian has σ where it needs σ².": lambda d, sigma: bell(d * sigma**0.5, sigma),
    "Your exponent multiplies by σ². In Python, the whole of 2 * sigma**2 needs brackets.": lambda d, sigma: (
        bell(d * sigma**2, sigma)
    ),
    "Your exponent has (2σ)² where it needs 2σ².": lambda d, sigma: bell(d / 2**0.5, sigma),
    "The factor in front is 1/(σ√(2π)), and yours lacks the σ.": lambda d, sigma: bell(d, sigma) * sigma,
    "The factor in front is 1/(σ√(2π)), and yours has σ under the square root.": lambda d, sigma: (
        bell(d, sigma) * sigma**0.5
    ),
    "You scale each window by its sum inside the record. Near the ends part of it hangs over the zeros outside, "
    "and the factor stays 1/(σ√(2π)).": lambda d, sigma: (
        bell(d, sigma) / bell(d, sigma).sum(axis=1, keepdims=True)
    ),
    "Your window wraps round the ends of the record, as it does with an FFT of the same length. Outside the record, "
    "x is zero.": lambda d, sigma: bell(wrapped(d), sigma),
}.items():
    stockwell.slip(hint)(partial(weighted, window=window))


@stockwell.slip("Your exponent is +jωm, but it should be −jωm.")
def _(x, omega):
    return stockwell.oracle(x.conj(), omega).conj()


@stockwell.slip(
    "Your exponential uses n, the window's centre. It belongs inside the sum, with each sample's own m."
)
def _(x, omega):
    return windowed(x, 0, 2 * np.pi / omega) * np.exp(-1j * omega * np.arange(len(x)))


@stockwell.slip(
    "Your result wraps round the ends of the record, as the FFT shortcut does. Outside the record, x is zero."
)
def _(x, omega):
    return weighted(
        x, omega, window=lambda d, sigma: sum(bell(d + turn * len(d), sigma) for turn in range(-30, 31))
    )


def convolved(x, omega, *, reach, rounding, mode):
    """With a Gaussian that is cut off `reach` standard deviations from its centre."""
    half = int(rounding(reach * 2 * np.pi / omega))
    taps = bell(np.arange(-half, half + 1), 2 * np.pi / omega)
    result = np.convolve(x * np.exp(-1j * omega * np.arange(len(x))), taps, mode)
    return result[half : half + len(x)] if mode == "full" else result


for rounding in (np.floor, np.round, np.ceil):
    for reach in (1, 2, 3):
        stockwell.slip(
            f"You cut the Gaussian off at {reach}σ from its centre. "
            "Its tails beyond that are worth more than the 0.1% allowed."
        )(partial(convolved, reach=reach, rounding=rounding, mode="full"))
    for reach in (3, 4, 5, 6, 8):
        stockwell.slip(
            'With mode="same", np.convolve returns the length of the longer array, and here that is your window. '
            "Take the full convolution, and cut out the samples that belong to x."
        )(partial(convolved, reach=reach, rounding=rounding, mode="same"))


def banks(rng):
    for size, count, delayed in [(4, 2, False), (8, 3, False), (32, 4, True)]:
        bins = np.arange(size // 2 + 1)
        bands = rng.uniform(0.3, 2, (count, len(bins))).round(1)
        bands[bins % count, bins] = 0
        if delayed:
            bands = bands * np.exp(-2j * np.pi * np.outer(np.arange(count), bins) / size)
        yield np.fft.irfft(bands * np.fft.rfft(rng.normal(size=size).round(1))), bands
    cancelling = np.array([[1, 1, 0], [0, 1j, 2], [2, -1, 0], [0, -1j, 1]])
    yield np.fft.irfft(cancelling * np.fft.rfft(rng.permutation([1, 2, 4, 8]))), cancelling


@function(banks, points=3)
def merge(rows, bands):
    convolutions = np.vstack([scipy.linalg.circulant(taps) for taps in np.fft.irfft(bands)])
    return np.linalg.lstsq(convolutions, rows.ravel())[0]


merge.hints(
    "In one bin, row $i$ holds $B_i X$. If you filter each row again as the lesson does and add them up, by what has "
    "$X$ been multiplied? Can that be zero?",
    "Take the real FFT of every row, multiply by the conjugate of its band, and add over the bands. Divide each bin by "
    "its own sum of squared magnitudes, and transform back.",
    r"Suppose that two bands have the responses $j$ and $-j$ in some bin, so "
    r"that the rows hold $jX$ and $-jX$. Their plain "
    r"sum is 0. But with the conjugates, $(-j)(jX) + (j)(-jX) = 2X$. "
    r"Where does that 2 come from, in terms of the responses?",
)


@merge.slip("The spectrum is still multiplied by the sum of |B|². Divide by it, bin by bin.")
def _(rows, bands):
    return np.fft.irfft(np.sum(bands.conj() * np.fft.rfft(rows), axis=0))


@merge.slip("For complex responses, filter again with the conjugate B*, and divide by the sum of |B|².")
def _(rows, bands):
    return np.fft.irfft(np.sum(bands * np.fft.rfft(rows), axis=0) / np.sum(np.abs(bands) ** 2, axis=0))


def combined(rows, bands, *, again=np.conj, divisor=lambda B: np.sum(np.abs(B) ** 2, axis=0)):
    return np.fft.irfft(np.sum(again(bands) * np.fft.rfft(rows), axis=0) / divisor(bands))


for hint, changes in {
    "You divide by one number, summed over all the bins. Each bin needs its own sum, over the bands only.": {
        "divisor": lambda B: np.sum(np.abs(B) ** 2)
    },
    "You divide by the sum of |B|. After two filterings, the spectrum is multiplied by the sum of its squares.": {
        "divisor": lambda B: np.sum(np.abs(B), axis=0)
    },
    "You divide by the sum of W², but for a complex response B times its conjugate is |B|².": {
        "divisor": lambda B: np.sum(B**2, axis=0)
    },
    "You square the sum of the responses. Square each magnitude first, and then add them.": {
        "divisor": lambda B: np.abs(np.sum(B, axis=0)) ** 2
    },
    "You divide by the square root of the sum of |B|². The spectrum is multiplied by the sum itself.": {
        "divisor": lambda B: np.linalg.norm(B, axis=0)
    },
    "You divide by the plain sum of the responses or of their squares, and either can be zero. "
    "The sum of |B|² cannot.": {
        "again": np.ones_like,
        "divisor": lambda B: np.sum(B, axis=0),
    },
    "You divide by the sum of |B|², but the rows have been filtered only once. Filter each again, with B*.": {
        "again": np.ones_like
    },
    "You only add the rows, which multiplies the spectrum by the sum of the responses. That sum is not 1.": {
        "again": np.ones_like,
        "divisor": lambda B: 1,
    },
}.items():
    merge.slip(hint)(partial(combined, **changes))


TIME_LEFT = 4 - np.arange(4 * FS) / FS
FREQUENCIES = np.array(
    [1 / (end + rate * TIME_LEFT) for end in (0.0026, 0.003, 0.0034) for rate in np.linspace(0.04, 0.06, 11)]
)
PHASES = 2 * np.pi * np.cumsum(FREQUENCIES, axis=1) / FS
CHIRPS = np.cos(PHASES) + 0.6 * np.cos(PHASES / 2)
OCTAVES = (10, 20, 40, 80)


def chirps(rng):
    # One of the fastest climbs is always among them: no fixed window copes with both of its ends.
    for rates in (slice(0, 7), slice(9, 11)):
        chirp = rng.choice(rng.choice(CHIRPS.reshape(3, 11, -1))[rates])
        yield (chirp + rng.normal(0, 0.3, len(chirp))).round(3)
    # A shadow above 1/√2 is still the weaker, but it wins in |W|. Little noise, so that this tests nothing else.
    phase = rng.choice(PHASES[::11])
    yield (np.cos(phase) + 0.8 * np.cos(phase / 2) + rng.normal(0, 0.1, len(phase))).round(3)


def octave(truth, low):
    return (truth >= low) & (truth < 2 * low)


def percent_errors(estimate, truth):
    return np.array([100 * np.median(np.abs(estimate / truth - 1)[octave(truth, low)]) for low in OCTAVES])


def unit_cause(estimate, truth):
    """What a track is, if it follows the chirp in some other unit."""
    judged = (truth >= 10) & (truth < 160)
    scale, product = np.median((estimate / truth)[judged]), np.median((estimate * truth)[judged])
    if abs(scale - 1) > 0.025 and percent_errors(estimate / scale, truth).max() < 3:
        for known, words in {
            1 / FS: "Your values are in cycles per sample. Return hertz.",
            2 * np.pi / FS: "Your values are in radians per sample. Return hertz.",
            2 * np.pi: "Your values are 2π times the frequency, as in radians per second. Return hertz.",
            2
            * np.pi
            / OMEGA0: "Your values are 2π/Ω0 times the frequency, as when a scale is taken to be a period.",
            0.5: "Your values are half the frequency. "
            "Either you follow the shadow, or a factor 2 is amiss in your axis.",
        }.items():
            if abs(scale / known - 1) < 0.03:
                return words
        return f"Your track has the right shape, but it is {scale:.3g} times the frequency."
    if percent_errors(product / estimate, truth).max() < 3:
        return "Your values fall as the frequency rises, as scales or periods do. Return hertz."
    ranks = scipy.stats.rankdata([estimate[judged], truth[judged]], axis=1)
    far_off = np.sum(percent_errors(estimate, truth) > 15) > 1
    if far_off and np.array_equal(estimate, estimate.round()) and abs(np.corrcoef(ranks)[0, 1]) > 0.95:
        return "Your values are whole numbers that move with the chirp, as row numbers do. Return hertz."
    return ""


def on_shadow(estimate, truth, low):
    return np.mean(np.abs(2 * estimate / truth - 1)[octave(truth, low)] < 0.1)


def in_step(values, phase):
    """How closely the values swing with this phase: 0.71 for a pure cosine, and 0 for none."""
    return np.abs(np.mean((values - values.mean()) * np.exp(1j * phase))) / (values.std() + 1e-12)


def octave_cause(estimate, truth, phase, low):
    """What can be shown about an octave in which the goal is missed."""
    here = octave(truth, low)
    levels, errors = np.unique(estimate), np.clip(estimate / truth - 1, -0.5, 0.5)[here]
    beyond = (truth[here] < levels[0] / 1.03) | (truth[here] > 1.03 * levels[-1])
    if beyond.mean() > 0.25 and np.isin(estimate[here], levels[[0, -1]]).mean() > 0.15:
        return f"Your values never leave the range from {levels[0]:.3g} to {levels[-1]:.3g} Hz."
    nearest = levels[np.abs(levels - truth[here, None]).argmin(axis=1)]
    if (rounding := np.median(np.abs(nearest / truth[here] - 1))) > max(
        0.02, 0.7 * np.median(np.abs(errors))
    ):
        return (
            "The values that you return lie so far apart there that the nearest "
            f"of them is itself {rounding:.1%} out."
        )
    if on_shadow(estimate, truth, low) > 0.8:
        return "There you follow the shadow, an octave below."
    near = 1.0 * (np.abs(errors) < 0.15)
    swings = in_step(near, phase[here]), in_step(near, 2 * phase[here]), in_step(errors, 2 * phase[here])
    if max(swings) > 0.4:
        return (
            "Your error swings in step with the chirp's own oscillation, as when the peak is sought in real parts "
            "instead of complex magnitudes."
        )
    if in_step(errors, phase[here] / 2) > 0.35 and low < 80:
        return (
            "Your error swings with the beat between the chirp and its shadow: "
            "your window is too short there to part them."
        )
    by_octave = percent_errors(estimate, truth)
    if by_octave[-1] > max(5, 3 * by_octave[0]):
        return (
            "The error grows as the chirp speeds up, as when the window is too "
            "long there, or the track is displaced in time."
        )
    return ""


@goal(chirps, points=4)
def track(result, x):
    which = np.argmax(CHIRPS @ x)
    truth, phase, estimate = FREQUENCIES[which], PHASES[which], numbers(result, x.shape)
    errors = percent_errors(estimate, truth)
    if np.all(errors < 3):
        return
    shadow = 2 * np.mean(x * np.cos(phase / 2))
    if shadow > 0.5**0.5 and max(on_shadow(estimate, truth, low) for low in OCTAVES) > 0.5:
        require(
            False,
            f"You follow the shadow, which in this record has {shadow:.1f} of the chirp's amplitude. The peak of |W| "
            "does that, because a tone reads √a times its amplitude. Compare amplitudes instead.",
        )
    missed = [(low, error) for low, error in zip(OCTAVES, errors, strict=True) if not error < 3]
    measured = ", ".join(f"{error:.1f}% from {low} to {2 * low} Hz" for low, error in missed)
    cause = unit_cause(estimate, truth) or octave_cause(estimate, truth, phase, missed[0][0])
    require(False, f"Your median error is {measured}, and the goal is 3%. {cause}".strip())


track.hints(
    "The chirp needs a long window at the start and a short one at the end. Which picture in this lab has both? And in "
    "which version of it is the stronger of two tones always the taller?",
    "Choose frequencies in geometric progression, reaching a little beyond 10 and 160 Hz. Compute the wavelet "
    r"*amplitudes* there, not $|W|$, which favours low frequencies. In each column find the tallest row, and return "
    "that row's frequency.",
    "Rows 2% apart put every frequency within 1% of a row. From 8 to 200 Hz, that takes "
    r"$\ln 25/\ln 1.02 \approx 163$ steps, which `np.geomspace` can make. "
    r"What shape does `wavelet_amplitude` return for "
    "them, and along which axis does frequency run?",
)


def tracked(
    x, *, rows=(8, 200, 160), sigma=lambda f: OMEGA0 / (2 * np.pi * f), height=lambda W, f: np.abs(W)
):
    """The ridge of a bank of Gaussian filters, whose windows have the deviation `sigma` in seconds."""
    f = np.geomspace(*rows)[:, None]
    response = np.exp(-((2 * np.pi * (np.fft.fftfreq(4608, 1 / FS) - f) * sigma(f)) ** 2) / 2)
    W = np.fft.ifft(np.fft.fft(x, 4608) * response)[:, : len(x)]
    return f[height(W, f).argmax(axis=0), 0]


for words, changes in {
    "a tone reads √a": {"height": lambda W, f: np.abs(W) / np.sqrt(f)},
    "real parts": {"height": lambda W, f: W.real},
    "too short there": {"sigma": lambda f: 0.04},
    "so far apart": {"rows": (8, 200, 16)},
    "never leave the range": {"rows": (8, 80, 120)},
}.items():
    track.rejects(words)(partial(tracked, **changes))

for words, convert in {
    "radians per sample": lambda f: 2 * np.pi * f / FS,
    "cycles per sample": lambda f: f / FS,
    "radians per second": lambda f: 2 * np.pi * f,
    "taken to be a period": lambda f: 2 * np.pi * f / OMEGA0,
    "half the frequency": lambda f: f / 2,
    "scales or periods": lambda f: OMEGA0 * FS / (2 * np.pi * f),
    "row numbers": lambda f: np.searchsorted(np.geomspace(8, 200, 160), f),
}.items():
    track.rejects(words)(lambda x, convert=convert: convert(FREQUENCIES[np.argmax(CHIRPS @ x)]))


# Only in edition 1.

hum_scale = value(
    OMEGA0 * FS / (2 * np.pi * 50),
    slips={
        "That is the scale in seconds. Multiply by fs to count samples.": OMEGA0 / (2 * np.pi * 50),
        "Convert 50 Hz to rad/sample first: ω = 2πf/fs.": OMEGA0 / 50,
        "The frequency must be in rad/sample, so it needs a factor 2π.": OMEGA0 * FS / 50,
        "That is the period of the hum. The scale is Ω0/ω, and Ω0 is not quite 2π.": 20.0,
        "That is ω, in rad/sample. Which scale listens to it?": np.pi / 10,
        "Your fraction is upside down. A lower frequency needs a larger scale.": np.pi / 10 / OMEGA0,
        "You have multiplied Ω0 by ω. Solve ω = Ω0/a for a.": OMEGA0 * np.pi / 10,
        "Your ω is half what it should be. A whole turn, 2π, corresponds to fs, and π to fs/2.": OMEGA0
        * 20
        / np.pi,
        "You have divided by fs where you should multiply. Brackets are needed round all of 2πf/fs.": OMEGA0
        / (2 * np.pi * 50 * FS),
        "You have multiplied by π instead of dividing. In Python, a / 2 * np.pi is not a / (2 * np.pi).": OMEGA0
        * 10
        * np.pi,
        "That uses the centre frequency that PyWavelets reports, which is 3% too high. Work from Ω0.": 17.5,
        "That is the scale at which |W| is largest, which the factor √a pulls away from the filter's centre.": (
            OMEGA0 + (OMEGA0**2 + 2) ** 0.5
        )
        * 5
        / np.pi,
    },
)
hum_scale.hints(
    "To which frequency does the scale $a$ listen, and in which unit is that frequency when $a$ is counted in samples?",
    r"Turn the hum's frequency from hertz into radians per sample. Then solve $\omega = \Omega_0/a$ for $a$, with the "
    r"lab's $\Omega_0$, and keep at least four digits.",
    r"At 1000 samples a second, 50 Hz is 0.05 of a cycle in each sample, so "
    r"$\omega = 2\pi \cdot 0.05 = 0.3142$ rad/sample. "
    r"How far must a wavelet that turns at $\Omega_0 = 5.336$ be stretched to turn so slowly?",
)
