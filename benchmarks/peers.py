"""Choosing seeds beside PyNetIM, and simulating them beside CyNetDiff. One core each."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from importlib.util import find_spec
from statistics import fmean

import numpy as np

from asm_core import CascadeProblem, Network, Settings
from asm_core.arrays import Floats
from asm_core.objectives.protocol import RUNS, Task
from asm_core.policies.two_phase import Run, drive, picks_of, two_phase
from benchmarks.common import K, nethept, timed

PRODUCTS, WORLDS = 8, 160 * RUNS


def choose(problem: CascadeProblem, task: int) -> list[int]:
    """Choose K seeds for one product, all at once."""
    estimator = problem.model(task).estimator(1, watching=False)
    return list(picks_of(drive(two_phase(estimator, [Run(batches=(K,))])), 1)[0])


def simulate(problem: CascadeProblem, task: int, seeds: Iterable[int]) -> Floats:
    """Return the spread of these seeds in each of the worlds."""
    make_worlds, picks, spreads = problem.worlds(task), np.tile(list(seeds), (RUNS, 1)), []
    for first in range(0, WORLDS, RUNS):
        worlds = make_worlds(np.arange(first, first + RUNS))
        worlds.play(picks)
        spreads.append(worlds.scores()["spread"])
    return np.concatenate(spreads)


def pynetim_choosers(network: Network, chances: Floats) -> dict[str, Callable[[], Iterable[int]]]:
    """Return a function for each of PyNetIM's algorithms, which chooses K seeds.

    Its graph is built here, so that building it is not timed.
    """
    import pynetim

    arcs = list(zip(network.tails.tolist(), network.heads.tolist(), strict=True))
    graph = pynetim.IMGraph(arcs, weights=chances.tolist(), directed=True, renumber=False)
    return {
        "PyNetIM IMM": lambda: pynetim.IMMAlgorithm(graph, "IC", 0.1, random_seed=1).run(k=K),
        "PyNetIM OPIM-C": lambda: pynetim.OPIMCAlgorithm(graph, "IC", random_seed=1).run(K, 0.1),
    }


def compare_choosing(network: Network) -> None:
    problems = {
        name: CascadeProblem(network, Settings(precision=name)) for name in ("quick", "standard")
    }
    judge = problems["standard"]
    seconds, spreads = defaultdict(list), defaultdict(list)
    for task in range(PRODUCTS):
        ours = {f"ours, {name}": partial(choose, each, task) for name, each in problems.items()}
        theirs = pynetim_choosers(network, judge.tasks.probabilities(Task(task)))
        for name, chooser in (theirs | ours).items():
            took, seeds = timed(chooser, repeats=2)
            seconds[name].append(took)
            spreads[name].append(simulate(judge, task, seeds).mean())
    print(f"{K} seeds for one product; mean of {PRODUCTS} products, judged in {WORLDS:,} worlds")
    for name in seconds:
        took, spread = fmean(seconds[name]), fmean(spreads[name])
        print(
            f"  {name:15} {1000 * took:7.1f} ms, spread {spread:.1f}: "
            f"{fmean(seconds['PyNetIM IMM']) / took:.1f}× IMM's speed at "
            f"{spread / fmean(spreads['PyNetIM IMM']):.2%} of its spread"
        )


def compare_simulating(network: Network) -> None:
    from cynetdiff.models import IndependentCascadeModel

    problem = CascadeProblem(network)
    seeds = [int(seed) for seed in choose(problem, 0)]
    peer = IndependentCascadeModel(
        array("I", network.out_start[:-1].tolist()),
        array("I", network.heads.tolist()),
        activation_probs=array("f", problem.tasks.probabilities(Task(0)).tolist()),
        rng=1,
    )
    theirs, (their_mean, *_) = timed(lambda: peer.compute_marginal_gains(seeds, [], WORLDS), 3)
    ours, spreads = timed(lambda: simulate(problem, 0, seeds), 3)
    margin = 1.96 * spreads.std() * (2 / WORLDS) ** 0.5
    print(f"Simulating {K} fixed seeds {WORLDS:,} times")
    print(f"  CyNetDiff {theirs:.3f} s, spread {their_mean:.1f}")
    print(f"  ours      {ours:.3f} s, spread {spreads.mean():.1f}: {theirs / ours:.1f}× as fast")
    print(f"  chance alone keeps the means within {margin:.1f} of each other 95% of the time")


def main() -> None:
    for peer, compare in (("pynetim", compare_choosing), ("cynetdiff", compare_simulating)):
        if find_spec(peer):
            compare(nethept())
        else:
            print(f'Not measured: {peer} is absent. Run .venv/bin/pip install -e ".[peers]".')
