import math
from fractions import Fraction

from dsplab.exercises import Variant, problem, require, tex
from dsplab.plots import Line, Panel

SIGNED = [-6, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 6]


@problem(points=1, m=range(3, 11), k=range(3, 11), d=[2, 5], C=range(1, 5), A=range(2, 7), B=range(2, 7))
def period_and_mean_square(m, k, d, C, A, B):
    require(m % k and k % m and math.gcd(m, k) > 1, "Neither period may be a multiple of the other.")
    first, second = Fraction(m, d), Fraction(k, d)
    period, power = Fraction(math.lcm(m, k), d), C**2 + Fraction(A**2 + B**2, 2)
    return Variant(
        task=rf"""
        Find the shortest period, in seconds, and the average power of
        $$x(t) = {C} + {A}\cos\left({tex([2 / first], [" "])}\pi t\right)
        + {B}\sin\left({tex([2 / second], [" "])}\pi t\right).$$
        Give `(period, power)`.""",
        answer=(period, power),
        slips={
            "The product of the two periods is not the shortest time that holds both.": (first * second, ...),
            "The longer period is not a whole number of the shorter one.": (max(first, second), ...),
            "A sinusoid of amplitude A has the power A²/2, not A².": (..., C**2 + A**2 + B**2),
            "The constant has power too.": (..., power - C**2),
            "A constant's power is its square, with no factor of one half.": (..., power - Fraction(C**2, 2)),
        },
        steps=rf"""
        A sinusoid of frequency $\Omega$ has the period $2\pi/\Omega$, so the two periods are ${tex(first)}$ s and
        ${tex(second)}$ s. The sum repeats when both have done whole cycles. In units of ${tex(Fraction(1, d))}$ s
        the periods are {m} and {k}, whose least common multiple is {math.lcm(m, k)}. So the period is
        ${tex(period)}$ s.

        When we square $x$, the products of different frequencies average to zero, so the powers add:
        $$P = {C}^2 + \frac{{{A}^2}}{{2}} + \frac{{{B}^2}}{{2}} = {tex(power)}.$$""",
    )


period_and_mean_square.hints(
    "After how long have both sinusoids completed a whole number of cycles?",
    "Find each period, write both over one denominator, and take the least common multiple of the numerators. "
    "For the power, square the sum and see which terms survive averaging.",
    r"A term such as $\cos(\tfrac45\pi t)$ repeats when its angle has grown by $2\pi$, which takes $\tfrac52$ s.",
)


@problem(A=range(2, 8), T=range(3, 7), S=range(5, 11), early=range(1, 6), late=range(1, 6))
def box_meets_ramp(A, T, S, early, late):
    require(early < T < S and late < T, "One time falls while the box enters, and one while it leaves.")
    end = S + late
    entering, leaving = Fraction(A * early**2, 2), Fraction(A * (S**2 - (end - T) ** 2), 2)
    return Variant(
        task=rf"""
        A system has the impulse response $h(t) = t$ for $0 \le t \le {S}$, and zero elsewhere. Its input $x(t)$
        is {A} for $0 \le t \le {T}$, and zero elsewhere. Find the output at two times, and give
        `(y({early}), y({end}))`.""",
        figure=lambda: Panel(
            "The input and the impulse response",
            Line([-1, 0, 0, T, T, 12], [0, 0, A, A, 0, 0], "x(t)"),
            Line([-1, 0, S, S, 12], [0, 0, S, 0, 0], "h(t)"),
            xlabel="Time (s)",
            xticks=range(13),
            height=110,
        ),
        answer=(entering, leaving),
        slips={
            "That slides the box without flipping it.": (
                Fraction(A * (min(S, early + T) ** 2 - early**2), 2),
                ...,
            ),
            "That is the product x(t) h(t). The output is an integral.": (A * early, ...),
            "The ramp has ended by then, so the upper limit is not t.": (
                ...,
                Fraction(A * (end**2 - (end - T) ** 2), 2),
            ),
            "The box no longer covers the start of the ramp.": (..., Fraction(A * S**2, 2)),
        },
        steps=rf"""
        Write the convolution as $y(t) = \int h(\tau)\,x(t - \tau)\,d\tau$. The flipped box covers
        $t - {T} \le \tau \le t$, and the ramp covers $0 \le \tau \le {S}$. We integrate ${A}\tau$ over the overlap.

        At $t = {early}$ the box's rear edge is still left of zero, so the overlap runs from 0 to {early}:
        $$y({early}) = \int_0^{{{early}}} {A}\tau\,d\tau = {tex(entering)}.$$
        At $t = {end}$ its front edge has passed the end of the ramp, so the overlap runs from {end - T} to {S}:
        $$y({end}) = \int_{{{end - T}}}^{{{S}}} {A}\tau\,d\tau = {A}\cdot\frac{{{S}^2 - {end - T}^2}}{{2}}
        = {tex(leaving)}.$$""",
    )


box_meets_ramp.hints(
    r"At each of the two times, for which $\tau$ are both $h(\tau)$ and $x(t - \tau)$ different from zero?",
    "Flip the box, since it is the simpler shape, and slide it along the ramp. Sketch both positions. The overlap "
    "gives the limits of the integral.",
    r"A box that lasts from 0 to $T$ becomes $x(t - \tau)$, which covers $t - T \le \tau \le t$.",
)


@problem(high=range(3, 10), low=[-3, -2, -1, 1, 2], parts=[5, 6, 8], width=[1, 2, 3], k=[1, 2, 3])
def pulse_train_harmonic(high, low, parts, width, k):
    duty, jump = Fraction(width, parts), high - low
    require(k * duty < 1 and duty != Fraction(1, 2) and jump * duty + low, "Nothing may vanish.")
    mean, angle = low + jump * duty, math.pi * k * duty
    size = jump * math.sin(angle) / (math.pi * k)
    return Variant(
        task=rf"""
        A signal has the period $T = {parts}$ s. It is {high} for $0 \le t < {width}$, and ${low}$ for the rest of the
        period. Its Fourier series is $x(t) = \sum_n X_n e^{{j2\pi nt/T}}$. Find $X_0$, and the magnitude and phase of
        $X_{k}$. Give `(X0, magnitude, phase)`, with the phase in radians between $-\pi$ and $\pi$.""",
        answer=(mean, size, -angle),
        slips={
            "The mean must include the time spent at the lower level.": (high * duty, ..., ...),
            "The harmonics depend on the size of the jump, not on the upper level alone.": (
                ...,
                size * high / jump,
                ...,
            ),
            "That is the amplitude of the real cosine, which two coefficients share.": (..., 2 * size, ...),
            "A pulse that is centred after t = 0 is delayed, so its phase is negative.": (..., ..., angle),
            "The phase would be zero only for a pulse centred on t = 0.": (..., ..., 0),
        },
        steps=rf"""
        Split $x$ into the constant ${low}$ and a pulse of height {jump} that lasts {width} s in every {parts}. The
        constant affects only the mean:
        $$X_0 = {low} + {jump}\cdot{tex(duty)} = {tex(mean)}.$$
        For the other coefficients, integrate over the pulse alone, whose share of the period is $d = {tex(duty)}$:
        $$X_n = \frac1T\int_0^{{dT}} {jump}\,e^{{-j2\pi nt/T}}\,dt = {jump}\,\frac{{1 - e^{{-j2\pi nd}}}}{{j2\pi n}}
        = {jump}\,\frac{{\sin\pi nd}}{{\pi n}}\,e^{{-j\pi nd}}.$$
        The last step takes half of the exponent out, which leaves a sine. For $n = {k}$ the angle $\pi nd$ is
        ${tex(k * duty)}\pi$, whose sine is positive. So the magnitude is ${tex(size)}$, and the phase is
        ${tex(-angle)}$ rad.""",
    )


pulse_train_harmonic.hints(
    "Which coefficients change if you add a constant to the whole signal?",
    "Take the lower level out as a constant, so that only one pulse is left to integrate. Turn the difference of two "
    "exponentials into a sine by taking out half of the exponent.",
    r"The identity that you need is $1 - e^{-j\theta} = 2j\sin(\theta/2)\,e^{-j\theta/2}$.",
)

TRIANGLES = [(3, 4), (4, 3), (6, 8), (8, 6), (5, 12), (12, 5), (8, 15), (15, 8)]


@problem(sides=TRIANGLES, K=range(2, 13), C=range(1, 7), A=range(2, 11))
def steady_output(sides, K, C, A):
    a, omega = sides
    length, lag = round(math.hypot(a, omega)), math.atan2(omega, a)
    constant, size = Fraction(K * C, a), Fraction(K * A, length)
    return Variant(
        task=rf"""
        A system has $h(t) = {K}e^{{-{a}t}}u(t)$. The input $x(t) = {C} + {A}\cos {omega}t$ has been on for ever.
        Write the output as $y(t) = c + B\cos({omega}t + \varphi)$ with $B > 0$, and give `(c, B, phi)`, with the
        phase in radians between $-\pi$ and $\pi$.""",
        answer=(constant, size, -lag),
        slips={
            "The constant is a tone at Ω = 0, so it is multiplied by H(0) too.": (C, ..., ...),
            "The magnitude of a + jΩ is not a + Ω.": (..., Fraction(K * A, a + omega), ...),
            "The magnitude needs a square root.": (..., size / length, ...),
            "a + jΩ is in the denominator, so its angle is subtracted.": (..., ..., lag),
            "The angle of a + jΩ has the tangent Ω/a, not a/Ω.": (..., ..., lag - math.pi / 2),
        },
        steps=rf"""
        Each tone is multiplied by the frequency response, which is the Fourier transform of $h$:
        $$H(\Omega) = \int_0^\infty {K}e^{{-{a}t}}e^{{-j\Omega t}}\,dt = \frac{{{K}}}{{{a} + j\Omega}}.$$
        The constant has $\Omega = 0$, so $c = {C}\cdot{K}/{a} = {tex(constant)}$.

        At $\Omega = {omega}$ the denominator has the magnitude $\sqrt{{{a}^2 + {omega}^2}} = {length}$ and the angle
        $\arctan({omega}/{a})$. Dividing by it gives $B = {A}\cdot{K}/{length} = {tex(size)}$, and
        $\varphi = {tex(-lag)}$ rad.""",
    )


steady_output.hints(
    "What does a linear, time-invariant system do to a tone, and is a constant a tone?",
    r"Transform $h$ to get $H(\Omega)$, and evaluate it at each frequency of the input. Its magnitude scales that "
    "tone, and its angle shifts it.",
    r"The transform of $e^{-at}u(t)$ is $1/(a + j\Omega)$. At $\Omega = 0$ that is simply $1/a$.",
)


@problem(A=range(2, 10), a=range(2, 7), shift=[1, 2, 3], speed=[2, 3, 4], omega=[1, 2, 3, 4])
def squeezed_and_shifted(A, a, shift, speed, omega):
    delay, rate = Fraction(shift, speed), a * speed
    require(delay != 1 and omega * delay < 3, "The phase should need no wrapping.")
    size, phase = Fraction(2 * rate * A, rate**2 + omega**2), -omega * delay
    return Variant(
        task=rf"""
        The signal $g(t) = e^{{-{a}|t|}}$ has the Fourier transform $G(\Omega) = {2 * a}/({a * a} + \Omega^2)$. Let
        $x(t) = {A}\,g({speed}t - {shift})$. Give `(magnitude, phase)` of $X(\Omega)$ at $\Omega = {omega}$ rad/s,
        with the phase in radians between $-\pi$ and $\pi$.""",
        answer=(size, phase),
        slips={
            "Squeezing a signal also reduces its area, which scales the whole spectrum.": (size * speed, ...),
            "Squeezing in time stretches the spectrum, so Ω is divided, not multiplied.": (
                Fraction(2 * a * A, speed * (a**2 + (omega * speed) ** 2)),
                ...,
            ),
            "Find the time at which g's argument is zero. That is the delay.": (..., -omega * shift),
            "A delay makes the phase negative.": (..., -phase),
        },
        steps=rf"""
        First take the factor out of the argument: $x(t) = {A}\,g\big({speed}(t - {tex(delay)})\big)$. So $g$ is
        squeezed by {speed}, and then delayed by ${tex(delay)}$ s. The scaling rule and the delay rule give
        $$X(\Omega) = \frac{{{A}}}{{{speed}}}\,G\!\left(\frac{{\Omega}}{{{speed}}}\right)e^{{-j\Omega\cdot{tex(delay)}}}
        = \frac{{{2 * rate * A}}}{{{rate**2} + \Omega^2}}\,e^{{-j\Omega\cdot{tex(delay)}}}.$$
        The fraction is real and positive. At $\Omega = {omega}$ the magnitude is therefore ${tex(size)}$, and the
        phase is ${tex(phase)}$ rad.""",
    )


squeezed_and_shifted.hints(
    "At what time does $x$ have its peak?",
    "Write the argument as a factor times $(t - t_0)$. Then apply the scaling rule, and after it the delay rule.",
    r"For example, $g(5t - 2) = g\big(5(t - 0.4)\big)$, which is $g(5t)$ delayed by 0.4 and not by 2.",
)


@problem(points=3, A=range(2, 9), W=range(4, 13), carrier=range(1, 9))
def overlapping_sidebands(A, W, carrier):
    require(carrier < W - 1, "The two shifted copies must overlap.")
    inner, outer = W - carrier, W + carrier
    energy = A**2 * (W - Fraction(carrier, 2))
    return Variant(
        task=rf"""
        Let $$x(t) = {A}\,\frac{{\sin {W}\pi t}}{{\pi t}}\,\cos({tex([carrier], [" "])}\pi t).$$
        Sketch its Fourier transform. Then find $X(0)$, the highest frequency present (in rad/s), and the energy of $x$.
        Give `(X(0), highest, energy)`.""",
        answer=(float(A), outer * math.pi, energy),
        slips={
            "Both shifted copies cover Ω = 0, so they add there.": (A / 2, ..., ...),
            "That is the edge before the modulation moves it.": (..., W * math.pi, ...),
            "That is in units of π. Give rad/s.": (..., outer, ...),
            "Where the copies overlap, add them before you square.": (..., ..., A**2 * W / 2),
            "Parseval's integral over Ω is divided by 2π.": (..., ..., 2 * math.pi * energy),
        },
        steps=rf"""
        A box of width $2W$ has the transform $2\sin(W\Omega)/\Omega$. So by duality, the transform of
        $\sin(Wt)/(\pi t)$ is a box of height 1 for $|\Omega| < W$. Multiplying by the cosine makes two
        copies of half the height, shifted by $\pm{tex([carrier], [" "])}\pi$. They overlap in the middle. So $X$ is
        {A} for $|\Omega| < {inner}\pi$, then ${tex(Fraction(A, 2))}$ out to ${outer}\pi$, and zero beyond.

        That gives $X(0) = {A}$, and a highest frequency of ${outer}\pi = {tex(outer * math.pi)}$ rad/s. The inner
        part is ${2 * inner}\pi$ wide, and the two outer parts together are ${4 * carrier}\pi$ wide. By Parseval,
        $$E = \frac{{1}}{{2\pi}}\int |X|^2\,d\Omega = \frac{{{A**2}\cdot{2 * inner}\pi
        + {tex(Fraction(A**2, 4))}\cdot{4 * carrier}\pi}}{{2\pi}} = {tex(energy)}.$$""",
    )


overlapping_sidebands.hints(
    "What shape is the spectrum before the cosine multiplies the signal, and what does the cosine do to it?",
    "Draw two boxes of half the height, one shifted each way, and add them. Then find the energy from that picture, "
    "by Parseval's theorem.",
    r"For instance, $\sin(3\pi t)/(\pi t)$ has a spectrum of height 1 from $-3\pi$ to $3\pi$, and so an energy of "
    r"$6\pi/2\pi = 3$.",
)


@problem(A=SIGNED, B=SIGNED, p=range(1, 6), q=range(1, 6))
def which_side(A, B, p, q):
    require(p != q and abs(A) != abs(B) and A * q + B * p, "No coefficient may vanish.")
    top = tex([A - B, -A * q - B * p], ["s", ""])
    return Variant(
        task=rf"""
        A signal has a Fourier transform, and its two-sided Laplace transform is
        $$X(s) = \frac{{{top}}}{{{tex([1, p - q, -p * q], ["s^2", "s", ""])}}}.$$
        Write it as $x(t) = Ae^{{at}}u(t) + Be^{{bt}}u(-t)$, and give `(A, a, B, b)`.""",
        answer=(A, -p, B, q),
        slips={
            "A term that runs backwards has the opposite sign to its partial fraction.": (A, -p, -B, q),
            "Those two terms grow without limit, so that signal has no Fourier transform.": (-B, q, -A, -p),
            "A pole at s = a gives exp(at), with no change of sign.": (..., p, ..., -q),
        },
        steps=rf"""
        The denominator is $(s + {p})(s - {q})$, so the poles are at $-{p}$ and ${q}$. To find each partial fraction,
        cover its factor and put the pole into what is left:
        $$X(s) = \frac{{{A}}}{{s + {p}}} + \frac{{{-B}}}{{s - {q}}}.$$
        The Fourier transform exists, so the region of convergence holds the imaginary axis: it is the strip between
        the poles. The pole on its left gives a term that runs forwards, with $A = {A}$ and $a = {-p}$.

        The pole on its right gives one that runs backwards.
        Since $1/(s - b)$ then belongs to $-e^{{bt}}u(-t)$, the sign changes: $B = {B}$ and $b = {q}$.""",
    )


which_side.hints(
    "Which of the three possible regions of convergence contains the imaginary axis?",
    "Factor the denominator and expand in partial fractions. A pole to the left of the region gives a term for "
    "$t > 0$, and a pole to its right gives a term for $t < 0$.",
    r"For $\sigma < 7$, the fraction $1/(s - 7)$ is the transform of $-e^{7t}u(-t)$. Mind "
    r"that minus sign.",
)


@problem(points=3, K=range(1, 6), A=SIGNED, B=SIGNED, p=range(1, 4), q=range(2, 6))
def switched_on(K, A, B, p, q):
    start, slope, drive = K + A + B, -p * A - q * B, K * p * q
    require(
        p < q and A != B and 0 < abs(start) < 8 and 0 < abs(slope) < 13, "Both initial values must matter."
    )
    top = tex([start, slope + (p + q) * start, drive], ["s^2", "s", ""])

    def solution(start, slope):
        slow = Fraction(q * (start - K) + slope, q - p)
        return K, slow, start - K - slow

    return Variant(
        task=rf"""
        Solve $y'' + {p + q}y' + {p * q}y = {drive}$ for $t \ge 0$, with $y(0) = {start}$ and $y'(0) = {slope}$.
        Write the solution as $y(t) = K + Ae^{{-at}} + Be^{{-bt}}$ with $a < b$, and give `(K, A, B)`.""",
        answer=(K, A, B),
        slips={
            "That is the response from rest. The initial values are missing.": solution(0, 0),
            "The initial slope is missing from the transform of y''.": solution(start, 0),
            "The transform of y' contains y(0) too.": solution(start, slope - (p + q) * start),
            "A belongs to the slower decay.": (K, B, A),
        },
        steps=rf"""
        The one-sided transforms of the derivatives are $sY - y(0)$ and $s^2Y - sy(0) - y'(0)$, and the constant
        becomes ${drive}/s$. Put these in, and move the initial values to the right:
        $$(s^2 + {p + q}s + {p * q})\,Y = \frac{{{drive}}}{{s}} + \big({tex([start, slope], ["s", ""])}\big)
        + {p + q}\cdot({start}).$$
        The bracket on the left is $(s + {p})(s + {q})$. Divide by it, and expand by covering one factor at a time:
        $$Y = \frac{{{top}}}{{s(s + {p})(s + {q})}} = \frac{{{K}}}{{s}} + \frac{{{A}}}{{s + {p}}}
        + \frac{{{B}}}{{s + {q}}}.$$
        So $K = {K}$, $A = {A}$ and $B = {B}$. As a check, the three add up to $y(0) = {start}$.""",
    )


switched_on.hints(
    "Where do the two initial values enter when you transform the derivatives?",
    "Transform both sides, solve for $Y(s)$, and expand it in three partial fractions. Check your result against "
    "$y(0)$ and $y'(0)$.",
    "The transform of $y'$ is $sY - y(0)$. Apply that rule twice to get the transform of $y''$.",
)


@problem(
    edge=[100, 200, 250, 300, 400, 500, 600, 800],
    ratio=[2, 3, 4, 5],
    loss=[0.5, 1, 2],
    depth=range(20, 65, 5),
)
def butterworth_for_a_scheme(edge, ratio, loss, depth):
    near, far = 10 ** (loss / 10) - 1, 10 ** (depth / 10) - 1
    exact = math.log10(far / near) / (2 * math.log10(ratio))
    require(0.1 < exact % 1 < 0.9, "Rounding in a calculator must not decide the order.")
    order = math.ceil(exact)
    cutoff = edge / near ** (1 / (2 * order))
    return Variant(
        task=rf"""
        A Butterworth lowpass filter may lose at most {loss} dB up to {edge} rad/s, and must lose at least {depth} dB
        from {edge * ratio} rad/s upwards. Find the lowest order that will do, and the $\Omega_c$ in
        rad/s with which that filter loses exactly {loss} dB at {edge} rad/s. Give `(N, cutoff)`.""",
        answer=(order, cutoff),
        slips={
            "The order must be rounded up, or the stopband is missed.": (order - 1, ...),
            "The squared gain holds the power 2N, so there is a 2 to divide by.": (math.ceil(2 * exact), ...),
            "That cutoff meets the stopband exactly, not the passband.": (
                ...,
                edge * ratio / far ** (0.5 / order),
            ),
            "The passband edge is not the cutoff, where the loss is 3 dB.": (..., edge),
        },
        steps=rf"""
        The loss in decibels is $10\log_{{10}}\big(1 + (\Omega/\Omega_c)^{{2N}}\big)$. So the two limits say
        $$({edge}/\Omega_c)^{{2N}} \le 10^{{{loss / 10:g}}} - 1 = {tex(near)}, \qquad
        ({edge * ratio}/\Omega_c)^{{2N}} \ge 10^{{{depth / 10:g}}} - 1 = {tex(far)}.$$
        Dividing one by the other removes $\Omega_c$, and leaves ${ratio}^{{2N}} \ge {tex(far / near)}$. Taking
        logarithms gives $N \ge {exact:.2f}$, so $N = {order}$.

        Now make the first limit an equation: $\Omega_c = {edge}/{tex(near)}^{{1/{2 * order}}} = {tex(cutoff)}$
        rad/s.""",
    )


butterworth_for_a_scheme.hints(
    "The two limits hold two unknowns. How can you get rid of the cutoff?",
    r"Write each limit as a bound on $(\Omega/\Omega_c)^{2N}$, and divide one by the other. Solve for $N$, round up, "
    "and go back to the passband's limit for the cutoff.",
    r"A loss of 3 dB or less means $1 + (\Omega/\Omega_c)^{2N} \le 10^{0.3}$. Do the same with your own two losses.",
)


@problem(points=3, A=range(3, 10), B=range(1, 8), low=range(100, 1000, 100), gap=[10, 20, 30, 40, 60])
def beating_pair(A, B, low, gap):
    require(A > B, "The envelope must not touch zero.")
    at_peak, at_dip = Fraction(B * gap, A + B), Fraction(-B * gap, A - B)
    return Variant(
        task=rf"""
        Form the analytic signal of $x(t) = {A}\cos(2\pi\,{low}\,t) + {tex([B], [" "])}\cos(2\pi\,{low + gap}\,t)$.
        Its instantaneous frequency is ${low} + d_1$ Hz when the envelope
        is largest, and ${low} + d_2$ Hz when it is smallest. Find that smallest value of the envelope, and give
        `(envelope, d1, d2)`.""",
        answer=(A - B, at_peak, at_dip),
        slips={
            "That is the largest value of the envelope.": (A + B, ..., ...),
            "The tones are not equally strong, so the frequency is not halfway between them.": (
                ...,
                gap / 2,
                ...,
            ),
            "At the dip the weaker arrow points backwards, so it turns the sum the other way.": (
                ...,
                ...,
                -at_dip,
            ),
            "Those two are in rad/s. Give hertz.": (..., 2 * math.pi * at_peak, 2 * math.pi * at_dip),
        },
        steps=rf"""
        The analytic signal replaces each cosine by a complex tone. Take the lower tone out as a factor:
        $$x_a(t) = e^{{j2\pi\,{low}\,t}}\,\big({A} + {tex([B], [" "])}e^{{j\theta}}\big), \qquad
        \theta = 2\pi\,{gap}\,t.$$
        The bracket is a short arrow that circles the tip of a long one. The envelope is its length, which lies
        between ${A - B}$ and ${A + B}$.

        The bracket's own rate of turning adds to the {low} Hz. That rate is the imaginary part of its derivative,
        $j2\pi\cdot{gap}\cdot{B}\,e^{{j\theta}}$, divided by the bracket itself. Divide by $2\pi$ for hertz.
        The envelope is largest when $e^{{j\theta}} = 1$, so $d_1 = {gap}\cdot{B}/{A + B} = {tex(at_peak)}$ Hz.
        It is smallest when $e^{{j\theta}} = -1$, so $d_2 = -{gap}\cdot{B}/{A - B} = {tex(at_dip)}$ Hz.
        The instantaneous frequency is then below both tones.""",
    )


beating_pair.hints(
    "If you turn along with the stronger tone, what path does the analytic signal trace?",
    "Factor out the lower tone. What remains is a fixed arrow plus a circling one. Call it $z$: its angle changes at "
    r"the rate $\operatorname{Im}(z'/z)$, in rad/s.",
    r"For $z = 5 + 2e^{j3t}$, the derivative is $6j\,e^{j3t}$. At $t = 0$ that makes $z'/z = 6j/7$, or $6/7$ rad/s.",
)
