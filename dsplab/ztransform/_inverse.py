"""From X(z) back to sequences: its poles and zeros, its possible rings, and the sequence on each."""

import warnings
from collections.abc import Sequence
from typing import Any

import sympy as sp

from dsplab.ztransform._algebra import modulus
from dsplab.ztransform._limits import time_limit
from dsplab.ztransform._numbers import cancels, read, rounded
from dsplab.ztransform._rational import Pair, delayed_parts, expand, factored, pairs
from dsplab.ztransform._roc import ROC, as_roc, encloses, extreme, rings, snap
from dsplab.ztransform._roots import Roots, merge, roots
from dsplab.ztransform._series import separate
from dsplab.ztransform._symbols import n, z
from dsplab.ztransform._working import Working


class Inversion:
    """What can be known of X(z) before a ring is chosen."""

    def __init__(self, X: sp.Expr) -> None:
        self.X = X
        rational, self.series = separate(X)
        self.expansion = expand(rational)
        self.points = [*self.expansion.residues, *(p for each in self.series for p in each.branch_points())]
        self.radii = [modulus(p) for p in self.points]

    def regions(self) -> list[ROC]:
        found = []
        for inner, outer in rings(self.radii):
            if (terms := self._pairs(ROC(inner, outer))) is not None:
                zero = inner == 0 and self._vanishes(terms, 1)
                infinity = outer is sp.oo and self._vanishes(terms, -1)
                found.append(
                    ROC(rounded(inner), rounded(outer), includes_zero=zero, includes_infinity=infinity)
                )
        return found

    def _vanishes(self, terms: Sequence[Pair], side: int) -> bool:
        """Whether a sequence with no pole on this side of n = 0 is zero all along it."""
        form = self.expansion
        if not self.series:
            end = form.delay + (len(form.top) - len(form.bottom) if side > 0 else 0)
            return form.top == (0,) or side * end <= 0
        if any(each.direction() == side for each in self.series):
            return False
        reach = max(abs(form.delay) + len(form.top), *(abs(each.delay) for each in self.series))
        samples = ([(t.formula * t.step).subs(n, side * k) for t in terms] for k in range(1, reach + 1))
        return all(map(cancels, samples))

    def _pairs(self, roc: ROC) -> list[Pair] | None:
        series = [each.pair(roc) for each in self.series]
        if None in series:
            return None
        sides = {p: bool(encloses(roc, modulus(p))) for p in self.expansion.residues}
        return [*pairs(self.expansion, sides), *filter(None, series)]

    def working(self, given: ROC) -> Working:
        cuts = any(encloses(given, radius) is None for radius in self.radii)
        roc = snap(given, self.radii) if cuts else given
        for radius in self.radii:
            if encloses(roc, radius) is None:
                verb = "contains" if all(each.is_number for each in (radius, *roc)) else "may contain"
                what = "a singularity" if self.series else "a pole"
                raise ValueError(
                    f"The ring {given} {verb} {what}, at |z| = {rounded(radius, 6)}.{self._advice()}"
                )
        if (terms := self._pairs(roc)) is None:
            raise ValueError(f"A branch cut of the logarithm crosses the ring {given}.{self._advice()}")
        if parts := self._delayed_parts(roc):
            return Working(self.X, roc, self.expansion, terms, sp.Add(*(p.sequence for p in parts)), parts)
        by_step: dict[sp.Expr, list[sp.Expr]] = {}
        for term in terms:
            by_step.setdefault(term.step, []).append(term.formula)
        sequence = sp.Add(*(sp.Add(*formulas) * step for step, formulas in by_step.items()))
        return Working(self.X, roc, self.expansion, terms, rounded(sequence, self.expansion.digits()))

    def _delayed_parts(self, roc: ROC) -> list[Working]:
        """The working of each part of a numerator such as 1 - z^-10; none if X is better taken whole."""
        if self.series or not self.points or len(split := delayed_parts(self.X, gap=4)) == 1:
            return []
        parts = [Inversion(part) for part in split]
        # A pole that cancels in the sum may cut the ring. Outside it, the sum has the same sequence.
        cutting = [radius for part in parts for radius in part.radii if encloses(roc, radius) is None]
        if cutting and not all(each.is_number for each in (*cutting, *roc)):
            return []
        ring = ROC(extreme(cutting, largest=True), roc.outer) if cutting else roc
        return [part.working(ring) for part in parts]

    def _advice(self) -> str:
        try:
            valid = self.regions()
        except ValueError:  # symbols hide the order of the poles
            return " Put in numbers for the symbols."
        return f" The valid regions are: {'; '.join(map(str, valid))}." if valid else " No ring is valid."


def say_if_approximate(*sequences: sp.Expr) -> None:
    if any(sequence.has(sp.Float) for sequence in sequences):
        message = (
            "There is no tidy closed form, so the result is approximate: numerical, to 30 digits or more."
        )
        warnings.warn(message, stacklevel=4)  # past the public function and its time limit


@time_limit()
def regions(X: Any) -> list[ROC]:
    """Every ring on which X(z) is the transform of a sequence, from the origin outwards.

    >>> for ring in regions(1 / (1 - 0.5 / z) + 1 / (1 - 2 / z)):
    ...     print(ring, ring.causal, ring.stable)
    0 ≤ |z| < 1/2 False False
    1/2 < |z| < 2 False True
    2 < |z| ≤ ∞ True False
    """
    return Inversion(read(X, "X(z)", z)).regions()


@time_limit()
def inverse(X: Any, roc: ROC | tuple[Any, Any]) -> sp.Expr:
    """The sequence x(n), for every whole n, whose transform is X(z) on the ring `roc`.

    Any ring free of poles will do, and a radius rounded to three digits or more finds its pole. A result
    that needs numerical roots comes with a warning. Taught in the lab `inverse_z`.

    >>> inverse(z / (z - 0.5) ** 2, ROC(0.5, sp.oo)).subs(n, 3)
    3/4
    """
    sequence = Inversion(read(X, "X(z)", z)).working(as_roc(roc)).sequence
    say_if_approximate(sequence)
    return sequence


@time_limit()
def explain(X: Any, roc: ROC | tuple[Any, Any]) -> Working:
    """`inverse` with its long division, partial fractions and table pairs, which a notebook typesets.

    >>> explain(z / (z - 2), ROC(2, sp.oo)).sequence
    2**n*u(n)
    """
    return Inversion(read(X, "X(z)", z)).working(as_roc(roc))


@time_limit()
def poles(X: Any) -> Roots:
    """The finite poles of a rational X(z) that no zero cancels, each with its multiplicity.

    >>> poles((z - 1) / (z * (z - 1) * (z - 0.9) ** 5))
    {9/10: 5, 0: 1}
    """
    form = expand(read(X, "X(z)", z))
    found = {rounded(p): len(residues) for p, residues in form.residues.items()}
    at_origin = form.delay + len(form.top) - len(form.bottom)
    return found | ({sp.S.Zero: at_origin} if at_origin > 0 and form.top != (0,) else {})


@time_limit()
def zeros(X: Any) -> Roots:
    """The finite zeros of a rational X(z) that no pole cancels, each with its multiplicity.

    >>> zeros((1 + 1 / z) / (1 - 0.5 / z) ** 2)
    {-1: 1, 0: 1}
    """
    form = factored(read(X, "X(z)", z))
    if form.gain == 0:
        raise ValueError("X(z) is zero everywhere.")
    above, below = roots(form.side(1)), roots(form.side(-1))
    counts = merge([*above.items(), *((p, -count) for p, count in below.items())])
    counts[sp.S.Zero] = -form.delay - sum(counts.values())
    return {rounded(root): count for root, count in counts.items() if count > 0}
