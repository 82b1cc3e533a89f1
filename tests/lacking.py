import os

import pytest


def lacking(what):
    """Skips the test, except under CI, where nothing may be missing."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(what)
