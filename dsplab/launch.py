"""Start JupyterLab so that its notebooks get this Python, and this copy of the course."""

import importlib.metadata
import os
import re
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path

from dsplab import catalog

_PACKAGE = Path(catalog.__file__).resolve().parent
_PROJECT = _PACKAGE.parent / "pyproject.toml"  # only a checkout has it
_REINSTALL = f'"{sys.executable}" -m pip install --editable "{_PACKAGE.parent}"'


def check_installation() -> str:
    """After a `git pull`, the checkout can be ahead of what is installed. Returns a warning, or ""."""
    if catalog.LABS.parent != _PROJECT.parent:
        return ""
    requirements = tomllib.loads(_PROJECT.read_text(encoding="utf-8"))["project"]["dependencies"]
    for name in (re.split(r"[^\w.-]", requirement)[0] for requirement in requirements):
        if not any(importlib.metadata.distributions(name=name)):
            raise ValueError(f"The course now needs {name}. To install it, run:\n  {_REINSTALL}")
    if _is_what_kernels_import():
        return ""
    return f"The installed dsplab is a copy of this folder, which updates do not reach. Run once:\n  {_REINSTALL}"


def _is_what_kernels_import() -> bool:
    ask = [sys.executable, "-P", "-X", "utf8", "-c", "import dsplab; print(dsplab.__path__[0])"]
    found = subprocess.run(
        ask, capture_output=True, encoding="utf-8", errors="replace", check=False
    ).stdout.strip()
    return bool(found) and Path(found).resolve() == _PACKAGE


def jupyterlab(folder: Path) -> None:
    if importlib.metadata.version("ipywidgets").startswith("7."):  # which the package allows for Colab's sake
        raise ValueError(
            "JupyterLab cannot show the sliders of ipywidgets 7. To get version 8, run:\n"
            f'  "{sys.executable}" -m pip install --upgrade ipywidgets'
        )
    first = {"PATH": sysconfig.get_path("scripts")}  # so that !pip and !python are the course's
    if not _is_what_kernels_import():
        first["PYTHONPATH"] = str(_PACKAGE.parent)
    for name, place in first.items():
        os.environ[name] = os.pathsep.join(filter(None, [place, os.environ.get(name)]))
    os.chdir(folder)
    # -P: a student's signal.py or random.py must not take the place of Python's own.
    command = [
        sys.executable,
        "-P",
        "-m",
        "jupyterlab",
        f"--LabApp.default_url=/lab/tree/{catalog.INDEX.name}",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    if os.name == "nt":  # exec would hand the console back while the server still runs
        sys.exit(subprocess.call(command))
    sys.stdout.flush()
    os.execv(sys.executable, command)
