"""A block diagram shows exactly the parts that are counted, and nothing is written over anything else."""

import base64
import itertools

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.path import Path
from scipy import signal

from dsplab.plots import Line, Text
from dsplab.plots.still import figure
from dsplab.structures import realize

IIR, TAPS = signal.cheby1(8, 1, 0.2), signal.firwin(9, 0.27) / 100
CASES = [
    *((*IIR, form) for form in ("direct1", "direct2", "transposed", "cascade", "parallel", "coupled")),
    *((TAPS, 1, form) for form in ("tapped", "cascade", "folded", "resonators")),
    (np.arange(1, 10), np.poly(np.linspace(-0.8, 0.9, 8)), "cascade"),
    ([0, 1, 2, -3, 4, -4, 3, -2, -1], 1, "folded"),
    (signal.firwin(21, 0.27), 1, "folded"),
]
each_case = pytest.mark.parametrize("case", CASES, ids=[case[2] for case in CASES])


@each_case
def test_the_symbols_are_the_parts(case):
    structure = realize(*case)
    marks = structure.draw().marks
    _, _, triangles, boxes = (np.isnan(mark.x).sum() for mark in marks if isinstance(mark, Line))
    texts = [text.replace("−", "-") for mark in marks if isinstance(mark, Text) for text in mark.texts]
    assert triangles == structure.cost.multipliers
    assert (
        boxes == sum(text.startswith("z") for text in texts) == sum(b.delay > 0 for b in structure.branches)
    )
    written = sorted(float(text) for text in texts if text[0] not in "xyz")
    assert written == pytest.approx(sorted(b.gain for b in structure.branches if b.gain != 1), rel=1e-3)


@each_case
def test_labels_are_on_the_page_and_clear_of_everything(case):
    structure = realize(*case)
    canvas = FigureCanvasAgg(figure([structure.draw(state=np.full(structure.cost.delays, -0.1234))]))
    (axes,) = canvas.figure.axes
    axes.apply_aspect()
    boxes = [
        (text.get_text(), text.get_window_extent(canvas.get_renderer()).padded(-1)) for text in axes.texts
    ]
    points = axes.transData.transform(np.vstack([line.get_xydata() for line in axes.lines[:4]]))
    pieces = np.split(points, np.flatnonzero(np.isnan(points[:, 0])) + 1)[:-1]
    strokes = [Path(piece[:-1]) for piece in pieces]
    for text, box in boxes:
        assert axes.bbox.contains(*box.min) and axes.bbox.contains(*box.max), text
        assert not any(stroke.intersects_bbox(box, filled=False) for stroke in strokes), text
    for (first, one), (second, other) in itertools.combinations(boxes, 2):
        assert not one.overlaps(other), (first, second)


@pytest.mark.parametrize("b", [[0], [1], [2, 1]])
def test_a_diagram_shows_itself(b):
    picture, _ = realize(b, 1, "direct1").draw()._repr_png_()
    assert base64.b64decode(picture).startswith(b"\x89PNG")


def test_a_huge_diagram_is_refused():
    with pytest.raises(ValueError, match="room for 128 delays"):
        realize(np.ones(200), 1, "tapped").draw()
