"""The labs hang together as one course."""

import re
from itertools import pairwise

import nbformat
import pytest

from dsplab import catalog
from dsplab.exercises import checks

NOTEBOOKS = catalog.notebooks()


def read(path):
    return nbformat.read(path, as_version=4).cells


def prose(path):
    return "\n".join(cell.source for cell in read(path) if cell.cell_type == "markdown")


def links(path, text=None):
    text = prose(path) if text is None else text
    return [(path.parent / target).resolve() for target in re.findall(r"\]\(([^)\s]+\.ipynb)\)", text)]


def test_every_lab_has_checks_and_a_place_on_the_index():
    assert set(checks.available()) == set(NOTEBOOKS)
    assert set(links(catalog.INDEX)) == set(NOTEBOOKS.values())


@pytest.mark.parametrize("slug", NOTEBOOKS)
def test_links_lead_somewhere(slug):
    assert [target for target in links(NOTEBOOKS[slug]) if not target.exists()] == []


def section(title):
    (text,) = [cell.source for cell in read(catalog.INDEX) if cell.source.startswith(f"## {title}")]
    return text


def prerequisites(path):
    line = re.search(r"\*\*Before this:\*\*(.*?)\*\*Textbook", read(path)[0].source, flags=re.S)
    return links(path, line[1])


def test_the_two_paths_take_every_lab_once_and_after_those_it_builds_on():
    order = links(catalog.INDEX, section("The core path") + section("The advanced path"))
    assert sorted(order) == sorted(NOTEBOOKS.values())
    for position, path in enumerate(order):
        assert set(prerequisites(path)) <= set(order[:position]), path.name


def test_the_index_gives_the_prerequisites_that_the_labs_give():
    rows = re.findall(r"^\| \[(.*?)\]\((.*?)\) \|.*\| (.*?) \| \d+ \|$", section("Every lab"), flags=re.M)
    names = {catalog.INDEX.parent / target: name for name, target, _ in rows}
    assert list(names) == list(NOTEBOOKS.values())
    for path, (_, _, listed) in zip(names, rows, strict=True):
        assert listed == (", ".join(names[each] for each in prerequisites(path)) or "–"), path.name


def test_each_lab_leads_to_the_next():
    for path, following in pairwise([*NOTEBOOKS.values(), catalog.INDEX]):
        assert links(path, prose(path).split("**Next:**")[1]) == [following]
