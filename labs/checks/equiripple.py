from itertools import groupby

import numpy as np
from scipy import signal

from dsplab.exercises import function, goal, numbers, require, value, written

cascade_type = value(
    (4, 1, 2),
    slips={
        "Convolving 6 taps with 5 gives 6 + 5 − 1 of them, not 6 + 5.": (3, ..., ...),
        "Only one of the two filters is antisymmetric, so the cascade's response keeps its factor j.": (
            2,
            ...,
            ...,
        ),
        "That is a symmetric filter of odd length. Count the cascade's taps, and its factors of j.": (
            1,
            ...,
            ...,
        ),
        "The cascade keeps every zero of both filters, not only those that its own type forces.": (4, 1, 0),
        "Both filters must have a zero at z = −1, and each of them counts.": (4, 1, 1),
        "The two counts are swapped: ω = 0 is z = 1, and ω = π is z = −1.": (4, 2, 1),
    },
)
cascade_type.hints(
    "When two frequency responses are multiplied, what happens to their delays, and to a factor $j$?",
    "Find the cascade's length from the convolution, and its symmetry from the number of factors $j$. For the "
    "zeros, look up each filter's type in the table: a product is zero wherever either factor is.",
    "The first filter is symmetric with an even length, so it is of type II and has a zero at $z = -1$. "
    "Which type is the second?",
)


def linear_phase_filters(rng):
    w = np.array([0, 0.5, 1, 2, 3])
    yield np.array([1.0, 2, 1]), w
    yield np.array([1.0, 1]), w
    yield np.array([1.0, 0, -1]), w
    yield np.array([0.0, 1, -1, 0]), w
    for size, sign in ((7, 1), (8, 1), (9, -1), (6, -1), (1, 1)):
        half = rng.normal(size=size).round(2)
        yield half + sign * half[::-1], np.sort(rng.uniform(0, np.pi, 6)).round(2)


def centred_response(h, w, centre):
    return signal.freqz(h, worN=w)[1] * np.exp(1j * w * centre)


@function(linear_phase_filters, points=2)
def amplitude(h, w):
    turned = centred_response(h, w, (len(h) - 1) / 2)
    return turned.real + turned.imag  # one of the two is zero


amplitude.hints(
    "Once the delay has been taken out of $H$, is what remains real or imaginary?",
    r"Evaluate $H$ at each frequency and multiply by $e^{j\omega q}$. Compare `h` with `h[::-1]` to learn which "
    "kind of filter you have, and keep the part that is not zero.",
    r"For `[1, 0, -1]` we have $q = 1$, so $H e^{j\omega} = e^{j\omega} - e^{-j\omega} = 2j\sin\omega$. "
    "Which part of that number is $A$?",
)


@amplitude.slip("That is the gain |H|. The amplitude keeps its sign, and may be negative.")
def _(h, w):
    return np.abs(signal.freqz(h, worN=w)[1])


@amplitude.slip("Antisymmetric taps give you zero. Their pairs make sines, not cosines.")
def _(h, w):
    return centred_response(h, w, (len(h) - 1) / 2).real


@amplitude.slip("For antisymmetric taps the sign is reversed. The sines have the argument ω(q − n).")
def _(h, w):
    turned = centred_response(h, w, (len(h) - 1) / 2)
    return turned.real - turned.imag


@amplitude.slip("For an even length the centre q lies halfway between two taps. Use / and not //.")
def _(h, w):
    turned = centred_response(h, w, (len(h) - 1) // 2)
    return turned.real if np.allclose(h, h[::-1]) else turned.imag


three_taps = value(
    (1 / 3, 2 / 3, 1 / 3),
    points=2,
    slips={
        "The error alternates at your three points, but at ω = π it is three times as large.": (
            1 / 4,
            1,
            1 / 4,
        ),
        "The error alternates at your three points, but at ω = π/3 it is twice as large.": (
            1 / 4,
            1 / 2,
            1 / 4,
        ),
        "That is the lab's example. Here the stopband begins earlier.": (1 / 2, 2 / 3, 1 / 6),
        "Your second number is one outer tap. The coefficient of cos ω is the sum of two.": (
            1 / 3,
            1 / 3,
            1 / 3,
        ),
        "Give δ as the size of the error, with no sign.": (1 / 3, 2 / 3, -1 / 3),
    },
)
three_taps.hints(
    r"As a function of $x = \cos\omega$ the amplitude is a straight line. At which four values of $x$ can its error "
    "be greatest?",
    r"Choose three neighbouring band edges, make the error $+\delta$, $-\delta$, $+\delta$ there, and solve. Then "
    "look at the fourth edge. If the error is larger there, bring that edge in and drop the one farthest from it.",
    r"The edges are $x = 1$ and $1/2$ in the passband, and $x = 0$ and $-1$ in the stopband. An error of $-\delta$ "
    r"at $x = 0$ means $0 - a_0 = -\delta$. Write the equations for its two neighbours.",
)


def error_curves(rng):
    yield np.array([1.0, 0.2, -1, 0.3, 1])
    yield np.array([-2.0, -1.99, 0.5, 2, 1.99, 2])
    yield np.array([0.5, -0.2, 0.5, -0.4, 0.499, -0.5])
    yield np.array([-3.0, 2, -1])
    yield np.array([-1.0, 0.985, -1, 0.995])
    for size in (12, 30, 60):
        yield rng.choice([-1, -0.996, -0.7, -0.1, 0.3, 0.95, 0.993, 1], size) * rng.choice([0.001, 0.02, 5])


def near_peak(error, peak):
    return np.sign(error[np.abs(error) >= 0.99 * peak])


@function(error_curves, points=2)
def alternations(error):
    return len(list(groupby(near_peak(error, np.abs(error).max()))))


alternations.hints(
    "If two tall values of the same sign follow one another, how many of them can count?",
    "Use a mask to keep only the values that are tall enough, and take their signs. Then count the runs of equal "
    "signs in what is left.",
    "For `[0.5, -0.2, 0.5, -0.5]` the tall values have the signs +, +, −. The sign changes once. How many runs "
    "does that make?",
)


@alternations.slip("That counts the changes of sign. There is one more alternation than there are changes.")
def _(error):
    return int(np.count_nonzero(np.diff(near_peak(error, np.abs(error).max()))))


@alternations.slip("That counts every tall value. Neighbours of the same sign count only once.")
def _(error):
    return len(near_peak(error, np.abs(error).max()))


@alternations.slip("That counts every swing of the error. Only those that reach the greatest size count.")
def _(error):
    return len(list(groupby(np.sign(error))))


@alternations.slip("The greatest size may belong to a negative value. Take np.abs before the maximum.")
def _(error):
    return len(list(groupby(near_peak(error, error.max()))))


STOP_GAIN = 10 ** (-55 / 20)


@goal(points=3)
def rumble_filter(result):
    taps = numbers(result)
    require(len(taps) <= 37, f"You use {len(taps)} taps, but the budget is 37.")
    require(np.allclose(taps, taps[::-1], atol=1e-6), "Your taps are not symmetric.")
    require(
        len(taps) % 2,
        f"With {len(taps)} symmetric taps the filter is of type II, so its gain at 4000 Hz is zero.",
    )
    gain = np.abs(np.fft.rfft(taps, 8000))  # at every whole hertz
    require(gain[0] <= gain[4000], "Your filter passes 0 Hz better than 4000 Hz, so it is not a highpass.")
    ripple, leak = np.abs(gain[1000:] - 1).max(), gain[:501].max()
    spare = ""
    if ripple < 0.015 and leak > STOP_GAIN:
        spare = " The passband is flatter than it needs to be."
    elif leak < 0.75 * STOP_GAIN and ripple > 0.02:
        spare = " The stopband is deeper than it needs to be."
    require(
        ripple <= 0.02 and leak <= STOP_GAIN,
        f"The passband strays from 1 by {ripple:.4f} (the limit is 0.02), and the stopband reaches "
        f"{20 * np.log10(max(leak, 1e-12)):.1f} dB (the limit is −55).{spare}",
    )


rumble_filter.hints(
    "Which band has the tighter limit, and how many times tighter is it?",
    "Turn −55 dB into a gain, and give each band a weight of one over its limit. List the bands from low to high, "
    "each with its wanted gain. Kaiser's estimate suggests a length, and the table of types rules out half of them.",
    "A level of −55 dB is a gain of $10^{-55/20} = 0.00178$. The stopband comes first this time, so the edges are "
    "`[0, 500, 1000, 4000]`, with `fs=8000`.",
)

for words, (size, wanted, weight) in {
    "flatter than it needs": (37, [0, 1], [1, 1]),
    "deeper than it needs": (37, [0, 1], [60, 1]),
    "of type II": (36, [0, 1], [11, 1]),
    "not a highpass": (37, [1, 0], [11, 1]),
    "the budget is 37": (61, [0, 1], [11, 1]),
}.items():
    wrong = signal.remez(size, [0, 500, 1000, 4000], wanted, weight=weight, fs=8000)
    rumble_filter.rejects(words)(lambda wrong=wrong: wrong)

hiss_or_whistle = written()
