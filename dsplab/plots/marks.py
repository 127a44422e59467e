"""What can be drawn in a panel. Marks only describe: `plots.still` and `widgets.canvas` do the drawing.

Every mark takes a legend `label` after its data, and a `color`: blue, orange, green, red, purple, sky, grey
or "#rrggbb". Marks without a colour take those in turn. A NaN in the data leaves a gap.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsplab.plots.style import COLORS
from dsplab.signals import Signal

Limits = tuple[float, float]
Drag = Callable[[int, float, float], Mapping[str, Any]]


def _real(values: Any) -> NDArray[np.float64]:
    if np.iscomplexobj(values):
        raise ValueError("Complex values cannot be drawn: take .real, .imag, abs() or np.angle() first.")
    return np.array(values, dtype=float, ndmin=1)


class Mark:
    """The data, label and colour that all marks share."""

    def __init__(self, x: ArrayLike | Signal, y: ArrayLike | None, label: str, color: str | None) -> None:
        if isinstance(y, str):
            raise ValueError(f"Give both x and y, or else name the label: label={y!r}.")
        if y is None:
            x, y = (x.n, x.values) if isinstance(x, Signal) else (np.arange(np.size(x)), x)
        self.x, self.y = _real(x), _real(y)
        if np.ndim(y) == 0:
            self.y = np.full(self.x.shape, self.y[0])
        if self.x.ndim != 1 or self.x.shape != self.y.shape:
            raise ValueError(f"x and y must be rows of one length, not {self.x.shape} and {self.y.shape}.")
        if color is not None and color not in COLORS and not color.startswith("#"):
            raise ValueError(f"The colour must be one of {', '.join(COLORS)} or '#rrggbb', not {color!r}.")
        self.label = label
        self.color = COLORS.get(color or "", color or "")

    def extent(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Return two rows: the x values and the y values that automatic limits must cover."""
        return self.x, self.y

    def shapes(self, xlim: Limits, ylim: Limits) -> Sequence[Mark]:
        """This mark in terms of the five that renderers draw: Line, Points, Band, Text and Image.

        Parameters:
            xlim, ylim: The panel's limits, each as (low, high).

        Returns:
            A list of marks.
        """
        return [self]


class Line(Mark):
    """A curve through the points (x, y).

    Taught in the lab `python_for_dsp`.

    Parameters:
        x, y: Each of shape (N,), in the units of the axes. `x` alone may be a `Signal`, or values to draw against
            0, 1, 2, ...
        label: Its name in the legend, if any.
        color: "blue", "orange", "green", "red", "purple", "sky", "grey" or "#rrggbb".
        width: In pixels.
        dash: Whether the line is dashed.
        steps: Whether each value is held until the next x.
        opacity: From 0 to 1.

    >>> Line([0, 1, 2], [0, 1, 4], "squares", dash=True).label
    'squares'
    """

    def __init__(
        self,
        x: ArrayLike | Signal,
        y: ArrayLike | None = None,
        label: str = "",
        *,
        color: str | None = None,
        width: float = 2,
        dash: bool = False,
        steps: bool = False,
        opacity: float = 1,
    ) -> None:
        super().__init__(x, y, label, color)
        if steps:
            self.x, self.y = np.repeat(self.x, 2)[1:], np.repeat(self.y, 2)[:-1]
        self.width, self.dash, self.opacity = width, dash, opacity


class Points(Mark):
    """Markers at the points (x, y).

    Taught in the lab `poles_zeros`.

    Parameters:
        x, y: Each of shape (N,), in the units of the axes. `x` alone may be a `Signal`, or values to draw against
            0, 1, 2, ...
        label: Its name in the legend, if any.
        color: "blue", "orange", "green", "red", "purple", "sky", "grey" or "#rrggbb".
        marker: "." is a dot (quick, even by the thousand), "o" a ring and "x" a cross.
        size: In pixels.
        opacity: From 0 to 1.
        drag: In an explorer, a function `drag(index, x, y)` that makes rings and crosses movable. It returns a dict
            of new control values.

    >>> Points([0.5], [0.5], "pole", marker="x").marker
    'x'
    """

    def __init__(
        self,
        x: ArrayLike | Signal,
        y: ArrayLike | None = None,
        label: str = "",
        *,
        color: str | None = None,
        marker: Literal[".", "o", "x"] = ".",
        size: float | None = None,
        opacity: float = 1,
        drag: Drag | None = None,
    ) -> None:
        super().__init__(x, y, label, color)
        if marker not in (".", "o", "x") or (drag and marker == "."):
            raise ValueError('The marker must be ".", "o" or "x", and only "o" and "x" can be dragged.')
        self.marker, self.opacity, self.drag = marker, opacity, drag
        self.size = size or (6 if marker == "." else 11)


class Stems(Mark):
    """Samples as stems from zero: ``Stems(n, values)``, or ``Stems(signal)``.

    Taught in the lab `sequences`.

    Parameters:
        x, y: Each of shape (N,), in the units of the axes. `x` alone may be a `Signal`, or values to draw against
            0, 1, 2, ...
        label: Its name in the legend, if any.
        color: "blue", "orange", "green", "red", "purple", "sky", "grey" or "#rrggbb".

    >>> Stems(Signal([1, 2], start=-1)).x
    array([-1.,  0.])
    """

    def __init__(
        self, x: ArrayLike | Signal, y: ArrayLike | None = None, label: str = "", *, color: str | None = None
    ) -> None:
        super().__init__(x, y, label, color)

    def extent(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        return self.x, np.append(self.y, 0)

    def shapes(self, xlim: Limits, ylim: Limits) -> Sequence[Mark]:
        crowded = len(self.x) > 70
        y = np.column_stack([np.full_like(self.y, max(ylim[0], 0)), self.y, np.full_like(self.y, np.nan)])
        return [
            Line(np.repeat(self.x, 3), y.ravel(), color=self.color, width=1 if crowded else 1.5),
            Points(self.x, self.y, color=self.color, size=3.5 if crowded else 6),
        ]


class Band(Mark):
    """The shaded area between two curves.

    Taught in the lab `analog_prototypes`.

    Parameters:
        x: Shape (N,), in the unit of the horizontal axis.
        low, high: Each of shape (N,), or one number.
        label: Its name in the legend, if any.
        color: "blue", "orange", "green", "red", "purple", "sky", "grey" or "#rrggbb".
        opacity: From 0 to 1.

    >>> Band([0, 1], -1, [2, 3]).low
    array([-1., -1.])
    """

    def __init__(
        self,
        x: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        label: str = "",
        *,
        color: str | None = None,
        opacity: float = 0.25,
    ) -> None:
        super().__init__(x, high, label, color)
        self.low, self.opacity = Mark(x, low, "", None).y, opacity

    def extent(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        return self.x, np.append(self.y, self.low)


class Bars(Band):
    """A histogram, as `np.histogram` gives it.

    Taught in the lab `regression`.

    Parameters:
        edges: Shape (N + 1,), in the unit of the horizontal axis.
        heights: Shape (N,).
        label: Its name in the legend, if any.
        color: "blue", "orange", "green", "red", "purple", "sky", "grey" or "#rrggbb".

    >>> Bars([0, 1, 2], [5, 3]).y
    array([5., 5., 3., 3.])
    """

    def __init__(
        self, edges: ArrayLike, heights: ArrayLike, label: str = "", *, color: str | None = None
    ) -> None:
        x, y = np.repeat(_real(edges), 2)[1:-1], np.repeat(_real(heights), 2)
        super().__init__(x, 0, y, label, color=color, opacity=0.5)


class _Rule(Mark):
    def __init__(self, at: ArrayLike, label: str = "", *, color: str = "grey") -> None:
        super().__init__(at, at, label, color)

    def _segments(self, span: Limits) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        return np.repeat(self.x, 3), np.tile([*span, np.nan], len(self.x))


class VLine(_Rule):
    """Dashed vertical guides, at one x or several.

    Taught in the lab `sampling`.

    Parameters:
        at: One position or a row of them, in the unit of the horizontal axis.
        label: Its name in the legend, if any.
        color: "blue", "orange", "green", "red", "purple", "sky", "grey" or "#rrggbb".

    >>> VLine([-500, 500], "fs/2").x
    array([-500.,  500.])
    """

    def extent(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        return self.x, np.array([])

    def shapes(self, xlim: Limits, ylim: Limits) -> Sequence[Mark]:
        x, y = self._segments(ylim)
        return [Line(x, y, color=self.color, width=1.3, dash=True)]


class HLine(_Rule):
    """Dashed horizontal guides, at one y or several.

    Taught in the lab `mappings`.

    Parameters:
        at: One height or a row of them, in the unit of the vertical axis.
        label: Its name in the legend, if any.
        color: "blue", "orange", "green", "red", "purple", "sky", "grey" or "#rrggbb".

    >>> HLine(-3, "half power").y
    array([-3.])
    """

    def extent(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        return np.array([]), self.y

    def shapes(self, xlim: Limits, ylim: Limits) -> Sequence[Mark]:
        y, x = self._segments(xlim)
        return [Line(x, y, color=self.color, width=1.3, dash=True)]


class Text(Mark):
    """Plain text at the points (x, y).

    Taught in the lab `iir_structures`.

    Parameters:
        x, y: Each of shape (N,), or one number, in the units of the axes.
        text: One string, or one for each point.
        color: As for `Line`. By default, the theme's text colour.
        size: In pixels.
        align: "left", "center" or "right".

    >>> Text([0, 1], [0, 0], ["a", "b"]).texts
    ['a', 'b']
    """

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        text: str | Sequence[str],
        *,
        color: str | None = None,
        size: float = 12,
        align: Literal["left", "center", "right"] = "center",
    ) -> None:
        super().__init__(x, y, "", color)
        self.texts = [text] * len(self.x) if isinstance(text, str) else [str(each) for each in text]
        if len(self.texts) != len(self.x):
            raise ValueError(f"There are {len(self.texts)} texts for {len(self.x)} points.")
        self.size, self.align = size, align


class Image(Mark):
    """A table of values, as colours.

    Taught in the lab `stft`.

    Parameters:
        x, y: The evenly spaced centres of the columns and the rows, shapes (C,) and (R,). Row 0 lies at y[0], so a
            photograph needs a descending `y`.
        values: Real, shape (R, C).
        label: The values' unit. It adds a colour key.
        limits: The values at the two ends of the colour map. By default, the least and the greatest.
        cmap: The name of a Matplotlib colour map.

    >>> Image([0, 1, 2], [10, 20], np.zeros((2, 3)), "dB", limits=(-60, 0)).x
    array([-0.5,  2.5])
    """

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        values: ArrayLike,
        label: str = "",
        *,
        limits: Limits | None = None,
        cmap: str = "viridis",
    ) -> None:
        x, y, values = _real(x), _real(y), _real(values)
        if values.shape != (len(y), len(x)):
            raise ValueError(
                f"values must have shape (len(y), len(x)) = {len(y), len(x)}, not {values.shape}."
            )
        super().__init__(self._edges(x), self._edges(y), label, None)
        self.values = values[:: -1 if y[0] > y[-1] else 1, :: -1 if x[0] > x[-1] else 1]
        finite = values[np.isfinite(values)]
        self.limits = limits or ((finite.min(), finite.max()) if finite.size else (0, 1))
        self.cmap = cmap

    @staticmethod
    def _edges(centres: NDArray[np.float64]) -> Limits:
        step = np.ptp(centres) / (len(centres) - 1) if len(centres) > 1 else 1
        if not np.allclose(np.abs(np.diff(centres)), step, rtol=1e-3):
            raise ValueError("An image needs evenly spaced x and y. For a log axis, give the logarithms.")
        return centres.min() - step / 2, centres.max() + step / 2

    def levels(self) -> NDArray[np.uint8]:
        """Return the colour-map index of each pixel, from 0 to 255: shape (R, C), top row first."""
        low, high = self.limits
        scaled = np.clip((self.values[::-1] - low) / ((high - low) or 1), 0, 1)
        return np.rint(255 * np.nan_to_num(scaled)).astype(np.uint8)

    def palette(self) -> NDArray[np.uint8]:
        """Return the colour map as red, green and blue from 0 to 255: shape (256, 3)."""
        return _palette(self.cmap)

    def key_text(self) -> str:
        """Return the words of the colour key, such as "−60 to 0 dB"."""
        return f"{self.limits[0]:.3g} to {self.limits[1]:.3g} {self.label}".replace("-", "−")


@functools.cache
def _palette(cmap: str) -> NDArray[np.uint8]:
    import matplotlib

    return matplotlib.colormaps[cmap](np.linspace(0, 1, 256), bytes=True)[:, :3]
