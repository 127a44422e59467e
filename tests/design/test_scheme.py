import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab.design import Scheme
from dsplab.plots import Band, Points
from dsplab.plots.schemes import scheme_panel

EDGES = {
    "lowpass": (1000, 1500),
    "highpass": (1500, 1000),
    "bandpass": ([1000, 2000], [700, 2600]),
    "bandstop": ([700, 2600], [1000, 2000]),
}


@pytest.mark.parametrize("kind", EDGES)
@pytest.mark.parametrize("output", ["ba", "zpk", "sos"])
@pytest.mark.parametrize("family", ["butter", "cheby1", "ellip"])
@pytest.mark.parametrize("fs", [8000, None])
def test_scipy_designs_meet_their_own_scheme_and_no_tighter_one(kind, output, family, fs):
    system = signal.iirdesign(*EDGES[kind], 1, 30, ftype=family, output=output, fs=fs, analog=not fs)
    scheme = Scheme(*EDGES[kind], 1, 30, fs=fs)
    assert scheme.kind == kind
    assert scheme.check(system)
    assert_allclose(Scheme(*EDGES[kind], 0.9, 30, fs=fs).check(system).misses[0].spare, -0.1, atol=1e-3)


@pytest.mark.parametrize(
    ("edges", "loss", "attenuation", "order", "cutoff", "stop_gain"),
    [((1000, 6000), 3.0103, 50, 4, 1000, -62.25), ((500, 5000), 10, 60, 3, 346.681, -69.54)],
)
def test_the_notes_butterworth_examples(edges, loss, attenuation, order, cutoff, stop_gain):
    report = Scheme(*edges, loss, attenuation).check(signal.butter(order, cutoff, analog=True))
    assert report and report.order == order
    assert_allclose(
        (report.margins[-1].frequency, report.margins[-1].gain), (edges[1], stop_gain), atol=0.005
    )


def test_the_notes_corrected_designs_meet_their_schemes():
    chebyshev = [8368386], [1, 28.2584, 2399.27, 44382.5, 1175934, 8368386]
    assert Scheme(40, 52, 2, 20).check(chebyshev)
    bandpass = (
        [1.969556e15, 0, 0, 0],
        [1, 2.506991e5, 3.154345e10, 1.989350e15, 1.245286e18, 3.907259e20, 6.152891e22],
    )
    assert Scheme(2 * np.pi * np.array([50, 20e3]), 2 * np.pi * np.array([20, 45e3]), 3.0103, 20).check(
        bandpass
    )


def test_example_5_9_needs_its_corrected_gain():
    scheme, b = Scheme(0.4, 0.2, 3.1, 20, fs=1), np.array([1, -4, 6, -4, 1])
    a = np.convolve([1.7420, 1.9389, 1], [4.7686, 4.0790, 1])
    assert_allclose(scheme.check((0.1236 * b, a)).misses[0].gain, 20 * np.log10(1.4574), atol=2e-3)
    assert scheme.check((0.0848 * b, a))


@pytest.mark.parametrize("seed", range(8))
def test_margins_agree_with_a_dense_scan(seed):
    rng = np.random.default_rng(seed)
    b, a = rng.normal(size=rng.integers(2, 120)), np.poly(rng.uniform(-0.9, 0.9, 3))
    for margin in Scheme(*EDGES["bandpass"], 1, 30, fs=8000).check((b, a)).margins[1:]:
        f = np.linspace(margin.limit.low, margin.limit.high, 20_000)
        assert_allclose(margin.gain, 20 * np.log10(abs(signal.freqz(b, a, f, fs=8000)[1]).max()), atol=1e-3)


def test_a_needle_cannot_hide_between_grid_points():
    z, p, k = signal.ellip(6, 1, 40, 1000, fs=8000, output="zpk")
    at = np.exp(2j * np.pi * np.array([1, -1]) * 2345.678 / 8000)
    needle = np.append(z, (1 - 1e-5) * at), np.append(p, (1 - 1e-8) * at), k
    (miss,) = Scheme(1000, 1500, 1, 40, fs=8000).check(needle).misses
    assert_allclose(miss.frequency, 2345.678, atol=1e-3)


def test_the_right_magnitude_is_not_enough():
    z, p, k = signal.butter(9, 1100, analog=True, output="zpk")
    assert Scheme(1000, 1500, 1, 20).check((z, p, k))
    report = Scheme(1000, 1500, 1, 20).check((z, -p, k))
    assert not report and "unstable" in str(report)


def test_overshoot_makes_room_for_fir_ripple():
    taps = signal.firwin(61, 1250, fs=8000), 1
    assert "too high" in str(Scheme(1000, 1500, 0.1, 40, fs=8000).check(taps))
    assert Scheme(1000, 1500, 0.1, 40, fs=8000, overshoot=0.1).check(taps).order == 60
    assert Scheme(1000, 1500, 0.1, 40, fs=8000, overshoot=0.1).check(taps)


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: Scheme(1, 1, 1, 20), "gap"),
        (lambda: Scheme([1, 3], [2, 4], 1, 20), "one inside the other"),
        (lambda: Scheme(1, 5, 1, 20, fs=10), "fs/2"),
        (lambda: Scheme(1, 2, -1, -20), "positive"),
        (lambda: Scheme(1, 2, 20, 1), "exceed"),
        (lambda: Scheme(1, 2, 1, 20).check([1, 2, 1]), "taps, 1"),
        (lambda: Scheme(1, 2, 1, 20, fs=8).check(([1], np.ones(999))), "up to 200"),
        (lambda: scheme_panel(Scheme(1, 2, 1, 20), ([1], [1, 1])), "dict"),
    ],
)
def test_refusals_give_the_reason(call, reason):
    with pytest.raises(ValueError, match=reason):
        call()


def test_the_drawing_shades_each_limit_and_rings_the_miss():
    panel = scheme_panel(Scheme(1000, 3000, 1, 20, fs=8000), {"average": ([0.5, 0.5], [1])})
    shaded = [(*mark.x, mark.low[0], mark.y[0]) for mark in panel.marks if isinstance(mark, Band)]
    assert shaded == [(0, 1000, -30, -1), (0, 1000, 0, 3), (3000, 4000, -20, 3)]
    (ring,) = [mark for mark in panel.marks if isinstance(mark, Points)]
    assert_allclose([*ring.x, *ring.y], [3000, 20 * np.log10(np.cos(3 * np.pi / 8))])
