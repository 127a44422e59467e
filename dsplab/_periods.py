"""The fundamental period of a symbolic sequence; `signals.period` is the public face."""

import math
from collections import defaultdict
from typing import Any

import numpy as np
import sympy as sp

_N = sp.Symbol("n", integer=True)
_LONGEST_SEARCH = 100_000


def fundamental_period(expr: Any) -> int | None:
    expr = sp.sympify(expr, strict=True)
    if len(expr.free_symbols) > 1:
        names = ", ".join(sorted(map(str, expr.free_symbols)))
        raise ValueError(f"The signal must depend on one symbol, but it has {names}.")
    expr = expr.xreplace({number: sp.Rational(str(number)) for number in expr.atoms(sp.Float)})
    expr = expr.xreplace(dict.fromkeys(expr.free_symbols, _N))
    lines = _spectral_lines(expr)
    if lines is not None:
        # Different powers of n times different exponentials are independent: nothing more can cancel.
        if all(power == 0 and cycles.is_Rational for power, cycles in lines):
            return math.lcm(*(cycles.q for _, cycles in lines))
        return None
    multiple = _some_period(expr)
    if multiple is None or multiple > _LONGEST_SEARCH:
        raise ValueError(
            f"Cannot decide the period of {expr}. Sums and products of sinusoids and exponentials always "
            f"work; other forms do if their parts repeat within {_LONGEST_SEARCH:,} samples."
        )
    with np.errstate(all="ignore"):
        values = sp.lambdify(_N, expr, "numpy")(np.arange(multiple, dtype=float)) + np.zeros(multiple)
    tolerance = 1e-7 * np.max(np.abs(values), where=np.isfinite(values), initial=0)
    return next(
        shift
        for shift in sp.divisors(multiple)
        if np.allclose(np.roll(values, shift), values, rtol=0, atol=tolerance, equal_nan=True)
    )


def _spectral_lines(expr: sp.Expr) -> list[tuple[int, sp.Expr]] | None:
    """The (power, cycles) of each term in a sum of c n^power exp(2 pi j cycles n); None for other forms."""
    amplitudes: dict[tuple[int, sp.Expr], sp.Expr] = defaultdict(lambda: sp.S.Zero)
    for term in sp.Add.make_args(sp.expand(expr.rewrite([sp.sin, sp.cos, sp.sinh, sp.cosh], sp.exp))):
        amplitude, varying = term.as_independent(_N, as_Add=False)
        power, rate = 0, sp.S.Zero
        for factor in sp.Mul.make_args(varying):
            base, exponent = factor.as_base_exp()
            if base == _N and exponent.is_Integer and exponent > 0:
                power += int(exponent)
            elif not base.has(_N) and base != 0 and not exponent.diff(_N).has(_N):
                rate += exponent.diff(_N) * sp.log(base)
                amplitude *= base ** exponent.subs(_N, 0)
            else:
                return None
        cycles = sp.expand(sp.expand_complex(rate) / (2 * sp.pi * sp.I))
        rational, rest = cycles.as_coeff_Add()
        amplitudes[power, rational % 1 + rest] += amplitude
    return [line for line, amplitude in amplitudes.items() if sp.N(amplitude, 30, chop=1e-40) != 0]


def _some_period(expr: sp.Expr) -> int | None:
    """A period that need not be the shortest, from the periods of the parts."""
    if not expr.has(_N):
        return 1
    if isinstance(expr, sp.sin | sp.cos | sp.tan):
        cycles = expr.args[0] / (2 * sp.pi)
    elif isinstance(expr, sp.Mod):
        cycles = expr.args[0] / expr.args[1]
    elif isinstance(expr, sp.exp | sp.Pow) and not expr.base.has(_N):
        cycles = expr.exp * sp.log(expr.base) / (2 * sp.pi * sp.I)
    else:
        cycles = None
    if cycles is not None and cycles.is_polynomial(_N):
        coefficients = sp.Poly(cycles, _N).all_coeffs()[:-1]
        return math.lcm(*(c.q for c in coefficients)) if all(c.is_Rational for c in coefficients) else None
    parts = [_some_period(part) for part in expr.args]
    return math.lcm(*filter(None, parts)) if parts and all(parts) else None
