import functools

import numpy as np
from scipy import signal

from dsplab import recordings
from dsplab.exercises import function, goal, numbers, require, written

RATES = (50.0, 100.0, 117.0, 250.0)


# The project shows these three functions to the student, and a test keeps the copies alike.
def synthetic(rng, bpm, fs=100, second_wave=0.4, drift=0.0, noise=0.0, jolt=0.0):
    """Ten seconds of a made-up pulse, and the times of its beats. The sizes are relative to a beat."""
    t, period = np.arange(round(10 * fs)) / fs, 60 / bpm
    steady = (np.arange(-1, 10 / period + 2) - rng.uniform()) * period
    breath = np.sin(2 * np.pi * (0.25 * steady + rng.uniform()))
    beats = steady + 0.02 * breath + rng.normal(0, 0.008 * period, len(steady))
    since = (t - beats[:, None]) / np.sqrt(period)  # a row for each beat; quick beats are narrower
    shapes = np.exp(-((since / 0.09) ** 2)) + second_wave * np.exp(-(((since - 0.33) / 0.12) ** 2))
    x = (1 + 0.1 * breath) @ shapes
    x += drift * np.sin(2 * np.pi * (rng.uniform(0.05, 0.15) * t + rng.uniform()))
    x += noise * rng.normal(size=len(t))
    shake = np.sin(2 * np.pi * (rng.uniform(1, 3) * t + rng.uniform()))
    x += jolt * shake * np.exp(-(((t - rng.uniform(1, 9)) / 0.4) ** 2))
    return 500 + 200 * x, beats[(beats >= 0) & (beats < 10)]


def no_pulse(rng):
    """Ten seconds at 100 Hz from a sensor with no finger on it: dead, or only noise, or being handled."""
    kind = rng.choice(["dead", "noise", "handled"], p=[0.2, 0.3, 0.5])
    x = rng.normal(size=1000) * (kind != "dead")
    if kind == "handled":
        x = 5 * signal.sosfilt(signal.butter(2, rng.uniform(2, 5), fs=100, output="sos"), x)
    return 500 + rng.uniform(5, 50) * x


def true_rate(beats):
    return 60 / np.mean(np.diff(beats))


def bandpass(x, fs, edges=(0.4, 11), run=signal.sosfiltfilt):
    return run(signal.butter(3, edges, "bandpass", fs=fs, output="sos"), x)


def spoilt_tones(rng):
    for fs in RATES:
        t = np.arange(round(30 * fs)) / fs

        def tones(*hertz, t=t):
            return sum(np.sin(2 * np.pi * (f * t + rng.uniform())) for f in hertz)

        wanted = tones(0.75, rng.uniform(1, 5), 7)
        yield 500 + 10 * tones(rng.uniform(0.12, 0.15)) + wanted + 2 * tones(rng.uniform(20, 23)), fs, wanted


@goal(spoilt_tones, points=2)
def clean_up(result, x, fs, *, wanted):
    y, middle = numbers(result, x.shape), slice(round(5 * fs), round(25 * fs))
    error, f = (y - wanted)[middle], np.fft.rfftfreq(len(y[middle]), 1 / fs)
    share = np.sqrt(np.mean(error**2) / np.mean(wanted[middle] ** 2))
    worst = f[np.abs(np.fft.rfft(error)).argmax()]
    where = (
        "an offset or drift is left"
        if worst < 0.5
        else "hiss is left"
        if worst > 10
        else "a wanted tone has changed in size or phase"
    )
    require(
        share <= 0.1,
        f"The error is {share:.0%} of the wanted signal, and may be 10%. It is largest at {worst:.2f} Hz: {where}.",
    )


clean_up.hints(
    "The drift is ten times as large as a wanted tone. How far down must it go, and what happens to the gain when "
    "you filter both ways?",
    "Design a Butterworth bandpass in sections, with its edges between the wanted band and the unwanted ones, and run "
    "it with `sosfiltfilt`. Plot the square of its gain, and look at 0.15, 0.75, 7 and 20 Hz.",
    "An edge is 3 dB down in one pass and 6 dB in two, so it cannot stand at 0.75 Hz itself. Try the lower edge near "
    "the geometric mean of 0.15 and 0.75 Hz, with a prototype of order 3.",
)
clean_up.rejects("drift is left")(lambda x, fs: x - x.mean())
clean_up.rejects("hiss is left")(lambda x, fs: bandpass(x, fs, (0.4, 24)))
clean_up.rejects("changed in size or phase")(lambda x, fs: bandpass(x, fs, (0.75, 7)))


def tidy_pulses(rng):
    """Both ends of the range, each with the tallest second wave, and then some in between."""
    settings = [(45, 0.5), (170, 0.5), *zip(rng.uniform(45, 170, 6), rng.uniform(0.1, 0.5, 6), strict=True)]
    for (bpm, second_wave), fs in zip(settings, 2 * RATES, strict=True):
        x, beats = synthetic(rng, bpm, fs, second_wave, noise=0.02)
        yield bandpass(x, fs) * 10 ** rng.uniform(-3, 1), fs, beats


@goal(tidy_pulses, points=2)
def beat_times(result, y, fs, *, beats):
    found = numbers(result)
    require(
        found.max() <= 10,
        f"Your last beat is at {found.max():g}, but the trace ends at 10 s. Is that in samples?",
    )
    for beat in beats[(beats > 1) & (beats < 9)]:
        near = np.sum(np.abs(found - beat) <= 0.04)
        require(
            near, f"At {true_rate(beats):.0f} bpm, you have nothing within 40 ms of the beat at {beat:.2f} s."
        )
        require(near == 1, f"You report the beat at {beat:.2f} s {near} times.")
    for time in found[(found > 1) & (found < 9)]:
        after = time - beats[beats <= time + 0.04].max(initial=0)
        require(
            after <= 0.04,
            f"At {true_rate(beats):.0f} bpm, you report a beat at {time:.2f} s where there is none. "
            f"That is {after:.2f} s after a real one.",
        )


beat_times.hints(
    "What tells a main peak from a second wave, whatever the units of the trace and the speed of the heart?",
    "Measure the height of a typical beat from the trace itself, and give `find_peaks` a `height` that is a fraction "
    "of it. Add a `distance` a little under the shortest possible interval. Convert the indices to seconds.",
    "Even at 45 bpm, each two seconds hold a beat. So `[piece.max() for piece in np.array_split(y, 5)]` gives five "
    "beat heights, and their median is a typical one.",
)
beat_times.rejects("where there is none")(lambda y, fs: signal.find_peaks(y)[0] / fs)
beat_times.rejects("in samples")(lambda y, fs: signal.find_peaks(y, 0.6 * y.max())[0])
beat_times.rejects("you have nothing within")(
    lambda y, fs: signal.find_peaks(y, y.max() / 2, distance=fs)[0] / fs
)


def beat_lists(rng):
    yield np.array([])
    yield np.array([1.0, 2, 3])
    yield np.array([0.5, 1.5, 2.5, 3.5])
    yield np.array([0.0, 0.4, 1.4, 2.5, 4.5, 7])
    yield np.array([0.0, 1, 2, 3, 4.19, 5.4, 6.19, 7.19])
    yield np.array([0.0, 0.4, 0.8, 1.2, 1.75, 2.15])
    for size in (8, 12, 25):
        times = np.cumsum(rng.uniform(0.4, 1.2) * rng.uniform(0.9, 1.1, size))
        yield np.delete(times, 3).round(3)
        yield np.insert(times, 2, 0.7 * times[1] + 0.3 * times[2]).round(3)


def trimmed(times, summary=lambda kept: 60 / kept.mean(), centre=np.median, relative=True):
    intervals = np.diff(times)
    middle = centre(intervals) if len(intervals) else 0
    kept = intervals[np.abs(intervals - middle) <= 0.2 * (middle if relative else 1)]
    return summary(kept) if len(kept) >= 3 else np.nan


@function(beat_lists)
def rate_from_beats(times):
    return trimmed(times)


rate_from_beats.hints(
    "What does a missed beat do to the list of intervals, and what does a false one do?",
    "Take the differences and their median, and keep the close ones with a Boolean mask. Count what is left before "
    "you average it, and deal with a very short list before you ask for its median.",
    "With `intervals = np.diff(times)` and `middle = np.median(intervals)`, the mask compares "
    "`np.abs(intervals - middle)` with `0.2 * middle`.",
)
for hint, change in {
    "That averages the rates. Average the intervals, and convert once.": {
        "summary": lambda kept: np.mean(60 / kept)
    },
    "That is the rate of the median interval. Use the mean of those that you kept.": {
        "summary": lambda kept: 60 / np.median(kept)
    },
    "You compare each interval with the mean, which a missed beat drags away. Use the median.": {
        "centre": np.mean
    },
    "The margin is 20% of the median, not 0.2 s.": {"relative": False},
}.items():
    rate_from_beats.slip(hint)(lambda times, change=change: trimmed(times, **change))


def spectrum(y, fs):
    return np.fft.rfftfreq(8192, 1 / fs), np.abs(np.fft.rfft(y * np.hanning(len(y)), 8192))


def tallest_peak(y, fs):
    f, magnitude = spectrum(y, fs)
    return 60 * f[magnitude.argmax()]


def harmonic_rich(rng):
    """As from a sensor with a highpass of its own, which leaves a slow pulse with a weak fundamental."""
    for bpm, fs in zip([45, 58, 170, *rng.uniform(45, 170, 5)], 2 * RATES, strict=True):
        x, beats = synthetic(rng, bpm, fs, rng.uniform(0.3, 0.5), noise=0.05)
        yield signal.lfilter(*signal.butter(1, 1.5, "highpass", fs=fs), bandpass(x, fs)), fs, true_rate(beats)


@goal(harmonic_rich, points=2)
def rate_from_spectrum(result, y, fs, *, bpm):
    found = float(numbers(result, ()))
    multiples = {2: "second harmonic", 3: "third harmonic", 0.5: "true rate halved", 1 / 60: "rate in hertz"}
    named = [f" That is the {name}." for k, name in multiples.items() if abs(found / (k * bpm) - 1) < 0.03]
    require(abs(found - bpm) <= 1.5, f"The rate is {bpm:.1f} bpm, and you say {found:.1f}.{''.join(named)}")


rate_from_spectrum.hints(
    "If the rate were 60 bpm, at which frequencies would you expect lines? And if it were 120?",
    "Window the trace, pad it well, and take the magnitude of its DFT. For each candidate rate, add the magnitudes at "
    "its first few multiples, and return the candidate with the largest sum.",
    "With `candidates = np.arange(40, 180, 0.25)`, the call `np.interp(2 * candidates / 60, f, magnitude)` reads the "
    "spectrum at the second harmonic of every candidate at once.",
)
rate_from_spectrum.rejects("harmonic")(tallest_peak)


def traces_and_rates(rng):
    yield np.array([1.0, 3, 2, 2, 4, 4]), 3.0, 60.0
    yield np.full(8, 5.0), 2.0, 60.0
    for bpm in (47.0, 62.0, 143.0):
        yield synthetic(rng, bpm, 25, noise=0.2)[0].round(), 25.0, bpm
    yield rng.normal(size=40).round(2), 10.0, 90.0


def coefficient(early, late):
    return np.corrcoef(early, late)[0, 1] if np.ptp(early) and np.ptp(late) else 0.0


@function(traces_and_rates)
def regularity(y, fs, bpm):
    lag = round(60 * fs / bpm)
    return coefficient(y[:-lag], y[lag:])


regularity.hints(
    "Which two slices of `y` line up each sample with the one that comes a beat later?",
    "Find the lag in samples. Cut the two slices, and take each one's own mean from it. Divide the sum of their "
    "products by the square root of the product of their energies, unless that is zero.",
    "At 100 Hz and 75 bpm a beat lasts 80 samples, so the slices are `y[:-80]` and `y[80:]`.",
)


@regularity.slip("The lag has been cut down to a whole number. Round it to the nearest.")
def _(y, fs, bpm):
    lag = int(60 * fs / bpm)
    return coefficient(y[:-lag], y[lag:])


@regularity.slip("The shifted copy wraps round, so the end is compared with the start. Use two slices.")
def _(y, fs, bpm):
    return coefficient(y, np.roll(y, round(60 * fs / bpm)))


@regularity.slip("The means are still in, so any trace with an offset looks regular.")
def _(y, fs, bpm):
    lag = round(60 * fs / bpm)
    return y[:-lag] @ y[lag:] / np.linalg.norm(y[:-lag]) / np.linalg.norm(y[lag:])


def judge(result, rates, margin, share, most_wrong):
    """`rates` has each row's rate: 0 where there is no pulse, and NaN where the rate is not known."""
    given = np.asarray(result, dtype=float)
    require(
        given.shape == (len(rates), 2),
        f"Expected two rates for each of the {len(rates)} rows, but your result has shape {given.shape}.",
    )
    answered = ~np.isnan(given).any(axis=1)
    for row in np.flatnonzero(answered):
        require(
            np.ptp(given[row]) <= 0.1 * given[row].max(),
            f"In row {row} your two rates, {given[row, 0]:.1f} and {given[row, 1]:.1f}, are more than 10% apart.",
        )
    wrong = np.flatnonzero(answered & (np.abs(given - rates[:, None]).max(axis=1) > margin * rates))
    if len(wrong) > most_wrong:
        row = wrong[0]
        truth = f"the rate is {rates[row]:.1f}" if rates[row] else "there is no pulse"
        require(
            False,
            f"{len(wrong)} of your {answered.sum()} answers are wrong, and at most {most_wrong} may be. Of those, "
            f"{np.sum(rates[wrong] == 0)} are in rows with no pulse. In row {row} you say {given[row, 0]:.1f} and "
            f"{given[row, 1]:.1f}, where {truth}.",
        )
    silent = (rates > 0) & ~answered
    require(
        answered[rates > 0].mean() >= share,
        f"You answer in {np.sum(answered[rates > 0])} of the {np.sum(rates > 0)} rows that have a known rate, and need "
        f"{share:.0%}. You are silent at rates from {rates[silent].min(initial=999):.0f} to "
        f"{rates[silent].max(initial=0):.0f} bpm.",
    )
    require(
        np.ptp(given[answered], axis=1).any(),
        "Your two columns are exactly equal in every row. One must come from the beats, and one from the spectrum.",
    )


def batch(rng, rows):
    """Rows of (samples, rate) at 100 Hz, shuffled into one case."""
    order = rng.permutation(len(rows))
    return np.array([rows[i][0] for i in order]), 100.0, np.array([rows[i][1] for i in order], dtype=float)


def made_up(rng, bpm, **troubles):
    x, beats = synthetic(rng, bpm, second_wave=rng.uniform(0.1, 0.5), drift=rng.uniform(0, 3), **troubles)
    return x, true_rate(beats)


def at_rest(rng):
    yield batch(rng, [made_up(rng, rng.uniform(50, 110), noise=0.05) for _ in range(40)])


@goal(at_rest, points=3)
def level_1(result, x, fs, *, rates):
    judge(result, rates, margin=0.05, share=0.9, most_wrong=1)


level_1.hints(
    "In what order must the milestones act on one row of raw readings?",
    "Write a function for one row, which cleans it up and returns the two rates. Then call it on each row in turn. "
    "Where the two rates disagree, give NaN for both.",
    "For one row, `y = clean_up(row, fs)` comes first, and the rate in time is `rate_from_beats(beat_times(y, fs))`.",
)


@functools.cache
def recording(name):
    found = recordings.example(name)
    return np.arange(len(found.samples)) / found.fs, found.samples


def stretch_of(name, start, speed):
    """What a sensor at 100 Hz would have read, had it all happened `speed` times as fast."""
    return np.interp(start + speed * np.arange(1000) / 100, *recording(name))


def settled_rate(x):
    """The rate, if an unbroken run of peaks and the spacing of the spectrum's lines agree on it; otherwise NaN."""
    y = bandpass(x, 100, (0.5, 8))
    times = signal.find_peaks(y, height=0.5 * np.percentile(y, 97), distance=35)[0] / 100
    intervals = np.diff(times)
    if len(times) < 7 or np.abs(intervals / np.median(intervals) - 1).max() > 0.3:
        return np.nan
    candidates, lines = np.arange(40, 180, 0.25), spectrum(y, 100)
    by_lines = candidates[
        np.prod([np.interp(k * candidates / 60, *lines) for k in (1, 2, 3)], axis=0).argmax()
    ]
    return true_rate(times) if abs(by_lines / true_rate(times) - 1) <= 0.06 else np.nan


def real_fingers(rng):
    spans = [("clean_pulse", 0, 12)] * 8 + [("noisy_pulse", 25, 115)] * 40 + [("long_pulse", 0, 669)] * 60
    rows = [
        stretch_of(name, rng.uniform(first, last), rng.uniform(0.85, 1.25)) for name, first, last in spans
    ]
    # This recording shows no beats until the sensor has come back from its dropout, at 25 s.
    empty = [stretch_of("noisy_pulse", start, 1) for start in rng.uniform(0, 15, 12)]
    yield batch(rng, [(x, settled_rate(x)) for x in rows] + [(x, 0) for x in empty])


@goal(real_fingers, points=3)
def level_2(result, x, fs, *, rates):
    judge(result, rates, margin=0.1, share=0.85, most_wrong=2)


level_2.hints(
    "Where does your monitor fall silent on the real recordings, although you can count the beats by eye?",
    "Go through the recordings in the explorer. Where the rates disagree, find which one is wrong. Real beats change "
    "in height within a row, and their second wave is not the synthetic one, so a threshold may need to move.",
    "At 350 s in the long recording, half the true rate scores well, because the lines are broad. Giving each higher "
    "harmonic a smaller weight in the sum works against that. Then try the first 25 s of the noisy one.",
)


def on_the_move(rng):
    jolts = rng.uniform(2, 6, 120) * (np.arange(120) % 2)
    pulses = [made_up(rng, rng.uniform(45, 170), noise=rng.uniform(0, 0.2), jolt=jolt) for jolt in jolts]
    yield batch(rng, pulses + [(no_pulse(rng), 0) for _ in range(60)])


@goal(on_the_move, points=3)
def level_3(result, x, fs, *, rates):
    judge(result, rates, margin=0.1, share=0.9, most_wrong=2)


level_3.hints(
    "Which of your two methods does a jolt upset more, and what else could show that a row holds only noise?",
    "Keep a jolt from setting your threshold or ruling the spectrum. Then answer only when the two rates agree and "
    "the trace is regular at that rate. Choose the limit from your histograms.",
    "A jolt fills one or two of a row's five two-second pieces, so the median of their peaks is still a beat's height. "
    "`np.clip` can cut the jolt down to that size. A gain that falls where the local power is high does better.",
)


def careless(x, fs):
    """Always answers, with the tallest line in both columns."""
    return [[tallest_peak(bandpass(row, fs), fs)] * 2 for row in x]


for level in (level_1, level_2, level_3):
    level.rejects("You answer in 0 of")(lambda x, fs: np.full((len(x), 2), np.nan))
    level.rejects("more than 10% apart")(lambda x, fs: [[60, 120]] * len(x))
    level.rejects("answers are wrong")(lambda x, fs: [[75, 75]] * len(x))
level_1.rejects("exactly equal")(lambda x, fs: [[settled_rate(row)] * 2 for row in x])
level_2.rejects("answers are wrong")(careless)
del level

report = written(points=8)
