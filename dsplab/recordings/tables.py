"""Find the block of numbers in a CSV or text file, however it was saved."""

import csv
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dsplab import text
from dsplab.recordings import timing

_NUMBER = re.compile(r"[-+]?((\d{1,3}([ ']\d{3})+|\d)[\d.,]*|[.,]\d+)([eE][-+]?\d+)?")
_ALMOST_A_NUMBER = re.compile(
    r"[-+(<>~]?[\d.,]*\d ?[^\d]{0,8}"
)  # "1.5 V", "12*": never passed over in silence
_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "inf", "-inf", "#div/0!", "#value!"}
_SEPARATORS = ("\t", ";", "|", ",", " ")
_TYPOGRAPHY = str.maketrans({"−": "-", "\ufeff": "", "\u200b": "", "\x1a": ""})


@dataclass
class _Table:
    above: list[str]  # the lines before the numbers
    names: list[str]
    columns: list[list[str]]
    lines: list[int]  # the file's line number for each row


def read(data: bytes, fs: float | None) -> tuple[NDArray[np.float64], float]:
    """The channels of a table, one per column, and its rate: from the file if it gives one, else `fs`."""
    content = unicodedata.normalize("NFKC", text.decode(data)).translate(_TYPOGRAPHY).rstrip("\0")
    if "\0" in content:
        raise ValueError("this is neither a sound file nor text. Use WAV, FLAC, OGG, MP3 or CSV.")
    table = _table(content.split("\n"))
    mark = _decimal_mark(table)
    names, columns = [], []
    for name, cells in zip(table.names, table.columns, strict=True):
        if all(map(timing.CLOCK.fullmatch, cells)):
            names.append("time (s)")
            columns.append(timing.clock_seconds(cells))
        else:
            names.append(name)
            columns.append(_numbers(cells, table.lines, mark))
    return timing.split(names, columns, table.above, table.lines, fs)


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or timing.CLOCK.fullmatch(cell))


def _cells(line: str, separator: str) -> list[str]:
    if '"' in line:
        cells = next(csv.reader([line.strip(" ")[:100_000]], delimiter=separator, skipinitialspace=True), [])
    else:
        cells = line.split(None if separator == " " else separator)
    return [cell.strip().lstrip("'") for cell in cells]


def _separator(lines: Sequence[str]) -> str:
    """The first separator that cuts most of the last lines into numbers."""
    sample = [line for line in lines[-2000:] if line.strip(" \t;,|")][-200:]

    def cuts(separator: str) -> bool:
        rows = [_cells(line, separator) for line in sample]
        if separator == ",":  # "0,5 1,5" has decimal commas, and spaces between its columns
            rows = [row for row in rows if not any(re.fullmatch(r"[-+]?\d+ +[-+]?\d+", cell) for cell in row)]
        numeric = [row for row in rows if any(map(_is_number, row))]
        tail = sample[-max(len(numeric), 1) :]
        return sum(len(row) > 1 for row in numeric) > len(tail) / 2 and len(numeric) >= min(2, len(sample))

    separator = next(filter(cuts, _SEPARATORS), "\t")
    if separator == "," and _one_column_with_decimal_commas(lines, sample):
        return "\t"
    return separator


def _one_column_with_decimal_commas(lines: Sequence[str], sample: Sequence[str]) -> bool:
    """Is "0,25" one number or two?"""
    rows = [line.strip() for line in sample if _NUMBER.fullmatch(line.strip())]
    if len(rows) < len(sample) / 2 or not all(
        re.fullmatch(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?", r) for r in rows
    ):
        return False
    first = next(i for i, line in enumerate(lines) if _NUMBER.fullmatch(line.strip()))
    header = [line for line in lines[:first] if line.strip()][-1:]
    if header and len(_cells(header[0], ",")) == 2:
        return False
    if header or any("," not in row or re.search(r",0\d|^-0,", row) for row in rows):
        return True
    raise ValueError(
        f"line {first + 1}, {lines[first].strip()!r}, could be one number with a decimal comma, or two columns. "
        "Add a first line that names the column or columns."
    )


def _numeric_columns(cells: list[str]) -> frozenset[int]:
    if cells[0].startswith(("#", "%")):
        return frozenset()
    return frozenset(
        i for i, cell in enumerate(cells) if _is_number(cell) or _ALMOST_A_NUMBER.fullmatch(cell)
    )


def _table(lines: list[str]) -> _Table:
    separator = _separator(lines)
    rows = [(number, _cells(line, separator)) for number, line in enumerate(lines, start=1)]
    rows = [
        (number, cells) for number, cells in rows if any(cells) and not cells[0].lower().startswith("sep=")
    ]

    patterns = [_numeric_columns(cells) for _, cells in rows]
    common = [found for found in patterns[-500:] if found]
    if not common:
        raise ValueError("no columns of numbers were found. Save the samples as CSV, one row per instant.")
    usual = max(dict.fromkeys(reversed(common)), key=common.count)
    first, last = _block(rows, patterns, usual)
    body = [
        (number, cells) for number, cells in rows[first : last + 1] if not cells[0].startswith(("# ", "%"))
    ]
    if len(body) == 1:  # all the samples on one line
        number, cells = body[0]
        samples = [cells[index] for index in sorted(usual)]
        return _Table(lines[: number - 1], [""], [samples], [number] * len(samples))
    for number, cells in body:
        if any(map(_is_number, cells[max(usual) + 1 :])):
            raise ValueError(
                f"line {number} has more columns than the rest. Mend it, or fill the other rows."
            )
    if len(usual) == 1 and (blank := _first_skipped_line(body, lines)):
        raise ValueError(f"line {blank} is blank, a gap in the samples. Fill it in or delete the line.")
    return _Table(
        lines[: body[0][0] - 1],
        _names([cells for _, cells in rows[:first]], sorted(usual)),
        [[cells[index] if index < len(cells) else "" for _, cells in body] for index in sorted(usual)],
        [number for number, _ in body],
    )


def _block(
    rows: Sequence[tuple[int, list[str]]], patterns: list[frozenset[int]], usual: frozenset[int]
) -> tuple[int, int]:
    """The first and last row of data. Rows at either end that merely lack a value belong to it."""

    def is_data(index: int) -> bool:
        cells = rows[index][1]
        if len(usual) > 1 and min(usual) in patterns[index]:  # it has its time, whatever became of its value
            return True
        under_a_header = index > 0 and not patterns[index - 1] and len(rows[index - 1][1]) == len(cells)
        if patterns[index] & usual and under_a_header:
            return True
        present = [cells[i] for i in usual if i < len(cells)]
        return any(present) and all(_is_number(cell) or cell.lower() in _MISSING for cell in present)

    full = [index for index, found in enumerate(patterns) if found >= usual]
    first, last = full[0], full[-1]
    while first > 0 and is_data(first - 1):
        first -= 1
    while last + 1 < len(rows) and is_data(last + 1):
        last += 1
    return first, last


def _first_skipped_line(body: Sequence[tuple[int, list[str]]], lines: Sequence[str]) -> int | None:
    """In a single column, an empty line is a lost sample, unless every row is followed by one."""
    numbers = np.array([number for number, _ in body])
    steps = np.diff(numbers)
    skipped = [int(number) + 1 for number in numbers[:-1][steps > steps.min()]]
    return next((number for number in skipped if not lines[number - 1].strip(' \t;,"')), None)


def _names(above: Sequence[list[str]], columns: Sequence[int]) -> list[str]:
    """Column names from the last line above the data, joined to the one before if it holds only units."""

    def fields(cells: list[str]) -> list[str]:
        cells = [cell.lstrip("#% ") for cell in cells if cell not in ("#", "%")]
        if len(cells) > columns[-1] + 1:  # cut at spaces, "time (s)" has become two cells
            cells = (
                re.split(r" (?![(\[])", " ".join(cells)) if any(c[:1] in ("(", "[") for c in cells) else cells
            )
        return [cells[index] if index < len(cells) else "" for index in columns]

    headers = [fields(cells) for cells in above if any(re.search(r"\w", cell) for cell in cells)][-2:]
    if len(headers) == 2 and timing.is_unit(headers[1][0]):
        return [f"{name} ({unit.strip('()[]')})" for name, unit in zip(*headers, strict=True)]
    return headers[-1] if headers else [""] * len(columns)


def _decimal_mark(table: _Table) -> str:
    cells = [cell for column in table.columns for cell in column if _NUMBER.fullmatch(cell)]
    commas = [cell for cell in cells if "," in cell]
    if not commas:
        return "."
    if both := next((cell for cell in commas if "." in cell), None):
        return max(".,", key=both.rindex)
    grouped = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+")
    if not all(map(grouped.fullmatch, commas)):
        return ","
    if any("." in cell or cell.count(",") > 1 for cell in cells):
        return "."
    raise ValueError(
        f"the comma in {commas[0]!r} could mark decimals or thousands. Save the numbers with a decimal point "
        "and no thousands separator."
    )


def _numbers(cells: Sequence[str], lines: Sequence[int], mark: str) -> NDArray[np.float64]:
    group = "," if mark == "." else "."
    grouped = re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{group}\d{{3}})+(\{mark}\d*)?")
    values = np.empty(len(cells))
    for row, cell in enumerate(cells):
        cell = cell.replace(" ", "").replace("'", "")
        try:
            if group in cell and not grouped.fullmatch(cell):
                raise ValueError
            values[row] = float(cell.replace(group, "").replace(",", "."))
        except ValueError:
            values[row] = np.nan
    if len(bad := np.flatnonzero(~np.isfinite(values))):
        cell, line = cells[bad[0]], lines[bad[0]]
        if cell.lower() in _MISSING:
            raise ValueError(
                f"line {line} has a gap: a value is missing. Fill it in, or keep the rows on one side."
            )
        raise ValueError(
            f"line {line} has {cell[:40]!r} where a number like the others should be. Mend or delete it."
        )
    return values
