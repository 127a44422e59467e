import math
from fractions import Fraction

from dsplab.exercises import Variant, problem, require, tex
from dsplab.plots import z_plane

SIGNED = [-5, -4, -3, -2, -1, 1, 2, 3, 4, 5]
INSIDE = [
    Fraction(*each)
    for each in ((-3, 4), (-2, 3), (-1, 2), (-1, 3), (-1, 4), (1, 4), (1, 3), (1, 2), (2, 3), (3, 4))
]
SIMPLE = INSIDE[2:8]
OUTSIDE = [-4, -3, -2, 2, 3, 4]


def polynomial(*coefficients):
    return tex(coefficients, ["", *(f"z^{{-{k}}}" for k in range(1, len(coefficients)))])


def over_pole(top, pole):
    return rf"\frac{{{tex(top)}}}{{{polynomial(1, -pole)}}}"


def power(base):
    return rf"\left({tex(base)}\right)^n"


@problem(points=1, A=range(2, 8), B=SIGNED, a=INSIDE, b=OUTSIDE)
def ring_of_convergence(A, B, a, b):
    right, left = A / (1 - a), Fraction(-B, 1 - b)
    require(right + left, "X(1) should not vanish.")
    return Variant(
        task=rf"""
        Let $x(n) = {tex([A, B], [power(a) + "u(n)", power(b) + "u(-n-1)"])}$. Its z-transform converges for
        $r_1 < |z| < r_2$. Give `(r1, r2, X(1))`.""",
        answer=(abs(a), abs(b), right + left),
        slips={
            "A radius is the magnitude of a pole, so it has no sign.": (a, b, ...),
            "A left-sided exponential's transform has a minus sign in front.": (..., ..., right - left),
            "The left-sided term stops at n = −1. It has no sample at n = 0.": (..., ..., right + left + B),
        },
        steps=rf"""
        The right-sided term is a geometric series in $z^{{-1}}$, which converges outside its pole. The left-sided
        term is a series in $z$, which converges inside its pole, and its transform has a minus sign:
        $$X(z) = {over_pole(A, a)} - {over_pole(B, b)}, \qquad {tex(abs(a))} < |z| < {abs(b)}.$$
        The point $z = 1$ lies in that ring, so we may put it in: $X(1) = {tex([right, left], ["", ""])}
        = {tex(right + left)}$. That is the sum of all the samples.""",
    )


ring_of_convergence.hints(
    "For which $|z|$ does each of the two geometric series converge?",
    "Transform each term with its own region, and keep what the two regions share. Then put $z = 1$ into the sum.",
    r"The sequence $-b^n u(-n-1)$ has the transform $1/(1 - bz^{-1})$, for $|z| < |b|$. "
    "Mind that minus sign when you read off your term's weight.",
)


@problem(A=range(2, 8), B=SIGNED, a=INSIDE)
def ramp_times_decay(A, B, a):
    require(A != B, "The numerator needs both terms.")
    second = (A - B) * a
    total = (B + second) / (1 - a) ** 2
    require(total, "The sum should not vanish.")
    return Variant(
        task=rf"""
        Let $x(n) = ({tex([A, B], ["n", ""])}){power(a)}u(n)$. Write its z-transform as
        $$X(z) = \frac{{b_0 + b_1z^{{-1}}}}{{\left({polynomial(1, -a)}\right)^2}},$$
        and use it to find the total of all the samples. Give `(b0, b1, total)`.""",
        answer=(B, second, total),
        slips={
            "Over the common denominator, the simple term's numerator gains a factor.": (..., A * a, ...),
            "Differentiating brings out a factor of the pole.": (..., A - B * a, ...),
            "The rule is −z times the derivative, with a minus sign.": (..., -(A + B) * a, ...),
            "The denominator is squared.": (..., ..., total * (1 - a)),
        },
        steps=rf"""
        Start from $a^nu(n) \leftrightarrow 1/(1 - az^{{-1}})$. Multiplying by $n$ applies $-z\,d/dz$, which gives
        $az^{{-1}}/(1 - az^{{-1}})^2$. With $a = {tex(a)}$, over the common denominator, the numerator is
        $${tex([A * a, B], ["z^{-1}", "(" + polynomial(1, -a) + ")"])} = {polynomial(B, second)}.$$
        So $b_0 = {B}$ and $b_1 = {tex(second)}$. The sum of the samples is $X(1)$, since the unit circle lies in the
        region of convergence. It is $({tex(B + second)})/({tex(1 - a)})^2 = {tex(total)}$.""",
    )


ramp_times_decay.hints(
    "What happens to a z-transform when its sequence is multiplied by $n$?",
    "Transform the two terms separately, and bring them over one denominator. Then ask at which $z$ the transform's "
    "definition becomes a plain sum.",
    r"Applying $-z\,d/dz$ to $1/(1 - az^{-1})$ gives $az^{-1}/(1 - az^{-1})^2$.",
)


@problem(points=1, b0=range(1, 5), b1=SIGNED, a1=[-3, -2, -1, 1, 2, 3], a2=[-3, -2, -1, 1, 2, 3])
def first_four_samples(b0, b1, a1, a2):
    def samples(b1, a1, a2):
        x = [b0, b1 - a1 * b0]
        for _ in range(2):
            x.append(-a1 * x[-1] - a2 * x[-2])
        return x

    x = samples(b1, a1, a2)
    recursion = tex([-a1, -a2, b0, b1], ["x(n-1)", "x(n-2)", r"\delta(n)", r"\delta(n-1)"])
    require(all(x) and max(map(abs, x)) < 60 and b1**2 - a1 * b0 * b1 + a2 * b0**2, "Nothing may cancel.")
    return Variant(
        task=rf"""
        A causal sequence has the z-transform
        $$X(z) = \frac{{{polynomial(b0, b1)}}}{{{polynomial(1, a1, a2)}}}.$$
        Give the list `[x(0), x(1), x(2), x(3)]`.""",
        answer=x,
        slips={
            "The denominator's terms change sign when they move to the other side.": samples(b1, -a1, -a2),
            "The numerator's second term is missing.": samples(0, a1, a2),
            "The denominator's last term is missing.": samples(b1, a1, 0),
        },
        steps=rf"""
        Multiply both sides by the denominator, and read each $z^{{-1}}$ as a delay. That gives a recursion, which
        is long division in another form:
        $$x(n) = {recursion}.$$
        The sequence is causal, so it is zero before $n = 0$. Running the recursion for $n = 0, 1, 2, 3$ gives
        $[{tex(x)}]$.""",
    )


first_four_samples.hints(
    "Do you need the poles, if only four samples are wanted?",
    "Divide the numerator by the denominator in rising powers of $z^{-1}$, or turn the fraction into a recursion "
    "driven by an impulse.",
    "For $X = 7/(1 + 2z^{-1})$ we have $X = 7 - 2z^{-1}X$, so $x(0) = 7$ and $x(1) = -14$.",
)


@problem(points=3, C=SIGNED, A=SIGNED, B=SIGNED, p=SIMPLE, q=SIMPLE)
def improper_fraction(C, A, B, p, q):
    top = [C + A + B, -C * (p + q) - A * q - B * p, C * p * q]
    require(p > q and p + q and all(top) and A != B, "No coefficient may vanish.")
    rest = polynomial(A + B, -A * q - B * p)
    return Variant(
        task=rf"""
        A causal system has
        $$H(z) = \frac{{{polynomial(*top)}}}{{{polynomial(1, -p - q, p * q)}}}.$$
        Write its impulse response as $h(n) = C\delta(n) + (Ap^n + Bq^n)u(n)$, with $p > q$. Give `(C, A, p, B, q)`.""",
        answer=(C, A, p, B, q),
        slips={
            "The numerator's degree is as high as the denominator's, so there is an impulse too.": (
                0,
                *[...] * 4,
            ),
            "That is h(0), to which the two exponentials contribute as well.": (top[0], *[...] * 4),
            "The factor 1 − p/z has its pole at p. Check the signs of your poles.": (..., ..., -q, ..., -p),
            "Those are the roots in 1/z. The poles are their reciprocals.": (
                ...,
                ...,
                max(1 / p, 1 / q),
                ...,
                ...,
            ),
            "A belongs to the larger pole.": (C, B, p, A, q),
        },
        steps=rf"""
        The denominator is $({polynomial(1, -p)})({polynomial(1, -q)})$, so $p = {tex(p)}$ and $q = {tex(q)}$. The
        numerator has the same degree, so first divide. The ratio of the two $z^{{-2}}$ coefficients is $C = {C}$.
        Subtracting $C$ times the denominator leaves the numerator ${rest}$.

        To find $A$, cover the factor of $p$, and put $z^{{-1}} = 1/p = {tex(1 / p)}$ into what remains. That gives
        $A = {A}$. In the same way, $z^{{-1}} = {tex(1 / q)}$ gives $B = {B}$. As a check, $C + A + B = {top[0]}$ is
        $h(0)$, the numerator's first coefficient.""",
    )


improper_fraction.hints(
    r"What does $H$ tend to as $z^{-1}$ grows very large, and what do the partial fractions tend to?",
    "Take out the constant first, by dividing the highest powers of $z^{-1}$. Then factor the denominator, and cover "
    "up one factor at a time.",
    "The denominator is $1 - (p + q)z^{-1} + pq\\,z^{-2}$. Look for two simple fractions with that sum and product.",
)


@problem(points=3, K=range(1, 8), p=SIMPLE, q=OUTSIDE)
def stable_not_causal(K, p, q):
    inner, outer = K * p / (p - q), K * q / (q - p)
    x = (-outer / q, inner, inner * p)
    return Variant(
        task=rf"""
        A *stable* system has
        $$H(z) = \frac{{{K}}}{{\left({polynomial(1, -p)}\right)\left({polynomial(1, -q)}\right)}}.$$
        Give `(h(-1), h(0), h(1))`.""",
        answer=x,
        slips={
            "That is the causal response, which grows without limit.": (0, K, K * (p + q)),
            "A left-sided term has the opposite sign to its partial fraction.": (-x[0], ..., ...),
            "The left-sided term stops at n = −1, so it adds nothing to h(0).": (..., inner - outer, ...),
        },
        steps=rf"""
        The poles are ${tex(p)}$ and ${q}$. A stable system's region of convergence holds the unit circle, so it is the
        ring between them. Covering one factor at a time gives
        $$H(z) = {over_pole(inner, p)} + {over_pole(outer, q)}.$$
        The inner pole gives a right-sided term. The outer pole gives a left-sided one, with a change of sign:
        $$h(n) = {tex([inner, -outer], [power(p) + "u(n)", power(q) + "u(-n-1)"])}.$$
        Only one term is present at each $n$, and the values at $n = -1, 0, 1$ are ${tex(x)}$.""",
    )


stable_not_causal.hints(
    "Where must the region of convergence lie, if the system is to be stable?",
    "Expand in partial fractions. Invert the term of the inner pole as a right-sided sequence, and that of the outer "
    "pole as a left-sided one.",
    r"Inside the circle $|z| = 5$, the fraction $1/(1 - 5z^{-1})$ belongs to $-5^nu(-n-1)$, which is $-\tfrac15$ at "
    "$n = -1$.",
)

QUARTERS = [Fraction(k, 4) for k in (-3, -2, -1, 1, 2, 3)]


@problem(x=QUARTERS, y=QUARTERS[3:], zero=[Fraction(k, 4) for k in (-5, -3, -2, 2, 3, 5)], G=range(1, 7))
def gain_by_ruler(x, y, zero, G):
    require(x**2 + y**2 < 0.9, "The poles lie well inside the circle.")

    def squares(u, v):
        """The squared distances from u + jv to the zero, the upper pole and the lower pole."""
        return (u - zero) ** 2 + v**2, (u - x) ** 2 + (v - y) ** 2, (u - x) ** 2 + (v + y) ** 2

    def ratio(u, v):
        top, upper, lower = squares(u, v)
        return math.sqrt(top / (upper * lower))

    at_0, at_half, at_pi = ratio(1, 0), ratio(0, 1), ratio(-1, 0)
    K = G / at_0

    def figure():
        panel = z_plane([zero], [complex(x, y), complex(x, -y)], title="Every root lies on a multiple of ¼")
        panel.xticks = panel.yticks = [-1, -0.5, 0, 0.5, 1]
        panel.height = 300
        return panel

    return Variant(
        task=rf"""
        A stable filter has the zero and the two poles in the figure, and no others. Its gain at $\omega = 0$
        is {G}. Find its gain $G_1$ at $\omega = \pi/2$ and its gain $G_2$ at $\omega = \pi$, as plain ratios and not
        in decibels. Give `(G1, G2)`.""",
        figure=figure,
        answer=(K * at_half, K * at_pi),
        slips={
            "The ratios of distances still need the constant that makes the gain right at ω = 0.": (
                at_half,
                at_pi,
            ),
            "The ratio of distances at ω = 0 is not 1, so divide by it.": (G * at_half, G * at_pi),
            "The distances to the zeros go on top, and those to the poles underneath.": (
                G * at_0 / at_half,
                G * at_0 / at_pi,
            ),
            "Those use squared distances.": (G * (at_half / at_0) ** 2, G * (at_pi / at_0) ** 2),
        },
        steps=rf"""
        The zero is at ${tex(zero)}$, and the poles are at ${tex(x)} \pm {tex(y)}j$. The gain is a constant $K$, times
        the distance from $e^{{j\omega}}$ to the zero, divided by the distances to both poles.

        | Point | Squared distances: zero, upper pole, lower pole | Ratio of distances |
        |:--|:--|:--|
        | $z = 1$ | ${tex(squares(1, 0))}$ | ${tex(at_0)}$ |
        | $z = j$ | ${tex(squares(0, 1))}$ | ${tex(at_half)}$ |
        | $z = -1$ | ${tex(squares(-1, 0))}$ | ${tex(at_pi)}$ |

        The first row gives $K = {G}/{tex(at_0)} = {tex(K)}$. So the gain is ${tex(K * at_half)}$ at $\pi/2$, and
        ${tex(K * at_pi)}$ at $\pi$.""",
    )


gain_by_ruler.hints(
    r"Which points of the unit circle belong to $\omega = 0$, $\pi/2$ and $\pi$?",
    "From each of those points, divide the distance to the zero by the product of the distances to the poles. One "
    "constant multiplies all three ratios, and the gain that you were given fixes it.",
    r"From $z = j$ to a pole at $u - jv$, the squared distance is $u^2 + (1 + v)^2$. The two poles are not "
    r"equally far.",
)


@problem(fs=[300, 360, 600, 1200], sixths=[1, 2], percent=range(60, 100, 2), G=range(1, 7))
def notch_by_hand(fs, sixths, percent, G):
    r, twice = Fraction(percent, 100), 1 if sixths == 1 else -1
    a1, a2 = -twice * r, r * r
    K = G * (1 + a1 + a2) / (2 - twice)
    return Variant(
        task=rf"""
        Design a notch filter that removes {fs * sixths // 6} Hz at a sampling rate of {fs} Hz:
        $$H(z) = K\,\frac{{1 + b_1z^{{-1}} + z^{{-2}}}}{{1 + a_1z^{{-1}} + a_2z^{{-2}}}}.$$
        The poles are to have the same angles as the zeros, and a radius of {percent / 100}. The gain at 0 Hz is to
        be {G}. Give `(K, b1, a1, a2)`, with $K > 0$.""",
        answer=(K, float(-twice), a1, a2),
        slips={
            "The fraction is not 1 at z = 1, so K is not the gain itself.": (G, ..., ..., ...),
            "K must undo the fraction's value at z = 1, so that ratio is upside down.": (
                G * G / K,
                ...,
                ...,
                ...,
            ),
            "The middle coefficient is minus the sum of the two roots.": (..., twice, -a1, ...),
            "A pair of roots adds up to twice their real part.": (..., -twice / 2, a1 / 2, ...),
            "The last coefficient is the product of the two poles.": (..., ..., ..., r),
        },
        steps=rf"""
        The notch is at $\omega_0 = 2\pi\cdot{fs * sixths // 6}/{fs} = {tex(Fraction(sixths, 3))}\pi$, where
        $2\cos\omega_0 = {twice}$. A pair of roots at $re^{{\pm j\omega_0}}$ gives the polynomial
        $1 - 2r\cos\omega_0\,z^{{-1}} + r^2z^{{-2}}$.

        The zeros have $r = 1$, so $b_1 = {-twice}$. The poles give $a_1 = {tex(float(a1))}$ and
        $a_2 = {tex(float(a2))}$. At $z = 1$ the fraction is ${2 - twice}/{tex(float(1 + a1 + a2))}$, so
        $K = {G}\cdot{tex(float(1 + a1 + a2))}/{2 - twice} = {tex(float(K))}$.""",
    )


notch_by_hand.hints(
    "At what angle on the unit circle does the unwanted tone lie?",
    "Multiply out a conjugate pair of factors, once for the zeros and once for the poles. Then put $z = 1$ "
    "to find $K$.",
    r"$(1 - re^{j\theta}z^{-1})(1 - re^{-j\theta}z^{-1}) = 1 - 2r\cos\theta\,z^{-1} + r^2z^{-2}$.",
)


@problem(points=3, K=range(1, 7), A=SIGNED, B=SIGNED, p=SIMPLE, q=SIMPLE)
def recursion_with_a_past(K, A, B, p, q):
    before, earlier = K + A / p + B / q, K + A / p**2 + B / q**2
    require(
        p > q and p + q and A != B and before and 0 < abs(earlier) < 40, "Both starting values must matter."
    )
    drive = K * (1 - p) * (1 - q)

    def fitted(K, first, second, n):
        """The constants, if y(n) and y(n - 1) are these values."""
        slow = ((first - K) - q * (second - K)) / (p**n * (1 - q / p))
        return K, slow, (first - K - slow * p**n) / q**n

    return Variant(
        task=rf"""
        For $n \ge 0$, a sequence obeys $y(n) = {tex([p + q, -p * q, drive], ["y(n-1)", "y(n-2)", ""])}$. It starts from
        $y(-1) = {before}$ and $y(-2) = {earlier}$. Write it as $y(n) = K + Ap^n + Bq^n$ with $p > q$, and give
        `(K, A, B)`.""",
        answer=(K, A, B),
        slips={
            "The constant in the equation is not the level at which y settles.": (drive, ..., ...),
            "That is the response from rest. The starting values are missing.": fitted(K, 0, 0, -1),
            "The starting values belong to n = −1 and −2, not to n = 0 and −1.": fitted(
                K, before, earlier, 0
            ),
            "Subtract K from the starting values before you fit A and B.": (
                K,
                *fitted(0, before, earlier, -1)[1:],
            ),
            "A belongs to the larger root.": (K, B, A),
        },
        steps=rf"""
        A constant $K$ solves the equation if $K\,({tex([1, -p - q, p * q], ["", "", ""])}) = {tex(drive)}$, so
        $K = {K}$. The rest must solve the equation without its constant. Trying $z^n$ gives
        ${tex([1, -p - q, p * q], ["z^2", "z", ""])} = 0$, whose roots are $p = {tex(p)}$ and $q = {tex(q)}$.

        Now put $n = -1$ and $n = -2$ into $y - K = Ap^n + Bq^n$:
        $${tex([1 / p, 1 / q], "AB")} = {before - K}, \qquad {tex([1 / p**2, 1 / q**2], "AB")} = {earlier - K}.$$
        These give $A = {A}$ and $B = {B}$. As a check, the recursion and the formula both give
        $y(0) = {K + A + B}$.""",
    )


recursion_with_a_past.hints(
    "Which constant sequence obeys the equation, and which exponentials obey it once its constant is removed?",
    "Find $K$, then the two characteristic roots. Only then fit $A$ and $B$ to the two starting values.",
    r"For $y(n) = \tfrac15y(n-1) + 8$, a constant must obey $K = \tfrac15K + 8$, so $K = 10$.",
)


@problem(points=3, tenths=range(11, 30), g=[2, 3, 4, 5, 6, 8], pole=SIMPLE)
def tamed_by_feedback(tenths, g, pole):
    a = Fraction(tenths, 10)
    low, high, chosen = (a - 1) / g, (a + 1) / g, (a - pole) / g
    return Variant(
        task=rf"""
        The causal system $y(n) = {tex(float(a))}\,y(n-1) + {g}\,v(n-1)$ is unstable. To tame it, its input is made
        $v(n) = x(n) - Ky(n)$. The system from $x$ to $y$ is then stable for $K_1 < K < K_2$. Give `(K1, K2, final)`,
        where `final` is the value at which its step response settles when $K$ puts the pole at ${tex(pole)}$.""",
        answer=(low, high, g / (1 - pole)),
        slips={
            "The feedback is subtracted, so it takes a positive K to pull the pole in.": (-high, -low, ...),
            "K is multiplied by the input's gain before it moves the pole.": (a - 1, a + 1, ...),
            "A pole between −1 and 0 is stable too.": (..., a / g, ...),
            "The step settles at H(1), whose denominator is 1 minus the pole.": (..., ..., g / (1 + pole)),
            "That is the K which places the pole. The step response's final value is wanted.": (
                ...,
                ...,
                chosen,
            ),
        },
        steps=rf"""
        Put $v(n-1) = x(n-1) - Ky(n-1)$ into the equation, and transform it:
        $$H(z) = \frac{{{g}z^{{-1}}}}{{1 - ({tex(float(a))} - {g}K)\,z^{{-1}}}}.$$
        The pole is at ${tex(float(a))} - {g}K$, and it must lie between $-1$ and 1. That gives
        ${tex(low)} < K < {tex(high)}$.

        The step has the transform $1/(1 - z^{{-1}})$, so by the final value theorem the response settles at $H(1)$.
        With the pole at ${tex(pole)}$, that is
        ${g}/({tex([1, -pole], ["", ""])}) = {tex(g / (1 - pole))}$.""",
    )


tamed_by_feedback.hints(
    "Once $v$ has been eliminated, what multiplies $y(n-1)$?",
    "That multiplier is the pole. Keep it inside the unit circle at both ends. For the final value, evaluate the new "
    "transfer function at $z = 1$.",
    "With $y(n) = 3y(n-1) + v(n-1)$ the same feedback would give $y(n) = (3 - K)\\,y(n-1) + x(n-1)$.",
)


@problem(A=SIGNED, B=SIGNED, a=SIMPLE, p=INSIDE)
def name_the_system(A, B, a, p):
    b0, b1 = A + B, -(A * p + B * a)
    require(a != p and b0 and b1 and b0 + b1 and A != B, "No coefficient may vanish.")
    final = (b0 + b1) / (1 - p)
    return Variant(
        task=rf"""
        A causal system at rest is given $x(n) = {power(a)}u(n)$, and answers with
        $y(n) = \left[{tex([A, B], [power(a), power(p)])}\right]u(n)$. Write it as
        $y(n) = c\,y(n-1) + b_0x(n) + b_1x(n-1)$. Find also the final value at which its step response
        settles. Give `(c, b0, b1, final)`.""",
        answer=(p, b0, b1, final),
        slips={
            "That pole belongs to the input. It cancels in Y/X.": (a, ..., ..., ...),
            "The denominator's coefficient changes sign when it moves to the right.": (-p, ..., ..., ...),
            "Over a common denominator, each numerator is multiplied by the other's factor.": (
                ...,
                ...,
                -(A * a + B * p),
                ...,
            ),
            "H(1) has a denominator too.": (..., ..., ..., b0 + b1),
        },
        steps=rf"""
        Transform the output, and put it over one denominator:
        $$Y(z) = {over_pole(A, a)} + {over_pole(B, p)}
        = \frac{{{polynomial(b0, b1)}}}{{({polynomial(1, -a)})({polynomial(1, -p)})}}.$$
        Dividing by $X(z) = {over_pole(1, a)}$ cancels the first factor, and leaves
        $H(z) = ({polynomial(b0, b1)})/({polynomial(1, -p)})$. So $c = {tex(p)}$, $b_0 = {b0}$ and $b_1 = {tex(b1)}$.
        The pole is inside the unit circle, so the step response settles at $H(1) = {tex(final)}$.""",
    )


name_the_system.hints(
    "Which of the output's two exponentials came from the input, and which from the system?",
    "Transform both signals, and divide $Y$ by $X$. Read the difference equation off the result, and then put $z = 1$.",
    r"Two fractions add as $\frac{A}{1 - az^{-1}} + \frac{B}{1 - pz^{-1}}$, whose numerator is "
    r"$A(1 - pz^{-1}) + B(1 - az^{-1})$.",
)
