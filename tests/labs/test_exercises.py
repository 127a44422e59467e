"""What must hold for every exercise of every lab, in any of its editions."""

import copy
import functools
import importlib
import json
import runpy
from collections import Counter

import pytest

from dsplab import catalog
from dsplab.exercises import checks, forbidden
from dsplab.exercises.attempt import attempt, task_for
from dsplab.exercises.judge import check, judge
from dsplab.exercises.problems import Problem

SEEDS = range(12)
LABS = {slug: (lab := checks.load(slug)).exercises | lab.others for slug in checks.available()}
HINTS = Counter(hint for lab in LABS.values() for each in lab.values() for hint in each.hint_texts)
# tests/labs/problems has the problems, whose answers differ from student to student.
EXERCISES = [
    (slug, name) for slug in LABS for name in LABS[slug] if not isinstance(LABS[slug][name], Problem)
]
pytestmark = pytest.mark.parametrize(("slug", "name"), EXERCISES)


@functools.cache
def solutions(slug):
    if not catalog.SOLUTIONS.is_dir():
        pytest.skip("this fork has no labs/solutions")
    return runpy.run_path(str(catalog.SOLUTIONS / f"{slug}.py"))


def test_the_model_answer_passes(slug, name):
    exercise = LABS[slug][name]
    for seed in SEEDS if exercise.inputs else [0]:
        verdict = check(exercise, solutions(slug)[name], seed)
        assert verdict.status == "passed", f"seed {seed}: {verdict.reason} {verdict.details}"


def test_there_are_three_hints_of_its_own(slug, name):
    hints = LABS[slug][name].hint_texts
    assert len(hints) == 3 and "?" in hints[0]
    assert all(HINTS[hint] == 1 and hint.count("$") % 2 == hint.count("`") % 2 == 0 for hint in hints)


def test_each_slip_fails_with_its_own_hint(slug, name):
    exercise = LABS[slug][name]
    assert exercise.slips, "declare a slip, or for a goal an answer that it rejects"
    for seed in SEEDS[:3] if exercise.inputs else [0]:
        cases = exercise.cases(seed)
        # A slip is always a function, and may use the library calls that a student may not.
        task = task_for(exercise, cases) | {"form": "function", "forbid": []}
        for slip in exercise.slips:

            def answer(*case, slip=slip):
                return slip.result(case, exercise.oracle(*copy.deepcopy(case)) if exercise.oracle else None)

            verdict = judge(exercise, cases, attempt(answer, task))
            assert verdict.status == "not yet", f"seed {seed}: this slip passes: {slip.hint}"
            assert slip.hint in verdict.reason, f"seed {seed}"


@pytest.mark.filterwarnings("ignore")
def test_nonsense_earns_nothing_and_breaks_nothing(slug, name):
    exercise = LABS[slug][name]
    for nonsense in ("text", [], [[1], [2, 3]], {"a": 1}, float("nan"), [float("nan")] * 3, (None, None)):
        answer = (lambda *_, result=nonsense: result) if exercise.form == "function" else nonsense
        assert check(exercise, answer).status == "not yet", nonsense


def test_inputs_are_repeatable_but_cannot_be_memorised(slug, name):
    exercise = LABS[slug][name]
    first, again, other = (json.dumps(task_for(exercise, exercise.cases(seed))) for seed in (0, 0, 1))
    assert first == again
    assert first != other or exercise.form == "value"
    assert len(first) < 4_000_000, "the inputs travel to the student's kernel: keep them small"


def test_forbidden_names_exist(slug, name):
    for pattern in LABS[slug][name].forbid:
        package = pattern.rpartition(".")[0]
        module = importlib.import_module(package)
        names = [each for each in dir(module) if forbidden.match(package, each, (pattern,))]
        visible = [each for each in names if type(getattr(module, each)).__name__ not in ("ufunc", "type")]
        assert visible, f"{pattern} names no function whose calls can be seen"
