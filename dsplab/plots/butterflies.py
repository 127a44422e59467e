"""The butterfly diagram of an FFT, with the numbers that flow through it."""

import numpy as np
from numpy.typing import NDArray

from dsplab.fourier import Stages, bit_reversal
from dsplab.plots.marks import Line, Mark, Points, Text
from dsplab.plots.panel import Panel

__all__ = ["butterfly_diagram", "butterfly_sums"]

# Column s of the numbers is at x = s and row r at y = -r. A stage's wires cross between these offsets.
_FORK, _JOIN = 0.3, 0.7
_OVERHANG = 0.25
_SUPERSCRIPT = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def butterfly_diagram(run: Stages, *, stage: int | None = None) -> Panel:
    """The flow graph of an FFT, with its numbers rounded to about three digits of the largest.

    Taught in the lab `fft`.

    Parameters:
        run: What `dsplab.fourier.radix2` returned, for 2 to 16 points.
        stage: The stage to highlight, as far as which the numbers are filled in. 0 is the input, and the default is
            the last.

    Returns:
        A `Panel`.

    >>> from dsplab.fourier import radix2
    >>> butterfly_diagram(radix2([1, 0, 2, 1]), stage=1)
    <Panel: 4-point FFT by decimation in time: stage 1 of 2>
    """
    last, length = len(run.values) - 1, run.values.shape[1]
    stage = last if stage is None else stage
    if not 2 <= length <= 16:
        raise ValueError(f"A diagram has room for 2, 4, 8 or 16 points, not {length}.")
    if stage not in range(last + 1):
        raise ValueError(f"The stage of a {length}-point FFT must be from 0 to {last}, not {stage}.")
    row_height = 32 if length == 16 else 42
    rows, beside = np.arange(length), 9 / row_height
    marks: list[Mark] = [_segments(-_OVERHANG, rows, last + _OVERHANG, rows, "grey", 1)]
    for each in range(1, last + 1):
        marks += _stage(run, each, "orange" if each == stage else "grey", beside)
    for column, values in enumerate(run.values):
        texts = [_number(value, run) if column <= stage else "" for value in values]
        color = "blue" if column == stage else None
        marks.append(Text(np.full(length, column), beside - rows, texts, color=color, size=12))
    n, k = (bit_reversal(length), rows) if run.decimation == "time" else (rows, bit_reversal(length))
    left, right = np.full(length, -_OVERHANG - 0.03), np.full(length, last + _OVERHANG + 0.03)
    marks.append(Text(left, -rows, [f"x({index})" for index in n], align="right", size=13))
    marks.append(Text(right, -rows, [f"X({index})" for index in k], align="left", size=13))
    margin = _OVERHANG + 0.1 + 0.05 * last
    return Panel(
        f"{length}-point FFT by decimation in {run.decimation}: stage {stage} of {last}", *marks,
        xlim=(-margin, last + margin), ylim=(0.4 - length, 0.6), height=row_height * length, wide=True, axes=False,
    )  # fmt: skip


def butterfly_sums(run: Stages, stage: int) -> str:
    """The arithmetic of the lowest butterfly in a stage, written out as a readout.

    Taught in the lab `fft`.

    Parameters:
        run: What `dsplab.fourier.radix2` returned.
        stage: From 1 to log2 N.

    Returns:
        One sentence.

    >>> from dsplab.fourier import radix2
    >>> butterfly_sums(radix2([1, 0, 2, 1]), 2)
    'Lowest butterfly: a = −1, b = −1 and W¹ = −1j give a + W¹b = −1+1j and a − W¹b = −1−1j.'
    """
    upper, lower, power = (each[-1] for each in run.butterflies(stage))
    a, b, top, bottom = (
        _number(value, run) for value in run.values[stage - 1 : stage + 1, [upper, lower]].flat
    )
    w, twiddle = _power(power), _complex(np.exp(-2j * np.pi * power / run.values.shape[1]), 2)
    plus, minus = (f"a + {w}b", f"a − {w}b") if run.decimation == "time" else ("a + b", f"(a − b){w}")
    return (
        f"Lowest butterfly: a = {a}, b = {b} and {w} = {twiddle} give {plus} = {top} and {minus} = {bottom}."
    )


def _stage(run: Stages, stage: int, color: str, beside: float) -> list[Mark]:
    """The crossing wires of one stage, their adders, and the factors under each lower wire."""
    upper, lower, powers = run.butterflies(stage)
    fork, join = stage - 1 + _FORK, stage - 1 + _JOIN
    rows, partners = np.append(upper, lower), np.append(lower, upper)
    twiddle_at = fork - 0.1 if run.decimation == "time" else join + 0.22
    under = -lower - beside
    return [
        _segments(
            fork, np.tile(rows, 2), join, np.append(rows, partners), color, 1 if color == "grey" else 1.8
        ),
        Points(np.full(len(rows), join), -rows, color=color),
        Text(np.full(len(lower), join), under, "−", size=13),
        Text(np.full(len(lower), twiddle_at), under, [_power(power) for power in powers], color="green"),
    ]


def _segments(
    left: float, starts: NDArray[np.int64], right: float, ends: NDArray[np.int64], color: str, width: float
) -> Line:
    y = np.column_stack([-starts, -ends, np.full(len(starts), np.nan)])
    return Line(np.tile([left, right, np.nan], len(starts)), y.ravel(), color=color, width=width)


def _power(exponent: int) -> str:
    return "W" + str(exponent).translate(_SUPERSCRIPT)


def _number(value: complex, run: Stages) -> str:
    """Rounded to suit the largest number in the run, so that it fits its column and shows no rounding noise."""
    peak = np.abs(run.values).max() or 1
    decimals = 2 if 1 <= peak < 100 else 2 - int(np.floor(np.log10(peak)))
    return _complex(value, decimals)


def _complex(value: complex, decimals: int) -> str:
    real, imag = (round(float(part), decimals) + 0 for part in (value.real, value.imag))
    text = f"{real:g}" if not imag else f"{imag:g}j" if not real else f"{real:g}{imag:+g}j"
    return text.replace("-", "−")
