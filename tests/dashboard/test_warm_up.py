"""The solver is compiled ahead of any click, and a page is worth reading meanwhile."""

import os
import subprocess
import sys

import pytest

from asm_core.runs.compiling import PREPARATION
from asm_core.runs.signatures import SIGNATURES
from tests.conftest import ROOT
from tests.dashboard.walk import every_kernel
from tests.dashboard.whole_app import opened

CALL_DURING_A_FIRST_START = """
import numpy as np
from asm_core.chance import uniforms
from asm_core.runs.compiling import PREPARATION
from asm_core.runs.signatures import FIRST_RESULT
PREPARATION.start()
numbers = uniforms(np.uint64(1), 2, 3)
print(len(numbers), PREPARATION.is_compiling, sum(uniforms.stats.cache_hits.values()))
print(PREPARATION.share_ready(FIRST_RESULT) < 1)
"""
WITH_NOWHERE_TO_WRITE = """
import numba.core.caching
def refuse(self):
    raise PermissionError
numba.core.caching._CacheLocator.ensure_cache_path = refuse
from asm_core import load_network
from asm_core.cli import main
from asm_core.networks.view import whole_view
from asm_core.runs.compiling import PREPARATION
PREPARATION.start()
print(len(whole_view(load_network("teaching")).points), PREPARATION.helpers, main(["compile"]))
"""


def printed(*arguments, **environment):
    command, environment = [sys.executable, *arguments], os.environ | environment
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_every_kernel_has_its_types_listed():
    assert every_kernel() == set(SIGNATURES)


@pytest.mark.long
def test_a_walk_through_the_pages_compiles_nothing_more():
    assert printed("-m", "tests.dashboard.walk") == []


@pytest.mark.long
def test_a_kernel_that_is_called_goes_first_and_is_compiled_apart(tmp_path):
    said = printed("-c", CALL_DURING_A_FIRST_START, NUMBA_CACHE_DIR=str(tmp_path))
    assert said == ["3", "True", "1", "True"]


@pytest.mark.long
def test_a_network_is_drawn_with_no_folder_for_the_cache():
    assert printed("-c", WITH_NOWHERE_TO_WRITE) == ["12", "set()", "2"]


@pytest.mark.parametrize("page", ["overview", "step_through", "trade_off"])
def test_a_page_has_its_title_controls_and_progress_while_the_solver_compiles(monkeypatch, page):
    monkeypatch.setattr(PREPARATION, "is_compiling", True)
    monkeypatch.setattr(PREPARATION, "share_ready", lambda kernels: 4 / len(kernels))
    app = opened(page)
    assert app.title and app.sidebar.number_input and not app.exception
    (bar,) = app.get("progress")
    assert "only this once: 4 of" in bar.proto.text
