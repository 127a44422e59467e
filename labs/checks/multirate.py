import numpy as np
from scipy import signal

from dsplab.exercises import function, goal, numbers, require, value, written

free_decimation = value(
    (4, 500),
    points=2,
    slips={
        "With that factor the band would just fit, but a fold at 4800 Hz cuts through it.": (5, ...),
        "That treats everything up to 5800 Hz as occupied. Only the band itself must be kept apart.": (
            1,
            ...,
        ),
        "That factor is safe, but a larger one is too.": (2, ...),
        "With that factor there is a fold at 5333 Hz, inside the band.": (3, ...),
        "That is the tone's distance from the fold above it. Subtract whole multiples of the new rate.": (
            4,
            1500,
        ),
        "Downsampling does not divide a frequency in hertz. It folds it.": (4, 1125),
    },
)
free_decimation.hints(
    "At which frequencies does the spectrum fold, when the new rate is $16000/M$?",
    "The folds lie at the multiples of half the new rate. For each $M$, list them, and see whether one falls inside "
    "the band. Then remove multiples of the new rate from the tone.",
    "The band is 1600 Hz wide, and the folds are $8000/M$ apart, so $M$ cannot exceed 5. For $M = 5$ they are at "
    "1600, 3200, 4800 Hz and so on. Is that good enough?",
)


def held(f, times=3):
    """The gain of repeating each sample, at `f` hertz of the new rate of 24,000."""
    return abs(signal.freqz(np.ones(times), worN=[f], fs=24_000)[1][0])


strongest_image = value(
    (7000, held(7000) / 3),
    points=2,
    slips={
        "That is the wanted tone. An image is one of the others.": (1000, ...),
        "That is an image, but the other one is stronger.": (9000, ...),
        "That is where the tone would be if the old samples were simply played faster.": (3000, ...),
        "Inserting the zeros shares the amplitude among three tones, before the filter acts.": (
            7000,
            held(7000),
        ),
        "That is the image before the filter. Multiply by the gain of (1, 1, 1) there.": (7000, 1 / 3),
        "The filter is (1, 1, 1), not an average, so there is only one division by 3.": (
            7000,
            held(7000) / 9,
        ),
        "The filter runs at 24,000 Hz, so ω must be worked out with that rate.": (7000, held(21_000) / 3),
    },
)
strongest_image.hints(
    "Once the zeros are in, which tones are there below 12,000 Hz, and how large is each?",
    "List the frequencies that are 1000 Hz away from a multiple of the old rate. Each starts with a third of the "
    "amplitude. Multiply by the filter's gain at each, using the new rate, and compare.",
    r"The filter $(1, 1, 1)$ has the gain $|1 + 2\cos\omega|$, where $\omega = 2\pi f/24000$. At the wanted "
    "1000 Hz that is 2.932, so that tone comes out with amplitude 0.977.",
)

which_first = written()

one_filter = value(
    np.array([1, 2, 0, -1, -2]),
    points=2,
    slips={
        "That convolves the two filters as they stand, but they run at different rates.": [1, 1, -2],
        "The first filter has been spread out. It is the second that moves to the faster rate.": [
            1,
            -1,
            0,
            2,
            -2,
        ],
        "The second filter's taps must be spread 3 apart, which takes two zeros, not three.": [
            1,
            2,
            0,
            0,
            -1,
            -2,
        ],
        "The second filter crosses the downsampler by 3 only, not the one by 2.": [1, 2, -1, -2],
        "The second filter has been spread by 6, but it crosses only the first downsampler.": [
            1,
            2,
            0,
            0,
            0,
            0,
            -1,
            -2,
        ],
        "That is the second filter alone, at the fast rate. The first is still in front of it.": [
            1,
            0,
            0,
            -1,
        ],
    },
)
one_filter.hints(
    "Which filter is in the way of the two downsamplers becoming one?",
    "Use the first noble identity to move that filter to the left of the downsampler before it. Then two filters "
    "stand side by side at one rate, and you can multiply their transfer functions.",
    "One delay after downsampling by 3 is three delays before it, so $1 - z^{-1}$ becomes $1 - z^{-3}$.",
)


def signals_and_branches(rng):
    yield np.array([2.0, 6, 4]), np.array([[1.0, 0], [0.5, 0.5]])
    yield np.array([1.0]), np.array([[1.0, 4], [2, 5], [3, 6]])
    for size, shape in ((5, (1, 3)), (4, (3, 1)), (9, (4, 3)), (30, (5, 6))):
        yield rng.normal(size=size).round(2), rng.normal(size=shape).round(2)


@function(signals_and_branches, points=3, forbid=["scipy.signal.upfirdn", "scipy.signal.resample_poly"])
def interpolate(x, branches):
    return signal.upfirdn(branches.T.ravel(), x, up=len(branches))


interpolate.hints(
    "Which branch makes the output samples 0, $L$, $2L$, …, and which makes 1, $L + 1$, $2L + 1$, …?",
    "Convolve `x` with each row. Then deal the results into one array, so that branch $p$ fills every $L$-th "
    "place, starting at place $p$. A slice with a step can stand on the left of `=`.",
    "With `L, K = branches.shape`, each convolution has `len(x) + K - 1` samples, so begin with "
    "`y = np.zeros(L * (len(x) + K - 1))`. Branch 0 then fills `y[0::L]`.",
)


def branch_outputs(x, branches):
    return np.array([np.convolve(x, branch) for branch in branches])


@interpolate.slip("The branches' outputs stand one after another. They must take turns, a sample at a time.")
def _(x, branches):
    return branch_outputs(x, branches).ravel()


@interpolate.slip("The branches take their turns in reverse order. Branch 0 makes the first sample.")
def _(x, branches):
    return branch_outputs(x, branches[::-1]).T.ravel()


@interpolate.slip(
    "The branches' outputs are added, as in the decimator. Here each is a different output sample."
)
def _(x, branches):
    return branch_outputs(x, branches).sum(axis=0)


@interpolate.slip("Each branch stops where x ends. Keep the whole of each convolution.")
def _(x, branches):
    return branch_outputs(x, branches)[:, : len(x)].T.ravel()


@goal(points=3)
def two_stages(result):
    require(isinstance(result, tuple | list) and len(result) == 3, "Give three things: (M1, h1, h2).")
    factor = numbers(result[0], ())
    require(factor in (2, 3, 4, 6), f"M1 is {factor:g}, but it must be 2, 3, 4 or 6.")
    factor, first, second = int(factor), numbers(result[1]), numbers(result[2])
    cost = len(first) / factor + len(second) / 12
    require(
        cost <= 13,
        f"Your stages cost {cost:.1f} multiplications for each input sample, and the budget is 13.",
    )
    hertz, middle = np.arange(24_001), 48_000 // factor
    gains = [np.abs(signal.freqz(h, worN=hertz, fs=fs)[1]) for h, fs in ((first, 48_000), (second, middle))]
    gain = gains[0] * gains[1]
    worst = np.abs(gain[:1601] - 1).argmax()
    require(
        abs(gain[worst] - 1) <= 0.01,
        f"The gain at {worst} Hz is {gain[worst]:.4f}, more than 0.01 from 1. There the first stage has "
        f"{gains[0][worst]:.4f}, and the second {gains[1][worst]:.4f}.",
    )
    worst = 2000 + gain[2000:].argmax()
    folded = min(worst % middle, -worst % middle)
    blame = (
        f"The first downsampler folds it to {folded} Hz, so the first filter must stop it."
        if folded < 2000
        else f"It reaches the second filter at {folded} Hz, in that filter's stopband."
    )
    require(
        gain[worst] <= 0.001,
        f"A tone at {worst} Hz gets through at {20 * np.log10(gain[worst]):.1f} dB, above −60 dB. {blame}",
    )


two_stages.hints(
    "After the first downsampler, which input frequencies land below 2000 Hz, where the second filter cannot "
    "remove them?",
    "The first filter passes up to 1600 Hz, and stops from 2000 Hz below the middle rate. The second is designed at "
    "the middle rate, with the edges 1600 and 2000 Hz. Their passband ripples add, so allow each half of the 0.01. "
    "Estimate both lengths by Kaiser's formula, then adjust.",
    "With `M1 = 4` the middle rate is 12,000 Hz, so the first filter has the edges `[0, 1600, 10_000, 24_000]` at "
    "`fs=48_000`. Ripples of 0.005 and 0.001 call for `weight=[1, 5]`, and about 18 taps.",
)


def stage(taps, stop, fs, weight=5):
    return signal.remez(taps, [0, 1600, stop, fs / 2], [1, 0], weight=[1, weight], fs=fs)


FIRST, SECOND = stage(20, 10_000, 48_000), stage(90, 2000, 12_000)
for words, design in {
    "the budget is 13": (4, stage(60, 6000, 48_000), SECOND),
    "the first filter must stop it": (4, stage(20, 11_500, 48_000), SECOND),
    "in that filter's stopband": (4, FIRST, stage(80, 2000, 12_000, weight=1)),
    "more than 0.01 from 1": (4, FIRST, stage(90, 2000, 48_000)),
    "must be 2, 3, 4 or 6": (5, FIRST, SECOND),
}.items():
    two_stages.rejects(words)(lambda design=design: design)
