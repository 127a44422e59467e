import numpy as np
import pytest
from scipy import stats

from dsplab.plots.laws import histogram_and_law


def share_inside(samples, law, edges):
    bars, band, _ = histogram_and_law(samples, law.cdf, edges)
    return np.mean((band.low <= bars.y) & (bars.y <= band.y))


@pytest.mark.parametrize(
    ("law", "edges"), [(stats.cauchy(), np.linspace(-5, 5, 21)), (stats.poisson(30), np.arange(20, 41) + 0.5)]
)
def test_the_band_holds_nineteen_bars_in_twenty(law, edges):
    records = law.rvs((60, 5000), random_state=0)
    inside = np.mean([share_inside(record, law, edges) for record in records])
    assert inside == pytest.approx(0.955, abs=4 * np.sqrt(0.95 * 0.05 / 1200))  # whole counts add a little


def test_a_wrong_law_shows():
    assert (
        share_inside(stats.laplace.rvs(size=5000, random_state=0), stats.norm(), np.linspace(-4, 4, 21)) < 0.5
    )


@pytest.mark.parametrize(("samples", "edges"), [([], [0, 1]), ([1], [0]), ([1], [1, 0]), ([1], 10)])
def test_bad_input(samples, edges):
    with pytest.raises(ValueError, match="samples|edges"):
        histogram_and_law(samples, stats.norm.cdf, edges)
