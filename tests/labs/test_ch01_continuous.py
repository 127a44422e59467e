"""What chapter 1's notebooks compute and claim, against worked values and closed forms."""

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose
from pytest import approx
from scipy import signal

from dsplab.exercises.judge import check
from tests.support import exercise, frame, run


def test_convolutions_of_a_box():
    lab = run("fourier_series")
    t = lab.times
    assert_allclose(lab.outputs["2 s box"], np.interp(t, [0, 2, 5, 7], [0, 2, 2, 0]), atol=1e-9)
    decay = np.where(t < 5, 1 - np.exp(-t), (np.exp(5) - 1) * np.exp(-t)) * (t > 0)
    assert_allclose(lab.outputs["exp(−t) u(t)"], decay, atol=1e-4)


@pytest.mark.parametrize(("M", "centre"), [(1, 0.70016), (2, 1.01847), (6, 0.97239), (30, 0.99059)])
def test_partial_sums_of_the_pulse(M, centre):
    partial = frame(run("fourier_series").harmonics, M=M, wave="pulse").panels[0].marks[1]
    assert np.interp(0, partial.x, partial.y) == approx(centre, abs=1e-4)


def test_coefficients_of_the_extended_ramp():
    lab, n = run("fourier_series"), np.arange(1, 31)
    corner = ((-1) ** n - 1) / (2 * np.pi * n) ** 2
    for name, mean, rest in [
        ("repeated", 1 / 4, 1j / (4 * np.pi * n)),
        ("filled with zeros", 1 / 8, 1j * (-1) ** n / (4 * np.pi * n) + corner),
        ("mirrored (cosine series)", 1 / 4, 2 * corner),
    ]:
        T, x = lab.EXTENSIONS[name]
        assert_allclose(lab.coefficients(x, T, 30), np.r_[mean, rest], atol=1e-5)


@pytest.mark.parametrize("a", [2, 0.5, 0.05])
@pytest.mark.parametrize(("name", "area"), [("step", 1), ("constant", 2), ("sign", 0)])
def test_the_spike_keeps_its_area(a, name, area):
    assert f"area {area:.2f} π" in frame(run("fourier_transform").undamped, a=a, name=name).readouts[0]


@pytest.mark.parametrize("T", np.arange(0.5, 2.1, 0.25))
def test_each_peak_of_the_impulse_train_keeps_its_area(T):
    for K in range(13):
        (text,) = frame(run("fourier_transform").impulse_train, K=K, T=T).readouts
        assert text.startswith(f"Height {2 * K + 1},") and text.endswith(f": {2 * np.pi / T:.1f}.")


def test_the_straight_sweep_draws_its_envelope():
    numerical, estimate = frame(run("analytic_signal").stationary_phase).panels[1].marks
    Omega = 10 * np.pi + 8 * np.pi * np.array([0, 0.5**0.5])
    assert_allclose(np.interp(Omega, numerical.x, numerical.y), [0.50160, 0.63961], atol=3e-4)
    assert_allclose(np.interp(Omega, estimate.x, estimate.y), [0.5, 0.64201], atol=3e-4)


@pytest.mark.parametrize("N", [1, 2])
def test_the_worked_power_law_sweep_is_the_explorers(N):
    lab = run("analytic_signal")
    estimate = frame(lab.stationary_phase, rate=12, power=2 * N - 1).panels[1].marks[1]
    above = estimate.x > 10 * np.pi
    Omega = estimate.x[above] - 10 * np.pi
    t0 = (Omega / (12 * np.pi)) ** (1 / (2 * N - 1))
    worked = lab.envelope(t0) * np.sqrt(2 * np.pi * t0 / ((2 * N - 1) * Omega))
    assert_allclose(estimate.y[above], worked, atol=1e-12)


@pytest.mark.parametrize("a", [200, -200])
def test_the_dispersed_estimate_has_the_phase_of_the_exact_response(a):
    t, c = np.linspace(-100, 100, 9), 1 + 0.5j * a
    exact = np.exp(-((t - 3) ** 2) / (4 * c)) / np.sqrt(4 * np.pi * c)
    assert_allclose(exercise("analytic_signal", "dispersed").oracle(t, a, 3), exact, rtol=0.01)


@pytest.mark.parametrize("sigma", [-2.1, -1.9, -1.1, -0.9, 0.9, 1.1])
def test_each_strip_gives_its_own_signal(sigma):
    (h,) = frame(run("laplace").regions, sigma=sigma).panels[1].marks[:1]
    exact = sum(
        residue * np.exp(pole * h.x) * ((h.x >= 0) - float(pole > sigma))
        for residue, pole in [(2, -2), (-3, -1), (1, 1)]
    )
    assert_allclose(h.y, exact, atol=2e-3, rtol=1e-3)


def test_the_worked_differential_equation():
    lab = run("laplace")
    y, t = lab.inverse(lab.zero_state + lab.zero_input), lab.t
    assert sp.expand(y.diff(t, 2) + 3 * y.diff(t) + 2 * y) == sp.exp(-4 * t)
    assert (y.subs(t, 0), y.diff(t).subs(t, 0)) == (0, 1)


def test_the_arm_crawls_overshoots_and_settles_as_described():
    lab = run("laplace")
    assert lab.swings[2][-1] < 0.98 and lab.swings[60].max() > 1.4
    assert frame(lab.arm, K=6.5).readouts[0].endswith("after 1.4 s.")
    assert min(np.arange(1, 40.5, 0.5), key=lambda K: lab.time[abs(lab.arm_angle(K) - 1) > 0.02][-1]) == 6.5


@pytest.mark.parametrize(
    ("N", "cutoff", "denominator"),
    [(3, 1, [1, 2, 2, 1]), (4, 3, np.polymul([1, 2.29610, 9], [1, 5.54328, 9]))],
)
def test_butterworth_denominators(N, cutoff, denominator):
    (text,) = frame(run("laplace").butterworth, N=N, cutoff=cutoff).readouts
    assert_allclose([float(c) for c in text.split(":")[1].split(",")], denominator, rtol=1e-3)


@pytest.mark.parametrize("N", [1, 4, 9])
def test_the_butterworth_response_is_scipys(N):
    lab, Omega = run("laplace"), np.geomspace(0.1, 30, 20)
    _, expected = signal.freqs(*signal.butter(N, 2, analog=True), worN=Omega)
    assert_allclose(lab.response(lab.butterworth_poles(N, 2), Omega), expected)


def test_the_worked_butterworth_limits():
    assert exercise("laplace", "butterworth_order").oracle(10, 30, 1, 20) == approx(
        (3, 12.53, 13.95), abs=0.005
    )


def test_the_zero_state_response_starts_from_rest_and_holds_natural_terms():
    lab = run("laplace")
    y, t = lab.inverse(lab.zero_state), lab.t
    assert (y.subs(t, 0), y.diff(t).subs(t, 0)) == (0, 0)
    assert y.coeff(sp.exp(-t)) == sp.Rational(1, 3)


def test_the_simulated_arm_lags_a_ramp_by_the_exercises_answer():
    lab = run("laplace")
    lag = np.trapezoid(3 * (1 - lab.arm_angle(20)), lab.time)  # a ramp is the integral of a step
    assert check(exercise("laplace", "tracking_lag"), lag).status == "passed"


def test_the_leaks_coefficients_agree_with_the_labs_integration():
    found = run("fourier_series").coefficients(lambda t: np.exp(-t), 2, 5)
    assert_allclose(
        found, [exercise("fourier_series", "leak_coefficient").oracle(n) for n in range(6)], atol=1e-6
    )


def test_filtering_the_harmonics_gives_the_pulses_steady_response():
    lab = run("fourier_series")
    Y = lab.coefficients(lab.pulse, 2, 60) / (1 + 1j * np.pi * np.arange(61))
    top = (1 - np.exp(-0.5)) / (1 - np.exp(-2))
    assert_allclose(lab.partial_sum(Y, 2, [0.25, 1, 1.75]), top * np.exp([0, -0.75, -1.5]), atol=0.003)


def test_the_triangles_transform_is_the_square_of_the_boxs():
    lab, Omega = run("fourier_transform"), np.linspace(-20, 20, 81)
    triangle = np.maximum(1 - abs(lab.instants), 0)
    assert_allclose(lab.transform(triangle, lab.instants, Omega), lab.box_transform(Omega, 1) ** 2, atol=1e-5)


@pytest.mark.parametrize("squeeze", [0.6, 3])
@pytest.mark.parametrize(("delay", "carrier"), [(-2, -10), (2, 10)])
def test_the_two_energies_agree_at_the_sliders_ends(squeeze, delay, carrier):
    (text,) = frame(run("fourier_transform").rules, squeeze=squeeze, delay=delay, carrier=carrier).readouts
    assert text.count(f"= {np.sqrt(np.pi / 2) / squeeze:.2f}") == 2


@pytest.mark.parametrize(("hertz", "arrival"), [(1000, 0.3), (2500, 0.15)])
def test_each_frequency_of_the_whistle_arrives_at_its_group_delay(hertz, arrival):
    lab = run("fourier_transform")
    turning = np.gradient(np.unwrap(np.angle(signal.hilbert(lab.whistle))), lab.clock) / (2 * np.pi)
    assert np.interp(arrival, lab.clock, turning) == approx(hertz, abs=2)


def test_the_tremolos_envelope_is_exact_only_up_to_the_carrier():
    explorer = run("analytic_signal").tremolo_envelope
    exact = [rate for rate in range(1, 25) if frame(explorer, rate=rate).readouts[0].endswith("0.00")]
    assert exact == list(range(1, 16))


def test_the_quietest_moment_of_two_tones():
    t = np.linspace(0, np.pi / 2, 1001)[:-1]
    z = run("analytic_signal").analytic(3 * np.cos(20 * t) + 2 * np.cos(24 * t))
    measured = abs(z[500]), np.gradient(np.unwrap(np.angle(z)), t)[500]
    assert check(exercise("analytic_signal", "quietest_moment"), measured).status == "passed"


def test_the_exponential_sweeps_spectrum_ripples_round_its_estimate():
    t, Omega = np.linspace(0, 1.5, 3001), np.linspace(200, 1500, 60)
    X = run("fourier_transform").transform(np.exp(50j * np.exp(2 * t)), t, Omega)
    assert np.mean(abs(X) / exercise("analytic_signal", "sweep_level").oracle(Omega)) == approx(1, abs=0.02)


def test_the_voices_harmonics_are_240_hertz_apart():
    lab = run("fourier_transform")
    peaks, _ = signal.find_peaks(abs(lab.piece_spectrum), height=6e-5, distance=70)
    assert_allclose(lab.pitches[peaks], 240 * np.arange(1, 7), rtol=0.02)
