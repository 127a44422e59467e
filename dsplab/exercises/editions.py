"""The editions of a lab: each notebook that was ever issued under its slug, and what that one asks."""

import contextlib
import json
import re
import tomllib
from collections.abc import Sequence
from pathlib import Path

from dsplab import catalog

_ASKED = re.compile(r'^lab\.check\("(\w+)"|^\*\*Your answer \(([\w ]+)\):', flags=re.M)


def notebooks(slug: str, folders: Sequence[Path] = ()) -> dict[int, Path]:
    """By number, from 1. The last is today's; a lab from outside the course has none."""
    if any(is_namesake(slug, folder) for folder in folders):
        return {}
    earlier = sorted(catalog.EDITIONS.glob(f"*/{slug}.ipynb"), key=lambda path: int(path.parent.name))
    today = catalog.notebooks().get(slug)
    return dict(enumerate([*earlier, today], start=1)) if today else {}


def is_namesake(slug: str, folder: Path) -> bool:
    """Does this checks folder belong to someone's own lab, whose slug the course has come to use too?"""
    if not (folder / f"{slug}.py").exists():
        return False
    theirs = catalog.notebooks(folder.resolve().parent).get(slug)
    ours = {name for path in notebooks(slug).values() for name in asked(path)}
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError):  # it may be a damaged copy of ours
        names = asked(theirs) if theirs and ours else []
        return sum(name in ours for name in names) < len(names) / 2
    return False


def asked(notebook: Path) -> list[str]:
    """The names of its exercises and written questions, in order."""
    text = "\n".join("".join(cell["source"]) for cell in json.loads(notebook.read_bytes())["cells"])
    return [exercise or question.replace(" ", "_") for exercise, question in _ASKED.findall(text)]


def successors(slug: str) -> list[str]:
    """The labs to which some of this lab's exercises have moved."""
    return list(tomllib.loads((catalog.EDITIONS / "moved.toml").read_text(encoding="utf-8")).get(slug, []))
