"""The graphs and clocks that the benchmarks share."""

import io
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

import pandas as pd

from asm_core import Network, load_network

GRAPHS = Path(os.environ.get("ASM_DATA_DIR") or Path(__file__).parents[2] / "shared" / "graphs")
K = 20
ROOT = Path(__file__).parents[1]
_Result = TypeVar("_Result")
# The launcher is small, so the peak that it reports is the command's own, not an inherited one.
_LAUNCHER = """
import resource, subprocess, sys
code = subprocess.call(sys.argv[2:])
open(sys.argv[1], "w").write(str(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss))
sys.exit(code)
"""


class Command(NamedTuple):
    """A finished command: its time, its peak memory, its stdout and, as `notes`, its stderr."""

    seconds: float
    megabytes: float
    output: str
    notes: str

    @property
    def table(self) -> pd.DataFrame:
        return pd.read_csv(io.StringIO(self.output))

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:,.0f} MB"


def nethept() -> Network:
    return load_network(GRAPHS / "NetHEPT.txt", directed=False)


def timed(work: Callable[[], _Result], repeats: int = 1) -> tuple[float, _Result]:
    """Run `work` `repeats` times, and return the best wall-clock time with the last result."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - started)
    return min(times), result


def asm(*words: object) -> Command:
    """Run an `asm` command in a new process, so its time includes start-up and reading the file."""
    return python("-m", "asm_core", *words)


def python(*words: object) -> Command:
    """Run Python with these arguments in a new process, and measure it. Exit if it fails."""
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    with tempfile.TemporaryDirectory() as folder:
        peak = Path(folder, "peak")
        command = [sys.executable, "-c", _LAUNCHER, peak, sys.executable, *words]
        seconds, done = timed(
            lambda: subprocess.run(
                list(map(str, command)), capture_output=True, text=True, env=environment
            )
        )
        if done.returncode:
            sys.exit(done.stderr)
        per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
        return Command(seconds, int(peak.read_text()) / per_megabyte, done.stdout, done.stderr)
