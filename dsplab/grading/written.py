"""written.csv: the sheet on which an instructor marks written answers. Nothing typed into it is ever dropped."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from dsplab.grading import sheets

COLUMNS = ["student", "lab", "question", "answer", "max_score", "score", "comment", "key", "answer_id"]
_NEEDED = ["lab", "question", "max_score", "score", "key"]


@dataclass
class Answer:
    question: str
    text: str
    max_score: float
    score: float | None = None
    comment: str = ""
    changed: bool = False  # since it was marked


def _fingerprint(text: str) -> str:
    return "a" + hashlib.sha256(text.encode(errors="replace")).hexdigest()[:8]  # a letter keeps it text


class Sheet:
    def __init__(self, path: Path) -> None:
        self._path = path
        header, *rows = (sheets.read(path) if path.exists() else []) or [COLUMNS]
        header = [name.lower() if name.lower() in COLUMNS else name for name in header]
        if missing := [name for name in _NEEDED if name not in header]:
            raise ValueError(
                f"{path} has lost its column {missing[0]!r}, or has something above the column names. "
                "Put it back as it was; nothing was changed."
            )
        width = max(map(len, [header, *rows]))
        header = [
            name or f"column {n}" for n, name in enumerate(header + [""] * (width - len(header)), start=1)
        ]
        self._columns = list(dict.fromkeys(COLUMNS + header))
        self._rows: dict[tuple[str, str, str], dict[str, str]] = {}
        self._current: set[tuple[str, str, str]] = set()
        for line, cells in enumerate(rows, start=2):
            row = dict.fromkeys(self._columns, "") | dict(zip(header, cells, strict=False))
            place = (row["lab"], row["question"], row["key"])
            score, most = sheets.number(row["score"]), sheets.number(row["max_score"]) or 0
            if row["score"] and (score is None or score > most):
                raise ValueError(
                    f"{path}, row {line} ({row['student']}): the score {row['score']!r} must be a number "
                    f"from 0 to {most:g}. Nothing was changed."
                )
            if place in self._rows and self._rows[place] != row:
                raise ValueError(
                    f"{path}, row {line} ({row['student']}) repeats an earlier row. Delete one of them."
                )
            self._rows[place] = row

    def merge(self, key: str, student: str, lab: str, answers: Iterable[Answer]) -> None:
        """Put a student's current answers on the sheet, and fill in the marks that it has for them."""
        for answer in answers:
            place = (lab, answer.question, key)
            row = self._rows.setdefault(place, dict.fromkeys(self._columns, ""))
            answer.score, answer.comment = sheets.number(row["score"]), row["comment"]
            if answer.score is None or not row["answer_id"]:
                row["answer_id"] = _fingerprint(answer.text)
            answer.changed = row["answer_id"] != _fingerprint(answer.text)
            row |= {"student": student, "lab": lab, "question": answer.question, "key": key}
            row |= {"answer": answer.text, "max_score": f"{answer.max_score:g}"}
            self._current.add(place)

    def save(self) -> None:
        """By question. The row of a student who is no longer in the class stays if anything was typed in it."""
        typed = ["score", "comment", *self._columns[len(COLUMNS) :]]
        rows = [
            row for place, row in self._rows.items() if place in self._current or any(map(row.get, typed))
        ]
        rows.sort(key=lambda row: (row["lab"], row["question"], row["student"].casefold()))
        sheets.write(self._path, [self._columns, *([row[name] for name in self._columns] for row in rows)])
