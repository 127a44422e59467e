"""The region of convergence, and matching one that was typed to the poles of a transform."""

import decimal
import functools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import sympy as sp

from dsplab.ztransform._algebra import modulus, rectangular
from dsplab.ztransform._numbers import at_most, rounded, value
from dsplab.ztransform._reading import read


@dataclass(frozen=True, repr=False)
class ROC:
    """A region of convergence: the ring inner < |z| < outer. Two rings are equal if their radii are.

    Ask whether a point belongs with ``1j in roc``, ``0 in roc`` or ``sympy.oo in roc``.

    Taught in the lab `z_transform`.

    Parameters:
        inner, outer: The radii, as numbers or SymPy expressions. `outer` may be infinite.
        includes_zero, includes_infinity: Whether z = 0 and z = ∞ belong, if the ring reaches them. `forward` and
            `regions` work this out.

    >>> ring = ROC(0.5, 2)
    >>> ring, ring.causal, ring.stable, 1j in ring
    (ROC(1/2, 2), False, True, True)
    """

    inner: Any
    outer: Any
    _: KW_ONLY
    includes_zero: bool = field(default=True, compare=False)
    includes_infinity: bool = field(default=True, compare=False)

    def __post_init__(self) -> None:
        inner, outer = _radius(self.inner), _radius(self.outer)
        if at_most(outer, inner):
            raise ValueError(f"A ring needs inner < outer, but its radii are {inner} and {outer}.")
        settle = functools.partial(object.__setattr__, self)
        settle("inner", inner)
        settle("outer", outer)
        settle("includes_zero", self.includes_zero and inner == 0)
        settle("includes_infinity", self.includes_infinity and outer is sp.oo)

    @property
    def causal(self) -> bool:
        """Whether the sequence is zero for n < 0, which is when z = ∞ belongs."""
        return self.includes_infinity

    @property
    def stable(self) -> bool | None:
        """Whether the unit circle lies in the ring; None if that depends on a symbol."""
        misses = at_most(sp.S.One, self.inner), at_most(self.outer, sp.S.One)
        return False if any(misses) else None if None in misses else True

    def __contains__(self, point: Any) -> bool:
        if point in (sp.oo, sp.zoo, float("inf")):
            return self.includes_infinity
        if (radius := modulus(rectangular(read(point, "The point")))) == 0:
            return self.includes_zero
        misses = at_most(radius, self.inner), at_most(self.outer, radius)
        if None in misses and not any(misses):
            raise ValueError(f"Whether {point} lies in {self} depends on the symbols.")
        return not any(misses)

    def __iter__(self) -> Iterator[sp.Expr]:
        return iter((self.inner, self.outer))

    def __len__(self) -> int:
        return 2

    def __repr__(self) -> str:
        return f"ROC({rounded(self.inner, 12)}, {rounded(self.outer, 12)})"

    def __str__(self) -> str:
        return self._inequality(str, "|z|", "≤", "∞")

    def latex(self) -> str:
        """Return the ring as an inequality in LaTeX."""
        return self._inequality(sp.latex, "|z|", r"\le", r"\infty")

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def _inequality(self, write: Any, middle: str, or_equal: str, infinity: str) -> str:
        low, high = (or_equal if closed else "<" for closed in (self.includes_zero, self.includes_infinity))
        outer = infinity if self.outer is sp.oo else write(rounded(self.outer, 6))
        return f"{write(rounded(self.inner, 6))} {low} {middle} {high} {outer}"


def _radius(given: Any) -> sp.Expr:
    if given is sp.oo or (isinstance(given, float) and given == float("inf")):
        return sp.oo
    radius = read(given, "A radius")
    if radius.is_negative or (radius.is_number and value(radius).imag):
        raise ValueError(f"A radius must be real and not negative, but it is {given}.")
    return radius


def as_roc(given: Any) -> ROC:
    if isinstance(given, ROC):
        return given
    if isinstance(given, tuple | list) and len(given) == 2:
        return ROC(*given)
    raise ValueError(
        f"Give the region as ROC(inner, outer) or as one of regions(X), not {given!r}. "
        "For example, |z| > 2 is ROC(2, sympy.oo), and regions(X)[-1] is the outermost ring."
    )


def extreme(radii: Iterable[sp.Expr], *, largest: bool) -> sp.Expr:
    """The largest or smallest radius, as a Max or a Min if symbols leave that open."""
    kept = [sp.S.Zero if largest else sp.oo]
    beaten = at_most if largest else lambda first, second: at_most(second, first)
    for radius in radii:
        if not any(beaten(radius, other) for other in kept):
            kept = [other for other in kept if not beaten(other, radius)] + [radius]
    return (sp.Max if largest else sp.Min)(*kept) if len(kept) > 1 else kept[0]


def rings(radii: Sequence[sp.Expr]) -> list[tuple[sp.Expr, sp.Expr]]:
    """The rings between circles of these radii, from the origin outwards."""
    edges, rest = [sp.S.Zero], list(radii)
    while rest:
        edges.append(extreme(rest, largest=False))
        if edges[-1] not in rest:
            raise ValueError(
                f"The order of the radii {', '.join(map(str, rest))} depends on the symbols. Put in numbers."
            )
        rest = [radius for radius in rest if not at_most(radius, edges[-1])]
    return list(zip(edges, [*edges[1:], sp.oo], strict=True))


def encloses(roc: ROC, radius: sp.Expr) -> bool | None:
    """True for a circle in the ring's hole, False for one beyond the ring, and None if it may cut it."""
    inside, outside = at_most(radius, roc.inner), at_most(roc.outer, radius)
    if inside or outside:
        return bool(inside)
    # With symbols, the ring is taken to be valid, which may leave only one side for the circle.
    if inside is None and roc.outer is sp.oo:
        return True
    return False if outside is None and roc.inner == 0 else None


def snap(roc: ROC, radii: Sequence[sp.Expr]) -> ROC:
    """The ring with each edge that is a rounded form of one of `radii` moved on to it."""
    numeric = [radius for radius in radii if radius.is_number]
    edges = [roc.inner, roc.outer]
    for side, edge in enumerate(edges):
        if not numeric or not edge.is_number or edge in (0, sp.oo):
            continue
        nearest = min(numeric, key=lambda radius: abs(value(radius) - value(edge)))  # noqa: B023
        gap = abs(value(nearest) / value(edge) - 1)
        # Rounded coefficients scatter the radii of poles that were meant to share a circle.
        blur = 1e-6 if nearest.has(sp.Float) and gap > 1e-25 else 0
        if gap < max(_last_place(edge), blur):
            close = [r for r in numeric if abs(value(r) / value(nearest) - 1) <= blur]
            edges[side] = extreme(close, largest=side == 0)
    return roc if at_most(edges[1], edges[0]) else ROC(*edges)


def _last_place(edge: sp.Expr) -> float:
    """Just under one unit of the last digit, relative to a decimal of three digits or more."""
    if edge.is_Rational and 10**15 % edge.q == 0 and edge.q > 1:
        digits = int("".join(map(str, decimal.Context(prec=40).divide(edge.p, edge.q).as_tuple().digits)))
        if digits >= 100:
            return max(0.999 / digits, 1e-12)
    return 1e-12
