import numpy as np
from scipy import integrate, signal

from dsplab.exercises import formula, function, goal, numbers, require, value, written


def frequencies(rng):
    return [0.0, *rng.uniform(-5, 5, size=6).round(2).tolist()]


@formula(frequencies)
def late_spike(Omega):
    def integrand(t):
        return np.exp(-abs(2 * t - 6) - 1j * Omega * t)

    return sum(integrate.quad(integrand, *side, complex_func=True)[0] for side in [(-9, 3), (3, 15)])


@late_spike.slip("The magnitude is right, but 2t − 6 = 2(t − 3): the delay is 3, not 6.")
def _(Omega):
    return 4 * np.exp(-6j * Omega) / (4 + Omega**2)


@late_spike.slip("That is the spike at t = 0. Now apply the delay rule.")
def _(Omega):
    return 4 / (4 + Omega**2)


sinc_energy = value(
    3 * np.pi,
    slips={
        "Parseval's theorem has a factor 1/(2π) on the frequency side.": 6 * np.pi**2,
        "A box of height 1 gives sin(3t)/(πt). How high must yours be?": 3 / np.pi,
        "The box runs from −3 to 3: negative frequencies carry energy too.": 1.5 * np.pi,
    },
)


def broadcasts(rng):
    for fs in (2000, 3000, 4000):
        t = np.arange(fs) / fs
        carrier, swing, rate = rng.integers(250, 400), rng.uniform(30, 60), rng.integers(2, 5)
        phase = 2 * np.pi * carrier * t + swing / rate * np.sin(2 * np.pi * rate * t + rng.uniform(0, 6))
        yield (1 + 0.4 * np.cos(6 * np.pi * t)) * np.cos(phase), fs


@goal(broadcasts)
def demodulate(result, x, fs):
    # Each record is one whole period, so the derivative rule gives the exact frequency.
    f = np.fft.fftfreq(len(x), 1 / fs)
    spectrum = np.fft.fft(x) * (f > 0)
    middle = slice(len(x) // 10, -len(x) // 10)
    true = (np.fft.ifft(f * spectrum) / np.fft.ifft(spectrum)).real[middle]
    found = numbers(result, x.shape)[middle]
    require(not np.allclose(found, 2 * np.pi * true, rtol=0.02), "That is in rad/s. Divide by 2π for hertz.")
    require(
        not np.allclose(found * fs, true, rtol=0.02),
        "That is in cycles per value. The values are 1/fs seconds apart.",
    )
    error = np.abs(found - true).max()
    require(
        error <= 2,
        f"Your frequency is out by up to {error:.1f} Hz, and the limit is 2 Hz. "
        "Take the angle of the analytic signal, and unwrap it before you differentiate.",
    )


@demodulate.rejects("rad/s")
def _(x, fs):
    return np.gradient(np.unwrap(np.angle(signal.hilbert(x)))) * fs


@demodulate.rejects("cycles per value")
def _(x, fs):
    return np.gradient(np.unwrap(np.angle(signal.hilbert(x)))) / (2 * np.pi)


@demodulate.rejects("unwrap it")
def _(x, fs):
    return np.gradient(np.angle(signal.hilbert(x))) * fs / (2 * np.pi)


def channels(rng):
    yield np.array([0.0, 5.0]), 10.0, 0.0
    for sign in (1, -1, 1, -1):
        a, b = round(sign * rng.uniform(8, 30), 1), round(rng.uniform(1, 6), 1)
        yield np.sort(rng.uniform(-15, 20, size=6)).round(1), a, b


@function(channels, points=3)
def dispersed(t, a, b):
    # The complex square root supplies the ±π/4.
    return np.exp(-(((t - b) / a) ** 2) + 0.5j * (t - b) ** 2 / a) / np.sqrt(2j * np.pi * a)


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


falling_whistle = written()
