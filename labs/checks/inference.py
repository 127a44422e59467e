import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

mean_life = value(
    3500 / 3,
    points=2,
    slips={
        "That is the mean of the three that failed. The two that outlived them are evidence too.": 500,
        "You treat the last two lamps as failing at 1000 hours. All that you know is that they outlived it.": 700,
        "Only one of the two surviving lamps is counted.": 2500 / 3,
        "The surviving lamps are counted, but the 1000 hours that each one burned are not.": 300,
        "That is the total burning time. Each density also has a factor 1/β.": 3500,
        "You divide by the number of survivors. It is the failures that each bring a factor 1/β.": 1750,
        "That is the failure rate 1/β. Give the mean life.": 3 / 3500,
    },
)

mean_life.hints(
    "You did not see the last two lamps fail. What did you see of each, and how probable is that for a given β?",
    "Multiply three densities, for the failures, by two probabilities of outliving the test. Take the logarithm, "
    "and find where its slope is zero.",
    r"The first lamp contributes $e^{-200/\beta}/\beta$. A lamp that is still burning contributes $e^{-1000/\beta}$, "
    r"with no $\beta$ underneath. How many times does $\ln\beta$ appear in the log-likelihood?",
)


def records(rng):
    yield np.array([2.0, 9.0, 1.0])
    yield rng.laplace(rng.uniform(2, 5), 2, 21).round(3)


@function(records, tolerance=1e-3, forbid=["scipy.stats.fit"])
def fit_laplacian(x):
    costs = np.abs(np.subtract.outer(x, x)).mean(axis=1)
    return x[costs.argmin()], costs.min()


fit_laplacian.hints(
    "The logarithm turns the product of $N$ densities into a sum. Which term of it depends on $m$, and "
    "where in the first lab of this chapter did you see that cost?",
    r"Whatever $\alpha$ is, the best $m$ makes the total of the absolute distances smallest. With that $m$ "
    r"fixed, differentiate the log-likelihood with respect to $\alpha$ and set the result to zero.",
    r"The log-likelihood is $-N\ln(2\alpha) - D/\alpha$, where $D = \sum_n |x(n) - m|$. For `x = [2, 9, "
    "1]`, trying $m = 1$, 2 and 4 gives $D = 9$, 8 and 10. Which $m$ wins, and what is it called?",
)


@fit_laplacian.slip("The mean minimises squared distances, but this likelihood has absolute ones.")
def _(x):
    return x.mean(), np.abs(x - x.mean()).mean()


@fit_laplacian.slip("m is right. Maximum likelihood divides by N, though, not by N − 1.")
def _(x):
    return np.median(x), np.abs(x - np.median(x)).sum() / (len(x) - 1)


@fit_laplacian.slip(
    "m is right. But the likelihood adds up the distances, so α is their mean, not their median."
)
def _(x):
    return np.median(x), np.median(np.abs(x - np.median(x)))


@fit_laplacian.slip(
    "Your m is the mean, which minimises squared distances. This likelihood has absolute ones."
)
def _(x):
    return x.mean(), ...


@fit_laplacian.slip("Your m is the middle element of x as it stands. The samples are not sorted.")
def _(x):
    return x[len(x) // 2], ...


@fit_laplacian.slip("Your m is one place above the middle of the sorted samples. Indices start at 0.")
def _(x):
    return np.sort(x)[len(x) // 2 + 1], ...


@fit_laplacian.slip("Your m is one place below the middle of the sorted samples.")
def _(x):
    return np.sort(x)[len(x) // 2 - 1], ...


@fit_laplacian.slip("Your α is the standard deviation, which belongs to the Gaussian likelihood.")
def _(x):
    return ..., x.std()


@fit_laplacian.slip(
    "Your α is the sample standard deviation. This likelihood has absolute distances, not squares."
)
def _(x):
    return ..., x.std(ddof=1)


@fit_laplacian.slip("Your α is found from the variance, 2α². That is not where the likelihood is greatest.")
def _(x):
    return ..., x.std() / np.sqrt(2)


@fit_laplacian.slip("Your α is found from the sample variance. That is not where the likelihood is greatest.")
def _(x):
    return ..., x.std(ddof=1) / np.sqrt(2)


@fit_laplacian.slip(
    "Your α is the total of the distances. The term ln 2α appears once for each of the N samples."
)
def _(x):
    return ..., np.abs(x - np.median(x)).sum()


@fit_laplacian.slip("Your α measures the distances from the mean, but the likelihood measures them from m.")
def _(x):
    return ..., np.abs(x - x.mean()).mean()


@fit_laplacian.slip("Your α measures the distances from 0, but the likelihood measures them from m.")
def _(x):
    return ..., np.abs(x).mean()


@fit_laplacian.slip("Your α averages signed distances, which cancel. The likelihood has absolute ones.")
def _(x):
    return ..., np.mean(x - np.median(x))


@fit_laplacian.slip("Your α averages squared distances. This likelihood has absolute ones.")
def _(x):
    return ..., np.mean(np.abs(x - np.median(x)) ** 2)


@fit_laplacian.slip("Your α is a root mean square. This likelihood has absolute distances, not squares.")
def _(x):
    return ..., np.sqrt(np.mean(np.abs(x - np.median(x)) ** 2))


@fit_laplacian.slip("Your α has a stray 2 below it. The derivative of ln 2α is the same as that of ln α.")
def _(x):
    return ..., np.abs(x - np.median(x)).mean() / 2


@fit_laplacian.slip("Your α is upside down: that is the rate 1/α.")
def _(x):
    return ..., 1 / np.abs(x - np.median(x)).mean()


def batteries(rng):
    yield np.array([10.0]), 2.0, 0.0, 1.0
    yield np.array([1.62, 1.55, 1.69]), 0.1, 1.5, 0.04
    yield rng.normal(8, 0.5, 8).round(2), 0.5, 9.0, 0.3


@function(batteries, tolerance=2e-4)
def map_voltage(x, sigma, nominal, tau):
    return np.average([*x, nominal], weights=[*np.full(len(x), sigma**-2), tau**-2])


for text, wrong in {
    "That is the ML estimate. The prior adds a term to the cost.": lambda x, sigma, nominal, tau: x.mean(),
    "You give the mean of the readings the weight of one reading. Each has its own term in the cost.": (
        lambda x, sigma, nominal, tau: map_voltage.oracle([x.mean()], sigma, nominal, tau)
    ),
    "You pull the estimate towards 0, but this prior is centred on the nominal voltage.": (
        lambda x, sigma, nominal, tau: map_voltage.oracle(x, sigma, 0, tau)
    ),
    "sigma and tau have changed places. Noisy readings should give the prior more say.": (
        lambda x, sigma, nominal, tau: map_voltage.oracle(x, tau, nominal, sigma)
    ),
    "sigma and tau are standard deviations. The weights are made of their squares.": (
        lambda x, sigma, nominal, tau: map_voltage.oracle(x, sigma**0.5, nominal, tau**0.5)
    ),
    "You count the prior as exactly one more reading. Its weight depends on sigma and tau.": (
        lambda x, sigma, nominal, tau: map_voltage.oracle(x, 1, nominal, 1)
    ),
    "That is the distance from the nominal voltage. Add the nominal voltage back.": (
        lambda x, sigma, nominal, tau: map_voltage.oracle(x, sigma, nominal, tau) - nominal
    ),
}.items():
    map_voltage.slip(text)(wrong)

map_voltage.hints(
    "What should the estimate be with no readings at all? And with a million?",
    "The cost has one squared miss for each reading, and a penalty for the distance from the nominal voltage. "
    "Set its slope with respect to the voltage to zero, and solve.",
    r"With two readings, the cost is $(x_0 - a)^2 + (x_1 - a)^2 + \lambda\,(a - \text{nominal})^2$. Its slope is zero "
    r"when $x_0 + x_1 - 2a = \lambda\,(a - \text{nominal})$. What changes for $N$ readings?",
)


def _timing_fault(t):
    if t.max() < 1.6:
        return "All your readings are early, where the curve is large but hardly depends on a."
    if t.min() > 3:
        return "All your readings are late, where the curve has faded whatever a is."
    if np.ptp(t) > 2 or 1.7 < t.mean() < 2.54:
        return f"Your readings are spread over {np.ptp(t):.3g} s, so some fall where the sensitivity is low."
    return f"Your readings are bunched around {t.mean():.3g} s, which is not where the sensitivity peaks."


@goal()
def reading_times(result):
    t = np.sort(numbers(result, (6,)))
    require(t[0] >= 0 and t[-1] <= 10, f"Your times run from {t[0]:g} to {t[-1]:g} s, outside 0 to 10 s.")
    gap = np.diff(t).min()
    require(gap > 0.25 - 1e-9, f"Two readings are only {gap:.3g} s apart, and the meter needs 0.25 s.")
    deviation = 0.05 / np.linalg.norm(t * np.exp(-0.5 * t))
    require(
        deviation < 0.029,
        f"These times allow a standard deviation of {deviation:.4f}, which is not below 0.029. {_timing_fault(t)}",
    )


reading_times.hints(
    "What does a reading at $t = 0$ tell you about $a$? What about one after a very long time?",
    "Differentiate the curve with respect to $a$, not $t$. Find the time at which that sensitivity is largest in size, "
    "by calculus or from a plot, and pack the readings around it.",
    r"The sensitivity is $-t\,e^{-at}$. At $a = 0.5$ its size is 0.39 for $t = 0.5$, and 0.41 for $t = 5$. Where is "
    "it greatest in between?",
)

for words, times in {
    "are early": 0.25 * np.arange(6),
    "are late": 10 - 0.25 * np.arange(6),
    "spread over 10 s": np.linspace(0, 10, 6),
    "bunched around 2.62 s": 2 + 0.25 * np.arange(6),
    "only 0 s apart": np.full(6, 2.0),
    "outside 0 to 10 s": 3 * np.arange(6),
}.items():
    reading_times.rejects(words)(lambda times=times: times)


def decays(rng):
    for rate, t in (
        (0.15, np.arange(1.0, 13)),
        (0.7, np.linspace(0.2, 8, 14)),
        (1.6, np.linspace(0.1, 3, 10)),
    ):
        x = np.exp(-rate * rng.uniform(0.95, 1.05) * t) + rng.normal(0, 0.02, len(t))
        x[1] += 0.1  # so that each wrong cost has its minimum in a place of its own
        x[-1] = -0.03
        yield t, x.round(3)


def _cheapest(cost):
    """The rate between 0.1 and 2 at which `cost` is smallest."""
    return scipy.optimize.minimize_scalar(cost, bounds=(0.1, 2), options={"xatol": 1e-7}).x


def _least_squares_rate(t, x):
    return _cheapest(lambda a: np.sum((x - np.exp(-a * t)) ** 2))


def _least_absolute_rate(t, x):
    return _cheapest(lambda a: np.sum(np.abs(x - np.exp(-a * t))))


def _logarithmic_rates(t, x):
    """From lines through the logarithms, with and without an intercept and the negative readings."""
    records = (t[x > 0], np.log(x[x > 0])), (t[x != 0], np.log(np.abs(x[x != 0])))
    return [rate for t, y in records for rate in (-np.polyfit(t, y, 1)[0], -(t @ y) / (t @ t))]


def _decay_cause(a, t, x):
    best = _least_squares_rate(t, x)
    if abs(a + best) < 0.002:
        return "The sign is wrong: the curve is exp(−at), with a positive a."
    if abs(a * best - 1) < 0.01:
        return "That is the time constant 1/a."
    if any(abs(a - rate) < 1e-6 for rate in _logarithmic_rates(t, x)):
        return "That is a line fitted to the logarithms, which magnify the noise of the small readings."
    if min(abs(a - 0.1), abs(a - 2)) < 0.002:
        return (
            "That is an end of the range, as when the largest cost is taken, or the largest sum of products."
        )
    if abs(a - _least_absolute_rate(t, x)) < 0.001:
        return "That makes the absolute misses smallest. Gaussian noise calls for their squares."
    if a > 2 and a % 1 == 0:
        return "That looks like an index into your grid. Return the rate that stands there."
    return "It is close, so a grid may be too coarse." if abs(a - best) < 0.05 else ""


@goal(decays)
def fit_decay(result, t, x):
    a = float(numbers(result, ()))
    miss = abs(a - _least_squares_rate(t, x))
    require(
        miss <= 0.002,
        f"Your {a:.4g} is {miss:.3g} from the ML estimate, and must be within 0.002. {_decay_cause(a, t, x)}".strip(),
    )


fit_decay.hints(
    "Which cost does Gaussian noise choose? Could you still use it after taking the logarithm of a reading of −0.02?",
    "Make a fine grid of rates. For each, compute the curve at the times `t`, and add up its squared misses. Return "
    "the rate with the smallest total.",
    "`grid = np.arange(0.1, 2, 0.001)` is fine enough, and `np.exp(-np.outer(grid, t))` has one candidate curve in "
    "each row. Along which axis must you add the squares?",
)

for words, wrong in {
    "fitted to the logarithms": lambda t, x: _logarithmic_rates(t, x)[0],
    "sign is wrong": lambda t, x: -_least_squares_rate(t, x),
    "time constant": lambda t, x: 1 / _least_squares_rate(t, x),
    "an end of the range": lambda t, x: 2.0,
    "absolute misses": _least_absolute_rate,
    "an index": lambda t, x: round(1000 * _least_squares_rate(t, x)),
    "too coarse": lambda t, x: _least_squares_rate(t, x) + 0.02,
}.items():
    fit_decay.rejects(words)(wrong)


beating_the_bound = written()


# Only in edition 1.
_TIMES = np.arange(1, 5)
_SENSITIVITY = np.sum(_TIMES**4)

fall_bound = value(
    0.5**2 / _SENSITIVITY,
    slips={
        "Either σ stands on top in place of σ², or you took the 2σ² that belongs to a cosine's amplitude.": (
            0.5 / _SENSITIVITY
        ),
        "That is a standard deviation, but the variance is wanted.": 0.5 / _SENSITIVITY**0.5,
        "You have summed n². Either the derivative was not squared, or you used the bound for a straight slope.": (
            0.25 / np.sum(_TIMES**2)
        ),
        "Neither σ nor the derivative has been squared.": 0.5 / np.sum(_TIMES**2),
        "That is the Fisher information. The bound is its reciprocal.": _SENSITIVITY / 0.25,
        "Your sum stops at n = 3. np.arange and range leave out their end value.": (
            0.25 / np.sum(_TIMES[:3] ** 4)
        ),
        "Your sum runs on to n = 5.": 0.25 / np.sum(np.arange(1, 6) ** 4),
        "You have differentiated with respect to n. The unknown is a.": 0.25 / np.sum((2 * _TIMES) ** 2),
        "You have squared the sum of the derivatives. Square each one, and then add.": (
            0.25 / np.sum(_TIMES**2) ** 2
        ),
        "That is the bound for a constant, σ²/N. Here the later samples say more about a.": 0.25 / 4,
        "Either the noise variance is missing from the top, or you averaged over the samples instead of adding.": (
            1 / _SENSITIVITY
        ),
        "Only n = 4 is counted. Every sample adds information.": 0.25 / 4**4,
        "Either σ is squared twice, or the derivative has a stray 2, or you divided by N as well.": (
            0.25 / (4 * _SENSITIVITY)
        ),
        "In Python, ^ is not a power. Write ** instead.": 0.25 / np.sum(_TIMES ^ 4),
        "In Python, n^2 is not a square. Write n**2.": 0.25 / np.sum((_TIMES ^ 2) ** 2),
        "You have summed n itself. Either the derivative is wrong, or ^ was used for a power, "
        "which is ** in Python.": 0.25 / np.sum(_TIMES),
        "That is rounded too far. Give four significant digits; leading zeros do not count.": 0.0007,
    },
)

fall_bound.hints(
    "If $a$ changes a little, how much does each of the four samples change? Which of them tells you most "
    "about $a$?",
    "Differentiate $s(n; a) = an^2$ with respect to $a$, not $n$. Square that derivative at each of the "
    "four times, add the squares, and put the total into the Cramér–Rao bound.",
    r"The derivative is $\partial s/\partial a = n^2$, which is 1, 4, 9 and 16 at the four times. What "
    r"does the bound do with these numbers, and what goes on top when $\sigma = 0.5$?",
)
