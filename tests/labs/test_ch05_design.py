"""What chapter 5's notebooks compute and claim, against worked values, closed forms and SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab.design import discretize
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
    y = signal.lfilter(*discretize([1], [1, 0.75, 0.125], dt, "backward"), np.ones_like(t))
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
