import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose, assert_array_equal

from dsplab.fourier import bit_reversal, radix2, walsh_hadamard

both_decimations = pytest.mark.parametrize("decimation", ["time", "frequency"])
ROOT2 = np.sqrt(2)


def noise(length):
    return np.random.default_rng(length).normal(size=(length, 2)) @ [1, 1j]


@both_decimations
@pytest.mark.parametrize("bits", range(17))
def test_agrees_with_numpy_at_the_textbook_cost(bits, decimation):
    length = 2**bits
    x = noise(length)
    run, expected = radix2(x, decimation=decimation), np.fft.fft(x)
    assert np.abs(run.spectrum - expected).max() <= 1e-10 * np.abs(expected).max()
    assert run.additions == length * bits
    assert run.multiplications == length / 2 * (bits - 2) + 1
    assert_array_equal(x, noise(length))


@both_decimations
@pytest.mark.parametrize(
    ("x", "first_bins"),
    [
        ([1, 0.5, -1, 0.5], [1, 2, -1, 2]),
        (2 * np.cos(2 * np.pi * np.arange(8) / 8), [0, 8, 0, 0, 0, 0, 0, 8]),
        ((1 - np.cos(2 * np.pi * np.arange(8) / 8)) / 2, [4, -2, 0, 0, 0, 0, 0, -2]),
        ([1, 3, 5, 2], [11, -4 - 1j, 1, -4 + 1j]),
        ([1, -1, -1, -1, 1, 1, 1, -1], [0, -ROOT2 + (2 + ROOT2) * 1j, 2 - 2j, ROOT2 - (2 - ROOT2) * 1j, 4]),
        ([1, 0, 2, 1], [4, -1 + 1j, 2, -1 - 1j]),
        ([4j, 1 - 1j, 2j, -1 - 1j], [4j, 0, 8j, 4j]),
        ([4, 11, 20, 18, 11, 5, 1, 0], [70, -15.4853 - 35.9706j, -6 + 2j, 1.4853 + 2.0294j, 2]),
    ],
)
def test_worked_examples(x, first_bins, decimation):
    assert_allclose(radix2(x, decimation=decimation).spectrum[: len(first_bins)], first_bins, atol=1e-4)


def test_stages_in_time_are_the_dfts_of_interleaved_samples():
    x = noise(32)
    for stage, values in enumerate(radix2(x).values):
        stride = 32 // 2**stage
        assert_allclose(values, np.concatenate([np.fft.fft(x[n::stride]) for n in bit_reversal(stride)]))


@both_decimations
def test_the_listed_butterflies_lead_from_each_stage_to_the_next(decimation):
    run = radix2(noise(16), decimation=decimation)
    for stage in range(1, 5):
        upper, lower, power = run.butterflies(stage)
        a, b, w = run.values[stage - 1, upper], run.values[stage - 1, lower], np.exp(-2j * np.pi * power / 16)
        expected = (a + w * b, a - w * b) if decimation == "time" else (a + b, (a - b) * w)
        assert sorted([*upper, *lower]) == list(range(16))
        assert_allclose(run.values[stage, [upper, lower]], expected)


def test_bit_reversal_reverses_the_digits():
    assert bit_reversal(64).tolist() == [int(f"{n:06b}"[::-1], 2) for n in range(64)]


@pytest.mark.parametrize("length", [1, 2, 8, 64])
def test_walsh_hadamard_orders(length):
    identity, natural = np.eye(length), scipy.linalg.hadamard(length)
    assert_array_equal(walsh_hadamard(identity, order="natural", axis=0), natural)
    assert_array_equal(walsh_hadamard(identity, axis=0), natural[bit_reversal(length)])
    changes = np.count_nonzero(np.diff(natural), axis=1)
    assert_array_equal(walsh_hadamard(identity, order="sequency", axis=0), natural[np.argsort(changes)])


@pytest.mark.parametrize("order", ["dyadic", "natural", "sequency"])
def test_walsh_hadamard_is_its_own_inverse(order):
    x = noise(1024)
    assert_allclose(walsh_hadamard(walsh_hadamard(x, order=order), order=order) / 1024, x)


@pytest.mark.parametrize(
    ("x", "expected"),
    [
        (
            [2, 2, 12, -8, 2, 2, 2, 2, -3, -3, -3, -3, 3, -9, -3, -3],
            [-8, 40, 0, 0, 0, 0, 0, 0, 32, 8, 8, 32, -8, -32, -32, -8],
        ),
        ([1, -1] * 8, 16 * np.eye(16)[8]),
        ([2, 0, -2, 0, 0, -2, 0, 2, 0, 2, 0, -2, -2, 0, 2, 0], 16 * np.eye(16)[[6, 13]].sum(axis=0)),
        (np.array([200, 250], np.uint8), [450, -50]),
    ],
)
def test_walsh_hadamard_worked_examples(x, expected):
    assert_array_equal(walsh_hadamard(x), expected)


@pytest.mark.parametrize("transform", [radix2, walsh_hadamard])
@pytest.mark.parametrize(
    ("x", "cause"),
    [
        (np.ones(1000), "512 and 1024"),
        ([1, 2, 3], "2 and 4"),
        ([], "not 0"),
        (3, "array of numbers"),
        (["a", "b"], "array of numbers"),
        ([1, np.nan], "NaN"),
    ],
)
def test_bad_samples_are_refused(transform, x, cause):
    with pytest.raises(ValueError, match=cause):
        transform(x)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: radix2(np.ones((2, 2))), "one row"),
        (lambda: radix2(np.zeros(2**21, bool)), "up to 1048576"),
        (lambda: radix2([1, 2], decimation="dit"), '"time" or "frequency"'),
        (lambda: radix2([1, 2]).butterflies(0), "numbered from 1"),
        (lambda: walsh_hadamard([1, 2], order="walsh"), "sequency"),
        (lambda: bit_reversal(2.5), "whole power of two"),
    ],
)
def test_bad_options_are_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize("transform", [radix2, walsh_hadamard])
def test_samples_whose_sums_would_overflow_are_refused(transform):
    with pytest.raises(ValueError, match="overflow"):
        transform([1e308, 1e308])
