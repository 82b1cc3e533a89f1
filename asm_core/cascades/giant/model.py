"""One product whose cascades are giant."""

import numpy as np

from asm_core.arrays import Ints
from asm_core.cascades.arcs import Arcs, outward
from asm_core.cascades.giant.blind import Strata, StratifiedBelief
from asm_core.cascades.giant.draws import shuffled_draws
from asm_core.cascades.giant.flood import LANES
from asm_core.cascades.giant.forward import ForwardBelief, Known
from asm_core.cascades.giant.large_sets import draw_large
from asm_core.cascades.giant.residual import Enough
from asm_core.cascades.giant.small_sets import SIZE_LIMITS, draw_small
from asm_core.cascades.giant.watching import ResidualBelief
from asm_core.cascades.sizing import Effort, Size, is_certain
from asm_core.chance import subkey
from asm_core.networks.network import Network
from asm_core.objectives.protocol import RUNS, Belief

# Each is multiplied by the precision's sets for each root: 128 at standard.
_LARGE_WORK, _LARGE_SETS, _SMALL_WORK = 1_100_000, 160, 6_000
_LEADER_SETS, _MEMBERS, _DROPPED_SETS = 1.5, 2_000, 16
_LONE_WORK = 7  # a flood's work for each member or link, if none of its sets share any
_BYTES_PER_SMALL_WORK = 16  # over both strata, with their indexes
_BYTES_PER_NODE_AND_RUN = 14  # of a watching group's counts and gains


class GiantModel:
    is_rough = True

    def __init__(
        self,
        network: Network,
        thresholds: Ints,
        arcs: Arcs,
        key: np.uint64,
        size: Size,
        effort: Effort,
    ) -> None:
        # Many training tasks are thinned twice over: they differ little in who ignites the giant.
        nodes, scale = network.node_count, effort.per_root * effort.thinning
        most = nodes if is_certain(arcs) else int(scale) * nodes
        large, small, self._draws = (
            shuffled_draws(arcs, np.uint64(subkey(key, part))) for part in range(3)
        )
        # Half the memory for each kind of set.
        wanted = min(most, int(_LARGE_SETS * scale)), int(_SMALL_WORK * scale)
        large_sets = min(wanted[0], max(64, 4 * effort.memory // nodes))
        small_work = min(wanted[1], effort.memory // 2 // _BYTES_PER_SMALL_WORK)
        budget = int(_LARGE_WORK * scale)
        lanes = int(np.clip(budget / (_LONE_WORK * size.work_per_set), 16, LANES))
        large_stratum = draw_large(large, SIZE_LIMITS[0], lanes, large_sets, budget)
        small_strata, unreached = draw_small(small, most, small_work)
        self.sample = Strata([large_stratum, *small_strata], unreached)
        drew_all_that_fit = nodes / large_stratum.weight > large_sets - 0.5
        short = small_work < wanted[1] or (large_sets < wanted[0] and drew_all_that_fit)
        self.notes = effort.notes if short else ()

        self._enough = Enough(_LEADER_SETS * scale, _MEMBERS * scale, _DROPPED_SETS * scale, most)
        self._outward, self._forward_key = outward(network, thresholds), np.uint64(subkey(key, 3))
        self._known: Known = {}
        self.footprint = large_stratum.bits.nbytes + small_work * _BYTES_PER_SMALL_WORK
        self.footprint += 0 if effort.training else nodes * RUNS * _BYTES_PER_NODE_AND_RUN

    def belief(self, runs: int, *, watching: bool) -> Belief:
        rough: Belief = StratifiedBelief(self.sample, runs)
        if watching:
            rough = ResidualBelief(self.sample, self._draws, self._enough, runs)
        return (
            ForwardBelief(rough, self._outward, self._forward_key, self._known)
            if runs == 1
            else rough
        )
