"""The pole-zero explorer."""

from collections.abc import Iterator, Sequence
from typing import Any

import ipywidgets
import numpy as np
import scipy
import traitlets
from numpy.typing import NDArray

from dsplab.plots import PI_TICKS, Line, Panel, Points, Stems, db, z_plane
from dsplab.plots.marks import Drag
from dsplab.widgets.controls import Control
from dsplab.widgets.explorer import Explorer
from dsplab.widgets.player import Sound

Pairs = tuple[tuple[float, float], ...]  # the radius, and the angle over π, of each conjugate pair

MAX_PAIRS = 4
MAX_RADIUS = 1.4
_FS = 8000
_OMEGA = np.linspace(0, np.pi, 401)  # every angle that a slider can take lies on this grid
_IMPULSE = np.eye(1, 41)[0]


class _PairsBox(ipywidgets.VBox, ipywidgets.ValueWidget):
    """A radius and an angle slider for each pair, with buttons to add and remove one."""

    value = traitlets.Tuple()

    def __init__(self, kind: str, value: Pairs) -> None:
        super().__init__(layout={"margin": "0 0 4px 0"})
        self.add_class("dsplab-pairs")
        self._showing = False
        self.sliders = []
        self.remove_buttons = []
        self._rows = []
        for index in range(MAX_PAIRS):
            look = {"min": 0, "step": 0.01, "layout": {"flex": "1 1 0", "width": "auto"}}
            radius = ipywidgets.FloatSlider(description=f"{kind} radius", max=MAX_RADIUS, **look)
            angle = ipywidgets.FloatSlider(description="angle (×π)", max=1, **look)
            remove = ipywidgets.Button(icon="times", tooltip=f"Remove this {kind.lower()} pair")
            remove.layout.width, remove.layout.padding = "28px", "0"
            remove.on_click(lambda _, i=index: setattr(self, "value", self.value[:i] + self.value[i + 1 :]))
            for slider in (radius, angle):
                slider.observe(self._read_sliders, "value")
            self.sliders.append((radius, angle))
            self.remove_buttons.append(remove)
            self._rows.append(ipywidgets.HBox([radius, angle, remove]))
        self.add_button = ipywidgets.Button(description=f"Add a {kind.lower()} pair", icon="plus")
        self.add_button.on_click(
            lambda _: setattr(self, "value", (*self.value, (0.7, 0.9 - 0.25 * len(self.value))))
        )
        self.value = value
        self._show()

    @traitlets.observe("value")
    def _show(self, _: Any = None) -> None:
        self._showing = True
        for (radius, angle), pair in zip(self.sliders, self.value, strict=False):
            radius.value, angle.value = pair
        self._showing = False
        self.add_button.disabled = len(self.value) == MAX_PAIRS
        self.children = (*self._rows[: len(self.value)], self.add_button)

    def _read_sliders(self, _: Any) -> None:
        if not self._showing:
            self.value = tuple(
                (radius.value, angle.value) for radius, angle in self.sliders[: len(self.value)]
            )


class _PairsControl(Control):
    def __init__(self, kind: str, pairs: Sequence[tuple[float, float]]) -> None:
        if len(pairs) > MAX_PAIRS or not all(0 <= r <= MAX_RADIUS and 0 <= a <= 1 for r, a in pairs):
            raise ValueError(
                f"Give at most {MAX_PAIRS} pairs (radius, angle / π), with a radius from 0 to {MAX_RADIUS} "
                "and an angle from 0 to 1."
            )
        super().__init__(f"{kind}s", tuple((float(radius), float(angle)) for radius, angle in pairs))
        self.kind = kind

    def widget(self) -> Any:
        return _PairsBox(self.kind, self.value)

    def extremes(self) -> Sequence[Pairs]:
        return [(), ((0, 0),), ((1, 0),), ((1, 0.5),), ((MAX_RADIUS, 1),) * MAX_PAIRS]

    def caption(self, value: Pairs) -> str:
        pairs = ", ".join(f"radius {radius:g} at ±{angle:g}π" for radius, angle in value)
        return f"{self.label}: {pairs or 'none'}"


def _roots(pairs: Pairs) -> NDArray[np.complex128]:
    return np.array(
        [r * np.exp(sign * 1j * np.pi * angle) for r, angle in pairs for sign in (1, -1)], complex
    )


def _dragging(name: str, pairs: Pairs) -> Drag:
    def drag(index: int, x: float, y: float) -> dict[str, Pairs]:
        moved = (
            round(min(float(np.hypot(x, y)), MAX_RADIUS), 2),
            round(abs(float(np.arctan2(y, x))) / np.pi, 2),
        )
        return {name: (*pairs[: index // 2], moved, *pairs[index // 2 + 1 :])}

    return drag


def _factors(pairs: Pairs) -> str:
    def term(coefficient: float, power: str) -> str:
        size = f"{abs(coefficient):.3g}"
        return (
            f" {'−' if coefficient < 0 else '+'} {'' if size == '1' else size}{power}"
            if abs(coefficient) > 5e-5
            else ""
        )

    return (
        "".join(f"(1{term(-2 * r * np.cos(np.pi * a), 'z⁻¹')}{term(r * r, 'z⁻²')})" for r, a in pairs) or "1"
    )


def _stability(poles: Pairs) -> str:
    radius = round(max((radius for radius, _ in poles), default=0), 6)
    if radius < 1:
        return "Stable: every pole is inside the unit circle."
    if radius == 1:
        return "Unstable: a pole is on the unit circle, so h(n) never dies away."
    return "Unstable: a pole is outside the unit circle. h(n) grows; the dashed curves are no frequency response."


def _filtered_noise(b: NDArray[np.float64], a: NDArray[np.float64]) -> NDArray[np.float64]:
    """Half a second of noise, then a second of it filtered, at equal power."""
    noise = np.random.default_rng(0).standard_normal(_FS)
    filtered = scipy.signal.lfilter(b, a, noise)
    return 0.12 * np.concatenate([noise[: _FS // 2], np.zeros(_FS // 8), filtered / filtered.std()])


def pole_zero_view(poles: Pairs, zeros: Pairs) -> Iterator[Panel | str | Sound]:
    # A pole and a zero in one place cancel, also on the unit circle.
    kept_poles, kept_zeros = list(poles), []
    for pair in zeros:
        if pair in kept_poles:
            kept_poles.remove(pair)
        else:
            kept_zeros.append(pair)
    p, z = _roots(tuple(kept_poles)), _roots(tuple(kept_zeros))
    b, a = (np.atleast_1d(np.poly(roots)).real for roots in (z, p))
    stable, grows = all(r < 1 for r, _ in kept_poles), any(r > 1 for r, _ in kept_poles)
    top, bottom = (np.prod(1 - roots[:, None] * np.exp(-1j * _OMEGA), axis=0) for roots in (z, p))
    phase = np.angle(top * bottom.conj())
    phase[(np.abs(top) < 1e-13) | (np.abs(bottom) < 1e-13)] = np.nan  # undefined at a root on the circle
    phase[1:][np.abs(np.diff(phase)) > 1.5 * np.pi] = np.nan  # no line across a wrap
    h = scipy.signal.lfilter(b, a, _IMPULSE)
    reach = 2 ** max(np.ceil(np.log2(np.abs(h[: 12 if grows else None]).max())), 1) * 1.1

    plane = z_plane(_roots(zeros), _roots(poles), title="z-plane: drag a pole or zero")
    markers = [mark for mark in plane.marks if isinstance(mark, Points)]
    markers[0].drag, markers[1].drag = _dragging("zeros", zeros), _dragging("poles", poles)
    frequency: dict[str, Any] = {"xlabel": "ω (rad/sample)", "xticks": PI_TICKS}
    yield plane
    yield Panel(
        "Magnitude",
        Line(_OMEGA, db(top, floor=-300) - db(bottom, floor=-300), dash=grows),
        ylabel="|H| (dB)", ylim=(-45, 45), height=230, **frequency,
    )  # fmt: skip
    yield Panel(
        "Phase",
        Line(_OMEGA, phase, dash=grows),
        ylabel="arg H (rad)", ylim=(-3.4, 3.4), yticks=PI_TICKS, height=130, **frequency,
    )  # fmt: skip
    yield Panel("Impulse response", Stems(h), xlabel="n", ylabel="h(n)", ylim=(-reach, reach), height=130)
    denominator = _factors(poles) if len(poles) < 2 else f"[{_factors(poles)}]"
    yield f"H(z) = {_factors(zeros)}" + (f" / {denominator}" if poles else "")
    yield _stability(tuple(kept_poles))
    if stable:  # an unstable filter's output has no limit, so it gets no Listen button
        yield Sound(lambda: _filtered_noise(b, a), _FS, "noise, then filtered")


def pole_zero(
    *,
    poles: Sequence[tuple[float, float]] = ((0.9, 0.25),),
    zeros: Sequence[tuple[float, float]] = ((1.0, 0.6),),
) -> Explorer:
    """Move a causal filter's poles and zeros, by slider or by dragging, and see and hear its response.

    Each entry is a conjugate pair, as (radius, angle / π). Taught in the lab `poles_zeros`.

    >>> pole_zero(poles=[(0.5, 0.5)], zeros=[]).frame.readouts[0]
    'H(z) = 1 / (1 + 0.25z⁻²)'
    """
    return Explorer(
        pole_zero_view, {"poles": _PairsControl("Pole", poles), "zeros": _PairsControl("Zero", zeros)}
    )
