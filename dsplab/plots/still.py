"""Draw panels with Matplotlib: the figures of a lab, and the picture that stands in for an explorer."""

from __future__ import annotations

import base64
import html
import io
import os
import sys
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from dsplab.plots.marks import Band, HLine, Image, Line, Mark, Points, Stems, Text, VLine
from dsplab.plots.panel import Panel, is_stacked, rows
from dsplab.plots.style import INK, RC, STILL
from dsplab.signals import Signal

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Sizes are in pixels. Placing everything ourselves takes half the time of a layout engine.
WIDTH = 900
_LEFT, _RIGHT, _BOTTOM = 76, 18, 50
_TEXT_LINE, _CHARACTER, _SWATCH = 18, 6.8, 42
_POINTS = 0.72  # per pixel

Bundle = tuple[dict[str, Any], dict[str, Any]]  # an output's data and metadata


def show(*panels: Panel) -> None:
    """Draw panels as one figure in the notebook.

    Taught in the lab `python_for_dsp`.

    Parameters:
        panels: One or more `Panel`s.

    >>> show(Panel("Ramp", Line([0, 1], [0, 1]), xlabel="Time (s)", ylabel="Volts"))
    <Figure: Ramp>
    """
    from IPython.display import display

    if not panels or not all(isinstance(panel, Panel) for panel in panels):
        raise ValueError("show takes one or more panels, such as show(Panel('Tone', Line(t, x))).")
    display(_Picture(panels))


class _Picture:
    def __init__(self, panels: Sequence[Panel]) -> None:
        self.panels = panels

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        return bundle(repr(self), self.panels)

    def __repr__(self) -> str:
        return f"<Figure: {'; '.join(panel.title for panel in self.panels)}>"


def signal_bundle(x: Signal) -> Bundle:
    """How a Signal shows itself in a notebook."""
    parts = {"Real part": x.values.real, "Imaginary part": x.values.imag}
    parts = parts if np.iscomplexobj(x.values) else {"": x.values}
    mark = Stems if len(x) <= 300 else Line
    xlim = (x.start - 1.5, x.start + len(x) + 0.5)
    panels = [
        Panel(title, mark(x.n, part), xlabel="n", ylabel="Value", xlim=xlim, height=120)
        for title, part in parts.items()
    ]
    return bundle(repr(x), panels)


def is_in_jupyterlab() -> bool:
    """Or in Notebook 7. Their server names each session; nbval, nbconvert, Colab and VS Code show outputs otherwise."""
    session = os.environ.get("JPY_SESSION_NAME")
    return session is not None and "-jvsc-" not in session and "google.colab" not in sys.modules


def bundle(text: str, panels: Sequence[Panel], above: str = "", below: Sequence[str] = ()) -> Bundle:
    """The figure as a notebook's output, with its text alternative."""
    picture, alt = png(panels, above, below), " ".join([*(panel.description() for panel in panels), *below])
    data = {"text/plain": text, "image/png": picture}
    if is_in_jupyterlab():  # which ignores the alternative in the metadata
        data["text/html"] = f'<img alt="{html.escape(alt)}" src="data:image/png;base64,{picture}">'
    return data, {"image/png": {"alt": alt}}


def png(panels: Sequence[Panel], above: str = "", below: Sequence[str] = ()) -> str:
    """The figure as a base64 PNG, with optional lines of text over and under it."""
    import matplotlib

    buffer = io.BytesIO()
    with matplotlib.rc_context(RC | STILL):
        figure(panels, above, below).savefig(buffer, format="png", dpi=100)
    return base64.b64encode(buffer.getvalue()).decode()


def figure(panels: Sequence[Panel], above: str = "", below: Sequence[str] = ()) -> Figure:
    from matplotlib.figure import Figure

    head = textwrap.wrap(above, 135)
    foot = [line for text in below for line in textwrap.wrap(text, 130)]
    top: float = 4 + _TEXT_LINE * len(head)
    if is_stacked(panels):
        split = _widths(panels[:2], WIDTH)[0]
        first, end = _places([panels[:1]], 0, top, split)
        others, top = _places([[panel] for panel in panels[1:]], split, top, WIDTH - split)
        places, top = first + others, max(top, end)
    else:
        places, top = _places(rows(panels), 0, top, WIDTH)
    height = top + _TEXT_LINE * len(foot) + 4
    canvas = Figure(figsize=(WIDTH / 100, height / 100), dpi=100)

    def write(x: float, y: float, text: str, **style: Any) -> None:
        canvas.text(x / WIDTH, 1 - y / height, text, va="top", parse_math=False, **style)

    for number, line in enumerate(head):
        write(8, 4 + _TEXT_LINE * number, line)
    for number, line in enumerate(foot):
        write(8, top + _TEXT_LINE * number, line)
    for panel, left, y, width, header in places:
        margin = _LEFT if panel.axes else 8
        plot_width = width - margin - _RIGHT
        bottom = 1 - (y + header + panel.height) / height
        axes = canvas.add_axes(((left + margin) / WIDTH, bottom, plot_width / WIDTH, panel.height / height))
        _draw(axes, panel, plot_width)
        write(left + margin, y + 4, "\n".join(_title_lines(panel, width)), weight="bold", size=10)
        _legend(axes, panel, width)
    return canvas


def _places(
    grid: Sequence[Sequence[Panel]], start: float, top: float, total: float
) -> tuple[list[Any], float]:
    """Each panel with its left, top, width and header's height; and where the last row ends."""
    places = []
    for row in grid:
        widths, left = _widths(row, total), start
        header = max(_header_height(panel, width) for panel, width in zip(row, widths, strict=True))
        for panel, width in zip(row, widths, strict=True):
            places.append((panel, left, top, width, header))
            left += width
        top += header + max(panel.height + (_BOTTOM if panel.axes else 8) for panel in row)
    return places, top


def _widths(row: Sequence[Panel], total: float) -> list[float]:
    """Round panels take only the width they need, and the others share the rest."""
    even = total / len(row)
    fixed = {}
    for index, panel in enumerate(row):
        if panel.equal:
            (left, right), (low, high) = panel.limits()
            fixed[index] = min(panel.height * abs((right - left) / (high - low)) + _LEFT + _RIGHT, even)
    if len(fixed) == len(row):
        return [even] * len(row)
    return [fixed.get(i, (total - sum(fixed.values())) / (len(row) - len(fixed))) for i in range(len(row))]


def _title_lines(panel: Panel, width: float) -> list[str]:
    return textwrap.wrap(panel.title, int((width - _LEFT) / 8))


def _legend_columns(panel: Panel, width: float) -> int:
    sizes = np.array([_SWATCH + _CHARACTER * len(_legend_text(mark)) for mark in panel.legend()])
    for columns in range(len(sizes), 1, -1):
        if sum(column.max() for column in np.array_split(sizes, columns)) <= width - _LEFT:
            return columns
    return 1


def _header_height(panel: Panel, width: float) -> int:
    legend_lines = -(-len(panel.legend()) // _legend_columns(panel, width))
    return 8 + _TEXT_LINE * (len(_title_lines(panel, width)) + legend_lines)


def _legend_text(mark: Mark) -> str:
    return mark.key_text() if isinstance(mark, Image) else mark.label


def _legend(axes: Axes, panel: Panel, width: float) -> None:
    """Above the plot, where it can never hide the data."""
    from matplotlib.legend_handler import HandlerTuple
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    def swatch(mark: Mark) -> Any:
        if isinstance(mark, Image):
            return tuple(Patch(color=tuple(color / 255)) for color in mark.palette()[::17])
        if isinstance(mark, Band):
            return Patch(facecolor=mark.color, alpha=mark.opacity)
        if isinstance(mark, Points | Stems):
            return Line2D([], [], **_marker_style(Points([], [], color=mark.color, marker=_marker(mark))))
        dashed = isinstance(mark, VLine | HLine) or getattr(mark, "dash", False)
        return Line2D([], [], color=mark.color, linestyle="--" if dashed else "-")

    if marks := panel.legend():
        axes.legend(
            [swatch(mark) for mark in marks],
            [_legend_text(mark) for mark in marks],
            handler_map={tuple: HandlerTuple(ndivide=None, pad=0)},
            ncols=_legend_columns(panel, width),
            loc="lower left",
            bbox_to_anchor=(0, 1),
            borderaxespad=0.2,
            borderpad=0,
            columnspacing=1,
            handlelength=1.6,
            handletextpad=0.5,
            labelspacing=0.35,
        )


def _marker(mark: Mark) -> Any:
    return getattr(mark, "marker", ".")


def _marker_style(points: Points) -> dict[str, Any]:
    dot = points.marker == "."
    return {
        "linestyle": "none",
        "marker": "o" if dot else points.marker,
        "markersize": points.size * _POINTS,
        "markeredgewidth": 0 if dot else 1.6,
        "markerfacecolor": points.color if dot else "none",
        "color": points.color,
        "alpha": points.opacity,
    }


def _draw(axes: Axes, panel: Panel, width: float) -> None:
    xlim, ylim = panel.limits()
    for order, shape in enumerate((s for mark in panel.marks for s in mark.shapes(xlim, ylim)), start=2):
        x, y = np.clip(shape.x, -1e100, 1e100), np.clip(shape.y, -1e100, 1e100)
        if isinstance(shape, Line):
            style = "--" if shape.dash else "-"
            axes.plot(x, y, style, c=shape.color, lw=shape.width * _POINTS, alpha=shape.opacity, zorder=order)
        elif isinstance(shape, Points):
            axes.plot(x, y, zorder=order, **_marker_style(shape))
        elif isinstance(shape, Band):
            axes.fill_between(x, shape.low, y, color=shape.color, alpha=shape.opacity, lw=0, zorder=order)
        elif isinstance(shape, Text):
            look = {"color": shape.color or INK, "size": shape.size * _POINTS, "ha": shape.align}
            for at_x, at_y, text in zip(x, y, shape.texts, strict=True):
                axes.text(at_x, at_y, text, look, va="center", clip_on=True, parse_math=False, zorder=order)
        elif isinstance(shape, Image):
            edges = (x[0], x[1], y[0], y[1])
            axes.imshow(shape.palette()[shape.levels()], extent=edges, aspect="auto", zorder=order)
    xticks, yticks = panel.ticks(xlim, ylim, width)
    axes.set(xscale="log" if panel.xlog else "linear", yscale="log" if panel.ylog else "linear")
    axes.minorticks_off()
    axes.set_xticks(list(xticks), list(xticks.values()))
    axes.set_yticks(list(yticks), list(yticks.values()))
    axes.set(xlim=xlim, ylim=ylim, xlabel=panel.xlabel, ylabel=panel.ylabel)
    if panel.equal:
        axes.set_aspect("equal", anchor="NW")
    if not panel.axes:
        axes.set_axis_off()
