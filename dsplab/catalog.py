"""Where the course's notebooks, checks and solutions are, in a checkout or an installed wheel."""

import difflib
import re
from collections.abc import Iterable
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
LABS = _PACKAGE / "labs" if (_PACKAGE / "labs").is_dir() else _PACKAGE.parent / "labs"
INDEX = LABS / "index.ipynb"
CHECKS = LABS / "checks"
SOLUTIONS = LABS / "solutions"
EDITIONS = LABS / "editions"  # the notebooks of earlier releases, a folder for each edition


def notebooks(folder: Path = LABS) -> dict[str, Path]:
    """The lab notebooks in a folder and its chapter folders, by slug, in course order."""
    paths = sorted([*folder.glob("*.ipynb"), *folder.glob("[!.]*/*.ipynb")])
    return {re.sub(r"^\d+_", "", path.stem): path for path in paths if path.name != INDEX.name}


def unknown_name(kind: str, name: str, known: Iterable[str]) -> ValueError:
    """The error for a mistyped name: it offers the nearest one, or else all of them."""
    known = list(known)
    nearest = difflib.get_close_matches(str(name), known, n=1)
    advice = f"Did you mean {nearest[0]!r}?" if nearest else f"Choose from: {', '.join(known)}."
    return ValueError(f"There is no {kind} called {name!r}. {advice}")
