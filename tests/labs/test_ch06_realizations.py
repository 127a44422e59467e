"""What chapter 6's notebooks compute and claim, against worked values and the package's own networks."""

import itertools
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab.plots import Stems, db
from dsplab.structures import Fixed, realize
from tests.support import exercise, run


def decimals(text):
    return [float(number) for number in re.findall(r"-?\d+\.\d+", text)]


def printed_after(slug, start):
    return decimals(next(line for line in run(slug).printed.splitlines() if line.startswith(start)))


def test_all_six_structures_give_the_same_output():
    assert run("iir_structures").printed.count("same output: True") == 6


def test_example_6_4():
    b, a = run("iir_structures").third_order
    scale = 3.1327 * 7.54
    assert_allclose(b, 1.4533 * np.poly([-1, -1, -1]) / scale, atol=2e-6)
    assert_allclose(a, np.convolve([3.1327, -0.8673], [7.54, -5.434, 3.0177]) / scale, atol=1e-6)


def test_the_settled_state_is_scipys():
    state = exercise("iir_structures", "settled_state").oracle()
    assert_allclose(state, 2 * signal.lfilter_zi([1, 3, 2], [1, -1, 0.5]))


def test_only_direct_form_two_overflows_on_the_pulse():
    lab = run("iir_structures")
    assert [form for form, each in lab.runs.items() if np.abs(each.states).max() > 32_767] == ["direct2"]
    first = np.argmax(lab.runs["direct2"].states[:, 0] > 32_767)
    assert first / lab.sensor.fs == pytest.approx(0.9, abs=0.05)


def test_example_6_2():
    assert printed_after("sensitivity", "one quartic") == [0.2045, 0.5370, 0.7285, 1, 0.1124]
    assert printed_after("sensitivity", "two biquads") == [0.25, 0.44, 0.8442, 0.9358, 0.0086]
    lab = run("sensitivity")
    slopes = lab.sensitivities(lab.poles, 1)
    assert_allclose(slopes, [-2.1979, -4.9452, -11.1267, -25.0350], atol=1e-4)
    assert slopes @ (lab.quartic.round(2) - lab.quartic)[1:] == pytest.approx(0.0878, abs=1e-3)


def test_the_predicted_bits_hold_every_pole_whatever_the_signs_of_the_errors():
    poles, tolerance = np.array([0.2, 0.7, 0.9]), 0.001
    bits = exercise("sensitivity", "predicted_bits").oracle(poles, tolerance)

    def worst_shift(bits):
        errors = itertools.product([-(2.0**-bits) / 2, 2.0**-bits / 2], repeat=3)
        return max(
            np.abs(np.sort(np.roots(np.poly(poles) + np.r_[0, each])) - poles).max() for each in errors
        )

    assert worst_shift(bits) <= tolerance < worst_shift(bits - 1)


def test_the_direct_form_lags_the_cascade_by_ten_bits_and_unevenly():
    lab = run("sensitivity")
    direct, cascade = (
        {bits: lab.passband_error(lab.with_bits(form, bits)) for bits in range(14, 25)}
        for form in ("direct2", "cascade")
    )
    assert direct[14] < direct[15] and direct[21] < direct[22]
    assert 0.5 < direct[24] / cascade[14] < 2


@pytest.mark.parametrize(("form", "needed"), [("direct2", 21), ("cascade", 10), ("coupled", 11)])
def test_the_bits_that_hold_the_passband(form, needed):
    lab = run("sensitivity")

    def error(bits):
        return lab.passband_error(lab.with_bits(form, bits))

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


def test_the_opening_filters_are_evenly_matched():
    for b, a in run("fir_design").filters.values():
        assert db(signal.freqz(b, a, np.linspace(0.32 * np.pi, np.pi, 2000))[1]).max() < -50


def test_the_centred_hann_spectrum_has_plus_signs():
    lab = run("fir_design")
    assert_allclose(lab.from_copies, lab.from_taps, atol=1e-9)


def test_the_hearing_aid_has_scipys_length_for_its_width():
    taps, width = exercise("fir_design", "hearing_aid").oracle()
    assert [signal.kaiserord(50, width * scale / 8000)[0] for scale in (1.001, 0.999)] == [taps, taps + 1]


def test_the_highpass_keeps_the_beats():
    lab = run("fir_design")
    steady = np.flatnonzero((lab.seconds > 66) & (lab.seconds < 72))
    assert np.std(lab.filtered[steady + lab.N // 2] - lab.pulse[steady]) < 0.1 * np.std(lab.pulse[steady])


def test_the_long_filter_is_the_shortest_that_passes():
    lab = run("fir_structures")

    def passes(h):
        f, H = signal.freqz(h, worN=2**14, fs=lab.FS)
        return np.ptp(db(H[f <= 4000])) <= 0.1 and db(H[f >= 5000]).max() <= -60

    assert passes(lab.long_fir)
    for taps in len(lab.long_fir) - np.array([1, 2]):
        assert not passes(signal.remez(taps, [0, 4000, 5000, 24_000], [1, 0], weight=[1, 5.76], fs=lab.FS))


def test_the_half_band_count_is_that_of_the_network():
    taps = signal.firwin(43, 0.5, scale=False).round(12)
    assert realize(taps, [1], "folded").cost == exercise("fir_structures", "half_band_cost").oracle()


@pytest.mark.parametrize("ks", [[0.5, -0.9, 0.3], [0.5, 1.1, 0.3], [0.99, 0.99, -0.99, 0.2]])
def test_the_lattice_has_its_zeros_inside_when_its_coefficients_are_small(ks):
    lab = run("fir_structures")
    taps = lab.lattice_taps(ks)
    assert_allclose(lab.reflections(taps), ks)
    assert (np.abs(np.roots(taps)).max() < 1) == (np.abs(ks).max() < 1)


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
