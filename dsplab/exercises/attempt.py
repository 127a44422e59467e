"""Run an answer on a task's inputs and report what it gave. This half knows nothing of what is right.

`Lab.check` and the grader's probes both come through here, and both hand the outcome to `judge`.
"""

import dis
import inspect
import linecache
import traceback
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from dsplab.exercises import forbidden, plain
from dsplab.exercises.exercise import Case, Exercise

Task = dict[str, Any]
Outcome = dict[str, Any]
_IDLE_OPERATIONS = {"RESUME", "NOP", "LOAD_CONST", "RETURN_VALUE", "RETURN_CONST", "POP_TOP"}


def task_for(exercise: Exercise, cases: Sequence[Case]) -> Task:
    """All that running an answer needs, as JSON data."""
    return {
        "form": exercise.form,
        "parameters": list(exercise.parameters),
        "forbid": list(exercise.forbid),
        "closed_form": exercise.closed_form,
        "cases": [plain.encode(exercise.given(case)) for case in cases],
    }


def attempt(answer: Any, task: Task) -> Outcome:
    """One of {"stub": True}, {"problem": text}, or {"results": [{"value": data} or {"error": text}, ...]}."""
    if _is_stub(answer):
        return {"stub": True}
    try:
        call = _as_function(answer, task)
    except ValueError as error:
        return {"problem": str(error)}
    results: list[dict[str, Any]] = []
    for case in task["cases"]:
        arguments = plain.decode(case)  # a fresh copy, so an answer may alter it freely
        try:
            with (
                warnings.catch_warnings(record=True, action="default") as warned,
                forbidden.watch(task["forbid"]) as calls,
            ):
                result = call(*arguments)
        except MemoryError as error:  # no point in exhausting it once per case
            return {"problem": _describe(error, answer)}
        except (Exception, SystemExit) as error:
            if type(error) is NotImplementedError:
                return {"stub": True}
            results.append({"error": _describe(error, answer)})
            continue
        if calls:
            return {
                "problem": f"Your answer calls {calls[0]}, which is ruled out here: write that step yourself."
            }
        if result is ...:
            return {"stub": True}
        try:
            results.append({"value": plain.encode(result)} | _discarded(warned, answer))
        except (ValueError, TypeError, OverflowError, RecursionError) as error:
            results.append({"error": str(error)})
    return {"results": results}


def errors(outcome: Outcome) -> list[str]:
    """The errors that an answer met, if any. The outcome's form is not trusted."""
    results = outcome.get("results")
    entries = results if isinstance(results, list) else []
    return [str(entry["error"]) for entry in entries if isinstance(entry, dict) and "error" in entry]


def _is_stub(answer: Any) -> bool:
    """`...`, a collection that is still all `...`, or a function whose body does nothing."""
    if isinstance(answer, list | tuple | dict):
        entries = answer.values() if isinstance(answer, dict) else answer
        return bool(entries) and all(entry is ... for entry in entries)
    return answer is ... or (
        inspect.isfunction(answer)
        and all(
            step.opname in _IDLE_OPERATIONS and ("CONST" not in step.opname or step.argval is None)
            for step in dis.get_instructions(answer)
        )
    )


def _as_function(answer: Any, task: Task) -> Callable[..., Any]:
    form, parameters = task["form"], task["parameters"]
    if form == "formula":
        return _evaluator(answer, parameters, task["closed_form"])
    if form == "value":
        if inspect.isfunction(answer):
            raise ValueError("This answer should be a value, not a function.")
        return lambda: answer
    if not callable(answer):
        raise ValueError(
            f"This answer should be a function of ({', '.join(parameters)}), but it is a {type(answer).__name__}. "
            "Has another cell reused its name?"
        )
    return answer


def _evaluator(answer: Any, parameters: list[str], closed_form: bool) -> Callable[..., Any]:
    """A SymPy expression as a function of numbers. Symbols count by name, whatever they assume."""
    import sympy

    try:
        expression = sympy.sympify(answer, strict=True)
        symbols = expression.free_symbols
    except (sympy.SympifyError, AttributeError):
        raise ValueError(
            f"This answer should be a SymPy expression in {', '.join(parameters)}, not a {type(answer).__name__}."
        ) from None
    if strangers := sorted({str(symbol) for symbol in symbols} - set(parameters)):
        raise ValueError(
            f"Your expression may depend only on {', '.join(parameters)}, but has {strangers[0]}."
        )
    unworked = (sympy.Sum, sympy.Product, sympy.Integral, sympy.Limit)
    if closed_form and (left := [kind.__name__ for kind in unworked if expression.has(kind)]):
        raise ValueError(
            f"Your expression still holds an unevaluated {left[0]}. The task asks for a closed form."
        )

    def evaluate(*arguments: Any) -> Any:
        by_name = dict(zip(parameters, map(sympy.sympify, arguments), strict=True))
        return expression.subs({symbol: by_name[str(symbol)] for symbol in symbols})

    return evaluate


def _file_of(answer: Any) -> str | None:
    return getattr(getattr(answer, "__code__", None), "co_filename", None)


def _quote(file: str, number: int | None) -> str:
    text = linecache.getline(file, number or 0).strip()[:200]
    return f"line {number}: `{text}`" if text else f"line {number}"


def _describe(error: BaseException, answer: Any) -> str:
    """The exception, and the student's own line that led to it."""
    text = f"{type(error).__name__}: {str(error)[:300]}".strip(" .:")
    frames = [
        frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == _file_of(answer)
    ]
    where = f", at {_quote(frames[-1].filename, frames[-1].lineno)}" if frames else ""
    return f"Your function raised {text}{where}."


def _discarded(warned: Sequence[warnings.WarningMessage], answer: Any) -> dict[str, str]:
    """NumPy only warns when it drops an imaginary part."""
    for warning in warned:
        if warning.category is np.exceptions.ComplexWarning and warning.filename == _file_of(answer):
            place = _quote(warning.filename, warning.lineno)
            return {
                "warning": f"Complex numbers are stored as real ones, which discards their imaginary parts, at {place}."
            }
    return {}
