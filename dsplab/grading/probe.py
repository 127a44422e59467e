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
from dsplab.grading import limits

MIME = "application/vnd.dsplab.outcome+json"

_shell: Any = get_ipython()
_publish: Any = None
# Put back before each probe, in case the student's cells have replaced any of it.
_MACHINERY = [(vars(module), dict(vars(module))) for module in (attempt, forbidden, plain)]
_PROFILING = {"setprofile": sys.setprofile, "getprofile": sys.getprofile}


class _QuietLab:
    """Stands in for `dsplab.Lab`: the checks are not here, and calling a stuck answer twice would be a waste."""

    def __init__(self, *_: Any, **__: Any) -> None: ...

    def check(self, *_: Any, **__: Any) -> None: ...

    def progress(self) -> None: ...


def _ignore(*_: Any, **__: Any) -> None: ...


def prepare() -> None:
    """Set the limits, and switch off everything that only a person at the screen would want."""
    global _publish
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
    vars(dsplab)["Lab"] = _QuietLab
    _seed()


def _seed() -> None:
    random.seed(0)
    np.random.seed(0)  # noqa: NPY002  (students do use the global generator)


def report(name: str, task: str) -> None:
    """Try the answer called `name`, and send the outcome as one message."""
    for namespace, original in _MACHINERY:
        namespace.update(original)
    vars(sys).update(_PROFILING)
    _seed()
    outcome = (
        attempt.attempt(_shell.user_ns[name], json.loads(task))
        if name in _shell.user_ns
        else {"absent": True}
    )
    text = json.dumps(outcome)
    if len(text) > limits.OUTPUT_BYTES // 2:
        text = json.dumps(
            {"problem": f"Your results are over the limit of {limits.OUTPUT_BYTES // 2 // limits.MB} MB."}
        )
    _publish({MIME: {"outcome": text}})
