import numpy as np
import scipy

from dsplab.exercises import function, goal, require, value, written


def bins(rng):
    yield from [(1, 8, 8000), (7, 8, 8000), (4, 8, 8000), (0, 1, 100), (2, 5, 100), (3, 5, 100)]
    for length in rng.integers(9, 2000, size=6).tolist():
        yield int(rng.integers(length)), length, int(rng.choice([250, 8000, 44100]))


@function(bins, forbid=["numpy.fft.fftfreq", "scipy.fft.fftfreq"])
def bin_hertz(k, N, fs):
    return np.fft.fftfreq(N, 1 / fs)[k]


bin_hertz.hints(
    "The bins share out one period of the DTFT evenly. How many hertz is that period, and where else on the "
    "frequency axis does a bin in its upper half appear?",
    "Find the spacing of the bins in hertz, and count `k` steps up from zero. If that reaches or passes half "
    "the sampling rate, move down by one whole period. Try your test on an even and an odd `N`.",
    "With `N = 8` and `fs = 8000` the bins are 1000 Hz apart, so bin 3 is at 3000 Hz. Bin 7 would be at "
    "7000 Hz, which is out of range. The spectrum repeats every 8000 Hz: which frequency in range is the same?",
)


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


@bin_hertz.slip("The upper half has the right sizes but no minus sign: those bins are negative frequencies.")
def _(k, N, fs):
    return abs(bin_hertz.oracle(k, N, fs))


@bin_hertz.slip(
    "The upper half has only had its sign changed. Bin N - 1 is the neighbour of bin 0, just below 0 Hz."
)
def _(k, N, fs):
    return (k if k < N / 2 else -k) * fs / N


@bin_hertz.slip("The upper half is moved down by fs/2, but the spectrum repeats only after a whole period.")
def _(k, N, fs):
    return (k if k < N / 2 else k - N / 2) * fs / N


@bin_hertz.slip(
    "The upper half runs backwards. It starts at the most negative frequency, and rises towards 0 Hz."
)
def _(k, N, fs):
    return (k if k < N / 2 else N / 2 - k) * fs / N


@bin_hertz.slip("Every bin has been moved down by fs. The lower half is in range already.")
def _(k, N, fs):
    return (k - N) * fs / N


@bin_hertz.slip("That is the signed bin number. It still has to be turned into hertz.")
def _(k, N, fs):
    return k if k < N / 2 else k - N


@bin_hertz.slip("Your bins are a whole number of hertz apart, as after //. The spacing need not be whole.")
def _(k, N, fs):
    return (k if k < N / 2 else k - N) * (fs // N)


CENTRED = "Your axis has 0 Hz in the middle, as after fftshift. In the DFT itself, bin 0 is 0 Hz."
bin_hertz.slip(CENTRED)(lambda k, N, fs: (k - N / 2) * fs / N)
bin_hertz.slip(CENTRED)(lambda k, N, fs: (k - N // 2) * fs / N)

hidden_cosine = value(
    (-0.5, 1.5 * 2**0.5, 150.0, -np.pi / 4),
    points=2,
    slips={
        "Your c is X(0) itself, which is the sum of all the samples.": (-8, ..., ..., ...),
        "Your c is doubled like a cosine's amplitude, but a constant has no mirror bin to share with.": (
            -1,
            ...,
            ...,
            ...,
        ),
        "Your c has lost its sign: it comes from X(0), not from its magnitude.": (0.5, ..., ..., ...),
        "Your A is that of one complex tone. A cosine is shared between two bins.": (
            ...,
            0.75 * 2**0.5,
            ...,
            ...,
        ),
        "Your A is the magnitude of the bin itself, which grows with N.": (..., 12 * 2**0.5, ..., ...),
        "Your A uses only one part of 12 + 12j. It comes from the magnitude.": (..., 1.5, ..., ...),
        "Your f is above half the sampling rate. Bin 13 is in the upper half.": (..., ..., 650, ...),
        "Your f is that of bin 13, the cosine's negative half. Which bin holds the positive one?": (
            ...,
            ...,
            -150,
            ...,
        ),
        "Your f is a bin number, and still has to be turned into hertz.": (..., ..., 3, ...),
        "Your phase is the angle of X(13), which belongs to the negative frequency.": (
            ...,
            ...,
            ...,
            np.pi / 4,
        ),
        "Your phase is in degrees.": (..., ..., ..., -45),
    },
)
hidden_cosine.hints(
    "A real cosine fills two bins. Is bin 13 of 16 its positive frequency or its negative one?",
    "Find the cosine's other bin and its value. That bin's number gives the frequency, its magnitude the "
    "amplitude and its angle the phase. The constant comes from bin 0 alone.",
    r"Bin 13 is bin $N - k_0$ with $N = 16$, so $k_0 = 3$, and $X(13) = \frac{NA}{2}e^{-j\varphi}$. "
    "What are the magnitude and the angle of $12 + 12j$?",
)


missing = value(
    (3 + 3j, 15.0),
    points=2,
    slips={
        "Your X(5) is a plain copy of X(1). For a real signal, mirrored bins are conjugates.": (3 - 3j, ...),
        "Your X(5) is minus X(1). Conjugating is not the same as negating.": (-3 + 3j, ...),
        "In X(5) you have changed the sign of the real part, which conjugating leaves alone.": (-3 - 3j, ...),
        "Your X(5) is really X(4). Bin k mirrors bin N - k, with N = 6.": (-3j, ...),
        "Your X(5) is a copy of X(2). The upper bins mirror the lower ones; they do not repeat them.": (
            3j,
            ...,
        ),
        "Your X(5) is X(0). The mirror of bin k is N - k, not N - 1 - k.": (6, ...),
        "X(5) is not zero for being left out: the symmetry of a real signal's DFT fixes it.": (0, ...),
        "You give only the magnitude of X(5), which is a complex number.": (abs(3 + 3j), ...),
        "You give only the real part of X(5). A real signal can have a complex DFT.": (3, ...),
        "Your energy is the bare sum of |X(k)|². See what stands before that sum in Parseval's relation.": (
            ...,
            90,
        ),
        "Your energy counts only the four bins given. Parseval's sum runs over all six.": (
            ...,
            (36 + 18 + 9) / 6,
        ),
        "Your energy is the bare sum over the four bins given. Parseval's relation takes all six, "
        "and has a factor in front.": (..., 36 + 18 + 9),
        "Your energy treats the four bins given as the whole DFT, but N is 6.": (..., (36 + 18 + 9) / 4),
        "Your energy is divided by the number of bins given, which is not N.": (..., 90 / 4),
        "Your energy leaves out X(4), which is not given but is not zero either.": (..., (90 - 9) / 6),
        "Either your energy leaves out X(5), or it takes only one of the two parts of 3 ± 3j.": (
            ...,
            (90 - 18) / 6,
        ),
        "Either your energy leaves out X(0), or it counts |3j|² as negative.": (..., (90 - 36) / 6),
        "Either your energy counts X(0) twice, though it has no mirror bin, or it takes |3 - 3j| for 3 + 3.": (
            ...,
            (90 + 36) / 6,
        ),
        "Your energy squares the complex numbers themselves. Parseval's sum squares their magnitudes.": (
            ...,
            (36 + (3 - 3j) ** 2 + 2 * (3j) ** 2 + (3 + 3j) ** 2) / 6,
        ),
        "Either your energy is the bare sum of X(k)², with no magnitudes taken, or it is divided by N - 1.": (
            ...,
            90 / 5,
        ),
        "Your energy adds the magnitudes without squaring them.": (..., (6 + 2 * 18**0.5 + 2 * 3) / 6),
        "Your energy is the bare sum of the magnitudes. Parseval's relation squares them, and has a factor in front.": (
            ...,
            6 + 2 * 18**0.5 + 2 * 3,
        ),
        "Your energy is divided by N once too often: that is the mean power per sample.": (..., 90 / 36),
        "Your energy has Parseval's factor upside down.": (..., 90 * 6),
        "Your energy uses the 1/(2π) of the DTFT's Parseval relation. The DFT has its own.": (
            ...,
            90 / (2 * np.pi),
        ),
        "You give the square root of the energy. Energy is a sum of squares, with no root.": (..., 15**0.5),
    },
)
missing.hints(
    "Only four of the six bins are given. Which row of the table says that a real signal needs no more, and "
    "which row finds the energy without finding $x(n)$?",
    "Fill in $X(4)$ and $X(5)$ from their mirror bins. Then use Parseval's relation, with the squared magnitudes "
    "of all six bins.",
    r"With $N = 6$, bin 4 mirrors bin 2, so $X(4) = X^*(2) = -3j$. Its squared magnitude is $0^2 + 3^2 = 9$. "
    "Which bin does bin 5 mirror?",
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


interpolate.hints(
    "The new, longer signal has the same harmonics as the old one. In a longer DFT, where do the positive "
    "frequencies sit, and where the negative ones?",
    "Take the DFT and cut it between its last positive and its first negative frequency. Put in enough zeros "
    "there to make `factor * N` bins, and transform back. Then check the scale: the first value must be `x[0]`.",
    "For `N = 5` and `factor = 2`, bins 0, 1 and 2 are harmonics 0, 1 and 2, while bins 3 and 4 are harmonics "
    "-2 and -1. The ten new bins are `X[0], X[1], X[2], 0, 0, 0, 0, 0, X[3], X[4]`. Where is the cut for any odd `N`?",
)


def stretched(X, factor, cut=None):
    """The signal whose DFT is X with zeros put in before bin `cut`, scaled to the original's size."""
    cut = (len(X) + 1) // 2 if cut is None else cut
    return factor * np.fft.ifft(np.concatenate([X[:cut], np.zeros((factor - 1) * len(X)), X[cut:]]))


@interpolate.slip(
    "The shape is right, but it is too small: the longer inverse DFT divides by its own length, not by N."
)
def _(x, factor):
    return interpolate.oracle(x, factor) / factor


def misplaced_zeros(hint, cut):
    """Declare a wrong cut, with and without the real part taken and the scale restored."""
    small = f"{hint} The result is also too small: the longer inverse DFT divides by its own length."
    for part in (np.real, np.asarray):
        interpolate.slip(hint)(
            lambda x, factor, part=part: part(stretched(np.fft.fft(x), factor, cut(len(x))))
        )
        interpolate.slip(small)(
            lambda x, factor, part=part: part(stretched(np.fft.fft(x), factor, cut(len(x)))) / factor
        )


misplaced_zeros(
    "Zeros at the end turn the negative frequencies into positive ones. Put them in the middle.", lambda N: N
)
misplaced_zeros(
    "The zeros come one bin too early. For odd N, bin N // 2 is still a positive frequency.", lambda N: N // 2
)


@interpolate.slip(
    "The imaginary parts of the DFT were lost before the inverse. Is it stored in an array of real zeros?"
)
def _(x, factor):
    return stretched(np.fft.fft(x).real, factor).real


@interpolate.slip("That comes from the magnitudes of the DFT. The inverse needs the phases too.")
def _(x, factor):
    return stretched(np.abs(np.fft.fft(x)), factor).real


@interpolate.slip("That is the magnitude of the curve, so its negative values are lost. Take the real part.")
def _(x, factor):
    return np.abs(interpolate.oracle(x, factor))


@interpolate.slip("The negative frequencies are missing. The upper bins belong at the end of the longer DFT.")
def _(x, factor):
    return factor * np.fft.ifft(np.fft.rfft(x), factor * len(x)).real


@interpolate.slip("The negative frequencies are in reverse order. Bin N - 1 must stay the last bin.")
def _(x, factor):
    X, cut = np.fft.fft(x), (len(x) + 1) // 2
    return stretched(np.append(X[:cut], X[cut:][::-1]), factor).real


@interpolate.slip("That joins the samples with straight lines. The periodic curve is a sum of harmonics.")
def _(x, factor):
    return np.interp(np.arange(factor * len(x)) / factor, np.arange(len(x)), x)


PADDED_IN_TIME = "That is x followed by zeros: the padding went into the signal, and belongs in its DFT."
interpolate.slip(PADDED_IN_TIME)(lambda x, factor: np.pad(x, (0, (factor - 1) * len(x))))
interpolate.slip(PADDED_IN_TIME)(lambda x, factor: factor * np.pad(x, (0, (factor - 1) * len(x))))


KEYS, ROWS, COLUMNS = "123456789*0#", np.array([697, 770, 852, 941]), np.array([1209, 1336, 1477])


def presses(rng):
    for count, key in enumerate(np.append(rng.permutation(12), rng.integers(12, size=6))):
        fs = (4000, 8000, 11025)[count % 3]
        t = np.arange(round(fs * rng.uniform(0.03, 0.06))) / fs
        tones = np.sin(2 * np.pi * (np.outer(t, [ROWS[key // 3], COLUMNS[key % 3], 50]) + rng.random(3)))
        x = tones @ [*rng.uniform(0.5, 1, 2), 2] + 0.1 * rng.normal(size=len(t))
        yield x.round(3), fs
    # Twice the row's tone is a sine almost on the grid, whose bin has no real part; at 770 Hz it lies just
    # below that bin. In the last press the column's tone falls between two bins, both taller than the row's.
    for row, length in [(770, 187), (941, 170), (852, 160)]:
        t = np.arange(length) / 4000
        yield (np.sin(2 * np.pi * np.outer(t, [row, 1336, 50])) @ [0.5, 1, 2]).round(3), 4000


def exact(frequencies, x, fs):
    """The DTFT at these frequencies."""
    return np.exp(-2j * np.pi * np.outer(frequencies, np.arange(len(x))) / fs) @ x


def nearest_bins(frequencies, x, fs):
    return np.fft.fft(x)[np.rint(frequencies * len(x) / fs).astype(int)]


def bins_below(frequencies, x, fs):
    return np.fft.fft(x)[frequencies * len(x) // fs]


def place(x, fs, read=exact, size=np.abs):
    """The row and the column whose tones are the strongest."""
    return tuple(np.argmax(size(read(frequencies, x, fs))) for frequencies in (ROWS, COLUMNS))


def key_at(row, column, keys=KEYS):
    return keys[3 * row + column]


@goal(presses)
def which_key(result, x, fs):
    require(
        isinstance(result, str) and result in set(KEYS), 'Return one key as a string, such as "8" or "#".'
    )
    row, column = place(x, fs)
    your_row, your_column = divmod(KEYS.index(result), 3)
    require(
        (your_row, your_column) == (row, column),
        f'This press has tones at {ROWS[row]} and {COLUMNS[column]} Hz, but your key, "{result}", '
        f"stands for {ROWS[your_row]} and {COLUMNS[your_column]} Hz.",
    )


which_key.hints(
    "The tallest peak is the hum, which says nothing about the key. At which seven frequencies is the spectrum "
    "worth looking at?",
    "Read the magnitude of the DFT at the four row frequencies and keep the strongest, then do the same for the "
    "three column frequencies. Work out the bins from this call's `fs` and the length of your DFT. The row and "
    "the column then pick the key from the table.",
    "`five` has 320 samples at 8000 Hz, so its bins are 25 Hz apart. The row tone at 770 Hz lies at bin "
    "770 / 25 = 30.8, and the nearest bin is 31. Find the bins of the other "
    "three rows, and compare the four magnitudes.",
)


@which_key.rejects("as a string")
def _(x, fs):
    return 5


# One wrong key could have any cause, so a cause is named only if it accounts for every press.
for key, hint in {
    "1": 'Every press comes out as "1", the key with the lowest tones. Either the 50 Hz hum is being taken for '
    "both tones, or your frequencies are not in hertz.",
    "3": 'Every press comes out as "3", the lowest row and the highest column, as happens when the hum and its '
    "mirror image in the upper half of the DFT are taken for the two tones.",
    "5": 'Every press comes out as "5". Does your function read the example, five, in place of its argument x?',
}.items():
    which_key.slip(hint)(lambda x, fs, key=key: key)

LOOK_UP = "Your keys follow the right row and column on every press, so the fault is in looking up the key: "
for fault, look_up in {
    "you step four keys for each row, but a row holds three.": lambda row, column: KEYS[
        (4 * row + column) % 12
    ],
    "you count down the columns, but the keys are numbered along the rows.": lambda row, column: KEYS[
        row + 4 * column
    ],
    "the row and the column are exchanged.": lambda row, column: KEYS[3 * column + row],
    "you add the row to the column, but each row moves on by a whole row of keys.": lambda row, column: KEYS[
        row + column
    ],
    "you multiply the row by the column.": lambda row, column: KEYS[(row + 1) * (column + 1) - 1],
    "you are one key early. Rows and columns from argmax count from 0.": lambda row, column: KEYS[
        3 * row + column - 1
    ],
    "the rows are upside down. The lowest tone belongs to the top row.": lambda row, column: key_at(
        3 - row, column
    ),
}.items():
    which_key.slip(LOOK_UP + fault)(lambda x, fs, look_up=look_up: look_up(*place(x, fs)))

for bottom in ("#0*", "0*#", "*#0", "0#*", "#*0"):
    which_key.slip(LOOK_UP + "your bottom row is not in the table's order.")(
        lambda x, fs, bottom=bottom: key_at(*place(x, fs), KEYS[:9] + bottom)
    )

for read in (exact, nearest_bins, bins_below):
    which_key.slip(
        "Your keys are the ones that come from taking the sampling rate to be 8000 Hz, whatever fs is."
    )(lambda x, fs, read=read: key_at(*place(x, 8000, read)))
    for size in (np.real, lambda X: np.abs(X.real)):
        which_key.slip(
            "Your keys are the ones that come from comparing the real parts of the bins, as argmax does with "
            "complex numbers. A tone's strength is the magnitude."
        )(lambda x, fs, read=read, size=size: key_at(*place(x, fs, read, size)))


@which_key.slip(
    "Your column is always right, but your row is always the top one, the nearest to the 50 Hz hum. "
    "Does your search for the row take in the hum?"
)
def _(x, fs):
    return key_at(0, place(x, fs)[1])


@which_key.slip("Your row is always right, but your column is always the first, whatever its tone.")
def _(x, fs):
    return key_at(place(x, fs)[0], 0)


def key_from_tallest(x, fs, *, peaks, above=0):
    """The key nearest to the two tallest bins, or the two tallest peaks, above some frequency."""
    magnitude, f = np.abs(np.fft.rfft(x)), np.fft.rfftfreq(len(x), 1 / fs)
    k = scipy.signal.find_peaks(magnitude)[0] if peaks else np.arange(len(f))
    k = k[f[k] >= above]
    low, high = np.sort(f[k[np.argsort(magnitude[k])[-2:]]])
    return key_at(np.abs(ROWS - low).argmin(), np.abs(COLUMNS - high).argmin())


for peaks in (True, False):
    which_key.slip(
        "Your keys come from the two tallest places in the whole spectrum, and the tallest is the 50 Hz hum."
    )(lambda x, fs, peaks=peaks: key_from_tallest(x, fs, peaks=peaks))


@which_key.slip(
    "Your keys come from the two tallest bins above the hum, and those can both belong to the stronger tone. "
    "Search the rows and the columns separately."
)
def _(x, fs):
    return key_from_tallest(x, fs, peaks=False, above=500)


@which_key.slip(
    "Your keys come from the bin just below each frequency, as int or // gives. That can be almost a whole bin "
    "away, where the tone is faint: take the nearest."
)
def _(x, fs):
    return key_at(*place(x, fs, bins_below))


padding = written()
