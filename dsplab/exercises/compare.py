"""Whether a result equals the expected one, whichever container it came in."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dsplab.signals import Signal

_ROUNDING = 1e-9  # what counts as zero when zero is expected


def as_array(item: Any) -> NDArray[np.complex128] | None:
    """The item as numbers, or None if it is anything else."""
    try:
        array = np.asarray(item)
    except ValueError:  # ragged
        return None
    return array.astype(complex) if array.dtype.kind in "biufc" else None


def mismatches(got: NDArray[Any], expected: NDArray[Any], tolerance: float) -> NDArray[np.bool_]:
    """Where two arrays differ by more than `tolerance` times the largest finite expected value."""
    peak = np.abs(expected[np.isfinite(expected)]).max(initial=0)
    allowed = tolerance * peak if peak > _ROUNDING * 1e-3 else _ROUNDING
    with np.errstate(all="ignore"):
        same = (np.abs(got - expected) <= allowed) | (got == expected) | (np.isnan(got) & np.isnan(expected))
    return ~same


def close(got: NDArray[Any], expected: NDArray[Any], tolerance: float) -> bool:
    return got.shape == expected.shape and not mismatches(got, expected, tolerance).any()


def on_one_axis(got: Signal, expected: Signal) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """The times at which either signal has a value, and both signals at those times."""
    n = np.union1d(got.n, expected.n)
    return n, got(n), expected(n)


def parts(got: Any, expected: Any) -> list[tuple[Any, Any, Any]] | None:
    """(key, got, expected) for each part of a tuple or dict; None if `got` does not have those parts."""
    if isinstance(expected, dict):
        fits = isinstance(got, dict) and got.keys() == expected.keys()
        return [(key, got[key], part) for key, part in expected.items()] if fits else None
    if not isinstance(got, list | tuple | np.ndarray) or len(got) != len(expected):
        return None
    return [(index, got[index], part) for index, part in enumerate(expected)]


def has_parts(expected: Any) -> bool:
    """A tuple or a dict is several results, each with a tolerance of its own; a list of numbers is one."""
    return isinstance(expected, tuple | dict) or (isinstance(expected, list) and as_array(expected) is None)


def equal(got: Any, expected: Any, tolerance: float) -> bool:
    if has_parts(expected):
        pairs = parts(got, expected)
        return pairs is not None and all(equal(mine, right, tolerance) for _, mine, right in pairs)
    if expected is None:
        return got is None
    if isinstance(expected, str):
        return isinstance(got, str) and got.strip().lower() == expected.lower()
    if isinstance(expected, Signal):
        return isinstance(got, Signal) and close(*on_one_axis(got, expected)[1:], tolerance)
    mine, right = as_array(got), as_array(expected)
    if mine is None or right is None:
        return False
    if np.asarray(expected).dtype.kind in "biu":
        tolerance = min(tolerance, 1e-9)  # a count that is off by one is wrong, however large it is
    return close(mine.reshape(right.shape) if mine.size == right.size == 1 else mine, right, tolerance)
