import numpy as np
from scipy import signal

from dsplab.exercises import FFT, formula, function, goal, require, value, written


def moments(rng):
    yield 0, 0
    for offset in (-3, -1, 0, 1, 6):
        m = int(rng.integers(3, 9))
        yield m + offset, m


def heated(n, m, y):
    for k in range(n + 1):
        y = 0.8 * y + 4 * (k >= m)
    return y


@formula(moments)
def room(n, m):
    return heated(n, m, 10)


@room.slip("That is the zero-state part. Add what is left of y(−1).")
def _(n, m):
    return heated(n, m, 0)


@room.slip("10 is the value at n = −1, so by n = 0 it has already cooled once.")
def _(n, m):
    return heated(n, m, 12.5)


@room.slip("The heater's part must be zero before n = m: multiply it by a step.")
def _(n, m):
    return 8 * 0.8**n + 20 - 16 * 0.8 ** (n - m)


def targets(rng):
    yield np.array([1, -0.5]), np.array([3.0])
    yield np.array([1, -0.75, 0.125]), np.array([1.0, 5.0])
    for order in (2, 3, 5):
        yield np.append(1, rng.normal(size=order).round(2)), rng.normal(size=order).round(2)


@function(targets)
def first_inputs(a, wanted):
    return np.convolve(a, wanted)[: len(wanted)]


@first_inputs.slip("The feedback terms are on the left of the equation, so they are added, not subtracted.")
def _(a, wanted):
    return 2 * wanted - first_inputs.oracle(a, wanted)


@first_inputs.slip("That is the output when `wanted` is the input. Here y is known: read x off the equation.")
def _(a, wanted):
    return signal.lfilter([1], a, wanted)


constants = value(
    (0.5, 4.0, -3.0, 1.0),
    points=2,
    slips={
        "Fit the constants to the whole solution, with P included.": (0.5, 4, 1, 5),
        "P is not the input itself. Put y(n) = P into the equation and solve for it.": (0.5, 1, 0, 4),
    },
)


def bins(rng):
    yield np.array([1.0, 3, 5, 2]), 1
    yield np.array([1.0, 2, 4]), 0
    for size in (5, 16, 205):
        yield rng.normal(size=size).round(2), int(rng.integers(1, size // 2))


@function(bins, points=3, forbid=FFT)
def goertzel(x, k):
    return np.fft.fft(x)[k]


@goertzel.slip("The size is right, but that is y(N − 1). Take one more step, with a zero as the input.")
def _(x, k):
    return np.fft.fft(x)[k] * np.exp(-2j * np.pi * k / len(x))


KEYS = "123456789*0#"
TONES = np.array([697, 770, 852, 941, 1209, 1336, 1477])


def calls(rng):
    for keys in ([4], rng.integers(12, size=4), [10, 10, 0], rng.permutation(12)):
        x = 1.5 * rng.normal(size=(len(keys), 1200))
        for slot, key in zip(x, keys, strict=True):
            for f in TONES[[key // 3, 4 + key % 3]]:
                slot[:800] += rng.uniform(0.8, 1.2) * np.cos(
                    2 * np.pi * (f * np.arange(800) / 8000 + rng.random())
                )
        yield x.ravel().round(3)


def strongest_keys(x, length=800, measure=np.abs):
    """Over 800 samples a tone stands ten standard deviations above the noise, so this is what was dialled."""
    phasors = np.exp(-2j * np.pi * np.outer(np.arange(length), TONES) / 8000)
    levels = measure(x.reshape(-1, 1200)[:, :length] @ phasors)
    return "".join(KEYS[3 * np.argmax(slot[:4]) + np.argmax(slot[4:])] for slot in levels)


@goal(calls, points=4, forbid=FFT)
def decode(result, x):
    dialled = strongest_keys(x)
    require(isinstance(result, str), 'Return the keys as one string, such as "042#".')
    require(len(result) == len(dialled), f"{len(dialled)} keys were dialled, but you report {len(result)}.")
    require(
        result == dialled,
        f"The keys were {dialled}. Listen to all 800 samples, and compare magnitudes: "
        "the strongest row, then the strongest column.",
    )


decode.rejects("all 800 samples")(lambda x: strongest_keys(x, length=25))
decode.rejects("compare magnitudes")(lambda x: strongest_keys(x, measure=np.real))
decode.rejects("one string")(lambda x: list(strongest_keys(x)))

on_the_circle = written()
