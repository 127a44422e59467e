"""The slips that any exercise can suffer: wrong form, length, scale, sign, shift, unit and so on."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dsplab.exercises.compare import as_array, close, equal, has_parts, mismatches, on_one_axis, parts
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


@dataclass(frozen=True)
class Failure:
    """One case on which an answer was wrong."""

    arguments: Mapping[str, Any]
    got: Any
    expected: Any


def diagnose(failures: Sequence[Failure], tolerance: float, decibels: bool) -> str:
    """The first explanation that fits every failure; one that fits a single case may be chance."""
    with np.errstate(all="ignore"):
        options = [list(_explain(failure, max(tolerance, 1e-6), decibels)) for failure in failures]
    for hint, safe_alone in options[0]:
        if all(any(hint == other for other, _ in rest) for rest in options[1:]) and (
            safe_alone or len({str(failure.expected) for failure in failures}) > 1
        ):
            return hint
    return next(_form_problems(failures[0].got, failures[0].expected), "")


def _explain(failure: Failure, tolerance: float, decibels: bool) -> Iterator[tuple[str, bool]]:
    """Every (hint, whether a single case is enough to trust it) that fits, the likeliest first."""
    got, expected = failure.got, failure.expected
    if has_parts(expected) and (pairs := parts(got, expected)) is not None:
        if isinstance(expected, tuple) and equal(list(got)[::-1], expected, tolerance):
            yield "The parts of your result are right, but in the opposite order.", True
        key, mine, right = next((p for p in pairs if not equal(p[1], p[2], tolerance)), pairs[0])
        part = f"The entry {key!r}" if isinstance(expected, dict) else f"Part {key + 1} of {len(pairs)}"
        for hint, safe in _explain(Failure(failure.arguments, mine, right), tolerance, decibels):
            yield f"{part} is wrong. {hint}", safe
        yield f"{part} is wrong.", True
        return
    if isinstance(expected, Signal) and isinstance(got, Signal):
        yield from ((hint, True) for hint in _misplaced(got, expected, tolerance))
        _, got, expected = on_one_axis(got, expected)
    mine, right = as_array(got), as_array(expected)
    if mine is not None and right is not None and not isinstance(expected, Signal | bool):
        if mine.shape == right.shape or mine.size == right.size == 1:
            yield from _value_problems(
                mine.reshape(right.shape), right, failure.arguments, tolerance, decibels
            )
            return
        yield from ((hint, True) for hint in _cut_or_padded(mine, right, tolerance))
    yield from ((hint, True) for hint in _form_problems(got, expected))


def _form_problems(got: Any, expected: Any) -> Iterator[str]:
    mine, right = as_array(got), as_array(expected)
    if got is None and expected is not None:
        yield "Your result is None. Is a `return` missing, or does the function print its result?"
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
) -> Iterator[tuple[str, bool]]:
    def fits(candidate: Array) -> bool:
        return close(got, candidate, tolerance)

    several = bool(np.count_nonzero(expected) > 1)
    if fits(expected.conj()):
        yield (
            "Your result is the complex conjugate of the expected one. Check the sign in the exponent.",
            True,
        )
    if expected.imag.any() and fits(expected.real):
        yield "Your result has lost its imaginary part. Was it stored in an array of floats?", True
    if expected.any():
        yield from ((hint, True) for c, hint in _factors(got.size, arguments, decibels) if fits(c * expected))
    if decibels and (fits(10 ** (expected / 20)) or fits(10 ** (expected / 10))):
        yield "Your result is a plain ratio, but decibels are wanted.", True
    if got.ndim == 1 and got.any():
        yield from ((hint, True) for hint in _reordered(got, expected, tolerance))
    if fits(np.abs(expected)):
        yield "Your result is the magnitude of the expected one: its sign or phase is lost.", several
    if fits(np.trunc(expected.real)) and got.any():
        yield "Your result is cut to whole numbers. Was it stored in an array of integers?", several
    if fits(expected**2):
        yield "Your result is the square of the expected one.", True
    if fits(np.sqrt(expected)):
        yield "Your result is the square root of the expected one.", True
    scale, offset = np.vdot(expected, got) / np.vdot(expected, expected), np.mean(got - expected)
    if scale and np.isfinite(scale) and fits(scale * expected):
        yield f"{_TIMES} {_number(scale)}.", several
    if np.isfinite(offset) and fits(expected + offset):
        change = f"minus {_number(-offset)}" if offset.real < 0 else f"plus {_number(offset)}"
        yield f"Your result is the expected one {change}.", got.size > 1
    yield from ((hint, True) for hint in _form_problems(got, expected))
    if got.ndim == 1 and got.size > 2:
        for end, position in (("first", 0), ("last", got.size - 1)):
            if np.flatnonzero(mismatches(got, expected, tolerance)).tolist() == [position]:
                yield f"Only the {end} value is wrong.", True


def _reordered(got: Array, expected: Array, tolerance: float) -> Iterator[str]:
    size = len(expected)
    if close(got, expected[::-1], tolerance):
        yield "Your result is the expected one in reverse order."
    if close(got, np.roll(expected[::-1], 1), tolerance):
        yield "Your result is the expected one reversed: index k holds what belongs at N − k."
    for delay in (1, -1, 2, -2, 3, -3):
        kept = slice(delay, None) if delay > 0 else slice(delay)
        if size > abs(delay) and close(got[kept], np.roll(expected, delay)[kept], tolerance):
            yield f"Your result is the expected one shifted {_count(delay)} too {'late' if delay > 0 else 'early'}."
    if any(close(got, np.roll(expected, half), tolerance) for half in (size // 2, -(size // 2))):
        yield "Your result has its two halves swapped, as after np.fft.fftshift."


def _number(number: complex) -> str:
    return f"{number.real:.4g}" if abs(number.imag) < 1e-9 * abs(number) else f"({number:.4g})"
