"""Describe a figure as panels of marks. `show` draws it once; `dsplab.widgets.explore` makes it live."""

from dsplab.plots.marks import Band, Bars, HLine, Image, Line, Points, Stems, Text, VLine
from dsplab.plots.panel import PI_TICKS, Panel, db, z_plane
from dsplab.plots.still import show

__all__ = [
    "PI_TICKS",
    "Band",
    "Bars",
    "HLine",
    "Image",
    "Line",
    "Panel",
    "Points",
    "Stems",
    "Text",
    "VLine",
    "db",
    "show",
    "z_plane",
]
