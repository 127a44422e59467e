import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written


def transition_hertz(gaps, depth=50 - 7.95):
    return depth / (2.285 * gaps) * 16_000 / (2 * np.pi)


WIDTH = transition_hertz(96)
hearing_aid = value(
    (97, WIDTH),
    points=2,
    slips={
        "The other way round: give the number of taps first.": (WIDTH, 97),
        "That is the delay in samples. A symmetric filter delays only as far as its centre, so it can be longer.": (
            48,
            ...,
        ),
        "Your last tap is 3 ms late, but a symmetric filter delays only as far as its centre.": (49, ...),
        "The delay is (N − 1)/2, not N/2, so there is room for another tap.": (96, ...),
        "Solve (N − 1)/2 for N again: the 1 has gone the wrong way.": (95, ...),
        "That is one tap too many: its delay is half a sample over the limit.": (98, ...),
        "Kaiser's estimate has N − 1, and you have used N.": (97, transition_hertz(97)),
        "Your width comes from the delay, but Kaiser's estimate needs N − 1.": (97, transition_hertz(48)),
        "Your width is in rad/sample. Convert it to hertz.": (97, WIDTH * 2 * np.pi / 16_000),
        "Your width is in rad/s. Divide by 2π.": (97, WIDTH * 2 * np.pi),
        "Your width is half what it should be. 2π belongs to the whole sampling rate.": (97, WIDTH / 2),
        "You have used the example's 60 dB, but this filter needs 50.": (97, transition_hertz(96, 60 - 7.95)),
        "The 7.95 has not been taken from the 50 dB.": (97, transition_hertz(96, 50)),
        "D is a positive number of decibels, here 50.": (97, transition_hertz(96, -50 - 7.95)),
    },
)
hearing_aid.hints(
    "How many samples is 3 ms? Which tap of a symmetric filter marks its delay?",
    r"Turn the limit into samples, and find the largest $N$ whose centre is no later than that. Solve Kaiser's "
    r"estimate for $\Delta\omega$, and convert from rad/sample to hertz.",
    "At 16,000 Hz, 3 ms is 48 samples. So the centre tap may be $h(48)$, with the taps $h(0)$ to $h(47)$ before it. "
    "How many come after it?",
)


FIRST, THIRD = 1 / np.pi, -1 / (3 * np.pi)  # the ideal taps at n = ±1 and ±3
KEPT = 1 / 4 + 2 * FIRST**2 + 2 * THIRD**2
TAIL = 1 / 2 - KEPT
tail_error = value(
    TAIL,
    points=2,
    slips={
        "That is the energy of the taps that are kept. The error is the energy of the rest.": KEPT,
        "That is half the error. There are two tails, one on each side.": TAIL / 2,
        "That is twice the error. The total less the kept energy already covers both tails.": 2 * TAIL,
        "The taps at negative n are kept too.": TAIL + FIRST**2 + THIRD**2,
        "One of the taps at n = ±3 is missing from those that you keep. np.arange(-3, 3) stops at 2.": TAIL
        + THIRD**2,
        "The taps at n = ±3 are kept too.": TAIL + 2 * THIRD**2,
        "The centre tap is kept too. The formula gives 0/0 there, but its value is ωc/π.": TAIL + 1 / 4,
        "Your centre tap is 1, but it is ωc/π.": TAIL - 3 / 4,
        "Your total energy is 1, but the ideal response is 1 over only part of the circle.": 1 - KEPT,
        "Your total energy lacks the 1/(2π) of Parseval's theorem.": np.pi - KEPT,
        "Your total energy is the cutoff itself. Integrate from −ωc to ωc, and divide by 2π.": np.pi / 2
        - KEPT,
        "Either your total energy is half what it should be, as from the positive frequencies alone, or the centre tap "
        "is counted twice, or not squared.": 1 / 4 - KEPT,
        "You have added up the taps themselves. Energy is the sum of their squares.": -2 * (FIRST + THIRD),
        "Your taps are np.sinc(n/2), without the factor ωc/π in front.": 1 / 2 - 4 * KEPT,
        "np.sinc multiplies its argument by π itself, so yours has π twice.": (
            1 / 2 - np.sum((np.sinc(np.pi / 2 * np.arange(-3, 4)) / 2) ** 2)
        ),
        "The sum of squares is already the mean over frequency. Do not divide by the number of taps.": TAIL
        / 7,
        "The 1/(2π) belongs to the integral only. The sum of squares needs none.": TAIL / (2 * np.pi),
        "That is the integral of the squared error. Its mean is wanted.": 2 * np.pi * TAIL,
        "That is the root of the mean squared error.": np.sqrt(TAIL),
        "The subtraction is the wrong way round: an energy cannot be negative.": -TAIL,
        "That is only the first pair of discarded taps. The tails go on for ever.": 2 / (5 * np.pi) ** 2,
        "That is close, but not good to four digits. Either it is rounded, or a sum of the tails stopped too soon.": (
            0.02478
        ),
        "That is rounded too far. Give four significant digits.": 0.025,
    },
)
tail_error.hints(
    "The error is the energy of the taps that are thrown away. If you knew the energy of all the taps, which finite "
    "sum would you still need?",
    r"By Parseval's theorem, the energy of all of $h_d$ is the mean of $|H_d|^2$ from $-\pi$ to $\pi$. Take away the "
    "squares of the seven taps that are kept.",
    r"The kept taps start with $h_d(0) = \frac12$ and $h_d(\pm1) = \sin(\pi/2)/\pi = 1/\pi$. Find those at $\pm2$ and "
    r"$\pm3$. For the total, ask over what fraction of the circle $H_d$ is 1.",
)


def bands(rng):
    yield 5, 1.0, 2.0
    for N in (4, 11, 32, 61):
        low = round(rng.uniform(0.2, 1.5), 2)
        yield N, low, round(low + rng.uniform(0.3, 1.4), 2)


def windowed(N, low, high, window):
    return scipy.signal.firwin(N, [low, high], window=window, pass_zero=False, scale=False, fs=2 * np.pi)


@function(bands, points=3, forbid=["scipy.signal.firwin*"])
def bandpass(N, low, high):
    return windowed(N, low, high, "hamming")


@bandpass.slip("That is the truncated ideal response. Now multiply it by the Hamming window.")
def _(N, low, high):
    return windowed(N, low, high, "boxcar")


@bandpass.slip("Your window is the periodic one, so the taps are not symmetric. Use np.hamming(N).")
def _(N, low, high):
    return windowed(N, low, high, "boxcar") * scipy.signal.get_window("hamming", N)


@bandpass.slip("For even N the centre, (N − 1)/2, lies between two taps. Do not round it.")
def _(N, low, high):
    n = np.arange(N) - N // 2
    return (high * np.sinc(high * n / np.pi) - low * np.sinc(low * n / np.pi)) / np.pi * np.hamming(N)


def lowpass(cutoff, n):
    return cutoff / np.pi * np.sinc(cutoff / np.pi * n)


def design(ideal=lowpass, centre=lambda N: (N - 1) / 2, window=np.hamming):
    def answer(N, low, high):
        n = np.arange(N) - centre(N)
        return (ideal(high, n) - ideal(low, n)) * window(N)

    return answer


def with_centre_tap(tap):
    return design(lambda cutoff, n: np.where(n == 0, tap(cutoff), lowpass(cutoff, n)))


def rescaled(N, low, high):
    return scipy.signal.firwin(N, [low, high], pass_zero=False, fs=2 * np.pi)


def too_wide(N, low, high):
    n = np.arange(N) - (N - 1) / 2
    return 2 * lowpass(high - low, n) * np.cos((low + high) / 2 * n) * np.hamming(N)


for text, wrong in {
    "Your window is Hann's, np.hanning. The task asks for Hamming's, np.hamming.": design(window=np.hanning),
    "Your window is Blackman's, but the task asks for Hamming's.": design(window=np.blackman),
    "Your window has the textbook's 0.52 and 0.48. Use the usual 0.54 and 0.46, as np.hamming does.": (
        design(window=lambda N: scipy.signal.windows.general_hamming(N, 0.52))
    ),
    "Your window is smallest in the middle. Its cosine has the wrong sign for the index that you use.": (
        design(window=lambda N: 1.08 - np.hamming(N))
    ),
    "The window has been applied twice.": design(window=lambda N: np.hamming(N) ** 2),
    "For even N, (N − 1)//2 drops the half sample. The centre lies between two taps.": (
        design(centre=lambda N: (N - 1) // 2)
    ),
    "Your ideal response is centred on N/2, but the middle of the taps is at (N − 1)/2.": design(
        centre=lambda N: N / 2
    ),
    "Your ideal response is centred on the first tap. Delay it to the middle of the window.": design(
        centre=lambda N: 0
    ),
    "np.sinc multiplies its argument by π itself, so divide cutoff × n by π first.": (
        design(lambda cutoff, n: cutoff / np.pi * np.sinc(cutoff * n))
    ),
    "You treat the edges as multiples of π, but they are in rad/sample.": (
        design(lambda cutoff, n: lowpass(np.pi * cutoff, n))
    ),
    "You treat the edges as cycles per sample, but they are in rad/sample.": (
        design(lambda cutoff, n: lowpass(2 * np.pi * cutoff, n))
    ),
    "Each sinc needs its own factor cutoff/π in front, to give its lowpass a gain of 1.": (
        design(lambda cutoff, n: np.sinc(cutoff * n / np.pi))
    ),
    "Your centre tap is zero. The formula gives 0/0 there, and its limit for a lowpass is cutoff/π.": (
        with_centre_tap(lambda cutoff: 0)
    ),
    "Your centre tap lacks its division by π.": with_centre_tap(lambda cutoff: cutoff),
    "You subtract the wider lowpass from the narrower one. Take them the other way round.": (
        lambda N, low, high: -bandpass.oracle(N, low, high)
    ),
    "You add the two lowpass filters. The band is what one passes and the other does not.": (
        lambda N, low, high: design()(N, -low, high)
    ),
    "That is a lowpass up to `high`. The frequencies below `low` must still be removed.": (
        lambda N, low, high: design()(N, 0, high)
    ),
    "That is a lowpass as wide as the band. Subtract the two responses, not the two cutoffs.": (
        lambda N, low, high: design()(N, 0, high - low)
    ),
    "The lowpass that you shift is twice too wide. It spreads to both sides of the centre frequency.": too_wide,
    "Your taps are rescaled for a gain of 1 in mid-band. The task asks for no rescaling.": rescaled,
    "Your taps are divided by their sum. The task asks for no rescaling.": (
        lambda N, low, high: bandpass.oracle(N, low, high) / bandpass.oracle(N, low, high).sum()
    ),
}.items():
    bandpass.slip(text)(wrong)

bandpass.hints(
    "Sketch the responses of two ideal lowpass filters, with cutoffs `low` and `high`. How can you make the band from "
    "them?",
    "The transform is linear, so combine the two truncated impulse responses as you combined the sketches. Both must "
    "be centred on $(N-1)/2$. Then multiply by the window, tap by tap.",
    "`truncated(N, high)` passes everything below `high`, and is centred already. For $N = 5$ and `high = 2`, its "
    r"middle tap is $2/\pi$. It also passes everything below `low`: which taps would pass only that?",
)


def stopband_level(edge):
    taps = np.fft.fftshift(np.fft.irfft(np.r_[np.ones(5), edge, np.zeros(10)], 33))
    return 20 * np.log10(np.abs(np.fft.rfft(taps, 33 * 64))[7 * 64 :].max())


# The margin lets through an answer that was found on a coarser grid of frequencies.
LIMIT = -59.9


def edge_fault(edge):
    """What these gains show of the search behind them, or ""."""
    if stopband_level(edge[::-1]) <= LIMIT:
        return "The other order would do: give sample 5 first."
    if not edge.any():
        return "Both gains are 0. A search ends there if its taps lack the fftshift, or if it keeps its starting point."
    if edge[1] < 0.005 and abs(edge[0] - 0.39) < 0.015:
        return (
            "That is the best edge with sample 6 at zero. Either your search left that sample alone, or it counted it "
            "in the stopband, which now starts at sample 7."
        )
    if np.abs(edge - (0.67, 0.17)).max() < 0.005:
        return "Those are the best gains for a stopband from sample 8. It starts at sample 7."
    if np.allclose(edge, (0.75, 0.25)):
        return "Those are the Hann window's values. Gains that a search picks do much better."
    if np.allclose(edge, (0.6, 0.1)) or np.allclose(edge, (0.65, 0.15)):
        return "That is the best pair in steps of 0.1 or 0.05, but the good region lies between such steps."
    nudges = np.linspace(-0.01, 0.01, 5)
    if any(stopband_level(edge + (first, second)) <= LIMIT for first in nudges for second in nudges):
        return "You are close: moving each gain by 0.01 or less is enough."
    if edge[0] < edge[1]:
        return "Your gain rises from sample 5 to sample 6, where the edge should fall."
    return ""


@goal()
def soft_edge(result):
    edge = numbers(result, (2,))
    require(((edge >= 0) & (edge <= 1)).all(), "Both gains must lie between 0 and 1.")
    worst = stopband_level(edge)
    require(worst <= LIMIT, f"The stopband reaches {worst:.1f} dB, above −60 dB. {edge_fault(edge)}".strip())


soft_edge.hints(
    "Which one number tells you how good a pair of gains is? Over which frequencies is it measured, now that sample 6 "
    "is free?",
    "Write a function that takes two gains, builds the taps with `sampled`, and returns the largest gain from sample 7 "
    "upwards, on a fine grid of frequencies. Try every pair in steps of 0.01 and keep the best. The two gains work "
    "together, so do not tune them one at a time.",
    "The 17 gains are `np.r_[np.ones(5), g5, g6, np.zeros(10)]`, and the stopband starts at "
    r"$\omega = 2\pi \cdot 7/33$. Test your function on the pair (0.75, 0.25), which should give about −40 dB.",
)

for words, gains in {
    "sample 5 first": (0.11, 0.6),
    "fftshift": (0, 0),
    "counted it in the stopband": (0.4, 0),
    "from sample 8": (0.67, 0.17),
    "Hann": (0.75, 0.25),
    "between such steps": (0.65, 0.15),
    "You are close": (0.59, 0.11),
    "should fall": (0.2, 0.5),
    "between 0 and 1": (60, 11),
}.items():
    soft_edge.rejects(words)(lambda gains=gains: gains)


best_filter = written()


# Only in edition 1.
latency = value(
    (47.5 + 16) / 8,
    slips={
        "The centre of N taps is at (N − 1)/2, not N/2.": (48 + 16.5) / 8,
        "The centre of N taps is at (N − 1)/2, since the first tap is at 0.": (48.5 + 17) / 8,
        "That is the delay in samples. Each lasts 1/8000 s.": 63.5,
        "That is in seconds, but milliseconds are wanted.": 63.5 / 8000,
        "That is in microseconds, but milliseconds are wanted.": 63.5 * 125,
        "You have multiplied by the sampling rate. Each sample lasts 1/8000 s.": 63.5 * 8,
        "Either you dropped the half sample in the even filter's delay, or you rounded the result too far.": 63
        / 8,
        "That is half a sample too long. Either you rounded 47.5 up, or you took the two filters for one of 96 + 33 "
        "taps. Each has its own (N − 1)/2.": 64 / 8,
        "That is the length of both filters. A symmetric filter delays only as far as its centre.": 129 / 8,
        "That is the delay of the last tap. A symmetric filter delays only as far as its centre.": 127 / 8,
        "That is the first filter alone. The second adds its own delay.": 47.5 / 8,
        "That is the second filter alone. The first adds its own delay.": 16 / 8,
        "You have averaged the two delays, or halved them twice. In a row, they add.": 63.5 / 2 / 8,
        "You have multiplied the delays. The responses multiply, so their phases add.": 47.5 * 16 / 8,
    },
)
latency.hints(
    "About which instant are 96 taps, at $n = 0$ to 95, symmetric? What happens to two delays in a row?",
    "Find each filter's delay in samples from the position of its centre, and keep any half sample. Combine the two, "
    "and convert to milliseconds with the sampling rate.",
    "Four taps, at $n = 0$ to 3, have their centre at 1.5. At 8000 Hz a sample lasts 0.125 ms, so they would delay by "
    "0.1875 ms. Now find the centre of 96 taps.",
)
