import math
from fractions import Fraction
from itertools import product

import numpy as np

from dsplab.exercises import Variant, problem, require, tex

SMALL = [-3, -2, -1, 1, 2, 3, 4]
PAIRS, TRIPLES = list(product(SMALL, repeat=2)), list(product(SMALL, repeat=3))
COMPLEX = [complex(*pair) for pair in PAIRS]


@problem(points=1, even=PAIRS, odd=PAIRS)
def four_point_dft(even, odd):
    (a, c), (b, d) = even, odd
    require(a != c and b != d, "X(1) needs both a real and an imaginary part.")
    X = [a + b + c + d, complex(a - c, d - b), a - b + c - d, complex(a - c, b - d)]
    return Variant(
        task=rf"""
        Find the four-point DFT of $x = [{tex([a, b, c, d])}]$. Give the list `[X(0), X(1), X(2), X(3)]`, writing a
        complex number as, say, `2 - 3j`.""",
        answer=X,
        slips={
            "The forward DFT has a minus sign in its exponent.": [X[0], X[3], X[2], X[1]],
            "The factor 1/N belongs to the inverse DFT.": [each / 4 for each in X],
            "Those are the magnitudes. Give the complex values.": [abs(each) for each in X],
        },
        steps=rf"""
        With $N = 4$ the factor $e^{{-j2\pi/N}}$ is $-j$, so $X(k) = \sum_n x(n)(-j)^{{nk}}$ needs no multiplication.

        - $X(0)$ is the sum of the samples, ${X[0]}$.
        - $X(1)$ has the weights $1, -j, -1, j$, which give ${tex(X[1])}$.
        - $X(2)$ has the weights $1, -1, 1, -1$, which give ${X[2]}$.
        - The signal is real, so $X(3)$ is the conjugate of $X(1)$, namely ${tex(X[3])}$.""",
    )


four_point_dft.hints(
    r"What simple number is $e^{-j2\pi/4}$?",
    "For each $k$, write down the four powers of that number, multiply by the samples, and add. Symmetry gives you "
    "the last bin for nothing.",
    "For $k = 1$ the sum is $x(0) - jx(1) - x(2) + jx(3)$.",
)


@problem(
    points=1,
    N=[40, 50, 80, 100, 200],
    fs=[1000, 2000, 4000, 8000],
    k=range(3, 18),
    A=range(2, 8),
    degrees=[-120, -60, -45, -30, 30, 45, 60, 150],
)
def read_one_bin(N, fs, k, A, degrees):
    f, height = Fraction(k * fs, N), A * N // 2
    return Variant(
        task=rf"""
        A tone $A\cos(2\pi ft + \varphi)$, below half the sampling rate, is sampled {N} times at {fs} Hz, starting at
        $t = 0$. Only two bins of its DFT are not zero. One of them is $X({N - k})$, with the magnitude {height} and
        the angle ${-degrees}^\circ$. Give `(f, A, phi)`, in hertz and degrees, with $A > 0$ and $|\varphi| < 180$.""",
        answer=(f, A, degrees),
        slips={
            "That is above half the rate. The upper bins stand for negative frequencies.": (fs - f, ..., ...),
            "A real tone is shared between two bins, so each holds only half of it.": (..., A / 2, ...),
            "A bin is a sum over all N samples, so it must be divided by N.": (..., 2 * height, ...),
            "This bin holds the negative frequency, whose angle is −φ.": (..., ..., -degrees),
        },
        steps=rf"""
        Bin {N - k} is in the upper half, so it is the negative frequency of bin ${N} - {N - k} = {k}$. The bins are
        ${fs}/{N} = {fs // N}$ Hz apart, which gives $f = {tex(f)}$ Hz.

        The cosine is $\frac A2 e^{{j\varphi}}e^{{j2\pi ft}} + \frac A2 e^{{-j\varphi}}e^{{-j2\pi ft}}$, and the DFT
        multiplies each coefficient by $N$. So $X({N - k}) = \frac{{AN}}{{2}}e^{{-j\varphi}}$. That gives
        $A = 2\cdot{height}/{N} = {A}$ and $\varphi = {degrees}^\circ$.""",
    )


read_one_bin.hints(
    "Which is the other bin that is not zero, and how are the two related?",
    "Find the mirror bin in the lower half, and convert its index to hertz. Write the cosine as two complex tones to "
    "see what each bin holds.",
    r"A complex tone $c\,e^{j2\pi kn/N}$ puts $Nc$ into bin $k$, and nothing into any other.",
)


@problem(zero=range(1, 13), one=COMPLEX, two=COMPLEX, three=[-6, -4, -2, 2, 4, 6])
def half_a_spectrum(zero, one, two, three):
    squares = [round(abs(each) ** 2) for each in (one, two)]
    first = Fraction(zero + three + round(2 * one.real + 2 * two.real), 6)
    energy = Fraction(zero**2 + three**2 + 2 * sum(squares), 6)
    require(first, "x(0) should not vanish.")
    return Variant(
        task=rf"""
        A real sequence has six samples. Four bins of its DFT are $X(0) = {zero}$, $X(1) = {tex(one)}$,
        $X(3) = {three}$ and $X(4) = {tex(two.conjugate())}$. Find bin 2, the first sample, and the energy $E$ of
        the sequence. Give `(X(2), x(0), E)`.""",
        answer=(two, first, energy),
        slips={
            "Mirror bins are conjugates of each other, not equal.": (two.conjugate(), ..., ...),
            "The mirror of bin k is bin N − k, not bin N − 1 − k.": (three, ..., ...),
            "The inverse DFT divides by N.": (..., 6 * first, ...),
            "Parseval's theorem for the DFT divides by N.": (..., ..., 6 * energy),
            "The two bins that were not given have energy too.": (
                ...,
                ...,
                energy - Fraction(sum(squares), 6),
            ),
        },
        steps=rf"""
        For a real signal, $X(6 - k)$ is the conjugate of $X(k)$. So $X(2) = {tex(two)}$ and
        $X(5) = {tex(one.conjugate())}$.

        At $n = 0$ the inverse DFT is the average of the bins, in which the imaginary parts cancel:
        $$x(0) = \tfrac16\big({tex([zero, 2 * one.real, 2 * two.real, three], [""] * 4)}\big) = {tex(first)}.$$
        By Parseval's theorem, the energy is the average of the squared magnitudes:
        $$E = \tfrac16\big({zero**2} + 2\cdot{squares[0]} + 2\cdot{squares[1]} + {three**2}\big) = {tex(energy)}.$$""",
    )


half_a_spectrum.hints(
    "What does it tell you about the bins that the sequence is real?",
    "Fill in the two missing bins by symmetry. Then use the inverse DFT at $n = 0$, and Parseval's theorem. You need "
    "none of the other samples.",
    "With six bins, the pairs are 1 with 5, and 2 with 4. Bins 0 and 3 are their own partners.",
)


@problem(head=PAIRS, tail=PAIRS, h=TRIPLES)
def too_short_a_dft(head, tail, h):
    x = [*head, *tail]
    linear = np.convolve(x, h).tolist()
    require(linear[4], "Both wrapped samples must show.")
    wrapped = [linear[0] + linear[4], linear[1] + linear[5], *linear[2:4]]
    return Variant(
        task=rf"""
        Someone takes the four-point DFTs of $x = [{tex(x)}]$ and $h = [{tex([*h, 0])}]$, multiplies them, and takes
        the inverse DFT. Find the four values $y(n)$ that they get, and the shortest DFT length $N$ with which
        they would have got the ordinary convolution. Give `([y(0), y(1), y(2), y(3)], N)`.""",
        answer=(wrapped, 6),
        slips={
            "The tail is not lost. It comes round to the front.": (linear[:4], ...),
            "The tail is added to the first samples. It does not replace them.": (
                [*linear[4:], *linear[2:4]],
                ...,
            ),
            "That multiplies the samples. It is the DFTs that are multiplied.": (
                np.multiply(x, [*h, 0]).tolist(),
                ...,
            ),
            "The zero at the end of h is only padding, and adds no length.": (..., 7),
            "A power of two is convenient, but a shorter DFT will do.": (..., 8),
        },
        steps=rf"""
        Multiplying DFTs gives the circular convolution, which is the ordinary one wrapped round. The ordinary
        convolution of $x$ with $[{tex(h)}]$ is $[{tex(linear)}]$.

        With only four places, the values at $n = 4$ and 5 are added to those at $n = 0$ and 1. That gives
        $[{tex(wrapped)}]$. Nothing wraps if there is room for all $4 + 3 - 1$ values, so $N = 6$.""",
    )


too_short_a_dft.hints(
    "What kind of convolution does a product of DFTs give?",
    "Take no DFT at all. Convolve in the ordinary way, and then fold the result into four places.",
    "Folded into four places, the list `[9, 8, 7, 6, 5]` becomes `[14, 8, 7, 6]`.",
)


@problem(points=3, low=PAIRS, high=PAIRS, m=[1, 3])
def shift_then_alternate(low, high, m):
    X = [*low, *high]
    require(len({abs(each) for each in X}) > 2, "The bins must be told apart.")
    turns = [[1, -1j, -1, 1j][k * m % 4] for k in range(4)]
    delayed = [complex(turn * each) for turn, each in zip(turns, X, strict=True)]
    Y = delayed[2:] + delayed[:2]
    return Variant(
        task=rf"""
        A complex sequence $x(n)$ has the four-point DFT $X = [{tex(X)}]$. Let
        $y(n) = (-1)^n\,x\big((n - {m}) \bmod 4\big)$, where "mod 4" says that the shift is circular. Without finding
        $x$, give the list `[Y(0), Y(1), Y(2), Y(3)]`.""",
        answer=Y,
        slips={
            "That alternates the signs first, and shifts afterwards. Here the shift comes first.": [
                -each for each in Y
            ],
            "A delay multiplies the bins by exp(−j2πkm/N), with a minus sign.": [
                each.conjugate() for each in Y
            ],
            "That is the shift alone. The factor (−1)ⁿ moves the bins.": delayed,
            "That is the alternation alone. The shift turns the phases.": X[2:] + X[:2],
        },
        steps=rf"""
        Take the operations one at a time. A circular delay of {m} multiplies bin $k$ by $e^{{-j2\pi k\cdot{m}/4}}$.
        Those factors are ${tex([complex(turn) for turn in turns])}$, so the delayed sequence has the DFT
        $[{tex(delayed)}]$.

        Next, $(-1)^n = e^{{j2\pi\cdot 2n/4}}$ is a tone in bin 2, so multiplying by it moves every bin two places round
        the circle. That gives $Y = [{tex(Y)}]$.""",
    )


shift_then_alternate.hints(
    "In which bin of a four-point DFT is the tone $(-1)^n$?",
    "Give the shifted sequence a name, and find its DFT by the shift rule. Then apply the modulation rule to that. "
    "The order matters.",
    "A circular delay of two samples would multiply the four bins by $1, -1, 1, -1$. What are the factors "
    "for your delay?",
)


@problem(E=COMPLEX, odd=COMPLEX, k=[1, 3])
def last_butterfly(E, odd, k):
    twiddle = 1 - 1j if k == 1 else -1 - 1j  # times √2
    turned = twiddle * odd
    require(turned.real and turned.imag, "The product needs both parts.")
    top, bottom = E + turned, E - turned
    return Variant(
        task=rf"""
        An eight-point FFT of a real signal has reached its last stage. The four-point DFT of the even-numbered samples
        has $E({k}) = {tex(E)}$, and that of the odd-numbered samples has $O({k}) = \sqrt2\,({tex(odd)})$. Give
        `(X({k}), X({k + 4}), X({4 - k}))`.""",
        answer=(top, bottom, bottom.conjugate()),
        slips={
            "The twiddle factor has a minus sign in its exponent.": (E + twiddle.conjugate() * odd, ..., ...),
            "The odd half must be multiplied by its twiddle factor.": (E + math.sqrt(2) * odd, ..., ...),
            "The butterfly subtracts the odd term from the even one.": (..., -bottom, ...),
            "Bin k is the conjugate of bin 8 − k. That is the other output of the butterfly.": (
                ...,
                ...,
                top.conjugate(),
            ),
        },
        steps=rf"""
        The twiddle factor is $W = e^{{-j2\pi\cdot{k}/8}} = ({tex(twiddle)})/\sqrt2$, so
        $W\,O({k}) = ({tex(twiddle)})({tex(odd)}) = {tex(turned)}$. The butterfly uses this one product twice:
        $$X({k}) = E + WO = {tex(top)}, \qquad X({k + 4}) = E - WO = {tex(bottom)}.$$
        The signal is real, so $X({4 - k})$ is the conjugate of $X({k + 4})$, which is ${tex(bottom.conjugate())}$.""",
    )


last_butterfly.hints(
    "Which two bins does one butterfly produce, and which bin mirrors one of them?",
    "Multiply $O(k)$ by the twiddle factor. Add the product to $E(k)$ for one bin, and subtract it for the other. "
    "The third bin comes from the symmetry of a real signal's DFT.",
    r"The twiddle factor $e^{-j2\pi k/8}$ is $k$ eighths of a turn clockwise, so both of its parts are $\pm 1/\sqrt2$.",
)


@problem(taps=range(101, 702, 20), bits=[10, 11, 12], thousands=range(20, 100, 4))
def overlap_save_budget(taps, bits, thousands):
    N, wanted = 2**bits, 1000 * thousands
    fresh, work = N - taps + 1, N * bits + N
    require(wanted % fresh, "The last block should be partly empty.")
    blocks = math.ceil(wanted / fresh)
    return Variant(
        task=rf"""
        A filter with {taps} taps is run by overlap-save, with FFTs of length {N}. Its own DFT has been stored. Count
        $\frac N2\log_2 N$ complex multiplications for each FFT or inverse FFT. Find the number $B$ of good output
        samples from each block, the number of blocks needed for the first {wanted} output samples, and the cost of a
        full block in complex multiplications per good sample. Give `(B, blocks, cost)`.""",
        answer=(fresh, blocks, work / fresh),
        slips={
            "The wrapped part is one sample shorter than the filter.": (fresh - 1, ..., ...),
            "A block that is only partly needed must still be computed.": (..., blocks - 1, ...),
            "The product of the two DFTs costs multiplications too.": (..., ..., N * bits / fresh),
            "The filter's DFT is stored, so each block needs only two transforms.": (
                ...,
                ...,
                (work + N * bits / 2) / fresh,
            ),
            "Divide by the good samples only.": (..., ..., work / N),
        },
        steps=rf"""
        The first ${taps} - 1$ outputs of each block are spoilt by wrapping round, which leaves
        ${N} - {taps - 1} = {fresh}$ good ones. Since ${wanted}/{fresh} = {wanted / fresh:.2f}$, we need ${blocks}$
        blocks.

        A block takes one FFT, {N} products with the stored DFT, and one inverse FFT. That is
        $2\cdot{N // 2}\cdot{bits} + {N} = {work}$ multiplications, or ${work}/{fresh} = {tex(work / fresh)}$ for each
        good sample. Direct convolution would take {taps}.""",
    )


overlap_save_budget.hints(
    "How many outputs of a circular convolution reach back round to the end of the block?",
    "Subtract those from the FFT's length. Then list the three things that are done to each block, and add up what "
    "they cost.",
    "With 3 taps, output $n$ needs the inputs $n$, $n - 1$ and $n - 2$. So outputs 0 and 1 are spoilt, and "
    "output 2 is good.",
)


@problem(
    fs=[4000, 8000, 12_000, 16_000], f=range(210, 990, 30), gap=[5, 8, 10, 16, 20, 25, 40], grid=[0.5, 1, 2]
)
def length_and_padding(fs, f, gap, grid):
    length = 4 * fs // gap
    size = 2 ** math.ceil(math.log2(fs / grid))
    place = f * size / fs
    require(
        size > length and abs(place % 1 - 0.5) > 0.05, "Padding is needed, and one bin is clearly nearest."
    )
    return Variant(
        task=rf"""
        Tones of {f} Hz and {f + gap} Hz are sampled at {fs} Hz and given a Hann window. Their main lobes, measured
        from zero to zero, must not overlap. The windowed samples are then padded with zeros, so that the bins of
        the DFT are at most {grid} Hz apart. Find the fewest samples $L$ to record, the smallest power of two $N$
        that will do as the DFT's length, and the index $k$ of the bin nearest to {f} Hz. Give `(L, N, k)`.""",
        answer=(length, size, round(place)),
        slips={
            "That would do for a rectangular window, or lets the lobes overlap by half.": (
                length // 2,
                ...,
                ...,
            ),
            "That puts the tones one bin apart, but each main lobe is wider than a bin.": (
                length // 4,
                ...,
                ...,
            ),
            "With that length the bins are too far apart. Round the power up.": (..., size // 2, ...),
            "That index is for the DFT without its padding.": (..., ..., round(f * length / fs)),
        },
        steps=rf"""
        With $L$ samples, the Hann window's main lobe reaches $2f_s/L$ to each side of a tone. Two lobes stay apart if
        the tones differ by $4f_s/L$, so $L = 4\cdot{fs}/{gap} = {length}$. Padding cannot help with this.

        The spacing of the bins is $f_s/N$, so we need $N \ge {fs}/{grid} = {tex(fs / grid)}$. The next power of two is
        ${size}$. The lower tone then lies at ${f}\cdot{size}/{fs} = {place:.2f}$, and the nearest bin is
        ${round(place)}$.""",
    )


length_and_padding.hints(
    "Which of the two lengths sets the width of a lobe, and which sets the spacing of the bins?",
    "Express the Hann window's main lobe in hertz, and make it as wide as the gap between the tones. Then choose the "
    "DFT's length from the spacing alone.",
    "With $L$ samples, the first zero of a Hann window's spectrum is $2f_s/L$ from its peak, and each tone brings a "
    "lobe of its own.",
)


@problem(
    points=3, N=[256, 512, 1024], k=range(10, 40), lower=range(100, 900, 100), upper=range(100, 900, 100)
)
def between_two_bins(N, k, lower, upper):
    require(lower != upper and 1 / 4 <= lower / upper <= 4, "The tone is neither on a bin nor midway.")
    d = Fraction(upper, lower + upper)
    kept = math.sin(math.pi * d) / (math.pi * d)
    A = lower / (N * kept)
    return Variant(
        task=rf"""
        A complex tone $Ae^{{j2\pi({k} + d)n/N}}$ has $N = {N}$ samples and no window. The two largest bins of its DFT
        are $|X({k})| = {lower}$ and $|X({k + 1})| = {upper}$. Give `(d, A)`. Since $N$ is large, you
        may replace the sine of an angle smaller than $\pi/N$ by the angle itself.""",
        answer=(d, A),
        slips={
            "The tone is nearer to the larger bin. That offset is measured from the other end.": (1 - d, ...),
            "That would be the amplitude only if the tone lay exactly on the bin.": (
                ...,
                max(lower, upper) / N,
            ),
            "A complex tone is not shared with a mirror bin, so there is no factor 2.": (..., 2 * A),
        },
        steps=rf"""
        A bin at a distance of $u$ bins from the tone has the magnitude
        $$A\,\frac{{|\sin\pi u|}}{{\sin(\pi u/N)}} \approx AN\,\frac{{|\sin\pi u|}}{{\pi u}}.$$
        Our two bins have $u = d$ and $u = 1 - d$, and their sines are equal. So their ratio is
        ${lower}/{upper} = (1 - d)/d$, which gives $d = {tex(d)}$.

        For that $d$, the fraction $\sin(\pi d)/(\pi d)$ is ${tex(kept)}$. So
        $A = {lower}/({N}\cdot{tex(kept)}) = {tex(A)}$.""",
    )


between_two_bins.hints(
    "The two bins sample the same main lobe. What cancels when you divide one by the other?",
    "Write both magnitudes with the rectangular window's spectrum, at distances of $d$ and $1 - d$ bins. Their ratio "
    "gives $d$, and either one then gives $A$.",
    r"Because $\sin\pi(1 - d) = \sin\pi d$, each magnitude is the same constant divided by its distance from the tone.",
)


@problem(left=list(product(range(1, 10), repeat=2)), right=list(product(range(-4, 10), repeat=2)))
def keep_two_coefficients(left, right):
    x = np.array([*left, *right])
    shapes = np.array([[1, 1, 1, 1], [1, 1, -1, -1], [1, -1, 0, 0], [0, 0, 1, -1]])
    sums, lengths = shapes @ x, [4, 4, 2, 2]
    energies = [Fraction(int(total) ** 2, length) for total, length in zip(sums, lengths, strict=True)]
    require(all(energies) and len(set(energies)) == 4, "There must be no tie.")

    def rebuilt(kept):
        return [sum(Fraction(int(sums[i] * shapes[i, n]), lengths[i]) for i in kept) for n in range(4)]

    *dropped, second, first = sorted(range(4), key=energies.__getitem__)
    kept = sorted([first, second])
    require(kept != [0, 1], "Keeping the first two should not be right by luck.")
    lost = sum(energies[i] for i in dropped)
    return Variant(
        task=rf"""
        The orthonormal Haar basis for four samples is $\frac12[1, 1, 1, 1]$, $\frac12[1, 1, -1, -1]$,
        $\frac{{1}}{{\sqrt2}}[1, -1, 0, 0]$ and $\frac{{1}}{{\sqrt2}}[0, 0, 1, -1]$. Compress $x = [{tex(x)}]$ by
        keeping only the two coefficients of greatest magnitude. Find the four rebuilt samples $y(n)$, and the energy
        $E$ of the error. Give `([y(0), y(1), y(2), y(3)], E)`.""",
        answer=(rebuilt(kept), lost),
        slips={
            "That keeps the first two coefficients, not the largest two.": (rebuilt([0, 1]), ...),
            "That is the error, not the rebuilt signal.": (rebuilt(dropped), ...),
            "That is the energy that was kept.": (..., sum(energies) - lost),
            "That is the square root of the error's energy.": (..., math.sqrt(lost)),
        },
        steps=rf"""
        For each coefficient, multiply $x$ by one basis vector, sample by sample, and add. In order, they are
        ${sums[0]}/2$, ${sums[1]}/2$, ${sums[2]}/\sqrt2$ and ${sums[3]}/\sqrt2$. Their squares are
        ${tex(energies)}$, so we keep numbers {kept[0] + 1} and {kept[1] + 1}.

        Multiply each of those by its basis vector, and add:
        $$[{tex(rebuilt(kept[:1]))}] + [{tex(rebuilt(kept[1:]))}] = [{tex(rebuilt(kept))}].$$
        The basis is orthonormal, so the error's energy is the sum of the two squares that we dropped,
        ${tex(lost)}$.""",
    )


keep_two_coefficients.hints(
    "In an orthonormal basis, how do you find a coefficient, and what does dropping it cost?",
    "Multiply $x$ by each basis vector and add, to get the four coefficients. Rebuild from the two with the largest "
    "squares. The error's energy needs no subtraction of signals.",
    r"For $x = [9, 3, 0, 0]$ the third coefficient is $6/\sqrt2$, and it puts $[3, -3, 0, 0]$ back into the signal.",
)
