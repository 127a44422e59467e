"""adjustments.csv: the instructor's last word. The grader creates the file, and from then on only reads it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from dsplab import catalog
from dsplab.grading import sheets
from dsplab.grading.lms.names import fold
from dsplab.grading.term.ledger import LabEntry
from dsplab.grading.term.marks import Mark, Row

COLUMNS = ["student", "lab", "exercise", "score", "comment", "max_score"]
_EVERY = ("*", "all", "everyone")
_LATE, _TOTAL = "late", "total"


@dataclass(frozen=True, kw_only=True)
class Adjustment:
    where: str  # the file and row, for messages
    student: str
    lab: str
    exercise: str  # folded; or "late", or "total"
    score: float | None
    is_percent: bool
    max_score: float | None
    comment: str
    has_stray_cells: bool  # under no title, as a comma in an unquoted comment leaves them

    @property
    def removes_rows(self) -> bool:
        return self.exercise == _TOTAL and self.max_score == 0

    @property
    def is_for_everyone(self) -> bool:
        return self.student.casefold() in _EVERY

    @property
    def turn(self) -> tuple[int, bool]:
        """Exercises first, then the penalty, then a whole lab's mark; one student's row after the class's."""
        return {_LATE: 1, _TOTAL: 2}.get(self.exercise, 0), not self.is_for_everyone


def read(path: Path) -> list[Adjustment]:
    _, rows = sheets.records(path, COLUMNS, COLUMNS[:4])
    return [_adjustment(row, f"{path.name}, row {line}") for line, row in rows.items()]


def create(path: Path) -> None:
    if not path.exists():
        sheets.write(path, [COLUMNS])


def _adjustment(row: dict[str, str], where: str) -> Adjustment:
    exercise, score, most = fold(row["exercise"]) or _TOTAL, row["score"], row["max_score"]
    if score.casefold() in ("drop", "dropped"):
        score, most = "", "0"
    figure = re.sub(r"\s*%$", "", score.lstrip("-−") if exercise == _LATE else score)
    for title, cell, text in (("score", score, figure), ("max_score", most, most)):
        if cell and sheets.number(text) is None:
            raise ValueError(
                f"{where}: the {title} {cell!r} must be a number, 0 or more. Nothing was changed."
            )
    if most == "0" and not row["exercise"]:
        raise ValueError(
            f"{where}: name the exercise to drop, or total for the whole lab. Nothing was changed."
        )
    if most and (exercise == _LATE or (exercise == _TOTAL and most != "0")):
        raise ValueError(f"{where}: only an exercise can be reweighted; name one. Nothing was changed.")
    return Adjustment(
        where=where,
        student=row["student"],
        lab=row["lab"],
        exercise=exercise,
        score=sheets.number(figure),
        is_percent=score.endswith("%"),
        max_score=sheets.number(most),
        comment=row["comment"],
        has_stray_cells=any(cell for title, cell in row.items() if re.fullmatch(r"column \d+", title)),
    )


def apply(adjustments: Sequence[Adjustment], rows: list[Row], labs: Mapping[str, LabEntry]) -> list[str]:
    """Change the rows. Returns a warning for each adjustment that could not be used as it stands."""
    warnings, seen = [], dict[tuple[object, ...], str]()
    for adjustment in sorted(adjustments, key=lambda each: each.turn):
        try:
            targets = _targets(adjustment, rows, labs)
        except LookupError as miss:
            warnings.append(f"{adjustment.where} matches nothing, and was not used. {miss.args[0]}")
            continue
        if adjustment.has_stray_cells:
            warnings.append(
                f"{adjustment.where} has text under no title. Put quotes round a comment with a comma."
            )
        if adjustment.removes_rows:
            rows[:] = [row for row in rows if row not in targets]
            continue
        kind = (adjustment.exercise, adjustment.is_for_everyone, adjustment.max_score is None)
        if adjustment.score is not None and (earlier := seen.get((*kind, *targets))):
            warnings.append(f"{adjustment.where} overrules {earlier}, which sets the same mark.")
        seen[*kind, *targets] = adjustment.where
        for row in targets:
            {_LATE: _penalise, _TOTAL: _set_total}.get(adjustment.exercise, _change_exercise)(row, adjustment)
    return warnings


def _targets(adjustment: Adjustment, rows: Sequence[Row], labs: Mapping[str, LabEntry]) -> list[Row]:
    """The rows that it applies to. A LookupError says why there are none."""
    slugs = [
        slug for slug in labs if adjustment.lab.casefold() in _EVERY or fold(slug) == fold(adjustment.lab)
    ]
    if not slugs:
        raise LookupError(str(catalog.unknown_name("graded lab", adjustment.lab, labs)))
    if adjustment.exercise not in (_LATE, _TOTAL):
        names = {slug: [*labs[slug].exercises, *labs[slug].written] for slug in slugs}
        for row in rows:  # a notebook of another edition has exercises of its own
            if row.lab in names:
                names[row.lab] += [mark.name for mark in row.marks if mark.name not in names[row.lab]]
        if not (slugs := [slug for slug in slugs if adjustment.exercise in map(fold, names[slug])]):
            raise LookupError(
                str(catalog.unknown_name("exercise", adjustment.exercise, sum(names.values(), [])))
            )
    unknown_too = adjustment.removes_rows and adjustment.lab.casefold() in _EVERY
    rows = [row for row in rows if row.lab in slugs or unknown_too]
    if not adjustment.is_for_everyone:
        return _of_student(adjustment.student, rows)
    if adjustment.exercise == _LATE:
        rows = [row for row in rows if row.late]
        if not rows and adjustment.lab.casefold() not in _EVERY:
            raise LookupError("The LMS marks no hand-in for this lab as late; give late students a row each.")
    return [row for row in rows if row.status == "graded" or adjustment.score is None]


def _of_student(text: str, rows: Sequence[Row]) -> list[Row]:
    def fitting() -> Iterator[list[Row]]:
        yield [row for row in rows if row.name == text]
        yield [row for row in rows if row.person.answers_to(text) or (text and text == row.record.student.id)]

    if own := next(filter(None, fitting()), []):
        if len(names := dict.fromkeys(row.name for row in own)) > 1:
            raise LookupError(f"{text!r} could be {' or '.join(names)}.")
        return own
    if group := [
        row for row in rows if len(row.record.people) > 1 and fold(row.record.student.name) == fold(text)
    ]:
        return group
    raise LookupError(
        f"No student of this lab is called {text!r}. Use a name from gradebook.csv, or * for everyone."
    )


def _change_exercise(row: Row, adjustment: Adjustment) -> None:
    mark = next((mark for mark in row.marks if fold(mark.name) == adjustment.exercise), None)
    if mark is None:  # a written question, and nothing was handed in; or an exercise of another edition
        if adjustment.score is not None:
            row.notes.append(
                f"{adjustment.where} marks an answer that was not handed in; set the total instead"
            )
        return
    if adjustment.max_score is not None:
        if mark.score is not None:
            mark.score = adjustment.max_score * mark.score / mark.max_score if mark.max_score else 0
        mark.max_score = adjustment.max_score
    if adjustment.score is not None:
        mark.score, mark.overridden, row.has_mark = _points(adjustment, mark.max_score, row), True, True
    mark.comment = " ".join(filter(None, [mark.comment, adjustment.comment]))


def _points(adjustment: Adjustment, most: float, row: Row) -> float:
    assert adjustment.score is not None
    points = most * adjustment.score / 100 if adjustment.is_percent else adjustment.score
    if points > most:
        row.notes.append(f"{adjustment.where} gives {points:g} out of {most:g}, which counts as a bonus")
    return points


def _penalise(row: Row, adjustment: Adjustment) -> None:
    """A share of the points earned, or a number of points. It takes the place of an earlier penalty."""
    row.marks = [mark for mark in row.marks if (mark.name, mark.status) != (_LATE, "adjustment")]
    penalty = (adjustment.score or 0) * (row.score / 100 if adjustment.is_percent else 1)
    row.marks.append(Mark(_LATE, -min(penalty, row.score), 0, "adjustment", comment=adjustment.comment))


def _set_total(row: Row, adjustment: Adjustment) -> None:
    change = 0.0
    if adjustment.score is not None:
        change, row.has_mark = _points(adjustment, row.max_score, row) - row.score, True
    row.marks.append(Mark(_TOTAL, change, 0, "adjustment", comment=adjustment.comment))
