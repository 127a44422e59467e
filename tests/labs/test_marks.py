"""Through the real grader, every solved lab scores everything and every untouched one nothing."""

import shutil

import pytest

from dsplab import catalog
from tests.support import dsplab, table


@pytest.fixture(scope="module")
def gradebook(tmp_path_factory):
    folder = tmp_path_factory.mktemp("marks")
    dsplab("solve", "--out", folder / "in/solved")
    shutil.copytree(
        catalog.LABS,
        folder / "in/untouched",
        ignore=shutil.ignore_patterns("*.py", "__pycache__", "editions"),
    )
    dsplab("grade", folder / "in", "--out", folder / "out", "--seed", 2026, "--timeout", 120)
    return {(row["student"], row["lab"]): row for row in table(folder / "out/gradebook.csv")}


@pytest.mark.parametrize("slug", catalog.notebooks())
def test_marks(gradebook, slug):
    solved, untouched = gradebook["solved", slug], gradebook["untouched", slug]
    assert (solved["score"], solved["reason"]) == (solved["max_score"], "")
    assert (untouched["score"], untouched["status"]) == ("0", "graded")
