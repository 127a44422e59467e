import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written
from dsplab.signals import Signal

V = Signal([3, 1, 4, 1, 5, 9], start=-1)


def v_at(slope, offset):
    """v(slope n + offset)."""
    return Signal(V(slope * np.arange(-12, 13) + offset), start=-12)


warped = value(
    Signal([5, 4, 3], start=1),
    points=2,
    slips={
        "That is v(−2(n − 5)): a shift made last is doubled too. Which sample belongs at n = 1?": v_at(
            -2, 10
        ),
        "That is v(−5 − 2n), so the shift went the wrong way. At n = 1 you need v(3).": v_at(-2, -5),
        "That is v(−2(n + 5)): the shift went the wrong way, and was doubled by being made last.": v_at(
            -2, -10
        ),
        "That is v(2n − 5). As n rises, 5 − 2n falls, so the values come in reverse order.": v_at(2, -5),
        "That is v(5 + 2n). The reversal is missing.": v_at(2, 5),
        "That is v(2(n − 5)): it is not reversed, and a shift made last is doubled too.": v_at(2, -10),
        "That is v(2(n + 5)): it is not reversed, and a shift made last is doubled too.": v_at(2, 10),
        "That is v(5 − n). The factor 2 keeps only every second sample.": v_at(-1, 5),
        "That is v(−2n). The shift is missing.": v_at(-2, 0),
        "That is v(4 − 2n), which is what you get if v starts at n = 0. It starts at n = −1.": v_at(-2, 4),
        "Those are v's samples at even times, but 5 − 2n is always odd.": v_at(-2, 6),
        "That is v((5 − n)/2). Multiplying n by 2 drops samples; it does not put zeros between them.": (
            V.upsample(2).reverse().shift(5)
        ),
        "That is v(5 − n/2). Multiplying n by 2 drops samples; it does not put zeros between them.": (
            V.shift(-5).reverse().upsample(2)
        ),
        "The values are right, but they start at n = 0, where you need v(5). Give the Signal its start.": v_at(
            -2, 3
        ),
        "The values are right, but you kept v's own start. Which n first puts 5 − 2n inside v?": v_at(-2, 1),
        "The values are right, but they start at n = 3. That is either the first argument of v or the last n; "
        "the start is the first n.": v_at(-2, 9),
        "The values are right, but the 5 is not the start. Which n first puts 5 − 2n inside v?": v_at(-2, 13),
        "The times are right, but the values are in v's own order. As n rises, 5 − 2n falls.": v_at(2, -3),
        "You stop too soon: v has a sample at −1 as well, and 5 − 2n reaches it.": Signal([5, 4], start=1),
    },
)
warped.hints(
    "For which whole $n$ does $5 - 2n$ fall on one of the times at which $v$ has a value?",
    "Make a table with three rows: $n$, then $5 - 2n$, then $v$ at that time. Read off the values in order of rising "
    "$n$. The `start` of your `Signal` is the first $n$ in your list.",
    "The values of $v$ sit at the times $-1$ to 4. At $n = 0$ you need $v(5)$, which is outside, so it is 0. "
    "At $n = 1$ you need $v(3) = 5$. Carry on until you leave $v$ at the other end.",
)


SLOW, PHASE = 0.2 * np.pi, 0.6 * np.pi - 0.4

thinned = value(
    (SLOW, PHASE),
    points=2,
    slips={
        "The other way round: give the frequency first, and then the phase.": (PHASE, SLOW),
        "That frequency gives the right samples, but it is above π. Find its twin between 0 and π.": (
            1.8 * np.pi,
            ...,
        ),
        "Your frequency is negative. Negate the whole angle, which a cosine does not notice.": (-SLOW, ...),
        "You took π from the frequency, which flips every second sample. Only whole turns are invisible.": (
            0.8 * np.pi,
            ...,
        ),
        "That is the frequency of x. Each step of y moves three samples along x.": (0.6 * np.pi, ...),
        "Your frequency is in units of π, but radians per sample are wanted.": (0.2, ...),
        "When you negate the frequency, the phase changes sign with it.": (..., -PHASE),
        "Your phase is that of x(3(n − 1)). In x(3n − 1), the shift is one sample of x, not three.": (
            ...,
            -0.2 * np.pi - 0.4,
        ),
        "Your phase is that of x(3n + 1): the shift went the wrong way.": (..., -0.6 * np.pi - 0.4),
        "Your phase is that of x(3n). The shift by one sample changes it too.": (..., -0.4),
        "Your phase is still that of x. Both the shift and the change of sign act on it.": (..., 0.4),
        "You took 1 from the angle. The −1 is a time, so it is multiplied by the frequency.": (..., 0.6),
        "You negated only part of the phase. The 0.4 changes sign as well.": (..., 0.6 * np.pi + 0.4),
    },
)
thinned.hints(
    "By what angle does $y$ advance from one sample to the next, and which smaller step would look the same?",
    r"Put $3n - 1$ in place of $n$, and sort the angle into a multiple of $n$ and a constant. Remove whole turns "
    r"from the frequency. If it is then negative, use $\cos(-\theta) = \cos\theta$ on the whole angle.",
    r"$y(n) = \cos(0.6\pi(3n - 1) + 0.4) = \cos(1.8\pi n - 0.6\pi + 0.4)$. The frequency $1.8\pi$ is above $\pi$. "
    "What is left when you take a full turn from it?",
)


def tones(rng):
    yield from [(1000, 8000), (3000, 8000), (440, 16_000), (100, 100), (50, 100), (130, 100)]
    yield from [(7, 100), (32, 100)]  # no common factor, and more twos in f than in fs
    for fs in (360, 8000, 44_100):
        yield 5 * int(rng.integers(1, fs // 5)), fs


@function(tones, forbid=["dsplab.signals.period"])
def tone_period(f, fs):
    return 1 + int(np.argmax(f * np.arange(1, fs + 1) % fs == 0))


tone_period.hints(
    "Each sample advances the tone by `f / fs` of a cycle. "
    "After how many samples has it made a whole number of cycles?",
    "Write `f / fs` as a fraction $k/N$ in lowest terms, by dividing above and below by their greatest common divisor. "
    "Then decide which of $k$ and $N$ counts samples.",
    "For 3000 Hz at 8000 Hz, `np.gcd` gives 1000, and the fraction becomes 3/8. One of those numbers counts cycles, "
    "and the other counts samples. How do you get the second from `fs` and the 1000?",
)


@tone_period.slip("That is the number of cycles in a period, k. The period is the denominator of k/N.")
def _(f, fs):
    return f // np.gcd(f, fs)


@tone_period.slip("That is the factor that f and fs share. Use it to put f/fs in lowest terms.")
def _(f, fs):
    return np.gcd(f, fs)


@tone_period.slip("fs/f is the length of one cycle. If that is not whole, the period takes several cycles.")
def _(f, fs):
    return fs / f


for rounded, direction in [(np.floor, "down"), (np.ceil, "up"), (np.round, "to the nearest sample")]:
    tone_period.slip(
        f"That is one cycle, fs/f, rounded {direction}. The samples repeat only after a whole number of cycles."
    )(lambda f, fs, rounded=rounded: rounded(fs / f))


@tone_period.slip("That is the least common multiple of f and fs. The period is the denominator of f/fs.")
def _(f, fs):
    return np.lcm(f, fs)


@tone_period.slip("That is the period in seconds. Count it in samples.")
def _(f, fs):
    return 1 / np.gcd(f, fs)


@tone_period.slip("The tone does repeat after fs samples, but it may do so sooner. Put f/fs in lowest terms.")
def _(f, fs):
    return fs


def complex_signals(rng):
    yield Signal([2 + 1j])
    yield Signal([2, 4], start=1)
    for size in (2, 3, 6):
        yield Signal([1, 1j] @ rng.integers(1, 9, (2, size)), start=rng.integers(-4, 3))


@function(complex_signals)
def conjugate_parts(x):
    real, imaginary = Signal(x.values.real, x.start), Signal(x.values.imag, x.start)
    return real.even() + 1j * imaginary.odd(), real.odd() + 1j * imaginary.even()


conjugate_parts.hints(
    "The even and odd parts are built from $x(n)$ and its mirror image $x(-n)$. Which mirror image does a conjugate "
    "symmetric signal equal?",
    "Build $x^*(-n)$ as a `Signal`, with methods that keep track of time. Then combine it with `x` just as the "
    "formulas for the even and odd parts do.",
    "If $x$ has the single value $2 + j$ at $n = 1$, then $x^*(-n)$ has $2 - j$ at $n = -1$. `x.reverse()` moves it "
    "there, while `x.values[::-1]` would not. What are half the sum and half the difference?",
)


@conjugate_parts.slip("Those are the even and odd parts. The mirror image must be conjugated as well.")
def _(x):
    return x.even(), x.odd()


@conjugate_parts.slip("You conjugate, but the mirror image must be reversed in time as well.")
def _(x):
    return (x + x.conj()) / 2, (x - x.conj()) / 2


def split_by(x, mirror):
    return (x + mirror) / 2, (x - mirror) / 2


@conjugate_parts.slip(
    "Your mirror image is turned round in place. It must be mirrored about n = 0: use x.reverse()."
)
def _(x):
    return split_by(x, Signal(x.values[::-1], x.start).conj())


@conjugate_parts.slip(
    "Your mirror image starts at −start, but that is where it should end. x.reverse() sees to this."
)
def _(x):
    return split_by(x, Signal(x.values[::-1], -x.start).conj())


@conjugate_parts.slip(
    "Your mirror image has lost its start, and begins at n = 0. x.reverse() keeps track of time."
)
def _(x):
    return split_by(x, Signal(x.values[::-1]).conj())


@conjugate_parts.slip(
    "Those are the even and odd parts, conjugated. Conjugate only the mirror image, not x itself."
)
def _(x):
    return x.even().conj(), x.odd().conj()


@conjugate_parts.slip("Your parts add up to twice x. Each must be halved.")
def _(x):
    return split_by(2 * x, 2 * x.reverse().conj())


@conjugate_parts.slip("The second part has the wrong sign: subtract the mirror image from x.")
def _(x):
    return ..., (x.reverse().conj() - x) / 2


least_energy = written()


def sinusoid_step(table):
    """The table's ω if it is one sinusoid, for which x(n + 1) + x(n − 1) = 2 cos(ω) x(n); otherwise None."""
    inner, neighbours = table[1:-1], table[2:] + table[:-2]
    if len(inner) < 3 or not inner.any():
        return None
    cosine = neighbours @ inner / (2 * inner @ inner)
    fits = abs(cosine) <= 1 and np.abs(neighbours - 2 * cosine * inner).max() <= 1e-6 * np.abs(table).max()
    return np.arccos(cosine) if fits else None


def jump_fault(table):
    """Why a table does not loop as a pure tone, or ""."""
    step, size = sinusoid_step(table), len(table)
    if step is None:
        return (
            "It is a sinusoid plus a constant."
            if sinusoid_step(np.diff(table))
            else "It is not a single sinusoid."
        )
    f, per_sample = 8000 * step / (2 * np.pi), step / (2 * np.pi)
    but_one = per_sample * (size - 1)
    if round(but_one) and abs(but_one - round(but_one)) < 1e-6:
        return "Its last sample repeats the first, as np.linspace would have it. Stop one sample earlier."
    found = f"Its {size} samples hold {per_sample * size:.4g} cycles of a {f:.2f} Hz tone, so it jumps at the restart."
    if abs(f - 261.63) < 0.001:
        return f"{found} Build it from a fraction k/N instead of from 261.63 itself."
    if abs(2 * np.pi * f - 261.63) < 2:
        return f"{found} The frequency is too low by a factor 2π."
    if abs(8000 * f - 261.63) < 2:
        return (
            f"{found} You divided by the sampling rate once too often: k/N is already in cycles per sample."
        )
    if abs(2 * f - 261.63) < 2:
        return f"{found} The frequency is half what it should be: one cycle is 2π radians."
    return f"{found} The number of cycles must be whole."


def power_fault(power, size):
    """Which known mistake gives this power, or ""."""
    for amplitude, message in [
        (0.02, "You made the amplitude 0.02, but that figure is the power."),
        (
            np.sqrt(0.02),
            "Your amplitude is √0.02, but a cosine's power is only half of its squared amplitude.",
        ),
        (2 * 0.02, "Your amplitude is what its square should be. Take the root."),
        (np.sqrt(0.02 / 2), "In solving A²/2 = 0.02, you divided by 2 where you should multiply."),
        (2 * np.sqrt(0.02), "In solving A²/2 = 0.02, the 2 belongs under the root."),
        (
            np.sqrt(2 * 0.02 / size),
            "Your table's energy is 0.02. The power is the mean of the squares, not their sum.",
        ),
        (0.5, "The amplitude is still the 0.5 of the lab's table."),
        (1, "The amplitude is still 1."),
    ]:
        if np.isclose(np.sqrt(2 * power), amplitude, rtol=0.01):
            return message
    return f"Your amplitude is {np.sqrt(2 * power):.4g}."


@goal()
def loop(result):
    table = numbers(result)
    size = len(table)
    require(size <= 250, f"Your table has {size} samples, but there is room for only 250.")
    power = np.mean(table**2)
    require(power > 0, "Your table is silent.")
    require(
        np.ptp(table) > 1e-9 * np.sqrt(power),
        "All your samples are equal: each advances by whole cycles, or none.",
    )
    shares = np.abs(np.fft.fft(table)[: size // 2 + 1]) ** 2 / (size**2 * power)
    cycles = np.argmax(shares)
    require(
        cycles and 2 * shares[cycles] > 0.9999,
        f"Repeated, this table is not a pure tone. {jump_fault(table)}",
    )
    f = 8000 * cycles / size
    length_will_do = abs(8000 * round(261.63 * size / 8000) / size - 261.63) <= 0.1
    require(
        abs(f - 261.63) <= 0.1,
        f"The loop is smooth, but k/N = {cycles}/{size} gives {f:.2f} Hz, not within 0.1 Hz of 261.63. "
        + (
            "This N will do, with another k."
            if length_will_do
            else "No k suits this N: look for a closer fraction."
        ),
    )
    require(
        abs(power - 0.02) <= 0.0002,
        f"The pitch is right, but the average power is {power:.4g}, not 0.02. {power_fault(power, size)}",
    )


loop.hints(
    "If $N$ samples hold exactly $k$ cycles, the table restarts without a jump. What frequency do you then hear at "
    "8000 samples a second?",
    r"For each $N$ up to 250, find the whole $k$ that brings $8000\,k/N$ nearest to 261.63, and keep the best pair. "
    r"Build the cosine from that fraction, for $n = 0, \dots, N - 1$. Get its amplitude from the power, $A^2/2$.",
    r"For $N = 200$, the tone would make $200 \times 261.63/8000 = 6.54$ cycles. The nearest whole number is 7, which "
    "gives 280 Hz: far too high. Let a loop over $N$ repeat that sum.",
)

for words, table in {
    "repeats the first": 0.2 * np.cos(np.linspace(0, 14 * np.pi, 214)),
    "a factor 2π": 0.2 * np.cos(7 * np.arange(214) / 214),
    "half what it should be": 0.2 * np.cos(7 * np.pi * np.arange(214) / 214),
    "plus a constant": 0.1 + 0.2 * np.cos(14 * np.pi * np.arange(214) / 214),
    "samples are equal": 0.2 * np.cos(14 * np.pi * np.arange(214)),
    "another k": 0.2 * np.cos(2 * np.pi * np.arange(214) / 214),
    "only half of its squared amplitude": np.sqrt(0.02) * np.cos(14 * np.pi * np.arange(214) / 214),
}.items():
    loop.rejects(words)(lambda table=table: table)


@loop.rejects("instead of from 261.63")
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


# Only in edition 1.

OMEGA = 2 * np.pi * 440 / 16_000

omega_440 = value(
    OMEGA,
    slips={
        "That is in cycles per sample, but radians per sample are wanted.": 440 / 16_000,
        "That is in radians per second. How long does one sample last?": 2 * np.pi * 440,
        "That is the number of samples in a cycle. What angle does each of them cover?": 16_000 / 440,
        "The ratio is upside down: a higher tone must advance further with each sample.": 2
        * np.pi
        * 16_000
        / 440,
        "You multiplied by the sampling rate, but Δt is its reciprocal.": 2 * np.pi * 440 * 16_000,
        "That counts π radians to a cycle, which is only half a turn.": np.pi * 440 / 16_000,
        "That is a fraction of half the sampling rate, or ω in units of π. Give radians.": 440 / 8000,
        "You divided by 8000. The sampling rate here is 16,000 Hz.": 2 * np.pi * 440 / 8000,
        "That is in degrees per sample, but radians are wanted.": 360 * 440 / 16_000,
        "You divided by 2π. Going from cycles to radians makes the number larger.": 440
        / 16_000
        / (2 * np.pi),
        "The tone is in hertz, so the rate must be in hertz too, not in kilohertz.": 2 * np.pi * 440 / 16,
        "That is ω for a 1 Hz tone. The 440 is missing.": 2 * np.pi / 16_000,
        "That is a tone with 440 samples in each cycle. This one has 440 cycles in each second.": 2
        * np.pi
        / 440,
        "That is Δt, the time between samples. By what angle does the tone advance in that time?": 1 / 16_000,
        "That is cos ω, a sample of the tone. The angle itself is wanted.": np.cos(OMEGA),
        "That is close, but four significant digits are needed.": round(OMEGA, 3),
        "That is rounded too far. Give four significant digits, or the expression.": round(OMEGA, 2),
    },
)
omega_440.hints(
    "How much of one cycle does the tone get through between one sample and the next?",
    r"Match $\cos(2\pi f\,n\Delta t)$ with $\cos(\omega n)$: whatever multiplies $n$ is $\omega$. The time "
    r"$\Delta t$ is one over the sampling rate.",
    "One sample lasts 1/16,000 of a second, in which the tone makes 440/16,000 = 0.0275 of a cycle. "
    "How many radians is that?",
)
