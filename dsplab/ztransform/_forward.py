"""From a sequence to its transform.

The two endless tails of x(n) give the poles, and so the region and the denominator A(z). Filtering x(n) with
A(z) wipes out both tails, and the finite sequence that is left is the numerator.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy as sp

from dsplab.ztransform._algebra import Polynomial, add, modulus, multiply, product, rectangular
from dsplab.ztransform._limits import check_order, check_shift, time_limit
from dsplab.ztransform._numbers import at_most, latex, rounded, same
from dsplab.ztransform._reading import read
from dsplab.ztransform._roc import ROC, extreme
from dsplab.ztransform._sequences import Modes, Stretch, modes, samples, stretches
from dsplab.ztransform._shifts import finite_ends, shift_symbols, split_sequence, whole_twins
from dsplab.ztransform._symbols import n, z


class Transform(NamedTuple):
    """X(z), and the ring on which its sum converges."""

    expr: sp.Expr
    roc: ROC

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {latex(self.expr)}, \qquad {self.roc.latex()}$"


class _Tail:
    """One end of a sequence, mirrored if need be so that it runs to the right.

    It is a sum of `modes`, plus perhaps `series_modes` divided by (n + offset)! or by n + offset.
    """

    def __init__(self, parts: Sequence[Stretch], side: int) -> None:
        endless = [part for part in parts if math.isinf(part.last if side > 0 else part.first)]
        formula = sp.Add(*(part.formula for part in endless)).xreplace({n: side * n})
        self.side, self.series, self.series_modes = side, sp.S.Zero, Modes()
        divisors = {
            power.base
            for power in formula.atoms(sp.Pow)
            if power.exp == -1 and (_argument(power.base) - n).is_Integer
        }
        if len(divisors) == 1:
            (self.divisor,) = divisors
            marker = sp.Dummy()
            marked = formula.xreplace({1 / self.divisor: marker})
            if not (weight := marked.diff(marker)).has(marker):
                formula, self.series = marked.xreplace({marker: sp.S.Zero}), weight / self.divisor
                self.series_modes = modes(weight)
                self.factorial = isinstance(self.divisor, sp.factorial)
                self.offset = int(_argument(self.divisor) - n)
                check_shift(self.offset)
        self.modes = modes(formula)

    def bases(self) -> list[sp.Expr]:
        """Those that bound the region: a factorial outgrows every exponential."""
        bounding = [*self.modes, *(self.series_modes if self.series_modes and not self.factorial else ())]
        return [p**self.side for p in bounding]

    def series_stretches(self) -> list[Stretch]:
        """Minus the series, over all the n that `series_transform` sums."""
        if not self.series_modes:
            return []
        start = -self.offset + (not self.factorial)
        first, last = (start, math.inf) if self.side > 0 else (-math.inf, -start)
        return [Stretch(first, last, -self.series.xreplace({n: self.side * n}))]

    def series_transform(self) -> sp.Expr:
        total = sp.S.Zero
        for p, weights in self.series_modes.items():
            term = (z / p) ** self.offset * (sp.exp(p / z) if self.factorial else -sp.log(1 - p / z))
            for weight in weights:
                total, term = total + weight * term, -z * term.diff(z)
        return total.xreplace({z: z**self.side})


def _argument(divisor: sp.Expr) -> sp.Expr:
    return divisor.args[0] if isinstance(divisor, sp.factorial) else divisor


def _radius(p: sp.Expr) -> sp.Expr:
    """|p|, taken factor by factor, so that exp(jω) leaves no trace."""
    return sp.Mul(*(modulus(add([rectangular(factor)])) for factor in sp.Mul.make_args(p)))


def _denominator(tails: Sequence[_Tail]) -> list[tuple[Polynomial, int]]:
    """A factor 1 - p/z for each pole, with conjugates multiplied together."""
    waiting = [(p**tail.side, len(weights)) for tail in tails for p, weights in tail.modes.items()]
    check_order(sum(count for _, count in waiting))
    factors: list[tuple[Polynomial, int]] = []
    while waiting:
        p, count = waiting.pop()
        mirror = rectangular(p).xreplace({sp.I: -sp.I})
        twin = next((each for each in waiting if each[1] == count and same(each[0], mirror)), None)
        if twin:
            waiting.remove(twin)
            middle, last = add([-rectangular(p), -mirror]), add([rectangular(p * twin[0])])
            factors.append(((sp.S.One, middle, last), count))
        else:
            factors.append(((sp.S.One, -p), count))
    return factors


def _in_z(polynomial: Sequence[sp.Expr]) -> sp.Expr:
    return sp.Add(*(c * z**k for k, c in enumerate(reversed(polynomial))))


def _radii(right: _Tail, left: _Tail) -> tuple[sp.Expr, sp.Expr]:
    inner = extreme(map(_radius, right.bases()), largest=True)
    outer = extreme(map(_radius, left.bases()), largest=False)
    if at_most(outer, inner):
        raise ValueError(
            f"No z-transform exists: the sum over n > 0 converges only for |z| > {rounded(inner, 6)}, and the "
            f"sum over n < 0 only for |z| < {rounded(outer, 6)}. These regions do not overlap."
        )
    return rounded(inner), rounded(outer)


def transform(x: sp.Expr) -> Transform:
    return _with_symbolic_shifts(x) if shift_symbols(x) else _with_known_shifts(x)


def _with_symbolic_shifts(x: sp.Expr) -> Transform:
    """Each change of formula adds its own delayed transform. The two ends alone decide the region."""
    twins = whole_twins(shift_symbols(x))
    back = {twin: symbol for symbol, twin in twins.items()}
    before, changes, after = split_sequence(x.xreplace(twins))
    right, left = _Tail([Stretch(0, math.inf, after)], 1), _Tail([Stretch(-math.inf, 0, before)], -1)
    inner, outer = _radii(right, left)
    parts = {offset: _with_known_shifts(change).expr for offset, change in changes.items()}
    if right.series_modes or left.series_modes or not all(X.is_rational_function(z) for X in parts.values()):
        raise ValueError("A symbolic shift is not supported in a sequence that is divided by n or by n!.")
    at_zero, at_infinity = finite_ends(parts)
    roc = ROC(
        inner.xreplace(back), outer.xreplace(back), includes_zero=at_zero, includes_infinity=at_infinity
    )
    expr = sp.Add(*(sp.powsimp(z**-offset * X, combine="exp") for offset, X in parts.items()))
    return Transform(expr.xreplace(back), roc)


def _with_known_shifts(x: sp.Expr) -> Transform:
    parts = [part for term in sp.Add.make_args(x) for part in stretches(term)]
    right, left = tails = _Tail(parts, 1), _Tail(parts, -1)
    inner, outer = _radii(right, left)
    factors = _denominator(tails)
    bottom = product(
        [add([rectangular(c)]) for c in factor] for factor, count in factors for _ in range(count)
    )
    order = len(bottom) - 1

    rational = parts + right.series_stretches() + left.series_stretches()
    ends = [end for part in rational for end in (part.first, part.last) if math.isfinite(end)] or [0]
    margin = order + 1 + sum(len(weights) for tail in tails for weights in tail.series_modes.values())
    first, last = min(ends) - margin, max(ends) + margin
    values = samples(parts, first, last)
    filtered = multiply(values if rational == parts else samples(rational, first, last), bottom)
    top = {k: c for k, c in enumerate(filtered[order : len(values)], start=first + order) if c != 0}

    expr = sp.Add(*(c * z**-k for k, c in top.items()))
    if top and factors:
        numerator = _in_z([top.get(k, sp.S.Zero) for k in range(min(top), max(top) + 1)])
        denominator = [_in_z(factor) ** -count for factor, count in factors]
        expr = sp.Mul(z ** (order - max(top)), numerator, *denominator)
    support = [k for k, c in enumerate(values, start=first) if c != 0]
    roc = ROC(
        inner,
        outer,
        includes_zero=not (right.modes or right.series_modes) and all(k <= 0 for k in support),
        includes_infinity=not (left.modes or left.series_modes) and all(k >= 0 for k in support),
    )
    return Transform(expr + right.series_transform() + left.series_transform(), roc)


@time_limit()
def forward(x: Any) -> Transform:
    """The two-sided z-transform, X(z) = Σ x(n) z^-n over all n.

    If the sum converges nowhere, a ValueError says why.

    Taught in the lab `z_transform`.

    Parameters:
        x: A SymPy expression in `n`, built by sums, products and shifts from `delta`, `u`, `Abs`, powers of n,
            exponentials and sinusoids. A shift may be a symbol, which stands for a whole number.

    Returns:
        The pair (expr, roc): an expression in `z`, and its `ROC`.

    >>> forward(0.5 ** abs(n))
    Transform(expr=-3*z/(2*(z - 2)*(z - 1/2)), roc=ROC(1/2, 2))
    >>> from dsplab.ztransform import u
    >>> print(forward(u(n) - u(n - 3)).roc)
    0 < |z| ≤ ∞
    >>> forward(u(n) - u(n - sp.Symbol("N"))).expr
    z/(z - 1) - z**(1 - N)/(z - 1)
    """
    expr, roc = transform(read(x, "x(n)", n))
    return Transform(rounded(expr), roc)
