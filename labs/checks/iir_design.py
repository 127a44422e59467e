import numpy as np
import scipy

from dsplab.design import Scheme, discretize_sos
from dsplab.exercises import function, goal, numbers, require, value, written


def in_hertz(tangent):
    return 8000 / np.pi * np.arctan(tangent)


CUTOFF, SPREAD = np.tan(3 * np.pi / 8), 9999 ** (1 / 8)

rejected_up_to = value(
    in_hertz(CUTOFF / SPREAD),
    points=2,
    slips={
        "That is the answer for an analog filter. The ratio holds between the prewarped frequencies.": 3000
        / SPREAD,
        "That is the stopband edge of a lowpass. A highpass sees the ratio the other way up.": in_hertz(
            CUTOFF * SPREAD
        ),
        "That is the analog edge, in rad/s. Bring it back through the warping.": 16_000 * CUTOFF / SPREAD,
        "That is the analog edge, in hertz. Bring it back through the warping.": 8000
        / np.pi
        * CUTOFF
        / SPREAD,
        "You have warped the edge on the way back, but not prewarped the cutoff.": in_hertz(
            3 * np.pi / 8 / SPREAD
        ),
        "You have taken the fourth root of λ², where the power is 2N = 8.": in_hertz(CUTOFF / SPREAD**2),
    },
)
rejected_up_to.hints(
    "Which analog highpass was this filter made from, and where is that one 40 dB down?",
    r"Prewarp the cutoff. A highpass has at $\Omega$ the prototype's gain at $\Omega_c/\Omega$, so find the prototype "
    "frequency that loses 40 dB, and from it the analog edge. Then solve the prewarping formula for $f$.",
    r"The analog cutoff is $16000\tan(3\pi/8) = 38627$ rad/s. The prototype loses 40 dB where $1 + x^8 = 10^4$. "
    r"Is the edge at $x$ times the cutoff, or at the cutoff divided by $x$?",
)


def sections(rng):
    yield np.array([[1.0, 1.0, 0.0, 1.0, -0.5, 0.0]])
    for order in (2, 3, 6):
        yield scipy.signal.cheby2(order, 20, rng.uniform(0.1, 0.4), output="sos").round(4)
    yield scipy.signal.cheby2(3, 20, rng.uniform(0.6, 0.9), "highpass", output="sos").round(
        4
    )  # the other signs


@function(sections)
def mirror(sos):
    return sos * [1, -1, 1, 1, -1, 1]


mirror.hints(
    r"When $z$ becomes $-z$, what becomes of $z^{-1}$? And of $z^{-2}$?",
    r"Each row holds two polynomials in $z^{-1}$, three coefficients each. Note which power of $z$ every column "
    "belongs to, and change the sign of the columns whose power changes sign. Do it for all the rows, in a copy.",
    r"The row `[1, 2, 1, 1, -0.5, 0.25]` has the numerator $1 + 2z^{-1} + z^{-2}$, which becomes "
    r"$1 - 2z^{-1} + z^{-2}$. What becomes of its denominator, and which columns have changed?",
)

for hint, signs in {
    "Your result is the same as the input.": 1,
    "The denominators contain z too: the poles must move with the zeros.": [1, -1, 1, 1, 1, 1],
    "The numerators contain z too: the zeros must move with the poles.": [1, 1, 1, 1, -1, 1],
    "A row holds two polynomials, and the signs start afresh at a0, in column 3.": [1, -1, 1, -1, 1, -1],
    "You change every sign. A term changes sign only if its power of z is odd.": -1,
    "You change the sign of the z⁻² terms too, but the square of −z is that of z.": [1, -1, -1, 1, -1, -1],
    "You change the sign of the z⁻² terms, and not of the z⁻¹ terms. Columns count from 0.": [
        1,
        1,
        -1,
        1,
        1,
        -1,
    ],
    "You change the even powers and not the odd. The ratio is the same, but a section's a0 must stay 1.": (
        [-1, 1, -1, -1, 1, -1]
    ),
    "You change the sign of the whole numerator, which only turns the output upside down.": [
        -1,
        -1,
        -1,
        1,
        1,
        1,
    ],
}.items():
    mirror.slip(hint)(lambda sos, signs=signs: sos * signs)

for hint, answer in {
    "You reverse each polynomial, which is z → 1/z.": lambda sos: sos[:, [2, 1, 0, 5, 4, 3]],
    "You change the signs of alternate rows. The powers of z run along each row.": (
        lambda sos: sos * (-1) ** np.arange(len(sos))[:, None]
    ),
    "Only your first section is mirrored. Every row contains z.": (
        lambda sos: np.vstack([mirror.oracle(sos[:1]), sos[1:]])
    ),
    "You force b1 to be negative and a1 positive. Their signs must change, whatever they were.": (
        lambda sos: np.where([0, 1, 0, 0, 1, 0], np.abs(sos) * [1, -1, 1, 1, 1, 1], sos)
    ),
    "Your a1 is always positive. Its sign must change, whatever it was.": (
        lambda sos: np.where([0, 0, 0, 0, 1, 0], np.abs(sos), mirror.oracle(sos))
    ),
}.items():
    mirror.slip(hint)(answer)


def stations(rng):
    # Each is long enough for filtfilt, so that an answer which uses it can be recognised.
    yield np.array([1.0, 0, 0, 0, 0, 0, 0]), np.array([1.0]), np.array([1.0, -0.5]), np.arange(7.0)
    for order, size, wander in [(1, 8, 0), (2, 12, 0.5), (4, 80, 0.5)]:
        b, a = scipy.signal.butter(order, rng.uniform(0.1, 0.25))
        steps = round(rng.uniform(0.8, 2.4), 2) + rng.uniform(-wander, wander, size - 1)
        yield rng.normal(size=size).round(2), b, a, np.append(0, steps.cumsum()).round(2)


@function(stations, points=3)
def tuned(x, b, a, phase):
    h = scipy.signal.lfilter(b, a, scipy.signal.unit_impulse(len(x)))
    return (2 * np.cos(phase[:, None] - phase) * np.tril(scipy.linalg.toeplitz(h))) @ x


tuned.hints(
    r"After you expand $\cos(\varphi(n) - \varphi(m))$, which factors do not depend on $m$, and so can leave the sum?",
    "What stays inside each sum is a convolution of $h$ with a modulated input, and `signal.lfilter(b, a, ...)` does "
    "that. So each branch modulates, filters, and modulates again with the same wave. Combine the two.",
    r"$\cos(u - v) = \cos u\cos v + \sin u\sin v$. Its first term gives "
    r"$2\cos\varphi(n)\sum_m h(n-m)\,[\cos\varphi(m)\,x(m)]$. "
    r"What is the input of the lowpass there, and what does the "
    "second term give?",
)


def branch(wave, x, b, a, phase, *, after=None, run=scipy.signal.lfilter):
    return 2 * (after or wave)(phase) * run(b, a, wave(phase) * x)


def branches(*case, **options):
    return branch(np.cos, *case, **options) + branch(np.sin, *case, **options)


for hint, answer in {
    "That is the cosine branch alone. Add the sine branch.": lambda *case: branch(np.cos, *case),
    "That is the sine branch alone. Add the cosine branch.": lambda *case: branch(np.sin, *case),
    "Your branches are subtracted, which expands the cosine of the phases' sum, and not of their difference.": (
        lambda *case: branch(np.cos, *case) - branch(np.sin, *case)
    ),
    "Your branches are crossed. Each must be multiplied by the same wave before and after the lowpass.": (
        lambda *case: branch(np.cos, *case, after=np.sin) + branch(np.sin, *case, after=np.cos)
    ),
    "Your branches are crossed and subtracted, which expands the sine of the difference, and not its cosine.": (
        lambda *case: branch(np.cos, *case, after=np.sin) - branch(np.sin, *case, after=np.cos)
    ),
    "The 2 in front of the cosine is missing.": lambda *case: branches(*case) / 2,
    "You modulate before the lowpass, but not after it, so the band is never moved back up.": (
        lambda *case: branches(*case, after=np.ones_like)
    ),
    "You modulate after the lowpass, but not before it, so the band is never moved down to it.": (
        lambda *case: branch(np.ones_like, *case, after=np.cos) + branch(np.ones_like, *case, after=np.sin)
    ),
    "Both modulations are on the same side of the lowpass, where cos² + sin² cancels them. One must come before it.": (
        lambda *case: branch(np.ones_like, *case)
    ),
    "You run the lowpass forwards and backwards, with filtfilt. The sum has one causal pass, as lfilter does.": (
        lambda *case: branches(*case, run=scipy.signal.filtfilt)
    ),
    "You filter with b alone. The lowpass has feedback, so h is not b.": (
        lambda x, b, a, phase: branches(x, b, [1], phase)
    ),
    "You assume a steady oscillator, at the rate of its first step. Use the phase as it is given.": (
        lambda x, b, a, phase: branches(x, b, a, phase[1] * np.arange(len(x)))
    ),
    "You multiply the phase by n, but it is the whole angle already.": (
        lambda x, b, a, phase: branches(x, b, a, phase * np.arange(len(x)))
    ),
    "You multiply the phase by 2π, but it is in radians already.": (
        lambda x, b, a, phase: branches(x, b, a, 2 * np.pi * phase)
    ),
}.items():
    tuned.slip(hint)(answer)


@tuned.slip(
    "Modulating h(n) works only for a steady oscillator. Modulate the signal, before and after the lowpass."
)
def _(x, b, a, phase):
    h = scipy.signal.lfilter(b, a, scipy.signal.unit_impulse(len(x)))
    return np.convolve(x, 2 * np.cos(phase) * h)[: len(x)]


FS = 16_000
PASSBAND, STOPBAND = [2900, 3700], [3200, 3400]
WHINE = PASSBAND, STOPBAND, 0.5, 50


def is_butterworth(sos):
    """Whether undoing the mapping and the bandstop substitution gives Butterworth's poles, each twice."""
    poles = np.concatenate([np.roots(row[3:]) for row in sos])
    if len(poles) < 4 or len(poles) % 2:
        return False
    analog = (poles - 1) / (poles + 1)
    prototype = 1 / (analog + scipy.stats.gmean(np.abs(analog)) ** 2 / analog)
    wanted = np.tile(scipy.signal.buttap(len(poles) // 2)[1], 2)
    return np.allclose(np.poly(prototype / np.abs(prototype[0])), np.poly(wanted))


# Where each mistake puts the middle of the stopband.
MISPLACINGS = {
    FS / np.pi * np.arctan(np.pi * 3300 / FS): "That is where it lands if the edges are not prewarped.",
    3300 / 2: "That is half the frequency, as when the edges are divided by fs and not by fs/2.",
    3300 * 2: "That is twice the frequency, as when the design is for a rate of 8 kHz.",
}


def whine_cause(sos, report):
    """What can be measured of a stable filter that misses the scheme."""

    def level(f):
        return 20 * np.log10(np.abs(scipy.signal.sosfreqz(sos / sos[:, 3:4], f, fs=FS)[1]) + 1e-15)

    f = np.arange(0.0, FS / 2 + 1)
    curve = level(f)
    peak = curve.max()
    if Scheme(*WHINE, fs=FS).check(np.vstack([sos, [10 ** (-peak / 20), 0, 0, 1, 0, 0]])):
        return f"The shape is right, but its top is at {peak:.2f} dB, and must be at 0."
    passes_ends = tuple((curve[[0, -1]] > peak - 10).tolist())
    if kind := {(True, False): "lowpass", (False, True): "highpass", (False, False): "bandpass"}.get(
        passes_ends
    ):
        return f"At 0 Hz and at 8000 Hz, your filter behaves as a {kind} does. Both must get through."
    stopped = f[curve < peak - 10]
    if not stopped.size:
        return "Nowhere is its gain 10 dB below its peak."
    if not stopped[0] < np.mean(STOPBAND) < stopped[-1]:
        middle = stopped[[0, -1]].mean()
        cause = next((words for place, words in MISPLACINGS.items() if abs(middle / place - 1) < 0.015), "")
        return f"It stops the band from {stopped[0]:.0f} to {stopped[-1]:.0f} Hz, which is not the whine's. {cause}"
    if is_butterworth(sos):
        return "It is a Butterworth filter, and that family needs an order above 8 here."
    if np.allclose(level(STOPBAND), -0.5, atol=0.01):
        return "It loses only 0.5 dB at 3200 and 3400 Hz. Chebyshev I and elliptic designs take the passband's edges."
    if np.allclose(level(PASSBAND), -50, atol=0.01):
        return (
            "It is 50 dB down already at 2900 and 3700 Hz. A Chebyshev II design takes the stopband's edges."
        )
    dips = curve[[0, -1, *scipy.signal.find_peaks(-curve)[0]]]
    if (ripple := peak - dips[dips > peak - 10].min()) > 0.51:
        return f"Its passband ripple is {ripple:.1f} dB deep, where 0.5 dB is allowed."
    lobes = curve[scipy.signal.find_peaks(curve)[0]]
    if (floor := lobes[lobes < peak - 10].max(initial=-np.inf)) > -49.99:
        return f"Between its zeros, the gain comes back up to {floor:.1f} dB."
    if report.order < 8:
        return f"You have used only order {report.order} of the 8 allowed."
    return ""


@goal()
def whine_filter(result):
    require(not isinstance(result, tuple), 'Give an array of sections: ask SciPy for output="sos".')
    sos = numbers(result, (None, 6))
    require(sos[:, 3].all(), "Each section's a0, in column 3, must not be zero.")
    report = Scheme(*WHINE, fs=FS).check(sos)
    if report.order > 8:
        cause = ""
        if report and is_butterworth(sos):
            cause = " No Butterworth filter meets this scheme within it."
        elif report and report.order % 2 == 0:
            cause = f" A bandstop has twice the order of its prototype, here {report.order // 2}."
        require(False, f"Your filter has order {report.order}, but the budget is 8.{cause}")
    if not report.stable:
        radius = max(np.abs(np.roots(row[3:])).max(initial=0) for row in sos)
        require(
            False,
            f"{report} Its largest pole has radius {radius:.4g}, and a digital filter needs less than 1.",
        )
    if not report:
        require(False, f"{report} {whine_cause(sos, report)}".strip())


whine_filter.hints(
    "Which shape of filter keeps both the low notes and the brightness? And in the workbench, which families needed "
    "the fewest poles?",
    "Write the scheme with a pair of passband edges and a pair of stopband edges. Ask SciPy for the order that each "
    "family needs, and double it. Design with a family that fits the budget, giving the sampling rate and asking for "
    "sections, and check the result against the scheme.",
    "The scheme is `Scheme([2900, 3700], [3200, 3400], 0.5, 50, fs=FS)`. With the same arguments, `signal.buttord` "
    "returns 5, which makes a bandstop of order 10: too many. What do `cheb1ord` and `ellipord` say?",
)

SECTIONS = {"fs": FS, "output": "sos"}

for words, design in {
    'output="sos"': lambda: scipy.signal.iirdesign(*WHINE, fs=FS),
    "No Butterworth filter meets": lambda: scipy.signal.iirdesign(*WHINE, ftype="butter", **SECTIONS),
    "twice the order": lambda: scipy.signal.ellip(8, 0.5, 50, PASSBAND, "bandstop", **SECTIONS),
    "largest pole has radius": lambda: scipy.signal.iirdesign(*WHINE, analog=True, output="sos"),
    "The shape is right": lambda: scipy.signal.iirdesign(*WHINE, **SECTIONS) * [1.1, 1.1, 1.1, 1, 1, 1],
    "as a lowpass does": lambda: scipy.signal.ellip(8, 0.5, 50, 2900, **SECTIONS),
    "as a bandpass does": lambda: scipy.signal.ellip(4, 0.5, 50, PASSBAND, "bandpass", **SECTIONS),
    "Nowhere": lambda: np.array([[1.0, 0, 0, 1, 0, 0]]),
    "not by fs/2": lambda: scipy.signal.iirdesign(*WHINE, fs=2 * FS, output="sos"),
    "rate of 8 kHz": lambda: scipy.signal.iirdesign(*WHINE, fs=FS / 2, output="sos"),
    "not prewarped": lambda: discretize_sos(
        *scipy.signal.ellip(
            4, 0.5, 50, 2 * np.pi * np.array(PASSBAND), "bandstop", analog=True, output="zpk"
        ),
        1 / FS,
        "bilinear",
    ),
    "that family needs": lambda: scipy.signal.butter(4, STOPBAND, "bandstop", **SECTIONS),
    "the passband's edges": lambda: scipy.signal.ellip(4, 0.5, 50, STOPBAND, "bandstop", **SECTIONS),
    "the stopband's edges": lambda: scipy.signal.cheby2(4, 50, PASSBAND, "bandstop", **SECTIONS),
    "ripple is 1.0 dB deep": lambda: scipy.signal.ellip(4, 1, 50, PASSBAND, "bandstop", **SECTIONS),
    "back up to -40.0 dB": lambda: scipy.signal.ellip(4, 0.5, 40, PASSBAND, "bandstop", **SECTIONS),
    "only order 4": lambda: scipy.signal.ellip(2, 0.5, 50, PASSBAND, "bandstop", **SECTIONS),
}.items():
    whine_filter.rejects(words)(design)


wagon_wheel = written()


# Only in edition 1.

BAND = np.array([2000, 3000])
PREWARPED = 16_000 * np.tan(np.pi * BAND / 8000)

plan = value(
    (16_000.0, 16_000 * np.tan(3 * np.pi / 8), 6),
    points=2,
    slips={
        "The edges are right. Use their ratio in the order formula, not 3000/2000.": (*PREWARPED, 14),
        "The edges are right. Now round the order up, not down.": (*PREWARPED, 5),
        "The edges are right, but a lower order will do. Keep more digits in the formula.": (*PREWARPED, 7),
        "The edges are right. For the order, either you divided the decibels by 20 in ε and λ, "
        "or you used Chebyshev's formula.": (*PREWARPED, 4),
        "The edges are right. Your order comes from ε² and λ²: their square roots are missing.": (
            *PREWARPED,
            12,
        ),
        "The edges are right, but that order is the one for the lesson's own scheme.": (*PREWARPED, 15),
        "Either the order is not yet a whole number, or an edge is not right to four digits.": (
            *PREWARPED,
            5.992,
        ),
        "The edges are swapped: the passband's comes first.": (*PREWARPED[::-1], ...),
        "Those edges are only 2πf. They have not been prewarped.": (*2 * np.pi * BAND, ...),
        "Those are the edges as given, in hertz and not prewarped.": (*BAND, ...),
        "Those edges are in hertz. Give them in rad/s.": (*PREWARPED / (2 * np.pi), ...),
        "You have multiplied by 2π after prewarping, but the formula gives rad/s already.": (
            *PREWARPED * 2 * np.pi,
            ...,
        ),
        "Your edges lack the 2 in front of fs.": (*PREWARPED / 2, ...),
        "Your edges lack the factor fs, as if the sampling interval were 1 s.": (*PREWARPED / 8000, ...),
        "Those are only the tangents, without the factor in front.": (*PREWARPED / 16_000, ...),
        "Those are the digital edges ω, in rad/sample. The analog ones are wanted.": (
            *np.pi * BAND / 4000,
            ...,
        ),
        "Your edges use the lesson's FS, 16 kHz. This filter runs at 8 kHz.": (
            *32_000 * np.tan(np.pi * BAND / 16_000),
            ...,
        ),
        "The angle of your tangent is half of what it should be.": (
            *16_000 * np.tan(np.pi * BAND / 16_000),
            ...,
        ),
        "You have taken tan ω, where the formula has tan(ω/2).": (..., -16_000.0, ...),
        "The angle of your tangent lacks its π.": (*16_000 * np.tan(BAND / 8000), ...),
        "Your tangent has taken its angle in degrees, but the formula is in radians.": (
            *16_000 * np.tan(np.radians(np.pi * BAND / 8000)),
            ...,
        ),
        "You have used arctan, which says where a frequency falls to. Prewarping must aim high.": (
            *16_000 * np.arctan(np.pi * BAND / 8000),
            ...,
        ),
    },
)
plan.hints(
    "The order formula belongs to the analog filter. Which two edges must that filter meet, if the bilinear transform "
    "is to bring them to 2000 and 3000 Hz?",
    r"Prewarp both edges, with this exercise's sampling rate. Then put their ratio in the Butterworth order formula "
    r"from the chapter's first lab, with $\varepsilon$ for 1 dB and $\lambda$ for 40 dB. Keep all the digits until you "
    "round up.",
    r"At this rate, an edge at 1000 Hz would become $2 \cdot 8000\tan(\pi/8) = 6627$ rad/s, a little above "
    r"$2\pi \cdot 1000 = 6283$. Do the same for your two edges. Is their ratio still 1.5?",
)
