"""Settings for all tests, those in docstrings too."""

import gc
import os

import pytest

# Layouts and formulas are many small objects, and the usual threshold has them searched too often.
gc.set_threshold(50_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI everything is installed, so a test that skips has lost what it needs."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"No test may skip in CI: {report.longrepr}"
    return report
