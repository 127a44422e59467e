import math
from statistics import NormalDist

import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

readings_needed = value(
    13,
    slips={
        "That is for the factor 1.96, which needs a known σ. Student's factor is larger.": 10,
        "That is for a factor of about 2. Student's factor depends on N, and is larger here.": 11,
        "With that many, the interval still reaches just beyond 0.5 dB.": 12,
        "That is enough, but it is not the smallest number. Student's factor falls as N grows.": 14,
        "You have kept the factor 3.18, which belongs to four readings. It falls as N grows.": 26,
        "Your factor leaves 5% in each tail, which makes a 90% interval.": 9,
        "That makes the whole interval 0.5 dB long. It may reach 0.5 dB to each side.": 42,
    },
)

readings_needed.hints(
    "Two things in the half-width change when you take another reading. Which are they?",
    "You cannot solve for $N$ directly, because Student's factor depends on it. Compute the half-width for each $N$ "
    "in turn, and stop at the first that is small enough.",
    "For $N = 6$ the factor is `stats.t.ppf(0.975, 5)`, or 2.57, so the half-width is "
    r"$2.57 \cdot 0.8/\sqrt6 = 0.84$ dB. That is too wide. Put this into a loop.",
)


def polls(rng):
    yield from [(0, 20), (20, 20), (555, 1000)]
    yield int(rng.integers(3, 15)), int(rng.integers(30, 90))


def _arcsine(k, N, deviations=2, keep=True):
    angles = np.arccos(1 - 2 * k / N) + np.array([-1, 1]) * deviations / np.sqrt(N)  # twice g
    return list((1 - np.cos(angles.clip(0, np.pi) if keep else angles)) / 2)


@function(polls, tolerance=1e-4)
def poll_interval(k, N):
    return _arcsine(k, N)


poll_interval.hints(
    "On which scale is the error bar the same width for every poll: that of the proportion, or that of "
    "the angle? How do you get back from it?",
    "Turn $k/N$ into an angle with $g$. Step down and up by two of the angle's standard deviations, and "
    "clip both ends. Then undo $g$ at each end, reversing its two operations in the opposite order.",
    r"For 25 yeses out of 100, the angle is $\arcsin\sqrt{0.25} = 0.5236$ and its standard deviation is "
    r"$1/(2\sqrt{100}) = 0.05$. So the ends are the angles 0.4236 and 0.6236. Which proportions have those "
    "angles?",
)


@poll_interval.slip("An angle below 0 or above π/2 folds back when you square its sine. Clip it first.")
def _(k, N):
    return _arcsine(k, N, keep=False)


@poll_interval.slip("That is one standard deviation either side. Go two.")
def _(k, N):
    return _arcsine(k, N, 1)


@poll_interval.slip("Go exactly two standard deviations here, not 1.96.")
def _(k, N):
    return _arcsine(k, N, 1.96)


@poll_interval.slip("1/(4N) is the variance of the angle. You need its standard deviation.")
def _(k, N):
    return _arcsine(k, N, 1 / np.sqrt(N))


@poll_interval.slip("Those are the angles. Undo g to turn them into proportions again.")
def _(k, N):
    return np.arcsin(np.sqrt(_arcsine(k, N)))


@poll_interval.slip("Those are the sines of the angles. g also took a square root, which has to be undone.")
def _(k, N):
    return np.sqrt(_arcsine(k, N))


@poll_interval.slip("That is four standard deviations either side. The angle's is 1/(2√N), not 1/√N.")
def _(k, N):
    return _arcsine(k, N, 4)


@poll_interval.slip(
    "Every interval is the whole range, so the step is far too large. In Python, 1/2*np.sqrt(N) multiplies by √N."
)
def _(k, N):
    return [0.0, 1.0]


@poll_interval.slip("The angle's standard deviation falls with √N, and yours falls with N.")
def _(k, N):
    return _arcsine(k, N, 2 / np.sqrt(N))


@poll_interval.slip(
    "You step by the standard deviation of the proportion. The angle has its own, which does not depend on p."
)
def _(k, N):
    return _arcsine(k, N, 4 * np.sqrt(k / N * (1 - k / N)))


@poll_interval.slip(
    "That is the plain interval around k/N, which has no width when k = 0. Work with the angle."
)
def _(k, N):
    return k / N + np.array([-2, 2]) * np.sqrt(k / N * (1 - k / N) / N)


@poll_interval.slip("Your angle is arcsin(k/N). g takes the square root first.")
def _(k, N):
    return _arcsine(k**2 / N, N)


@poll_interval.slip("The angles are clipped to [0, 1], the range of a proportion. An angle may go up to π/2.")
def _(k, N):
    return np.minimum(_arcsine(k, N), np.sin(1) ** 2)


@poll_interval.slip("You square the angle and then take its sine. Undo g the other way round.")
def _(k, N):
    return np.sin(np.arcsin(np.sqrt(_arcsine(k, N))) ** 2)


def microphones(rng):
    def record(size, deviation, level):
        spread = rng.permutation(np.linspace(-1, 1, size)) + rng.normal(0, 0.1, size)
        return (level + deviation * spread / spread.std()).round(2)

    # The lengths are far apart, so that each usual mistake gives an interval of a clearly different width.
    yield record(6, 2, rng.uniform(68, 70)), record(60, 4.3, 60), np.random.default_rng(rng.integers(2**32))
    # One wild reading makes the bootstrap distribution lopsided, so that a Gaussian formula cannot pass.
    y = record(40, 2, 60)
    y[-1] += 400
    yield record(30, 2, rng.uniform(64, 66)), y, np.random.default_rng(rng.integers(2**32))


def _differences(x, y, rng, count=2000, lengths=None, statistic=np.mean):
    first, second = lengths or (len(x), len(y))
    return statistic(rng.choice(x, (count, first)), axis=1) - statistic(
        rng.choice(y, (count, second)), axis=1
    )


def _misfit(ends, draws, percentiles):
    """How far the ends lie from these percentiles of the draws, in squared standard errors of 2000 resamples."""
    wanted = np.array(percentiles) / 100
    below, up_to = (
        np.mean(draws[:, None] < ends - 1e-9, axis=0),
        np.mean(draws[:, None] <= ends + 1e-9, axis=0),
    )
    return np.sum((wanted - wanted.clip(below, up_to)) ** 2 / (wanted * (1 - wanted) + 5e-4)) * 2000


def _bca_interval(x, y, rng):
    def difference(x, y, axis):
        return x.mean(axis) - y.mean(axis)

    return tuple(scipy.stats.bootstrap((x, y), difference, confidence_level=0.8, rng=rng).confidence_interval)


def _interval_cause(ends, x, y, reference):
    rng, centre, pooled = np.random.default_rng(1), x.mean() - y.mean(), np.concatenate([x, y])
    if abs(ends.mean() - centre) < 1e-9:
        return "It is exactly symmetric, as from a formula. Take percentiles: the differences need not be Gaussian."
    if abs(ends.mean() - centre) < np.ptp(ends) < 0.45 * reference.std():
        return "It is far too narrow, as when each resample is much longer than its record, or the ends are averaged."

    def draws(x, y, **options):
        return _differences(x, y, rng, 10_000, **options)

    shorter = min(len(x), len(y))
    distributions = {
        "mean(y) − mean(x), which is the wrong way round": -reference,
        "resampling y at the length of x, instead of its own": draws(x, y, lengths=(len(x), len(x))),
        "resampling x at the length of y, instead of its own": draws(x, y, lengths=(len(y), len(y))),
        "resampling x alone, with the mean of y held fixed": draws(x, [y.mean()]),
        "resampling y alone, with the mean of x held fixed": draws([x.mean()], y),
        "cutting the longer record to the length of the shorter": draws(x[:shorter], y[:shorter]),
        "differences of single readings, instead of means of whole resamples": draws(x, y, lengths=(1, 1)),
        "differences of medians, instead of means": draws(x, y, statistic=np.median),
        "resampling the two records pooled, which erases their difference": (
            draws(pooled, pooled, lengths=(len(x), len(y)))
        ),
        "resampling x twice, in place of x and y": draws(x, x, lengths=(len(x), len(y))),
        "the sum of the means, instead of their difference": draws(x, -y),
        "the mean of x alone, with nothing subtracted": draws(x, [0]),
        "a Gaussian formula, though the differences need not be Gaussian": (
            rng.normal(centre, reference.std(), 10_000)
        ),
        "the reflected (basic) bootstrap, instead of the percentile one": 2 * centre - reference,
    }
    levels = {
        "a 90% interval, with 5% in each tail": (5, 95),
        "a 95% interval, with 2.5% in each tail": (2.5, 97.5),
        "a 60% interval, with 20% in each tail instead of in both together": (20, 80),
        "leaving the whole 20% in the upper tail": (0, 80),
        "leaving the whole 20% in the lower tail": (20, 100),
        "the percentiles 10 and 80, which enclose only 70%": (10, 80),
    }
    if ends[0] > reference.min() - 0.1 * reference.std():  # or any interval far to the left would match
        levels["giving np.percentile fractions, where it wants percentages"] = (0.1, 0.9)
    levels["the BCa interval, which stats.bootstrap gives unless asked for the percentile method"] = [
        100 * np.mean(reference < end) for end in _bca_interval(x, y, rng)
    ]
    misfits = {words: _misfit(ends, wrong, (10, 90)) for words, wrong in distributions.items()}
    misfits |= {words: _misfit(ends, reference, wrong) for words, wrong in levels.items()}
    apart = np.percentile(draws(x, [0]), [10, 90]), np.percentile(draws(y, [0]), [10, 90])
    for words, wrong in (("matching", apart[0] - apart[1]), ("opposite", apart[0] - apart[1][::-1])):
        misfits[f"subtracting the {words} ends of two separate intervals"] = (
            np.sum((ends - wrong) ** 2) / (0.05 * reference.std()) ** 2
        )
    limit = min(min(misfits.values()) + 8, 20)
    fitting = [words for words in sorted(misfits, key=misfits.get) if misfits[words] < limit]
    return f"Your ends match {'; or else '.join(fitting)}." if fitting else ""


@goal(microphones)
def difference_interval(result, x, y, rng):
    low, high = ends = numbers(result, (2,))
    require(
        abs(high - low) > 1e-9,
        "Your interval has no width, so every resample gave the same difference. Either they are drawn without "
        "replacement, or the same data are used each time, or one mean is taken over them all.",
    )
    require(low < high, "Your first number is above your second. Give (low, high), with low < high.")
    reference = _differences(x, y, np.random.default_rng(0), 20_000)
    below, above = np.mean(reference < low), np.mean(reference > high)
    # With 2000 resamples, each margin is six standard deviations of what a right answer gives.
    fits = abs(below + above - 0.2) < 0.057 and abs(below - above) < 0.063
    require(
        fits,
        f"About {below:.0%} of the bootstrap distribution lies below your interval and {above:.0%} above, but "
        f"80% leaves 10% in each tail. {'' if fits else _interval_cause(ends, x, y, reference)}".strip(),
    )


difference_interval.hints(
    "If you could measure both microphones all over again, what would you get each time, and which one "
    "number would you work out from it?",
    "Imitate that repeat 2000 times. Resample each record with replacement, at its own length, and "
    "subtract the two means. Then take the percentiles of those differences that enclose the middle 80%; "
    "they need not lie symmetrically.",
    "`rng.choice(x, (2000, len(x)))` holds one resample of `x` in each row, and `.mean(axis=1)` turns the "
    "rows into 2000 means. Do the same for `y`. The lab's 90% interval used the percentiles 5 and 95: "
    "which two do you need?",
)


@difference_interval.rejects("a 60% interval")
def _(x, y, rng):
    return np.percentile(_differences(x, y, rng), [20, 80])


@difference_interval.rejects("a 90% interval")
def _(x, y, rng):
    return np.percentile(_differences(x, y, rng), [5, 95])


@difference_interval.rejects("need not be Gaussian")
def _(x, y, rng):
    return x.mean() - y.mean() + np.array([-1.28, 1.28]) * np.sqrt(x.var() / len(x) + y.var() / len(y))


@difference_interval.rejects("wrong way round")
def _(x, y, rng):
    return np.percentile(_differences(y, x, rng), [10, 90])


@difference_interval.rejects("y at the length of x")
def _(x, y, rng):
    return np.percentile(_differences(x, y, rng, lengths=(len(x), len(x))), [10, 90])


@difference_interval.rejects("x at the length of y")
def _(x, y, rng):
    return np.percentile(_differences(x, y, rng, lengths=(len(y), len(y))), [10, 90])


@difference_interval.rejects("x alone, with the mean")
def _(x, y, rng):
    return np.percentile(_differences(x, [y.mean()], rng), [10, 90])


@difference_interval.rejects("y alone")
def _(x, y, rng):
    return np.percentile(_differences([x.mean()], y, rng), [10, 90])


@difference_interval.rejects("cutting the longer")
def _(x, y, rng):
    return np.percentile(_differences(x[: len(y)], y[: len(x)], rng), [10, 90])


@difference_interval.rejects("single readings")
def _(x, y, rng):
    return np.percentile(_differences(x, y, rng, lengths=(1, 1)), [10, 90])


@difference_interval.rejects("medians")
def _(x, y, rng):
    return np.percentile(_differences(x, y, rng, statistic=np.median), [10, 90])


@difference_interval.rejects("pooled")
def _(x, y, rng):
    return np.percentile(_differences([*x, *y], [*x, *y], rng, lengths=(len(x), len(y))), [10, 90])


@difference_interval.rejects("sum of the means")
def _(x, y, rng):
    return np.percentile(_differences(x, -y, rng), [10, 90])


@difference_interval.rejects("reflected")
def _(x, y, rng):
    return np.percentile(2 * (x.mean() - y.mean()) - _differences(x, y, rng), [10, 90])


@difference_interval.rejects("a 95% interval")
def _(x, y, rng):
    return np.percentile(_differences(x, y, rng), [2.5, 97.5])


@difference_interval.rejects("upper tail")
def _(x, y, rng):
    return np.percentile(_differences(x, y, rng), [0, 80])


@difference_interval.rejects("wants percentages")
def _(x, y, rng):
    return np.percentile(_differences(x, y, rng), [0.1, 0.9])


@difference_interval.rejects("far too narrow")
def _(x, y, rng):
    return np.percentile(_differences(x, y, rng, 200, (2000, 2000)), [10, 90])


@difference_interval.rejects("two separate intervals")
def _(x, y, rng):
    return np.percentile(_differences(x, [0], rng), [10, 90]) - np.percentile(
        _differences(y, [0], rng), [90, 10]
    )


@difference_interval.rejects("no width")
def _(x, y, rng):
    return [x.mean() - y.mean()] * 2


@difference_interval.rejects("BCa")
def _(x, y, rng):
    return _bca_interval(x, y, rng)


def trials(rng):
    yield from [(20, 0.2, 0.05), (20, 0.2, 0.01), (10, 0.5, 0.05)]
    yield 5, 0.5, 0.05  # only full marks will do
    yield 30, 0.05, 0.001  # too lopsided for a Gaussian approximation
    yield int(rng.integers(12, 40)), float(rng.choice([0.25, 0.5])), 0.02


def _chances(N, p):
    return np.array([math.comb(N, k) * p**k * (1 - p) ** (N - k) for k in range(N + 1)])


def _first(condition, start=0):
    return next((k for k in range(start, len(condition)) if condition[k]), None)


def _two_sided_p_values(N, p):
    chances = _chances(N, p)
    return np.array([chances[chances <= chance * (1 + 1e-7)].sum() for chance in chances])


def _gaussian_mark(N, p, alpha):
    return N * p - NormalDist().inv_cdf(alpha) * math.sqrt(N * p * (1 - p))


@function(trials)
def pass_mark(N, p, alpha):
    tails = np.cumsum(_chances(N, p)[::-1])
    return int(np.sum(tails > alpha))


pass_mark.hints(
    "Seven right out of 20 did not convince us. Was its p-value the chance of exactly 7, of more than 7, "
    "or of 7 or more?",
    "For each score in turn, find the probability that a guesser does at least that well. Return the "
    "first score for which this is at most `alpha`. Take care: `stats.binom.sf(k, N, p)` is the chance of "
    "*more than* `k`.",
    "With `N = 20` and `p = 0.2`, a score of 7 has the p-value `stats.binom.sf(6, 20, 0.2)`, which is "
    "0.087. That is above 0.05, so 7 is not enough. How would you write the p-value of a general score "
    "`k`?",
)


@pass_mark.slip(
    "One too few. The p-value of k includes k itself, but sf(k), 1 − cdf(k), ppf and isf all leave k out of the tail."
)
def _(N, p, alpha):
    return pass_mark.oracle(N, p, alpha) - 1


@pass_mark.slip("That is a two-sided test. Only high scores count here, so all of α goes in one tail.")
def _(N, p, alpha):
    return pass_mark.oracle(N, p, alpha / 2)


@pass_mark.slip("You test the chance of exactly k right answers. The p-value is the chance of k or more.")
def _(N, p, alpha):
    return _first(_chances(N, p) <= alpha, int(N * p))


@pass_mark.slip(
    "You test the chance of exactly k right answers, which is small for low scores too. "
    "The p-value is that of k or more."
)
def _(N, p, alpha):
    return _first(_chances(N, p) <= alpha)


@pass_mark.slip(
    "That test is two-sided, as binomtest is by default, so very low scores pass it too. Only high ones count here."
)
def _(N, p, alpha):
    return _first(_two_sided_p_values(N, p) <= alpha)


@pass_mark.slip("That test is two-sided, as binomtest is by default. Only high scores count here.")
def _(N, p, alpha):
    return _first(_two_sided_p_values(N, p) <= alpha, int(N * p))


@pass_mark.slip("That is the edge of the lower tail. It is high scores that speak against guessing.")
def _(N, p, alpha):
    return _first(_chances(N, p).cumsum() >= alpha)


@pass_mark.slip("That is one past the edge of the lower tail. It is high scores that speak against guessing.")
def _(N, p, alpha):
    return _first(_chances(N, p).cumsum() >= alpha) + 1


@pass_mark.slip("You add up the chances of k or fewer. The p-value is the chance of k or more.")
def _(N, p, alpha):
    return _first(_chances(N, p).cumsum() <= alpha)


@pass_mark.slip(
    "Your mark is always 0, which any guesser reaches. The p-value must be at most α, not above it."
)
def _(N, p, alpha):
    return 0


@pass_mark.slip("Your mark is always N. Many scores may reject guessing, and the smallest is wanted.")
def _(N, p, alpha):
    return N


@pass_mark.slip("That is the Gaussian approximation, which is too rough here. Use the binomial law itself.")
def _(N, p, alpha):
    return math.ceil(_gaussian_mark(N, p, alpha))


@pass_mark.slip(
    "That is the Gaussian approximation. Even with half a count added it is too rough, so use the binomial law."
)
def _(N, p, alpha):
    return math.ceil(_gaussian_mark(N, p, alpha) + 0.5)


@pass_mark.slip("You have used the chance of a wrong guess, 1 − p, as that of a right one.")
def _(N, p, alpha):
    return pass_mark.oracle(N, 1 - p, alpha)


_PER_BIN = 1 - 0.99 ** (1 / 1024)

alarm_level = value(
    -2 * math.log(_PER_BIN),
    points=2,
    slips={
        "At that level each single bin rings 1% of the time, and there are 1024 of them.": -2
        * math.log(0.01),
        "That is for one bin of variance 1. There are 1024 bins, of variance 2.": -math.log(0.01),
        "That is for bins of variance 1. Ours have the variance 2.": -math.log(_PER_BIN),
        "2 is already the variance, so do not square it.": -4 * math.log(_PER_BIN),
        "You have divided by the variance. Stronger noise needs a higher level.": -math.log(_PER_BIN) / 2,
        "That is the level for the magnitude |X(k)|. The receiver tests its square.": (
            (-2 * math.log(_PER_BIN)) ** 0.5
        ),
        "At that level all the bins stay quiet in 1% of the spectra. They should do so in 99%.": (
            -2 * math.log(1 - 0.01 ** (1 / 1024))
        ),
        "Undoing an exponential takes the natural logarithm, not log10.": -2 * math.log10(_PER_BIN),
    },
)

alarm_level.hints(
    "If the receiver is to stay quiet in 99% of the spectra, how often may any one bin exceed the level?",
    "The bins are independent, so their chances of staying quiet multiply. Find the chance of ringing that one bin "
    "may have, and then solve the Rayleigh law for the level, with the right variance.",
    r"With the variance 2, one bin stays below $T$ with the probability $1 - e^{-T/2}$. For $T = 10$ that is 0.9933, "
    "and all 1024 do so in only 0.1% of the spectra. Which equation must $T$ satisfy?",
)


broken_promise = written()
