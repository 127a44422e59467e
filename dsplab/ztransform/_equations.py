"""Difference equations with constant coefficients, solved by the transform."""

import contextlib
import numbers
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import sympy as sp

from dsplab.ztransform._algebra import evaluate
from dsplab.ztransform._forward import transform
from dsplab.ztransform._inverse import inversion, say_if_approximate
from dsplab.ztransform._limits import check_order, check_terms, time_limit
from dsplab.ztransform._numbers import at_most, cancels, latex
from dsplab.ztransform._rational import delayed_parts
from dsplab.ztransform._reading import read
from dsplab.ztransform._roc import ROC, extreme
from dsplab.ztransform._sequences import samples, stretches
from dsplab.ztransform._shifts import delay_symbols, shift_symbols
from dsplab.ztransform._symbols import SWITCHES, delta, n, u, z


class Responses(NamedTuple):
    """What the initial conditions cause, what the input causes, and their sum, for n >= 0."""

    zero_input: sp.Expr
    zero_state: sp.Expr
    total: sp.Expr

    def _repr_latex_(self) -> str:
        names = (r"y_\text{zero input}", r"y_\text{zero state}", "y")
        rows = r" \\[4pt] ".join(f"{name}(n) &= {latex(y)}" for name, y in zip(names, self, strict=True))
        return rf"$\displaystyle \begin{{aligned}} {rows} \end{{aligned}}$"


def _coefficients(given: Any, name: str) -> list[sp.Expr]:
    listed = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not listed:
        raise ValueError(f"{name} needs at least one coefficient.")
    return [read(c, f"A coefficient of {name}") for c in listed]


def _known_outputs(initial: Any, order: int) -> dict[int, sp.Expr]:
    if not isinstance(initial, Mapping) or not all(isinstance(k, numbers.Integral) for k in initial):
        raise ValueError(f"initial must map whole n to y(n), as in {{-1: 2, -2: 0}}, not {initial!r}.")
    known = {int(k): read(y, f"y({k})") for k, y in initial.items()}
    start = max([-1, *known]) + 1
    allowed = set(range(start - order, start))
    if not set(known) <= allowed or (start and (set(known) != allowed or start > order)):
        takes = f"initial values at n = {list(range(-order, 0))}, or else at all of n = {list(range(order))}"
        raise ValueError(
            f"An equation of order {order} takes {takes if order else 'no initial values'}, "
            f"but they are given at n = {sorted(known)}."
        )
    return known


def _input_transform(x: sp.Expr) -> sp.Expr:
    """Step by step where that is possible, so that a long pulse stays two terms and not one per sample."""
    if x.has(u) and not shift_symbols(x):
        with contextlib.suppress(ValueError):  # a formula may have a transform only inside its window
            check_terms(x)
            steps = [transform(term * u(n)) for term in sp.Add.make_args(sp.expand_mul(x))]
            # Growing tails that cancel would swamp the result in floating point.
            if all(X.is_rational_function(z) and at_most(roc.inner, sp.S.One) for X, roc in steps):
                return sp.Add(*(X for X, _ in steps))
    return transform(x * u(n)).expr


def _samples(x: sp.Expr, first: int, last: int) -> list[sp.Expr]:
    if shift_symbols(x):
        return [transform(x * delta(n - k)).expr * z**k for k in range(first, last + 1)]
    return samples(list(stretches(x)), first, last)


def _transforms(b: Any, a: Any, x: Any, initial: Any) -> tuple[sp.Expr, sp.Expr]:
    """The transforms of the zero-input and the zero-state response."""
    b, a, x = _coefficients(b, "b"), _coefficients(a, "a"), read(x, "x(n)", n)
    if cancels([a[0]]):
        raise ValueError("a[0] must not be zero: the equation would not give y(n).")
    order = len(a) - 1
    check_order(order)
    known = _known_outputs({} if initial is None else initial, order)
    if x.has(*SWITCHES) and any(c != 0 for c in _samples(x, 1 - len(b), -1)):
        raise ValueError(
            "The input must start at n = 0, but x(n) has earlier samples that the equation would use. "
            "Multiply it by u(n)."
        )
    start = max([-1, *known]) + 1
    early = _samples(x, 0, start - 1)
    # The impulses that, added to the right-hand side, take a system at rest to the given outputs.
    kicks = [
        sum(a[j] * known[k - j] for j in range(k + 1))
        - sum(c * early[k - j] for j, c in enumerate(b[: k + 1]))
        if k < start
        else -sum(a[j] * known.get(k - j, 0) for j in range(k + 1, order + 1))
        for k in range(order)
    ]
    A = evaluate(a, 1 / z)
    return evaluate(kicks, 1 / z) / A, evaluate(b, 1 / z) * _input_transform(x) / A


def _causal(Y: sp.Expr) -> sp.Expr:
    y = sp.S.Zero
    for part in delayed_parts(Y, gap=2) if Y.is_rational_function(z) and not delay_symbols(Y) else [Y]:
        known = inversion(part)
        y += known.working(ROC(extreme(known.radii, largest=True), sp.oo)).sequence
    return y.xreplace({u(n): sp.S.One})


@time_limit()
def solve(b: Any, a: Any, x: Any, initial: Mapping[int, Any] | None = None) -> sp.Expr:
    """Solve the difference equation Σ a[k] y(n - k) = Σ b[k] x(n - k) exactly.

    Taught in the lab `difference_equations`.

    Parameters:
        b, a: Lists of coefficients.
        x: The input, as a SymPy expression in `n`. It is switched on at n = 0.
        initial: Earlier outputs, as in {-1: 2, -2: 0}; those left out are zero. It may instead give all of y(0),
            ..., y(N - 1), and the equation then holds from n = N.

    Returns:
        y(n) for n >= 0, as an expression in `n`.

    >>> solve([1], [1, -0.5], u(n), initial={-1: 4})
    2 + (1/2)**n
    """
    y = _causal(sp.Add(*_transforms(b, a, x, initial)))
    say_if_approximate(y)
    return y


@time_limit()
def responses(b: Any, a: Any, x: Any, initial: Mapping[int, Any] | None = None) -> Responses:
    """`solve`, with the solution split by its causes.

    Taught in the lab `difference_equations`.

    Parameters:
        b, a, x, initial: As for `solve`.

    Returns:
        Three expressions in `n`. `.zero_state` starts from rest, `.zero_input` is the remainder, and `.total` is
        their sum.

    >>> responses([1], [1, -0.5], u(n), initial={-1: 4}).zero_state
    2 - 1/2**n
    """
    free, forced = _transforms(b, a, x, initial)
    parts = Responses(_causal(free), _causal(forced), _causal(free + forced))
    say_if_approximate(*parts)
    return parts
