"""The explorer: a plain function from parameters to panels, kept on screen as its controls move."""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import ipywidgets
import threadpoolctl
from IPython import get_ipython
from IPython.display import display

from dsplab.plots import still
from dsplab.plots.panel import Panel
from dsplab.widgets.canvas import Canvas
from dsplab.widgets.controls import Control, without_echo
from dsplab.widgets.outputs import WithStandIn
from dsplab.widgets.sound import Sound, loop

View = Callable[..., Panel | Iterable[Panel | str | Sound]]


@dataclass
class Frame:
    """What an explorer's function gave for one setting."""

    panels: list[Panel]
    readouts: list[str]
    sounds: list[Sound]


class Explorer(WithStandIn):
    """A function made live. Calling it calls the function; `set` moves its controls.

    An error in the function is shown under the plots. If `strict` is set, as tests do, it is raised.
    """

    strict = False

    def __init__(self, view: View, controls: Mapping[str, Control]) -> None:
        for name, control in controls.items():
            if not isinstance(control, Control):
                raise TypeError(f"{name} must be a Slider, Steps, Choice, Toggle or Entry, not {control!r}.")
        try:
            inspect.signature(view).bind(**controls)
        except TypeError as error:
            raise TypeError(f"The controls do not match the function's parameters: {error}.") from None
        self.view, self.controls = view, dict(controls)
        self.inputs = {name: without_echo(control.widget()) for name, control in controls.items()}
        self.frame = Frame([], [], [])
        self._setting = False
        self._libraries = threadpoolctl.ThreadpoolController()
        self._listening = -1  # to which sound
        self._canvas = Canvas(lambda values: self.set(**values))
        self._canvas.on_msg(self._hear)
        grid = ipywidgets.GridBox(list(self.inputs.values())).add_class("dsplab-controls")
        self.widget = ipywidgets.VBox([grid, self._canvas]).add_class("dsplab-explorer")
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
        """Switch on the Listen button of one of the current sounds."""
        self._canvas.send({"listen": index})

    def _hear(self, _: Any, message: Mapping[str, Any], __: Any) -> None:
        if "reset" in message:
            self.reset()
        elif "redraw" in message:
            self._refresh()
            self._canvas.send_state("frame")
        else:
            self._listening = message["listen"]
            self._send_sound()

    def _refresh(self) -> None:
        previous = self.frame
        try:
            # After a product, the matrix library's other threads spin, and take the cores from the browser.
            with self._libraries.limit(limits=1, user_api="blas"):
                self.frame = self.frame_at(self.values)
            self._draw()
        except Exception as error:
            self.frame = Frame(previous.panels, [self._explain(error)], [])
            self._canvas.show(previous.panels, readouts=[], sounds=[], problem=self.frame.readouts[0])
        self._send_sound()

    def _draw(self) -> None:
        labels = [sound.label for sound in self.frame.sounds]
        self._canvas.show(self.frame.panels, readouts=self.frame.readouts, sounds=labels, problem="")

    def _send_sound(self) -> None:
        if self._listening >= len(self.frame.sounds):
            self._canvas.send({"notes": "There is no sound at this setting."})
        elif self._listening >= 0:
            try:
                channels, notes = loop(self.frame.sounds, self._listening)
                self._canvas.send({"notes": " ".join(notes), "channels": len(channels)}, [channels.tobytes()])
            except Exception as error:
                self._canvas.send({"notes": self._explain(error)})

    def _explain(self, error: Exception) -> str:
        if self.strict or os.environ.get("DSPLAB_STRICT") == "1":
            raise error
        return str(error) if isinstance(error, ValueError) else f"This setting fails: {error!r}"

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

    def _stand_in(self) -> still.Bundle:
        """A picture, for GitHub and for a notebook that has not been run."""
        settings = "   |   ".join(
            self.controls[name].caption(value).replace(" ", "\u00a0") for name, value in self.values.items()
        )
        heading = f"Run the cell to move these:   {settings}"
        return still.bundle(repr(self), self.frame.panels, heading, self.frame.readouts)

    def __repr__(self) -> str:
        return f"<Explorer: {', '.join(control.label for control in self.controls.values())}>"


def explore(**controls: Control) -> Callable[[View], Explorer]:
    """Make a function live, with a control for each of its parameters, and show it.

    The function yields (or returns a list of) `Panel`s, strings to read out, and `Sound`s for Listen
    buttons. A ValueError that it raises appears as a sentence under the plots.

    Taught in the lab `python_for_dsp`.

    Parameters:
        controls: A `Slider`, `Steps`, `Choice`, `Toggle` or `Entry` for each parameter, by its name.

    Returns:
        A decorator. It turns the function into an explorer, whose `.set(...)` moves the controls and whose `.frame`
        holds the present panels, readouts and sounds.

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
