import numpy as np
import scipy

from dsplab.design import Scheme
from dsplab.exercises import function, goal, require, value, written


def exact_order(wp, ws, loss, attenuation):
    return np.log((10 ** (attenuation / 10) - 1) / (10 ** (loss / 10) - 1)) / (2 * np.log(ws / wp))


def schemes(rng):
    yield from [(20.0, 30.0, 2.0, 10.0), (500.0, 5000.0, 10.0, 60.0), (1.0, 100.0, 3.0, 20.0)]
    for _ in range(8):
        wp = float(rng.integers(10, 900))
        case = (
            wp,
            round(wp * rng.uniform(1.3, 4), 1),
            round(rng.uniform(0.2, 3), 1),
            float(rng.integers(15, 70)),
        )
        if 0.02 < exact_order(*case) % 1 < 0.98:
            yield case


@function(schemes)
def fit_stopband(wp, ws, loss, attenuation):
    N = int(scipy.signal.buttord(wp, ws, loss, attenuation, analog=True)[0])
    return N, ws / (10 ** (attenuation / 10) - 1) ** (0.5 / N)


@fit_stopband.slip("That cutoff fits the passband edge. Solve (ws/cutoff)^N = λ instead.")
def _(wp, ws, loss, attenuation):
    return scipy.signal.buttord(wp, ws, loss, attenuation, analog=True)


@fit_stopband.slip("Round the order up first, and find the cutoff from that whole number.")
def _(wp, ws, loss, attenuation):
    N = exact_order(wp, ws, loss, attenuation)
    return int(np.ceil(N)), ws / (10 ** (attenuation / 10) - 1) ** (0.5 / N)


@fit_stopband.slip("Always round the order up: one that is rounded down misses the passband edge.")
def _(wp, ws, loss, attenuation):
    N = max(1, round(exact_order(wp, ws, loss, attenuation)))
    return N, ws / (10 ** (attenuation / 10) - 1) ** (0.5 / N)


orders = value(
    (24, 10),
    slips={
        "An order that is rounded down misses the scheme: always round up.": (23, 9),
        "Butterworth comes first, and it needs the higher order.": (10, 24),
    },
)


def prototypes(rng):
    yield np.array([1.0]), np.array([1.0, 1.0]), 10.0
    yield np.array([1.0]), np.array([1.0, 2.0, 2.0, 1.0]), 2.0
    for zeros, poles in [(0, 2), (1, 3), (2, 2), (2, 4)]:
        num, den = (rng.uniform(0.5, 3, count + 1).round(2) for count in (zeros, poles))
        yield num, den, round(rng.uniform(1.5, 4), 1)


@function(prototypes, points=3, forbid=["scipy.signal.lp2hp*"])
def to_highpass(num, den, edge):
    return scipy.signal.lp2hp(num, den, edge)


@to_highpass.slip("Divide both polynomials by the new den[0].")
def _(num, den, edge):
    return tuple(part * den[-1] for part in scipy.signal.lp2hp(num, den, edge))


@to_highpass.slip("That is s → 1/s. The coefficient of s^k also picks up a factor edge^k.")
def _(num, den, edge):
    return scipy.signal.lp2hp(num, den, 1)


@to_highpass.slip("That is s → 1/(edge·s). Multiply the coefficient of s^k by edge^k; do not divide.")
def _(num, den, edge):
    return scipy.signal.lp2hp(num, den, 1 / edge)


EDGES = 2 * np.pi * np.array([[300, 3400], [100, 8000]])


@goal()
def telephone(result):
    require(isinstance(result, tuple | list) and len(result) == 3, "Give three things: (zeros, poles, gain).")
    try:
        report = Scheme(*EDGES, 1, 30).check(result)
    except ValueError as refusal:
        require(False, str(refusal))
    require(
        report.order <= 8, f"Your filter has order {report.order}, but the budget is 8. Would ripple help?"
    )
    in_hertz = Scheme(*EDGES / (2 * np.pi), 1, 30).check(result)
    require(not in_hertz, "The shape is right, but the edges are in hertz. Multiply them by 2π.")
    require(report, str(report))


@telephone.rejects("the budget is 8")
def _():
    return scipy.signal.iirdesign(*EDGES, 1, 30, analog=True, ftype="butter", output="zpk")


@telephone.rejects("Multiply them by 2π")
def _():
    return scipy.signal.cheby1(4, 1, [300, 3400], "bandpass", analog=True, output="zpk")


@telephone.rejects("misses the stopband")
def _():
    return scipy.signal.cheby1(3, 1, EDGES[0], "bandpass", analog=True, output="zpk")


settling = written()
