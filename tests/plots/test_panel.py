import numpy as np
import pytest

from dsplab.plots import Image, Line, Panel, Stems, Text, still, z_plane
from dsplab.plots.panel import rows


def test_limits_cover_the_data_and_pass_over_what_is_not_finite():
    (left, right), (low, high) = Panel("", Stems([2, 3, 4], [5, np.inf, 6])).limits()
    assert left < 2 < 4 < right and low < 0 < 6 < high < 7


def test_layout():
    narrow, wide = Panel(""), Panel("", wide=True)
    assert list(map(len, rows([wide, *[narrow] * 4, wide, *[narrow] * 5]))) == [1, 2, 2, 1, 3, 2]


def test_circles_are_round_and_repeated_roots_are_counted():
    plane = z_plane([-1, -1, -1, 1j], [0.5])
    figure = still.figure([plane, Panel("")])
    figure.draw_without_rendering()
    box = figure.axes[0].get_window_extent()
    assert box.width == pytest.approx(box.height)
    assert [mark.texts for mark in plane.marks if isinstance(mark, Text)] == [["3"], []]


def test_an_image_is_drawn_the_way_its_axes_say():
    values = [[0, 0], [0, 1]]  # bright at x = 1, in the second row
    assert Image([0, 1], [0, 1], values).levels().tolist() == [[0, 255], [0, 0]]
    assert Image([0, 1], [1, 0], values).levels().tolist() == [[0, 0], [0, 255]]


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda: Line([0], [1j]), "Complex"),
        (lambda: Line([0, 1], [1]), "one length"),
        (lambda: Line([0], [1], color="mauve"), "colour"),
        (lambda: Panel(Line([0], [1])), "title"),
        (lambda: Image([0, 1, 5], [0], np.ones((1, 3))), "evenly"),
    ],
)
def test_refusals(draw, words):
    with pytest.raises(ValueError, match=words):
        draw()


def test_a_log_axis_keeps_the_ticks_at_its_ends():
    for ends in ([16, 4096], [3, 8], [0.002, 5000]):
        panel = Panel("", Line(ends, [0, 1]), xlog=True, xticks=ends)
        assert list(panel.ticks(*panel.limits(), 400)[0]) == ends
