"""From the paths given to one hand-in per student and lab. Every file is accounted for."""

import hashlib
import json
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from dsplab import catalog, text
from dsplab.grading import lms
from dsplab.grading.intake import answers, files, notebook
from dsplab.grading.intake.answers import Writing
from dsplab.grading.intake.notebook import Cell
from dsplab.grading.labs import Labs
from dsplab.grading.lms.student import Student
from dsplab.grading.lms.system import Download, Origin, Parts

_CHECKPOINT = re.compile(r"-checkpoint(?=\.ipynb$)")


@dataclass(eq=False)
class File:
    """One file that was handed in. A readable notebook's content waits on disk, so that memory stays flat."""

    path: str
    source: Path  # the argument under which it was found
    digest: str = ""
    lab: str = ""
    edition: int = 1
    staged: Path | None = None
    problem: str = ""
    meant_as_notebook: bool = False
    origin: Origin = Origin(Student(""))
    fate: str = ""
    result: str = ""  # the key of its stored result

    def cells(self) -> list[Cell]:
        assert self.staged
        return [Cell(*cell) for cell in json.loads(self.staged.read_bytes())]

    def writings(self) -> dict[str, Writing]:
        assert self.staged
        return dict(json.loads(self.staged.with_suffix(".written").read_bytes()))


@dataclass
class HandIn:
    """What one student gave for one lab. With no candidate to grade, the notes say why."""

    student: Student
    lab: str
    files: list[File]
    candidates: list[File] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    stray: bool = False  # the rest of the class handed in another lab


@dataclass
class Intake:
    """Reads the arguments of one run."""

    labs: Labs
    staging: Path
    skip: Collection[Path] = ()
    system: str | None = None  # as --lms names it
    listed_ids: Collection[str] = ()
    formats: dict[Path, str] = field(default_factory=dict)  # what each argument was read as
    lms_files: list[File] = field(default_factory=list)  # which belong to no student

    def collect(self, paths: Sequence[Path]) -> list[HandIn]:
        arguments = {path.resolve(): path for path in paths}.values()
        found = [file for path in arguments for file in self._read(path)]
        if not found:
            raise ValueError(f"There are no files to grade in {', '.join(map(str, paths))}.")
        by_student = defaultdict(list)
        for file in found:
            by_student[file.origin.student.key].append(file)
        assigned = {path: _assigned([file for file in found if file.source == path]) for path in arguments}
        hand_ins = [hand_in for own in by_student.values() for hand_in in _hand_ins(own, assigned)]
        return sorted(hand_ins, key=lambda each: (each.student.name.casefold(), each.student, each.lab))

    def _read(self, path: Path) -> list[File]:
        found, places, texts = [], [], {}
        for each in files.walk(path, self.skip):
            name = each.parts[-1]
            file = File(
                "/".join(each.parts), path, hashlib.sha256(each.data).hexdigest(), problem=each.problem
            )
            if not each.problem:
                self._stage(file, each.data)
            broken = each.problem not in ("", files.EMPTY_FOLDER)
            file.meant_as_notebook = broken or (
                ".ipynb" in name.lower() and name.lower() != catalog.INDEX.name
            )
            if any(system.own_files.fullmatch(name) for system in lms.SYSTEMS.values()):
                texts[each.parts] = text.decode(each.data)
            found.append(file)
            places.append(_as_original(each.parts))
        chapters = {re.sub(r"^\d+_", "", path.parent.name) for path in catalog.notebooks().values()}
        lab_words = {*self.labs.slugs, *chapters, catalog.INDEX.stem}
        download = Download(places, texts, not path.is_dir(), lab_words, self.listed_ids)
        try:
            origins, self.formats[path] = lms.origins(download, self.system)
        except ValueError as error:
            raise ValueError(f"{path}: {error}.") from None
        for file, origin in zip(found, origins, strict=True):
            if not origin or origin.is_receipt:
                file.problem, file.meant_as_notebook = "it is the LMS's own record, not a notebook", False
                file.fate = f"ignored: {file.problem}"
            if origin:
                file.origin = origin
            else:
                self.lms_files.append(file)
        return [file for file, origin in zip(found, origins, strict=True) if origin]

    def _stage(self, file: File, data: bytes) -> None:
        try:
            cells = notebook.read(data)
            file.lab = notebook.recognise(cells, self.labs.slugs, self.labs.exercises)
            file.edition = notebook.edition(cells, self.labs.issued(file.lab), self.labs.exercises(file.lab))
        except notebook.Unreadable as error:
            file.problem = str(error)
            file.lab = notebook.named_lab(text.decode(data[:1_000_000]), self.labs.slugs) or ""
            return
        checks, issued = self.labs.checks(file.lab, file.edition), self.labs.issued(file.lab)[file.edition]
        writings = {name: answers.collect(cells, issued, name, checks.exercises) for name in checks.written}
        file.staged = self.staging / f"{file.digest}.json"
        file.staged.write_text(json.dumps([cell[:2] for cell in cells]))
        file.staged.with_suffix(".written").write_text(json.dumps(writings))


def _as_original(parts: Parts) -> Parts:
    """A checkpoint is the same student's as the notebook that it was saved from."""
    return (*(part for part in parts[:-1] if part != files.CHECKPOINTS), _CHECKPOINT.sub("", parts[-1]))


def _is_checkpoint(file: File) -> bool:
    return bool(_CHECKPOINT.search(file.path)) or f"{files.CHECKPOINTS}/" in file.path


def _assigned(found: Sequence[File]) -> list[str]:
    """The labs that a download is about: those that over half as many handed in as the commonest."""
    counts = Counter(lab for lab, _ in {(file.lab, file.origin.student) for file in found if file.staged})
    return [lab for lab, count in counts.items() if count > max(counts.values()) / 2]


def _hand_ins(own: list[File], assigned: dict[Path, list[str]]) -> Iterator[HandIn]:
    """One student's files, sorted by lab."""
    has_notebook = any(file.staged and not _is_checkpoint(file) for file in own)
    for file in own:
        if has_notebook and _is_checkpoint(file):
            file.staged, file.meant_as_notebook = None, False
            file.problem = "it is Jupyter's automatic backup"
    notebooks = [file for file in own if file.staged or file.meant_as_notebook]
    work = set(notebooks or [file for file in own if not file.origin.is_receipt] or own)
    by_lab, extras = defaultdict(list), []
    for file in own:
        if file in work:
            expected = assigned[file.source]
            by_lab[file.lab or (expected[0] if len(expected) == 1 else "")].append(file)
        else:
            file.fate = f"ignored: {file.problem}"
            extras.append(file)
    for lab, group in by_lab.items():
        student, sources = group[0].origin.student, list(dict.fromkeys(file.source for file in group))
        if student.system or len(sources) == 1:
            hand_in = _choose(student, lab, group, extras)
            expected = [each for source in sources for each in assigned[source]]
            if student.system and hand_in.candidates and lab not in expected:
                hand_in.stray = True
                hand_in.notes.append(f"the class handed in {' and '.join(expected)}, but this is {lab}")
            yield hand_in
        else:  # one name in two folders may be two people
            for source in sources:
                there = [file for file in group if file.source == source]
                yield _choose(
                    replace(student, id=str(source)), lab, there, extras if source == sources[0] else []
                )
        extras = []


def _choose(student: Student, lab: str, group: list[File], extras: list[File]) -> HandIn:
    """The readable notebooks of the latest attempt that has any."""
    latest = max((file.origin.attempt for file in group if file.staged), default=0)
    hand_in = HandIn(student, lab, group + extras)
    for file in group:
        if 0 < file.origin.attempt < latest:
            file.fate = "replaced by a later attempt"
        elif file.staged:
            hand_in.candidates.append(file)
        else:
            file.fate = f"unreadable: {file.problem}"
            hand_in.notes.append(f"{file.path}: {file.problem}")
    sources = {file.source for file in group}
    if hand_in.candidates and any(file.origin.attempt > latest for file in extras if file.source in sources):
        hand_in.notes.append("a later attempt holds no notebook for this lab, so an earlier one was graded")
    if any(map(_is_checkpoint, hand_in.candidates)):
        hand_in.notes.append(
            "only a checkpoint, Jupyter's automatic backup, could be graded: it may be out of date"
        )
    return hand_in
