"""Section 7.7 of Stanković's Digital Signal Processing: worked values, and laws against simulation."""

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from dsplab.noise import output_variance
from dsplab.structures import Fixed, realize
from tests.support import run, taught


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


def test_codes_are_read_as_the_machine_reads_them():
    codes = np.arange(256, dtype=np.uint8)
    assert [taught("quantization").steps_in(code, 7) for code in codes.tolist()] == codes.view(
        np.int8
    ).tolist()


def test_every_four_bit_product(solved):
    word, multiply = Fixed(0, 3, rounding="truncate", overflow="wrap"), solved("quantization").multiply_codes
    values = np.array([taught("quantization").steps_in(code, 3) for code in range(16)]) / 8
    products = [[multiply(first, second, 3) for second in range(16)] for first in range(16)]
    assert values[products].tolist() == word.quantize(np.outer(values, values)).tolist()


@pytest.mark.parametrize("fraction", [0.1, 0.3, 0.5])
def test_one_draw_of_dither_steadies_the_mean_and_two_the_variance(solved, rng, averages, fraction):
    x = np.full(20_000, fraction)
    once = x - taught("quantization").with_uniform_dither(x, rng)
    twice = x - solved("quantization").dithered(x, 1, rng)
    averages(np.c_[once, twice], 0)
    assert [once.var(), twice.var()] == approx([fraction * (1 - fraction), 0.25], abs=0.012)


def test_dither_leaves_the_law_of_the_error_dependent_on_the_signal(solved, rng):
    errors = [set(level - solved("quantization").dithered(np.full(500, level), 1, rng)) for level in (0, 0.5)]
    assert errors == [{-1, 0, 1}, {-0.5, 0.5}]


def left_ringing(radius, start, **rules):
    return np.abs(taught("quantization").ring(radius, start, Fixed(0, 7, **rules))[-50:]).max()


@pytest.mark.parametrize("radius", [0.95, 0.99])
def test_a_limit_cycle_fills_the_dead_band(radius):
    assert left_ringing(radius, [24, 0]) == int(0.5 / (1 - radius**2))


def test_what_truncation_and_wrapping_leave_over_the_explorers_range():
    radii, hard = np.arange(70, 100) / 100, [96, -96]
    truncated = [left_ringing(radius, hard, rounding="magnitude") for radius in radii]
    assert set(truncated) == {0, 1, 2, 3} and radii[np.argmax(truncated)] == 0.81
    assert min(left_ringing(radius, hard, overflow="wrap") for radius in radii) > 64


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


def test_eight_bits_divided_by_256_leave_nothing(rng):
    x = rng.uniform(-64, 64, (4, 256, 2)) @ [1, 1j]
    assert not taught("quantization").fixed_fft(x, False, rng).any()


def test_half_precision_has_a_relative_error(rng):
    x = 10 ** rng.uniform(-4, 4, 20_000)
    assert 0.9 * 2**-11 < np.abs(run("quantization").formats["16-bit float"](x) / x - 1).max() <= 2**-11


def test_examples_7_61_and_7_62_mu_law(solved):
    value = solved("quantization").mu_law_value
    assert [value(code) for code in (0b00111101, 0b00111110, 0b00111111, 127)] == [439, 455, 471, 8031]
    codes = np.log1p(255 * taught("quantization").mu_law(np.array([0.01, 0.1]))) / np.log(256)
    assert codes == approx(np.rint(128 * np.array([0.2285, 0.5910])) / 128)
