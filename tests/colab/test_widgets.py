"""Explorers, uploads, players and checks in a real page under ipywidgets 7. `make colab` runs these."""

import ipywidgets
import nbformat
import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

from tests.browser.support import IMPORTS, KERNEL, button, centre, drag
from tests.support import dsplab
from tools import jupyterlab

# The package and anywidget both know Colab by its modules.
COLAB = """
import sys, types
output = types.SimpleNamespace(enabled=False, _widgets=types.SimpleNamespace(_installed_url=None))
output.enable_custom_widget_manager = lambda: setattr(output, "enabled", True)
sys.modules |= {"google.colab": types.SimpleNamespace(output=output), "google.colab.output": output}
"""
CELLS = [
    COLAB + IMPORTS + "import dsplab",
    "window_length()",
    "pole_zero()",
    "mine = upload([0], 8000)\nmine",
    "play(Sound(mine.recording.mono(), mine.recording.fs))",
    "dsplab.Lab('sampling').check('alias', lambda f, fs: f % fs)",
    "print('Custom widgets are on:', output.enabled)",
]


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    assert ipywidgets.__version__.startswith("7.")
    if not jupyterlab.chromium():
        pytest.skip("Chromium is not installed")
    folder = tmp_path_factory.mktemp("colab")
    cells = list(map(nbformat.v4.new_code_cell, CELLS))
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=KERNEL), folder / "lab.ipynb")
    with jupyterlab.session(folder, height=2400, app="nbclassic") as session:
        session.open_in_classic("lab.ipynb")
        session.page.evaluate("Jupyter.notebook.execute_all_cells()")
        expect(session.page.get_by_text("Custom widgets are on: True")).to_be_visible()
        yield session.page


def test_an_explorer_follows_its_controls_and_shows_no_second_picture(page):
    explorer = page.locator(".dsplab-explorer").first
    expect(explorer).to_contain_text("Main lobe: 160 Hz")
    explorer.locator(".ui-slider-handle").first.press("ArrowRight")
    expect(explorer).to_contain_text("Main lobe: 154 Hz")
    explorer.locator("select").select_option("Hann")
    expect(explorer).to_contain_text("(4.0 bins)")
    button(explorer, "Reset").click()
    expect(explorer).to_contain_text("Main lobe: 160 Hz")
    button(explorer, "Listen").click()
    expect(button(explorer, "Listen")).to_have_attribute("aria-pressed", "true")
    assert page.locator(".output_png").count() == 0


def test_a_pole_can_be_dragged(page):
    explorer = page.locator(".dsplab-explorer").nth(1)
    readout = explorer.locator(".dsplab-readout")
    expect(readout).to_contain_text("0.81z⁻²")
    start = centre(
        explorer.get_by_role("button", name="pole")
        .locator("visible=true")
        .and_(page.locator(".dsplab-handle"))
        .first
    )
    drag(page, start, start - [30, 0])
    expect(readout).not_to_contain_text("0.81z⁻²")


def test_an_upload_reaches_the_kernel_and_can_be_played(page, tmp_path):
    soundfile.write(tmp_path / "whistle.wav", 0.5 * np.sin(np.arange(88_200) / 2), 44_100)
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Your recording").click()
    chooser.value.set_files(tmp_path / "whistle.wav")
    expect(page.get_by_text("Loaded whistle.wav: 88,200 samples")).to_be_visible()
    page.evaluate("Jupyter.notebook.execute_cells([4])")
    page.wait_for_function("document.querySelector('audio')?.duration === 2")


def test_jupyterlab_is_not_started_with_sliders_that_it_cannot_show(tmp_path):
    assert "--upgrade ipywidgets" in dsplab("start", cwd=tmp_path, status=1, timeout=60)


def test_a_check_shows_its_card(page):
    expect(page.locator(".dsplab-card")).to_contain_text("fold back")
