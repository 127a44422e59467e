"""Read and write CSV files that pass through spreadsheets."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from dsplab import text
from dsplab.grading.store import replacing

_FORMULA = re.compile(r"\s*[=+@].|\s*-.|[\t\r]", re.DOTALL)
_MARK = re.compile(r"(\d+([.,]\d*)?|[.,]\d+)([eE][+-]\d\d)?")  # the exponent as spreadsheets write it


def write(path: Path, rows: Iterable[Sequence[object]]) -> None:
    """UTF-8 with the mark that Excel needs. Text that would run as a formula gets a leading apostrophe."""
    with replacing(path, "utf-8-sig") as file:
        csv.writer(file).writerows([_as_cell(item) for item in row] for row in rows)


def _as_cell(item: object) -> str:
    if isinstance(item, str):
        return f"'{item}" if _FORMULA.match(item) else item
    return "" if item is None else f"{round(item, 2):.10g}" if isinstance(item, float) else str(item)


def read(path: Path) -> list[list[str]]:
    """The rows that are not blank, in any common encoding, separated by commas, semicolons or tabs."""
    data = path.read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError(f"{path} is a workbook. Save it as CSV.")
    content = re.sub(r'\A"?sep=.*\n', "", text.decode(data).lstrip("\ufeff").rstrip("\0\x1a"))
    try:
        tables = [list(csv.reader(io.StringIO(content), delimiter=d, skipinitialspace=True)) for d in "\t;|,"]
    except csv.Error as error:
        raise ValueError(f"{path} is not a readable CSV file: {error}.") from None
    table = next((t for t in tables if sum(len(row) > 1 for row in t) > sum(map(bool, t)) / 2), tables[-1])
    rows = [[_from_cell(cell.replace("\u00a0", " ").strip()) for cell in row] for row in table]
    return [row for row in rows if any(row)]


def _from_cell(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell


def number(cell: str) -> float | None:
    """A mark as people type it, with a decimal point or comma; None if it is not one."""
    return float(cell.replace(",", ".")) if _MARK.fullmatch(cell) else None
