"""Whole commands on the public graphs."""

import re
import tempfile

from benchmarks.common import GRAPHS, asm

NETHEPT = (GRAPHS / "NetHEPT.txt", "--undirected")
PANEL = ("--k", 20, "--l", "5,10,15,18")


def main() -> None:
    asm("sweep", "karate", "--k", 2)  # compiles, if nothing has yet
    runs = [asm("sweep", *NETHEPT, *PANEL, "--workers", count) for count in (1, 2) * 3]
    one, two = min(runs[::2]), min(runs[1::2])
    print("The paper's first panel on NetHEPT, best of 3 taken in turn")
    for name, run in (("one worker", one), ("two workers", two)):
        print(f"  {name}: {run}, TGP at l = 5 reaches {run.table.spread[0]:.1f}")
    alone = [float(re.findall(r"in ([\d.]+) s", run.notes)[-1]) for run in (one, two)]
    print(
        f"  two workers are {alone[0] / alone[1]:.2f}× as fast, or "
        f"{one.seconds / two.seconds:.2f}× with start-up and reading"
    )

    with tempfile.TemporaryDirectory() as folder:
        figure = asm("reproduce", *NETHEPT, "--out", folder)
    print(f"All four panels: {figure}, {figure.seconds / two.seconds:.1f}× the first panel's time")
    print(figure.output)
