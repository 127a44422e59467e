"""Bayes' rule, the Cramér–Rao bound, intervals and tests each keep a law, then break it as the prose says."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.support import run


@pytest.fixture(scope="module")
def confidence():
    return run("confidence")


def test_bayes_rule_needs_the_prior_of_those_tested():
    screening = run("noise").screening
    inside = {}
    for keen in (1, 20):
        band, _, towns, _ = next(screening(0.018, keen)).marks
        inside[keen] = np.mean((band.low <= towns.y) & (towns.y <= band.y))
    assert inside[1] >= 0.8 and inside[20] == 0
    assert np.interp(0.001, towns.x, towns.y) == approx(0.526, abs=0.1)


def test_the_bootstrap_fails_on_short_records_and_on_extremes(confidence):
    covered, error = confidence.covered, 100 * np.sqrt(0.9 * 0.1 / 400)
    assert covered["20% trimmed mean", 100] == approx(90, abs=3 * error)
    assert (
        covered["20% trimmed mean", 3] < 75
    )  # even the whole range of three samples misses one time in four
    assert covered["largest sample", 100] == 0


@pytest.mark.parametrize(("last", "skill"), [(1, 0.2), (25, 0.2), (1, 0.25), (25, 0.25)])
def test_testing_after_every_round_against_the_exact_chances(confidence, last, skill):
    waiting = np.ones(1)  # the chance of each score, among those who have not passed yet
    for trials in range(20, 20 * last + 1, 20):
        most = int(stats.binom.isf(0.05, trials, 0.2))
        waiting = np.convolve(waiting, stats.binom.pmf(np.arange(21), 20, skill))[: most + 1]
    exact = np.array([stats.binom.sf(most, trials, skill), 1 - waiting.sum()])
    *_, readout = confidence.peeking(last, skill)
    shown = np.array(re.findall(r"([\d.]+)%", readout), dtype=float) / 100
    assert np.all(abs(shown - exact) < 4 * np.sqrt(exact * (1 - exact) / 2000))


def test_real_heartbeats_break_the_promise_until_they_are_shuffled(confidence, rng):
    assert confidence.hits(confidence.gaps) == 32
    assert np.mean([confidence.hits(rng.permutation(confidence.gaps)) for _ in range(100)]) == approx(
        47.5, abs=1
    )


def test_neighbours_alike_shorten_the_interval_by_root_two(confidence):
    centre, half = confidence.t_interval(confidence.sources["neighbours alike"])
    assert np.mean(abs(centre) <= half) == approx(1 - 2 * stats.norm.sf(1.96 / 2**0.5), abs=0.02)


def test_rival_peaks_carry_the_frequency_estimate_far_above_the_bound():
    lab = run("inference")
    ratios = lab.squared_errors / (lab.sigmas / lab.length) ** 2
    assert ratios[lab.sigmas < 0.46] == approx(1, abs=0.1)
    assert ratios[lab.sigmas > 0.59].min() > 10
