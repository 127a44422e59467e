"""Grade a class from start to finish: intake, the jobs that have no stored result yet, and the reports."""

import contextlib
import os
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent import futures
from dataclasses import dataclass
from pathlib import Path

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from dsplab.grading import intake, job, marks, reports, sandbox, worker
from dsplab.grading.intake import File
from dsplab.grading.job import Job, Result
from dsplab.grading.labs import Labs
from dsplab.grading.roster import Roster
from dsplab.grading.store import Store
from dsplab.grading.written import Sheet

_MOST_LISTED = 25


@dataclass(frozen=True)
class Options:
    """The arguments of `dsplab grade`."""

    paths: Sequence[Path]
    out: Path
    jobs: int | None
    timeout: float
    seed: int | None
    roster: Path | None
    checks: Path | None
    scheduler: str | None
    run_all: bool
    require_sandbox: bool


def grade_class(options: Options) -> bool:
    """Write everything under `options.out`. False if the grader itself failed on some notebook."""
    console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
    out = options.out.resolve()
    if out in [path.resolve() for path in options.paths]:
        raise ValueError("--out must be a folder of its own, not the one that holds the submissions.")
    labs = Labs(options.checks)
    roster = Roster(options.roster) if options.roster else None
    Sheet(out / "written.csv")  # a mistake in it should stop us now, not after the long part
    own_files = [path.resolve() for path in (options.out, options.roster, options.checks) if path]
    with _executor(options, console) as (executor, width), tempfile.TemporaryDirectory() as staging:
        hand_ins = intake.collect(options.paths, labs, Path(staging), own_files)
        store = Store(out, options.seed)
        hidden = [*own_files, *(path.resolve() for path in options.paths)]
        hidden += [options.checks.resolve().parent] if options.checks else []  # its solutions lie there

        def job_for(file: File) -> Job:
            return Job(
                lab=file.lab,
                cells=file.cells(),
                issued=labs.issued(file.lab),
                checks=labs.checks(file.lab).sources,
                seed=store.seed,
                timeout=options.timeout,
                run_all=options.run_all,
                engine=job.engine(),
                require_sandbox=options.require_sandbox,
                hidden=list(map(str, hidden)),
            )

        notebooks = [file for hand_in in hand_ins for file in hand_in.candidates]
        for file in notebooks:
            file.result = job_for(file).key()
        waiting = {file.result: file for file in notebooks if not store.get(file.result)}
        reused = sum(file.result not in waiting for file in notebooks)
        console.print(
            f"Notebooks: {len(notebooks) - reused} to grade, {reused} unchanged. Seed {store.seed}."
        )
        failures = {}
        with Progress(*Progress.get_default_columns(), MofNCompleteColumn(), console=console) as progress:
            finished = _finish(executor, width, list(waiting.values()), job_for)
            for key, result in (
                progress.track(finished, len(waiting), description="Grading") if waiting else ()
            ):
                if "failure" in result:
                    failures[key] = result["failure"]
                else:
                    store.put(key, result)
    sheet = Sheet(out / "written.csv")
    rows = marks.rows(hand_ins, labs, store, failures, sheet, roster)
    sheet.save()
    reports.write(out, rows, hand_ins, labs, store, roster)
    _summarise(console, rows, options.out, roster)
    return not failures


@contextlib.contextmanager
def _executor(options: Options, console: Console) -> Iterator[tuple[futures.Executor, Callable[[], int]]]:
    """Where jobs run, and how many to keep under way. Says first if that place has no sandbox."""
    with contextlib.ExitStack() as stack:
        if options.scheduler:
            try:
                from distributed import Client
            except ImportError:
                raise ValueError(
                    '--scheduler needs Dask: install dsplab with its extra, ".[cluster]".'
                ) from None
            client = stack.enter_context(Client(options.scheduler, timeout=15, set_as_default=False))
            try:
                client.wait_for_workers(1, timeout=60)
            except TimeoutError:
                raise ValueError(
                    f"The scheduler at {options.scheduler} has had no workers for a minute."
                ) from None
            problems = set(client.run(sandbox.problem).values())
            executor = client.get_executor(pure=False)

            def width() -> int:
                return options.jobs or 2 * max(sum(client.nthreads().values()), 1)
        else:
            problems = {sandbox.problem()}
            cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
            executor = futures.ThreadPoolExecutor(options.jobs or cores)
            stack.callback(executor.shutdown, wait=False, cancel_futures=True)

            def width() -> int:
                return options.jobs or cores

        if problem := max(problems):
            if options.require_sandbox:
                raise ValueError(f"Nothing was run, because student code cannot be confined: {problem}.")
            console.print(
                f"Warning: student code will run unconfined, with your files and network in reach: {problem}. "
                "--require-sandbox refuses instead.",
                style="bold yellow",
            )
        yield executor, width


def _finish(
    executor: futures.Executor, width: Callable[[], int], files: list[File], job_for: Callable[[File], Job]
) -> Iterator[tuple[str, Result]]:
    """Each result as it arrives. Only the jobs under way are in memory."""
    under_way: dict[futures.Future[Result], str] = {}
    files = files[::-1]
    while files or under_way:
        for _ in range(min(width() - len(under_way), len(files))):
            file = files.pop()
            under_way[executor.submit(worker.run, job_for(file))] = file.result
        for future in futures.wait(under_way, return_when=futures.FIRST_COMPLETED).done:
            try:
                result = future.result()
            except Exception as error:  # the cluster gave up on it
                result = {"failure": repr(error)}
            yield under_way.pop(future), result


def _summarise(console: Console, rows: Sequence[marks.Row], out: Path, roster: Roster | None) -> None:
    graded = sum(row.status == "graded" for row in rows)
    console.print(
        f"{graded} of {len(rows)} graded. Marks: {out / 'gradebook.csv'}   Overview: {out / 'class.html'}"
    )
    if unmarked := sum(answer.score is None for row in rows for answer in row.written):
        console.print(
            f"Written answers awaiting a mark in {out / 'written.csv'}: {unmarked}. "
            "Until marked they count neither way, so give a blank one its 0."
        )
    labs = Counter(row.lab for row in rows if row.status == "graded")
    if roster and roster.is_worksheet and len(labs) > 1:
        found = ", ".join(f"{lab} ({count})" for lab, count in labs.most_common())
        console.print(
            f"Warning: a Moodle worksheet takes one lab, but the class handed in {found}. So lms-import.csv has "
            "a column per lab instead. For the worksheet, take the other labs' files out and run again.",
            style="bold yellow",
        )
    if flagged := [row for row in rows if row.notes]:
        console.print(f"Needs your attention ({len(flagged)}):", style="bold")
        for row in flagged[:_MOST_LISTED]:
            line = f"  {row.name}, {row.lab or 'unknown lab'}, {row.status}: {'; '.join(row.notes)}"
            console.print("".join(letter if letter.isprintable() else "?" for letter in line[:300]))
        if len(flagged) > _MOST_LISTED:
            console.print("  ... and more, on the overview page.")
