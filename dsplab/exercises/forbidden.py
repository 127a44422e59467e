"""Notice calls to library functions that would defeat an exercise.

It watches what runs, not what is written, so an alias or a helper function changes nothing.
"""

import contextlib
import fnmatch
import functools
import sys
import threading
from collections.abc import Iterator, Sequence
from types import FrameType
from typing import Any

FFT = ("numpy.fft.*fft", "numpy.fft.*fft[2n]", "scipy.fft.*fft", "scipy.fft.*fft[2n]", "scipy.signal.czt")
"""Every library FFT, to pass as `forbid`."""

CONVOLUTION = (
    "numpy.convolve",
    "numpy.correlate",
    "scipy.signal.*convolve*",
    "scipy.signal.correlate*",
    "scipy.signal.lfilter",
    "scipy.signal.upfirdn",
    "scipy.ndimage.convolve*",
    "scipy.ndimage.correlate*",
)
"""Every library convolution, to pass as `forbid`."""

# SciPy's old FFT package reaches the same code without passing through scipy.fft.
_SAME_PACKAGE = {"scipy.fftpack": "scipy.fft"}


@functools.lru_cache(maxsize=4096)
def match(module: str, name: str, patterns: tuple[str, ...]) -> str | None:
    """The public name of this function if a pattern covers it. A pattern's package includes submodules."""
    for old, new in _SAME_PACKAGE.items():
        module = module.replace(old, new)
    for pattern in patterns:
        package, _, wanted = pattern.rpartition(".")
        if f"{module}.".startswith(f"{package}.") and fnmatch.fnmatchcase(name, wanted):
            return f"{package}.{name}"
    return None


@contextlib.contextmanager
def watch(patterns: Sequence[str]) -> Iterator[list[str]]:
    """Yield a list that gains the name of each forbidden function called inside the block."""
    seen: list[str] = []
    banned = tuple(patterns)
    if not banned:
        yield seen
        return

    def observe(frame: FrameType, event: str, callee: Any) -> None:
        if event == "call":
            name = match(str(frame.f_globals.get("__name__")), frame.f_code.co_name, banned)
        elif event == "c_call":
            name = match(str(callee.__module__), callee.__name__, banned)
        else:
            return
        if name and name not in seen:
            seen.append(name)

    before, before_in_threads = sys.getprofile(), threading.getprofile()
    threading.setprofile(observe)
    sys.setprofile(observe)
    try:
        yield seen
        if sys.getprofile() is not observe:
            seen.append("sys.setprofile")
    finally:
        sys.setprofile(before)
        threading.setprofile(before_in_threads)
