import subprocess
import sys
from fractions import Fraction

import pytest

import dsplab
from dsplab.exercises import Variant, checks, problem, require, tex
from dsplab.exercises.problems import student_id

SLUG, NAME = "problems_dft", "four_point_dft"
PROBLEM = checks.load(SLUG).problems[NAME]


def said(capsys, action, *arguments):
    capsys.readouterr()
    action(*arguments)
    return capsys.readouterr().out


@pytest.mark.parametrize("typed", ["JDoe", " jdoe\t", "j doe", "\ufeffjdoe\u200b", "jdoe\u00a0", "ｊｄｏｅ"])
def test_case_and_stray_spaces_do_not_change_the_problem(typed, capsys):
    shown = said(capsys, dsplab.Lab(SLUG, student=typed).ask, NAME)
    assert shown.strip() == PROBLEM.draw("jdoe")[1].task != PROBLEM.draw("jdoe2")[1].task


def test_ids_that_are_typed_in_different_ways():
    assert student_id(12345) == student_id("12345")
    assert student_id("Jose\u0301") == student_id("JOSÉ") != student_id("jose")
    assert student_id(None) == student_id(...) == student_id("  ") == ""
    for bad in (["jdoe"], 1.5, True, "x" * 201):
        with pytest.raises(ValueError, match="id"):
            student_id(bad)


def test_another_process_draws_the_same_problem():
    code = f"import dsplab; dsplab.Lab({SLUG!r}, student='jdoe').ask({NAME!r})"
    shown = subprocess.run(
        [sys.executable, "-R", "-c", code], capture_output=True, text=True, check=True
    ).stdout
    assert shown.strip() == PROBLEM.draw("jdoe")[1].task


def test_with_no_id_the_example_says_what_to_do_and_earns_nothing(capsys):
    lab = dsplab.Lab(SLUG, student="")
    assert "only an example" in (shown := said(capsys, lab.ask, NAME)) and "Type your id" in shown
    card = said(capsys, lab.check, NAME, PROBLEM.draw("")[1].answer)
    assert f"{NAME}: not attempted" in card and "Type your id" in card


def test_an_answer_passes_for_its_own_id_alone_and_progress_follows_the_id(capsys):
    mine, theirs = (dsplab.Lab(SLUG, student=each) for each in ("ann", "bob"))
    answer = PROBLEM.draw("ann")[1].answer
    assert f"{NAME}: passed" in said(capsys, mine.check, NAME, answer)
    assert f"{NAME}: not yet" in said(capsys, theirs.check, NAME, answer)
    assert said(capsys, mine.progress).startswith("1 of") and said(capsys, theirs.progress).startswith("0 of")


def test_no_card_gives_the_answer_away(capsys):
    lab, name = dsplab.Lab("problems_filters", student="ann"), "matched_lead"
    answer = checks.load("problems_filters").problems[name].draw("ann")[1].answer
    for guess in (
        0,
        (1, 1, 1),
        tuple(3 * each for each in answer),
        tuple(each + 1 for each in answer),
        "text",
        [1, 2],
    ):
        card = said(capsys, lab.check, name, guess)
        assert "not yet" in card and not any(
            f"{each:.3g}"[:4] in card for each in answer if f"{each:.3g}"[:4] not in str(guess)
        )


def test_practice_is_fresh_each_time_and_is_never_the_graded_variant(capsys):
    lab = dsplab.Lab(SLUG, student="ann")
    shown = [said(capsys, lab.practice, NAME) for _ in range(30)]
    assert len(set(shown)) == 30 and all("Worked solution" in each for each in shown)
    assert not any(PROBLEM.draw("ann")[1].task in each for each in shown)


def declared(**pools):
    @problem(**pools)
    def doubled(a):
        require(a > 0, "It must be positive.")
        slips = {"That adds two.": a + 2, "That squares it.": a * a, "That triples it.": 3 * a}
        return Variant(task=f"Double {a}.", answer=2 * a, steps="Add it to itself.", slips=slips)

    return doubled


def test_practice_avoids_the_graded_answer_even_when_there_are_few():
    few, one = declared(a=[5, 7]), declared(a=[5])
    own, other = few.draw("ann")[1].answer, few.practice("ann", "series", []).answer
    assert other != own and few.practice("ann", "again", [other]).answer == other
    assert one.practice("ann", "series", []) is None


@pytest.mark.parametrize(("a", "kept"), [(5, 3), (2, 1), (3, 1)])
def test_a_slip_that_gives_the_answer_or_another_slips_result_is_not_named(a, kept):
    assert len(declared(a=[a]).for_student("ann").slips) == kept


def test_an_authors_mistakes_are_named():
    with pytest.raises(ValueError, match="It must be positive"):
        declared(a=[-1]).draw("ann")
    for pool in ([], {1, 2}):
        with pytest.raises(ValueError, match="The pool a"):
            declared(a=pool)


def test_asking_for_what_is_not_there(capsys):
    assert f"Did you mean {NAME!r}" in said(capsys, dsplab.Lab(SLUG).ask, "four_point")
    assert "Only a problem set" in said(capsys, dsplab.Lab("sampling").practice, "alias")


def test_an_id_stays_text_on_the_progress_card(monkeypatch):
    monkeypatch.setattr("dsplab.exercises.lab.display", (shown := []).append)
    dsplab.Lab(SLUG, student="<img/src=x>").progress()
    assert "&lt;img/src=x&gt;" in shown[0]._repr_html_()


@pytest.mark.parametrize(
    ("arguments", "written"),
    [
        (([0, 0], "xy"), "0"),
        (([-1, 1, Fraction(-3, 2)], ["x", "y", ""]), r"-x + y - \tfrac{3}{2}"),
        (([1 - 2j, 2j], "xy"), "(1 - 2j)x + 2jy"),
        ((-1j,), "-j"),
        ((Fraction(4, 2),), "2"),
        ((1.5e-7,), r"1.5 \times 10^{-7}"),
    ],
)
def test_tex(arguments, written):
    assert tex(*arguments) == written
