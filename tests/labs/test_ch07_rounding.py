"""Section 7.7 of Stanković's Digital Signal Processing: worked values, and laws against simulation."""

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from dsplab.noise import output_variance
from dsplab.structures import Fixed, realize
from tests.support import taught


@pytest.mark.parametrize(("rounding", "mean"), [("round", 0), ("truncate", 0.5)])
def test_the_uniform_model(rng, averages, rounding, mean):
    x = rng.uniform(-0.9, 0.9, 20_000)
    error = 128 * (x - Fixed(0, 7, rounding=rounding).quantize(x))
    averages(error, mean)
    averages((error - mean) ** 2, 1 / 12)


@pytest.mark.parametrize("bits", [8, 12, 16])
def test_six_decibels_a_bit(rng, bits):
    x = 0.99 * np.sin(rng.uniform(0, 2 * np.pi, 20_000))
    # The squared error has a relative deviation of √0.8. A sine's density adds 0.1 dB at most, at 8 bits.
    margin = 4.5 * 4.343 * np.sqrt(0.8 / len(x)) + 0.1
    law = 6.02 * bits + 1.76 + 20 * np.log10(0.99)
    assert taught("quantization").snr(x, Fixed(0, bits - 1).quantize(x)) == approx(law, abs=margin)


def test_examples_7_58_to_7_60_where_the_error_goes(rng, averages):
    x = rng.uniform(-0.9, 0.9, (200, 1024))
    error = x - Fixed(0, 7).quantize(x)
    averages(np.abs(np.fft.fft(error)[:, 1:100].ravel()) ** 2, 1 / 192)
    averages(np.mean(signal.lfilter([128], [1, -1.3, 0.36], error)[:, 100:] ** 2, axis=1), 1.1095)
    averages(np.sum(128 * error.reshape(-1, 16), axis=1) ** 2, 16 / 12)
    g = rng.normal(0, 1.5, 200_000)
    averages(np.rint(g) ** 2 - g**2, 1 / 12)


@pytest.mark.parametrize("form", ["direct1", "direct2"])
def test_round_off_in_the_direct_forms(solved, rng, averages, form):
    b, a, word = [0.4137, -0.2719, 0.3361], [1, -1.1931, 0.6107], Fixed(3, 12)
    x, network = word.quantize(rng.uniform(-1, 1, 20_000)), realize(b, a, form)
    error = (network.filter(x, arithmetic=word) - network.filter(x)) / word.step
    laws = {
        "direct1": output_variance([1], a, 5 / 12),
        "direct2": solved("quantization").direct2_noise(b, a, 1),
    }
    averages(np.mean(error.reshape(100, -1) ** 2, axis=1), laws[form])


def test_example_7_57_binary_fractions():
    word = Fixed(0, 8)
    assert word.quantize([0b10110010 / 256 + 0.001, 5]).tolist() == [89 / 128, 1 - 2**-8]


def test_example_7_59_a_weighted_sum_and_a_product(rng, averages):
    x, weights = rng.uniform(0.5, 0.9, (20_000, 4)), np.array([1, -2, 0.5, 3])
    stored = Fixed(0, 7).quantize(x)
    averages((128 * (x - stored) @ weights) ** 2, weights @ weights / 12)
    product = x.prod(axis=1)
    others = np.sum((product[:, None] / x) ** 2, axis=1)
    averages((128 * (product - stored.prod(axis=1))) ** 2 / others, 1 / 12)


def halving_tree(values, rounded):
    """The mean of each row, by adding rounded halves in pairs."""
    while values.shape[1] > 1:
        halves = rounded(values / 2)
        values = halves[:, ::2] + halves[:, 1::2]
    return values[:, 0]


def test_the_halving_tree_under_three_rules_for_ties(rng, averages):
    x = rng.uniform(-100, 100, (20_000, 16))

    def error(rounded):
        return halving_tree(x, rounded) - x.mean(axis=1)

    averages(error(lambda v: np.rint(v + rng.uniform(-1e-6, 1e-6, v.shape))) ** 2, (1 - 4 / (3 * 16)) / 2)
    averages(error(np.rint) ** 2, 0.39)
    averages(error(lambda v: np.floor(v + 0.5)), 1.5)
    averages(error(lambda v: v + rng.uniform(-0.5, 0.5, v.shape)) ** 2, 0.3125)  # the uniform model


def test_one_dft_bin_by_a_halving_tree(rng, averages):
    def store(v):
        real, imag = np.rint([v.real, v.imag] + rng.uniform(-1e-6, 1e-6, (2, *v.shape)))
        return real + 1j * imag

    x = rng.uniform(-1000, 1000, (10_000, 64, 2)) @ [1, 1j]
    stored, twiddles = store(x), np.exp(-2j * np.pi * 5 * np.arange(64) / 64)
    products = store(stored * twiddles.real) + 1j * store(stored * twiddles.imag)
    averages(np.abs(halving_tree(products, store) - np.fft.fft(x)[:, 5] / 64) ** 2, 0.987)


@pytest.mark.parametrize(
    ("N", "halve", "law"), [(64, False, 19.33), (256, False, 82.67), (64, True, 1.04), (256, True, 1.05)]
)
def test_the_fixed_point_fft(rng, averages, N, halve, law):
    lab = taught("quantization")
    x = rng.uniform(-(2**17), 2**17, (16_384 // N, N, 2)) @ [1, 1j]
    error = lab.fixed_fft(x, halve, rng) - np.fft.fft(x) / N
    assert lab.fft_noise(N, halve) == approx(law, abs=0.006)
    averages(np.mean(np.abs(error) ** 2, axis=1), law)


def test_a_short_word_leaves_the_divided_input_a_little_below_the_model(rng, averages):
    x = rng.uniform(-(2**10), 2**10, (64, 256, 2)) @ [1, 1j]  # only ±4 steps after the division
    error = taught("quantization").fixed_fft(x, False, rng) - np.fft.fft(x) / 256
    averages(np.mean(np.abs(error) ** 2, axis=1), 78)


def test_the_shortfall_comes_from_twiddles_that_barely_move_small_numbers(rng):
    def noise(reach):
        products = np.outer(rng.integers(-reach, reach + 1, 4000), np.cos(2 * np.pi * np.arange(1, 64) / 256))
        return 12 * np.mean((products - np.rint(products)) ** 2, axis=0)

    assert noise(4)[:8].max() < 0.1
    assert noise(10**5) == approx(1, abs=4.5 * np.sqrt(0.8 / 4000))


def test_eight_bits_divided_by_256_leave_nothing(rng):
    x = rng.uniform(-64, 64, (4, 256, 2)) @ [1, 1j]
    assert not taught("quantization").fixed_fft(x, False, rng).any()


def test_single_precision(rng):
    x = 10 ** rng.uniform(-20, 20, 20_000)
    assert 0.9 * 2**-24 < np.abs(x.astype(np.float32) / x - 1).max() <= 2**-24


def test_examples_7_61_and_7_62_mu_law(solved):
    value = solved("quantization").mu_law_value
    assert [value(code) for code in (0b00111101, 0b00111110, 0b00111111, 127)] == [439, 455, 471, 8031]
    codes = np.log1p(255 * taught("quantization").mu_law(np.array([0.01, 0.1]))) / np.log(256)
    assert codes == approx(np.rint(128 * np.array([0.2285, 0.5910])) / 128)
