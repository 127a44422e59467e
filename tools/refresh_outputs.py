"""Run labs and store their outputs in a stable form: on an unchanged lab, no byte changes.

Usage: python tools/refresh_outputs.py [SLUG ...]
"""

import base64
import hashlib
import io
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import numpy as np
import PIL.Image
from nbclient import NotebookClient
from nbformat import NotebookNode
from PIL.Image import Quantize

from dsplab import catalog

METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
DRAWING = ("# Figure: ", "# Explorer: ")  # how a cell begins that is to be collapsed
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def smaller(png: str) -> str:
    """The picture in 256 colours, which takes about a third of the space."""
    pixels = np.array(PIL.Image.open(io.BytesIO(base64.b64decode(png))).convert("RGBA"))
    opaque, indices, palette = pixels[..., 3] == 255, np.zeros(pixels.shape[:2], np.uint8), [0, 0, 0, 0]
    # Only the coarser method knows transparency, so it gets the edges and the shading, and not the colour maps.
    for part, mode, method in (
        (opaque, "RGB", Quantize.MAXCOVERAGE),
        (~opaque & (pixels[..., 3] > 0), "RGBA", Quantize.FASTOCTREE),
    ):
        if part.any():
            strip = PIL.Image.fromarray(pixels[part][None]).convert(mode).quantize(127, method)
            used, numbers = np.unique(np.asarray(strip), return_inverse=True)
            indices[part] = numbers.ravel() + len(palette) // 4
            palette += np.reshape(strip.getpalette("RGBA") or [], (-1, 4))[used].ravel().tolist()
    picture, buffer = PIL.Image.fromarray(indices), io.BytesIO()
    picture.putpalette(palette, "RGBA")
    picture.save(buffer, "png", optimize=True)
    return base64.b64encode(buffer.getvalue()).decode()


def normalise(notebook: NotebookNode) -> None:
    notebook.metadata, notebook.nbformat_minor = nbformat.from_dict(METADATA), 5
    seen: set[str] = set()
    for cell in notebook.cells:
        cell.id = hashlib.sha256(cell.source.encode()).hexdigest()[:8]
        while cell.id in seen:
            cell.id += "-"
        seen.add(cell.id)
        cell.metadata = {key: value for key, value in cell.metadata.items() if key == "tags"}
        if cell.cell_type == "code" and cell.source.startswith(DRAWING):
            cell.metadata["jupyter"] = {"source_hidden": True}
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            data.pop(WIDGET_VIEW, None)
            if "image/png" in data:
                data["image/png"] = smaller(data["image/png"])


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    began = time.perf_counter()
    client = NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=300,
        record_timing=False,
        coalesce_streams=True,
        store_widget_state=False,
        resources={"metadata": {"path": path.parent}},
    )
    client.execute(stderr=subprocess.DEVNULL)
    normalise(notebook)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    print(f"{path.name}: {time.perf_counter() - began:.1f} s, {path.stat().st_size // 1000} KB")


def main(slugs: list[str]) -> None:
    notebooks = {"index": catalog.INDEX} | catalog.notebooks()
    for slug in slugs or notebooks:
        if slug not in notebooks:
            sys.exit(str(catalog.unknown_name("lab", slug, notebooks)))
        refresh(notebooks[slug])


if __name__ == "__main__":
    main(sys.argv[1:])
