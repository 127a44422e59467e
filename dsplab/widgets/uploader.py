"""A button that brings a student's own recording into the notebook."""

import html
from typing import Any

import ipywidgets
import numpy as np
from numpy.typing import ArrayLike

from dsplab import recordings
from dsplab.recordings import Recording

# Jupyter's server drops the connection on a message over 10 MiB, so the button cannot refuse those itself.
_ADVICE = "WAV, FLAC, OGG, MP3 or CSV, up to 10 MB."


class Upload(ipywidgets.VBox):
    """Holds the latest good `recording`: the stand-in until a file is chosen."""

    def __init__(self, stand_in: Recording) -> None:
        self.recording = stand_in
        self.button = ipywidgets.FileUpload(description="Your recording", layout={"width": "170px"})
        self.rate = ipywidgets.Text(
            description="fs (Hz)", placeholder="only if the file has none", continuous_update=False
        )
        self.status = ipywidgets.HTML(f"{_ADVICE} Until you choose one, the lab uses its own example.")
        super().__init__([ipywidgets.HBox([self.button, self.rate]), self.status])
        self.button.observe(self._read, "value")
        self.rate.observe(self._read, "value")

    def _read(self, _: Any) -> None:
        if not self.button.value:
            return
        file = self.button.value[0]
        try:
            self.recording = recordings.parse(bytes(file["content"]), file["name"], self._typed_rate())
        except ValueError as error:
            self.status.value = f'<span style="color:var(--jp-error-color1)">{html.escape(str(error))}</span>'
        else:
            self.status.value = html.escape(
                f"Loaded {file['name']}: {self.recording}. Run the next cells again."
            )

    def _typed_rate(self) -> float | None:
        try:
            return float(self.rate.value) if self.rate.value.strip() else None
        except ValueError:
            raise ValueError(f"fs must be a plain number such as 250, not {self.rate.value!r}.") from None

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        return super()._repr_mimebundle_(**kwargs) | {"text/plain": repr(self)}

    def __repr__(self) -> str:
        return "Run the cell to upload a recording of your own."


def upload(samples: ArrayLike, fs: float) -> Upload:
    """An upload button. Its `.recording` is the chosen file, and until then the given `samples` at `fs` Hz.

    For a file over 10 MB, drag it into JupyterLab's file browser and use `recordings.load`.

    >>> upload(np.zeros(8000), 8000).recording.fs
    8000
    """
    return Upload(Recording(np.asarray(samples, dtype=float), fs))
