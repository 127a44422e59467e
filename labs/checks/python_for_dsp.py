import numpy as np

from dsplab.exercises import formula, function, goal, numbers, require, value, written

excerpt = value(
    (800, 5995),
    slips={
        "That counts every sample of the half second. Only one in five is kept.": (4000, ...),
        "That count includes the sample at 0.75 s, but a slice stops just before its end.": (801, ...),
        "That count starts at 0 s. The excerpt starts at 0.25 s.": (1200, ...),
        "Index 6000 is the sample at 0.75 s, which is left out.": (..., 6000),
        "Index 5999 is the last before 0.75 s, but steps of five from the start do not land on it.": (
            ...,
            5999,
        ),
        "That is the last index in the excerpt. Give that sample's index in x.": (..., 799),
        "That is the distance from the excerpt's start. Add the index at which it starts.": (..., 3995),
    },
)
excerpt.hints(
    "Which indices of `x` belong to the times 0.25 s and 0.75 s?",
    "Write the excerpt as `x[start:stop:step]`. You can then count by hand, or take the same slice of "
    "`np.arange(8000)`, in which every element is its own index.",
    "At 8000 samples a second, 0.25 s is index 2000. So the kept indices are 2000, 2005, 2010 and so on. "
    "Where does that list end?",
)

every_other = written()


def echoes(rng):
    yield np.array([1.0, 2.0, 3.0]), 2, 0.5
    yield np.array([1.0, -1.0]), 5, 0.25
    yield np.array([2.0, 4.0, 6.0]), 0, 0.5
    for size in (1, 6, 40):
        yield rng.normal(size=size).round(2), int(rng.integers(1, 9)), round(rng.uniform(-0.9, 0.9), 2)


@function(echoes, points=2)
def echo(x, delay, gain):
    return np.pad(x, (0, delay)) + gain * np.pad(x, (delay, 0))


echo.hints(
    "How many elements has the slice on the left of `+=`, and how many has `gain * x`?",
    "The copy has as many samples as `x`, so the slice that receives it must have that many too. Its start is "
    "right, and its end is not.",
    "With three samples and a delay of 2, `y` has the indices 0 to 4, and the copy belongs at 2, 3 and 4. The "
    "faulty slice `y[2:3]` holds only index 2.",
)


@echo.slip("The echo is cut off where x ends. The result must be long enough to hold all of it.")
def _(x, delay, gain):
    return x + gain * np.pad(x, (delay, 0))[: len(x)]


@echo.slip("The copy replaces the original where the two overlap. Add it instead, with +=.")
def _(x, delay, gain):
    return np.concatenate([np.pad(x, (0, delay))[:delay], gain * x])


@echo.slip("There is room for the end of the echo, but only zeros are in it. Add the whole of the copy.")
def _(x, delay, gain):
    return np.pad(x + gain * np.pad(x, (delay, 0))[: len(x)], (0, delay))


def signals_to_cut(rng):
    yield np.arange(10.0, 17.0), 3, 2
    yield np.arange(10.0, 18.0), 3, 2
    yield np.array([5.0, 6.0, 7.0]), 3, 1
    for size in (9, 20, 64):
        yield rng.normal(size=size).round(2), int(rng.integers(2, 6)), int(rng.integers(1, 7))


@function(signals_to_cut, points=2)
def frames(x, length, hop):
    return np.lib.stride_tricks.sliding_window_view(x, length)[::hop].copy()


frames.hints(
    "Which index of `x` belongs in row $r$ and column $c$ of the table?",
    "Make a column of the indices at which the frames start, and a row of the offsets within a frame. Their sum "
    "is a table of indices, and `x[table]` is the table of samples.",
    "With 7 samples and `length` 3, a frame can start at index 4 at the latest. With `hop` 2 the starts are "
    "`np.arange(0, 5, 2)`. Where does that 5 come from?",
)


@frames.slip("Your frames are the columns. Each frame should be a row.")
def _(x, length, hop):
    return np.lib.stride_tricks.sliding_window_view(x, length)[::hop].T


@frames.slip("A frame that ends exactly on the last sample is missing. np.arange leaves out its stop value.")
def _(x, length, hop):
    return x[np.arange(0, len(x) - length, hop)[:, None] + np.arange(length)]


@frames.slip("Each frame starts where the last one ended. The starts should be hop samples apart.")
def _(x, length, hop):
    return x[np.arange(0, len(x) - length + 1, length)[:, None] + np.arange(length)]


SUM = 2 + 2 * np.exp(-0.5j * np.pi) + np.exp(1j * np.pi)
PHASE = np.angle(SUM)

three_tones = value(
    (abs(SUM), PHASE),
    points=2,
    slips={
        "That adds the amplitudes, or squares the length of the sum. Add the phasors, and take np.abs.": (
            5,
            ...,
        ),
        "That adds the amplitudes with their signs, as if the sine were a cosine. Add the phasors.": (3, ...),
        "The third tone's phase of π was left out. It turns that phasor round.": (np.hypot(3, 2), ...),
        "A sine lags a cosine, so its phase is −π/2, not +π/2.": (..., -PHASE),
        "The phase is in degrees, but radians are wanted.": (..., np.degrees(PHASE)),
        "That angle is measured from the imaginary axis. Use np.angle.": (..., np.arctan(-1 / 2)),
    },
)
three_tones.hints(
    "Can you write each of the three terms as a cosine with an amplitude and a phase?",
    r"Turn each term $A\cos(\theta + \varphi)$ into the phasor $Ae^{j\varphi}$, and add the three complex numbers. "
    "Then use `np.abs` and `np.angle`.",
    r"A sine is a cosine that comes a quarter of a turn late: $2\sin\theta = 2\cos(\theta - \pi/2)$. "
    r"Its phasor is $2e^{-j\pi/2} = -2j$.",
)


def decay_rates(rng):
    yield 1.0
    yield from rng.uniform(0.3, 4, 5).round(2)


@formula(decay_rates, closed_form=True)
def pluck_energy(a):
    return 1 / (4 * a**3)


pluck_energy.hints(
    "What must you do to the signal before you integrate it, and between which limits?",
    "Write the signal with the symbols `time` and `a`, square the whole of it, and give the result to "
    "`sp.integrate` with the limits 0 and `sp.oo`.",
    "The signal is `time * sp.exp(-a * time)`. It needs brackets round it before `**2`, or only the exponential "
    "is squared.",
)
pluck_energy.slip("That is the area under the signal. Energy is the area under its square.")(
    lambda a: 1 / a**2
)
pluck_energy.slip("Only the exponential was squared. Put brackets round the whole signal.")(
    lambda a: 1 / (4 * a**2)
)
pluck_energy.slip("Only the factor t was squared. Put brackets round the whole signal.")(lambda a: 2 / a**3)
pluck_energy.slip("That squares the integral. Square first, and then integrate.")(lambda a: 1 / a**4)
pluck_energy.slip("That is the energy of the lab's example. This signal has a factor t.")(
    lambda a: 1 / (2 * a)
)


@goal(points=2)
def beep(result):
    x = numbers(result)
    require(len(x) == 4000, f"Half a second at 8000 Hz is 4000 samples, but you have {len(x)}.")
    peak = np.abs(x).max()
    require(0.2 <= peak <= 0.5, f"The largest sample has size {peak:.3g}, outside 0.2 to 0.5.")
    power = np.abs(np.fft.rfft(x, 8000)) ** 2  # at every whole hertz
    require(abs(power.argmax() - 600) <= 2, f"The strongest frequency is {power.argmax()} Hz, not 600 Hz.")
    for end, samples in (("first", x[:16]), ("last", x[-16:])):
        level = np.abs(samples).max() / peak
        require(level <= 0.1, f"In the {end} 2 ms it reaches {level:.0%} of its peak, so it will click.")
    cycles = np.abs(x[800:3200]).reshape(-1, 40).max(axis=1) / peak  # three cycles to a row
    require(
        cycles.min() >= 0.9,
        f"Near {0.1 + cycles.argmin() / 200:.2f} s it has only {cycles.min():.0%} of its peak. It should be at "
        "full strength there.",
    )
    loudness = np.abs(x).reshape(-1, 40).max(axis=1) / peak
    jump = np.abs(np.diff(loudness))
    require(
        jump.max() <= 0.5,
        f"Near {(jump.argmax() + 1) / 200:.3f} s its size jumps by {jump.max():.0%} of its peak, so it will click.",
    )


beep.hints(
    "What shape should the loudness have, from the first sample to the last?",
    "Make the tone and the envelope as two arrays of the same length, and multiply them. The envelope climbs "
    "from 0 to 1, stays there, and comes down again. Each slope should last between 25 and 100 ms.",
    "Start with `envelope = np.ones(4000)`. Then `envelope[:400] = np.linspace(0, 1, 400)` makes it rise over the "
    "first 50 ms. Which slice is the last 50 ms?",
)

TIMES = np.arange(4000) / 8000
TONE = 0.4 * np.sin(2 * np.pi * 600 * TIMES)
FADES = np.interp(TIMES, [0, 0.05, 0.45, 0.5], [0, 1, 1, 0])
for words, samples in {
    "first 2 ms": TONE,
    "last 2 ms": TONE * np.minimum(TIMES / 0.05, 1),
    "outside 0.2 to 0.5": 2.5 * TONE * FADES,
    "not 600 Hz": 0.4 * np.sin(600 * TIMES) * FADES,
    "full strength": TONE * np.hanning(4000),
    "jumps by": TONE * (np.abs(TIMES - 0.25) < 0.2),
    "you have 8000": np.tile(TONE * FADES, 2),
}.items():
    beep.rejects(words)(lambda samples=samples: samples)
