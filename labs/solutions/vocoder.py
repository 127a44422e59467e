import numpy as np
from scipy import signal


def frames(x, hop, length):
    count = -(-len(x) // hop)
    padded = np.pad(x, ((length - hop) // 2, length))
    return np.array([padded[m * hop : m * hop + length] for m in range(count)])


def pitch(frame):
    # The lowpass weakens the formants' ringing, and widens the peaks so that whole lags do not miss them.
    low = signal.sosfiltfilt(signal.butter(2, 900, fs=8000, output="sos"), frame)
    slope = np.diff(frame)
    if not frame.any() or slope @ slope > 1.2 * frame @ frame:  # silence, or mostly hiss
        return 0.0
    lags, energy = np.arange(19, 136), np.cumsum(low**2)
    products = np.correlate(low, low, "full")[len(low) - 1 + lags]
    likeness = products / np.sqrt(energy[-1 - lags] * (energy[-1] - energy[lags - 1]) + 1e-30)
    peaks = signal.find_peaks(likeness, height=max(0.55, 0.9 * likeness.max()))[0]
    return 8000 / lags[peaks[0]] if len(peaks) else 0.0


def reflection(frame, order):
    r = np.array([frame[lag:] @ frame[: len(frame) - lag] for lag in range(order + 1)])
    a, error, k = np.ones(1), r[0], np.zeros(order)
    for m in range(1, order + 1 if error > 0 else 0):
        k[m - 1] = -(a @ r[m:0:-1]) / error
        a = np.append(a, 0)
        a = a + k[m - 1] * a[::-1]
        error *= 1 - k[m - 1] ** 2
    return k


def excitation(pitches, hop, noise):
    source, phase = np.zeros(len(noise)), 0.0
    for n in range(len(noise)):
        hertz = pitches[n // hop]
        phase += hertz / 8000
        if hertz == 0:
            source[n] = noise[n]
        elif phase >= 1:
            source[n], phase = np.sqrt(8000 / hertz), phase - 1
    return source


def synthesise(source, levels, ks, hop):
    order = ks.shape[1]
    y = np.zeros(order + len(source))  # the zeros in front are the past of the first samples
    for m, (level, k) in enumerate(zip(levels, ks, strict=True)):
        a = np.ones(1)
        for each in k:
            a = np.append(a, 0)
            a = a + each * a[::-1]
        gain, start = level * np.sqrt(np.prod(1 - k**2)), m * hop
        state = signal.lfiltic([gain], a, y[start : start + order][::-1])
        y[order + start :][:hop] = signal.lfilter([gain], a, source[start:][:hop], zi=state)[0]
    return y[order:]


def quantise(values, low, high, bits):
    cells = 2 ** np.asarray(bits)
    return np.clip(np.floor((values - low) / (high - low) * cells), 0, cells - 1).astype(int)


def encode(x, hop, bits):
    order, bright = len(bits) - 2, signal.lfilter([1, -0.9], 1, x)
    pitches = np.array([pitch(frame) for frame in frames(x, hop, 320)])
    levels = np.sqrt(np.mean(frames(bright, hop, hop) ** 2, axis=1))
    ks = [reflection(frame * np.hamming(hop + 100), order) for frame in frames(bright, hop, hop + 100)]
    values = np.column_stack([np.log2(np.maximum(pitches, 1)), 20 * np.log10(levels + 1e-9), np.arcsin(ks)])
    widths = np.where(np.arange(order) < 2, 1.4, 0.8)
    low, high = np.array([np.log2(50), -70, *-widths]), np.array([np.log2(400), -10, *widths])
    return hop, bits, quantise(values, low, high, bits)


def level_1(x):
    return encode(x, 160, [7, 6] + [6] * 10)


def level_2(x):
    return encode(x, 160, [6, 5, 5, 5, 4, 4, 4, 3, 3, 3, 3, 3])


def level_3(x):
    return encode(x, 240, [5, 4, 4, 4, 3, 3, 3, 2, 2, 2, 2, 2])


report = """
**Design.** I find the pitch in frames of 40 ms, after a lowpass at 900 Hz, as the shortest lag whose likeness is
within 10% of the best. A frame is unvoiced if that likeness is under 0.55, or if most of its power is at high
frequencies. The filter has order 10 and comes from Hamming frames 100 samples longer than the hop. At 2400 bit/s
the bits are 6, 5 and 5, 5, 4, 4, 4, 3, 3, 3, 3, 3. Giving every column 4 bits instead lowers the match from 0.785
to 0.732.

**Rate against quality.** The match is 0.69 at 1200 bit/s, 0.785 at 2400, 0.81 at 3650 and 0.855 at 7300. It levels
off well short of 1, because by then the error is in the model and not in the quantiser. At 2400 bit/s, a hop of 120
with 36 bits (0.74) is worse than a hop of 160 with 48.

**Another voice.** On five read sentences from another speaker, the match is 0.76 at 2400 bit/s and 0.66 at 1200, a
little below the speech on which I tuned the bits. A full answer adds how many words a listener could write down
without knowing the text.

**A failure.** At the very start and end of the recording, where it is nearly silent, my tracker reports pitches of
104 and 276 Hz, far from the 180 to 250 Hz of the voice. The likeness takes no notice of the level. More generally,
each block is either pulses or noise, so a sound that is both, such as z, cannot be made. Mixing the two sources
band by band would help, at a cost of a few bits.
"""
