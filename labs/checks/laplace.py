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


@stable_response.slip("That is the causal response, which grows. The pole at 2 lies right of the stable ROC.")
def _(t):
    return (2 * np.exp(2 * t) - np.exp(-3 * t)) * (t > 0)


@stable_response.slip("A term that runs backwards changes sign: 1/(s − a) gives −exp(at) u(−t).")
def _(t):
    return -np.exp(-3 * t) if t > 0 else 2 * np.exp(2 * t)


@stable_response.slip("Each term lives on one side of t = 0: multiply it by u(t) or by u(−t).")
def _(t):
    return 2 * np.exp(2 * t) - np.exp(-3 * t)


both_ends = value(
    (3, 2.5),
    slips={
        "The other way round: large s tells you about small t.": (2.5, 3),
        "The final value is right. For the initial one, too, multiply by s before the limit.": (0, 2.5),
    },
)


def released(t, position, speed):
    """y(t) of the spring, by the matrix exponential of its motion about the resting point y = 2."""
    return 2 + linalg.expm(t * np.array([[0, 1], [-5, -2]]))[0] @ [position - 2, speed]


@formula(later)
def spring(t):
    return released(t, 1, 3)


@spring.slip("That is the forced response alone. The derivative rules bring in y(0) and y′(0).")
def _(t):
    return released(t, 0, 0)


@spring.slip("The term 2y′ brings an initial value too: it becomes 2(sY − y(0)).")
def _(t):
    return released(t, 1, 1)


@goal()
def controller(result):
    K, D = numbers(result, (2,))
    require(0 < K <= 100, f"K is {K:g}, but the motor allows only 0 < K ≤ 100.")
    require(D > -4, "With D ≤ −4 the poles are not in the left half-plane, so the arm never settles.")
    t, angle = signal.step(([K], [1, 4 + D, K]), T=np.arange(2001) / 400)
    require(
        angle.max() <= 1.02,
        f"The arm overshoots to {angle.max():.3f}, beyond 1.02. Brake harder, to bring the poles nearer the real axis.",
    )
    lowest = angle[t >= 0.5].min()
    require(
        lowest >= 0.98,
        f"From 0.5 s on the arm is as low as {lowest:.3f}, short of 0.98. "
        "Use plenty of gain, and brake a little less than critical damping would.",
    )


@controller.rejects("overshoots")
def _():
    return 100, 0


@controller.rejects("short of 0.98")
def _():
    return 100, 16  # critically damped


@controller.rejects("the motor allows")
def _():
    return 400, 36


@controller.rejects("never settles")
def _():
    return 100, -16


def limits(rng):
    yield 1.0, 2.0, 1.0, 30.0
    yield 1.0, 20.0, 3.0, 20.0
    yield 1.0, 2.5, 1.0, 28.0  # needs an order of 4.25, so rounding to the nearest fails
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


wrong_wires = written()
