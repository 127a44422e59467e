"""Read what a student saved: its cells, which lab it is, and the written answers. Metadata is never used."""

import json
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from dsplab import text
from dsplab.exercises.checks import Checks
from dsplab.grading import limits

_OPENING = re.compile(r"""\bLab\(\s*\\?["'](\w[\w-]*)\\?["']""")
_PLACEHOLDER = re.compile(r"[*_]?double-click to write here[*_]?")
_LONGEST_ANSWER = 20_000


class Unreadable(ValueError):
    """The file is not a notebook of one of the labs; the message says why."""


class Cell(NamedTuple):
    kind: str  # "code", or "text" for Markdown and raw cells
    source: str


def read(data: bytes) -> list[Cell]:
    """The cells, with line endings and trailing space evened out."""
    content = text.decode(data).strip("\ufeff\0 \t\n")
    if not content:
        raise Unreadable("the file is empty")
    if not content.startswith("{"):
        raise Unreadable(f"it is {describe(data)}, not a notebook")
    try:
        document = json.loads(content, strict=False)
    except (ValueError, RecursionError):
        raise Unreadable("the notebook is cut off or damaged: its JSON does not parse") from None
    try:
        cells = [
            Cell("code" if cell["cell_type"] == "code" else "text", _tidy("".join(cell.get("source") or "")))
            for cell in document["cells"]
        ]
    except (AttributeError, KeyError, TypeError):
        raise Unreadable("it is JSON, but not a Jupyter notebook of format 4") from None
    if len(cells) > limits.CELLS or sum(len(cell.source) for cell in cells) > limits.SOURCE_CHARACTERS:
        raise Unreadable(
            f"it is over the limit of {limits.CELLS} cells or {limits.SOURCE_CHARACTERS:,} characters"
        )
    if not any(cell.source for cell in cells):
        raise Unreadable("the notebook is empty")
    return cells


def describe(head: bytes) -> str:
    """What a file that is no notebook seems to be."""
    if head.startswith(b"%PDF"):
        return "a PDF"
    if head.startswith(b"PK"):
        return "an office document"
    return "a web page" if head.lstrip().startswith(b"<") else "some other kind of file"


def _tidy(source: str) -> str:
    whole = source.encode(errors="replace").decode()  # JSON can hold half of a surrogate pair
    return whole.replace("\r\n", "\n").rstrip()


def named_lab(content: str, slugs: Collection[str]) -> str | None:
    """The lab that a `Lab("slug")` in the text opens; it works on a damaged file too."""
    return next((slug for slug in _OPENING.findall(content) if slug in slugs), None)


def recognise(cells: Sequence[Cell], slugs: Collection[str], load: Callable[[str], Checks]) -> str:
    """The lab that the first cell opens or, if that is gone, the one whose exercises the notebook has."""
    code = "\n".join(re.sub(r"(?m)^\s*#.*", "", cell.source) for cell in cells if cell.kind == "code")
    names = set(re.findall(r"""(?m)(?:\.check\(\s*["']|^def |^(?=\w+ *=))(\w+)""", code))
    opened = _OPENING.findall(code)
    for slug in opened:
        if slug in slugs and names & load(slug).exercises.keys():
            return slug
    if opened and not set(opened) & set(slugs):
        raise Unreadable(f"it opens the lab {opened[0]!r}, which has no checks here; is --checks missing?")
    votes = Counter({slug: len(names & load(slug).exercises.keys()) for slug in slugs}).most_common(2)
    if (
        votes
        and votes[0][1] > max([0, *(count for _, count in votes[1:])])
        and (votes[0][1] > 1 or not opened)
    ):
        return votes[0][0]
    if slug := named_lab("\n".join(cell.source for cell in cells), slugs):
        return slug
    raise Unreadable("the notebook is none of the labs: it has neither a Lab(...) line nor their exercises")


def written_answers(cells: Sequence[Cell], issued: Sequence[Cell], names: Iterable[str]) -> dict[str, str]:
    """What the student wrote between each question and the lab's next cell, in one cell or several."""
    lesson = [cell.source for cell in issued if "Your answer (" not in cell.source]
    answers = {}
    for name in names:
        label = re.escape(name.replace("_", " "))
        marker = re.compile(rf"\**Your answer \({label}\):?\**:?")
        question = re.compile(rf"Question \({label}\)")
        found = []
        collecting = False
        for cell in cells:
            if match := marker.search(cell.source):
                found.append(cell.source[match.end() :])
                collecting = True
            elif question.search(cell.source):
                asked = next((source for source in lesson if question.search(source)), cell.source)
                found.append(cell.source[len(asked) :] if cell.source.startswith(asked) else "")
                collecting = True
            elif cell.source in lesson or _starts_something_else(cell):
                collecting = False
            elif collecting:
                found.append(cell.source)
        parts = (_PLACEHOLDER.sub("", part).strip() for part in found)
        answers[name] = "\n\n".join(dict.fromkeys(filter(None, parts)))[:_LONGEST_ANSWER]
    return answers


def _starts_something_else(cell: Cell) -> bool:
    if cell.kind == "code":
        return bool(re.search(r"(?m)^(def |lab\.|\w+ *=|@)", cell.source))
    return bool(re.search(r"^## |\*\*Exercise|Question \(|Your answer \(", cell.source))
