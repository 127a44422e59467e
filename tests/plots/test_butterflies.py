import numpy as np
import pytest

from dsplab.fourier import radix2
from dsplab.plots import Line, Text
from dsplab.plots.butterflies import butterfly_diagram, butterfly_sums


def texts(panel):
    return [mark.texts for mark in panel.marks if isinstance(mark, Text)]


def column(panel, x):
    (mark,) = [mark for mark in panel.marks if isinstance(mark, Text) and (mark.x == x).all()]
    return mark.texts


def test_numbers_appear_only_as_far_as_the_stage():
    panel = butterfly_diagram(radix2([1, 0, 2, 1]), stage=1)
    assert [column(panel, x) for x in range(3)] == [["1", "2", "0", "1"], ["3", "−1", "1", "−1"], [""] * 4]


@pytest.mark.parametrize("decimation", ["time", "frequency"])
@pytest.mark.parametrize("length", [2, 4, 8, 16])
@pytest.mark.parametrize("scale", [1e-7, 1, 1e7])
def test_each_end_shows_the_number_that_its_label_names(decimation, length, scale):
    x = scale * np.random.default_rng(length).normal(size=length)
    panel = butterfly_diagram(radix2(x, decimation=decimation))
    *_, inputs, outputs = texts(panel)
    for labels, at, truth in ((inputs, 0, x), (outputs, np.log2(length), np.fft.fft(x))):
        shown = np.array([complex(text.replace("−", "-")) for text in column(panel, at)])
        named = truth[[int(label[2:-1]) for label in labels]]
        assert np.abs(shown - named).max() < 0.01 * np.abs(np.fft.fft(x)).max()


def test_the_highlighted_wires_join_the_rows_of_that_stage():
    panel = butterfly_diagram(radix2(np.ones(8), decimation="frequency"), stage=1)
    (bold,) = [mark for mark in panel.marks if isinstance(mark, Line) and mark.width > 1]
    wires = {(-start, -end) for start, end, _ in bold.y.reshape(-1, 3)}
    assert wires == {(row, other) for row in range(8) for other in (row, row ^ 4)}


def test_zero_has_no_sign():
    assert column(butterfly_diagram(radix2([1, -1e-9])), 0) == ["1", "0"]
    assert column(butterfly_diagram(radix2([0, 0])), 1) == ["0", "0"]


def test_sums_in_frequency_twiddle_after_subtracting():
    assert butterfly_sums(radix2([1, 3, 5, 2], decimation="frequency"), 1).endswith(
        "a = 3, b = 2 and W¹ = −1j give a + b = 5 and (a − b)W¹ = −1j."
    )


@pytest.mark.parametrize(
    ("length", "stage", "cause"), [(32, 1, "room for"), (1, 0, "room for"), (8, 4, "0 to 3")]
)
def test_refusals(length, stage, cause):
    with pytest.raises(ValueError, match=cause):
        butterfly_diagram(radix2(np.ones(length)), stage=stage)
