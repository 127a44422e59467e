import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

latency = value(
    (47.5 + 16) / 8,
    slips={
        "The centre of N taps is at (N − 1)/2, not N/2.": (48 + 16.5) / 8,
        "That is the delay in samples. Each lasts 1/8000 s.": 63.5,
        "An even length gives a delay with half a sample in it. Keep the half.": 63 / 8,
        "Each filter has its own (N − 1)/2, and the two delays add.": (96 + 33 - 1) / 2 / 8,
    },
)

KEPT = 1 / 4 + 2 / np.pi**2 + 2 / (3 * np.pi) ** 2
tail_error = value(
    1 / 2 - KEPT,
    points=2,
    slips={
        "That is the energy of the taps that are kept. The error is the energy of the rest.": KEPT,
        "There are two tails, one on each side.": (1 / 2 - KEPT) / 2,
        "The taps at negative n are kept too.": 1 / 4 - 1 / np.pi**2 - 1 / (3 * np.pi) ** 2,
    },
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


@goal()
def soft_edge(result):
    edge = numbers(result, (2,))
    require(((edge >= 0) & (edge <= 1)).all(), "Both gains must lie between 0 and 1.")
    taps = np.fft.fftshift(np.fft.irfft(np.r_[np.ones(5), edge, np.zeros(10)], 33))
    worst = 20 * np.log10(np.abs(np.fft.rfft(taps, 33 * 64))[7 * 64 :].max())
    require(edge[0] >= edge[1], "Give sample 5 first. It is next to the passband, so it is the larger.")
    # The margin lets through an answer that was found on a coarser grid of frequencies.
    require(
        worst <= -59.9, f"The stopband reaches {worst:.1f} dB, above −60 dB. Search over both gains together."
    )


@soft_edge.rejects("above −60 dB")
def _():
    return 0.75, 0.25


@soft_edge.rejects("sample 5 first")
def _():
    return 0.11, 0.6


best_filter = written()
