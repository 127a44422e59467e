"""A student's first hour, and their second."""

import nbformat
import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

from dsplab import workspace
from tests.browser.support import run
from tests.support import dsplab, table


def test_the_sampling_lab_from_upload_to_marks(lab, folder, tmp_path):
    page = lab.page
    workspace.copy_labs(folder)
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
    for answer, words in [
        ("abs(f + fs * round(f / fs))", "line 2"),
        ("f % fs", "fold back"),
        ("min(f % fs, -f % fs)", "passed"),
    ]:
        lab.run_cell("def alias", f"def alias(f, fs):\n    return {answer}")
        lab.run_cell('lab.check("alias"')
        expect(card).to_contain_text(words)
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
    lab.command("docmanager:save")
    dsplab("grade", folder / "02_signals/4_sampling.ipynb", "--out", tmp_path / "marks")
    assert table(tmp_path / "marks/gradebook.csv")[0]["score"] == "2"


@pytest.mark.parametrize("trusted", [True, False])
def test_a_reopened_notebook_shows_pictures_and_sentences(lab, folder, trusted):
    page = lab.page
    run(lab, folder, "window_length()", "play(Sound([0.1] * 9, 8000))", "upload([0], 8000)")
    stand_ins = [
        page.locator(".jp-OutputArea img"),
        *(page.get_by_text(f"Run the cell to {verb}") for verb in ("listen", "upload")),
    ]
    expect(page.locator("audio")).to_be_visible()
    for each in stand_ins:
        expect(each).to_be_hidden()
    lab.command("docmanager:save")
    path = max(folder.glob("test*.ipynb"), key=lambda each: each.stat().st_mtime)
    if not trusted:  # any change breaks the signature
        notebook = nbformat.read(path, 4)
        notebook.cells[0].source += " "
        nbformat.write(notebook, path := folder / "copy.ipynb")
    lab.open(path.name)
    if trusted:
        expect(page.get_by_text("model not found")).to_have_count(3)
    for each in stand_ins:
        expect(each).to_be_visible()
    assert "model not found" not in page.locator(".jp-Notebook").inner_text()
    assert "Loading widget" not in page.locator(".jp-Notebook").inner_text()


def test_a_page_that_missed_the_first_frame_asks_for_it(lab, folder):
    explorer = run(lab, folder, "explorer = window_length()\nexplorer._canvas.frame = b''\nexplorer")
    expect(explorer).to_contain_text("Main lobe: 160 Hz")
    assert explorer.locator("canvas").count() == 2
