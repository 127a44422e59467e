import math
from fractions import Fraction

from dsplab.exercises import Variant, problem, require, tex

INSIDE = [
    Fraction(*each)
    for each in ((-3, 4), (-2, 3), (-1, 2), (-1, 3), (-1, 4), (1, 4), (1, 3), (1, 2), (2, 3), (3, 4))
]


def polynomial(*coefficients):
    return tex(coefficients, ["", *(f"z^{{-{k}}}" for k in range(1, len(coefficients)))])


@problem(points=1, N=[3, 4, 5], epsilon=[k / 20 for k in range(3, 20)], ratio=[1.5, 2, 2.5, 3, 4])
def chebyshev_or_butterworth(N, epsilon, ratio):
    T = [1, ratio]
    while len(T) <= N:
        T.append(2 * ratio * T[-1] - T[-2])

    def loss(size):
        return 10 * math.log10(1 + (epsilon * size) ** 2)

    return Variant(
        task=rf"""
        A Chebyshev lowpass filter has $|H|^2 = 1/\big(1 + \varepsilon^2T_N^2(\Omega/\Omega_p)\big)$, with $N = {N}$ and
        $\varepsilon = {epsilon}$. A Butterworth filter of the same order has the same loss at $\Omega_p$. Find that
        shared loss, and then each filter's loss at ${ratio}\,\Omega_p$, all as positive decibels.
        Give `(shared, Chebyshev, Butterworth)`.""",
        answer=(loss(1), loss(T[N]), loss(ratio**N)),
        slips={
            "The gain is already squared, so the decibels are 10 log₁₀.": (2 * loss(1), 2 * loss(T[N]), ...),
            "ε is squared in the formula.": (10 * math.log10(1 + epsilon), ..., ...),
            "That is the polynomial of one order less. T₀ is 1, and T₁ is x.": (..., loss(T[N - 1]), ...),
            "That Butterworth filter loses 3 dB at Ωp. This one must match the Chebyshev there.": (
                ...,
                ...,
                loss(ratio**N / epsilon),
            ),
        },
        steps=rf"""
        Every Chebyshev polynomial is 1 at $x = 1$, so the loss at the edge is $10\log_{{10}}(1 + {epsilon}^2)
        = {tex(loss(1))}$ dB.

        At $x = {ratio}$, the recursion $T_{{n+1}} = 2xT_n - T_{{n-1}}$ gives ${tex(T)}$ for $n = 0$ to {N}. So the
        loss is $10\log_{{10}}\big(1 + ({epsilon}\cdot{tex(T[N])})^2\big) = {tex(loss(T[N]))}$ dB.

        The Butterworth filter with the same edge has $x^N$ in place of $T_N(x)$. That is only ${tex(ratio**N)}$, and
        gives ${tex(loss(ratio**N))}$ dB.""",
    )


chebyshev_or_butterworth.hints(
    r"What takes the place of $T_N(x)$ in a Butterworth filter that has the same $\varepsilon$?",
    r"Evaluate $T_N$ at the two frequencies by its recursion, and take $10\log_{10}$ of the denominator. Then do the "
    "same with a plain power of $x$.",
    "Start from $T_0 = 1$ and $T_1 = x$. Each later value is $2x$ times the last one, minus the one before.",
)


@problem(p=range(1, 7), q=range(3, 13), A=range(2, 9), fs=[10, 20])
def sampled_impulse_response(p, q, A, fs):
    require(q > p + 1, "The poles must be well apart.")
    slow, fast = math.exp(-p / fs), math.exp(-q / fs)
    b1 = A * (slow - fast) / fs
    return Variant(
        task=rf"""
        Make $H(s) = {A * (q - p)}/(s^2 + {p + q}s + {p * q})$ digital by impulse invariance, with
        $h(n) = \Delta t\,h_c(n\Delta t)$ and $\Delta t = {1 / fs}$ s. Write the result as
        $b_1z^{{-1}}/(1 + a_1z^{{-1}} + a_2z^{{-2}})$, and give `(b1, a1, a2)`.""",
        answer=(b1, -slow - fast, slow * fast),
        slips={
            "The factor Δt is missing.": (b1 * fs, ..., ...),
            "Expand in partial fractions first. The numerator of H(s) is not their coefficient.": (
                b1 * (q - p),
                ...,
                ...,
            ),
            "a₁ is minus the sum of the digital poles.": (..., slow + fast, ...),
            "The analog poles are negative, so the digital ones lie inside the circle.": (
                ...,
                -1 / slow - 1 / fast,
                1 / (slow * fast),
            ),
        },
        steps=rf"""
        In partial fractions, $H(s) = \frac{{{A}}}{{s + {p}}} - \frac{{{A}}}{{s + {q}}}$. Each term is a decaying
        exponential, and sampling it gives a pole at $e^{{s\Delta t}}$. The poles are
        $e^{{-{p / fs}}} = {tex(slow)}$ and $e^{{-{q / fs}}} = {tex(fast)}$:
        $$H(z) = {tex(A / fs)}\left(\frac{{1}}{{{polynomial(1, -slow)}}} -
        \frac{{1}}{{{polynomial(1, -fast)}}}\right).$$
        Over one denominator the constants cancel, as they must, since $h_c(0) = 0$. What is left is
        $b_1 = {tex(b1)}$, with $a_1 = {tex(-slow - fast)}$ and $a_2 = {tex(slow * fast)}$.""",
    )


sampled_impulse_response.hints(
    "Which two exponentials make up the analog impulse response?",
    r"Expand $H(s)$ in partial fractions, turn each into a digital one with its pole at $e^{s\Delta t}$, and add them "
    "over a common denominator. Keep six digits until the end.",
    r"The term $k/(s + 3)$ becomes $k\,\Delta t/(1 - e^{-3\Delta t}z^{-1})$.",
)


@problem(points=1, zero=range(1, 10), pole=range(2, 16), G=range(1, 6), fs=[10, 20])
def matched_lead(zero, pole, G, fs):
    require(pole > zero + 1, "The pole lies beyond the zero.")
    c, p, level = math.exp(-zero / fs), math.exp(-pole / fs), Fraction(G * zero, pole)
    K = level * (1 - p) / (1 - c)
    return Variant(
        task=rf"""
        Make $H(s) = {tex([G], [" "])}(s + {zero})/(s + {pole})$ digital by the matched z-transform, at a sampling rate
        of {fs} Hz. The two filters must have the same gain at 0 Hz. Write the result as
        $K(1 - cz^{{-1}})/(1 - pz^{{-1}})$, and give `(K, c, p)`.""",
        answer=(K, c, p),
        slips={
            "That is the analog gain at 0 Hz. The digital fraction is not 1 there.": (level, ..., ...),
            "That makes the digital gain 1 at 0 Hz. It must equal H(0).": (K / level, ..., ...),
            "The analog zero and pole are at negative s.": (..., 1 / c, 1 / p),
            "The zero and the pole are swapped.": (..., p, c),
        },
        steps=rf"""
        Both roots go through $z = e^{{s\Delta t}}$, with $\Delta t = {1 / fs}$ s. So
        $c = e^{{-{zero / fs}}} = {tex(c)}$ and $p = e^{{-{pole / fs}}} = {tex(p)}$.

        A frequency of 0 Hz is $s = 0$ for one filter and $z = 1$ for the other. So we need
        $K(1 - c)/(1 - p) = {tex(level)}$, which gives $K = {tex(K)}$.""",
    )


matched_lead.hints(
    "Which value of $s$, and which value of $z$, stand for 0 Hz?",
    r"Move the zero and the pole with $e^{s\Delta t}$. Then evaluate both filters at 0 Hz, and choose $K$ to make them "
    "agree.",
    r"The factor $s + 30$ has its root at $s = -30$. At 100 Hz, that goes to $z = e^{-0.3}$.",
)


@problem(tau=range(2, 20), G=range(2, 12), step=[1, 2, 4])
def backward_steps(tau, G, step):
    require(tau > step and tau % step in (0, 1), "The step is shorter than the time constant.")
    pole = Fraction(tau, tau + step)
    third, exact = G * (1 - pole**3), G * (1 - math.exp(-3 * step / tau))
    return Variant(
        task=rf"""
        A sensor obeys $\tau y'(t) + y(t) = {G}x(t)$, with $\tau = {tau}$ ms. Simulate it with the backward difference
        and $\Delta t = {step}$ ms, as $y(n) = p\,y(n-1) + b\,x(n)$. It starts from $y(-1) = 0$, and $x(n)$ is a unit
        step. Give `(p, b, y(2))`.""",
        answer=(pole, G * (1 - pole), third),
        slips={
            "That is the forward difference.": (1 - Fraction(step, tau), Fraction(G * step, tau), ...),
            "That is the pole of the exact solution, not of the backward difference.": (
                math.exp(-step / tau),
                ...,
                ...,
            ),
            "y(2) is the third output, since y(0) is not zero.": (..., ..., G * (1 - pole**2)),
        },
        steps=rf"""
        Replace $y'$ by $\big(y(n) - y(n-1)\big)/\Delta t$, multiply by $\Delta t$, and collect the terms in $y(n)$:
        $$({tau} + {step})\,y(n) = {tau}\,y(n-1) + {G * step}\,x(n).$$
        So $p = {tex(pole)}$ and $b = {tex(G * (1 - pole))}$. The step gives $y(0) = b$, then $b(1 + p)$, and then
        $y(2) = b(1 + p + p^2) = {tex(float(third))}$. After the same {3 * step} ms of input, the true sensor has
        reached ${tex(exact)}$.""",
    )


backward_steps.hints(
    "Which two samples does the backward difference use for the slope at time $n$?",
    "Put that difference into the equation, and solve for $y(n)$, which now appears twice. Then run three steps.",
    r"The equation becomes $\tau\,\big(y(n) - y(n-1)\big)/\Delta t + y(n)$ on its left side.",
)


@problem(points=3, k=[2, 4, 5], b=range(1, 7), c=range(1, 7), d=range(1, 8), e=range(1, 10))
def bilinear_by_hand(k, b, c, d, e):
    def mapped(k):
        lead = k * k + d * k + e
        top, bottom = [b * k + c, 2 * c, c - b * k], [lead, 2 * (e - k * k), k * k - d * k + e]
        return (
            top,
            bottom,
            ([Fraction(each) / lead for each in top], [Fraction(each) / lead for each in bottom]),
        )

    top, bottom, answer = mapped(k)
    require(all(top + bottom) and c * c - d * b * c + e * b * b, "Nothing may cancel.")
    return Variant(
        task=rf"""
        Apply the bilinear transform, with $\Delta t = {2 / k:g}$ s and no prewarping, to
        $$H(s) = \frac{{{tex([b, c], ["s", ""])}}}{{{tex([1, d, e], ["s^2", "s", ""])}}}.$$
        Give `(b, a)`: two lists of three coefficients, in rising powers of $z^{{-1}}$, with `a[0] = 1`.""",
        answer=answer,
        slips={
            "The substitution has 2/Δt in front, not 1/Δt.": mapped(Fraction(k, 2))[2],
            "Divide both lists by the denominator's first coefficient.": (top, bottom),
            "The numerator must be divided by the same number as the denominator.": (top, answer[1]),
            "The numerator must be multiplied by the whole of (1 + 1/z)², as the denominator was.": (
                [Fraction(each, bottom[0]) for each in (top[0], top[2], 0)],
                ...,
            ),
        },
        steps=rf"""
        Substitute $s = {k}(1 - z^{{-1}})/(1 + z^{{-1}})$, and multiply the top and the bottom by $(1 + z^{{-1}})^2$.
        Then each power of $s$ becomes a short list of coefficients:
        $$s^2 \to {k * k}\,[1, -2, 1], \qquad s \to {k}\,[1, 0, -1], \qquad 1 \to [1, 2, 1].$$
        The numerator adds up to $[{tex(top)}]$, and the denominator to $[{tex(bottom)}]$. Dividing both by {bottom[0]}
        gives $b = [{tex(answer[0])}]$ and $a = [{tex(answer[1])}]$. As a check, the sums of $b$ and $a$ have the ratio
        ${tex(Fraction(c, e))}$, which is $H(s)$ at $s = 0$.""",
    )


bilinear_by_hand.hints(
    "After the substitution, what must you multiply by to clear all the fractions?",
    "Work out what $s^2$, $s$ and 1 each become once that is done. Add up these lists for the numerator and the "
    "denominator, and normalise.",
    r"The term $s$ becomes $\frac{2}{\Delta t}(1 - z^{-1})(1 + z^{-1}) = \frac{2}{\Delta t}(1 - z^{-2})$.",
)


@problem(
    points=3,
    fs=[8000, 10_000, 12_000],
    edge=range(1000, 2600, 250),
    width=range(500, 1600, 250),
    loss=[1, 2, 3],
    depth=range(20, 55, 5),
)
def prewarped_design(fs, edge, width, loss, depth):
    stop = edge + width
    require(stop < 0.45 * fs, "The stopband starts below half the rate.")
    low, high = (math.tan(math.pi * f / fs) for f in (edge, stop))
    near, far = 10 ** (loss / 10) - 1, 10 ** (depth / 10) - 1
    exact = math.log(far / near) / (2 * math.log(high / low))
    require(0.1 < exact % 1 < 0.9 and exact < 12, "Rounding in a calculator must not decide the order.")
    order = math.ceil(exact)
    warped = low / near ** (0.5 / order)
    cutoff = fs / math.pi * math.atan(warped)
    return Variant(
        task=rf"""
        A digital Butterworth lowpass filter, made by the bilinear transform, runs at {fs} Hz. It must lose exactly
        {loss} dB at {edge} Hz, and at least {depth} dB from {stop} Hz upwards. Find the ratio of the stopband edge
        to the passband edge after prewarping, and the lowest order $N$. Then find the cutoff, the frequency in Hz at
        which the digital filter's squared gain is one half. Give `(ratio, N, cutoff)`.""",
        answer=(high / low, order, cutoff),
        slips={
            "Those edges have not been prewarped.": (stop / edge, ..., ...),
            "The order must be rounded up.": (..., order - 1, ...),
            "That is the analog prototype's cutoff. Warp it back.": (..., ..., fs / math.pi * warped),
        },
        steps=rf"""
        The analog frequency is proportional to $\tan(\pi f/f_s)$, and the constant in front cancels. The edges become
        ${tex(low)}$ and ${tex(high)}$, whose ratio is ${tex(high / low)}$.

        The two losses need $(\Omega/\Omega_c)^{{2N}}$ to be ${tex(near)}$ at one edge, and at least ${tex(far)}$ at the
        other. So $N \ge \log({tex(far / near)})/(2\log {tex(high / low)}) = {exact:.2f}$, and $N = {order}$.

        The passband then gives $\Omega_c = {tex(low)}/{tex(near)}^{{1/{2 * order}}} = {tex(warped)}$. Warping back,
        $f_c = (f_s/\pi)\arctan {tex(warped)} = {tex(cutoff)}$ Hz.""",
    )


prewarped_design.hints(
    "Which analog frequencies does the bilinear transform send to the two digital edges?",
    "Prewarp both edges, design the analog Butterworth filter for them, and send its cutoff back through the inverse "
    "of the warping.",
    r"A frequency $f$ is $\omega = 2\pi f/f_s$, and it comes from $\Omega \propto \tan(\omega/2)$. Set your calculator "
    "to radians.",
)


@problem(points=1, K=range(2, 10), c=range(2, 8), a1=range(-9, -2), a2=range(2, 7), fs=[8000, 12_000, 16_000])
def mirrored_lowpass(K, c, a1, a2, fs):
    b, a = [K / 100, K * c / 200, K / 100], [1, a1 / 10, a2 / 10]
    require(c != 4, "The stopband should not end in a zero.")
    new_b, new_a = [b[0], -b[1], b[2]], [1, -a[1], a[2]]
    gain, f = abs(sum(b) / sum(a)), fs // 16
    return Variant(
        task=rf"""
        A filter runs at {fs} Hz, with
        $$H(z) = \frac{{{polynomial(*b)}}}{{{polynomial(*a)}}}.$$
        A second filter has the impulse response $(-1)^nh(n)$. Find its coefficients, and its gain at {fs // 2} Hz as a
        plain ratio. Find also the frequency $f$, in Hz and below half the rate, to which the first filter's gain at
        {f} Hz has moved. Give `([b0, b1, b2], [1, a1, a2], gain, f)`.""",
        answer=(new_b, new_a, gain, float(fs // 2 - f)),
        slips={
            "The numerator changes too.": (b, ..., ..., ...),
            "The denominator changes too.": (..., a, ..., ...),
            "Only the odd powers change their sign.": (..., [1, -a[1], -a[2]], ..., ...),
            "That is the new filter's gain at 0 Hz.": (..., ..., abs(sum(new_b) / sum(new_a)), ...),
            "That is above half the rate. Give the frequency that mirrors it.": (..., ..., ..., fs // 2 + f),
        },
        steps=rf"""
        Multiplying by $(-1)^n$ replaces $z$ by $-z$, so the odd powers change sign in both polynomials:
        $b = [{tex(new_b)}]$ and $a = [{tex(new_a)}]$.

        On the unit circle that is a shift of $\pi$, or {fs // 2} Hz. So the new gain at {fs // 2} Hz is the old gain at
        0 Hz, $H(1) = {tex(sum(b))}/{tex(sum(a))} = {tex(gain)}$. The gain of a real filter is even, so what happened at
        {f} Hz now happens at ${fs // 2} - {f} = {fs // 2 - f}$ Hz.""",
    )


mirrored_lowpass.hints(
    "What does multiplying a sequence by $(-1)^n$ do to the variable $z$?",
    r"Make that substitution in both polynomials. It turns the unit circle by $\pi$, so you can find the "
    r"new gains from the old filter.",
    r"In $\sum h(n)(-1)^nz^{-n}$, the two powers combine as $(-z)^{-n}$.",
)


@problem(A=range(2, 12), a=[Fraction(k, 10) for k in range(3, 10)], thirds=[1, 2], fs=[6000, 12_000])
def shifted_to_a_band(A, a, thirds, fs):
    cosine = Fraction(1 if thirds == 1 else -1, 2)
    b, bottom = [2 * A, -2 * A * a * cosine], [1, -2 * a * cosine, a * a]
    level = sum(b) / sum(bottom)
    return Variant(
        task=rf"""
        A lowpass filter has $h(n) = {A}\cdot{float(a)}^nu(n)$, and runs at {fs} Hz. Turn it into a bandpass filter
        centred on {fs * thirds // 6} Hz, with $h_B(n) = 2\cos(\omega_0n)\,h(n)$. Find the new filter's coefficients, in
        rising powers of $z^{{-1}}$, and its gain at 0 Hz as a plain ratio. Give `([b0, b1], [1, a1, a2], gain)`.""",
        answer=(b, bottom, level),
        slips={
            "The factor 2 in front of the cosine is missing.": ([each / 2 for each in b], ..., ...),
            "Adding the two fractions leaves a term in 1/z on top.": ([2 * A, 0], ..., ...),
            "The middle coefficient is minus the sum of the poles.": (..., [1, -bottom[1], a * a], ...),
            "That is the lowpass filter's gain at 0 Hz.": (..., ..., A / (1 - a)),
        },
        steps=rf"""
        Here $\omega_0 = {tex(Fraction(thirds, 3))}\pi$, so $\cos\omega_0 = {tex(cosine)}$. Write $2\cos\omega_0n$
        as two complex tones. Each of them turns the lowpass filter's pole at $r = {float(a)}$ through its own angle:
        $$H_B(z) = \frac{{{A}}}{{1 - re^{{j\omega_0}}z^{{-1}}}} + \frac{{{A}}}{{1 - re^{{-j\omega_0}}z^{{-1}}}}
        = \frac{{{2 * A}\,(1 - r\cos\omega_0\,z^{{-1}})}}{{1 - 2r\cos\omega_0\,z^{{-1}} + r^2z^{{-2}}}}.$$
        So $b = [{tex(map(float, b))}]$ and $a = [{tex(map(float, bottom))}]$. The gain at 0 Hz is the ratio of
        their sums, ${tex(float(level))}$.""",
    )


shifted_to_a_band.hints(
    r"Where does the pole go when $h(n)$ is multiplied by $e^{j\omega_0n}$?",
    "Split the cosine into two complex tones, transform each product, and add the two fractions. The imaginary parts "
    "will cancel.",
    r"The sequence $r^ne^{j\omega_0n}u(n)$ is one exponential, with its pole at $re^{j\omega_0}$.",
)


@problem(p=INSIDE, q=[Fraction(k, 5) for k in (-4, -3, -2, -1, 1, 2, 3, 4)], delay=range(1, 5))
def allpass_delays(p, q, delay):
    def section(pole, cosine):
        return (1 - pole**2) / (1 - 2 * pole * cosine + pole**2)

    def total(cosine):
        return delay + section(p, cosine) + section(q, cosine)

    def factor(pole):
        return rf"\frac{{{tex([1, -pole], ['z^{-1}', ''])}}}{{{polynomial(1, -pole)}}}"

    answer = (total(1), total(0), total(-1))
    rows = [
        rf"| ${name}$ | ${tex(section(p, cosine))}$ | ${tex(section(q, cosine))}$ | ${tex(total(cosine))}$ |"
        for name, cosine in (("0", 1), (r"\pi/2", 0), (r"\pi", -1))
    ]
    return Variant(
        task=rf"""
        Find the group delay, in samples, of the allpass filter
        $$H(z) = z^{{-{delay}}}\cdot{factor(p)}\cdot{factor(q)}.$$
        Call it $\tau(\omega)$, and give `(τ(0), τ(π/2), τ(π))`.""",
        answer=answer,
        slips={
            "The plain delay in front counts too.": tuple(each - delay for each in answer),
            "The poles' signs are reversed. A section delays most at the angle of its pole.": answer[::-1],
            "The phases of a cascade add, so its delays add too. They do not multiply.": tuple(
                delay + section(p, cosine) * section(q, cosine) for cosine in (1, 0, -1)
            ),
        },
        steps=rf"""
        A section with a real pole at $a$ has the group delay $(1 - a^2)/(1 - 2a\cos\omega + a^2)$. Our poles are at
        ${tex(p)}$ and ${tex(q)}$. The delays of a cascade add, and the factor in front adds {delay} at every frequency.

        | $\omega$ | First section | Second section | Total |
        |:--|:--|:--|:--|
        {rows[0]}
        {rows[1]}
        {rows[2]}""",
    )


allpass_delays.hints(
    "How do the group delays of filters in cascade combine?",
    "Read each pole off its denominator, with its sign. Evaluate each section's delay at the three frequencies, and do "
    "not forget the factor in front.",
    r"One section's delay is $(1 - a^2)/(1 - 2a\cos\omega + a^2)$. At $\omega = 0$ that simplifies to "
    "$(1 + a)/(1 - a)$.",
)


@problem(points=3, inner=INSIDE, outer=[-5, -4, -3, -2, 2, 3, 4, 5], scale=[1, 2, 3])
def same_gain_sooner(inner, outer, scale):
    K = scale * inner.denominator
    h = [K, -K * (inner + outer), K * inner * outer]
    moved = [1, -inner - Fraction(1, outer), inner / outer]
    require(moved[1] and inner * outer != 1, "The two zeros must stay apart, and no tap may vanish.")
    best = [K * abs(outer) * each for each in moved]
    share = best[0] ** 2 / sum(Fraction(each) ** 2 for each in best)
    return Variant(
        task=rf"""
        A channel has the impulse response $h = [{tex(h)}]$. Find the minimum-phase filter that has the same gain
        at every frequency, and a positive first tap. Find also the share of its energy that lies in that first tap,
        as a number between 0 and 1. Give `([h(0), h(1), h(2)], share)` for the new filter.""",
        answer=(best, share),
        slips={
            "Reflecting the zero changes the gain by a constant, which must be put back.": (
                [K * each for each in moved],
                ...,
            ),
            "Reversing the taps reflects both zeros. Only the outer one should move.": (
                [each if h[2] > 0 else -each for each in h[::-1]],
                ...,
            ),
            "That is the share in the channel's own first tap.": (
                ...,
                Fraction(K * K) / sum(each**2 for each in h),
            ),
        },
        steps=rf"""
        Solving the quadratic gives zeros at ${tex(inner)}$ and ${outer}$, so
        $H(z) = {K}({polynomial(1, -inner)})({polynomial(1, -outer)})$. The second zero lies outside the unit circle.

        Reversing the two coefficients of its factor reflects it to ${tex(Fraction(1, outer))}$, and leaves the gain as
        it was. With a positive first coefficient, the new factor is ${polynomial(abs(outer), -outer // abs(outer))}$.
        Multiplying out gives the taps $[{tex(best)}]$.

        Both filters have the energy {sum(each**2 for each in h)}, as equal gains require. The new first tap holds
        ${tex(best[0])}^2$ of it, a share of ${tex(float(share))}$.""",
    )


same_gain_sooner.hints(
    "Which of the two zeros keeps the channel from being minimum phase?",
    "Factor $H(z)$. Replace the offending factor by one with the same magnitude on the unit circle, whose zero is the "
    "reciprocal, and multiply out. The energy must not change.",
    "The factors $1 - 7z^{-1}$ and $7 - z^{-1}$ have the same magnitude at every frequency.",
)
