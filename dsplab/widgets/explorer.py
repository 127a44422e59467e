"""The explorer: a plain function from parameters to panels, kept on screen as its controls move."""

import html
import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ipywidgets
from IPython import get_ipython
from IPython.display import display

from dsplab.plots import still
from dsplab.plots.panel import Panel, rows
from dsplab.widgets.controls import Control
from dsplab.widgets.player import Sound, players

View = Callable[..., Panel | Iterable[Panel | str | Sound]]
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


@dataclass
class Frame:
    """What an explorer's function gave for one setting."""

    panels: list[Panel]
    readouts: list[str]
    sounds: list[Sound]


class Explorer:
    """A function made live. Calling it calls the function; `set` moves its controls."""

    def __init__(self, view: View, controls: Mapping[str, Control]) -> None:
        for name, control in controls.items():
            if not isinstance(control, Control):
                raise TypeError(f"{name} must be a Slider, Steps, Choice, Toggle or Entry, not {control!r}.")
        try:
            inspect.signature(view).bind(**controls)
        except TypeError as error:
            raise TypeError(f"The controls do not match the function's parameters: {error}.") from None
        self.view, self.controls = view, dict(controls)
        self.inputs = {name: control.widget() for name, control in controls.items()}
        self.frame = Frame([], [], [])
        self._live: list[Any] = []
        self._arrangement: object = None
        self._setting = False
        self._plots, self._audio, self._listen = ipywidgets.VBox(), ipywidgets.VBox(), ipywidgets.HBox()
        self._readout = ipywidgets.HTML().add_class("dsplab-readout")
        reset = ipywidgets.Button(description="Reset", icon="undo", layout={"width": "auto"})
        reset.on_click(lambda _: self.reset())
        style = Path(__file__).with_name("explorer.css").read_text(encoding="utf-8")
        self.widget = ipywidgets.VBox(
            [
                ipywidgets.HTML(f"<style>{style}</style>", layout={"display": "none"}),
                ipywidgets.GridBox(list(self.inputs.values())).add_class("dsplab-controls"),
                self._plots,
                self._readout,
                ipywidgets.HBox([reset, self._listen]),
                self._audio,
            ]
        ).add_class("dsplab-explorer")
        for widget in self.inputs.values():
            widget.observe(lambda _: None if self._setting else self._refresh(), "value")
        self._refresh()

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self.view(*args, **kwargs)

    @property
    def values(self) -> dict[str, Any]:
        """The current setting of each control."""
        return {name: widget.value for name, widget in self.inputs.items()}

    def set(self, **values: Any) -> None:
        """Move several controls, and redraw once."""
        if unknown := values.keys() - self.inputs.keys():
            raise ValueError(f"There is no control {min(unknown)!r}; there are {', '.join(self.inputs)}.")
        self._setting = True
        try:
            for name, value in values.items():
                self.inputs[name].value = value
        finally:
            self._setting = False
        self._refresh()

    def reset(self) -> None:
        """Put every control back where it started."""
        self.set(**{name: control.value for name, control in self.controls.items()})

    def listen(self, index: int = 0) -> None:
        """Play one of the current sounds, at the gain that they all share."""
        try:
            for old in self._audio.children:
                old.close()
            self._audio.children = players(self.frame.sounds, only=index)
        except Exception as error:
            self._report(error)

    def _refresh(self) -> None:
        try:
            self.frame = self.frame_at(self.values)
            self._draw()
        except Exception as error:
            self._report(error)

    def _report(self, error: Exception) -> None:
        if "PYTEST_CURRENT_TEST" in os.environ or os.environ.get("DSPLAB_STRICT") == "1":
            raise error
        text = str(error) if isinstance(error, ValueError) else f"This setting fails: {error!r}"
        self.frame.readouts = [text]
        self._readout.value = f'<span class="dsplab-problem" role="alert">{html.escape(text)}</span>'

    def frame_at(self, values: Mapping[str, Any]) -> Frame:
        """What the function gives for a setting, without drawing it."""
        result = self.view(**values)
        items = list(result) if isinstance(result, Iterable) and not isinstance(result, str) else [result]
        for item in items:
            if not isinstance(item, Panel | str | Sound):
                raise ValueError(f"An explorer gives panels, text and sounds, not {type(item).__name__}.")
        return Frame(
            [item for item in items if isinstance(item, Panel)],
            [item for item in items if isinstance(item, str)],
            [item for item in items if isinstance(item, Sound)],
        )

    def _draw(self) -> None:
        from dsplab.widgets.live import LivePanel  # bqplot takes a second to import

        panels = self.frame.panels
        arrangement = [(panel.wide, panel.equal, panel.xlog, panel.ylog, panel.axes) for panel in panels]
        if arrangement == self._arrangement:
            for live, panel in zip(self._live, panels, strict=True):
                live.update(panel)
        else:
            grid = [
                [LivePanel(p, len(row), lambda new: self.set(**new)) for p in row] for row in rows(panels)
            ]
            self._plots.children = [ipywidgets.HBox([live.widget for live in row]) for row in grid]
            for live in self._live:
                live.figure.close()
            self._live, self._arrangement = [live for row in grid for live in row], arrangement
        self._readout.value = "<br>".join(map(html.escape, self.frame.readouts))
        labels = [f"Listen: {sound.label}" if sound.label else "Listen" for sound in self.frame.sounds]
        if labels != [button.description for button in self._listen.children]:
            self._listen.children = [self._listen_button(index, label) for index, label in enumerate(labels)]

    def _listen_button(self, index: int, label: str) -> Any:
        button = ipywidgets.Button(description=label, icon="play", layout={"width": "auto"})
        button.on_click(lambda _: self.listen(index))
        return button

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        """The widget, and for GitHub and unrun notebooks a picture of it."""
        settings = "   |   ".join(
            self.controls[name].caption(value).replace(" ", "\u00a0") for name, value in self.values.items()
        )
        heading = f"Run the cell to move these:   {settings}"
        return {
            "text/plain": repr(self),
            "image/png": still.png(self.frame.panels, heading, self.frame.readouts),
            WIDGET_VIEW: self.widget._repr_mimebundle_()[WIDGET_VIEW],
        }

    def __repr__(self) -> str:
        return f"<Explorer: {', '.join(control.label for control in self.controls.values())}>"


def explore(**controls: Control) -> Callable[[View], Explorer]:
    """Make a function live, with a control for each of its parameters, and show it.

    The function yields (or returns a list of) `Panel`s, strings to read out, and `Sound`s for Listen
    buttons. A ValueError that it raises appears as a sentence under the plots.

    >>> from dsplab.plots import Line
    >>> from dsplab.widgets import Slider
    >>> @explore(slope=Slider("Slope", -2, 2, value=1))
    ... def ramp(slope):
    ...     yield Panel("Ramp", Line([0, 1], [0, slope]), ylim=(-2, 2))
    ...     yield f"It ends at {slope}."
    >>> ramp.set(slope=2)
    >>> ramp.frame.readouts
    ['It ends at 2.']
    """

    def decorate(view: View) -> Explorer:
        explorer = Explorer(view, controls)
        if get_ipython():
            display(explorer)
        return explorer

    return decorate
