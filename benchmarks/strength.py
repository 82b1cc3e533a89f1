"""How long it takes to meet a usual reach, and how near the simulator then comes to it."""

from functools import partial

import numpy as np

from asm_core import CascadeProblem, Settings, load_network, sweep
from benchmarks.common import GRAPHS, timed


def simulated(problem: CascadeProblem) -> float:
    """Return the mean simulated spread of the six best connected people, over the new products."""
    seeds, spreads = np.tile(problem.by_degree()[:6], (128, 1)), []
    for group in range(5 * problem.test_count):
        worlds = problem.worlds(group % problem.test_count)(np.arange(128) + 128 * group)
        worlds.play(seeds)
        spreads.append(worlds.scores()["spread"])
    return float(np.mean(spreads))


def main() -> None:
    usual = {"train_tasks": 20, "test_on_training": True, "rounds": 64}
    for file in ("facebook.txt", "NetHEPT.txt", "CollegeMsg.txt"):
        network, times, errors = load_network(GRAPHS / file), [], []
        CascadeProblem(network, Settings(usual_reach=10, **usual))  # compiles
        for reach in (10, 30, 100, 300, 1_000):
            settings = Settings(usual_reach=reach, **usual)
            seconds, problem = timed(partial(CascadeProblem, network, settings))
            times.append(seconds)
            errors.append(abs(simulated(problem) / reach - 1))
        whole = timed(partial(sweep, CascadeProblem(network, Settings(**usual)), 6))[0]
        print(
            f"{file}: {min(times):.2f} to {max(times):.2f} s, at most {max(times) / whole:.0%} of "
            f"a default sweep; off by at most {max(errors):.1%}"
        )
