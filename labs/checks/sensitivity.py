import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written


def hertz(cosine):
    return 8000 * np.arccos(cosine) / (2 * np.pi)


lowest_tone = value(
    hertz(1 - 2**-9),
    points=2,
    slips={
        "It is a1 = −2 cos θ that moves in steps of 1/256, so cos θ moves in steps of 1/512.": hertz(
            1 - 2**-8
        ),
        "That is the angle in rad/sample. Convert it to hertz.": np.arccos(1 - 2**-9),
    },
)


def nudges(rng):
    yield np.array([0.5]), 0, np.array([0.01])
    yield np.array([0.9, 0.8]), 1, np.array([0.0, 0.001])
    for pairs in (1, 2, 3):
        upper = (rng.uniform(0.6, 0.9, pairs) * np.exp(0.5j * np.arange(1, pairs + 1))).round(2)
        poles = np.r_[upper, upper.conj(), -0.4]
        yield poles, int(rng.integers(2 * pairs)), rng.uniform(-0.005, 0.005, len(poles)).round(5)


@function(nudges, points=3, tolerance=1e-4, forbid=["numpy.roots"])
def pole_shift(poles, m, errors):
    return -np.polyval(errors, poles[m]) / np.polyval(np.polyder(np.poly(poles)), poles[m])


@pole_shift.slip("The powers run downwards: Δa1 goes with z^(N−1), and ΔaN with z^0.")
def _(poles, m, errors):
    return pole_shift.oracle(poles, m, errors[::-1])


@pole_shift.slip("Every power is one too high. errors[0] is Δa1, which goes with z^(N−1).")
def _(poles, m, errors):
    return poles[m] * pole_shift.oracle(poles, m, errors)


@pole_shift.slip(
    "The product is of the differences themselves, with their signs and angles, not of their sizes."
)
def _(poles, m, errors):
    return -np.polyval(errors, poles[m]) / np.prod(np.abs(poles[m] - np.delete(poles, m)))


@pole_shift.slip("That is where the pole ends up. Return only the change.")
def _(poles, m, errors):
    return poles[m] + pole_shift.oracle(poles, m, errors)


@pole_shift.slip("That is the size of the change. Keep its sign or direction too.")
def _(poles, m, errors):
    return abs(pole_shift.oracle(poles, m, errors))


def radii(a, rounding=np.round):
    return np.array([np.abs(np.roots(rounding(a * 2.0**bits))).max() for bits in range(31)])


def denominators(rng):
    yield np.array([1, -0.3])
    yield np.array([1, -0.97])
    yield np.array([1, -1.4, 0.45])
    yield np.array([1, -1.2, 0.3])  # safe with 1 bit, but not with 2
    for order in (2, 3, 4, 5, 6, 6):
        a = scipy.signal.butter(order, rng.uniform(0.05, 0.2))[1]
        if np.abs(radii(a) - 0.999).min() > 1e-4:
            yield a


def after_the_last_failure(radius):
    return int(np.flatnonzero(radius >= 0.999).max(initial=-1)) + 1


@function(denominators)
def safe_bits(a):
    return after_the_last_failure(radii(a))


@safe_bits.slip("That is the first safe length, but a longer word can be unsafe again. Search down from 30.")
def _(a):
    return int(np.argmax(radii(a) < 0.999))


@safe_bits.slip("Round to the nearest multiple. Your coefficients are being rounded down.")
def _(a):
    return after_the_last_failure(radii(a, np.floor))


@safe_bits.slip("That is the last unsafe length. The safe ones start one bit later.")
def _(a):
    return safe_bits.oracle(a) - 1


@goal(points=4)
def hum_notch(result):
    b, a = both = numbers(result, (2, 3))
    require(a[0] == 1, "a[0] must be 1. Give the coefficients themselves, not 64 times them.")
    require(
        np.abs(64 * both - np.round(64 * both)).max() < 1e-6, "Every coefficient must be a multiple of 1/64."
    )
    require(np.abs(both).max() <= 2, "No coefficient may be larger than 2 in size.")
    require(abs(a[1]) - 1 < a[2] < 1, "The filter is not stable: a pole is on or outside the unit circle.")
    f = np.arange(2001) / 4
    gain = 20 * np.log10(np.abs(scipy.signal.freqz(b, a, f, fs=1000)[1]) + 1e-12)
    hum = gain[f == 50][0]
    require(
        hum <= -30,
        f"The gain at 50 Hz is {hum:.1f} dB, above −30 dB. Your lowest gain is at {f[gain.argmin()]:g} Hz.",
    )
    worst = np.argmax(np.abs(gain) * (np.abs(f - 50) >= 25))
    require(abs(gain[worst]) <= 1, f"The gain at {f[worst]:g} Hz is {gain[worst]:.2f} dB, outside ±1 dB.")


@hum_notch.rejects("multiple of 1/64")
def _():
    return scipy.signal.iirnotch(50, 4, fs=1000)


@hum_notch.rejects("above −30 dB")
def _():
    return np.round(64 * np.array(scipy.signal.iirnotch(50, 4, fs=1000))) / 64


@hum_notch.rejects("outside ±1 dB")
def _():
    return np.array([61, -116, 61]) / 64, [1, 0, 0]


@hum_notch.rejects("not stable")
def _():
    return np.array([[61, -116, 61], [64, -122, 64]]) / 64


stopband = written()
