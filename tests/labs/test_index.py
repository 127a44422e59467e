"""The labs hang together as one course."""

import re

import nbformat
import pytest

from dsplab import catalog
from dsplab.exercises import checks

NOTEBOOKS = catalog.notebooks()


def links(path):
    cells = nbformat.read(path, as_version=4).cells
    text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    return [(path.parent / target).resolve() for target in re.findall(r"\]\(([^)\s]+\.ipynb)\)", text)]


def test_every_lab_has_checks_and_a_place_on_the_index():
    assert set(checks.available()) == set(NOTEBOOKS)
    assert set(links(catalog.INDEX)) == set(NOTEBOOKS.values())


@pytest.mark.parametrize("slug", NOTEBOOKS)
def test_links_lead_somewhere(slug):
    assert [target for target in links(NOTEBOOKS[slug]) if not target.exists()] == []
