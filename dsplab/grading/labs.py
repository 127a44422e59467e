"""The labs that can be graded: the course's, with whatever `--checks` adds."""

import functools
from pathlib import Path

from dsplab import catalog
from dsplab.exercises import checks
from dsplab.grading import notebook
from dsplab.grading.notebook import Cell


class Labs:
    def __init__(self, own_checks: Path | None) -> None:
        folders = [own_checks] if own_checks else []
        self.slugs = list(checks.available(folders))
        self._notebooks = (
            catalog.notebooks(own_checks.resolve().parent) if own_checks else {}
        ) | catalog.notebooks()
        self.checks = functools.cache(lambda slug: checks.load(slug, folders))
        self.issued = functools.cache(self._issued)
        if own_checks:  # a mistake in these should stop the run before anyone is marked
            own = [path.stem for path in own_checks.glob("[!_.]*.py")]
            if not own:
                raise ValueError(f"{own_checks} holds no checks file, such as sampling.py.")
            for slug in own:
                self.checks(slug)

    def _issued(self, slug: str) -> list[Cell]:
        """The cells as handed out; none for a lab whose notebook does not lie beside its checks folder."""
        return notebook.read(self._notebooks[slug].read_bytes()) if slug in self._notebooks else []
