import numpy as np
import pywt

from dsplab.exercises import function, goal, numbers, require, value, written

ROOT2 = np.sqrt(2)

spikes = written()

haar_by_hand = value(
    [6.0, 0.0, 2 * ROOT2, -ROOT2],
    slips={
        "Divide by √2 at each stage. The squares should add up to 46, as the signal's do.": [12, 0, 4, -2],
        "Divide by √2, not by 2. The squares should add up to 46, as the signal's do.": [3, 0, 2, -1],
        "A detail is the first sample of a pair minus the second.": [6, 0, -2 * ROOT2, ROOT2],
    },
)


def lowpass(name):
    return np.array(pywt.Wavelet(name).rec_lo)


def bank(h):
    return pywt.Wavelet(filter_bank=pywt.orthogonal_filter_bank(h))


def split(x, h):
    return pywt.dwt(np.roll(x, 1 - len(h) // 2), bank(h), "periodization")


def stages_to_undo(rng):
    yield np.array([1.0, 0]), np.array([0, 1.0]), lowpass("haar")
    for name, size in [("db2", 2), ("db2", 4), ("coif1", 5), ("db3", 16)]:
        yield *rng.normal(size=(2, size)).round(1), lowpass(name)


@function(stages_to_undo, points=3, forbid=["pywt.idwt", "pywt.waverec", "pywt.upcoef"])
def synthesise(L, H, h):
    return np.roll(pywt.idwt(L, H, bank(h), "periodization"), len(h) // 2 - 1)


@synthesise.slip("The highpass has the wrong sign. Reverse h first, then negate the odd taps.")
def _(L, H, h):
    return synthesise.oracle(L, -H, h)


@synthesise.slip("The last coefficients reach past the end. Add that tail to the start of the signal.")
def _(L, H, h):
    return synthesise.oracle(np.pad(L, (0, len(h))), np.pad(H, (0, len(h))), h)[: 2 * len(L)]


def trees(rng):
    for name, stages, size in [("haar", 1, 4), ("haar", 2, 8), ("db2", 3, 32), ("db3", 4, 128)]:
        yield rng.normal(size=size).round(1), lowpass(name), stages


def leaves(x, h, stages):
    """The bands in the order of their names: LL, LH, HL, HH."""
    return np.array([x] if stages == 0 else np.vstack([leaves(y, h, stages - 1) for y in split(x, h)]))


@function(trees, points=3)
def packets(x, h, stages):
    rank = np.arange(2**stages)
    return leaves(x, h, stages)[rank ^ (rank >> 1)]  # frequency order is the Gray code


@packets.slip("These are the right bands in the order LL, LH, HL, HH. A mirrored band must list H before L.")
def _(x, h, stages):
    return leaves(x, h, stages)


ECG = pywt.data.ecg().astype(float)
UNITS = np.array([0.01, 0.1, 10])


def original(x):
    """The rotated, rescaled ECG that lies under the noise."""
    shift = np.fft.irfft(np.fft.rfft(x) * np.fft.rfft(ECG).conj()).argmax()
    return UNITS[np.abs(np.log(UNITS * ECG.std() / x.std())).argmin()] * np.roll(ECG, shift)


def improvement(cleaned, x):
    clean = original(x)
    return -10 * np.log10(np.sum((cleaned - clean) ** 2) / np.sum((x - clean) ** 2) + 1e-12)


def thresholded(x, shifts):
    rotations = np.array([np.roll(x, shift) for shift in range(shifts)])
    approximation, *details = pywt.wavedec(rotations, "db2", "periodization", level=5)
    threshold = 3.3 * np.median(np.abs(details[-1])) / 0.6745
    kept = [pywt.threshold(detail, threshold, "hard") for detail in details]
    cleaned = pywt.waverec([approximation, *kept], "db2", "periodization")
    return np.mean([np.roll(row, -shift) for shift, row in enumerate(cleaned)], axis=0)


def heartbeats(rng):
    for unit in UNITS:
        while True:
            x = unit * (np.roll(ECG, rng.integers(len(ECG))) + rng.normal(0, 20, len(ECG))).round(1)
            # Luck moves the result by a decibel either way, so keep only noise of typical difficulty.
            if improvement(thresholded(x, 16), x) > 9.3 and improvement(thresholded(x, 1), x) < 7:
                yield x
                break


@goal(heartbeats, points=4)
def denoise(result, x):
    gain = improvement(numbers(result, x.shape), x)
    report = f"You improve on the noisy signal by {gain:.1f} dB, and the goal is 8 dB."
    require(
        gain >= 4,
        f"{report} Estimate σ from x, threshold the details near 3σ, and undo any shift that you make.",
    )
    require(gain >= 8, f"{report} Average a hard threshold near 3σ over 16 or more shifts.")


@denoise.rejects("Estimate σ")
def _(x):
    return x


@denoise.rejects("16 or more shifts")
def _(x):
    return thresholded(x, 1)
