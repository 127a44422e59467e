import numpy as np
from scipy import integrate

from dsplab.exercises import formula, function, goal, numbers, require, value, written


def frequencies(rng):
    return [0.0, *rng.uniform(-5, 5, size=6).round(2).tolist()]


@formula(frequencies)
def late_spike(Omega):
    def integrand(t):
        return np.exp(-abs(2 * t - 6) - 1j * Omega * t)

    return sum(integrate.quad(integrand, *side, complex_func=True)[0] for side in [(-9, 3), (3, 15)])


late_spike.hints(
    r"Where is the peak of $e^{-|2t - 6|}$, and which of the lab's exact pairs has this shape?",
    r"Write the exponent as $-a|t - t_0|$. Take the transform of $e^{-a|t|}$ from the lab's pairs, and then apply the "
    "delay rule.",
    r"$|2t - 6| = 2|t - 3|$, so this is $e^{-2|t|}$ moved to the right. The lab's pair is "
    r"$e^{-a|t|} \leftrightarrow 2a/(a^2 + \Omega^2)$. What does the move multiply it by?",
)

# The shape and the delay go wrong independently, so every combination is a slip. "" marks the right one.
SHAPES = {
    "": lambda W: 4 / (4 + W**2),
    "The scaling rule also divides the height by |a|.": lambda W: 2 / (1 + (W / 2) ** 2),
    "The scaling rule divides the height by |a|. You have multiplied by it.": lambda W: (
        4 / (1 + (W / 2) ** 2)
    ),
    "That magnitude belongs to exp(−|t|). The factor 2 on t changes it.": lambda W: 2 / (1 + W**2),
    "You scaled the height, but the scaling rule also replaces Ω by Ω/a.": lambda W: 1 / (1 + W**2),
    **{
        f"A shorter pulse has a wider spectrum: the scaling rule has X(Ω/a), not X(aΩ).{also}": (
            lambda W, height=height: height / (1 + (2 * W) ** 2)
        )
        for height, also in {1: "", 2: " It also divides by |a|.", 4: " It divides by |a|, too."}.items()
    },
    "The magnitude is too low. Either the pair's numerator, 2a, is wrong, or you divided by |a| when the pair had "
    "already allowed for it.": lambda W: 2 / (4 + W**2),
    "The pair's denominator has a², not a.": lambda W: 4 / (2 + W**2),
    "Check the sign in the denominator: (a + jΩ)(a − jΩ) has j² = −1 in it.": lambda W: np.divide(
        4, 4 - W**2
    ),
    "That is the one-sided decay. The spike has a rising half too.": lambda W: 1 / (2 + 1j * W),
    "You subtracted the two halves of the spike. It is even, so they add.": lambda W: -2j * W / (4 + W**2),
}
DELAYS = {
    "": -3j,
    "2t − 6 = 2(t − 3): the delay is 3, not 6.": -6j,
    "Your spike is at t = 0. Now apply the delay rule.": 0,
    "The phase has the wrong sign: a delay multiplies by exp(−jΩt₀).": 3j,
    "The phase has the wrong sign, and since 2t − 6 = 2(t − 3), the delay is not 6.": 6j,
    "The delay has been halved twice. At what time is the peak?": -1.5j,
    "The delay has been doubled instead of halved. At what time is the peak?": -12j,
    "The delay's exponent lacks its j, which SymPy writes as sp.I.": -3,
}
for shape_fault, shape in SHAPES.items():
    for delay_fault, rate in DELAYS.items():
        if message := f"{shape_fault} {delay_fault}".strip():
            late_spike.slip(message)(lambda W, shape=shape, rate=rate: shape(W) * np.exp(rate * W))


@late_spike.slip(
    "That is the transform in hertz, as SymPy's fourier_transform gives it. Substitute f = Ω/2π."
)
def _(Omega):
    return SHAPES[""](2 * np.pi * Omega) * np.exp(-6j * np.pi * Omega)


def beeps(rng):
    yield np.array([0.0, 1.0, -3.0]), 0.0, 2.0
    yield np.array([-5.0, 0.0, 5.0]), 5.0, 1.0
    for _ in range(4):
        W0, D = rng.uniform([2, 0.3], [9, 1.8]).round(2).tolist()
        yield np.sort(np.r_[W0, rng.uniform(-12, 12, size=5).round(2)]), W0, D


@function(beeps)
def beep_spectrum(Omega, W0, D):
    nodes, weights = np.polynomial.legendre.leggauss(48)
    t = D * (nodes + 1) / 2
    return np.exp(-1j * np.outer(Omega, t)) @ (weights * np.cos(W0 * t)) * D / 2


beep_spectrum.hints(
    "The beep is a cosine times a box. Where is that box centred, and is the cosine moved along with it?",
    "First delay the centred box, so that it runs from 0 to $D$, and write its transform as a function of frequency. "
    "Then modulate: each half of the cosine shifts that whole function, its phase included.",
    r"The delayed box has $B(\Omega) = e^{-j\Omega D/2} \cdot 2\sin(\Omega D/2)/\Omega$. The half "
    r"$\frac12e^{j\Omega_0t}$ replaces every $\Omega$ in this by $\Omega - \Omega_0$. What does the other half do?",
)


def box_at(W, D, centre):
    return D * np.sinc(W * D / (2 * np.pi)) * np.exp(-1j * W * centre)


def copies(W, W0, D, centre):
    return (box_at(W - W0, D, centre) + box_at(W + W0, D, centre)) / 2


for message, wrong in {
    "Your beep is centred on t = 0. Its box runs from 0 to D, so delay it.": (
        lambda W, W0, D: copies(W, W0, D, 0)
    ),
    "You modulated and then delayed, which delays the cosine too. Delay the box alone, and then modulate.": (
        lambda W, W0, D: copies(W, W0, D, 0) * np.exp(-0.5j * W * D)
    ),
    "Your box is delayed by D. Its centre has to move only to D/2.": lambda W, W0, D: copies(W, W0, D, D),
    "Your box runs from −D to 0. A delay multiplies by exp(−jΩt₀), with a minus.": (
        lambda W, W0, D: copies(W, W0, D, -D / 2)
    ),
    "That is the beep with a complex carrier. A cosine makes two copies, at +Ω₀ and −Ω₀.": (
        lambda W, W0, D: box_at(W - W0, D, D / 2)
    ),
    "Each of the two copies has only half the height, since a cosine is half the sum of two exponentials.": (
        lambda W, W0, D: 2 * copies(W, W0, D, D / 2)
    ),
}.items():
    beep_spectrum.slip(message)(wrong)


@goal()
def averaging_time(result):
    D = float(numbers(result, ()))
    require(D > 0, f"D is {D:g}, but the meter must average over a positive time.")
    slow, *hum = np.abs(np.sinc(np.array([2, 50, 60]) * D))
    require(slow >= 0.9, f"The gain at 2 Hz is only {slow:.3f}, below 0.9: {D:g} s is too long.")
    left = [
        f"The gain at {f} Hz is {gain:.4f}, above 0.01: your average covers {f * D:.4g} of its cycles."
        for f, gain in zip((50, 60), hum, strict=True)
        if gain > 0.01
    ]
    require(not left, " ".join(left))


averaging_time.hints(
    "Over what lengths of time is the mean of a 50 Hz sinusoid exactly zero?",
    "The impulse response is a box, so the gain is the magnitude of a sinc. Choose $D$ to put one of its zeros on "
    "each hum frequency. A longer average also weakens 2 Hz more, so take the shortest that does it.",
    r"The gain at $f$ hertz is $|\sin(\pi fD)/(\pi fD)|$, which is zero when $fD$ is 1, 2, 3 and so on. For 50 Hz "
    "that allows $D = 0.02, 0.04, 0.06, \\dots$ Make the same list for 60 Hz.",
)

for words, D in {
    "gain at 60 Hz": 1 / 50,
    "gain at 50 Hz": 1 / 60,
    "too long": 0.2,
    "covers 0.1667 of its cycles": 1 / 300,
    "positive time": -0.1,
}.items():
    averaging_time.rejects(words)(lambda D=D: D)


def box_energy(height, width=6):
    return height**2 * width / (2 * np.pi)


sinc_energy = value(
    3 * np.pi,
    slips={
        "Parseval's theorem has a factor 1/(2π) on the frequency side.": np.pi**2 * 6,
        "Parseval's factor 1/(2π) divides the integral. You have multiplied by 2π.": np.pi**2 * 6 * 2 * np.pi,
        "A box of height 1 gives sin(3t)/(πt). How high must yours be?": box_energy(1),
        "The box runs from −3 to 3: negative frequencies carry energy too.": box_energy(np.pi, 3),
        "The box runs from −3 to 3, and Parseval's theorem has a factor 1/(2π) too.": np.pi**2 * 3,
        "Energy integrates |X|², so the height of the box must be squared.": np.pi * 6 / (2 * np.pi),
        "Either that is the area of the box, where Parseval needs |X|² and 1/(2π), or you divided by π alone, or "
        "your box is too wide.": np.pi * 6,
        "That is the width of the box. Its height and Parseval's factor count too.": 6,
        "Either that is the integral of the signal before squaring, or your box ends at ±1, as for sin(t)/t.": np.pi,
        "That is the energy of sin(3t)/(3t). This signal is divided by t alone.": box_energy(np.pi / 3),
        "Your box is too high. Its inverse transform has 2 sin(3t)/t before the 1/(2π).": box_energy(
            2 * np.pi
        ),
        "Your box is too low. Invert it, and compare the result with sin(3t)/t.": box_energy(np.pi / 2),
        "The 3 sets the width of the box, and you have put it in the height as well.": box_energy(3 * np.pi),
        "3 is the signal's peak, not the height of the box. Invert the box to find that.": box_energy(3),
        "The 3 has been squared, but it sets the width of the box, and only the height is squared.": 9
        * np.pi,
        "That is the square of the signal's peak. Energy integrates the square over all time.": 9,
        "That is the square root of the energy. No root is wanted.": np.sqrt(3 * np.pi),
        "The average power is zero, but the energy is not.": 0,
    },
)
sinc_energy.hints(
    r"What signal do you get from the inverse transform of a box of height $A$ between $-W$ and $W$?",
    r"Choose $W$ and $A$ so that the signal is $\sin(3t)/t$. Then use Parseval's theorem: integrate the square of "
    r"the box, and divide by $2\pi$.",
    r"$\frac1{2\pi}\int_{-W}^{W} A\,e^{j\Omega t}\,d\Omega = \frac{A}{\pi}\,\frac{\sin Wt}{t}$. Compare that with "
    r"$\sin(3t)/t$.",
)


falling_whistle = written()
