import numpy as np
import scipy

from dsplab.design import Scheme
from dsplab.exercises import function, goal, require, value, written


def exact_order(wp, ws, loss, attenuation):
    return np.log((10 ** (attenuation / 10) - 1) / (10 ** (loss / 10) - 1)) / (2 * np.log(ws / wp))


def schemes(rng):
    yield from [(20.0, 30.0, 2.0, 10.0), (500.0, 5000.0, 10.0, 60.0), (1.0, 100.0, 3.0, 20.0)]
    # The formula gives 3.997 and 4.025, so an order that is a little out either way changes its whole number.
    yield from [(0.8, 1.3, 0.5, 8.4), (0.8, 1.3, 0.5, 8.5)]
    for _ in range(8):
        wp = float(rng.integers(10, 900))
        case = (
            wp,
            round(wp * rng.uniform(1.3, 4), 1),
            round(rng.uniform(0.2, 3), 1),
            float(rng.integers(15, 70)),
        )
        if 0.02 < exact_order(*case) % 1 < 0.98:
            yield case


@function(schemes)
def fit_stopband(wp, ws, loss, attenuation):
    N = int(scipy.signal.buttord(wp, ws, loss, attenuation, analog=True)[0])
    return N, ws / (10 ** (attenuation / 10) - 1) ** (0.5 / N)


fit_stopband.hints(
    r"The lesson got its cutoff from one condition on $(\Omega/\Omega_c)^N$, at the passband edge. What is the "
    "matching condition at the other edge?",
    r"Find $\varepsilon$ and $\lambda$ from the function's own arguments, then the order, rounded up. With that whole "
    "number, make the stopband's condition an equality and solve it for the cutoff.",
    r"For `fit_stopband(20, 30, 2, 10)`, $\varepsilon = 0.765$ and $\lambda = 3$. The formula gives 3.37, so $N = 4$. "
    r"For which $\Omega_c$ is $1/(1 + (30/\Omega_c)^8)$ exactly 10 dB down?",
)


def factor(decibels):
    """ε for a loss, or λ for an attenuation."""
    return np.sqrt(10 ** (decibels / 10) - 1)


def order_for(eps, lam, ratio, log=np.log):
    return int(np.ceil(log(lam / eps) / log(ratio)))


for hint, order in {
    "Your order is rounded down. That filter misses the scheme, so always round up.": lambda eps, lam, ratio: (
        order_for(eps, lam, ratio) - 1
    ),
    "You round the order to the nearest whole number. One that is rounded down misses the scheme.": (
        lambda eps, lam, ratio: round(np.log(lam / eps) / np.log(ratio))
    ),
    "Your order is not a whole number. Round it up before you find the cutoff.": (
        lambda eps, lam, ratio: np.log(lam / eps) / np.log(ratio)
    ),
    "Your order comes from ε² and λ². Their square roots are missing.": (
        lambda eps, lam, ratio: order_for(eps**2, lam**2, ratio)
    ),
    "Your order has the decibels divided by 20. ε and λ come from the squared gain, which is a power.": (
        lambda eps, lam, ratio: order_for(*np.sqrt(np.hypot(1, [eps, lam]) - 1), ratio)
    ),
    "Your order leaves the −1 out of ε and λ.": lambda eps, lam, ratio: order_for(
        *np.hypot(1, [eps, lam]), ratio
    ),
    "Your order leaves the −1 out of λ, which matters when the attenuation is small.": (
        lambda eps, lam, ratio: order_for(eps, np.hypot(1, lam), ratio)
    ),
    "Your order ignores the loss. ε is 1 only if the passband may lose 3 dB.": (
        lambda eps, lam, ratio: order_for(1, lam, ratio)
    ),
    "Your order comes from the lesson's 2 dB and 20 dB. Work out eps and lam anew from the arguments.": (
        lambda eps, lam, ratio: order_for(factor(2), factor(20), ratio)
    ),
    "Your order comes from the lesson's edges, 40 and 52 rad/s, and not from wp and ws.": (
        lambda eps, lam, ratio: order_for(eps, lam, 52 / 40)
    ),
    "That is Chebyshev's order. Butterworth's formula has plain logarithms.": (
        lambda eps, lam, ratio: order_for(eps, lam, ratio, np.arccosh)
    ),
    "Your order is not positive: one of the two ratios in its formula is upside down.": (
        lambda eps, lam, ratio: order_for(lam, eps, ratio)
    ),
    "Your order mixes log10 above the line with the natural logarithm below it. Use one kind for both.": (
        lambda eps, lam, ratio: int(np.ceil(np.log10(lam / eps) / np.log(ratio)))
    ),
}.items():
    fit_stopband.slip(hint)(
        lambda wp, ws, loss, attenuation, order=order: (
            order(factor(loss), factor(attenuation), ws / wp),
            ...,
        )
    )


def with_cutoff(cutoff):
    """An answer with the right order, and `cutoff(wp, ws, eps, lam, N)`."""

    def answer(wp, ws, loss, attenuation):
        eps, lam = factor(loss), factor(attenuation)
        N = order_for(eps, lam, ws / wp)
        return N, cutoff(wp, ws, eps, lam, N)

    return answer


for hint, cutoff in {
    "That cutoff fits the passband edge, as in the lesson and in buttord. Fit the stopband edge instead.": (
        lambda wp, ws, eps, lam, N: wp / eps ** (1 / N)
    ),
    "Your cutoff comes from the unrounded order. Round up first, and use that whole number.": (
        lambda wp, ws, eps, lam, N: ws / lam ** (np.log(ws / wp) / np.log(lam / eps))
    ),
    "Your cutoff pairs ws with ε, so the gain at ws is only `loss` dB down.": (
        lambda wp, ws, eps, lam, N: ws / eps ** (1 / N)
    ),
    "Your cutoff pairs wp with λ, so the gain is `attenuation` dB down already at wp.": (
        lambda wp, ws, eps, lam, N: wp / lam ** (1 / N)
    ),
    "Your cutoff lies above ws: you multiply by the root of λ where solving the condition divides.": (
        lambda wp, ws, eps, lam, N: ws * lam ** (1 / N)
    ),
    "Your cutoff takes no Nth root. It is the Nth power of ws/cutoff that must reach λ.": (
        lambda wp, ws, eps, lam, N: ws / lam
    ),
    "Your cutoff is divided by N, and takes no root. Python reads lam**1/N as (lam**1)/N.": (
        lambda wp, ws, eps, lam, N: ws / lam / N
    ),
    "Your cutoff has λ/N in place of the Nth root of λ. Python reads lam**1/N as (lam**1)/N.": (
        lambda wp, ws, eps, lam, N: ws / (lam / N)
    ),
    "Your cutoff raises λ to the power N. Undoing a power takes a root.": lambda wp, ws, eps, lam, N: (
        ws / lam**N
    ),
    "Your cutoff takes the 2N-th root of λ, but λ already holds the square root.": (
        lambda wp, ws, eps, lam, N: ws / lam ** (0.5 / N)
    ),
    "Your cutoff takes the Nth root of λ². The squared gain has the power 2N.": (
        lambda wp, ws, eps, lam, N: ws / lam ** (2 / N)
    ),
    "Your cutoff leaves the −1 out of λ, so it is exact only far into the stopband.": (
        lambda wp, ws, eps, lam, N: ws / np.hypot(1, lam) ** (1 / N)
    ),
    "Your cutoff uses λ/ε. That ratio sets the order, but the stopband's condition has no ε in it.": (
        lambda wp, ws, eps, lam, N: ws / (lam / eps) ** (1 / N)
    ),
    "You return ws as the cutoff, but at its cutoff a Butterworth filter is only 3 dB down.": (
        lambda wp, ws, eps, lam, N: ws
    ),
}.items():
    fit_stopband.slip(hint)(with_cutoff(cutoff))


def stopband_edges(growth, order=6):
    """In kHz, where each family's polynomial has grown by this factor since the passband edge."""
    return 20 * np.array([growth ** (1 / order), np.cosh(np.arccosh(growth) / order)])


GROWTH = np.sqrt((10**6 - 1) / (10**0.05 - 1))

lowest_rates = value(
    tuple(20 + stopband_edges(GROWTH)),
    points=2,
    slips={
        "Those are the stopband edges. Which sampling rate folds such an edge onto 20 kHz?": tuple(
            stopband_edges(GROWTH)
        ),
        "You have put the stopband edge at half the rate. That is safe, but aliases above 20 kHz are allowed.": (
            tuple(2 * stopband_edges(GROWTH))
        ),
        "A tone at f aliases to fs − f, so the 20 kHz must be added to the edge.": tuple(
            stopband_edges(GROWTH) - 20
        ),
        "You have taken ε as 1, which allows 3 dB of loss at 20 kHz.": tuple(20 + stopband_edges(1000)),
        "You have used λ²/ε², where the polynomial of order 6 has to reach only λ/ε.": tuple(
            20 + stopband_edges(GROWTH**2)
        ),
        "Those are in hertz, but kilohertz are wanted.": tuple(1000 * (20 + stopband_edges(GROWTH))),
    },
)
lowest_rates.hints(
    "At a sampling rate $f_s$, what is the lowest frequency above the passband that aliases into it?",
    "That frequency must be in the stopband. Make each family's order formula an equality with $N = 6$, and solve it "
    "for the ratio of the edges. Then find the rate at which the stopband edge aliases to exactly 20 kHz.",
    r"Here $\varepsilon = 0.3493$ and $\lambda = 1000$, so $\lambda/\varepsilon = 2863$. Butterworth's stopband starts "
    r"where $(f/20)^6 = 2863$. What takes the place of the sixth power for Chebyshev?",
)


def prototypes(rng):
    yield np.array([1.0]), np.array([1.0, 1.0]), 10.0
    yield np.array([1.0]), np.array([1.0, 2.0, 2.0, 1.0]), 2.0
    for zeros, poles in [(0, 2), (1, 3), (2, 2), (2, 4)]:
        num, den = (rng.uniform(0.5, 3, count + 1).round(2) for count in (zeros, poles))
        yield num, den, round(rng.uniform(1.5, 4), 1)


@function(prototypes, points=3, forbid=["scipy.signal.lp2hp*"])
def to_highpass(num, den, edge):
    return scipy.signal.lp2hp(num, den, edge)


to_highpass.hints(
    r"After the substitution, $s^k$ has become $\text{edge}^k/s^k$. What must multiply the top and the bottom to make "
    "them polynomials again, and which coefficient then comes first?",
    "Give `num` the length of `den`, without changing the polynomial. Multiply each coefficient by the power of `edge` "
    "that its term brings, and put it where its new power of $s$ belongs. Last, divide both by the same number.",
    r"Take $1/(s^2 + 3s + 2)$ and `edge = 10`. The denominator becomes $100/s^2 + 30/s + 2$, and multiplying by $s^2$ "
    r"gives $2s^2 + 30s + 100$. What does the same multiplication do to the numerator?",
)


def substituted(polynomial, length, edge):
    """The polynomial at edge/s, times s^(length - 1)."""
    return np.pad(polynomial[::-1], (0, length - len(polynomial))) * edge ** np.arange(length)


def scaled(num, den):
    return num / den[0], den / den[0]


def widened(num, den):
    return np.pad(num, (len(den) - len(num), 0))


for hint, answer in {
    "The substitution is right, but nothing is scaled: the new den[0] must be 1.": lambda num, den, edge: (
        tuple(substituted(part, len(den), edge) for part in (num, den))
    ),
    "You divide by the old den[0]. After the substitution, another coefficient comes first.": (
        lambda num, den, edge: tuple(substituted(part, len(den), edge) / den[0] for part in (num, den))
    ),
    "Your den is scaled, but num is not. If den is divided first, den[0] is already 1 when num's turn comes.": (
        lambda num, den, edge: (substituted(num, len(den), edge), to_highpass.oracle(num, den, edge)[1])
    ),
    "You scale num by its own first coefficient, which changes the gain. Both must be divided by the same number.": (
        lambda num, den, edge: tuple(substituted(part, len(den), edge) / part[-1] for part in (num, den))
    ),
    "That is s → 1/s: edge is missing, or multiplies all coefficients alike. Each power of s brings its own.": (
        lambda num, den, edge: to_highpass.oracle(num, den, 1)
    ),
    "That is s → 1/(edge·s). Either you divide by the powers of edge, or they run the wrong way along the array.": (
        lambda num, den, edge: to_highpass.oracle(num, den, 1 / edge)
    ),
    "That is s → edge·s, which is still a lowpass. Clearing the powers of 1/s changes the coefficients' order.": (
        lambda num, den, edge: scaled(*(substituted(part, len(den), edge)[::-1] for part in (num, den)))
    ),
    "That is s → s/edge, which is still a lowpass: the coefficients are in their old order.": (
        lambda num, den, edge: scaled(*(substituted(part, len(den), 1 / edge)[::-1] for part in (num, den)))
    ),
    "Your den is right, but num is too short. It too was multiplied by a power of s, which adds zeros.": (
        lambda num, den, edge: (
            substituted(num, len(num), edge) / den[-1],
            to_highpass.oracle(num, den, edge)[1],
        )
    ),
    "You pad the old num at its end, which multiplies it by a power of s. Its highest power comes first.": (
        lambda num, den, edge: scaled(
            *(substituted(part, len(den), edge) for part in (np.pad(num, (0, len(den) - len(num))), den))
        )
    ),
    "The zeros of your new num are at its front. Multiplying by a power of s moves the other coefficients up.": (
        lambda num, den, edge: (widened(substituted(num, len(num), edge), den) / den[-1], ...)
    ),
    "Your num has not had the substitution: it is only padded. A numerator can hold s too.": (
        lambda num, den, edge: (np.pad(num, (0, len(den) - len(num))) / den[-1], ...)
    ),
    "Your num is reversed, but lacks its powers of edge.": (
        lambda num, den, edge: (substituted(num, len(den), 1) / den[-1], ...)
    ),
}.items():
    to_highpass.slip(hint)(answer)


EDGES = 2 * np.pi * np.array([[300, 3400], [100, 8000]])
LINE, CENTRE = Scheme(*EDGES, 1, 30), np.sqrt(EDGES[0].prod())


def is_butterworth(zeros, poles):
    """Whether undoing the bandpass substitution gives Butterworth's poles, each twice."""
    if not len(poles) == 2 * len(zeros) > 2 or zeros.any():
        return False
    prototype = poles + scipy.stats.gmean(np.abs(poles)) ** 2 / poles
    wanted = np.tile(scipy.signal.buttap(len(zeros))[1], 2)
    return np.allclose(np.poly(prototype / np.abs(prototype[0])), np.poly(wanted))


def instability(zeros, poles):
    if len(zeros) == len(poles) and np.allclose(np.abs(zeros), 1) and np.abs(poles).max() < 1:
        return "Its zeros lie on the unit circle and its poles inside, as in a digital design. This one must be analog."
    return (
        f"Of its {len(poles)} poles, {np.sum(poles.real >= 0)} lie on or to the right of the imaginary axis."
    )


def telephone_cause(zeros, poles, gain):
    """What can be measured of a stable filter that misses the scheme."""
    omega = np.geomspace(1e-2, 1e8, 4001)

    def level(omega):
        response = scipy.signal.freqs_zpk(zeros, poles, gain, omega)[1]
        return 20 * np.log10(np.abs(response) + 1e-300)

    curve = level(omega)
    peak = max(curve.max(), *(margin.gain for margin in LINE.check((zeros, poles, gain)).margins))
    if LINE.check((zeros, poles, gain / 10 ** (peak / 20))):
        return f"The shape is right, but the gain factor is not: the passband's top is at {peak:.2f} dB."
    passes_ends = tuple((curve[[0, -1]] > peak - 10).tolist())
    if kind := {(True, False): "lowpass", (False, True): "highpass", (True, True): "bandstop"}.get(
        passes_ends
    ):
        return f"Far below and far above the band, your filter behaves as a {kind} does."
    # The bandpass substitution makes pairs of poles whose product is the centre squared.
    centre = scipy.stats.gmean(np.abs(poles))
    for place, words in {
        CENTRE / (2 * np.pi): "Its centre is in hertz, but s is in rad/s.",
        CENTRE * 2 * np.pi: "Its centre is 2π times too high, as if converted to rad/s twice.",
        EDGES[
            0
        ].mean(): "Its centre is the average of the passband edges. The substitution needs their geometric mean.",
    }.items():
        if abs(centre / place - 1) < 1e-3:
            return words
    if (level(EDGES[1]) > peak - 3.1).all() and np.isclose(centre, np.sqrt(EDGES[1].prod()), rtol=1e-3):
        return (
            "Its passband is the whole range between the stopband edges. Design it from the passband edges."
        )
    at_edges = level(EDGES[0]) - peak
    if np.allclose(at_edges, -3.01, atol=0.005) and is_butterworth(zeros, poles):
        return "Butterworth's edges are its 3 dB points, and even with other edges it needs more than 8 poles here."
    if is_butterworth(zeros, poles):
        return "It is a Butterworth filter, and that family needs more than 8 poles here."
    if np.allclose(at_edges, -30, atol=0.01):
        return "It is 30 dB down at both passband edges. Chebyshev II takes the edges of its stopband."
    dips = curve[scipy.signal.find_peaks(-curve)[0]]
    dips = dips[dips > peak - 10]
    if dips.size and peak - dips.min() > 1.01:
        return f"Its passband ripple is {peak - dips.min():.1f} dB deep, where 1 dB is allowed."
    if len(poles) < 8 and all(
        miss.limit.band == "stopband" for miss in LINE.check((zeros, poles, gain)).misses
    ):
        return f"The passband is met, with only {len(poles)} of the 8 poles that you may use."
    low, high = omega[curve >= curve.max() - 1.01][[0, -1]] / (2 * np.pi)
    return f"Its gain is within 1 dB of its peak from about {low:.0f} to {high:.0f} Hz."


@goal()
def telephone(result):
    form = "Give three things: (zeros, poles, gain)."
    require(isinstance(result, tuple | list), form)
    require(len(result) != 2, f'{form} SciPy gives the pair (b, a) unless you ask for output="zpk".')
    require(len(result) == 3, form)
    try:
        report = LINE.check(result)
    except ValueError as refusal:
        require(False, str(refusal))
    if report and report.order <= 8:
        return
    zeros, poles, gain = (np.asarray(part, complex).ravel() for part in result)
    require(poles.size, "Your filter has no poles. The order is (zeros, poles, gain).")
    require(gain.any(), "Your gain is zero, so nothing gets through.")
    if report.order > 8:
        cause = ""
        if len(poles) == 2 * np.sum(zeros == 0):
            cause = f" A bandpass has twice the order of its prototype, here {len(poles) // 2}."
        if report and is_butterworth(zeros, poles):
            cause += " No Butterworth filter meets this scheme within the budget."
        require(False, f"Your filter has order {report.order}, but the budget is 8.{cause}")
    require(report.stable, f"{report} {instability(zeros, poles)}")
    in_hertz = Scheme(*EDGES / (2 * np.pi), 1, 30).check(result)
    require(not in_hertz, "The shape is right, but the edges are in hertz. Multiply them by 2π.")
    require(False, f"{report} {telephone_cause(zeros, poles, gain[0].real)}")


telephone.hints(
    "A bandpass with 8 poles comes from a prototype of which order? And which family gets the steeper edge out of "
    "so few poles?",
    "Convert the edges to rad/s, and find the passband's centre and width. Turn both stopband edges into prototype "
    "frequencies, and put the smaller in each family's order formula. Build the prototype that fits the budget, with "
    "1 dB of loss at its edge, and give it to `lp2bp_zpk`.",
    r"The centre is $2\pi\sqrt{300 \cdot 3400} = 6346$ rad/s and the width is $2\pi \cdot 3100 = 19478$ rad/s. The "
    "prototype sees the edge at 100 Hz as 3.258. Where does it see 8000 Hz, and which edge is the harder?",
)


def bandpass(order=4, ripple=1, centre=CENTRE, width=2 * np.pi * 3100):
    return scipy.signal.lp2bp_zpk(*scipy.signal.cheb1ap(order, ripple), centre, width)


ANALOG = {"analog": True, "output": "zpk"}

for words, design in {
    'output="zpk"': lambda: scipy.signal.zpk2tf(*bandpass()),
    "twice the order of its prototype": lambda: bandpass(order=8),
    "No Butterworth filter meets": lambda: scipy.signal.iirdesign(*EDGES, 1, 30, ftype="butter", **ANALOG),
    "as in a digital design": lambda: scipy.signal.cheby1(
        4, 1, [300, 3400], "bandpass", fs=44100, output="zpk"
    ),
    "8 lie on or to the right": lambda: (bandpass()[0], -bandpass()[1], bandpass()[2]),
    "Multiply them by 2π": lambda: scipy.signal.cheby1(4, 1, [300, 3400], "bandpass", **ANALOG),
    "gain factor is not": lambda: (*bandpass()[:2], 1),
    "as a lowpass does": lambda: scipy.signal.cheby1(8, 1, EDGES[0, 1], **ANALOG),
    "as a highpass does": lambda: scipy.signal.cheby1(8, 1, EDGES[0, 0], "highpass", **ANALOG),
    "as a bandstop does": lambda: scipy.signal.cheby1(4, 1, EDGES[0], "bandstop", **ANALOG),
    "centre is in hertz": lambda: bandpass(centre=CENTRE / (2 * np.pi)),
    "converted to rad/s twice": lambda: bandpass(centre=CENTRE * 2 * np.pi),
    "geometric mean": lambda: bandpass(centre=EDGES[0].mean()),
    "between the stopband edges": lambda: scipy.signal.cheby1(4, 1, EDGES[1], "bandpass", **ANALOG),
    "3 dB points": lambda: scipy.signal.butter(4, EDGES[0], "bandpass", **ANALOG),
    "that family needs more": lambda: scipy.signal.lp2bp_zpk(*scipy.signal.buttap(4), CENTRE, 23_100),
    "edges of its stopband": lambda: scipy.signal.cheby2(4, 30, EDGES[0], "bandpass", **ANALOG),
    "ripple is 2.0 dB deep": lambda: bandpass(ripple=2),
    "only 6 of the 8 poles": lambda: bandpass(order=3),
    "within 1 dB of its peak": lambda: bandpass(width=3100),
}.items():
    telephone.rejects(words)(design)


settling = written()


# Only in edition 1.


def both_orders(eps, lam, ratio=28 / 20):
    return order_for(eps, lam, ratio), order_for(eps, lam, ratio, np.arccosh)


EPS, LAM = factor(0.5), factor(60)

orders = value(
    (24, 10),
    slips={
        "An order that is rounded down misses the scheme: always round up.": (23, 9),
        "Those are the formulas' bounds. An order is a whole number.": (23.66, 9.98),
        "Butterworth comes first, and it needs the higher order.": (10, 24),
        "Those come from the lesson's eps and lam, for 2 dB and 20 dB. This scheme needs its own.": (
            both_orders(factor(2), factor(20))
        ),
        "Those come from the lesson's eps, for 2 dB. Only 0.5 dB may be lost here.": both_orders(
            factor(2), LAM
        ),
        "Either you used the lesson's lam, for 20 dB, or those are the orders of the lesson's whole scheme.": (
            both_orders(EPS, factor(20))
        ),
        "Those come from the lesson's edges, 40 and 52 rad/s.": both_orders(EPS, LAM, 52 / 40),
        "Either you divided the decibels by 20 in ε and λ, or you used the decibels themselves as ε and λ.": (
            both_orders(factor(0.25), factor(30))
        ),
        "Those come from ε² and λ². Their square roots are missing.": both_orders(EPS**2, LAM**2),
        "Those come from 10^(A/20) − 1. Halving the exponent is not a square root while the −1 is there.": (
            both_orders(factor(0.25) ** 2, factor(30) ** 2)
        ),
        "Those come from an ε of about 1. Either ε is left out, or it lacks its −1.": both_orders(1, LAM),
        "You have multiplied λ by ε. A smaller ε is harder to meet, so it must raise the order.": (
            both_orders(1 / EPS, LAM)
        ),
        "You have used the difference of the edges, 8 kHz. The formulas need their ratio.": both_orders(
            EPS, LAM, 8
        ),
        "You have squared the ratio of the edges. ε and λ already hold the square root.": (
            both_orders(EPS, LAM, 1.4**2)
        ),
        "Chebyshev's order is right. Butterworth's is rounded down, so it misses the scheme.": (23, 10),
        "Butterworth's order has log10 above the line and the natural logarithm below it.": (11, 10),
        "Butterworth's order has the natural logarithm above the line and log10 below it.": (55, 10),
        "Butterworth's order is right. Chebyshev's is rounded down, so it misses the scheme.": (24, 9),
        "Chebyshev's order meets the scheme, but a lower one does too. It is a close thing: keep more digits.": (
            24,
            11,
        ),
        "You have used Butterworth's formula twice. Chebyshev's has arcosh in place of the logarithms.": (
            24,
            24,
        ),
        "Chebyshev's formula needs arcosh below the line as well as above it.": (24, 26),
    },
)
orders.hints(
    "Which three numbers do both order formulas need, and does it matter whether the edges are in kHz or in rad/s?",
    r"Work out a new $\varepsilon$ and $\lambda$ for this scheme, and the ratio of its edges. Put them in each "
    r"family's formula, where $\operatorname{arcosh}$ is `np.arccosh`, and round each result up.",
    r"A loss of 0.5 dB gives $\varepsilon = \sqrt{10^{0.05} - 1} = 0.3493$. What is $\lambda$ for 60 dB, and how many "
    r"factors of $28/20$ does it take to reach $\lambda/\varepsilon$?",
)
