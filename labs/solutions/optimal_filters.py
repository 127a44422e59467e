import numpy as np
from scipy import signal, special


def coloured_noise(size, rho, variance, rng):
    return signal.lfilter([np.sqrt(variance * (1 - rho**2))], [1, -rho], rng.normal(size=size))


def energy_needed(variance, false_alarm, detection):
    # ndtri is stats.norm.ppf. The threshold and the pulse's lead over it are in output standard deviations.
    threshold, lead = -special.ndtri(false_alarm), special.ndtri(detection)
    return variance * (threshold + lead) ** 2


def decision_level(prior, variance):
    return variance / 2 * np.log((1 - prior) / prior)


def ideal_wiener():
    Sdd = 1 / np.abs(np.fft.fft([1, -1.3, 0.36], 512)) ** 2
    return np.fft.ifft(Sdd / (Sdd + 10)).real


wiener_taps = ideal_wiener()[np.arange(-7, 8)]

# The equations are 5 h0 + 1.4 h1 = 2.4 and 1.4 h0 + 5 h1 = 1.92. The error is 3 − 2.4 h0 − 1.92 h1.
forecast = (97 / 240, 13 / 48, 1.51)

one_filter_for_all_notes = """
Noise passes through the slots of the notes that are not sounding, so what remains is no longer white: it is a
faint chord of all the notes at once. The filter assumes a stationary signal, and a melody is not one. Cutting
the recording into short frames, with a Wiener filter for each, would open only the slots needed at the time.
"""

# Only in edition 1.
smoothed_variance = 3**2 * 0.1**2 / (1 - 0.9**2)
