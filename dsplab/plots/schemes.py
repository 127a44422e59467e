"""A tolerance scheme drawn over the gains of filters."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from dsplab.design import Scheme
from dsplab.plots.marks import Band, Limits, Line, Mark, Points
from dsplab.plots.panel import Panel

__all__ = ["scheme_panel"]


def scheme_panel(
    scheme: Scheme,
    filters: Mapping[str, Any],
    *,
    title: str = "Tolerance scheme",
    xlim: Limits | None = None,
    ylim: Limits | None = None,
    xlog: bool = False,
) -> Panel:
    """The gain of each labelled filter, with what the scheme forbids shaded and each miss ringed in red.

    Taught in the lab `analog_prototypes`.

    Parameters:
        scheme: A `dsplab.design.Scheme`.
        filters: A dict from each label to a filter, in any form that the scheme can check.
        title: The panel's title.
        xlim: The frequencies to show, as (low, high) in the scheme's unit.
        ylim: The gains to show, as (low, high) in dB.
        xlog: Whether the frequency axis is logarithmic.

    Returns:
        A `Panel`.

    >>> scheme_panel(Scheme(1000, 3000, 1, 20, fs=8000), {"average": ([0.5, 0.5], [1])}).xlim
    (0, 4000.0)
    """
    if not isinstance(filters, Mapping):
        raise ValueError('Give the filters as a dict from label to filter, such as {"mine": (b, a)}.')
    edges = np.append(scheme.passband, scheme.stopband)
    end = scheme.fs / 2 if scheme.fs else edges.max() * (4 if xlog else 1.5)
    low, high = xlim or (edges.min() / 4 if xlog else 0, end)
    bottom, top = ylim or (-1.5 * scheme.attenuation, scheme.overshoot + 0.15 * scheme.attenuation)
    marks: list[Mark] = []
    for limit in scheme.limits:
        span, level = np.clip([limit.low, limit.high], low, high), np.clip(limit.level, bottom, top)
        under, over = (level, top) if limit.ceiling else (bottom, level)
        marks.append(Band(span, under, over, "" if marks else "forbidden", color="grey", opacity=0.3))
    misses = []
    for label, system in filters.items():
        frequencies, gain = scheme.curve(system, low, high, log=xlog)
        marks.append(Line(frequencies, np.maximum(gain, 2 * bottom - top), label))
        misses += [miss for miss in scheme.check(system).misses if low <= miss.frequency <= high]
    at, gains = [miss.frequency for miss in misses], np.clip([miss.gain for miss in misses], bottom, top)
    marks.append(Points(at, gains, "worst miss" if misses else "", marker="o", color="red"))
    return Panel(
        title,
        *marks,
        xlabel=f"Frequency ({scheme.unit})",
        ylabel="Gain (dB)",
        xlim=(low, high),
        ylim=(bottom, top),
        xlog=xlog,
        height=210,
    )
