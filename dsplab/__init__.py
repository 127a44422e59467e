"""A digital signal processing course in Jupyter. Every lab starts with ``lab = dsplab.Lab("slug")``."""

import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dsplab.exercises.lab import Lab

__all__ = ["Lab"]
__version__ = "0.2.0"


def __getattr__(name: str) -> Any:
    if name != "Lab":
        raise AttributeError(f"module 'dsplab' has no attribute {name!r}")
    from dsplab.exercises.lab import Lab

    return Lab


# The numerics import no plotting. What they show is handed over here, and loads when first used.
def _block_diagram(*parts: Any) -> Any:
    from dsplab.plots.diagrams import block_diagram

    return block_diagram(*parts)


def _stem_plot(signal: Any) -> Any:
    from dsplab.plots.still import signal_bundle

    return signal_bundle(signal)


if "IPython" in sys.modules and (_shell := sys.modules["IPython"].get_ipython()):
    _shell.display_formatter.mimebundle_formatter.for_type_by_name("dsplab.signals", "Signal", _stem_plot)
