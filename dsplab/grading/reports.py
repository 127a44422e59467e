"""Write the results: spreadsheets, a page for each student, and pages for the instructor."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from dsplab.grading import sheets
from dsplab.grading.intake import HandIn
from dsplab.grading.labs import Labs
from dsplab.grading.marks import Row
from dsplab.grading.roster import Roster
from dsplab.grading.store import Store, replacing

_PAGE_NAME = re.compile(r".*-[0-9a-f]{6}\.html")


def write(
    out: Path,
    rows: Sequence[Row],
    hand_ins: Sequence[HandIn],
    labs: Labs,
    store: Store,
    roster: Roster | None,
) -> None:
    sheets.write(out / "gradebook.csv", _gradebook(rows))
    sheets.write(out / "scores.csv", _scores(rows, labs, store))
    names = {row.student: row.name for row in rows}
    listing = (
        [names[h.student], file.lab, file.argument, file.path, file.fate]
        for h in hand_ins
        for file in h.files
    )
    sheets.write(out / "files.csv", [["student", "lab", "found_in", "file", "fate"], *listing])
    if roster:
        graded = [row for row in rows if row.status == "graded"]
        marks = {(row.place, row.lab): (row.score, row.max_score) for row in graded if row.place is not None}
        points = {
            lab: max(r.max_score for r in graded if r.lab == lab) for lab in sorted({r.lab for r in graded})
        }
        sheets.write(out / "lms-import.csv", roster.with_marks(marks, points))
    else:
        (out / "lms-import.csv").unlink(missing_ok=True)  # an earlier run's would disagree with the gradebook
    _pages(out, rows, store)


def _page_name(row: Row) -> str:
    """Safe on any file system, and different for names that differ only in case or punctuation."""
    stem = re.sub(r"\W+", "_", row.name).strip("_")[:50]
    return f"{stem}-{hashlib.sha256(row.name.encode()).hexdigest()[:6]}.html"


def _gradebook(rows: Sequence[Row]) -> Iterator[Sequence[object]]:
    yield (
        "student",
        "lab",
        "score",
        "max_score",
        "status",
        "late",
        "unmarked",
        "reason",
        "id",
        "file",
        "feedback",
    )
    for row in rows:
        unmarked = sum(answer.score is None for answer in row.written)
        marks = row.name, row.lab, row.score, row.max_score, row.status, "late" * row.late, unmarked
        yield *marks, "; ".join(row.notes), row.student.id, row.file, f"feedback/{_page_name(row)}"


def _scores(rows: Sequence[Row], labs: Labs, store: Store) -> Iterator[Sequence[object]]:
    yield "student", "lab", "exercise", "score", "max_score", "status", "reason"
    for row in rows:
        if row.result:
            for name, mark in store.get(row.result)["exercises"].items():
                yield (
                    row.name,
                    row.lab,
                    name,
                    mark["score"],
                    mark["max_score"],
                    mark["status"],
                    mark["reason"],
                )
        elif row.lab:
            for name, exercise in labs.checks(row.lab).exercises.items():
                yield row.name, row.lab, name, 0, exercise.points, row.status, "; ".join(row.notes)
        for answer in row.written:
            if answer.score is not None:
                yield (
                    row.name,
                    row.lab,
                    answer.question,
                    answer.score,
                    answer.max_score,
                    "written",
                    answer.comment,
                )


def _pages(out: Path, rows: Sequence[Row], store: Store) -> None:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    templates.filters |= {"points": "{:.4g}".format, "page": _page_name, "polylines": _polylines}

    def render(template: str, target: Path, **content: Any) -> None:
        with replacing(target) as file:
            file.writelines(templates.get_template(template).generate(content))

    by_page, by_lab = defaultdict(list), defaultdict(list)
    for row in rows:
        by_page[_page_name(row)].append(row)
        if row.status == "graded":
            by_lab[row.lab].append(row)
    for page, own in by_page.items():
        results = [(row, store.get(row.result) if row.result else None) for row in own]
        render("feedback.html", out / "feedback" / page, name=own[0].name, results=results)
    for old in (out / "feedback").iterdir():
        if _PAGE_NAME.fullmatch(old.name) and old.name not in by_page:
            old.unlink()
    summaries = {lab: _summary(graded, store) for lab, graded in sorted(by_lab.items())}
    render("class.html", out / "class.html", rows=rows, labs=summaries, seed=store.seed)
    questions = defaultdict(list)
    for row in rows:
        for answer in row.written:
            questions[row.lab, answer.question].append((row.name, answer))
    render("written.html", out / "written.html", questions=sorted(questions.items()))


def _summary(graded: Sequence[Row], store: Store) -> dict[str, Any]:
    statuses: dict[str, Counter[str]] = defaultdict(Counter)
    slips: Counter[tuple[str, str]] = Counter()
    examples: dict[tuple[str, str], str] = {}
    for row in graded:
        for name, mark in store.get(row.result)["exercises"].items():
            statuses[name][mark["status"]] += 1
            if mark["status"] == "not yet":
                kind = (
                    name,
                    re.sub(r"[-−]?\d[\d.]*", "#", mark["reason"]),
                )  # the same slip, whatever its figures
                slips[kind] += 1
                examples.setdefault(kind, mark["reason"])
    percents = [100 * row.score / row.max_score if row.max_score else 0 for row in graded]
    return {
        "count": len(graded),
        "median": np.median(percents),
        "mean": np.mean(percents),
        "histogram": np.histogram(percents, np.arange(0, 101, 10))[0].tolist(),
        "exercises": sorted(statuses.items(), key=lambda item: item[1]["passed"]),
        "slips": [(kind[0], examples[kind], count) for kind, count in slips.most_common(10)],
    }


def _polylines(curves: Mapping[str, list[float]]) -> dict[str, Any]:
    """The expected and the student's curve as SVG points in a 600 by 160 box, and the ranges that it spans."""
    n, *lines = (np.array(curve, dtype=float) for curve in curves.values())
    values = np.clip(np.concatenate(lines), -1e100, 1e100)
    low, high = (f(values[np.isfinite(values)], initial=0) for f in (np.min, np.max))
    points = [
        " ".join(
            f"{600 * (x - n[0]) / (n[-1] - n[0]):.1f},{160 * (high - np.clip(y, low, high)) / ((high - low) or 1):.1f}"
            for x, y in zip(n, line, strict=False)
            if np.isfinite(y)
        )
        for line in lines
    ]
    return {"labels": list(curves)[1:], "points": points, "x": (n[0], n[-1]), "y": (low, high)}
