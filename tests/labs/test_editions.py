"""A notebook from an earlier release still runs, checks all its exercises, and is marked as it was."""

import json
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from dsplab import Lab, catalog
from dsplab.exercises import checks, editions
from dsplab.grading.intake import notebook
from dsplab.grading.labs import Labs
from tests.support import Notebook, dsplab, folder_of, table

# For each lab, the points of its exercises and of its written questions, as commit 7ac1010 reports them.
RELEASED = json.loads(Path(__file__).with_name("first_edition_points.json").read_text())
SPLIT = [slug for slug in RELEASED if editions.successors(slug)]


def half_solved(slug):
    """Every other exercise is answered. Returns the notebook, and the points that it has earned."""
    solved, blank = Notebook(slug), Notebook(slug, solved=False)
    answered = dict(list(RELEASED[slug][0].items())[::2])
    for name in answered:
        stub = blank.index(f'lab.check("{name}"') - 1
        blank.cells[stub] = solved.cells[stub]
    return blank, sum(answered.values())


@pytest.mark.parametrize("slug", RELEASED)
def test_the_first_edition_asks_what_it_asked_for_the_same_points(slug):
    lab = checks.load(slug, edition=1)
    points = [[(name, each.points) for name, each in part.items()] for part in (lab.exercises, lab.written)]
    assert points == [list(part.items()) for part in RELEASED[slug]]


@pytest.mark.parametrize("slug", catalog.notebooks())
def test_whatever_is_declared_belongs_to_an_edition_and_each_edition_finds_all_that_it_asks(slug):
    for number, path in editions.notebooks(slug).items():
        lab = checks.load(slug, edition=number)
        assert sorted([*lab.exercises, *lab.written]) == sorted(editions.asked(path))


@pytest.mark.parametrize("slug", SPLIT)
def test_a_lab_that_was_split_still_runs_and_counts_its_old_exercises(slug):
    half, earned = half_solved(slug)
    ran = NotebookClient(nbformat.reads(half.bytes().decode(), 4), kernel_name="python3").execute()
    cards = [cell.outputs[0].data["text/plain"] for cell in ran.cells if cell.source.startswith("lab.")]
    for number, name in enumerate(RELEASED[slug][0]):
        assert f"{name}: {'not attempted' if number % 2 else 'passed'}" in cards[number]
    assert cards[-1].startswith(f"{earned} of {sum(RELEASED[slug][0].values())} points")


def test_a_class_with_both_editions_is_marked_on_what_each_student_was_issued(tmp_path):
    slug = "fourier_transform"
    (half, earned), old, new = half_solved(slug), sum(RELEASED[slug][0].values()), checks.load(slug).points
    gone = next(name for name in RELEASED[slug][0] if name not in checks.load(slug).exercises)
    students = {"solved": Notebook(slug), "half": half, "today": Notebook(slug, edition=None)}
    folder_of(tmp_path / "in", {f"{name}/lab.ipynb": each for name, each in students.items()})
    folder_of(
        tmp_path / "out",
        {"adjustments.csv": f"student,lab,exercise,score\nsolved,{slug},{gone},0\n".encode()},
    )
    said = dsplab("grade", tmp_path / "in", "--out", tmp_path / "out")
    assert "2 of edition 1 and 1 of edition 2" in said
    marks = {
        row["student"]: (float(row["score"]), float(row["max_score"]))
        for row in table(tmp_path / "out/gradebook.csv")
    }
    assert marks == {
        "solved": (old - RELEASED[slug][0][gone], old),
        "half": (earned, old),
        "today": (new, new),
    }
    asked = {
        (row["student"], row["question"]): float(row["max_score"])
        for row in table(tmp_path / "out/written.csv")
    }
    assert {name: most for (student, name), most in asked.items() if student == "solved"} == RELEASED[slug][1]


def edition_of(lab, slug="fourier_transform"):
    labs = Labs(None)
    return notebook.edition(notebook.read(lab.bytes()), labs.issued(slug), labs.exercises(slug))


@pytest.mark.parametrize("number", [1, 2])
@pytest.mark.parametrize("argument", ["", ", edition=1", ", edition=2", ", edition=9", None])
def test_editing_or_losing_the_first_cell_does_not_change_the_edition(number, argument):
    line = "" if argument is None else f'lab = dsplab.Lab("fourier_transform"{argument})'
    assert edition_of(Notebook("fourier_transform", edition=number).replace("import ", line)) == number


@pytest.mark.parametrize(("argument", "number"), [("", 1), (", edition=2", 2)])
def test_a_notebook_with_nothing_else_to_go_by_is_the_edition_that_it_states(argument, number):
    lab = Notebook()
    lab.cells[:] = [{"cell_type": "code", "source": f'lab = dsplab.Lab("fourier_transform"{argument})'}]
    assert edition_of(lab) == number
    lab.cells[0]["source"] = 'lab = dsplab.Lab("fourier_transform", edition=9)'
    with pytest.raises(notebook.Unreadable, match="upgrade dsplab"):
        edition_of(lab)


def test_a_notebook_newer_than_the_package_says_so():
    with pytest.raises(ValueError, match="its latest is 2.*upgrade"):
        Lab("sampling", edition=9)


def test_private_checks_for_an_exercise_that_has_left_count_only_where_it_was_asked(tmp_path):
    slug = "fourier_transform"
    gone = next(name for name in RELEASED[slug][0] if name not in checks.load(slug).exercises)
    source = f"from dsplab.exercises import value\n{gone} = value(1, points=40)\nextra = value(2)"
    folders = [folder_of(tmp_path, {f"{slug}.py": source.encode()})]
    first, today = (checks.load(slug, folders, edition).exercises for edition in (1, None))
    assert first[gone].points == 40 and gone not in today
    assert "extra" in first and "extra" in today
