"""The time index, the transform's variable, and the two sequences from which others are cut."""

from typing import Any

import sympy as sp
from sympy.core.relational import Relational

n = sp.Symbol("n", integer=True)
z = sp.Symbol("z")


class u(sp.Function):
    """The unit step: 1 for k >= 0, and otherwise 0.

    Taught in the lab `z_transform`.

    Parameters:
        k: A whole number, or a SymPy expression such as `n - 1`.

    >>> [u(n - 1).subs(n, k) for k in range(3)]
    [0, 1, 1]
    """

    nargs = 1
    is_real = True

    @classmethod
    def eval(cls, k: sp.Expr) -> sp.Expr | None:
        return sp.Integer(bool(k >= 0)) if k.is_comparable else None

    @staticmethod
    def _imp_(k: Any) -> Any:  # what lambdify calls
        return 1.0 * (k >= 0)


class delta(sp.Function):
    """The unit impulse: 1 for k = 0, and otherwise 0.

    Taught in the lab `z_transform`.

    Parameters:
        k: A whole number, or a SymPy expression such as `n - 1`.

    >>> [delta(n - 1).subs(n, k) for k in range(3)]
    [0, 1, 0]
    """

    nargs = 1
    is_real = True

    @classmethod
    def eval(cls, k: sp.Expr) -> sp.Expr | None:
        return sp.Integer(bool(k.is_zero)) if k.is_comparable else None

    @staticmethod
    def _imp_(k: Any) -> Any:
        return 1.0 * (k == 0)


SWITCHES = (u, delta, sp.Abs, sp.sign, sp.Heaviside, sp.KroneckerDelta, Relational)
