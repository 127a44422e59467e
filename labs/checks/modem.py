import numpy as np
from scipy import signal

from dsplab.exercises import function, goal, numbers, require, written

# The project shows the standard and the channel to the student, and a test keeps the copies alike.
FS, CARRIER, L = 8000, 2000, 16  # in Hz, in Hz, and the samples for each symbol
OFFSETS = np.arange(-3 * L, 3 * L + 1) / L  # in symbols
PULSE = (np.sinc(2 * OFFSETS - 0.5) + np.sinc(2 * OFFSETS + 0.5)) / np.sqrt(L)


def to_symbols(bits):
    signs = 1 - 2 * np.asarray(bits, dtype=float)
    return (signs[0::2] + 1j * signs[1::2]) / np.sqrt(2)


TRAINING = to_symbols(signal.max_len_seq(10)[0][:512])  # a fixed pattern that looks like noise
HEAD, TAIL = TRAINING[:128], TRAINING[128:]


def packet(bits):
    return np.concatenate([HEAD, to_symbols(bits), TAIL])


def sample_at(x, positions):
    """The band-limited signal through the samples x, read at positions that need not be whole numbers."""
    fine = signal.resample_poly(x, 8, 1)
    return np.interp(8 * positions, np.arange(len(fine)), fine, left=0, right=0)


def channel(sound, rng, delay=0.0, snr=30.0, echoes=(), ppm=0.0, sway=0.0):
    """What a microphone hears. `delay` and `sway` are in samples, and each echo is a pair (samples late, gain)."""
    n = np.arange(len(sound) + round(delay) + 800)
    moved = sway * np.sin(2 * np.pi * (0.4 * n / FS + rng.uniform()))
    positions = (n - delay - moved) / (1 + ppm / 1e6)
    heard = sum(gain * sample_at(sound, positions - late) for late, gain in [(0, 1), *echoes])
    return heard + rng.normal(size=len(n)) * 10 ** (-snr / 20) / np.sqrt(2)


def complex_noise(rng, size):
    return (rng.normal(size=size) + 1j * rng.normal(size=size)).round(2)


def noisy_symbols(rng):
    yield np.array([0.9 - 0.2j])
    yield np.array([-0.1 + 0.8j, -2 - 0.01j, 0.3 + 0.4j])
    yield complex_noise(rng, 20) + 0.001 + 0.001j


def signs_of(symbols):
    return np.array([symbols.real < 0, symbols.imag < 0], dtype=int)


@function(noisy_symbols, points=1)
def decide(symbols):
    return signs_of(symbols).T.ravel()


decide.hints(
    "Which lines of the complex plane lie half-way between neighbouring symbols?",
    "The nearest symbol is the one in the same quadrant. So the sign of the real part gives one bit, and the sign of "
    "the imaginary part gives the next. Deal the two sets of bits into one array, in turn.",
    "Start with `bits = np.zeros(2 * len(symbols), int)`. The real parts then fill `bits[0::2]`.",
)
decide.slip("Every bit is inverted. A 0 is sent as the positive value.")(lambda s: 1 - signs_of(s).T.ravel())
decide.slip("The real part carries the first bit of each pair.")(lambda s: signs_of(s)[::-1].T.ravel())
decide.slip("All the first bits come before all the second bits. They must take turns.")(
    lambda s: signs_of(s).ravel()
)


def carrier(size):
    return np.sqrt(2) * np.exp(2j * np.pi * CARRIER / FS * np.arange(size))


def shaped(symbols):
    return np.pad(signal.upfirdn(PULSE, symbols, up=L), (0, L - 1))


def on_air(baseband):
    return (baseband * carrier(len(baseband))).real


def few_symbols(rng):
    for count in (1, 2, 9):
        yield to_symbols(rng.integers(0, 2, 2 * count))
    yield complex_noise(rng, 4)


@function(few_symbols, forbid=["scipy.signal.upfirdn"])
def modulate(symbols):
    return on_air(shaped(symbols))


modulate.hints(
    "What must you convolve with `PULSE`, to get a scaled copy of it every `L` samples?",
    "Put the symbols into a complex array of zeros, `L` apart, and convolve it with the pulse in full. Multiply by the "
    "complex carrier, take the real part, and scale it.",
    "Begin with `impulses = np.zeros(L * len(symbols), complex)` and `impulses[::L] = symbols`. Without `complex`, "
    "half of the bits would be lost.",
)
modulate.slip("Only the real parts of the symbols are sent.")(lambda s: on_air(shaped(s.real)))
modulate.slip("The carrier turns the wrong way: the transmitter's exponent is positive.")(
    lambda s: on_air(shaped(s.conj()))
)
modulate.slip("The factor √2 is missing.")(lambda s: on_air(shaped(s)) / np.sqrt(2))
modulate.slip("Each symbol is held for L samples before the pulse. It should be followed by zeros.")(
    lambda s: on_air(np.convolve(np.repeat(s, L), PULSE))
)


def off_air(sound, skip=6 * L):
    return np.convolve(sound * carrier(len(sound)).conj(), PULSE)[skip:][: len(sound)]


def short_sounds(rng):
    yield on_air(shaped(to_symbols([0, 1])))
    for size in (131, 200):
        yield rng.normal(size=size).round(2)


@function(short_sounds)
def demodulate(sound):
    return off_air(sound)


demodulate.hints(
    "Which multiplication brings the band at 2000 Hz down to 0 Hz, and what then removes the copy at 4000 Hz?",
    "Multiply by the conjugate carrier and by √2. Convolve with `PULSE` in full, and drop the samples before the first "
    "symbol's peak.",
    "The pulse has 97 taps and peaks at tap 48. Having passed through it twice, the first symbol peaks at sample 96.",
)
demodulate.slip("The carrier turns the wrong way: the receiver's exponent is negative.")(
    lambda sound: off_air(sound).conj()
)
demodulate.slip("Only one pulse's delay is removed. The transmitter's pulse delays the symbols too.")(
    lambda sound: off_air(sound, 3 * L)
)
demodulate.slip("The factor √2 is missing.")(lambda sound: off_air(sound) / np.sqrt(2))


def sent(rng, count, **troubles):
    """The sound at a microphone of unknown gain, and the bits that it carries."""
    bits = rng.integers(0, 2, 2 * count)
    return 10 ** rng.uniform(-2, 0) * channel(on_air(shaped(packet(bits))), rng, **troubles), bits


def late_packets(rng):
    # The four delays differ by a quarter of the carrier's cycle, beyond a whole number of cycles.
    for delay in 4 * rng.integers(0, 600, 4) + np.arange(4):
        yield off_air(sent(rng, 40, delay=delay, snr=3)[0]), delay


@goal(late_packets, points=2)
def find_start(result, baseband, *, delay):
    found = float(numbers(result, ()))
    causes = {L * len(HEAD) - 1: "where the head ends", L * len(HEAD) // 2: "the middle of the head"}
    named = [f" That is {cause}." for late, cause in causes.items() if abs(found - delay - late) <= L]
    require(
        abs(found - delay) <= 3, f"The head starts at sample {delay}, and you say {found:g}.{''.join(named)}"
    )


find_start.hints(
    "If the head started at sample $m$, which samples would hold its symbols, and what would they add up to once each "
    "was multiplied by its own symbol's conjugate?",
    "Space the head's symbols `L` apart with zeros, and correlate the baseband with that. The phase is unknown, so "
    "look for the largest magnitude.",
    'With the spaced symbols in `template`, entry `m` of `signal.correlate(baseband, template, "valid")` is the sum '
    "$c(m)$. SciPy takes the conjugate of the second argument for you.",
)


def correlation(baseband, known=HEAD, mode="valid"):
    return signal.correlate(baseband, np.kron(known, signal.unit_impulse(L)), mode)


find_start.rejects("where the head ends")(lambda b: np.abs(correlation(b, mode="full")).argmax())
find_start.rejects("the middle of the head")(lambda b: np.abs(correlation(b, mode="same")).argmax())
find_start.rejects("The head starts at")(lambda b: correlation(b).real.argmax())


def smeared(rng):
    yield np.array([2j, -2j, 2j, 1j]), np.array([1.0 + 0j, -1, 1]), 0
    for size, count, reach in ((9, 6, 1), (20, 12, 2), (60, 40, 5)):
        symbols = to_symbols(rng.integers(0, 2, 2 * size))
        heard = signal.lfilter([1j, 0.3 + 0.4j], 1, symbols) + 0.1 * complex_noise(rng, size)
        yield heard.round(2), symbols[:count], reach


def fitted(received, known, lags, wrap=False):
    index = np.arange(len(received))[:, None] + np.array(lags)
    rows = np.where(wrap | (index >= 0) & (index < len(received)), received.take(index, mode="wrap"), 0)
    return rows @ np.linalg.pinv(rows[: len(known)]) @ known


@function(smeared, points=3)
def equalise(received, known, reach):
    return fitted(received, known, range(-reach, reach + 1))


equalise.hints(
    "Which received values does the estimate of symbol $k$ use, and for which $k$ do you know what it should be?",
    "Build a matrix whose row $k$ holds the received values from $k - R$ to $k + R$. Fit the taps to its first rows "
    "with `np.linalg.lstsq`, and multiply the whole matrix by them.",
    "After `padded = np.pad(received, reach)`, row `k` is `padded[k : k + 2 * reach + 1]`.",
)
equalise.slip("The taps look only at the past. They should reach equally far on both sides.")(
    lambda received, known, reach: fitted(received, known, range(-2 * reach, 1))
)
equalise.slip("The rows wrap round at the ends. Use zeros there.")(
    lambda received, known, reach: fitted(received, known, range(-reach, reach + 1), wrap=True)
)
equalise.slip("Only the known symbols are estimated. Apply the taps to all that was received.")(
    lambda received, known, reach: fitted(received, known, range(-reach, reach + 1))[: len(known)]
)


def stretched_packets(rng):
    for count, ppm in (
        (200, rng.uniform(-90, -50)),
        (400, rng.uniform(300, 400)),
        (600, rng.uniform(-400, -300)),
    ):
        yield off_air(sent(rng, count, delay=rng.uniform(0, 900), snr=20, ppm=ppm)[0]), count, ppm


@goal(stretched_packets, points=3)
def clock_error(result, baseband, count, *, ppm):
    found, apart = float(numbers(result, ())), L * (len(HEAD) + count)
    cycles = (found - ppm) * apart / 1e6 / 4
    if abs(found + ppm) <= 15:
        cause = " The sign is wrong: a packet that arrives stretched has a positive error."
    elif abs(cycles - round(cycles)) < 0.03:
        cause = " You are out by a whole number of the carrier's cycles."
    elif abs(found * apart / 1e6 - round(found * apart / 1e6)) < 1e-6:
        cause = " Yours is a whole number of samples. The phase can tell you the fraction."
    else:
        cause = ""
    require(abs(found - ppm) <= 15, f"The error is {ppm:.0f} ppm, and you say {found:.0f}.{cause}")


clock_error.hints(
    "How far apart should the head and the tail start, and what two things change if the tail comes late?",
    "Correlate with each, and note the place and the complex value of each peak. The places give the lateness roughly. "
    "The angle between the values gives it finely, but only up to a multiple of 4 samples. Combine them, and divide by "
    "the distance that you expected.",
    "With the two peak values in `before` and `after`, the fine reading is `-np.angle(after / before) / (np.pi / 2)` "
    "samples. Which multiple of 4 brings that nearest to the rough one?",
)


def readings(baseband, count):
    """The error in ppm from the places of the two peaks, from their phases, and from both."""
    head, tail, apart = correlation(baseband), correlation(baseband, TAIL), L * (len(HEAD) + count)
    first, last = np.abs(head).argmax(), np.abs(tail).argmax()
    rough, fine = last - first - apart, -np.angle(tail[last] / head[first]) / (np.pi / 2)
    return 1e6 * np.array([rough, fine, fine + 4 * round((rough - fine) / 4)]) / apart


clock_error.rejects("The phase can tell you the fraction")(lambda *case: readings(*case)[0])
clock_error.rejects("whole number of the carrier's cycles")(lambda *case: readings(*case)[1])
clock_error.rejects("The sign is wrong")(lambda *case: -readings(*case)[2])


def count_errors(result, bits, allowed):
    found = numbers(result, bits.shape)
    require(np.isin(found, (0, 1)).all(), "Return bits: every value must be 0 or 1.")
    wrong = found != bits
    quarters = ", ".join(f"{part.mean():.0%}" for part in np.array_split(wrong, 4))
    require(
        wrong.mean() <= allowed,
        f"{wrong.sum()} of {len(bits)} bits are wrong, and at most {int(allowed * len(bits))} may be. "
        f"The four quarters of the data have {quarters} wrong.",
    )


def two_echoes(rng):
    signs = rng.choice([-1, 1], 2)
    return [(rng.uniform(24, 48), signs[0] * rng.uniform(0.55, 0.65)), (rng.uniform(56, 80), signs[1] * 0.2)]


def cable(rng):
    for count in rng.integers(20, 200, 4):
        sound, bits = sent(rng, count, delay=rng.uniform(0, 2400), snr=18)
        yield sound, int(count), bits


@goal(cable, points=3)
def level_1(result, sound, count, *, bits):
    count_errors(result, bits, 0)


level_1.hints(
    "Once you have a sample for each symbol, what is still unknown about them, and which symbols could tell you?",
    "Demodulate, find the start, and take every `L`-th sample from there. Undo the unknown gain and phase with the "
    "help of the head. Drop the head and the tail, and decide.",
    "`baseband[start::L]` begins with the head's 128 symbols. An equaliser with `reach=0` is one complex gain.",
)


def room(rng):
    for sign in (1, -1, 1):
        troubles = {"echoes": two_echoes(rng), "ppm": sign * rng.uniform(150, 400)}
        sound, bits = sent(rng, 400, delay=rng.uniform(0, 2400), snr=22, **troubles)
        yield sound, 400, bits


@goal(room, points=3)
def level_2(result, sound, count, *, bits):
    count_errors(result, bits, 0.0025)


level_2.hints(
    "An equaliser is fitted at the start of the packet. Which trouble must be gone first, if it is to fit the end too?",
    "Demodulate once, only to measure the clock's error. Resample the sound to undo it, demodulate again, and go on as "
    "at level 1, with an equaliser that reaches well past the last echo.",
    "The sound has been stretched by `1 + ppm / 1e6`, so read it back with "
    "`sample_at(sound, (1 + ppm / 1e6) * np.arange(len(sound)))`.",
)


def in_the_hand(rng):
    for sign in (1, -1, 1):
        troubles = {"echoes": two_echoes(rng), "ppm": sign * rng.uniform(0, 200), "sway": rng.uniform(0.8, 1)}
        sound, bits = sent(rng, 1000, delay=rng.uniform(0, 2400), snr=20, **troubles)
        yield sound, 1000, bits


@goal(in_the_hand, points=3)
def level_3(result, sound, count, *, bits):
    count_errors(result, bits, 0.01)


level_3.hints(
    "The phase wanders slowly. If your last few decisions were right, what do they tell you about it?",
    "Go through the equalised symbols one at a time. Turn each back by your present estimate of the phase, decide it, "
    "and measure the angle from the decision to the symbol. Add a small part of that angle to the estimate.",
    "For a symbol `z` that has been turned back, the nearest point has the direction "
    "`np.sign(z.real) + 1j * np.sign(z.imag)`, and `np.angle(z / nearest)` is the error. Try a tenth of it.",
)


def plain_receiver(sound, count, reach=0):
    baseband = off_air(sound)
    received = baseband[np.abs(correlation(baseband)).argmax() :: L]
    return signs_of(fitted(received, HEAD, range(-reach, reach + 1))[len(HEAD) :][:count]).T.ravel()


level_1.rejects("bits are wrong")(lambda sound, count: signs_of(off_air(sound)[::L][:count]).T.ravel())
level_1.rejects("must be 0 or 1")(lambda sound, count: 1 - 2 * plain_receiver(sound, count))
level_2.rejects("The four quarters")(lambda sound, count: plain_receiver(sound, count, 10))
level_3.rejects("The four quarters")(lambda sound, count: plain_receiver(sound, count, 10))

report = written(points=8)
