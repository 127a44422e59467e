"""The unit of grading: one notebook in, one result out, both plain data that can cross a pipe or a network."""

import functools
import hashlib
import json
import re
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from dsplab import catalog
from dsplab.exercises import checks, judge
from dsplab.exercises.attempt import Outcome, errors, task_for
from dsplab.exercises.exercise import Case, Exercise
from dsplab.exercises.problems import Problem, student_id
from dsplab.grading.intake.notebook import Cell
from dsplab.grading.run.plan import Plan

Result = dict[str, Any]  # its fields are listed in docs/grading.md
_BEST_FIRST = ("passed", "not yet", "not attempted")
_NO_MODULE = re.compile(r"No module named '([\w.]{1,60})'")


@functools.cache
def engine() -> str:
    """A fingerprint of the installed code: another version may mark differently."""
    package = Path(catalog.__file__).parent
    sources = sorted(path for path in package.rglob("*.py") if not path.is_relative_to(package / "labs"))
    text = "".join(path.read_text(encoding="utf-8") for path in sources)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


@dataclass(kw_only=True)
class Job:
    lab: str
    cells: list[Cell]
    issued: list[Cell]
    checks: checks.Sources
    exercises: list[str]  # those of the notebook's edition
    seed: int
    timeout: float
    run_all: bool
    engine: str
    require_sandbox: bool
    hidden: list[str]

    def key(self) -> str:
        """Changes whenever the marks could."""
        texts = [text for _, text in self.checks]
        settings = [self.seed, self.timeout, self.run_all, self.engine]
        deciding = [self.lab, self.cells, self.issued, texts, self.exercises, *settings]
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
    from dsplab.grading.run import runner, sandbox  # only workers need pytest and the kernel machinery

    if job.engine != engine():
        raise RuntimeError("this worker has another version of dsplab than the machine that sent the job")
    if job.require_sandbox and sandbox.problem():
        raise RuntimeError(sandbox.problem())
    declared = checks.from_sources(job.lab, job.checks).exercises
    asked = {name: declared[name] for name in job.exercises}
    # Students see the inputs of seed 0, so no --seed may lead to it.
    cases = {name: exercise.cases(job.seed + 1) for name, exercise in asked.items()}
    tasks = {name: task_for(exercise, cases[name]) for name, exercise in asked.items()}
    plan = Plan(job.cells, job.issued, job.exercises)
    hidden = [Path(path) for path in job.hidden]
    run = runner.Run(
        plan=plan, lab=job.lab, tasks=tasks, seconds=job.timeout, run_all=job.run_all, hidden=hidden
    )
    if job.run_all or not plan.untouched:
        runner.execute(run)
    exercises, stopped, packages = {}, [f"cell {n} {run.troubles[n][-1]}" for n in sorted(run.fatal)], set()
    for name, exercise in asked.items():
        outcomes = run.outcomes(name)
        verdicts = [_judge(exercise, cases[name], outcome) for outcome in outcomes]
        verdict = min(verdicts, key=lambda each: _BEST_FIRST.index(each.status), default=None)
        verdict = verdict or _why_absent(name, plan, run.troubles)
        if verdict.status != "passed":
            troubles = [text for code in plan.built_from(name) for text in run.troubles.get(code.number, ())]
            troubles += [verdict.reason, *(error for outcome in outcomes for error in errors(outcome))]
            missing = set(_NO_MODULE.findall(" ".join(troubles)))
            if missing:
                cause = f"It needs {', '.join(sorted(missing))}, which the grader lacks."
                verdict = replace(verdict, status="not yet", reason=f"{cause} {verdict.reason}", cause=cause)
            packages |= missing
            stopped += [f"{name} could not be run to its end"] * any("lost" in each for each in outcomes)
        score = exercise.points if verdict.status == "passed" else 0
        exercises[name] = {"score": score, "max_score": exercise.points, **asdict(verdict)}
    stopped += [
        f"an answer needs {each}: if that is a package, install it here and run again"
        for each in sorted(packages)
    ]
    own = {code.number for code in plan.code if not code.issued}
    tried = [*(outcome for _, outcome in run.checked.values()), *run.named.values()]
    is_personal = any(isinstance(exercise, Problem) for exercise in asked.values())
    return {
        "lab": job.lab,
        "ids": sorted(set(map(_student, tried)) - {""}) if is_personal else None,
        "exercises": exercises,
        "cell_errors": [
            f"Cell {n} {text}" for n in sorted(own & run.troubles.keys()) for text in run.troubles[n]
        ],
        "stopped": stopped,
        "missing_packages": sorted(packages),
    }


def _student(outcome: Outcome) -> str:
    """The id under which an answer was given. It comes from the student's kernel, so its form is not trusted."""
    try:
        return student_id(outcome.get("student"))
    except ValueError:
        return ""


def _judge(exercise: Exercise, cases: list[Case], outcome: Outcome) -> judge.Verdict:
    if isinstance(exercise, Problem) and "student" in outcome:
        return exercise.verdict(_student(outcome), outcome)
    if isinstance(exercise, Problem):  # the answer broke before the probe could report
        return judge.Verdict(
            "not yet", str(outcome.get("problem", "Your answer's results could not be read."))[:600]
        )
    return judge.judge(exercise, cases, outcome)


def _why_absent(name: str, plan: Plan, troubles: dict[int, list[str]]) -> judge.Verdict:
    for code in reversed(plan.code):
        if code.number in troubles and (name in code.binds or (name in code.checks and not code.issued)):
            role = "defines" if name in code.binds else "checks"
            return judge.Verdict(
                "not yet", f"Cell {code.number}, which {role} it, {troubles[code.number][0]}"
            )
    if number := plan.text_cell_with(name):
        return judge.Verdict(
            "not yet", f"Cell {number} holds this answer, but it is Markdown or raw text, so it never runs."
        )
    if name in plan.stubs:
        return judge.Verdict("not attempted", "The ... is still in place.")
    return judge.Verdict(
        "not attempted", f"The notebook defines nothing called {name}. Was it renamed or deleted?"
    )
