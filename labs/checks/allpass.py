import numpy as np
import scipy

from dsplab.design import allpass, split_phase
from dsplab.exercises import function, goal, numbers, require, value, written

arrivals = value(
    (300 * 1.7 / 0.3 / 8, 300 * 0.3 / 1.7 / 8),
    slips={
        "Those are samples. At 8 kHz there are 8 to a millisecond.": (1700, 52.941),
        "That is one section. The delays of all 300 add up.": (0.70833, 0.022059),
    },
)


def channels(rng):
    yield from map(np.array, ([1.0, 2.0], [2.0, 1.0], [-1.0, 0.5], [3.0], [1.0, 0.0, 4.0]))
    for pairs in (1, 2, 3):
        radii = rng.uniform(0.4, 0.8, pairs) ** (-((-1) ** np.arange(pairs)))
        zeros = radii * np.exp(1j * rng.uniform(0.3, 2.8, pairs))
        yield rng.choice([-2, 1.5]) * np.poly([*zeros, *zeros.conj(), rng.choice([-1.6, 0.5])]).real.round(3)


@function(
    channels,
    points=3,
    forbid=[
        "dsplab.design.split_phase",
        "dsplab.design.stabilize",
        "dsplab.design.magnitude_equalizer",
        "scipy.signal.minimum_phase",
    ],
)
def reflect_zeros(h):
    taps = split_phase(h)[0][0]
    return taps * np.sign(taps[0])


@reflect_zeros.slip(
    "The zeros are right, but the gain has changed. Each zero q that you move costs a factor |q|."
)
def _(h):
    taps = reflect_zeros.oracle(h)
    return taps * abs(h[0]) / taps[0]


@reflect_zeros.slip("Reversing the taps reflects every zero. Those already inside must stay.")
def _(h):
    return h[::-1]


two_taps = value(
    (3.0, -1.0),
    points=2,
    slips={
        "The gain is right, but this zero is at z = 3, outside the circle.": (1, -3),
        "That gives 10 + 6 cos ω. Check the gain at ω = 0.": (3, 1),
        "The zero is right. Now scale the taps so that the gain at ω = 0 is √(10 − 6).": (1, -1 / 3),
    },
)


LOWPASS, EDGE, EARLIEST, LATEST = scipy.signal.butter(6, 0.4), 0.35 * np.pi, 10.75, 11.25


@goal()
def corrector(result):
    require(isinstance(result, tuple | list | np.ndarray) and len(result) == 2, "Give the pair (b, a).")
    b, a = map(numbers, result)
    require(a[0], "a[0] must not be zero.")
    order = max(len(np.trim_zeros(part, "b")) for part in (b, a)) - 1
    require(order <= 4, f"Your filter has order {order}, but the budget is 4.")
    poles = np.roots(a)
    require((np.abs(poles) < 1).all(), "Your filter is unstable: keep its poles inside the circle.")
    # With the angles of the roots among the frequencies, no narrow peak can hide between two of them.
    omega = np.append(np.linspace(0, np.pi, 2001), np.abs(np.angle([*poles, *np.roots(b)])))
    gain = np.abs(scipy.signal.freqz(b, a, omega)[1])
    require(
        np.abs(gain - 1).max() < 0.01,
        f"The gain runs from {gain.min():.2f} to {gain.max():.2f}, so this is not allpass. "
        "Leave the lowpass out, and make b the reverse of a.",
    )
    band = np.append(omega[omega < EDGE], EDGE)
    delay = sum(scipy.signal.group_delay(each, band)[1] for each in (LOWPASS, (b, a)))
    misses = [
        f"at {band[excess.argmax()] / np.pi:.2f}π, where it is {excess.max():.3f} samples too {side}"
        for side, excess in [("short", EARLIEST - delay), ("long", delay - LATEST)]
        if excess.max() > 0.001
    ]
    require(not misses, f"The total delay misses the mask {'; and '.join(misses)}.")


def pole_pairs(*places):
    poles = np.array([radius * np.exp(1j * np.pi * angle) for radius, angle in places])
    return allpass([*poles, *poles.conj()])


@corrector.rejects("too short")
def _():
    return pole_pairs((0.59, 0.15))


@corrector.rejects("too long")
def _():
    return pole_pairs((0.7, 0.09), (0.7, 0.27))


@corrector.rejects("the budget is 4")
def _():
    return pole_pairs((0.6, 0.1), (0.6, 0.2), (0.6, 0.3))


@corrector.rejects("not allpass")
def _():
    return [1], pole_pairs((0.59, 0.09), (0.61, 0.27))[1]


@corrector.rejects("unstable")
def _():
    return pole_pairs((0.59, 0.09), (0.61, 0.27))[::-1]


loud_echo = written()
