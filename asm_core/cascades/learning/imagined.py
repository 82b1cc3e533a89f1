"""Monte Carlo simulation from the posterior predictive distribution.

Each world (a realization) draws a task from the posterior, and then continues the campaign from its
active nodes by the independent cascade model.
"""

from collections.abc import Iterable

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.coins import has_run
from asm_core.cascades.learning.belief import Belief
from asm_core.cascades.learning.evidence import Ties
from asm_core.cascades.worlds import Reached
from asm_core.chance import subkey
from asm_core.compiled import kernel
from asm_core.networks.network import Network
from asm_core.objectives.protocol import RUNS


class ImaginedWorlds:
    """A group of simulated continuations of a campaign, one for each run.

    `added` counts the nodes that each run activates, beyond those `active` at the start.
    """

    def __init__(
        self, network: Network, belief: Belief, active: Flags, random: np.random.Generator
    ) -> None:
        self._ties = Ties(network.out_start, network.heads, belief.average, belief.audience)
        # Latin hypercube sampling lowers the variance of the means, and adds no bias.
        strata = random.permuted(np.tile(np.arange(RUNS), (len(belief.levels), 1)), axis=1)
        draws = (strata + random.random(strata.shape)) / RUNS
        places = (draws[:, :, None] > np.cumsum(belief.weights, axis=1)[:, None, :-1]).sum(axis=2)
        self._appeals = np.take_along_axis(belief.levels, places, axis=1).T.copy()
        self._key = random.integers(2**64, dtype=np.uint64)
        self._reached = Reached.in_every_run(active)
        self.added = np.zeros(RUNS, np.int64)
        self.degree = max(network.arc_count / network.node_count, 1)

    def play(self, picks: Ints) -> Reached:
        picks = np.ascontiguousarray(picks, np.int64)
        _spread(self._ties, self._appeals, self._key, picks, self._reached.active, self.added)
        return self._reached

    def gain_of(self, seed: int, keep: bool) -> int:
        """Return a seed's marginal spread, summed over all runs.

        The runs are left as they were, unless `keep` is set.
        """
        picks = np.full((RUNS, 1), seed)
        added = np.zeros(RUNS, np.int64)
        active = self._reached.active if keep else self._reached.active.copy()
        _spread(self._ties, self._appeals, self._key, picks, active, added)
        return int(added.sum())


def simulated_gains(
    groups: Iterable[ImaginedWorlds],
    held: Ints,
    seeds: Ints,
    tries: float,
    cumulative: bool = False,
) -> Floats:
    """Estimate each seed's marginal gain over the pending seeds `held`, by simulation.

    Groups of worlds are simulated until a seed's cascades have examined about `tries` arcs. With
    `cumulative`, each gain is also over the seeds before it, and the budget is for all the seeds
    together.
    """
    totals, runs = np.zeros((2, len(seeds)))
    going = np.ones(len(seeds), bool)
    for worlds in groups:
        worlds.play(np.tile(held, (RUNS, 1)))
        totals[going] += [worlds.gain_of(seed, cumulative) for seed in seeds[going]]
        runs[going] += RUNS
        going &= (totals.sum() if cumulative else totals) * worlds.degree < tries
        if not going.any():
            break
    return np.asarray(totals / runs.clip(min=1))


@kernel
def _spread(
    ties: Ties, appeals: Floats, key: np.uint64, picks: Ints, active: Bits, added: Ints
) -> None:
    """Simulate each run's cascade under its own appeals, updating `active` and `added` in place."""
    queue = np.empty(len(active), np.int64)
    for run in range(len(picks)):
        world, bit, size, done = subkey(key, run), np.uint64(1) << np.uint64(run & 63), 0, 0
        for seed in picks[run]:
            if seed >= 0 and not has_run(active, seed, run):
                active[seed, run >> 6] |= bit
                queue[size], size = seed, size + 1
        while done < size:
            tail, done = queue[done], done + 1
            for arc in range(ties.start[tail], ties.start[tail + 1]):
                head = ties.heads[arc]
                chance = ties.chances[arc] * appeals[run, ties.audience[head]]
                coin = np.int64(subkey(world, arc) >> np.uint64(11)) * 2.0**-53
                if coin < chance and not has_run(active, head, run):
                    active[head, run >> 6] |= bit
                    queue[size], size = head, size + 1
        added[run] += size
