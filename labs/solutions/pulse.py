import numpy as np
from scipy import signal


def clean_up(x, fs):
    sos = signal.butter(3, [0.4, 11], "bandpass", fs=fs, output="sos")
    return signal.sosfiltfilt(sos, x, padlen=len(x) - 1)


def beat_times(y, fs):
    # A typical beat's height: each two seconds hold a beat, and the median ignores a jolt.
    typical = np.median([piece.max() for piece in np.array_split(y, 5)])
    peaks, _ = signal.find_peaks(y, height=0.55 * typical, distance=0.27 * fs)
    return peaks / fs


def rate_from_beats(times):
    intervals = np.diff(times)
    if len(intervals) < 3:
        return np.nan
    middle = np.median(intervals)
    kept = intervals[np.abs(intervals - middle) <= 0.2 * middle]
    return 60 / kept.mean() if len(kept) >= 3 else np.nan


def rate_from_spectrum(y, fs):
    f = np.fft.rfftfreq(16384, 1 / fs)
    magnitude = np.abs(np.fft.rfft(y * np.hanning(len(y)), 16384))
    candidates = np.arange(40, 180, 0.25)
    total = sum(0.8**k * np.interp(k * candidates / 60, f, magnitude) for k in (1, 2, 3, 4))
    return candidates[total.argmax()]


def regularity(y, fs, bpm):
    lag = round(60 * fs / bpm)
    early, late = y[:-lag] - y[:-lag].mean(), y[lag:] - y[lag:].mean()
    size = np.sqrt(np.sum(early**2) * np.sum(late**2))
    return np.sum(early * late) / size if size > 0 else 0.0


def measure(x, fs):
    if np.ptp(x) == 0:
        return np.nan, np.nan
    y = clean_up(x, fs)
    # Turning a jolt down to the size of the beats keeps it from ruling the spectrum.
    power = np.convolve(y**2, np.hanning(round(fs)), "same")
    y = y / np.sqrt(np.maximum(power / np.median(power) / 2, 1))
    in_time, in_frequency = rate_from_beats(beat_times(y, fs)), rate_from_spectrum(y, fs)
    if abs(in_time / in_frequency - 1) <= 0.08 and regularity(y, fs, in_frequency) > 0.35:
        return in_time, in_frequency
    return np.nan, np.nan


def level_1(x, fs):
    return np.array([measure(row, fs) for row in x])


level_2 = level_1

level_3 = level_1

report = """
**Design.** A Butterworth bandpass from 0.4 to 11 Hz, run both ways, removes drift and hiss and moves no peak. The
beats are the peaks above 0.55 of a typical beat's height. The spectral rate is the best sum of four harmonics. The
higher ones count for less, which works against half the true rate. Wherever the power over one second is above
twice its median, I turn the trace down first: that raised the share of right spectral rates at level 3 from 82% to
99%. I answer when the two rates are within 8% and the regularity is above 0.35; only one trace in a hundred with no
pulse reaches 0.3.

**Evidence.** On 20 fresh batches of level 3, I answer in 99% of the rows with a pulse. With no limit on the
regularity, 5.5 answers in a batch are wrong; with a limit of 0.2 it is 0.55, and with 0.35 there are none, while
the share answered hardly moves. On consecutive stretches of the real recordings I answer in 2 of 2 (clean), 7 of 12
(noisy) and 57 of 68 (long).

**A failure.** From 160 s in the long recording the beats give 103 bpm and the spectrum 51.5, exactly half. The
sensor drops out twice there, which puts energy at low frequencies, and the harmonic sum credits it to half the
rate. The disagreement catches the error, and the monitor is silent.

**Limits.** On the real recordings I know only that two methods agree. Both read the same optical signal, so a
rhythmic movement, such as running, would fool both alike. An irregular heartbeat would make the monitor fall silent
just when it matters. Only an ECG recorded at the same time could show the real error.
"""
