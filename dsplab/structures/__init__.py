"""Filter structures: one signal-flow graph gives the diagram, the simulation and the parts count."""

from dsplab.structures._fixed import Fixed
from dsplab.structures._forms import realize
from dsplab.structures._structure import Structure

__all__ = ["Fixed", "Structure", "realize"]
