"""What a grading run keeps, so that it can be killed at any moment and resumed."""

import contextlib
import json
import os
import secrets
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from dsplab.grading.job import Result

FORMAT = 1


@contextlib.contextmanager
def replacing(path: Path, encoding: str = "utf-8") -> Iterator[IO[str]]:
    """Write a file whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    with draft.open("w", encoding=encoding, errors="replace", newline="") as file:
        yield file
    try:
        os.replace(draft, path)
    except PermissionError:
        raise ValueError(f"{path} cannot be replaced. Close it in your spreadsheet and run again.") from None


class Store:
    """The seed and each notebook's result, under DIR/results."""

    def __init__(self, out: Path, seed: int | None) -> None:
        self._folder = out / "results"
        settings = self._folder / "run.json"
        recorded = self._read(settings).get("seed")
        if seed is None and recorded is None and settings.exists():
            raise ValueError(
                f"{settings} is damaged. Give the --seed shown on class.html, or delete the file."
            )
        self.seed: int = next(each for each in (seed, recorded, secrets.randbelow(10**9)) if each is not None)
        self.put("run", {"seed": self.seed})

    def get(self, key: str) -> Result:
        """The stored result, or an empty one."""
        return self._read(self._folder / f"{key}.json")

    def put(self, key: str, result: Result) -> None:
        with replacing(self._folder / f"{key}.json") as file:
            json.dump({"format": FORMAT, **result}, file)

    @staticmethod
    def _read(path: Path) -> dict[str, Any]:
        try:
            stored = json.loads(path.read_bytes())
            newer = stored["format"] > FORMAT
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            return {}
        if newer:
            raise ValueError(
                f"{path} has format {stored['format']}, from a newer dsplab. Upgrade, or use another --out."
            )
        return dict(stored)
