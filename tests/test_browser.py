"""A student's first hour, in real JupyterLab."""

import io
import re

import nbformat
import numpy as np
import PIL.Image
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
EVERY_MARK = """
import numpy as np
from dsplab.plots import *
from dsplab.widgets import Slider, explore

def marks(k):
    x = np.arange(4 + k)
    look = {"color": ["blue", "red", "green", "orange"][k]}
    yield Panel(f"Image {k}", Image(x, x, np.eye(len(x)), cmap=["gray", "magma"][k % 2]), xlim=(0, 8), ylim=(0, 8))
    yield Panel("Curves", Line(x, x + k, dash=k == 3, width=1 + k, **look), Band(x, x / 2, x, opacity=0.2 + k / 9, **look),
                HLine(k), VLine(k), Bars(x, x[1:] / 4), xlim=(0, 8 + k), ylim=(-k, 9), xlabel=f"x{k}")
    yield Panel("Markers", Stems(x, x, **look), Points(x, 8 - x, marker="ox"[k % 2], size=6 + k, **look),
                Text([2 + k], [7], f"k = {k}", size=10 + k, **look), *[Points(x, x + 1)] * (k > 1), xlim=(0, 8), ylim=(0, 9))
    yield f"k is {k}"

for start in (0, 3):
    explore(k=Slider("k", 0, 3, value=start))(marks)
"""
GAPS = """
from numpy import nan
from dsplab.plots import *
from dsplab.widgets import Slider, explore

@explore(k=Slider("k", 0, 1, value=0))
def gaps(k):
    broken = [1, 2, nan, 3, 4]
    marks = HLine([1, 2, 3]), VLine([1, 2]), Line(broken, range(5)), Line(range(5), broken), Points(broken, range(5))
    yield Panel("Gaps", *marks)
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my labs")
    workspace.copy_labs(folder)
    return folder


@pytest.fixture(scope="module")
def lab(folder):
    with jupyterlab.session(folder, height=1400) as session:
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


def run_alone(lab, path, source):
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)], metadata=KERNEL), path)
    lab.open(path.name)
    lab.command("notebook:run-all-cells")


def test_a_moved_explorer_looks_like_one_that_started_there(lab, folder):
    run_alone(lab, folder / "marks.ipynb", EVERY_MARK)
    moved, fresh = (lab.page.locator(".dsplab-explorer").nth(n) for n in (0, 1))

    def pixels(figure):
        return np.array(PIL.Image.open(io.BytesIO(figure.screenshot())).convert("RGB"), int)

    def differing():
        pairs = ((each.locator(".bqplot.figure").nth(n) for each in (moved, fresh)) for n in range(3))
        return [int((np.abs(pixels(one) - pixels(other)).max(axis=2) > 60).sum()) for one, other in pairs]

    expect(fresh.locator(".bqplot.figure").last).to_contain_text("k = 3")
    lab.page.add_style_tag(content=".jp-OutputArea-child {height: 400px}")  # a whole number of pixels apart
    assert min(differing()) > 500
    for k in (1, 2, 3):
        moved.locator(".noUi-handle").press("ArrowRight")
        expect(moved).to_contain_text(f"k is {k}")
    assert any(max(differing()) < 20 for _ in range(10)), differing()  # painting may lag behind the readout


def test_a_nan_in_either_coordinate_leaves_a_gap(lab, folder):
    run_alone(lab, folder / "gaps.ipynb", GAPS)
    paths = lab.page.locator(".dsplab-explorer path.line")
    for index, pieces in enumerate([3, 2, 2, 2, 4]):
        expect(paths.nth(index)).to_have_attribute("d", re.compile(rf"^(M[-\d.,L]+){{{pieces}}}$"))


def test_a_drag_queues_no_stale_frames(lab, folder):
    run_alone(lab, folder / "slow.ipynb", SLOW_EXPLORER)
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
