"""Draw one panel with bqplot, and update it in place, sending the browser only what changed."""

import html
import io
from collections.abc import Callable, Mapping
from typing import Any

import bqplot
import ipywidgets
import numpy as np
import PIL.Image
from numpy.typing import NDArray

from dsplab.plots.marks import Band, HLine, Image, Limits, Line, Mark, Points, Stems, Text, VLine
from dsplab.plots.panel import Panel

_MARGIN = {"left": 60, "right": 18, "top": 8, "bottom": 42}
_NO_MARGIN = dict.fromkeys(_MARGIN, 6)
_INK = "var(--jp-ui-font-color1)"


def _assign(widget: Any, state: Mapping[str, Any]) -> None:
    """Set the traits that differ, in one message."""

    def same(old: Any, new: Any) -> bool:
        if isinstance(new, np.ndarray):
            return np.array_equal(old, new, equal_nan=new.dtype.kind == "f")
        return bool(old == new)

    with widget.hold_sync():
        for name, value in state.items():
            if not same(getattr(widget, name), value):
                setattr(widget, name, value)


def _drawable(values: NDArray[np.float64], limits: Limits, log: bool) -> NDArray[np.float64]:
    """Browsers drop a path that has an infinite or huge coordinate, so pull those in, still off the plot."""
    low, high = sorted(limits)
    reach = (low / 1e6, high * 1e6) if log else (low - 100 * (high - low), high + 100 * (high - low))
    return np.clip(values, *reach)


def _as_javascript_prints(value: float) -> str:
    """bqplot looks a tick's label up by this text."""
    if value == 0 or 1e-6 <= abs(value) < 1e21:
        return np.format_float_positional(value + 0.0, trim="-")
    return np.format_float_scientific(value, trim="-", exp_digits=1)


def _png(image: Image) -> bytes:
    picture = PIL.Image.fromarray(image.levels())
    picture.putpalette(image.palette().tobytes())
    buffer = io.BytesIO()
    picture.save(buffer, "png", compress_level=1)
    return buffer.getvalue()


class _Picture(bqplot.Image):
    """bqplot redraws for another image widget, but not for new bytes in the same one. So two take turns."""

    image: Any

    def __init__(self, **state: Any) -> None:
        self._spare = ipywidgets.Image()
        super().__init__(image=ipywidgets.Image(), **state)

    def show(self, png: bytes) -> None:
        if png != bytes(self.image.value):
            self._spare.value = png
            self.image, self._spare = self._spare, self.image


def _key(mark: Mark) -> str:
    """One legend entry."""
    text, symbol = html.escape(mark.label), ""
    if isinstance(mark, Image):
        stops = ",".join(f"#{bytes(color).hex()}" for color in mark.palette()[::51])
        style = f"height:10px;width:60px;background:linear-gradient(to right,{stops})"
        text = f"{mark.limits[0]:.3g} to {mark.limits[1]:.3g} {text}".replace("-", "−")
    elif isinstance(mark, Band):
        style = f"height:10px;background:{mark.color};opacity:{mark.opacity + 0.1}"
    elif isinstance(mark, Points | Stems):
        style = f"color:{mark.color};font-weight:bold;width:12px"
        symbol = {".": "●", "o": "○", "x": "✕"}[getattr(mark, "marker", ".")]
    else:
        dashed = isinstance(mark, VLine | HLine) or getattr(mark, "dash", False)
        style = f"border-top:2px {'dashed' if dashed else 'solid'} {mark.color}"
    return f'<span class="dsplab-key"><i style="{html.escape(style)}">{symbol}</i>{text}</span>'


def _kind(shape: Mark) -> Any:
    """The bqplot class that draws a shape. Scatter makes an element per point, so dots avoid it."""
    if isinstance(shape, Points) and shape.marker != ".":
        return bqplot.Scatter
    if isinstance(shape, Text):
        return bqplot.Label
    return _Picture if isinstance(shape, Image) else bqplot.Lines


class LivePanel:
    """A panel in the browser. `on_drag` receives the control values that dragging a marker asks for."""

    def __init__(self, panel: Panel, across: int, on_drag: Callable[[Mapping[str, Any]], None]) -> None:
        self._on_drag = on_drag
        self._first_limits = panel.limits()
        self._width = 900 / across - _MARGIN["left"] - _MARGIN["right"]
        self._margin = _MARGIN if panel.axes else _NO_MARGIN
        self._shapes: list[Mark] = []
        self._held: tuple[Any, int] | None = None  # the mark and the point under the mouse
        self._drawing = False
        self._frame = ""  # what the axes were last set from
        self._scales = {
            name: (bqplot.LogScale if log else bqplot.LinearScale)(allow_padding=False)
            for name, log in (("x", panel.xlog), ("y", panel.ylog))
        }
        self._axes = [
            bqplot.Axis(
                scale=self._scales["x"], side="bottom", label_offset="36px", tick_style={"translate": "0 4px"}
            ),
            bqplot.Axis(
                scale=self._scales["y"], side="left", label_offset="46px", tick_style={"translate": "-4px 0"}
            ),
        ]
        self._heading = ipywidgets.HTML().add_class("dsplab-heading")
        self.figure = bqplot.Figure(
            axes=self._axes if panel.axes else [],
            fig_margin=self._margin,
            padding_y=0,
            display_toolbar=False,
            background_style={"fill": "none"},
        )
        layout = {
            "flex": "0 0 auto" if panel.equal else "1 1 0",
            "min_width": "0",
            "justify_content": "space-between",
        }
        self.widget = ipywidgets.VBox([self._heading, self.figure], layout=layout)
        self.update(panel)

    def update(self, panel: Panel) -> None:
        xlim, ylim = panel.xlim or self._first_limits[0], panel.ylim or self._first_limits[1]
        self._heading.value = f"<b>{html.escape(panel.title)}</b><br>{''.join(map(_key, panel.legend()))}"
        frame = repr((xlim, ylim, panel.xlabel, panel.ylabel, panel.xticks, panel.yticks, panel.height))
        if frame != self._frame:
            self._frame = frame
            self._set_axes(panel, xlim, ylim)
        shapes = [shape for mark in panel.marks for shape in mark.shapes(xlim, ylim)]
        old, marks = self.figure.marks, []
        self._shapes, self._drawing = shapes, True
        try:
            for index, shape in enumerate(shapes):
                x, y = _drawable(shape.x, xlim, panel.xlog), _drawable(shape.y, ylim, panel.ylog)
                state = self._state(shape, x, y, ylim, panel.ylog)
                if index < len(old) and type(old[index]) is _kind(shape):
                    _assign(old[index], state)
                    marks.append(old[index])
                else:
                    marks.append(self._new_mark(shape, state))
                if isinstance(shape, Image):
                    marks[-1].show(_png(shape))
        finally:
            self._drawing = False
        _assign(self.figure, {"marks": marks})
        for mark in set(old) - set(marks):
            mark.close()

    def _set_axes(self, panel: Panel, xlim: Limits, ylim: Limits) -> None:
        width, height = self._width, float(panel.height)
        size = {"width": "auto"}
        if panel.equal:
            ratio = abs((xlim[1] - xlim[0]) / (ylim[1] - ylim[0]))
            width = min(height * ratio, width)
            height = width / ratio
            size["width"] = f"{width + self._margin['left'] + self._margin['right']:.0f}px"
            self.widget.layout.width = size["width"]
        size["height"] = f"{height + self._margin['top'] + self._margin['bottom']:.0f}px"
        _assign(self.figure.layout, size)
        labels, ticks = (panel.xlabel, panel.ylabel), panel.ticks(xlim, ylim, width)
        for axis, (first, last), label, texts in zip(self._axes, (xlim, ylim), labels, ticks, strict=True):
            low, high = sorted((float(first), float(last)))
            by_key = {_as_javascript_prints(value): text for value, text in texts.items()}
            _assign(axis.scale, {"min": low, "max": high, "reverse": bool(first > last)})
            _assign(axis, {"label": label, "tick_values": np.array(list(texts)), "tick_labels": by_key})

    @staticmethod
    def _state(shape: Mark, x: Any, y: Any, ylim: Limits, ylog: bool) -> dict[str, Any]:
        if isinstance(shape, Image):
            return {"x": x, "y": y}
        if isinstance(shape, Text):
            align = {"left": "start", "center": "middle", "right": "end"}[shape.align]
            look = {"default_size": shape.size, "align": align, "font_weight": "normal"}
            return {
                "x": x,
                "y": y,
                "text": np.array(shape.texts, str),
                "colors": [shape.color or _INK],
                **look,
            }
        assert isinstance(shape, Line | Points | Band)
        # bqplot leaves a gap at a NaN in y, but abandons the rest of the path at one in x.
        x, y = np.nan_to_num(x, nan=1), np.where(np.isnan(x), np.nan, y)
        state = {"x": x, "y": y, "colors": [shape.color]}
        if isinstance(shape, Points) and shape.marker != ".":
            cross = shape.marker == "x"
            return state | {
                "marker": "crosshair" if cross else "circle",
                "default_size": round(shape.size**2 * 0.8),
                "enable_move": shape.drag is not None,
                "opacities": np.array([float(shape.opacity)]),
            }
        state |= {"opacities": [shape.opacity], "line_style": "solid", "fill": "none"}
        if isinstance(shape, Line):
            return state | {"stroke_width": shape.width, "line_style": "dashed" if shape.dash else "solid"}
        if isinstance(shape, Points):
            y = np.column_stack([y, y, np.full_like(y, np.nan)]).ravel()
            return state | {"x": np.repeat(x, 3), "y": y, "stroke_width": shape.size}
        low = _drawable(shape.low, ylim, ylog)
        known = ~np.isnan(x + y + low)
        low = np.where(known, low, np.nan_to_num(np.fmin(low, y), nan=ylim[0]))
        return state | {
            "x": np.append(x, x[::-1]),
            "y": np.append(np.where(known, y, low), low[::-1]),
            "stroke_width": 0,
            "fill": "inside",
            "fill_colors": [shape.color],
            "fill_opacities": [shape.opacity],
            "opacities": [1],
        }

    def _new_mark(self, shape: Mark, state: dict[str, Any]) -> Any:
        state = state | {"preserve_domain": {"x": True, "y": True}}  # spares the browser a search for limits
        if _kind(shape) is not bqplot.Scatter:
            return _kind(shape)(scales=self._scales, enable_hover=False, **state)
        look = {"fill": False, "stroke_width": 2.2, "drag_size": 1.6}
        mark = bqplot.Scatter(scales=self._scales, update_on_move=True, **look, **state)
        # Positions arrive as trait changes, which the browser merges while the kernel is busy.
        # Its drag events are not merged: drawing on those would queue stale frames.
        mark.on_drag_start(self._grab)
        mark.observe(self._move, ["x", "y"])
        return mark

    def _grab(self, mark: Any, event: Mapping[str, Any]) -> None:
        self._held = (mark, event["index"])

    def _move(self, change: Mapping[str, Any]) -> None:
        if self._drawing or self._held is None or self._held[0] is not change["owner"]:
            return
        mark, index = self._held
        shape = self._shapes[self.figure.marks.index(mark)]
        if isinstance(shape, Points) and shape.drag and index < len(shape.x):
            self._on_drag(shape.drag(index, float(mark.x[index]), float(mark.y[index])))
