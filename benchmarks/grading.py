"""`dsplab grade` beside `nbgrader autograde` on the same class, at one job; then from 30 to 300 submissions."""

import copy
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import psutil

from dsplab import catalog
from dsplab.exercises import checks
from dsplab.exercises.solve import solved

SLUG = "sampling"
COMPARED = 8


def marked_up() -> dict[str, Any]:
    """The solved lab with nbgrader's cell metadata: each check cell is a test, which strict mode makes raise."""
    lab = checks.load(SLUG)
    notebook: dict[str, Any] = json.loads(
        solved(catalog.notebooks()[SLUG], catalog.SOLUTIONS / f"{SLUG}.py", lab)
    )
    cells = notebook["cells"]
    for name, exercise in lab.exercises.items():
        test = next(
            n for n, cell in enumerate(cells) if "".join(cell["source"]).startswith(f'lab.check("{name}"')
        )
        roles = {"schema_version": 3, "grade": False, "solution": False, "locked": False, "task": False}
        cells[test - 1]["metadata"]["nbgrader"] = roles | {"grade_id": name, "solution": True}
        graded = {"grade_id": f"test_{name}", "grade": True, "locked": True, "points": exercise.points}
        cells[test]["metadata"]["nbgrader"] = roles | graded
    return notebook


def write_class(folder: Path, size: int, inner: str = "") -> None:
    """Every notebook differs, so that no result is reused, and every second one has a wrong answer."""
    model = marked_up()
    for number in range(size):
        notebook = copy.deepcopy(model)
        cell = next(cell for cell in notebook["cells"] if "".join(cell["source"]).startswith("product_rate"))
        cell["source"] = f"product_rate = {8000 if number % 2 else 4000}  # student {number}"
        target = folder / f"s{number:03}" / inner / f"{SLUG}.ipynb"
        target.parent.mkdir(parents=True)
        target.write_text(json.dumps(notebook))


def timed(folder: Path, *arguments: str) -> tuple[float, float]:
    """The seconds that a Python module takes, and the peak memory of its own process in MB."""
    began, peak = time.perf_counter(), 0
    environment = os.environ | {"DSPLAB_STRICT": "1"}
    quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = psutil.Popen([sys.executable, "-m", *arguments], cwd=folder, env=environment, **quiet)
    while process.poll() is None:
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.05)
    if process.returncode:
        sys.exit(f"{' '.join(arguments)} failed. Is the extra `bench` installed?")
    return time.perf_counter() - began, peak / 1e6


def scores(path: Path, student: str) -> dict[str, float]:
    with path.open(encoding="utf-8-sig") as file:
        return {row[student]: float(row["score"]) for row in csv.DictReader(file)}


def beside_nbgrader(folder: Path) -> None:
    (folder / "source/lab").mkdir(parents=True)
    (folder / f"source/lab/{SLUG}.ipynb").write_text(json.dumps(marked_up()))
    write_class(folder / "submitted", COMPARED, "lab")
    timed(folder, "nbgrader", "generate_assignment", "lab")
    theirs, _ = timed(folder, "nbgrader", "autograde", "lab")
    timed(folder, "nbgrader", "export")
    ours, _ = timed(folder, "dsplab", "grade", "submitted", "--out", "marks", "--jobs", "1")
    same = scores(folder / "grades.csv", "student_id") == scores(folder / "marks/gradebook.csv", "student")
    print(
        f"{COMPARED} notebooks: nbgrader {theirs:.1f} s, dsplab {ours:.1f} s, {theirs / ours:.1f}x; same marks: {same}"
    )


def at_scale(folder: Path) -> None:
    for size in (30, 300):
        write_class(folder / f"class{size}", size)
        seconds, memory = timed(folder, "dsplab", "grade", f"class{size}", "--out", f"marks{size}")
        print(f"{size} notebooks: {seconds:.0f} s ({seconds / size:.2f} s each), coordinator {memory:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        for part in sys.argv[1:] or ["peer", "scale"]:
            {"peer": beside_nbgrader, "scale": at_scale}[part](Path(temporary))
