"""Problems: exercises in which each student has their own numbers."""

import hashlib
import inspect
import json
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from dsplab.exercises import judge
from dsplab.exercises.attempt import Outcome
from dsplab.exercises.compare import equal
from dsplab.exercises.exercise import Exercise, Slip, Wrong, value
from dsplab.plots import Panel

NO_ID = 'Type your id between the quotes of student="" in the first cell, and run the notebook again.'
_MOST_DRAWS = 2000
_ALIKE = 0.01  # a slip this close to the answer, or to another slip, could not be told from it


@dataclass(frozen=True, kw_only=True)
class Variant:
    """One student's version of a problem.

    Explained in docs/authors.md.

    Parameters:
        task: The question, in Markdown.
        answer: A number, a list, or a tuple of those. Fractions are fine.
        steps: The worked solution, in Markdown.
        slips: A dict from each hint to the wrong answer that earns it.
        figure: A function that returns a `Panel` to show with the task.

    >>> Variant(task="What is $2 + 3$?", answer=5, steps="Count on from 2.").answer
    5
    """

    task: str
    answer: Any
    steps: str
    slips: Mapping[str, Any] = field(default_factory=dict)
    figure: Callable[[], Panel] | None = None


@dataclass(kw_only=True)
class Problem(Exercise):
    pools: Mapping[str, Sequence[Any]]
    build: Callable[..., Variant]

    def draw(self, student: str) -> tuple[dict[str, Any], Variant]:
        """The numbers that an id is given, and its variant.

        They are chosen by SHA-256, since NumPy does not promise the same random stream in every version.
        """
        for attempt in range(_MOST_DRAWS):
            given = {}
            for name, pool in self.pools.items():
                digest = hashlib.sha256(json.dumps([student, self.name, name, attempt]).encode()).digest()
                given[name] = pool[int.from_bytes(digest, "big") % len(pool)]
            try:
                made = self.build(**given)
            except Wrong as refusal:
                reason = str(refusal)
                continue
            return given, replace(made, task=_markdown(made.task), steps=_markdown(made.steps))
        raise ValueError(
            f"The problem {self.name} turned down {_MOST_DRAWS} sets of numbers in a row. {reason}"
        )

    def practice(self, student: str, series: str, seen: Sequence[Any]) -> Variant | None:
        """A variant whose answer is not the student's own and, if there is one left, none of those `seen`."""
        own, repeat = _plain(self.draw(student)[1].answer), None
        for count in range(100):
            variant = self.draw(f"practice {series} {count}")[1]  # no real id has a space in it
            if not equal(answer := _plain(variant.answer), own, _ALIKE):
                if not any(equal(answer, _plain(each), _ALIKE) for each in seen):
                    return variant
                repeat = variant
        return repeat

    def for_student(self, student: str) -> Exercise:
        variant = self.draw(student)[1]
        slips = {hint: _plain(wrong) for hint, wrong in variant.slips.items()}
        exercise = value(answer := _plain(variant.answer), points=self.points, slips=slips)
        results = [slip.result((), answer) for slip in exercise.slips]

        def is_telling(slip: Slip, result: Any) -> bool:
            return (
                not equal(result, answer, _ALIKE)
                and sum(equal(result, each, _ALIKE) for each in results) == 1
            )

        telling = [
            slip for slip, result in zip(exercise.slips, results, strict=True) if is_telling(slip, result)
        ]
        return replace(exercise, name=self.name, slips=telling, hint_texts=self.hint_texts)

    def verdict(self, student: str, outcome: Outcome) -> judge.Verdict:
        """The example's numbers are the same for everyone, so they earn nothing."""
        if not student:
            return judge.Verdict("not attempted", NO_ID)
        return judge.judge(self.for_student(student), [()], outcome)


def _markdown(text: str) -> str:
    """Unindented, with each displayed formula as a paragraph of one line, which every renderer understands."""
    pieces = re.split(r"\s*(\$\$.*?\$\$)\s*", inspect.cleandoc(text), flags=re.S)
    pieces[1::2] = [" ".join(formula.split()) for formula in pieces[1::2]]
    return "\n\n".join(filter(None, pieces))


def _plain(answer: Any) -> Any:
    """Exact fractions are for writing a problem; the judge compares floats."""
    if isinstance(answer, tuple):
        return tuple(map(_plain, answer))
    if isinstance(answer, list):
        return np.array(list(map(_plain, answer)))
    return float(answer) if isinstance(answer, Fraction) else answer


def problem(*, points: float = 2, **pools: Iterable[Any]) -> Callable[[Callable[..., Variant]], Exercise]:
    """Declare a problem in which each student has their own numbers, by decorating a function that makes a `Variant`.

    If a `require` in the function fails, the numbers are drawn again. The answer is judged like a `value`.

    Explained in docs/authors.md.

    Parameters:
        points: What it is worth.
        pools: For each of the function's parameters, a list or a range of values, from which the student's id picks
            one.

    Returns:
        A decorator, which gives the exercise. That takes the name of the decorated function.

    >>> @problem(f=range(600, 1000, 10))
    ... def folded(f):
    ...     return Variant(task=f"Where is {f} Hz heard, at 1000 Hz?", answer=1000 - f, steps="Fold it.")
    >>> folded.draw("jdoe")[1].task
    'Where is 950 Hz heard, at 1000 Hz?'
    """
    listed = {name: list(pool) for name, pool in pools.items()}
    for name, pool in pools.items():
        if isinstance(pool, set | frozenset) or not listed[name]:  # a set's order can change between runs
            raise ValueError(f"The pool {name} must be a list or a range, with something in it.")

    def declare(build: Callable[..., Variant]) -> Exercise:
        inspect.signature(build).bind(**listed)
        return Problem("value", points, pools=listed, build=build)

    return declare


def student_id(typed: object) -> str:
    """The id without its letter case, its spaces or anything invisible; "" if there is none."""
    if typed is None or typed is ...:
        return ""
    if isinstance(typed, bool) or not isinstance(typed, str | int):
        raise ValueError(f'Your id must be text in quotes, such as student="jdoe", not {typed!r}.')
    folded = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", str(typed)).casefold())
    kept = "".join(letter for letter in folded if unicodedata.category(letter)[0] not in "CZ")
    if len(kept) > 200:
        raise ValueError("An id can have 200 characters at most.")
    return kept
