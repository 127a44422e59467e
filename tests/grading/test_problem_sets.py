"""Problem sets through the real grader."""

import pytest

from dsplab.exercises import checks
from tests.support import Notebook, dsplab, folder_of, table

SLUG = "problems_dft"
LAB = checks.load(SLUG)


def worked(answers_of, opening):
    """The set with the right answers of one id, and `opening` in place of its first cell."""
    notebook = Notebook(SLUG, solved=False).replace("import ", f"import dsplab\n{opening}")
    for name, problem in LAB.problems.items():
        notebook.replace(
            f"{name} = ...",
            f"from fractions import Fraction\n{name} = {problem.draw(answers_of)[1].answer!r}",
        )
    return notebook


def opened(student):
    return f"lab = dsplab.Lab({SLUG!r}, student={student!r})"


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    folder, last = tmp_path_factory.mktemp("sets"), list(LAB.problems)[-1]
    switching = worked("gil", opened("gil")).replace(
        f"from fractions import Fraction\n{last}",
        f"from fractions import Fraction\n{opened('zed')}\n{last} = {LAB.problems[last].draw('zed')[1].answer!r}",
    )
    unchecked = worked("ida", opened("ida"))
    unchecked.cells[:] = [cell for cell in unchecked.cells if not cell["source"].startswith("lab.")]
    students = {
        "ann": worked("ann", opened(" Ann ")),
        "bob": worked("bob", f"me = 'b' + 'ob'\nlab = dsplab.Lab({SLUG!r}, student=me)"),
        "cat": worked("ann", opened("cat")),
        "dan": worked("dan", opened("dan")),
        "eve": worked("dan", opened("DAN")),
        "fay": worked("", opened("")),
        "gil": switching,
        "hal": Notebook(SLUG, solved=False).replace("import ", f"import dsplab\n{opened('hal')}"),
        "ida": unchecked,
        "jon": Notebook(SLUG),
    }
    folder_of(folder / "in", {f"{name}/set.ipynb": each for name, each in students.items()})
    dsplab("grade", folder / "in", "--out", folder / "out")
    return folder, {
        row["student"]: (float(row["score"]), row["reason"]) for row in table(folder / "out/gradebook.csv")
    }


def test_each_student_is_marked_on_their_own_numbers_however_the_id_was_given(graded):
    _, marks = graded
    assert marks["ann"] == marks["bob"] == marks["ida"] == (LAB.points, "")
    assert marks["cat"] == marks["hal"] == (0, "")


def test_a_missing_a_shared_a_changing_and_a_borrowed_id_are_flagged(graded):
    _, marks = graded
    assert marks["fay"][0] == 0 and "id is missing" in marks["fay"][1]
    assert "'dan' is shared with eve" in marks["dan"][1] and "'dan' is shared with dan" in marks["eve"][1]
    assert "several student ids: 'gil', 'zed'" in marks["gil"][1]
    assert marks["jon"][0] == LAB.points and "'model' is not a name or login" in marks["jon"][1]


def test_an_id_that_a_late_hand_in_shares_is_flagged_on_both(graded):
    folder, _ = graded
    folder_of(folder / "late", {"kim/set.ipynb": worked("bob", opened("bob"))})
    dsplab("grade", folder / "late", "--out", folder / "out")
    reasons = {row["student"]: row["reason"] for row in table(folder / "out/gradebook.csv")}
    assert "shared with kim" in reasons["bob"] and "shared with bob" in reasons["kim"]
