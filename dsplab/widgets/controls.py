"""The controls of an explorer. Each is a description, so that no two explorers share a widget."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import ipywidgets


def without_echo(widget: Any) -> Any:
    """ipywidgets sends each move of a slider back to the page, which only delays the frame behind it."""
    widget._value_metadata = widget._index_metadata = {"echo_update": False}
    return widget


class Control(ABC):
    """A labelled parameter with a starting value. Put the unit in the label: "Tone (Hz)"."""

    def __init__(self, label: str, value: Any) -> None:
        self.label, self.value = label, value

    @abstractmethod
    def widget(self) -> Any:
        """Return a new ipywidgets widget, whose `value` trait is the parameter."""

    @abstractmethod
    def extremes(self) -> Sequence[Any]:
        """Return the list of values at which the tests try the explorer."""

    def caption(self, value: Any) -> str:
        """A setting in words, for the still picture.

        Parameters:
            value: The control's value.

        Returns:
            Text such as "Tone (Hz): 440".
        """
        return f"{self.label}: {value}"

    def _look(self) -> dict[str, Any]:
        return {"description": self.label, "value": self.value, "layout": {"width": "auto"}}


class Slider(Control):
    """A slider for a number. It gives an int if the limits, `value` and `step` are all ints.

    Taught in the lab `python_for_dsp`.

    Parameters:
        label: The text beside it, with any unit, as in "Tone (Hz)".
        low, high: The ends of the range.
        value: Where it starts.
        step: The smallest move. With `log`, it is in decades.
        log: Whether the slider moves in ratios.

    >>> Slider("Tone (Hz)", 0, 4000, value=440, step=10).extremes()
    [0, 4000]
    """

    def __init__(
        self,
        label: str,
        low: float,
        high: float,
        *,
        value: float,
        step: float | None = None,
        log: bool = False,
    ) -> None:
        if not low <= value <= high or low == high or (log and low <= 0):
            raise ValueError(f"Slider {label!r} needs {'0 < ' * log}low <= value <= high, with low < high.")
        super().__init__(label, value)
        self.low, self.high, self.step, self.log = low, high, step, log

    def widget(self) -> Any:
        if self.log:
            ends = {"min": math.log10(self.low), "max": math.log10(self.high)}
            return ipywidgets.FloatLogSlider(**ends, step=self.step or 0.05, **self._look())
        ends = {"min": self.low, "max": self.high}
        if all(isinstance(number, int) for number in (self.low, self.high, self.value, self.step or 1)):
            return ipywidgets.IntSlider(**ends, step=self.step or 1, **self._look())
        step = self.step or 10.0 ** math.floor(math.log10((self.high - self.low) / 50))
        decimals = min(len(f"{step:.6f}".rstrip("0").partition(".")[2]), 4)
        return ipywidgets.FloatSlider(**ends, step=step, readout_format=f".{decimals}f", **self._look())

    def extremes(self) -> Sequence[float]:
        return [self.low, self.high]

    def caption(self, value: Any) -> str:
        return f"{self.label}: {value:.5g}"


class Choice(Control):
    """A menu of options.

    Taught in the lab `sampling`.

    Parameters:
        label: The text beside it, with any unit, as in "Tone (Hz)".
        options: A list, or a dict from the text that is shown to the value that is passed.
        value: The option to start with. By default, the first.

    >>> Choice("Window", ["hann", "hamming"]).value
    'hann'
    """

    def __init__(self, label: str, options: Iterable[Any] | Mapping[str, Any], *, value: Any = None) -> None:
        self.options = (
            dict(options) if isinstance(options, Mapping) else {str(each): each for each in options}
        )
        if not self.options or (value is not None and value not in self.options.values()):
            raise ValueError(f"The value of {label!r} must be one of its options: {', '.join(self.options)}.")
        super().__init__(label, next(iter(self.options.values())) if value is None else value)

    def widget(self) -> Any:
        return ipywidgets.Dropdown(options=list(self.options.items()), **self._look())

    def extremes(self) -> Sequence[Any]:
        return list(self.options.values())

    def caption(self, value: Any) -> str:
        return f"{self.label}: {list(self.options)[list(self.options.values()).index(value)]}"


class Steps(Choice):
    """A slider that stops only at the given values.

    Taught in the lab `dft`.

    Parameters:
        label: The text beside it, with any unit, as in "Tone (Hz)".
        options: The values, in order, or a dict from the text that is shown to each.
        value: The one to start with. By default, the first.

    >>> Steps("Length", [16, 32, 64], value=32).extremes()
    [16, 64]
    """

    def widget(self) -> Any:
        return ipywidgets.SelectionSlider(options=list(self.options.items()), **self._look())

    def extremes(self) -> Sequence[Any]:
        values = super().extremes()
        return [values[0], values[-1]]


class Toggle(Control):
    """A tick box, which gives True or False.

    Taught in the lab `sampling`.

    Parameters:
        label: The text beside it, with any unit, as in "Tone (Hz)".
        value: How it starts.

    >>> Toggle("Anti-alias filter").value
    False
    """

    def __init__(self, label: str, *, value: bool = False) -> None:
        super().__init__(label, value)

    def widget(self) -> Any:
        return ipywidgets.Checkbox(indent=False, **self._look())

    def extremes(self) -> Sequence[bool]:
        return [False, True]

    def caption(self, value: Any) -> str:
        return f"{self.label}: {'on' if value else 'off'}"


class Entry(Control):
    """A line of text, passed on when Enter is pressed. Raise a ValueError for text that makes no sense.

    Taught in the lab `fft`.

    Parameters:
        label: The text beside it, with any unit, as in "Tone (Hz)".
        value: The text to start with.

    >>> Entry("Input samples", value="1, 0, 2, 1").value
    '1, 0, 2, 1'
    """

    def __init__(self, label: str, *, value: str) -> None:
        super().__init__(label, value)

    def widget(self) -> Any:
        return ipywidgets.Text(continuous_update=False, **self._look())

    def extremes(self) -> Sequence[str]:
        return [self.value]
