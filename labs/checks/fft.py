import numpy as np
import scipy

from dsplab.exercises import FFT, function, goal, numbers, require, value, written
from dsplab.fourier import bit_reversal, radix2

ANY_FFT = [*FFT, "dsplab.fourier.radix2"]


def butterfly(upper, lower):
    return upper + lower, upper - lower


half_bins = value(
    (4 - 1j, -2 + 3j),
    slips={
        "Both are twice too large: adding the two bins gives E(3) twice over.": (8 - 2j, -4 + 6j),
        "E(3) and O(3) are exchanged. The twiddle factor belongs to the odd samples.": (-2 + 3j, 4 - 1j),
        "Your O(3) is still multiplied by the twiddle factor.": (..., 3 + 2j),
        "Your O(3) has the wrong sign. Either you multiplied by the twiddle factor where you should divide, "
        "or you subtracted the bins in the wrong order.": (..., 2 - 3j),
        "Your twiddle factor is -1, which is W³ for N = 6. It belongs to the whole DFT, of 12 points.": (
            ...,
            -3 - 2j,
        ),
        "Your twiddle factor is W³ for N = 8, but this DFT has 12 points.": (
            ...,
            (3 + 2j) * np.exp(0.75j * np.pi),
        ),
        "You have run the butterfly forwards on the two bins. They are its outputs.": butterfly(
            7 + 1j, -1j * (1 - 3j)
        ),
    },
)
half_bins.hints(
    "Bins 3 and 9 are $N/2$ apart, so they come from one butterfly. What cancels when you add its two equations, "
    "and what when you subtract them?",
    "The sum of the two bins holds only $E(3)$. Their difference holds only $O(3)$ times a twiddle factor: write "
    "that factor as a plain complex number, and divide by it.",
    r"$X(3) - X(9) = 6 + 4j$, and this is $2\,W_{12}^3\,O(3)$. What fraction of a turn is $W_{12}^3$, and which way?",
)


def powers_of_two(rng):
    yield np.array([1.0, 0.0, 2.0, 1.0])
    yield np.array([3.0])
    yield np.array([1.0, 2.0])
    yield rng.normal(size=8).round(1)
    for length in (16, 256):
        yield rng.normal(size=(length, 2)).round(2) @ [1, 1j]


@function(powers_of_two, points=4, forbid=ANY_FFT)
def my_fft(x):
    # Each column is made of the DFTs of samples that lie a fixed stride apart.
    strides = len(x) >> np.arange(len(x).bit_length())
    return np.array(
        [np.concatenate([np.fft.fft(x[n::step]) for n in bit_reversal(step)]) for step in strides]
    )


my_fft.hints(
    "Cover all of the diagram but two neighbouring columns. How long are the blocks there, and which two rows "
    "of a block meet in each butterfly?",
    "Start with the shuffled input, as complex numbers. For block lengths 2, 4, and so on up to $N$, make a new "
    "column: in each block, multiply the lower half by the twiddle factors of a DFT as long as the block, then "
    "put the sums in the upper half and the differences in the lower. Keep each column as an array of its own.",
    "In the example, stage 1 turns the blocks `[1, 2]` and `[0, 1]` into `[3, -1]` and `[1, -1]`. Stage 2 has one "
    "block, with `E = [3, -1]` and `O = [1, -1]`. Its twiddle factors are $W_4^0 = 1$ and $W_4^1 = -j$, so the "
    "products are `[1, 1j]`. What do you do with them and `E`?",
)


def columns(first, twiddle, *, real=False, wings=butterfly):
    """The diagram from this first column, with `twiddle(k, block length)` as the factors."""
    result, size = [first], 2
    while size <= len(first):
        even, odd = np.hsplit(result[-1].reshape(-1, size), 2)
        column = np.hstack(wings(even, odd * twiddle(np.arange(size // 2), size))).ravel()
        result.append(column.real if real else column)
        size *= 2
    return np.array(result)


def shuffled(x):
    return x[bit_reversal(len(x))]


def forward(k, size):
    return np.exp(-2j * np.pi * k / size)


@my_fft.slip("That is the DFT, so the hard part is done. Return all the columns, from the shuffled input on.")
def _(x):
    return np.fft.fft(x)


@my_fft.slip("The first column is the input in bit-reversed order: x[bit_reversal(len(x))].")
def _(x):
    return columns(x, forward)


@my_fft.slip("Your twiddle factors turn the wrong way: the exponent is negative.")
def _(x):
    return columns(shuffled(x), lambda k, size: forward(-k, size))


@my_fft.slip(
    "Each stage builds DFTs as long as its blocks, so divide the twiddle's angle by that length, not N."
)
def _(x):
    return columns(shuffled(x), lambda k, size: forward(k, len(x)))


@my_fft.slip("Your later columns are all the same array, changed in place. Store a copy after each stage.")
def _(x):
    first, *later = columns(shuffled(x), forward)
    return np.array([first] + later[-1:] * len(later))


@my_fft.slip("A real array has dropped the imaginary parts. Start from x.astype(complex).")
def _(x):
    return columns(shuffled(x), forward, real=np.isrealobj(x))


@my_fft.slip("Every column is the last one, because they are all the same array. Store a .copy() of each.")
def _(x):
    return np.tile(np.fft.fft(x), (len(x).bit_length(), 1))


@my_fft.slip("Your later columns have lost their imaginary parts. The arrays that hold them must be complex.")
def _(x):
    return columns(shuffled(x), forward, real=True)


@my_fft.slip("The stages are right, but the list must begin with the shuffled input.")
def _(x):
    return list(my_fft.oracle(x)[1:])


@my_fft.slip("The stages are right, but the first column is x itself. It should be the shuffled input.")
def _(x):
    return np.vstack([x, my_fft.oracle(x)[1:]])


@my_fft.slip("The last stage is missing: the one whose single block is all N rows long.")
def _(x):
    return my_fft.oracle(x)[: max(1, len(x).bit_length() - 1)]


@my_fft.slip(
    "Your butterflies only add and subtract. The lower half of each block needs its twiddle factors first."
)
def _(x):
    return columns(shuffled(x), lambda k, size: 1)


@my_fft.slip(
    "Your twiddle factors turn twice too fast: their N is the length of the whole block, not of its half."
)
def _(x):
    return columns(shuffled(x), lambda k, size: forward(2 * k, size))


@my_fft.slip(
    "The lower half of each block comes out as E itself, as happens when E is overwritten by the sum before "
    "the difference is taken. A slice is a view, not a copy."
)
def _(x):
    return columns(shuffled(x), forward, wings=lambda even, product: (even + product, even))


@my_fft.slip(
    "Your sums and differences alternate. In each block the sums fill the upper half, and the differences the lower."
)
def _(x):
    return columns(
        shuffled(x),
        forward,
        wings=lambda *halves: [np.dstack(butterfly(*halves)).reshape(len(halves[0]), -1)],
    )


@my_fft.slip(
    "You twiddle the difference, as in decimation in frequency. In time, O is twiddled before the sum and difference."
)
def _(x):
    def wings(even, odd):
        half = even.shape[1]
        return even + odd, (even - odd) * forward(np.arange(half), 2 * half)

    return columns(shuffled(x), lambda k, size: 1, wings=wings)


@my_fft.slip(
    "Those are the columns of decimation in frequency. In time, the input is shuffled and the short blocks come first."
)
def _(x):
    return np.array(radix2(x, decimation="frequency").values)


def multiples_of_three(rng):
    yield np.array([0.0, 1.0, 0.0])
    yield np.arange(6.0)
    for length in (9, 30):
        yield rng.normal(size=(length, 2)).round(2) @ [1, 1j]


@function(multiples_of_three, points=3, forbid=ANY_FFT)
def split_three(x):
    return np.fft.ifft(np.fft.fft(x).reshape(-1, 3).T)


split_three.hints(
    "Multiplying out $(m + iM)(3k + r)$ gives four terms. Which of them makes the $M$-point DFT, which one "
    "changes nothing, and what are the other two left to multiply?",
    "One leftover factor depends on the block $i$, and weights the three blocks before they are added. The other "
    "depends on the sample $m$, and is a twiddle factor for their sum. Both depend on $r$.",
    r"The exponent is $3mk + 3Mik + Mir + mr$. The first term gives $W_M^{mk}$, which is the DFT's own factor, "
    r"and the second gives $W_N^{Nik} = 1$. What do $W_N^{Mir}$ and $W_N^{mr}$ come to for $r = 1$?",
)


def thirds(x, weight=lambda i, r: forward(i * r, 3), twiddle=lambda m, r, N: forward(m * r, N)):
    """For each r, the sum of the blocks i times their weights, with a twiddle for each sample m."""
    blocks, m = x.reshape(3, -1), np.arange(len(x) // 3)
    return np.array(
        [sum(weight(i, r) * blocks[i] for i in range(3)) * twiddle(m, r, len(x)) for r in range(3)]
    )


@split_three.slip(
    "The blocks are combined correctly, but sample m of array r still needs its twiddle, W_N^(rm)."
)
def _(x):
    return np.fft.fft(x.reshape(3, -1), axis=0)


@split_three.slip(
    "That is how decimation in time begins. Here each array mixes all three consecutive blocks."
)
def _(x):
    return x.reshape(-1, 3).T


for hint, twiddle in {
    "your twiddle is a power of W_M. It comes from the whole DFT, of length N.": lambda m, r, N: forward(
        m * r, N // 3
    ),
    "your twiddle turns the wrong way: the exponent of W is negative.": lambda m, r, N: forward(-m * r, N),
    "your twiddle is the same for all three arrays. Its exponent depends on r too.": lambda m, r, N: forward(
        m, N
    ),
    "arrays 1 and 2 have the same twiddle. Its exponent grows with r.": lambda m, r, N: forward(
        m * min(r, 1), N
    ),
    "your twiddle is the same for every sample of an array. Its exponent depends on m too.": lambda m, r, N: (
        forward(r, N)
    ),
    "your twiddle moves by thirds of a turn, like the blocks' weights. It is a power of W_N.": lambda m, r, N: (
        forward(m * r, 3)
    ),
}.items():
    split_three.slip(f"The blocks are combined correctly, but {hint}")(
        lambda x, twiddle=twiddle: thirds(x, twiddle=twiddle)
    )

for hint, weight in {
    "the blocks are simply added. For r = 1 and 2, each block has a weight of its own.": lambda i, r: 1,
    "the blocks' weights turn the wrong way: the exponent of W is negative.": lambda i, r: forward(-i * r, 3),
    "the blocks have the same weights in all three arrays. The weights depend on r too.": lambda i, r: (
        forward(i, 3)
    ),
    "the second and third blocks have the same weight. Its exponent grows with the block's number.": lambda i, r: (
        forward(min(i, 1) * r, 3)
    ),
    "the blocks' weights alternate in sign, as in a split in two. Here they move by thirds of a turn.": lambda i, r: (
        (-1) ** (i * r)
    ),
}.items():
    split_three.slip(f"The twiddles are right, but {hint}")(lambda x, weight=weight: thirds(x, weight))


@split_three.slip(
    "The blocks' weights are powers of W_N with the M missing from the exponent: block i starts at sample iM."
)
def _(x):
    return thirds(x, lambda i, r: forward(i * r, len(x)))


@split_three.slip("The weights and the twiddles both turn the wrong way: the exponent of W is negative.")
def _(x):
    return thirds(x.conj()).conj()


@split_three.slip("Your blocks are every third sample. They should be three consecutive stretches of x.")
def _(x):
    return thirds(x.reshape(-1, 3).T.ravel())


@split_three.slip("Those are the three blocks themselves. Each array is a weighted sum of all three.")
def _(x):
    return x.reshape(3, -1)


@split_three.slip(
    "Those are the bins X(3k + r) themselves. Stop a step earlier, at the arrays whose DFTs they are."
)
def _(x):
    return np.fft.fft(x).reshape(-1, 3).T


@split_three.slip("Your arrays have lost their imaginary parts. They are complex even when x is real.")
def _(x):
    return thirds(x).real


def lengths(rng):
    yield from [1000, 1024, 1025, 1297, 2188, 1_000_000]  # 1297 needs six threes
    yield from np.rint(10 ** rng.uniform(3, 6, size=10)).astype(int).tolist()


FAST_LENGTHS = sorted(2**twos * 3**threes for twos in range(22) for threes in range(14))


def next_fast(n):
    return next(length for length in FAST_LENGTHS if length >= n)


def next_power(base, n):
    return next(base**power for power in range(22) if base**power >= n)


def factorised(length):
    """How many twos and threes a length holds, and what is left."""
    counts = []
    for factor in (2, 3):
        counts.append(0)
        while length % factor == 0:
            length //= factor
            counts[-1] += 1
    return *counts, length


@goal(lengths, points=2)
def fast_length(result, n):
    length = float(numbers(result, ()))
    require(length.is_integer(), f"The length must be a whole number, but yours is {length}.")
    require(length >= n, f"A length of {length:.0f} is too short to hold {n} samples.")
    twos, threes, rest = factorised(int(length))
    require(
        rest == 1,
        f"Splitting {length:.0f} in twos and threes gets stuck at {rest}, which has other prime factors.",
    )
    best_twos, best_threes, _ = factorised(next_fast(n))
    require(
        length <= 1.15 * n,
        f"That is {length / n - 1:.1%} longer than {n}, and 15% is the limit. Yours has {twos} twos and {threes} "
        "threes; your search never reached, or did not keep, the shorter length with "
        f"{best_twos} twos and {best_threes} threes.",
    )


fast_length.hints(
    "Every allowed length is some twos multiplied by some threes. How many of each could a length of about a "
    "million hold at most?",
    "There are only a few hundred such products to consider. List them with two loops, one for each exponent, "
    "drop those that are too short, and take the smallest that is left.",
    "For `n = 1100`, with no threes the first length that is long enough is 2048. With one three it is "
    r"$3 \cdot 512 = 1536$, and with two it is $9 \cdot 128 = 1152$. "
    "How far must each exponent go for the largest `n`?",
)


@fast_length.rejects("never reached")
def _(n):
    return min(2**twos * 3**threes for twos in range(10) for threes in range(10) if 2**twos * 3**threes >= n)


@fast_length.rejects("1 twos and 6 threes")
def _(n):
    return min(2**twos * 3**threes for twos in range(21) for threes in range(6) if 2**twos * 3**threes >= n)


@fast_length.rejects("whole number")
def _(n):
    return n + 0.5


for hint, rule in {
    "You always return the next power of two. Mix in threes.": lambda n: next_power(2, n),
    "You always return the next power of three. Mix in twos.": lambda n: next_power(3, n),
    "You return a pure power of two or of three. One length may hold both factors.": lambda n: min(
        next_power(2, n), next_power(3, n)
    ),
    "You return the next multiple of 6. Having 2 and 3 as factors does not rule out others.": lambda n: (
        n + -n % 6
    ),
    "You return the next multiple of 2 or of 3. Having one of those factors does not rule out others.": lambda n: (
        n + min(-n % 2, -n % 3)
    ),
    "You always return n itself.": lambda n: n,
    "You return the nearest allowed length below n, but padding can only add samples.": lambda n: max(
        each for each in FAST_LENGTHS if each <= n
    ),
    "You return the nearest allowed length, even if it is below n.": lambda n: min(
        FAST_LENGTHS, key=lambda each: abs(each - n)
    ),
    "Those are the lengths of scipy.fft.next_fast_len, which allows 5, 7 and 11 too.": scipy.fft.next_fast_len,
    "Your lengths allow the factor 5 too.": lambda n: scipy.fft.next_fast_len(n, real=True),
}.items():
    fast_length.slip(hint)(rule)


small_transforms = written()


# Only in edition 1.
EVEN, ODD = 3 + 1j, 1 + 2j

two_bins = value(
    (5 + 0j, 1 + 2j),
    slips={
        "The two are exchanged. Either the sum and the difference are in the wrong order, or your twiddle "
        "factor turns the wrong way: the exponent of W is negative.": butterfly(EVEN, 1j * ODD),
        "O(2) must be multiplied by the twiddle factor W² before you add and subtract.": butterfly(EVEN, ODD),
        "In multiplying O(2) by the twiddle factor, you have taken j × j to be +1.": butterfly(EVEN, -1j - 2),
        "In multiplying O(2) by the twiddle factor, the imaginary part of the product got the wrong sign.": butterfly(
            EVEN, 2 + 1j
        ),
        "Your twiddle factor is W to the power 1. Either k = 2 or the 2 of 2π is missing from its angle.": butterfly(
            EVEN, np.exp(-2j * np.pi / 8) * ODD
        ),
        "Your twiddle factor is -1, which is W² for N = 4. It belongs to the whole DFT, of 8 points.": butterfly(
            EVEN, -ODD
        ),
        "Your twiddle factor is a real exponential: the j is missing from its exponent.": butterfly(
            EVEN, np.exp(-np.pi / 2) * ODD
        ),
        "The twiddle factor has gone on E(2). It multiplies the DFT of the odd samples.": butterfly(
            -1j * EVEN, ODD
        ),
        "E(2) and O(2) have changed places in the butterfly.": butterfly(ODD, -1j * EVEN),
        "You subtract first and twiddle afterwards, as in decimation in frequency. Here O(2) is twiddled first.": (
            EVEN + ODD,
            -1j * (EVEN - ODD),
        ),
        "The twiddle factor multiplies O(2) alone, not the whole sum and difference.": butterfly(
            -1j * EVEN, -1j * ODD
        ),
        "The twiddle factor has multiplied only the imaginary part of O(2). Are brackets missing?": butterfly(
            EVEN, 1 - 1j * 2j
        ),
        "The twiddle factor has multiplied only the real part of O(2). Are brackets missing?": (
            EVEN - 1j * 1 + 2j,
            ...,
        ),
        "Those are the magnitudes. Give the complex values.": (5, abs(1 + 2j)),
        "Your X(2) is E(2) + O(2), with no twiddle factor.": (EVEN + ODD, ...),
        "Your X(6) is E(2) - O(2), with no twiddle factor. Both bins use the same product.": (
            ...,
            EVEN - ODD,
        ),
        "Your X(6) is what X(2) should be. Either you used W⁶ and a minus sign too, though the minus sign stands "
        "for that change of twiddle, or you used a symmetry that holds only for real signals.": (5, 5),
        "Your X(6) has its subtraction backwards: the product is taken from E(2).": (..., -1j * ODD - EVEN),
        "In X(6), the minus sign has reached only the real part of the product.": (..., EVEN - 2 - 1j),
    },
)
two_bins.hints(
    "Bins 2 and 6 are $N/2$ apart, so one butterfly gives both. Which product do they share?",
    "Write $W_8^2$ as a plain complex number, and multiply $O(2)$ by it. Adding that product to $E(2)$ gives one "
    "bin, and subtracting it gives the other.",
    r"$W_8^2 = e^{-j2\pi \cdot 2/8} = e^{-j\pi/2} = -j$. Now multiply out $-j\,(1 + 2j)$, remembering that $j^2 = -1$.",
)
