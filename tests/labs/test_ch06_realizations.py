"""What chapter 6's notebooks compute and claim, against worked values and the package's own networks."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab.plots import Stems
from dsplab.structures import Fixed
from tests.support import run


def decimals(text):
    return [float(number) for number in re.findall(r"-?\d+\.\d+", text)]


def printed_after(slug, start):
    return decimals(next(line for line in run(slug).printed.splitlines() if line.startswith(start)))


def test_example_6_2():
    assert printed_after("sensitivity", "one quartic") == [0.2045, 0.5370, 0.7285, 1, 0.1124]
    assert printed_after("sensitivity", "two biquads") == [0.25, 0.44, 0.8442, 0.9358, 0.0086]
    slopes = [printed_after("sensitivity", f"a{i}:")[1] for i in range(1, 5)]
    assert_allclose(slopes, [-2.1979, -4.9452, -11.1267, -25.0350], atol=0.05)


@pytest.mark.parametrize(("form", "needed"), [("direct2", 21), ("cascade", 10), ("coupled", 11)])
def test_the_bits_that_hold_the_passband(form, needed):
    lab = run("sensitivity")

    def error(bits):
        response = lab.networks[form].quantized(Fixed(6, bits)).response(2 * np.pi * lab.f / lab.FS)
        return np.abs(20 * np.log10(np.abs(response)) - lab.target)[lab.f <= 800].max()

    assert error(needed - 1) > 0.1 > max(map(error, range(needed, 25)))


def test_example_6_9():
    lab = run("fir_design")
    assert_allclose(
        lab.designs["frequency sampling"][3:], [1.602853, 0.647414, 0.039492, 0.082464], atol=1e-6
    )
    assert_allclose([np.mean(error**2) for error in lab.errors.values()], [0.001891, 0.006546], atol=1e-6)


@pytest.mark.parametrize(
    ("window", "level"), [("boxcar", 21), ("bartlett", 26), ("hann", 44), ("hamming", 54)]
)
def test_each_window_has_its_stopband(window, level):
    assert f"reaches -{level} dB" in run("fir_design").gibbs.frame_at({"N": 61, "window": window}).readouts[0]


def resonator_response(bits, damped):
    frame = run("fir_structures").cancellation.frame_at({"bits": bits, "damped": damped})
    return next(mark.y for mark in frame.panels[1].marks if isinstance(mark, Stems))


def test_the_ringing_is_that_of_the_drawn_network():
    network = run("fir_structures").bank.quantized(Fixed(5, 6))
    assert_allclose(resonator_response(6, False), network.filter(signal.unit_impulse(160)), atol=1e-9)


def test_damping_tapers_the_taps_and_ends_the_ringing():
    tapered = run("fir_structures").bump * (63 / 64) ** np.arange(32)
    assert_allclose(resonator_response(16, True), np.pad(tapered, (0, 128)), atol=2e-3)
    tail = np.abs(resonator_response(6, True)[32:])
    assert tail[-32:].max() < tail[:32].max() / 3
