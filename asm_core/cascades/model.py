"""One product, sampled once for every step, world and l."""

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.blind import BlindBelief
from asm_core.cascades.coins import thresholds_of
from asm_core.cascades.pruning import Pruner
from asm_core.cascades.redrawing import RedrawingBelief
from asm_core.cascades.sample import Sample, Sampler, index_sets
from asm_core.cascades.sizing import Effort, choose_size, draw_sized
from asm_core.cascades.watching import WatchingBelief
from asm_core.cascades.watching_one import WatchingOneBelief
from asm_core.cascades.worlds import CascadeWorlds
from asm_core.chance import subkey
from asm_core.networks.network import Network
from asm_core.objectives.protocol import RUNS, Belief

# Bytes for each member or link of a sample, with its index and a batch of runs.
BYTES_WITH_ARCS, BYTES_WITHOUT_ARCS = 24, 8


class CascadeModel:
    def __init__(
        self,
        network: Network,
        probabilities: Floats,
        key: np.uint64,
        effort: Effort,
        *,
        training: bool = False,
    ) -> None:
        sampler = Sampler(network, thresholds_of(probabilities))
        size = choose_size(sampler, key, effort, None)
        sets, per_root = draw_sized(sampler, key, size.per_root, size.work_per_set, None)
        self.sample = index_sets(sets, per_root, np.ones(network.node_count))
        if training:
            self.sample = self.sample.without_arcs()
        self._key, self._effort, self._pruner = key, effort, Pruner(self.sample)
        self._sampler = sampler if size.huge_cascades else None
        self.costly_runs = size.huge_cascades
        self.footprint = (
            sets.work * (BYTES_WITHOUT_ARCS if training else BYTES_WITH_ARCS)
            + 8 * network.node_count
        )
        self.run_footprint = self.footprint if size.huge_cascades else 0
        self.notes: tuple[str, ...] = ()
        if size.short_of_memory < 1:
            self.notes = (
                f"The memory budget lowered the precision on {'training' if training else 'test'} "
                "tasks, so their seeds were chosen from fewer samples.",
            )

    def belief(self, runs: int, *, watching: bool) -> Belief:
        shared: Belief
        if not watching:
            shared = BlindBelief(self.sample, runs)
        elif runs == 1:
            shared = WatchingOneBelief(self.sample)
        else:
            shared = WatchingBelief(self._pruner, runs)
        if self._sampler is None:
            return shared
        enough_sets = 2 * self._effort.per_root
        return RedrawingBelief(self.sample, shared, runs, watching, self._redraw, enough_sets)

    def _redraw(self, seeds: Ints, active: Flags | None) -> Sample:
        """Sample the graph without the active nodes or, unseen, without imagined cascades."""
        assert self._sampler is not None
        seeds = seeds[seeds >= 0]
        key = np.uint64(subkey(self._key, -3 - len(seeds)))
        blocked = self._imagine(seeds, key) if active is None else _in_every_world(active)
        size = choose_size(self._sampler, key, self._effort, blocked)
        sets, per_root = draw_sized(self._sampler, key, size.per_root, size.work_per_set, blocked)
        sample = index_sets(sets, per_root, 1 - np.bitwise_count(blocked).sum(axis=1) / RUNS)
        return sample.without_arcs() if active is None else sample

    def _imagine(self, seeds: Ints, key: np.uint64) -> Bits:
        assert self._sampler is not None
        network, thresholds = self._sampler.network, self._sampler.thresholds
        worlds = CascadeWorlds(network, thresholds, np.uint64(subkey(key, -1)), np.arange(RUNS))
        return worlds.play(np.tile(seeds, (RUNS, 1))).active


def _in_every_world(active: Flags) -> Bits:
    return np.repeat(-active.astype(np.int64), 2).view(np.uint64).reshape(-1, 2)
