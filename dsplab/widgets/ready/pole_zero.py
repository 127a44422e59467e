"""The pole-zero explorer."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from dsplab.plots import PI_TICKS, Line, Panel, Points, Stems, db, z_plane
from dsplab.widgets.explorer import Explorer
from dsplab.widgets.ready.roots import Markers, Root, Roots, RootsControl, as_complex, radius
from dsplab.widgets.sound import Sound

_FS = 8000
_OMEGA = np.linspace(0, np.pi, 401)
_IMPULSE = np.eye(1, 41)[0]

Array = NDArray[Any]


class _Linked(Panel):
    """The page marks the frequency that is hovered over in one such panel on the unit circle of another."""

    def __init__(self, link: str, title: str, *marks: Any, **options: Any) -> None:
        super().__init__(title, *marks, **options)
        self.link = link


def _factor(root: Root) -> str:
    digits = 3 if radius(root) == 1 or abs(radius(root) - 1) > 0.005 else 7  # enough to show that it is not 1
    terms = ""
    for coefficient, power in zip(_polynomial(as_complex([root]))[1:], ("z⁻¹", "z⁻²"), strict=False):
        size = f"{abs(coefficient):.{digits}g}"
        if abs(coefficient) > 5e-5:
            terms += f" {'−' if coefficient < 0 else '+'} {'' if size == '1' else size}{power}"
    return f"(1{terms})"


def _formula(poles: Roots, zeros: Roots) -> str:
    top, bottom = ("".join(map(_factor, roots)) for roots in (zeros, poles))
    return f"H(z) = {top or 1}" + (
        "" if not poles else f" / {bottom}" if len(poles) == 1 else f" / [{bottom}]"
    )


def _polynomial(roots: Array) -> Array:
    return np.atleast_1d(np.poly(roots)).real


def _cancelled(poles: Array, zeros: Array) -> tuple[Array, Array]:
    """A pole and a zero in one place cancel, also on the unit circle."""
    kept = []
    for zero in zeros:
        same = np.flatnonzero(np.abs(poles - zero) < 1e-12)[:1]
        poles = np.delete(poles, same)
        kept += [zero] * (not same.size)
    return poles, np.array(kept, complex)


def _stability(largest_radius: float) -> str:
    if largest_radius < 1:
        return "Stable: every pole is inside the unit circle."
    if largest_radius == 1:
        return "Unstable: a pole is on the unit circle, so h(n) never dies away."
    return "Unstable: a pole is outside the unit circle. h(n) grows; the dashed curves are no frequency response."


def _noise(poles: Array, zeros: Array) -> Array:
    """Two seconds of noise as the filter passes it once it has settled, so that it loops. Its power is fixed."""
    spectrum = np.fft.rfft(np.random.default_rng(0).standard_normal(2 * _FS))
    top, bottom = _on_circle(zeros, poles, np.linspace(0, np.pi, len(spectrum)))
    filtered = np.fft.irfft(spectrum * top / bottom)
    return 0.12 * filtered / np.sqrt(np.mean(filtered**2))


def _on_circle(zeros: Array, poles: Array, omega: Array) -> list[Array]:
    return [np.prod(1 - roots[:, None] * np.exp(-1j * omega), axis=0) for roots in (zeros, poles)]


def _plane(poles: Roots, zeros: Roots) -> Panel:
    plain = z_plane(as_complex(zeros), as_complex(poles))
    controls = {"o": ("zeros", zeros), "x": ("poles", poles)}
    marks = [
        Markers(mark, *controls[mark.marker]) if isinstance(mark, Points) else mark for mark in plain.marks
    ]
    same = {name: getattr(plain, name) for name in ("xlabel", "ylabel", "xlim", "ylim", "equal")}
    return _Linked("circle", "z-plane: drag a pole or zero", *marks, height=410, **same)


def pole_zero_view(poles: Roots, zeros: Roots) -> Iterator[Panel | str | Sound]:
    p, z = _cancelled(as_complex(poles), as_complex(zeros))
    largest = round(float(np.abs(p).max(initial=0)), 12)
    grows = largest > 1
    omega = np.unique(
        np.r_[_OMEGA, np.abs(np.angle(np.r_[p, z]))].round(12)
    )  # so that no narrow peak is missed
    top, bottom = _on_circle(z, p, omega)
    top[np.abs(top) < 1e-11], bottom[np.abs(bottom) < 1e-11] = 0, 0
    phase = np.where(top * bottom, np.angle(top * bottom.conj()), np.nan)  # undefined at a root on the circle
    phase[1:][np.abs(np.diff(phase)) > 1.5 * np.pi] = np.nan  # no line across a wrap
    h = scipy.signal.lfilter(_polynomial(z), _polynomial(p), _IMPULSE)
    reach = 2 ** max(np.ceil(np.log2(np.abs(h[: 12 if grows else None]).max())), 1) * 1.1

    frequency: dict[str, Any] = {"xlabel": "ω (rad/sample)", "xticks": PI_TICKS, "xlim": (0, np.pi)}
    yield _plane(poles, zeros)
    yield _Linked(
        "frequency", "Magnitude",
        Line(omega, db(top, floor=-300) - db(bottom, floor=-300), dash=grows),
        ylabel="|H| (dB)", ylim=(-45, 75 if 0.99 < largest < 1 else 45), height=145, **frequency,
    )  # fmt: skip
    yield _Linked(
        "frequency", "Phase",
        Line(omega, phase, dash=grows),
        ylabel="arg H (rad)", ylim=(-3.4, 3.4), yticks=PI_TICKS, height=80, **frequency,
    )  # fmt: skip
    yield Panel("Impulse response", Stems(h), xlabel="n", ylabel="h(n)", ylim=(-reach, reach), height=90)
    yield _formula(poles, zeros)
    yield _stability(largest)
    if largest < 1:  # an unstable filter's output has no limit, so it is not played
        yield Sound(lambda: _noise(p, z), _FS, "filtered noise")
        yield Sound(lambda: _noise(p[:0], z[:0]), _FS, "plain noise")


def pole_zero(*, poles: Sequence[Root] = ((0.9, 0.25),), zeros: Sequence[Root] = ((1.0, 0.6),)) -> Explorer:
    """Move a causal filter's poles and zeros, by slider or by dragging, and see and hear its response.

    Taught in the lab `poles_zeros`.

    Parameters:
        poles, zeros: Lists of the roots to start with. Each entry is a conjugate pair, as (radius, angle / π), or
            one real root.

    Returns:
        An explorer, which shows itself in a notebook.

    >>> pole_zero(poles=[(0.5, 0.5)], zeros=[-1]).frame.readouts[0]
    'H(z) = (1 + z⁻¹) / (1 + 0.25z⁻²)'
    """
    return Explorer(
        pole_zero_view, {"poles": RootsControl("Pole", poles), "zeros": RootsControl("Zero", zeros)}
    )
