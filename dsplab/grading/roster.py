"""A class list or an LMS export: who is on it, and the same list back with marks, for the LMS to import."""

import re
import unicodedata
from collections.abc import Mapping
from pathlib import Path

from dsplab.grading import sheets
from dsplab.grading.lms import Student


def _fold(name: str) -> str:
    """Letters and digits only, without case or accents, which is about all that survives in a file name."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", name.casefold()) if letter.isalnum())


_HEADERS = {
    role: {_fold(name) for name in names.split(",")}
    for role, names in {
        "name": "student,name,full name,student name,Vollständiger Name,nom complet,nombre completo",
        "first": "first name,given name,Vorname,prénom,nombre",
        "last": "last name,surname,family name,Nachname,nom,nom de famille,apellido(s)",
        "id": "id,identifier,user id,student id,id number,sis user id,student number,identifiant,identificador",
        "login": "username,login,sis login id,user,Anmeldename,Benutzername",
        "email": "email,email address,E-Mail-Adresse,adresse de courriel,dirección de correo",
        "section": "section",
    }.items()
}
_PARTICIPANT = re.compile(r"[^\W\d][^\d]+(\d+)")  # "Participant 17", in the site's language

Marks = Mapping[tuple[int, str], tuple[float, float]]  # (score, max_score) by place on the roster and lab


class Roster:
    def __init__(self, path: Path) -> None:
        rows = sheets.read(path)
        known = set().union(*_HEADERS.values())
        top = next((n for n, row in enumerate(rows[:10]) if known & set(map(_fold, row))), None)
        if top is None:
            if any(len(row) > 2 or "@" in row[-1] and len(row) > 1 for row in rows):
                raise ValueError(
                    f"{path} has no column headed Name, Student, Last name, Username or Email. Add one."
                )
            rows, top = [["Name"], *([", ".join(filter(None, row))] for row in rows)], 0
        self.header, *body = rows[top:]
        body = [row + [""] * (len(self.header) - len(row)) for row in body]
        self._role = [
            next((r for r, names in _HEADERS.items() if _fold(h) in names), "") for h in self.header
        ]
        if "first" in self._role and "last" not in self._role:  # "Name" beside "Vorname" is the surname
            self._role = ["last" if role == "name" else role for role in self._role]
        self.has_names = bool({"name", "last"} & set(self._role))
        self._canvas = list(map(_fold, self.header[:2])) == ["student", "id"] and "section" in self._role
        self._possible = next((row for row in body if _fold(row[0]) == "pointspossible"), None)
        self.rows = [
            row
            for row in body
            if row is not self._possible and self.name_of(row) not in ("", "Student, Test")
        ]
        if not self.rows:
            raise ValueError(f"{path} lists no students.")
        self._worksheet = self._worksheet_grade_column()
        self.is_worksheet = bool(self._worksheet)
        self._aliases = [self._aliases_of(row) for row in self.rows]

    def _cells(self, row: list[str], role: str) -> list[str]:
        return [cell for cell, its in zip(row, self._role, strict=False) if its == role and cell]

    def name_of(self, row: list[str]) -> str:
        whole = " ".join(self._cells(row, "first") + self._cells(row, "last"))
        others = [cell for role in ("login", "email", "id") for cell in self._cells(row, role)]
        return next(filter(None, [*self._cells(row, "name"), whole, *others]), "")

    def _aliases_of(self, row: list[str]) -> set[str]:
        words = re.split(r"[\s,]+", self.name_of(row))
        names = ["".join(words[cut:] + words[:cut]) for cut in range(len(words))]  # surname first or last
        logins = self._cells(row, "login") + self._cells(row, "email")
        return set(
            map(_fold, [*names, *logins, *(login.split("@")[0] for login in logins), *self._cells(row, "id")])
        ) - {""}

    def _worksheet_grade_column(self) -> int | None:
        """In a Moodle grading worksheet, whatever its language, the grade stands just before the maximum grade."""
        if not all(_PARTICIPANT.fullmatch(row[0]) for row in self.rows):
            return None
        for column in range(3, len(self.header)):
            values = {row[column] for row in self.rows}
            if len(values) == 1 and sheets.number(min(values)) and _fold(self.header[column]) != "grade":
                return column - 1
        return None

    def matches(self, student: Student) -> list[int]:
        """The places on the roster that could be this student: by the LMS's own number if both have one."""
        if student.system == "canvas" and self._canvas:
            return [place for place, row in enumerate(self.rows) if row[1].removesuffix(".0") == student.id]
        if student.system == "moodle" and self._worksheet:
            return [place for place, row in enumerate(self.rows) if re.sub(r"\D", "", row[0]) == student.id]
        by_id = [
            place
            for place, row in enumerate(self.rows)
            if student.system != "moodle"
            and (student.id or student.name) in self._cells(row, "id") + self._cells(row, "login")
        ]
        # Some Moodle sites put the user name after the full name.
        spellings = student.name.split("_")[::-1] if student.system == "moodle" else []
        by_name = (
            [place for place, aliases in enumerate(self._aliases) if _fold(name) in aliases]
            for name in (student.name, *spellings)
        )
        return by_id or next(filter(None, by_name), [])

    def with_marks(self, marks: Marks, labs: Mapping[str, float]) -> list[list[object]]:
        """The table to import; `labs` gives each lab's points. A student with no mark is left blank, not zero."""

        def scaled(place: int, lab: str, possible: float) -> float | None:
            score, most = marks.get((place, lab), (0, 0))
            return possible * score / most if most else None

        if (grade := self._worksheet) and len(labs) == 1:
            table: list[list[object]] = [[*row] for row in (self.header, *self.rows)]
            for place, row in enumerate(self.rows):
                mark = scaled(place, min(labs), sheets.number(row[grade + 1]) or 0)
                table[place + 1][grade] = row[grade] if mark is None else mark
            return table
        # Other assignments' columns are left out, so that an old export cannot undo newer marks.
        kept = [column for column, role in enumerate(self._role) if role]
        columns = {lab: self._column_for(lab, points) for lab, points in labs.items()}
        table = [[*(self.header[column] for column in kept), *(title for title, _ in columns.values())]]
        if self._canvas:
            table.append(
                ["Points Possible", *[""] * (len(kept) - 1), *(points for _, points in columns.values())]
            )
        for place, row in enumerate(self.rows):
            table.append(
                [*(row[c] for c in kept), *(scaled(place, lab, p) for lab, (_, p) in columns.items())]
            )
        return table

    def _column_for(self, lab: str, points: float) -> tuple[str, float]:
        """The export's own column for the lab and what it is out of, if just one title names it; else a new one."""
        words = re.compile(rf"(?i)(?<![a-z]){re.escape(lab).replace('_', '[ _-]')}(?![a-z])")
        named = [c for c, title in enumerate(self.header) if not self._role[c] and words.search(title)]
        if len(named) != 1:
            return lab, points
        title = self.header[named[0]]
        blackboard = re.search(r"Total Pts: ([\d.,]+)", title)
        stated = self._possible[named[0]] if self._possible else blackboard[1] if blackboard else ""
        return title, sheets.number(stated) or points
