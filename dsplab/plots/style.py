"""The course's colours, and its look for Matplotlib figures."""

from typing import Any

# Okabe and Ito's colour-blind-safe palette, with the blue lightened to read on a dark theme too.
COLORS = {
    "blue": "#1681C8",
    "orange": "#E69F00",
    "green": "#009E73",
    "red": "#D55E00",
    "purple": "#CC79A7",
    "sky": "#56B4E9",
    "grey": "#8C8C8C",
}

RC: dict[Any, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": "#777777",
    "axes.grid": True,
    "axes.prop_cycle": f"cycler('color', {[color[1:] for color in COLORS.values()]})",
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "figure.dpi": 100,
    "figure.figsize": (9, 3),
    "font.size": 9,
    "grid.color": "#E6E6E6",
    "legend.frameon": False,
}


def use_style() -> None:
    """Give figures drawn directly with Matplotlib the same look as the panels."""
    import matplotlib

    matplotlib.rcParams.update(RC)
