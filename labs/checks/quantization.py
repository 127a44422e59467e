import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written

bits_needed = value(
    16,
    slips={
        "That is the number of fraction bits. Add the sign bit.": 15,
        "That would do for a full-scale sine, but this signal is 17 dB weaker.": 13,
        "The noise power is Δ²/12, not Δ².": 18,
        "That would do for a signal at full scale, but this one is well below it.": 14,
    },
)


def constants(rng):
    step = float(rng.choice([0.25, 0.125]))
    for fraction in (0, 0.25, 0.5):
        x = np.full(3000, step * (rng.integers(-3, 4) + fraction))
        yield x, step, np.random.default_rng(rng.integers(2**32))


@goal(constants)
def dithered(result, x, step, rng):
    # With 3000 samples the mean has a standard deviation of 0.009, and the variance one of at most 0.008.
    steps = numbers(result, x.shape) / step
    require(
        np.abs(steps - np.rint(steps)).max() < 1e-6, "Return multiples of step: add the dither, then round."
    )
    error = x / step - steps
    where = f"For an input of {x[0] / step:g} Δ"
    require(
        abs(error.mean()) <= 0.055, f"{where} the mean error is {error.mean():.2f} Δ. Is the dither centred?"
    )
    report = f"{where} the error variance is {error.var():.2f} Δ²"
    require(error.var() >= 0.2, f"{report}, below 0.2 Δ². The noise would come and go with the signal.")
    require(error.var() <= 0.3, f"{report}, above 0.3 Δ². That is more dither than you need.")
    error -= error.mean()
    require(
        abs(error[1:] @ error[:-1]) < 0.12 * (error @ error), "The error is not white. Draw fresh dither."
    )


@dithered.rejects("come and go")
def _(x, step, rng):
    return step * np.rint(x / step + rng.uniform(-0.5, 0.5, len(x)))


@dithered.rejects("more dither than you need")
def _(x, step, rng):
    return step * np.rint(x / step + rng.triangular(-2, 0, 2, len(x)))


@dithered.rejects("centred")
def _(x, step, rng):
    return step * np.rint(x / step + rng.random(len(x)) + rng.random(len(x)))


@dithered.rejects("multiples of step")
def _(x, step, rng):
    return step * (np.rint(x / step) + rng.normal(0, 0.5, len(x)))


def filters(rng):
    yield np.array([0.3]), np.array([1, -0.7]), 0.125
    radius, angle = rng.uniform(0.7, 0.9), rng.uniform(0.3, 1.2)
    yield rng.uniform(0.2, 0.9, 3).round(3), np.array([1, -2 * radius * np.cos(angle), radius**2]), 2.0**-7


def _gain(b, a):
    return np.mean(np.abs(np.fft.fft(b, 256) / np.fft.fft(a, 256)) ** 2)


@function(filters, points=3, tolerance=1e-4)
def direct2_noise(b, a, step):
    return step**2 / 12 * ((len(a) - 1) * _gain(b, a) + len(b))


@direct2_noise.slip("That is direct form I. Here the feedback errors pass through the whole of B/A.")
def _(b, a, step):
    return step**2 / 12 * (len(a) - 1 + len(b)) * _gain([1], a)


@direct2_noise.slip("The feedback errors join the input, so they pass through B/A, not just 1/A.")
def _(b, a, step):
    return step**2 / 12 * ((len(a) - 1) * _gain([1], a) + len(b))


@direct2_noise.slip("a[0] is not a multiplier, so there are len(a) − 1 feedback products.")
def _(b, a, step):
    return step**2 / 12 * (len(a) * _gain(b, a) + len(b))


@direct2_noise.slip("That is the standard deviation. Return the variance.")
def _(b, a, step):
    return np.sqrt(direct2_noise.oracle(b, a, step))


def codes(rng):
    yield from [0, 1, 0b00111110, 0b01111111, 0b11111111]
    yield from rng.integers(0, 256, 4).tolist()


@function(codes)
def mu_law_value(code):
    steps = np.repeat(2 ** np.arange(1, 9), 16)
    levels = np.cumsum(steps) - steps // 2 - 1  # the middle of each interval
    return int(levels[code % 128]) * (-1 if code >= 128 else 1)


@mu_law_value.slip("The top bit is the sign: codes from 128 up are negative.")
def _(code):
    return abs(mu_law_value.oracle(code))


@mu_law_value.slip("The sign bit has slipped into your exponent. Keep only three bits: (code >> 4) & 7.")
def _(code):
    return (-1) ** (code >> 7) * (2 ** ((code >> 4) + 1) * (code % 16 + 16.5) - 33)


dead_band = written()
