import numpy as np
from scipy import linalg, signal

from dsplab.exercises import formula, function, goal, numbers, require, value, written


def later(rng):
    return rng.uniform(0.1, 2, size=5).round(2).tolist()


def either_side(rng):
    return [sign * t for t in later(rng) for sign in (1, -1)]


@formula(either_side)
def stable_response(t):
    return -np.exp(-3 * t) if t > 0 else -2 * np.exp(2 * t)


stable_response.hints(
    "Which strip between or beside the poles contains the imaginary axis, and on which side of it does each pole lie?",
    "Split $H$ into two fractions. A pole to the left of the ROC gives a term that runs forwards, with $u(t)$. "
    "A pole to its right gives one that runs backwards, with $u(-t)$ and a change of sign.",
    r"The pole at $-3$ gets the numerator $(s + 8)/(s - 2)$ at $s = -3$, which is $-1$. It lies left of the stable "
    r"ROC, $-3 < \sigma < 2$, so it gives $-e^{-3t}u(t)$. Now do the pole at 2.",
)


@stable_response.slip("That is the causal response, which grows. The pole at 2 lies right of the stable ROC.")
def _(t):
    return (2 * np.exp(2 * t) - np.exp(-3 * t)) * (t > 0)


@stable_response.slip("A term that runs backwards changes sign: 1/(s − a) gives −exp(at) u(−t).")
def _(t):
    return -np.exp(-3 * t) if t > 0 else 2 * np.exp(2 * t)


@stable_response.slip("Each term lives on one side of t = 0: multiply it by u(t) or by u(−t).")
def _(t):
    return 2 * np.exp(2 * t) - np.exp(-3 * t)


# Each wrong response, as its formula for t > 0 and its formula for t < 0.
for message, sides in {
    "The backward term keeps its pole's exponent: only the step is reversed, to u(−t). Yours grows into the past.": (
        lambda t: (-np.exp(-3 * t), -2 * np.exp(-2 * t))
    ),
    "The backward term is −exp(at) u(−t): the sign in front changes, and the sign in the exponent does not.": (
        lambda t: (-np.exp(-3 * t), 2 * np.exp(-2 * t))
    ),
    "The pole at 2 cannot be dropped. It gives a term for t < 0, which a one-sided transform does not see.": (
        lambda t: (-np.exp(-3 * t), 0)
    ),
    "The term for t > 0, from the pole at −3, is missing.": lambda t: (0, -2 * np.exp(2 * t)),
    "Both your terms run backwards, but the pole at −3 lies left of the stable ROC.": (
        lambda t: (0, np.exp(-3 * t) - 2 * np.exp(2 * t))
    ),
    "The sides are swapped, so both terms grow. A pole left of the ROC runs forwards.": (
        lambda t: (2 * np.exp(2 * t), np.exp(-3 * t))
    ),
    "The sides are swapped, so both terms grow, and the backward term lacks its change of sign.": (
        lambda t: (2 * np.exp(2 * t), -np.exp(-3 * t))
    ),
    "The pole at 2 has u(t), so its term grows. Besides the change of sign, it needs u(−t).": (
        lambda t: (-np.exp(-3 * t) - 2 * np.exp(2 * t), 0)
    ),
    "You moved the pole from 2 to −2, which is another system. Keep the pole, and let its term run backwards.": (
        lambda t: (2 * np.exp(-2 * t) - np.exp(-3 * t), 0)
    ),
    "The term for t > 0 has the wrong sign. Check the numerator for the pole at −3.": (
        lambda t: (np.exp(-3 * t), -2 * np.exp(2 * t))
    ),
    "Both terms have the wrong sign. Check the numerators; then only the backward term changes sign.": (
        lambda t: (np.exp(-3 * t), 2 * np.exp(2 * t))
    ),
    "The two numerators of the partial fractions are swapped.": lambda t: (2 * np.exp(-3 * t), np.exp(2 * t)),
    "Each numerator is s + 8 at the pole, but it must also be divided by the other factor there.": (
        lambda t: (5 * np.exp(-3 * t), -10 * np.exp(2 * t))
    ),
    "Those are the fractions of 1/((s + 3)(s − 2)). The numerator s + 8 is missing.": (
        lambda t: (-np.exp(-3 * t) / 5, -np.exp(2 * t) / 5)
    ),
    "The backward term has lost the numerator of its fraction.": lambda t: (-np.exp(-3 * t), -np.exp(2 * t)),
    "1/(s + 3) has its pole at −3, so its term decays.": lambda t: (-np.exp(3 * t), -2 * np.exp(2 * t)),
    "The poles have the wrong signs: s + 3 vanishes at −3, and s − 2 at +2.": (
        lambda t: (2 * np.exp(-2 * t), np.exp(3 * t))
    ),
    "Both exponents have the wrong sign: 1/(s − a) goes with exp(at).": (
        lambda t: (-np.exp(3 * t), -2 * np.exp(-2 * t))
    ),
}.items():
    stable_response.slip(message)(lambda t, sides=sides: sides(t)[0 if t > 0 else 1])


def released(t, position, speed, rest=2):
    """y(t) of the spring, by the matrix exponential of its motion about the resting point."""
    return rest + linalg.expm(t * np.array([[0, 1], [-5, -2]]))[0] @ [position - rest, speed]


@formula(later)
def spring(t):
    return released(t, 1, 3)


spring.hints(
    "What do $y''$, $2y'$ and the step on the right each become, once the initial values are included?",
    "Transform every term with the derivative rules, move all that has no $Y$ to the right, and divide by "
    "$s^2 + 2s + 5$. Give that $Y(s)$ to `inverse`, and check that the result has the right $y(0)$ and $y'(0)$.",
    "$y''$ becomes $s^2Y - s - 3$, and $10\\,u(t)$ becomes $10/s$. The term $2y'$ has an initial value too, and "
    "the 2 multiplies all of it.",
)


@spring.slip(
    "That is the response to the input alone, from rest. The derivative rules bring in y(0) and y′(0)."
)
def _(t):
    return released(t, 0, 0)


@spring.slip("The term 2y′ brings an initial value too: it becomes 2(sY − y(0)).")
def _(t):
    return released(t, 1, 1)


# Most slips in Y(s) solve the same equation from another start: (y(0), y′(0), resting point).
for message, start in {
    "That is the response to the initial values alone. The input adds 10/s to the right side.": (1, 3, 0),
    "The input is a step, so it transforms to 10/s. A plain 10 is an impulse.": (1, 13, 0),
    "Your input is u(t). The factor 10 is missing.": (1, 3, 1 / 5),
    "Your spring settles at 10, but at rest the equation says 5y = 10.": (1, 3, 10),
    "The initial values have the wrong sign. They change sign as they move to the right side.": (-1, -3, 2),
    "y(0) and y′(0) are swapped: yours starts at 3, with a slope of 1.": (3, 1, 2),
    "In the rule for y″, s multiplies y(0), not y′(0).": (3, -3, 2),
    "In the rule for y″, y(0) is multiplied by s.": (0, 6, 2),
    "Your solution starts at 0. The terms with y(0) are missing.": (0, 3, 2),
    "The term s y(0) of the rule for y″ is missing.": (0, 5, 2),
    "Your solution starts with no slope. The term y′(0) of the rule for y″ is missing.": (1, 0, 2),
    "Your solution starts with a slope of −3. Check the sign of y′(0) in the rule for y″.": (1, -3, 2),
    "Your slope at 0 is −1. Check the sign of y(0) in 2(sY − y(0)).": (1, -1, 2),
    "Your slope at 0 is 2. Either the 2 of 2(sY − y(0)) did not multiply y(0), or the cosine's numerator was taken "
    "as s instead of s + 1.": (1, 2, 2),
    "Your slope at 0 is 4. When you fit y′(0), the factor exp(−t) must be differentiated too.": (1, 4, 2),
    "The sine is too large. Its pair has Ω₀ in the numerator, so divide by that.": (1, 5, 2),
    "Only the input is divided by s. You have divided the initial values' terms by it too.": (0, 1, 3),
    "Your solution starts at 3. The initial values apply to the whole of y, its constant part included.": (
        3,
        3,
        2,
    ),
    "The decaying part is right, but the constant, from the pole at s = 0, is missing.": (-1, 3, 0),
}.items():
    spring.slip(message)(lambda t, start=start: released(t, *start))


@spring.slip("Your oscillation grows. The poles have the real part −1, so it must decay.")
def _(t):
    return 2 + np.exp(t) * (np.sin(2 * t) - np.cos(2 * t))


@spring.slip("The oscillation lacks its decay. Shifting s to s + 1 multiplies by an exponential.")
def _(t):
    return 2 + np.sin(2 * t) - np.cos(2 * t)


def swing(K, D):
    """The step response's highest value, and its lowest from 0.5 s on."""
    t, angle = signal.step(([K], [1, 4 + D, K]), T=np.arange(2001) / 400)
    return angle.max(), angle[t >= 0.5].min()


def pole_fault(K, D, overshoots):
    """Why these gains miss the goal."""
    slow = max(np.roots([1, 4 + D, K]), key=lambda pole: pole.real)
    if 0 < D <= 100 and D > K and (swapped := swing(D, K))[0] <= 1.02 and swapped[1] >= 0.98:
        return "The two numbers would work in the other order: give (K, D)."
    # A damping ratio of 0.78 overshoots by just under 2%, so it is the quickest allowed.
    weak = swing(K, 2 * 0.78 * np.sqrt(K) - 4)[1] < 0.98
    too_low = f"K = {K:g} is too low: with it, any braking that stops the overshoot is too slow."
    if overshoots:
        ringing = f"The poles, {slow.real:.3g} ± {abs(slow.imag):.3g}j, are too far from the real axis"
        return f"{ringing}, and {too_low}" if weak else f"{ringing}: brake harder."
    if weak:
        return too_low
    ratio = (4 + D) / (2 * np.sqrt(K))
    kind = (
        "critically damped"
        if np.isclose(ratio, 1, atol=0.005)
        else "overdamped"
        if ratio > 1
        else "barely ringing"
    )
    return (
        f"K is enough, but you brake too hard: with friction, the damping is 4 + D = {4 + D:.4g}, "
        f"and the arm is {kind}."
    )


@goal()
def controller(result):
    K, D = numbers(result, (2,))
    require(0 < K <= 100, f"K is {K:g}, but the motor allows only 0 < K ≤ 100.")
    require(D > -4, "With D ≤ −4 the poles are not in the left half-plane, so the arm never settles.")
    highest, lowest = swing(K, D)
    fault = "" if highest <= 1.02 and lowest >= 0.98 else pole_fault(K, D, overshoots=highest > 1.02)
    require(highest <= 1.02, f"The arm overshoots to {highest:.4f}, beyond 1.02. {fault}")
    require(lowest >= 0.98, f"From 0.5 s on the arm is as low as {lowest:.4f}, short of 0.98. {fault}")


controller.hints(
    "Which feature of a pair of poles sets how fast the ringing dies, and which sets how far the arm overshoots?",
    r"Poles at $-\sigma \pm j\Omega_0$ give the denominator $s^2 + 2\sigma s + \sigma^2 + \Omega_0^2$. So $K$ sets "
    r"their distance from the origin, and $4 + D$ their real part. Use plenty of gain, and brake a little less than "
    "critical damping would: a slight overshoot is allowed, and arrives sooner.",
    r"The overshoot is $e^{-\pi\sigma/\Omega_0}$, which is below 2% if $\sigma > 1.25\,\Omega_0$. Poles at $-4 \pm 3j$ "
    "pass that test, and need $K = 25$ and $D = 4$, but the arm is then too slow. How far out can you move them?",
)


@controller.rejects("brake harder")
def _():
    return 100, 0


@controller.rejects("critically damped")
def _():
    return 100, 16


@controller.rejects("K = 25 is too low")
def _():
    return 25, 4


@controller.rejects("other order")
def _():
    return 12, 100


@controller.rejects("the motor allows")
def _():
    return 400, 36


@controller.rejects("never settles")
def _():
    return 100, -16


tracking_lag = value(
    3 * 4 / 20,
    slips={
        "The gap closes for a step, but this target keeps moving. A ramp has 1/s² in its transform.": 0,
        "That is the lag for a target that moves at 1 rad/s. This one is faster.": 4 / 20,
        "That is y − x. The arm is behind the target, so x − y is positive.": -3 * 4 / 20,
        "The friction is missing: 1 − H(s) has s² + 4s in its numerator.": 3 / 20,
        "3 rad/s is the arm's final speed. The gap has the transform X − Y, not Y.": 3,
        "That is the push that the motor needs, K times the gap.": 3 * 4,
        "The gap is finite. Subtract Y from X and cancel before you let s go to 0.": np.inf,
    },
)
tracking_lag.hints(
    "Neither $x$ nor $y$ has a final value. Which signal does, and what is its transform?",
    "The gap has the transform $X - Y = (1 - H)X$. Put $1 - H$ over one denominator, multiply by the ramp's "
    "transform, and apply the final value theorem once you have cancelled what you can.",
    r"The ramp has $X = 3/s^2$, and $1 - H = \dfrac{s^2 + 4s}{s^2 + 4s + 20}$. How many factors of $s$ cancel "
    "in $s(1 - H)X$?",
)


def limits(rng):
    yield 1.0, 2.0, 1.0, 30.0
    yield 1.0, 20.0, 3.0, 20.0
    yield 1.0, 2.5, 1.0, 28.0  # needs an order of 4.25, so rounding to the nearest fails
    yield 0.4, 0.5, 0.5, 7.5  # small enough that any rounding on the way shows
    for _ in range(5):
        Wp = round(rng.uniform(1, 100), 1)
        yield (
            Wp,
            round(Wp * rng.uniform(1.5, 4), 1),
            round(rng.uniform(0.2, 2), 2),
            round(rng.uniform(20, 60), 1),
        )


@function(limits, points=3, tolerance=1e-4, forbid=["scipy.signal.buttord"])
def butterworth_order(Wp, Ws, ap, a_s):
    N, lowest = signal.buttord(Wp, Ws, ap, a_s, analog=True)
    return int(N), lowest, Ws / (10 ** (a_s / 10) - 1) ** (0.5 / N)


butterworth_order.hints(
    r"If you divide one of the two inequalities by the other, $\Omega_c$ drops out. What is left to solve for?",
    r"Take logarithms to find the least $N$, and round it up to a whole number. With that whole $N$, treat each "
    r"inequality as an equation and solve it for $\Omega_c$. Each gives one end of the range.",
    r"In the example, $10^{1/10} - 1 = 0.2589$ and $10^{30/10} - 1 = 999$. So $2^{2N} \ge 999/0.2589$, which needs "
    r"$N \ge 5.96$, or 6. Now solve $(1/\Omega_c)^{12} = 0.2589$.",
)


@butterworth_order.slip("The cutoffs are swapped: the passband limit sets the lowest one.")
def _(Wp, Ws, ap, a_s):
    N, lowest, highest = butterworth_order.oracle(Wp, Ws, ap, a_s)
    return N, highest, lowest


@butterworth_order.slip("Round N up first, and then find the cutoffs from that whole number.")
def _(Wp, Ws, ap, a_s):
    passing, stopping = 10 ** (ap / 10) - 1, 10 ** (a_s / 10) - 1
    exact = np.log(stopping / passing) / (2 * np.log(Ws / Wp))
    cutoff = Wp / passing ** (0.5 / exact)
    return int(np.ceil(exact)), cutoff, cutoff


@butterworth_order.slip("Round N up, not to the nearest: a lower order cannot meet both limits.")
def _(Wp, Ws, ap, a_s):
    passing, stopping = 10 ** (ap / 10) - 1, 10 ** (a_s / 10) - 1
    N = round(np.log(stopping / passing) / (2 * np.log(Ws / Wp)))
    return N, Wp / passing ** (0.5 / N), Ws / stopping ** (0.5 / N)


def excess(loss, per_decade=10, minus=1):
    return 10 ** (loss / per_decade) - minus


def exact_order(Wp, Ws, ap, a_s):
    return np.log(excess(a_s) / excess(ap)) / (2 * np.log(Ws / Wp))


for message, order in {
    "N is not a whole number. Round it up before you find the cutoffs.": lambda N: N,
    "N is rounded down, and that order cannot meet both limits.": np.floor,
    "N is about twice too large. The exponent in the limits is 2N.": lambda N: np.ceil(2 * N),
}.items():
    butterworth_order.slip(message)(lambda *case, order=order: (order(exact_order(*case)), ..., ...))

for message, exponent in {
    "The cutoffs use the power N/2, which is what 1 / 2 * N means. The 2N-th root needs brackets.": lambda N: (
        N / 2
    ),
    "The cutoffs use the N-th root, but the exponent in the limits is 2N.": lambda N: 1 / N,
    "The cutoffs multiply by the root, but Ωc is in the denominator of the limits.": lambda N: -0.5 / N,
    "The cutoffs are just Wp and Ws. Solve each limit for Ωc.": lambda N: 0,
}.items():

    @butterworth_order.slip(message)
    def _(Wp, Ws, ap, a_s, exponent=exponent):
        power = exponent(np.ceil(exact_order(Wp, Ws, ap, a_s)))
        return ..., Wp / excess(ap) ** power, Ws / excess(a_s) ** power


for message, form in {
    "The limits are on |H|², a power, so they have 10^(a/10), not 10^(a/20).": {"per_decade": 20},
    "The − 1 is missing from 10^(a/10) − 1.": {"minus": 0},
}.items():

    @butterworth_order.slip(message)
    def _(Wp, Ws, ap, a_s, form=form):
        passing, stopping = excess(ap, **form), excess(a_s, **form)
        N = np.ceil(np.log(stopping / passing) / (2 * np.log(Ws / Wp)))
        return N, Wp / passing ** (0.5 / N), Ws / stopping ** (0.5 / N)


wrong_wires = written()


# Only in edition 1.

both_ends = value(
    (3, 2.5),
    slips={
        "The other way round: large s tells you about small t.": (2.5, 3),
        "An initial value of 0 is the limit of X(s) itself. Multiply by s before you let s grow.": (0, ...),
        "The initial value is finite: sX(s) has the same power of s above and below.": (np.inf, ...),
        "Your initial value is the limit at s = 0. The start of the signal needs large s.": (2.5, ...),
        "Your initial value is the numerator's constant. For large s, the highest powers decide.": (10, ...),
        "Your initial value uses the coefficient of s. For large s, the highest powers decide.": (2, ...),
        "For large s, (s + 1)(s + 4) behaves as s². The 1 and the 4 do not affect the initial value.": (
            3 / 4,
            ...,
        ),
        "For the initial value, the leading coefficients count as well as the powers.": (1, ...),
        "An infinite final value is the limit of X(s) itself. Multiply by s first.": (..., np.inf),
        "The pole at s = 0 leaves a constant, so the final value is not 0. In sX(s), the s cancels.": (
            ...,
            0,
        ),
        "Your final value is the numerator at s = 0. The factors (s + 1)(s + 4) still divide it.": (..., 10),
        "For the final value, (s + 1)(s + 4) at s = 0 is a product, not a sum.": (..., 10 / (1 + 4)),
        "Your final value is the limit for large s. The end of the signal needs s = 0.": (..., 3),
        "Your final value uses the coefficient of s². At s = 0 only the constant is left.": (..., 3 / 4),
        "For the final value, the terms 3s² and 2s vanish at s = 0.": (..., (3 + 2 + 10) / 4),
        "Your final value is upside down: the numerator belongs on top.": (..., 4 / 10),
        "Your final value has the wrong sign. At s = 0, every factor of sX(s) is positive.": (..., -10 / 4),
    },
)
both_ends.hints(
    "Does a very large $s$ tell you about the start of the signal or about its end? And a very small one?",
    "Multiply $X(s)$ by $s$ and cancel. For large $s$, keep only the highest power above and below. For the other "
    "end, check that the remaining poles are in the left half-plane, and put $s = 0$.",
    r"$sX(s) = \dfrac{3s^2 + 2s + 10}{s^2 + 5s + 4}$, with poles at $-1$ and $-4$, so both theorems apply. "
    "For the initial value, divide above and below by $s^2$.",
)
