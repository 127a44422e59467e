"""The grader's half inside a student's kernel. It calls answers and reports; it never learns what is right."""

import contextlib
import json
import os
import random
import sys
from typing import Any

import numpy as np
from IPython import get_ipython

import dsplab
from dsplab.exercises import attempt, forbidden, plain
from dsplab.exercises.problems import student_id
from dsplab.grading import limits
from dsplab.grading.run import forgiving

MIME = "application/vnd.dsplab.outcome+json"

_shell: Any = get_ipython()
_publish: Any = None
_lab = ""
_student = ""  # the id that was last given
_tasks: dict[str, str] = {}  # as JSON, by exercise
_spared: list[str] = []
# Put back before each probe, in case the student's cells have replaced any of it.
_MACHINERY = [(vars(module), dict(vars(module))) for module in (attempt, forbidden, plain)]
_PROFILING = {"setprofile": sys.setprofile, "getprofile": sys.getprofile}


class _ProbingLab:
    """Stands in for `dsplab.Lab`. The checks are not here: it tries each answer on the grader's inputs."""

    def __init__(self, slug: str = "", *_: Any, student: object = None, **__: Any) -> None:
        global _student
        self._slug, self._student = slug, student_id(student)
        if slug == _lab and self._student:
            _student = self._student

    def check(self, name: str, answer: Any) -> None:
        if self._slug in ("", _lab) and name in _tasks and name not in _spared:
            _try(name, answer, self._student)

    def hint(self, *_: Any, **__: Any) -> None: ...

    ask = practice = hint

    def progress(self) -> None: ...


def _ignore(*_: Any, **__: Any) -> None: ...


def prepare(lab: str, tasks: str) -> None:
    """Set the limits, and switch off everything that only a person at the screen would want."""
    global _publish, _lab
    _lab = lab
    _tasks.update({name: json.dumps(task) for name, task in json.loads(tasks).items()})
    with contextlib.suppress(ImportError, ValueError, OSError):  # Windows has no such limits; macOS not all
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (limits.FILE_BYTES,) * 2)
        resource.setrlimit(resource.RLIMIT_AS, (limits.ADDRESS_SPACE_BYTES,) * 2)
    _publish = _shell.display_pub.publish
    _shell.display_pub.publish = _ignore
    _shell.display_formatter.format = lambda *_, **__: ({}, {})
    _shell.ask_exit = _ignore  # exit() would stop the kernel a few cells later
    _shell.system = _ignore  # "!pip install ..." must not reach the grader's environment
    _shell.run_line_magic("xmode", "Minimal")
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8", errors="replace")  # noqa: SIM115
    vars(dsplab)["Lab"] = _ProbingLab
    forgiving.install(_shell, lambda error: _send(trouble=error))
    _seed()


def _seed() -> None:
    random.seed(0)
    np.random.seed(0)  # noqa: NPY002  (students do use the global generator)


def spare(names: list[str]) -> None:
    """Have `check` pass over these answers, until the next call."""
    _spared[:] = names


def report(name: str) -> None:
    """Try the variable called `name`."""
    if name in _shell.user_ns:
        _try(name, _shell.user_ns[name], _student)
    else:
        _send(outcome=json.dumps({"absent": True, "student": _student}))


def _try(name: str, answer: Any, student: str) -> None:
    for namespace, original in _MACHINERY:
        namespace.update(original)
    vars(sys).update(_PROFILING)
    _seed()
    _send(trying=name)
    spared, _spared[:] = _spared[:], _tasks  # the answer itself may call `check`
    try:
        text = json.dumps(attempt.attempt(answer, json.loads(_tasks[name])) | {"student": student})
    except ImportError as error:  # the answer is what a failed import left
        text = json.dumps({"problem": f"Your answer raised {error!r}."})
    except BaseException as error:
        text = json.dumps({"lost": True, "problem": f"Your answer raised {type(error).__name__}."})
    _spared[:] = spared
    if len(text) > limits.OUTPUT_BYTES // 2:
        text = json.dumps(
            {"problem": f"Your results are over the limit of {limits.OUTPUT_BYTES // 2 // limits.MB} MB."}
        )
    _send(outcome=text)


def _send(**message: str) -> None:
    _publish({MIME: message})
