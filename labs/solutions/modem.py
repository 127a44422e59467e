import numpy as np
from scipy import signal

# The same as in the notebook's first cells, so that this file stands alone.
L = 16
PULSE = sum(np.sinc(np.arange(-3 * L, 3 * L + 1) / 8 + half) for half in (-0.5, 0.5)) / 4
SIGNS = 1 - 2.0 * signal.max_len_seq(10)[0][:512]
HEAD, TAIL = np.split((SIGNS[0::2] + 1j * SIGNS[1::2]) / np.sqrt(2), [128])


def decide(symbols):
    return np.column_stack([symbols.real < 0, symbols.imag < 0]).ravel().astype(int)


def spaced(symbols):
    impulses = np.zeros(L * len(symbols), complex)
    impulses[::L] = symbols
    return impulses


def modulate(symbols):
    baseband = np.convolve(spaced(symbols), PULSE)
    return np.sqrt(2) * (baseband * np.exp(0.5j * np.pi * np.arange(len(baseband)))).real


def demodulate(sound):
    mixed = np.sqrt(2) * sound * np.exp(-0.5j * np.pi * np.arange(len(sound)))
    return np.convolve(mixed, PULSE)[len(PULSE) - 1 :]


def locate(baseband, known):
    """Where the known symbols fit best, and the complex gain with which they are there."""
    fit = signal.correlate(baseband, spaced(known), "valid") / len(known)
    best = np.abs(fit).argmax()
    return best, fit[best]


def find_start(baseband):
    return locate(baseband, HEAD)[0]


def equalise(received, known, reach):
    padded = np.pad(received, reach)
    rows = np.array([padded[k : k + 2 * reach + 1] for k in range(len(received))])
    taps = np.linalg.lstsq(rows[: len(known)], known)[0]
    return rows @ taps


def clock_error(baseband, count):
    (first, before), (last, after) = locate(baseband, HEAD), locate(baseband, TAIL)
    apart = L * (len(HEAD) + count)
    rough = last - first - apart
    # Each sample of lateness turns the carrier back by a quarter of a cycle.
    fine = -np.angle(after / before) / (np.pi / 2)
    return 1e6 * (fine + 4 * round((rough - fine) / 4)) / apart


def symbols_in(sound, count):
    """A sample for each symbol of the head and the data, and a few more for the equaliser to reach."""
    baseband = demodulate(sound)
    return baseband[find_start(baseband) :: L][: len(HEAD) + count + 20]


def level_1(sound, count):
    return decide(equalise(symbols_in(sound, count), HEAD, 0)[len(HEAD) :][:count])


def equalised(sound, count):
    stretch = 1 + clock_error(demodulate(sound), count) / 1e6
    fine = signal.resample_poly(sound, 8, 1)
    retimed = np.interp(8 * stretch * np.arange(len(sound)), np.arange(len(fine)), fine)
    return equalise(symbols_in(retimed, count), HEAD, 10)[len(HEAD) :][:count]


def level_2(sound, count):
    return decide(equalised(sound, count))


def level_3(sound, count):
    tracked, phase, speed = equalised(sound, count), 0.0, 0.0
    for k in range(count):
        tracked[k] *= np.exp(-1j * phase)
        error = np.angle(tracked[k] / (np.sign(tracked[k].real) + 1j * np.sign(tracked[k].imag)))
        speed += 0.002 * error
        phase += speed + 0.1 * error
    return decide(tracked)


report = """
**Design.** I demodulate once to measure the clock from the head and the tail, resample the sound, and demodulate
again. Then I find the head, keep a sample for each symbol, equalise with R = 10, track the phase, and decide. The
clock comes first, because the equaliser is fitted to the head and is useless once the phase has turned: without
that step, 55% of the bits at level 2 are wrong. Without the equaliser it is about 2%, and with both there are none.
The loop corrects by a tenth of each error, and takes level 3 from 38% wrong to almost none.

**Noise.** At 6, 8 and 10 dB the ideal rates are 2.3%, 0.60% and 0.08%. My level 1 receiver gives 2.5%, 0.62% and
0.07%, which is the same within the scatter of 20,000 bits. The level 3 receiver gives 15%, 1.4% and 0.27%. It pays
for fitting 21 taps to only 128 noisy symbols, and at 6 dB its loop sometimes slips by 90 degrees, after which half
of the bits are wrong.

**Breaking point.** With one echo after 48 samples, at 20 dB, there are no errors up to a gain of 0.8, and 0.3% at
0.9. The equaliser fails first. Its ten taps on the past side span only three such delays, and the inverse of so
strong an echo dies away far more slowly than that.

**Through the air.** I had no microphone, and used a simulated room of 5 by 4 by 2.7 m with a reverberation time of
0.3 s. At 10 cm, five packets of five came through whole. At 1 m, between 3% and 23% of the bits were wrong,
although the noise was the same. So it is reverberation that limits the range, and more volume would not help.
Slower symbols, or many slow carriers side by side, would.
"""
