"""What must hold for every problem of every set, over hundreds of ids."""

import functools
import hashlib
import json
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from dsplab.exercises import checks, tex
from dsplab.exercises.judge import check
from dsplab.exercises.problems import _plain
from tests.labs.problems import independent

PROBLEMS = {name: each for slug in checks.available() for name, each in checks.load(slug).problems.items()}
IDS = [f"student{number}" for number in range(300)]
pytestmark = pytest.mark.parametrize("name", PROBLEMS)


@functools.cache
def drawn(name):
    return [PROBLEMS[name].draw(student) for student in IDS]


def parts(answer):
    return answer if isinstance(answer, tuple) else (answer,)


def fingerprint(name):
    """Of the numbers that the first ids are given, and of their answers."""
    facts = [
        (repr(given), [f"{each:.6g}" for each in np.hstack(parts(_plain(variant.answer))) + 0.0])
        for given, variant in drawn(name)[:20]
    ]
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:12]


def test_the_answer_agrees_with_an_independent_computation(name):
    for given, variant in drawn(name):
        for found, stated in zip(
            parts(getattr(independent, name)(**given)), parts(_plain(variant.answer)), strict=True
        ):
            assert np.shape(found) == np.shape(stated), given
            assert np.abs(np.subtract(found, stated)).max() <= 3e-4 * np.abs(stated).max() + 1e-9, given


def test_two_students_rarely_share_an_answer(name):
    counts = Counter(repr(variant.answer) for _, variant in drawn(name)).values()
    assert sum(count * (count - 1) for count in counts) / (len(IDS) * (len(IDS) - 1)) < 0.012


def test_four_digits_pass_and_each_slip_earns_its_own_hint(name):
    def rounded(part):
        if isinstance(part, np.ndarray):
            return [rounded(each) for each in part.tolist()]
        return complex(f"{part:.4g}") if isinstance(part, float | complex) else part

    told = Counter()
    for student in IDS[:25]:
        exercise = PROBLEMS[name].for_student(student)
        answer = exercise.oracle()
        typed = tuple(map(rounded, answer)) if isinstance(answer, tuple) else rounded(answer)
        assert check(exercise, typed).status == "passed", student
        for slip in exercise.slips:
            verdict = check(exercise, slip.result((), answer))
            assert verdict.status == "not yet" and slip.hint in verdict.reason, (student, slip.hint)
            told[slip.hint] += 1
    assert len(told) >= 3 and set(told) == set(drawn(name)[0][1].slips)


def test_the_text_is_well_formed_and_the_steps_reach_the_answer(name):
    for _, variant in drawn(name):
        for text in (variant.task, variant.steps):
            assert text.count("$") % 2 == text.count("`") % 2 == 0 and text.count("{") == text.count("}")
            assert not re.search(
                r"[+-] +[+-]|--\d|\.0*[1-9]\d{6}|^\d+\. |^\+ |\de-\d|Fraction|np\.|^    ", text, flags=re.M
            ), text
        numbers = [
            each for part in parts(variant.answer) for each in (part if isinstance(part, list) else [part])
        ]
        for each in numbers:
            steps = variant.steps.replace("{-}", "-")
            assert tex(each) in steps or tex(_plain(each)) in steps, steps


def test_an_id_keeps_the_problem_that_it_was_released_with(name):
    assert fingerprint(name) == json.loads(Path(__file__).with_name("released.json").read_text())[name]


def test_there_are_three_hints_of_its_own(name):
    hints, everyone = (
        PROBLEMS[name].hint_texts,
        Counter(hint for each in PROBLEMS.values() for hint in each.hint_texts),
    )
    assert len(hints) == 3 and "?" in hints[0]
    assert all(everyone[hint] == 1 and hint.count("$") % 2 == hint.count("`") % 2 == 0 for hint in hints)
