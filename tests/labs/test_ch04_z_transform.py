"""What chapter 4 derives and claims, through the labs' own code."""

import numpy as np
import pytest
import sympy as sp
from scipy import signal

from dsplab.signals import Signal
from dsplab.ztransform import poles
from tests.support import exercise, frame, run, taught


def test_a_factor_n_raises_the_order_of_each_pole_and_leaves_it_in_place():
    lab = run("z_transform")
    plain, ramped = (poles(each.expr) for each in lab.transforms[1:])
    again = poles(lab.forward(lab.n**2 * lab.fading).expr)
    assert [list(each.values()) for each in (plain, ramped)] == [[1, 1], [2, 2]]
    assert np.allclose(*(np.sort_complex([complex(p) for p in each]) for each in (plain, ramped)))
    assert again == {sp.Rational(4, 5): 3}


def test_an_unstable_system_can_have_an_output_that_ends():
    lab = run("z_transform")
    assert np.allclose(lab.convolve(Signal([1, -1.1]), lab.account)(np.arange(100)), signal.unit_impulse(100))
    assert lab.balance[-1] == pytest.approx(0.001 * 1.1**99)


@pytest.mark.parametrize(("inner", "point"), [(0, 0.4j), (0.7, -1), (1.3, 1.5 + 1j)])
def test_the_sequence_of_each_ring_sums_to_the_same_formula(inner, point):
    lab, times = taught("z_transform"), np.arange(-150, 150)
    x = Signal(sum(lab.exponential(pole, inner, times) for pole in (0.7, 1.3)), start=-150)
    assert lab.z_sum(x, point) == pytest.approx(point / (point - 0.7) + point / (point - 1.3))


def test_no_ring_holds_the_unit_circle_when_a_pole_is_on_it():
    for ring in ("inside both", "between them", "outside both"):
        assert "misses" in frame(run("z_transform").choose_ring, ring=ring, a=1.0).readouts[0]


def test_the_looped_bar_and_the_dft_formula_match_plain_sums():
    lab, bar, point = taught("z_transform"), np.array([1.0, -3, 2]), 0.9 + 0.8j
    loop = Signal(np.tile(bar, 100), start=-2)
    assert exercise("z_transform", "looped").oracle(bar, -2, point) == pytest.approx(lab.z_sum(loop, point))
    assert lab.from_dft(np.fft.fft(bar), point) == pytest.approx(1 - 3 / point + 2 / point**2)


def test_the_worked_divisions():
    divide, n = taught("inverse_z").long_division, np.arange(9)
    assert np.allclose(divide([0, 1], [1.25, 1], 4), [0, 0.8, -0.64, 0.512])
    assert np.allclose(divide([1, 2, 1], [1, -1.5, 0.5], 9), 2 * (n == 0) + 8 - 9 * 0.5**n)
    assert np.allclose(divide([3, -2], [1, -1, 0.25], 9), (3 - n) * 0.5**n)


@pytest.mark.parametrize("r", [0.31, 0.59, 0.63, 1.27, 1.31, 1.71])
def test_the_contour_gives_the_sequence_of_its_ring(r):
    lab, n = taught("inverse_z"), np.arange(-8, 8)
    expected = sum(p**n * (n >= 0) if abs(p) < r else -(p**n) * (n < 0) for p in (0.6, -1.3))
    assert np.allclose(lab.round_the_circle(lab.two_poles, r, 2048, n), expected, atol=1e-4)


def test_the_smoother_has_the_two_gains():
    pole, scale = exercise("poles_zeros", "smoother").oracle()
    _, H = signal.freqz([scale, scale], [1, -pole], [0, np.pi / 2])
    assert abs(pole) < 1 and np.allclose(abs(H), [1, 0.2])


def test_the_notch_has_the_width_the_leak_and_the_transient_that_are_derived():
    lab = run("poles_zeros")
    assert lab.half_power_width(0.99, np.pi / 4) == pytest.approx(0.02, rel=0.02)
    for r, leak in ((0.9999, 0.84), (0.998, 0.078)):
        assert abs(signal.freqz(*lab.notch_filter(50, r), [50.2], fs=8000)[1]) == pytest.approx(
            leak, rel=0.01
        )
    assert abs(lab.remove_hum(lab.hum(50), 0.998)[8000 // 3 :]).max() < 0.01 * 0.3


def test_a_fast_dc_blocker_shrinks_the_beats_and_a_slow_one_remembers_the_dropout():
    lab = run("poles_zeros")
    shown = (lab.seconds > 50) & (lab.seconds < 55)
    fast, medium, slow = (lab.block_offset(lab.pulse, r)[shown] for r in (0.8, 0.99, 0.9995))
    assert fast.max() / medium.max() == pytest.approx(0.5, abs=0.05)
    assert abs(medium.mean()) < 2 and slow.mean() == pytest.approx(60, abs=7)


@pytest.mark.parametrize(("b", "a"), [([1, 2, 3], [1]), ([2], [1, -0.5]), ([1, -1, 4], [1, 0.3, -0.2, 0.1])])
def test_the_recursion_is_lfilter_with_a_past(b, a):
    x, past = np.random.default_rng(0).normal(size=20), [3.0, -1, 2][: len(a) - 1]
    expected, _ = signal.lfilter(b, a, x, zi=signal.lfiltic(b, a, past))
    assert np.allclose(taught("difference_equations").recursion(b, a, x, past), expected)


def test_a_likelier_past_removes_one_exponential():
    lab = run("difference_equations")
    state = signal.lfiltic([1, -1], [1, -0.99], y=[0], x=[lab.pulse[0]])
    settled, _ = signal.lfilter([1, -1], [1, -0.99], lab.pulse, zi=state)
    assert np.allclose(lab.from_rest - settled, 530 * 0.99 ** np.arange(800))


def test_the_detectors_measure_the_dtft_between_the_bins():
    lab = run("difference_equations")
    x = lab.press("8", noise=1)[:205]
    _, X = signal.freqz(x, worN=np.array(lab.ROWS + lab.COLUMNS, float), fs=8000)
    assert np.allclose(lab.levels(x), 2 / 205 * abs(X))
