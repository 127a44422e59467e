"""One run of `dsplab grade`: intake, the jobs that have no stored result yet, the ledger, and the reports."""

import tempfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from dsplab.grading import lms, sheets
from dsplab.grading.intake import answers
from dsplab.grading.intake.hand_ins import File, HandIn, Intake
from dsplab.grading.labs import Labs
from dsplab.grading.reports import feedback_zip, tables, uploads
from dsplab.grading.reports.pages import Pages
from dsplab.grading.reports.screen import Screen
from dsplab.grading.run import job, pool
from dsplab.grading.term import adjustments, format1, ids, marks, recording
from dsplab.grading.term.ledger import FileFate, LabEntry, Ledger
from dsplab.grading.term.store import Store
from dsplab.grading.term.written import Sheet


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of `dsplab grade`."""

    paths: Sequence[Path]
    out: Path
    jobs: int | None
    timeout: float
    seed: int | None
    roster: Path | None
    column: str | None
    points: float | None
    lms: str | None
    checks: Path | None
    scheduler: str | None
    run_all: bool
    require_sandbox: bool


def grade_class(options: Options) -> bool:
    """Write everything under `options.out`. False if the grader itself failed on some notebook."""
    return _Grading(options).run()


class _Grading:
    def __init__(self, options: Options) -> None:
        """Any mistake in what the instructor gave should stop us now, not after the long part."""
        self.options, self.out, self.screen = options, options.out, Screen()
        if self.out.resolve() in [path.resolve() for path in options.paths]:
            raise ValueError("--out must be a folder of its own, not the one that holds the submissions.")
        self.labs = Labs(options.checks)
        self.roster = lms.read_roster(options.roster) if options.roster else None
        if options.column:
            if not self.roster:
                raise ValueError("--column names a column of the roster, so it needs --roster.")
            uploads.named_column(self.roster, options.column)
        Sheet(self.out / "written.csv")
        adjustments.read(self.out / "adjustments.csv")
        self.own_files = [path.resolve() for path in (self.out, options.roster, options.checks) if path]

    def run(self) -> bool:
        options = self.options
        opened = (
            pool.cluster(options.scheduler, options.jobs) if options.scheduler else pool.local(options.jobs)
        )
        with opened as workers, tempfile.TemporaryDirectory() as staging:
            self._insist_on_sandbox(workers.sandbox_problem)
            intake = Intake(labs=self.labs, staging=Path(staging), skip=self.own_files, system=options.lms)
            intake.listed_ids = self.roster.listed_ids if self.roster else ()
            hand_ins = intake.collect(options.paths)
            for path, title in intake.formats.items():
                self.screen.say(
                    f"{path} is read as {title}.{'' if options.lms else ' If it is not, give --lms.'}"
                )
            self.store = Store(self.out, options.seed)
            self.ledger = Ledger(self.store)
            if self.ledger.is_new:
                format1.migrate(self.out, self.ledger, self.store)
            failures = self._grade(hand_ins, workers)
            self.ledger.add([recording.record_of(hand_in, self.store, failures) for hand_in in hand_ins])
        for lab in sorted({hand_in.lab for hand_in in hand_ins} - {""}):
            own = [file for each in hand_ins if each.lab == lab for file in each.candidates]
            self._enter(lab, Counter(file.edition for file in own))
        recording.identify(self.ledger, self.roster)
        self._report([recording.fate_of(file) for file in intake.lms_files])
        return not failures

    def _insist_on_sandbox(self, problem: str) -> None:
        if problem and self.options.require_sandbox:
            raise ValueError(f"Nothing was run, because student code cannot be confined: {problem}.")
        if problem:
            self.screen.warn(
                f"student code will run unconfined, with your files and network in reach: {problem}. "
                "--require-sandbox refuses instead."
            )

    def _job(self, file: File) -> job.Job:
        options = self.options
        hidden = [*self.own_files, *(path.resolve() for path in options.paths)]
        hidden += [options.checks.resolve().parent] if options.checks else []  # its solutions lie there
        checks = self.labs.checks(file.lab, file.edition)
        return job.Job(
            lab=file.lab,
            cells=file.cells(),
            issued=self.labs.issued(file.lab)[file.edition],
            checks=checks.sources,
            exercises=list(checks.exercises),
            seed=self.store.seed,
            timeout=options.timeout,
            run_all=options.run_all,
            engine=job.engine(),
            require_sandbox=options.require_sandbox,
            hidden=list(map(str, hidden)),
        )

    def _grade(self, hand_ins: Sequence[HandIn], workers: pool.Pool) -> dict[str, str]:
        """Store each notebook's result. Returns, by key, why the grader could not produce one."""
        notebooks, waiting = [file for hand_in in hand_ins for file in hand_in.candidates], {}
        for file in notebooks:
            file.result = self._job(file).key()
            stored = self.store.get(file.result)
            if not stored or stored["missing_packages"]:  # they may have been installed since
                waiting[file.result] = file
        reused = sum(file.result not in waiting for file in notebooks)
        self.screen.say(
            f"Notebooks: {len(notebooks) - reused} to grade, {reused} unchanged. Seed {self.store.seed}."
        )
        failures = {}
        for key, result in self.screen.track(workers.finish(map(self._job, waiting.values())), len(waiting)):
            if "failure" in result:
                failures[key] = result["failure"]
            else:
                self.store.put(key, result)
        return failures

    def _enter(self, lab: str, editions: Counter[int]) -> None:
        """Whoever handed in nothing is marked on the edition that most of the class has."""
        issued, models = self.labs.issued(lab), self.labs.model_answers(lab)
        entry = self.ledger.labs.setdefault(lab, LabEntry({}, {}))
        for edition in sorted(editions or [max(issued)], key=lambda each: (editions[each], each)):
            checks = self.labs.checks(lab, edition)
            if editions or not entry.exercises:
                entry.exercises = {name: exercise.points for name, exercise in checks.exercises.items()}
            for name, question in checks.written.items():
                entry.written[name] = question.points
                entry.questions[name] = answers.question_text(issued[edition], name)
                entry.models |= {name: models[name]} if name in models else {}
        if len(editions) > 1:
            counts = " and ".join(
                f"{count} of edition {number}" for number, count in sorted(editions.items())
            )
            self.screen.say(f"The notebooks of {lab} are {counts}. Each is marked out of its own total.")

    def _report(self, lms_files: Sequence[FileFate]) -> None:
        out, sheet = self.out, Sheet(self.out / "written.csv", self.ledger.written)
        warnings = [
            f"{path} is not UTF-8, so its encoding was guessed: {encoding}. If names look wrong, save it as UTF-8."
            for path in (self.options.roster, out / "adjustments.csv", out / "written.csv")
            if path and (encoding := sheets.guessed_encoding(path))
        ]
        rows = marks.rows(self.ledger, self.store, sheet)
        warnings += adjustments.apply(adjustments.read(out / "adjustments.csv"), rows, self.ledger.labs)
        ids.flag(rows)
        sheet.keep_only({(row.lab, row.record.student.key) for row in rows})
        self.ledger.written = sheet.marked()
        pages = Pages(self.ledger, self.store)
        warnings += sheet.warnings() + self._write_uploads(rows, pages)
        for row in rows:
            if row.record.in_this_run or row.identity.reported is None:
                row.identity.reported = [row.score, row.max_score]
        self.ledger.save()
        sheet.save()
        adjustments.create(out / "adjustments.csv")
        tables.write(out, rows, self.ledger, lms_files)
        pages.write(out, rows, warnings)
        self.screen.summarise(rows, out)
        for warning in warnings:
            self.screen.warn(warning)

    def _write_uploads(self, rows: Sequence[marks.Row], pages: Pages) -> list[str]:
        """Returns what the instructor must be warned of."""
        options, target = self.options, self.out / "lms-import.csv"
        current = {row.lab for row in rows if row.this_run}
        warnings = [
            f"{count} mark(s) of {lab} have changed since its last run. To tell the LMS, run that lab's command again."
            for lab, count in Counter(
                row.lab for row in rows if row.has_changed and row.lab not in current
            ).items()
        ]
        if self.roster:
            marks_file = uploads.Import(
                roster=self.roster, labs=self.ledger.labs, column=options.column, points=options.points
            )
            sheets.write(target, marks_file.table(rows))
            self.screen.say(
                f"{options.roster} is read as {self.roster.title}. The file to import is {target}:"
            )
            for line in marks_file.said or ["it holds no marks."]:
                self.screen.say(f"  {line}")
            warnings += marks_file.warnings
        else:
            target.unlink(missing_ok=True)  # an earlier run's would disagree with the gradebook
            warnings += ["--points has no effect without --roster."] * bool(options.points)
        if count := feedback_zip.write(self.out / "feedback.zip", rows, self.roster, pages.feedback):
            self.screen.say(f"{self.out / 'feedback.zip'} holds {count} page(s) for the LMS's bulk upload.")
        return warnings
