import math
from fractions import Fraction
from itertools import product
from statistics import median

from dsplab.exercises import Variant, problem, require, tex

SMALL = [-3, -2, -1, 1, 2, 3, 4]


@problem(
    points=1, level=range(20, 60), scatter=list(product(range(-6, 7), repeat=3)), wild=range(40, 100, 10)
)
def one_wild_reading(level, scatter, wild):
    x = [level + scatter[0], level + scatter[1], level + wild, level, level + scatter[2]]
    require(len(set(x)) == 5, "The readings all differ.")
    mean, middle = Fraction(sum(x), 5), median(x)
    distances = sorted(abs(each - middle) for each in x)
    return Variant(
        task=rf"""
        A sensor gives the five readings ${tex(x)}$. Find their mean, their median and their median absolute
        deviation (MAD), without dividing it by 0.6745. Give `(mean, median, MAD)`.""",
        answer=(mean, middle, distances[2]),
        slips={
            "That is the middle of the list as it stands. Sort it first.": (..., x[2], ...),
            "That is the mean of the distances, which the wild reading spoils.": (
                ...,
                ...,
                sum(distances) / 5,
            ),
            "The distances are measured from the median, not from the mean.": (
                ...,
                ...,
                median(abs(each - mean) for each in x),
            ),
        },
        steps=rf"""
        The readings add up to {sum(x)}, so their mean is ${tex(float(mean))}$. In order they are
        ${tex(sorted(x))}$, and the median is the middle one, ${middle}$. Their distances from the median, in
        order, are ${tex(distances)}$. The middle one of those is ${distances[2]}$. The wild reading has dragged
        the mean above all the other four.""",
    )


one_wild_reading.hints(
    "Which of the three figures would change if the largest reading were ten times larger?",
    "Sort the readings for the median. Then list how far each lies from the median, and sort again.",
    "For $7, 1, 2$ the median is 2. The distances from it are $5, 1, 0$, and their median is 1.",
)


@problem(start=range(1, 5), y=list(product(range(1, 6), range(3, 8), range(5, 11), range(8, 14))))
def line_through_four(start, y):
    t = range(start, start + 4)
    centre, mean = Fraction(sum(t), 4), Fraction(sum(y), 4)
    together = sum((time - centre) * each for time, each in zip(t, y, strict=True))
    slope = together / 5
    intercept, ends = mean - slope * centre, Fraction(y[3] - y[0], 3)
    require(slope != ends and intercept, "The inner points must matter.")
    residuals = [each - intercept - slope * time for time, each in zip(t, y, strict=True)]
    left = sum(each**2 for each in residuals)
    return Variant(
        task=rf"""
        At the times $t = {tex(t)}$, the measurements are $y = {tex(y)}$. Fit the line $y = a + bt$ by least
        squares. Find also the sum $J$ of the squared residuals. Give `(a, b, J)`.""",
        answer=(intercept, slope, left),
        slips={
            "That is the line's height at the mean time. The intercept is at t = 0.": (mean, ..., ...),
            "That is the line's height at the first measurement, not at t = 0.": (
                intercept + slope * start,
                ...,
                ...,
            ),
            "That slope joins the two end points, and ignores the others.": (..., ends, ...),
            "That is the mean of the squared residuals. Their sum is wanted.": (..., ..., left / 4),
        },
        steps=rf"""
        The mean time is ${tex(float(centre))}$, and the mean measurement is ${tex(float(mean))}$. Measured from
        their mean, the times are $-1.5, -0.5, 0.5, 1.5$, whose squares add up to 5. They also add up to zero, so with
        these times each normal equation has only one unknown. One gives the slope,
        $$b = \frac{{\sum (t - \bar t)\,y}}{{\sum (t - \bar t)^2}} = \frac{{{tex(float(together))}}}{{5}}
        = {tex(float(slope))}.$$
        The other says that the line passes through the point of the two means, so
        $a = \bar y - b\bar t = {tex(float(intercept))}$.
        The residuals are ${tex(map(float, residuals))}$. They add up to zero, as they must, and their squares add up to
        ${tex(float(left))}$.""",
    )


line_through_four.hints(
    "Through which point does every least-squares line pass?",
    "Measure the times from their mean, which makes the slope a ratio of two short sums. Then go back to $t = 0$, and "
    "subtract the line from each measurement.",
    r"Four times in steps of 1 lie at $\pm 0.5$ and $\pm 1.5$ from their mean.",
)


@problem(prior=[1, 2, 3, 4, 5], hit=[80, 85, 90, 95, 98], false=[2, 3, 4, 5, 6, 8, 10])
def believe_the_alarm(prior, hit, false):
    p, d, f = prior / 100, hit / 100, false / 100
    alarm = p * d + (1 - p) * f
    once, twice = p * d / alarm, p * d * d / (p * d * d + (1 - p) * f * f)
    return Variant(
        task=rf"""
        A target is present in {prior}% of a radar's cells. One look raises an alarm with probability {d} if there
        is a target, and {f} if there is none. Looks at the same cell are independent once it is known whether a
        target is there. Find the probability $p_1$ of an alarm in one look, the probability $p_2$ of a target given
        that alarm, and the probability $p_3$ of a target given alarms in both of two looks. Give `(p1, p2, p3)`, each
        between 0 and 1.""",
        answer=(alarm, once, twice),
        slips={
            "Empty cells raise alarms too.": (p * d, ..., ...),
            "That is the chance of an alarm given a target, which is the other way round.": (..., d, ...),
            "That ignores how rare targets are.": (..., d / (d + f), ...),
            "The two alarms concern one cell, so use the first result as the prior for the second.": (
                ...,
                ...,
                1 - (1 - once) ** 2,
            ),
        },
        steps=rf"""
        An alarm can come about in two ways, so
        $$P(\text{{alarm}}) = {p}\cdot{d} + {tex(1 - p)}\cdot{f} = {tex(alarm)}.$$
        By Bayes' rule, the chance of a target is the first way's share of that:
        ${tex(p * d)}/{tex(alarm)} = {tex(once)}$.

        For two alarms, the chance of an alarm is squared, both with a target and without. The two ways now
        have the probabilities ${tex(p * d * d)}$ and
        ${tex((1 - p) * f * f)}$, and the first one's share is ${tex(twice)}$.""",
    )


believe_the_alarm.hints(
    "Out of 10,000 cells, how many alarms come from targets, and how many from empty cells?",
    "Weight each chance of an alarm by how common that kind of cell is. The chance of a target is the "
    "targets' share of all the alarms. For two looks, count the cells that raise both.",
    "If 1000 cells hold a target, and each is found with probability 0.7, then 700 raise one alarm and 490 raise two.",
)


@problem(low=range(-4, 4), width=[2, 4, 6, 8, 10], gain=[-4, -3, -2, 2, 3, 4], c=range(1, 6))
def scaled_and_added(low, width, gain, c):
    centre, spread = low + width // 2, Fraction(width**2, 12)
    require(centre, "The mean should not vanish.")
    mean, variance = gain * centre, gain**2 * spread + c * c
    return Variant(
        task=rf"""
        The noise $u$ is uniform between ${low}$ and ${low + width}$. The noise $v$ is $+{c}$ or $-{c}$ with equal
        probability, independently of $u$. Let $x = {gain}u - v$. Find its mean, its variance and its power,
        which is the mean of $x^2$. Give `(mean, variance, power)`.""",
        answer=(mean, variance, variance + mean**2),
        slips={
            "A gain multiplies the variance by its square.": (..., abs(gain) * spread + c * c, ...),
            "Variances add, even when the noises are subtracted.": (..., variance - 2 * c * c, ...),
            "A uniform noise's variance is its whole width squared, over 12.": (
                ...,
                gain**2 * spread / 4 + c * c,
                ...,
            ),
            "The power includes the square of the mean.": (..., ..., variance),
        },
        steps=rf"""
        The uniform noise has its mean at the centre, ${centre}$, and the variance ${width}^2/12 = {tex(spread)}$.
        The other has mean 0, and its square is always {c * c}, so that is its variance.

        Means follow the formula, so $x$ has the mean ${mean}$. Variances of independent noises add, each times
        the square of its gain: ${gain**2}\cdot{tex(spread)} + {c * c} = {tex(variance)}$. The power is the
        variance plus the squared mean, ${tex(variance + mean**2)}$.""",
    )


scaled_and_added.hints(
    "Does subtracting an independent noise make the result steadier, or less steady?",
    "Find the mean and the variance of each noise by itself. Combine the means with the gains, and the "
    "variances with the squares of the gains.",
    "A noise that is uniform over a width $w$ has the variance $w^2/12$, wherever it is centred.",
)


@problem(h=list(product(SMALL, repeat=3)), variance=range(2, 7))
def coloured_by_three_taps(h, variance):
    overlaps = [sum(h[k] * h[k + lag] for k in range(3 - lag)) for lag in range(3)]
    r, swing = [variance * each for each in overlaps], h[0] - h[1] + h[2]
    require(all(r) and swing, "Nothing may vanish.")
    return Variant(
        task=rf"""
        White noise $x$, with zero mean and variance {variance}, goes through the filter
        $y(n) = {tex(h, ["x(n)", "x(n-1)", "x(n-2)"])}$. Find the autocorrelation $r(m)$ of $y$, and its power
        spectral density $S(\omega) = \sum_m r(m)e^{{-j\omega m}}$. Give `([r(0), r(1), r(2)], S(π))`.""",
        answer=(r, variance * swing**2),
        slips={
            "Every value is proportional to the input's variance.": (overlaps, ...),
            "The number given is the variance already, so it is not squared.": (
                [variance * each for each in r],
                ...,
            ),
            "The sum runs over negative lags too.": (..., r[0] - r[1] + r[2]),
            "That is the density at ω = 0.": (..., variance * sum(h) ** 2),
        },
        steps=rf"""
        Multiply $y(n + m)$ by $y(n)$, and take the mean. Different samples of white noise average to zero, so
        only the products of a sample with itself remain: $r(m) = {variance}\sum_k h(k)\,h(k + m)$. The three sums
        are ${tex(overlaps)}$, which gives $r = [{tex(r)}]$.

        The autocorrelation is even, so $S(\pi) = r(0) - 2r(1) + 2r(2) = {variance * swing**2}$. As a check,
        $H = {swing}$ at $\omega = \pi$, and ${variance}\,|H|^2$ is the same number.""",
    )


coloured_by_three_taps.hints(
    "Which input samples do $y(n)$ and $y(n + 1)$ have in common?",
    "Only shared samples contribute to the mean of a product. Slide the taps along themselves, and "
    "multiply by the variance. For the density, use the filter's squared gain.",
    "For the two taps $[5, 6]$ and a variance of 1, we would have $r(0) = 25 + 36$ and $r(1) = 30$.",
)


@problem(tenths=range(1, 10), variance=[2, 4, 5, 8, 10, 16, 20], target=range(12, 22))
def dig_out_a_tone(tenths, variance, target):
    power = Fraction(tenths, 10) ** 2
    before, exact = 10 * math.log10(power / variance), 10 ** (target / 10) * variance / power
    require(0.1 < math.log2(exact) % 1 < 0.9, "One power of two is clearly the first.")
    N = 2 ** math.ceil(math.log2(exact))
    after = before + 10 * math.log10(N)
    return Variant(
        task=rf"""
        A complex tone of amplitude {tenths / 10} lies exactly on a bin, in complex white noise of
        variance {variance}. The signal-to-noise ratio (SNR) of a bin is the tone's $|X(k)|^2$ divided by the mean
        $|X(k)|^2$ of the noise, with no window. It must be at least {target} dB. Find the SNR of the samples, the
        smallest power of two that will do as the DFT's length $N$, and the bin's SNR with that $N$. Give
        `(sample_snr, N, bin_snr)`, with both SNRs in decibels.""",
        answer=(before, N, after),
        slips={
            "A complex tone's power is A², with no factor of one half.": (
                before - 10 * math.log10(2),
                ...,
                ...,
            ),
            "A ratio of powers takes 10 log₁₀.": (2 * before, ..., ...),
            "That length falls just short. Round the power up.": (..., N // 2, ...),
            "The noise in a bin grows with N too, so the gain is N and not N².": (
                ...,
                ...,
                2 * after - before,
            ),
        },
        steps=rf"""
        The tone's power is ${tex(float(power))}$, so the samples have an SNR of
        $10\log_{{10}}({tex(float(power))}/{variance}) = {tex(before)}$ dB.

        In its bin, the tone adds up in phase to $NA$, which gives $N^2A^2$. The noise adds in power, which gives
        $N\sigma^2$. So the DFT multiplies the SNR by $N$. We need ${tex(target - before)}$ dB more, so
        $N \ge {exact:.0f}$. The next power of two is ${N}$, which gives ${tex(after)}$ dB.""",
    )


dig_out_a_tone.hints(
    "As $N$ grows, how fast does the tone's bin grow, and how fast does the noise in it?",
    "Work out by what factor the DFT improves the ratio of powers. In decibels, that gain has to make up "
    "the difference between what you have and what you need.",
    r"Every doubling of $N$ multiplies the tone's $|X|^2$ by 4, and the noise's by 2.",
)


@problem(mean=range(-9, 10), sigma=range(2, 13), n=[16, 25, 36, 64, 100], margin=[0.1, 0.2, 0.25, 0.3])
def how_many_readings(mean, sigma, n, margin):
    error = sigma / math.sqrt(n)
    half, exact = 1.96 * error, (1.96 * sigma / margin) ** 2
    require(
        mean and half > 2 * margin and abs(abs(mean) - half) > 0.2 and 0.1 < exact % 1 < 0.9,
        "Nothing is borderline.",
    )
    needed = math.ceil(exact)
    return Variant(
        task=rf"""
        An amplifier's offset is read {n} times, with independent Gaussian errors whose standard deviation is
        known to be {sigma} mV. The readings average ${mean}$ mV. Take 95% of a Gaussian to lie within 1.96
        standard deviations. Find the two ends of the 95% confidence interval, in mV, and the smallest total number
        $n$ of readings that would narrow it to ±{margin} mV. Give `(low, high, n)`, with every digit of $n$.""",
        answer=(mean - half, mean + half, needed),
        slips={
            "That is the spread of one reading. The average is steadier.": (
                mean - 1.96 * sigma,
                mean + 1.96 * sigma,
                ...,
            ),
            "Averaging divides the variance by n, so the standard deviation falls only by √n.": (
                mean - 1.96 * sigma / n,
                mean + 1.96 * sigma / n,
                ...,
            ),
            "That is one standard error to each side, which covers only 68%.": (
                mean - error,
                mean + error,
                ...,
            ),
            "The interval narrows as √n, so the ratio must be squared.": (
                ...,
                ...,
                math.ceil(math.sqrt(exact)),
            ),
            "With that many readings the interval is still slightly too wide. Round up.": (
                ...,
                ...,
                needed - 1,
            ),
        },
        steps=rf"""
        The average of {n} readings has the standard deviation ${sigma}/\sqrt{{{n}}} = {tex(error)}$ mV. The
        interval reaches 1.96 times that, or ${tex(half)}$ mV, to each side: from ${tex(mean - half)}$ to
        ${tex(mean + half)}$ mV.

        For the narrower interval we need $1.96\cdot{sigma}/\sqrt n \le {margin}$. That gives $n \ge {exact:.2f}$,
        so it takes ${needed}$ readings.""",
    )


how_many_readings.hints(
    "How much steadier is the average of $n$ readings than a single one?",
    "Find the standard deviation of the average, and go 1.96 of those to each side. Then solve the same "
    "formula for $n$, and round up.",
    r"The average of 9 readings, each with a standard deviation of 15, has a standard deviation of $15/\sqrt9 = 5$.",
)


@problem(points=3, r0=range(6, 15), r1=[-6, -5, -4, -3, -2, 2, 3, 4, 5, 6], r2=[-4, -3, -2, -1, 1, 2, 3, 4])
def predict_from_two(r0, r1, r2):
    determinant = r0**2 - r1**2
    require(determinant > 0 and r0 * r2 != r1**2, "The second coefficient must matter.")
    c1, c2 = Fraction(r1 * (r0 - r2), determinant), Fraction(r0 * r2 - r1**2, determinant)
    require(abs(c2) < 0.9, "This must be the autocorrelation of a real process.")
    left = r0 - c1 * r1 - c2 * r2
    return Variant(
        task=rf"""
        A stationary signal with zero mean has $r(0) = {r0}$, $r(1) = {r1}$ and $r(2) = {r2}$. Predict it by
        $\hat x(n) = c_1x(n-1) + c_2x(n-2)$, with the least mean squared error. Give `(c1, c2, error)`,
        where the last is that mean squared error.""",
        answer=(c1, c2, left),
        slips={
            "That treats the two past samples as uncorrelated with each other.": (
                Fraction(r1, r0),
                Fraction(r2, r0),
                ...,
            ),
            "Those are the denominator's coefficients, which have the opposite signs.": (-c1, -c2, ...),
            "That is the error of the best predictor with one coefficient.": (
                ...,
                ...,
                r0 - Fraction(r1**2, r0),
            ),
            "That is the power that is predicted. The error is what is left.": (..., ..., r0 - left),
        },
        steps=rf"""
        At the minimum, the error is uncorrelated with both samples that we use. Multiplying $x(n) - \hat x(n)$ by
        each, and taking means, gives the Yule–Walker equations, in which the lab's $a_i$ is $-c_i$:
        $${tex([r0, r1], ["c_1", "c_2"])} = {r1}, \qquad {tex([r1, r0], ["c_1", "c_2"])} = {r2}.$$
        Their solution is $c_1 = {tex(c1)}$ and $c_2 = {tex(c2)}$. The error is then uncorrelated with $\hat x$,
        so its mean square is its correlation with $x(n)$ alone: $r(0) - c_1r(1) - c_2r(2) = {tex(left)}$.""",
    )


predict_from_two.hints(
    "With what must the best predictor's error be uncorrelated?",
    "Write that condition once for each past sample. It gives two linear equations in the three values of $r$.",
    r"Multiplying the error by $x(n-1)$ and taking the mean gives $r(1) - c_1r(0) - c_2r(1) = 0$.",
)


@problem(pulse=list(product(SMALL, repeat=4)), variance=[2, 3, 4, 5, 8])
def matched_or_summed(pulse, variance):
    energy, total = sum(each**2 for each in pulse), sum(pulse)
    require(total and len(set(pulse)) > 2 and pulse != pulse[::-1], "The pulse has a shape worth matching.")
    best, plain = Fraction(energy, variance), Fraction(total**2, 4 * variance)
    return Variant(
        task=rf"""
        The pulse $s = [{tex(pulse)}]$ starts at $n = 0$, in white noise of variance {variance}. A causal filter
        with four taps is read at $n = 3$. Its SNR is the square of the pulse's output then, divided by the
        variance of the noise's output. Find the taps with the best SNR, scaled so that $h(0) = {pulse[3]}$. Then
        find that best SNR, and the SNR of a filter that just sums, with four taps of 1. Give
        `([h(0), h(1), h(2), h(3)], best, summed)`, with both SNRs as plain ratios.""",
        answer=(list(pulse[::-1]), best, plain),
        slips={
            "Convolution reverses the taps, so they must be the pulse backwards.": (
                [Fraction(each * pulse[3], pulse[0]) for each in pulse],
                ...,
                ...,
            ),
            "The filter amplifies the noise too.": (..., best * energy, ...),
            "The four noise samples add their variances.": (..., ..., 4 * plain),
        },
        steps=rf"""
        At $n = 3$ the output is $\sum_k h(k)\,s(3 - k)$, and the noise has the variance ${variance}\sum h(k)^2$. By the
        Schwarz inequality the ratio is best when $h(k)$ is proportional to $s(3 - k)$, so
        $h = [{tex(pulse[::-1])}]$.

        The output is then the pulse's energy, {energy}, and the SNR is
        ${energy}^2/({variance}\cdot{energy}) = {tex(best)}$. Four ones give the output ${total}$ and the variance
        ${4 * variance}$, so their SNR is only ${tex(plain)}$.""",
    )


matched_or_summed.hints(
    "At $n = 3$, which sample of the pulse does the tap $h(0)$ multiply?",
    "Choose the taps so that each meets its own value in the pulse. For either filter, the noise's "
    "variance is multiplied by the sum of the squared taps.",
    "The taps $[2, 5]$ would multiply the variance of white noise by $4 + 25$.",
)


@problem(
    points=3,
    bits=range(6, 15),
    V=[1, 2, 4, 5],
    percent=range(10, 95, 5),
    pole=[Fraction(k, 10) for k in (-9, -8, -7, -6, -5, 5, 6, 7, 8, 9)],
)
def rounding_through_a_pole(bits, V, percent, pole):
    A, step = V * percent / 100, 2 * V / 2**bits
    before = 10 * math.log10((A * A / 2) / (step**2 / 12))
    tone, noise = 1 / (1 + pole**2), 1 / (1 - pole**2)
    after = before + 10 * math.log10(tone / noise)
    require(3 * step < A, "The tone must cross many steps.")
    return Variant(
        task=rf"""
        A converter with {bits} bits divides the range from $-{V}$ V to $+{V}$ V into equal steps. It rounds a
        sine of amplitude {A:g} V, whose frequency is very close to a quarter of the sampling rate. Treat the
        rounding error as uniform, white noise. The samples then go through
        $y(n) = {tex([float(pole), 1], ["y(n-1)", "x(n)"])}$, computed exactly. Find the SNR before the filter
        and after it, in decibels. Give `(before, after)`.""",
        answer=(before, after),
        slips={
            "The range is twice the largest voltage, so the step is twice what you took.": (
                before + 20 * math.log10(2),
                ...,
            ),
            "A sine's power is half of its squared amplitude.": (before + 10 * math.log10(2), ...),
            "That is the figure for a sine that fills the whole range.": (
                before - 20 * math.log10(percent / 100),
                ...,
            ),
            "The filter changes the tone's power too.": (..., before - 10 * math.log10(noise)),
            "The filter changes the noise's power too.": (..., before + 10 * math.log10(tone)),
        },
        steps=rf"""
        The step is $\Delta = {2 * V}/2^{{{bits}}}$ V, so the noise has the power
        $\Delta^2/12 = {tex(step**2 / 12)}$. The sine has the power ${tex(A * A / 2)}$. Their ratio is
        ${tex(before)}$ dB.

        With the pole at $a = {float(pole)}$, the tone at $\omega = \pi/2$ has its power multiplied by
        $|H|^2 = 1/(1 + a^2) = {tex(float(tone))}$. White noise has its power multiplied by
        $\sum h(n)^2 = 1/(1 - a^2) = {tex(float(noise))}$. So the SNR changes by ${tex(after - before)}$ dB, to
        ${tex(after)}$ dB.""",
    )


rounding_through_a_pole.hints(
    "Does the filter treat one tone in the same way as noise that has every frequency?",
    r"Start from the powers $A^2/2$ and $\Delta^2/12$. The filter multiplies the first by its squared gain "
    r"at the tone, and the second by the energy of its impulse response.",
    r"With 3 bits and a range of $\pm 8$ V, there would be 8 steps of 2 V, and a noise power of $4/12$.",
)
