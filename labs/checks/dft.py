import numpy as np

from dsplab.exercises import function, goal, require, value, written


def bins(rng):
    yield from [(1, 8, 8000), (7, 8, 8000), (4, 8, 8000), (0, 1, 100), (2, 5, 100), (3, 5, 100)]
    for length in rng.integers(9, 2000, size=6).tolist():
        yield int(rng.integers(length)), length, int(rng.choice([250, 8000, 44100]))


@function(bins, forbid=["numpy.fft.fftfreq", "scipy.fft.fftfreq"])
def bin_hertz(k, N, fs):
    return np.fft.fftfreq(N, 1 / fs)[k]


@bin_hertz.slip(
    "That is right for the lower half. The upper half holds negative frequencies: bin k is also k - N."
)
def _(k, N, fs):
    return k * fs / N


@bin_hertz.slip("Nearly. The range includes -fs/2 but not +fs/2, so bin N/2 counts as negative.")
def _(k, N, fs):
    return (k if k <= N / 2 else k - N) * fs / N


@bin_hertz.slip("For odd N, bin N // 2 is still below fs/2, and so positive. Compare k with N / 2.")
def _(k, N, fs):
    return (k if k < N // 2 else k - N) * fs / N


missing = value(
    (3 + 3j, 15.0),
    points=2,
    slips={
        "The energy is right, but for a real signal X(N - k) is the conjugate of X(k).": (3 - 3j, 15),
        "X(5) is right. Parseval's sum over the bins still has to be divided by N.": (3 + 3j, 90),
        "X(5) is right. Parseval's sum runs over all six bins, X(4) and X(5) included.": (3 + 3j, 10.5),
    },
)


def periods(rng):
    yield np.array([1.0, 0.0, 0.0]), 2
    yield np.array([1.0, 2.0, 4.0]), 1
    yield np.array([2.0]), 3
    for length, factor in [(5, 3), (9, 2), (21, 4)]:
        yield rng.normal(size=length).round(2), factor


@function(periods, points=3, forbid=["scipy.signal.resample"])
def interpolate(x, factor):
    length = len(x)
    lags = np.arange(length * factor)[:, None] / factor - np.arange(length)
    return (
        sum(np.cos(2 * np.pi * k * lags / length) for k in range(-(length // 2), length // 2 + 1))
        @ x
        / length
    )


@interpolate.slip("The shape is right, but the longer inverse DFT divides by factor × N. Multiply by factor.")
def _(x, factor):
    return interpolate.oracle(x, factor) / factor


@interpolate.slip(
    "Zeros at the end turn the negative frequencies into positive ones. Put them in the middle."
)
def _(x, factor):
    return factor * np.fft.ifft(np.fft.fft(x), factor * len(x)).real


KEYS, ROWS, COLUMNS = "123456789*0#", np.array([697, 770, 852, 941]), np.array([1209, 1336, 1477])


def presses(rng):
    for count, key in enumerate(np.append(rng.permutation(12), rng.integers(12, size=6))):
        fs = (4000, 8000, 11025)[count % 3]
        t = np.arange(round(fs * rng.uniform(0.03, 0.06))) / fs
        tones = np.sin(2 * np.pi * (np.outer(t, [ROWS[key // 3], COLUMNS[key % 3], 50]) + rng.random(3)))
        x = tones @ [*rng.uniform(0.5, 1, 2), 2] + 0.1 * rng.normal(size=len(t))
        yield x.round(3), fs


def strongest(frequencies, x, fs):
    return np.argmax(np.abs(np.exp(-2j * np.pi * np.outer(frequencies, np.arange(len(x))) / fs) @ x))


@goal(presses)
def which_key(result, x, fs):
    require(
        isinstance(result, str) and result in set(KEYS), 'Return one key as a string, such as "8" or "#".'
    )
    row, column = strongest(ROWS, x, fs), strongest(COLUMNS, x, fs)
    your_row, your_column = divmod(KEYS.index(result), 3)
    advice = "Convert between bins and hertz with this fs and len(x), and search rows and columns separately."
    require(your_row == row, f"The row is wrong: this press has a tone at {ROWS[row]} Hz. {advice}")
    require(
        your_column == column, f"The column is wrong: this press has a tone at {COLUMNS[column]} Hz. {advice}"
    )


@which_key.rejects("with this fs")
def _(x, fs):
    return KEYS[3 * strongest(ROWS, x, 8000) + strongest(COLUMNS, x, 8000)]


@which_key.rejects("as a string")
def _(x, fs):
    return 5


padding = written()
