import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written


def tones(rng):
    yield from [(300, 2000), (1700, 2000), (2000, 2000), (1000, 2000), (0, 50)]
    for zone in range(8):
        fs = int(rng.choice([100, 8000, 44100]))
        yield round(fs * (zone + rng.uniform(0.1, 0.9)) / 2, 1), fs


@function(tones)
def alias(f, fs):
    return fs * np.abs(np.angle(np.exp(2j * np.pi * f / fs))) / (2 * np.pi)


@alias.slip("You have removed whole multiples of fs, but what is left above fs/2 still has to fold back.")
def _(f, fs):
    return f % fs


@alias.slip(
    "The pattern repeats every fs, not every fs/2: in every second half-band the alias runs downwards."
)
def _(f, fs):
    return f % (fs / 2)


@alias.slip("That handles one fold. A tone above fs needs whole multiples of fs removed first.")
def _(f, fs):
    return f if f <= fs / 2 else abs(fs - f)


product_rate = value(
    2 * (3000 + 2 * 500),
    slips={
        "That is the highest frequency in the product. The rate must exceed twice that.": 4000,
        "That would do for x alone, but multiplying signals adds their band edges.": 6000,
        "y appears twice in the product, so its band edge counts twice.": 7000,
    },
)


def delays(rng):
    yield np.array([0.0, 1.0, 0.0, 0.0]), 1.0
    yield np.array([0.0, 1.0, 0.0, 0.0]), 0.5
    yield np.array([2.0]), 0.0
    for size in (5, 9, 40):
        yield rng.normal(size=size).round(2), round(rng.uniform(-3, 3), 2)


@function(delays, points=3)
def fractional_delay(x, delay):
    # The inverse DTFT of X exp(-j omega delay), by Gauss-Legendre quadrature: no sinc is involved.
    nodes, weights = np.polynomial.legendre.leggauss(160)
    phasors = np.exp(1j * np.pi * np.outer(np.arange(len(x)), nodes))
    return (phasors @ (weights * (x @ phasors.conj()) * np.exp(-1j * np.pi * nodes * delay))).real / 2


@fractional_delay.slip(
    "Your signal moves the wrong way. A delay reads the curve at an earlier time, n - delay."
)
def _(x, delay):
    return fractional_delay.oracle(x, -delay)


@fractional_delay.slip("np.sinc(u) already is sin(πu)/(πu), so leave the π out of its argument.")
def _(x, delay):
    n = np.arange(len(x))
    return np.sinc(np.pi * (n[:, None] - delay - n)) @ x


chain_output = value(
    (30, (1 + np.cos(0.6 * np.pi)) / 2),
    points=2,
    tolerance=5e-3,
    slips={
        "The gain is right, but the converter can only give back a frequency below fs/2.": (70, 0.3455),
        "The frequency is right. Now find the filter's gain at ω = 2π · 30/100.": (30, 1),
        "The frequency is right, but this h has its outer taps at n = ±1, so H has cos ω, not cos 2ω.": (
            30,
            0.0955,
        ),
    },
)


@goal()
def anti_alias(result):
    taps = numbers(result)
    require(len(taps) <= 91, f"You use {len(taps)} taps, but the budget is 91.")
    f = np.fft.rfftfreq(24_000, 1 / 24_000)
    gain = 20 * np.log10(np.abs(np.fft.rfft(taps, 24_000)) + 1e-15)
    require(
        abs(gain[0]) <= 0.5, f"The gain at 0 Hz is {gain[0]:.1f} dB. Scale the taps so that they add up to 1."
    )
    worst = np.argmax(np.abs(gain[f <= 1500]))
    require(
        abs(gain[worst]) <= 0.5,
        f"The gain at {f[worst]:.0f} Hz is {gain[worst]:.2f} dB, outside ±0.5 dB. Try a higher cutoff or more taps.",
    )
    worst = np.argmax(np.where(f >= 2500, gain, -np.inf))
    require(
        gain[worst] <= -50,
        f"A tone at {f[worst]:.0f} Hz gets through at {gain[worst]:.1f} dB, above −50 dB. "
        "Near 2500 Hz, lower the cutoff or add taps; for lower side lobes, change the window.",
    )


@anti_alias.rejects("gets through")
def _():
    return np.sinc(np.arange(-45, 46) / 6) / 6  # no window


@anti_alias.rejects("add up to 1")
def _():
    return np.sinc(np.arange(-45, 46) / 6) * np.hamming(91)


@anti_alias.rejects("outside ±0.5 dB")
def _():
    return np.ones(6) / 6


@anti_alias.rejects("the budget is 91")
def _():
    return np.sinc(np.arange(-100, 101) / 6) * np.hamming(201) / 6


guard_band = written()
