"""The values that chapter 2 teaches, from the labs' own code."""

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose
from scipy import signal, special

from dsplab.exercises.judge import check
from dsplab.signals import Signal
from tests.support import exercise, run, taught


def test_the_order_of_a_shift_and_downsampling():
    lab = run("sequences")
    first, last = lab.both_orders(lab.operations["downsample by 2"], 3)
    assert (first, last) == (Signal([5, 3, 1], start=2), Signal([6, 4, 2], start=3))


def test_the_thinned_tone_has_the_samples_of_its_twin():
    n = np.arange(2)
    y = np.exp(1j * (0.6 * np.pi * (3 * n - 1) + 0.4)).conj()  # the same real part, turning forwards
    assert check(exercise("sequences", "thinned"), (np.angle(y[1] / y[0]), np.angle(y[0]))).status == "passed"


def test_the_pulse_is_mostly_offset_and_only_nearly_periodic():
    lab = run("sequences")
    assert lab.offset**2 / np.mean(lab.pulse**2) == pytest.approx(0.96, abs=0.005)
    misfit = {d: np.mean((lab.pulse[d:] - lab.pulse[:-d]) ** 2) for d in range(20, 331)}
    assert min(misfit, key=misfit.get) == 102
    assert misfit[102] == pytest.approx(8250, abs=5)
    gaps = np.diff(signal.find_peaks(lab.pulse, height=700)[0])
    assert (gaps.min(), gaps.max()) == (90, 116)


def test_flip_and_slide_is_convolution():
    x, h = Signal([1, -2, 3, 5], start=-2), Signal([2, 1, 4], start=1)
    outputs = [taught("systems").output_at(x, h, n) for n in range(-2, 6)]
    assert_allclose(outputs, [0, *np.convolve(x.values, h.values), 0])


@pytest.mark.parametrize("a", [0.5, -1.0, 1.1])
def test_the_step_response_of_an_exponential_is_a_geometric_series(a):
    _, y = taught("systems").exponential_system(a, np.ones(20))
    assert_allclose(y, (1 - a ** np.arange(1, 21)) / (1 - a))


def test_the_cascade_must_be_summed():
    a, b, n, k = sp.symbols("a b n k")
    cascade = exercise("systems", "cascade")
    assert check(cascade, sp.Sum(a**k * b ** (n - k), (k, 0, n))).status == "not yet"
    assert check(cascade, b**n * (1 - (a / b) ** (n + 1)) / (1 - a / b)).status == "passed"


@pytest.mark.parametrize("slug", ["sequences", "systems", "dtft"])
def test_every_identity_that_a_lab_prints_holds(slug):
    assert "True" in run(slug).printed and "False" not in run(slug).printed


def test_the_predicted_cosine_is_the_steady_state():
    n, h = np.arange(30), [1, -3, 0.5]
    predicted = taught("dtft").predicted_cosine(Signal(h), 0.7, n)
    assert_allclose(predicted[2:], signal.lfilter(h, 1, np.cos(0.7 * n))[2:])


def test_a_silencer_may_have_either_sign():
    def by_roots(remove, keep, fs):
        h = np.poly(np.exp(np.array([2j, -2j]) * np.pi * remove / fs)).real
        return -h / abs(signal.freqz(h, worN=[keep], fs=fs)[1])

    assert check(exercise("dtft", "silencer"), by_roots).status == "passed"


def test_the_hann_spectrum_is_three_copies_with_plus_signs():
    lab, N = run("dtft"), 10
    copies = [(2 * N + 1) * special.diric(lab.omega + k * np.pi / N, 2 * N + 1) for k in (-1, 0, 1)]
    hann = lab.spectrum(lab.centred_window("Hann", N), lab.omega)
    assert_allclose(hann, np.dot([0.25, 0.5, 0.25], copies), atol=1e-9)


@pytest.mark.parametrize(
    ("name", "low", "high"), [("rectangular", -13, -13), ("Hann", -31, -31), ("Hamming", -43, -40)]
)
def test_the_highest_side_lobe_over_the_whole_slider(name, low, high):
    lab = run("dtft")
    for N in range(8, 41):
        level = lab.level_in_db(lab.centred_window(name, N), np.linspace(0, np.pi, 1200))
        assert low <= round(level[signal.find_peaks(level)[0]].max()) <= high


def test_the_voice_has_the_pitches_and_the_leakage_that_the_text_gives():
    lab = run("dtft")
    for seconds, pitch in [(0.22, 242), (0.62, 212)]:
        peaks = lab.hertz[signal.find_peaks(lab.voice_level(seconds, "Hann"), height=-65, distance=30)[0]]
        assert_allclose(peaks[:3], pitch * np.arange(1, 4), atol=6)
    high = lab.hertz > 5500
    gap = np.median(lab.levels["rectangular"][high]) - np.median(lab.levels["Hann"][high])
    assert gap == pytest.approx(15, abs=1.5)


def test_the_search_finds_the_alias():
    lab = taught("sampling")
    for f in range(100, 4001, 50):
        assert lab.slowest_match(lab.tone_samples(f, 2000, 17), 2000) == min(f % 2000, -f % 2000)


@pytest.mark.parametrize("fs", [300, 600, 800, 1400])
def test_the_spectrum_of_the_samples_is_the_sum_of_the_copies(fs):
    lab, f = taught("sampling"), np.linspace(-1500, 1500, 61)
    copies = sum(lab.triangle(f - k * fs) for k in range(-6, 7))
    assert_allclose(lab.spectrum_from_samples(f, fs), copies, atol=2e-3)


@pytest.mark.parametrize(("f", "rebuilt"), [(300, 300), (700, -300)])
def test_sincs_rebuild_a_tone_or_its_alias(f, rebuilt):
    lab = run("sampling")
    curve = lab.reconstruct(np.sin(2 * np.pi * f * lab.indices / 1000), "sinc")
    assert_allclose(curve, np.sin(2 * np.pi * rebuilt * lab.times), atol=1e-3)


def test_each_filter_of_the_chain_removes_its_own_fault():
    lab = run("sampling")

    def amplitude(f_in, f_out, before, after):
        y = lab.through_chain(lab.tone_samples(f_in, 24_000, 48_000), 4000, 16, before, after)
        return abs(np.fft.rfft(y[24_000:])[f_out]) / 12_000

    assert amplitude(3080, 920, False, True) > 0.8 > 1e-3 > amplitude(3080, 920, True, False)
    assert amplitude(920, 3080, True, False) > 0.2 > 1e-3 > amplitude(920, 3080, False, True)
    assert amplitude(1500, 1500, True, True) == pytest.approx(np.sinc(1500 / 4000), rel=0.02)
