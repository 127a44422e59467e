import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written

best_blend = value(
    (0.8, 0.072**0.5),
    points=2,
    slips={
        "Your weights go as 1/σ. It is the variances that add, so minimise the variance.": (2 / 3, ...),
        "That is the worse thermometer's weight. w belongs to the better one.": (0.2, ...),
        "That is the plain average, which is less steady than the better thermometer alone.": (0.5, ...),
        "That is the better thermometer alone. Independent errors partly cancel, so a blend can beat it.": (
            1.0,
            ...,
        ),
        "The weight is right, but the second number is the variance. Take its root.": (0.8, 0.072),
        "The weight is right, but you have added standard deviations. Add variances.": (0.8, 0.36),
        "The weight is right, but each weight must be squared in the variance.": (0.8, 0.144**0.5),
    },
)

best_blend.hints(
    "What is the variance of your report for $w = 1$? Is it larger or smaller for $w = 0.9$?",
    "Write the report's variance as a function of $w$, by the rule for a weighted sum of independent readings. "
    "It is a parabola. Find where its slope is zero, and take the root of its value there.",
    "The better thermometer contributes $w^2 \\cdot 0.3^2 = 0.09w^2$ to the variance, with the slope $0.18w$. "
    "What does the other contribute, and what is the slope of that?",
)


def spoilt_records(rng):
    yield np.array([19.1, 20.4, 19.8, 35.0, 20.9, 20.1, 19.5])
    yield (rng.normal(size=12) - 30 * (np.arange(12) % 5 == 0)).round(3)


def _mad(x):
    return np.median(np.abs(x - np.median(x)))


@function(spoilt_records, tolerance=1e-3)
def robust_z(x):
    return 0.6745 * (x - np.median(x)) / _mad(x)


robust_z.hints(
    "A z-score needs a centre and a spread. Which measure of each would stay the same if the 35 °C became "
    "350 °C?",
    "Subtract the median from every reading. The median of the sizes of those distances is the MAD. "
    "Convert it to a standard deviation, and divide the distances by that, keeping their signs.",
    "The seven readings have the median 20.1, so their distances are −1.0, 0.3, −0.3, 14.9, 0.8, 0 and "
    "−0.6. Drop the signs and sort them: which is in the middle?",
)


@robust_z.slip("The MAD is smaller than σ. Divide it by 0.6745 before you use it.")
def _(x):
    return (x - np.median(x)) / _mad(x)


@robust_z.slip("The MAD is the median of the distances. Their mean is still at the mercy of an outlier.")
def _(x):
    return 0.6745 * (x - np.median(x)) / np.mean(np.abs(x - np.median(x)))


@robust_z.slip("Measure from the median. The outlier has dragged the mean away from the good readings.")
def _(x):
    return 0.6745 * (x - np.mean(x)) / _mad(x)


@robust_z.slip(
    "The MAD ends up multiplied by 0.6745 instead of divided. Check that MAD / 0.6745 is in brackets."
)
def _(x):
    return (x - np.median(x)) / _mad(x) / 0.6745


@robust_z.slip("Your scores have lost their signs. Only the MAD takes absolute distances.")
def _(x):
    return np.abs(robust_z.oracle(x))


@robust_z.slip("Your MAD measures the distances from the mean. Measure them from the median.")
def _(x):
    return 0.6745 * (x - np.median(x)) / np.median(np.abs(x - x.mean()))


@robust_z.slip("Both the scores and the MAD are measured from the mean. Use the median as the centre.")
def _(x):
    return 0.6745 * (x - x.mean()) / np.median(np.abs(x - x.mean()))


@robust_z.slip("Your MAD is the median size of the readings themselves. Subtract their median first.")
def _(x):
    return 0.6745 * (x - np.median(x)) / np.median(np.abs(x))


@robust_z.slip("The readings have not been centred. Subtract their median before you divide.")
def _(x):
    return 0.6745 * x / _mad(x)


@robust_z.slip("Only the median is divided by the spread. Put the difference in brackets.")
def _(x):
    return x - 0.6745 * np.median(x) / _mad(x)


@robust_z.slip("That says which readings are suspect. Return the scores themselves.")
def _(x):
    return np.abs(robust_z.oracle(x)) > 2.5


@robust_z.slip("The spread is still the standard deviation, which the outlier inflates. Use the MAD.")
def _(x):
    return (x - np.median(x)) / np.std(x)


@robust_z.slip("The spread is still the sample standard deviation, which the outlier inflates. Use the MAD.")
def _(x):
    return (x - np.median(x)) / np.std(x, ddof=1)


@robust_z.slip("Your MAD is the median of signed distances, which is zero. Take their absolute values first.")
def _(x):
    with np.errstate(all="ignore"):
        return 0.6745 * (x - np.median(x)) / np.median(x - np.median(x))


def hums(rng):
    for size, omega, phase in ((12, 0.7, 2.4), (25, 0.2, -0.9), (9, 2.1, -2.2)):
        hum = rng.uniform(1, 3) * np.cos(omega * np.arange(size) + phase)
        yield (rng.uniform(2, 5) + hum + rng.normal(0, 0.1, size)).round(3), omega


def _hum(x, omega, start=0):
    """The offset, and the complex amplitude A exp(jφ)."""
    tone = np.exp(1j * omega * (start + np.arange(len(x))))
    c, half, _ = np.linalg.lstsq(np.column_stack([np.ones(len(x)), tone, tone.conj()]), x)[0]
    return c.real, 2 * half


@function(hums)
def fit_hum(x, omega):
    c, amplitude = _hum(x, omega)
    return c, abs(amplitude), np.angle(amplitude)


fit_hum.hints(
    "Which two fixed waves can be mixed to make a cosine of this frequency with any amplitude and phase?",
    "Expand the cosine of a sum. The model becomes three known columns with three unknown weights, so solve the "
    "normal equations. Then turn two of the weights into an amplitude and a phase, with `np.hypot` and `np.arctan2`.",
    r"$A\cos(\omega n + \varphi) = (A\cos\varphi)\cos\omega n - (A\sin\varphi)\sin\omega n$. So one column is "
    r"`np.cos(omega * n)`, and its weight is $A\cos\varphi$. What are the other two, and their weights?",
)


@fit_hum.slip("The phase has the wrong sign. The weight of sin ωn is −A sin φ.")
def _(x, omega):
    c, amplitude, phase = fit_hum.oracle(x, omega)
    return c, amplitude, -phase


@fit_hum.slip("The arctangent of a ratio loses the quadrant. Give both parts to np.arctan2.")
def _(x, omega):
    c, amplitude, phase = fit_hum.oracle(x, omega)
    return c, amplitude, np.arctan(np.tan(phase))


@fit_hum.slip("Your times start at 1, which moves the phase. The first sample is n = 0.")
def _(x, omega):
    c, amplitude = _hum(x, omega, start=1)
    return c, abs(amplitude), np.angle(amplitude)


@fit_hum.slip(
    "The mean is not the offset, since part of a cycle does not average to zero. Fit all three together."
)
def _(x, omega):
    return x.mean(), ..., ...


def throws(rng):
    t = np.linspace(0, 2, 60)
    for perched in (True, False, True):
        x = np.polyval([-4.9, rng.uniform(8, 11), rng.uniform(0, 2)], t) + rng.uniform(-0.05, 0.05, 60)
        frames = 3 * np.arange(20) + 1 if perched else rng.choice(60, 20, replace=False)
        # A perched bird's frames agree with one another, and outvote a poor proposal for the ball.
        x[frames] = x.max() + rng.uniform(1, 2) if perched else x[frames] + rng.uniform(1, 6, 20)
        yield t, x, np.random.default_rng(rng.integers(2**32))


def _ball_frames(t, x):
    T, triples = np.vander(t, 3), np.random.default_rng(0).random((200, len(t))).argsort(axis=1)[:, :3]
    close = np.abs(np.linalg.solve(T[triples], x[triples, None])[:, :, 0] @ T.T - x) < 0.2
    return close[close.sum(axis=1).argmax()]


def _parabola_cause(coefficients, t, x):
    misses, ball = np.polyval(coefficients, t) - x, _ball_frames(t, x)
    close, exact = np.abs(misses) <= 0.2, np.sum(np.abs(misses) < 1e-8)
    if np.sum(np.abs(np.polyval(coefficients[::-1], t) - x) <= 0.2) >= 38:
        return "The curve is right, but give the highest power first."
    if np.allclose(coefficients, np.polyfit(t, x, 2)):
        return (
            "It is the least-squares fit to all 60 points, the bird's included. Either the final fit is not "
            "limited to the supporters, or the test for a supporter lets every point in."
        )
    if abs(coefficients[0]) < 1e-8 and close[~ball].sum() < 15:
        return "It is a straight line: the coefficient of t² is zero."
    if close[~ball].sum() >= 15:
        return (
            "It follows the bird, which sits still here, though the ball has twice as many frames. Either no "
            "proposal fitted the ball (a parabola needs three points, and enough trials), or the best was not kept."
        )
    if exact in (2, 3):
        return (
            f"It goes exactly through {exact} points, so it rests on those alone. Either it is a proposal that "
            "was not the best supported, or the winner had no other supporters."
        )
    if misses[ball].mean() > 0.1 and misses[~ball].mean() < 0:
        return (
            "It runs between the ball and the bird, so some of the bird's frames were in its fit. Either the "
            "test for a supporter is too loose or one-sided, or the best proposal was not kept, or none fitted "
            "the ball (a parabola needs three points)."
        )
    return ""


@goal(throws)
def fit_parabola(result, t, x, rng):
    require(
        not (isinstance(result, tuple) and len(result) == 2 and np.ndim(result[0]) == 1),
        "You return a pair of things, as the lab's ransac does. Return the three coefficients alone.",
    )
    require(len(numbers(result)) != 2, "Two coefficients describe a straight line. A parabola has three.")
    coefficients = numbers(result, (3,))
    close = np.sum(np.abs(np.polyval(coefficients, t) - x) <= 0.2)
    found = f"Your curve passes within 0.2 of {close} of the points, and 38 are needed."
    require(close >= 38, f"{found} {_parabola_cause(coefficients, t, x) if close < 38 else ''}".strip())


fit_parabola.hints(
    "Two points fix a line. How many fix a parabola, and how could you tell that all of those you drew "
    "were the ball?",
    "Adapt `ransac`. In each trial fit a parabola to a few random points, and mark the points whose "
    "vertical distance from it is small. Keep the largest such set, and at the end fit once more to that "
    "set alone.",
    "One proposal is `i = rng.choice(len(t), 3, replace=False)` and then `c = np.polyfit(t[i], x[i], 2)`. "
    "Its height in every frame is `np.polyval(c, t)`. Which frames support it, if the ball's lie within "
    "0.05 of the truth and the proposal is a little off too?",
)


@fit_parabola.rejects("fit to all 60 points")
def _(t, x, rng):
    return np.polyfit(t, x, 2)


@fit_parabola.rejects("highest power first")
def _(t, x, rng):
    ball = _ball_frames(t, x)
    return np.polyfit(t[ball], x[ball], 2)[::-1]


@fit_parabola.rejects("Two coefficients")
def _(t, x, rng):
    return np.polyfit(t, x, 1)


@fit_parabola.rejects("It is a straight line")
def _(t, x, rng):
    return [0, *np.polyfit(t, x, 1)]


@fit_parabola.rejects("coefficients alone")
def _(t, x, rng):
    return np.polyfit(t, x, 2), x > 0


@fit_parabola.rejects("exactly through 3 points")
def _(t, x, rng):
    return np.polyfit(t[:3], x[:3], 2)


@fit_parabola.rejects("between the ball and the bird")
def _(t, x, rng):
    return np.polyfit(t, x, 2, w=np.where(_ball_frames(t, x), 1, 0.6))


@fit_parabola.rejects("follows the bird")
def _(t, x, rng):
    ball = _ball_frames(t, x)
    chosen = ball if np.ptp(x[~ball]) else ~ball
    return np.polyfit(t[chosen], x[chosen], 2)


def curves(rng):
    for size, degree in ((4, 0), (7, 2)):
        t = np.linspace(-1, 1, size)
        yield t, (np.sin(3 * t) + rng.normal(0, 0.3, size)).round(3), degree
    t = (np.arange(8) + rng.uniform(0, 0.8, 8)).round(2)  # unevenly spaced
    yield t, (t + rng.normal(size=8)).round(3), 1


def _residuals(t, x, degree):
    """The residuals of the full fit, and each point's weight in its own fitted value."""
    basis = np.linalg.qr(np.vander(t, degree + 1))[0]
    return x - basis @ (basis.T @ x), np.sum(basis**2, axis=1)


def _left_out_errors(t, x, degree):
    residuals, leverage = _residuals(t, x, degree)
    return residuals / (1 - leverage)


@function(curves)
def leave_one_out(t, x, degree):
    return np.mean(_left_out_errors(t, x, degree) ** 2)


leave_one_out.hints(
    "If a fit has already seen a point, is its error at that point a fair test of how well it predicts?",
    "Loop over the points. Each time, remove that point from both `t` and `x`, fit the rest, evaluate the "
    "fit at the removed time, and store the squared error. Average after the loop has finished.",
    "With `x = [1, 2, 6]` and degree 0, the fit is just a mean. Leaving out the first point predicts 4 "
    "for it, a squared error of 9. In code, `np.delete(x, i)` gives the other values, and `np.polyfit` "
    "and `np.polyval` fit and predict.",
)


@leave_one_out.slip(
    "Each fit has seen the point that it predicts. Take that point out first: np.delete helps."
)
def _(t, x, degree):
    return np.mean(_residuals(t, x, degree)[0] ** 2)


@leave_one_out.slip("That is the sum of the squared errors. Return their mean.")
def _(t, x, degree):
    return np.sum(_left_out_errors(t, x, degree) ** 2)


@leave_one_out.slip("That is the root of the mean squared error. Leave the root off.")
def _(t, x, degree):
    return np.sqrt(np.mean(_left_out_errors(t, x, degree) ** 2))


@leave_one_out.slip("That is the mean size of the errors. Square each one before you average.")
def _(t, x, degree):
    return np.mean(np.abs(_left_out_errors(t, x, degree)))


@leave_one_out.slip("The errors are averaged without being squared, so they cancel.")
def _(t, x, degree):
    return np.mean(_left_out_errors(t, x, degree))


@leave_one_out.slip("The errors are averaged unsquared, so those of opposite sign cancel.")
def _(t, x, degree):
    return -np.mean(_left_out_errors(t, x, degree))


@leave_one_out.slip("You square the mean error. Square each error first, and then average.")
def _(t, x, degree):
    return np.mean(_left_out_errors(t, x, degree)) ** 2


@leave_one_out.slip("Those are the squared errors, one for each point. Return their mean.")
def _(t, x, degree):
    return _left_out_errors(t, x, degree) ** 2


@leave_one_out.slip("That is the first point's squared error alone. Is the return inside the loop?")
def _(t, x, degree):
    return _left_out_errors(t, x, degree)[0] ** 2


@leave_one_out.slip("Only the first point's error is in your total. Is the return inside the loop?")
def _(t, x, degree):
    return _left_out_errors(t, x, degree)[0] ** 2 / len(x)


@leave_one_out.slip(
    "That is the last point's squared error alone. Keep the error of every pass through the loop."
)
def _(t, x, degree):
    return _left_out_errors(t, x, degree)[-1] ** 2


@leave_one_out.slip("Only the last point's error is in your total. Is the total overwritten in each pass?")
def _(t, x, degree):
    return _left_out_errors(t, x, degree)[-1] ** 2 / len(x)


@leave_one_out.slip("The last point is never left out. Every point must have its turn.")
def _(t, x, degree):
    return np.mean(_left_out_errors(t, x, degree)[:-1] ** 2)


@leave_one_out.slip("There is one error for each of the N points, so their mean divides by N, not N − 1.")
def _(t, x, degree):
    return np.sum(_left_out_errors(t, x, degree) ** 2) / (len(x) - 1)


@leave_one_out.slip(
    "Your polynomials are one degree too low. Degree d has d + 1 coefficients, so np.vander needs d + 1 columns."
)
def _(t, x, degree):
    return leave_one_out.oracle(t, x, degree - 1) if degree else np.mean(x**2)


@leave_one_out.slip("Each fit is scored on the points that it was fitted to. Score it on the one left out.")
def _(t, x, degree):
    return np.mean([_residuals(np.delete(t, i), np.delete(x, i), degree)[0] ** 2 for i in range(len(t))])


@leave_one_out.slip("Each fit is scored on all the points. Score it only on the one left out.")
def _(t, x, degree):
    fits = [np.polyfit(np.delete(t, i), np.delete(x, i), degree) for i in range(len(t))]
    return np.mean([(np.polyval(fit, t) - x) ** 2 for fit in fits])


choosing_the_degree = written()


# Only in edition 1.

fahrenheit_variance = value(
    (1.8 * 0.5) ** 2,
    slips={
        "That is the standard deviation of y, but its variance is wanted.": 1.8 * 0.5,
        "A variance is made of squared distances, so it does not scale as the readings do.": 1.8 * 0.5**2,
        "You have used 0.5 as the variance of x, but it is the standard deviation.": 1.8**2 * 0.5,
        "You have added the 32. It moves every reading alike, so it leaves the spread alone.": 0.9**2 + 32,
        "You have added the 32, which leaves the spread alone, and scaled a variance as if it were a reading.": (
            1.8 * 0.5**2 + 32
        ),
        "You have added the 32, which leaves the spread alone, and used 0.5 as a variance.": (
            1.8**2 * 0.5 + 32
        ),
        "You have converted σ like a temperature, offset and all. The 32 cancels in a distance from the mean.": (
            (1.8 * 0.5 + 32) ** 2
        ),
        "You have added 32², but a constant does not vary, so it has no variance to add.": 0.9**2 + 32**2,
        "That is the variance of x, in Celsius. The conversion stretches the spread.": 0.5**2,
        "That is the standard deviation of x, in Celsius. Find the variance of y.": 0.5,
        "You have divided by 1.8, which converts from Fahrenheit to Celsius.": (0.5 / 1.8) ** 2,
        "You have taken a root of the standard deviation. It is the variance that is the square.": 0.9**0.5,
        "You have treated 0.5 as a variance, and then given a standard deviation.": 1.8 * 0.5**0.5,
        "That is only the factor by which the variance grows. The readings' own spread is missing.": 1.8**2,
        "The variance of x has been squared a second time.": (1.8 * 0.5**2) ** 2,
    },
)

fahrenheit_variance.hints(
    "Two readings are 1 °C apart. How far apart are they after the conversion, and does the 32 play any "
    "part in that?",
    "Write down the distance of $y$ from its own mean, in terms of the distance of $x$ from its mean. The "
    "variance is the average square of that distance.",
    r"If $x$ has mean $\mu$, then $y$ has mean $1.8\mu + 32$. Subtracting gives $y - \mu_y = 1.8\,(x - "
    r"\mu)$. Now square both sides and average. What is the average of $(x - \mu)^2$?",
)


def records(rng):
    yield np.array([1.0, 4.0])
    for size in (5, 30):
        yield rng.normal(20, 3, size).round(3)


@function(records, forbid=["scipy.stats.sem"])
def standard_error(x):
    n = len(x)
    return np.sqrt(np.sum(np.subtract.outer(x, x) ** 2) / (2 * n * n * (n - 1)))


standard_error.hints(
    "Which varies more from one record to the next: a single reading, or the mean of them all? By how much?",
    "Estimate the variance of one reading from the record, dividing by $N - 1$. Turn that into the "
    "variance of the mean, and only then into a standard deviation.",
    r"For `x = [1, 4]` the mean is 2.5 and the squared distances add up to 4.5, so $\hat\sigma^2 = 4.5/(2 "
    "- 1)$. `np.var` gives 2.25 instead, unless you set its `ddof`. What is the variance of the mean of "
    "two such readings?",
)


@standard_error.slip(
    "You divide the squares by N, as NumPy does by default. Here it should be N − 1: ddof=1."
)
def _(x):
    return np.std(x) / np.sqrt(len(x))


@standard_error.slip("That is the variance of the mean. The standard deviation is its root.")
def _(x):
    return np.var(x, ddof=1) / len(x)


@standard_error.slip("It is the variance that falls as 1/N, so the standard deviation falls as 1/√N.")
def _(x):
    return np.std(x, ddof=1) / len(x)


@standard_error.slip("That is the spread of one reading. The mean of N readings is steadier than that.")
def _(x):
    return np.std(x, ddof=1)


@standard_error.slip(
    "That is the spread of one reading, not of the mean. It also divides the squares by N instead of N − 1."
)
def _(x):
    return np.std(x)


@standard_error.slip("That is the variance of one reading. You need the standard deviation of the mean of N.")
def _(x):
    return np.var(x, ddof=1)


@standard_error.slip(
    "That is a variance, so a root is missing. It also divides the squares by N instead of N − 1."
)
def _(x):
    return np.var(x) / len(x)


@standard_error.slip("You divide by N where √N belongs, and the squares are divided by N instead of N − 1.")
def _(x):
    return np.std(x) / len(x)


@standard_error.slip(
    "N − 1 is used twice. It belongs in the estimate of σ², but the mean is still one of N readings."
)
def _(x):
    return np.std(x, ddof=1) / np.sqrt(len(x) - 1)


@standard_error.slip("You divide the variance by √N. It is the standard deviation that falls as 1/√N.")
def _(x):
    return np.var(x, ddof=1) / np.sqrt(len(x))


@standard_error.slip("That is the root of σ/N. It is the variance, σ², that is divided by N under the root.")
def _(x):
    return np.sqrt(np.std(x, ddof=1) / len(x))
