"""The gradebook's rows: for each person and lab, the hand-in that counts and its marks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from dsplab.grading.term.ledger import Identity, Ledger, Record
from dsplab.grading.term.people import Person, people_of
from dsplab.grading.term.store import Store
from dsplab.grading.term.written import Answer, Sheet

_STANDING = {"missing": 0, "unreadable": 1, "not graded": 2, "graded": 2}


@dataclass
class Mark:
    """One line of a student's marks: an exercise, a written answer, or a change to the whole lab."""

    name: str
    score: float | None  # None while a written answer awaits its mark
    max_score: float
    status: str  # an exercise's own, "written" or "adjustment"
    reason: str = ""
    comment: str = ""  # the instructor's
    overridden: bool = False


@dataclass(eq=False)
class Row:
    """One person and one lab. The details stay on disk, under the record's keys."""

    person: Person
    record: Record
    identity: Identity
    others: list[tuple[Record, Identity]]  # the person's other hand-ins for the lab
    marks: list[Mark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    has_mark: bool = False  # it was graded, or the instructor gave it a score
    ids: list[str] | None = None  # with which a problem set was done

    @property
    def name(self) -> str:
        return self.person.name

    @property
    def lab(self) -> str:
        return self.record.lab

    @property
    def status(self) -> str:
        return self.record.status

    @property
    def late(self) -> bool:
        return self.record.late or (self.identity.late and self.status != "missing")

    @property
    def score(self) -> float:
        return float(sum(mark.score or 0 for mark in self.marks))

    @property
    def max_score(self) -> float:
        return float(sum(mark.max_score for mark in self.marks if mark.score is not None))

    @property
    def unmarked(self) -> int:
        return sum(mark.score is None and mark.max_score > 0 for mark in self.marks)

    @property
    def this_run(self) -> tuple[Record, Identity] | None:
        """The person's hand-in in this run, whether or not it is the one that counts."""
        everything = [(self.record, self.identity), *self.others]
        return next(
            (each for each in everything if each[0].in_this_run and each[0].status != "missing"), None
        )

    @property
    def has_changed(self) -> bool:
        """Since its hand-in was last in a run, and so since the LMS can have heard of it."""
        return self.has_mark and self.identity.reported not in (None, [self.score, self.max_score])


def rows(ledger: Ledger, store: Store, sheet: Sheet) -> list[Row]:
    table = [row for person in people_of(ledger.records) for row in _rows_of(person)]
    for row in table:
        row.has_mark = row.status == "graded"
        row.notes = [*row.record.notes, *row.record.doubts, *row.person.notes, *_about_others(row)]
        if row.has_mark:
            result = store.get(row.record.result)
            row.ids = result.get("ids")
            for name, mark in result.get("exercises", {}).items():
                row.marks.append(Mark(name, mark["score"], mark["max_score"], mark["status"], mark["reason"]))
            if not row.marks:
                raise ValueError(
                    f"The stored result of {row.name} for {row.lab} is gone from {store.folder}. "
                    "Put it back, or grade that lab's download again."
                )
            _add_written(row, ledger.labs[row.lab].written, store, sheet)
        elif row.lab:
            why = "; ".join(row.notes)
            row.marks = [
                Mark(name, 0, most, row.status, why) for name, most in ledger.labs[row.lab].exercises.items()
            ]
    return table


def _rows_of(person: Person) -> Iterator[Row]:
    by_lab = defaultdict[str, list[tuple[Record, Identity]]](list)
    for record, identity in person.appearances:
        if all(record is not other for other, _ in by_lab[record.lab]):
            by_lab[record.lab].append((record, identity))
    for lab in sorted(by_lab):
        counting = _counting([record for record, _ in by_lab[lab]])
        ((record, identity),) = [each for each in by_lab[lab] if each[0] is counting]
        # A file of no known lab is out of date once the same download has given a notebook.
        mended = (
            not lab
            and not record.in_this_run
            and any(r.source == record.source and r.lab for r, _ in person.appearances)
        )
        if not mended:
            yield Row(person, record, identity, [each for each in by_lab[lab] if each[0] is not counting])


def _counting(records: Sequence[Record]) -> Record:
    """The latest that could be graded, unless it came with another lab's download."""

    def standing(record: Record) -> tuple[int, bool]:
        return _STANDING[record.status], not record.stray

    best = [record for record in records if standing(record) == max(map(standing, records))]
    if not best[-1].attempt:
        return best[-1]
    alike = [record for record in best if record.student.system == best[-1].student.system]
    return max(reversed(alike), key=lambda record: record.attempt)


def _about_others(row: Row) -> Iterator[str]:
    for other, _ in row.others:
        if other.status != "missing" and other.in_this_run:
            why = "; ".join(other.notes) or "it is not the latest"
            yield f"{other.file} does not count ({why}): the hand-in in {row.record.files[0].found_in} stands"
        elif other.status == "graded" and row.record.in_this_run and row.identity.reported is None:
            yield f"this replaces the earlier hand-in {other.files[0].found_in}: {other.file}"


def _add_written(row: Row, points: dict[str, float], store: Store, sheet: Sheet) -> None:
    record = row.record
    own = [other for other, _ in reversed(row.others) if len(other.people) == len(record.people) == 1]
    keys = [key for each in (record, *own) for key in (each.student.key, *each.former_keys)]
    name = record.student.name if len(record.people) > 1 else row.name  # a group's answer is marked once
    for question, writing in store.get(record.writings).get("writings", {}).items():
        answer = Answer(
            student=name,
            keys=keys,
            lab=row.lab,
            question=question,
            text=writing["text"],
            max_score=points.get(question, 0),
        )
        sheet.merge(answer)
        row.marks.append(Mark(question, answer.score, answer.max_score, "written", comment=answer.comment))
        if answer.changed:
            row.notes.append(
                f"the written answer {question} has changed since it was marked; "
                "check the mark, then clear its answer_id"
            )
