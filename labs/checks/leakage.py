import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

worst_reading = value(
    20 * np.log10(2 / np.pi),
    tolerance=3e-3,
    decibels=True,
    slips={
        "That is the ratio of the amplitudes. Now convert it to decibels.": 2 / np.pi,
        "The two bins do not get half each. Put k0 - k = 1/2 in the formula, with sin θ ≈ θ below.": -6.02,
    },
)


def peaks(rng):
    yield from [(16.0, 0.0, 8), (10.0, 0.5, 4), (10.0, -0.5, 4)]
    for length in (8, 25, 256):
        yield round(rng.uniform(1, 50), 2), round(rng.uniform(-0.5, 0.5), 3), length


@function(peaks)
def true_amplitude(peak, d, N):
    return peak / np.abs(np.exp(2j * np.pi * d * np.arange(N) / N).sum())


@true_amplitude.slip("That is right only on the grid. Off it, the tallest bin is lower than N A.")
def _(peak, d, N):
    return peak / N


@true_amplitude.slip("That is the limit for large N. Keep the sine in the denominator of the exact formula.")
def _(peak, d, N):
    return peak / (N * np.sinc(d))


@true_amplitude.slip("At d = 0 the formula is 0/0. Its limit there is N.")
def _(peak, d, N):
    return true_amplitude.oracle(peak, d, N) if d else np.nan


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
    for pitch, fs, length in [
        (rng.uniform(80.3, 80.8), 8000, 1024),  # a third of the way between two bins
        (rng.uniform(105, 115), 8000, 1000),
        (rng.uniform(140, 200), 11025, 1400),
        (rng.uniform(200, 300), 4000, 512),
        (rng.uniform(300, 400), 8000, 1024),
    ]:
        amplitudes = (
            [rng.uniform(0.45, 0.6), 1, *rng.uniform(0.2, 0.8, 2)] if pitch < 200 else [1, 0.6, 0.4, 0.2]
        )
        turns = np.outer(np.arange(length) / fs, pitch * np.arange(1, 5)) + rng.random(4)
        yield (np.sin(2 * np.pi * turns) @ amplitudes + 0.003 * rng.normal(size=length)).round(4), fs


def lowest_peak(magnitude):
    return scipy.signal.find_peaks(magnitude, height=0.25 * magnitude.max())[0][0]


@goal(notes, points=4)
def tuner(result, x, fs):
    def harmonics(pitch):
        angles = 2 * np.pi * np.outer(np.arange(len(x)) / fs, pitch * np.arange(1, 5))
        return np.hstack([np.cos(angles), np.sin(angles)])

    estimate = float(numbers(result, ()))
    require(estimate > 0, "Return a positive frequency in hertz.")
    step = fs / (16 * len(x))
    pitch = best_fit(x, step * lowest_peak(hann_magnitudes(x, 16)), step, harmonics)
    cents = abs(1200 * np.log2(estimate / pitch))
    note = f"The note is at {pitch:.3f} Hz"
    require(abs(cents - 1200) > 100, f"{note}, and you are an octave out. Take the lowest strong peak.")
    require(cents < 100, f"{note}. Bin k is at k fs / N, where N is the length of the DFT, padding included.")
    require(cents <= 1, f"{note}, so you are {cents:.1f} cents out. Use a window and a finer displacement.")


@tuner.rejects("an octave out")
def _(x, fs):
    return hann_magnitudes(x, 512)[: 256 * len(x)].argmax() * fs / (512 * len(x))


@tuner.rejects("cents out")
def _(x, fs):
    return lowest_peak(hann_magnitudes(x)) * fs / len(x)


def tones(*bins):
    return np.exp(2j * np.pi * np.outer(np.arange(64), bins) / 64)


def mixtures(rng):
    for side, nearest in [(1, 3), (-1, 3), (1, 4), (-1, 4), (1, 5), (-1, 5)]:
        loud = rng.integers(13, 52) + rng.choice([-1, 1]) * rng.uniform(0.15, 0.45)
        amplitudes = rng.uniform(0.5, 2) * np.exp(2j * np.pi * rng.random(2)) * [1, 10 ** (-50 / 20)]
        yield (tones(loud, loud + side * (nearest + rng.random())) @ amplitudes).round(7)


@goal(mixtures)
def faint_tone(result, x):
    estimate = float(numbers(result, ()))
    loud = best_fit(x, hann_magnitudes(x, 16).argmax() / 16, 0.1, tones)
    rest = x - tones(loud) @ (tones(loud).conj().T @ x) / 64
    faint = best_fit(x, hann_magnitudes(rest, 16).argmax() / 16, 0.5, lambda k: tones(loud, k))
    require(
        abs(estimate - loud) > 2,
        f"That is the loud tone, at {loud:.2f}, or what is left of it. Estimate d with the Hann formula, "
        "but shift the unwindowed samples and remove the bin from their DFT.",
    )
    require(
        abs(estimate - faint) <= 0.25,
        f"The faint tone is at {faint:.2f} bins. Read between the bins for it too, and add the shift back.",
    )


@faint_tone.rejects("the loud tone")
def _(x):
    return np.argsort(np.abs(np.fft.fft(x)))[-2]


@faint_tone.rejects("The faint tone is at")
def _(x):
    return np.abs(np.fft.fft(x)).argmax() + 4.5


two_jobs = written()
