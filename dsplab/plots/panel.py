"""A panel is one pair of axes with its marks. This module also decides its limits, ticks and place."""

import copy
import functools
import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsplab.plots.marks import Image, Limits, Line, Mark, Points, Stems, Text
from dsplab.plots.style import COLORS

Ticks = Mapping[float, str] | Sequence[float]

PI_TICKS = {
    k * np.pi / 2: text
    for k, text in enumerate("−3π −5π/2 −2π −3π/2 −π −π/2 0 π/2 π 3π/2 2π 5π/2 3π".split(), start=-6)  # noqa: SIM905
}
"""Ticks at multiples of π/2, for an axis in radians."""


class Panel:
    """One pair of axes, and what is drawn on them.

    Taught in the lab `python_for_dsp`.

    Parameters:
        title: Plain text (Unicode, not LaTeX), like every label.
        marks: What to draw, such as `Line`s and `Stems`.
        xlabel, ylabel: Write each as "Name (unit)", so that hovering can give the unit.
        xlim, ylim: Each as (low, high). One that is left out fits the data; in an explorer it then stays as the
            first frame set it.
        xticks, yticks: A list of values, or a dict from value to text.
        xlog, ylog: Whether the axis is logarithmic.
        equal: Whether both axes have one scale, which keeps circles round.
        wide: Whether the panel takes a row of its own.
        height: The plot's height in pixels.
        axes: `False` leaves a blank canvas for a diagram.

    >>> Panel("Ramp", Line([0, 10], [0, 1]), xlabel="Time (s)").limits()[0]
    (0.0, 10.0)
    """

    def __init__(
        self,
        title: str,
        *marks: Mark,
        xlabel: str = "",
        ylabel: str = "",
        xlim: Limits | None = None,
        ylim: Limits | None = None,
        xticks: Ticks | None = None,
        yticks: Ticks | None = None,
        xlog: bool = False,
        ylog: bool = False,
        equal: bool = False,
        wide: bool = False,
        height: int | None = None,
        axes: bool = True,
    ) -> None:
        if not isinstance(title, str) or not all(isinstance(mark, Mark) for mark in marks):
            raise ValueError("A Panel takes a title and then marks, such as Panel('Tone', Line(t, x)).")
        self.title, self.xlabel, self.ylabel = title, xlabel, ylabel
        self.xlim, self.ylim, self.xticks, self.yticks = xlim, ylim, xticks, yticks
        self.xlog, self.ylog, self.equal, self.wide, self.axes = xlog, ylog, equal, wide, axes
        self.height = height or (230 if equal else 170)
        taken = {mark.color for mark in marks}
        free = itertools.cycle([color for color in COLORS.values() if color not in taken] or COLORS.values())
        self.marks = [copy.copy(mark) for mark in marks]
        for mark in self.marks:
            if not mark.color and not isinstance(mark, Text | Image):
                mark.color = next(free)

    def limits(self) -> tuple[Limits, Limits]:
        """Return the x and y limits, each as (low, high): as given, or else fitted to the marks."""
        has_image = any(isinstance(mark, Image) for mark in self.marks)
        has_markers = any(isinstance(mark, Points | Stems | Text) for mark in self.marks)
        extents = [mark.extent() for mark in self.marks]
        return (
            self.xlim or _fit([x for x, _ in extents], 0.04 * (has_markers and not has_image), self.xlog),
            self.ylim or _fit([y for _, y in extents], 0.07 * (not has_image), self.ylog),
        )

    def ticks(self, xlim: Limits, ylim: Limits, width: float) -> tuple[dict[float, str], dict[float, str]]:
        """Choose ticks that are few enough not to collide.

        Parameters:
            xlim, ylim: The limits, each as (low, high).
            width: The plot's width in pixels.

        Returns:
            Two dicts from value to text, for x and for y.
        """
        if not self.axes:
            return {}, {}
        whole = any(isinstance(mark, Stems) for mark in self.marks) and xlim[1] - xlim[0] > 3
        return (
            _ticks(self.xticks, xlim, self.xlog, min(max(int(width / 50), 4), 10), whole),
            _ticks(self.yticks, ylim, self.ylog, max(int(self.height / 30), 3), False),
        )

    def legend(self) -> list[Mark]:
        """Return the marks that have a label."""
        return [mark for mark in self.marks if mark.label]

    def description(self) -> str:
        """Return the panel in words, for someone who cannot see it."""
        axes = (
            f"{self.ylabel} against {self.xlabel}"
            if self.xlabel and self.ylabel
            else self.ylabel or self.xlabel
        )
        labels = ", ".join(mark.label for mark in self.legend())
        return ". ".join(filter(None, [self.title, axes, labels and f"It shows: {labels}"])) + "."

    def __repr__(self) -> str:
        return f"<Panel: {self.title}>"


def _fit(arrays: Iterable[NDArray[np.float64]], margin: float, log: bool) -> Limits:
    values = np.concatenate([[], *arrays])
    values = np.log10(values[values > 0]) if log else values
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
    pad = margin * (high - low) if high - low > 1e-12 * abs(high) else abs(high) or 1
    return (10 ** (low - pad), 10 ** (high + pad)) if log else (low - pad, high + pad)


def _ticks(given: Ticks | None, limits: Limits, log: bool, most: int, whole: bool) -> dict[float, str]:
    low, high = sorted(limits)
    values = _round_values(low, high, log, most, whole) if given is None else given
    slack = (1e-9 * low, 1e-9 * high) if log else (1e-6 * (high - low),) * 2  # fitted limits are rounded
    shown = [value for value in values if low - slack[0] <= value <= high + slack[1]]
    if given is PI_TICKS and len(shown) > most + 1:
        shown = [value for value in shown if round(2 * value / np.pi) % 2 == 0]
    return tick_texts({value: given[value] for value in shown} if isinstance(given, Mapping) else shown)


def tick_texts(ticks: Ticks) -> dict[float, str]:
    return {float(v): str(ticks[v]) if isinstance(ticks, Mapping) else _tick_text(v) for v in ticks}


@functools.lru_cache(maxsize=256)
def _round_values(low: float, high: float, log: bool, most: int, whole: bool) -> tuple[float, ...]:
    from matplotlib.ticker import MaxNLocator

    if not log:
        values = MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=3).tick_values(low, high)
        return tuple(0.0 if abs(value) < 1e-9 * (high - low) else value for value in values)
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    multiples = (1, 2, 5) if 3 * math.log10(high / low) <= most else (1,)
    stride = math.ceil(math.log10(high / low) / most)
    return tuple(
        multiple * 10.0**decade for decade in decades if decade % stride == 0 for multiple in multiples
    )


def _tick_text(value: float) -> str:
    if value == 0 or 1e-3 <= abs(value) < 1e5:
        return f"{value:.6g}".replace("-", "−")
    mantissa, exponent = f"{value:.2e}".split("e")
    power = "10" + str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return power if float(mantissa) == 1 else f"{float(mantissa):g}·{power}".replace("-", "−")


def rows(panels: Sequence[Panel]) -> list[list[Panel]]:
    """Lay panels out up to three abreast (four as two and two), with each wide one alone."""
    result: list[list[Panel]] = []
    for wide, group in itertools.groupby(panels, key=lambda panel: panel.wide):
        run = list(group)
        across = 1 if wide else 2 if len(run) == 4 else 3
        result += [run[first : first + across] for first in range(0, len(run), across)]
    return result


def is_stacked(panels: Sequence[Panel]) -> bool:
    """Is the first a round panel so tall that the others fit in a column beside it?"""
    if len(panels) < 3 or not panels[0].equal or any(panel.wide or panel.equal for panel in panels[1:]):
        return False
    return sum(panel.height + 60 for panel in panels[1:]) <= panels[0].height + 100


def db(amplitude: ArrayLike, *, floor: float = -200) -> Any:
    """An amplitude or a gain in decibels: 20 log10 |amplitude|.

    Taught in the lab `dtft`.

    Parameters:
        amplitude: Real or complex, of any shape.
        floor: The lowest result, in dB, so that an exact zero can be drawn.

    Returns:
        Levels in dB, in the same shape.

    >>> db([10, 1, 0], floor=-100)
    array([  20.,    0., -100.])
    """
    return 20 * np.log10(np.maximum(np.abs(amplitude), 10 ** (floor / 20)))


def z_plane(
    zeros: ArrayLike, poles: ArrayLike, *marks: Mark, title: str = "z-plane", reach: float = 1.5
) -> Panel:
    """Zeros, poles and the unit circle. Repeated roots show their count.

    Taught in the lab `poles_zeros`.

    Parameters:
        zeros, poles: Rows of complex numbers.
        marks: Further marks, which are drawn underneath.
        title: The panel's title.
        reach: Both axes run from -reach to +reach.

    Returns:
        A `Panel`.

    >>> z_plane([-1, -1], [0.5]).equal
    True
    """
    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 121))
    drawn: list[Mark] = [*marks, Line(circle.real, circle.imag, color="grey", width=1)]
    kinds: list[tuple[ArrayLike, str, Any, str]] = [
        (zeros, "zeros", "o", "blue"),
        (poles, "poles", "x", "red"),
    ]
    for given, name, marker, color in kinds:
        roots = np.array(given, dtype=complex, ndmin=1)
        drawn.append(Points(roots.real, roots.imag, name if roots.size else "", marker=marker, color=color))
        near = np.abs(roots[:, None] - roots) < 1e-3 * reach
        repeated = [i for i, row in enumerate(near) if row.sum() > 1 and row.argmax() == i]
        beside = roots[repeated] + 0.1 * reach * (1 + 1j if marker == "o" else 1 - 1j)
        drawn.append(Text(beside.real, beside.imag, [str(near[i].sum()) for i in repeated], color=color))
    span = (-reach, reach)
    return Panel(title, *drawn, xlabel="Real part", ylabel="Imaginary part", xlim=span, ylim=span, equal=True)
