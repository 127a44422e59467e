import numpy as np
import scipy

from dsplab.design import split_phase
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


@goal()
def corrector(result):
    require(isinstance(result, tuple | list | np.ndarray) and len(result) == 2, "Give the pair (b, a).")
    b, a = map(numbers, result)
    order = max(len(b), len(a)) - 1
    require(order <= 6, f"Your filter has order {order}, but the budget is 6.")
    require(
        a[0] and (np.abs(np.roots(a)) < 1).all(), "Your filter is unstable: keep its poles inside the circle."
    )
    gain = np.abs(scipy.signal.freqz(b, a, 4096)[1])
    require(
        np.abs(gain - 1).max() < 0.01,
        f"The gain runs from {gain.min():.2f} to {gain.max():.2f}, so this is not allpass. Leave the lowpass out.",
    )
    band = np.linspace(0, 0.35 * np.pi, 2000)
    delay = sum(scipy.signal.group_delay(each, band)[1] for each in (scipy.signal.butter(6, 0.4), (b, a)))
    low, high = band[[delay.argmin(), delay.argmax()]] / np.pi
    require(
        np.ptp(delay) < 1,
        f"The total delay varies by {np.ptp(delay):.2f} samples: it is least at {low:.2f}π and most at {high:.2f}π.",
    )


@corrector.rejects("varies by")
def _():
    return [0, 1], [1]


@corrector.rejects("not allpass")
def _():
    return scipy.signal.butter(6, 0.4)


@corrector.rejects("unstable")
def _():
    return [1, -1.05, 0.35], [0.35, -1.05, 1]


loud_echo = written()
