"""The student's handle on a lab."""

import os
from collections import Counter
from pathlib import Path
from typing import Any

from IPython.display import display

from dsplab import catalog
from dsplab.exercises import cards, checks, judge
from dsplab.plots.style import use_style

# Kept for the life of the kernel, so that running a lab's first cell again loses no progress.
_VERDICTS: dict[checks.Sources, dict[str, judge.Verdict]] = {}


class Lab:
    """The exercises of one lab. A lab of your own keeps its checks in ``checks/<slug>.py`` beside it.

    `edition` says which edition of the lab the notebook is, and so which exercises make up its total.
    With the environment variable ``DSPLAB_STRICT=1``, anything but a pass raises an AssertionError.

    >>> lab = Lab("sampling")
    >>> lab.check("alias", ...)
    ○ alias: not attempted (0 of 2 points)
    Replace the ... with your answer.
    For a hint, which costs no marks, run `lab.hint("alias")`.
    >>> lab.hint("alias")
    Hint 1 of 3 for `alias`: Which other tones give exactly the same samples as `f`?
    """

    def __init__(self, slug: str, *, edition: int = 1) -> None:
        nearby = [] if slug in checks.available() else [Path("checks"), Path("../checks")]
        self._checks = checks.load(slug, nearby, edition)
        self._exercises = self._checks.exercises | self._checks.others
        self._verdicts = _VERDICTS.setdefault(self._checks.sources, {})
        self._hints_seen = Counter[str]()
        use_style()

    def check(self, name: str, answer: Any) -> None:
        """Try an answer and show a card: passed, not attempted, or not yet and why."""
        if name in self._exercises:
            exercise = self._exercises[name]
            verdict = self._verdicts[name] = judge.check(exercise, answer, tutor=not _is_strict())
            card = cards.verdict_card(name, exercise.points, verdict, has_hints=bool(exercise.hint_texts))
        else:
            verdict = judge.Verdict(
                "not yet", str(catalog.unknown_name("exercise", name, self._checks.exercises))
            )
            card = cards.verdict_card(str(name), 0, verdict)
        self._show(card, verdict.status == "passed")

    def hint(self, name: str) -> None:
        """Show the next of an exercise's three hints. They cost no marks."""
        exercises = self._exercises
        if name in exercises or name in self._checks.written:
            hints = exercises[name].hint_texts if name in exercises else ()
            display(cards.hint_note(name, hints, self._hints_seen[name]))
            self._hints_seen[name] += 1
        else:
            display(cards.Note(str(catalog.unknown_name("exercise", name, self._checks.exercises))))

    def progress(self) -> None:
        """Show the score from each exercise's latest check, and how to hand in."""
        passed = {name for name, verdict in self._verdicts.items() if verdict.status == "passed"}
        self._show(cards.progress_card(self._checks, self._verdicts), passed >= set(self._checks.exercises))

    @staticmethod
    def _show(card: cards.Card, passed: bool) -> None:
        display(card)
        if not passed and _is_strict():
            raise AssertionError(card.text)

    def __repr__(self) -> str:
        return f"Lab({self._checks.slug!r})"


def _is_strict() -> bool:
    return os.environ.get("DSPLAB_STRICT") == "1"
