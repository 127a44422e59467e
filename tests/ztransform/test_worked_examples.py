"""The worked examples of Stanković's chapter 4 and of the lecture notes, with their misprints put right."""

import numpy as np
import pytest
import sympy as sp
from sympy import I, oo, pi

from dsplab.ztransform import ROC, delta, forward, inverse, n, regions, solve, u, z

a, b, c, w = sp.symbols("a b c w")
R, half, third, quarter = sp.Rational, sp.S.Half, sp.Rational(1, 3), sp.Rational(1, 4)
NUMBERS = {a: R(2, 5), b: R(-7, 4), c: R(3, 7), w: R(7, 10)}


def assert_same(got, expected, symbol=n, points=range(-5, 8)):
    assert not got.has(sp.Float)
    difference = (got - expected).subs(NUMBERS)
    assert all(abs(complex(difference.subs(symbol, point))) < 1e-13 for point in points)


PAIRS = {
    "4.1": ((a**n + b**n) * u(n), z / (z - a) + z / (z - b), (sp.Max(abs(a), abs(b)), oo)),
    "4.2": (a**n * u(n - 1) - b**n * u(-n - 1), a / (z - a) + z / (z - b), (abs(a), abs(b))),
    "4.3": (a**n * u(n) - a ** (n - 1) * u(n - 1) / 2, (1 - half / z) * z / (z - a), (abs(a), oo)),
    "4.4": (a ** (n + 1) * u(n), z * z / (z - a) - z, (abs(a), oo)),
    "4.5": ((2 - half**n) * u(n), z / (z - half) * z / (z - 1), (1, oo)),
    "4.6 outer": (half**n * u(n) - third**n * u(n - 1), z / (z - half) + 1 / (1 - 3 * z), (half, oo)),
    "4.6 ring": (-(half**n) * u(-n - 1) - third**n * u(n - 1), z / (z - half) + 1 / (1 - 3 * z), (third, half)),
    "4.6 inner": (-(half**n) * u(-n - 1) + third**n * u(-n), z / (z - half) + 1 / (1 - 3 * z), (0, third)),
    "4.7": (a**n / sp.factorial(n) * u(n), sp.exp(a / z), (0, oo)),
    "4.8": (
        (5 * (n - 1) * 2 ** (2 - n) - 16 * 2 ** (1 - n) + 17 * 4 ** (1 - n)) * u(n - 1),
        (z**2 + 1) / ((z - half) * (z**2 - 3 * z / 4 + R(1, 8))),
        (half, oo),
    ),
    "4.8 note": (sp.binomial(n - 1, 3) * a ** (n - 4) * u(n - 4), 1 / (z - a) ** 4, (abs(a), oo)),
    "4.9": ((16 * 2 ** (1 - n) - 14 * 4 ** (1 - n)) * u(n - 1), (2 * z + 3) / (z - half) / (z - quarter), (half, oo)),
    "4.10 H1": (R(6, 7) * (R(3, 2) ** (n - 1) - 3 ** (1 - n)) * u(n - 1), 1 / (z - third) / (z - 1.5), (1.5, oo)),
    "4.10 H2": (
        -R(6, 7) * (R(3, 2) ** (n - 2) * u(1 - n) + 3 ** (2 - n) * u(n - 2)),
        1 / z / (z - third) / (z - 1.5),
        (third, 1.5),
    ),
    "4.10 H3": (R(12, 5) * (R(3, 4) ** (n - 1) - 3 ** (1 - n)) * u(n - 1), 1 / (z - third) / (z - 0.75), (0.75, oo)),
    "4.13 causal": (b * delta(n) + (c - a * b) * (-a) ** (n - 1) * u(n - 1), (b * z + c) / (z + a), (abs(a), oo)),
    "4.13 anticausal": (-b * (-a) ** n * u(-n - 1) + c / a * (-a) ** n * u(-n), (b * z + c) / (z + a), (0, abs(a))),
    "two-sided": (a ** abs(n), z / (z - a) - z / (z - 1 / a), (abs(a), 1 / abs(a))),
    "cosine": (sp.cos(w * n) * u(n), z * (z - sp.cos(w)) / (z**2 - 2 * z * sp.cos(w) + 1), (1, oo)),
    "sine": (sp.sin(w * n) * u(n), z * sp.sin(w) / (z**2 - 2 * z * sp.cos(w) + 1), (1, oo)),
    "second derivative": (n * (n + 1) * a**n * u(n), z**2 * sp.diff(z / (z - a), z, 2), (abs(a), oo)),
    "I.6.1": (a**n * u(n), 1 / (1 - a / z), (abs(a), oo)),
    "I.6.2": (-(a**n) * u(-n - 1), 1 / (1 - a / z), (0, abs(a))),
    "I.6.3": (half**n * u(n) - 2**n * u(-n - 1), (2 - 2.5 / z) / (1 - half / z) / (1 - 2 / z), (half, 2)),
    "I.6.4": (n * a**n * u(-n), -(z / a) / (1 - z / a) ** 2, (0, abs(a))),
    "I.6.5": (u(n) - 0.5**n * u(n), z / (z - 1) - z / (z - 0.5), (1, oo)),
    "I.6.5 bis": (0.5 ** (n - 5) * u(n - 5), z**-4 / (z - 0.5), (half, oo)),
    "I.6.6": (
        2 * delta(n) + (3 * half**n - quarter**n) * u(n),
        (4 - 1.75 / z + 0.25 / z**2) / (1 - 0.75 / z + 0.125 / z**2),
        (half, oo),
    ),
    "I.6.6 bis": (2 * delta(n) + (8 - 9 * half**n) * u(n), (1 + 1 / z) ** 2 / (1 - 1.5 / z + 0.5 / z**2), (1, oo)),
}  # fmt: skip


@pytest.mark.parametrize(("x", "X", "ring"), PAIRS.values(), ids=PAIRS)
def test_pairs_hold_in_both_directions(x, X, ring):
    assert forward(x).roc == ROC(*ring)
    assert_same(forward(x).expr, X, z, [R(7, 3), 1 + I, R(-4, 5)])
    assert_same(inverse(X, ROC(*ring)), x)


@pytest.mark.parametrize(
    ("name", "causal", "stable"),
    [("4.10 H1", True, False), ("4.10 H2", False, True), ("4.10 H3", True, True)],
)
def test_causality_and_stability(name, causal, stable):
    _, X, ring = PAIRS[name]
    (found,) = [each for each in regions(X) if each == ROC(*ring)]
    assert (found.causal, found.stable) == (causal, stable)


def test_4_11_a_complex_notch_has_one_null():
    zero = sp.exp(I * pi / 3)
    k = np.arange(800)
    h = sp.lambdify(n, inverse((z - zero) / (z - 0.95 * zero), ROC(0.95, oo)))(k)
    gains = np.abs(np.exp(-1j * np.pi / 3 * np.outer([1, 0, -1, -2], k)) @ h)
    assert gains == pytest.approx([0, 1.02463, 1.02553, 1.02564], abs=1e-5)


def test_4_12_and_4_14_difference_equations():
    feedback, ramp = [1, -5 / 6, 1 / 6], (n + 11 / 6) * u(n)
    assert_same(solve([1], feedback, 4**-n * u(n)), 6 * half**n - 8 * third**n + 3 * quarter**n, n, range(8))
    assert_same(solve([1], feedback, ramp, {0: 1, 1: 5}), 6 * half**n - 6 * third**n + 3 * n + 1, n, range(8))
    assert [solve([1], feedback, ramp).subs(n, k) for k in (0, 1)] == [R(11, 6), R(157, 36)]


BLOCK = delta(n) + 3 * delta(n - 1) + 5 * delta(n - 2) + 2 * delta(n - 3)
DFT = [11, -4 - I, 1, -4 + I]


def test_4_15_goertzel():
    y, v = solve([1], [1, -I], BLOCK), solve([1], [1, 0, 1], BLOCK)
    assert sp.expand(y.subs(n, 4)) == sp.expand(I * y.subs(n, 3)) == v.subs(n, 4) + I * v.subs(n, 3) == DFT[1]


def test_4_16_the_transform_from_the_dtft():
    X, circle = sp.lambdify(z, forward(n * half**n * u(n)).expr), np.exp(2j * np.pi * np.arange(128) / 128)
    assert np.mean(X(circle) / (1 - circle / (1 + 1j))) == pytest.approx(X(1 + 1j))


def test_4_17_the_transform_from_the_dft():
    repeating = sum(value / (1 - I**k / z) for k, value in enumerate(DFT)) / 4
    assert_same(inverse((1 - z**-4) * repeating, ROC(0, oo)), BLOCK)
    assert [sp.expand(inverse(repeating, ROC(1, oo)).subs(n, k)) for k in range(-1, 6)] == [
        0,
        1,
        3,
        5,
        2,
        1,
        3,
    ]
