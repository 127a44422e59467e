"""The shape that every committed lab must have."""

import ast
import re

import nbformat
import pytest

from dsplab import catalog
from dsplab.exercises import checks, editions
from dsplab.exercises.solve import answer_marker, defined_name

NOTEBOOKS = catalog.notebooks()
KINDS = {
    slug: path.parent.name if path.parent.name.isalpha() else "lessons" for slug, path in NOTEBOOKS.items()
}


def each(*kinds):
    return pytest.mark.parametrize("slug", [slug for slug in NOTEBOOKS if not kinds or KINDS[slug] in kinds])


def cells(slug, kind):
    return [cell for cell in nbformat.read(NOTEBOOKS[slug], as_version=4).cells if cell.cell_type == kind]


@each()
def test_size(slug):
    assert NOTEBOOKS[slug].stat().st_size < 900_000


@each("lessons")
def test_it_has_quick_questions_whose_answers_unfold(slug):
    prose = "\n".join(cell.source for cell in cells(slug, "markdown"))
    questions = prose.partition("## Check yourself")[2].partition("\n## ")[0]
    assert 3 <= questions.count("<details><summary>Answer</summary>\n\n") <= 4
    assert prose.count("<details>") == prose.count("\n\n</details>")


@each()
def test_going_further_is_not_marked(slug):
    text = "\n".join(cell.source for cell in nbformat.read(NOTEBOOKS[slug], as_version=4).cells)
    assert not re.search(r"lab\.check\(|\*\*Your answer", text.partition("## Going further")[2])


@each()
def test_cells_that_only_draw_are_collapsed_and_say_what_they_draw(slug):
    for cell in cells(slug, "code"):
        collapsed = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        assert collapsed == cell.source.startswith(("# Figure: ", "# Explorer: ")), cell.source
        # The first lab teaches how an explorer is written.
        assert collapsed or slug == "python_for_dsp" or not re.search(r"\bPanel\(", cell.source), cell.source


@each()
def test_it_opens_its_own_checks_and_ends_with_progress(slug):
    code = cells(slug, "code")
    edition = max(editions.notebooks(slug))
    argument = f", edition={edition}" if edition > 1 else ""
    argument += ', student=""' * (KINDS[slug] == "problems")
    assert f'lab = dsplab.Lab("{slug}"{argument})' in code[0].source
    assert code[-1].source == "lab.progress()"


@each("lessons")
def test_a_lesson_has_a_value_a_function_and_a_goal(slug):
    exercises = checks.load(slug).exercises.values()
    assert 4 <= len(exercises) <= 7
    assert {exercise.form == "function" for exercise in exercises} == {True, False}
    assert any(exercise.requirements for exercise in exercises)


@each("problems")
def test_a_set_asks_each_of_its_ten_problems_above_the_stub(slug):
    code, lab = [cell.source for cell in cells(slug, "code")], checks.load(slug)
    assert len(lab.problems) >= 10 and lab.problems == lab.exercises
    for name in lab.problems:
        assert code[code.index(f'lab.ask("{name}")') + 1] == f"{name} = ..."


@each()
def test_each_exercise_is_checked_once_and_its_stub_scores_nothing(slug):
    lab = checks.load(slug)
    checking = [cell for cell in cells(slug, "code") if cell.source.startswith("lab.check(")]
    assert [cell.source for cell in checking] == [f'lab.check("{name}", {name})' for name in lab.exercises]
    for name, cell in zip(lab.exercises, checking, strict=True):
        assert f"{name}: not attempted" in cell.outputs[0].data["text/plain"]


@each()
def test_no_teaching_cell_uses_or_rebinds_an_answer(slug):
    names = set(checks.load(slug).exercises)
    stubs = []
    for cell in cells(slug, "code"):
        tree = ast.parse(cell.source)
        if defined := names & {defined_name(statement) for statement in tree.body}:
            stubs += defined
        elif KINDS[slug] == "projects" and cell.source.startswith("# Explorer: "):
            continue  # it runs the student's own system
        elif "lab.check(" not in cell.source:
            assert not names & {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}, cell.source
    assert sorted(stubs) == sorted(names)


@each("lessons", "projects")
def test_each_written_question_is_followed_by_its_answer_cell(slug):
    written = checks.load(slug).written
    assert 1 <= len(written) <= 2
    texts = [cell.source for cell in cells(slug, "markdown")]
    for name in written:
        (position,) = [index for index, text in enumerate(texts) if text.startswith(answer_marker(name))]
        assert texts[position] == f"{answer_marker(name)} *double-click to write here*"
        assert f"**Question ({name.replace('_', ' ')}).**" in texts[position - 1]


@each()
def test_stored_outputs_are_complete_and_clean(slug):
    for count, cell in enumerate(cells(slug, "code"), start=1):
        assert cell.execution_count == count, "run `make outputs`"
        for output in cell.outputs:
            assert output.output_type != "error" and output.get("name") != "stderr", cell.source
            assert not any("widget" in kind or "audio" in kind for kind in output.get("data", {}))


@each()
def test_no_cell_counts_on_numpy_settings_made_in_another(slug):
    """Some kernels, such as ipykernel 7.0, forget them between cells."""
    assert not [
        cell.source for cell in cells(slug, "code") if re.search("set_printoptions|seterr", cell.source)
    ]


@pytest.mark.parametrize(
    "chapter", sorted({NOTEBOOKS[slug].parent.name for slug in KINDS if KINDS[slug] == "lessons"})
)
def test_in_every_chapter_the_student_draws_with_pyplot(chapter):
    labs = [slug for slug, path in NOTEBOOKS.items() if path.parent.name == chapter]
    drawing = [
        slug for slug in labs if any("**Your plot.**" in cell.source for cell in cells(slug, "markdown"))
    ]
    assert drawing and all(
        "import matplotlib.pyplot as plt" in cells(slug, "code")[0].source for slug in drawing
    )
