"""What a failing card shows of inputs and results: short text, and curves for long signals."""

from typing import Any

import numpy as np

from dsplab.exercises.compare import as_array, equal, has_parts, mismatches, on_one_axis, parts
from dsplab.signals import Signal

_SHORT = 12  # longer results are abridged, and drawn
_MOST_TABULATED = 100
_MOST_DRAWN = 1500


def as_text(item: Any) -> str:
    if isinstance(item, Signal):
        return f"Signal({as_text(item.values)}, start={item.start})"
    if isinstance(item, np.random.Generator):
        return "a seeded generator"
    if isinstance(item, tuple):
        return f"({', '.join(map(as_text, item[:_SHORT]))})"
    if isinstance(item, bool | np.bool_) or as_array(item) is None:
        return str(item if isinstance(item, np.bool_) else repr(item))[:300]
    array = _without_dust(np.asarray(item))
    if array.ndim > 1 and array.size > _MOST_TABULATED:
        return f"an array of shape {array.shape}"
    array = array if array.imag.any() else array.real
    numbers: Any = {kind: lambda number: f"{number + 0:.6g}" for kind in ("float_kind", "complex_kind")}
    text = np.array2string(array, 200, separator=", ", threshold=_SHORT, formatter=numbers)
    return text + (f" ({' × '.join(map(str, array.shape))} values)" if array.size > _SHORT else "")


def _without_dust(array: Any) -> Any:
    """Show as 0 what is only rounding error beside the largest value."""
    if array.dtype.kind not in "fc":
        return array
    dust = 1e-14 * np.abs(array[np.isfinite(array)]).max(initial=0)
    clean = array.copy()
    for part in (clean.real, clean.imag) if array.dtype.kind == "c" else (clean,):
        part[np.abs(part) < dust] = 0
    return clean


def _wrong_arrays(got: Any, expected: Any, tolerance: float) -> tuple[Any, Any, Any]:
    """The times (of Signals only), and both results as arrays: of a tuple or dict, its first wrong part."""
    if has_parts(expected):
        for _, mine, right in parts(got, expected) or []:
            if not equal(mine, right, tolerance):
                return _wrong_arrays(mine, right, tolerance)
    n = None
    if isinstance(got, Signal) and isinstance(expected, Signal):
        n, got, expected = on_one_axis(got, expected)
    return n, as_array(got), as_array(expected)


def first_difference(got: Any, expected: Any, tolerance: float) -> str:
    """Where a result first goes wrong, if it is too long to be printed whole."""
    n, mine, right = _wrong_arrays(got, expected, tolerance)
    if mine is None or right is None or mine.shape != right.shape or right.size <= _SHORT:
        return ""
    for index in map(tuple, np.argwhere(mismatches(mine, right, tolerance))[:1].tolist()):
        place = list(index) if n is None else f"n = {n[index]}"
        return f"first at {place}: yours is {as_text(mine[index])}, expected {as_text(right[index])}"
    return ""


def curves(got: Any, expected: Any, tolerance: float) -> dict[str, list[float]]:
    """A long result and the expected one, to be drawn; empty if they are short or are no rows of numbers."""
    n, mine, right = _wrong_arrays(got, expected, tolerance)
    if mine is None or right is None or not mine.ndim == right.ndim == 1 or len(right) <= _SHORT:
        return {}
    part = np.imag if equal(mine.real, right.real, tolerance) else np.real
    suffix = f" ({'imaginary' if part is np.imag else 'real'} part)" if right.imag.any() else ""
    lines = {"n": np.arange(max(len(mine), len(right))) if n is None else n}
    lines |= {f"expected{suffix}": part(right), f"yours{suffix}": part(mine)}
    return {name: curve[:_MOST_DRAWN].tolist() for name, curve in lines.items()}
