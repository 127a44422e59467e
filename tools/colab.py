"""Rebuild Colab's Python packages in .venv-colab, install the course over them, and test it there.

Colab's page cannot be run here. The classic notebook stands in for it, since it too has ipywidgets 7.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PINS = ROOT / "tools/colab-pins.txt"
VENV = ROOT / ".venv-colab"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def python(*arguments: str | Path) -> None:
    if status := subprocess.call([PYTHON, "-m", *arguments], cwd=ROOT):
        sys.exit(status)


def installed() -> set[str]:
    return set(subprocess.check_output([PYTHON, "-m", "pip", "freeze"], text=True).splitlines())


def main() -> None:
    venv.create(VENV, clear=True, with_pip=True)
    python("pip", "install", "--quiet", "--requirement", PINS)
    before = installed()
    python("pip", "install", "--quiet", ROOT)  # as a student would, with nothing to hold the versions
    if replaced := before - installed():
        sys.exit(f"Installing the course replaced these packages of Colab's: {', '.join(sorted(replaced))}")
    python("pip", "install", "--quiet", "--constraint", PINS, "nbclassic", "playwright", "pytest-xdist")
    in_parallel = ["-n", "auto", "--dist", "loadfile"]
    python("pytest", "--nbval", "--nbval-current-env", *in_parallel, "labs", "tests/colab/test_widgets.py")


if __name__ == "__main__":
    main()
