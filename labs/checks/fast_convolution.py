import numpy as np

from dsplab.exercises import CONVOLUTION, FFT, function, goal, numbers, require, value, written

still_right = value(
    (175, 1023),
    slips={
        "The tail wraps round onto the start of the array, not the end.": (0, 848),
        "Those are the spoilt samples. Give the range of the good ones.": (0, 174),
        "Those are the samples that do not fit. Where do they land, and which outputs escape them?": (
            1024,
            1198,
        ),
        "That is the whole linear convolution, which a 1024-point DFT cannot hold.": (0, 1198),
        "That is where the filter lies wholly inside the signal, as in mode='valid'. The question is which "
        "outputs escape the wrap-around.": (199, 999),
        "Both ends are counted from 1, but indices start at 0.": (176, 1024),
        "Your first n is one too late. Either you took the linear convolution to have M + L samples, or you "
        "counted the outputs from 1.": (1000 + 200 - 1024, ...),
        "Your first n is the last of the spoilt samples, not the first good one.": (1198 - 1024, ...),
        "Your first n assumes that all L - 1 samples of the tail wrap round, as they do when N = M. Here N is "
        "larger: how much of the tail fits?": (200 - 1, ...),
        "Your first n is the filter's length, but only the part of the tail that does not fit wraps round.": (
            200,
            ...,
        ),
        "Your first n is the room left after the signal. It is the tail beyond that room that wraps round.": (
            1024 - 1000,
            ...,
        ),
        "Your first n is N - L + 1, the longest block that would not wrap round. Count the samples that do.": (
            1024 - 200 + 1,
            ...,
        ),
        "Output 0 is spoilt: what does not fit wraps round onto the start of the array.": (0, ...),
        "Your last n is one too late: a 1024-point DFT has no sample 1024.": (..., 1024),
        "Your last n stops one short of the end of the array, which the tail does not reach.": (..., 1022),
        "Your last n is the end of the input, but the convolution goes on after it.": (..., 999),
        "Your last n is the length of the input, but the convolution goes on after that.": (..., 1000),
        "Your last n is the end of the linear convolution, but the DFT gives only 1024 outputs.": (..., 1198),
        "Your last n is the length of the linear convolution, but the DFT gives only 1024 outputs.": (
            ...,
            1199,
        ),
        "Your last n takes the spoilt samples off the end of the array, but they are at its start.": (
            ...,
            1023 - 175,
        ),
        "Your second number is how many outputs are right. Give the index of the last one.": (
            175,
            1024 - 175,
        ),
    },
)
still_right.hints(
    "How long is the linear convolution, and where do the samples go that a 1024-point array has no room for?",
    "Count the samples of the linear convolution that lie beyond the end of the array. Each is added to the "
    "output $N$ places earlier. Every output that receives nothing is still right.",
    "In the explorer, 12 samples and 8 taps make $12 + 8 - 1 = 19$ outputs, $n = 0$ to 18. With $N = 14$, outputs "
    "14 to 18 land on 0 to 4, and leave 5 to 13 untouched. Do the same with this exercise's lengths.",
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


circular.hints(
    "The linear convolution may have more than $N$ samples, or fewer. Where on a circle of $N$ places does its "
    "sample $n$ land?",
    "Work out the linear convolution, and start from $N$ zeros. Add each of its samples to the place where it "
    "lands. If you use the first formula instead, pad both `x` and `h` with zeros to length $N$ first.",
    "For `x = [1, 2, 3]` and `h = [1, 1]`, the linear convolution is `[1, 3, 5, 3]`. With `N = 3` its last sample "
    "has $n = 3$, which lands on place 0 and makes it $1 + 3 = 4$. Which Python operator turns any $n$ into its place?",
)


def padded(x, length):
    """x cut or filled with zeros to this length."""
    return np.pad(x, (0, length))[:length]


def round_the_circle(x, h, N, index):
    """For each n, the sum over m of x(m) h(index(n, m)), counting modulo the length of h."""
    return h[index(np.arange(N)[:, None], np.arange(len(x))) % len(h)] @ x


@circular.slip("You have cut the tail off. It wraps round, and is added to the first samples.")
def _(x, h, N):
    return padded(np.convolve(x, h), N)


@circular.slip("That is the linear convolution. Fold it into exactly N samples.")
def _(x, h, N):
    return np.convolve(x, h)


@circular.slip(
    "Your h repeats every len(h) samples. The circle has N places: pad h with zeros, and count modulo N."
)
def _(x, h, N):
    return round_the_circle(x, h, N, lambda n, m: n - m)


@circular.slip(
    "Your x repeats every len(x) samples. The circle has N places: pad x with zeros, and count modulo N."
)
def _(x, h, N):
    return round_the_circle(h, x, N, lambda n, m: n - m)


@circular.slip(
    "Both signals are repeated to fill the N places, as by np.resize. They should be padded with zeros."
)
def _(x, h, N):
    return circular.oracle(np.resize(x, N), np.resize(h, N), N)


CORRELATION = (
    "That is a circular correlation. In a convolution the index of h is n - m, which falls as m grows."
)
circular.slip(CORRELATION)(lambda x, h, N: round_the_circle(x, padded(h, N), N, lambda n, m: n + m))
circular.slip(CORRELATION)(lambda x, h, N: round_the_circle(x, padded(h, N), N, lambda n, m: m - n))


@circular.slip("The tail replaces the first samples. It should be added to them.")
def _(x, h, N):
    y = np.convolve(x, h)
    return padded(np.append(y[N:], y[len(y[N:]) : N]), N)


@circular.slip("The tail is added to the last samples. Sample N lands on place 0, at the start.")
def _(x, h, N):
    y = np.convolve(x, h)
    return padded(y, N) + padded(y[N:][::-1], N)[::-1]


@circular.slip(
    "The tail is added backwards. It keeps its order: sample N lands on place 0, and N + 1 on place 1."
)
def _(x, h, N):
    y = np.convolve(x, h)
    return padded(y, N) + padded(y[N:][::-1], N)


@circular.slip(
    "The wrap-around is right, but a linear convolution shorter than N must be filled up with zeros."
)
def _(x, h, N):
    return circular.oracle(x, h, N)[: len(x) + len(h) - 1]


@circular.slip(
    "That is the middle of the linear convolution, as from mode='same'. Nothing has wrapped round."
)
def _(x, h, N):
    return np.convolve(padded(x, N), padded(h, N), "same")


@circular.slip("That is the product of the samples. It is the DFTs that multiply; the signals are convolved.")
def _(x, h, N):
    return padded(x, N) * padded(h, N)


def blocks(rng):
    yield np.array([1.0, 2.0, 3.0]), np.array([10.0]), np.array([1.0, 1.0])
    yield np.array([1.0]), np.array([10.0, 20.0]), np.array([1.0, 2.0, 3.0])
    for size, taps in [(4, 5), (3, 9), (32, 10)]:
        yield tuple(rng.normal(size=length).round(2) for length in (size, taps - 1, taps))


@function(blocks, points=3)
def next_block(block, tail, h):
    total = np.convolve(block, h) + np.pad(tail, (0, len(block)))
    return total[: len(block)], total[len(block) :]


next_block.hints(
    "This block's convolution and the old tail both start at the block's first sample. Which of those samples can "
    "no later block change?",
    "Convolve the block with `h` in full, and add the old tail to the start of the result. Only then cut it in "
    "two: the part that is finished, and the part that reaches into later blocks.",
    "For `block = [1]`, `h = [1, 2, 3]` and `tail = [10, 20]`, the convolution is `[1, 2, 3]`, and adding the tail "
    "gives `[11, 22, 3]`. One sample came in. How many go out, and what is left to carry?",
)


def cut(total, place):
    return total[:place], total[place:]


def with_tail(y, tail):
    return y + padded(tail, len(y))


@next_block.slip("The old tail has to be added to the start of this block's convolution.")
def _(block, tail, h):
    return next_block.oracle(block, 0 * tail, h)


@next_block.slip(
    "When the block is shorter than the tail, what is left of the old tail must be carried on too."
)
def _(block, tail, h):
    return next_block.oracle(block, tail, h)[0], np.convolve(block, h)[len(block) :]


@next_block.slip(
    "The old tail is added to the end of this block's convolution. It starts at the block's first sample."
)
def _(block, tail, h):
    return cut(np.convolve(block, h) + np.pad(tail, (len(block), 0)), len(block))


@next_block.slip(
    "The old tail replaces the first samples of this block's convolution. It should be added to them."
)
def _(block, tail, h):
    return cut(np.append(tail, np.convolve(block, h)[len(tail) :]), len(block))


@next_block.slip(
    "The sum is right, but it is cut after len(tail) samples. As many are finished as the block brought in."
)
def _(block, tail, h):
    return cut(with_tail(np.convolve(block, h), tail), len(tail))


@next_block.slip("The block is filtered with h reversed, which is a correlation.")
def _(block, tail, h):
    return next_block.oracle(block, tail, h[::-1])


@next_block.slip(
    "The old tail is filtered a second time. It is output already, to be added after the convolution."
)
def _(block, tail, h):
    return np.convolve(with_tail(block, tail), h)[: len(block)], ...


@next_block.slip(
    "Your output treats the tail as earlier input samples. It holds outputs, which only need adding."
)
def _(block, tail, h):
    return np.convolve(np.append(tail, block), h, "valid"), ...


@next_block.slip("Your output is the whole sum. Only its first len(block) samples are finished.")
def _(block, tail, h):
    return with_tail(np.convolve(block, h), tail), ...


@next_block.slip("Your output does not include the old tail.")
def _(block, tail, h):
    return np.convolve(block, h)[: len(block)], ...


@next_block.slip("Your output is the end of the sum. It is the first samples that are finished.")
def _(block, tail, h):
    return with_tail(np.convolve(block, h), tail)[len(tail) :], ...


@next_block.slip("Your new tail is the old one, unchanged. It should be what lies beyond this block.")
def _(block, tail, h):
    return ..., tail


@next_block.slip("Your new tail includes all of the old one, even the part that has just gone out.")
def _(block, tail, h):
    return ..., np.convolve(block, h)[len(block) :] + tail


@next_block.slip(
    "Your new tail has what is left of the old one at its end. That part is due first, so it belongs at the start."
)
def _(block, tail, h):
    return ..., np.convolve(block, h)[len(block) :] + tail * (np.arange(len(tail)) >= len(block))


@next_block.slip("Your new tail has L values: it starts with a sample that is already finished.")
def _(block, tail, h):
    return ..., with_tail(np.convolve(block, h), tail)[-len(h) :]


def stretches(rng):
    yield np.array([4.0, 5.0, 6.0]), np.array([2.0, 3.0]), np.fft.fft([1, 1, 1], 5)
    yield np.array([4.0]), np.array([2.0, -3.0]), np.fft.fft([1, 2, 3], 4)
    for size, taps, length in [(7, 2, 8), (3, 9, 16), (20, 10, 45)]:
        block, history, h = (rng.normal(size=count).round(2) for count in (size, taps - 1, taps))
        yield block, history, np.fft.fft(h, length)


@function(stretches, points=3, forbid=CONVOLUTION)
def saved_block(block, history, H):
    inputs, h = np.append(history, block), np.fft.ifft(H).real[: len(history) + 1]
    return np.convolve(inputs, h, "valid"), inputs[len(block) :]


saved_block.hints(
    "Which inputs does the block's first output depend on? Where in the DFT's array do the block's own samples "
    "stand, if it is not full?",
    "Join the history and the block, pad them to the length of `H`, and go through the DFT. Keep the outputs at "
    "the places where the block's samples stood. The next history is the most recent inputs, wherever they came from.",
    "For `history = [2, 3]`, `block = [4]`, $h = 1, 1, 1$ and $N = 5$, the stretch is `[2, 3, 4, 0, 0]`. Its circular "
    "convolution is `[2, 5, 9, 7, 4]`. Which of these is $2 + 3 + 4$? And which two inputs are now the latest?",
)


def filtered(inputs, H):
    return np.fft.ifft(np.fft.fft(inputs, len(H)) * H).real


for hint, output in {
    "Your output is the start of the circular convolution, where the history stood. Discard that part.": (
        lambda block, history, H: filtered(np.append(history, block), H)[: len(block)]
    ),
    "Your output is the end of the circular convolution. When the block does not fill the DFT, "
    "the end belongs to the padding.": (
        lambda block, history, H: filtered(np.append(history, block), H)[-len(block) :]
    ),
    "You keep everything after the spoilt samples. A short block finishes only len(block) outputs.": (
        lambda block, history, H: filtered(np.append(history, block), H)[len(history) :]
    ),
    "Your output is the block filtered alone, as if the history were zeros.": (
        lambda block, history, H: filtered(block, H)[: len(block)]
    ),
    "You add the history to the output, like a tail in overlap-add. It holds inputs, which go before the block.": (
        lambda block, history, H: with_tail(filtered(block, H)[: len(block)], history)
    ),
}.items():
    saved_block.slip(hint)(lambda *case, output=output: (output(*case), ...))


@saved_block.slip(
    "Your new history comes from the block alone. After a short block, some of the old one is still needed."
)
def _(block, history, H):
    return ..., block[-len(history) :]


@saved_block.slip("Your new history is the old one, unchanged. It should end with this block's last sample.")
def _(block, history, H):
    return ..., history


TAPS, LONGEST_BLOCK = 3000, 7200  # 150 ms at 48 kHz


def is_power_of_two(size):
    return size >= 1 and np.log2(size).is_integer()


def cost(block, size):
    return size * (np.log2(size) + 1) / block


def plan_cause(block, size):
    """What the numbers of a plan that has failed show about it."""
    signs = [
        (block > size and is_power_of_two(block) and size >= TAPS / 3, "Is your pair in the order (N, B)?"),
        (block in (0.15, 150), "Your B is the time limit itself, but B counts samples."),
        (0 < size < 20, "N is the length of the FFT itself, not its exponent."),
        (block == size, "With B = N there is no room for the filter's tail."),
        (block == size - 500 + 1, "Your B suits the 500 taps of the example, but this filter has 3000."),
        (block == size - TAPS + 2, "Your B is one sample too long for this N."),
        (block == size + TAPS - 1, "It is N that must hold B + L - 1 samples, not the other way round."),
        (block == 2400, "Your B is 150 ms at the hall's 16 kHz, but this filter runs at 48 kHz."),
    ]
    if sign := next((words for found, words in signs if found), ""):
        return sign
    if not is_power_of_two(size):
        return ""
    longest = min(size - TAPS + 1, LONGEST_BLOCK)
    if longest < LONGEST_BLOCK and (longest < 1 or cost(longest, size) > 23):
        return "No B works with this N: the filter takes up so much of it that too few new samples fit."
    if cost(longest, size) > 23:
        return "No B works with this N: a block long enough to pay for so large an FFT would last too long."
    if block > longest:
        return "This N can work, but your B leaves too little room in it for the filter's tail."
    return "This N can work, but it has room for more new samples than your B gives it."


@goal(points=2)
def block_plan(result):
    block, size = numbers(result, (2,))

    def need(condition, measured):
        require(condition, f"{measured} {plan_cause(block, size)}".strip())

    need(block >= 1 and block.is_integer(), "B must be a whole number of samples, at least 1.")
    need(is_power_of_two(size), f"N, the second of the pair, must be a power of two, and {size:g} is not.")
    need(
        block + TAPS - 1 <= size,
        f"A block's result has {block + TAPS - 1:.0f} samples, so it wraps round in {size:.0f}.",
    )
    need(block <= LONGEST_BLOCK, f"A block lasts {block / 48:.1f} ms, which is over 150 ms.")
    need(
        cost(block, size) <= 23,
        f"That costs {cost(block, size):.3f} multiplications per sample, and 23 is the limit.",
    )


block_plan.hints(
    "Once you have chosen $N$, two of the conditions limit how long a block can be. Does the third want it long "
    "or short?",
    "Try the powers of two above $L$ in turn. For each, take the longest block that neither wraps round nor lasts "
    "too long, and work out its cost per sample.",
    r"At 48 kHz, 150 ms is 7200 samples. $N = 4096$ has room for $B = 4096 - 3000 + 1 = 1097$, which costs "
    r"$4096 \cdot 13 / 1097 = 48.5$ per sample. That is too much, so go on to another $N$.",
)

for words, plan in [
    ("wraps round", (7200, 8192)),
    ("too little room", (6000, 8192)),
    ("over 150 ms", (13385, 16384)),
    ("would last too long", (7200, 16384)),
    ("room for more new samples", (4096, 8192)),
    ("too few new samples fit", (1097, 4096)),
    ("in the order (N, B)", (8192, 5193)),
    ("B counts samples", (150, 8192)),
    ("not its exponent", (5193, 13)),
    ("With B = N", (8192, 8192)),
    ("500 taps", (7693, 8192)),
    ("one sample too long", (5194, 8192)),
    ("the other way round", (7095, 4096)),
    ("16 kHz", (2400, 8192)),
    ("power of two", (7200, 10199)),
]:
    block_plan.rejects(words)(lambda plan=plan: plan)


def recordings(rng):
    # With 60 samples, y has an even length, and is longer than the power of two that would hold the original.
    for length, taps in [(40, 12), (60, 21), (301, 101), (1500, 400)]:
        h = np.zeros(taps)
        h[[0, rng.integers(1, taps - 1), -1]] = 1, rng.uniform(0.3, 0.45), -rng.uniform(0.2, 0.3)
        y = np.convolve(rng.normal(size=length), h.round(2))
        yield (y + 1e-4 * rng.normal(size=len(y))).round(5), h.round(2)


def through_dft(y, h, combine=np.divide, size=None):
    size = size or len(y)
    return np.fft.ifft(combine(np.fft.fft(y, size), np.fft.fft(h, size))).real


def original_length(y, h):
    return len(y) - len(h) + 1


def half_quotient(y, h):
    return np.fft.rfft(y) / np.fft.rfft(h, len(y))


TOO_SHORT = "Your result comes from DFTs shorter than y, which cut off the end of the recording."
# What each wrong method gives, before it is cut to length.
ECHO_MISTAKES = [
    (
        "Your result is the magnitude of the original, so its signs are lost. Take the real part.",
        lambda y, h: np.abs(through_dft(y, h)),
    ),
    ("Your result is y convolved with h again, as from Y times H.", np.convolve),
    ("Your result comes from h reversed. Take the DFT of h as it is.", lambda y, h: through_dft(y, h[::-1])),
    ("Your result is the start of y, with the echoes still in it.", lambda y, h: y),
    (TOO_SHORT, lambda y, h: through_dft(y, h, size=original_length(y, h))),
    (
        "Your result comes from Y times H, which adds the echoes a second time.",
        lambda y, h: through_dft(y, h, np.multiply),
    ),
    (
        "Your result comes from H divided by Y: the quotient is upside down.",
        lambda y, h: through_dft(y, h, lambda Y, H: H / Y),
    ),
    (
        "Your result comes from Y minus H, but the echoes multiplied the spectrum.",
        lambda y, h: through_dft(y, h, np.subtract),
    ),
    (
        "Your result comes from dividing by the magnitude of H, which leaves its phase in.",
        lambda y, h: through_dft(y, h, lambda Y, H: Y / np.abs(H)),
    ),
    (
        "Your result comes from dividing by the real part of H, which is complex.",
        lambda y, h: through_dft(y, h, lambda Y, H: Y / H.real),
    ),
    (
        "Your result comes from dividing by the conjugate of H, not by H.",
        lambda y, h: through_dft(y, h, lambda Y, H: Y / H.conj()),
    ),
    (
        "Your result comes from Y times the conjugate of H, which correlates and does not undo.",
        lambda y, h: through_dft(y, h, lambda Y, H: Y * H.conj()),
    ),
    (
        "Your result comes from the magnitudes of Y and H. The phases are needed too.",
        lambda y, h: through_dft(y, h, lambda Y, H: np.abs(Y / H)),
    ),
    (
        "Your result comes from the real part of Y / H. Take the real part only after the inverse DFT.",
        lambda y, h: through_dft(y, h, lambda Y, H: (Y / H).real),
    ),
    (
        "Your result comes from a forward DFT where the inverse is needed.",
        lambda y, h: len(y) * np.roll(through_dft(y, h)[::-1], 1),
    ),
    (
        "Your result is the real part of Y / H, still a spectrum. Transform it back.",
        lambda y, h: (np.fft.fft(y) / np.fft.fft(h, len(y))).real,
    ),
    (
        "Your result comes from irfft without a length: it assumes an even one, and this y has an odd length.",
        lambda y, h: np.fft.irfft(half_quotient(y, h)),
    ),
    (
        "Your result comes from irfft with the original's length. Invert at the "
        "length of the DFTs, and cut afterwards.",
        lambda y, h: np.fft.irfft(half_quotient(y, h), original_length(y, h)),
    ),
    (
        "Your result comes from ifft with the original's length. Invert at the length of the DFTs, and cut afterwards.",
        lambda y, h: np.fft.ifft(np.fft.fft(y) / np.fft.fft(h, len(y)), original_length(y, h)).real,
    ),
    (
        "Your result comes from giving ifft the half spectrum of rfft, whose inverse is irfft.",
        lambda y, h: np.fft.ifft(half_quotient(y, h), len(y)).real,
    ),
    (
        "Your result is y minus its own echoes, which leaves echoes of the echoes.",
        lambda y, h: 2 * y - np.convolve(y, h)[: len(y)],
    ),
    (TOO_SHORT, lambda y, h: through_dft(y, h, size=2 ** (original_length(y, h) - 1).bit_length())),
]


def echo_cause(x, original, y, h):
    """What a result that has failed can be shown to be, or nothing."""

    def matches(mine, other):
        shared = min(len(mine), len(other))
        return shared >= 10 and np.linalg.norm(mine[:shared] - other[:shared]) < 0.01 * np.linalg.norm(
            other[:shared]
        )

    if matches(x, original):
        return "The values are right, so only the place where you cut them off is wrong."
    for words, mistake in ECHO_MISTAKES:
        if matches(x, mistake(y, h)):
            return words
    for shift in range(1, len(original)):
        if matches(x, original[shift:]):
            return f"Your result is the original from its sample {shift} on. Keep the start, and cut off the end."
        if matches(x[shift:], original):
            return f"Your result is the original, but starting at n = {shift} and not at 0."
    scale = x @ padded(original, len(x)) / np.sum(original[: len(x)] ** 2)
    if matches(x, scale * original):
        return f"Your result is the original times {scale:.3g}. NumPy's inverse DFTs already divide by their length."
    return ""


@goal(recordings, forbid=["scipy.signal.deconvolve", "scipy.signal.lfilter"])
def remove_echo(result, y, h):
    x, length = numbers(result), original_length(y, h)
    original = np.zeros(length + len(h))  # peeled off sample by sample, to within the noise
    for n in range(length):
        original[n] = y[n] - h[1:] @ original[n - np.arange(1, len(h))]
    original = original[:length]
    if len(x) != length:
        measured = f"You return {len(x)} samples, but the original had len(y) - len(h) + 1 = {length}."
    elif (error := np.linalg.norm(x - original) / np.linalg.norm(original)) < 0.01:
        return
    else:
        measured = f"The RMS error is {error:.1%}, and must be under 1%."
    require(False, f"{measured} {echo_cause(x, original, y, h)}".strip())


remove_echo.hints(
    "For which DFT lengths is $Y(k) = X(k)H(k)$ exactly true of a linear convolution? And how long must the "
    "original have been, to give a `y` of this length?",
    "Take the DFTs of `y` and `h` at one length that holds all of `y`, and divide bin by bin. The inverse DFT is "
    "the original followed by zeros, so keep the real part of its first samples.",
    "If `y` has 51 samples and `h` has 12, then $M + 12 - 1 = 51$, and the original had 40. `np.fft.fft(h, 51)` pads "
    "`h` to match the DFT of `y`. If you prefer `rfft`, tell `irfft` the length as well.",
)

for words, mistake in ECHO_MISTAKES:
    remove_echo.rejects(words)(lambda y, h, mistake=mistake: mistake(y, h)[: original_length(y, h)])
remove_echo.rejects("where you cut them off")(through_dft)
remove_echo.rejects("Keep the start")(lambda y, h: through_dft(y, h)[len(h) - 1 :])
remove_echo.rejects("starting at n = 1")(lambda y, h: np.roll(through_dft(y, h), 1)[: original_length(y, h)])
remove_echo.rejects("the original times")(lambda y, h: through_dft(y, h)[: original_length(y, h)] / len(y))


live_hall = written()
