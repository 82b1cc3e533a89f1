"""An adaptive plan's gain over GT as every propagation probability is scaled by a factor."""

from collections.abc import Callable
from typing import NamedTuple

from asm_core.policies.plan import Plan
from asm_core.results.findings import SMALL_GAIN
from asm_core.results.intervals import Estimate
from asm_core.runs.sweeper import Sweeper

FACTORS = (0.03, 0.1, 0.2, 0.5, 1.0, 2.0, 4.0)


class AtStrength(NamedTuple):
    factor: float
    fixed: float  # GT's mean score
    gain: Estimate


class ByStrength(NamedTuple):
    plan: Plan
    measure: str
    points: list[AtStrength]

    def gain(self, point: AtStrength) -> Estimate:
        """Return the gain as a fraction of GT's expected spread or, for profit, unscaled."""
        scale = point.fixed if self.measure == "spread" else 1
        return Estimate(*(end / scale for end in point.gain))

    @property
    def yours(self) -> AtStrength:
        return next(point for point in self.points if point.factor == 1)


def most_adapting(k: int, unknown_product: bool) -> Plan:
    """Return the plan with the smallest initial set: l = 0 for TGP, or 1 for the learner."""
    return Plan("learner", k, 1) if unknown_product else Plan("tgp", k, 0)


def by_strength(sweeper_at: Callable[[float], Sweeper], plan: Plan) -> ByStrength:
    """Compare a plan with GT at each scale of the propagation probabilities.

    High probabilities are slow to simulate, so it stops once the gain in spread is small and past
    its peak.
    """
    points: list[AtStrength] = []
    for factor in FACTORS:
        with sweeper_at(factor) as sweeper:
            result = sweeper.run([plan])
        fixed = result.score(plan.fixed_list).mean
        points.append(AtStrength(factor, fixed, result.gain(plan)))
        curve = ByStrength(plan, result.measure, points)
        shares = [curve.gain(point).mean for point in curve.points]
        is_falling = shares[-1] < min(SMALL_GAIN, max(shares))
        if factor >= 1 and curve.measure == "spread" and is_falling:
            break
    return curve
