"""The model of a task with giant cascades: its sampling budgets and its estimators."""

import numpy as np

from asm_core.arrays import Ints
from asm_core.cascades.arcs import inward, outward
from asm_core.cascades.giant.blind import Strata, StratifiedEstimator
from asm_core.cascades.giant.draws import shuffled_draws
from asm_core.cascades.giant.flood import LANES
from asm_core.cascades.giant.forward import ForwardEstimator, Known
from asm_core.cascades.giant.large_sets import draw_large
from asm_core.cascades.giant.residual import BYTES_PER_NODE, StoppingRule
from asm_core.cascades.giant.small_sets import SIZE_LIMITS, draw_small
from asm_core.cascades.giant.watching import ResidualEstimator
from asm_core.cascades.sizing import Effort, Size, is_certain
from asm_core.chance import child_key
from asm_core.networks.network import Network
from asm_core.objectives.protocol import Estimator

# Each is multiplied by the precision's RR sets per root: 128 at standard.
_LARGE_WORK, _SMALL_WORK = 1_200_000, 6_000
_FEWEST_LARGE_SETS, _MOST_LARGE_SETS, _LARGE_BITS = 16, 160, 2_500_000
_TOP_NODE_SETS, _MEMBERS, _DROPPED_SETS = 1.5, 3_000, 16

_LONE_WORK = 20  # the work of `flood` for each member or arc, if its RR sets do not overlap
_BYTES_PER_SMALL_WORK = 16  # over both strata, with their indexes


class GiantModel:
    """A model that samples large and small reverse-reachable (RR) sets separately."""

    is_rough = True

    def __init__(
        self, network: Network, thresholds: Ints, key: np.uint64, size: Size, effort: Effort
    ) -> None:
        nodes = network.node_count
        # `per_root` is thinned already. Training tasks tolerate a second thinning, because they
        # differ little in which nodes trigger the giant cascade.
        scale = effort.per_root * effort.thinning
        arcs = inward(network, thresholds)
        keys = [child_key(key, n) for n in range(4)]
        most = nodes if is_certain(arcs) else int(scale) * nodes
        large_sets = scale * np.clip(_LARGE_BITS / nodes, _FEWEST_LARGE_SETS, _MOST_LARGE_SETS)
        wanted = min(most, int(large_sets)), int(_SMALL_WORK * scale)
        # Each kind of set may have half of the memory.
        fits = max(64, 4 * effort.memory // nodes), effort.memory // 2 // _BYTES_PER_SMALL_WORK
        large_sets, small_work = map(min, wanted, fits)
        self.notes = effort.notes if (large_sets, small_work) != wanted else ()

        budget = int(_LARGE_WORK * scale)
        lanes = int(np.clip(budget / (_LONE_WORK * size.work_per_set), 16, LANES))
        large = draw_large(shuffled_draws(arcs, keys[0]), SIZE_LIMITS[0], lanes, large_sets, budget)
        small, unreached = draw_small(shuffled_draws(arcs, keys[1]), most, small_work)
        self.sample = Strata([large, *small], unreached)
        self.footprint = large.bits.nbytes + small_work * _BYTES_PER_SMALL_WORK
        self.footprint += 0 if effort.training else nodes * BYTES_PER_NODE

        self._draws = shuffled_draws(arcs, keys[2])
        self._stopping_rule = StoppingRule(
            _TOP_NODE_SETS * scale, _MEMBERS * scale, _DROPPED_SETS * scale, most
        )
        self._outward, self._forward_key = outward(network, thresholds), keys[3]
        self._known: Known = {}

    def estimator(self, runs: int, *, watching: bool) -> Estimator:
        rough: Estimator = StratifiedEstimator(self.sample, runs)
        if watching:
            rough = ResidualEstimator(self.sample, self._draws, self._stopping_rule, runs)
        return (
            ForwardEstimator(rough, self._outward, self._forward_key, self._known)
            if runs == 1
            else rough
        )
