import numpy as np
from scipy import signal

from dsplab.exercises import formula, function, goal, numbers, require, value, written

quietest_moment = value(
    (1.0, 12.0),
    slips={
        "An envelope of 5 is the loudest moment. At the quietest, the two arrows point opposite ways.": (
            5,
            ...,
        ),
        "The two tones cannot cancel completely, because their amplitudes differ.": (0, ...),
        "That is the envelope when the arrows are at right angles. It gets smaller still.": (
            np.sqrt(13),
            ...,
        ),
        "That is the mean of the two frequencies. Use the imaginary part of xₐ′/xₐ.": (..., 22),
        "That frequency belongs to the loudest moment. At the quietest, one arrow has the opposite sign.": (
            ...,
            21.6,
        ),
        "That is the stronger tone's frequency, but the weaker one changes how fast the sum turns.": (
            ...,
            20,
        ),
        "4 rad/s is how fast the envelope beats. The frequency wanted is how fast xₐ turns.": (..., 4),
        "The arrows are opposed in xₐ′ too, so its two terms subtract.": (..., 108),
        "That frequency is in hertz. Give it in rad/s.": (..., 12 / (2 * np.pi)),
    },
)
quietest_moment.hints(
    "The analytic signal is two arrows, of lengths 3 and 2. How do they lie when their sum is shortest?",
    r"Take $e^{j20t}$ out as a factor, from both $x_a$ and $x_a'$. Find the value of what is left at the quietest "
    r"moment. Then the envelope is $|x_a|$, and the frequency is the imaginary part of $x_a'/x_a$.",
    r"$x_a = e^{j20t}(3 + 2e^{j4t})$, which is shortest when $e^{j4t} = -1$. Differentiating gives "
    r"$x_a' = e^{j20t}(60j + 48j\,e^{j4t})$.",
)


def broadcasts(rng):
    for fs in (2000, 3000, 4000):
        t = np.arange(fs) / fs
        carrier, swing, rate = rng.integers(250, 400), rng.uniform(30, 60), rng.integers(2, 5)
        phase = 2 * np.pi * carrier * t + swing / rate * np.sin(2 * np.pi * rate * t + rng.uniform(0, 6))
        yield (1 + 0.4 * np.cos(6 * np.pi * t)) * np.cos(phase), fs


def multiple(found, pattern):
    """The constant by which `found` is a multiple of `pattern`, to within 1%, or None."""
    factor = found @ pattern / (pattern @ pattern)
    return factor if np.abs(found - factor * pattern).max() < 0.01 * np.abs(found).max() else None


def frequency_fault(found, true, x, fs, middle):
    """What a wrong frequency track is instead, or ""."""
    if factor := multiple(found, true):
        for known, message in [
            (2 * np.pi, "That is in rad/s. Divide by 2π for hertz."),
            (1 / fs, "That is in cycles per value. The values are 1/fs seconds apart."),
            (2 * np.pi / fs, "That is in radians per value: convert both the angle and the time."),
            (
                1 / fs**2,
                "You divided by fs instead of multiplying. The spacing, as np.gradient wants it, is 1/fs.",
            ),
            (
                2 * np.pi / fs**2,
                "You divided by fs instead of multiplying, and the angle is still in radians.",
            ),
            (np.pi**2, "That is π² times too high, which is what / 2 * np.pi does without brackets."),
            (4 * np.pi**2, "You multiplied by 2π where you should divide."),
            (2, "That is twice the frequency. One cycle is 2π radians, not π."),
            (-1, "The sign is wrong: your phase runs backwards."),
        ]:
            if np.isclose(factor, known, rtol=0.01, atol=0):
                return message
        if abs(factor - 1) > 0.01:
            return f"The shape is right, but it is the true frequency times {factor:.3g}."
    miss = found - true
    if np.abs(miss - fs / 2 * np.round(2 * miss / fs)).max() <= 2:
        return "Every error is a multiple of fs/2, from the angle's jumps of 2π: unwrap it before you differentiate."
    if np.ptp(found) <= 1e-6 * np.abs(found).max():
        return "Your result is one constant, but the frequency changes from moment to moment."
    if np.ptp(miss) <= 2 and abs(found.mean()) < 0.1 * true.mean():
        return "That is the deviation from the carrier. The whole frequency is wanted."

    def phase(z):
        return np.unwrap(np.angle(z))

    analytic = signal.hilbert(x)
    for message, patterns in {
        "That follows the envelope. The frequency is in the angle of the analytic signal.": [
            np.abs(analytic),
            np.gradient(np.abs(analytic)),
        ],
        "That follows the phase itself. The frequency is its rate of change.": [
            phase(analytic),
            np.angle(analytic),
        ],
        "That comes from the angle of a real signal, which is only ever 0 or π. Use the whole analytic signal.": [
            np.gradient(angle(real)) for real in (x, analytic.imag) for angle in (phase, np.angle)
        ],
        "That comes from x + 1j * signal.hilbert(x), but signal.hilbert already returns the whole analytic signal.": [
            np.gradient(phase(x + 1j * analytic))
        ],
        "That comes from an angle that was not unwrapped, and its scale is not hertz either.": [
            np.gradient(np.angle(analytic))
        ],
        "That is the phase divided by the time. The frequency is the slope of the phase at each moment.": [
            phase(analytic) / np.maximum(np.arange(len(x)), 1)
        ],
    }.items():
        if any(multiple(found, pattern[middle]) for pattern in patterns):
            return message
    return ""


@goal(broadcasts)
def demodulate(result, x, fs):
    # Each record is one whole period, so the derivative rule gives the exact frequency.
    f = np.fft.fftfreq(len(x), 1 / fs)
    spectrum = np.fft.fft(x) * (f > 0)
    middle = slice(len(x) // 10, -len(x) // 10)
    true = (np.fft.ifft(f * spectrum) / np.fft.ifft(spectrum)).real[middle]
    require(
        np.shape(result) != (len(x) - 1,),
        "Your result is one value shorter than x, as it is after np.diff. np.gradient keeps the length.",
    )
    found = numbers(result, x.shape)[middle]
    error = np.abs(found - true).max()
    fault = frequency_fault(found, true, x, fs, middle) if error > 2 else ""
    require(
        error <= 2, f"Your frequency is out by up to {error:.1f} Hz, and the limit is 2 Hz. {fault}".strip()
    )


demodulate.hints(
    r"The analytic signal is $A(t)\,e^{j\varphi(t)}$. The lab's receiver kept $A$. Which part holds the frequency?",
    r"Take the angle of `signal.hilbert(x)`, remove its jumps of $2\pi$, and find its slope. That slope is in radians "
    "per value, so convert it to cycles per second.",
    "Start with `phase = np.unwrap(np.angle(signal.hilbert(x)))`. For a steady 300 Hz tone with `fs = 2000`, it "
    "climbs by 0.9425 from each value to the next. What turns 0.9425 into 300?",
)


def turning_rate(z, fs):
    return np.gradient(np.unwrap(np.angle(z))) * fs / (2 * np.pi)


for words, wrong in {
    "radians per value": lambda x, fs: turning_rate(signal.hilbert(x), 2 * np.pi),
    "divided by fs": lambda x, fs: turning_rate(signal.hilbert(x), 1 / fs),
    "without brackets": lambda x, fs: turning_rate(signal.hilbert(x), fs) * np.pi**2,
    "runs backwards": lambda x, fs: turning_rate(signal.hilbert(x).conj(), fs),
    "one value shorter": lambda x, fs: turning_rate(signal.hilbert(x), fs)[1:],
    "one constant": lambda x, fs: np.full(len(x), 300),
    "deviation": lambda x, fs: signal.detrend(turning_rate(signal.hilbert(x), fs), type="constant"),
    "the envelope": lambda x, fs: np.abs(signal.hilbert(x)),
    "the phase itself": lambda x, fs: np.unwrap(np.angle(signal.hilbert(x))),
    "a real signal": turning_rate,
    "already returns": lambda x, fs: turning_rate(x + 1j * signal.hilbert(x), fs),
    "not hertz either": lambda x, fs: np.gradient(np.angle(signal.hilbert(x))),
    "divided by the time": lambda x, fs: np.unwrap(np.angle(signal.hilbert(x))) / np.arange(1, len(x) + 1),
}.items():
    demodulate.rejects(words)(wrong)


@demodulate.rejects("rad/s")
def _(x, fs):
    return np.gradient(np.unwrap(np.angle(signal.hilbert(x)))) * fs


@demodulate.rejects("cycles per value")
def _(x, fs):
    return np.gradient(np.unwrap(np.angle(signal.hilbert(x)))) / (2 * np.pi)


@demodulate.rejects("unwrap it")
def _(x, fs):
    return np.gradient(np.angle(signal.hilbert(x))) * fs / (2 * np.pi)


def swept_band(rng):
    return rng.uniform(200, 2000, size=5).round().tolist()


@formula(swept_band)
def sweep_level(Omega):
    t0 = np.log(Omega / 100) / 2
    return np.sqrt(2 * np.pi / (200 * np.exp(2 * t0)))


sweep_level.hints(
    r"At which instant does this sweep pass through $\Omega$, and how fast is its frequency changing then?",
    r"Differentiate $\varphi$ twice. Use $\varphi'(t_0) = \Omega$ to write $\varphi''(t_0)$ in terms of $\Omega$, "
    "and put that into the magnitude of the stationary-phase estimate.",
    r"$\varphi' = 100\,e^{2t}$, so at the stationary instant $100\,e^{2t_0} = \Omega$. You need not take a "
    r"logarithm: how is $\varphi''$ related to $\varphi'$?",
)

for message, wrong in {
    "That has φ′(t₀) under the root, where the estimate has φ″(t₀). Differentiate once more.": (
        lambda W: np.sqrt(2 * np.pi / W)
    ),
    "That takes φ″ at t = 0. It must be taken at the instant when the frequency is Ω.": (
        lambda W: np.sqrt(2 * np.pi / 200)
    ),
    "You solved φ(t₀) = Ω. It is the frequency, φ′(t₀), that must equal Ω.": lambda W: np.sqrt(
        np.pi / (2 * W)
    ),
    "That is the square of the magnitude. Take the root.": lambda W: np.pi / W,
    "The fraction is upside down: the faster the sweep passes, the lower the spectrum.": (
        lambda W: np.sqrt(W / np.pi)
    ),
}.items():
    sweep_level.slip(message)(wrong)


def channels(rng):
    yield np.array([0.0, 5.0]), 10.0, 0.0
    for a in (0.5, -0.5):
        yield np.array([1.8, 2.0, 2.3]), a, 2.0
    for sign in (1, -1, 1, -1):
        a, b = round(sign * rng.uniform(8, 30), 1), round(rng.uniform(1, 6), 1)
        yield np.sort(rng.uniform(-15, 20, size=6)).round(1), a, b


@function(channels, points=3)
def dispersed(t, a, b):
    # The complex square root supplies the ±π/4.
    return np.exp(-(((t - b) / a) ** 2) + 0.5j * (t - b) ** 2 / a) / np.sqrt(2j * np.pi * a)


dispersed.hints(
    r"Which part of $H$ is the gain $B(\Omega)$, which is the phase $\theta(\Omega)$, and which frequency arrives at "
    "the time $t$?",
    r"Solve $-\theta'(\Omega_0) = t$ for $\Omega_0$, which gives one frequency for each time. Put it into the lab's "
    r"estimate of $h(t)$. The root takes $|\theta''|$, and the $\pm\pi/4$ takes the sign of $\theta''$.",
    r"$B = e^{-\Omega^2}$ and $\theta = -a\Omega^2/2 - b\Omega$, "
    r"so the group delay is $a\Omega + b$. With $a = 10$ and "
    r"$b = 2$, the time $t = 7$ belongs to $\Omega_0 = 0.5$. What is $\theta''$, and what is its sign?",
)


@dispersed.slip("The ±π/4 takes the sign of θ″, and here θ″ = −a.")
def _(t, a, b):
    return dispersed.oracle(t, a, b) * 1j * np.sign(a)


@dispersed.slip("You always subtract π/4. It must follow the sign of θ″ = −a, and a can have either.")
def _(t, a, b):
    return dispersed.oracle(t, a, b) * (-1j if a < 0 else 1)


@dispersed.slip("You always add π/4, as the textbook does. It must follow the sign of θ″ = −a.")
def _(t, a, b):
    return dispersed.oracle(t, a, b) * (1j if a > 0 else 1)


@dispersed.slip("The magnitude is right, but the phase lacks its ±π/4.")
def _(t, a, b):
    return dispersed.oracle(t, a, b) * np.exp(0.25j * np.pi * np.sign(a))


def estimate_at(W, t, a, b):
    """The estimate with W taken as the stationary frequency."""
    return np.exp(-(W**2) + 1j * (W * t - a * W**2 / 2 - b * W)) / np.sqrt(2j * np.pi * a)


for message, frequency in {
    "The stationary frequency has the wrong sign. The group delay is −θ′, and θ has a minus of its own.": (
        lambda t, a, b: (b - t) / a
    ),
    "That solves θ′(Ω₀) = t. The group delay is −θ′.": lambda t, a, b: -(t + b) / a,
    "Check the sign of b when you solve −θ′(Ω₀) = t.": lambda t, a, b: (t + b) / a,
    "The stationary frequency leaves out b, which is part of the group delay too.": lambda t, a, b: t / a,
}.items():
    dispersed.slip(message)(lambda t, a, b, frequency=frequency: estimate_at(frequency(t, a, b), t, a, b))


@dispersed.slip("The magnitude is right, but the phase lacks the term Ω₀t.")
def _(t, a, b):
    return dispersed.oracle(t, a, b) * np.exp(-1j * t * (t - b) / a)


@dispersed.slip("The phase has −Ω₀t, as in the forward transform. The inverse has +Ω₀t.")
def _(t, a, b):
    return dispersed.oracle(t, a, b) * np.exp(-2j * t * (t - b) / a)


@dispersed.slip("The phase is right, but the gain B(Ω₀) is missing.")
def _(t, a, b):
    return dispersed.oracle(t, a, b) * np.exp(((t - b) / a) ** 2)


@dispersed.slip("The gain is taken at t, but B is a function of frequency: take it at Ω₀.")
def _(t, a, b):
    return dispersed.oracle(t, a, b) * np.exp(((t - b) / a) ** 2 - t**2)


@dispersed.slip("That has the forward estimate's scale, √(2π/|θ″|). For h(t), the 2π is in the denominator.")
def _(t, a, b):
    return dispersed.oracle(t, a, b) * 2 * np.pi


@dispersed.slip("For a negative a you take the root of a negative number. The formula has |θ″|.")
def _(t, a, b):
    return dispersed.oracle(t, a, b) * (np.nan if a < 0 else 1)


@dispersed.slip("That is the exact impulse response. The task asks for the stationary-phase estimate of it.")
def _(t, a, b):
    return np.exp(-((t - b) ** 2) / (4 + 2j * a)) / np.sqrt(np.pi * (4 + 2j * a))


flat_sweep = written()
