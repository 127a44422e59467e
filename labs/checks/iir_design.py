import numpy as np
import scipy

from dsplab.design import Scheme
from dsplab.exercises import function, goal, numbers, require, value, written

plan = value(
    (16_000.0, 16_000 * np.tan(3 * np.pi / 8), 6),
    points=2,
    slips={
        "Those edges are only 2πf. Prewarp them with 2 fs tan(πf/fs).": (4000 * np.pi, 6000 * np.pi, 14),
        "The edges are right. Use their ratio in the order formula, not 3000/2000.": (16_000, 38_627.4, 14),
        "The edges are right. Now round the order up, not down.": (16_000, 38_627.4, 5),
        "The edges are right, but a lower order will do. Keep more digits in the formula.": (
            16_000,
            38_627.4,
            7,
        ),
        "Those edges are in hertz. Give them in rad/s.": (2546.48, 6147.74, 6),
    },
)


def sections(rng):
    yield np.array([[1.0, 1.0, 0.0, 1.0, -0.5, 0.0]])
    for order in (2, 3, 6):
        yield scipy.signal.cheby2(order, 20, rng.uniform(0.1, 0.4), output="sos").round(4)


@function(sections)
def mirror(sos):
    return sos * [1, -1, 1, 1, -1, 1]


@mirror.slip("The denominators contain z too: the poles must move with the zeros.")
def _(sos):
    return sos * [1, -1, 1, 1, 1, 1]


@mirror.slip("A row holds two polynomials, and the signs start afresh at a0, in column 3.")
def _(sos):
    return sos * (-1) ** np.arange(6)


def stations(rng):
    yield np.array([1.0, 0, 0, 0, 0]), np.array([1.0]), np.array([1.0, -0.5]), np.arange(5.0)
    for order, size, wander in [(1, 8, 0), (2, 12, 0.5), (4, 80, 0.5)]:
        b, a = scipy.signal.butter(order, rng.uniform(0.1, 0.25))
        steps = round(rng.uniform(0.8, 2.4), 2) + rng.uniform(-wander, wander, size - 1)
        yield rng.normal(size=size).round(2), b, a, np.append(0, steps.cumsum()).round(2)


@function(stations, points=3)
def tuned(x, b, a, phase):
    h = scipy.signal.lfilter(b, a, scipy.signal.unit_impulse(len(x)))
    return (2 * np.cos(phase[:, None] - phase) * np.tril(scipy.linalg.toeplitz(h))) @ x


def branch(wave, x, b, a, phase):
    return 2 * wave(phase) * scipy.signal.lfilter(b, a, wave(phase) * x)


@tuned.slip("That is the cosine branch alone. Add the sine branch.")
def _(x, b, a, phase):
    return branch(np.cos, x, b, a, phase)


@tuned.slip("The branches are added: cos(u − v) = cos u cos v + sin u sin v.")
def _(x, b, a, phase):
    return branch(np.cos, x, b, a, phase) - branch(np.sin, x, b, a, phase)


@tuned.slip(
    "Modulating h(n) works only for a steady oscillator. Modulate the signal, before and after the lowpass."
)
def _(x, b, a, phase):
    h = scipy.signal.lfilter(b, a, scipy.signal.unit_impulse(len(x)))
    return np.convolve(x, 2 * np.cos(phase) * h)[: len(x)]


WHINE = [2900, 3700], [3200, 3400], 0.5, 50


@goal()
def whine_filter(result):
    require(not isinstance(result, tuple), 'Give an array of sections: ask SciPy for output="sos".')
    sos = numbers(result, (None, 6))
    require(sos[:, 3].all(), "Each section's a0, in column 3, must not be zero.")
    report = Scheme(*WHINE, fs=16_000).check(sos)
    require(
        report.order <= 8, f"Your filter has order {report.order}, but the budget is 8. Try another family."
    )
    require(report, str(report))


@whine_filter.rejects("the budget is 8")
def _():
    return scipy.signal.iirdesign(*WHINE, ftype="butter", fs=16_000, output="sos")


@whine_filter.rejects("misses the stopband")
def _():
    return scipy.signal.butter(4, [3200, 3400], "bandstop", fs=16_000, output="sos")


@whine_filter.rejects("misses the passband")
def _():
    return scipy.signal.ellip(8, 0.5, 50, 2900, fs=16_000, output="sos")


@whine_filter.rejects('output="sos"')
def _():
    return scipy.signal.iirdesign(*WHINE, fs=16_000)


wagon_wheel = written()
