"""The `dsplab` command."""

import io
import sys
from pathlib import Path
from typing import Any

import click

from dsplab import __version__, catalog, launch, workspace
from dsplab.grading import limits, lms

FOLDER = click.Path(file_okay=False, path_type=Path)
EXISTING_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (ValueError, OSError) as error:  # the package's refusals, and the file system's
            raise click.ClickException(str(error)) from error


@click.group(cls=_Commands)
@click.version_option(__version__, prog_name="dsplab")
def main() -> None:
    """A digital signal processing course in Jupyter."""
    for stream in (sys.stdout, sys.stderr):  # a console may lack the letters of a student's name
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


@main.command()
@click.argument("folder", metavar="[DIR]", type=FOLDER, default=workspace.usual_folder)
@click.option("--no-launch", is_flag=True, help="Copy the labs, but do not open JupyterLab.")
def start(folder: Path, no_launch: bool) -> None:
    """Copy the labs to DIR (default: my-labs) and open JupyterLab on the index.

    Inside a folder of labs, DIR is that folder. A notebook that you have saved is never overwritten.
    """
    if warning := launch.check_installation():
        click.echo(warning)
    report = workspace.copy_labs(folder)
    for heading, names in (
        ("New", report.new),
        ("Updated (you had not changed them)", report.updated),
        ("Kept as you left them; for the newer edition, rename yours and run this again", report.outdated),
    ):
        if names:
            click.echo("\n  ".join([f"{heading}:", *names]))
    click.echo(f"{'' if report.new else 'No new labs. '}Your labs are in {folder}.")
    if not no_launch:
        launch.jupyterlab(folder.resolve())


@main.command()
@click.argument("slugs", metavar="[SLUG]...", nargs=-1)
@click.option("--out", required=True, type=FOLDER, help="Where to write the solved notebooks.")
@click.option("--solutions", type=EXISTING_FOLDER, help="The folder of model answers, if not in a checkout.")
def solve(slugs: tuple[str, ...], out: Path, solutions: Path | None) -> None:
    """Write the labs (default: all) with the model answers filled in."""
    from dsplab.exercises import checks
    from dsplab.exercises.solve import solved

    solutions = solutions or catalog.SOLUTIONS
    if not solutions.is_dir():
        raise ValueError(
            "The model answers are not installed. Give --solutions: labs/solutions in a checkout."
        )
    # Labs of your own lie beside their checks and solutions folders.
    own = solutions.resolve().parent
    theirs = {
        slug: path for slug, path in catalog.notebooks(own).items() if checks.needed(slug, [own / "checks"])
    }
    notebooks = catalog.notebooks() | theirs
    # A problem set's answers come from its checks, so it needs no solutions file.
    beside = [slug for slug in catalog.notebooks(own) if (own / "checks" / f"{slug}.py").exists()]
    editions = {}
    for slug in slugs or notebooks:
        if slug not in notebooks:
            raise catalog.unknown_name("lab", slug, notebooks)
        has_solutions = slugs or (solutions / f"{slug}.py").exists()
        if not has_solutions and slug not in beside:
            continue
        lab = checks.load(slug, checks.needed(slug, [own / "checks"]))
        if not has_solutions and not lab.problems:
            continue
        text = solved(notebooks[slug], solutions / f"{slug}.py", lab)
        target = out / f"{slug}.ipynb"
        if target.exists() and target.read_text(encoding="utf-8", errors="replace") != text:
            raise ValueError(f"{target} exists and differs. Delete it, or choose another --out.")
        editions[target] = text
    if not editions:
        raise ValueError(f"{solutions} holds no model answers for any lab.")
    out.mkdir(parents=True, exist_ok=True)
    for target, text in editions.items():
        target.write_text(text, encoding="utf-8")
        click.echo(target)


@main.command()
@click.argument(
    "paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path)
)
@click.option("--out", required=True, type=FOLDER, help="Where to write marks and feedback, and resume from.")
@click.option("--jobs", type=click.IntRange(min=1), help="Notebooks graded at once.  [default: one per core]")
@click.option(
    "--timeout",
    type=click.FloatRange(0, 3600, min_open=True),
    default=limits.SECONDS,
    show_default=True,
    help="Seconds for one cell or one answer.",
)
@click.option(
    "--seed", type=click.IntRange(min=0), help="Chooses the inputs.  [default: random, then recorded]"
)
@click.option(
    "--roster",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A class list or LMS export, as CSV or .xlsx.",
)
@click.option(
    "--column", metavar="TITLE", help="The roster's column to fill.  [default: the one named after the lab]"
)
@click.option(
    "--points",
    type=click.FloatRange(0, 1e6, min_open=True),
    metavar="N",
    help="What the lab is worth in the LMS, where the roster does not say.",
)
@click.option(
    "--lms",
    type=click.Choice(lms.NAMES, case_sensitive=False),
    help="How to read file names.  [default: judged from the whole download]",
)
@click.option("--checks", type=EXISTING_FOLDER, help="A folder of your own checks files.")
@click.option("--scheduler", metavar="ADDRESS", help="Grade on this Dask scheduler's workers.")
@click.option("--run-all", is_flag=True, help="Also run the lab's own cells that no answer needs.")
@click.option("--require-sandbox", is_flag=True, help="Refuse to run student code without bubblewrap.")
def grade(**options: Any) -> None:
    """Grade notebooks: files, folders, or zips as your LMS gives them. One --out serves a whole term."""
    from dsplab.grading.coordinator import Options, grade_class

    sys.exit(0 if grade_class(Options(**options)) else 1)
