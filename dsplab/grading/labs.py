"""The labs that can be graded: the course's, with whatever `--checks` adds."""

import ast
import contextlib
import functools
import itertools
from pathlib import Path

from dsplab import catalog
from dsplab.exercises import checks, editions
from dsplab.exercises.solve import defined_name
from dsplab.grading.intake import notebook
from dsplab.grading.intake.notebook import Cell


class Labs:
    def __init__(self, own_checks: Path | None) -> None:
        folders = self._folders = [own_checks] if own_checks else []
        beside = [folder.resolve().parent for folder in folders]
        self.slugs = list(checks.available(folders))
        self._own_notebooks = catalog.notebooks(beside[0]) if beside else {}
        self._solutions = [catalog.SOLUTIONS, *(folder / "solutions" for folder in beside)]
        self.checks = functools.cache(lambda slug, edition: checks.load(slug, folders, edition))
        self.issued = functools.cache(self._issued)
        self.exercises = functools.cache(self._exercises)
        if own_checks:  # a mistake in these should stop the run before anyone is marked
            own = [path.stem for path in own_checks.glob("[!_.]*.py")]
            if not own:
                raise ValueError(f"{own_checks} holds no checks file, such as sampling.py.")
            for slug in own:
                self.exercises(slug)

    def _issued(self, slug: str) -> dict[int, list[Cell]]:
        """Each edition's cells; none for a lab whose notebook does not lie beside its checks folder."""
        paths = {1: self._own_notebooks.get(slug)} | editions.notebooks(slug, self._folders)
        return {
            edition: [cell._replace(pictures={}) for cell in notebook.read(path.read_bytes())] if path else []
            for edition, path in paths.items()
        }

    def _exercises(self, slug: str) -> dict[int, set[str]]:
        """The names of each edition's exercises."""
        numbers = editions.notebooks(slug, self._folders) or [1]
        return {edition: set(self.checks(slug, edition).exercises) for edition in numbers}

    def model_answers(self, slug: str) -> dict[str, str]:
        """The texts in the lab's solutions, if those are at hand. The file is read, not run."""
        found = {}
        for folder, lab in itertools.product(self._solutions, [*editions.successors(slug), slug]):
            with contextlib.suppress(OSError, SyntaxError, ValueError):
                for statement in ast.parse((folder / f"{lab}.py").read_bytes()).body:
                    match statement:
                        case ast.Assign(value=ast.Constant(value=str(answer))):
                            found[defined_name(statement) or ""] = answer.strip()
        return found
