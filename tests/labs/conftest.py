"""Fixtures for test_chNN_*.py, which test what one chapter's notebooks, checks and solutions compute."""

import runpy
from types import SimpleNamespace

import numpy as np
import pytest

from dsplab import catalog


@pytest.fixture
def solved():
    """solved(slug) has the lab's model answers."""
    if not catalog.SOLUTIONS.is_dir():
        pytest.skip("this fork has no labs/solutions")
    return lambda slug: SimpleNamespace(**runpy.run_path(str(catalog.SOLUTIONS / f"{slug}.py")))


@pytest.fixture
def rng():
    return np.random.default_rng(7)


@pytest.fixture
def averages():
    """averages(trials, law) asserts that independent trials (rows) have that mean, within 4.5 standard errors."""

    def check(trials, law):
        trials = np.asarray(trials)
        error = trials.std(axis=0, ddof=1) / np.sqrt(len(trials))
        assert np.all(np.abs(trials.mean(axis=0) - law) <= 4.5 * error), (trials.mean(axis=0), law, error)
        assert np.max(error) < 0.05 * (np.max(np.abs(law)) or 1), "too few trials to test anything"

    return check
