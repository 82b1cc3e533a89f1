"""The command that runs benchmarks: `python -m benchmarks [NAME ...] [--against REVISION]`."""

import argparse
import importlib
import os
import platform
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from asm_core.workers import core_count
from benchmarks.common import GRAPHS, ROOT

NAMES = (
    "known_answers",
    "peers",
    "objectives",
    "adaptive",
    "sweeps",
    "social",
    "advice",
    "regret",
    "strength",
    "traces",
    "learner",
    "campaigns",
    "scale",
    "maps",
    "reading",
    "start",
    "dashboard",
    "visitors",
    "capped",
)


@contextmanager
def checked_out(revision: str) -> Iterator[Path]:
    """Yield a temporary clone at this revision."""
    find = ["git", "rev-parse", "--verify", "--quiet", f"{revision}^{{commit}}"]
    commit = subprocess.run(find, cwd=ROOT, capture_output=True, text=True).stdout.strip()
    if not commit:
        sys.exit(f"This clone has no revision {revision}. If it is shallow, fetch that first.")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, folder], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=folder, check=True)
        yield Path(folder)


def compare(names: list[str], revision: str) -> None:
    """Run each benchmark as the revision has it, and then as this checkout has it."""
    with checked_out(revision) as other:
        sides = {revision: other, "this checkout": ROOT}

        def run(folder: Path, *words: str, **options: bool) -> None:
            paths = {"PYTHONPATH": str(folder), "ASM_DATA_DIR": str(GRAPHS.resolve())}
            subprocess.run(
                [sys.executable, "-m", *words], cwd=folder, env=os.environ | paths, **options
            )

        for folder in sides.values():  # so that neither side's times include compiling
            run(folder, "asm_core", "compile", capture_output=True)
        for name in names:
            for label, folder in sides.items():
                print(f"\n# {label}", flush=True)
                run(folder, "benchmarks", name)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"from {', '.join(NAMES)}")
    parser.add_argument("--against", metavar="REVISION", help="also run them at this revision")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(NAMES):
        sys.exit(f"No benchmark is called {', '.join(unknown)}; there are {', '.join(NAMES)}.")
    names = arguments.names or list(NAMES)
    if arguments.against:
        compare(names, arguments.against)
        return
    print(f"{core_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    for name in names:
        print(f"\n## {name}", flush=True)
        importlib.import_module(f"benchmarks.{name}").main()


if __name__ == "__main__":
    main()
