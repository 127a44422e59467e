"""Transforms that are not rational, inverted by their known power series."""

from dataclasses import dataclass

import sympy as sp

from dsplab.ztransform._algebra import modulus, tidy
from dsplab.ztransform._limits import check_shift
from dsplab.ztransform._numbers import latex, value
from dsplab.ztransform._rational import Pair, factored
from dsplab.ztransform._roc import ROC, encloses
from dsplab.ztransform._roots import Roots, merge, roots
from dsplab.ztransform._symbols import delta, n, u, z

# The k-th derivative of each function at 0.
_DERIVATIVES = {
    sp.exp: lambda k: sp.S.One,
    sp.cos: lambda k: sp.cos(sp.pi * k / 2),
    sp.sin: lambda k: sp.sin(sp.pi * k / 2),
    sp.cosh: lambda k: (1 + (-1) ** k) / 2,
    sp.sinh: lambda k: (1 - (-1) ** k) / 2,
}
_FORMS = (
    "X(z) may be rational, plus powers of z times exp, sin, cos, sinh or cosh of a/z or of a*z, "
    "or times a logarithm such as log(1 - a/z)."
)


@dataclass(frozen=True)
class Series:
    """gain × z^-delay × function."""

    gain: sp.Expr
    delay: int
    function: sp.Expr

    def branch_points(self) -> Roots:
        """The roots of a logarithm's argument, with the poles counted negative."""
        if self.function.func is not sp.log:
            return {}
        form = factored(self.function.args[0])
        below = [(p, -count) for p, count in roots(form.side(-1)).items()]
        points = {p: count for p, count in merge([*roots(form.side(1)).items(), *below]).items() if count}
        # Each factor keeps its phase within ±π/2, so that two never cross the logarithm's cut.
        if sum(map(abs, points.values())) > 2:
            raise ValueError(f"{self.function} is not supported: write it as logarithms of linear factors.")
        return points

    def direction(self) -> int:
        """1 for a function of a/z, whose sequence runs to the right; -1 for one of a*z; 0 for a logarithm."""
        return 0 if self.function.func is sp.log else factored(self.function.args[0]).delay

    def pair(self, roc: ROC) -> Pair | None:
        """The sequence on this ring, or None if a branch cut crosses it."""
        k = n - self.delay
        subject = f"The power series of ${latex(self.gain * z**-self.delay * self.function)}$"
        if direction := self.direction():
            k, scale = direction * k, factored(self.function.args[0]).gain
            formula = self.gain * _DERIVATIVES[self.function.func](k) * scale**k / sp.factorial(k)
            return Pair(subject, r"f(w) = \sum_{k \ge 0} f^{(k)}(0)\,w^k/k!", formula, u(k))
        form = factored(self.function.args[0])
        constant = form.gain * sp.Mul(*(factor[0] ** power for factor, power in form.powers.items()))
        winding, sides = form.delay, {1: sp.S.Zero, -1: sp.S.Zero}
        for p, count in self.branch_points().items():
            inside = encloses(roc, modulus(p))
            sides[1 if inside else -1] -= self.gain * count * p**k
            if not inside:  # 1 - p/z = (-p/z)(1 - z/p)
                constant, winding = tidy(constant * (-p) ** count), winding + count
        positive = constant.is_positive or (
            constant.is_number and not value(constant).imag and value(constant) > 0
        )
        if winding or not positive:
            return None
        # A step would not do here: at k = 0 it would leave 0/0.
        formula = sp.Piecewise((sides[1] / k, k > 0), (-sides[-1] / k, k < 0), (0, True))
        formula += self.gain * sp.log(constant) * delta(k)
        return Pair(subject, r"\log(1-w) = -\sum_{k \ge 1} w^k/k", formula)


def separate(X: sp.Expr) -> tuple[sp.Expr, list[Series]]:
    """The rational part of X, and the rest as series."""
    if not any(function.has(z) for function in X.atoms(sp.Function)):
        return X, []
    X = sp.powsimp(X, combine="exp")
    hidden = {function: sp.Dummy() for function in sp.ordered(X.atoms(sp.Function)) if function.has(z)}
    linear, series = X.xreplace(hidden), []
    for function, dummy in hidden.items():
        weight = linear.diff(dummy)
        if weight.has(*hidden.values()) or not weight.is_rational_function(z) or not _is_known(function):
            raise ValueError(f"{X} is not supported. {_FORMS}")
        form = factored(weight)
        if form.side(-1):
            raise ValueError(f"{function} over a polynomial is not supported. {_FORMS}")
        for delay, gain in enumerate(form.expanded(1), start=form.delay):
            check_shift(delay)
            series += [Series(gain, delay, function)] if gain != 0 else []
    return linear.xreplace(dict.fromkeys(hidden.values(), sp.S.Zero)), series


def _is_known(function: sp.Expr) -> bool:
    if function.func not in (sp.log, *_DERIVATIVES) or not function.args[0].is_rational_function(z):
        return False
    form = factored(function.args[0])
    return function.func is sp.log or (abs(form.delay) == 1 and not any(form.powers.values()))
