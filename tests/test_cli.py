import json
import os
import re
import shutil
import subprocess
import sys
import urllib.error
import urllib.request
import zipfile
from hashlib import sha256
from pathlib import Path

import psutil
import pytest
import yaml

from dsplab import __version__, catalog, workspace
from dsplab.exercises import checks
from tests.support import BLANK, COMMAND, NINE, Notebook, dsplab, folder_of, table
from tools.jupyterlab import wait_for_port

ROOT = Path(__file__).parents[1]
SAMPLING = "02_signals/4_sampling.ipynb"


def test_start_keeps_a_students_work_and_says_what_is_new(tmp_path):
    assert SAMPLING in dsplab("start", "--no-launch", cwd=tmp_path)
    (tmp_path / "my-labs" / SAMPLING).write_text("my work")
    (tmp_path / "my-labs/index.ipynb").unlink()
    assert dsplab("start", "--no-launch", cwd=tmp_path).startswith("New:\n  index.ipynb\nYour labs")
    assert "No new labs" in dsplab("start", "--no-launch", cwd=tmp_path)
    assert (tmp_path / "my-labs" / SAMPLING).read_text() == "my work"


def test_a_new_edition_replaces_only_untouched_copies(tmp_path, monkeypatch):
    course = folder_of(tmp_path / "course", dict.fromkeys(["index.ipynb", "1/a.ipynb", "1/b.ipynb"], b"old"))
    monkeypatch.setattr(catalog, "LABS", course)
    monkeypatch.setattr(catalog, "INDEX", course / "index.ipynb")
    monkeypatch.setattr(catalog.notebooks, "__defaults__", (course,))
    workspace.copy_labs(tmp_path / "mine")
    folder_of(tmp_path, {"mine/1/a.ipynb": b"work"} | {f"course/1/{name}.ipynb": b"new" for name in "abc"})
    assert workspace.copy_labs(tmp_path / "mine") == workspace.Report(
        ["1/c.ipynb"], ["1/b.ipynb"], ["1/a.ipynb"]
    )
    assert [(tmp_path / f"mine/1/{name}.ipynb").read_bytes() for name in "ab"] == [b"work", b"new"]


def test_a_folder_from_the_first_release_keeps_saved_work_and_gains_the_rest(tmp_path):
    untouched = "01_continuous/2_fourier_transform.ipynb"
    issued = {SAMPLING: BLANK, untouched: Notebook("fourier_transform", solved=False).bytes()}
    record = {"format": 1, "notebooks": {name: sha256(data).hexdigest() for name, data in issued.items()}}
    folder_of(tmp_path, issued | {SAMPLING: NINE, ".dsplab.json": json.dumps(record).encode()})
    report = workspace.copy_labs(tmp_path)
    assert (tmp_path / SAMPLING).read_bytes() == NINE
    assert (report.outdated, report.updated) == ([SAMPLING], [untouched])
    assert "01_continuous/4_analytic_signal.ipynb" in report.new and not (tmp_path / "editions").exists()


def test_start_serves_the_index_on_loopback_behind_a_token(tmp_path):
    environment = os.environ | {"BROWSER": "true", "JUPYTER_RUNTIME_DIR": str(tmp_path / "runtime")}
    dsplab("start", "--no-launch", cwd=tmp_path)
    inside = folder_of(
        tmp_path / "my-labs", dict.fromkeys(["signal.py", "random.py"], b"raise SystemExit(3)")
    )
    with subprocess.Popen(
        [*COMMAND, "start"], cwd=inside, env=environment, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            found = (
                re.search(r"(http://127.0.0.1:\d+)/lab/tree/index.ipynb\?token=(\w+)", line)
                for line in server.stderr
            )
            address, token = next(filter(None, found)).groups()
            wait_for_port(int(address.rpartition(":")[2]))
            index, direct = (
                f"{address}/api/contents/index.ipynb",
                urllib.request.build_opener(urllib.request.ProxyHandler({})),
            )
            assert direct.open(f"{index}?token={token}").status == 200
            with pytest.raises(urllib.error.HTTPError, match="403"):
                direct.open(index)
            assert any(
                "/lab/tree/index.ipynb" in page.read_text() for page in tmp_path.glob("runtime/*.html")
            )
            first_on_the_path = psutil.Process(server.pid).environ()["PATH"].split(os.pathsep)[0]
            assert shutil.which("dsplab", path=first_on_the_path)
        finally:
            server.terminate()


def test_start_inside_the_labs_makes_no_second_course(tmp_path):
    dsplab("start", "mine", "--no-launch", cwd=tmp_path)
    for inside in ("mine", "mine/02_signals"):
        assert "No new labs" in dsplab("start", "--no-launch", cwd=tmp_path / inside)
    assert not list(tmp_path.glob("**/my-labs"))


def test_a_checkout_that_is_ahead_of_the_installation_says_what_to_run(tmp_path):
    for name in ("dsplab", "labs"):
        shutil.copytree(ROOT / name, tmp_path / name)
    project = (ROOT / "pyproject.toml").read_bytes()
    folder_of(tmp_path, {"pyproject.toml": project})
    assert f'install --editable "{tmp_path}"' in dsplab("start", "--no-launch", cwd=tmp_path)
    folder_of(tmp_path, {"pyproject.toml": project.replace(b'"click', b'"not-yet-here')})
    assert "now needs not-yet-here" in dsplab("start", "--no-launch", cwd=tmp_path, status=1)


def test_solve_refuses_to_overwrite_and_names_a_mistyped_lab(tmp_path):
    (tmp_path / "sampling.ipynb").write_text("mine")
    assert "exists and differs" in dsplab("solve", "sampling", "--out", tmp_path, status=1)
    assert "Did you mean 'sampling'" in dsplab("solve", "samplin", "--out", tmp_path, status=1)


def test_the_wheel_runs_the_course_outside_the_checkout(tmp_path):
    from hatchling.builders.wheel import WheelBuilder

    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        assert not [name for name in archive.namelist() if "solutions" in name]
        archive.extractall(tmp_path / "sité packages")
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "sité packages")}}
    dsplab("start", "in/ann", "--no-launch", **outside)
    assert len(list(tmp_path.glob("in/ann/**/*.ipynb"))) == len(catalog.notebooks()) + 1
    shutil.rmtree(tmp_path / "in")
    assert "--solutions" in dsplab("solve", "--out", "in", status=1, **outside)
    slugs = ["modem", "problems_z", "sampling"]
    dsplab("solve", *slugs, "--out", "in/ann", "--solutions", catalog.SOLUTIONS, **outside)
    dsplab("grade", "in", "--out", "marks", "--run-all", **outside)
    scores = {row["lab"]: float(row["score"]) for row in table(tmp_path / "marks/gradebook.csv")}
    assert scores == {slug: checks.load(slug).points for slug in slugs}
    for page in tmp_path.glob("marks/feedback/*"):
        assert "did not run to their end" not in page.read_text(encoding="utf-8")


def test_the_command_the_package_and_the_citation_give_one_version():
    assert dsplab("--version") == f"dsplab, version {__version__}\n"
    assert yaml.safe_load((ROOT / "CITATION.cff").read_bytes())["version"] == __version__


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, dsplab, dsplab.signals; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"sympy", "matplotlib", "anywidget", "ipywidgets", "scipy.signal"} & set(loaded)
