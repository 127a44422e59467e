"""Load a lab's checks file."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from dsplab import catalog
from dsplab.exercises import editions
from dsplab.exercises.exercise import Exercise, Written
from dsplab.exercises.problems import Problem

Sources = tuple[
    tuple[str, str], ...
]  # the name and text of each file, so that checks can travel to a cluster


@dataclass(frozen=True)
class Checks:
    """A lab's exercises and written questions by name, in order, and the code that declares them."""

    slug: str
    exercises: dict[str, Exercise]
    written: dict[str, Written]
    sources: Sources
    others: dict[str, Exercise] = field(default_factory=dict)  # of other editions: they earn nothing here

    @property
    def problems(self) -> dict[str, Problem]:
        """The exercises in which each student has their own numbers."""
        return {
            name: each for name, each in (self.exercises | self.others).items() if isinstance(each, Problem)
        }

    @property
    def points(self) -> float:
        """What the checked exercises are worth together."""
        return sum(exercise.points for exercise in self.exercises.values())


def available(folders: Sequence[Path] = ()) -> dict[str, tuple[Path, ...]]:
    """The checks files of each lab: the course's own, then any of the same name in `folders`."""
    found: dict[str, tuple[Path, ...]] = {}
    for folder in dict.fromkeys(folder.resolve() for folder in (catalog.CHECKS, *folders)):
        for path in sorted(folder.glob("[!_.]*.py")):
            alone = path.stem not in found or editions.is_namesake(path.stem, folder)
            found[path.stem] = (path,) if alone else (*found[path.stem], path)
    return found


def needed(slug: str, folders: Sequence[Path]) -> list[Path]:
    """Those of the folders that a student's notebook reads: none for a lab of the course."""
    return [each for each in folders if slug not in available() or editions.is_namesake(slug, each)]


def load(slug: str, folders: Sequence[Path] = (), edition: int | None = None) -> Checks:
    """The checks of one edition of a lab, by default today's.

    A later file adds exercises, or replaces those of the same name.
    """
    files = available(folders)
    if slug not in files:
        raise catalog.unknown_name("lab", slug, files)
    own = from_sources(slug, _read(files[slug]))
    issued = editions.notebooks(slug, folders)
    asked = {number: editions.asked(path) for number, path in issued.items()} or {1: []}
    if edition not in (None, *asked):
        raise ValueError(
            f"This dsplab has no edition {edition!r} of the lab {slug!r}: its latest is {max(asked)}. "
            "If the notebook is newer than the package, upgrade dsplab."
        )
    in_some_edition = {name for names in asked.values() for name in names}
    added = [name for name in [*own.exercises, *own.written] if name not in in_some_edition]
    names, whole = [*asked[edition or max(asked)], *added], own
    if set(names) - own.exercises.keys() - own.written.keys():
        moved = [catalog.CHECKS / f"{other}.py" for other in editions.successors(slug)]
        whole = from_sources(slug, _read(moved) + own.sources)
    return replace(
        whole,
        exercises={name: whole.exercises[name] for name in names if name in whole.exercises},
        written={name: whole.written[name] for name in names if name in whole.written},
        others={name: exercise for name, exercise in own.exercises.items() if name not in names},
    )


def _read(paths: Sequence[Path]) -> Sources:
    return tuple((str(path), path.read_text(encoding="utf-8-sig")) for path in paths)


@functools.cache
def from_sources(slug: str, sources: Sources) -> Checks:
    """Everything that the files declare, whichever edition it belongs to."""
    declared: dict[str, Exercise | Written] = {}
    for path, text in sources:
        namespace: dict[str, Any] = {"__name__": __name__}
        try:
            exec(compile(text, path, "exec"), namespace)
        except Exception as error:
            raise ValueError(
                f"The checks file {path} does not run: {type(error).__name__}: {error}"
            ) from error
        found = {name: item for name, item in namespace.items() if isinstance(item, Exercise | Written)}
        if not found:
            raise ValueError(f"The checks file {path} declares no exercise.")
        declared |= found
    for name, item in declared.items():
        item.name = name
    return Checks(
        slug,
        {name: item for name, item in declared.items() if isinstance(item, Exercise)},
        {name: item for name, item in declared.items() if isinstance(item, Written)},
        sources,
    )
