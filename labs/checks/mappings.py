import numpy as np
import scipy

from dsplab.design import Scheme, discretize
from dsplab.exercises import function, goal, numbers, require, value, written


def poles_and_intervals(rng):
    yield from [(-1.0, 1.0), (-2.0, 0.5), (0.0, 0.25)]
    for _ in range(4):
        yield round(rng.uniform(-3, 0.5), 2), round(rng.uniform(0.1, 0.8), 2)


@function(poles_and_intervals, points=3, forbid=["dsplab.design.discretize*", "scipy.signal.cont2discrete"])
def double_pole(p, dt):
    return discretize([1], [1, -2 * p, p**2], dt, "impulse")


@double_pole.slip(
    "One factor dt is missing: one comes from the rule, and another from differentiating exp(p·dt)."
)
def _(p, dt):
    b, a = double_pole.oracle(p, dt)
    return b / dt, a


@double_pole.slip(
    "That is the single-pole filter squared. But h(t) = t·exp(pt) starts from 0, so b[0] must be 0."
)
def _(p, dt):
    return [dt**2, 0, 0], double_pole.oracle(p, dt)[1]


def analog_systems(rng):
    yield np.array([]), np.array([-1.0]), 2.0, 0.5
    yield np.array([1.0]), np.array([-0.5, -0.25]), -0.125, 1.0
    for count in (0, 1, 3):
        pair = complex(*rng.uniform([-2, 1], [-0.3, 3]).round(1))
        poles = np.array([pair, pair.conjugate(), round(rng.uniform(-3, -0.5), 1)])
        yield rng.uniform(-4, -0.5, count).round(1), poles, 3.0, round(rng.uniform(0.2, 0.6), 2)


@function(analog_systems, points=3, forbid=["dsplab.design.discretize*"])
def matched_z(zeros, poles, gain, dt):
    return discretize(gain * np.poly(zeros), np.poly(poles), dt, "matched")


@matched_z.slip("The padding belongs at the front of b: each missing zero is one sample of delay.")
def _(zeros, poles, gain, dt):
    b, a = matched_z.oracle(zeros, poles, gain, dt)
    return np.roll(b, len(zeros) - len(poles)), a


@matched_z.slip("C is not the analog gain. Choose it so that sum(b)/sum(a) equals H(s) at s = 0.")
def _(zeros, poles, gain, dt):
    b, a = matched_z.oracle(zeros, poles, gain, dt)
    return b * gain / b[len(poles) - len(zeros)], a


landings = value(
    (np.exp(-0.5), 2 / 3, 0.6),
    points=2,
    slips={
        "1 + sΔt is the forward difference. Solve s = (1 − 1/z)/Δt for z.": (np.exp(-0.5), 0.5, 0.6),
        "The bilinear transform has 2/Δt in front, not 1/Δt.": (np.exp(-0.5), 2 / 3, 1 / 3),
    },
)

FS, NOTES = 8000, np.array([1000, 2400])


@goal()
def two_notes(result):
    require(isinstance(result, tuple | list | np.ndarray) and len(result) == 2, "Give the pair (b, a).")
    b, a = map(numbers, result)
    require(a[0], "a[0] must not be zero.")
    order = max(len(np.trim_zeros(part, "b")) for part in (b, a)) - 1
    require(order <= 4, f"Your filter has order {order}, but the budget is 4.")
    for note in NOTES.tolist():
        scheme = Scheme([note - 1e-3, note + 1e-3], [800, 2600], 1, 20, fs=FS, overshoot=1)
        report = scheme.check((b, a))
        require(report.stable, str(report))
        gain = report.margins[0].gain
        require(
            abs(gain) <= 1, f"The gain at {note} Hz is {gain:.1f} dB. Is each resonator prewarped on its own?"
        )
    require(report, f"{report} Narrow the resonators.")
    f, gain = scheme.curve((b, a), 1200, 2200)
    require(
        gain.max() <= -20,
        f"Between the notes, the gain at {f[gain.argmax()]:.0f} Hz is {gain.max():.1f} dB. Narrow the resonators.",
    )


def resonators(centres, width, **options):
    first, second = ([1, width, centre**2] for centre in centres)
    num = np.convolve([width, 0], np.add(first, second))
    return discretize(num, np.convolve(first, second), 1 / FS, "bilinear", **options)


@two_notes.rejects("The gain at 1000 Hz")
def _():
    return resonators(2 * np.pi * NOTES, 100)


@two_notes.rejects("The gain at 2400 Hz")
def _():
    return resonators(2 * np.pi * NOTES, 100, prewarp=2 * np.pi * 1000)


@two_notes.rejects("Narrow the resonators")
def _():
    return resonators(2 * FS * np.tan(np.pi * NOTES / FS), 1000)


@two_notes.rejects("the budget is 4")
def _():
    return scipy.signal.butter(3, NOTES, "bandpass", fs=FS)


false_calm = written()
