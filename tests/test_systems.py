import numpy as np
import pytest
import scipy

from dsplab.signals import Signal, convolve
from dsplab.systems import find_counterexample

CLAIMS = {"L": "linear", "T": "time-invariant", "C": "causal", "M": "memoryless"}
TAPS = np.hamming(31) / 7
NARROW = scipy.signal.butter(6, 0.05)


def doubled_in_place(x):
    x.values *= 2
    return x


# Each system, with the initials of the properties that it has.
SYSTEMS = {
    "notes 5.1, square": (lambda x: x**2, "TCM"),
    "notes 5.1, two-point sum": (lambda x: x + x.shift(1), "LTC"),
    "notes 5.2, ratio": (lambda x: x**2 / x.shift(1), "TC"),
    "notes 5.6, look ahead": (lambda x: x + x.shift(-1), "LT"),
    "notes 5.7, mirror": (lambda x: x + x.reverse(), "L"),
    "notes 5.8, ramp": (lambda x: x.n * x, "LCM"),
    "modulator on values": (lambda x: np.cos(x.n) * x.values, "LCM"),
    "downsampler": (lambda x: x.downsample(2), "L"),
    "one sample": (lambda x: Signal([x(0)]), "LCM"),
    "long delay": (lambda x: x.shift(500), "LTC"),
    "long advance": (lambda x: x.shift(-20_000), "LT"),
    "zero": (lambda x: 0.1 * x * 3 - 0.3 * x, "LTCM"),
    "in place": (doubled_in_place, "LTCM"),
    "offset": (lambda x: x + 1, "TCM"),
    "distant clipping": (lambda x: np.clip(x, -1000, 1000), "TCM"),
    "fine rounding": (lambda x: np.round(x, 3), "TCM"),
    "array method": (lambda x: x / abs(x).max(), "T"),
    "array ramp": (lambda x: np.arange(len(x)) * x, "LCM"),
    "array reversal": (lambda x: x[::-1], "L"),
    "array downsampler": (lambda x: x[::2], "L"),
    "median": (lambda x: scipy.ndimage.median_filter(x, 3), "T"),
    "single precision": (lambda x: 0.1 * x.astype(np.float32), "LTCM"),
    "running sum": (np.cumsum, "LTC"),
    "convolve": (lambda x: convolve(x, Signal([0.1, 0.7, 0.3], -1)), "LT"),
    "np.convolve": (lambda x: np.convolve(x, TAPS), "LTC"),
    "np.convolve, same": (lambda x: np.convolve(x, TAPS, "same"), "LT"),
    "np.convolve, valid": (lambda x: np.convolve(x, TAPS, "valid"), "LT"),
    "fftconvolve": (lambda x: scipy.signal.fftconvolve(x, TAPS), "LTC"),
    "lfilter": (lambda x: scipy.signal.lfilter(*NARROW, x), "LTC"),
    "unstable lfilter": (lambda x: scipy.signal.lfilter([0.3], [1, -1.7], x), "LTC"),
    "unstable and early": (lambda x: Signal(scipy.signal.lfilter([1], [1, -2], x), x.start - 1), "LT"),
    "filtfilt": (lambda x: scipy.signal.filtfilt([0.5], [1, -0.5], x), "LT"),
}


@pytest.mark.parametrize("name", SYSTEMS)
def test_exactly_the_false_claims_are_refuted(name):
    system, properties = SYSTEMS[name]
    assert (
        "".join(key for key, claim in CLAIMS.items() if not find_counterexample(system, claim)) == properties
    )


def test_the_conjugating_system_of_the_notes_fails_only_on_complex_inputs():
    def system(x):
        return x + x.shift(1).conj()

    assert not find_counterexample(system, "linear")
    assert find_counterexample(system, "linear", complex_inputs=True)
    assert not find_counterexample(lambda x: convolve(x, [0.3j, 0.1]), "linear", complex_inputs=True)


@pytest.mark.parametrize("seed", range(4))
def test_a_random_convolution_is_linear_and_causal_if_it_starts_late_enough(seed):
    h = Signal(np.random.default_rng(seed).normal(size=5), seed - 2)
    assert not find_counterexample(lambda x: convolve(x, h), "linear")
    assert bool(find_counterexample(lambda x: convolve(x, h), "causal")) == (h.start < 0)


@pytest.mark.parametrize("claim", ["causal", "memoryless"])
def test_a_counterexample_is_short_and_can_be_replayed(claim):
    def system(x):
        return x * x.shift(-1)

    found = find_counterexample(system, claim)
    x1, x2 = found.inputs
    shared = np.arange(-20, found.n + 1) if claim == "causal" else found.n
    assert len(x1) <= 3 and np.all(x1(shared) == x2(shared))
    assert found.left(found.n) == system(x1)(found.n) != system(x2)(found.n) == found.right(found.n)
    assert repr(found).startswith(f"Not {claim}.") and f"At n = {found.n}," in repr(found)


@pytest.mark.parametrize(
    ("system", "claim", "error", "words"),
    [
        (abs, "stable", ValueError, "must be one of"),
        (Signal([1, 1]), "linear", ValueError, "must be a function"),
        ([1, 1], "linear", ValueError, "must be a function"),
        (lambda x: None, "linear", ValueError, "returned None"),
        (lambda x: np.outer(x, x), "linear", ValueError, "one row"),
        (lambda x: x * np.nan, "linear", ValueError, "never finite"),
        (lambda x: x.shift(0.5), "causal", ValueError, "whole number"),
        (lambda x: x.shfit(1), "causal", AttributeError, "'Signal'.*shfit"),
    ],
)
def test_a_system_that_cannot_be_tried_is_not_passed(system, claim, error, words):
    with pytest.raises(error, match=words):
        find_counterexample(system, claim)
