"""The unit of grading: one notebook in, one result out, both plain data that can cross a pipe or a network."""

import functools
import hashlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from dsplab import catalog
from dsplab.exercises import checks, judge
from dsplab.exercises.attempt import task_for
from dsplab.grading import notebook
from dsplab.grading.notebook import Cell
from dsplab.grading.plan import Plan

Result = dict[str, Any]  # its fields are listed in docs/grading.md


@functools.cache
def engine() -> str:
    """A fingerprint of the installed code: another version may mark differently."""
    package = Path(catalog.__file__).parent
    sources = sorted(path for path in package.rglob("*.py") if not path.is_relative_to(package / "labs"))
    return hashlib.sha256("".join(path.read_text(encoding="utf-8") for path in sources).encode()).hexdigest()[
        :16
    ]


@dataclass
class Job:
    lab: str
    cells: list[Cell]
    issued: list[Cell]
    checks: checks.Sources
    seed: int
    timeout: float
    run_all: bool
    engine: str
    require_sandbox: bool
    hidden: list[str]

    def key(self) -> str:
        """Changes whenever the marks could."""
        texts = [text for _, text in self.checks]
        deciding = [
            self.lab,
            self.cells,
            self.issued,
            texts,
            self.seed,
            self.timeout,
            self.run_all,
            self.engine,
        ]
        return hashlib.sha256(json.dumps(deciding).encode()).hexdigest()[:32]

    def to_json(self) -> str:
        return json.dumps(vars(self))

    @classmethod
    def from_json(cls, text: str) -> "Job":
        fields = json.loads(text)
        cells = {name: [Cell(*cell) for cell in fields[name]] for name in ("cells", "issued")}
        return cls(**fields | cells | {"checks": tuple(map(tuple, fields["checks"]))})


def grade(job: Job) -> Result:
    """Run the notebook in its own kernel, and judge what comes back here, outside it."""
    from dsplab.grading import runner, sandbox  # only workers need pytest and the kernel machinery

    if job.engine != engine():
        raise RuntimeError("this worker has another version of dsplab than the machine that sent the job")
    if job.require_sandbox and sandbox.problem():
        raise RuntimeError(sandbox.problem())
    lab = checks.from_sources(job.lab, job.checks)
    # Students see the inputs of seed 0, so no --seed may lead to it.
    cases = {name: exercise.cases(job.seed + 1) for name, exercise in lab.exercises.items()}
    tasks = {name: task_for(exercise, cases[name]) for name, exercise in lab.exercises.items()}
    plan = Plan(job.cells, job.issued, list(lab.exercises))
    run = runner.Run(plan, tasks, job.timeout, job.run_all, [Path(path) for path in job.hidden])
    if plan.untouched and not job.run_all:
        run.outcomes = {name: {"absent": True} for name in tasks}
    else:
        runner.execute(run)
    exercises = {}
    for name, exercise in lab.exercises.items():
        outcome = run.outcomes[name]
        if outcome.get("absent"):
            verdict = _why_absent(name, plan, run.troubles)
        else:
            verdict = judge.judge(exercise, cases[name], outcome)
        score = exercise.points if verdict.status == "passed" else 0
        exercises[name] = {"score": score, "max_score": exercise.points, **asdict(verdict)}
    own = {code.number for code in plan.code if not code.issued}
    stopped = [f"cell {number} {run.troubles[number]}" for number in sorted(run.fatal)]
    stopped += [
        f"{name} could not be run to its end" for name, outcome in run.outcomes.items() if "lost" in outcome
    ]
    return {
        "lab": job.lab,
        "exercises": exercises,
        "written": notebook.written_answers(job.cells, job.issued, lab.written),
        "cell_errors": [
            f"Cell {number} {text}" for number, text in sorted(run.troubles.items()) if number in own
        ],
        "stopped": stopped,
    }


def _why_absent(name: str, plan: Plan, troubles: dict[int, str]) -> judge.Verdict:
    for code in reversed(plan.code):
        if name in code.binds and code.number in troubles:
            return judge.Verdict("not yet", f"Cell {code.number}, which defines it, {troubles[code.number]}")
    if number := plan.text_cell_with(name):
        return judge.Verdict(
            "not yet", f"Cell {number} holds this answer, but it is Markdown or raw text, so it never runs."
        )
    if name in plan.stubs:
        return judge.Verdict("not attempted", "The ... is still in place.")
    return judge.Verdict(
        "not attempted", f"The notebook defines nothing called {name}. Was it renamed or deleted?"
    )
