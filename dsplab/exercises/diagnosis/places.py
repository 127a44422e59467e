"""Where an array goes wrong, if that is the same on every failing input."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dsplab.exercises.compare import as_array, close, mismatches, on_one_axis
from dsplab.exercises.ruling import Trial
from dsplab.signals import Signal

Array = NDArray[Any]


def common(failures: Sequence[Trial], tolerance: float) -> str:
    pairs = [_arrays(failure) for failure in failures]
    if not all(pairs):
        return ""
    options = [dict(_places(*pair, tolerance)) for pair in filter(None, pairs)]
    for place in options[0]:
        if all(place in option for option in options) and any(option[place] for option in options):
            return place
    return ""


def _arrays(trial: Trial) -> tuple[Array, Array] | None:
    got, expected = trial.got, trial.expected
    if isinstance(got, Signal) and isinstance(expected, Signal):
        _, got, expected = on_one_axis(got, expected)
    mine, right = as_array(got), as_array(expected)
    if mine is None or right is None or mine.shape != right.shape:
        return None
    return mine, right


def _places(got: Array, expected: Array, tolerance: float) -> Iterator[tuple[str, bool]]:
    """Each description that fits, the narrowest first, and whether it says anything on this input."""
    wrong = mismatches(got, expected, tolerance)
    if not wrong.any():  # a large whole number that is slightly out
        return
    for words, region, filled in _regions(expected.shape):
        if not (wrong & ~region).any():
            # Values that are right only because they are zero say nothing.
            right_elsewhere = np.count_nonzero(np.abs(expected[~region]) > tolerance * np.abs(expected).max())
            yield f"Only {words} wrong.", bool(right_elsewhere >= 2 and wrong.sum() >= filled * region.sum())
    if close(np.abs(got), np.abs(expected), tolerance):
        is_complex = not close(expected, expected.real, 1e-9) or not close(got, got.real, 1e-9)
        yield "The magnitudes are right, but the phases are not.", is_complex
        yield "The sizes are right, but some signs are not.", expected.size > 2
    for part, same, other in ((np.real, "real", "imaginary"), (np.imag, "imaginary", "real")):
        if not mismatches(expected + part(got - expected), expected, tolerance).any():
            telling = not close(expected - part(expected) * (1 if part is np.real else 1j), expected, 1e-6)
            yield f"The {same} parts are right, but the {other} parts are not.", telling


def _regions(shape: tuple[int, ...]) -> Iterator[tuple[str, Array, float]]:
    """Each region's name, its mask, and the share of it that must be wrong for the name to fit."""
    if len(shape) == 1:
        n, size = np.arange(shape[0]), shape[0]
        yield "the first value is", n == 0, 1
        yield "the last value is", n == size - 1, 1
        yield "the first and the last value are", (n == 0) | (n == size - 1), 1
        yield "the middle value is", n == size // 2, 1
        for start, name in enumerate(("0, 2, 4", "1, 3, 5")):
            yield f"every other value, at the indices {name} and so on, is", n % 2 == start, 0.6 + (size < 6)
        yield "the first half is", n <= size // 2, 0.75
        yield "the second half is", n >= size // 2, 0.75
        yield "values near the start are", n <= size // 2, 0 + (size < 8)
        yield "values near the end are", n >= size // 2, 0 + (size < 8)
        yield "values near the two ends are", np.minimum(n, size - 1 - n) <= size / 4, 2 * (size < 12)
    elif len(shape) == 2:
        rows, columns = np.indices(shape)
        for name, index, size in (("row", rows, shape[0]), ("column", columns, shape[1])):
            yield f"the first {name} is", index == 0, 0.5
            yield f"the last {name} is", index == size - 1, 0.5
            yield f"every other {name} is", index % 2 == 1, 0.6 + (size < 4)
        yield "the diagonal is", rows == columns, 0.5
        yield "values above the diagonal are", rows < columns, 0.5
        yield "values below the diagonal are", rows > columns, 0.5
