"""Which tests `make quick` leaves out."""

from pathlib import Path

import pytest

collect_ignore = ["colab"]  # `make colab` names these, in an environment of their own

SLOW = [
    "browser/*",
    "grading/test_*",
    "grading/run/*",
    "grading/term/test_format1.py",
    "grading/term/test_rerunning.py",
    "grading/term/test_semester.py",
    "labs/problems/*",
    "labs/test_ch*",
    "labs/test_editions.py",
    "labs/test_exercises.py",
    "labs/test_marks.py",
    "labs/test_projects.py",
    "tests/test_cli.py",
    "tests/test_install.py",
    "tests/test_real_filters.py",
    "tests/test_site.py",
]


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.is_relative_to(Path(__file__).parent) and any(map(item.path.match, SLOW)):
            item.add_marker(pytest.mark.slow)
