import os

import pytest


def lacking(what):
    """Skips the test, except under CI, where nothing may be missing."""
    __tracebackhide__ = True  # so that the report names the test
    (pytest.fail if os.environ.get("CI") else pytest.skip)(what)


def posix_only(what):
    """Skips the test on Windows, which lacks `what`."""
    if os.name == "nt":
        pytest.skip(f"Windows has no {what}")
