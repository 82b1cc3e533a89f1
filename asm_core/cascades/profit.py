"""The profit objective: the value of the active nodes, minus the cost of the seeds.

A seed is paid for even if it was already active.
"""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.cascades.past import Past
from asm_core.cascades.worlds import CascadeWorlds, Reached
from asm_core.errors import InputError
from asm_core.networks.network import Network
from asm_core.networks.spellings import Spellings
from asm_core.objectives.combined import Priced
from asm_core.objectives.protocol import Estimator, Model
from asm_core.settings import Settings


@dataclass(frozen=True)
class Prices:
    value: float  # of each active node
    costs: Floats  # of each node, as a seed


def prices_of(
    network: Network, past: Past, settings: Settings, listed: Mapping[Hashable, float]
) -> Prices:
    """Return the value of an active node, and each node's cost as a seed.

    Under the degree model, a node of mean degree costs `seed_cost`. A listed cost overrides either
    cost model.
    """
    costs = np.full(network.node_count, float(settings.seed_cost))
    if settings.cost_model == "degree":
        degree = past.network.out_degree
        costs *= (1 + past.for_everyone(degree)) / (1 + degree.mean())
    for label, cost in listed.items():
        if not 0 <= cost < math.inf:
            raise InputError(f"The cost of {label!r} must be 0 or more, not {cost!r}.")
    for node, cost in Spellings(network).by_position(listed).items():
        costs[node] = cost
    return Prices(settings.person_value, costs)


class ProfitModel:
    """A model of marginal profit, which wraps a model of marginal spread."""

    def __init__(self, reach: Model, prices: Prices) -> None:
        self._reach, self._prices = reach, prices
        self.notes, self.is_rough, self.footprint = reach.notes, reach.is_rough, reach.footprint

    def estimator(self, runs: int, *, watching: bool) -> Estimator:
        reach = self._reach.estimator(runs, watching=watching)
        return Priced(reach, self._prices.value, self._prices.costs)


class ProfitWorlds:
    """Simulated worlds (realizations) that also charge for each seed, and so score profit."""

    def __init__(self, cascades: CascadeWorlds, prices: Prices, runs: int) -> None:
        self._cascades, self._prices = cascades, prices
        self._paid = np.zeros(runs)

    def play(self, picks: Ints) -> Reached:
        self._paid += np.where(picks >= 0, self._prices.costs[np.maximum(picks, 0)], 0).sum(axis=1)
        return self._cascades.play(picks)

    def scores(self) -> dict[str, Floats]:
        spread = self._cascades.scores()["spread"]
        return {"spread": spread, "profit": self._prices.value * spread - self._paid}
