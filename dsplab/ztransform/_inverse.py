"""From X(z) back to sequences: its poles and zeros, its possible rings, and the sequence on each."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from dsplab.ztransform._algebra import modulus
from dsplab.ztransform._limits import time_limit
from dsplab.ztransform._numbers import cancels, rounded, same
from dsplab.ztransform._rational import Expansion, Pair, delayed_parts, expand, factored, pairs, weights
from dsplab.ztransform._reading import caution, read
from dsplab.ztransform._roc import ROC, as_roc, encloses, extreme, rings, snap
from dsplab.ztransform._roots import Roots, merge, roots
from dsplab.ztransform._series import separate
from dsplab.ztransform._shifts import delay_symbols, finite_ends, split_transform, whole_twins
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
        roc = _fitted(given, self, "a singularity" if self.series else "a pole")
        if (terms := self._pairs(roc)) is None:
            raise ValueError(f"A branch cut of the logarithm crosses the ring {given}.{_advice(self)}")
        if parts := self._delayed_parts(roc):
            return Working(self.X, roc, self.expansion, terms, sp.Add(*(p.sequence for p in parts)), parts)
        return _added_up(self.X, roc, self.expansion, terms)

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


class DelayedInversion:
    """The same for a sum of rational parts with symbolic delays, whose poles may cancel between the parts."""

    def __init__(self, X: sp.Expr) -> None:
        self.X, self.parts = X, split_transform(X)
        self.expansions = {}
        for offset, part in self.parts.items():
            form = expand(part)
            self.expansions[offset] = replace(form, delay=form.delay + offset)
        candidates = merge((p, 1) for form in self.expansions.values() for p in form.residues)
        self.points = [p for p in candidates if not self._cancels(p)]
        self.radii = [modulus(p) for p in self.points]

    def _cancels(self, p: sp.Expr) -> bool:
        twins = whole_twins(delay_symbols(self.X))
        columns = itertools.zip_longest(*(weights(form, p) for form in self.expansions.values()))
        return all(cancels(c.xreplace(twins) for c in column if c is not None) for column in columns)

    def regions(self) -> list[ROC]:
        zero, infinity = finite_ends(self.parts)
        return [
            ROC(rounded(inner), rounded(outer), includes_zero=zero, includes_infinity=infinity)
            for inner, outer in rings(self.radii)
        ]

    def working(self, given: ROC) -> Working:
        roc, parts = _fitted(given, self, "a pole"), []
        # A pole that cancels may be put on either side, if every part puts it on the same one.
        beyond = [p for p in self.points if not encloses(roc, modulus(p))]
        for offset, form in self.expansions.items():
            sides = {p: not any(same(p, q) for q in beyond) for p in form.residues}
            parts.append(_added_up(z**-offset * self.parts[offset], roc, form, list(pairs(form, sides))))
        return Working(self.X, roc, None, [], sp.Add(*(part.sequence for part in parts)), parts)


def inversion(X: sp.Expr) -> Inversion | DelayedInversion:
    return DelayedInversion(X) if delay_symbols(X) else Inversion(X)


def _fitted(given: ROC, known: Inversion | DelayedInversion, obstacle: str) -> ROC:
    """The ring with rounded edges moved on to their poles. One that still contains a pole is refused."""
    cuts = any(encloses(given, radius) is None for radius in known.radii)
    roc = snap(given, known.radii) if cuts else given
    for radius in known.radii:
        if encloses(roc, radius) is None:
            verb = "contains" if all(each.is_number for each in (radius, *roc)) else "may contain"
            raise ValueError(
                f"The ring {given} {verb} {obstacle}, at |z| = {rounded(radius, 6)}.{_advice(known)}"
            )
    return roc


def _advice(known: Inversion | DelayedInversion) -> str:
    try:
        valid = known.regions()
    except ValueError:  # symbols hide the order of the poles
        return " Put in numbers for the symbols."
    return f" The valid regions are: {'; '.join(map(str, valid))}." if valid else " No ring is valid."


def _added_up(X: sp.Expr, roc: ROC, expansion: Expansion, terms: list[Pair]) -> Working:
    by_step: dict[sp.Expr, list[sp.Expr]] = {}
    for term in terms:
        by_step.setdefault(term.step, []).append(term.formula)
    sequence = sp.Add(*(sp.Add(*formulas) * step for step, formulas in by_step.items()))
    return Working(X, roc, expansion, terms, rounded(sequence, expansion.digits()))


def _read_countable(given: Any) -> sp.Expr:
    X = read(given, "X(z)", z)
    if symbols := delay_symbols(X):
        names = ", ".join(sorted(map(str, symbols)))
        raise ValueError(f"How many poles and zeros there are depends on {names}. Put in a number.")
    return X


def say_if_approximate(*sequences: sp.Expr) -> None:
    if any(sequence.has(sp.Float) for sequence in sequences):
        caution(
            "There is no tidy closed form, so the result is approximate: numerical, to 30 digits or more."
        )


@time_limit()
def regions(X: Any) -> list[ROC]:
    """Every ring on which X(z) is the transform of a sequence, from the origin outwards.

    Taught in the lab `inverse_z`.

    Parameters:
        X: A SymPy expression that is rational in `z`.

    Returns:
        A list of `ROC`s.

    >>> for ring in regions(1 / (1 - 0.5 / z) + 1 / (1 - 2 / z)):
    ...     print(ring, ring.causal, ring.stable)
    0 ≤ |z| < 1/2 False False
    1/2 < |z| < 2 False True
    2 < |z| ≤ ∞ True False
    """
    return inversion(read(X, "X(z)", z)).regions()


@time_limit()
def inverse(X: Any, roc: ROC | tuple[Any, Any]) -> sp.Expr:
    """The sequence whose transform is X(z) on a given ring.

    A result that needs numerical roots comes with a warning.

    Taught in the lab `inverse_z`.

    Parameters:
        X: A SymPy expression that is rational in `z`.
        roc: A `ROC`, or its two radii. Any ring free of poles will do, and a radius rounded to three digits or more
            finds its pole.

    Returns:
        x(n), as an expression that holds for every whole `n`.

    >>> inverse(z / (z - 0.5) ** 2, ROC(0.5, sp.oo)).subs(n, 3)
    3/4
    """
    sequence = inversion(read(X, "X(z)", z)).working(as_roc(roc)).sequence
    say_if_approximate(sequence)
    return sequence


@time_limit()
def explain(X: Any, roc: ROC | tuple[Any, Any]) -> Working:
    """`inverse` with its long division, partial fractions and table pairs, which a notebook typesets.

    Taught in the lab `inverse_z`.

    Parameters:
        X, roc: As for `inverse`.

    Returns:
        The working, which shows itself in a notebook. Its `.sequence` is x(n).

    >>> explain(z / (z - 2), ROC(2, sp.oo)).sequence
    2**n*u(n)
    """
    return inversion(read(X, "X(z)", z)).working(as_roc(roc))


@time_limit()
def poles(X: Any) -> Roots:
    """The finite poles of a rational X(z) that no zero cancels, each with its multiplicity.

    Taught in the lab `z_transform`.

    Parameters:
        X: A SymPy expression that is rational in `z`.

    Returns:
        A dict from each pole to its multiplicity.

    >>> poles((z - 1) / (z * (z - 1) * (z - 0.9) ** 5))
    {9/10: 5, 0: 1}
    """
    form = expand(_read_countable(X))
    found = {rounded(p): len(residues) for p, residues in form.residues.items()}
    at_origin = form.delay + len(form.top) - len(form.bottom)
    return found | ({sp.S.Zero: at_origin} if at_origin > 0 and form.top != (0,) else {})


@time_limit()
def zeros(X: Any) -> Roots:
    """The finite zeros of a rational X(z) that no pole cancels, each with its multiplicity.

    Taught in the lab `z_transform`.

    Parameters:
        X: A SymPy expression that is rational in `z`.

    Returns:
        A dict from each zero to its multiplicity.

    >>> zeros((1 + 1 / z) / (1 - 0.5 / z) ** 2)
    {-1: 1, 0: 1}
    """
    form = factored(_read_countable(X))
    if form.gain == 0:
        raise ValueError("X(z) is zero everywhere.")
    above, below = roots(form.side(1)), roots(form.side(-1))
    counts = merge([*above.items(), *((p, -count) for p, count in below.items())])
    counts[sp.S.Zero] = -form.delay - sum(counts.values())
    return {rounded(root): count for root, count in counts.items() if count > 0}
