"""The adviser: a pure function from a sweep and the user's limits to one plan.

One plan is *clearly* better than another if the 95% interval of their paired difference is above
zero. A plan is *easier* if more of its seeds are settled in advance and, after that, if it waits
less.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

from asm_core.advice.limits import Limits
from asm_core.policies.catalogue import ALL_IN_ADVANCE, Point
from asm_core.policies.trgp import trgp_variant
from asm_core.results.sweep_result import SweepResult

_SIMPLEST_FIRST = ("gt", "degree", "tgp", "rmg", "trgp", "learner")
Reason = Literal["keeps the share", "best", "level with the best", "no clear gain", "nothing pays"]


class Choice(NamedTuple):
    point: Point | None  # None is to seed nobody
    best: Point  # the allowed plan of highest mean
    reason: Reason


def choose(result: SweepResult, limits: Limits) -> Choice:
    plans = _Plans(result)
    allowed = plans.allowed(limits)
    best = plans.best(allowed)
    sound = [plan for plan in allowed if plans.pays(plan) and not plans.is_beaten(plan, allowed)]
    if not sound:
        return Choice(None, best, "nothing pays")
    if lists := [plan for plan in sound if plan.policy in ALL_IN_ADVANCE]:
        fixed = plans.easiest(lists)
        adapting = [plan for plan in sound if plan not in lists and plans.beats(plan, fixed)]
        if not adapting:
            could_adapt = any(plan.policy not in ALL_IN_ADVANCE for plan in allowed)
            return Choice(fixed, best, "no clear gain" if could_adapt else "best")
        sound = lists + adapting
    if limits.keep < 1:
        bar = plans.mean[best] - (1 - limits.keep) * abs(plans.mean[best])
        if keeping := [plan for plan in sound if plans.mean[plan] >= bar]:
            return Choice(plans.easiest(keeping), best, "keeps the share")
    leader = plans.best(sound)
    point = plans.easiest([plan for plan in sound if not plans.beats(leader, plan)])
    return Choice(point, best, "best" if point == best else "level with the best")


def usual_training(result: SweepResult, point: Point) -> int:
    """Where the initial set is random, the number of the training that draws it most often."""
    sets = [frozenset(choice.item for choice in each) for each in result.trained.trainings[point]]
    return sets.index(Counter(sets).most_common(1)[0][0])


def initial_items(result: SweepResult, point: Point) -> tuple[int, ...]:
    """The usual initial set, with TRGP's passes in it."""
    training = result.trained.trainings[point][usual_training(result, point)]
    return tuple(choice.item for choice in training)


def signed_up(result: SweepResult, point: Point) -> list[int]:
    """The people to sign up in advance."""
    branches = trgp_variant(point.k, point.l).branches
    used = point.policy != "trgp" or any(branch.uses_initial for branch in branches)
    return [item for item in initial_items(result, point) if item >= 0 and used]


class _Plans:
    def __init__(self, result: SweepResult) -> None:
        self._result = result
        plans = [p for p in result.points if p.policy in _SIMPLEST_FIRST and not p.initial]
        # With nothing left to choose, the greedy policies are GT again.
        plans = [p for p in plans if p.l < p.k or p.policy not in ("tgp", "rmg", "learner")]
        self.mean = {plan: result.score(plan).mean for plan in plans}
        self._in_advance = {plan: len(signed_up(result, plan)) for plan in plans}

    def allowed(self, limits: Limits) -> list[Point]:
        return [
            plan
            for plan in self.mean
            if limits.can_follow(plan)
            and self._in_advance[plan] >= limits.min_l
            and (limits.waits is None or plan.waits <= limits.waits)
        ]

    def best(self, plans: Sequence[Point]) -> Point:
        return min(plans, key=lambda plan: (-self.mean[plan], self._effort(plan)))

    def easiest(self, plans: Sequence[Point]) -> Point:
        return min(plans, key=self._effort)

    def beats(self, plan: Point, other: Point) -> bool:
        return self.mean[plan] > self.mean[other] and self._result.gain(plan, over=other).low > 0

    def is_beaten(self, plan: Point, others: Sequence[Point]) -> bool:
        """Clearly, by a plan that settles as many in advance and waits no more."""
        return any(
            self._in_advance[other] >= self._in_advance[plan]
            and other.waits <= plan.waits
            and self.beats(other, plan)
            for other in others
        )

    def pays(self, plan: Point) -> bool:
        """A few products give a wide interval, so a profit on every one of them counts too."""
        result = self._result
        if result.measure != "profit":
            return True
        return result.score(plan).low > 0 or bool(result.units(plan).min() > 0)

    def _effort(self, plan: Point) -> tuple[int, int, int]:
        return -self._in_advance[plan], plan.waits, _SIMPLEST_FIRST.index(plan.policy)
