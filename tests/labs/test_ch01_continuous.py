"""What chapter 1's notebooks compute and claim, against worked values and closed forms."""

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose
from pytest import approx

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
        assert_allclose(lab.projection @ x(T * lab.fraction), np.r_[mean, rest], atol=1e-5)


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
    numerical, estimate = frame(run("fourier_transform").stationary_phase).panels[1].marks
    Omega = 10 * np.pi + 8 * np.pi * np.array([0, 0.5**0.5])
    assert_allclose(np.interp(Omega, numerical.x, numerical.y), [0.50160, 0.63961], atol=3e-4)
    assert_allclose(np.interp(Omega, estimate.x, estimate.y), [0.5, 0.64201], atol=3e-4)


@pytest.mark.parametrize("N", [1, 2])
def test_the_worked_power_law_sweep_is_the_explorers(N):
    lab = run("fourier_transform")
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
    assert_allclose(exercise("fourier_transform", "dispersed").oracle(t, a, 3), exact, rtol=0.01)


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
    y, t = lab.inverse(lab.forced + lab.natural), lab.t
    assert sp.expand(y.diff(t, 2) + 3 * y.diff(t) + 2 * y) == sp.exp(-4 * t)
    assert (y.subs(t, 0), y.diff(t).subs(t, 0)) == (0, 1)


def test_the_arm_crawls_overshoots_and_settles_as_described():
    lab = run("laplace")
    assert lab.swings[2][-1] < 0.98 and lab.swings[60].max() > 1.4
    assert frame(lab.arm, K=6.5).readouts[0].endswith("after 1.4 s.")


@pytest.mark.parametrize(
    ("N", "cutoff", "denominator"),
    [(3, 1, [1, 2, 2, 1]), (4, 3, np.polymul([1, 2.29610, 9], [1, 5.54328, 9]))],
)
def test_butterworth_denominators(N, cutoff, denominator):
    (text,) = frame(run("laplace").butterworth, N=N, cutoff=cutoff).readouts
    assert_allclose([float(c) for c in text.split(":")[1].split(",")], denominator, rtol=1e-3)
