import numpy as np


def stable_ring(poles):
    radii = np.abs(poles)
    return max(radii[radii < 1], default=0), min(radii[radii > 1], default=np.inf)


# 2K / (1 - p) = 1 and √2 K / √(1 + p²) = 0.2 give 23p² - 50p + 23 = 0.
smoother_pole = np.roots([23, -50, 23]).min()
smoother = (smoother_pole, (1 - smoother_pole) / 2)


def phase(zeros, poles, omega):
    point = np.exp(1j * omega)
    return np.angle(np.prod(point - zeros) / np.prod(point - poles))


buzz_zeros = np.exp(2j * np.pi * np.array([60, -60, 180, -180, 300, -300]) / 8000)
buzz_filter = np.poly(buzz_zeros).real, np.poly(0.995 * buzz_zeros).real

narrow_notch = """
The hum is switched on at n = 0, so X(z) has poles on the circle at ±50 Hz. The filter's zeros cancel these, which
removes the steady tone. But Y(z) keeps the filter's own poles, and their terms ring at 50 Hz and fade as r to the
power n. A narrower notch has r closer to 1, so this transient lasts longer: about 1/(1 - r) samples.
"""


# Only in edition 1.
two_gains = (np.sqrt(2) * np.sqrt(2) / (0.2 * 1.8), 0)
