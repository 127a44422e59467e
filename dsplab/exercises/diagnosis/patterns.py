"""The slips that any exercise can suffer: wrong form, length, scale, sign, shift, unit and so on."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dsplab.exercises.compare import as_array, close, equal, has_parts, on_one_axis, parts
from dsplab.exercises.exercise import Exercise
from dsplab.exercises.ruling import Trial
from dsplab.signals import Signal

Array = NDArray[Any]
_TIMES = "Your result is the expected one times"
_FACTORS = {
    -1: "Your result has the wrong sign: it is the expected one times −1.",
    180 / np.pi: "Your result is in degrees, but radians are wanted.",
    np.pi / 180: "Your result is in radians, but degrees are wanted.",
    2 * np.pi: f"{_TIMES} 2π. Radians where cycles or hertz are wanted?",
    0.5 / np.pi: f"{_TIMES} 1/(2π). Cycles or hertz where radians are wanted?",
    2: f"{_TIMES} 2.",
    0.5: f"{_TIMES} 1/2.",
    np.pi: f"{_TIMES} π.",
    1 / np.pi: f"{_TIMES} 1/π.",
    np.sqrt(2): f"{_TIMES} √2.",
    np.sqrt(0.5): f"{_TIMES} 1/√2.",
    1j: f"{_TIMES} j.",
    -1j: f"{_TIMES} −j.",
    1000: f"{_TIMES} 1000. Check the unit.",
    0.001: f"{_TIMES} 1/1000. Check the unit.",
}
_DECIBEL_FACTORS = {
    2: "Your decibels are twice too large: a power ratio takes 10 log10, not 20 log10.",
    0.5: "Your decibels are half the size: an amplitude ratio takes 20 log10, not 10 log10.",
    np.log(10): "Your decibels use the natural logarithm, np.log. They need np.log10.",
}
NO_RETURN = "Your result is None. Is a `return` missing, or does the function print its result?"
# A value's card must not say how to turn the wrong number into the right one.
_VEILED = {
    r".*wrong sign.*": "Check the sign of your result.",
    r".*times (2π|1/\(2π\)).*": "Check the unit of your result: radians, or cycles and hertz?",
    r".*Check the unit.*": "Check the unit of your result.",
    rf"{_TIMES}.*": "Your result is off by a constant factor. Look for one that got lost in your working.",
    r".*expected one (plus|minus).*": "All your values are off by the same amount.",
    r".*square.*": "Check whether the task asks for a squared quantity, such as a power or a variance.",
    r".*too (late|early).*": "Your values are right, but not at the right times.",
}
_CONVINCING = 3  # different numbers that a pattern must account for, before it is more than chance


def common(failures: Sequence[Trial], exercise: Exercise) -> str:
    """The likeliest pattern that fits every failure, and too many numbers to do so by chance."""
    tolerance = max(exercise.tolerance, 1e-6)
    options = [dict(_explain(failure, tolerance, exercise.decibels)) for failure in failures]
    for hint in options[0]:
        if all(hint in option for option in options):
            weights = {
                str(failure.expected): option[hint] for failure, option in zip(failures, options, strict=True)
            }
            if sum(weights.values()) >= _CONVINCING:
                return _veiled(hint) if exercise.form == "value" else hint
    return next(_form_problems(failures[0].got, failures[0].expected), "")


def _veiled(hint: str) -> str:
    return next((veiled for pattern, veiled in _VEILED.items() if re.fullmatch(pattern, hint)), hint)


def _explain(failure: Trial, tolerance: float, decibels: bool) -> Iterator[tuple[str, float]]:
    """Every hint that fits, the likeliest first, with the weight of this failure as evidence for it."""
    got, expected = failure.got, failure.expected
    if isinstance(expected, Signal) and isinstance(got, Signal):
        yield from ((hint, _variety(expected.values)) for hint in _misplaced(got, expected, tolerance))
        _, got, expected = on_one_axis(got, expected)
    mine, right = as_array(got), as_array(expected)
    if (
        mine is not None
        and right is not None
        and not (isinstance(expected, Signal | bool) or has_parts(expected))
    ):
        if mine.shape == right.shape or mine.size == right.size == 1:
            yield from _value_problems(
                mine.reshape(right.shape), right, failure.arguments, tolerance, decibels
            )
            return
        weight = min(_variety(mine), _variety(right))
        yield from ((hint, weight) for hint in _cut_or_padded(mine, right, tolerance))
    yield from ((hint, _CONVINCING) for hint in _form_problems(got, expected))


def _variety(values: Array) -> int:
    """How many clearly different numbers, other than zero, an array holds."""
    finite = values[np.isfinite(values)]
    return int(np.count_nonzero(np.unique(np.round(finite / (np.abs(finite).max(initial=0) or 1), 3))))


def _form_problems(got: Any, expected: Any) -> Iterator[str]:
    mine, right = as_array(got), as_array(expected)
    if got is None and expected is not None:
        yield NO_RETURN
    elif has_parts(expected):
        if parts(got, expected) is None:
            keys = isinstance(expected, dict) and f"a dict with the keys {', '.join(map(repr, expected))}"
            yield f"Your result should be {keys or f'{len(expected)} things, in the order the task gives'}."
    elif isinstance(expected, Signal):
        if not isinstance(got, Signal):
            yield "Your result has no time index: give a Signal(values, start)."
    elif right is not None and mine is None:
        yield f"Your result should be {'numbers' if right.ndim else 'a number'}, not {_kind(got)}."
    elif right is not None and mine is not None:
        if mine.ndim == right.ndim == 1 and len(mine) != len(right):
            yield f"Your result has length {len(mine)}, but it should have length {len(right)}."
        elif mine.shape != right.shape and not mine.size == right.size == 1:
            wanted = f"have shape {right.shape}" if right.ndim else "be a single number"
            found = f"has shape {mine.shape}" if mine.ndim else "is a single number"
            yield f"Your result {found}, but it should {wanted}."
        elif np.any(~np.isfinite(mine) & np.isfinite(right)):
            yield "Your result contains NaN or infinity. Is there a 0/0, or a logarithm of zero?"


def _kind(item: Any) -> str:
    return "text" if isinstance(item, str) else f"a {type(item).__name__} of unlike things"


def _count(samples: int) -> str:
    return f"{abs(samples)} sample{'s' * (abs(samples) != 1)}"


def _misplaced(got: Signal, expected: Signal, tolerance: float) -> Iterator[str]:
    if not (got.values.any() and expected.values.any()):
        return
    if equal(got.reverse(), expected, tolerance):
        yield "Your result is the expected one reversed in time."
    delay = int(got.n[got.values != 0][0] - expected.n[expected.values != 0][0])
    if delay and equal(got.shift(-delay), expected, tolerance):
        yield f"Your values are right, but they come {_count(delay)} too {'late' if delay > 0 else 'early'}."
        yield "Your values are right, but they start at the wrong n."


def _cut_or_padded(got: Array, expected: Array, tolerance: float) -> Iterator[str]:
    if got.ndim == 2 and close(got.T, expected, tolerance):
        yield "Your result is the transpose of the expected one."
    if got.ndim == expected.ndim == 1 and got.size and expected.size:
        shared, extra = min(len(got), len(expected)), len(got) - len(expected)
        for end, kept in (("end", slice(shared)), ("beginning", slice(-shared, None))):
            if close(got[kept], expected[kept], tolerance):
                fault = f"too {'long' if extra > 0 else 'short'} at the {end}"
                yield f"Your values are right, but the length is {_count(extra)} {fault}."
                yield f"Your values are right, but the length is {fault}."


def _factors(size: int, arguments: Mapping[str, Any], decibels: bool) -> Iterator[tuple[complex, str]]:
    yield from (_DECIBEL_FACTORS if decibels else {}).items()
    lengths = {"the length of the result": size} | {
        f"the length of {name}": len(given)
        for name, given in arguments.items()
        if isinstance(given, list | Signal | np.ndarray)
    }
    yield from list(_FACTORS.items())[:1]
    for meaning, n in lengths.items():
        if n > 1:
            powers = {"1/N": 1 / n, "N": n, "1/√N": n**-0.5, "√N": n**0.5}
            powers |= {"N/(N − 1)": n / (n - 1), "(N − 1)/N": (n - 1) / n}
            yield from (
                (factor, f"{_TIMES} {text}, where N is {meaning}.") for text, factor in powers.items()
            )
    yield from list(_FACTORS.items())[1:]
    for name, given in arguments.items():
        if isinstance(given, int | float) and given:
            yield from ((given, f"{_TIMES} {name}."), (1 / given, f"{_TIMES} 1/{name}."))


def _value_problems(
    got: Array, expected: Array, arguments: Mapping[str, Any], tolerance: float, decibels: bool
) -> Iterator[tuple[str, float]]:
    def fits(candidate: Array) -> bool:
        return close(got, candidate, tolerance)

    if fits(expected):  # a large whole number that is slightly out, which any harmless change would fit too
        return
    variety = _variety(expected)
    # Round numbers are often twice or the square of each other by chance. Others hardly ever are.
    is_round = all(
        np.allclose(4 * each, np.round(4 * each)) and np.abs(each).max() < 50 for each in (got, expected)
    )
    weight = variety if is_round else _CONVINCING
    if fits(expected.conj()):
        yield (
            "Your result is the complex conjugate of the expected one: its imaginary part has the wrong sign.",
            weight,
        )
    if expected.imag.any() and fits(expected.real):
        yield "Your result has lost its imaginary part. Was it stored in an array of floats?", weight
    if expected.any():
        for factor, hint in _factors(got.size, arguments, decibels):
            if fits(factor * expected):
                yield hint, _CONVINCING if factor == -1 else weight
    if decibels and (fits(10 ** (expected / 20)) or fits(10 ** (expected / 10))):
        yield "Your result is a plain ratio, but decibels are wanted.", weight
    if fits(np.abs(expected)):
        yield "Your result is the magnitude of the expected one: its sign or phase is lost.", variety
    if fits(np.trunc(expected.real)) and got.any():
        yield "Your result is cut to whole numbers. Was it stored in an array of integers?", _variety(got) + 1
    if fits(expected**2):
        yield "Your result is the square of the expected one.", weight
    if fits(np.sqrt(expected)):
        yield "Your result is the square root of the expected one.", weight
    scale, offset = np.vdot(expected, got) / np.vdot(expected, expected), np.mean(got - expected)
    if scale and np.isfinite(scale) and fits(scale * expected):
        yield f"{_TIMES} {_number(scale)}.", variety
        yield "Your result has the right shape, but its scale is wrong.", variety - 1
    if got.ndim == 1 and got.any():
        yield from _reordered(got, expected, tolerance)
    if np.isfinite(offset) and fits(expected + offset):
        change = f"minus {_number(-offset)}" if offset.real < 0 else f"plus {_number(offset)}"
        yield f"Your result is the expected one {change}.", variety
    yield from ((hint, _CONVINCING) for hint in _form_problems(got, expected))


def _reordered(got: Array, expected: Array, tolerance: float) -> Iterator[tuple[str, float]]:
    size, variety = len(expected), _variety(expected)
    if close(got, expected[::-1], tolerance):
        yield "Your result is the expected one in reverse order.", variety + 1
    if close(got, np.roll(expected[::-1], 1), tolerance):
        yield "Your result is the expected one reversed: index k holds what belongs at N − k.", variety - 1
    for delay in (1, -1, 2, -2, 3, -3):
        kept = slice(delay, None) if delay > 0 else slice(delay)
        moved = np.roll(expected, delay)[kept]
        if size > abs(delay) and close(got[kept], moved, tolerance):
            when = f"{_count(delay)} too {'late' if delay > 0 else 'early'}"
            yield f"Your result is the expected one shifted {when}.", _variety(moved) - 1
    if any(close(got, np.roll(expected, half), tolerance) for half in (size // 2, -(size // 2))):
        yield "Your result has its two halves swapped, as after np.fft.fftshift.", variety - 1


def _number(number: complex) -> str:
    return f"{number.real:.4g}" if abs(number.imag) < 1e-9 * abs(number) else f"({number:.4g})"
