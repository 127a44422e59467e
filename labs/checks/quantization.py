import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written


def factors(rng):
    yield 0b0101, 0b0011, 3
    yield 0b1011, 0b0011, 3
    yield 0b0011, 0b1101, 3
    yield 0b1011, 0b1101, 3
    yield 0b1000, 0b1000, 3  # −1 times −1
    yield 0b1000, 0b0111, 3
    yield 0b0111, 0b1000, 3
    yield 0b1111, 0b0001, 3
    yield 0b0000, 0b1010, 3
    for B in (4, 7, 7, 15):
        yield *rng.integers(0, 2 ** (B + 1), 2).tolist(), B


def _signed(code, B):
    return (code ^ 2**B) - 2**B


def _steps(first, second, B, read=_signed):
    """The exact product, in steps."""
    return read(first, B) * read(second, B) / 2**B


def _code(steps, B):
    return int(steps) % 2 ** (B + 1)


@function(factors)
def multiply_codes(first, second, B):
    return (_signed(first, B) * _signed(second, B) >> B) & (2 ** (B + 1) - 1)


multiply_codes.hints(
    "If you multiply two numbers of steps, what unit is the result in? And which code stands for −2 steps?",
    "Turn both codes into signed steps, and multiply them. Divide by $2^B$ to get back to steps, rounding down, as "
    "`//` does. Then take the remainder that a counter of $B + 1$ bits would show.",
    "For `0b1011` and `0b0011` with $B = 3$, the steps are −5 and 3. Their product is −15 sixty-fourths, and "
    "`-15 // 8` is −2 eighths. In Python, `%` of a negative number by a positive one is never negative.",
)

for text, wrong in {
    "You multiply the codes as they are. One whose top bit is 1 stands for a negative number.": (
        lambda first, second, B: _code(first * second // 2**B, B)
    ),
    "You read the top bit as a minus sign in front of the rest. It is a bit with a negative weight.": (
        lambda first, second, B: _code(
            np.floor(_steps(first, second, B, lambda code, B: code if code < 2**B else 2**B - code)), B
        )
    ),
    "You cut towards zero, as int does. Dropping bits moves a negative product down too.": (
        lambda first, second, B: _code(_steps(first, second, B), B)
    ),
    "You round to the nearest step. This multiplier only drops the extra bits.": lambda first, second, B: (
        _code(np.rint(_steps(first, second, B)), B)
    ),
    "That is the signed number of steps. Turn it back into a code.": lambda first, second, B: int(
        np.floor(_steps(first, second, B))
    ),
    "That is the product's value. Return its code.": lambda first, second, B: (
        np.floor(_steps(first, second, B)) / 2**B
    ),
    "You keep the product's lowest bits. It has 2B fraction bits, and the lowest B must go.": (
        lambda first, second, B: _code(_steps(first, second, B) * 2**B, B)
    ),
    "You drop B + 1 bits. The sign bit is not a fraction bit, so only B must go.": lambda first, second, B: (
        _code(np.floor(_steps(first, second, B) / 2), B)
    ),
    "Your result has lost its sign bit. The codes have B + 1 bits.": lambda first, second, B: (
        multiply_codes.oracle(first, second, B) % 2**B
    ),
    "You saturate when −1 is multiplied by −1. This multiplier wraps.": lambda first, second, B: _code(
        min(np.floor(_steps(first, second, B)), 2**B - 1), B
    ),
}.items():
    multiply_codes.slip(text)(wrong)


_FRACTION_BITS = np.log2(1e8 / (12 * 0.1**2)) / 2  # not yet rounded up

bits_needed = value(
    16,
    slips={
        "Either the sign bit is missing, or you rounded down, "
        "or you took 0.1 as the power when it is the RMS level.": 15,
        "That would do for a signal near full scale, such as the sine of the rule with 1.76 dB. "
        "This one is weaker.": 13,
        "That is more than needed. Either you took the noise power as Δ², "
        "or you added a sign bit to the word length in the sine's rule, which has one.": 18,
        "Either you divided 80 dB by 6 or so and ignored the level, "
        "or you both rounded down and left out the sign bit.": 14,
        "That is more than needed. Either you took the level as 20 dB below a full-scale sine, "
        "whose RMS is not 1, or you "
        "counted the sign twice, or the noise power was not Δ²/12.": 17,
        "That ignores the signal's low level, and leaves out the sign bit.": 12,
        "Either you took 80 dB as a power ratio of 10⁴, or you counted the low level as a gain instead of a loss.": 10,
        "Either you counted the low level as a gain instead of a loss, or you took the natural logarithm for log2.": 11,
        "A word has a whole number of bits. Round in the direction that keeps the SNR.": 1 + _FRACTION_BITS,
        "A word has a whole number of bits, and one of them is the sign.": _FRACTION_BITS,
        "That is the rule for a full-scale sine, not rounded, with 20 dB added. But such a sine's RMS is not 1.": (
            (100 - 1.76) / 6.02
        ),
        "You have solved for Δ² and used it as Δ. A square root is missing.": (
            1 + int(np.ceil(2 * _FRACTION_BITS))
        ),
        "You have solved for Δ² and used it as Δ, and left out the sign bit.": (
            int(np.ceil(2 * _FRACTION_BITS))
        ),
    },
)

bits_needed.hints(
    "The rule of 6.02 dB a bit plus 1.76 dB is for a sine at full scale. What is the power of this recording, and how "
    "much noise power can it bear?",
    r"Turn 80 dB into a ratio of powers, and find the largest noise power allowed. Set $\Delta^2/12$ equal "
    r"to that, and find how many fraction bits give that step. Then think about which way to round, and about the "
    "sign.",
    r"The signal's power is $0.1^2 = 0.01$, and 80 dB is a ratio of $10^8$. So $\Delta^2/12$ may be at "
    r"most $10^{-10}$. How large may $\Delta$ be?",
)


def constants(rng):
    step = float(rng.choice([0.125, 0.0625]))
    # Almost halfway between two levels comes first: there, nearly any dither makes the output vary.
    for fraction, sign in ((0.47, 1), (0, 1), (0.25, -1)):
        x = np.full(3000, step * (sign * (16 * rng.integers(1, 4) + 3) + fraction))
        yield x, step, np.random.default_rng(rng.integers(2**32))


def _triangular(x, rng):
    return rng.triangular(-1, 0, 1, len(x))


def _offset_cause(error, level, step):
    """Why the mean error is not 0. The error and the input's level are counted in steps."""
    mean, output = error.mean(), level - error
    if abs(output.mean() * step - level) < 0.1:
        return "Your result is counted in steps. Multiply it by step after rounding."
    if abs(output.mean() - level * step) <= 0.5:
        return "Your result is step times too small, as when x is not divided by step before rounding."
    if 0.05 < mean < 0.42 and np.abs(error).max() < 1 and level > 0:
        return (
            "The output stays on the nearer level too often, so the dither is too narrow, or centred below 0."
        )
    if abs(mean - 0.5) < 0.06:
        return (
            "The output is half a step low. Either you round down, with floor or int, "
            "or the dither is centred below 0."
        )
    if level < 0 and (abs(mean + 1) < 0.06 or abs(mean + 0.5) < 0.06):
        return "Positive inputs were fine. Conversion to int cuts towards zero, so it lifts negative values."
    if abs(mean + 0.5) < 0.06:
        return "The output is half a step high. Either the dither is not centred on 0, or you round up."
    if mean < -0.9 and error.max() <= 0.5:
        return "The output is never below the input's own step, so the dither is not centred on 0."
    return ""


def _excess_cause(variance, step):
    if variance > 0.07 / step**2:
        return "The dither spans many steps, as when its width is 1 instead of step."
    suspects = {
        "That fits Gaussian dither whose standard deviation is a whole step.": 1 + 1 / 12,
        "That fits two draws that are each two steps wide. A width of one step reaches half a step either side.": (
            3 / 4
        ),
        "That fits one uniform draw two steps wide, or the same draw added twice. The two must be independent.": (
            1 / 2
        ),
    }
    matches = (words for words, wrong in suspects.items() if abs(variance / wrong - 1) < 0.08)
    return f"That is more dither than you need. {next(matches, '')}".strip()


@goal(constants)
def dithered(result, x, step, rng):
    # With 3000 samples the mean has a standard deviation of 0.009, and the variance one of at most 0.008.
    steps, level = numbers(result, x.shape) / step, x[0] / step
    require(
        np.abs(steps - np.rint(steps)).max() < 1e-6,
        "Your values are not all multiples of step, so rounding to that grid is not your last operation.",
    )
    error = level - steps
    where = f"For an input of {level:g} Δ"
    require(
        np.ptp(steps) > 0 or abs(level % 1 - 0.5) > 0.1 or abs(error[0]) > 2.5,
        f"{where} all your outputs are equal. Either no dither reaches the rounding, or one random value serves "
        "the whole record. Each sample needs its own draw.",
    )
    on_whole_numbers = np.allclose(steps * step, np.rint(steps * step))
    require(
        not on_whole_numbers or abs(error.mean()) > 1 / step or np.abs(error).max() < 2,
        f"{where} your outputs are all whole numbers. Round to multiples of step instead.",
    )
    # Far too much dither also makes the mean unsteady, so then the mean says nothing about an offset.
    unsteady = error.var() > 0.3 and abs(error.mean()) < 5 * error.std() / np.sqrt(len(x))
    require(
        abs(error.mean()) <= 0.055 or unsteady,
        f"{where} the mean error is {error.mean():.2f} Δ, beyond ±0.05 Δ. {_offset_cause(error, level, step)}".strip(),
    )
    report = f"{where} the error variance is {error.var():.2f} Δ²"
    narrow = (
        " The dither never reaches the next level, so it is at most one step wide." if not error.any() else ""
    )
    require(
        error.var() >= 0.2, f"{report}, below 0.2 Δ². The noise would come and go with the signal.{narrow}"
    )
    require(error.var() <= 0.3, f"{report}, above 0.3 Δ². {_excess_cause(error.var(), step)}")
    error -= error.mean()
    likeness = error[1:] @ error[:-1] / (error @ error)
    require(
        abs(likeness) < 0.12,
        f"The error is not white: neighbouring errors have a correlation of {likeness:.2f}.",
    )


dithered.hints(
    "Suppose that the input lies exactly on a level. How far must the dither reach before the output ever "
    "changes?",
    "Work in units of the step. Give every sample the sum of two independent uniform values, each one "
    "step wide and centred on zero. Round to the nearest whole number, and convert back.",
    "With `step = 0.25`, an input of 0.6 is 2.4 steps. Draws of 0.3 and −0.1 make that 2.6, which rounds "
    "to 3 steps, or 0.75. One draw for every sample is `rng.uniform(-0.5, 0.5, len(x))`.",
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


@dithered.rejects("one random value")
def _(x, step, rng):
    return step * np.rint(x / step + rng.triangular(-1, 0, 1))


@dithered.rejects("counted in steps")
def _(x, step, rng):
    return np.rint(x / step + _triangular(x, rng))


@dithered.rejects("not divided by step")
def _(x, step, rng):
    return step * np.rint(x + _triangular(x, rng))


@dithered.rejects("whole numbers")
def _(x, step, rng):
    return np.rint(x + _triangular(x, rng))


@dithered.rejects("half a step low")
def _(x, step, rng):
    return step * np.floor(x / step + _triangular(x, rng))


@dithered.rejects("half a step high")
def _(x, step, rng):
    return step * np.ceil(x / step + _triangular(x, rng))


@dithered.rejects("towards zero")
def _(x, step, rng):
    return step * (x / step + _triangular(x, rng) + 0.5).astype(int)


@dithered.rejects("width is 1")
def _(x, step, rng):
    return step * np.rint((x + _triangular(x, rng)) / step)


@dithered.rejects("Gaussian dither")
def _(x, step, rng):
    return step * np.rint(x / step + rng.normal(size=len(x)))


@dithered.rejects("same draw added twice")
def _(x, step, rng):
    return step * np.rint(x / step + 2 * rng.uniform(-0.5, 0.5, len(x)))


@dithered.rejects("not white")
def _(x, step, rng):
    return step * np.rint(x / step + np.sort(_triangular(x, rng)))


@dithered.rejects("too narrow")
def _(x, step, rng):
    return step * np.rint(x / step + step * _triangular(x, rng))


def filters(rng):
    yield np.array([0.3]), np.array([1, -0.7]), 0.125
    radius, angle = rng.uniform(0.7, 0.9), rng.uniform(0.3, 1.2)
    yield rng.uniform(0.2, 0.9, 3).round(3), np.array([1, -2 * radius * np.cos(angle), radius**2]), 2.0**-7


def _gain(b, a):
    return np.mean(np.abs(np.fft.fft(b, 256) / np.fft.fft(a, 256)) ** 2)


@function(filters, points=3, tolerance=1e-4)
def direct2_noise(b, a, step):
    return step**2 / 12 * ((len(a) - 1) * _gain(b, a) + len(b))


direct2_noise.hints(
    "Sketch direct form II, and mark a noise source at each multiplier. What does each source pass "
    "through on its way to the output?",
    r"Each rounded product makes a variance of $\Delta^2/12$. Count the feedback products, and send their "
    "total through the same filter as the input. Count the feedforward products, and add theirs "
    "unfiltered.",
    "For `b = [0.3]` and `a = [1, -0.7]` there is one product of each kind. The feedback error is "
    "filtered like the input, so its variance is multiplied by `output_variance(b, a)`, which is 0.176. "
    "What multiplies the other one's?",
)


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


@direct2_noise.slip("That is the feedback errors alone. The feedforward products are rounded too.")
def _(b, a, step):
    return step**2 / 12 * (len(a) - 1) * _gain(b, a)


@direct2_noise.slip(
    "All your errors pass through B/A. Those of the feedforward products go straight to the output."
)
def _(b, a, step):
    return step**2 / 12 * (len(a) - 1 + len(b)) * _gain(b, a)


@direct2_noise.slip(
    "Your feedforward errors are weighted by b². They arise after the multiplication, so nothing scales them."
)
def _(b, a, step):
    return step**2 / 12 * ((len(a) - 1) * _gain(b, a) + np.sum(b**2))


@direct2_noise.slip("You count one source of each kind. Every rounded product is a source of its own.")
def _(b, a, step):
    return step**2 / 12 * (_gain(b, a) + 1)


@direct2_noise.slip("You count one feedback source. Every feedback product is a source of its own.")
def _(b, a, step):
    return step**2 / 12 * (_gain(b, a) + len(b))


@direct2_noise.slip("You count one feedforward source. Every coefficient of b is a source of its own.")
def _(b, a, step):
    return step**2 / 12 * ((len(a) - 1) * _gain(b, a) + 1)


@direct2_noise.slip("b[0] is a rounded product too. Only a[0] is not.")
def _(b, a, step):
    return step**2 / 12 * ((len(a) - 1) * _gain(b, a) + len(b) - 1)


@direct2_noise.slip(
    "The two kinds have changed places. It is the feedback errors that pass through the filter."
)
def _(b, a, step):
    return step**2 / 12 * (len(b) * _gain(b, a) + len(a) - 1)


@direct2_noise.slip("The step has not been squared in the variance of one rounding.")
def _(b, a, step):
    return direct2_noise.oracle(b, a, step) / step


@direct2_noise.slip("You take Δ² as the variance of one rounding. That of a uniform error is much less.")
def _(b, a, step):
    return 12 * direct2_noise.oracle(b, a, step)


@direct2_noise.slip("That is in units of Δ², as in the lab's example. Use step as well.")
def _(b, a, step):
    return direct2_noise.oracle(b, a, 1)


@direct2_noise.slip(
    "The feedforward part is a bare count. Each of those sources has the variance of one rounding too."
)
def _(b, a, step):
    return step**2 / 12 * (len(a) - 1) * _gain(b, a) + len(b)


@direct2_noise.slip("output_variance gives a variance already, and you have squared it.")
def _(b, a, step):
    return step**2 / 12 * ((len(a) - 1) * _gain(b, a) ** 2 + len(b))


@direct2_noise.slip(
    "You square the numbers of sources. Independent errors add their variances, not their amplitudes."
)
def _(b, a, step):
    return step**2 / 12 * ((len(a) - 1) ** 2 * _gain(b, a) + len(b) ** 2)


dead_band = written()


# Only in edition 1.
def codes(rng):
    yield from [0, 1, 0b00111110, 0b01111111, 0b11111111, 0b10000000, 0b10010110]
    yield from rng.integers(0, 256, 4).tolist()


def _level(exponent, mantissa):
    return 2 ** (exponent + 1) * (mantissa + 16.5) - 33


def _fields(code):
    """The sign as ±1, the exponent and the mantissa."""
    return (-1) ** (code >> 7), (code >> 4) & 7, code & 15


@function(codes)
def mu_law_value(code):
    steps = np.repeat(2 ** np.arange(1, 9), 16)
    levels = np.cumsum(steps) - steps // 2 - 1  # the middle of each interval
    return int(levels[code % 128]) * (-1 if code >= 128 else 1)


mu_law_value.hints(
    "Write the code as eight binary digits. Which of them belong to $s$, which to $e$ and which to $m$, "
    "and how could you cut each group out?",
    "Shift right with `>>` to drop the bits below a field, and mask with `&` to drop those above it. "
    "Whole-number division and remainders do the same. Then put the three numbers into the formula, with "
    "brackets round the −1.",
    "`0b00111110` splits as `0 | 011 | 1110`, so $s = 0$, $e = 3$ and $m = 14$. The mantissa is `code & "
    "15`, the lowest four bits. How far must you shift to bring the exponent to the bottom, and which "
    "mask keeps three bits?",
)


@mu_law_value.slip("The top bit is the sign: codes from 128 up are negative.")
def _(code):
    return abs(mu_law_value.oracle(code))


@mu_law_value.slip("The sign bit has slipped into your exponent. Keep only its three bits.")
def _(code):
    return (-1) ** (code >> 7) * (2 ** ((code >> 4) + 1) * (code % 16 + 16.5) - 33)


@mu_law_value.slip("Every result is negative. In Python, -1**s means -(1**s), so the −1 needs brackets.")
def _(code):
    return -abs(mu_law_value.oracle(code))


@mu_law_value.slip("The sign is the wrong way round: a top bit of 1 means negative.")
def _(code):
    return -mu_law_value.oracle(code)


@mu_law_value.slip("The sign must multiply the whole bracket, the 33 included.")
def _(code):
    sign, e, m = _fields(code)
    return sign * (_level(e, m) + 33) - 33


@mu_law_value.slip("The offset of 33 is missing.")
def _(code):
    sign, e, m = _fields(code)
    return sign * (_level(e, m) + 33)


@mu_law_value.slip("The power of two is one too low: its exponent is e + 1.")
def _(code):
    sign, e, m = _fields(code)
    return sign * _level(e - 1, m)


@mu_law_value.slip("The mantissa has four bits, and you keep only three.")
def _(code):
    sign, e, m = _fields(code)
    return sign * _level(e, m & 7)


@mu_law_value.slip("The exponent has been masked but not shifted down, so it is 16 times too large.")
def _(code):
    sign, e, m = _fields(code)
    return sign * _level(16 * e, m)


@mu_law_value.slip("You read the bits from the wrong end. The sign is the most significant one.")
def _(code):
    return mu_law_value.oracle(int(f"{code:08b}"[::-1], 2))


@mu_law_value.slip(
    "You take the sign from the lowest bit, the exponent from the next three and the mantissa from the top four."
)
def _(code):
    return (-1) ** (code & 1) * _level((code >> 1) & 7, code >> 4)


@mu_law_value.slip(
    "The exponent and the mantissa have changed places. The exponent comes straight after the sign."
)
def _(code):
    return (-1) ** (code >> 7) * _level(code & 7, (code >> 3) & 15)


@mu_law_value.slip("The mantissa is a whole number from 0 to 15 here, not a fraction.")
def _(code):
    sign, e, m = _fields(code)
    return sign * _level(e, m / 16)
