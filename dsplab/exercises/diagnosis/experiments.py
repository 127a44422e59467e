"""Learn more about a wrong function by running copies of it: on more inputs, and with small edits.

Only `lab.check` does this. It runs in the student's own process, with no thread, and ends within `SECONDS`.
"""

import contextlib
import json
import linecache
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dsplab.exercises import plain
from dsplab.exercises.compare import equal
from dsplab.exercises.diagnosis import edits, traits
from dsplab.exercises.diagnosis.copies import Original
from dsplab.exercises.diagnosis.guard import Stopped
from dsplab.exercises.exercise import Case, Exercise
from dsplab.exercises.ruling import Trial, rule

SECONDS = 1.4
_FOR_MORE_INPUTS = 0.3  # s
_MOST_INPUTS = 40
_SEEDS = range(10**10, 10**10 + 12)  # which the grader never draws
_SHORTEST_ALLOWANCE = 0.02  # s, for an edited copy on one input
_FAILED = object()


@dataclass(frozen=True)
class Findings:
    trials: Sequence[Trial] = ()  # on inputs beyond the exercise's own
    faulty_line: str = ""
    shared: str = ""  # by the failing inputs


def experiment(exercise: Exercise, answer: Any, trials: Sequence[Trial]) -> Findings:
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        bench = _Bench(exercise, Original(answer))
        if not bench.reproduces(trials):
            return Findings()
        more = bench.more_trials(trials)
        # On a goal, an edit can cure by accident.
        edit = bench.mending_edit(trials, more) if exercise.oracle else None
        shared = traits.shared([*trials, *more]) if more else ""
    if not edit:
        return Findings(more, shared=shared)
    number = bench.original.lines[edit.line - 1]
    quoted = linecache.getline(answer.__code__.co_filename, number).strip()[:200]
    line = f"One small change to line {number} makes it right on every input: `{quoted}`\n{edit.advice}"
    return Findings(more, line, shared)


class _Bench:
    def __init__(self, exercise: Exercise, original: Original) -> None:
        self.exercise, self.original = exercise, original
        self._deadline = time.perf_counter() + SECONDS
        self._unedited = original.copy(original.source)
        self._seconds: dict[int, float] = {}  # that the unedited copy took, by the id of the trial

    def _run(self, function: Callable[..., Any], case: Case, seconds: float = SECONDS) -> Any:
        """The result as the judge would see it, or _FAILED. Stopped means that the guard stepped in."""
        self.original.guard.begin(min(seconds, self._deadline - time.perf_counter()))
        try:
            return plain.decode(plain.encode(function(*plain.decode(plain.encode(case)))))
        except Exception:
            return _FAILED

    def reproduces(self, trials: Sequence[Trial]) -> bool:
        """Does the copy do what the function did? It may lack something that the function needs."""
        for trial in trials:
            began = time.perf_counter()
            try:
                got = self._run(self._unedited, trial.case, _FOR_MORE_INPUTS / 2)
            except Stopped:  # the inputs come smallest first, so the rest are too slow as well
                break
            self._seconds[id(trial)] = time.perf_counter() - began
            if (got is _FAILED) != bool(trial.error) or not (trial.error or equal(got, trial.got, 1e-9)):
                return False
        return any(id(trial) in self._seconds for trial in trials if not trial.passed)

    def more_trials(self, known: Sequence[Trial]) -> list[Trial]:
        until, found = time.perf_counter() + _FOR_MORE_INPUTS, list[Trial]()
        seen = {json.dumps(plain.encode(trial.case)) for trial in known}
        with contextlib.suppress(Stopped):
            for case in (case for seed in _SEEDS for case in self.exercise.cases(seed)):
                given = self.exercise.given(case)
                began, key = time.perf_counter(), json.dumps(plain.encode(given))
                if began > until or len(known) + len(found) >= _MOST_INPUTS:
                    break
                if key not in seen:
                    seen.add(key)
                    got = self._run(self._unedited, given, until - began)
                    result = {"error": ""} if got is _FAILED else {"value": plain.encode(got)}
                    found += rule(self.exercise, [case], {"results": [result]}).trials
                    self._seconds[id(found[-1])] = time.perf_counter() - began
        return found

    def mending_edit(self, own: Sequence[Trial], more: Sequence[Trial]) -> edits.Edit | None:
        """The likeliest edit with which every trial passes."""
        self.original.guard.learning = False
        # A quick failure comes first, since nearly every edit falls there.
        trials = sorted(
            [*own, *more], key=lambda trial: (trial.passed, self._seconds.get(id(trial), SECONDS))
        )
        for edit in edits.small_edits(self.original.source):
            if time.perf_counter() > self._deadline:
                break
            with contextlib.suppress(Stopped, SyntaxError, ValueError):
                mended = self.original.copy(edits.apply(self.original.source, edit))
                if all(self._passes(mended, trial, patient=n > 1) for n, trial in enumerate(trials)):
                    return edit
        return None

    def _passes(self, function: Callable[..., Any], trial: Trial, *, patient: bool) -> bool:
        seconds = SECONDS if patient else _SHORTEST_ALLOWANCE + 5 * self._seconds.get(id(trial), SECONDS)
        got = self._run(function, trial.case, seconds)
        return got is not _FAILED and equal(got, trial.expected, self.exercise.tolerance)
