"""Reach the code inside a lab, make submissions, and run the command on them."""

import ast
import contextlib
import csv
import functools
import io
import json
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest

from dsplab import catalog
from dsplab.exercises import checks, editions
from dsplab.exercises.solve import solved
from dsplab.grading.run import sandbox

needs_bubblewrap = pytest.mark.skipif(bool(sandbox.problem()), reason=sandbox.problem())
COMMAND = [sys.executable, "-m", "dsplab"]


def dsplab(*arguments, status=0, **options):
    result = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, **options)
    assert result.returncode == status, result.stdout + result.stderr
    assert "Traceback" not in result.stderr
    return result.stdout + result.stderr


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@functools.cache
def taught(slug):
    """The lab's imports and plain functions, without running it."""

    def needed(statement):
        if isinstance(statement, ast.FunctionDef):
            return not statement.decorator_list
        return isinstance(statement, ast.Import | ast.ImportFrom)

    cells = Notebook(slug, solved=False, edition=None).cells
    tree = ast.parse("\n".join(cell["source"] for cell in cells if cell["cell_type"] == "code"))
    names = {}
    exec(compile(ast.Module(list(filter(needed, tree.body)), []), slug, "exec"), names)
    return SimpleNamespace(**names)


@functools.cache
def run(slug, figures=False):
    """The lab's variables after its teaching cells, and what those `printed`.

    The figures' cells run only on request, for a lab whose explorers draw with a function from one of them.
    """
    names, printed = {}, io.StringIO()
    skipped = ("lab.",) if figures else ("lab.", "show(", "# Figure: ")
    with contextlib.redirect_stdout(printed), mock.patch("dsplab.widgets.explorer.Explorer.strict", True):
        for cell in Notebook(slug, solved=False, edition=None).cells:
            if cell["cell_type"] == "code" and not cell["source"].startswith(skipped):
                exec(cell["source"], names)
    return SimpleNamespace(**names, printed=printed.getvalue())


def frame(explorer, **setting):
    return explorer.frame_at(explorer.values | setting)


def exercise(slug, name):
    lab = checks.load(slug)
    return (lab.exercises | lab.others)[name]


@functools.cache
def _edition(slug, with_answers, edition):
    paths = editions.notebooks(slug)
    path = paths[edition or max(paths)]
    if not with_answers:
        return path.read_text(encoding="utf-8")
    files = [catalog.SOLUTIONS / f"{lab}.py" for lab in (slug, *editions.successors(slug))]
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder, "solutions.py")
        source = "\n".join(file.read_text("utf-8") for file in reversed(files) if file.exists())
        joined.write_text(re.sub(r"^# Only in edition .*", "", source, flags=re.M), "utf-8")
        return solved(path, joined, checks.load(slug, edition=edition))


class Notebook:
    """A lab, solved unless told otherwise, with chainable ways to edit or damage it.

    It is of the first edition, which never changes, unless `edition` is None for today's.
    """

    def __init__(self, slug="sampling", solved=True, edition=1):
        self.document = json.loads(_edition(slug, solved, edition))
        self.cells = self.document["cells"]
        for cell in self.cells:
            cell["source"] = "".join(cell["source"])
            if "outputs" in cell:
                cell["outputs"] = []

    def index(self, starting):
        return next(n for n, cell in enumerate(self.cells) if cell["source"].startswith(starting))

    def source(self, starting):
        return self.cells[self.index(starting)]["source"]

    def replace(self, starting, *sources, **fields):
        at = self.index(starting)
        self.cells[at : at + 1] = [{"cell_type": "code", "source": source, **fields} for source in sources]
        return self

    def before(self, starting, source, **fields):
        self.cells.insert(self.index(starting), {"cell_type": "code", "source": source, **fields})
        return self

    def answer(self, text, **fields):
        """Type the first written answer."""
        marker = self.source("**Your answer").partition(":**")[0]
        return self.replace(marker, f"{marker}:** {text}", cell_type="markdown", **fields)

    def bytes(self, encoding="utf-8"):
        return json.dumps(self.document, ensure_ascii=False, indent=1).encode(encoding)


def folder_of(path, files):
    for name, content in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_bytes(content.bytes() if isinstance(content, Notebook) else content)
    return path


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content.bytes() if isinstance(content, Notebook) else content)
    return buffer.getvalue()


# The sampling lab, worth 11, 9 and 0 of its 11 points.
FULL = Notebook().answer("Because.").bytes()
NINE = Notebook().answer("Since.").replace("def alias", "def alias(f, fs):\n    return f % fs").bytes()
BLANK = Notebook(solved=False).bytes()
