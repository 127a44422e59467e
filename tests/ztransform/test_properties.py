"""Seeded random problems, against direct summation, contour integration and `lfilter`."""

import numpy as np
import pytest
import sympy as sp
from scipy import signal

from dsplab.ztransform import delta, forward, inverse, n, regions, responses, solve, u, z

pytestmark = [
    pytest.mark.parametrize("seed", range(6)),
    pytest.mark.filterwarnings("ignore:There is no tidy"),
]


def at(x, times):
    return np.array([complex(x.subs(n, int(k))) for k in times])


def in_z(coefficients):
    return sum(c * z**-k for k, c in enumerate(coefficients))


def random_term(rng):
    shift, base = int(rng.integers(-3, 4)), int(rng.choice([-6, -3, 2, 5, 7])) / 10
    wave = [1, n, sp.cos(sp.pi * n / 3), sp.sin(sp.pi * (n + 1) / 4), sp.cos(n / 2)][rng.integers(5)]
    shapes = [
        base**n * u(n - shift),
        base**-n * u(shift - n),
        base ** abs(n - shift),
        u(n + 4) - u(n - shift),
    ]
    return int(rng.integers(1, 4)) * wave * shapes[rng.integers(4)] + delta(n - shift)


def test_forward_is_the_sum_and_inverse_undoes_it(seed):
    rng = np.random.default_rng(seed)
    x = random_term(rng) + random_term(rng)
    X, roc = forward(x)
    k, point = np.arange(-150.0, 151), 1.05 * np.exp(1j * rng.uniform(0, 6))
    values = sp.lambdify(n, x)(k)
    assert point in roc
    assert complex(X.subs(z, point)) == pytest.approx(np.sum(values * point**-k), rel=1e-8)
    assert at(inverse(X, roc), range(-5, 6)) == pytest.approx(values[145:156], abs=1e-10)


def test_inverse_is_the_contour_integral_on_every_ring(seed):
    rng = np.random.default_rng(seed)
    factors = [[1, -0.5], [1, 0.5], [1, -2], [1, -1, 1], [1, 0.3, 0.1], [1, -1, -1], [1, 0, 3, 9], [1, 0.7j]]
    a = np.array([1])
    for index in rng.integers(len(factors), size=3):
        a = np.convolve(a, factors[index])
    X = z ** int(rng.integers(-2, 3)) * in_z(rng.integers(1, 5, size=rng.integers(1, 8))) / in_z(a)
    k = np.arange(-4, 6)
    for roc in regions(X):
        inner, outer = map(float, roc)
        radius = min((inner + outer) / 2, 1.5 * inner or np.inf, 5)
        values = sp.lambdify(z, X)(radius * np.exp(2j * np.pi * np.arange(8192) / 8192))
        expected, x = radius**k * np.fft.ifft(values)[k], inverse(X, roc)
        assert np.abs(at(x, k) - expected).max() < 1e-9 * np.abs(values).max() * (radius**k).max()
        assert np.iscomplexobj(a) or not x.has(sp.I)


def test_solve_agrees_with_lfilter(seed):
    rng = np.random.default_rng(seed)
    a = np.convolve([2, -1], [1, *rng.integers(-9, 10, size=rng.integers(3)) / 10])
    b, past = rng.integers(1, 4, size=rng.integers(1, 5)), rng.integers(-3, 4, size=len(a) - 1)
    x = [0.5**n, n * u(n - 2), sp.cos(sp.pi * n / 3), delta(n) + n * 0.5**n * u(n)][seed % 4]
    initial, k = {-1 - j: y for j, y in enumerate(past)}, range(10)
    state = signal.lfiltic(b / 2, a / 2, past)
    parts = responses(b, a, x, initial)
    assert at(parts.zero_state, k) == pytest.approx(signal.lfilter(b, a, at(x, k)))
    assert at(parts.zero_input, k) == pytest.approx(signal.lfilter(b, a, np.zeros(10), zi=state)[0])
    assert at(solve(b, a, x, initial=initial), k) == pytest.approx(
        signal.lfilter(b, a, at(x, k), zi=state)[0]
    )
