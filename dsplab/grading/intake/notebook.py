"""Read what a student saved: its cells, and which lab and edition it is. Metadata is never used."""

import json
import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

from dsplab import text
from dsplab.grading import limits

_OPENING = re.compile(r"""\bLab\(\s*\\?["'](\w[\w-]*)\\?["']""")
_EDITION = re.compile(r"\bLab\([^()]*?(?:edition\s*=\s*(\d{1,3})[^()]*)?\)")
_INLINE_PICTURE = re.compile(r"data:(image/\w+);base64,([\w+/=]+)")


class Unreadable(ValueError):
    """The file is not a notebook of one of the labs; the message says why."""


class Cell(NamedTuple):
    kind: str  # "code", or "text" for Markdown and raw cells
    source: str
    id: str = ""
    pictures: Mapping[str, Any] = {}  # pasted into a text cell or drawn by a code cell: MIME bundles by name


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
        cells = [_cell(cell) for cell in document["cells"]]
    except (AttributeError, KeyError, TypeError):
        raise Unreadable("it is JSON, but not a Jupyter notebook of format 4") from None
    if len(cells) > limits.CELLS or sum(len(cell.source) for cell in cells) > limits.SOURCE_CHARACTERS:
        raise Unreadable(
            f"it is over the limit of {limits.CELLS} cells or {limits.SOURCE_CHARACTERS:,} characters"
        )
    if not any(cell.source for cell in cells):
        raise Unreadable("the notebook is empty")
    return cells


def _cell(cell: dict[str, Any]) -> Cell:
    source, name = _tidy("".join(cell.get("source") or "")), str(cell.get("id") or "")
    if cell["cell_type"] == "code":
        outputs = cell["outputs"] if isinstance(cell.get("outputs"), list) else []
        drawn = {
            f"figure {n}": output.get("data") for n, output in enumerate(outputs) if isinstance(output, dict)
        }
        return Cell("code", source, name, drawn)
    pasted = dict(cell["attachments"]) if isinstance(cell.get("attachments"), dict) else {}

    def attach(match: re.Match[str]) -> str:  # Colab pastes a picture into the text itself
        pasted[f"inline{match.start()}"] = {match[1]: match[2]}
        return f"attachment:inline{match.start()}"

    return Cell("text", _INLINE_PICTURE.sub(attach, source), name, pasted)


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


def _code(cells: Sequence[Cell]) -> str:
    return "\n".join(re.sub(r"(?m)^\s*#.*", "", cell.source) for cell in cells if cell.kind == "code")


def _names(code: str) -> set[str]:
    """Those that it checks or defines."""
    return set(re.findall(r"""(?m)(?:\.check\(\s*["']|^def |^(?=\w+ *=))(\w+)""", code))


def recognise(
    cells: Sequence[Cell], slugs: Collection[str], exercises: Callable[[str], Mapping[int, set[str]]]
) -> str:
    """The lab that the first cell opens or, if that is gone, the one whose exercises the notebook has."""
    code = _code(cells)
    names, opened = _names(code), _OPENING.findall(code)

    def shared(slug: str) -> int:
        return max(len(names & each) for each in exercises(slug).values())

    for slug in opened:
        if slug in slugs and shared(slug):
            return slug
    if opened and not set(opened) & set(slugs):
        raise Unreadable(f"it opens the lab {opened[0]!r}, which has no checks here; is --checks missing?")
    votes = Counter({slug: shared(slug) for slug in slugs}).most_common(2)
    if (
        votes
        and votes[0][1] > max([0, *(count for _, count in votes[1:])])
        and (votes[0][1] > 1 or not opened)
    ):
        return votes[0][0]
    if slug := named_lab("\n".join(cell.source for cell in cells), slugs):
        return slug
    raise Unreadable("the notebook is none of the labs: it has neither a Lab(...) line nor their exercises")


def edition(
    cells: Sequence[Cell], issued: Mapping[int, list[Cell]], exercises: Mapping[int, set[str]]
) -> int:
    """The edition with which it shares the most cells and exercises.

    Its `Lab(...)` line is only one vote, so that editing that line cannot change what it is marked out of.
    """
    code, sources = _code(cells), {cell.source for cell in cells}
    names, line = _names(code), _EDITION.search(code)
    stated = int(line[1] or 1) if line else None

    def likeness(number: int) -> tuple[int, bool, int]:
        shared = len(sources & {cell.source for cell in issued[number]}) + len(names & exercises[number])
        return shared + (number == stated), number == stated, number

    best = max(issued, key=likeness)
    if (
        stated
        and stated > max(issued)
        and len(sources & {cell.source for cell in issued[best]}) < len(sources) / 2
    ):
        raise Unreadable(
            f"it is edition {stated} of its lab, which is newer than this dsplab; upgrade dsplab"
        )
    return best
