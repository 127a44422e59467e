"""A simulation drawn under the law that should describe it, with the spread to expect."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from dsplab.plots.marks import Band, Bars, Line, Mark

__all__ = ["histogram_and_law"]


def histogram_and_law(
    samples: ArrayLike,
    cdf: Callable[[Any], Any],
    edges: ArrayLike,
    *,
    law: str = "law",
    label: str = "simulated",
) -> list[Mark]:
    """A histogram, scaled as a density, under the law that it should follow.

    If the samples are independent and follow the law, each bar ends inside the band at least 95% of the time.

    Taught in the lab `regression`.

    Parameters:
        samples: Shape (N,). Those beyond the edges count in the total, so heavy tails lower the bars as they lower
            the law.
        cdf: The law's cumulative distribution, as a function of an array.
        edges: The bins' edges, shape (B + 1,), in the samples' unit.
        law, label: The names of the law and of the histogram in the legend, unless empty.

    Returns:
        Three marks for a panel: the bars, the band and the law's line.

    >>> bars, band, line = histogram_and_law([0.1, 0.2, 0.7, 5], lambda x: x, [0, 0.5, 1])
    >>> bars.y[::2], line.y[::2]
    (array([1. , 0.5]), array([1., 1.]))
    """
    samples, edges = np.ravel(samples), np.asarray(edges, dtype=float)
    if not samples.size:
        raise ValueError("There are no samples to count.")
    if edges.ndim != 1 or len(edges) < 2 or not np.all(np.diff(edges) > 0):
        raise ValueError("The edges of the bars must be a rising row of at least two numbers.")
    chances = np.clip(np.diff(cdf(edges)), 0, 1)
    to_density = 1 / (samples.size * np.diff(edges))
    low, high = scipy.stats.binom.ppf([[0.025], [0.975]], samples.size, chances) * to_density
    steps = np.repeat(edges, 2)[1:-1]
    return [
        Bars(edges, np.histogram(samples, edges)[0] * to_density, label),
        Band(steps, np.repeat(low, 2), np.repeat(high, 2), color="orange", opacity=0.35),
        Line(
            steps,
            np.repeat(chances / np.diff(edges), 2),
            law and f"{law}, 95% band",
            color="orange",
            width=1.5,
        ),
    ]
