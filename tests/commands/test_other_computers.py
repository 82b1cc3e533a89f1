"""What differs from machine to machine: clocks, consoles, folders and proxies."""

import os
import subprocess
import sys
import time
import tomllib

import numba
import pytest

from asm_core.cli import main
from asm_core.compiled import kernel
from asm_core.runs import stopwatch
from tests.browser.driver import free_port
from tests.conftest import ROOT


def test_a_thread_clock_with_a_coarse_tick_is_not_used(monkeypatch):
    fine = time.thread_time
    monkeypatch.setattr(time, "thread_time", lambda: fine() // 0.0156 * 0.0156)
    assert stopwatch._clock.__wrapped__() is time.perf_counter


def test_compiling_is_not_counted_as_work(monkeypatch):
    """On a clock that moves only while the compiler runs."""
    now = [0]
    monkeypatch.setattr(stopwatch, "_clock", lambda: lambda: now[0])
    monkeypatch.setattr(stopwatch._compiling, "seconds", 0)

    class Ticking(numba.core.event.Listener):
        def on_start(self, event):
            now[0] += 1

        on_end = on_start

    watch = stopwatch.Stopwatch()
    with numba.core.event.install_listener("numba:compile", Ticking()):
        assert numba.njit(lambda x: x + 1)(1) == 2
    assert (now[0] > 0, watch.lap()) == (True, 0)


def test_kernels_work_with_nowhere_to_keep_them(monkeypatch):
    def read_only(self):
        raise PermissionError

    monkeypatch.setattr("numba.core.caching._CacheLocator.ensure_cache_path", read_only)

    def double(x):
        return 2 * x

    assert kernel(double)(2) == 4


def test_a_console_with_few_letters(tmp_path):
    (path := tmp_path / "ties.csv").write_text("from,to,Чай\nЮля,bo,3\n", encoding="utf-8")
    command = [sys.executable, "-m", "asm_core", "inspect", path, "--conversion", "contacts"]
    done = subprocess.run(
        command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True
    )
    assert done.returncode == 0
    assert b"1 - 0.9^count" in done.stdout and rb"\u0427" in done.stdout


def test_a_script_imports_the_module_beside_it(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "path", [*sys.path])
    (tmp_path / "our_sizes.py").write_text("TASKS = 2")
    (script := tmp_path / "ours.py").write_text(
        "from asm_core import *\nfrom our_sizes import TASKS\n"
        "problem = CascadeProblem(load_network('teaching'), Settings(test_tasks=TASKS))"
    )
    assert main(["sweep", "--script", str(script), "--k", "1"]) == 0
    assert "2 of 2" in capsys.readouterr().err


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert capsys.readouterr().out.split() == ["asm", project["version"]]


@pytest.mark.parametrize("public", ["", "seeds.example.org"])
def test_serving_prints_its_address_and_leaves_a_proxys_alone(monkeypatch, capsys, public):
    commands, port = [], free_port()
    monkeypatch.setattr("asm_core.cli.serve._run_streamlit", commands.append)
    monkeypatch.setattr("asm_core.cli.serve._free_port", lambda host, first, tries: first)
    monkeypatch.setenv("STREAMLIT_BROWSER_SERVER_ADDRESS", public)
    main(["--host", "0.0.0.0", "--port", str(port)])
    assert f"http://localhost:{port}/" in capsys.readouterr().out
    assert ("--browser.serverAddress=localhost" in commands[0]) == (not public)
    assert "--logger.hideWelcomeMessage=true" in commands[0]
