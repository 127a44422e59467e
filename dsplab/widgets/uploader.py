"""Buttons that bring a student's own recording into the notebook: from a file, or from the microphone."""

import itertools
from collections.abc import Sequence
from typing import Any

import anywidget
import ipywidgets
import numpy as np
import traitlets
from numpy.typing import ArrayLike

from dsplab import recordings
from dsplab.recordings import Recording
from dsplab.widgets import scripts
from dsplab.widgets.outputs import WithStandIn

_ADVICE = (
    f"Choose a sound file, a table, or a MAT or NPY file of up to {recordings.MAX_BYTES // 10**6} MB, "
    "or record yourself. Until you do, the lab uses its own example."
)


class _Buttons(anywidget.AnyWidget):
    _esm, _css = scripts.script("uploader.js"), scripts.STYLE
    limit = traitlets.Int(recordings.MAX_BYTES).tag(sync=True)
    rate = traitlets.Unicode().tag(sync=True)
    status = traitlets.Dict({"text": _ADVICE, "failed": False}).tag(sync=True)


class Upload(WithStandIn, ipywidgets.VBox):
    """Holds the latest good `recording`: the stand-in until a file is chosen."""

    def __init__(self, stand_in: Recording) -> None:
        self.recording, self.widget, self._buttons = stand_in, self, _Buttons()
        super().__init__([self._buttons])
        self._received, self._about = bytearray(), dict[str, Any]()
        self._counts = itertools.count()
        self._buttons.on_msg(self._receive)
        self._buttons.observe(lambda _: self._read() if "name" in self._about else None, "rate")

    def _receive(self, _: Any, message: dict[str, Any], buffers: Sequence[Any]) -> None:
        """Pieces with their `offset`, and then the `size` with a file's `name` or the microphone's `fs`."""
        if "offset" in message:
            self._received[message["offset"] :] = buffers[0]
        else:
            self._about = message
            self._read()

    def _read(self) -> None:
        try:
            self.recording = self._parse()
            name = self._about.get("name", "your recording")
            text, failed = f"Loaded {name}: {self.recording}. Run the next cells again.", False
        except ValueError as error:
            text, failed = str(error), True
        # With a count, so that the page hears of it even if the words are the same as last time.
        self._buttons.status = {"text": text, "failed": failed, "count": next(self._counts)}

    def _parse(self) -> Recording:
        name, size = self._about.get("name"), self._about["size"]
        recordings.refuse_large(name or "The recording", size)
        if size and len(self._received) != size:
            raise ValueError("Part of it was lost on the way. Try again.")
        data = bytes(self._received[:size])
        if name is not None:
            return recordings.parse(data, name, self._typed_rate())
        if not (samples := np.frombuffer(data, "<f4").astype(float)).any():
            raise ValueError("The microphone gave only silence. Is it muted?")
        return Recording(samples, float(self._about["fs"]))

    def _typed_rate(self) -> float | None:
        try:
            return float(self._buttons.rate) if self._buttons.rate.strip() else None
        except ValueError:
            raise ValueError(f"fs must be a plain number such as 250, not {self._buttons.rate!r}.") from None

    def __repr__(self) -> str:
        return "Run the cell to upload a recording of your own."


def upload(samples: ArrayLike, fs: float) -> Upload:
    """Buttons with which a student uploads a file or records from the microphone.

    Taught in the lab `sampling`.

    Parameters:
        samples: What to use until they do: shape (N,), or (N, C) for several channels.
        fs: Its sampling rate in Hz.

    Returns:
        A widget to show. Its `.recording` is the latest good `Recording`.

    >>> upload(np.zeros(8000), 8000).recording.fs
    8000
    """
    return Upload(Recording(np.asarray(samples, dtype=float), fs))
