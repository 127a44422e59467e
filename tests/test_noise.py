from fractions import Fraction

import numpy as np
import pytest
from scipy import linalg, signal

from dsplab.noise import output_variance


@pytest.mark.parametrize(
    ("b", "a", "variance", "expected"),
    [
        ([1], [1, -1.3, 0.36], 1, 1.36 / (0.64 * 0.19 * 0.84)),  # Example 7.50: 13.3145
        ([1, -1, 1], [1], 2, 6),
        ([1, -1, 1], [-2, 0, 0], 2, 1.5),
        ([3], [2, -1], 5, 15),
        ([0, 0, 0, 1], [1, -0.5], 3, 4),
        ([0.5, -0.9, 1], [1, -0.9, 0.5], 7, 7),  # allpass
        ([1], [1, *[0] * 499, -0.5], 3, 4),
        (2, 4, np.float32(8), 2),
        ([0], [1, -0.5], 1, 0),
        ([1], [1, -0.5], 0, 0),
        ([1e200], [1e200, -5e199], 3, 4),
    ],
)
def test_closed_forms(b, a, variance, expected):
    assert output_variance(b, a, variance) == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize("pole", [0.999, -0.999999, 1 - 1e-9, 1 - 1e-13])
def test_a_pole_near_the_circle(pole):
    assert output_variance([1], [1, -pole], 1) == pytest.approx(1 / (1 - Fraction(pole) ** 2), rel=1e-14)


@pytest.mark.parametrize("p", [0.5, -0.75, 1 - 2**-10, 1 - 2**-16])
def test_repeated_poles(p):
    q = Fraction(p) ** 2
    assert output_variance([1], np.poly([p] * 2)) == pytest.approx((1 + q) / (1 - q) ** 3, rel=1e-14)
    assert output_variance([1], np.poly([p] * 3)) == pytest.approx(
        (1 + 4 * q + q**2) / (1 - q) ** 5, rel=1e-14
    )


def test_random_filters_agree_with_the_lyapunov_equation_and_the_impulse_response():
    rng = np.random.default_rng(0)
    for _ in range(60):
        pairs = rng.uniform(0, 0.95, 2) * np.exp(1j * rng.uniform(0, np.pi, 2))
        a = rng.uniform(-3, 3) * np.poly([*pairs, *pairs.conj(), rng.uniform(-0.9, 0.9)]).real
        b = rng.normal(size=rng.integers(1, 12))
        h = signal.lfilter(b, a, signal.unit_impulse(2000))
        assert output_variance(b, a, 2.5) == pytest.approx(2.5 * h @ h, rel=1e-9)
        A, B, C, D = signal.tf2ss(b[:6], a)
        states = linalg.solve_discrete_lyapunov(A, B @ B.T)
        assert output_variance(b[:6], a) == pytest.approx((C @ states @ C.T + D**2).item(), rel=1e-6)


def test_a_narrow_butterworth_filter_has_its_noise_bandwidth():
    expected = 0.02 * (np.pi / 12) / np.sin(np.pi / 12)
    assert output_variance(*signal.butter(6, 0.02)) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    "a",
    [
        [1, -1],
        [1, 1.01],
        [0.5, -0.6],
        [1, -2, 1],
        [1, -2 * np.cos(0.3), 1],
        [1, -2.5, 0.9],
        [1, -1.9, 0.9],
        np.poly([1, 0.95, 0.9]),
        np.poly([-1, 0.3, 0.2, 0.1]),
        np.convolve([1, -2 * np.cos(1), 1], [1, -0.7]),
    ],
)
def test_unstable_filters_are_refused(a):
    with pytest.raises(ValueError, match="unstable"):
        output_variance([1], a, 1)


def test_poles_on_the_circle_are_refused_whichever_way_they_were_rounded():
    rng = np.random.default_rng(1)
    for _ in range(200):
        edge = [1, -2 * np.cos(rng.uniform(0, np.pi)), 1] if rng.random() < 0.5 else [1, rng.choice([-1, 1])]
        with pytest.raises(ValueError, match="unstable"):
            output_variance([1], np.convolve(edge, np.poly(rng.uniform(-0.9, 0.9, 3))))


@pytest.mark.parametrize(
    ("b", "a", "variance", "words"),
    [
        ([1, -1], [1, -1], 1, "unstable"),
        ([1], [0, 1], 1, "must not be zero"),
        ([], [1], 1, "at least one number"),
        ([[1, 2]], [1], 1, "one row"),
        ("text", [1], 1, "row of numbers"),
        ([1], [1, np.nan], 1, "finite"),
        ([1j], [1], 1, "real"),
        ([1], np.ones(2000), 1, "at most 1024"),
        *(([1], [1], variance, "variance") for variance in (-1, np.nan, np.inf, [1, 2], "1", None)),
    ],
)
def test_bad_input_is_named(b, a, variance, words):
    with pytest.raises(ValueError, match=words):
        output_variance(b, a, variance)
