"""Follow docs/own-material.md to the letter."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from tests.support import dsplab, folder_of, table

GUIDE = Path(__file__).parents[2] / "docs/own-material.md"


@pytest.mark.parametrize(
    "slug", ["levels", "multirate"], ids=["a new name", "a name that the course has too"]
)
def test_the_guide(tmp_path, slug):
    guide = GUIDE.read_text(encoding="utf-8").replace("levels", slug)
    for language, block in re.findall(r"```(\w+)\n(.*?)```", guide, re.DOTALL):
        if language == "sh":
            for line in block.splitlines():
                dsplab(*shlex.split(line)[1:], cwd=tmp_path)
            continue
        name, content = block.removeprefix("# ").split("\n", 1)
        if name.endswith(".ipynb"):
            cells = [nbformat.v4.new_code_cell(source.strip()) for source in content.split("# %%")]
            content = nbformat.writes(nbformat.v4.new_notebook(cells=cells))
        folder_of(tmp_path, {name: content.encode()})
    marks = {row["lab"]: (row["score"], row["max_score"]) for row in table(tmp_path / "marks/gradebook.csv")}
    assert marks == {slug: ("3", "3"), "quiz": ("2", "2"), "sampling": ("14", "14")}

    # The student's side, in strict mode under plain nbval: the stubs fail and the answers pass.
    (tmp_path / "mine/quiz.ipynb").unlink()
    (tmp_path / f"solved/{slug}.ipynb").rename(tmp_path / "mine/done.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval-lax", "--nbval-current-env", "-q", "--tb=no", "mine"]
    environment = os.environ | {"DSPLAB_STRICT": "1", "PYTEST_ADDOPTS": ""}
    printed = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True).stdout
    assert re.findall(r"FAILED mine/(\w+).ipynb::Cell (\d)", printed) == [(slug, n) for n in "245"]
    assert "9 passed" in printed
