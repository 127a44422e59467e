"""Load a lab's checks file."""

import functools
import runpy
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from dsplab import catalog
from dsplab.exercises.exercise import Exercise, Written


@dataclass(frozen=True)
class Checks:
    """A lab's exercises and written questions by name, in order, and the files that declare them."""

    slug: str
    exercises: dict[str, Exercise]
    written: dict[str, Written]
    files: tuple[Path, ...]


def available(folders: Sequence[Path] = ()) -> dict[str, tuple[Path, ...]]:
    """The checks files of each lab: the course's own, then any of the same name in `folders`."""
    found: dict[str, tuple[Path, ...]] = {}
    for folder in dict.fromkeys(folder.resolve() for folder in (catalog.CHECKS, *folders)):
        for path in sorted(folder.glob("[!_.]*.py")):
            found[path.stem] = (*found.get(path.stem, ()), path)
    return found


@functools.cache
def _declared(path: Path, _modified: int) -> dict[str, Exercise | Written]:
    try:
        namespace = runpy.run_path(str(path))
    except Exception as error:
        raise ValueError(f"The checks file {path} does not run: {type(error).__name__}: {error}") from error
    declared = {name: item for name, item in namespace.items() if isinstance(item, Exercise | Written)}
    for name, item in declared.items():
        item.name = name
    return declared


def load(slug: str, folders: Sequence[Path] = ()) -> Checks:
    """A lab's checks. A later file adds exercises, or replaces those of the same name."""
    files = available(folders)
    if slug not in files:
        raise catalog.unknown_name("lab", slug, files)
    declared = {name: item for f in files[slug] for name, item in _declared(f, f.stat().st_mtime_ns).items()}
    if not declared:
        raise ValueError(f"The checks file {files[slug][-1]} declares no exercise.")
    return Checks(
        slug,
        {name: item for name, item in declared.items() if isinstance(item, Exercise)},
        {name: item for name, item in declared.items() if isinstance(item, Written)},
        files[slug],
    )
