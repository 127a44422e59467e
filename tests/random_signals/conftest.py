"""Chapter 7's algorithms live in its notebooks, so these fixtures let the tests reach them there."""

import ast
import functools
import runpy
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest

from dsplab import catalog


def needed(statement):
    if isinstance(statement, ast.ImportFrom):
        return statement.module not in ("dsplab.widgets", "matplotlib")
    return isinstance(statement, ast.Import) or (
        isinstance(statement, ast.FunctionDef) and not statement.decorator_list
    )


@functools.cache
def functions(slug):
    cells = nbformat.read(catalog.notebooks()[slug], as_version=4).cells
    tree = ast.parse("\n".join(cell.source for cell in cells if cell.cell_type == "code"))
    names = {}
    exec(compile(ast.Module(list(filter(needed, tree.body)), []), slug, "exec"), names)
    return SimpleNamespace(**names)


@pytest.fixture
def taught():
    """taught(slug) has the functions that the lab defines, without running it."""
    return functions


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
