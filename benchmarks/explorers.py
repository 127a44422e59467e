"""From a slider's key press to the new picture on screen, in real JupyterLab: each explorer, beside the same
function and panels under `interact` with inline Matplotlib. Usage: python -m benchmarks.explorers [SLUG ...]
"""

import gc
import json
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any
from unittest import mock

import ipywidgets
from IPython.display import display

from dsplab import catalog
from dsplab.plots import Image, still
from dsplab.widgets.explorer import Explorer

# A step ends once the frame with the page's last change is painted. A new ResizeObserver fires just before the
# coming paint, whereas requestAnimationFrame would skip a frame when the change was itself made in one.
STEPS = """async count => {
    const area = document.querySelector(".jp-OutputArea"), handle = area.querySelector(".noUi-handle");
    const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
    const pause = ms => new Promise(done => setTimeout(done, ms));
    let painted = 0, pending = 0;
    const watcher = new MutationObserver(async changes => {
        const element = node => node.closest ? node : node.parentElement;
        if (!changes.some(c => element(c.target)?.closest(".bqplot, .widget-output, .dsplab-readout"))) return;
        pending++;
        await Promise.allSettled([...area.querySelectorAll("img, image")].map(picture => picture.decode()));
        await new Promise(done => new ResizeObserver((_, self) => done(self.disconnect())).observe(area));
        await pause(0);
        painted = performance.now();
        pending--;
    });
    watcher.observe(area, {subtree: true, childList: true, attributes: true});
    const [low, now, high] = ["min", "now", "max"].map(name => +handle.getAttribute("aria-value" + name));
    const keys = high - now > now - low ? ["ArrowRight", "ArrowLeft"] : ["ArrowLeft", "ArrowRight"];
    const times = [];
    await pause(250);
    for (let step = 0; step < count; step++) {
        const key = keys[Math.floor(step / 3) % 2], began = performance.now();
        handle.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
        const busy = () => pending || kernel.status != "idle" || performance.now() - painted < 90;
        while ((painted < began && performance.now() - began < 1000) || busy()) await pause(15);
        if (painted > began) times.push(painted - began);  // some steps change nothing
    }
    watcher.disconnect();
    return times.slice(1);
}"""
_found: list[Explorer] = []


def run_lab(slug: str) -> None:
    """In the kernel: run a lab unseen, and list its explorers that have a slider."""
    from IPython import get_ipython
    from IPython.utils.capture import capture_output

    path = ({"index": catalog.INDEX} | catalog.notebooks())[slug]
    cells = ["".join(c["source"]) for c in json.loads(path.read_bytes())["cells"] if c["cell_type"] == "code"]
    earlier = [each for each in gc.get_objects() if type(each) is Explorer]
    shell: Any = get_ipython()
    with capture_output(), mock.patch.object(still, "png", return_value=""):
        for source in cells:
            shell.run_cell(source).raise_error()
    _found[:] = [each for each in gc.get_objects() if type(each) is Explorer and each not in earlier]
    _found[:] = [
        each
        for each in _found
        if {"Slider", "Steps", "_PairsControl"} & {type(c).__name__ for c in each.controls.values()}
    ]
    images = [any(isinstance(m, Image) for p in each.frame.panels for m in p.marks) for each in _found]
    print(json.dumps([[each.view.__name__, image] for each, image in zip(_found, images, strict=True)]))


def show(index: int, live: bool) -> None:
    """In the kernel: one explorer, as it is or as `interact` would do it."""
    explorer = _found[index]

    def draw(**values: Any) -> None:
        frame = explorer.frame_at(values)
        display(still.figure(frame.panels))
        print(*frame.readouts)

    if live:
        display(explorer.widget)
    else:
        ipywidgets.interact(draw, **{name: control.widget() for name, control in explorer.controls.items()})


def main(slugs: list[str]) -> None:
    from tools import jupyterlab

    kernel = {"kernelspec": {"name": "python3", "display_name": "Python"}}
    cell: dict[str, Any] = {
        "cell_type": "code",
        "source": "",
        "metadata": {},
        "outputs": [],
        "execution_count": None,
    }
    ratios: dict[bool, list[float]] = {False: [], True: []}
    with tempfile.TemporaryDirectory() as folder, jupyterlab.session(Path(folder), height=1300) as lab:
        notebook = {"cells": [cell], "metadata": kernel, "nbformat": 4, "nbformat_minor": 4}
        Path(folder, "bench.ipynb").write_text(json.dumps(notebook))
        for number, slug in enumerate(slugs or ["index", *catalog.notebooks()]):
            if number % 6 == 0:  # old widgets pile up in the page
                lab.open("bench.ipynb")
                lab.run_cell("", f"%matplotlib inline\nimport sys; sys.path.insert(0, {str(Path.cwd())!r})")
            lab.run_cell("", f"from benchmarks import explorers as bench\nbench.run_lab({slug!r})")
            for index, (name, image) in enumerate(json.loads(lab.page.inner_text(".jp-OutputArea pre"))):
                medians = []
                for live, picture in ((True, ".bqplot svg"), (False, ".widget-output img")):
                    lab.run_cell("", f"bench.show({index}, {live})")
                    lab.page.wait_for_selector(picture, state="attached")
                    times = lab.page.evaluate(STEPS, 42 if slug == "index" else 6)
                    medians.append(statistics.median(times))
                ratios[image].append(medians[1] / medians[0])
                kind = " (image)" * image
                print(
                    f"{slug}.{name}{kind}: {medians[0]:.0f} ms against {medians[1]:.0f}, {ratios[image][-1]:.1f}x"
                )
    for image, target in ((False, 5), (True, 3)):
        if found := ratios[image]:
            reached = sum(ratio >= target for ratio in found)
            summary = f"median {statistics.median(found):.1f}x, least {min(found):.1f}x"
            print(f"{'Images' if image else 'Curves'}: {reached} of {len(found)} reach {target}x; {summary}")


if __name__ == "__main__":
    main(sys.argv[1:])
