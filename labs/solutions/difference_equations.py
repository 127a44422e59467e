import numpy as np
import sympy as sp
from scipy import signal

from dsplab.ztransform import n, u

m = sp.Symbol("m", integer=True)
room = 10 * 0.8 ** (n + 1) + 20 * (1 - 0.8 ** (n - m + 1)) * u(n - m)


def first_inputs(a, wanted):
    return signal.lfilter(a, [1], wanted)


constants = (1 / 2, 4, -3, 1)


def goertzel(x, k):
    omega = 2 * np.pi * k / len(x)
    feedback, latest, previous = 2 * np.cos(omega), 0, 0
    for sample in [*x, 0]:
        latest, previous = sample + feedback * latest - previous, latest
    return latest - np.exp(-1j * omega) * previous


def decode(x):
    def level(tones, f):
        omega = 2 * np.pi * f / 8000
        v = signal.lfilter([1], [1, -2 * np.cos(omega), 1], tones)
        return abs(v[-1] - np.exp(-1j * omega) * v[-2])

    keys = ""
    for tones in np.reshape(x, (-1, 1200))[:, :800]:
        row = np.argmax([level(tones, f) for f in (697, 770, 852, 941)])
        column = np.argmax([level(tones, f) for f in (1209, 1336, 1477)])
        keys += "123456789*0#"[3 * row + column]
    return keys


on_the_circle = """
It runs for only N samples, and over those its output can grow to no more than N times the largest input. With its
poles on the circle it forgets nothing, so without a reset every earlier key would keep ringing in it. Old tones
would add to new ones or cancel them, depending on phase, and the noise would pile up without limit.
"""
