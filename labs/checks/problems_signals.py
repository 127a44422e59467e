import math
from fractions import Fraction
from itertools import product

import numpy as np

from dsplab.exercises import Variant, problem, require, tex
from dsplab.plots import Panel, Stems

SMALL = [-3, -2, -1, 1, 2, 3, 4]
PAIRS, TRIPLES = list(product(SMALL, repeat=2)), list(product(SMALL, repeat=3))


def stem_plot(values, start):
    n = np.arange(start - 2, start + len(values) + 2)
    stems = Stems(n, np.pad(values, 2))
    return lambda: Panel(
        "x(n), which is zero elsewhere",
        stems,
        xlabel="n",
        xticks=n,
        yticks=range(-3, 5),
        ylim=(-3.6, 4.6),
        height=150,
    )


@problem(points=1, left=TRIPLES, middle=SMALL, right=TRIPLES, k=[-1, 1, 2])
def flip_and_thin(left, middle, right, k):
    x = dict(enumerate([*left, middle, *right], start=-3))

    def read(slope, offset):
        return [x.get(slope * n + offset, 0) for n in range(-1, 3)]

    y, places = read(-2, k), [k - 2 * n for n in range(-1, 3)]
    require(len(set(y)) == 4, "Equal values would hide a wrong order.")
    return Variant(
        task=rf"""
        The figure shows $x(n)$. Let $y(n) = x({k} - 2n)$. Give the list `[y(-1), y(0), y(1), y(2)]`.""",
        figure=stem_plot(list(x.values()), -3),
        answer=y,
        slips={
            "The minus sign reverses time, and your values still run forwards.": read(2, k),
            "The shift has the wrong sign. Put n = 0 into the argument to see where y(0) comes from.": read(
                -2, -k
            ),
            "The shift has been doubled too. Only n is multiplied by 2.": read(-2, 2 * k),
            "That reverses and shifts, but does not skip any samples.": read(-1, k),
        },
        steps=rf"""
        There is no need to decide which operation comes first. Just put each $n$ into the argument. For
        $n = -1, 0, 1, 2$, the argument ${k} - 2n$ is ${tex(places)}$. Reading $x$ at those places in the figure gives
        $y = [{tex(y)}]$.""",
    )


flip_and_thin.hints(
    "Which sample of $x$ does $y(0)$ ask for?",
    "Make a table with a row for $n$, a row for the argument, and a row for the value of $x$ there.",
    "For $y(n) = x(5 - 2n)$ we would have $y(1) = x(3)$ and $y(2) = x(1)$: each step in $n$ goes two steps back.",
)


@problem(points=1, a=range(2, 12), b=range(3, 26), c=range(2, 12), d=range(3, 26))
def three_periods(a, b, c, d):
    require(math.gcd(a, b) == math.gcd(c, d) == 1 and a < b and c < d, "Both are proper fractions.")
    one, two = Fraction(a, 2 * b), Fraction(c, 2 * d)
    first, second = one.denominator, two.denominator
    both = math.lcm(first, second)
    require(
        (a % 2 or c % 2) and max(first, second) < both < min(first * second, 300), "Each step must matter."
    )
    return Variant(
        task=rf"""
        Let $x_1(n) = \cos({tex(2 * one)}\pi n)$ and $x_2(n) = \sin({tex(2 * two)}\pi n)$. Find the shortest periods,
        in samples: $N_1$ of $x_1$, $N_2$ of $x_2$, and $N$ of their sum. Give `(N1, N2, N)`.""",
        answer=(first, second, both),
        slips={
            "2π/ω is not a whole number here, and a sequence can repeat only after one.": (
                1 / one,
                1 / two,
                ...,
            ),
            "One of those is twice too long. Cancel the fraction ω/2π first.": (2 * b, 2 * d, ...),
            "A whole turn is 2π. After that many samples, one tone has only changed its sign.": (b, d, ...),
            "The two periods share a factor, so the sum repeats sooner than their product.": (
                ...,
                ...,
                first * second,
            ),
        },
        steps=rf"""
        A tone repeats after $N$ samples if $\omega N$ is a whole number of turns. So write $\omega/2\pi$ in its lowest
        terms, and $N$ is the denominator. Here the fractions are ${tex(one)}$ and ${tex(two)}$, which gives periods of
        ${first}$ and ${second}$. The sum repeats at their least common multiple, which is ${both}$.""",
    )


three_periods.hints(
    "How many cycles does each tone make in one sample, as a fraction?",
    r"Reduce $\omega/2\pi$ to its lowest terms for each tone. The sum needs a whole number of both periods.",
    r"For $\cos(\tfrac{4}{29}\pi n)$ the fraction is $\tfrac{2}{29}$, so 29 samples hold exactly two cycles.",
)


@problem(left=PAIRS, right=TRIPLES)
def even_and_odd_energy(left, right):
    x = np.array([0, *left, *right, 0])  # n = -3 to 3
    even = [Fraction(int(each), 2) for each in x + x[::-1]]
    odd = [Fraction(int(each), 2) for each in x - x[::-1]]
    of_even, of_odd = sum(each**2 for each in even), sum(each**2 for each in odd)
    require(all(even[1:3]) and all(odd[1:3]) and of_even != of_odd, "No pair may cancel.")
    return Variant(
        task="""
        Split the sequence in the figure into its even part $x_e$ and its odd part $x_o$. Find the odd part at
        $n = 2$, and the energies $E_e$ and $E_o$ of the two parts. Give `(xo(2), Ee, Eo)`.""",
        figure=stem_plot(x[1:-1], -2),
        answer=(odd[5], of_even, of_odd),
        slips={
            "Each part is half of the sum or the difference.": (2 * odd[5], 4 * of_even, 4 * of_odd),
            "The odd part is x(n) minus its mirror image, not the other way round.": (-odd[5], ..., ...),
            "The sample at n = 0 belongs to the even part, and counts once.": (
                ...,
                of_even + even[3] ** 2,
                ...,
            ),
            "The odd part has energy on both sides of n = 0.": (..., ..., of_odd / 2),
        },
        steps=rf"""
        The even part is $\frac12\big(x(n) + x(-n)\big)$, and the odd part is $\frac12\big(x(n) - x(-n)\big)$. For
        $n = -2, \dots, 2$ they are
        $$x_e = [{tex(even[1:-1])}], \qquad x_o = [{tex(odd[1:-1])}].$$
        So $x_o(2) = {tex(odd[5])}$. Squaring and adding gives the energies ${tex(of_even)}$ and ${tex(of_odd)}$. As a
        check, they add up to the energy of $x$, which is ${x @ x}$.""",
    )


even_and_odd_energy.hints(
    "What do you get if you add a sequence to its own mirror image?",
    "Write $x(-n)$ underneath $x(n)$. Half the sum is the even part, and half the difference is the odd part. Their "
    "energies must add up to that of $x$.",
    "If $x(1) = 5$ and $x(-1) = -1$, the even part is 2 at both places, and the odd part is 3 and $-3$.",
)


@problem(head=PAIRS, tail=PAIRS, h=TRIPLES, x_start=[-3, -2, -1, 2], h_start=[-2, -1, 1, 2, 3])
def flip_and_slide(head, tail, h, x_start, h_start):
    require(abs(h[0]) != abs(h[2]), "A symmetric h would hide a missing flip.")
    x, start = [*head, *tail], x_start + h_start
    y = np.convolve(x, h).tolist()
    rows = [tex(np.pad(np.multiply(tap, x), (k, 2 - k))).replace(r",\ ", " & ") for k, tap in enumerate(h)]
    table = r" \\ ".join(rf"h({h_start + k})\,x & {row}" for k, row in enumerate(rows))
    return Variant(
        task=rf"""
        The sequence $x$ has the values $[{tex(x)}]$, starting at $n = {x_start}$. The sequence $h$ has the values
        $[{tex(h)}]$, starting at $n = {h_start}$. Both are zero elsewhere. Find the time $n$ at which their
        convolution starts, and all its values in order. Give `(start, [first, ..., last])`.""",
        answer=(start, y),
        slips={
            "The starting times add, because the two delays do.": (x_start - h_start, ...),
            "That is where x starts. The start of h moves the result too.": (x_start, ...),
            "That slides h without flipping it.": (..., np.convolve(x, h[::-1]).tolist()),
            "The output goes on after the input has ended.": (..., y[:4]),
        },
        steps=rf"""
        The first product is that of the two first samples, so $y$ starts at $n = {tex([x_start, h_start], ["", ""])}
        = {start}$. It has $4 + 3 - 1 = 6$ values. Each sample of $h$ makes a scaled copy of $x$, one step later than
        the copy before:
        $$\begin{{array}}{{r|rrrrrr}} {table} \end{{array}}$$
        Adding the columns gives $y = [{tex(y)}]$. As a check, these add up to ${sum(y)}$, which is the sum of $x$
        times the sum of $h$.""",
    )


flip_and_slide.hints(
    "What would the output be if $h$ had only its first sample?",
    "Write one scaled copy of $x$ for each sample of $h$, each a step further to the right, and add the columns. "
    "Find the starting time separately.",
    "An impulse at $n = 4$, convolved with an impulse at $n = -6$, is an impulse at $n = -2$.",
)


@problem(h=TRIPLES, x=TRIPLES)
def from_a_step_test(h, x):
    s, y = np.cumsum(h).tolist(), np.convolve(x, h).tolist()
    require(all(s), "The step response should not rest at zero.")
    return Variant(
        task=rf"""
        A causal, linear, time-invariant system is tested with a unit step. Its output is $s(0) = {s[0]}$,
        $s(1) = {s[1]}$, and $s(n) = {s[2]}$ for all $n \ge 2$. Now its input is $[{tex(x)}]$, starting at $n = 0$ and
        zero afterwards. Give the list `[y(0), ..., y(4)]`.""",
        answer=y,
        slips={
            "That convolves with the step response. First find the impulse response.": np.convolve(
                x, [*s, s[2], s[2]]
            )[:5].tolist(),
            "That convolves with the three values of s, as if they were h.": np.convolve(x, s).tolist(),
            "The step response is zero before n = 0, so h(0) is s(0).": np.convolve(x, [*h[1:], 0]).tolist(),
        },
        steps=rf"""
        An impulse is a step minus a delayed step, so $h(n) = s(n) - s(n - 1)$, with $s(-1) = 0$. That gives
        $h = [{tex(h)}]$, and zero from then on, because $s$ has stopped changing.

        The output is the convolution $y(n) = {tex(h, ["x(n)", "x(n-1)", "x(n-2)"])}$. For $n = 0, \dots, 4$ it is
        $[{tex(y)}]$.""",
    )


from_a_step_test.hints(
    "How can you build an impulse out of two steps?",
    "Do to the step response whatever turns a step into an impulse. Then convolve the result with the input.",
    "A step response of $5, 7, 6, 6, \\dots$ belongs to the impulse response $5, 2, -1, 0, \\dots$",
)


@problem(
    A=range(2, 10), size=[Fraction(*each) for each in ((1, 2), (1, 3), (2, 3), (1, 4), (3, 4))], B=range(2, 9)
)
def worst_case_output(A, size, B):
    settled, worst = A * B / (1 + size), A * B / (1 - size)
    third = A * (1 - size + size**2)
    return Variant(
        task=rf"""
        A system has $h(n) = {A}\left({tex(-size)}\right)^n u(n)$. Find its output at $n = 2$ for a unit step, and the
        value at which its output settles for a step of height {B}. Then find the smallest number that $|y(n)|$ can
        never exceed, over *all* inputs with $|x(n)| \le {B}$. Give `(y(2), settled, bound)`.""",
        answer=(third, settled, worst),
        slips={
            "That is h(2). A step adds up all of h so far.": (A * size**2, ..., ...),
            "The ratio of the geometric series is negative.": (..., worst, ...),
            "A constant is not the worst input. Choose signs that make every term of the sum positive.": (
                ...,
                ...,
                settled,
            ),
            "That is the largest single term. The terms can all add up.": (..., ..., A * B),
        },
        steps=rf"""
        The step response is the running sum of $h$, so $y(2) = {tex([A, -A * size, A * size**2], ["", "", ""])}
        = {tex(third)}$. For a step of height {B}, the whole geometric series gives
        $$y(\infty) = {B}\cdot\frac{{{A}}}{{1 + {tex(size)}}} = {tex(settled)}.$$
        In $y(n) = \sum_k h(k)\,x(n - k)$, each term is at most ${B}\,|h(k)|$. An input that alternates between
        $\pm{B}$ makes every term that large at once, so no smaller bound will do:
        $$|y| \le {B}\sum_k |h(k)| = {B}\cdot\frac{{{A}}}{{1 - {tex(size)}}} = {tex(worst)}.$$""",
    )


worst_case_output.hints(
    "The signs of $h$ alternate. Which input stops its terms from cancelling?",
    "For the step, add up $h$ itself. For the bound, add up its magnitudes. Both are geometric series.",
    r"For $|r| < 1$, the series $1 + r + r^2 + \dots$ adds up to $1/(1 - r)$. Take care with the sign of $r$.",
)


@problem(h=TRIPLES, C=range(1, 5), A=range(2, 7), D=range(2, 5))
def three_tones_through(h, C, A, D):
    slow, middle, fast = sum(h), complex(h[0] - h[2], -h[1]), h[0] - h[1] + h[2]
    require(slow and middle.real and fast, "Every tone should get through.")
    response = tex(h, ["", r"e^{-j\omega}", r"e^{-2j\omega}"])
    size, phase = A * abs(middle), math.atan2(middle.imag, middle.real)
    return Variant(
        task=rf"""
        A system computes $y(n) = {tex(h, ["x(n)", "x(n-1)", "x(n-2)"])}$. Its input is
        $x(n) = {C} + {A}\cos(\pi n/2) + {D}(-1)^n$ for all $n$. Write the output as
        $c + B\cos(\pi n/2 + \varphi) + d\,(-1)^n$ with $B > 0$. Give `(c, B, phi, d)`, with the phase in radians
        between $-\pi$ and $\pi$.""",
        answer=(C * slow, size, phase, D * fast),
        slips={
            "A delay is exp(−jω), with a minus sign.": (..., ..., -phase, ...),
            "The arctangent has put the angle in the wrong half of the plane.": (
                ...,
                ...,
                math.atan(middle.imag / middle.real),
                ...,
            ),
            "That is the gain. Multiply it by the tone's amplitude.": (..., abs(middle), ..., ...),
            "(−1)ⁿ is a tone at ω = π, so it does not have the gain of a constant.": (
                ...,
                ...,
                ...,
                D * slow,
            ),
        },
        steps=rf"""
        The frequency response is $H = {response}$.
        The three inputs are tones at $\omega = 0$, $\pi/2$ and $\pi$, where one delay is a factor of $1$, $-j$ and
        $-1$. So $H$ is ${slow}$, ${tex(middle)}$ and ${fast}$ there.

        The two real gains give $c = {C * slow}$ and $d = {D * fast}$. The complex one has the magnitude
        $\sqrt{{{round(abs(middle) ** 2)}}}$, so $B = {tex(size)}$. Its angle, in the quadrant that the signs of its
        two parts show, is $\varphi = {tex(phase)}$ rad.""",
    )


three_tones_through.hints(
    "At which frequencies are a constant and $(-1)^n$ tones?",
    r"Write down $H(e^{j\omega})$ from the coefficients, and evaluate it at the three frequencies. Sketch the complex "
    "value before you take its angle.",
    r"At $\omega = \pi/2$, the factors $e^{-j\omega}$ and $e^{-2j\omega}$ are $-j$ and $-1$.",
)


@problem(left=TRIPLES, right=TRIPLES, start=[-3, -1])
def spectrum_without_a_transform(left, right, start):
    x = np.array([*left, *right])
    total, swing = int(x.sum()), int(x @ (-1.0) ** np.arange(start, start + 6))
    require(total and swing, "Neither end of the spectrum may vanish.")
    area, energy = 2 * math.pi * x[-start], 2 * math.pi * (x @ x)
    return Variant(
        task=r"""
        The sequence in the figure has the DTFT $X(e^{j\omega})$. Without working out that function, find
        $$X(e^{j0}), \qquad X(e^{j\pi}), \qquad \int_{-\pi}^{\pi} X(e^{j\omega})\,d\omega, \qquad
        \int_{-\pi}^{\pi} |X(e^{j\omega})|^2\,d\omega .$$
        Give the four numbers as a tuple, in that order.""",
        figure=stem_plot(x, start),
        answer=(total, swing, area, energy),
        slips={
            "The sign (−1)ⁿ goes by the time n, not by the place in the list.": (..., -swing, ..., ...),
            "The inverse DTFT has 1/2π in front of its integral, and this integral does not.": (
                ...,
                ...,
                x[-start],
                ...,
            ),
            "That uses the first sample. The integral picks out the one at n = 0.": (
                ...,
                ...,
                2 * math.pi * x[0],
                ...,
            ),
            "That is the energy. Parseval's integral is 2π times as large.": (..., ..., ..., x @ x),
        },
        steps=rf"""
        At $\omega = 0$ every exponential in the DTFT is 1, so $X(e^{{j0}})$ is the sum of the samples, ${total}$. At
        $\omega = \pi$ the exponential is $(-1)^n$, so we subtract the samples at odd $n$, and get ${swing}$.

        The inverse DTFT at $n = 0$ says that the first integral is $2\pi x(0) = 2\pi\cdot({x[-start]}) = {tex(area)}$.
        By Parseval's theorem, the second is $2\pi\sum x(n)^2 = 2\pi\cdot{x @ x} = {tex(energy)}$.""",
    )


spectrum_without_a_transform.hints(
    "What do the DTFT and its inverse become when you put in the simplest frequency, or the simplest time?",
    r"Use the definition at $\omega = 0$ and $\pi$, the inverse transform at $n = 0$, and Parseval's theorem.",
    r"The inverse is $x(n) = \frac{1}{2\pi}\int X e^{j\omega n}\,d\omega$, and at $n = 0$ its exponential disappears.",
)


@problem(
    fs=[800, 1000, 1200, 2000, 2400],
    turns=[1, 2, 3],
    heard=range(50, 1200, 50),
    degrees=[20, 30, 40, 50, 60, 70, 110, 120, 150],
)
def folded_phase(fs, turns, heard, degrees):
    require(heard < fs / 2, "The alias lies below half the rate.")
    f = turns * fs - heard
    return Variant(
        task=rf"""
        The tone $\cos(2\pi\,{f}\,t + {degrees}^\circ)$ is sampled at {fs} Hz, with a sample at $t = 0$. An ideal
        converter turns the samples back into $\cos(2\pi gt + \varphi)$, with $g > 0$. Give `(g, phi, rate)`: the
        frequency in hertz, the phase in degrees between $-180$ and $180$, and the sampling rate that would have had to
        be exceeded for the tone to come back unchanged.""",
        answer=(heard, -degrees, 2 * f),
        slips={
            "That is still above half the sampling rate, so it folds once more.": (fs - heard, ..., ...),
            "Turning a negative frequency into a positive one changes the sign of the phase.": (
                ...,
                degrees,
                ...,
            ),
            "The rate must be more than twice the frequency.": (..., ..., f),
        },
        steps=rf"""
        Subtracting a multiple of {fs} Hz changes no sample. The multiple that brings the tone within
        $\pm{fs // 2}$ Hz is {turns * fs}, which leaves $-{heard}$ Hz. A cosine is even, so we may change the sign
        of its *whole* argument:
        $$\cos(-2\pi\,{heard}\,t + {degrees}^\circ) = \cos(2\pi\,{heard}\,t - {degrees}^\circ).$$
        So $g = {heard}$ Hz and $\varphi = {-degrees}^\circ$. To avoid this, the rate must exceed
        $2\cdot{f} = {2 * f}$ Hz.""",
    )


folded_phase.hints(
    "Which frequency between $-f_s/2$ and $f_s/2$ has exactly the same samples?",
    "Remove the nearest multiple of the sampling rate, and keep the sign of what is left. Then rewrite the cosine "
    "with a positive frequency, and watch what happens to its phase.",
    r"At 100 Hz, a tone of 270 Hz has the samples of $-30$ Hz. Now use $\cos(-\theta) = \cos\theta$.",
)


@problem(
    points=3,
    A=[2, 4, 6],
    a=SMALL,
    b=range(1, 8),
    fs=[600, 1200, 2400, 3600],
    share=[Fraction(1, 6), Fraction(1, 3)],
    sign=[-1, 1],
)
def square_sample_filter(A, a, b, fs, share, sign):
    heard, half = int(fs * share), A * A // 2
    f, cosine = (fs + sign * heard) // 2, Fraction(1 if share < 0.25 else -1, 2)
    level, size = half * (b + 2 * a), half * (b + 2 * a * cosine)
    require(level and size, "Both parts should get through.")
    return Variant(
        task=rf"""
        The tone ${A}\cos(2\pi\,{f}\,t)$ is squared, and then sampled at {fs} Hz with no anti-alias filter. The samples
        $x(n)$ are filtered by $y(n) = {tex([a, b, a], ["x(n+1)", "x(n)", "x(n-1)"])}$, and an ideal converter turns
        $y(n)$ into $c + B\cos(2\pi gt)$. Give `(c, B, g)`, with $g > 0$ in hertz. $B$ may be negative.""",
        answer=(level, size, heard),
        slips={
            "The square of a cosine has a factor of one half.": (2 * level, 2 * size, ...),
            "The constant goes through the filter too.": (half, ..., ...),
            "The two outer taps make 2 cos ω together, not cos ω.": (..., half * (b + a * cosine), ...),
            "That is the frequency before sampling. The converter gives nothing above fs/2.": (
                ...,
                ...,
                2 * f,
            ),
            "Squaring doubles the frequency before it is sampled.": (..., ..., min(f, fs - f)),
        },
        steps=rf"""
        Since $\cos^2\theta = \frac12 + \frac12\cos 2\theta$, the square is ${half} + {half}\cos(2\pi\,{2 * f}\,t)$.
        That tone is {heard} Hz away from the sampling rate, so it aliases to $g = {heard}$ Hz, which is
        $\omega = {tex(2 * share)}\pi$.

        The filter is centred on $n = 0$, so its response is real: $H = {tex([b, 2 * a], ["", " "])}\cos\omega$. That
        is ${b + 2 * a}$ at $\omega = 0$, and ${tex(b + 2 * a * cosine)}$ at the tone. Multiplying each by {half} gives
        $c = {level}$ and $B = {tex(size)}$.""",
    )


square_sample_filter.hints(
    "Which frequencies are present once the tone has been squared?",
    r"Follow the constant and the tone separately through the chain: square, alias, find $\omega$, and multiply by "
    "the filter's response there.",
    r"Begin with $\cos^2\theta = \tfrac12 + \tfrac12\cos 2\theta$. The new tone is above half the sampling rate.",
)
