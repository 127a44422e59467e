import numpy as np
import sympy as sp

kept = np.arange(8000)[2000:6000:5]
excerpt = (len(kept), kept[-1])

every_other = """
The player still takes 16,000 samples a second, so half as many samples last half as long. Each cycle of the voice now
takes half as many samples too, so twice as many cycles fit into a second: every frequency doubles, which is one
octave. Playing speech[::2] at 8000 samples a second puts each kept sample back at its original time, and so restores
both the duration and the pitch.
"""


def echo(x, delay, gain):
    y = np.zeros(len(x) + delay)
    y[: len(x)] = x
    y[delay:] += gain * x
    return y


def frames(x, length, hop):
    starts = np.arange(0, len(x) - length + 1, hop)
    return x[starts[:, None] + np.arange(length)]


# The sine's phasor is -2j, and the last term's is -1.
phasor = 2 - 2j - 1
three_tones = (np.abs(phasor), np.angle(phasor))

time, a = sp.symbols("t a", positive=True)
pluck_energy = sp.integrate((time * sp.exp(-a * time)) ** 2, (time, 0, sp.oo))

envelope = np.ones(4000)
envelope[:400] = np.linspace(0, 1, 400)
envelope[-400:] = np.linspace(1, 0, 400)
beep = 0.4 * envelope * np.sin(2 * np.pi * 600 * np.arange(4000) / 8000)
