import numpy as np
import scipy

from dsplab.design import allpass, split_phase
from dsplab.exercises import function, goal, numbers, require, value, written


def cutoff_for(ratio):
    """The cutoff whose prewarped value is that of 20 Hz divided by `ratio`."""
    return 100 / np.pi * np.arctan(np.tan(np.pi / 5) / ratio)


two_pass_cutoff = value(
    cutoff_for((2**0.5 - 1) ** (1 / 4)),
    points=2,
    slips={
        "With that cutoff each pass loses 3 dB at 20 Hz, and the two together lose 6.": 20.0,
        "That is right for an analog filter. The ratio holds between the prewarped frequencies.": (
            20 / (2**0.5 - 1) ** (1 / 4)
        ),
        "You have moved the cutoff down, which loses still more at 20 Hz.": cutoff_for(
            (2**0.5 - 1) ** (-1 / 4)
        ),
        "You have taken a square root of the ratio's power, which is 2N = 4.": cutoff_for(
            (2**0.5 - 1) ** (1 / 2)
        ),
        "You have used the power 8. Two passes square the gain, but each is still of order 2.": cutoff_for(
            (2**0.5 - 1) ** (1 / 8)
        ),
    },
)
two_pass_cutoff.hints(
    "If two passes may lose 3 dB between them at 20 Hz, must the cutoff of one pass lie above 20 Hz or below it?",
    r"The gain of the two passes is $|H|^2$. Set the digital Butterworth formula for it equal to $1/\sqrt2$, solve for "
    "the ratio of the two tangents, and then for the cutoff.",
    r"With $x = \tan(\pi \cdot 20/100)/\tan(\pi f_c/100)$, you need $1 + x^4 = \sqrt2$. The top of $x$ is 0.7265. "
    "What must its bottom be?",
)


def channels(rng):
    yield from map(np.array, ([1.0, 2.0], [2.0, 1.0], [-1.0, 0.5], [3.0], [1.0, 0.0, 4.0]))
    yield np.poly([1.04, -0.96])  # close to the circle, on either side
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


reflect_zeros.hints(
    r"The factors $1 - qz^{-1}$ and $z^{-1} - q^*$ have the same gain. "
    r"But `np.poly` always starts with 1. What must you "
    "take out of the second factor to make it start with 1?",
    "Find the zeros, and replace each one outside the circle by its mirror image. Multiply them out again, and keep "
    "the real part. Then restore the scale, which `np.roots` forgot and each move has changed, and make the first tap "
    "positive.",
    r"`h = [1, 2]` has its zero at $-2$, whose mirror image is $-0.5$, and `np.poly([-0.5])` is `[1, 0.5]`. At "
    r"$\omega = 0$ the gain was 3, and now it is 1.5. What has that factor to do with the zero that moved?",
)


def outside(zeros):
    return np.abs(zeros) > 1


def rebuilt(
    h, *, chosen=outside, image=lambda q: 1 / q.conj(), scale=lambda first, moved: abs(first * moved.prod())
):
    """The taps after the `chosen` zeros have moved to their `image`, starting with `scale(h[0], those zeros)`."""
    zeros = np.roots(h).astype(complex)
    moving = chosen(zeros)
    first = scale(h[0], zeros[moving])
    zeros[moving] = image(zeros[moving])
    return (first * np.atleast_1d(np.poly(zeros))).real


for hint, steps in {
    "The zeros are right, but the gain has changed. Each zero that you move changes it by a constant factor.": {
        "scale": lambda first, moved: abs(first)
    },
    "The zeros are right, but you scale by h[0] alone. Each move changes the gain too, and h[0] may be negative.": {
        "scale": lambda first, moved: first
    },
    "The zeros are right, but your first tap is always 1, as np.poly leaves it. The gain must be restored.": {
        "scale": lambda first, moved: 1
    },
    "You allow for the zeros that moved, but not for h[0], which np.roots forgets.": {
        "scale": lambda first, moved: abs(moved.prod())
    },
    "You divide by the radius of each zero that moves. The move has lowered the gain already.": {
        "scale": lambda first, moved: abs(first / moved.prod())
    },
    "You scale by the squared radius of each zero that moves, which is once too often.": {
        "scale": lambda first, moved: abs(first * moved.prod() ** 2)
    },
    "The gain is right, but your first tap keeps the sign of h[0]. It must be positive.": {
        "scale": lambda first, moved: first * abs(moved.prod())
    },
    "The gain is right, but your first tap can be negative: it takes the sign of the zeros that moved.": {
        "scale": lambda first, moved: abs(first) * moved.prod()
    },
    "The gain is right, but your first tap can be negative: it takes the signs of h[0] and of the moved zeros.": {
        "scale": lambda first, moved: first * moved.prod()
    },
    "The gain is right, but your first tap can be negative, "
    "as when the sums of the taps are matched with their signs.": {
        "scale": lambda first, moved: first * (-moved).prod()
    },
    "You reflect every zero. Those already inside must stay.": {"chosen": lambda zeros: np.abs(zeros) > 0},
    "You reflect the zeros that are inside, so that all end up outside.": {
        "chosen": lambda zeros: ~outside(zeros)
    },
    "You move a zero only if its real part exceeds 1. It is the distance from the origin that counts.": {
        "chosen": lambda zeros: zeros.real > 1
    },
    "You judge a zero by the size of its real part. It is the distance from the origin that counts.": {
        "chosen": lambda zeros: np.abs(zeros.real) > 1
    },
    "You leave a zero in place if it is only just outside the circle.": {
        "chosen": lambda zeros: np.abs(zeros) > 1.1
    },
    "Your zeros move to the opposite side of the origin. A mirror image keeps its angle.": {
        "image": lambda q: -1 / q
    },
    "Your moved zeros all lie on the positive real axis. A mirror image keeps its angle.": {
        "image": lambda q: 1 / np.abs(q)
    },
    "Your zeros move onto the circle. A mirror image has the reciprocal radius.": {
        "image": lambda q: q / np.abs(q)
    },
}.items():
    reflect_zeros.slip(hint)(lambda h, steps=steps: rebuilt(h, **steps))

for hint, answer in {
    "Reversing the taps reflects every zero. Those already inside must stay.": lambda h: h[::-1],
    "You drop the zeros that are outside. They must be moved, so that the taps stay equally many.": (
        lambda h: np.trim_zeros(rebuilt(h, image=np.zeros_like), "b")
    ),
    "You scale by the radius of every zero. Only those that move change the gain.": (
        lambda h: rebuilt(h, scale=lambda first, moved: abs(h[-1]))
    ),
    "Your taps are in reverse order, which puts every zero outside.": lambda h: reflect_zeros.oracle(h)[::-1],
}.items():
    reflect_zeros.slip(hint)(answer)


two_taps = value(
    (3.0, -1.0),
    points=2,
    slips={
        "The gain is right, but the zero of this filter is outside the circle.": (1, -3),
        "The gain is right, but the zero is outside the circle, and h(0) is negative.": (-1, 3),
        "The gain and the zero are right, but h(0) must be positive.": (-3, 1),
        "That gives 10 + 6 cos ω. Check the gain at ω = 0.": (3, 1),
        "That gives 10 + 6 cos ω, and its zero is outside the circle.": (1, 3),
        "The zero is right. Now scale the taps, so that the gain at ω = 0 is the given one.": (1, -1 / 3),
        "Your zero has the wrong sign, as a zero q makes the factor 1 − q/z. The taps also need scaling.": (
            1,
            1 / 3,
        ),
        "The zero is right, but you have matched the gain to the given value, which is the gain's square.": (
            6,
            -2,
        ),
        "The zero is right, but your scale is the square of the right one.": (9, -3),
        "The zero is right, but your scale is the root of the outer coefficient. The factors 1 − q/z and 1 − qz "
        "bring a q of their own to it.": (3**0.5, -(3**-0.5)),
        "The zero is right, but you have multiplied by the gain at ω = 0 without dividing by the one you had.": (
            2,
            -2 / 3,
        ),
        "The zero is right, but your gain at ω = 0 is 1. Find it from the given formula.": (1.5, -0.5),
        "Those are the coefficients of the squared gain, and not the taps.": (10, -6),
        "Those are the squares of the taps.": (9, 1),
        "Those are the two roots of H(z)H(1/z). Keep one as the filter's zero, and find the taps from it.": (
            1 / 3,
            3,
        ),
        "Your h(0) alone makes the constant 10, but the other tap adds its square to that too.": (
            10**0.5,
            ...,
        ),
        "That comes of writing cos ω as z + 1/z, which is 2 cos ω. The roots then lie on the circle.": (
            12**0.5,
            ...,
        ),
    },
)
two_taps.hints(
    r"Multiply out $|h(0) + h(1)e^{-j\omega}|^2$. Which combination of the taps makes the constant, and which "
    "multiplies the cosine?",
    r"Either match those two terms and solve, or write $2\cos\omega$ as $z + z^{-1}$ and find the roots. Of the "
    r"candidates, keep the one with its zero inside the circle, and check its gain at $\omega = 0$.",
    r"$10 - 6\cos\omega$ becomes $-3z + 10 - 3z^{-1}$, so its roots are those of $3z^2 - 10z + 3$. Which of them is "
    "the filter's zero $q$, and what is $C$ in $C(1 - qz^{-1})$?",
)


LOWPASS, EDGE, EARLIEST, LATEST = scipy.signal.butter(6, 0.4), 0.35 * np.pi, 10.75, 11.25
BAND = np.linspace(0, EDGE, 351)  # in steps of 0.001π


def delay_of(*systems, band=BAND):
    return sum(scipy.signal.group_delay(system, band)[1] for system in systems)


def fits_mask(delay):
    return (delay > EARLIEST) & (delay < LATEST)


def pole_pairs(*places):
    poles = np.array([radius * np.exp(1j * np.pi * angle) for radius, angle in places])
    return allpass([*poles, *poles.conj()])


def fitted(*others, target=11, edge=EDGE):
    """Two pairs of poles, placed so that with the other filters they delay by about `target` up to `edge`."""
    band = np.linspace(0, edge, 30)

    def error(places):
        return delay_of(*others, pole_pairs(places[:2], places[2:]), band=band) - target

    places = scipy.optimize.least_squares(error, [0.5, 0.1, 0.5, 0.25], bounds=(0, 0.95), max_nfev=30).x
    return places[:2], places[2:]


def gain_cause(b, a, gain):
    """Why a stable filter is not allpass."""
    if np.ptp(gain) < 0.01 * gain.max():
        return "The gain is flat, but b needs scaling to make it 1."
    if len(np.trim_zeros(b)) == 1:
        return "Your filter has only poles. Each needs a zero at its mirror image."
    return "In an allpass, b is a backwards, and yours is not."


def delay_cause(b, a):
    """What can be measured of a stable allpass that misses the mask."""
    alone, total, poles = delay_of((b, a)), delay_of(LOWPASS, (b, a)), np.roots(a)
    if np.abs(alone).max() < 1e-6:
        return "Your filter delays nothing: its zeros cancel its poles, or it has none."
    if np.ptp(total) <= LATEST - EARLIEST:
        return f"It is flat enough, but about {total.mean():.2f} samples, and not about 11."
    with_other = delay_of(scipy.signal.butter(4, 0.25), (b, a))
    if fits_mask(with_other).all() or np.abs(with_other[:201] - 9).max() < 0.25:
        return "Your allpass suits the explorer's LOWPASS, but this exercise has its own."
    if np.allclose(alone, delay_of(pole_pairs(*fitted())), atol=0.3):
        return "That is the nearest that the allpass alone comes to 11. The mask is for it and the lowpass together."
    for factor, words in [(np.pi, "multiplied"), (1 / np.pi, "divided")]:
        turned = np.abs(poles) * np.exp(1j * factor * np.angle(poles))
        if poles.imag.all() and fits_mask(delay_of(LOWPASS, allpass(turned))).all():
            return f"It would fit with the angles of its poles {words} by π. The explorer counts angles in units of π."
    if np.count_nonzero(poles) < 4:
        return f"You have used only {np.count_nonzero(poles)} of the 4 poles allowed."
    if (held := np.argmin(fits_mask(total))) > 35:
        return f"It keeps to the mask only up to ω = {BAND[held]:.2f}, which is {BAND[held] / np.pi:.2f}π."
    return ""


@goal()
def corrector(result):
    require(isinstance(result, tuple | list | np.ndarray) and len(result) == 2, "Give the pair (b, a).")
    for part in result:
        coefficients = numbers(part, real=False)
        require(
            np.abs(coefficients.imag).max() <= 1e-9 * np.abs(coefficients).max(),
            "Your coefficients are complex. They are real only if each complex pole comes with its conjugate.",
        )
    b, a = map(numbers, result)
    require(a[0], "a[0] must not be zero.")
    order = max(len(np.trim_zeros(part, "b")) for part in (b, a)) - 1
    if order > 4:
        with_lowpass = order > 6 and np.allclose(np.polydiv(a / a[0], LOWPASS[1])[1], 0, atol=1e-6)
        cause = " It includes the lowpass: give the allpass alone." if with_lowpass else ""
        require(False, f"Your filter has order {order}, but the budget is 4.{cause}")
    poles = np.roots(a)
    if not (np.abs(poles) < 1).all():
        mirrored = (np.abs(poles) > 1).all() and np.allclose(b[::-1] if len(b) == len(a) else np.inf, a)
        cause = (
            " All its poles are outside and its zeros inside, as when b and a are exchanged."
            if mirrored
            else ""
        )
        require(False, f"Your filter is unstable: it has a pole at radius {np.abs(poles).max():.3g}.{cause}")
    # With the angles of the roots among the frequencies, no narrow peak can hide between two of them.
    omega = np.append(np.linspace(0, np.pi, 2001), np.abs(np.angle([*poles, *np.roots(b)])))
    gain = np.abs(scipy.signal.freqz(b, a, omega)[1])
    require(
        np.abs(gain - 1).max() < 0.01,
        f"The gain runs from {gain.min():.2f} to {gain.max():.2f}, so this is not allpass. {gain_cause(b, a, gain)}",
    )
    band = np.append(omega[omega < EDGE], EDGE)
    delay = delay_of(LOWPASS, (b, a), band=band)
    misses = [
        f"at {band[excess.argmax()] / np.pi:.2f}π, where it is {excess.max():.3f} samples too {side}"
        for side, excess in [("short", EARLIEST - delay), ("long", delay - LATEST)]
        if excess.max() > 0.001
    ]
    if misses:
        require(
            False, f"The total delay misses the mask {'; and '.join(misses)}. {delay_cause(b, a)}".strip()
        )


corrector.hints(
    "Plot the delay of the new lowpass over the band. How much is missing from 11 samples, and where? A pair of poles "
    "adds a hump at its own angle.",
    "Write a function of two radii and two angles. It builds the allpass from those poles and their conjugates, and "
    "returns the total delay minus 11 on a grid over the band. Give that to `least_squares`, with bounds that keep the "
    "radii under 1, and start with the two angles spread over the band.",
    r"The lowpass delays by 2.66 samples at $\omega = 0$ and by 5.73 at $0.35\pi$, so the allpass must add 8.34 at one "
    r"end and 5.27 at the other. Start with both radii 0.5, at angles of $0.1\pi$ and $0.25\pi$. Where does the total "
    "fall short?",
)


for words, design in {
    "with its conjugate": lambda: (np.poly([0.5j])[::-1].conj(), np.poly([0.5j])),
    "the budget is 4": lambda: pole_pairs((0.6, 0.1), (0.6, 0.2), (0.6, 0.3)),
    "includes the lowpass": lambda: tuple(map(np.convolve, LOWPASS, pole_pairs(*fitted(LOWPASS)))),
    "exchanged": lambda: pole_pairs(*fitted(LOWPASS))[::-1],
    "only poles": lambda: ([1], pole_pairs(*fitted(LOWPASS))[1]),
    "b needs scaling": lambda: (np.poly([2, 2]), np.poly([0.5, 0.5])),
    "b is a backwards": lambda: ([1, 1], [1, -0.5]),
    "delays nothing": lambda: ([1, -0.5], [1, -0.5]),
    "flat enough": lambda: pole_pairs(*fitted(LOWPASS, target=10.5)),
    "the explorer's LOWPASS": lambda: pole_pairs((0.58, 0.1)),
    "the allpass alone comes": lambda: pole_pairs(*fitted()),
    "multiplied by π": lambda: pole_pairs(*((radius, angle / np.pi) for radius, angle in fitted(LOWPASS))),
    "only 2 of the 4 poles": lambda: pole_pairs((0.59, 0.25)),
    "keeps to the mask only": lambda: pole_pairs(*fitted(LOWPASS, edge=0.35)),
    "too long": lambda: pole_pairs((0.7, 0.09), (0.7, 0.27)),
}.items():
    corrector.rejects(words)(design)


loud_echo = written()


# Only in edition 1.


def milliseconds(omega, top=1 - 0.7**2, middle=2 * 0.7, last=0.7**2):
    """The chain's delay by the formula, any of whose terms may be replaced."""
    return 300 * top / (1 - middle * np.cos(omega) + last) / 8


ENDS = np.array([0, np.pi])
DELAYS = milliseconds(ENDS)

arrivals = value(
    (300 * 1.7 / 0.3 / 8, 300 * 0.3 / 1.7 / 8),
    slips={
        "Those are samples. Convert them to milliseconds, at 8 kHz.": tuple(8 * DELAYS),
        "That is one section. The delays of all 300 add up.": tuple(DELAYS / 300),
        "That is one section, and in samples. The chain has 300, and milliseconds are wanted.": tuple(
            8 * DELAYS / 300
        ),
        "Those are seconds, but milliseconds are wanted.": tuple(DELAYS / 1000),
        "You have multiplied the samples by 8. A sample lasts less than a millisecond.": tuple(64 * DELAYS),
        "You have converted at 16 kHz, the last lab's rate. This chain runs at 8 kHz.": tuple(DELAYS / 2),
        "Either you counted two poles in each section, or you converted at 4000 samples a second.": tuple(
            2 * DELAYS
        ),
        "Either the pair is swapped, or you put the pole at −0.7. Where is 1 − 0.7/z zero?": tuple(
            DELAYS[::-1]
        ),
        "Those are rounded too far. Give four digits.": (212.5, 6.6),
        "The formula's numerator has 1 − r², and you have 1 − r.": tuple(milliseconds(ENDS, top=0.3)),
        "The formula's numerator has 1 − r², and you have (1 − r)².": tuple(milliseconds(ENDS, top=0.3**2)),
        "The formula's numerator has 1 − r², and you have 1 + r².": tuple(milliseconds(ENDS, top=1.49)),
        "You have r where the formula has r², above and below.": tuple(milliseconds(ENDS, top=0.3, last=0.7)),
        "The 2 in front of the cosine is missing.": tuple(milliseconds(ENDS, middle=0.7)),
        "You have put 4000 into the cosine. It needs ω, in radians per sample.": (..., milliseconds(4000)),
        "For 4000 Hz you have used ω = π/2. A whole turn, 2π, belongs to the sampling rate.": (
            ...,
            milliseconds(np.pi / 2),
        ),
        "For 4000 Hz you have used f/fs in the cosine, without its 2π.": (..., milliseconds(0.5)),
        "For 4000 Hz you have used SciPy's ω/π in the cosine, which needs ω itself.": (..., milliseconds(1)),
        "For 4000 Hz your cosine is 1 or nearly so. Either its angle is a whole number of turns, "
        "or it was taken in degrees.": (DELAYS[0], DELAYS[0]),
    },
)
arrivals.hints(
    r"What are $r$ and $\theta$ for the pole of $(z^{-1} - 0.7)/(1 - 0.7z^{-1})$? And which $\omega$ is 4000 Hz, at "
    "this lab's sampling rate?",
    r"Turn each frequency into $\omega = 2\pi f/f_s$, and find the delay of one section, which comes out in samples. "
    "Add up the chain, and then multiply by the length of a sample in milliseconds.",
    r"At 2000 Hz, $\omega = \pi/2$, so one section delays by $0.51/1.49 = 0.3423$ samples. The chain delays by 102.7 "
    "samples of 0.125 ms each, which is 12.84 ms. What is the cosine at your two frequencies?",
)
