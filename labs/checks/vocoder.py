import functools

import numpy as np
from scipy import linalg, signal

from dsplab import recordings
from dsplab.exercises import function, goal, numbers, require, written

FS = 8000
FORMANTS = [(730, 1090, 2440), (270, 2290, 3010), (300, 870, 2240), (530, 1840, 2480), (570, 840, 2410)]


# The project shows these five functions to the student, and a test keeps the copies alike.
def vowel(source, formants):
    """The source, through one resonance 100 Hz wide at each of these frequencies."""
    poles = np.exp((-50 + 1j * np.array(formants)) * 2 * np.pi / FS)
    y = signal.lfilter([1], np.poly([*poles, *poles.conj(), 0.9]).real, source)
    return 0.5 * y / np.abs(y).max()


def buzz(hertz, size):
    """Equal harmonics of a pitch, which may change from sample to sample."""
    phase = 2 * np.pi * np.cumsum(np.broadcast_to(hertz, size)) / FS
    return sum(np.cos(k * phase) for k in range(1, int(3800 / np.max(hertz)) + 1))


def ranges(order):
    """The lowest and the highest value of each column: log2 of the pitch, the level in dB, and each arcsin k."""
    widths = np.where(np.arange(order) < 2, 1.4, 0.8)
    return np.array([np.log2(50), -70, *-widths]), np.array([np.log2(400), -10, *widths])


def unpack(bits, codes):
    """The pitches in Hz, the RMS levels, and the rows of reflection coefficients that the codes stand for."""
    low, high = ranges(len(bits) - 2)
    values = low + (codes + 0.5) * (high - low) / 2.0 ** np.array(bits)
    pitches = np.where(codes[:, 0] == 0, 0, 2 ** values[:, 0])
    return pitches, 10 ** (values[:, 1] / 20), np.sin(values[:, 2:])


def match(x, y):
    """How well the pattern of y's spectrum over time follows x's: 1 at best, and about 0 for unrelated sounds."""
    edges = 150 * 2 ** ((np.arange(15) - 0.5) / 3)  # 14 bands, each a third of an octave wide

    def pattern(sound):
        f, _, spectra = signal.stft(sound, FS, nperseg=200, nfft=512)
        bands = (edges[:-1, None] <= f) & (f < edges[1:, None])
        patches = np.lib.stride_tricks.sliding_window_view(np.sqrt(bands @ np.abs(spectra) ** 2), 30, axis=1)
        for axis in (2, 0):  # along time, and then across the bands
            patches = patches - patches.mean(axis, keepdims=True)
            patches = patches / (np.linalg.norm(patches, axis=axis, keepdims=True) + 1e-12)
        return patches

    return np.sum(pattern(x) * pattern(y[: len(x)]), axis=0).mean()


def signals_to_cut(rng):
    yield np.arange(1.0, 6), 2, 4
    yield np.array([7.0]), 4, 4
    for size, hop, length in ((12, 4, 4), (12, 3, 9), (50, 8, 20), (41, 10, 32)):
        yield rng.normal(size=size).round(2), hop, length


def cut(x, hop, length, count, before):
    index = hop * np.arange(count)[:, None] - before + np.arange(length)
    return np.where((index >= 0) & (index < len(x)), x.take(index, mode="clip"), 0)


@function(signals_to_cut, points=1)
def frames(x, hop, length):
    return cut(x, hop, length, -(-len(x) // hop), (length - hop) // 2)


frames.hints(
    "At which sample does frame 0 begin, and how many zeros must go in front to make that index 0?",
    "Pad `x` in front by the overhang, and behind by plenty. Frame `m` is then a slice that starts at `m * hop`. "
    "Round the number of frames up.",
    "The overhang is `(length - hop) // 2`, and there are `int(np.ceil(len(x) / hop))` frames.",
)
frames.slip("Each frame starts with its block. It should overhang equally on both sides.")(
    lambda x, hop, length: cut(x, hop, length, -(-len(x) // hop), 0)
)
frames.slip("The frames are centred on the starts of the blocks, and not on their middles.")(
    lambda x, hop, length: cut(x, hop, length, -(-len(x) // hop), length // 2)
)
frames.slip("The last block is lost when it is not full. Round the number of frames up.")(
    lambda x, hop, length: cut(x, hop, length, len(x) // hop, (length - hop) // 2)
)


def hiss(rng, size):
    x = signal.lfilter([1, -rng.uniform(0, 0.9)], 1, rng.normal(size=size))
    return 0.1 * x / np.abs(x).max()


def single_frames(rng):
    yield np.zeros(320), 0
    for _ in range(3):
        yield hiss(rng, 320), 0
    for number, hertz in enumerate([70, 350, *np.exp(rng.uniform(np.log(70), np.log(350), 8))]):
        x = vowel(buzz(hertz, 800), FORMANTS[number % 5])[rng.integers(300, 480) :][:320]
        yield 10 ** rng.uniform(-2, 0) * (x + 0.05 * x.std() * rng.normal(size=320)), hertz


@goal(single_frames, points=3)
def pitch(result, frame, *, hertz):
    found = float(numbers(result, ()))
    require(hertz or not found, f"This frame has no pitch, and you say {found:.1f} Hz.")
    if hertz:
        require(found, f"This is a vowel at {hertz:.1f} Hz, and you call it unvoiced.")
        causes = {hertz / k: f"Your lag spans {k} periods." for k in range(2, 7)}
        causes[FS / hertz] = "That is the period in samples."
        named = [cause for wrong, cause in causes.items() if abs(found / wrong - 1) < 0.02][:1]
        require(
            abs(found / hertz - 1) <= 0.04,
            " ".join([f"The pitch is {hertz:.1f} Hz, and you say {found:.1f}.", *named]),
        )


pitch.hints(
    "If a frame repeats after 40 samples, at which other lags does it look just as much like itself?",
    "Work out the likeness for each lag in the range. If the best is poor, the frame is unvoiced. Otherwise take the "
    "shortest lag at which the likeness has a peak that is nearly as high as the best.",
    "Pitches from 400 down to 60 Hz are lags from 20 to 133. With the likenesses in an array `curve`, "
    "`signal.find_peaks(curve, height=0.9 * curve.max())` finds the candidates. A period that falls between two "
    "lags scores better if you first remove the frequencies above about 900 Hz.",
)


def best_lag(frame, shortest=20):
    return shortest + np.correlate(frame, frame, "full")[319 + shortest :][:114].argmax()


def voiced_only(answer):
    return lambda frame: answer(frame) if frame[1:] @ frame[:-1] > 0.3 * frame @ frame else 0


pitch.rejects("has no pitch")(lambda frame: FS / best_lag(frame))
pitch.rejects("you call it unvoiced")(lambda frame: 0)
pitch.rejects("The pitch is")(voiced_only(best_lag))


def short_frames(rng):
    yield np.array([1.0, 2, 1]), 2
    yield np.zeros(6), 3
    yield rng.normal(size=5).round(2), 1
    for size, order in ((12, 3), (60, 10)):
        yield (np.hamming(size) * signal.lfilter([1], [1, -1.2, 0.7], rng.normal(size=size))).round(2), order


def last_coefficients(r):
    """The last coefficient of the best predictor of each order."""
    return np.array(
        [-linalg.solve_toeplitz(r[:m], r[1 : m + 1])[-1] if r[0] else 0 for m in range(1, len(r))]
    )


def lagged(frame, order):
    return np.correlate(frame, frame, "full")[len(frame) - 1 :][: order + 1]


@function(short_frames, points=3, forbid=["scipy.linalg.solve_toeplitz"])
def reflection(frame, order):
    return last_coefficients(lagged(frame, order))


reflection.hints(
    "Which two things must you carry from one order to the next?",
    "Compute $r(0)$ to $r(p)$ first. Start from `a = [1]` and the error $r(0)$. For each order, find $k$, make the "
    "longer `a` from the old one, and update the error.",
    "At order `m`, the old `a` has `m` entries, and they meet $r(m), r(m-1), \\dots, r(1)$, which is `r[m:0:-1]`.",
)


@reflection.slip("Those are the coefficients of the last predictor. Return the k of each step.")
def _(frame, order):
    r = lagged(frame, order)
    return -linalg.solve_toeplitz(r[:-1], r[1:]) if r[0] else np.zeros(order)


@reflection.slip("The frame has been windowed again. Use it as it is given.")
def _(frame, order):
    return last_coefficients(lagged(frame * np.hamming(len(frame)), order))


@reflection.slip("The frame's mean has been removed. Use it as it is given.")
def _(frame, order):
    return last_coefficients(lagged(frame - frame.mean(), order))


def pitch_tracks(rng):
    # Multiples of 8000/1024 Hz, so that every way of adding up the phase is exact.
    yield np.array([3000.0, 0, 2000]), 4, np.arange(1, 13) / 10
    yield np.zeros(2), 3, rng.normal(size=6).round(2)
    for count, hop in ((3, 50), (8, 30), (6, 160)):
        pitches = rng.integers(10, 50, count) * FS / 1024 * (np.arange(count) % 4 != 2)
        yield pitches, hop, rng.normal(size=count * hop).round(2)


def pulses(pitches, hop, noise, height=np.sqrt):
    hertz = np.repeat(pitches, hop)
    due = np.diff(np.floor(np.cumsum(hertz / FS)), prepend=0)
    return np.where(hertz > 0, due * height(FS / np.maximum(hertz, 1)), noise)


@function(pitch_tracks)
def excitation(pitches, hop, noise):
    return pulses(pitches, hop, noise)


excitation.hints(
    "What must be remembered from one block to the next, for the pulses to stay evenly spaced?",
    "Loop over the samples with one running phase. In a voiced block, add to it, and when it reaches 1, place a pulse "
    "and subtract 1. In an unvoiced block, copy the noise and leave the phase alone.",
    "Sample `n` belongs to block `n // hop`, so its step of phase is `pitches[n // hop] / 8000`.",
)
excitation.slip("The pulses have height 1, so a low voice would be quieter than a high one.")(
    lambda pitches, hop, noise: pulses(pitches, hop, noise, np.ones_like)
)


@excitation.slip("The phase starts again in each block. It must carry on from the block before.")
def _(pitches, hop, noise):
    return np.concatenate(
        [pulses([f], hop, part) for f, part in zip(pitches, noise.reshape(-1, hop), strict=True)]
    )


def sources_and_filters(rng):
    yield np.array([1.0, 0, 0, 0]), np.array([1.0, 1]), np.array([[-0.6], [0.8]]), 2
    for count, order, hop in ((1, 2, 5), (3, 3, 2), (4, 10, 25)):
        ks = rng.uniform(-0.8, 0.8, (count, order)).round(2)
        yield rng.normal(size=count * hop).round(2), rng.uniform(0.2, 2, count).round(2), ks, hop


def polynomial(k):
    return functools.reduce(lambda a, each: np.append(a, 0) + each * np.append(0, a[::-1]), k, np.ones(1))


def all_pole(source, gains, ks, hop):
    order = ks.shape[1]
    y = np.zeros(order + len(source))
    for m, feedback in enumerate(polynomial(k)[:0:-1] for k in ks):
        for n in range(m * hop, (m + 1) * hop):
            y[order + n] = gains[m] * source[n] - feedback @ y[n : n + order]
    return y[order:]


def gains_for(levels, ks):
    return levels * np.sqrt(np.prod(1 - ks**2, axis=1))


@function(sources_and_filters, points=3)
def synthesise(source, levels, ks, hop):
    return all_pole(source, gains_for(levels, ks), ks, hop)


synthesise.hints(
    "Which earlier outputs does the first sample of a block need, and which block's coefficients multiply them?",
    "For each block, build `a` from its `k` by the Levinson step, and find the gain. Then run the difference equation "
    "over the block's samples, writing into one output array for the whole signal.",
    "A loop over the samples is fast enough. To use `lfilter` instead, make its `zi` afresh for each block with "
    "`signal.lfiltic([gain], a, past)`, where `past` holds the latest outputs, newest first.",
)
synthesise.slip("The level is used as the gain. The filter amplifies, so the gain must be smaller.")(all_pole)


def block_by_block(source, levels, ks, hop, keep_state):
    state, blocks = np.zeros(ks.shape[1]), []
    for part, gain, k in zip(source.reshape(-1, hop), gains_for(levels, ks), ks, strict=True):
        block, state = signal.lfilter([gain], polynomial(k), part, zi=state * keep_state)
        blocks.append(block)
    return np.concatenate(blocks)


synthesise.slip("Each block starts from rest. It must go on from the outputs of the block before.")(
    lambda *case: block_by_block(*case, keep_state=False)
)
synthesise.slip(
    "You pass on lfilter's state, which has the old coefficients mixed into it. Go on from the past outputs instead."
)(lambda *case: block_by_block(*case, keep_state=True))


def tables(rng):
    yield np.array([[0.3], [-1.0], [1.0], [1.7], [-4.0]]), np.array([-1.0]), np.array([1.0]), np.array([2])
    for rows, order in ((2, 1), (6, 4)):
        low, high = ranges(order)
        values = low + (high - low) * rng.uniform(-0.1, 1.1, (rows, order + 2))
        yield values, low, high, rng.permutation(7)[: order + 2]


def position(values, low, high, bits):
    return (values - low) / (high - low) * 2**bits


@function(tables, points=1)
def quantise(values, low, high, bits):
    return np.clip(position(values, low, high, bits) // 1, 0, 2**bits - 1).astype(int)


quantise.hints(
    "How many cell widths above `low` does a value lie?",
    "Scale each value so that `low` becomes 0 and `high` becomes the number of cells. Round down, and then clip to the "
    "codes that exist.",
    "There are `2**bits` cells, and the highest code is one less. Broadcasting treats all the columns at once.",
)
quantise.slip("That rounds to the nearest edge. A value's cell is found by rounding down.")(
    lambda *case: np.clip(position(*case).round(), 0, 2 ** case[3] - 1)
)
quantise.slip("Values outside the range get codes that do not exist. Clip them.")(
    lambda *case: position(*case) // 1
)
quantise.slip("The highest code is one less than the number of cells.")(
    lambda *case: np.clip(position(*case) // 1, 0, 2 ** case[3])
)


@functools.cache
def speech():
    return recordings.example("speech").mono(fs=FS)


def utterances(rng):
    """The real speech as six other voices, and then made-up sounds whose pitch is known at every sample."""
    parts = []
    for speed in rng.permutation(np.linspace(0.85, 1.2, 6)) + rng.uniform(-0.03, 0.03, 6):
        voice = signal.resample(speech(), round(len(speech()) / speed))
        parts.append(rng.uniform(0.3, 0.5) * voice / np.abs(voice).max())
    truth = [np.full(sum(map(len, parts)), np.nan)]
    for formants, start in zip(FORMANTS, rng.permutation(np.geomspace(85, 280, 5)), strict=True):
        glide = start * rng.uniform(0.95, 1.05) * np.geomspace(1, rng.uniform(0.9, 1.1), 2400)
        parts += [hiss(rng, 1200), vowel(buzz(glide, 2400), formants)]
        truth += [np.zeros(1200), glide]
    x = np.concatenate(parts)
    yield x + 2e-4 * rng.normal(size=len(x)), np.concatenate(truth)


def read_stream(result, size):
    require(isinstance(result, tuple | list) and len(result) == 3, "Return three things: (hop, bits, codes).")
    hop, bits = numbers(result[0], ()), numbers(result[1])
    require(hop in range(40, 401), f"The hop must be a whole number from 40 to 400, not {hop:g}.")
    require(
        3 <= len(bits) <= 22, f"`bits` has {len(bits)} entries: give the pitch, the level, and 1 to 20 more."
    )
    require(np.isin(bits, range(17)).all(), "Each entry of `bits` must be a whole number from 0 to 16.")
    codes = numbers(result[2], (-(-size // int(hop)), len(bits)))
    fits = ((codes == codes.round()) & (codes >= 0) & (codes < 2**bits)).all(axis=0)
    require(
        fits.all(),
        f"Column {fits.argmin()} has a code that does not fit in its {bits[fits.argmin()]:g} bits.",
    )
    return int(hop), bits, codes


def judge(result, x, truth, most_bits, least_match):
    hop, bits, codes = read_stream(result, len(x))
    rate = bits.sum() * FS / hop
    require(rate <= most_bits, f"Your stream takes {rate:.0f} bit/s, and the limit is {most_bits}.")
    pitches, levels, ks = unpack(bits, codes)
    source = pulses(pitches, hop, np.random.default_rng(0).normal(size=hop * len(codes)))
    y = signal.lfilter([1], [1, -0.9], all_pole(source, gains_for(levels, ks), ks, hop))[: len(x)]
    real, sung = np.isnan(truth), np.repeat(pitches, hop)[: len(x)]
    louder = 20 * np.log10(y[real].std() / x[real].std())
    require(abs(louder) <= 6, f"The decoded speech differs in level from the original by {louder:+.0f} dB.")
    score = match(x[real], y[real])
    require(
        score >= least_match, f"At {rate:.0f} bit/s your match is {score:.3f}, and {least_match} is needed."
    )
    in_tune = np.mean(np.abs(sung[truth > 0] / truth[truth > 0] - 1) <= 0.06)
    require(
        in_tune >= 0.75, f"The pitch is within 6% for {in_tune:.0%} of the vowels' time, and 75% is needed."
    )
    hissed = np.mean(sung[truth == 0] == 0)
    require(hissed >= 0.6, f"The hisses are unvoiced for {hissed:.0%} of their time, and 60% is needed.")


@goal(utterances, points=3)
def level_1(result, x, *, truth):
    judge(result, x, truth, 4800, 0.72)


level_1.hints(
    "Which of the three kinds of column come from the pre-emphasised signal, and which from the speech as it is?",
    "Cut frames for the pitch from `x`, and frames for the level and the filter from the pre-emphasised signal. Window "
    "those for the filter. Put the values into the units of the format, stack them as columns, and quantise.",
    "A hop of 160 gives 50 blocks a second, so you have 96 bits for each. An unvoiced pitch must end in code 0, and "
    "`np.log2(np.maximum(pitches, 1))` is far enough below the range to do that.",
)


@goal(utterances, points=3)
def level_2(result, x, *, truth):
    judge(result, x, truth, 2400, 0.75)


level_2.hints(
    "If you take one bit from a column, which column costs the least match?",
    "Measure it: lower each entry of `bits` in turn, and drop the bit that you miss least. Then try the length of the "
    "analysis frames, which costs no bits at all.",
    "With a hop of 160 you have 48 bits. The first reflection coefficients shape the spectrum most, and the last can "
    "do with 2 or 3 bits each.",
)


@goal(utterances, points=3)
def level_3(result, x, *, truth):
    judge(result, x, truth, 1200, 0.65)


level_3.hints(
    "Is it better to describe the sound often and roughly, or seldom and well?",
    "For each of a few hops, work out the bits for a block, and share them out as at level 2. A lower order frees "
    "bits too. With 5 bits the pitch is rounded by up to 3.3%, and with 4 bits by up to 6.7%.",
    "A hop of 240 leaves 36 bits. After the pitch and the level, that is about 27 for the filter.",
)


def steady(x, hop=200, bits=(5, 4, 3, 3), row=(0, 10, 4, 4)):
    return hop, bits, np.tile(row, (-(-len(x) // hop), 1))


for level in (level_1, level_2, level_3):
    level.rejects("and the limit is")(lambda x: steady(x, 40, (8, 8, 8, 8)))
    level.rejects("does not fit in its 3 bits")(lambda x: steady(x, row=(0, 9, 8, 4)))
    level.rejects("differs in level")(lambda x: steady(x, row=(0, 0, 4, 4)))
    level.rejects("your match is")(steady)
del level

report = written(points=8)
