from statistics import NormalDist

import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written


def colours(rng):
    # At these variances, each usual mistake in the gain gives a clearly different power.
    for sign in (1, -1):
        rho, variance = round(sign * rng.uniform(0.65, 0.7), 2), round(rng.uniform(20, 25), 1)
        yield 6000, rho, variance, np.random.default_rng(rng.integers(2**32))
    # Near 0.7, ρ² and 1 − ρ² are too alike to tell apart.
    yield 6000, 0.3, round(rng.uniform(0.2, 0.4), 2), np.random.default_rng(rng.integers(2**32))


def _correlation_cause(found, rho):
    lags = np.arange(1, 4)
    suspects = {
        "Your samples are white, so the filter has no feedback at work.": 0 * lags,
        "Your pole has the opposite sign to ρ. In lfilter, the denominator [1, c] puts the pole at −c.": (
            (-rho) ** lags
        ),
        "Only neighbours are related, as after two taps with no feedback. You need a pole, not a zero.": (
            (lags == 1) * rho / (1 + rho**2)
        ),
        "Only neighbours are related, and with the wrong sign. The pole belongs in the denominator, "
        "lfilter's second argument.": (lags == 1) * -rho / (1 + rho**2),
        "Your pole is at ρ². The autocorrelation falls by one factor of the pole for each lag.": (
            rho ** (2 * lags)
        ),
        "Your pole is at the root of ρ. The autocorrelation falls by one factor of the pole for each lag.": (
            abs(rho) ** (lags / 2)
        ),
        "Your pole is at 1 − ρ, so the two weights have changed places.": (1 - rho) ** lags,
        "Your filter's response is the two-sided ρ^|l| itself. Filtering correlates it with itself, "
        "which is wider.": rho**lags * (1 + lags * (1 - rho**2) / (1 + rho**2)),
    }
    nearest = min(suspects, key=lambda words: np.abs(found - suspects[words]).max())
    return nearest if np.abs(found - suspects[nearest]).max() < 0.06 else ""


def _gain_cause(power, rho, variance):
    share = 1 - rho**2
    suspects = {
        "The filter multiplies the variance by Σh², so start with less.": variance / share,
        "You have used the variance as the standard deviation.": variance**2,
        "You have used the variance as the standard deviation, and not allowed for the filter's gain.": (
            variance**2 / share
        ),
        "You have used the input's variance as its standard deviation. A square root is missing.": (
            variance**2 * share
        ),
        "You have multiplied the input's variance by Σh², where it should be divided.": variance / share**2,
        "The input is too weak. Either 1 − ρ² scales its amplitude instead of its variance, "
        "or you used 1 − ρ for 1 − ρ².": variance * (share + 1 / (1 + rho)) / 2,
        "Either the input is scaled by 1 − ρ, which suits the mean but not the variance, "
        "or a root is taken twice.": variance * (1 - rho) / (1 + rho),
        "The input is scaled by ρ², the share that the feedback supplies. It must supply the rest.": (
            variance * rho**2 / share
        ),
        "Your noise has unit variance, and has not been scaled to the one asked for.": 1,
        "That is unit white noise through the pole, with no scaling at all.": 1 / share,
    }
    return next((words for words, wrong in suspects.items() if abs(power / wrong - 1) < 0.14), "")


@goal(colours)
def coloured_noise(result, size, rho, variance, rng):
    # Each limit is at least six standard deviations of its statistic at |rho| = 0.7.
    x = numbers(result, (size,))
    require(np.ptp(x[size // 2 :]) > 1e-9, "Your samples settle to one value. Each needs fresh random input.")
    power = np.mean(x**2)
    require(
        abs(x.mean()) < 0.2 * np.sqrt(power),
        f"Your samples have a mean of {x.mean():.3g}, but it should be 0."
        + (
            " Hardly any is negative, as with input from rng.random, which is uniform on (0, 1)."
            if np.mean(x < 0) < 0.001
            else ""
        ),
    )
    found = np.array([x[lag:] @ x[:-lag] / (x @ x) for lag in (1, 2, 3)])
    for lag, margin in ((1, 0.06), (2, 0.09), (3, 0.11)):
        require(
            abs(found[lag - 1] - rho**lag) < margin,
            f"r({lag})/r(0) is {found[lag - 1]:.2f}, but it should be {rho**lag:.2f}. "
            f"{_correlation_cause(found, rho)}".strip(),
        )
    fresh = x[1:] - rho * x[:-1]
    require(
        abs(np.mean(np.abs(fresh)) / fresh.std() - np.sqrt(2 / np.pi)) < 0.025,
        "The correlation is right, but the noise that drives the filter is not Gaussian.",
    )
    require(
        abs(power / variance - 1) < 0.2,
        f"The variance is {power:.3g}, not {variance}. {_gain_cause(power, rho, variance)}".strip(),
    )


coloured_noise.hints(
    r"Which one-pole recursion makes each sample remember a share $\rho$ of the one before? What does it "
    "do to the variance of the white noise that drives it?",
    r"Send white Gaussian noise through $y(n) = \rho\,y(n-1) + x(n)$. Work out $\sum h^2(n)$ for that "
    "filter, and choose the input's variance so that the output's is the one asked for.",
    r"For $\rho = 0.6$, $h(n) = 0.6^n$ and $\sum h^2(n) = 1/(1 - 0.36) = 1.5625$. So an output variance of "
    "10 needs an input variance of 6.4. In `signal.lfilter` this denominator is `[1, -0.6]`, and "
    "`rng.normal` wants a standard deviation.",
)


def _one_pole(gain, pole, size, rng):
    return scipy.signal.lfilter([gain], [1, -pole], rng.normal(size=size))


@coloured_noise.rejects("start with less")
def _(size, rho, variance, rng):
    return _one_pole(np.sqrt(variance), rho, size, rng)


@coloured_noise.rejects("the variance as the standard deviation")
def _(size, rho, variance, rng):
    return _one_pole(variance * np.sqrt(1 - rho**2), rho, size, rng)


@coloured_noise.rejects("opposite sign")
def _(size, rho, variance, rng):
    return _one_pole(np.sqrt(variance * (1 - rho**2)), -rho, size, rng)


@coloured_noise.rejects("are white")
def _(size, rho, variance, rng):
    return _one_pole(np.sqrt(variance), 0, size, rng)


@coloured_noise.rejects("at ρ²")
def _(size, rho, variance, rng):
    return _one_pole(np.sqrt(variance * (1 - rho**2)), rho**2, size, rng)


@coloured_noise.rejects("root of ρ")
def _(size, rho, variance, rng):
    return _one_pole(np.sqrt(variance * (1 - rho**2)), np.sqrt(abs(rho)), size, rng)


@coloured_noise.rejects("changed places")
def _(size, rho, variance, rng):
    return _one_pole(rho, 1 - abs(rho), size, rng)


@coloured_noise.rejects("not allowed for")
def _(size, rho, variance, rng):
    return _one_pole(variance, rho, size, rng)


@coloured_noise.rejects("square root is missing")
def _(size, rho, variance, rng):
    return _one_pole(variance * (1 - rho**2), rho, size, rng)


@coloured_noise.rejects("should be divided")
def _(size, rho, variance, rng):
    return _one_pole(np.sqrt(variance / (1 - rho**2)), rho, size, rng)


@coloured_noise.rejects("too weak")
def _(size, rho, variance, rng):
    return _one_pole(np.sqrt(variance) * (1 - rho**2), rho, size, rng)


@coloured_noise.rejects("suits the mean")
def _(size, rho, variance, rng):
    return _one_pole(np.sqrt(variance) * (1 - rho), rho, size, rng)


@coloured_noise.rejects("unit variance")
def _(size, rho, variance, rng):
    return _one_pole(np.sqrt(1 - rho**2), rho, size, rng)


@coloured_noise.rejects("no scaling at all")
def _(size, rho, variance, rng):
    return _one_pole(1, rho, size, rng)


@coloured_noise.rejects("a pole, not a zero")
def _(size, rho, variance, rng):
    return scipy.signal.lfilter([1, rho], [1], rng.normal(size=size))


@coloured_noise.rejects("in the denominator")
def _(size, rho, variance, rng):
    return scipy.signal.lfilter([1, -rho], [1], rng.normal(size=size))


@coloured_noise.rejects("two-sided")
def _(size, rho, variance, rng):
    return np.convolve(rng.normal(size=size), rho ** np.abs(np.arange(-30, 31)), "same")


@coloured_noise.rejects("rng.random")
def _(size, rho, variance, rng):
    return scipy.signal.lfilter([1], [1, -rho], rng.random(size))


@coloured_noise.rejects("not Gaussian")
def _(size, rho, variance, rng):
    return scipy.signal.lfilter([1], [1, -rho], rng.uniform(-1, 1, size))


@coloured_noise.rejects("settle to one value")
def _(size, rho, variance, rng):
    return scipy.signal.lfilter([1], [1, -rho], np.full(size, rng.normal()))


@coloured_noise.rejects("supply the rest")
def _(size, rho, variance, rng):
    return _one_pole(np.sqrt(variance) * rho, rho, size, rng)


def demands(rng):
    yield 4.0, 0.01, 0.9
    yield 1.0, 0.01, 0.5
    yield 0.5, 0.001, 0.3  # the pulse may sit below the threshold
    yield round(rng.uniform(2, 9), 1), float(rng.choice([1e-6, 1e-3])), round(rng.uniform(0.8, 0.99), 2)


def _distances(false_alarm, detection):
    """From 0 to the threshold, and from there to the pulse, in standard deviations of the output."""
    return -NormalDist().inv_cdf(false_alarm), NormalDist().inv_cdf(detection)


@function(demands, tolerance=1e-4)
def energy_needed(variance, false_alarm, detection):
    return variance * sum(_distances(false_alarm, detection)) ** 2


energy_needed.hints(
    "Draw the two bell curves of the filter's output, without and with the pulse. How many standard "
    "deviations must lie between each centre and the threshold?",
    r"Measure everything in standard deviations of the output, $\sigma\sqrt{E_s}$. The false-alarm rate "
    "fixes the distance from 0 to the threshold, and the detection rate that from the threshold to the "
    "pulse's centre, $E_s$. Add the two, and solve for $E_s$.",
    "For 1% false alarms the threshold is `stats.norm.isf(0.01)`, or 2.326 standard deviations. For 90% "
    r"detection the pulse's centre must be another 1.282 above it. So $E_s/(\sigma\sqrt{E_s}) = 3.608$. "
    "Now solve that for $E_s$.",
)


@energy_needed.slip("The SNR is Es over the variance. You have used the standard deviation.")
def _(variance, false_alarm, detection):
    return energy_needed.oracle(variance**0.5, false_alarm, detection)


@energy_needed.slip("That is a two-sided threshold. Only large positive outputs raise the alarm.")
def _(variance, false_alarm, detection):
    return energy_needed.oracle(variance, false_alarm / 2, detection)


@energy_needed.slip(
    "One quantile has the wrong sign, as when ppf and isf are mixed. To be detected mostly, "
    "the pulse must sit above the threshold."
)
def _(variance, false_alarm, detection):
    return energy_needed.oracle(variance, false_alarm, 1 - detection)


@energy_needed.slip("You square the two distances separately. Add them first, and square the total.")
def _(variance, false_alarm, detection):
    return variance * np.sum(np.square(_distances(false_alarm, detection)))


@energy_needed.slip(
    "You have used sf or cdf, which turn a level into a probability. You need their inverses, isf or ppf."
)
def _(variance, false_alarm, detection):
    return variance * (NormalDist().cdf(detection) - NormalDist().cdf(false_alarm)) ** 2


@energy_needed.slip("The distance between the centres grows as √Es, not as Es. A square is missing.")
def _(variance, false_alarm, detection):
    return variance * sum(_distances(false_alarm, detection))


@energy_needed.slip("That is √Es, the pulse's length as a vector. The energy is its square.")
def _(variance, false_alarm, detection):
    return variance**0.5 * sum(_distances(false_alarm, detection))


@energy_needed.slip("That is Es/σ², the SNR that is needed. Turn it into an energy.")
def _(variance, false_alarm, detection):
    return sum(_distances(false_alarm, detection)) ** 2


@energy_needed.slip("That is the distance between the centres, √Es/σ. Solve it for Es.")
def _(variance, false_alarm, detection):
    return sum(_distances(false_alarm, detection))


@energy_needed.slip("The first argument is the variance already, and you have squared it.")
def _(variance, false_alarm, detection):
    return (variance * sum(_distances(false_alarm, detection))) ** 2


@energy_needed.slip("You divide by the variance, but more noise must need more energy.")
def _(variance, false_alarm, detection):
    return sum(_distances(false_alarm, detection)) ** 2 / variance


@energy_needed.slip(
    "That only brings the pulse up to the threshold, where half are missed. The detection rate is not used."
)
def _(variance, false_alarm, detection):
    return energy_needed.oracle(variance, false_alarm, 0.5)


@energy_needed.slip(
    "Below 50% detection the pulse sits under the threshold, so that distance is negative. Keep its sign."
)
def _(variance, false_alarm, detection):
    return energy_needed.oracle(variance, false_alarm, max(detection, 1 - detection))


def modems(rng):
    yield from [(0.5, 1.0), (1 / 3, 0.5)]
    yield round(rng.uniform(0.6, 0.95), 2), round(rng.uniform(2, 4), 1)


@function(modems, tolerance=1e-4)
def decision_level(prior, variance):
    return variance * np.arctanh(1 - 2 * prior)


decision_level.hints(
    "At the boundary, neither symbol is the better bet. Which two products are equal there, and which way "
    "should it move if $+1$ is the more common?",
    "Write prior times Gaussian density for $+1$, and the same for $-1$, at a received value $x$. Set "
    "them equal and take natural logarithms. The terms in $x^2$ cancel, which leaves a linear equation.",
    r"With $p$ for the prior, the boundary has $p\,e^{-(x-1)^2/2\sigma^2} = "
    r"(1-p)\,e^{-(x+1)^2/2\sigma^2}$. Take logarithms, and multiply out $(x+1)^2 - (x-1)^2$.",
)


@decision_level.slip(
    "The second argument is the variance already. You have treated it as a standard deviation."
)
def _(prior, variance):
    return decision_level.oracle(prior, variance**2)


@decision_level.slip("The boundary should move away from the likelier symbol, to give it more room.")
def _(prior, variance):
    return -decision_level.oracle(prior, variance)


@decision_level.slip("A factor is lost in the exponents. Multiply out (x + 1)² − (x − 1)² again, over 2σ².")
def _(prior, variance):
    return 2 * decision_level.oracle(prior, variance)


@decision_level.slip("The Gaussian's exponent has 2σ² below the line, and yours has only σ².")
def _(prior, variance):
    return decision_level.oracle(prior, variance) / 2


@decision_level.slip("The density has e as its base, so it takes the natural logarithm, not log10.")
def _(prior, variance):
    return decision_level.oracle(prior, variance) / np.log(10)


@decision_level.slip("The density has e as its base, so it takes the natural logarithm, not log2.")
def _(prior, variance):
    return decision_level.oracle(prior, variance) / np.log(2)


@decision_level.slip("You have used the standard deviation, but the exponent has the variance.")
def _(prior, variance):
    return decision_level.oracle(prior, variance**0.5)


@decision_level.slip("The variance is missing. In stronger noise the prior should count for more.")
def _(prior, variance):
    return decision_level.oracle(prior, 1)


@decision_level.slip(
    "You divide by the variance. In stronger noise the prior should count for more, not less."
)
def _(prior, variance):
    return decision_level.oracle(prior, 1 / variance)


@decision_level.slip(
    "That is the limit for the likelihood ratio. Turn it into a limit for the received value."
)
def _(prior, variance):
    return (1 - prior) / prior


@decision_level.slip(
    "That is the limit for the logarithm of the likelihood ratio. Turn it into one for the received value."
)
def _(prior, variance):
    return np.log((1 - prior) / prior)


@decision_level.slip("The ratio of the priors needs its logarithm taken, as the exponentials had.")
def _(prior, variance):
    return variance / 2 * (1 - prior) / prior


@decision_level.slip("Only one prior is in your ratio. The symbol −1 has its own, 1 − prior.")
def _(prior, variance):
    return -variance / 2 * np.log(prior)


@decision_level.slip("That is for the levels 0 and 1. Ours are −1 and +1.")
def _(prior, variance):
    return 0.5 + 2 * decision_level.oracle(prior, variance)


@decision_level.slip(
    "That weights the two levels by their priors, and ignores the noise. Compare prior times likelihood."
)
def _(prior, variance):
    return 1 - 2 * prior


_SIGNAL_PSD = 1 / np.abs(np.fft.fft([1, -1.3, 0.36], 1024)) ** 2

_LAGS = np.arange(-7, 8)


def _ideal(noise_power, psd=_SIGNAL_PSD):
    return np.fft.ifft(psd / (psd + noise_power)).real


def _both_ways(noise_power, psd=_SIGNAL_PSD):
    """The taps by transforming H back to time, and by solving the equations for 15 lags."""
    r = np.fft.ifft(psd).real
    return _ideal(noise_power, psd)[_LAGS], np.linalg.solve(
        scipy.linalg.toeplitz(r[:15]) + noise_power * np.eye(15), r[_LAGS]
    )


def _taps_cause(taps):
    h, r = _ideal(10), np.fft.ifft(_SIGNAL_PSD).real
    H, right, coarse = (
        _SIGNAL_PSD / (_SIGNAL_PSD + 10),
        h[_LAGS],
        1 / np.abs(np.fft.fft([1, -1.3, 0.36], 15)) ** 2,
    )
    half_circle = np.fft.ifft(H[:512])[_LAGS]
    suspects = {
        "These taps are for a noise PSD of √10. White noise has a PSD equal to its variance.": (
            _both_ways(10**0.5)
        ),
        "These taps are for a noise PSD of 100. The 10 is already the variance.": _both_ways(100),
        "These taps are for noise of variance 1, not 10.": _both_ways(1),
        "These taps are for half the signal's PSD, or twice the noise's. Keep both two-sided.": (
            _both_ways(20)
        ),
        "These taps are for twice the signal's PSD, or half the noise's. Keep both two-sided.": _both_ways(5),
        "You have used the gain |B/A| as the signal's PSD, without squaring it.": (
            _both_ways(10, _SIGNAL_PSD**0.5)
        ),
        "You have used |A|² as the signal's PSD, so b and a have changed places.": (
            _both_ways(10, 1 / _SIGNAL_PSD)
        ),
        "The signal's denominator has the wrong sign on 1.3, which makes it a highpass signal.": (
            _both_ways(10, np.fft.fftshift(_SIGNAL_PSD))
        ),
        "This filter keeps the noise's share of each frequency, instead of the signal's.": [
            (_LAGS == 0) - right
        ],
        "This filter passes everything. The noise is missing from Sxx, or from the diagonal of r_xx.": [
            _LAGS == 0
        ],
        "The noise variance was added at every lag. White noise adds to lag 0 only.": [
            np.linalg.solve(scipy.linalg.toeplitz(r[:15]) + 10, r[_LAGS])
        ],
        "That is a causal filter, for the lags 0 to 14. Use −7 to 7, with h(0) in the middle.": [
            h[:15],
            np.linalg.solve(scipy.linalg.toeplitz(r[:15]) + 10 * np.eye(15), r[:15]),
        ],
        "These are in the DFT's order, with h(0) first. It belongs in the middle.": [
            np.fft.ifftshift(right),
            _ideal(10, coarse),
        ],
        "The taps at negative n are missing. They lie at the end of the inverse DFT.": [right * (_LAGS >= 0)],
        "These are values of H(ω). Transform them back to time.": [
            H[:15],
            H[_LAGS],
            coarse / (coarse + 10),
            np.fft.fftshift(coarse / (coarse + 10)),
        ],
        "H was known from 0 to π only, as freqz gives it, but the inverse DFT needs the whole circle.": [
            half_circle.real,
            np.abs(half_circle),
        ],
        "You have transformed the root of H. The ratio of the PSDs is H itself, not its square.": [
            np.fft.ifft(H**0.5).real[_LAGS]
        ],
        "You have transformed the square of H. The ratio of the PSDs is H itself.": [
            np.fft.ifft(H**2).real[_LAGS]
        ],
        "That is Sdd over the noise's PSD alone. Sxx holds the signal as well.": [r[_LAGS] / 10],
        "That is the signal's autocorrelation, the right side of the equations. They still have to be solved.": [
            r[_LAGS]
        ],
        "The right taps have been tapered by a window, which costs too much here.": [
            right * np.hanning(15),
            right * np.hamming(15),
        ],
    }
    for words, versions in suspects.items():
        if any(np.abs(taps - wrong).max() < 0.02 * np.abs(wrong).max() for wrong in versions):
            return words
    scale = taps @ right / (right @ right)
    if np.abs(taps - scale * right).max() < 0.03 * np.abs(taps).max():
        return "The shape is right, but not the size. The Wiener filter needs no normalising or other factor."
    if np.abs(taps).max() < 1e-3:
        return (
            "All your taps are nearly zero. In an inverse DFT, "
            "h(0) is the first value and negative n lie at the end."
        )
    peak = _LAGS[np.abs(taps).argmax()]
    if peak and np.ptp(taps) > 0:
        return f"Your largest tap is at n = {peak}. It should be h(0), in the middle."
    return ""


@goal()
def wiener_taps(result):
    taps = numbers(result, (15,))
    H = np.fft.fft(np.roll(np.pad(taps, (0, 1024 - 15)), -7))
    distortion, noise = np.mean(np.abs(1 - H) ** 2 * _SIGNAL_PSD), 10 * np.sum(taps**2)
    require(
        distortion + noise < 2,
        f"The mean squared error is {distortion + noise:.3f}, and must be below 2.0. Of that, {distortion:.2f} is "
        f"damage to the signal and {noise:.2f} is noise let through. {_taps_cause(taps)}".strip(),
    )


wiener_taps.hints(
    r"What are $S_{dd}$ and $S_{\varepsilon\varepsilon}$ here, and where does an inverse DFT put the "
    "values for negative $n$?",
    "On a fine grid round the whole circle, compute the signal's PSD from its filter, and from that the "
    "Wiener response $H$. Take the inverse DFT, keep the real part, and pick out $n = -7$ to 7 in that "
    "order.",
    r"`np.fft.fft([1, -1.3, 0.36], 512)` is $A(e^{j\omega})$ at 512 frequencies, and $S_{dd} = 1/|A|^2$. "
    r"At $\omega = 0$ that is $1/0.06^2 = 277.8$, so $H = 277.8/287.8 = 0.965$. Do the same at every "
    "frequency.",
)


@wiener_taps.rejects("noise PSD of √10")
def _():
    return _ideal(np.sqrt(10))[np.arange(-7, 8)]


@wiener_taps.rejects("must be below 2.0")
def _():
    return np.ones(15) / 15


@wiener_taps.rejects("in the middle")
def _():
    return _ideal(10)[:15]


@wiener_taps.rejects("already the variance")
def _():
    return _both_ways(100)[1]


@wiener_taps.rejects("variance 1, not 10")
def _():
    return _ideal(1)[_LAGS]


@wiener_taps.rejects("half the signal's")
def _():
    return _ideal(20)[_LAGS]


@wiener_taps.rejects("twice the signal's")
def _():
    return _ideal(5)[_LAGS]


@wiener_taps.rejects("without squaring")
def _():
    return _ideal(10, _SIGNAL_PSD**0.5)[_LAGS]


@wiener_taps.rejects("changed places")
def _():
    return _ideal(10, 1 / _SIGNAL_PSD)[_LAGS]


@wiener_taps.rejects("noise's share")
def _():
    return _ideal(_SIGNAL_PSD, 10)[_LAGS]


@wiener_taps.rejects("passes everything")
def _():
    return _both_ways(0)[1]


@wiener_taps.rejects("DFT's order")
def _():
    return np.roll(_ideal(10)[_LAGS], -7)


@wiener_taps.rejects("negative n are missing")
def _():
    return np.pad(_ideal(10)[:8], (7, 0))


@wiener_taps.rejects("values of H")
def _():
    return np.fft.fft(_ideal(10)).real[:15]


@wiener_taps.rejects("whole circle")
def _():
    return _ideal(10, _SIGNAL_PSD[:512])[_LAGS]


@wiener_taps.rejects("not the size")
def _():
    return 2 * _ideal(10)[_LAGS]


@wiener_taps.rejects("nearly zero")
def _():
    return _ideal(10)[512 + _LAGS]


@wiener_taps.rejects("at n = 1")
def _():
    return _ideal(10)[_LAGS - 1]


def _forecast(diagonal=5, beside=1.4, right=(2.4, 1.92)):
    taps = np.linalg.solve([[diagonal, beside], [beside, diagonal]], right)
    return (*taps, 3 - taps @ right)


_H0, _H1, _ERROR = _forecast()

forecast = value(
    (_H0, _H1, _ERROR),
    points=2,
    slips={
        "Those taps are for white noise. This noise adds to r_xx at lag 1 as well.": (
            *_forecast(beside=2.4)[:2],
            ...,
        ),
        "The noise's −1 at lag 1 has come in as +1.": (*_forecast(beside=3.4)[:2], ...),
        "Those taps are for a signal with no noise. The left side holds r_xx, not r_dd.": (0.8, 0, ...),
        "Those taps estimate d(n). For d(n+1), the right side starts at lag 1.": (
            *_forecast(right=(3, 2.4))[:2],
            ...,
        ),
        "Those taps forecast x(n+1), noise and all. The right side holds r_dd alone.": (
            *_forecast(right=(1.4, 1.92))[:2],
            ...,
        ),
        "You have found each tap as if it were alone. The two samples are correlated, so solve them together.": (
            *_forecast(beside=0)[:2],
            ...,
        ),
        "The taps have changed places. h0 multiplies the newer sample.": (_H1, _H0, ...),
        "The taps are right, but the error starts from the power of d, not that of x.": (
            _H0,
            _H1,
            _ERROR + 2,
        ),
        "The taps are right, but that is the power which they explain. The error is the rest.": (
            _H0,
            _H1,
            3 - _ERROR,
        ),
        "The taps are right. In the error, they multiply the same lags as on the right side of the equations.": (
            _H0,
            _H1,
            3 - 3 * _H0 - 2.4 * _H1,
        ),
        "The taps are right, but that is the root of the mean squared error.": (_H0, _H1, _ERROR**0.5),
    },
)

forecast.hints(
    "How far from $d(n+1)$ is each of the two samples? And does the noise belong on the left of the equations, "
    "on the right, or on both sides?",
    r"Find $r_{xx} = r_{dd} + r_{\varepsilon\varepsilon}$ at the lags 0 and 1. Write the Wiener–Hopf equations for "
    "$k = 0$ and 1, with $r_{dd}(k + 1)$ on the right, and solve them. The error is the power of $d$, less each tap "
    "times its own right side.",
    r"Here $r_{xx}(0) = 3 + 2$ and $r_{xx}(1) = 2.4 - 1$. So the equation for $k = 0$ is $5h_0 + 1.4h_1 = 2.4$. "
    "Write the one for $k = 1$.",
)


one_filter_for_all_notes = written()


# Only in edition 1.
smoothed_variance = value(
    9 / 19,
    slips={
        "You have multiplied by the input's standard deviation, where its variance belongs.": 3 / 19,
        "That is the output's standard deviation. The variance is its square.": (9 / 19) ** 0.5,
        "That is the input's variance. Either you summed h(n) in place of h²(n), or you squared after summing.": 9,
        "Either the ratio of the series was not squared along with h(n), or you scaled the variance by 0.1 alone.": 0.9,
        "The input's factor of 0.1 is missing from h(n).": 900 / 19,
        "That is the sum of h²(n) alone. The input's variance is missing.": 1 / 19,
        "That counts only h(0). The feedback carries every earlier input along too.": 9 * 0.1**2,
        "Your series starts at n = 1, and leaves out h(0).": 9 * 0.1**2 * 0.81 / 0.19,
        "Either you took 0.9 and 0.1 as two taps, ignoring the feedback, or they have changed places.": (
            9 * (0.9**2 + 0.1**2)
        ),
        "The sum of a geometric series has 1 minus the ratio below the line, not 1 plus.": 9 * 0.1**2 / 1.81,
        "You have multiplied by 1 minus the ratio. The sum of the series divides by it.": 9 * 0.1**2 * 0.19,
        "You have squared the variance again.": 81 / 19,
        "That is σ times the sum of h(n). A variance needs the squares of both.": 3,
        "That is rounded too far. Give four significant digits.": 0.47,
        "Squaring h(n) squares its factor of 0.1 too.": 90 / 19,
    },
)

smoothed_variance.hints(
    "If the input is a single 1 at $n = 0$, what comes out? Which sum over that response tells you what "
    "happens to white noise?",
    "Find the impulse response, and square it term by term. The squares form a geometric series, whose "
    "sum is its first term over one minus its ratio. Multiply by the variance of the input.",
    "The impulse response starts 0.1, 0.09, 0.081, so its squares start 0.01, 0.0081, 0.006561. What is "
    "the ratio from one square to the next?",
)
