"""Confine a kernel with bubblewrap: no network, a private folder, and only Python and the system in sight."""

import functools
import shutil
import site
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from dsplab import catalog

_SYSTEM = ("/usr", "/bin", "/lib", "/lib64", "/etc/alternatives", "/etc/fonts", "/etc/ld.so.cache")


def command(folder: Path, hidden: Sequence[Path] = ()) -> list[str]:
    """The start of a command line that can write only to `folder`, and sees nothing of `hidden`."""
    package = Path(catalog.__file__).resolve().parent
    python = [sys.prefix, sys.base_prefix, *site.getsitepackages(), site.getusersitepackages()]
    shown = {Path(path) for path in (*_SYSTEM, *python) if Path(path).exists()} | {package}
    # In a checkout the solutions are in the history as well, so the whole of it is covered.
    course = catalog.LABS if catalog.LABS.is_relative_to(package) else catalog.LABS.parent
    secrets = {path.resolve() for path in (course, Path(tempfile.gettempdir()), *hidden) if path.exists()}
    mounts = [(path, ["--ro-bind", str(path), str(path)]) for path in shown]
    for secret in secrets:
        for path in shown:
            if secret.is_relative_to(path.resolve()) and secret != path.resolve():
                seen_at = path / secret.relative_to(path.resolve())
                cover = ["--tmpfs"] if secret.is_dir() else ["--ro-bind", "/dev/null"]
                mounts.append((seen_at, [*cover, str(seen_at)]))
    covers = [arguments[1] for _, arguments in mounts if arguments[0] == "--tmpfs"]
    mounts.append((Path("/tmp"), ["--bind", str(folder / "tmp"), "/tmp"]))
    mounts.append((folder, ["--bind", str(folder), str(folder)]))
    mounts.sort(key=lambda mount: len(mount[0].parts))  # the more specific mount wins
    return [
        shutil.which("bwrap") or "bwrap",
        *("--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"),
        *("--dev", "/dev", "--bind", str(folder / "tmp"), "/dev/shm", "--proc", "/proc"),
        *(argument for _, arguments in mounts for argument in arguments),
        *(argument for path in (*covers, "/proc", "/dev", "/") for argument in ("--remount-ro", path)),
        *("--chdir", str(folder / "work")),
    ]


def make_folder() -> tempfile.TemporaryDirectory[str]:
    """A kernel's private folder. Its path is short, because a Unix socket's may have only about 100 bytes."""
    parent = "/tmp" if len(tempfile.gettempdir().encode()) > 60 and sys.platform != "win32" else None
    folder = tempfile.TemporaryDirectory(prefix="dsplab-", dir=parent, ignore_cleanup_errors=True)
    for name in ("work", "tmp"):
        Path(folder.name, name).mkdir()
    return folder


@functools.cache
def problem() -> str:
    """Why kernels cannot be confined on this machine; empty if they can."""
    if not shutil.which("bwrap"):
        return "bubblewrap is not installed"
    with make_folder() as folder:
        trial = [*command(Path(folder)), sys.executable, "-c", "import dsplab"]
        result = subprocess.run(trial, capture_output=True, text=True, env={}, check=False)
    return f"bubblewrap does not work here ({result.stderr.strip()[-200:]})" if result.returncode else ""
