"""Run a submission's cells and probes through nbval, restarting the kernel whenever one of them destroys it.

Each cell is rebuilt from its source alone, so nbval's markers, tags and stored outputs have no effect. What
nbval calls a pass is ignored too: only the data that a probe sends back counts.
"""

import json
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import nbformat
import pytest
from nbval.plugin import IPyNbCell, IPyNbFile, NbCellError

from dsplab.exercises.attempt import Outcome, Task
from dsplab.grading import limits
from dsplab.grading.kernel import KernelLost, WatchedKernel
from dsplab.grading.plan import Code, Plan, Step
from dsplab.grading.probe import MIME

_PROBE = "from dsplab.grading import probe as _dsplab_probe\n_dsplab_probe."


@dataclass
class Run:
    """One submission's run: what to do, and what came of it."""

    plan: Plan
    tasks: Mapping[str, Task]
    seconds: float
    run_all: bool
    hidden: Sequence[Path]
    outcomes: dict[str, Outcome] = field(default_factory=dict)
    troubles: dict[int, str] = field(default_factory=dict)  # by cell number: how it failed
    fatal: set[int] = field(default_factory=set)  # the cells that cost a kernel


class Submission(IPyNbFile):
    """A notebook as nbval sees it, with a kernel that can be replaced."""

    kernel: WatchedKernel | None = None

    def start(self, run: Run) -> None:
        self.run = run
        self._deadline = time.monotonic() + limits.OWN_CELL_SECONDS + limits.NOTEBOOK_TIMEOUTS * run.seconds
        self._replacements: dict[Code, str] = {}  # what runs in place of a cell that destroyed a kernel

    def setup(self) -> None:
        """Kernels start when they are needed."""

    def teardown(self) -> None:
        if self.kernel is not None:
            self.kernel.stop()
            self.kernel = None

    def collect(self) -> Iterator[pytest.Item]:
        yield Marking.from_parent(self, name="marking")

    def mark(self) -> None:
        run, plan = self.run, self.run.plan
        self._follow(plan.steps(run_all=run.run_all))
        # Other cells can spoil a sound answer in endless ways: a patched library, a timer, a busy thread.
        # So one that gave no results gets a second chance, in a kernel with only the cells it is built from.
        for name in plan.answers:
            first = run.outcomes.get(name)
            if first is None or (self._broke(name, first) and plan.could_fare_better_alone(name)):
                self._follow(plan.alone(name))
            run.outcomes.setdefault(
                name, {"problem": "The notebook's time ran out before this answer was tried."}
            )

    def _broke(self, name: str, outcome: Outcome) -> bool:
        if outcome.get("absent"):
            return any(name in code.binds and code.statements for code in self.run.plan.code)
        return "lost" in outcome or '"error":' in json.dumps(outcome)

    def _follow(self, steps: Sequence[Step]) -> None:
        """Take the steps in a new kernel. After a loss, start again without what caused it."""
        waiting = {step for step in steps if isinstance(step, str)}
        for _ in range(limits.RESTARTS + 1):
            self.teardown()
            if not waiting or time.monotonic() > self._deadline:
                return
            self.kernel = WatchedKernel(self.run.hidden)
            if error := self._execute(f"{_PROBE}prepare()", limits.OWN_CELL_SECONDS)[1]:
                raise RuntimeError(f"the kernel could not be prepared: {error}")
            try:
                for step in steps:
                    if time.monotonic() > self._deadline:
                        return
                    if isinstance(step, Code):
                        self._run_cell(step)
                    elif step in waiting:
                        waiting.remove(step)
                        self._probe(step)
                return
            except KernelLost:
                continue

    def _run_cell(self, code: Code) -> None:
        seconds = max(self.run.seconds, limits.OWN_CELL_SECONDS) if code.issued else self.run.seconds
        definitions = code.definitions(self.run.plan.answers)
        source = self._replacements.get(code, code.source)
        try:
            if source and (error := self._execute(source, seconds)[1]):
                self.run.troubles.setdefault(code.number, f"raised {error}")
                if definitions and source != definitions:
                    self._execute(definitions, seconds)
        except KernelLost as loss:
            self.run.troubles[code.number] = str(loss)
            self.run.fatal.add(code.number)
            self._replacements[code] = definitions if source != definitions else ""
            raise

    def _probe(self, name: str) -> None:
        source = f"{_PROBE}report({name!r}, {json.dumps(self.run.tasks[name])!r})"
        try:
            outputs, error = self._execute(source, self.run.seconds)
        except KernelLost as loss:
            self.run.outcomes[name] = {"lost": True, "problem": f"Your answer {loss}."}
            raise
        try:
            (payload,) = [output["data"][MIME] for output in outputs if MIME in output.get("data", {})]
            self.run.outcomes[name] = dict(json.loads(payload["outcome"]))
        except (ValueError, TypeError, KeyError, RecursionError):
            problem = f"Your answer raised {error}" if error else "Your answer sent back no single result."
            self.run.outcomes[name] = {"lost": True, "problem": problem}

    def _execute(self, source: str, seconds: float) -> tuple[list[Any], str]:
        """Run source as an nbval cell. Returns its outputs, and its error if it had one."""
        assert self.kernel is not None
        if not self.kernel.is_alive():
            raise KernelLost("killed the kernel")
        self.kernel.seconds = seconds
        cell = nbformat.from_dict({"source": source, "execution_count": None, "outputs": []})
        item = IPyNbCell.from_parent(self, name="cell", cell_num=0, cell=cell, options=defaultdict(bool))
        try:
            item.runtest()
        except NbCellError:
            error = item.test_outputs[-1]
            return item.test_outputs, f"{error['ename']}: {str(error['evalue'])[:300]}".removesuffix(": ")
        except (
            RuntimeError,
            KeyError,
            TypeError,
            IndexError,
        ) as error:  # it died just now, or talks nonsense
            raise KernelLost("killed the kernel") from error
        return item.test_outputs, ""


class Marking(pytest.Item):
    """One item for the whole notebook, because which cells run depends on what the earlier ones did."""

    def runtest(self) -> None:
        assert isinstance(self.parent, Submission)
        self.parent.mark()


class _Plugin:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.finished = False
        self.error: BaseException | None = None

    def pytest_collection(self, session: pytest.Session) -> bool:
        submission = Submission.from_parent(session, path=session.path / "submission.ipynb")
        submission.start(self.run)
        session.items = list(submission.collect())
        return True

    def pytest_runtest_makereport(self, call: pytest.CallInfo[None]) -> None:
        self.error = self.error or (call.excinfo.value if call.excinfo else None)
        self.finished |= call.when == "call"


def execute(run: Run) -> None:
    """Fill in `run.outcomes` for every answer. An exception means that the grader itself has failed."""
    plugin = _Plugin(run)
    options = ["-c", str(Path(__file__).with_name("pytest.ini")), "--noconftest"]
    pytest.main(options, plugins=["nbval.plugin", plugin])
    if plugin.error or not plugin.finished:
        raise RuntimeError(f"nbval did not finish: {plugin.error!r}")
