import numpy as np
import scipy

from dsplab import sounds
from dsplab.exercises import FFT, function, goal, numbers, require, value, written

FS = 8000

beads = written()

best_length = value(
    FS * (4 / 2500) ** 0.5,
    slips={
        "That is the duration in seconds. Multiply by fs to count samples.": 0.04,
        "That is the duration in milliseconds. How many samples is that at 8 kHz?": 40,
        "The main lobe is 4/D wide, not 1/D: set the derivative of cD + 4/D to zero.": 160,
        "That is the textbook's rule, which counts the main lobe twice. Minimise cD + 4/D.": 452.5,
        "That is the width of the ridge in hertz. Which window length gives it?": 200,
    },
)


def centred_dft(frame):
    return np.fft.fft(np.fft.ifftshift(frame))


def steps(rng):
    yield np.zeros(4, dtype=complex), 1.0, 0.0
    for size in (4, 6, 16):
        x = rng.normal(size=size + 1).round(1)
        yield centred_dft(x[:-1]), x[-1] + 5, x[0]


@function(steps, points=3, forbid=FFT)
def slide(previous, entering, leaving):
    frame = np.append(np.fft.fftshift(np.fft.ifft(previous))[1:], entering)
    return centred_dft(frame), centred_dft(frame * scipy.signal.get_window("hann", len(frame)))


def smoothed(frame, neighbours=0.25):
    return frame, frame / 2 + neighbours * (np.roll(frame, 1) + np.roll(frame, -1))


def turns(frame):
    return np.exp(2j * np.pi * np.arange(len(frame)) / len(frame))


@slide.slip("The samples enter and leave at m = ±N/2, so their difference needs the factor (−1)^k.")
def _(previous, entering, leaving):
    return smoothed(turns(previous) * (previous + entering - leaving))


@slide.slip("The phase turns the wrong way. The exponent is +j2πk/N, because the samples move to earlier m.")
def _(previous, entering, leaving):
    return smoothed(slide.oracle(previous, entering, leaving)[0] / turns(previous) ** 2)


@slide.slip("Add the neighbours. They are subtracted only when phase is measured from the window's start.")
def _(previous, entering, leaving):
    return smoothed(slide.oracle(previous, entering, leaving)[0], -0.25)


@slide.slip("The first and last bins are neighbours too. np.roll wraps round.")
def _(previous, entering, leaving):
    frame = slide.oracle(previous, entering, leaving)[0]
    return frame, np.convolve(frame, [0.25, 0.5, 0.25], "same")


def transforms(rng):
    layouts = [(4, 4, 1, False), (4, 2, 3, False), (4, 2, 2, True), (8, 3, 4, True), (16, 4, 6, True)]
    for size, hop, count, edited in layouts:
        w = scipy.signal.get_window("hamming", size)
        x = rng.normal(size=size + hop * (count - 1)).round(1)
        S = np.fft.rfft(w * np.lib.stride_tricks.sliding_window_view(x, size)[::hop]).T
        if edited:
            S[1:3] = 0
        yield S, w, hop


def placed(S, w, R):
    """Each frame's inverse DFT, and the matrices that put it in its place."""
    frames = np.fft.irfft(S, axis=0).T
    length = len(w) + R * (len(frames) - 1)
    return frames, np.array([np.eye(length, len(w), -R * p) for p in range(len(frames))])


@function(transforms, points=3, forbid=["scipy.signal.istft"])
def rebuild(S, w, R):
    # Weighted overlap-add gives the signal whose windowed frames are nearest in the least-squares sense.
    frames, places = placed(S, w, R)
    return np.linalg.lstsq(np.hstack(places * w).T, frames.ravel())[0]


@rebuild.slip("That is plain overlap-add. Window each frame again, and divide by the sum of w².")
def _(S, w, R):
    frames, places = placed(S, w, R)
    return np.hstack(places) @ frames.ravel() / (places @ w).sum(axis=0)


@rebuild.slip("Now divide, sample by sample, by the sum of the shifted squared windows.")
def _(S, w, R):
    frames, places = placed(S, w, R)
    return np.hstack(places) @ (frames * w).ravel()


@rebuild.slip("Each frame has been windowed twice, so divide by the sum of w², not of w.")
def _(S, w, R):
    frames, places = placed(S, w, R)
    return np.hstack(places) @ (frames * w).ravel() / (places @ w).sum(axis=0)


EXCERPTS = np.lib.stride_tricks.sliding_window_view(0.4 * sounds.melody(FS), FS)[::400]
MIDDLE = slice(400, -400)


def erased(x, size, reach):
    stft = scipy.signal.ShortTimeFFT(scipy.signal.get_window("hann", size), size // 4, FS)
    S = stft.stft(x)
    S[np.abs(np.arange(len(S))[:, None] - np.abs(S).argmax(axis=0)) <= reach] = 0
    return stft.istft(S, k1=len(x))


def error_db(cleaned, tune):
    return 10 * np.log10(np.sum((cleaned - tune)[MIDDLE] ** 2) / np.sum(tune[MIDDLE] ** 2) + 1e-12)


def whistled(rng):
    t = np.arange(FS) / FS
    for centre in (2000, 2400):
        while True:
            tune = rng.choice(EXCERPTS)
            wander = rng.uniform(900, 1000) * np.sin(2 * np.pi * (0.8 * t + rng.random()))
            x = (tune + 0.5 * np.cos(2 * np.pi * (centre + rng.uniform(-100, 100)) * t + wander)).round(4)
            # A whistle that lingers on a strong harmonic cannot be erased without it, so draw again.
            if error_db(erased(x, 256, 3), tune) < -17:
                yield x
                break


@goal(whistled, points=4)
def unwhistle(result, x):
    tune = EXCERPTS[np.argmin(np.sum((EXCERPTS - x) ** 2, axis=1))]
    cleaned = numbers(result, x.shape)
    error = error_db(cleaned, tune)
    cleaned, tune, whistle = cleaned[MIDDLE], tune[MIDDLE], (x - tune)[MIDDLE]
    report = f"Your error is {error:.1f} dB relative to the tune, and the goal is −15 dB."
    kept = cleaned @ tune / (tune @ tune)
    left = np.sum((cleaned - kept * tune) ** 2)
    require(
        error <= -15 or left < 0.5 * np.sum(whistle**2),
        f"{report} Most of the whistle is still there. Erase around the peak of each column.",
    )
    require(
        error <= -15 or kept > 0.9,
        f"{report} Too much of the tune is gone. Erase only a narrow band, which follows the whistle. "
        "In too long a window the whistle smears.",
    )
    require(
        error <= -15,
        f"{report} Erase the whole width of the ridge and no more. Which window length makes it narrowest?",
    )


@unwhistle.rejects("still there")
def _(x):
    return x


@unwhistle.rejects("Too much of the tune")
def _(x):
    return scipy.signal.sosfiltfilt(scipy.signal.butter(8, 700, fs=FS, output="sos"), x)


@unwhistle.rejects("whole width of the ridge")
def _(x):
    return erased(x, 256, 1)
