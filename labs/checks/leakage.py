import itertools

import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written


def level(ratio):
    return 20 * np.log10(ratio)


def readings_between(centre=0.54, side=-0.23, peak=0.54, spill=lambda u: 1 / u):
    """The levels 0.5 and 10.5 bins from a tone, when three bins are combined with these weights."""
    return tuple(
        level(abs(centre * spill(u) + side * (spill(u + 1) + spill(u - 1))) / (np.pi * peak))
        for u in (0.5, 10.5)
    )


hamming_readings = value(
    readings_between(),
    points=2,
    slips={
        "Those are relative to NA. With this window, a tone on the grid has a lower peak than that.": readings_between(
            peak=1
        ),
        "You compare with Hann's peak on the grid, NA/2. Hamming's mean is different.": readings_between(
            peak=0.5
        ),
        "Each neighbour has the cosine's whole 0.46, but Euler's formula shares it between two.": readings_between(
            side=-0.46
        ),
        "You add the neighbours. The window's cosine has a minus sign.": readings_between(side=0.23),
        "You combine magnitudes, but the bins on the two sides of the tone have opposite signs.": (
            readings_between(spill=lambda u: 1 / abs(u))
        ),
        "Those are the Hann window's levels. Hamming's weights differ, and do not add up to zero.": (
            readings_between(0.5, -0.25, 0.5)
        ),
        "Those are the levels with no window: the neighbours have not been combined.": readings_between(
            1, 0, 1
        ),
        "Those are 10 log10 of the ratios. Amplitudes take 20 log10.": tuple(
            each / 2 for each in readings_between()
        ),
        "Those are the ratios themselves, not yet in decibels.": tuple(
            10 ** (each / 20) for each in readings_between()
        ),
    },
)
hamming_readings.hints(
    "Hann's constant and cosine became the weights 1/2, −1/4 and −1/4. What do Hamming's become, and what "
    "peak do they give a tone that fills just one bin?",
    "For each of the two bins, write $C/u$ for it and for its two neighbours, signs included, and combine them with "
    r"the weights. Put in $|C| = NA/\pi$, divide by the peak on the grid, and convert to decibels.",
    r"The weights are $0.54$, $-0.23$ and $-0.23$, so the far bin is $C\,(0.54/10.5 - 0.23/11.5 - 0.23/9.5)$. "
    "Keep several digits, since these nearly cancel. Which three distances belong to the nearest bin?",
)


def peaks(rng):
    yield from [(16.0, 0.0, 8), (10.0, 0.5, 4), (10.0, -0.5, 4), (16.0, 0.005, 8)]
    for length in (8, 25, 256):
        yield round(rng.uniform(1, 50), 2), round(rng.uniform(-0.5, 0.5), 3), length


@function(peaks)
def true_amplitude(peak, d, N):
    return peak / np.abs(np.exp(2j * np.pi * d * np.arange(N) / N).sum())


true_amplitude.hints(
    "The formula for $|X(k)|$ says what a bin reads when you know $A$. At the tallest bin, what is $k_0 - k$, and "
    "which quantity is now the unknown?",
    "The peak is $A$ times a ratio of two sines, which depends only on `d` and `N`. Work out that ratio and undo it. "
    "At `d = 0` both sines are zero, so use what you know about a tone on the grid.",
    r"For `d = 0.5` and `N = 4`, the ratio is $\sin(\pi/2) / \sin(\pi/8) = 2.613$, so a tone with $A = 1$ reads 2.613 "
    "where on the grid it would read 4. What amplitude would read 10?",
)


def gain(d, N):
    """What the tallest bin reads for a tone of amplitude 1."""
    return N * np.sinc(d) / np.sinc(d / N)


@true_amplitude.slip("That is right only on the grid. Off it, the tallest bin is lower than N A.")
def _(peak, d, N):
    return peak / N


@true_amplitude.slip("That is the limit for large N. Keep the sine in the denominator of the exact formula.")
def _(peak, d, N):
    return peak / (N * np.sinc(d))


@true_amplitude.slip("At d = 0 the formula is 0/0. Its limit there is N.")
def _(peak, d, N):
    return true_amplitude.oracle(peak, d, N) if d else np.nan


for hint, on_grid in {
    "At d = 0 you return the peak itself, but a tone on the grid reads N A.": lambda peak, N: peak,
    "At d = 0 you return 0. The ratio of the sines is 0/0 there, and its limit is not zero.": lambda peak, N: (
        0.0
    ),
    "At d = 0 you multiply by N, but it is the peak that is N times the amplitude.": lambda peak, N: peak * N,
    "At d = 0 you return N, which is the ratio of the sines there, and not the amplitude.": lambda peak, N: (
        float(N)
    ),
}.items():
    true_amplitude.slip(hint)(
        lambda peak, d, N, on_grid=on_grid: peak / gain(d, N) if d else on_grid(peak, N)
    )

for hint, off_grid in {
    "You multiply the peak by the ratio of the sines. The peak is A "
    "times that ratio already: solve for A.": lambda peak, d, N: peak * gain(d, N),
    "Your correction lowers the amplitude. Off the grid the bin "
    "reads too little, so it must raise it.": lambda peak, d, N: peak * gain(d, N) / N**2,
    "Off the grid you divide by N once too often: the ratio of the sines holds that N already.": lambda peak, d, N: (
        peak / gain(d, N) / N
    ),
    "The angles of your sines lack their π.": lambda peak, d, N: peak / gain(d / np.pi, N),
    "Your angles hold π twice: np.sinc multiplies its argument by π itself.": lambda peak, d, N: (
        peak / gain(np.pi * d, N)
    ),
    "Your amplitude is negative when d is. Both sines change sign "
    "together, so their ratio does not.": lambda peak, d, N: np.sign(d) * peak / gain(d, N),
}.items():
    true_amplitude.slip(hint)(lambda peak, d, N, off_grid=off_grid: off_grid(peak, d, N) if d else peak / N)


@true_amplitude.slip(
    "You multiply the peak by the ratio of the sines. The peak is A times that ratio already: solve for A."
)
def _(peak, d, N):
    return peak * gain(d, N)


@true_amplitude.slip(
    "You double the result, as for a real cosine. This tone is complex, and has no mirror image."
)
def _(peak, d, N):
    return 2 * peak / gain(d, N)


@true_amplitude.slip(
    "You treat a small d as if it were 0. The tallest bin is already lower there: only d = 0 itself is special."
)
def _(peak, d, N):
    return peak / (gain(d, N) if abs(d) > 0.01 else N)


def hann_magnitudes(x, padding=1):
    return np.abs(np.fft.fft(x * scipy.signal.get_window("hann", len(x)), padding * len(x)))


def best_fit(x, guess, reach, model):
    """The frequency near `guess` at which the columns of `model(frequency)` leave least of x unexplained."""

    def unexplained(frequency):
        columns = model(frequency)
        return np.linalg.norm(x - columns @ np.linalg.lstsq(columns, x)[0])

    bounds = (guess - reach, guess + reach)
    return scipy.optimize.minimize_scalar(unexplained, bounds=bounds, options={"xatol": 1e-7}).x


def notes(rng):
    # The loudness varies, so that no fixed height can tell the peaks from the noise by luck.
    for loudness, pitch, fs, length in [
        (0.3, rng.uniform(80.3, 80.8), 8000, 1024),  # a third of the way between two bins
        (1, rng.uniform(105, 115), 8000, 1000),
        (1, rng.uniform(140, 200), 11025, 1400),
        (1, rng.uniform(200, 300), 4800, 590),  # tried first: a wrong fs or N cannot pass for a harmonic here
        (10, rng.uniform(300, 400), 8000, 1024),
    ]:
        amplitudes = [0.45, 1, *rng.uniform(0.2, 0.8, 2)] if pitch < 200 else [1, 0.6, 0.4, 0.2]
        turns = np.outer(np.arange(length) / fs, pitch * np.arange(1, 5)) + rng.random(4)
        x = np.sin(2 * np.pi * turns) @ amplitudes + 0.003 * rng.normal(size=length)
        yield (loudness * x).round(4), fs


def lowest_peak(magnitude):
    return scipy.signal.find_peaks(magnitude, height=0.25 * magnitude.max())[0][0]


def parabola(a, b, c):
    return (c - a) / (2 * (2 * b - a - c))


def hann_formula(a, b, c):
    return 1.5 * (c - a) / (a * (1 + c / b) + b + c)


def spectrum(x, window="hann", padding=1):
    taper = np.hanning(len(x)) if window == "np.hanning" else scipy.signal.get_window(window, len(x))
    return np.fft.fft(x * taper, padding * len(x))


def fine_readings(x, fs, pitch):
    """(hertz, what is wrong) for the usual ways of reading the right peak too roughly."""
    for window, padding in itertools.product(
        ["hann", "np.hanning", "boxcar", "hamming", "blackman"], [1, 2, 4, 8, 16]
    ):
        X, step = spectrum(x, window, padding), fs / (padding * len(x))
        start = round(pitch / step) - padding
        k = start + np.abs(X[start : start + 2 * padding + 1]).argmax()
        bins = X[k - 1 : k + 2]
        three = np.abs(bins)
        yield k * step, "That is the centre of a bin. Read between the bins."
        for formula in (parabola, hann_formula):
            d = formula(*three)
            yield (
                (k - d) * step,
                "Your displacement goes the wrong way: it should lead towards the taller neighbour.",
            )
            yield k * step + d, "You add the displacement, which is in bins, to a frequency in hertz."
            yield (
                (k + formula(*three**2)) * step,
                "Your displacement comes from squared magnitudes, not from the magnitudes.",
            )
            yield (
                (k + formula(*bins).real) * step,
                "Your displacement comes from the complex bins, not from their magnitudes.",
            )
            if padding > 1:
                yield (
                    (k + padding * d) * step,
                    "Your displacement is in padded bins, but you count it in unpadded ones.",
                )
        yield (
            (k + hann_formula(*level(three))) * step,
            "You give the Hann formula decibels, but it needs magnitudes.",
        )
        by_hann, by_parabola = ((k + formula(*three)) * step for formula in (hann_formula, parabola))
        if window == "boxcar":
            yield by_hann, "That is the Hann formula on a spectrum with no window."
            yield (
                by_parabola,
                "That is the parabola on a spectrum with no window, where the tones leak too much for it.",
            )
            continue
        yield (
            by_parabola,
            "That is the parabola, on bins too far apart for it: a lobe is a parabola only near its top.",
        )
        if padding > 1:
            yield (
                by_hann,
                "That is the Hann formula on a zero-padded spectrum. It holds only without padding.",
            )
        elif window != "hann":
            yield (
                by_hann,
                f"That is the Hann formula with the {window} window. It holds only for the periodic Hann window.",
            )


def tuner_cause(estimate, pitch, x, fs):
    """What an estimate that has failed can be shown to be, or nothing."""
    readings = list(fine_readings(x, fs, pitch))
    for reading, words in readings:
        if abs(estimate - reading) < 1e-6:
            return words
    N, magnitude = len(x), hann_magnitudes(x)[: len(x) // 2]
    step = fs / N
    if abs(magnitude.argmax() * step - pitch) > step > abs(magnitude.argmax() * step - estimate):
        return (
            "That is the tallest peak, which here is a harmonic. The fundamental is a lower and weaker peak."
        )
    scales = {
        1 / fs: "That is in cycles per sample, not in hertz.",
        2 * np.pi / fs: "That is in radians per sample, not in hertz.",
        8000 / fs: "That is what comes of taking fs to be 8000 Hz.",
        N / 1024: "That is what comes of taking the DFT's length to be 1024.",
        8000
        / 1024
        / step: "That uses the example's bin spacing, 8000 / 1024 Hz, where this call has its own.",
        N / (N - 1): "Your bin spacing divides fs by N - 1, as an axis from np.linspace(0, fs, N) does.",
        1 / 2: "That is half the pitch: your bins are half as wide as they should be.",
        -1: "That is its mirror image, among the negative frequencies.",
        fs / pitch - 1: "That is its mirror image, in the upper half of the DFT.",
        3: "That is the third harmonic.",
    }
    for times in (2, 4):
        scales[times] = (
            f"That is {times} times the pitch. Either you took that harmonic, or the length in your bin "
            "spacing fs / N is not that of your DFT, padding included."
        )
    for times in (8, 16):
        scales[times] = (
            f"That is {times} times the pitch, as when the length in the bin spacing fs / N leaves out the padding."
        )
    for size in N * np.array([1, 2, 4, 8, 16]):
        scales[size / fs] = "That is its position in bins, not yet in hertz."
        scales[size / (size // 2 + 1)] = (
            "Your bin spacing divides fs by the number of bins that rfft returns, not by the DFT's length."
        )
    rough = np.array([reading for reading, _ in readings])
    # The scale may have been applied to a rough reading of the peak, or to a good one.
    for (references, within), (scale, words) in itertools.product(
        [(rough, 1e-9), (pitch, 2e-4)], scales.items()
    ):
        if np.any(np.abs(estimate / (scale * references) - 1) < within):
            return words
    bins_out = (estimate - pitch) / step
    if round(bins_out) and abs(bins_out - round(bins_out)) < 0.002:
        return (
            f"The displacement is right, but the bin's number is out by {round(bins_out):+d}. An "
            "index into a slice counts from the slice's start."
        )
    for window in ("hann", "boxcar"):
        first = scipy.signal.find_peaks(np.abs(spectrum(x, window)))[0][0] * step
        if abs(estimate - first) < step and first < pitch - 3 * step:
            return (
                "That is the first small ripple in the spectrum, which is noise or "
                "leakage. A peak must be tall enough to count."
            )
    if 0 <= estimate / step < len(magnitude) - 1:
        down = -level(magnitude[round(estimate / step)] / magnitude.max())
        if down > 40:
            return f"There is no tone at your frequency: the spectrum there is {down:.0f} dB below its tallest peak."
    return "You are within a bin of it, but not close enough." if abs(bins_out) < 1 else ""


@goal(notes, points=4)
def tuner(result, x, fs):
    def harmonics(pitch):
        angles = 2 * np.pi * np.outer(np.arange(len(x)) / fs, pitch * np.arange(1, 5))
        return np.hstack([np.cos(angles), np.sin(angles)])

    estimate = float(numbers(result, ()))
    step = fs / (16 * len(x))
    pitch = best_fit(x, step * lowest_peak(hann_magnitudes(x, 16)), step, harmonics)
    cents = abs(1200 * np.log2(estimate / pitch)) if estimate > 0 else np.inf
    if cents > 1:
        miss = (
            f"you are {cents:.2f} cents out, where 1 is allowed"
            if cents < 100
            else f"you return {estimate:.5g}"
        )
        require(
            False, f"The note is at {pitch:.3f} Hz, and {miss}. {tuner_cause(estimate, pitch, x, fs)}".strip()
        )


tuner.hints(
    "There are two jobs: choosing the right peak, and placing it finely. What sets the fundamental apart from the "
    "harmonics and from the noise, and which method in the trial was good to a few thousandths of a bin?",
    "Apply a Hann window and take the magnitudes of the DFT. Among the peaks that are a fair fraction of the tallest, "
    "take the lowest in frequency. Find its displacement from that bin and its two neighbours, add it to the bin's "
    "number, and only then convert to hertz.",
    "For `string[:1024]` the bins are 8000 / 1024 = 7.8125 Hz apart. With a Hann window, "
    "`signal.find_peaks(magnitude, height=0.25 * magnitude.max())` finds bins 11, 21, 32 and 42. Bin 11 is 85.9 Hz, "
    "which is 3 Hz too high. What do bins 10, 11 and 12 say about that?",
)


def tuned(x, fs, *, window="hann", padding=1, formula=hann_formula, choose=lowest_peak):
    """A tuner with any of its steps replaced."""
    magnitude = np.abs(spectrum(x, window, padding))[: padding * len(x) // 2]
    k = choose(magnitude)
    return (k + formula(*magnitude[k - 1 : k + 2])) * fs / (padding * len(x))


for words, steps in {
    "the tallest peak": {"choose": np.argmax},
    "first small ripple": {"choose": lambda magnitude: scipy.signal.find_peaks(magnitude)[0][0]},
    "centre of a bin": {"formula": lambda a, b, c: 0},
    "goes the wrong way": {"formula": lambda a, b, c: hann_formula(c, b, a)},
    "squared magnitudes": {"formula": lambda *three: hann_formula(*np.square(three))},
    "Hann formula decibels": {"formula": lambda *three: hann_formula(*level(three))},
    "in unpadded ones": {"formula": lambda *three: 4 * parabola(*three), "padding": 4},
    "too far apart": {"formula": parabola},
    "parabola on a spectrum with no window": {"formula": parabola, "window": "boxcar"},
    "Hann formula on a spectrum with no window": {"window": "boxcar"},
    "with the hamming window": {"window": "hamming"},
    "only without padding": {"padding": 4},
    "out by -1": {"formula": lambda *three: hann_formula(*three) - 1},
    "within a bin": {"formula": lambda *three: hann_formula(*three) / 3},
}.items():
    tuner.rejects(words)(lambda x, fs, steps=steps: tuned(x, fs, **steps))

# A fixed height that suits notes of loudness 1 misses the fundamental of a quiet one.
tuner.rejects("the tallest peak")(
    lambda x, fs: tuned(x, fs, choose=lambda magnitude: scipy.signal.find_peaks(magnitude, height=50)[0][0])
)

for words, convert in {
    "position in bins": lambda f, N, fs: f * N / fs,
    "cycles per sample": lambda f, N, fs: f / fs,
    "radians per sample": lambda f, N, fs: 2 * np.pi * f / fs,
    "fs to be 8000": lambda f, N, fs: f * 8000 / fs,
    "length to be 1024": lambda f, N, fs: f * N / 1024,
    "example's bin spacing": lambda f, N, fs: f * N / fs * 8000 / 1024,
    "that rfft returns": lambda f, N, fs: f * N / (N // 2 + 1),
    "by N - 1": lambda f, N, fs: f * N / (N - 1),
    "half the pitch": lambda f, N, fs: f / 2,
    "negative frequencies": lambda f, N, fs: -f,
    "upper half": lambda f, N, fs: fs - f,
    "third harmonic": lambda f, N, fs: 3 * f,
    "4 times the pitch": lambda f, N, fs: 4 * f,
    "leaves out the padding": lambda f, N, fs: 8 * f,
    "no tone at your frequency": lambda f, N, fs: 1.51 * f,
}.items():
    tuner.rejects(words)(lambda x, fs, convert=convert: convert(tuned(x, fs), len(x), fs))


def tones(*bins):
    return np.exp(2j * np.pi * np.outer(np.arange(64), bins) / 64)


def mixtures(rng):
    def mixture(loud, spacing):
        amplitudes = rng.uniform(0.5, 2) * np.exp(2j * np.pi * rng.random(2)) * [1, 10 ** (-50 / 20)]
        return (tones(loud, loud + spacing) @ amplitudes).round(7)

    # Here each way of mishandling the shift or the faint tone's displacement fails, and with an error of its own.
    yield mixture(rng.integers(13, 25) + 0.33, 4.44)
    for side, nearest in [(1, 3), (-1, 3), (1, 4), (-1, 4), (1, 5), (-1, 5)]:
        loud = rng.integers(13, 52) + rng.choice([-1, 1]) * rng.uniform(0.15, 0.45)
        yield mixture(loud, side * (nearest + rng.random()))


def tallest(x, window="hann", formula=hann_formula):
    """The tallest bin and its displacement."""
    magnitude = np.abs(spectrum(x, window))
    k = magnitude.argmax()
    return k, formula(*magnitude.take([k - 1, k, k + 1], mode="wrap"))


def peeled(x, *, window="hann", formula=hann_formula, direction=-1, taper="boxcar", beside=0):
    """The shifted samples without the loud tone's bin, and the loud tone's displacement."""
    k, d = tallest(x, window, formula)
    X = spectrum(x * tones(direction * d)[:, 0], taper)
    if beside is not None:
        X[k + beside] = 0
    return np.fft.ifft(X), d


PEELING_MISTAKES = {
    "the loud tone's bin is not removed at all": [{"beside": None}],
    "d comes from a parabola, which is too rough to put the loud tone on the grid": [
        {"formula": parabola},
        {"formula": parabola, "window": "boxcar"},
    ],
    "the Hann formula for d is given a spectrum with no window": [{"window": "boxcar"}],
    "d is found with np.hanning, for which the Hann formula is not exact": [{"window": "np.hanning"}],
    "the shift goes the wrong way, and takes the loud tone further from the grid": [{"direction": 1}],
    "the samples are not shifted, so that the loud tone still leaks": [{"direction": 0}],
    "the bin is removed from a windowed DFT, where the loud tone fills three bins": [{"taper": "hann"}],
    "the bin removed is the neighbour of the loud tone's": [{"beside": 1}, {"beside": -1}],
}


def final_readings(rest, d):
    for window in ("hann", "boxcar"):
        for formula in (hann_formula, parabola, lambda a, b, c: 0):
            position = sum(tallest(rest, window, formula))
            yield from (position + d, position, position - d)


def faint_cause(estimate, loud, faint, x):
    """What an estimate that has failed can be shown to be, or nothing."""
    d, whole = loud - round(loud), abs(estimate - round(estimate)) < 1e-9
    if abs(estimate - loud) <= 2.5:
        measured = f"That is the loud tone, at {loud:.2f}, or what is left of it."
        causes = [
            words
            for words, variants in PEELING_MISTAKES.items()
            if any(
                abs(estimate - reading) < 1e-6
                for steps in variants
                for reading in final_readings(*peeled(x, **steps))
            )
        ]
        # Too many methods end on the same whole bin for that to identify one.
        return (
            f"{measured} Your value comes out when {', or when '.join(causes)}."
            if causes and not whole
            else measured
        )
    if whole and abs(estimate - faint) < 1:
        return (
            "You have the right peak, but give a whole bin. Read between the bins, "
            "and allow for any shift that you made."
        )
    for reading, within, words in [
        (
            round(faint - d) + d,
            1e-3,
            "You have the right bin and have added the shift back, but the faint tone needs a displacement of its own.",
        ),
        (faint - d, 0.06, "That is its place in the shifted spectrum. Add the shift back."),
        (faint - 2 * d, 0.06, "You have taken the shift off a second time, where it should be added back."),
        (
            faint + d,
            0.06,
            "You are out by the loud tone's displacement, as if the shift were added back twice.",
        ),
        (2 * round(faint - d) - faint + 2 * d, 0.06, "The faint tone's own displacement goes the wrong way."),
        (faint - loud, 0.06, "That is its distance from the loud tone. Give its own frequency."),
        (faint - round(loud), 0.06, "That is its distance from the loud tone's bin. Give its own frequency."),
        (faint - 64, 0.06, "That is the same frequency counted as negative. Give a bin from 0 to 64."),
        (faint / 64, 0.001, "That is in cycles per sample, not in bins."),
    ]:
        if abs(estimate - reading) < within:
            return words
    return "You are within a bin of it, but not close enough." if abs(estimate - faint) < 1 else ""


@goal(mixtures)
def faint_tone(result, x):
    estimate = float(numbers(result, ()))
    loud = best_fit(x, hann_magnitudes(x, 16).argmax() / 16, 0.1, tones)
    rest = x - tones(loud) @ (tones(loud).conj().T @ x) / 64
    faint = best_fit(x, hann_magnitudes(rest, 16).argmax() / 16, 0.5, lambda k: tones(loud, k))
    if not abs(estimate - faint) <= 0.25:
        measured = f"The faint tone is at {faint:.2f} bins, and your {estimate:.2f} is more than 0.25 away."
        require(False, f"{measured} {faint_cause(estimate, loud, faint, x)}".strip())


faint_tone.hints(
    "In the explorer you found $d$ by eye, and 0.005 of a bin was already too far out. Which of this lab's estimates "
    "is better than that? And with which window does a tone on the grid fill just one bin?",
    "Estimate the loud tone's bin and displacement with a Hann window and the Hann formula. Shift the *unwindowed* "
    "samples by that displacement, zero that bin of their DFT, and transform back. Locate the tone that remains in "
    "the same way as the first, and remember that it was shifted too.",
    "For `mixture`, the Hann spectrum's tallest bin is 20, and `hann_formula` gives $d = 0.300$. So "
    "`mixture * tone(-0.3)` has the loud tone exactly on bin 20. Where has the tone at 23.5 gone?",
)


def found(x, own=1, back=1, **steps):
    """The faint tone, with these multiples of its own displacement and of the shift."""
    rest, d = peeled(x, **steps)
    k, displacement = tallest(rest)
    return k + own * displacement + back * d


for words, answer in {
    "not removed at all": lambda x: sum(tallest(x)),
    "what is left of it": lambda x: np.argsort(np.abs(np.fft.fft(x)))[-2],
    "from a parabola": lambda x: found(x, formula=parabola),
    "a spectrum with no window": lambda x: found(x, window="boxcar"),
    "the shift goes the wrong way": lambda x: found(x, direction=1),
    "are not shifted": lambda x: found(x, direction=0),
    "from a windowed DFT": lambda x: found(x, taper="hann", own=0),
    "give a whole bin": lambda x: found(x, own=0, back=0),
    "a displacement of its own": lambda x: found(x, own=0),
    "Add the shift back": lambda x: found(x, back=0),
    "a second time": lambda x: found(x, back=-1),
    "added back twice": lambda x: found(x, back=2),
    "own displacement goes the wrong way": lambda x: found(x, own=-1),
    "distance from the loud tone.": lambda x: found(x) - sum(tallest(x)),
    "distance from the loud tone's bin": lambda x: found(x) - tallest(x)[0],
    "counted as negative": lambda x: found(x) - 64,
    "cycles per sample": lambda x: found(x) / 64,
}.items():
    faint_tone.rejects(words)(answer)


two_jobs = written()


# Only in edition 1.
worst_reading = value(
    level(2 / np.pi),
    tolerance=3e-3,
    decibels=True,
    slips={
        "That is the ratio of the amplitudes. Now convert it to decibels.": 2 / np.pi,
        "The two bins do not get half each. Put k0 - k = 1/2 in the formula, with sin θ ≈ θ below.": level(
            1 / 2
        ),
        "The two bins do not get half the power each: some leaks into all the "
        "others. Use the formula for |X(k)|.": level(0.5**0.5),
        "You have used the decibels of a power ratio, but this is a ratio of amplitudes.": 10
        * np.log10(2 / np.pi),
        "You have squared the ratio, and then used the decibels that are meant for amplitudes.": level(
            4 / np.pi**2
        ),
        "Those decibels use the natural logarithm, np.log. They need np.log10.": 20 * np.log(2 / np.pi),
        "Those decibels use the natural logarithm, and the rule for powers where this is an amplitude.": 10
        * np.log(2 / np.pi),
        "That is the logarithm of the ratio, which is not yet in decibels.": np.log10(2 / np.pi),
        "A positive level would be above N A. Either the ratio is upside down, "
        "or you gave the loss without its sign.": level(np.pi / 2),
        "Either the half bin is missing from the sine in the denominator, or you halved the amplitude as for a "
        "real cosine. This tone is complex.": level(1 / np.pi),
        "You have doubled the reading, as for a real cosine. This tone is complex.": level(4 / np.pi),
        "Either the π is missing from the sine in the denominator, or you took the bin to read twice N A.": level(
            2
        ),
        "The half bin has divided where it should multiply. In Python, 1 / np.pi / 2 is not 1 / (np.pi / 2).": level(
            1 / np.pi / 2
        ),
        "That is the bin one and a half bins from the tone. The tallest is nearer.": level(2 / (3 * np.pi)),
        "That is the table's highest side lobe. Half a bin from the tone is still on the main lobe.": -13.0,
        "That is the peak of the first side lobe. Half a bin from the tone is still on the main lobe.": -13.26,
        "That is the loss with a Hann window. Here there is no window.": level(8 / (3 * np.pi)),
        "That is the level of what the bin lacks. Give the level of what it reads.": level(1 - 2 / np.pi),
        "That is the level on the grid. Only the sine in the denominator has a "
        "small angle: sin θ ≈ θ fails for the other.": 0.0,
        "Your sine has taken its angle in degrees, but the formula is in radians.": level(
            np.sin(np.radians(np.pi / 2)) / (np.pi / 2)
        ),
        "np.sinc multiplies its argument by π itself, so yours has π twice.": level(abs(np.sinc(np.pi / 2))),
        "That is rounded too far. Give three digits.": -4.0,
    },
)
worst_reading.hints(
    "How far is the tone from the nearest bin, and what happens "
    "to each of the two sines in $|X(k)|$ when $N$ is large?",
    r"Put that distance into the formula for $|X(k)|$. The angle in the denominator is tiny, so its sine is nearly the "
    "angle itself. Divide by $NA$, which removes both $N$ and $A$, and turn this ratio of amplitudes into decibels.",
    r"With $k_0 - k = 1/2$, the numerator is $\sin(\pi/2) = 1$ and the denominator is $\sin(\pi/(2N))$. What is that "
    "nearly equal to, and what is left of $|X(k)|/(NA)$?",
)
