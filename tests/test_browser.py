"""A student's first hour, in real JupyterLab."""

import re

import nbformat
import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

from dsplab import workspace
from tests.support import dsplab, needs_chromium, table
from tools import jupyterlab

pytestmark = needs_chromium
expect.set_options(timeout=60_000)

KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python"}}
SLOW_EXPLORER = """
import time
from dsplab.plots import Line, Panel
from dsplab.widgets import Slider, explore

drawn = []

@explore(x=Slider("x", 0, 100, value=0))
def slow(x):
    time.sleep(0.3)
    drawn.append(x)
    return [Panel("Slow", Line([0, 1], [0, x])), f"at {x} after {len(drawn)} frames"]
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my labs")
    workspace.copy_labs(folder)
    return folder


@pytest.fixture(scope="module")
def lab(folder):
    with jupyterlab.session(folder) as session:
        yield session


def centre(element):
    element.scroll_into_view_if_needed()
    box = element.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def drag(page, start, end, steps=8):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=steps)
    page.mouse.up()


def test_sliders_and_dragged_poles_stay_in_step(lab):
    lab.open("index.ipynb")
    lab.run_cell("from dsplab")
    lab.run_cell("pole_zero()")
    explorer = lab.page.locator(".dsplab-explorer").first
    magnitude = explorer.locator(".bqplot.figure").nth(1).locator("path.line")
    before = magnitude.get_attribute("d")
    explorer.locator(".noUi-handle").first.press("ArrowLeft")
    expect(explorer).to_contain_text("0.792z⁻²")  # the radius is now 0.89
    assert magnitude.get_attribute("d") != before

    circle = explorer.locator("path.line").first
    origin, unit = centre(circle), circle.evaluate("e => e.getBBox().width") / 2
    assert circle.evaluate("e => e.getBBox().height") == pytest.approx(2 * unit, abs=1)
    upper, lower = (explorer.locator(".object_grp").nth(n) for n in (2, 3))
    drag(lab.page, centre(lower), origin + [0, 1.2 * unit])
    expect(explorer).to_contain_text("Unstable")
    expect(explorer.locator(".widget-readout").nth(1)).to_have_text("0.50")
    expect(explorer.locator(".widget-readout").nth(0)).to_have_text(re.compile(r"1\.(19|2[01])"))
    assert centre(upper) == pytest.approx(origin - [0, 1.2 * unit], abs=3)

    explorer.get_by_text("Add a zero pair").click()
    expect(explorer.locator(".object_grp")).to_have_count(6)
    explorer.get_by_text("Reset").click()
    explorer.get_by_text("Listen").click()
    lab.page.wait_for_function("document.querySelector('.dsplab-explorer audio')?.duration > 1")


def test_a_drag_queues_no_stale_frames(lab, folder):
    nbformat.write(
        nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(SLOW_EXPLORER)], metadata=KERNEL),
        folder / "slow.ipynb",
    )
    lab.open("slow.ipynb")
    lab.command("notebook:run-all-cells")
    start = centre(lab.page.locator(".noUi-handle"))
    drag(lab.page, start, start + [300, 0], steps=60)
    readout = lab.page.locator(".dsplab-readout")
    expect(readout).to_contain_text("at 100 after")
    assert int(readout.inner_text().split()[3]) < 25  # the mouse passed through about 40 values


def test_the_sampling_lab_from_upload_to_marks(lab, folder, tmp_path):
    page = lab.page
    soundfile.write(tmp_path / "whistle.flac", 0.5 * np.sin(np.arange(44_100) / 2), 44_100)
    lab.open("02_signals/4_sampling.ipynb")
    lab.command("notebook:run-all-cells")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Your recording").click()
    chooser.value.set_files(tmp_path / "whistle.flac")
    expect(page.get_by_text("Loaded whistle.flac: 44,100 samples")).to_be_visible()
    lab.run_cell("clip =")
    page.wait_for_function(
        "[...document.querySelectorAll('audio')].filter(a => a.duration === 1).length === 3"
    )

    card = page.locator(".dsplab-card").first
    for answer, words in [("f % fs", "fold back"), ("min(f % fs, -f % fs)", "passed")]:
        lab.run_cell("def alias", f"def alias(f, fs):\n    return {answer}")
        lab.run_cell('lab.check("alias"')
        expect(card).to_contain_text(words)
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
    lab.command("docmanager:save")
    dsplab("grade", folder / "02_signals/4_sampling.ipynb", "--out", tmp_path / "marks")
    assert table(tmp_path / "marks/gradebook.csv")[0]["score"] == "2"
