"""Settings for the tests and the labs alike."""

import os

import pytest

# Test workers already fill the cores.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs everything that a test can ask for, so there a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("DSPLAB_NO_SKIPS"):
        report.outcome = "failed"
    return report
