"""Which tests `make quick` leaves out."""

from pathlib import Path

import pytest

collect_ignore = ["colab"]  # `make colab` names these, in an environment of their own

SLOW = ["browser/*"]


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.is_relative_to(Path(__file__).parent) and any(map(item.path.match, SLOW)):
            item.add_marker(pytest.mark.slow)
