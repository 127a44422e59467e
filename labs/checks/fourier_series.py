import numpy as np
from scipy import integrate

from dsplab.exercises import formula, function, goal, numbers, require, value, written

common_period = value(
    np.pi,
    slips={
        "cos 4t repeats after π/2, but cos 6t has then made one and a half turns. Wait for both.": np.pi / 2,
        "cos 6t repeats after π/3, but cos 4t does not. Wait for both.": np.pi / 3,
        "The sum does repeat after 2π, but it also repeats sooner.": 2 * np.pi,
        **{
            f"The sum does repeat after {k}π, but that is not the first time that it does.": k * np.pi
            for k in (3, 4, 6, 12, 24)
        },
        "2 rad/s is the frequency of which both are multiples. What is its period?": 2,
        "You added the two periods. The sum repeats when each cosine has made a whole number of turns.": (
            np.pi / 2 + np.pi / 3
        ),
        "You multiplied the two periods. Look for a time that holds a whole number of each.": np.pi**2 / 6,
        "You averaged the two periods. Look for a time that holds a whole number of each.": 5 * np.pi / 12,
        "That is shorter than either period. Either you took a common multiple of the frequencies, or a common "
        "divisor or the difference of the periods. You need a common multiple of the periods.": 2
        * np.pi
        / 12,
        "You added the frequencies, but adding cosines makes no new frequency.": 2 * np.pi / (4 + 6),
        "That is the period at the mean frequency, 5 rad/s. Each cosine must finish its own turns.": 2
        * np.pi
        / 5,
        "You multiplied the frequencies. Find each cosine's own period first.": 2 * np.pi / (4 * 6),
        "That is the least common multiple of 4 and 6, which are frequencies, not periods.": 12,
        "That is the product of 4 and 6, which are frequencies, not periods.": 24,
        "That treats 4 and 6 as hertz. They are in rad/s, so a period is not simply 1/Ω.": 1 / 2,
        "That is how often the sum repeats each second. The period is how long one repeat takes.": 1 / np.pi,
    },
)
common_period.hints(
    r"When $\cos 4t$ has finished its first turn, how far round is $\cos 6t$?",
    r"Find each cosine's period from $2\pi/\Omega$. List the multiples of each, and take the first time that is "
    "in both lists.",
    r"$\cos 4t$ has the period $2\pi/4 = \pi/2$, so it is back at its start after any multiple of $\pi/2$. "
    r"Do the same for $\cos 6t$, and compare.",
)


def squared_integral(end):
    return integrate.quad(lambda t: (np.cos(2 * np.pi * t / 3) + np.sin(np.pi * t / 4) ** 2) ** 2, 0, end)[0]


period_and_power = value(
    (12, 7 / 8),
    points=2,
    slips={
        "The other way round: give the period first, and then the power.": (7 / 8, 12),
        "Squaring a sine halves its period: sin²θ = (1 − cos 2θ)/2.": (3 * 8, ...),
        "Squaring a sine makes its period shorter, not longer: sin²θ = (1 − cos 2θ)/2.": (3 * 16, ...),
        "3 is the period of the cosine alone. The other term must repeat too.": (3, ...),
        "4 is the period of sin² alone. The cosine must repeat too.": (4, ...),
        "8 is the period of the sine before it is squared, and the cosine must repeat too.": (8, ...),
        "After 6 the cosine has repeated, but sin² has not: check that term's period.": (6, ...),
        "You added the two periods. Look for a time that holds a whole number of each.": (3 + 4, ...),
        "You added the periods of the cosine and of the unsquared sine. Square first, then find a common "
        "multiple.": (3 + 8, ...),
        "The period is a common multiple of the two periods, not a common divisor.": (1, ...),
        "That is the fundamental frequency in rad/s, not the period.": (2 * np.pi / 12, ...),
        "That is the fundamental frequency in hertz, not the period.": (1 / 12, ...),
        "2π is the period of cos t. These terms have other frequencies.": (2 * np.pi, ...),
        **{
            f"A period of {k}π has a stray π: these frequencies hold one, and it cancels in 2π/Ω.": (
                k * np.pi,
                ...,
            )
            for k in (12, 24)
        },
        "Either you gave sin² the power of a plain sine, when it needs the mean of sin⁴, or you averaged "
        "from 0 to 2π instead of over this signal's own period.": (..., 1 / 2 + 1 / 2),
        "The constant part of sin² carries power too.": (..., 1 / 2 + 1 / 8),
        "Either the power leaves out the oscillating part of sin², or it halves the square of the constant part, "
        "as only a cosine's should be.": (..., 1 / 2 + 1 / 4),
        "A constant's power is its square, and you have not squared the constant part of sin².": (..., 9 / 8),
        "A power of 1/2 is either that of the cosine alone, or the mean of the signal before squaring.": (
            ...,
            1 / 2,
        ),
        "That is the power of sin² alone. The cosine adds its own.": (..., 3 / 8),
        "You added squared amplitudes, but a cosine's power is only half of its squared amplitude.": (
            ...,
            3 / 2,
        ),
        "You added the squared peaks of the two terms. Power is the mean of the square.": (..., 2),
        "That is the RMS value. The power is the mean square, with no root.": (..., np.sqrt(7 / 8)),
        "That is the energy of one period. Divide by the period for the power.": (..., squared_integral(12)),
        "That is the energy over 24 seconds. Divide by that time for the power.": (..., squared_integral(24)),
        "You divided the energy of one period by 2π, the period of the lab's cos t. Use this signal's own.": (
            ...,
            squared_integral(12) / (2 * np.pi),
        ),
        "The power is close, but rounded too far. Give four digits.": (..., 0.88),
    },
)
period_and_power.hints(
    r"Can you write $\sin^2(\pi t/4)$ without the square? How fast does it then oscillate?",
    "Turn the signal into a constant plus two cosines. The period is the least common multiple of the cosines' "
    "periods. For the power, average the square of the whole signal over that period: products of different "
    "frequencies average to zero, so the three powers add.",
    r"$\sin^2(\pi t/4) = \frac12 - \frac12\cos(\pi t/2)$. A constant $c$ has the power $c^2$, and a cosine of "
    r"amplitude $A$ has $A^2/2$. The first term, $\cos(2\pi t/3)$, has period 3 and power $\frac12$.",
)


def times(rng):
    return rng.uniform(0.1, 4, size=6).round(2).tolist()


@formula(times)
def two_decays(t):
    return integrate.quad(lambda tau: np.exp(-tau) * np.exp(-3 * (t - tau)), 0, t)[0]


two_decays.hints(
    r"For which $\tau$ are both $x(\tau)$ and the flipped, slid $h(t - \tau)$ different from zero?",
    r"The two steps set the limits of the convolution integral. Split $h(t - \tau)$ into a factor with $t$, which "
    r"comes out of the integral, and one with $\tau$. Then integrate the one exponential that is left.",
    r"$u(\tau)$ needs $\tau \ge 0$ and $u(t - \tau)$ needs $\tau \le t$, so "
    r"$y(t) = \int_0^t e^{-\tau} e^{-3(t - \tau)}\,d\tau$. Now use $e^{-3(t - \tau)} = e^{-3t} e^{3\tau}$.",
)

for message, wrong in {
    "That is the product of the two signals. Integrate x(τ) h(t − τ) over τ.": lambda t: np.exp(-4 * t),
    "That is the sum of the two signals. Integrate x(τ) h(t − τ) over τ.": lambda t: (
        np.exp(-t) + np.exp(-3 * t)
    ),
    "Flip and slide h before you integrate: it must be h(t − τ), not h(τ).": lambda t: (
        (1 - np.exp(-4 * t)) / 4
    ),
    "That is the area under x(τ) h(τ), with no t in it. Flip h and slide it to t.": lambda t: 1 / 4,
    "That uses h(t + τ): either h was not flipped, or a sign was lost in multiplying out −3(t − τ).": (
        lambda t: np.exp(-3 * t) * (1 - np.exp(-4 * t)) / 4
    ),
    "That uses x(t + τ): either x was not flipped, or a sign was lost in multiplying out −(t − τ).": (
        lambda t: np.exp(-t) * (1 - np.exp(-4 * t)) / 4
    ),
    "That uses h(τ − t), which is slid but not flipped. It must be h(t − τ).": (
        lambda t: np.exp(3 * t) * (1 - np.exp(-4 * t)) / 4
    ),
    "In exp(−3(t − τ)), the 3 multiplies τ as well as t.": lambda t: t * np.exp(-3 * t),
    "Inside the integral the input is x(τ), not x(t).": lambda t: np.exp(-t) * (1 - np.exp(-3 * t)) / 3,
    "The factor exp(−3t) that came out of the integral has been lost.": lambda t: (np.exp(2 * t) - 1) / 2,
    "The factor exp(−t) that came out of the integral has been lost.": lambda t: (1 - np.exp(-2 * t)) / 2,
    "The lower limit's term is missing. The overlap begins at τ = 0, so the output must start from 0.": (
        lambda t: np.exp(-t) / 2
    ),
    "The lower limit's term is added, but it must be subtracted: the output has to start from 0.": (
        lambda t: (np.exp(-t) + np.exp(-3 * t)) / 2
    ),
    "The upper limit 5 belongs to the lab's box. Here the overlap ends at τ = t.": (
        lambda t: np.exp(-3 * t) * (np.exp(10) - 1) / 2
    ),
    "The sign is wrong: two positive signals give a positive output. Check the order of the limits, and the sign "
    "of what you divided by.": lambda t: (np.exp(-3 * t) - np.exp(-t)) / 2,
    "The exponentials are right, but integrating exp(cτ) also divides by c.": lambda t: (
        np.exp(-t) - np.exp(-3 * t)
    ),
    "Integrating exp(cτ) divides by c. You have multiplied by it.": lambda t: (
        2 * (np.exp(-t) - np.exp(-3 * t))
    ),
    "You divided by the sum of the decay rates. What multiplies τ once the exponents are combined?": (
        lambda t: (np.exp(-t) - np.exp(-3 * t)) / 4
    ),
    "You divided by h's decay rate alone. Combine both exponents in τ before you integrate.": (
        lambda t: (np.exp(-t) - np.exp(-3 * t)) / 3
    ),
    "That is the lab's example, where the input is a box. Here both signals decay.": lambda t: 1 - np.exp(-t),
    "That is the response to a step. The input's exp(−τ) belongs in the integral too.": (
        lambda t: (1 - np.exp(-3 * t)) / 3
    ),
}.items():
    two_decays.slip(message)(wrong)


def orders(rng):
    return [0, 1, -1, 2, *rng.choice([-9, -8, -7, -6, -5, -4, -3, 3, 4, 5, 6, 7, 8, 9], size=4).tolist()]


def leak_integral(Omega, start=0, end=2):
    return integrate.quad(lambda t: np.exp(-t - 1j * Omega * t), start, end, complex_func=True)[0]


@formula(orders, closed_form=True)
def leak_coefficient(n):
    return leak_integral(np.pi * n) / 2


leak_coefficient.hints(
    r"What is $\Omega_0$ for a period of 2 s, and over which period do you have a single formula for $x(t)$?",
    r"Put $x(t)$ into the formula for $X_n$, and merge the two exponentials into one, $e^{ct}$. Integrate it between "
    "the ends of the period. At the upper limit, remember that a harmonic has made a whole number of turns.",
    r"$\Omega_0 = \pi$, so $X_n = \frac12\int_0^2 e^{-t}e^{-j\pi nt}\,dt = \frac12\int_0^2 e^{ct}\,dt$ with "
    r"$c = -(1 + j\pi n)$. What is $e^{ct}$ at $t = 2$, given that $e^{-j2\pi n} = 1$?",
)

for message, wrong in {
    "That is the integral over one period. A coefficient is a mean, so divide by the period.": (
        lambda n: leak_integral(np.pi * n)
    ),
    "That is the coefficient of harmonic −n. To stop harmonic n, turn backwards, with exp(−jnΩ₀t).": (
        lambda n: leak_integral(-np.pi * n) / 2
    ),
    "You used Ω₀ = 2π, which belongs to a period of 1 s. Here the period is 2 s.": (
        lambda n: leak_integral(2 * np.pi * n) / 2
    ),
    "You used Ω₀ = 1, but the fundamental frequency is 2π/T.": lambda n: leak_integral(n) / 2,
    "The upper limit's term is missing. The period ends at t = 2, before the decay has reached zero.": (
        lambda n: 0.5 / (1 + 1j * np.pi * n)
    ),
    "You integrated from −1 to 1, but the signal is exp(−t) only between 0 and 2.": (
        lambda n: leak_integral(np.pi * n, -1, 1) / 2
    ),
    "The sign is wrong: X₀ is the mean of a positive signal. Check the limits' order and what you divided by.": (
        lambda n: -leak_integral(np.pi * n) / 2
    ),
}.items():
    leak_coefficient.slip(message)(wrong)


ODD = np.arange(1, 26, 2)


def fade_fault(amplitudes, peak, lowest):
    """What the amplitudes show about a sum that has missed a limit, or ""."""
    fade = amplitudes / (4 / (np.pi * ODD))
    steps = np.diff(fade)
    flat_enough = lowest > 0 and peak / lowest <= 1.03 / 0.97
    if flat_enough and abs(fade[0] - 1) > 0.02:
        return (
            f"The shape is good, and only the level is off: the first amplitude is {fade[0]:.3g} times 4/π."
        )
    if fade[0] < -0.5:
        return "Your first amplitude is negative, so the wave is upside down."
    if np.allclose(fade, 1, atol=0.005):
        return "These are the series' own amplitudes, with no fade at all."
    if np.ptp(fade) < 0.005 * fade[0]:
        return "Every amplitude is scaled alike, which scales the ripple but does not remove it."
    if np.all(np.diff(amplitudes) <= 0) and amplitudes[1] > 0.7 * amplitudes[0] > 0:
        return "Your amplitudes start to fall far more slowly than 1/n. The fade must multiply 4/(πn), not replace it."
    if np.all(steps >= 0) and fade[0] < 0.5 * fade[-1]:
        return "Your fade runs the wrong way: it weakens the low harmonics and keeps the high ones."
    if fade[0] < 0.5 * fade.max() > fade[-1]:
        return "Your fade is a whole bell, so it weakens the first harmonics too. Use only its falling half."
    if fade.min() < -0.05 * fade[0] < 0:
        return f"Your fade goes through zero and turns negative by n = {ODD[np.argmax(fade < 0)]}: it is too short."
    if steps.max() > 0.05 * fade[0] > 0:
        return (
            f"Your fade rises again at n = {ODD[1:][np.argmax(steps > 0.01 * fade[0])]}. It should only fall."
        )
    if peak > 1.03 and fade[-1] > 0.2 * fade[0] > 0:
        return (
            f"At n = 25 your fade is still at {fade[-1] / fade[0]:.0%}, so the series still stops abruptly."
        )
    if np.allclose(steps, steps[0], atol=1e-3) and steps[0] < 0:
        return (
            "Your fade is a straight line, which weakens the first harmonics too soon. It needs a flat top."
        )
    if steps.argmin() == 0 and steps[0] < -0.02 * fade[0] < 0:
        return "Your fade is steepest at its start, which weakens the first harmonics too soon. It needs a flat top."
    if np.allclose(fade[fade > 0], fade[0]) and fade[0] > 0:
        return "Dropping harmonics only moves the abrupt stop. Fade them out gradually."
    if peak > 1.03 and steps[-3:].min() <= 0.9 * steps.min() < 0:
        return "Your fade is at its steepest near the end. It needs a curve that levels out near 0."
    if peak > 1.03 and steps.min() < -0.2 * fade[0] < 0:
        return (
            f"Your fade drops sharply near n = {ODD[1:][steps.argmin()]}, which is much like an abrupt stop."
        )
    if peak <= 1.03 and (fade[5] < 0.5 * fade[0] or fade[2] < 0.85 * fade[0]):
        return (
            f"Your fade falls too early, which rounds the edges: it leaves {fade[2]:.0%} at n = 5, "
            f"{fade[5]:.0%} at n = 11."
        )
    return "The top is flat enough, so scaling every amplitude a little would do." if flat_enough else ""


@goal()
def gentle_square(result):
    t = np.arange(2000) / 2000
    amplitudes = numbers(result)
    require(len(amplitudes) == 13, f"You give {len(amplitudes)} amplitudes, but n = 1, 3, ..., 25 needs 13.")
    wave = np.sin(2 * np.pi * np.outer(t, ODD)) @ amplitudes
    lowest = np.argmin(np.where((t >= 0.04) & (t <= 0.46), wave, np.inf))
    fault = fade_fault(amplitudes, wave.max(), wave[lowest])
    require(wave.max() <= 1.03, f"Your sum peaks at {wave.max():.3f}, above 1.03. {fault}".strip())
    require(
        wave[lowest] >= 0.97,
        f"Your sum is only {wave[lowest]:.3f} at t = {t[lowest]:.3f}, below 0.97. {fault}".strip(),
    )


gentle_square.hints(
    "The low harmonics set the height of the wave, and the abrupt stop after the last one makes the ripple. "
    "Which amplitudes can you afford to weaken?",
    "Multiply `4 / (np.pi * odd)` by a curve shaped like half a bell: it starts flat at 1, falls smoothly, and "
    "levels out near 0 just beyond $n = 25$. Too late a fade leaves ripple, and too early a fade rounds the edges.",
    r"The straight fade `1 - odd / 27` removes the overshoot, but it has already cut $n = 5$ to 81%, and the edges "
    r"sag. You want a curve that is flat at both ends, as $\cos^2\theta$ is from $\theta = 0$ to $\pi/2$. "
    r"How should $\theta$ depend on $n$?",
)

for words, fade in {
    "levels out": np.cos(np.pi * ODD / 54),
    "only the level": np.pi / 4 * np.cos(np.pi * ODD / 54) ** 2,
    "upside down": -(np.cos(np.pi * ODD / 54) ** 2),
    "not replace it": np.pi * ODD / 4 * np.cos(np.pi * ODD / 54) ** 2,
    "wrong way": np.hanning(26)[:13],
    "whole bell": np.hanning(13),
    "turns negative": np.cos(np.pi * ODD / 26),
    "rises again": np.cos(np.pi * ODD / 26) ** 2,
    "still stops abruptly": np.exp(-((ODD / 30) ** 2)),
    "only moves the abrupt stop": ODD < 15,
    "drops sharply": 1 / (1 + (ODD / 15) ** 12),
    "steepest at its start": np.exp(-ODD / 40),
    "falls too early": np.exp(-((ODD / 8) ** 2)),
}.items():
    gentle_square.rejects(words)(lambda fade=fade: 4 / (np.pi * ODD) * fade)


@gentle_square.rejects("no fade at all")
def _():
    return 4 / (np.pi * ODD)


@gentle_square.rejects("straight line")
def _():
    return 4 / (np.pi * ODD) * (1 - ODD / 26)  # a straight fade rounds the edges too much


@gentle_square.rejects("scaled alike")
def _():
    return 0.86 * 4 / (np.pi * ODD)


def walls(rng):
    yield np.array([2 + 0j]), 1.0, 0.5, 0.3
    yield np.array([1, 0.5, -0.5j]), 2.0, 1.0, 1.0
    for size in (2, 4, 7):
        X = (rng.normal(size=size) + 1j * rng.normal(size=size)).round(2)
        X[0] = X[0].real
        T, g, d = rng.uniform([1.5, 0.2, 0.1], [4, 0.9, 0.7]).round(2).tolist()
        yield X, T, g, d
    yield np.array([0, 1j, 1]), 0.4, -0.7, 0.53


@function(walls)
def with_echo(X, T, g, d):
    # Build the echoing signal and take it apart again: the mean over 4 len(X) instants is exact.
    t, Omega = T * np.arange(4 * len(X)) / (4 * len(X)), 2 * np.pi * np.arange(len(X)) / T
    y = (np.exp(1j * np.outer(t, Omega)) + g * np.exp(1j * np.outer(t - d, Omega))) @ X
    return np.fft.fft(y)[: len(X)] / len(t)


with_echo.hints(
    r"If the input is the one harmonic $e^{jn\Omega_0t}$, what is $x(t - d)$? Is it a number times the input?",
    r"Put one harmonic into $x(t) + g\,x(t - d)$, and take $e^{jn\Omega_0t}$ out as a factor. What is left is the "
    "number by which the wall multiplies that harmonic. Make an array of those numbers, one for each $n$ from 0 up.",
    r"$e^{jn\Omega_0(t - d)} = e^{-jn\Omega_0d}\,e^{jn\Omega_0t}$. With $T = 4$ and $d = 1$, the delay multiplies "
    r"$X_1$ by $e^{-j\pi/2} = -j$, and $X_2$ by $-1$. Now bring in $g$ and the direct sound.",
)

for message, factor in {
    "That is the echo alone. The direct sound arrives too.": lambda n, T, g, d: (
        g * np.exp(-2j * np.pi * n * d / T)
    ),
    "Your echo comes early. Putting t − d for t gives a minus sign in the exponent.": lambda n, T, g, d: (
        1 + g * np.exp(2j * np.pi * n * d / T)
    ),
    "You turn every harmonic by the same angle, but in the time d harmonic n turns n times as far as the first.": (
        lambda n, T, g, d: 1 + g * np.exp(-2j * np.pi * d / T)
    ),
    "The period is missing: harmonic n has the frequency 2πn/T.": lambda n, T, g, d: (
        1 + g * np.exp(-2j * np.pi * n * d)
    ),
    "Your frequencies are in hertz, but the exponent needs rad/s: 2πn/T.": lambda n, T, g, d: (
        1 + g * np.exp(-1j * n * d / T)
    ),
    "Your harmonics are numbered from 1, but the array begins with X₀.": lambda n, T, g, d: (
        1 + g * np.exp(-2j * np.pi * (n + 1) * d / T)
    ),
    "That is an echo with no delay. A delay changes the phase of each harmonic.": lambda n, T, g, d: 1 + g,
}.items():
    with_echo.slip(message)(lambda X, T, g, d, factor=factor: X * factor(np.arange(len(X)), T, g, d))


sine_series = written()


# Only in edition 1.


def coefficients(rng):
    yield np.array([2 + 0j])
    yield np.array([0, -0.5j])
    for size in (2, 4, 9):
        X = (rng.normal(size=size) + 1j * rng.normal(size=size)).round(2)
        X[0] = X[0].real
        yield X


@function(coefficients)
def hartley(X):
    # Build the signal and apply the definition: the mean over 4 len(X) instants is exact.
    size = 4 * len(X)
    x = np.fft.irfft(X, size) * size
    angles = 2 * np.pi * np.outer(np.arange(1 - len(X), len(X)), np.arange(size)) / size
    return (np.cos(angles) + np.sin(angles)) @ x / size


hartley.hints(
    r"Put $e^{-j\theta} = \cos\theta - j\sin\theta$ into the integral for $X_n$. Where do the two halves of "
    r"$\operatorname{cas}\theta$ appear?",
    r"Write the means of $x\cos\theta$ and $x\sin\theta$ in terms of the real and imaginary parts of $X_n$, and add "
    r"them. For negative $n$, first extend the array with $X_{-n} = X_n^*$, in the order $-M, \dots, M$ and with "
    "$X_0$ only once.",
    r"Take $x = \sin(2\pi t/T)$, for which `X` is `[0, -0.5j]`. The mean of $x\cos\theta$ is 0 and that of "
    r"$x\sin\theta$ is $\frac12$, so $H_1 = +\frac12$. How do you get that from `-0.5j`, and what is $H_{-1}$?",
)


@hartley.slip("Xₙ is defined with exp(−jθ), so the mean of x sin θ is minus its imaginary part.")
def _(X):
    return hartley.oracle(np.conj(X))


@hartley.slip("Those are right for n ≥ 0. Put the negative n in front, using X₋ₙ = Xₙ*.")
def _(X):
    return X.real - X.imag


@hartley.slip("H₋ₙ is not Hₙ: the sine in cas changes sign with n, and the cosine does not.")
def _(X):
    return np.r_[X[:0:-1], X].real - np.r_[X[:0:-1], X].imag


def both_sides(X):
    return np.r_[X[:0:-1].conj(), X]


@hartley.slip("The values for negative n are in the wrong order. They must run from n = −M up to n = −1.")
def _(X):
    return np.r_[(X.real + X.imag)[1:], X.real - X.imag]


@hartley.slip("H₀ appears twice. Leave X₀ out of the mirrored half.")
def _(X):
    return np.r_[(X.real + X.imag)[::-1], X.real - X.imag]


@hartley.slip("The values are right, but the negative n come last. The order is −M, ..., M.")
def _(X):
    return np.fft.ifftshift(hartley.oracle(X))


@hartley.slip("H₋ₙ is not −Hₙ: only the sine in cas changes sign with n.")
def _(X):
    return np.r_[-(X.real - X.imag)[:0:-1], X.real - X.imag]


@hartley.slip("That is only the cosine half of cas. The sine half is in the imaginary part of Xₙ.")
def _(X):
    return both_sides(X).real


@hartley.slip("Those are the complex Xₙ. Each Hₙ is real, and combines the real and imaginary parts.")
def _(X):
    return both_sides(X)


@hartley.slip("Those are the magnitudes of Xₙ. Hₙ combines the real and imaginary parts, with their signs.")
def _(X):
    return np.abs(both_sides(X))


@hartley.slip("Your values are doubled, as Aₙ and Bₙ are. Hₙ is a plain mean, like Xₙ.")
def _(X):
    return 2 * hartley.oracle(X)
