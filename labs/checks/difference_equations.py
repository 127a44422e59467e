import itertools

import numpy as np
from scipy import signal

from dsplab.exercises import FFT, formula, function, goal, require, value, written


def moments(rng):
    yield from [(0, 0), (4, 0), (0, 2)]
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


# The answer is the sum of two parts, and each can go wrong by itself. An empty text marks the right one.
COOLING = {
    "": lambda n, m: 10 * 0.8 ** (n + 1),
    "The zero-input part is missing: add what is left of y(−1).": lambda n, m: 0,
    "10 is the value at n = −1, so by n = 0 it has already cooled once.": lambda n, m: 10 * 0.8**n,
    "The starting warmth stays at 10 in your formula, but it cools at every step.": lambda n, m: 10,
    "The starting warmth cools from n = −1 on, whenever the heater starts. Its exponent has no m.": (
        lambda n, m: 10 * 0.8 ** (n - m + 1)
    ),
    "The step multiplies the starting warmth too, but that is there before the heater.": (
        lambda n, m: 10 * 0.8 ** (n + 1) * (n >= m)
    ),
}
HEATING = {
    "": lambda n, m: heated(n, m, 0),
    "The heater's part is missing.": lambda n, m: 0,
    "The heater's part starts one sample late: at n = m it already adds 4.": lambda n, m: heated(n, m + 1, 0),
    "The heater's part must be zero before n = m: multiply it by a step.": lambda n, m: (
        20 - 16 * 0.8 ** (n - m)
    ),
    "The heater's part needs a step, to be zero before n = m, and at n = m it must already add 4.": (
        lambda n, m: 20 - 20 * 0.8 ** (n - m)
    ),
    "Your heater is on from n = 0. Delay its part by m.": lambda n, m: heated(n, 0, 0),
    "The heater's step is delayed, but its exponent is not. Replace n by n − m in both.": (
        lambda n, m: heated(n, 0, 0) * (n >= m)
    ),
    "Your heater gives one pulse, at n = m. It stays on, so those responses add up.": (
        lambda n, m: 4 * 0.8 ** (n - m) * (n >= m)
    ),
    "You have added the input itself. It passes through the room's recursion, and builds up.": (
        lambda n, m: 4 * (n >= m)
    ),
    "Your heater reaches its final level at once. The term that fades on the way there is missing.": (
        lambda n, m: 20 * (n >= m)
    ),
    "The heater's part is five times too small: its geometric sum is divided by 1 − 0.8.": (
        lambda n, m: heated(n, m, 0) / 5
    ),
    "The heater's part is that of a unit step. Its input is 4 times as large.": lambda n, m: (
        heated(n, m, 0) / 4
    ),
    "The heater's part has the wrong sign, so it cools the room.": lambda n, m: -heated(n, m, 0),
    "Your step is 1/2 at n = m, as SymPy's Heaviside is. Use u, which is 1 there.": (
        lambda n, m: heated(n, m, 0) - 2 * (n == m)
    ),
}
for (first, cooling), (second, heating) in itertools.product(COOLING.items(), HEATING.items()):
    if first or second:
        room.slip(f"{first} {second}".strip())(lambda n, m, f=cooling, g=heating: f(n, m) + g(n, m))

room.hints(
    "What would the room do with no heater? And what would the heater do to a room that starts at zero?",
    "Add the zero-input and the zero-state response. Find the second for a heater that starts at $n = 0$, and then "
    "delay it by $m$, step and all. Test your formula against the recursion at $n = 0$ and at $n = m$.",
    r"With no heater, $y(0) = 8$ and $y(1) = 6.4$. With the heater alone, $y(m) = 4$ and $y(m+1) = 4 + 4 \cdot 0.8$. "
    "Continue that as a geometric sum: how many terms has it at time $n$?",
)


def targets(rng):
    yield np.array([1, -0.5]), np.array([3.0])
    yield np.array([1, -0.75, 0.125]), np.array([1.0, 5.0])
    yield np.array([1, -0.5]), np.array([2.0, -1.0, 4.0, 3.0])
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


def with_wrapped_past(a, wanted):
    return sum(weight * np.roll(wanted, k) for k, weight in enumerate(a))


WRAPS = "Before n = 0 the output is zero, but a negative index reads from the end of `wanted`."
for text, wrong in [
    (WRAPS, with_wrapped_past),
    (WRAPS, lambda a, wanted: with_wrapped_past(a[: len(wanted)], wanted)),
    ("That runs on after the wanted outputs end. Keep one input for each.", np.convolve),
    (
        "That is the middle of the convolution. The inputs from n = 0 are at its start.",
        lambda a, wanted: np.convolve(a, wanted, "same"),
    ),
    (
        "Your coefficients are in reverse order: a[0] goes with y(n), and a[k] with the output k samples earlier.",
        lambda a, wanted: first_inputs.oracle(a[::-1], wanted),
    ),
    (
        "You use later outputs, y(n + k), but the equation has earlier ones.",
        lambda a, wanted: first_inputs.oracle(a, wanted[::-1])[::-1],
    ),
    (
        "The term a[0] y(n) is missing from your sum.",
        lambda a, wanted: first_inputs.oracle(a, wanted) - wanted,
    ),
    (
        "Only one earlier output is used, but there is one for each coefficient after a[0].",
        lambda a, wanted: first_inputs.oracle(a[:2], wanted),
    ),
    (
        "Those are the outputs themselves. The input must also make up for the feedback.",
        lambda a, wanted: wanted,
    ),
    (
        "Your sum leaves out y(0) when it is an earlier output. Only times before 0 are at rest.",
        lambda a, wanted: np.r_[wanted[0], first_inputs.oracle(a, np.r_[0, wanted[1:]])[1:]],
    ),
]:
    first_inputs.slip(text)(wrong)

first_inputs.hints(
    "Usually $x$ is known and $y$ is not. If every $y$ is known, is there anything left to solve?",
    "Evaluate the left side of the equation at $n = 0, 1, \\dots$, with the wanted outputs for $y$, and with zero for "
    "every $y$ before $n = 0$.",
    r"For `a = [1, -0.5]` and `wanted = [2, 7]`, the first input is $x(0) = 1 \cdot 2 - 0.5 \cdot 0 = 2$. For $x(1)$, "
    "the earlier output is no longer zero.",
)


constants = value(
    (0.5, 4.0, -3.0, 1.0),
    points=2,
    slips={
        "C1 and C2 have changed places. C2 is the one that multiplies n.": (0.5, 4, 1, -3),
        "λ and P have changed places.": (4, 0.5, -3, 1),
        "Check the sign of λ: put it back into the characteristic equation.": (-0.5, ..., ..., ...),
        "Your λ is the coefficient of y(n − 2), but that is λ².": (0.25, ..., ..., ...),
        "Your λ is the root in 1/z. Try y(n) = λⁿ, which gives falling powers of λ.": (2, ..., ..., ...),
        "The middle coefficient of the characteristic equation is −2λ, not −λ.": (1, ..., ..., ...),
        "P is not the input itself. Put y(n) = P into the equation and solve for it.": (0.5, 1, ..., ...),
        "P is not zero: the input is a constant, so the solution settles on one.": (0.5, 0, ..., ...),
        "Your P is the sum of the coefficients. That sum times P must equal the input.": (
            0.5,
            1 / 4,
            ...,
            ...,
        ),
        "Your P has the wrong sign. Put y(n) = P into all three terms.": (0.5, -4, ..., ...),
        "In finding P, you have lost the minus sign of y(n − 1).": (0.5, 4 / 9, ..., ...),
        "In finding P, you have left out y(n − 1). All three terms become multiples of P.": (
            0.5,
            0.8,
            ...,
            ...,
        ),
        "Your P is 1/(1 − λ), as for a single root. Put y(n) = P into all three terms.": (0.5, 2, ..., ...),
        "Your C1 is y(0) itself. Fit the constants to the whole solution, with P included.": (0.5, 4, 1, ...),
        "Your C1 has the wrong sign: y(0) = C1 + P.": (0.5, 4, 3, ...),
        "You have added P to y(0) to find C1, but it must be taken away.": (0.5, 4, 5, ...),
    },
)
# Notebooks of earlier editions give y(1) as the second condition, and the present one gives y(4).
for time in (1, 4):
    rest, fade = (time - 3) / 2**time, 0.5**time  # y(time) − P, and λ to that power
    for text, second in {
        "In the second condition, the factor λⁿ is missing.": (rest + 3) / time,
        "In the second condition, λⁿ multiplies C2 n as well as C1.": (rest + 3 * fade) / time,
        "In the second condition, P has not been taken away.": ((rest + 4) / fade + 3) / time,
        "In the second condition, C1 has come in with the wrong sign.": (rest / fade - 3) / time,
        "In the second condition, C1 is missing.": rest / fade / time,
    }.items():
        constants.slip(text)(lambda second=second: (0.5, 4, -3, second))

constants.slip("In the second condition, λⁿ multiplies C1 as well as C2 n.")(lambda: (0.5, 4, -3, 12.25))
constants.slip("In the second condition, either C2 lacks its factor n, or C1 lacks its factor λⁿ.")(
    lambda: (0.5, 4, -3, 4)
)

constants.hints(
    "Which part of the solution is fixed by the left side alone, which by the input, and which by the two given "
    "values?",
    r"Get $\lambda$ from the characteristic equation, which must be a perfect square. Get $P$ by putting the constant "
    "$y(n) = P$ into the equation. Only then write the whole solution at the two given times, and solve for $C_1$ and "
    "$C_2$.",
    r"A double root makes the characteristic polynomial $(z - \lambda)^2 = z^2 - 2\lambda z + \lambda^2$. Compare its "
    "middle coefficient with that of $y(n-1)$, and its last with that of $y(n-2)$.",
)


def bins(rng):
    yield np.array([1.0, 3, 5, 2]), 1
    yield np.array([1.0, 2, 4]), 0
    yield np.array([2.0, -1, 3, 1, 4, -2]), 3
    yield np.array([1.0, 0, -2, 5, 3, 1, -1]), 5
    for size in (5, 16, 205):
        yield rng.normal(size=size).round(2), int(rng.integers(1, size // 2))


@function(bins, points=3, forbid=FFT)
def goertzel(x, k):
    return np.fft.fft(x)[k]


@goertzel.slip("The size is right, but that is y(N − 1). Take one more step, with a zero as the input.")
def _(x, k):
    return np.fft.fft(x)[k] * np.exp(-2j * np.pi * k / len(x))


def resonated(x, omega, feedback=2, second=-1, zeros=1):
    """The last two values of the real recursion, newest first."""
    v = signal.lfilter([1], [1, -feedback * np.cos(omega), -second], np.r_[x, np.zeros(zeros)])
    return v[-1], v[-2]


def goertzel_with(turn=2 * np.pi, longer=0, last_step=lambda new, old, p: new - old / p, **recursion):
    def answer(x, k):
        omega = turn * k / (len(x) + longer)
        return last_step(*resonated(x, omega, **recursion), np.exp(1j * omega))

    return answer


def overwritten(x, k):
    omega, v = 2 * np.pi * k / len(x), 0
    for sample in [*x, 0]:
        v = sample + (2 * np.cos(omega) - 1) * v
    return v * (1 - np.exp(-1j * omega))


for text, wrong in {
    "That is the output of the denominator alone. Apply the numerator once, at the end.": (
        goertzel_with(last_step=lambda new, old, p: new)
    ),
    "That is the denominator's output at N − 1. Take one more step with a zero, and then apply the numerator.": (
        goertzel_with(last_step=lambda new, old, p: old)
    ),
    "Your result is the conjugate of X(k). The numerator has p*, whose exponent is negative.": (
        goertzel_with(last_step=lambda new, old, p: new - old * p)
    ),
    "The numerator needs p*, not p, and the recursion needs one more step, with a zero as the input.": (
        goertzel_with(last_step=lambda new, old, p: new - old * p, zeros=0)
    ),
    "The numerator's second term is subtracted, not added.": goertzel_with(
        last_step=lambda new, old, p: new + old / p
    ),
    "In the numerator, the two last values have changed places. p* multiplies the older one.": (
        goertzel_with(last_step=lambda new, old, p: old - new / p)
    ),
    "That is only the size of X(k). Return the complex value.": lambda x, k: abs(np.fft.fft(x)[k]),
    "That is the power |X(k)|². Return the complex value.": lambda x, k: abs(np.fft.fft(x)[k]) ** 2,
    "You take one step too many: that is y(N + 1).": goertzel_with(zeros=2),
    "The feedback is 2 cos ω, and yours lacks the 2.": goertzel_with(feedback=1),
    "The cosine's term has the wrong sign in your recursion.": goertzel_with(feedback=-2),
    "The value from two steps ago is added, but it must be subtracted.": goertzel_with(second=1),
    "Both feedback terms change sign when they cross the equals sign, and yours have not.": (
        goertzel_with(feedback=-2, second=1)
    ),
    "Your angle is πk/N, but a bin is 2π/N wide.": goertzel_with(turn=np.pi),
    "Your angle is k/N. It lacks the 2π.": goertzel_with(turn=1),
    "Your N counts the extra zero. Take the length before you append it.": goertzel_with(longer=1),
    "Your two stored values are always equal: the newer is overwritten before it is copied to the older.": overwritten,
}.items():
    goertzel.slip(text)(wrong)

goertzel.hints(
    "If the denominator of $H(z)$ runs by itself, which two earlier values does it need at each step? Which values "
    "does the numerator need at the end?",
    "Call the denominator's output $v(n)$. Run its recursion from rest over the $N$ samples and one extra zero, "
    "keeping the last two values. Then apply the numerator to those two, once.",
    r"With $\omega = 2\pi k/N$, the denominator says $v(n) - 2\cos\omega\,v(n-1) + v(n-2) = x(n)$. Solve that for "
    r"$v(n)$. For `x = [1, 3, 5, 2]` and $k = 1$ the cosine is zero, and $v$ begins 1, 3, 4.",
)


KEYS = "123456789*0#"
TONES = np.array([697, 770, 852, 941, 1209, 1336, 1477])


# A detector that keeps one real number is deaf to a tone of one phase. Each pair is a time at which a real
# resonator, a real part or a single correlation may be read, and the phase there, in turns, that it misses.
DEAF_SPOTS = [(800, 0), (801, 0), (799, 0.25), (800, 0.25), (0, 0), (0, 0.25), (1200, 0), (1199, 0.25)]


def calls(rng):
    for keys in ([4], rng.integers(12, size=4), [10, 10, 0], rng.permutation(24) % 12):
        x = 1.5 * rng.normal(size=(len(keys), 1200))
        for place, (slot, key) in enumerate(zip(x, keys, strict=True)):
            for f in TONES[[key // 3, 4 + key % 3]]:
                time, turns = DEAF_SPOTS[place % len(DEAF_SPOTS)] if len(keys) > 12 else (0, rng.random())
                slot[:800] += rng.uniform(0.8, 1.2) * np.cos(
                    2 * np.pi * (f * (np.arange(800) - time) / 8000 + turns)
                )
        yield x.ravel().round(3)


def spectra(x, first=0, length=800, stride=1200, fs=8000):
    """For each key, the seven detectors' complex outputs at the last sample that they hear."""
    phasors = np.exp(2j * np.pi * np.outer(np.arange(length)[::-1], TONES) / fs)
    return np.array([x[first + stride * key :][:length] @ phasors for key in range(len(x) // 1200)])


def keys_from(levels, keypad=KEYS):
    return "".join(keypad[3 * np.argmax(slot[:4]) + np.argmax(slot[4:])] for slot in levels)


def strongest_keys(x, keypad=KEYS, **listening):
    """Over 800 samples a tone stands ten standard deviations above the noise, so this is what was dialled."""
    return keys_from(np.abs(spectra(x, **listening)), keypad)


def misheard(reported, dialled):
    """Whether rows, columns or both are wrong."""
    if strangers := sorted(set(reported) - set(KEYS)):
        return f"{strangers[0]!r} is not a key."
    mine, right = (np.divmod([KEYS.index(key) for key in keys], 3) for keys in (reported, dialled))
    rows, columns = np.sum(np.not_equal(mine, right), axis=1)
    return f"The row is wrong in {rows} of {len(dialled)}, and the column in {columns}."


@goal(calls, points=4, forbid=FFT)
def decode(result, x):
    dialled = strongest_keys(x)
    require(isinstance(result, str), 'Return the keys as one string, such as "042#".')
    require(
        len(result) == len(dialled),
        f"Your string has length {len(result)}, but should have length {len(dialled)}: keys take 1200 samples each.",
    )
    require(
        result == dialled, f"The keys were {dialled}, but you report {result}. {misheard(result, dialled)}"
    )


decode.hints(
    "Which samples belong to the third key? Which of the seven detectors compete with each other there?",
    "Cut `x` into slots of 1200 samples, and keep the 800 with the tones. Run seven detectors from rest on each slot, "
    "and take the magnitude of each last output. The strongest of the four rows and the strongest of the three "
    "columns name the key.",
    "`x.reshape(-1, 1200)[:, :800]` has one key in each row. Measure each as the explorer's `levels` does. If the "
    "winners are row 2 and column 1, counting from 0, the key is 8. Where is that in `KEYS`?",
)


def real_resonators(x, length=800, zeros=0):
    return [
        [resonated(slot[:length], 2 * np.pi * f / 8000, zeros=zeros)[0] for f in TONES]
        for slot in x.reshape(-1, 1200)
    ]


def correlations(x):
    return spectra(x) * np.exp(-2j * np.pi * TONES * 799 / 8000)


def never_reset(x):
    return keys_from(
        np.abs([spectra(x[:end], length=end - 400, stride=0)[0] for end in range(1200, len(x) + 1, 1200)])
    )


ONE_PHASE = "That depends on the tone's phase, and can be zero for a strong tone."
NO_NUMERATOR = f"Your level is the real resonator's last value alone. {ONE_PHASE} Apply the numerator too."
ONE_PART = f"Your level uses only the real or the imaginary part. {ONE_PHASE} Compare magnitudes."
for text, wrong in [
    (
        "You step by 800 samples from key to key, but each takes 1200.",
        lambda x: strongest_keys(x, stride=800),
    ),
    ("You listen to the first key every time.", lambda x: strongest_keys(x, stride=0)),
    ("You listen to the silence after each key.", lambda x: strongest_keys(x, first=800, length=400)),
    ("Your detectors are not reset between keys, so the earlier tones still ring in them.", never_reset),
    *[
        (
            f"You listen to only {length} samples of each key.",
            lambda x, length=length: strongest_keys(x, length=length),
        )
        for length in (25, 50)
    ],
    *[
        (
            f"Your detectors are tuned to {angle}, but the angle is 2πf/8000.",
            lambda x, fs=fs: strongest_keys(x, fs=fs),
        )
        for angle, fs in {
            "πf/8000": 16_000,
            "f/8000": 2 * np.pi * 8000,
            "2πf/800": 800,
            "2πf/1200": 1200,
            "f itself": 2 * np.pi,
        }.items()
    ],
    (NO_NUMERATOR, lambda x: keys_from(np.abs(real_resonators(x)))),
    (NO_NUMERATOR, lambda x: keys_from(np.abs(real_resonators(x, zeros=1)))),
    (NO_NUMERATOR, lambda x: keys_from(np.abs(real_resonators(x, length=1200)))),
    (NO_NUMERATOR, lambda x: keys_from(real_resonators(x))),
    (ONE_PART, lambda x: keys_from(np.abs(spectra(x).real))),
    (ONE_PART, lambda x: keys_from(np.abs(correlations(x).real))),
    (ONE_PART, lambda x: keys_from(np.abs(correlations(x).imag))),
    *[
        (
            "You compare real parts, as np.argmax does when it is given complex numbers. Compare magnitudes.",
            lambda x, time=time: keys_from((correlations(x) * np.exp(2j * np.pi * TONES * time / 8000)).real),
        )
        for time in (0, 799, 800)
    ],
    ("You pick the weakest detectors, not the strongest.", lambda x: keys_from(-np.abs(spectra(x)))),
    *[
        (f"You hear the right tones, but {fault}.", lambda x, keypad=keypad: strongest_keys(x, keypad))
        for fault, keypad in {
            "the bottom row of your keypad runs 0, *, # where it should run *, 0, #": "1234567890*#",
            "your * and # have changed places": "123456789#0*",
            "you count down the keypad's columns, and KEYS runs along its rows": "".join(
                KEYS[4 * column + row] for row in range(4) for column in range(3)
            ),
            "your index is row + column, and each row holds three keys": "".join(
                KEYS[row + column] for row in range(4) for column in range(3)
            ),
            "the row and the column have changed places in your index": "".join(
                KEYS[3 * column + row] for row in range(4) for column in range(3)
            ),
        }.items()
    ],
]:
    decode.slip(text)(wrong)

decode.rejects("one string")(lambda x: list(strongest_keys(x)))
decode.rejects("1200 samples each")(lambda x: strongest_keys(x)[:1])
decode.rejects("is not a key")(lambda x: "?" * (len(x) // 1200))


on_the_circle = written()
