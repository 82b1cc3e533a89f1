"""Worlds that go on from a campaign as it stands, each with a product drawn from the belief."""

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.coins import has_run
from asm_core.cascades.learning.evidence import Ties
from asm_core.cascades.learning.prior import Prior
from asm_core.cascades.worlds import Reached
from asm_core.chance import subkey
from asm_core.compiled import kernel
from asm_core.networks.network import Network
from asm_core.objectives.protocol import RUNS


class ImaginedWorlds:
    """`added` counts each run's people beyond those who were `active` at the start."""

    def __init__(
        self, network: Network, belief: Prior, active: Flags, random: np.random.Generator
    ) -> None:
        self._ties = Ties(network.out_start, network.heads, belief.average, belief.audience)
        # Evenly spread draws steady the means, and leave each run a fair draw.
        strata = random.permuted(np.tile(np.arange(RUNS), (len(belief.levels), 1)), axis=1)
        draws = (strata + random.random(strata.shape)) / RUNS
        places = (draws[:, :, None] > np.cumsum(belief.weights, axis=1)[:, None, :-1]).sum(axis=2)
        self._appeals = np.take_along_axis(belief.levels, places, axis=1).T.copy()
        self._key = random.integers(2**64, dtype=np.uint64)
        self._reached = Reached.in_every_run(active)
        self.added = np.zeros(RUNS, np.int64)

    def play(self, picks: Ints) -> Reached:
        picks = np.ascontiguousarray(picks, np.int64)
        _spread(self._ties, self._appeals, self._key, picks, self._reached.active, self.added)
        return self._reached

    def would_add(self, seed: int) -> int:
        """Over all runs, which are left as they are."""
        picks, added = np.full((RUNS, 1), seed), np.zeros(RUNS, np.int64)
        _spread(self._ties, self._appeals, self._key, picks, self._reached.active.copy(), added)
        return int(added.sum())


@kernel
def _spread(
    ties: Ties, appeals: Floats, key: np.uint64, picks: Ints, active: Bits, added: Ints
) -> None:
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
