import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab.quadratic import ambiguity, cohen, s_method, wigner

FS = 8
T = np.arange(-80, 80) / FS
CENTRED = {"fs": FS, "fmin": -FS / 4}
ROOT_PI = np.sqrt(np.pi)
KERNELS = {
    "Choi-Williams": lambda theta, tau: np.exp(-((theta * tau / 10) ** 2)),
    "Born-Jordan": lambda theta, tau: np.sinc(theta * tau / (2 * np.pi)),
    "sinc": lambda theta, tau: np.abs(theta * tau) < 10,
    "Butterworth": lambda theta, tau: 1 / (1 + (theta * tau / 10) ** 4),
    "Rihaczek": lambda theta, tau: np.exp(0.5j * theta * tau),
}


def chirp(t):
    return np.exp(-(t**2) / 2 + 1j * (t**2 + 3 * t))


def chirp_wigner(t, omega):
    return 2 * ROOT_PI * np.exp(-(t**2) - (omega - 2 * t - 3) ** 2)


def pair(t):
    return np.exp(-((t - 2) ** 2) / 2 + 3j * t) + np.exp(-((t + 2) ** 2) / 2 - 3j * t)


def spectrum(x, f, t=T):
    return np.exp(-2j * np.pi * np.outer(f, t)) @ x * (t[1] - t[0])


def noise(size, seed=0):
    return np.random.default_rng(seed).normal(size=(size, 2)) @ [1, 1j]


FINE = np.arange(-160, 160) / 16


@pytest.mark.parametrize(
    ("x", "moved"),
    [
        (chirp(FINE), lambda t, w: (t, w)),
        (chirp(FINE - 1) * np.exp(-2j * FINE), lambda t, w: (t - 1, w + 2)),
        (np.sqrt(1.25) * chirp(1.25 * FINE), lambda t, w: (1.25 * t, w / 1.25)),
        (chirp(FINE) * np.exp(-1j * FINE**2), lambda t, w: (t, w + 2 * t)),
        (spectrum(chirp(FINE), FINE / np.pi, FINE) / ROOT_PI, lambda t, w: (-w / 2, 2 * t)),
        (
            np.exp(-1j * (FINE[:, None] - FINE) ** 2) @ chirp(FINE) / 16 / ROOT_PI,
            lambda t, w: (t + w / 2, w),
        ),
    ],
    ids=["plain", "shifted", "scaled", "chirp product", "Fourier transform", "chirp convolution"],
)
def test_operations_move_the_gaussian_chirp_as_the_closed_form_says(x, moved):
    t, f, values = wigner(x, 16, fmin=-4)
    assert_allclose(values, chirp_wigner(*moved(t - 10, 2 * np.pi * f[:, None])), atol=1e-3)


def test_the_cross_term_of_two_pulses():
    t, f, values = wigner(pair(T), **CENTRED)
    t, omega = t - 10, 2 * np.pi * f[:, None]
    auto = sum(np.exp(-((t - 2 * s) ** 2) - (omega - 3 * s) ** 2) for s in (1, -1))
    cross = 2 * np.exp(-(t**2) - omega**2) * np.cos(4 * omega - 6 * t)
    assert_allclose(values, 2 * ROOT_PI * (auto + cross), atol=1e-9)
    assert values[80, 80] == pytest.approx(7.0898, abs=1e-4)


@pytest.mark.parametrize(
    ("size", "length", "bins"), [(1, 1, 1), (2, 3, 4), (9, 5, 5), (12, 31, 16), (40, 7, 2000)]
)
def test_wigner_is_its_defining_sum(size, length, bins):
    x, window = noise(size, size), np.hamming(length)
    t, f, values = wigner(x, 10, window=window, bins=bins, hop=2, fmin=1.3)
    assert_allclose(t, np.arange(0, size, 2) / 10)
    for column, n in enumerate(range(0, size, 2)):
        reach = min(n, size - 1 - n, length // 2)
        m = np.arange(-reach, reach + 1)
        products = window[length // 2 + m] * x[n + m] * x[n - m].conj()
        assert_allclose(values[:, column], np.exp(-0.4j * np.pi * np.outer(f, m)) @ products / 5, atol=1e-12)


@pytest.mark.parametrize("size", [7, 32, 301])
def test_any_signal_has_both_marginals_with_the_spectrum_folded(size):
    x, n = noise(size, size), np.arange(size)
    _, f, values = wigner(x)
    assert_allclose(values.sum(axis=0) * f[1], np.abs(x) ** 2)
    assert_allclose(values.sum(axis=1), sum(np.abs(spectrum(x, f + fold, n)) ** 2 for fold in (0, 0.5)))


@pytest.mark.parametrize(("other", "expected"), [(chirp, np.pi), (pair, 0.133214)])
def test_moyal(other, expected):
    (_, f, first), second = wigner(chirp(T), **CENTRED), wigner(other(T), **CENTRED).values
    overlap = np.sum(first * second) * (f[1] - f[0]) / FS
    assert overlap == pytest.approx(expected, rel=1e-5)
    assert overlap == pytest.approx(abs(np.vdot(other(T), chirp(T)) / FS) ** 2, rel=1e-5)


def test_the_mean_frequency_and_the_group_delay():
    t, f, values = wigner(chirp(FINE), 16, fmin=4 / (2 * np.pi) - 4)
    assert 2 * np.pi * np.average(f, weights=values[:, 168]) == pytest.approx(4)
    assert np.average(t - 10, weights=values[160]) == pytest.approx(0.4)


def test_the_peak_finds_the_nearest_bin():
    _, f, values = wigner(np.exp(31j * np.pi * (np.arange(124) / 124) ** 2), 124, window=np.ones(31))
    assert f[values[:, 62].argmax()] == pytest.approx(16)
    assert values[:, 62].max() * 62 == pytest.approx(27.913, abs=1e-3)
    assert (values[:, 62].argmax(), values[::2, 62].argmax()) == (8, 4)


@pytest.mark.parametrize("shape", ["hann", "blackman", "bartlett"])
def test_a_lag_window_of_even_length(shape):
    x, window, m = noise(40), signal.get_window(shape, 16), np.arange(-8, 8)
    expected = np.fft.fft(np.fft.ifftshift(window * x[20 + m] * x[20 - m].conj()))
    assert_allclose(wigner(x, 2, window=window).values[:, 20], expected, atol=1e-12)
    assert_allclose(cohen(x, lambda theta, tau: 1, 2, window=window).values[:, 20], expected, atol=1e-12)


def test_the_analytic_signal_has_no_mirror_image_and_no_cross_term():
    x, options = np.cos(np.pi * np.arange(256) / 4), {"window": signal.get_window("hann", 64)}
    assert_allclose(wigner(x, 2, **options).values[[0, 16, 48], 128], [16, 8, 8])
    assert_allclose(wigner(signal.hilbert(x), 2, **options).values[[0, 16, 48], 128], [0, 32, 0], atol=1e-9)


def test_integers_do_not_overflow_and_the_input_is_untouched():
    x = np.full(5, 30_000, np.int16)
    assert_allclose(wigner(x).values, 9e8 * wigner(np.ones(5)).values, atol=1e-3)
    z = noise(8)
    assert_allclose(cohen(z, lambda theta, tau: 1).values, wigner(z).values, atol=1e-12)
    ambiguity(z)
    assert_allclose(z, noise(8))


def test_ambiguity_of_a_gaussian():
    doppler, lag, values = ambiguity(np.exp(-(T**2) / 2), FS)
    theta = 2 * np.pi * doppler
    assert_allclose(values, ROOT_PI * np.exp(-(theta**2 + lag[:, None] ** 2) / 4 - 10j * theta), atol=1e-9)


def test_cross_terms_lie_at_the_separation_of_the_components():
    doppler, lag, values = ambiguity(pair(T), FS)
    theta = 2 * np.pi * doppler
    assert_allclose(np.abs(values[lag == 4][0]), ROOT_PI * np.exp(-((theta - 6) ** 2) / 4), atol=0.07)
    assert values[lag == 0, doppler == 0] == pytest.approx(3.5449, abs=1e-4)


@pytest.mark.parametrize("name", KERNELS)
def test_kernels_that_are_one_on_the_axes_keep_the_marginals(name):
    _, f, values = cohen(pair(T), KERNELS[name], **CENTRED)
    assert np.iscomplexobj(values) == (name == "Rihaczek")
    assert_allclose(values.sum(axis=0) * (f[1] - f[0]), np.abs(pair(T)) ** 2, atol=1e-9)
    # A sharp kernel spreads a little energy beyond the ends of the record.
    leak = 0.2 if name == "sinc" else 1e-3
    assert_allclose(values.sum(axis=1) / FS, np.abs(spectrum(pair(T), f)) ** 2, atol=leak)


@pytest.mark.parametrize(
    ("kernel", "expected"),
    [
        (KERNELS["Choi-Williams"], 0.5679),
        (lambda theta, tau: np.exp(-((theta * tau) ** 2)), -0.1916),
        (KERNELS["Born-Jordan"], 0.0414),
    ],
)
def test_what_is_left_of_the_cross_term(kernel, expected):
    assert cohen(pair(FINE), kernel, 16, fmin=-4).values[160, 160] == pytest.approx(expected, abs=2e-4)


def test_rihaczek_in_closed_form():
    _, f, values = cohen(pair(T), KERNELS["Rihaczek"], **CENTRED)
    expected = pair(T).conj() * spectrum(pair(T), f)[:, None] * np.exp(2j * np.pi * np.outer(f, T))
    assert_allclose(values, expected, atol=1e-6)


def test_the_ambiguity_function_of_a_window_gives_its_spectrogram():
    _, f, values = cohen(pair(T), lambda theta, tau: ROOT_PI * np.exp(-(theta**2 + tau**2) / 4), **CENTRED)
    windowed = pair(T)[:, None] * np.exp(-((T[:, None] - T) ** 2) / 2)
    assert_allclose(values, np.abs(spectrum(windowed, f)) ** 2, atol=1e-9)


def test_cohen_takes_the_options_of_wigner_and_does_not_wrap_in_time():
    x, options = noise(30), {"fs": 5, "window": np.hamming(9), "bins": 14, "fmin": -1}
    expected = wigner(x, **options).values
    delayed = cohen(x, lambda theta, tau: 1j * np.exp(-1j * theta), **options).values
    assert_allclose(delayed, 1j * np.pad(expected, ((0, 0), (5, 0)))[:, :30], atol=1e-12)


def centred_dft(x):
    return np.fft.fftshift(np.fft.fft(np.fft.ifftshift(x)))


def test_s_method_of_two_tones():
    m = np.arange(-32, 32)
    stft = centred_dft(np.cos(np.pi * m / 64) ** 2 * sum(np.exp(2j * np.pi * k * m / 64) for k in (8, 24)))
    assert_allclose([s_method(stft, terms)[40] for terms in (0, 1, 5)], [1024, 1536, 1536])
    assert_allclose([s_method(stft, terms)[48] for terms in (6, 7, 8, 9)], [0, 512, 2560, 3072], atol=1e-9)


def test_s_method_of_three_chirps_is_most_concentrated_with_five_terms():
    m = np.arange(-32, 32)
    x = sum(
        np.exp(1j * np.pi * (a * m / 32 + b * m**2 / 1024)) for a, b in [(-21, 2), (-1, -0.75), (20, -2.8)]
    )
    stft = centred_dft(np.cos(np.pi * m / 64) * x)
    measure = np.array([np.sqrt(np.abs(s_method(stft, terms))).sum() for terms in range(32)])
    assert_allclose(measure[[0, 3, 5, 8, 31]], [367.66, 248.58, 219.27, 296.04, 764.15], atol=0.01)
    assert measure.argmin() == 5


def test_s_method_with_every_term_is_the_pseudo_wigner_distribution():
    window = signal.windows.gaussian(127, 8)
    stft = signal.ShortTimeFFT(window, 1, FS, fft_mode="centered", mfft=128).stft(pair(T), p0=0, p1=len(T))
    expected = wigner(pair(T), window=window**2, bins=128, **CENTRED).values[::2]
    assert_allclose(s_method(stft, 10**9)[32:96] * 2 / (128 * FS), expected, atol=1e-9)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: wigner([]), "non-empty row"),
        (lambda: wigner(np.ones((9, 2))), "non-empty row"),
        (lambda: ambiguity(["a"]), "row of numbers"),
        (lambda: wigner([1, np.nan]), "NaN"),
        (lambda: wigner([1], fs=0), "fs must"),
        (lambda: wigner([1], fmin=np.nan), "fmin must"),
        (lambda: wigner([1], hop=0), "hop must"),
        (lambda: wigner([1], bins=2.5), "bins must"),
        (lambda: wigner(np.ones(9), bins=8), "shorter lag window"),
        (lambda: wigner([1], window=np.hanning(8)), "odd length"),
        (lambda: wigner([1], window=signal.get_window("hamming", 8)), "starting with a zero"),
        (lambda: wigner([1], window=[]), "real row"),
        (lambda: wigner([1], window=[0, 1, 2]), "symmetric"),
        (lambda: wigner([1], window="hann"), "np.hanning"),
        (lambda: cohen([1], "born-jordan"), "function of"),
        (lambda: cohen([1], lambda theta, tau: np.nan), "divide by zero"),
        (lambda: s_method([1], -1), "terms must"),
        (lambda: s_method(1, 1), "first axis"),
        (lambda: wigner(np.ones(5793)), "257 MiB.*larger hop"),
        (lambda: ambiguity(np.ones(2897)), "limit is 256 MiB.*shorter piece"),
        (lambda: cohen(np.ones(48_000), KERNELS["sinc"]), "limit is 256 MiB.*short lag window"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_the_advice_makes_a_long_signal_fit():
    x = np.exp(2j * np.pi * 6000 * np.arange(96_000) / 48_000)
    t, f, values = wigner(x, 48_000, window=np.hanning(255), bins=256, hop=480)
    assert t[100] == 1
    assert f[values[:, 100].argmax()] == 6000
