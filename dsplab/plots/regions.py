"""The z-plane of a transform, with its region of convergence shaded."""

from typing import Any

import numpy as np

from dsplab import ztransform
from dsplab.plots.marks import Band, Line, Mark
from dsplab.plots.panel import Panel, z_plane

__all__ = ["roc_plane"]


def roc_plane(X: Any, roc: Any, *, title: str = "z-plane", reach: float | None = None) -> Panel:
    """The poles and zeros of X(z), repeated ones with their count, over its shaded region of convergence.

    Taught in the lab `z_transform`.

    Parameters:
        X: A SymPy expression that is rational in `z`.
        roc: Its `ROC`.
        title: The panel's title.
        reach: Both axes run from -reach to +reach. By default they take in every root and the unit circle.

    Returns:
        A `Panel`.

    >>> from dsplab.ztransform import forward, n
    >>> roc_plane(*forward(0.5 ** abs(n))).xlim
    (-2.6, 2.6)
    """
    found = ztransform.zeros(X), ztransform.poles(X)
    try:
        zeros, poles = (
            [complex(root) for root, count in each.items() for _ in range(count)] for each in found
        )
        inner, outer = map(float, roc)
    except TypeError:
        raise ValueError(
            "Only numbers can be drawn: give each symbol a value, and a ROC(inner, outer)."
        ) from None
    edges = [radius for radius in (inner, outer) if 0 < radius < np.inf]
    reach = reach or 1.3 * max(1.15, *edges, *map(abs, zeros + poles))
    outer = min(outer, 2 * reach)  # beyond the corners
    turn = np.exp(1j * np.linspace(0, 2 * np.pi, 121))
    x = np.unique(np.outer([inner, outer], turn[:61].real))
    low, high = (np.sqrt(np.maximum(radius**2 - x**2, 0)) for radius in (inner, outer))
    marks: list[Mark] = [Band(x, low, high, "ROC", color="green"), Band(x, -high, -low, color="green")]
    marks += [Line(r * turn.real, r * turn.imag, color="green", width=1, dash=True) for r in edges]
    return z_plane(zeros, poles, *marks, title=title, reach=reach)
