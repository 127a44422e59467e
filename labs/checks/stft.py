import itertools
from functools import partial

import numpy as np
import scipy

from dsplab import sounds
from dsplab.exercises import FFT, function, goal, numbers, require, value, written

FS = 8000


def glides(rng):
    yield np.array([0.0, 1, 0, -1, 0, 1, 0, -1]), 100, 8, 4
    for fs, size, hop, length in [(1000, 16, 4, 40), (8000, 32, 12, 150), (44_100, 64, 64, 400)]:
        n = np.arange(length)
        glide = np.cos(rng.uniform(0.4, 0.8) * n + n**2 / length + rng.uniform(0, 6))
        yield (glide + rng.normal(size=length)).round(3), fs, size, hop
    yield rng.normal(size=500).round(3), 500, 8, 2


@function(glides, points=2)
def loudest(x, fs, N, R):
    hertz, seconds, S = scipy.signal.spectrogram(x, fs, "hann", N, N - R, detrend=False, mode="magnitude")
    return seconds, hertz[S.argmax(axis=0)]


loudest.hints(
    "In the table from `frame_spectra`, which index says when, and which says how high? What are you looking for "
    "in each column?",
    "Make the window and the table, and find the row of the largest *magnitude* in each column. Then turn the column "
    "numbers into the times of the frames' centres, and those rows into hertz.",
    "With `fs = 1000`, `N = 16` and `R = 4`, the frames start at samples 0, 4, 8, … and are centred on 8, 12, 16, …, "
    "so `seconds` begins 0.008, 0.012. How many hertz is one row?",
)


def track(x, fs, N, R, *, window="hann", height=np.abs, seconds=None, hertz=None):
    """The recipe, with any of its steps replaced."""
    frames = np.lib.stride_tricks.sliding_window_view(x, N)[::R]
    k = height(np.fft.rfft(scipy.signal.get_window(window, N) * frames)).argmax(axis=1)
    p = np.arange(len(k))
    return seconds(p, fs, N, R) if seconds else (p * R + N / 2) / fs, hertz(
        k, fs, N, x
    ) if hertz else k * fs / N


for hint, changes in {
    "Those are the times at which the frames start. Each describes its centre, N/2 samples later.": {
        "seconds": lambda p, fs, N, R: p * R / fs
    },
    "Your times are in samples. Divide by the rate to get seconds.": {
        "seconds": lambda p, fs, N, R: p * R + N / 2
    },
    "Your frames are N samples apart. They are N long, but only R apart.": {
        "seconds": lambda p, fs, N, R: (p * N + N / 2) / fs
    },
    "Those are the numbers of the bins. Turn each into hertz.": {"hertz": lambda k, fs, N, x: k},
    "Your bins are fs/len(x) apart, as in a DFT of the whole signal. Each DFT here has N points.": {
        "hertz": lambda k, fs, N, x: k * fs / len(x)
    },
    "You divide by the number of rows. The DFT has N bins, although rfft returns only about half of them.": {
        "hertz": lambda k, fs, N, x: k * fs / (N // 2 + 1)
    },
    "You take argmax of complex numbers, which finds the largest real part. Take magnitudes first.": {
        "height": np.real
    },
    "Your window is Hamming's. The task asks for Hann's.": {"window": "hamming"},
    "Your frames have no window. Multiply each by a Hann window.": {"window": "boxcar"},
}.items():
    loudest.slip(hint)(partial(track, **changes))


@loudest.slip('np.hanning gives the symmetric window. Use get_window("hann", N), as the lab does.')
def _(x, fs, N, R):
    hertz, seconds, S = scipy.signal.spectrogram(
        x, fs, np.hanning(N), N, N - R, detrend=False, mode="magnitude"
    )
    return seconds, hertz[S.argmax(axis=0)]


@loudest.slip("Your axes are for a rate of 8000 Hz, the lab's FS. Use the argument fs.")
def _(x, fs, N, R):
    return track(x, FS, N, R)


beads = written()

best_length = value(
    FS * (4 / 2500) ** 0.5,
    slips={
        "That is the duration in seconds. Multiply by fs to count samples.": 0.04,
        "That is the duration in milliseconds. How many samples is that at 8 kHz?": 40,
        "Either you took the main lobe as 1/D wide where it is 4/D, or the 4 has escaped the square root "
        "or the derivative.": 160,
        "That counts the main lobe twice, as the textbook does, or only half of the climb. Minimise cD + 4/D.": 452.5,
        "That takes half of the main lobe, 2/D, or twice the climb. Minimise cD + 4/D.": FS
        * (2 / 2500) ** 0.5,
        "That is the width of the ridge in hertz, or fs divided by the duration in milliseconds. "
        "Which window length gives the narrowest ridge?": 200,
        "The derivative gives you D², and you have used it as D. A square root is missing.": FS * 4 / 2500,
        "That is D², in seconds squared. Find D, and then count its samples.": 4 / 2500,
        "Your fraction is upside down: a faster chirp must need a shorter window.": FS * (2500 / 4) ** 0.5,
        "That is 1/D, in hertz. Find the duration D, and then count its samples.": 25.0,
        "You have put fs under the square root. Find D in seconds first, and then convert it.": (
            FS * 4 / 2500
        )
        ** 0.5,
        "The square root must cover the 4 as well as the rate c.": FS * 4 / 2500**0.5,
        "You have divided the duration by fs. Each second holds fs samples.": 0.04 / FS,
        "The climb c and the width 4/D are both in hertz, so no 2π belongs with c.": FS
        * (4 / (2 * np.pi * 2500)) ** 0.5,
        "That is for the explorer's chirp, which climbs 20,000 Hz each second. The bird is slower.": FS
        * (4 / 20_000) ** 0.5,
    },
)
best_length.hints(
    "As the window gets longer, one term of $cD + 4/D$ grows and the other shrinks. What is true of the sum's slope "
    "at the length where it is smallest?",
    "Differentiate the width with respect to $D$, set the derivative to zero, and solve for $D$. That is a time in "
    "seconds, which you must still turn into samples.",
    "With $c = 2500$, the derivative of the width is $2500 - 4/D^2$. Which $D$ makes that zero?",
)


def squared_sum(copies, constant=0.42**2 + 0.5**2 / 2 + 0.08**2 / 2):
    return 600 // copies, copies * constant


blackman_hop = value(
    squared_sum(5),
    points=2,
    slips={
        "That is for windowing once. Square the window first: it gains faster cosines.": squared_sum(3, 0.42),
        "Three copies cancel the window's own cosines, but its square also has one with h = 3.": squared_sum(
            3
        ),
        "With four copies a small ripple is left. Squaring cos 2θ makes a cosine with h = 4.": squared_sum(4),
        "That hop gives a constant sum, but a larger one does too. Q need not be even.": squared_sum(6),
        "That hop gives a constant sum, but a larger one does too. Q need not be a power of two.": squared_sum(
            8
        ),
        "The hop is right. The square's constant is more than 0.42², since each cos² has a mean of ½.": squared_sum(
            5, 0.42**2
        ),
        "The hop is right, but each squared cosine has a mean of ½, not 1.": squared_sum(
            5, 0.42**2 + 0.5**2 + 0.08**2
        ),
        "The hop is right, but you have left out the mean of the square of 0.08 cos 2θ.": squared_sum(
            5, 0.42**2 + 0.5**2 / 2
        ),
        "The hop is right, but that is the sum of the windows themselves, not of their squares.": squared_sum(
            5, 0.42
        ),
        "That is the constant in one squared window. Several copies cover each sample.": (
            120,
            squared_sum(1)[1],
        ),
        "That is Q, the number of windows that cover a sample. The hop is N/Q.": (5, ...),
    },
)
blackman_hop.hints(
    "When you square this window, what is the fastest cosine that appears? How many copies does it take to cancel "
    "that one and all the slower ones?",
    "A product of cosines with $h_1$ and $h_2$ cycles is a sum of cosines with $h_1 + h_2$ and $h_1 - h_2$. List the "
    "values of $h$ in the square, and take the least $Q$ of which none is a multiple. Only the constant survives, "
    "$Q$ times over.",
    r"The last term squares to $0.0064\cos^2 2\theta = 0.0032 + 0.0032\cos 4\theta$. Which other two terms "
    "of the square add to the constant?",
)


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


rebuild.hints(
    "The inverse DFT of column $p$ is a piece of `x` times `w`. If you window every piece again and add them all in "
    "their places, by what has each sample of `x` been multiplied?",
    "Keep two arrays as long as the output. For each column, add `w` times its inverse real DFT to the first, starting "
    "at sample `p * R`, and add the squared window to the same stretch of the second. Divide at the end.",
    "With $N = 4$, $R = 2$ and three columns, the frames cover samples 0 to 3, 2 to 5 and 4 to 7, so the output has 8 "
    "samples. Sample 0 has the weight `w[0]**2`. Sample 2 lies in two frames: what is its weight?",
)


def overlap_add(S, w, R, *, again=1, weight=lambda w, places: (places @ w**2).sum(axis=0), inverse=None):
    """The recipe, with any of its steps replaced. `again` is the power of the second window."""
    frames, places = placed(S, w, R)
    frames = inverse(frames) if inverse else frames
    return np.hstack(places) @ (frames * w**again).ravel() / weight(w, places)


for hint, changes in {
    "That is plain overlap-add. Window each frame again, and divide by the sum of w².": {
        "again": 0,
        "weight": lambda w, places: (places @ w).sum(axis=0),
    },
    "Now divide, sample by sample, by the sum of the shifted squared windows.": {
        "weight": lambda w, places: 1
    },
    "Each frame has been windowed twice, so divide by the sum of w², not of w.": {
        "weight": lambda w, places: (places @ w).sum(axis=0)
    },
    "You divide by the squared windows, but your frames are windowed only once. Multiply each by w again.": {
        "again": 0
    },
    "You only add the frames. Window each one again first, and divide by the summed squared windows.": {
        "again": 0,
        "weight": lambda w, places: 1,
    },
    "You divide by one number, np.sum(w**2). Each sample has its own weight: the sum of the squared windows "
    "that cover it.": {"weight": lambda w, places: w @ w},
    "You square the sum of the windows. Square each window first, and then add them.": {
        "weight": lambda w, places: (places @ w).sum(axis=0) ** 2
    },
    "You divide by the number of frames that cover each sample. Their windows must be counted too, squared.": {
        "weight": lambda w, places: places.sum(axis=(0, 2))
    },
    "You divide each frame by w and average. That magnifies any edit near a frame's ends: multiply by w, "
    "and divide once, after adding.": {"again": -1, "weight": lambda w, places: places.sum(axis=(0, 2))},
    "You divide each frame by its window before adding, so the overlaps count several times. Add first, "
    "and then divide by the summed squared windows.": {"again": -1, "weight": lambda w, places: 1},
    "You swap the halves of each frame. These frames start at their first sample, so they need no fftshift.": {
        "inverse": lambda frames: np.fft.fftshift(frames, axes=1)
    },
}.items():
    rebuild.slip(hint)(partial(overlap_add, **changes))


@rebuild.slip(
    "You divide by one number, the average weight. Each sample has its own, which is smaller near the ends."
)
def _(S, w, R):
    return overlap_add(S, w, R, weight=lambda w, places: w @ w / R)


def overwritten(S, w, R, *, frames_kept, weights_kept):
    frames, places = placed(S, w, R)
    total, weight = np.zeros((2, places.shape[1]))
    for p, frame in enumerate(frames):
        here = slice(p * R, p * R + len(w))
        total[here] = frames_kept * total[here] + w * frame
        weight[here] = weights_kept * weight[here] + w**2
    return total / weight


for hint, (frames_kept, weights_kept) in {
    "Each frame overwrites the one before where they overlap. It must be added to what is there.": (0, 1),
    "Each squared window overwrites the one before where they overlap. The weights must add up too.": (1, 0),
    "Each sample comes from the last frame that covers it. Add up all the frames that do, and their weights.": (
        0,
        0,
    ),
}.items():
    rebuild.slip(hint)(partial(overwritten, frames_kept=frames_kept, weights_kept=weights_kept))


EXCERPTS = np.lib.stride_tricks.sliding_window_view(0.4 * sounds.melody(FS), FS)[::400]
MIDDLE = slice(400, -400)


def transform(size, overlap=4):
    return scipy.signal.ShortTimeFFT(scipy.signal.get_window("hann", size), size // overlap, FS)


def erased(x, size, reach, *, overlap=4, peaks=lambda S: np.abs(S).argmax(axis=0)):
    stft = transform(size, overlap)
    S = stft.stft(x)
    S[np.abs(np.arange(len(S))[:, None] - peaks(S)) <= reach] = 0
    return stft.istft(S, k1=len(x))


def largest_real_part(S):
    return S.real.argmax(axis=0)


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


TOO_NARROW = (
    "The ridge is wider than the band that you erase. Its width depends on the window's length and shape."
)


def survivor_cause(cleaned, x, tune, left, pitch, tune_spared):
    """Why the whistle survives. In each frame its frequency is `pitch`, and the share `left` of it remains."""
    survives = left > 1 / 3
    measured = f"The whistle keeps over a third of its amplitude in {survives.mean():.0%} of the frames."
    for size, overlap in itertools.product((256, 128, 512), (4, 2, 8)):
        mistaken = erased(x, size, 3, overlap=overlap, peaks=largest_real_part)
        if error_db(cleaned - mistaken + tune, tune) < error_db(cleaned, tune) - 10:
            return (
                f"{measured} That is what comes of taking argmax of the complex STFT, which finds the "
                "largest real part. The whistle has the largest magnitude."
            )
    if survives.mean() < 0.9:
        low, high = pitch[~survives].min(), pitch[~survives].max()
        if high - low > 100 and not survives[(pitch > low + 50) & (pitch < high - 50)].any():
            return (
                f"{measured} It is gone only while it lies from {low:.0f} to {high:.0f} Hz, but it wanders "
                f"from {pitch.min():.0f} to {pitch.max():.0f} Hz."
            )
    if np.ptp(left) > 0.5 and np.corrcoef(left[3:-3], np.abs(pitch[6:] - pitch[:-6]))[0, 1] > 0.6:
        return (
            f"{measured} It survives best where it moves fastest, which is where "
            f"it smears in a long window. {TOO_NARROW}"
        )
    if tune_spared and np.mean(left < 0.9) > 0.8:
        return f"{measured} You do weaken it nearly everywhere. {TOO_NARROW}"
    return measured


def whistle_cause(cleaned, x, tune):
    """What can be shown about a result that misses the goal."""
    if np.allclose(cleaned, x, atol=1e-6):
        return "Your result is x itself: nothing has been erased."
    if error_db(x - cleaned, tune) < -8:
        return "You have kept the whistle and erased the tune, which is the wrong way round."
    scale = cleaned[MIDDLE] @ tune[MIDDLE] / (tune[MIDDLE] @ tune[MIDDLE])
    if abs(scale - 1) > 0.15 and scale and error_db(cleaned / scale, tune) <= -15:
        return f"The whistle is gone, but your tune is {scale:.3g} times the true one."
    delay = scipy.signal.correlate(cleaned, tune).argmax() - len(x) + 1
    if delay and error_db(np.roll(cleaned, -delay), tune) <= -10:
        return f"Your tune comes {abs(delay)} samples too {'late' if delay > 0 else 'early'}."
    stft = transform(256)
    yours, music, whistle = stft.stft(np.array([cleaned, tune, x - tune]), p0=7, p1=119)
    ridge = np.abs(whistle).argmax(axis=0)
    on_ridge = ridge, np.arange(len(ridge))
    left = np.abs(yours[on_ridge] / whistle[on_ridge])
    # In each cell, the part of the result that could be tune is counted as tune.
    kept = np.clip((yours * music.conj()).real / (np.abs(music) ** 2 + 1e-20), 0, 1)
    lost, added = np.abs((1 - kept) * music) ** 2, np.abs(yours - kept * music) ** 2
    near, energy = np.abs(stft.f[:, None] - stft.f[ridge]) < 400, np.sum(np.abs(music) ** 2)
    squares = np.sort((cleaned - tune)[MIDDLE] ** 2)
    if squares[-len(squares) // 10 :].sum() > 0.9 * squares.sum():
        return "Over 90% of your error falls on a tenth of the samples. Plot it against time to see where."
    if np.mean(left > 1 / 3) > 0.15:
        return survivor_cause(cleaned, x, tune, left, stft.f[ridge], lost[~near].sum() < 0.01 * energy)
    if lost.sum() > 2 * added.sum():
        where = f", {lost[~near].sum() / lost.sum():.0%} of it over 400 Hz from the whistle"
        return (
            f"Too much of the tune is gone: {lost.sum() / energy:.0%} of its energy"
            f"{where if lost[~near].sum() > 0.2 * lost.sum() else ''}. You erase more than the whistle's ridge."
        )
    if added.sum() > 2 * lost.sum() and added[near].sum() > 0.7 * added.sum():
        return f"Most of the whistle is gone, but what is left of it makes most of your error. {TOO_NARROW}"
    return (
        f"The tune has lost {lost.sum() / energy:.0%} of its energy, and sound that is not the tune "
        f"adds {added.sum() / energy:.0%}."
    )


@goal(whistled, points=4)
def unwhistle(result, x):
    tune = EXCERPTS[np.argmin(np.sum((EXCERPTS - x) ** 2, axis=1))]
    cleaned = numbers(result)
    if len(cleaned) > len(x) and error_db(cleaned[: len(x)], tune) <= -15:
        require(
            False,
            f"Your first {len(x)} samples are good, but you return {len(cleaned)}. Cut off the padding.",
        )
    error = error_db(numbers(result, x.shape), tune)
    if not error <= -15:
        report = f"Your error is {error:.1f} dB relative to the tune, and the goal is −15 dB."
        require(False, f"{report} {whistle_cause(cleaned, x, tune)}")


unwhistle.hints(
    "In the picture, the whistle is a thin line that moves. How can you tell where it is in one column, and how many "
    "bins does it fill there?",
    "Take the STFT, and find the bin of largest magnitude in each column. Set that bin and a few on each side to zero, "
    "and invert with `istft`, asking for `k1=len(x)` samples. Erase the whole width of the ridge and no more: in too "
    "long a window the whistle smears, and in too short a one the main lobe is wide.",
    "The whistle's frequency changes by up to about 4000 Hz per second. A Hann window of 256 samples lasts "
    "$D = 0.032$ s, so the ridge is up to $cD + 4/D = 128 + 125$ Hz wide. The bins are 31.25 Hz apart. How many "
    "is that on each side of the peak?",
)

for words, answer in {
    "nothing has been erased": lambda x: x,
    "wrong way round": lambda x: x - erased(x, 256, 3),
    "times the true one": lambda x: 2 * erased(x, 256, 3),
    "128 samples too late": lambda x: np.roll(erased(x, 256, 3), 128),
    "Cut off the padding": lambda x: np.pad(erased(x, 256, 3), (0, 192)),
    "largest real part": lambda x: erased(x, 256, 4, overlap=8, peaks=largest_real_part),
    "but it wanders": lambda x: erased(
        x, 256, 6, peaks=lambda S: np.full(S.shape[1], np.abs(S).sum(axis=1).argmax())
    ),
    "Too much of the tune": lambda x: scipy.signal.sosfiltfilt(
        scipy.signal.butter(8, 700, fs=FS, output="sos"), x
    ),
    "weaken it nearly everywhere": lambda x: erased(x, 256, 0),
    "smears in a long window": lambda x: erased(x, 1024, 3),
    "a tenth of the samples": lambda x: erased(x, 256, 3) + (np.arange(FS) % 250 == 0),
    "what is left of it": lambda x: erased(x, 256, 1),
}.items():
    unwhistle.rejects(words)(answer)


# Only in edition 1.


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


slide.hints(
    "Which quantities in the recursion change from bin to bin? And which three rectangular bins go into one Hann bin?",
    "Make the array of bin numbers $k$, and apply the recursion to all the bins at once. Then smooth that *new* frame: "
    "`np.roll` brings each bin's neighbour into its place, and wraps round at the ends.",
    r"Let `previous` be four zeros, with 1 entering and 0 leaving. The bracket is $(-1)^k = [1, -1, 1, -1]$, and the "
    r"factor in front is $[1, j, -1, -j]$, so the rectangular frame is $[1, -j, -1, j]$. Which bins are the neighbours "
    "of bin 0?",
)


def smoothed(frame, neighbours=0.25, own=0.5):
    return own * frame + neighbours * (np.roll(frame, 1) + np.roll(frame, -1))


def signs(frame):
    return (-1) ** np.arange(len(frame))


def turns(frame):
    return np.exp(2j * np.pi * np.arange(len(frame)) / len(frame))


def with_recursion(recursion, previous, entering, leaving):
    frame = recursion(previous, entering - leaving)
    return frame, smoothed(frame)


def with_smoothing(smoothing, previous, entering, leaving):
    frame = slide.oracle(previous, entering, leaving)[0]
    return frame, smoothing(frame, previous)


for hint, recursion in {
    "The samples enter and leave at m = ±N/2, so their difference needs the factor (−1)^k.": lambda S, change: (
        turns(S) * (S + change)
    ),
    "The phase turns the wrong way. "
    "The exponent is +j2πk/N, because the samples move to earlier m.": lambda S, change: (
        (S + signs(S) * change) / turns(S)
    ),
    "The factor exp(j2πk/N) multiplies the whole bracket. You turn only the previous frame.": lambda S, change: (
        turns(S) * S + signs(S) * change
    ),
    "The factor exp(j2πk/N) multiplies the whole bracket. You turn only the new samples.": lambda S, change: (
        S + turns(S) * signs(S) * change
    ),
    "The factor exp(j2πk/N) is missing. "
    "Every sample moves one place in the window, which turns its phase.": lambda S, change: (
        S + signs(S) * change
    ),
    "Your sign is −1 in every bin. Python reads -1**k as -(1**k), so the −1 needs brackets.": lambda S, change: (
        turns(S) * (S - change)
    ),
    "The change has the wrong sign: "
    "the entering sample is added in bin 0, and the leaving one subtracted.": lambda S, change: (
        turns(S) * (S - signs(S) * change)
    ),
    "The factor (−1)^k belongs to the two samples only, not to the previous frame.": lambda S, change: (
        turns(S) * signs(S) * (S + change)
    ),
}.items():
    slide.slip(hint)(partial(with_recursion, recursion))

for hint, smoothing in {
    "Add the neighbours. They are subtracted only when phase is measured from the window's start.": lambda new, old: (
        smoothed(new, -0.25)
    ),
    "The first and last bins are neighbours too. np.roll wraps round.": lambda new, old: np.convolve(
        new, [0.25, 0.5, 0.25], "same"
    ),
    "Your Hann frame is smoothed from the previous frame. It must come from the new one.": lambda new, old: (
        smoothed(old)
    ),
    "Your Hann frame takes its neighbours from the previous frame. "
    "All three bins belong to the new one.": lambda new, old: new / 2 + smoothed(old, own=0),
    "Each neighbour counts a quarter, not a half: "
    "the window's cosine is shared between two exponentials.": lambda new, old: smoothed(new, 0.5),
    "The Hann frame keeps only half of each bin, and you keep all of it.": lambda new, old: smoothed(
        new, own=1
    ),
    "You multiply the bins by a Hann window. "
    "The window multiplies the samples, which smooths across the bins.": lambda new, old: (
        new * scipy.signal.get_window("hann", len(new))
    ),
    "You multiply the bins by ½ + ½ cos. "
    "That window multiplies the samples, which smooths across the bins.": lambda new, old: (
        new * (1 + turns(new).real) / 2
    ),
    "You smooth the magnitudes. The bins must be added as complex numbers.": lambda new, old: smoothed(
        np.abs(new)
    ),
}.items():
    slide.slip(hint)(partial(with_smoothing, smoothing))
