import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

first_order = value(
    (-0.6, 3.2),
    slips={
        "a₁ has the wrong sign: it stands on the left, with x(n), so it is minus the prediction weight.": (
            3 / 5,
            ...,
        ),
        "a₁ is upside down. In the equation for l = 1, it multiplies r(0).": (-5 / 3, ...),
        "a₁ is upside down, and has the wrong sign. Write out the equation for l = 1.": (5 / 3, ...),
        "a₁ has not been divided by the correlation that it multiplies.": (-3, ...),
        "Give a₁ as one number, without the leading 1 that yule_walker returns.": ([1, -3 / 5], ...),
        "Your σ² is a standard deviation. The variance is wanted.": (..., 3.2**0.5),
        "Your σ² exceeds the signal's power: the term a₁r(1) has come in with the wrong sign.": (
            ...,
            5 + 3 / 5 * 3,
        ),
        "Your σ² is r(0), the power of the whole signal. Part of that is predictable.": (..., 5),
        "Your σ² is only the share of the power that is new. It has not been scaled by r(0).": (
            ...,
            1 - 0.6**2,
        ),
        "Your σ² lacks r(1). In the equation for l = 0, a₁ multiplies r(−1).": (..., 5 - 0.6),
        "Your σ² is r(0) − r(1). Either a₁ is missing from the equation for l = 0, or it multiplies the wrong lag.": (
            ...,
            5 - 3,
        ),
        "Your σ² subtracts a₁² from r(0). In the equation for l = 0, a₁ multiplies r(−1).": (..., 5 - 0.6**2),
        "Your σ² is 0. Either an upside-down a₁ went into it, or it comes from the equation for l = 1.": (
            ...,
            0,
        ),
        "The equation for l = 0 gives σ² itself, so do not square it.": (..., 3.2**2),
        "Your σ² is the power that the model predicts. The noise supplies the rest.": (..., 0.6 * 3),
    },
)

first_order.hints(
    "With $p = 1$ there are two Yule–Walker equations, for $l = 0$ and $l = 1$. Which of them has only "
    "one unknown?",
    "Solve the equation for $l = 1$, whose right side is zero, for $a_1$. Put that, with its sign, into "
    r"the equation for $l = 0$ to get $\sigma^2$. Remember that $r(-1) = r(1)$.",
    "For $l = 1$ the equation is $r(1) + a_1r(0) = 0$, that is, $3 + 5a_1 = 0$. Solve it, and then write "
    "out the one for $l = 0$ in the same way.",
)


def models(rng):
    yield np.array([1, -0.5]), 3.0, 3
    yield np.array([1, -0.75, 0.5]), 4.5, 5
    yield np.array([1, 0.9]), 0.5, 0
    for most in (2, 40):
        poles = np.array([0.9, rng.uniform(0.4, 0.8)]) * np.exp(1j * rng.uniform([0.4, 1.8], [1.2, 2.8]))
        yield np.poly([*poles, *poles.conj()]).real, round(rng.uniform(2, 5), 1), most


def _response(a, length=600):
    return scipy.signal.lfilter([1], a, np.eye(1, length)[0])


def _lag_sums(h, most):
    return np.array([h @ np.append(h, np.zeros(lag))[lag:] for lag in range(most + 1)])


@function(models, points=3, tolerance=1e-3)
def model_correlation(a, variance, most):
    return variance * _lag_sums(_response(a), most)


model_correlation.hints(
    "The model gives you the PSD at any frequency. How is a PSD related to the autocorrelation?",
    "Evaluate the model's PSD on a fine grid round the whole circle, and take the inverse DFT. The grid must be "
    "long enough for the autocorrelation to die away. Or treat the Yule–Walker equations as a linear system "
    "whose unknowns are $r(0)$ to $r(p)$, and carry on from there.",
    "For `a = [1, -0.5]` and a variance of 3, `np.fft.fft(a, 1024)` is $A$ at 1024 frequencies, and the PSD starts "
    "at $3/0.5^2 = 12$. As a check, the equations $r(0) - 0.5r(1) = 3$ and $r(1) - 0.5r(0) = 0$ give $r(0) = 4$.",
)


def _from_psd(S, most):
    return np.fft.ifft(S).real[: most + 1]


def _gain(a, points=1024):
    return 1 / np.abs(np.fft.fft(a, points))


for text, wrong in {
    "Your r(0) is the noise's variance. The filter adds to that power.": lambda a, variance, most: (
        model_correlation.oracle(a, variance, most) / _lag_sums(_response(a), 0)
    ),
    "That is for noise of variance 1. Scale it by the variance that is given.": lambda a, variance, most: (
        model_correlation.oracle(a, 1, most)
    ),
    "The variance has been squared. It is σ² already.": lambda a, variance, most: model_correlation.oracle(
        a, variance**2, most
    ),
    "You scale by the standard deviation. An autocorrelation is a power, and scales with the variance.": (
        lambda a, variance, most: model_correlation.oracle(a, variance**0.5, most)
    ),
    "You have divided by r(0). Return the autocorrelation itself.": lambda a, variance, most: (
        _lag_sums(_response(a), most) / _lag_sums(_response(a), 0)
    ),
    "That is the impulse response, times the variance. It still has to be correlated with itself.": (
        lambda a, variance, most: variance * _response(a, most + 1)
    ),
    "The impulse response is cut off at the last lag. All of it contributes to every lag.": (
        lambda a, variance, most: variance * _lag_sums(_response(a, most + 1), most)
    ),
    "That is for noise through A(z). The model sends it through 1/A(z).": lambda a, variance, most: (
        variance * _lag_sums(a, most)
    ),
    "The gain has not been squared. The PSD is σ²/|A|².": lambda a, variance, most: _from_psd(
        variance * _gain(a), most
    ),
    "Your PSD covers only 0 to π, as from freqz. The inverse DFT needs the whole circle.": (
        lambda a, variance, most: _from_psd(variance * _gain(a)[:512] ** 2, most)
    ),
    "The last lag is missing. The lags from 0 to most make most + 1 values.": lambda a, variance, most: (
        model_correlation.oracle(a, variance, most)[:-1]
    ),
}.items():
    model_correlation.slip(text)(wrong)


def errors(rng):
    yield np.array([-0.5]), np.array([1.0, 0, 2])
    yield np.array([-0.5, 0.5]), np.array([1.0, 0, 0, 0, 0])
    yield np.array([0.3, -0.6, 0.8]), np.array([2.0, -1])
    for stages in (3, 6):
        yield (
            rng.uniform(0.2, 0.8, stages).round(2) * rng.choice([-1, 1], stages),
            rng.normal(size=14).round(2),
        )


def _coefficients(ks):
    a = np.ones(1)
    for k in ks:
        a = np.append(a, 0) + k * np.append(0, a[::-1])
    return a


@function(errors, points=3, forbid=["scipy.signal.lfilter", "scipy.signal.sosfilt"])
def inverse_lattice(ks, error):
    return scipy.signal.lfilter([1], _coefficients(ks), error)


inverse_lattice.hints(
    "At time $n$ you know the *last* stage's $f$, and every $g$ from time $n - 1$. Which $f$ can you find next?",
    "Keep an array of the delayed $g$. For each sample, go from the last stage down to the first: solve the stage's "
    "first equation for $f_{m-1}$, and use that in its second equation to get the new $g_m$. At the bottom, $f_0$ is "
    "the output, and is also the new $g_0$. Do not overwrite a $g$ before you have used it.",
    "Take `ks = [-0.5, 0.5]` and an impulse. At $n = 0$ the delays are empty, so $f_2 = f_1 = f_0 = 1$, which leaves "
    r"$g_0 = 1$ and $g_1 = -0.5$. At $n = 1$, $f_2 = 0$, so $f_1 = 0 - 0.5 \cdot (-0.5) = 0.25$. What is $f_0$?",
)


def _stages(ks, error, new_g):
    """The inverse lattice, with `new_g(k, f below, f above, delayed g)` for its second equation."""
    g, x = np.zeros(len(ks) + 1), []
    for f in error:
        for m in reversed(range(len(ks))):
            above, f = f, f - ks[m] * g[m]
            g[m + 1] = new_g(ks[m], f, above, g[m])
        g[0] = f
        x.append(f)
    return np.array(x)


for text, wrong in {
    "That is the forward lattice, which makes the error from the signal. Undo it.": lambda ks, error: (
        np.convolve(_coefficients(ks), error)[: len(error)]
    ),
    "You undo the stages in the order in which they were applied. Begin with the last.": lambda ks, error: (
        inverse_lattice.oracle(ks[::-1], error)
    ),
    "Every k has the wrong sign. Solving for the lower f subtracts k g, and the equation for g is unchanged.": (
        lambda ks, error: inverse_lattice.oracle(-ks, error)
    ),
    "The equation for g keeps its plus sign. Only the one for f is turned round.": lambda ks, error: _stages(
        ks, error, lambda k, below, above, late: late - k * below
    ),
    "The new g takes the f that enters the stage in the forward lattice. Find that f first.": (
        lambda ks, error: _stages(ks, error, lambda k, below, above, late: late + k * above)
    ),
    "You use the k as the coefficients of A(z). Each g needs k times f added to it, as well as its delay.": (
        lambda ks, error: scipy.signal.lfilter([1], np.append(1, ks), error)
    ),
    "Your stages are separate one-pole filters in a row. In a lattice they are linked through g.": (
        lambda ks, error: scipy.signal.lfilter([1], np.poly(-ks), error)
    ),
    "Your result is the error, unchanged. Does the output ever get stored as the new g₀?": lambda ks, error: (
        error
    ),
}.items():
    inverse_lattice.slip(text)(wrong)


FS = 8000


def vowels(rng):
    for centres in ((700, 1200, 2600), (350, 2200, 3000), (520, 1600, 2450), (420, 950, 2400)):
        formants = np.array(centres) + rng.uniform(-50, 50, 3)
        poles = np.exp((2j * formants - rng.uniform(70, 110, 3)) * np.pi / FS)
        pulses = np.arange(800) % rng.integers(64, 89) == 0
        x = scipy.signal.lfilter([1], np.poly([0.7, *poles, *poles.conj()]).real, pulses)[400:]
        yield 0.1 * x / x.std() + rng.normal(0, 3e-5, 400), formants


def _formant_cause(found, formants):
    suspects = {
        "They are right, but not in rising order.": np.sort(found),
        "Those are angles in radians per sample. Turn them into hertz.": found * FS / (2 * np.pi),
        "Those are in cycles per sample. Multiply by the sampling rate.": found * FS,
        "They are twice too high. An angle of 2π, not π, stands for the sampling rate.": found / 2,
        "They are half of what they should be. An angle of π stands for 4000 Hz.": found * 2,
        "The 2π is missing from your conversion to hertz.": found / (2 * np.pi),
    }
    for words, mended in suspects.items():
        if np.abs(mended - formants).max() < 40:
            return words
    if found.min() < 0:
        return "A negative frequency belongs to a conjugate pole. Keep only the poles above the real axis."
    if found.min() < 1 or abs(found.max() - FS / 2) < 1:
        return "A pole on the real axis only tilts the spectrum. It is not a formant."
    if np.diff(np.sort(found)).min() < 130:
        return (
            "Two of yours lie on one hill, as do neighbouring harmonics, or the poles of too high an order."
        )
    if np.sum(np.abs(found[:, None] - formants).min(axis=0) < 40) == 2:
        return "Two formants are found. The third value may be a broad pole, or the order may be too low."
    return ""


@goal(vowels)
def find_formants(result, x, *, formants):
    found = numbers(result)
    require(
        len(found) == 3,
        f"You return {len(found)} frequencies, but there are three formants."
        + " Leave out the conjugates, the real poles and the broad ones." * (len(found) > 3),
    )
    require(
        np.abs(found - formants).max() < 40,
        f"You give {', '.join(f'{f:.4g}' for f in found)} for formants at "
        f"{', '.join(f'{f:.0f}' for f in formants)} Hz. {_formant_cause(found, formants)}".strip(),
    )


find_formants.hints(
    "How many poles do three formants and a slope need? If you allow a few more, how can you tell the spare ones?",
    "Fit a model with a few poles to spare, and find the roots of its coefficients. Of those above the real axis, "
    "keep the three that are nearest to the unit circle. Turn their angles into hertz, and sort them.",
    "After `roots = np.roots(fit(x, 10)[0])`, the upper poles are `roots[roots.imag > 0]`. A formant under 120 Hz "
    r"wide has a radius above about $1 - 120\pi/8000 = 0.95$. `np.argsort` of their magnitudes ranks them.",
)


def _poles(x, order):
    x = x * np.hanning(len(x))
    r = _lag_sums(x, order)
    return np.roots(np.append(1, scipy.linalg.solve_toeplitz(r[:-1], -r[1:])))


def _sharpest(poles):
    return np.sort(np.angle(poles[np.argsort(-np.abs(poles))[:3]])) * FS / (2 * np.pi)


def _formants(x, order=10):
    poles = _poles(x, order)
    return _sharpest(poles[poles.imag > 0])


for words, wrong in {
    "rising order": lambda x: _formants(x)[::-1],
    "radians per sample": lambda x: _formants(x) * 2 * np.pi / FS,
    "cycles per sample": lambda x: _formants(x) / FS,
    "twice too high": lambda x: 2 * _formants(x),
    "half of what": lambda x: _formants(x) / 2,
    "2π is missing": lambda x: 2 * np.pi * _formants(x),
    "conjugate pole": lambda x: _sharpest(_poles(x, 10)),
    "real axis": lambda x: np.append(0, _formants(x)[:2]),
    "Leave out the conjugates": lambda x: np.angle(_poles(x, 10)) * FS / (2 * np.pi),
    "one hill": lambda x: np.sort(np.argsort(-np.abs(np.fft.rfft(x * np.hanning(400))))[:3]) * FS / 400,
    "broad pole": lambda x: np.append(_formants(x)[:2], 3600),
}.items():
    find_formants.rejects(words)(wrong)


added_noise = written()
