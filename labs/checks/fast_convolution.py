import numpy as np

from dsplab.exercises import FFT, function, goal, numbers, require, value, written

still_right = value(
    (175, 1023),
    slips={
        "The linear convolution has M + L - 1 samples, not M + L.": (176, 1023),
        "Sample 174 is the last of the spoilt ones. Which is the first good one?": (174, 1023),
        "The first is right, but a 1024-point DFT has no sample 1024.": (175, 1024),
        "The tail wraps round onto the start of the array, not the end.": (0, 848),
        "All L - 1 are spoilt only if N = M. Here N is larger: how much of the tail fits?": (199, 1023),
        "Those are the spoilt samples. Give the range of the good ones.": (0, 174),
    },
)


def pairs(rng):
    yield np.array([1.0, 2.0, 3.0]), np.array([0.0, 1.0]), 3
    yield np.array([1.0, 2.0]), np.array([1.0, 1.0]), 5
    yield np.array([2.0]), np.array([3.0]), 1
    for first, second, length in [(5, 5, 5), (3, 6, 7), (6, 4, 9), (30, 20, 32)]:
        yield rng.normal(size=first).round(1), rng.normal(size=second).round(1), length


@function(pairs, forbid=[*FFT, "dsplab.fourier.radix2"])
def circular(x, h, N):
    return np.fft.irfft(np.fft.rfft(x, N) * np.fft.rfft(h, N), N)


@circular.slip("You have cut the tail off. It wraps round, and is added to the first samples.")
def _(x, h, N):
    return np.pad(np.convolve(x, h), (0, N))[:N]


@circular.slip("That is the linear convolution. Fold it into exactly N samples.")
def _(x, h, N):
    return np.convolve(x, h)


def blocks(rng):
    yield np.array([1.0, 2.0, 3.0]), np.array([10.0]), np.array([1.0, 1.0])
    yield np.array([1.0]), np.array([10.0, 20.0]), np.array([1.0, 2.0, 3.0])
    for size, taps in [(4, 5), (3, 9), (32, 10)]:
        yield tuple(rng.normal(size=length).round(2) for length in (size, taps - 1, taps))


@function(blocks, points=3)
def next_block(block, tail, h):
    total = np.convolve(block, h) + np.pad(tail, (0, len(block)))
    return total[: len(block)], total[len(block) :]


@next_block.slip("The old tail has to be added to the start of this block's convolution.")
def _(block, tail, h):
    return next_block.oracle(block, 0 * tail, h)


@next_block.slip(
    "When the block is shorter than the tail, what is left of the old tail must be carried on too."
)
def _(block, tail, h):
    return next_block.oracle(block, tail, h)[0], np.convolve(block, h)[len(block) :]


@goal(points=2)
def block_plan(result):
    block, size = numbers(result, (2,))
    require(block >= 1 and block.is_integer(), "B must be a whole number of samples, at least 1.")
    require(size >= 1 and np.log2(size).is_integer(), "N, the second of the pair, must be a power of two.")
    require(block + 2999 <= size, f"A block's result has {block + 2999:.0f} samples, so it wraps round.")
    require(block <= 7200, f"A block lasts {block / 48:.1f} ms, which is over 150 ms.")
    cost = size * (np.log2(size) + 1) / block
    require(
        cost <= 23,
        f"That costs {cost:.2f} multiplications per sample. Fill more of the FFT with new samples.",
    )


@block_plan.rejects("wraps round")
def _():
    return 7200, 8192


@block_plan.rejects("over 150 ms")
def _():
    return 13385, 16384


@block_plan.rejects("multiplications per sample")
def _():
    return 4096, 8192


def recordings(rng):
    for length, taps in [(40, 12), (301, 101), (1500, 400)]:
        h = np.zeros(taps)
        h[[0, rng.integers(1, taps - 1), -1]] = 1, rng.uniform(0.3, 0.45), -rng.uniform(0.2, 0.3)
        y = np.convolve(rng.normal(size=length), h.round(2))
        yield (y + 1e-4 * rng.normal(size=len(y))).round(5), h.round(2)


@goal(recordings, forbid=["scipy.signal.deconvolve", "scipy.signal.lfilter"])
def remove_echo(result, y, h):
    x, length = numbers(result), len(y) - len(h) + 1
    require(
        len(x) == length, f"You return {len(x)} samples, but the original had len(y) - len(h) + 1 = {length}."
    )
    original = np.zeros(length + len(h))  # peeled off sample by sample, to within the noise
    for n in range(length):
        original[n] = y[n] - h[1:] @ original[n - np.arange(1, len(h))]
    error = np.linalg.norm(x - original[:length]) / np.linalg.norm(original)
    require(
        error < 0.01, f"The RMS error is {error:.1%}. Divide Y by H, both from DFTs at least as long as y."
    )


@remove_echo.rejects("the original had")
def _(y, h):
    return np.fft.ifft(np.fft.fft(y) / np.fft.fft(h, len(y))).real


@remove_echo.rejects("RMS error")
def _(y, h):
    length = len(y) - len(h) + 1
    return np.fft.ifft(np.fft.fft(y, length) / np.fft.fft(h, length)).real


live_hall = written()
