"""Lower and upper bounds on a plan's score, to which every reported interval is clipped."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Floats
from asm_core.cascades.problem import CascadeProblem
from asm_core.policies.plan import Plan


class Bounds(NamedTuple):
    """The node counts and prices that bound any plan's score."""

    people: int
    known: int  # the nodes in the training data, which alone can be in an initial set
    value: float = 0.0  # of an activated node
    costs: Floats | Sequence[float] = ()  # of every possible seed, in ascending order

    def of(self, plan: Plan, measure: str) -> tuple[float, float]:
        """Return lower and upper bounds on a plan's score under this measure.

        A seed activates at least itself, and a policy that may pass need not select any seed.
        """
        may_pass, seeds = plan.traits.may_pass, min(plan.k, self.known)
        if measure == "spread":
            return 0 if may_pass else seeds, self.people
        alone = self.value - np.asarray(self.costs[-plan.k :])
        everyone = self.value * self.people
        if may_pass or seeds < plan.k:
            return float(alone.clip(max=0).sum()), float(max(0, everyone - self.costs[0]))
        return float(alone.sum()), float(everyone - np.sum(self.costs[: plan.k]))


def bounds_of(problem: object) -> Bounds | None:
    """Return a problem's bounds, or None for a custom objective, whose range is unknown."""
    if not isinstance(problem, CascadeProblem):
        return None
    people, prices = (problem.network.node_count, len(problem.tasks.past.nodes)), problem.prices
    return Bounds(*people, prices.value, np.sort(prices.costs)) if prices else Bounds(*people)
