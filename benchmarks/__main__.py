"""The command that runs the named benchmarks, or all: `python -m benchmarks [NAME ...]`."""

import importlib
import platform
import sys

from asm_core.workers import core_count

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

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"No benchmark is called {', '.join(unknown)}; there are {', '.join(NAMES)}.")
    print(f"{core_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    for name in sys.argv[1:] or NAMES:
        print(f"\n## {name}", flush=True)
        importlib.import_module(f"benchmarks.{name}").main()
