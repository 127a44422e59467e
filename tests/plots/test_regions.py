import numpy as np
import pytest
import sympy as sp

from dsplab.plots import Band, Text
from dsplab.plots.regions import roc_plane
from dsplab.ztransform import ROC, z


def test_the_shading_has_the_area_of_the_ring():
    bands = [mark for mark in roc_plane(1 / (z - 0.5) / (z - 2), ROC(0.5, 2)).marks if isinstance(mark, Band)]
    area = sum(np.trapezoid(band.y - band.low, band.x) for band in bands)
    assert area == pytest.approx(np.pi * (4 - 0.25), rel=0.005)


def test_multiplicities_are_marked():
    marks = roc_plane(z**2 / (z - 0.9) ** 5, ROC(0.9, sp.oo)).marks
    assert [mark.texts for mark in marks if isinstance(mark, Text)] == [["2"], ["5"]]


def test_symbols_cannot_be_drawn():
    with pytest.raises(ValueError, match="give each symbol a value"):
        roc_plane(z / (z - sp.Symbol("a")), ROC(1, 2))
