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
    """The labs that it builds on. A problem set names them problem by problem, and has no such line."""
    line = re.search(r"\*\*Before this:\*\*(.*?)(\*\*Textbook|$)", read(path)[0].source, flags=re.S)
    return links(path, line[1]) if line else []


def minutes(path):
    """The estimate that the index describes."""
    counted = ("lab.check(", "# Explorer: ")
    sources = [
        cell.source for cell in read(path) if cell.cell_type == "markdown" or cell.source.startswith(counted)
    ]
    text = "\n".join(sources).partition("## Going further")[0]
    costs = {"$$": 0.25, "# Explorer: ": 3, "lab.check(": 8, "**Your answer": 5, "**Your plot.**": 5}
    words = len(re.sub(r"\$\$.*?\$\$", "", text, flags=re.S).split())
    return words / 130 + sum(cost * text.count(marker) for marker, cost in costs.items())


def table_of_labs():
    """For each lesson in reading order: its short name, what it builds on, and its minutes."""
    rows = re.findall(r"^\| \[(.*?)\]\((.*?)\) \|.*\| (.*?) \| (\d+) \|$", section("Every lab"), flags=re.M)
    return {catalog.LABS / target: (name, before, int(time)) for name, target, before, time in rows}


def test_the_two_paths_take_every_notebook_once_and_after_those_it_builds_on():
    order = links(catalog.INDEX, section("The core path") + section("The advanced path"))
    assert sorted(order) == sorted(NOTEBOOKS.values())
    for position, path in enumerate(order):
        assert set(prerequisites(path)) <= set(order[:position]), path.name


def test_the_index_gives_the_prerequisites_that_the_labs_give():
    table = table_of_labs()
    assert sorted(table) == [path for path in NOTEBOOKS.values() if path.parent.name[0].isdigit()]
    for path, (_, listed, _) in table.items():
        assert listed == (", ".join(table[each][0] for each in prerequisites(path)) or "–"), path.name


def test_each_lab_fits_one_sitting_and_the_index_says_how_long_it_takes():
    for path, (_, _, listed) in table_of_labs().items():
        assert abs(listed - minutes(path)) <= 5 and listed <= 95, (path.name, minutes(path))


def test_each_lab_leads_to_the_next():
    for path, following in pairwise([*table_of_labs(), catalog.INDEX]):
        assert links(path, prose(path).split("**Next:**")[1])[0] == following


def test_the_textbook_map_has_every_lab_of_a_chapter():
    page = catalog.LABS.parent / "docs/textbook.md"
    assert links(page, page.read_text(encoding="utf-8")) == list(table_of_labs())[1:]
