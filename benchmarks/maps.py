"""The map of a large network, and what the Overview's run saves the adviser.

A map's time is held against the same graph's first curve, at the dashboard's defaults and with
the paper's products. Its memory is the peak of NumPy's and Python's, in a second run.
"""

import json
import tracemalloc
from contextlib import suppress
from dataclasses import replace

import numpy as np

from asm_core import CascadeProblem, Network, Settings, sweep
from asm_core.advice.limits import Limits, l_values
from asm_core.advice.search import search
from asm_core.cascades.defaults import DASHBOARD_DEFAULTS
from asm_core.errors import Cancelled
from asm_core.figures.browser.scene import Scene
from asm_core.networks.communities import communities
from asm_core.networks.community_map import community_map
from asm_core.networks.view import whole_view
from asm_core.policies.catalogue import PAPER_POLICIES
from asm_core.runs.sweep import sweep_plans
from asm_core.runs.sweeper import Progress, SweepCache, Sweeper
from benchmarks.common import K, nethept, timed
from data.generate import coauthors


def first_curve(network: Network) -> None:
    def stop(progress: Progress) -> None:
        if progress.done:
            raise Cancelled

    with suppress(Cancelled):
        sweep(CascadeProblem(network, Settings(**DASHBOARD_DEFAULTS)), 6, progress=stop)


def measure_map(people: int) -> None:
    network = Network.from_edges(coauthors(people), directed=False)
    seconds, _ = timed(lambda: community_map(network))
    curve_seconds, _ = timed(lambda: first_curve(network))
    networkx_seconds, _ = timed(lambda: communities(replace(network)))
    tracemalloc.start()
    community_map(replace(network))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    everyone = whole_view(network, (), [np.arange(network.node_count)])
    size = len(json.dumps(Scene(network, everyone).graph))
    print(
        f"  {network.node_count:,} people, {network.arc_count:,} arcs: {seconds:.1f} s, "
        f"{seconds / curve_seconds:.2f} of the first curve's time; {peak / 2**20:.0f} MB; "
        f"{size / 1000:.0f} kB with everyone reached; NetworkX's search {networkx_seconds:.1f} s"
    )


def measure_reuse() -> None:
    """Time the advice on the paper's set-up, alone and after the Overview's sweep."""
    found = []
    for is_after_overview in (False, True):
        problem = CascadeProblem(nethept(), Settings(tasks="paper"))
        cache = SweepCache()
        if is_after_overview:
            with Sweeper(problem, cache=cache) as sweeper:
                sweeper.run(sweep_plans(problem, K, sorted(l_values(K)), None, PAPER_POLICIES))
        with Sweeper(problem, cache=cache) as sweeper:
            found.append(timed(lambda sweeper=sweeper: search(sweeper, K, Limits(0.95))))
    (alone, cold), (after, warm) = found
    assert cold.decision == warm.decision
    print(f"  the paper's set-up, a plan: {alone:.1f} s alone, {after:.1f} s after the Overview")


def main() -> None:
    first_curve(nethept())  # loads the kernels
    for people in (15_000, 75_000, 150_000, 300_000):
        measure_map(people)
    measure_reuse()
