"""Chapter 3's visible algorithms and quoted numbers, against libraries and closed forms."""

import numpy as np
import pytest
import scipy
from numpy.testing import assert_allclose

from dsplab.exercises.judge import check
from tests.support import exercise, frame, run, taught


def noise(length, seed=0):
    return np.random.default_rng([length, seed]).normal(size=length)


@pytest.mark.parametrize("length", [1, 4, 7])
def test_the_dft_matrix(length):
    assert_allclose(taught("dft").dft_matrix(length), scipy.linalg.dft(length), atol=1e-12)


def test_the_pulse_rate_agrees_with_a_count_of_the_beats():
    lab = run("dft")
    gaps = np.diff(scipy.signal.find_peaks(lab.pulse, height=650, distance=50)[0]) / 100
    assert (gaps.min(), gaps.max()) == (0.90, 1.16)
    assert abs(lab.hertz[lab.tallest] - 1 / gaps.mean()) < lab.hertz[1]


def test_the_hidden_cosine_has_the_bins_that_are_given():
    t = np.arange(16) / 800
    answer = c, amplitude, f, phase = -0.5, 2.121, 150, -0.7854
    bins = np.fft.fft(c + amplitude * np.cos(2 * np.pi * f * t + phase))
    assert_allclose(bins[[0, 13]], [-8, 12 + 12j], atol=0.01)
    assert check(exercise("dft", "hidden_cosine"), answer).status == "passed"


@pytest.mark.parametrize("name", ["fft_in_time", "fft_in_frequency"])
@pytest.mark.parametrize("length", [1, 2, 64])
def test_both_recursive_ffts(name, length):
    x = noise(length) + 1j * noise(length, 1)
    assert_allclose(getattr(taught("fft"), name)(x), np.fft.fft(x), atol=1e-11)


def test_the_half_bins_belong_to_a_signal_with_the_given_bins():
    bins = noise(12).astype(complex)
    bins[[3, 9]] = 7 + 1j, 1 - 3j
    x = np.fft.ifft(bins)
    answer = np.fft.fft(x[::2])[3], np.fft.fft(x[1::2])[3]
    assert check(exercise("fft", "half_bins"), answer).status == "passed"


@pytest.mark.parametrize(
    ("samples", "taps", "size"), [(1, 1, 1), (6, 3, 5), (3, 9, 9), (100, 17, 32), (5, 2, 64)]
)
def test_block_convolution_is_linear_convolution(samples, taps, size):
    lab, x, h = taught("fast_convolution"), noise(samples), noise(taps, 1)
    for y in (lab.fast_convolve(x, h), lab.overlap_add(x, h, size), lab.overlap_save(x, h, size)):
        assert_allclose(y, np.convolve(x, h), atol=1e-11)


@pytest.mark.parametrize(("samples", "count"), [(1, 1), (13, 40), (101, 7)])
def test_chirp_z_samples_the_dtft(samples, count):
    x = noise(samples) + 1j * noise(samples, 1)
    dtft = np.exp(-1j * np.outer(0.3 + 0.011 * np.arange(count), np.arange(samples))) @ x
    assert_allclose(taught("fast_convolution").chirp_z(x, 0.3, 0.011, count), dtft, atol=1e-10)


def test_padding_silences_the_second_before_the_melody():
    hall = run("fast_convolution").reverberation
    assert frame(hall, padded=True).readouts[0].endswith("0.000")
    assert not frame(hall, padded=False).readouts[0].endswith("0.000")


@pytest.mark.parametrize("position", [19.51, 20, 20.25, 20.49])
def test_the_hann_formula_finds_a_tone_between_bins(position):
    lab = taught("leakage")
    x = scipy.signal.get_window("hann", 64) * np.exp(2j * np.pi * position * np.arange(64) / 64)
    assert lab.peak_position(x, lab.hann_formula) == pytest.approx(position, abs=1e-6)


def test_the_hamming_readings_are_those_of_a_long_dft():
    window = scipy.signal.get_window("hamming", 8192)
    bins = np.fft.fft(window * np.exp(2j * np.pi * 20.5 * np.arange(8192) / 8192))
    answer = tuple(20 * np.log10(np.abs(bins[[20, 10]]) / window.sum()))
    assert check(exercise("leakage", "hamming_readings"), answer).status == "passed"


def test_the_floor_under_the_voice_is_leakage():
    lab = run("leakage")
    band = slice(5000 * 512 // 16_000, 6500 * 512 // 16_000)
    assert np.median(lab.plain[band]) == pytest.approx(-85, abs=1)
    assert np.median(lab.faded[band]) == pytest.approx(-85 - 18, abs=1)


@pytest.mark.parametrize("length", [1, 2, 9])
def test_the_cosine_transform(length):
    x = noise(length)
    assert_allclose(taught("transforms").cosine_transform(x), scipy.fft.dct(x), atol=1e-12)


@pytest.mark.parametrize(("length", "additions"), [(4, 8), (8, 24), (16, 64)])
def test_the_haar_matrix_takes_n_log_n_additions(length, additions):
    rows = taught("transforms").haar(np.eye(length))
    assert np.sum(np.count_nonzero(rows, axis=1) - 1) == additions


def test_the_error_of_compression_is_the_energy_dropped():
    lab, x = taught("transforms"), noise(32)
    for basis in lab.bases(32).values():
        error = lab.compressed(x, basis, 5) - x
        assert error @ error == pytest.approx(np.sort((basis @ x) ** 2)[:-5].sum())
