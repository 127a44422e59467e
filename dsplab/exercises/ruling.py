"""Decide whether an answer passes. Every mark comes from here, and nothing here asks why an answer is wrong."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from dsplab.exercises import plain
from dsplab.exercises.attempt import Outcome
from dsplab.exercises.compare import equal
from dsplab.exercises.exercise import Case, Exercise, Wrong

Status = Literal["passed", "not attempted", "not yet"]


@dataclass(frozen=True, kw_only=True)
class Trial:
    """How an answer fared on one case."""

    arguments: Mapping[str, Any]
    passed: bool = False
    got: Any = None
    expected: Any = None  # if there is an oracle
    miss: str = ""  # of a goal's requirement
    error: str = ""
    warning: str = ""

    @property
    def case(self) -> Case:
        return tuple(self.arguments.values())


@dataclass(frozen=True)
class Ruling:
    status: Status
    trials: Sequence[Trial] = ()
    problem: str = ""  # why there are no trials


def rule(exercise: Exercise, cases: Sequence[Case], outcome: Outcome) -> Ruling:
    """The outcome may come from a student's kernel, so nothing about its form is trusted."""
    try:
        if outcome.get("stub"):
            return Ruling("not attempted", problem="Replace the ... with your answer.")
        if "problem" in outcome:
            return Ruling("not yet", problem=str(outcome["problem"])[:600])
        reports = [(case, _read(result)) for case, result in zip(cases, outcome["results"], strict=True)]
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError, RecursionError):
        return Ruling("not yet", problem="Your answer's results could not be read.")
    with np.errstate(all="ignore"):
        trials = [_trial(exercise, case, report) for case, report in reports]
    return Ruling("passed" if all(trial.passed for trial in trials) else "not yet", trials)


def _read(result: dict[str, Any]) -> dict[str, Any]:
    if "error" in result:
        return {"error": str(result["error"])[:600] or "Your answer raised an error."}
    return {"got": plain.decode(result["value"]), "warning": str(result.get("warning", ""))[:600]}


def _trial(exercise: Exercise, case: Case, report: dict[str, Any]) -> Trial:
    arguments = dict(zip(exercise.parameters, exercise.given(case), strict=True))
    expected = exercise.oracle(*copy.deepcopy(case)) if exercise.oracle else None
    if "error" in report:
        return Trial(arguments=arguments, expected=expected, **report)
    if exercise.oracle:
        passed = equal(report["got"], expected, exercise.tolerance)
        return Trial(arguments=arguments, passed=passed, expected=expected, **report)
    miss = _miss(exercise, case, report["got"])
    return Trial(arguments=arguments, passed=not miss, miss=miss, **report)


def _miss(exercise: Exercise, case: Case, got: Any) -> str:
    assert exercise.requirements
    case = copy.deepcopy(case)
    withheld = dict(zip(exercise.withheld, case[len(exercise.parameters) :], strict=True))
    try:
        exercise.requirements(copy.deepcopy(got), *exercise.given(case), **withheld)
    except Wrong as miss:
        return str(miss) or "Your result misses a requirement of the task."
    except Exception as error:  # a result of the wrong form can trip the requirements in any way
        return f"Your result does not have the form that the task asks for ({error})."
    return ""
