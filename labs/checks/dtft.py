import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written
from dsplab.signals import Signal

AMPLITUDE = 3 * np.sqrt(3)

PHASE = 0.2 + np.pi / 6

steady = value(
    (AMPLITUDE, PHASE),
    points=2,
    slips={
        "That is H itself. Now apply it to the input's amplitude and phase.": (np.sqrt(3), np.pi / 6),
        "That is the output of x(n) − x(n − 1). Here the delay is 2.": (3, 0.2 + np.pi / 3),
        "That is the output of x(n) + x(n − 2). Here the delayed sample is subtracted.": (3, 0.2 - np.pi / 3),
        "That is the delayed term alone. H has a term for x(n) too.": (3, 0.2 - 2 * np.pi / 3),
        "That is the input. The system changes both its amplitude and its phase.": (3, 0.2),
        "The other way round: give the amplitude first, and then the phase.": (PHASE, AMPLITUDE),
        "Your amplitude is either the gain alone, or the input's divided by it. Multiply the two.": (
            np.sqrt(3),
            ...,
        ),
        "Your amplitude uses the real part of H. The gain is its magnitude.": (3 * 1.5, ...),
        "Either your gain is the imaginary part of H, or the 2 of 2j sin ω is lost.": (
            3 * np.sin(np.pi / 3),
            ...,
        ),
        "Your amplitude uses |H|². The gain is |H| itself.": (3 * 3, ...),
        "Your amplitude is the input's, but the gain at this frequency is not 1.": (3, ...),
        "The gain multiplies the input's amplitude. You have added them.": (3 + np.sqrt(3), ...),
        "The two terms are out of step, so their amplitudes do not simply add. Take |H|.": (3 + 3, ...),
        "The two terms are out of step, so their amplitudes do not simply cancel. Take |H|.": (0, ...),
        "The amplitude must be positive. A minus sign belongs in the phase.": (-AMPLITUDE, ...),
        "Your phase is that of H alone. The input's own phase is still there too.": (..., np.pi / 6),
        "The phase of H has the wrong sign. Either it was subtracted, or the delay was not taken as exp(−2jω).": (
            ...,
            0.2 - np.pi / 6,
        ),
        "The input's phase has the wrong sign: it adds to that of H.": (..., np.pi / 6 - 0.2),
        "Your phase is the input's. The phase of H adds to it.": (..., 0.2),
        "Phases add. You have multiplied them.": (..., 0.2 * np.pi / 6),
        "The phase is in degrees, but radians are wanted.": (..., np.degrees(PHASE)),
        "You added degrees to the input's phase, which is in radians.": (..., 0.2 + 30),
        "Your phase has the delay of H = 2j sin(ω) exp(−jω), but not the quarter turn of its j.": (
            ...,
            0.2 - np.pi / 3,
        ),
        "Your phase has the quarter turn of H = 2j sin(ω) exp(−jω), but not its delay.": (
            ...,
            0.2 + np.pi / 2,
        ),
        "Either you added ω itself, or the arctangent for the phase of H is upside down.": (
            ...,
            0.2 + np.pi / 3,
        ),
        "You added the phase of the delayed term alone. Take the angle of the whole of H.": (
            ...,
            0.2 - 2 * np.pi / 3,
        ),
        "Your phase is out by π, so H has the wrong sign.": (..., PHASE - np.pi),
        "You added the tangent of the phase of H. Take its arctangent.": (..., 0.2 + np.tan(np.pi / 6)),
        "That is close, but four significant digits are needed.": (AMPLITUDE, 0.721),
    },
)
steady.hints(
    r"What is this system's impulse response, and at which $\omega$ do you need its DTFT?",
    r"Evaluate $H(e^{j\omega})$ at the input's frequency, as one complex number. Its magnitude multiplies the "
    "amplitude, and its angle adds to the phase. `abs` and `np.angle` give the two.",
    r"$h(n) = \delta(n) - \delta(n - 2)$, so $H = 1 - e^{-2j\omega}$. At $\omega = \pi/3$, the exponential is "
    r"$-0.5 - 0.866j$. What are the magnitude and angle of $H$?",
)


def tone_pairs(rng):
    yield from [(1000, 200, 8000), (50, 0, 400), (0, 30, 100), (4000, 1000, 8000), (300, 500, 1000)]
    for fs in (360, 8000, 44_100):
        remove, keep = rng.choice(np.arange(1, 20), 2, replace=False) * fs / 40
        yield float(remove), float(keep), fs


@goal(tone_pairs, points=2)
def silencer(result, remove, keep, fs):
    h = numbers(result)
    require(len(h) == 3, f"Your impulse response has {len(h)} values, but three are wanted.")
    removed, kept = np.abs(Signal(h).dtft(2 * np.pi * np.array([remove, keep]) / fs))
    require(removed <= 1e-4, f"The gain at {remove:g} Hz is {removed:.4g}, but it should be 0.")
    require(
        abs(kept - 1) <= 1e-3,
        f"The tone at {remove:g} Hz is gone, but the gain at {keep:g} Hz is {kept:.4g}, not 1.",
    )


silencer.hints(
    "If a filter already removes the right tone, what can you do to all three of its values without spoiling that?",
    r"Turn both frequencies into radians per sample. Choose the middle value of $1, c, 1$ so that $H$ is zero at the "
    r"first. Then find what $H$ is at the second, and scale the whole response to correct it.",
    r"To remove 1000 Hz at 8000 Hz, $\omega = \pi/4$, and $c + 2\cos\omega = 0$ gives $c = -1.414$. At 200 Hz, where "
    r"$\omega = \pi/20$, that filter has $H = 0.561$. What turns 0.561 into 1?",
)


def three_taps(remove, fs):
    return np.array([1, -2 * np.cos(2 * np.pi * remove / fs), 1])


def response_at(h, f, fs):
    return Signal(h, start=-1).dtft(2 * np.pi * f / fs).real


def scaled(h, f, fs):
    """The symmetric `h`, with a gain of 1 at `f` unless it has none there."""
    response = response_at(h, f, fs)
    return h / response if abs(response) > 1e-9 else h


for message, wrong in {
    "The zero is in the right place, but nothing sets the gain at the tone that you keep.": (
        lambda remove, keep, fs: three_taps(remove, fs)
    ),
    "You made the gain 1 at 0 Hz. It must be 1 at the frequency that you keep.": (
        lambda remove, keep, fs: scaled(three_taps(remove, fs), 0, fs)
    ),
    "You multiplied by the gain at the tone that you keep. To make it 1, divide.": (
        lambda remove, keep, fs: three_taps(remove, fs) * response_at(three_taps(remove, fs), keep, fs)
    ),
    "Your middle value has the wrong sign: it must cancel the 2 cos ω of the outer two.": (
        lambda remove, keep, fs: scaled(three_taps(remove, fs) * [1, -1, 1], keep, fs)
    ),
    "Your middle value cancels only one of the outer two. Together they give 2 cos ω.": (
        lambda remove, keep, fs: scaled(three_taps(remove, fs) * [1, 0.5, 1], keep, fs)
    ),
    "The two frequencies have changed places: you remove the one that should be kept.": (
        lambda remove, keep, fs: scaled(three_taps(keep, fs), remove, fs)
    ),
    "Your frequencies are in cycles per sample. The cosine needs ω = 2πf/fs.": (
        lambda remove, keep, fs: scaled(three_taps(remove, 2 * np.pi * fs), keep, 2 * np.pi * fs)
    ),
}.items():
    silencer.slip(message)(wrong)


def grid(size):
    return np.linspace(-np.pi, np.pi, size, endpoint=False)


def spectra(rng):
    yield np.ones(4, complex), np.array([-1, 0, 1])
    yield np.exp(-1j * grid(6)), np.array([0, 1, 2])
    for size in (9, 32):
        x = Signal([1, 1j] @ rng.normal(size=(2, 5)).round(1), start=rng.integers(-3, 0))
        yield x.dtft(grid(size)), np.arange(-4, 4)


@function(spectra, points=3)
def inverse_dtft(X, n):
    x = (-1.0) ** n * np.fft.ifft(X)[n % len(X)]
    return x.round(12) + 0  # so that the card shows 0, not rounding noise


inverse_dtft.hints(
    "The rectangle rule turns an integral into a sum of heights times a width. How wide is each of the $M$ strips?",
    r"Build the $M$ frequencies. For each time in `n`, add up $X_m\,e^{j\omega_m n}$ over them. Multiply by the width "
    r"of a strip, and by the $1/2\pi$ in front of the integral.",
    r"For $M = 4$ the frequencies are $-\pi$, $-\pi/2$, 0 and $\pi/2$, and each strip is $\pi/2$ wide. If `X` is all "
    r"ones, the sum at $n = 0$ is 4, and $x(0)$ must come out as 1. `np.outer(n, "
    r"omega)` holds every product $\omega_m n$.",
)


@inverse_dtft.slip("Your signal is reversed in time. The inverse transform has +jωn in its exponent.")
def _(X, n):
    return inverse_dtft.oracle(X, -n)


@inverse_dtft.slip("Every odd sample has the wrong sign: the frequencies start at −π, not at 0.")
def _(X, n):
    return np.fft.ifft(X)[n % len(X)]


@inverse_dtft.slip("Your frequencies include +π, but they should stop one step short. Try endpoint=False.")
def _(X, n):
    return np.exp(1j * np.outer(n, np.linspace(-np.pi, np.pi, len(X)))) @ X / len(X)


for message, scale in {
    "That is the bare sum. It needs the width of a strip, and the integral's 1/(2π).": lambda M, n: M,
    "You have the 1/(2π), but not the width of each strip of the rectangle rule.": lambda M, n: (
        M / (2 * np.pi)
    ),
    "You have the width of the strips, but not the 1/(2π) in front of the integral.": lambda M, n: 2 * np.pi,
    "You divide by 2π once too often: the width of a strip is 2π/M, and its 2π cancels.": lambda M, n: (
        0.5 / np.pi
    ),
    "You divide by the number of times. The sum is over the M frequencies.": lambda M, n: M / len(n),
}.items():
    inverse_dtft.slip(message)(lambda X, n, scale=scale: inverse_dtft.oracle(X, n) * scale(len(X), n))


@inverse_dtft.slip("That is the trapezoid rule, which halves the two end points. Give all M the same weight.")
def _(X, n):
    ends = np.exp(1j * np.outer(n, grid(len(X))[[0, -1]])) @ X[[0, -1]]
    return inverse_dtft.oracle(X, n) - ends / (2 * len(X))


@inverse_dtft.slip(
    "That is np.fft.ifft(X), which ignores your times n and takes the frequencies to start at 0."
)
def _(X, n):
    return np.fft.ifft(X)


@inverse_dtft.slip(
    "That is right for even M only. For odd M no frequency is 0, so shifting the array cannot work."
)
def _(X, n):
    return np.fft.ifft(np.fft.ifftshift(X))[n % len(X)]


@inverse_dtft.slip("Your times are 0, 1, 2, ..., the positions in n. Use the values that n holds.")
def _(X, n):
    return inverse_dtft.oracle(X, np.arange(len(n)))


def ideal(half_length):
    n = np.arange(-half_length, half_length + 1)
    return Signal(np.divide((-1.0) ** n, n, out=np.zeros(len(n)), where=n != 0), -half_length)


BAND = np.linspace(0, 0.75 * np.pi, 1501)


def slope_error(h):
    return np.abs(h.dtft(BAND) - 1j * BAND)


def slope_fault(h):
    """What the samples of a failed differentiator show, or ""."""
    small = 1e-6 * np.abs(h.values).max(initial=0)
    used = h.n[np.abs(h.values) > small]
    if len(used) == 0:
        return "Your response is zero everywhere."
    values, centre, reach = h(np.arange(used[0], used[-1] + 1)), (used[0] + used[-1]) / 2, np.abs(used).max()
    if centre and np.allclose(values, -values[::-1], atol=small):
        return f"Your samples are odd about n = {centre:g} instead of n = 0, which shifts the output: check the start."
    if reach > 12:
        return ""
    if used[0] >= 0 or used[-1] <= 0:
        return "You have only one side of n = 0. The response needs both."
    if np.abs(h.odd().values).max() <= small:
        return "Your response is even, but it must be odd: h(−n) = −h(n)."
    if abs(h(0)) > small:
        return f"h(0) is {h(0):.3g}, but it must be 0."
    if np.abs(h.even().values).max() > 1e-3:
        return "Your response is not quite odd, so its two sides are weighted differently: centre the window on n = 0."
    k = np.arange(1, reach + 1)
    window = h(k) * k * (-1.0) ** k
    if np.all(window < 0):
        return "Your response has the wrong sign: h(1) should be negative."
    if reach <= 2:
        return f"Your samples reach only n = ±{reach}, which is too few to follow the line so far."
    if abs(np.sign(h(k)).sum()) == reach:
        return "Your samples keep one sign on each side. They must alternate, as (−1)ⁿ does."
    if np.allclose(window, window[0], rtol=1e-3):
        return "This is a plain cut, and the error is its ripple: nothing fades the ends."
    scale = h.dtft(BAND).imag @ BAND / (BAND @ BAND)
    if scale > 0 and abs(scale - 1) > 0.01 and slope_error(h / scale).max() <= 0.025:
        return (
            f"The shape is good, but everything is scaled by {scale:.3g}. A window must be 1 at its centre."
        )
    if window.argmax() > 1 and window[0] < 0.7 * window.max():
        return "Your window is low at n = 0 and higher further out. Its peak belongs at the centre."
    if np.allclose(np.diff(window, 2), 0, atol=1e-6):
        return "Your window is a triangle, whose sharp peak weakens the samples next to n = 0 too much."
    if window[-1] > 0.2:
        return f"Your window is still at {window[-1]:.2f} at the ends, so much of the cut's ripple remains."
    if slope_error(h)[BAND / np.pi <= 0.55].max() <= 0.025 and h.dtft(BAND[-1]).imag < BAND[-1] - 0.025:
        why = f"your samples reach only n = ±{reach}" if reach < 11 else "your window fades too strongly"
        return f"The response leaves the line too early, because the window's main lobe is too wide: {why}."
    return ""


@goal()
def slope(result):
    require(isinstance(result, Signal), "Your result has no time index: give a Signal(values, start).")
    require(
        np.isfinite(result(0)),
        "h(0) is not a finite number. The formula divides by n, so set h(0) = 0 yourself.",
    )
    h = Signal(numbers(result.values), result.start)
    used, fault = h.n[h.values != 0], slope_fault(h)
    require(
        np.all(np.abs(used) <= 12),
        f"Your response must be zero outside n = −12, ..., 12, but it reaches n = {max(used, key=abs, default=0)}. "
        f"{fault}".strip(),
    )
    error = slope_error(h)
    require(
        error.max() <= 0.025,
        f"The error reaches {error.max():.3g} at ω = {BAND[error.argmax()] / np.pi:.2f}π, above 0.025. {fault}".strip(),
    )


slope.hints(
    "The ripple of the plain cut comes from the side lobes of its rectangular window. What lowers side lobes?",
    "Take the ideal response over the whole range allowed, and multiply it by a smooth window of the same length, "
    "centred on $n = 0$. Ripple at all frequencies calls for lower side lobes; a sag near $0.75\\pi$ calls for a "
    "narrower main lobe.",
    "`cut_differentiator(12)` has the 25 samples from $n = -12$ to 12, with the right start. Multiply it by a window "
    "of 25 values, and plot `abs(h.dtft(omega) - 1j * omega)` to compare the windows of this lab.",
)

for words, wrong in {
    "plain cut": ideal(12),
    "odd about n = 12": (ideal(12) * np.hamming(25)).shift(12),
    "only one side": ideal(12) * np.hamming(25) * (ideal(12).n > 0),
    "is even": ideal(12) * np.hamming(25) * np.sign(ideal(12).n),
    "but it must be 0": ideal(12) * np.hamming(25) + Signal([1]),
    "set h(0) = 0 yourself": ideal(12) + Signal([np.inf]),
    "not quite odd": ideal(12) * np.hamming(31)[:25],
    "must alternate": ideal(12) * np.hamming(25) * (-1.0) ** ideal(12).n,
    "scaled by": ideal(12) * np.hamming(25) / np.hamming(25).sum(),
    "peak belongs at the centre": ideal(12) * (1 - np.hanning(25)),
    "a triangle": ideal(12) * np.bartlett(25),
    "ripple remains": ideal(12) * np.kaiser(25, 2),
    "reach only n = ±6": ideal(6) * np.hamming(13),
    "fades too strongly": ideal(12) * np.blackman(25) ** 2,
}.items():
    slope.rejects(words)(lambda wrong=wrong: wrong)


@slope.rejects("zero outside")
def _():
    return ideal(40) * np.hanning(81)


@slope.rejects("wrong sign")
def _():
    return -ideal(12) * np.hamming(25)


the_jump = written()

H2 = np.sin(2 * np.pi / 3) / (2 * np.pi)

SINE = np.sin(2 * np.pi / 3)

lowpass = value(
    (1 / 3, H2, 1 / 3),
    points=2,
    slips={
        "The passband runs from −π/3 to π/3: include the negative frequencies.": (1 / 6, H2 / 2, 1 / 6),
        "π/3 is the edge of the passband, not its whole width.": (1 / 6, H2, 1 / 6),
        "Your passband reaches to ±2π/3. That is its whole width, not its edge.": (2 / 3, -H2, 2 / 3),
        "Each integral is divided by π, but over both signs of ω the factor is 1/(2π).": (
            2 / 3,
            2 * H2,
            2 / 3,
        ),
        "Your h(0) is the area of the passband. The inverse DTFT has a factor 1/(2π).": (
            2 * np.pi / 3,
            ...,
            ...,
        ),
        "Your h(0) is the cutoff. Integrate over the whole passband, and divide by 2π.": (
            np.pi / 3,
            ...,
            ...,
        ),
        "Your h(0) covers only half of the passband.": (1 / 6, ..., ...),
        "Your h(0) is H at 0, or a sinc without its factor in front. h(0) is the mean of H.": (1, ..., ...),
        "The formula for h(n) gives 0/0 at n = 0, which is not 0. Put n = 0 in the integral.": (0, ..., ...),
        "The formula for h(n) gives 0/0 at n = 0. Put n = 0 in the integral instead.": (np.nan, ..., ...),
        "Your h(0) is too large: divide the passband's width by the whole 2π.": (2 / 3, ..., ...),
        "h(0) is rounded too far. Give four significant digits.": (0.33, ..., ...),
        "Your h(2) is the bare integral. The inverse DTFT has a factor 1/(2π).": (..., SINE, ...),
        "Your h(2) lacks the π that the 1/(2π) leaves in the denominator.": (..., SINE / 2, ...),
        "Your h(2) is too large: either the n is missing from its denominator, or the 1/(2π) was taken as 1/π.": (
            ...,
            SINE / np.pi,
            ...,
        ),
        "Your h(2) is too small: either it covers only half of the passband, or the 2 of 2j sin was lost.": (
            ...,
            H2 / 2,
            ...,
        ),
        "Your h(2) is a sinc of height 1. It needs the factor in front, which is h(0).": (
            ...,
            np.sinc(2 / 3),
            ...,
        ),
        "For h(2), note that np.sinc(u) already is sin(πu)/(πu): leave out the π.": (
            ...,
            np.sinc(2 * np.pi / 3) / 3,
            ...,
        ),
        "Your h(2) has the wrong sign. Check the sine of 2π/3, and the order of the limits.": (..., -H2, ...),
        "Your h(2) has a cosine, but integrating over the passband gives a sine.": (
            ...,
            np.cos(2 * np.pi / 3) / (2 * np.pi),
            ...,
        ),
        "For h(2), the sine was taken in degrees, but its argument is in radians.": (
            ...,
            np.sin(np.radians(2 * np.pi / 3)) / (2 * np.pi),
            ...,
        ),
        "H is 0 at ω = 2, but h(2) is a sample in time. It comes from the inverse DTFT.": (..., 0, ...),
        "That is close, but four significant digits are needed.": (1 / 3, round(H2, 3), 1 / 3),
        "h(2) is rounded too far. Give four significant digits.": (..., round(H2, 2), ...),
        "For the energy, Parseval's integral needs its factor 1/(2π).": (..., ..., 2 * np.pi / 3),
        "For the energy, square H before you integrate, not after.": (..., ..., 1 / 9),
        "Your energy covers only half of the passband.": (..., ..., 1 / 6),
        "Your energy is too large: divide Parseval's integral by the whole 2π.": (..., ..., 2 / 3),
        "Your energy is the cutoff. Integrate |H|² over the whole passband, and divide by 2π.": (
            ...,
            ...,
            np.pi / 3,
        ),
        "An energy of 1 is either the sum of h before squaring, or |H|² averaged over the passband alone.": (
            ...,
            ...,
            1,
        ),
        "Your energy counts only h(0) and h(2). Parseval's theorem gives the sum over all n.": (
            ...,
            ...,
            1 / 9 + H2**2,
        ),
        "That is the square root of the energy. No root is wanted.": (..., ..., np.sqrt(1 / 3)),
        "The energy is a little low, from rounding or from summing part of the series. Parseval gives it exactly.": (
            ...,
            ...,
            0.331,
        ),
    },
)
lowpass.hints(
    "You know $H$ but not $h$. Which formula gives one sample of $h$ from $H$, and which gives its whole energy?",
    "Use the inverse DTFT for the two samples: since $H$ is 1 inside the band and 0 outside, it only changes the "
    "limits. Do $n = 0$ separately. For the energy, use Parseval's theorem with $|H|^2$.",
    r"$h(n) = \frac1{2\pi}\int_{-\pi/3}^{\pi/3} e^{j\omega n}\,d\omega$. "
    r"At $n = 0$ you are integrating the constant 1. "
    r"For other $n$, the antiderivative is $e^{j\omega n}/(jn)$, and $e^{j\theta} - e^{-j\theta} = 2j\sin\theta$.",
)
