"""Adaptive runs from one sample, beside a new sample after every seed. One core."""

import cProfile
import pstats
from functools import partial

import numpy as np

from asm_core import CascadeProblem, Network, Settings, sweep
from asm_core.arrays import Floats
from asm_core.cascades.arcs import inward
from asm_core.cascades.coins import thresholds_of
from asm_core.cascades.small.sample import draw_sets, index_sets
from asm_core.chance import child_key
from asm_core.objectives.protocol import Task
from asm_core.policies.two_phase import Run, drive, two_phase
from asm_core.results.intervals import estimate
from asm_core.settings import SETS_PER_NODE
from benchmarks.common import K, nethept, timed

WORLDS = 100
_SAMPLE_LIMIT = 10**7
_FINE = {"train_tasks": 1, "test_tasks": 24, "rounds": 640}


def from_one_sample(problem: CascadeProblem) -> Floats:
    """Return the spread in each world when every adaptive pick uses the same sample."""
    estimator = problem.model(0).estimator(WORLDS, watching=True)
    worlds = problem.worlds(0)(np.arange(WORLDS))
    drive(
        two_phase(estimator, [Run(batches=(1,) * K)] * WORLDS), lambda step: worlds.play(step.picks)
    )
    return worlds.scores()["spread"]


def sampling_afresh(problem: CascadeProblem) -> Floats:
    """Return the spread in each world when a new sample is drawn for every pick.

    Each sample is of the graph without the nodes already active.
    """
    network, per_root = problem.network, SETS_PER_NODE[problem.settings.precision]
    chances, spreads = problem.tasks.probabilities(Task(0)), []
    for world in range(WORLDS):
        worlds = problem.worlds(0)(np.array([world]))
        active = np.zeros(network.node_count, bool)
        for step in range(K):
            remaining = chances * ~(active[network.tails] | active[network.heads])
            key = child_key(np.uint64(world), step)
            sets = draw_sets(
                inward(network, thresholds_of(remaining)), key, per_root, _SAMPLE_LIMIT
            )
            assert sets is not None
            seed = (index_sets(sets, per_root, network.node_count).gains - active).argmax()
            active = worlds.play(np.array([[seed]])).active[:, 0] != 0
        spreads.append(active.sum())
    return np.array(spreads)


def show_profile(problem: CascadeProblem) -> None:
    """Print the five functions in which `from_one_sample` spends most of its time."""
    profile = cProfile.Profile()
    profile.runcall(from_one_sample, problem)
    found = pstats.Stats(profile).get_stats_profile()
    parts = sorted(found.func_profiles.items(), key=lambda part: -part[1].tottime)[:5]
    print(
        "Profile:", ", ".join(f"{name} {part.tottime / found.total_tt:.0%}" for name, part in parts)
    )


def compare_finely(network: Network) -> None:
    """Print the spread at each lower precision as a share of that at high precision.

    A hundred worlds cannot resolve half a percent, and sampling afresh is too slow for more. So
    this uses many more worlds, with one sample at high precision as the reference.
    """
    results = {
        name: sweep(
            CascadeProblem(network, Settings(precision=name, **_FINE)), K, 0, policies=["tgp"]
        )
        for name in SETS_PER_NODE
    }
    units = {name: result.units(result.plans[0]) for name, result in results.items()}
    print(
        "Against one sample at high precision: {test_tasks} products, {rounds} worlds each".format(
            **_FINE
        )
    )
    for name in ("standard", "quick"):
        share = estimate(units[name] / units["high"])
        margin = share.high - share.mean
        print(f"  {name}: {share.mean:.2%} ± {margin:.2%} of {units['high'].mean():.1f}")


def main() -> None:
    network = nethept()
    compare_finely(network)
    problems = {
        name: CascadeProblem(network, Settings(precision=name)) for name in ("standard", "quick")
    }
    from_one_sample(problems["quick"])  # loads the kernels
    show_profile(problems["standard"])
    print(f"l = 0, k = {K}, {WORLDS} worlds of one product, sampling included")
    slow = {name: timed(partial(sampling_afresh, problem)) for name, problem in problems.items()}
    for name, (seconds, spreads) in slow.items():
        print(f"  afresh, {name}: {seconds:.1f} s, spread {spreads.mean():.1f}")
    for name, problem in problems.items():
        seconds, spreads = timed(partial(from_one_sample, problem), repeats=5)
        sampling, _ = timed(partial(problem.model, 0), repeats=5)
        print(
            f"  one sample, {name}: {1000 * seconds:.0f} ms ({1000 * sampling:.0f} sampling), "
            f"spread {spreads.mean():.1f}"
        )
        for other, (slow_seconds, slow_spreads) in slow.items():
            margin = 1.98 * (spreads - slow_spreads).std(ddof=1) / WORLDS**0.5 / slow_spreads.mean()
            print(
                f"    {slow_seconds / seconds:,.0f}× as fast as afresh at {other}, at "
                f"{spreads.mean() / slow_spreads.mean():.1%} ± {margin:.1%} of its spread"
            )
