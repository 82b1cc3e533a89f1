"""Reading an edge list, against `networkx.read_edgelist`."""

from __future__ import annotations

import multiprocessing
import resource
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import networkx as nx
import numpy as np

from asm_core.reading.api import read_graph
from asm_core.reading.options import ReadOptions

SIZES = (100_000, 1_000_000)
REPEATS = 3
DIRECTED = ReadOptions(directed=True)


def write_edge_list(path: Path, arc_count: int, with_probabilities: bool) -> None:
    """Write a file of distinct random arcs, with ten times as many arcs as nodes."""
    random = np.random.default_rng(0)
    node_count = arc_count // 10
    pairs = random.choice(node_count * (node_count - 1), arc_count, replace=False)
    tails, others = np.divmod(pairs, node_count - 1)
    columns = [tails, others + (others >= tails)]
    if with_probabilities:
        columns.append(random.random(arc_count).round(4))
    rows = zip(*(column.tolist() for column in columns), strict=True)
    path.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))


def best_seconds(read: Callable[[], int], arc_count: int) -> float:
    """Return the best processor time of `read`, and check that it found every arc."""
    seconds = []
    for _ in range(REPEATS):
        start = time.process_time()
        found = read()
        seconds.append(time.process_time() - start)
        if found != arc_count:
            raise SystemExit(f"Read {found:,} arcs of {arc_count:,}.")
    return min(seconds)


def peak_growth(path: Path) -> int:
    """Return how far one reading raises the peak memory. Call it in a new process."""
    read_graph(b"a b 0.5")
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    read_graph(path, DIRECTED)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before


def measure(path: Path, arc_count: int, with_probabilities: bool) -> tuple[float, int]:
    """Print our time beside NetworkX's, and return our seconds and growth in peak memory."""
    write_edge_list(path, arc_count, with_probabilities)
    data = [("p", float)] if with_probabilities else False
    ours = best_seconds(lambda: read_graph(path, DIRECTED).network.arc_count, arc_count)
    theirs = best_seconds(
        lambda: nx.read_edgelist(path, create_using=nx.DiGraph, data=data).number_of_edges(),
        arc_count,
    )
    print(f"  {arc_count:>9,} arcs: {ours:.3f} s, NetworkX {theirs:.3f} s, {theirs / ours:.1f}×")
    # A child of the fork server does not inherit this process's peak.
    with multiprocessing.get_context("forkserver").Pool(1) as pool:
        return ours, pool.apply(peak_growth, (path,))


def main() -> None:
    print(f"Processor time, best of {REPEATS}.")
    with tempfile.TemporaryDirectory() as folder:
        for with_probabilities in (False, True):
            print("Rows of source, target" + ", probability" * with_probabilities)
            path = Path(folder) / "edges.txt"
            small, large = (measure(path, size, with_probabilities) for size in SIZES)
            print(
                f"  {SIZES[1] // SIZES[0]}× the arcs: {large[0] / small[0]:.1f}× the time, "
                f"{large[1] / max(small[1], 1):.1f}× the growth in peak memory"
            )
