import math
from fractions import Fraction
from itertools import product

import numpy as np

from dsplab.exercises import Variant, problem, require, tex
from dsplab.structures import realize

SIGNED = [-4, -3, -2, 2, 3, 4, 5]
SIMPLE = [Fraction(*each) for each in ((-1, 2), (-1, 4), (-1, 5), (1, 5), (1, 4), (1, 2))]


def polynomial(*coefficients):
    return tex(coefficients, ["", *(f"z^{{-{k}}}" for k in range(1, len(coefficients)))])


@problem(
    b=list(product(SIGNED, repeat=3)), f1=[-0.5, -0.4, -0.2, 0.2, 0.4, 0.5], f2=[-0.5, -0.4, -0.2, 0.2, 0.4]
)
def read_the_diagram(b, f1, f2):
    def response(f1, f2):
        inner = [1, f1, f1 * f1 + f2]
        return inner, np.convolve(inner, b)[:3].round(9).tolist(), sum(b) / (1 - f1 - f2)

    inner, h, level = response(f1, f2)
    require(all(h) and sum(b) and abs(f1) != abs(f2), "Nothing may vanish.")
    return Variant(
        task="""
        The filter in the diagram starts at rest. Find the first three samples of its impulse response, and its gain
        for a constant input, which is $H(z)$ at $z = 1$. Give them as `([h(0), h(1), h(2)], H(1))`.""",
        figure=lambda: realize(b, [1, -f1, -f2], "direct2").draw(),
        answer=(h, level),
        slips={
            "The diagram adds what is fed back. The signs change only in the denominator of H(z).": response(
                -f1, -f2
            )[1:],
            "Those are only the multipliers on the right. The feedback adds to the later samples.": (
                list(b),
                ...,
            ),
            "In H(z), the feedback multipliers are subtracted from 1.": (..., response(-f1, -f2)[2]),
        },
        steps=rf"""
        Call the signal at the top of the delays $w(n)$. The left half of the diagram says
        $w(n) = {tex([1, f1, f2], ["x(n)", "w(n-1)", "w(n-2)"])}$, and the right half says
        $y(n) = {tex(b, ["w(n)", "w(n-1)", "w(n-2)"])}$.

        For an impulse, $w$ begins ${tex(inner)}$, and so $h$ begins $[{tex(h)}]$. Transforming the two equations gives
        $$H(z) = \frac{{{polynomial(*b)}}}{{{polynomial(1, -f1, -f2)}}}, \qquad
        H(1) = \frac{{{sum(b)}}}{{{tex(1 - f1 - f2)}}} = {tex(level)}.$$""",
    )


read_the_diagram.hints(
    "If you name the signal that enters the first delay, which two equations does the diagram give?",
    "Run the left half for three steps, and feed the result to the right half. For $H(1)$, suppose that every signal "
    "has become constant.",
    "With an impulse at the input, the signal that enters the first delay is 1 at $n = 0$. At $n = 1$ it is the upper "
    "feedback multiplier.",
)


@problem(C=SIGNED, A=SIGNED, B=SIGNED, p=SIMPLE, q=SIMPLE)
def parallel_to_direct(C, A, B, p, q):
    b, a = [C + A + B, -C * (p + q) - A * q - B * p, C * p * q], [1, -p - q, p * q]
    require(p > q and all(a + b) and A != B, "No coefficient may vanish.")
    return Variant(
        task=rf"""
        Three branches share the input $x(n)$, and their outputs are added. They compute
        $$y_1(n) = {C}x(n), \qquad y_2(n) = {tex([p, A], ["y_2(n-1)", "x(n)"])}, \qquad
        y_3(n) = {tex([q, B], ["y_3(n-1)", "x(n)"])}.$$
        Give `(b, a)` for the same filter in direct form: two lists of three coefficients, in rising powers of
        $z^{{-1}}$, with `a[0] = 1`.""",
        answer=(b, a),
        slips={
            "The first branch must be put over the common denominator too.": ([b[0], -A * q - B * p, 0], ...),
            "Each numerator is multiplied by the other branch's denominator, not its own.": (
                [b[0], -C * (p + q) - A * p - B * q, b[2]],
                ...,
            ),
            "Branches in parallel add. Multiplying them would be a cascade.": ([C * A * B, 0, 0], ...),
            "A feedback multiplier p gives the denominator 1 − p/z, with a minus sign.": (
                ...,
                [1, p + q, p * q],
            ),
        },
        steps=rf"""
        Transform each branch, and add:
        $$H(z) = {C} + \frac{{{A}}}{{{polynomial(1, -p)}}} + \frac{{{B}}}{{{polynomial(1, -q)}}}.$$
        The common denominator is the product of the two, so $a = [{tex(a)}]$. Over it, the three numerators are
        $[{tex([C * each for each in a])}]$, $[{tex([A, -A * q, 0])}]$ and $[{tex([B, -B * p, 0])}]$. They add up to
        $b = [{tex(b)}]$.""",
    )


parallel_to_direct.hints(
    "What is the transfer function of each branch on its own?",
    "Add the three transfer functions over a common denominator. The constant branch is multiplied by the whole of it.",
    "The branch $v(n) = 0.9\\,v(n-1) + 7x(n)$ would have the transfer function $7/(1 - 0.9z^{-1})$.",
)


@problem(percent=range(80, 98), degrees=range(15, 80, 2), steps=[16, 32])
def rounded_poles(percent, degrees, steps):
    r = percent / 100
    a1, a2 = -2 * r * math.cos(math.radians(degrees)), r * r
    require(
        all(0.05 < abs(steps * each % 1 - 0.5) < 0.4 for each in (a1, a2)), "Both clearly round, and move."
    )
    q1, q2 = Fraction(round(steps * a1), steps), Fraction(round(steps * a2), steps)
    require(q1**2 < 3.9 * q2 and q2 < 1, "The poles stay complex and stable.")
    radius = math.sqrt(q2)
    angle = math.degrees(math.acos(-q1 / (2 * radius)))
    return Variant(
        task=rf"""
        A resonator should have its poles at a radius of {r} and at angles of $\pm{degrees}^\circ$. It is built in
        direct form, with the denominator $1 + a_1z^{{-1}} + a_2z^{{-2}}$, and both coefficients are rounded to
        the nearest multiple of $1/{steps}$. Find the radius of the upper pole of the filter that is built, and its
        angle in degrees. Give them as `(radius, angle)`.""",
        answer=(radius, angle),
        slips={
            "That is a₂, which is the square of the radius.": (q2, ...),
            "It is the coefficients that are rounded, not the radius.": (round(steps * r) / steps, ...),
            "a₁ is minus twice the real part, so the pole is on the other side.": (..., 180 - angle),
            "The angle is in radians. Give degrees.": (..., math.radians(angle)),
        },
        steps=rf"""
        The exact coefficients are $a_1 = -2r\cos\theta = {tex(a1)}$ and $a_2 = r^2 = {tex(a2)}$. In units of
        $1/{steps}$ they are ${steps * a1:.2f}$ and ${steps * a2:.2f}$, so they round to ${tex(q1)}$ and ${tex(q2)}$.

        Now use the same two formulas backwards. The radius is $\sqrt{{{tex(q2)}}} = {tex(radius)}$. The cosine of
        the angle is $-a_1/2r = {tex(-q1 / (2 * radius))}$, with the *new* radius, so the angle is
        ${tex(angle)}^\circ$.""",
    )


rounded_poles.hints(
    "How do $a_1$ and $a_2$ depend on the radius and the angle of a pair of poles?",
    "Compute both coefficients and round them. Then recover the radius from $a_2$, and after that the "
    "angle from $a_1$.",
    r"To round $-1.234$ to a multiple of $1/8$, multiply by 8 to get $-9.872$, round to $-10$, and divide again.",
)


@problem(low=range(1, 8), middle=range(2, 9), high=range(3, 10), size=range(1, 10))
def crowded_poles_move(low, middle, high, size):
    require(
        low < middle < high and middle - low != high - middle, "The poles are distinct and unevenly spaced."
    )
    poles, change = [Fraction(each, 10) for each in (low, middle, high)], Fraction(size, 100_000)
    slopes = [math.prod(p - other for other in poles if other != p) for p in poles]
    moves = tuple(-change / slope for slope in slopes)
    return Variant(
        task=rf"""
        A filter in direct form has the denominator $1 + a_1z^{{-1}} + a_2z^{{-2}} + a_3z^{{-3}}$, with poles at
        ${tex(map(float, poles))}$. Rounding makes $a_3$ larger by ${size}\times10^{{-5}}$. To first order, by how
        much does each pole move? Give the three changes, with their signs, as a tuple in the order of the poles
        above.""",
        answer=moves,
        slips={
            "The polynomial must stay zero at the pole, so the pole moves to cancel the change.": tuple(
                -each for each in moves
            ),
            "The middle pole has one neighbour on each side, so its product is negative.": (
                ...,
                -moves[1],
                ...,
            ),
            "That is the formula for a₂. The last coefficient is not multiplied by z.": tuple(
                move * p for move, p in zip(moves, poles, strict=True)
            ),
        },
        steps=rf"""
        The poles are the roots of $P(z) = z^3 + a_1z^2 + a_2z + a_3$. The change lifts $P$ by $\Delta a_3$
        everywhere, so a root must move until $P'(p)\,\Delta p + \Delta a_3 = 0$.

        Since $P$ is the product of its three factors, its slope at one root is the product of the differences
        from the other two. Those slopes are ${tex(map(float, slopes))}$. So the changes
        $\Delta p = -\Delta a_3/P'(p)$ are
        $${tex(map(float, moves))}.$$
        They add up to zero, because the sum of the poles is $-a_1$, which has not changed.""",
    )


crowded_poles_move.hints(
    "If the whole graph of a polynomial is lifted a little, how far does a root slide?",
    "The root moves by minus the lift, divided by the slope there. Find each slope from the factored polynomial.",
    "The slope of $(z - p_1)(z - p_2)(z - p_3)$ at $z = p_1$ is $(p_1 - p_2)(p_1 - p_3)$. Keep the signs.",
)


@problem(top=[-5, -4, -3, -2, -1, 1, 2, 3, 4, 5], bottom=range(2, 8), thirds=[1, 2], scale=range(1, 5))
def zeros_in_company(top, bottom, thirds, scale):
    require(abs(top) < bottom and math.gcd(top, bottom) == 1, "The real zero lies inside the circle.")
    r, twice, first = Fraction(top, bottom), 1 if thirds == 1 else -1, scale * abs(top) * bottom
    mirrored, circle = [1, -r - 1 / r, 1], [1, -twice, 1]

    def taps(one, other):
        return [first * each for each in np.convolve(one, other)]

    h = taps(mirrored, circle)
    return Variant(
        task=rf"""
        A linear-phase FIR filter with real taps has a zero at $z = {tex(r)}$, and it removes a tone at
        $\omega = {tex(Fraction(thirds, 3))}\pi$ completely. It is as short as it can be, and $h(0) = {first}$. Find
        all its taps, and its delay in samples. Give them as `([h(0), h(1), ...], delay)`.""",
        answer=(h, 2),
        slips={
            "Those taps are not symmetric. The real zero needs a partner.": (taps([1, -r], circle), ...),
            "The middle coefficient of a pair is minus the sum of its zeros.": (
                taps(mirrored, [1, twice, 1]),
                ...,
            ),
            "The delay is the distance from the first tap to the centre.": (..., 2.5),
        },
        steps=rf"""
        Real taps need the zero at $e^{{j\omega}}$ to have its conjugate, and that pair gives ${polynomial(*circle)}$.
        Linear phase needs every zero to have its reciprocal. The pair on the circle already does, but ${tex(r)}$ needs
        ${tex(1 / r)}$, and those two give ${polynomial(*mirrored)}$.

        Multiply the two polynomials, and scale by {first}: $h = [{tex(h)}]$. The taps are symmetric, and their
        centre is at $n = 2$, which is the delay.""",
    )


zeros_in_company.hints(
    "Which other zeros must a filter have, if its taps are to be real and also symmetric?",
    "Complete each zero to its pair, write a quadratic for each pair, and convolve the two lists of coefficients.",
    r"Zeros at $9$ and $\tfrac19$ give $1 - (9 + \tfrac19)z^{-1} + z^{-2}$, which is symmetric.",
)


@problem(fs=[12_000, 24_000], low=range(1, 10), high=range(3, 12), G=range(1, 7))
def windowed_bandpass(fs, low, high, G):
    w1, w2 = low * math.pi / 12, high * math.pi / 12
    ideal = [(w2 - w1) / math.pi] + [(math.sin(w2 * m) - math.sin(w1 * m)) / (math.pi * m) for m in (1, 2)]
    require(high > low + 1 and min(map(abs, ideal)) > 0.02, "No tap may vanish.")
    plain = [G * each for each in ideal[::-1]]
    h = (plain[0] / 4, plain[1] * 3 / 4, plain[2])
    return Variant(
        task=rf"""
        An ideal bandpass filter has a gain of {G} from {low * fs // 24} to {high * fs // 24} Hz, at a sampling rate of
        {fs} Hz. Make a causal FIR filter with five taps from it, using the window $[\frac14, \frac34, 1, \frac34,
        \frac14]$ and no rescaling. Give `(h(0), h(1), h(2))`.""",
        answer=h,
        slips={
            "The window has not been applied.": tuple(plain),
            "The causal filter starts at the outermost tap. Its centre is h(2).": h[::-1],
            "The band has a mirror image at negative frequencies, which doubles every tap.": tuple(
                each / 2 for each in h
            ),
        },
        steps=rf"""
        The edges are $\omega_1 = {tex(Fraction(low, 12))}\pi$ and $\omega_2 = {tex(Fraction(high, 12))}\pi$. A bandpass
        filter is one lowpass filter minus another, so, counting $m$ from the centre,
        $$h_d(m) = {G}\cdot\frac{{\sin\omega_2m - \sin\omega_1m}}{{\pi m}}, \qquad
        h_d(0) = {G}\cdot\frac{{\omega_2 - \omega_1}}{{\pi}}.$$
        For $m = -2, -1, 0$ that gives ${tex(plain)}$. A delay of two samples makes these $n = 0, 1, 2$, and
        multiplying by the window gives ${tex(h)}$.""",
    )


windowed_bandpass.hints(
    "How can you make an ideal bandpass filter out of two ideal lowpass filters?",
    "Convert the edges to rad/sample, and evaluate the ideal response at the centre and at one and two "
    "samples from it. Multiply by the window, and list the taps from the outside in.",
    r"The ideal lowpass filter is $\sin(\omega_cm)/(\pi m)$, with the value $\omega_c/\pi$ at $m = 0$.",
)


@problem(points=1, low=range(1, 13), middle=range(1, 13), high=range(1, 13))
def three_band_equaliser(low, middle, high):
    a = [Fraction(low + 2 * middle + high, 4), Fraction(low - high, 2), Fraction(low - 2 * middle + high, 4)]
    require(all(a), "No tap may vanish.")
    h = [a[2] / 2, a[1] / 2, a[0], a[1] / 2, a[2] / 2]
    return Variant(
        task=rf"""
        A symmetric filter with five taps has $H(e^{{j\omega}}) = e^{{-2j\omega}}A(\omega)$. It must have
        $A(0) = {low}$, $A(\pi/2) = {middle}$ and $A(\pi) = {high}$. Give the list of its five taps.""",
        answer=h,
        slips={
            "Two equal taps make 2 cos kω, so each tap is half of the cosine's coefficient.": [
                a[2],
                a[1],
                a[0],
                a[1],
                a[2],
            ],
            "The taps next to the centre make cos ω, and the outer ones cos 2ω.": [
                h[1],
                h[0],
                h[2],
                h[0],
                h[1],
            ],
            "The values at 0 and at π are swapped.": [h[0], -h[1], h[2], -h[1], h[0]],
        },
        steps=rf"""
        Pairing the taps about the centre gives $A(\omega) = h(2) + 2h(1)\cos\omega + 2h(0)\cos 2\omega$. The three
        requirements are therefore
        $$h(2) + 2h(1) + 2h(0) = {low}, \qquad h(2) - 2h(0) = {middle}, \qquad h(2) - 2h(1) + 2h(0) = {high}.$$
        The first minus the last gives $h(1) = {tex(h[1])}$. Their average, with the middle one, gives
        $h(2) = {tex(h[2])}$ and $h(0) = {tex(h[0])}$. So the taps are $[{tex(h)}]$.""",
    )


three_band_equaliser.hints(
    "How many different numbers do five symmetric taps hold, and how many conditions have you been given?",
    r"Write $A(\omega)$ as a constant and two cosines, put in the three frequencies, and solve.",
    r"The two outermost taps are two samples from the centre, so together they give $2h(0)\cos 2\omega$.",
)

COSINES = [Fraction(*each) for each in ((1, 5), (1, 4), (1, 3), (2, 5), (1, 2), (3, 5), (2, 3), (3, 4))]


@problem(points=3, xp=COSINES, size=COSINES, W=range(2, 6))
def best_three_taps(xp, size, W):
    xs = -size

    def levelled(spread):
        """If the line's slope is `spread` times δ, the two inner edges fix δ and the line."""
        delta = 1 / (1 + Fraction(1, W) + spread * (xp - xs))
        return delta / W - spread * delta * xs, spread * delta, delta

    first, second = levelled(2 / (1 - xp)), levelled(2 / (W * (1 + xs)))
    require(abs(first[2] / second[2] - 1) > 0.1, "One reference must be clearly right.")
    best, other = sorted([first, second], key=lambda each: -each[2])
    a0, a1, delta = best
    outer = "$1 - a_0 - a_1 = -\\delta$" if best is first else f"$a_0 - a_1 = -\\delta/{W}$"
    unused = W * (a1 - a0) if best is first else 1 - a0 - a1
    return Variant(
        task=rf"""
        A filter with three symmetric taps has the amplitude $A = a_0 + a_1\cos\omega$. It should be 1 in the passband,
        where $\cos\omega \ge {tex(xp)}$, and 0 in the stopband, where $\cos\omega \le {tex(xs)}$. Errors in the
        stopband are weighted by {W}, and those in the passband by 1. Give `(a0, a1, delta)` for the minimax
        design, where `delta` is the size of its largest weighted error.""",
        answer=best,
        slips={
            "The error alternates at your three edges, but it is larger at the fourth. Exchange them.": other,
            "That is one outer tap. The coefficient of cos ω is the sum of two.": (..., a1 / 2, ...),
            "That is the stopband's ripple before it is weighted.": (..., ..., delta / W),
        },
        steps=rf"""
        In $x = \cos\omega$ the amplitude is a straight line, so the error peaks only at the four band edges. It must
        alternate at three neighbouring ones, which always include the inner two:
        $$1 - a_0 - {tex(xp)}a_1 = \delta, \qquad a_0 - {tex(size)}a_1 = \delta/{W}.$$
        The third is either $x = 1$ or $x = -1$. Solving with the first gives $\delta = {tex(first[2])}$, and with
        the second $\delta = {tex(second[2])}$. No filter can beat either figure, so the larger is the one that
        can be reached.

        Its third equation is {outer}, and its solution is $a_0 = {tex(a0)}$, $a_1 = {tex(a1)}$ and
        $\delta = {tex(delta)}$. At the remaining edge the weighted error is ${tex(unused)}$, which is smaller in
        size, so the alternation theorem is satisfied.""",
    )


best_three_taps.hints(
    "How many alternations does a filter with two coefficients need, and where can a straight line's error peak?",
    "Pick three neighbouring band edges, and solve for a weighted error that alternates there. If it is larger at the "
    "fourth edge, use the other three.",
    r"In the stopband the weighted error is $W(0 - A)$. So where it is $-\delta$, the amplitude is $\delta/W$.",
)

RATES = [
    6000,
    8000,
    9600,
    10_000,
    11_025,
    12_000,
    14_400,
    16_000,
    20_000,
    22_050,
    24_000,
    32_000,
    44_100,
    48_000,
]


@problem(old=RATES, new=RATES, K=range(10, 42, 2))
def plan_a_resampler(old, new, K):
    ratio = Fraction(new, old)
    L, M = ratio.numerator, ratio.denominator
    require(min(L, M) > 1 and max(L, M) < 170, "Both steps are needed.")
    taps, cutoff = K * L, min(old, new) / 2
    return Variant(
        task=rf"""
        A signal is taken from {old} Hz to {new} Hz by upsampling by $L$, filtering, and downsampling by $M$, with the
        smallest whole numbers that will do. The filter has {taps} taps, and is built in polyphase form, so that
        nothing is multiplied by an inserted zero or computed only to be dropped. Find the two factors, the ideal
        filter's cutoff in hertz, and the number of multiplications in each second. Give them as
        `(L, M, cutoff, multiplications)`.""",
        answer=(L, M, cutoff, K * new),
        slips={
            "Upsampling raises the rate, so L goes on top of the ratio.": (M, L, ..., ...),
            "The lower of the two rates sets the cutoff.": (..., ..., max(old, new) / 2, ...),
            "The cutoff is half of a sampling rate.": (..., ..., 2 * cutoff, ...),
            "Each output sample uses only one of the L branches.": (..., ..., ..., taps * new),
            "The work is done once for each output sample, not for each input sample.": (
                ...,
                ...,
                ...,
                K * old,
            ),
        },
        steps=rf"""
        In its lowest terms, ${new}/{old} = {L}/{M}$, so $L = {L}$ and $M = {M}$. The filter must remove both the
        images, which begin at half the old rate, and whatever would alias, which begins at half the new rate. The
        lower of these is ${tex(cutoff)}$ Hz.

        Only one sample in {L} is not an inserted zero, so each output sample needs ${taps}/{L} = {K}$ of the
        taps. There are {new} output samples in a second, which makes ${K * new}$ multiplications.""",
    )


plan_a_resampler.hints(
    "When one output sample is computed, how many of the taps meet a sample that is not an inserted zero?",
    "Reduce the ratio of the rates. The filter has to serve both as an anti-image and as an anti-alias "
    "filter. Count the work for one output sample, and multiply by the output rate.",
    r"From 1000 Hz to 1400 Hz the ratio would be $7/5$, and the filter would run at 7000 Hz.",
)


@problem(
    x=list(product([-2, -1, 1, 2, 3], repeat=4)),
    head=list(product(range(1, 5), repeat=2)),
    tail=[(2, -1), (-1, 3), (3, 1), (1, -2)],
)
def up_filter_down(x, head, tail):
    h = [*head, *tail]

    def chain(up, down, start=0):
        spread = np.zeros(up * len(x), int)
        spread[::up] = x
        return np.pad(np.convolve(spread, h), (0, 9))[start::down][:4].tolist()

    y = chain(2, 3)
    require(all(y), "No output may vanish.")
    return Variant(
        task=rf"""
        The signal $x = [{tex(x)}]$ is upsampled by 2, filtered with $h = [{tex(h)}]$, and downsampled by 3. Both
        sequences start at $n = 0$, and are zero elsewhere. Give the list `[y(0), y(1), y(2), y(3)]`.""",
        answer=y,
        slips={
            "The two factors are swapped.": chain(3, 2),
            "The downsampler keeps the samples 0, 3, 6, …, starting with the first.": chain(2, 3, start=2),
            "Upsampling inserts zeros. It does not repeat the samples.": np.convolve(np.repeat(x, 2), h)[
                ::3
            ].tolist(),
            "The zeros have not been inserted.": chain(1, 3),
            "Those are the filter's first four outputs. The downsampler keeps only every third.": chain(2, 1),
        },
        steps=rf"""
        At the high rate, $x(k)$ stands at time $2k$, and $y(m)$ is the filter's output at time $3m$. So
        $y(m) = \sum_k x(k)\,h(3m - 2k)$. An even $m$ uses only the even taps, and an odd $m$ only the odd ones:
        $$\begin{{aligned}}
        y(0) &= h(0)x(0) = {y[0]}, & y(1) &= h(3)x(0) + h(1)x(1) = {y[1]}, \\
        y(2) &= h(2)x(2) + h(0)x(3) = {y[2]}, & y(3) &= h(3)x(3) = {y[3]}.
        \end{{aligned}}$$
        So $y = [{tex(y)}]$, from six multiplications in all.""",
    )


up_filter_down.hints(
    "At which times of the high rate do you actually need the filter's output?",
    "Write out the signal with its zeros. Then lay the reversed taps against it at those four times only.",
    "After upsampling, the input is $x(0), 0, x(1), 0, \\dots$ At time 3 the taps $h(0)$ and $h(2)$ meet only zeros.",
)
