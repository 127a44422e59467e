import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

FS = 1000
OMEGA0 = 2 * np.pi / np.sqrt(2 * np.log(2))

high_tones = written()

hum_scale = value(
    OMEGA0 * FS / (2 * np.pi * 50),
    slips={
        "That is the scale in seconds. Multiply by fs to count samples.": OMEGA0 / (2 * np.pi * 50),
        "Convert 50 Hz to rad/sample first: ω = 2πf/fs.": OMEGA0 / 50,
        "The frequency must be in rad/sample, so it needs a factor 2π.": OMEGA0 * FS / 50,
        "That is the period of the hum. The scale is Ω0/ω, and Ω0 is not quite 2π.": 20,
    },
)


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


@stockwell.slip("Your phase is measured from the window's centre. The exponent is −jωm, not −jω(m − n).")
def _(x, omega):
    return stockwell.oracle(x, omega) * np.exp(1j * omega * np.arange(len(x)))


@stockwell.slip("Divide the Gaussian by σ√(2π), so that its area is 1.")
def _(x, omega):
    return stockwell.oracle(x, omega) * (2 * np.pi) ** 1.5 / omega


@stockwell.slip("The standard deviation is a whole period, 2π/ω samples.")
def _(x, omega):
    return windowed(x, omega, 1 / omega)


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


@merge.slip("The spectrum is still multiplied by the sum of |W|². Divide by it, bin by bin.")
def _(rows, bands):
    return np.fft.irfft(np.sum(bands.conj() * np.fft.rfft(rows), axis=0))


@merge.slip("For complex responses, filter again with the conjugate W*, and divide by the sum of |W|².")
def _(rows, bands):
    return np.fft.irfft(np.sum(bands * np.fft.rfft(rows), axis=0) / np.sum(np.abs(bands) ** 2, axis=0))


TIME_LEFT = 4 - np.arange(4 * FS) / FS
FREQUENCIES = np.array(
    [1 / (end + rate * TIME_LEFT) for end in (0.0026, 0.003, 0.0034) for rate in np.linspace(0.04, 0.06, 11)]
)
PHASES = 2 * np.pi * np.cumsum(FREQUENCIES, axis=1) / FS
CHIRPS = np.cos(PHASES) + 0.6 * np.cos(PHASES / 2)


def chirps(rng):
    # One of the fastest climbs is always among them: no fixed window copes with both of its ends.
    for rates in (slice(0, 7), slice(9, 11)):
        chirp = rng.choice(rng.choice(CHIRPS.reshape(3, 11, -1))[rates])
        yield (chirp + rng.normal(0, 0.3, len(chirp))).round(3)


@goal(chirps, points=4)
def track(result, x):
    truth = FREQUENCIES[np.argmax(CHIRPS @ x)]
    ratio = numbers(result, x.shape) / truth
    require(
        0.5 < np.median(ratio[truth >= 10]) < 2,
        "Your values are far from the chirp's frequency. Return hertz, not scales or row numbers.",
    )
    for low in (10, 20, 40, 80):
        error = 100 * np.median(np.abs(ratio[(truth >= low) & (truth < 2 * low)] - 1))
        require(
            error < 3,
            f"From {low} to {2 * low} Hz your median error is {error:.1f}%, and the goal is 3%. Take the peak "
            "of each column, with a window that shrinks as the frequency rises and rows about 2% apart.",
        )


@track.rejects("Return hertz")
def _(x):
    return 2 * np.pi * FREQUENCIES[np.argmax(CHIRPS @ x)] / FS


@track.rejects("window that shrinks")
def _(x):
    stft = scipy.signal.ShortTimeFFT(scipy.signal.get_window(("gaussian", 40), 320), 10, FS, mfft=2048)
    return np.repeat(stft.f[np.abs(stft.stft(x, p0=0, p1=len(x) // 10)).argmax(axis=0)], 10)
