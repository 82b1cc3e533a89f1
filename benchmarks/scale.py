"""Generated graphs of 1, 10 and 50 times NetHEPT's size, and shapes that are hard to sample."""

import tempfile
from collections.abc import Iterable
from itertools import combinations, pairwise
from pathlib import Path

from benchmarks.common import Command, asm
from data.generate import coauthors

NODES = 15_233
SWEEP = (
    "--undirected",
    "--k",
    20,
    "--l",
    10,
    "--train-tasks",
    4,
    "--test-tasks",
    4,
    "--rounds",
    64,
)
CERTAIN = ("--p-high", 1, "--p-low", 1)


def write(path: Path, edges: Iterable[tuple[int, int]]) -> Path:
    path.write_text("".join(f"{a} {b}\n" for a, b in edges))
    return path


def described(run: Command) -> str:
    """Say what a sweep took and reached, and whether memory lowered its precision."""
    lowered = "; says that memory lowered the precision" if "budget" in run.notes else ""
    return f"{run}; TGP {run.table.spread[0]:,.1f}, GT {run.table.spread[2]:,.1f}{lowered}"


def main() -> None:
    print(f"asm sweep GRAPH {' '.join(map(str, SWEEP))}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.txt")
        idle = asm("sweep", write(path, pairwise(range(21))), *SWEEP)
        print(f"  start-up alone: {idle}; the ratios leave it out")
        runs = {}
        for times in (1, 10, 50):
            write(path, coauthors(times * NODES))
            run = runs[times] = asm("sweep", path, *SWEEP, "--memory-mb", 16_000)
            time = (run.seconds - idle.seconds) / (runs[1].seconds - idle.seconds)
            memory = (run.megabytes - idle.megabytes) / (runs[1].megabytes - idle.megabytes)
            print(f"  {times:2}× NetHEPT: {described(run)}; {time:.1f}× time, {memory:.1f}× memory")
        print(f"  50×, default budget of 1,500 MB: {described(asm('sweep', path, *SWEEP))}")

        shapes = {
            "co-authors": coauthors(NODES),
            "star of 100,000": [(0, leaf) for leaf in range(1, 100_000)],
            "path of 100,000": list(pairwise(range(100_000))),
            "clique of 500": list(combinations(range(500), 2)),
        }
        for name, edges in shapes.items():
            write(path, edges)
            print(f"  {name}, probability 1: {described(asm('sweep', path, *SWEEP, *CERTAIN))}")
            if name != "co-authors":
                print(f"  {name}, the paper's tasks: {described(asm('sweep', path, *SWEEP))}")
