"""The gains that a trace shows on real social graphs, beside plain simulation."""

import numpy as np

from asm_core import CascadeProblem, Settings, load_network, train
from asm_core.cascades.coins import thresholds_of
from asm_core.cascades.worlds import CascadeWorlds
from asm_core.objectives.protocol import RUNS, Task
from asm_core.runs.trace import Trace
from benchmarks.common import GRAPHS, timed
from benchmarks.social import CASES, K

_GROUPS = 160  # of 128 worlds


def simulated(problem: CascadeProblem, trace: Trace) -> list[float]:
    """Return each pick's mean gain, by plain simulation.

    For TGP that is on the graph without the people seen to be reached. For other policies it is
    after the unseen cascades of the earlier seeds.
    """
    network, chances = problem.network, problem.tasks.probabilities(Task(trace.task))
    seeds = [network.position(pick.item) for pick in trace.picks]

    def spreads(chances: np.ndarray, seeds: list[int]) -> np.ndarray:
        totals, thresholds = np.zeros(len(seeds)), thresholds_of(chances)
        for group in range(_GROUPS):
            worlds = CascadeWorlds(network, thresholds, np.uint64(group), np.arange(RUNS))
            for index, seed in enumerate(seeds):
                worlds.play(np.full((RUNS, 1), seed))
                totals[index] += worlds.scores()["spread"].mean() / _GROUPS
        return totals

    if trace.policy != "tgp":
        return np.diff(spreads(chances, seeds), prepend=0).tolist()
    active, gains = np.zeros(network.node_count, bool), []
    for seed, pick in zip(seeds, trace.picks, strict=True):
        gains.append(0.0 if pick.spent else spreads(chances * ~active[network.heads], [seed])[0])
        heads = [network.position(head) for wave in pick.waves for _, head in wave.fired]
        active[[seed, *heads]] = True
    return gains


def main() -> None:
    print(f"k = {K}, l = 2; each gain beside the mean of {_GROUPS * RUNS:,} simulated cascades")
    for name, (file, directed, settings) in list(CASES.items())[1:]:
        problem = CascadeProblem(
            load_network(GRAPHS / file, directed=directed), Settings(**settings)
        )
        for policy in ("tgp", "rmg"):
            trained = train(problem, policy, K, 2)
            trained.run(task=1)  # loads the kernels
            seconds, trace = timed(trained.run)
            pairs = zip(
                [pick.expected for pick in trace.picks], simulated(problem, trace), strict=True
            )
            pairs = [(shown, true) for shown, true in pairs if true]
            errors = [abs(shown / true - 1) for shown, true in pairs]
            print(
                f"  {name}, {policy.upper()}: {seconds:.1f} s; errors {np.median(errors):.1%}, at "
                f"worst {max(errors):.1%}: {', '.join(f'{a:.1f} ({b:.1f})' for a, b in pairs)}"
            )
