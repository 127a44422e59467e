"""From the paths given to one hand-in per student and lab. Every file is accounted for."""

import json
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from dsplab import catalog, text
from dsplab.grading import files, lms, notebook
from dsplab.grading.labs import Labs
from dsplab.grading.lms import Origin, Student
from dsplab.grading.notebook import Cell


@dataclass(eq=False)
class File:
    """One file that was handed in. A readable notebook's cells wait on disk, so that memory stays flat."""

    path: str
    argument: str
    lab: str = ""
    staged: Path | None = None
    problem: str = ""
    meant_as_notebook: bool = False
    is_receipt: bool = False
    origin: Origin = Origin(Student(""))
    fate: str = ""
    result: str = ""  # the key of its stored result

    def cells(self) -> list[Cell]:
        assert self.staged
        return [Cell(*cell) for cell in json.loads(self.staged.read_bytes())]


@dataclass
class HandIn:
    """What one student gave for one lab. With no candidate to grade, the notes say why."""

    student: Student
    lab: str
    files: list[File]
    candidates: list[File] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def collect(paths: Sequence[Path], labs: Labs, staging: Path, skip: Collection[Path]) -> list[HandIn]:
    arguments = {path.resolve(): path for path in paths}.values()
    found = [file for n, path in enumerate(arguments) for file in _read(path, labs, staging / str(n), skip)]
    if not found:
        raise ValueError(f"There are no files to grade in {', '.join(map(str, paths))}.")
    by_student = defaultdict(list)
    for file in found:
        by_student[file.origin.student.key].append(file)
    assigned = {file.lab for file in found if file.staged}
    only_lab = min(assigned) if len(assigned) == 1 else ""
    hand_ins = [hand_in for own in by_student.values() for hand_in in _hand_ins(own, only_lab)]
    return sorted(
        hand_ins, key=lambda hand_in: (hand_in.student.name.casefold(), hand_in.student, hand_in.lab)
    )


def _read(path: Path, labs: Labs, staging: Path, skip: Collection[Path]) -> list[File]:
    staging.mkdir(parents=True)
    found, places, users = [], [], {}
    for number, each in enumerate(files.walk(path, skip)):
        name = each.parts[-1].lower()
        file = File("/".join(each.parts), str(path), problem=each.problem)
        file.meant_as_notebook = bool(each.problem) or ".ipynb" in name
        if receipt := lms.receipt_user(each.parts, text.decode(each.data[:500])):
            users[receipt[0]] = receipt[1]
            file.is_receipt, file.problem = True, "it is Blackboard's receipt, not a notebook"
        elif not each.problem:
            _stage(file, each.data, labs, staging / f"{number}.json")
        if name == catalog.INDEX.name and not file.staged:
            file.meant_as_notebook = False
        found.append(file)
        places.append(each.parts)
    chapters = {re.sub(r"^\d+_", "", path.parent.name) for path in catalog.notebooks().values()}
    lab_words = {*labs.slugs, *chapters, catalog.INDEX.stem}
    for file, origin in zip(found, lms.origins(places, users, lab_words, not path.is_dir()), strict=True):
        file.origin = origin
    return found


def _stage(file: File, data: bytes, labs: Labs, target: Path) -> None:
    try:
        cells = notebook.read(data)
        file.lab = notebook.recognise(cells, labs.slugs, labs.checks)
    except notebook.Unreadable as error:
        file.problem = str(error)
        file.lab = notebook.named_lab(text.decode(data[:1_000_000]), labs.slugs) or ""
    else:
        target.write_text(json.dumps(cells))
        file.staged = target


def _hand_ins(own: list[File], only_lab: str) -> Iterator[HandIn]:
    """One student's files, sorted by lab."""
    notebooks = [file for file in own if file.staged or file.meant_as_notebook]
    work = set(notebooks or [file for file in own if not file.is_receipt] or own)
    by_lab, extras = defaultdict(list), []
    for file in own:
        if file in work:
            by_lab[file.lab or only_lab].append(file)
        else:
            file.fate = f"ignored: {file.problem}"
            extras.append(file)
    student = own[0].origin.student
    for lab, group in by_lab.items():
        sources = list(dict.fromkeys(file.argument for file in group))
        if student.system or len(sources) == 1:
            yield _choose(student, lab, group, extras)
        else:  # one name in two folders may be two people
            for source in sources:
                there = [file for file in group if file.argument == source]
                yield _choose(replace(student, id=source), lab, there, extras if source == sources[0] else [])
        extras = []


def _choose(student: Student, lab: str, group: list[File], extras: list[File]) -> HandIn:
    """The readable notebooks of the latest attempt that has any."""
    latest = max((file.origin.attempt for file in group if file.staged), default=0)
    hand_in = HandIn(student, lab, group + extras)
    for file in group:
        if file.origin.attempt < latest:
            file.fate = "replaced by a later attempt"
        elif file.staged:
            hand_in.candidates.append(file)
        else:
            file.fate = f"unreadable: {file.problem}"
            hand_in.notes.append(f"{file.path}: {file.problem}")
    if (
        student.system == "blackboard"
        and hand_in.candidates
        and any(f.origin.attempt > latest for f in extras)
    ):
        hand_in.notes.append("a later attempt holds no notebook for this lab, so an earlier one was graded")
    return hand_in
