"""Exact transitions of the independent cascade model (Kempe, Kleinberg and Tardos, 2003).

Outcomes are enumerated, not sampled. The state (`situation`) is a bitmask of the active nodes.
"""

from collections import defaultdict
from functools import cache

from asm_core.arrays import Floats
from asm_core.cascades.profit import Prices
from asm_core.exact.task import OutcomeLimit
from asm_core.networks.network import Network
from asm_core.objectives.objective import Move


class CascadeMoves:
    """Every outcome of seeding a node in one task, with its exact probability."""

    start = 0

    def __init__(
        self, network: Network, probabilities: Floats, prices: Prices | None, limit: OutcomeLimit
    ) -> None:
        self.size, self._limit = network.node_count, limit
        self._value = prices.value if prices else 1.0
        self._costs = prices.costs.tolist() if prices else [0.0] * self.size
        self._arcs: list[list[tuple[int, float]]] = [[] for _ in range(self.size)]
        for tail, head, chance in zip(network.tails, network.heads, probabilities, strict=True):
            self._arcs[tail].append((1 << int(head), float(chance)))
        self._endings = cache(self._list_endings)

    def utility(self, situation: int) -> float:
        """Return the value of the active nodes. Seed costs are charged in `moves`, not here."""
        return self._value * situation.bit_count()

    def is_open(self, situation: int, item: int) -> bool:
        return not situation >> item & 1

    def moves(self, situation: int, item: int) -> list[Move]:
        seed = 1 << item & ~situation
        return [
            Move(chance, self.utility(active ^ situation) - self._costs[item], active)
            for active, chance in self._endings(situation | seed, seed).items()
        ]

    def _list_endings(self, active: int, untried: int) -> dict[int, float]:
        """Return the distribution of final active sets, once `untried` nodes try their arcs."""
        if not untried:
            return {active: 1.0}
        node = untried.bit_length() - 1
        reached = {0: 1.0}
        for head, p in self._arcs[node]:
            if not active & head:
                both = [(new | head, q * p) for new, q in reached.items()]
                both += [(new, q * (1 - p)) for new, q in reached.items()]
                reached = {new: q for new, q in both if q}
        endings: dict[int, float] = defaultdict(float)
        for new, chance in reached.items():
            later = self._endings(active | new, untried ^ 1 << node | new)
            self._limit.spend(len(later))
            for ending, later_chance in later.items():
                endings[ending] += chance * later_chance
        return endings
