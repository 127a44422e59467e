from statistics import NormalDist

import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

smoothed_variance = value(
    9 / 19,
    slips={
        "Multiply by the input's variance, 9, not by its standard deviation.": 3 / 19,
        "That is the output's standard deviation. The variance is its square.": (9 / 19) ** 0.5,
        "You have summed h(n), which is the gain for the mean. The variance needs h²(n).": 9,
        "Squaring h(n) squares the ratio of the series too: 0.81, not 0.9.": 0.9,
        "The input is scaled too: h(n) = 0.1 × 0.9ⁿ.": 900 / 19,
        "Squaring h(n) squares its factor of 0.1 too.": 90 / 19,
    },
)


def colours(rng):
    for sign in (1, -1):
        rho, variance = round(sign * rng.uniform(0.65, 0.7), 2), round(rng.uniform(6, 12), 1)
        yield 6000, rho, variance, np.random.default_rng(rng.integers(2**32))


@goal(colours)
def coloured_noise(result, size, rho, variance, rng):
    # Each limit is at least six standard deviations of its statistic at |rho| = 0.7.
    x = numbers(result, (size,))
    power = np.mean(x**2)
    require(abs(x.mean()) < 0.2 * np.sqrt(power), "The samples should vary about a mean of 0.")
    for lag, margin in ((1, 0.06), (2, 0.09), (3, 0.11)):
        found = x[lag:] @ x[:-lag] / (x @ x)
        require(
            abs(found - rho**lag) < margin,
            f"r({lag})/r(0) is {found:.2f}, but it should be {rho**lag:.2f}. Put the pole at ρ: a = [1, −ρ].",
        )
    report = f"The variance is {power:.3g}, not {variance}."
    require(
        abs(power * (1 - rho**2) / variance - 1) > 0.2,
        f"{report} The filter multiplies the variance by Σh², so start with less.",
    )
    require(
        abs(power / variance**2 - 1) > 0.2, f"{report} You have used the variance as the standard deviation."
    )
    require(abs(power / variance - 1) < 0.2, report)
    fresh = x[1:] - rho * x[:-1]
    require(
        abs(np.mean(np.abs(fresh)) / fresh.std() - np.sqrt(2 / np.pi)) < 0.025, "The noise is not Gaussian."
    )


def _one_pole(gain, pole, size, rng):
    return scipy.signal.lfilter([gain], [1, -pole], rng.normal(size=size))


@coloured_noise.rejects("start with less")
def _(size, rho, variance, rng):
    return _one_pole(np.sqrt(variance), rho, size, rng)


@coloured_noise.rejects("the variance as the standard deviation")
def _(size, rho, variance, rng):
    return _one_pole(variance * np.sqrt(1 - rho**2), rho, size, rng)


@coloured_noise.rejects("Put the pole at ρ")
def _(size, rho, variance, rng):
    return _one_pole(np.sqrt(variance * (1 - rho**2)), -rho, size, rng)


def demands(rng):
    yield 1.0, 0.01, 0.5
    yield round(rng.uniform(2, 9), 1), float(rng.choice([1e-6, 1e-3])), round(rng.uniform(0.8, 0.99), 2)


@function(demands, tolerance=1e-4)
def energy_needed(variance, false_alarm, detection):
    quantile = NormalDist().inv_cdf
    return variance * (quantile(detection) - quantile(false_alarm)) ** 2


@energy_needed.slip("The SNR is Es over the variance. You have used the standard deviation.")
def _(variance, false_alarm, detection):
    return energy_needed.oracle(variance**0.5, false_alarm, detection)


@energy_needed.slip("That is a two-sided threshold. Only large positive outputs raise the alarm.")
def _(variance, false_alarm, detection):
    return energy_needed.oracle(variance, false_alarm / 2, detection)


@energy_needed.slip(
    "To be detected more than half the time, the pulse must sit above the threshold, not below."
)
def _(variance, false_alarm, detection):
    return energy_needed.oracle(variance, false_alarm, 1 - detection)


def modems(rng):
    yield from [(0.5, 1.0), (1 / 3, 0.5)]
    yield round(rng.uniform(0.6, 0.95), 2), round(rng.uniform(2, 4), 1)


@function(modems, tolerance=1e-4)
def decision_level(prior, variance):
    return variance * np.arctanh(1 - 2 * prior)


@decision_level.slip(
    "The second argument is the variance already. You have treated it as a standard deviation."
)
def _(prior, variance):
    return decision_level.oracle(prior, variance**2)


@decision_level.slip("The boundary should move away from the likelier symbol, to give it more room.")
def _(prior, variance):
    return -decision_level.oracle(prior, variance)


_SIGNAL_PSD = 1 / np.abs(np.fft.fft([1, -1.3, 0.36], 1024)) ** 2


@goal()
def wiener_taps(result):
    taps = numbers(result, (15,))
    H = np.fft.fft(np.roll(np.pad(taps, (0, 1024 - 15)), -7))
    distortion, noise = np.mean(np.abs(1 - H) ** 2 * _SIGNAL_PSD), 10 * np.sum(taps**2)
    require(np.abs(taps).argmax() == 7 or np.ptp(taps) == 0, "The largest tap, h(0), belongs in the middle.")
    require(
        distortion + noise < 2,
        f"The mean squared error is {distortion + noise:.3f}, and must be below 2.0. Of that, {distortion:.2f} is "
        f"damage to the signal and {noise:.2f} is noise let through.",
    )


def _ideal(noise_power):
    return np.fft.ifft(_SIGNAL_PSD / (_SIGNAL_PSD + noise_power)).real


@wiener_taps.rejects("must be below 2.0")
def _():
    return _ideal(np.sqrt(10))[np.arange(-7, 8)]


@wiener_taps.rejects("must be below 2.0")
def _():
    return np.ones(15) / 15


@wiener_taps.rejects("in the middle")
def _():
    return _ideal(10)[:15]


one_filter_for_all_notes = written()
