"""The gradebook's rows: each hand-in joined with its result, its written marks and its place on the roster."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from dsplab.grading.intake import HandIn
from dsplab.grading.job import Result
from dsplab.grading.labs import Labs
from dsplab.grading.lms import Student
from dsplab.grading.roster import Roster
from dsplab.grading.store import Store
from dsplab.grading.written import Answer, Sheet


@dataclass
class Row:
    """One student and one lab. The details stay on disk, under the key `result`."""

    student: Student
    lab: str
    status: str  # graded, unreadable, missing or not graded
    notes: list[str] = field(default_factory=list)
    name: str = ""  # the student's, as on the roster if there is one, made unique
    score: float = 0
    max_score: float = 0
    late: bool = False
    file: str = ""
    result: str = ""
    written: list[Answer] = field(default_factory=list)
    place: int | None = None  # on the roster


def _score(result: Result) -> float:
    return sum(exercise["score"] for exercise in result["exercises"].values())


def rows(
    hand_ins: Sequence[HandIn],
    labs: Labs,
    store: Store,
    failures: Mapping[str, str],
    sheet: Sheet,
    roster: Roster | None,
) -> list[Row]:
    table = [_row(hand_in, labs, store, failures) for hand_in in hand_ins]
    if roster:
        table += _match(table, roster)
    _name(table, roster)
    table.sort(key=lambda row: (row.name.casefold(), row.name, row.lab))
    for row in table:
        sheet.merge(row.student.key, row.name, row.lab, row.written)
        marked = [answer for answer in row.written if answer.score is not None]
        row.score += sum(answer.score or 0 for answer in marked)
        row.max_score = (labs.checks(row.lab).points if row.lab else 0) + sum(a.max_score for a in marked)
        row.notes += [
            f"the written answer {answer.question} has changed since it was marked; "
            "check the mark, then clear its answer_id"
            for answer in marked
            if answer.changed
        ]
    return table


def _row(hand_in: HandIn, labs: Labs, store: Store, failures: Mapping[str, str]) -> Row:
    row = Row(hand_in.student, hand_in.lab, "unreadable", list(hand_in.notes), file=hand_in.files[0].path)
    row.late = any(file.origin.late for file in hand_in.candidates or hand_in.files)
    if not hand_in.candidates:
        return row
    if failed := [file for file in hand_in.candidates if file.result in failures]:
        row.status = "not graded"
        row.notes.append(f"the grader failed, so run it again: {failures[failed[0].result]}")
        for file in hand_in.candidates:
            file.fate = row.status
        return row
    scores = {file.result: _score(store.get(file.result)) for file in hand_in.candidates}
    best = max(hand_in.candidates, key=lambda file: scores[file.result])
    for file in hand_in.candidates:
        file.fate = "graded" if file is best else f"scored {scores[file.result]:g}, but another file counts"
    if len(hand_in.candidates) > 1:
        listed = ", ".join(f"{file.path} ({scores[file.result]:g})" for file in hand_in.candidates)
        row.notes.append(f"several notebooks for this lab, of which the best counts: {listed}")
    result, questions = store.get(best.result), labs.checks(row.lab).written
    row.status, row.file, row.result, row.score = "graded", best.path, best.result, scores[best.result]
    row.notes += result["stopped"]
    row.written = [Answer(name, text, questions[name].points) for name, text in result["written"].items()]
    return row


def _match(table: Sequence[Row], roster: Roster) -> list[Row]:
    """Give each row its place on the roster, never by a guess. Returns rows for those who are missing."""
    claims = defaultdict(list)
    for row in table:
        places = roster.matches(row.student)
        for place in places:
            claims[place, row.lab].append(row)
        if len(places) == 1:
            row.place = places[0]
        else:
            row.notes.append(
                f"{len(places)} students on the roster have this name" if places else "not on the roster"
            )
    for rivals in claims.values():
        for row in rivals if len(rivals) > 1 else []:
            if row.place is not None:
                row.place = None
                row.notes.append(
                    "another hand-in matches the same student on the roster, so neither is imported"
                )
    known = {row.place: row.student for row in table}
    missing = []
    for lab in sorted({row.lab for row in table} - {""}) or [""]:
        for place, entry in enumerate(roster.rows):
            rivals = claims.get((place, lab), [])
            namesakes = len(roster.matches(rivals[0].student)) if rivals else 1
            if len(rivals) < namesakes:
                student = known.get(place) or Student(
                    roster.name_of(entry), "roster", f"roster row {place + 1}"
                )
                why = (
                    "may be missing: a hand-in fits several students"
                    if rivals
                    else "on the roster, but handed in nothing"
                )
                if (place, "") in claims:
                    why = "handed in nothing that could be read as this lab"
                missing.append(Row(student, lab, "missing", [why], place=place))
    return missing


def _name(table: Sequence[Row], roster: Roster | None) -> None:
    """Call students as the roster does, and tell those of one name apart by their numbers or file names."""
    places = {row.student: row.place for row in table if row.place is not None}
    listed, numbered = defaultdict(set), defaultdict(set)
    for row in table:
        row.name = row.student.name
        if roster and row.student in places:
            if roster.has_names:
                row.name = roster.name_of(roster.rows[places[row.student]])
            listed[row.name].add(places[row.student])
        if row.student.system == "canvas":
            numbered[row.name].add(row.student)
    in_a_lab = Counter((row.name, row.lab) for row in table)
    shared = {name for (name, _), count in in_a_lab.items() if count > 1}
    shared |= {name for name in listed | numbered if len(listed[name]) > 1 or len(numbered[name]) > 1}
    for row in table:
        if row.name in shared:
            tag = row.student.id or (row.student.name if row.student.name != row.name else "")
            row.name += f" ({tag})" if tag else ""
            row.notes.append("another student has the same name")
