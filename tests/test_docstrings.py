"""Every public name says what it takes, what it gives and where it is taught, and its example runs."""

import doctest
import importlib
import inspect
import pkgutil
import re

import pytest

import dsplab
from dsplab import catalog
from tools.api import methods, public_names

MODULES = ["dsplab", *(m.name for m in pkgutil.walk_packages(dsplab.__path__, "dsplab."))]
PUBLIC = {
    f"{module}.{name}": item
    for module, items in public_names().items()
    for name, item in items.items()
    if inspect.isfunction(item) or inspect.isclass(item)
}
CALLABLES = PUBLIC | {
    f"{name}.{method}": each for name, item in PUBLIC.items() for method, each in methods(item).items()
}


@pytest.mark.parametrize("name", MODULES)
def test_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    module = importlib.import_module(name)
    assert doctest.testmod(module, optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS).failed == 0


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_an_example_and_a_lab(name):
    text = PUBLIC[name].__doc__
    assert ">>>" in text
    if not name.startswith("dsplab.exercises"):  # these are for authors
        labs = re.findall(r"`(\w+)`", re.search(r"Taught in the labs? (.*)\.", text)[1])
        assert labs and set(labs) <= set(catalog.notebooks())


@pytest.mark.parametrize("name", CALLABLES)
def test_the_parameters_and_the_result_are_described(name):
    item = CALLABLES[name]
    text = inspect.getdoc(item)
    assert text
    if isinstance(item, property) or name in ("dsplab.ztransform.u", "dsplab.ztransform.delta"):
        return  # SymPy's functions take *args
    section = text.partition("Parameters:\n")[2].partition("\n\n")[0]
    described = re.findall(r"\w+", " ".join(re.findall(r"^    (\w[\w, ]*):", section, flags=re.M)))
    signature = inspect.signature(item)
    assert described == [each for each in signature.parameters if each != "self"]
    if inspect.isfunction(item) and signature.return_annotation not in (None, "None"):
        assert "Returns:\n" in text or text.startswith("Return ")
