"""Every public name has a docstring with an example, and the examples run."""

import doctest
import importlib
import inspect
import pkgutil

import pytest

import dsplab

MODULES = ["dsplab", *(m.name for m in pkgutil.walk_packages(dsplab.__path__, "dsplab."))]


@pytest.mark.parametrize("name", MODULES)
def test_examples_run_and_public_names_have_one(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    module = importlib.import_module(name)
    assert doctest.testmod(module, optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS).failed == 0
    for public in getattr(module, "__all__", []):
        item = getattr(module, public)
        if inspect.isfunction(item) or inspect.isclass(item):
            assert ">>>" in (item.__doc__ or ""), f"{name}.{public} has no example"
