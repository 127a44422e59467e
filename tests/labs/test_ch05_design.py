"""What chapter 5's notebooks compute and claim, against worked values, closed forms and SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from tests.support import exercise, frame, run


@pytest.mark.parametrize("order", range(1, 11))
def test_the_prototypes_are_scipys(order):
    lab = run("analog_prototypes")
    assert_allclose(np.poly(lab.butterworth(order)), signal.butter(order, 1, analog=True)[1])
    for ripple in (0.5, 1, 2, 3):
        ours = signal.zpk2tf(*lab.chebyshev(order, ripple))
        assert_allclose(np.hstack(ours), np.hstack(signal.cheby1(order, ripple, 1, analog=True)))


def test_the_audio_bandpass_has_the_worked_values():
    lab = run("analog_prototypes")
    assert_allclose([*lab.seen, lab.needed], [2.5053, 2.2545, 2.826], atol=5e-4)
    den = [1, 2.506991e5, 3.154345e10, 1.989350e15, 1.245286e18, 3.907259e20, 6.152891e22]
    assert_allclose(np.hstack(signal.zpk2tf(*lab.audio)), [1.969556e15, 0, 0, 0, *den], rtol=1e-6)


def test_butterworth_settles_first():
    lab = run("analog_prototypes")
    settled = [lab.t[abs(step - 1) > 0.01].max() for step in (lab.smooth, lab.rippled)]
    assert_allclose(settled, [0.64, 0.93], atol=0.005)


@pytest.mark.parametrize(
    ("slug", "explorer", "setting", "lowest"),
    [
        ("analog_prototypes", "families", {"family": "Butterworth", "loss": 0.1}, 16),
        ("analog_prototypes", "families", {"family": "Chebyshev", "loss": 0.1}, 7),
        ("iir_design", "workbench", {"family": "butter"}, 15),
        ("iir_design", "workbench", {"family": "cheby1"}, 7),
        ("iir_design", "workbench", {"family": "cheby2"}, 7),
        ("iir_design", "workbench", {"family": "ellip"}, 5),
    ],
)
def test_the_lowest_orders_are_those_in_the_text(slug, explorer, setting, lowest):
    explorer = getattr(run(slug), explorer)
    assert "meets" in frame(explorer, N=lowest, **setting).readouts[0]
    assert "misses" in frame(explorer, N=lowest - 1, **setting).readouts[0]


@pytest.mark.parametrize(("dt", "error"), [(1 / 2, 0.5058), (1 / 8, 0.1333)])
def test_example_5_4_step_errors(dt, error):
    t = np.arange(0, 30, dt)
    y = signal.lfilter(*run("mappings").backward([1], [1, 0.75, 0.125], dt), np.ones_like(t))
    assert_allclose(abs(y - (8 + 8 * np.exp(-t / 2) - 16 * np.exp(-t / 4))).max(), error, atol=5e-5)


def test_example_5_8_lets_the_aliased_tone_through():
    n, dt = np.arange(24), 1 / 4
    expected = 2 * np.cos(np.pi * n / 6) + np.sin(np.pi * n / 4)
    assert_allclose(dt * run("iir_design").passed, expected, atol=1e-12)


def test_a_bandpass_locked_to_the_whine_takes_it_out():
    lab, part = run("iir_design"), slice(2000)
    tuned = exercise("iir_design", "tuned").oracle
    found = tuned(lab.spoilt[part], *signal.butter(1, 10, fs=lab.FS), lab.whine_phase[part])
    assert np.std((found - lab.whine[part])[1000:]) < 0.03 * np.std(lab.whine)


def test_the_quoted_corrector_meets_its_mask_and_evens_the_pulse():
    straighten = run("allpass").straighten
    assert "outside" in frame(straighten).readouts[0]
    best = frame(straighten, r=0.58, angle=0.1)
    assert best.readouts[0] == "The delay runs from 8.79 to 8.91 samples: inside the mask."
    alone, corrected = (
        abs(line.y[: line.y.argmax()].min() - line.y[line.y.argmax() :].min())
        for line in best.panels[1].marks
    )
    assert corrected < alone / 3


@pytest.mark.parametrize(("ours", "method"), [("backward", "backward_diff"), ("bilinear", "bilinear")])
@pytest.mark.parametrize("system", [([1], [1, 1]), ([5, 10], [1, 1, 10]), ([2, 0, 3, 1], [4, 2, 5, 1])])
def test_the_substitutions_are_scipys(ours, method, system):
    b, a, _ = signal.cont2discrete(system, 0.3, method)
    assert_allclose(getattr(run("mappings"), ours)(*system, 0.3), [b[0], a], atol=1e-12)


def test_the_lowest_rates_put_the_first_harmful_alias_60_db_down():
    lab, rates = run("analog_prototypes"), exercise("analog_prototypes", "lowest_rates").oracle()
    for family, rate in zip(["Butterworth", "Chebyshev"], rates, strict=True):
        _, response = signal.freqs_zpk(*lab.lowpass(family, 6, 0.5, 20), [20, rate - 20])
        assert_allclose(20 * np.log10(abs(response)), [-0.5, -60])


def test_the_longest_forward_step_puts_the_poles_on_the_circle():
    _, a, _ = signal.cont2discrete(([1], [1, 6, 25]), exercise("mappings", "longest_step").oracle(), "euler")
    assert_allclose(abs(np.roots(a)), 1)


def test_the_highpass_is_40_db_down_at_the_expected_edge():
    edge = exercise("iir_design", "rejected_up_to").oracle()
    assert_allclose(abs(signal.freqz(*signal.butter(4, 3000, "highpass", fs=8000), [edge], fs=8000)[1]), 0.01)


def test_the_lowpass_keeps_the_voiced_speech_and_takes_6_db_from_the_fricative():
    lab = run("iir_design")
    voiced, fricative = (
        np.std(lab.muffled[part]) / np.std(lab.voice[part]) for part in (slice(2080, 5760), slice(7840, 8800))
    )
    assert voiced > 0.85
    assert 20 * np.log10(fricative) == pytest.approx(-6, abs=0.5)


def test_the_delay_formula_is_the_slope_of_the_phase():
    p, omega = 0.6 * np.exp(0.7j), np.linspace(0, np.pi, 2001)
    phase = np.unwrap(np.angle(signal.freqz([-p.conjugate(), 1], [1, -p], omega)[1]))
    assert_allclose(
        run("allpass").section_delay(p, omega), -np.gradient(phase, omega, edge_order=2), rtol=1e-4
    )


def test_two_passes_leave_a_tone_in_phase_and_3_db_down():
    sos = signal.butter(2, exercise("allpass", "two_pass_cutoff").oracle(), fs=100, output="sos")
    tone = np.cos(2 * np.pi * 20 * np.arange(400) / 100 + 1)
    assert_allclose(run("allpass").both_ways(sos, tone)[100:300], tone[100:300] / np.sqrt(2), atol=1e-9)


def test_only_the_zero_phase_filter_keeps_the_shape_of_the_beats():
    lab = run("allpass")
    error = {name: np.std(y[lab.steady] - lab.beats) / np.std(lab.beats) for name, y in lab.outputs.items()}
    assert error["both ways"] < 0.1 < 0.4 < error["once"] < error["twice forwards"]
