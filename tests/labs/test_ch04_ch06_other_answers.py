"""Right answers that are written unlike the model's pass, and the known short cuts do not."""

import numpy as np
import pytest
import sympy as sp
from scipy import signal

from dsplab.exercises import checks
from dsplab.exercises.judge import check
from dsplab.structures import Fixed
from dsplab.ztransform import n, solve, u, z
from tests.support import taught

a, N, m, k = sp.symbols("a N m k")
BURST_SUM = sp.Sum((a / z) ** k, (k, 2, N))
TONES = np.array([697, 770, 852, 941, 1209, 1336, 1477])


def decoder(length):
    def decode(x):
        phasors = np.exp(-2j * np.pi * np.outer(np.arange(length), TONES) / 8000)
        levels = np.abs(x.reshape(-1, 1200)[:, :length] @ phasors)
        return "".join(["123", "456", "789", "*0#"][row[:4].argmax()][row[4:].argmax()] for row in levels)

    return decode


def undo_echo(y, gain):
    return np.fft.irfft(np.fft.rfft(y, 2048) / np.fft.rfft([1, gain], 2048))[: len(y) - 1]


def first_inputs(a, wanted):
    return [sum(a[k] * wanted[i - k] for k in range(min(len(a), i + 1))) for i in range(len(wanted))]


def safe_bits(a):
    return max((B + 1 for B in range(31) if max(abs(np.roots(Fixed(6, B).quantize(a)))) >= 0.999), default=0)


def predicted_bits(poles, tolerance):
    slopes = taught("sensitivity").sensitivities
    worst = max(sum(abs(slopes(poles, index))) for index in range(len(poles)))
    return next(B for B in range(100) if worst * 2.0**-B / 2 <= tolerance)


def close_loop(forward, back):
    (b, a), (d, c) = ([np.pad(row, (0, 6 - len(row))) for row in pair] for pair in (forward, back))
    return 2 * np.convolve(b, c), 2 * (np.convolve(a, c) + np.convolve(b, d))


def phase(zeros, poles, omega):
    point = np.exp(1j * omega)
    return (np.angle(point - zeros).sum() - np.angle(point - poles).sum() + np.pi) % (2 * np.pi) - np.pi


def three_notches():
    sections = [signal.iirnotch(f, f / 12, fs=8000) for f in (60, 180, 300)]
    return signal.sos2tf([np.r_[b, a] for b, a in sections])


def exercise(slug, name):
    return checks.load(slug).exercises[name]


@pytest.mark.parametrize(
    ("slug", "name", "answer"),
    [
        ("z_transform", "burst", BURST_SUM.doit()),
        ("z_transform", "burst", a**2 * (z ** (N - 1) - a ** (N - 1)) / (z**N * (z - a))),
        (
            "inverse_z",
            "two_sided",
            sp.Piecewise((-(2 ** (m - n)) / 3, n >= m), (-(2 ** (n - m + 2)) / 3, True)),
        ),
        ("inverse_z", "undo_echo", undo_echo),
        ("poles_zeros", "phase", phase),
        ("poles_zeros", "buzz_filter", three_notches()),
        (
            "difference_equations",
            "room",
            8 * 0.8**n + sp.Piecewise((20 - 16 * 0.8 ** (n - m), n >= m), (0, True)),
        ),
        ("difference_equations", "first_inputs", first_inputs),
        ("difference_equations", "decode", decoder(400)),
        ("difference_equations", "decode", decoder(1200)),
        ("iir_structures", "close_loop", close_loop),
        ("iir_structures", "lean_cascade", [([1, 1, 1, 1], [1, -1, 0.5]), ([1, 1, 0], [1, 0, 0.64])]),
        ("sensitivity", "safe_bits", safe_bits),
        ("sensitivity", "predicted_bits", predicted_bits),
        ("fir_design", "hearing_aid", (97, 488.1)),
        ("fir_design", "soft_edge", (0.58, 0.1)),
        ("fir_structures", "sum_lengths", [8, 8, 6, 5, 1]),
    ],
)
def test_other_right_answers_pass(slug, name, answer):
    for seed in range(10):
        verdict = check(exercise(slug, name), answer, seed)
        assert verdict.status == "passed", (seed, verdict.reason)


def test_a_sum_left_to_sympy_is_not_a_burst():
    assert "unevaluated Sum" in check(exercise("z_transform", "burst"), BURST_SUM).reason


def test_the_constants_meet_conditions_that_the_solver_cannot_take():
    root, level, first, second = exercise("difference_equations", "constants").oracle()
    y = (first + second * np.arange(5)) * root ** np.arange(5) + level
    assert (y[0], y[4]) == (1, 65 / 16)
    assert np.allclose(np.convolve(y, [1, -1, root**2], "valid"), 1)
    with pytest.raises(ValueError, match="initial values"):
        solve([1], [1, -1, root**2], u(n), initial={0: y[0], 4: y[4]})
