import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written
from dsplab.signals import Signal

omega_440 = value(
    2 * np.pi * 440 / 16_000,
    slips={
        "That is in cycles per sample. Each cycle is 2π radians.": 440 / 16_000,
        "That is in radians per second. How long does one sample last?": 2 * np.pi * 440,
        "That is the number of samples in a cycle. What angle does each of them cover?": 16_000 / 440,
    },
)

warped = value(
    Signal([5, 4, 3], start=1),
    points=2,
    slips={
        "That is v(−2(n − 5)): a shift made last is doubled too. Which sample belongs at n = 1?": Signal(
            [9, 1, 1], start=3
        ),
        "That is v(−5 − 2n), so the shift went the wrong way. At n = 1 you need v(3).": Signal(
            [5, 4, 3], start=-4
        ),
        "That is v(2n − 5). As n rises, 5 − 2n falls, so the values come in reverse order.": Signal(
            [3, 4, 5], start=2
        ),
    },
)


def tones(rng):
    yield from [(1000, 8000), (3000, 8000), (440, 16_000), (100, 100), (50, 100), (130, 100)]
    for fs in (360, 8000, 44_100):
        yield 5 * int(rng.integers(1, fs // 5)), fs


@function(tones, forbid=["dsplab.signals.period"])
def tone_period(f, fs):
    return 1 + int(np.argmax(f * np.arange(1, fs + 1) % fs == 0))


@tone_period.slip("That is the number of cycles in a period, k. The period is the denominator of k/N.")
def _(f, fs):
    return f // np.gcd(f, fs)


@tone_period.slip("That is the factor that f and fs share. Use it to put f/fs in lowest terms.")
def _(f, fs):
    return np.gcd(f, fs)


@tone_period.slip("fs/f is the length of one cycle. If that is not whole, the period takes several cycles.")
def _(f, fs):
    return fs / f


def complex_signals(rng):
    yield Signal([2 + 1j])
    yield Signal([2, 4], start=1)
    for size in (2, 3, 6):
        yield Signal([1, 1j] @ rng.integers(1, 9, (2, size)), start=rng.integers(-4, 3))


@function(complex_signals)
def conjugate_parts(x):
    real, imaginary = Signal(x.values.real, x.start), Signal(x.values.imag, x.start)
    return real.even() + 1j * imaginary.odd(), real.odd() + 1j * imaginary.even()


@conjugate_parts.slip("Those are the even and odd parts. The mirror image must be conjugated as well.")
def _(x):
    return x.even(), x.odd()


@conjugate_parts.slip("You conjugate, but the mirror image must be reversed in time as well.")
def _(x):
    return (x + x.conj()) / 2, (x - x.conj()) / 2


least_energy = written()


@goal()
def loop(result):
    table = numbers(result)
    require(len(table) <= 250, f"Your table has {len(table)} samples, but there is room for only 250.")
    power = np.mean(table**2)
    require(power > 0, "Your table is silent.")
    shares = np.abs(np.fft.fft(table)[: len(table) // 2 + 1]) ** 2 / (len(table) ** 2 * power)
    cycles = np.argmax(shares)
    require(
        2 * shares[cycles] > 0.9999,
        "Repeated, this is not a pure tone. The table must hold a whole number k of cycles in its N samples: "
        "use the frequency k/N itself, and n = 0, ..., N − 1.",
    )
    f = 8000 * cycles / len(table)
    require(
        abs(f - 261.63) <= 0.1,
        f"The loop is smooth, but k/N = {cycles}/{len(table)} gives {f:.2f} Hz. Look for a closer fraction.",
    )
    require(
        abs(power - 0.02) <= 0.0002, f"The pitch is right, but the average power is {power:.4g}, not 0.02."
    )


@loop.rejects("not a pure tone")
def _():
    return 0.2 * np.cos(2 * np.pi * 261.63 * np.arange(200) / 8000)


@loop.rejects("closer fraction")
def _():
    return 0.2 * np.cos(2 * np.pi * 5 * np.arange(153) / 153)


@loop.rejects("average power")
def _():
    return 0.5 * np.cos(2 * np.pi * 7 * np.arange(214) / 214)


@loop.rejects("room for only 250")
def _():
    return 0.2 * np.cos(2 * np.pi * 26 * np.arange(795) / 795)
