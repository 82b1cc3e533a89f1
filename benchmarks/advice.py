"""How long advice takes at the dashboard's defaults, beside the second release."""

import json
from pathlib import Path

from benchmarks.common import GRAPHS, ROOT, asm, python, release
from benchmarks.social import CASES

RELEASE = "fa83e36"


def advised(source: Path, cases: list) -> list:
    """Run the adviser of the checkout at `source` on each case, in a new process.

    For each case it gives the seconds taken, the cores kept busy, and the plan.
    """
    run = python(ROOT / "benchmarks" / "advice_run.py", json.dumps(cases), source=source)
    return json.loads(run.output)


def main() -> None:
    with release(RELEASE) as old:
        for name, unknown in (
            ("NetHEPT", False),
            ("CollegeMsg", False),
            ("Facebook", False),
            ("NetHEPT", True),
        ):
            file, directed, settings = CASES[name]
            case = [str(GRAPHS.resolve() / file), directed, settings, {"unknown_product": unknown}]
            repeats = 3 if name == "NetHEPT" and not unknown else 1
            before, now = (min(advised(source, [case] * repeats)) for source in (old, ROOT))
            print(
                f"{name}{', unknown' if unknown else ''}: {before[0] / now[0]:.1f}× as fast; "
                f"{before[0]:.1f} s on {before[1]:.1f} cores, now {now[0]:.1f} s on {now[1]:.1f}; "
                f"{before[2]}, now {now[2]}"
            )
        before, now = (asm("--version", source=source).seconds for source in (old, ROOT))
        print(f"asm --version: {before:.2f} s, now {now:.2f} s")
