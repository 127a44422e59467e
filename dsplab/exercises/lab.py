"""The student's handle on a lab."""

import os
import secrets
from collections import Counter
from pathlib import Path
from typing import Any

from IPython.display import display

from dsplab import catalog
from dsplab.exercises import cards, checks, judge
from dsplab.exercises.attempt import attempt, task_for
from dsplab.exercises.problems import NO_ID, Problem, Variant, student_id
from dsplab.plots import still
from dsplab.plots.style import use_style

# Kept for the life of the kernel, so that running a lab's first cell again loses no progress.
_VERDICTS: dict[tuple[checks.Sources, str], dict[str, judge.Verdict]] = {}


class Lab:
    """The exercises of one lab. A lab of your own keeps its checks in ``checks/<slug>.py`` beside it.

    With the environment variable ``DSPLAB_STRICT=1``, anything but a pass raises an AssertionError.

    Taught in the lab `python_for_dsp`.

    Parameters:
        slug: The lab's short name, such as "sampling".
        student: In a problem set, the id that decides the numbers. Its letter case and spaces do not matter.
        edition: Which edition of the lab the notebook is, and so which exercises make up its total.

    >>> lab = Lab("sampling")
    >>> lab.check("alias", ...)
    ○ alias: not attempted (0 of 2 points)
    Replace the ... with your answer.
    For a hint, which costs no marks, run `lab.hint("alias")`.
    >>> lab.hint("alias")
    Hint 1 of 3 for `alias`: Which other tones give exactly the same samples as `f`?
    """

    def __init__(self, slug: str, *, student: str | int | None = None, edition: int = 1) -> None:
        nearby = checks.needed(slug, [Path("checks"), Path("../checks")])
        self._checks = checks.load(slug, nearby, edition)
        self._exercises = self._checks.exercises | self._checks.others
        self._student = student_id(student)
        self._verdicts = _VERDICTS.setdefault((self._checks.sources, self._student), {})
        self._practised: dict[str, list[Any]] = {}  # the answers that have been shown
        self._hints_seen = Counter[str]()
        use_style()

    def check(self, name: str, answer: Any) -> None:
        """Try an answer and show a card: passed, not attempted, or not yet and why.

        Parameters:
            name: The exercise's name.
            answer: The value, function or SymPy expression that the task asks for.
        """
        if name in self._exercises:
            exercise = self._exercises[name]
            if isinstance(exercise, Problem):
                verdict = exercise.verdict(self._student, attempt(answer, task_for(exercise, [()])))
            else:
                verdict = judge.check(exercise, answer, tutor=not _is_strict())
            self._verdicts[name] = verdict
            card = cards.verdict_card(name, exercise.points, verdict, has_hints=bool(exercise.hint_texts))
        else:
            verdict = judge.Verdict(
                "not yet", str(catalog.unknown_name("exercise", name, self._checks.exercises))
            )
            card = cards.verdict_card(str(name), 0, verdict)
        self._show(card, verdict.status == "passed")

    def hint(self, name: str) -> None:
        """Show the next of an exercise's three hints. They cost no marks.

        Parameters:
            name: The exercise's name.
        """
        exercises = self._exercises
        if name in exercises or name in self._checks.written:
            hints = exercises[name].hint_texts if name in exercises else ()
            display(cards.hint_note(name, hints, self._hints_seen[name]))
            self._hints_seen[name] += 1
        else:
            display(cards.Note(str(catalog.unknown_name("exercise", name, self._checks.exercises))))

    def ask(self, name: str) -> None:
        """Show a problem with the student's own numbers, or an example until they have given their id.

        Parameters:
            name: The problem's name.
        """
        if problem := self._problem(name):
            lead = "" if self._student else f"*These numbers are only an example.* {NO_ID}\n\n"
            _pose(lead, problem.draw(self._student)[1])

    def practice(self, name: str) -> None:
        """Show a problem with fresh numbers, and its worked solution to unfold. It earns no marks.

        Parameters:
            name: The problem's name.
        """
        if not (problem := self._problem(name)):
            return
        seen = self._practised.setdefault(name, [])
        # With no id the series is fixed, so that a notebook's stored example can be tested.
        variant = problem.practice(
            self._student, secrets.token_hex() if self._student else str(len(seen)), seen
        )
        if variant is None:
            display(
                cards.Note(f"Every variant of `{name}` has the same answer, so there is none to practise on.")
            )
            return
        seen.append(variant.answer)
        _pose("**For practice.** Work this one on paper, and then unfold the solution.\n\n", variant)
        display(cards.Note(f"<details><summary>Worked solution</summary>\n\n{variant.steps}\n\n</details>"))

    def _problem(self, name: str) -> Problem | None:
        problems = self._checks.problems
        if name not in problems:
            unknown = catalog.unknown_name("problem", name, problems)
            display(cards.Note(str(unknown) if problems else "Only a problem set has problems to show."))
        return problems.get(name)

    def progress(self) -> None:
        """Show the score from each exercise's latest check, and how to hand in."""
        passed = {name for name, verdict in self._verdicts.items() if verdict.status == "passed"}
        card = cards.progress_card(self._checks, self._verdicts, self._student)
        self._show(card, passed >= set(self._checks.exercises))

    @staticmethod
    def _show(card: cards.Card, passed: bool) -> None:
        display(card)
        if not passed and _is_strict():
            raise AssertionError(card.text)

    def __repr__(self) -> str:
        return f"Lab({self._checks.slug!r})"


def _pose(lead: str, variant: Variant) -> None:
    display(cards.Note(lead + variant.task))
    if variant.figure:
        still.show(variant.figure())


def _is_strict() -> bool:
    return os.environ.get("DSPLAB_STRICT") == "1"
