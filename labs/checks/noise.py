import math

import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written

# Every statistical limit that decides a mark lies at least six standard deviations from what a right answer
# gives. The narrower ones only choose the words for an answer that has failed.


def _posterior(prior, hit, false_alarm):
    return prior * hit / (prior * hit + (1 - prior) * false_alarm)


_ONCE, _TWICE = _posterior(0.001, 0.996, 0.018), _posterior(0.001, 0.996**2, 0.018**2)

two_positives = value(
    _TWICE,
    tolerance=3e-3,  # room for working to three decimal places at every step
    slips={
        "That allows for only one false alarm. Either you stopped after one test, "
        "or the healthy were tested only once.": _ONCE,
        "That is the chance of two positives if you are ill. Bayes' rule turns it round.": 0.996**2,
        "Give a probability between 0 and 1, not a percentage.": 100 * _TWICE,
        "You have squared the result of Bayes' rule. It is the tests that are independent, "
        "so combine them first.": _ONCE**2,
        "You have left out how rare the illness is.": _posterior(0.5, 0.996**2, 0.018**2),
        "You have added the results of two single tests. Both concern the same illness, so they do not add.": (
            2 * _ONCE
        ),
        "That treats each test as a separate chance of being ill. The second must start from what the first showed.": (
            1 - (1 - _ONCE) ** 2
        ),
        "The false-alarm rate is ten times too large: 1.8% is 0.018.": _posterior(0.001, 0.996**2, 0.18**2),
        "The prior is ten times too large: one in a thousand is 0.001.": _posterior(0.01, 0.996**2, 0.018**2),
        "The prior is ten times too small: one in a thousand is 0.001.": (
            _posterior(0.0001, 0.996**2, 0.018**2)
        ),
        "You have squared the prior too. There are two tests, but you are ill or healthy only once.": (
            0.000996**2 / (0.000996**2 + (0.999 * 0.018) ** 2)
        ),
        "That is the probability that you are healthy.": 1 - _TWICE,
        "That is only the top of Bayes' rule. Divide by the chance of two positives from anyone.": (
            0.001 * 0.996**2
        ),
        "That is the chance that anyone gets two positives, the bottom of Bayes' rule.": (
            0.001 * 0.996**2 + 0.999 * 0.018**2
        ),
        "Those are the odds of ill against healthy. The denominator must count the ill as well.": (
            _TWICE / (1 - _TWICE)
        ),
        "You have squared the overall chance of a positive. "
        "The results are independent only within the ill, or within the healthy.": (
            0.001 * 0.996**2 / (0.001 * 0.996 + 0.999 * 0.018) ** 2
        ),
        "The false-alarm rate is given as 1.8%. The 0.4% is the share of the ill that the test misses.": (
            _posterior(0.001, 0.996**2, 0.004**2)
        ),
        "For the healthy you need the chance of a positive result, and 98.2% is that of a negative one.": (
            _posterior(0.001, 0.996**2, 0.982**2)
        ),
        "The first test's result was rounded to 5% before the second. Keep all its digits.": (
            _posterior(0.05, 0.996, 0.018)
        ),
    },
)

two_positives.hints(
    "When you walk in for the second test, are you still a random person with a chance of one in a thousand?",
    "Either use Bayes' rule twice, with the first result as the prior for the second, or use it once for "
    "the event that both tests are positive. Independent chances multiply, separately for the ill and for "
    "the healthy.",
    "Picture a million people: 1000 are ill and 999,000 healthy. The first test flags 996 of the ill and "
    "17,982 of the healthy. Test only those again. How many of each group are flagged a second time?",
)


peak_meter = value(
    (3 / 4, 3 / 80),
    points=2,
    slips={
        "That mean belongs to the smallest of the three. The largest is below ξ only if all three are.": (
            1 / 4,
            ...,
        ),
        "That is the mean of one sample, or of their average. The largest tends to lie higher.": (1 / 2, ...),
        "You have integrated with the CDF. Differentiate it first, to get the density.": (1 / 5, ...),
        "The mean is right, but the second number is the mean square. Subtract the squared mean.": (
            3 / 4,
            3 / 5,
        ),
        "The mean is right, but the second number is the standard deviation.": (3 / 4, (3 / 80) ** 0.5),
    },
)

peak_meter.hints(
    "What must be true of each of the three samples, if the meter is to read 0.5 or less?",
    "Multiply the three samples' chances of lying below a level, which gives the CDF. Differentiate for the density. "
    "Integrate to get the mean and the mean square, and from those find the variance.",
    r"One sample is at most 0.5 with probability 0.5, so all three are with probability 0.125. That is $F(0.5)$. "
    r"What is $F(\xi)$, and what is its slope?",
)


def _near(measured, wanted, margin):
    return abs(measured / wanted - 1) < margin


def _explanation(measured, suspects, margin):
    """The sentence for the first suspect value that the measurement matches, if any."""
    return next((sentence for sentence, wrong in suspects.items() if _near(measured, wrong, margin)), "")


def _require_white(noise):
    likeness = abs(np.vdot(noise[1:], noise[:-1]) / np.vdot(noise, noise))
    require(
        likeness < 6.5 / np.sqrt(len(noise)),
        f"Neighbouring samples are related, with a correlation of {likeness:.2f}. They must be independent.",
    )


def orders(rng):
    # At the first variance, each way of confusing σ², σ and α gives a clearly different result.
    yield 8000, round(rng.uniform(14, 20), 1), np.random.default_rng(rng.integers(2**32))
    yield 8000, round(rng.uniform(0.2, 0.4), 2), np.random.default_rng(rng.integers(2**32))


def _shape_cause(x):
    """What the samples look like, if that is plainly not a Laplacian of any mean and variance."""
    z = (x - x.mean()) / x.std()
    if x.min() >= 0 and abs(np.mean(z**3) - 2) < 0.6:
        return "Your samples are exponential and never negative. A Laplacian has such a tail on both sides."
    if abs(np.mean(z**3)) > 1:
        return "Your samples are lopsided. A Laplacian has the same tail on both sides."
    if abs(np.mean(z**4) - 3) < 0.35:
        return "Your samples look Gaussian. A Laplacian has a sharper peak and heavier tails."
    if np.mean(z**4) < 2.6:
        return "Your samples have lighter tails than even Gaussian noise. A Laplacian's are heavier."
    if np.mean(np.abs(z)) < 0.67:
        return "Your samples have a sharper peak and heavier tails than a Laplacian."
    return ""


def _scale_cause(measured, variance):
    suspects = {
        "It is twice too large. A Laplacian of scale α has variance 2α², so α is not the standard deviation.": (
            2 * variance
        ),
        "You have used the variance as the standard deviation.": variance**2,
        "You have used the variance as the scale α.": 2 * variance**2,
        "Your scale is half the variance, which is α². A square root is missing.": variance**2 / 2,
        "It is half as large, as when the 2 of 2α² is left outside the square root.": variance / 2,
        "It is four times too large, as when 2α² is solved for α by multiplying by 2.": 4 * variance,
        "That is the variance for α = 1, so the variance asked for has not set the scale.": 2,
        "Your samples have unit variance, and have not been scaled to the one asked for.": 1,
    }
    return _explanation(measured, suspects, 0.11)


@goal(orders)
def laplacian_noise(result, size, variance, rng):
    require(
        not isinstance(result, float),
        f"Your result is one number. Ask the generator for {size}, with size=size.",
    )
    x = numbers(result, (size,))
    require(np.ptp(x) > 0, "All your samples are equal. Each needs a random draw of its own.")
    shape = _shape_cause(x)
    offset = _explanation(
        x.mean(),
        {
            "The scale has become the mean: the first argument of rng.laplace is the mean.": (
                np.sqrt(variance / 2)
            ),
            "The variance has become the mean: the first argument of rng.laplace is the mean.": variance,
        },
        0.05,
    )
    require(
        abs(x.mean()) <= 6.5 * x.std() / np.sqrt(size),
        f"The mean is {x.mean():.3g}, but it should be 0. {shape or offset}".strip(),
    )
    require(
        _near(x.var(), variance, 0.18),
        f"The variance is {x.var():.3g}, not {variance}. {shape or _scale_cause(x.var(), variance)}".strip(),
    )
    z = np.sort(x) / np.sqrt(variance / 2)
    cdf = 0.5 - 0.5 * np.sign(z) * np.expm1(-np.abs(z))
    distance = np.abs(cdf - (np.arange(size) + 0.5) / size).max()
    # The Dvoretzky-Kiefer-Wolfowitz inequality: a right answer goes further once in 10⁹ tries at most.
    require(
        distance < np.sqrt(np.log(2e9) / (2 * size)),
        f"The variance is right, but the shape is not Laplacian. {shape}".strip(),
    )
    _require_white(x)


laplacian_noise.hints(
    r"The table describes a Laplacian by its scale $\alpha$. Is that the variance, the standard deviation, "
    "or neither?",
    r"Solve the table's variance formula for $\alpha$. Then draw samples of that scale: `rng.laplace` "
    r"takes a mean, a scale and a size, or you can scale the gallery's recipe, which has $\alpha = 1$.",
    r"For a variance of 18 you need $2\alpha^2 = 18$, so $\alpha = 3$. Do the same with `variance` in "
    "place of 18, and test your samples with `np.var`.",
)


@laplacian_noise.rejects("α is not the standard deviation")
def _(size, variance, rng):
    return rng.laplace(0, np.sqrt(variance), size)


@laplacian_noise.rejects("the variance as the standard deviation")
def _(size, variance, rng):
    return variance * rng.laplace(0, np.sqrt(0.5), size)


@laplacian_noise.rejects("the variance as the scale")
def _(size, variance, rng):
    return rng.laplace(0, variance, size)


@laplacian_noise.rejects("not Laplacian")
def _(size, variance, rng):
    return rng.normal(0, np.sqrt(variance), size)


@laplacian_noise.rejects("Neighbouring samples")
def _(size, variance, rng):
    return np.sort(rng.laplace(0, np.sqrt(variance / 2), size))


@laplacian_noise.rejects("square root is missing")
def _(size, variance, rng):
    return rng.laplace(0, variance / 2, size)


@laplacian_noise.rejects("outside the square root")
def _(size, variance, rng):
    return rng.laplace(0, np.sqrt(variance) / 2, size)


@laplacian_noise.rejects("multiplying by 2")
def _(size, variance, rng):
    return rng.laplace(0, np.sqrt(2 * variance), size)


@laplacian_noise.rejects("for α = 1")
def _(size, variance, rng):
    return rng.laplace(size=size)


@laplacian_noise.rejects("unit variance")
def _(size, variance, rng):
    return rng.laplace(0, np.sqrt(0.5), size)


@laplacian_noise.rejects("scale has become the mean")
def _(size, variance, rng):
    return rng.laplace(np.sqrt(variance / 2), size=size)


@laplacian_noise.rejects("variance has become the mean")
def _(size, variance, rng):
    return rng.laplace(variance, size=size)


@laplacian_noise.rejects("never negative")
def _(size, variance, rng):
    return rng.exponential(np.sqrt(variance / 2), size)


@laplacian_noise.rejects("lopsided")
def _(size, variance, rng):
    return np.sqrt(variance) * (rng.exponential(size=size) - 1)


@laplacian_noise.rejects("look Gaussian")
def _(size, variance, rng):
    return rng.normal(0, np.sqrt(variance / 2), size)


@laplacian_noise.rejects("lighter tails")
def _(size, variance, rng):
    return np.sqrt(3 * variance) * rng.uniform(-1, 1, size)


@laplacian_noise.rejects("heavier tails than a Laplacian")
def _(size, variance, rng):
    return np.sqrt(variance) * rng.normal(size=size) * rng.normal(size=size)


@laplacian_noise.rejects("are equal")
def _(size, variance, rng):
    return np.full(size, rng.laplace(0, np.sqrt(variance / 2)))


@laplacian_noise.rejects("one number")
def _(size, variance, rng):
    return rng.laplace(0, np.sqrt(variance / 2))


def limits(rng):
    yield 2.0, 1.0
    for variance in (0.25, 9.0):
        yield round(rng.uniform(0.5, 3) * variance**0.5, 2), variance


@function(limits, tolerance=1e-4)
def alarm_rate(limit, variance):
    return math.erfc(limit / math.sqrt(2 * variance))


alarm_rate.hints(
    "Sketch the bell curve and shade every value that rings the alarm. How many separate pieces have you "
    "shaded?",
    "Express the limit as a number of standard deviations. The error function gives the probability of "
    "staying within that many, and the alarm rings in every other case.",
    r"With `limit = 6` and `variance = 9`, $\sigma = 3$, so $k = 2$. A sample stays within two standard "
    r"deviations with probability $\operatorname{erf}(2/\sqrt2) = 0.9545$. What is left for the alarm?",
)


@alarm_rate.slip("You have used the variance as the standard deviation. SciPy's `scale` is σ.")
def _(limit, variance):
    return alarm_rate.oracle(limit, variance**2)


@alarm_rate.slip("That is one tail. Large negative samples ring the alarm too.")
def _(limit, variance):
    return alarm_rate.oracle(limit, variance) / 2


@alarm_rate.slip("That is the probability that the alarm stays silent.")
def _(limit, variance):
    return 1 - alarm_rate.oracle(limit, variance)


@alarm_rate.slip("The √2 in erf(k/√2) is missing, or has cancelled.")
def _(limit, variance):
    return math.erfc(limit / math.sqrt(variance))


@alarm_rate.slip("There is one √2 too many. It belongs with erf, and stats.norm does not need it.")
def _(limit, variance):
    return math.erfc(limit / math.sqrt(variance) / 2)


@alarm_rate.slip("The limit is multiplied by √2 where it should be divided. Check the brackets.")
def _(limit, variance):
    return math.erfc(limit * math.sqrt(2 / variance))


@alarm_rate.slip("The limit is multiplied by σ where it should be divided. Check the brackets.")
def _(limit, variance):
    return alarm_rate.oracle(limit, 1 / variance)


@alarm_rate.slip("That is for noise of variance 1. Measure the limit in standard deviations first.")
def _(limit, variance):
    return alarm_rate.oracle(limit, 1)


@alarm_rate.slip("That is one tail only, and it uses the variance as the standard deviation.")
def _(limit, variance):
    return alarm_rate.oracle(limit, variance**2) / 2


@alarm_rate.slip(
    "That is the CDF, the probability of lying below the limit. The alarm rings in the two tails."
)
def _(limit, variance):
    return 1 - alarm_rate.oracle(limit, variance) / 2


@alarm_rate.slip("That is twice the CDF, the area below the limit. The tail is the area above it.")
def _(limit, variance):
    return 2 - alarm_rate.oracle(limit, variance)


@alarm_rate.slip("You have doubled a probability that already counts both tails.")
def _(limit, variance):
    return 2 * alarm_rate.oracle(limit, variance)


@alarm_rate.slip("That is the law for complex Gaussian noise. This noise is real.")
def _(limit, variance):
    return math.exp(-(limit**2) / variance)


@alarm_rate.slip("That is the height of the density at the limit. A probability is an area under it.")
def _(limit, variance):
    return math.exp(-(limit**2) / (2 * variance)) / math.sqrt(2 * math.pi * variance)


@alarm_rate.slip("That is twice the height of the density at the limit. A probability is an area under it.")
def _(limit, variance):
    return 2 * math.exp(-(limit**2) / (2 * variance)) / math.sqrt(2 * math.pi * variance)


def transmissions(rng):
    n = np.arange(2000)
    # At this level and SNR, each usual mistake gives a clearly different noise power.
    s = rng.uniform(0.03, 0.035) * (1 + np.cos(0.05 * n)) * np.exp(1j * rng.uniform(0.3, 2.8) * n)
    yield s, int(rng.integers(20, 22)), np.random.default_rng(rng.integers(2**32))
    # This one has a mean, so its power is not its variance.
    s = 3 + 2j + 2 * np.exp(1j * rng.uniform(0.3, 2.8) * n)
    yield s, int(rng.integers(-5, -1)) + 0.5, np.random.default_rng(rng.integers(2**32))


def _noise_power(s, snr_db):
    return np.mean(np.abs(s) ** 2) / 10 ** (snr_db / 10)


def _power_cause(power, s, snr_db):
    wanted, ratio, size = _noise_power(s, snr_db), 10 ** (snr_db / 10), np.abs(s)
    suspects = {
        "You have used the signal's variance, which leaves out the power of its mean.": np.var(s) / ratio,
        "It is twice too large. The real and imaginary parts should each carry half of it.": 2 * wanted,
        "It is half as large, as when σ is halved for each part. It is the variance that they share.": (
            wanted / 2
        ),
        "You have used the variance as the standard deviation.": wanted**2,
        "For each part, you have used the variance as the standard deviation.": wanted**2 / 2,
        "You have used the variance as the standard deviation, and not shared it between the parts.": (
            2 * wanted**2
        ),
        "The SNR is a ratio of powers, so it takes 10 log10, not 20 log10.": _noise_power(s, snr_db / 2),
        "You have divided an amplitude by the ratio of powers.": wanted / ratio,
        "The ratio is upside down: the SNR is the signal's power over the noise's.": wanted * ratio**2,
        "You have divided by snr_db itself. Convert the decibels to a ratio first.": wanted * ratio / snr_db,
        "That is standard complex noise, which has not been scaled.": 2,
        "That is noise of unit power, which has not been scaled.": 1,
        "Decibels are undone by a power of 10, not by np.exp.": wanted * ratio / np.exp(snr_db / 10),
        "In Python, 10**snr_db/10 divides after the power. Put the exponent in brackets.": (
            wanted * ratio * 10.0 ** (1 - snr_db)
        ),
        "That would suit a signal of power 1. Measure the power of s.": 1 / ratio,
        "You have used the signal's energy, a sum. Its power is a mean.": len(s) * wanted,
        "You have used the signal's peak power instead of its mean power.": size.max() ** 2 / ratio,
        "You have squared the mean of |s|. Square first, and then average.": size.mean() ** 2 / ratio,
        "You have used the mean of |s| as the power, without squaring.": size.mean() / ratio,
        "You have used the signal's RMS value as its power.": np.sqrt(np.mean(size**2)) / ratio,
        "You have averaged s², in which complex values cancel. The power needs |s|².": (
            abs(np.mean(s**2)) / ratio
        ),
    }
    return _explanation(power, suspects, 0.09)


def _form_cause(noise, s):
    """What is plainly wrong with the noise, whatever its power."""
    power, spread = np.mean(np.abs(noise) ** 2), np.var(noise)
    if spread < 1e-9 * power:
        return "The same value is added to every sample. Draw a new one for each."
    if spread < 0.8 * power:
        if min(noise.real.min(), noise.imag.min()) >= 0:
            return "Neither part of the noise is ever negative, as with rng.random. It must be Gaussian, of mean 0."
        return "The noise does not have a mean of 0."
    if np.corrcoef(np.abs(noise), np.abs(s))[0, 1] > 0.25:
        return (
            "The noise grows and shrinks with |s(n)|. It should be added at one level, set by the mean power."
        )
    if np.var(noise.imag) < 1e-9 * power:
        return "The noise is purely real. It needs an imaginary part too, drawn separately."
    if abs(np.corrcoef(noise.real, noise.imag)[0, 1]) > 0.9:
        return "The real and imaginary parts of the noise move together. They must be separate draws."
    if not 0.7 < np.var(noise.real) / np.var(noise.imag) < 1 / 0.7:
        return (
            f"The real part of the noise has variance {np.var(noise.real):.3g} and the imaginary part "
            f"{np.var(noise.imag):.3g}. Scale both alike."
        )
    if np.mean(np.abs(noise) ** 4) < 1.6 * power**2:
        return "The noise is not Gaussian: its tails are too light, like those of uniform noise."
    return ""


@goal(transmissions)
def add_noise(result, s, snr_db, rng):
    x = numbers(result, s.shape, real=False)
    noise = x - s
    power, wanted = np.mean(np.abs(noise) ** 2), _noise_power(s, snr_db)
    require(power > 0, "You have not added any noise.")
    require(x.imag.any(), "Your result is real, but both the signal and the noise are complex.")
    require(
        abs(np.vdot(s, x)) > 0.2 * np.vdot(s, s).real or power > 10 * max(wanted, np.mean(np.abs(s) ** 2)),
        "The signal is missing from your result. Return the signal plus the noise.",
    )
    form = _form_cause(noise, s)
    require(
        _near(power, wanted, 0.15),
        f"The noise power is {power:.3g}, but it should be {wanted:.3g}. "
        f"{form or _power_cause(power, s, snr_db)}".strip(),
    )
    require(
        abs(np.mean(noise**2)) < 0.2 * power,
        form or "The real and imaginary parts of the noise are not independent and of equal variance.",
    )
    require(
        abs(np.mean(np.abs(noise)) / np.sqrt(power) - np.sqrt(np.pi) / 2) < 0.025,
        form or "The noise is not Gaussian.",
    )
    _require_white(noise)


add_noise.hints(
    "If the real and imaginary parts of the noise each have variance 1, what is the power of the complex "
    "noise?",
    "Measure the signal's power, and turn the decibels into a ratio of powers. Those two give the noise "
    "variance. Share it between two separate Gaussian draws, and remember that `rng.normal` wants a "
    "standard deviation.",
    "Suppose the signal's power is 8 and the SNR is 20 dB. The ratio is $10^{20/10} = 100$, so the noise "
    "needs a power of 0.08 in all. What variance does that leave for each part, and so what standard "
    "deviation?",
)


def _complex(s, rng):
    return rng.normal(size=len(s)) + 1j * rng.normal(size=len(s))


def _with_power(power, s, rng):
    return s + np.sqrt(power / 2) * _complex(s, rng)


@add_noise.rejects("each carry half")
def _(s, snr_db, rng):
    return s + np.sqrt(_noise_power(s, snr_db)) * _complex(s, rng)


@add_noise.rejects("the variance as the standard deviation")
def _(s, snr_db, rng):
    return s + _noise_power(s, snr_db) / 2 * _complex(s, rng)


@add_noise.rejects("not 20 log10")
def _(s, snr_db, rng):
    return s + np.sqrt(_noise_power(s, snr_db / 2) / 2) * _complex(s, rng)


@add_noise.rejects("separate draws")
def _(s, snr_db, rng):
    return s + np.sqrt(_noise_power(s, snr_db) / 2) * (1 + 1j) * rng.normal(size=len(s))


@add_noise.rejects("not Gaussian")
def _(s, snr_db, rng):
    return s + np.sqrt(1.5 * _noise_power(s, snr_db)) * (rng.uniform(-1, 1, (len(s), 2)) @ [1, 1j])


@add_noise.rejects("power of its mean")
def _(s, snr_db, rng):
    return _with_power(np.var(s) / 10 ** (snr_db / 10), s, rng)


@add_noise.rejects("σ is halved")
def _(s, snr_db, rng):
    return _with_power(_noise_power(s, snr_db) / 2, s, rng)


@add_noise.rejects("not shared it")
def _(s, snr_db, rng):
    return _with_power(2 * _noise_power(s, snr_db) ** 2, s, rng)


@add_noise.rejects("divided an amplitude")
def _(s, snr_db, rng):
    return _with_power(_noise_power(s, 2 * snr_db), s, rng)


@add_noise.rejects("upside down")
def _(s, snr_db, rng):
    return _with_power(_noise_power(s, -snr_db), s, rng)


@add_noise.rejects("snr_db itself")
def _(s, snr_db, rng):
    return _with_power(_noise_power(s, 0) / abs(snr_db), s, rng)


@add_noise.rejects("signal of power 1")
def _(s, snr_db, rng):
    return _with_power(_noise_power(1, snr_db), s, rng)


@add_noise.rejects("energy")
def _(s, snr_db, rng):
    return _with_power(len(s) * _noise_power(s, snr_db), s, rng)


@add_noise.rejects("peak power")
def _(s, snr_db, rng):
    return _with_power(_noise_power(np.abs(s).max(), snr_db), s, rng)


@add_noise.rejects("Square first")
def _(s, snr_db, rng):
    return _with_power(_noise_power(np.abs(s).mean(), snr_db), s, rng)


@add_noise.rejects("without squaring")
def _(s, snr_db, rng):
    return _with_power(np.abs(s).mean() / 10 ** (snr_db / 10), s, rng)


@add_noise.rejects("RMS value")
def _(s, snr_db, rng):
    return _with_power(np.sqrt(_noise_power(s, 0)) / 10 ** (snr_db / 10), s, rng)


@add_noise.rejects("complex values cancel")
def _(s, snr_db, rng):
    return _with_power(np.mean(s**2) / 10 ** (snr_db / 10), s, rng)


@add_noise.rejects("grows and shrinks")
def _(s, snr_db, rng):
    return _with_power(np.abs(s) ** 2 / 10 ** (snr_db / 10), s, rng)


@add_noise.rejects("rng.random")
def _(s, snr_db, rng):
    return s + np.sqrt(_noise_power(s, snr_db) / 2) * (rng.random((len(s), 2)) @ [1, 1j])


@add_noise.rejects("purely real")
def _(s, snr_db, rng):
    return s + np.sqrt(_noise_power(s, snr_db)) * rng.normal(size=len(s))


@add_noise.rejects("Scale both alike")
def _(s, snr_db, rng):
    return s + np.sqrt(_noise_power(s, snr_db) / 2) * rng.normal(size=len(s)) + 1j * rng.normal(size=len(s))


@add_noise.rejects("same value")
def _(s, snr_db, rng):
    return s + np.sqrt(_noise_power(s, snr_db) / 2) * _complex([0], rng)


@add_noise.rejects("signal is missing")
def _(s, snr_db, rng):
    return _with_power(_noise_power(s, snr_db), s, rng) - s


@add_noise.rejects("result is real")
def _(s, snr_db, rng):
    return _with_power(_noise_power(s, snr_db), s, rng).real


@add_noise.rejects("standard complex noise")
def _(s, snr_db, rng):
    return s + _complex(s, rng)


@add_noise.rejects("unit power")
def _(s, snr_db, rng):
    return _with_power(1, s, rng)


@add_noise.rejects("np.exp")
def _(s, snr_db, rng):
    return _with_power(_noise_power(s, 0) / np.exp(snr_db / 10), s, rng)


@add_noise.rejects("in brackets")
def _(s, snr_db, rng):
    return _with_power(_noise_power(s, 0) / (10.0**snr_db / 10), s, rng)


heavy_tails = written()
