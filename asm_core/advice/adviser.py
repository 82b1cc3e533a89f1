"""The adviser: a pure function from a sweep and the user's limits to one plan.

One plan is *clearly* better than another if the 95% interval of their paired difference is above
zero. A plan is *easier* if more of its seeds are settled in advance and, after that, if it waits
less.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import Literal, NamedTuple

from asm_core.advice.limits import Limits
from asm_core.policies.catalogue import POLICIES
from asm_core.policies.plan import Plan, branch_number, training_number
from asm_core.results.sweep_result import SweepResult

Reason = Literal["keeps the share", "best", "level with the best", "no clear gain", "nothing pays"]


class Decision(NamedTuple):
    plan: Plan | None  # None is to seed nobody
    best: Plan  # the allowed plan of highest mean
    reason: Reason


def choose(result: SweepResult, limits: Limits) -> Decision:
    plans = _Plans(result)
    allowed = plans.allowed(limits)
    best = plans.best(allowed)
    sound = [plan for plan in allowed if plans.pays(plan) and not plans.is_beaten(plan, allowed)]
    if not sound:
        return Decision(None, best, "nothing pays")
    if lists := [plan for plan in sound if not plan.traits.adapts]:
        fixed = plans.easiest(lists)
        adapting = [plan for plan in sound if plan not in lists and plans.beats(plan, fixed)]
        if not adapting:
            could_adapt = any(plan.traits.adapts for plan in allowed)
            return Decision(fixed, best, "no clear gain" if could_adapt else "best")
        sound = lists + adapting
    if limits.keep < 1:
        bar = plans.mean[best] - (1 - limits.keep) * abs(plans.mean[best])
        if keeping := [plan for plan in sound if plans.mean[plan] >= bar]:
            return Decision(plans.easiest(keeping), best, "keeps the share")
    leader = plans.best(sound)
    plan = plans.easiest([plan for plan in sound if not plans.beats(leader, plan)])
    return Decision(plan, best, "best" if plan == best else "level with the best")


def usual_training(result: SweepResult, plan: Plan) -> int:
    """Where the initial set is random, the number of the training that draws it most often."""
    sets = [frozenset(pick.item for pick in each) for each in result.trained.trainings[plan]]
    return sets.index(Counter(sets).most_common(1)[0][0])


def usual_world(seed: int, result: SweepResult, plan: Plan, task: int = 0, start: int = 0) -> int:
    """The next world in which the plan has its usual training, and its coin its likeliest side."""
    usual, trainings = usual_training(result, plan), len(result.trained.trainings[plan])
    return next(
        world
        for world in count(start)
        if training_number(task, world, trainings) == usual
        and not branch_number(seed, plan.variant.branches, task, world)
    )


def initial_items(result: SweepResult, plan: Plan) -> tuple[int, ...]:
    """The usual initial set, with any passes in it."""
    return tuple(pick.item for pick in result.trained.trainings[plan][usual_training(result, plan)])


def signed_up(result: SweepResult, plan: Plan) -> list[int]:
    return [item for item in initial_items(result, plan) if item >= 0]


class _Plans:
    def __init__(self, result: SweepResult) -> None:
        self._result = result
        plans = [p for p in result.plans if p.traits.is_advised and not p.initial]
        # With nothing left to choose, the greedy policies are GT again.
        plans = [p for p in plans if p.l < p.k or p.traits.may_pass or not p.traits.adapts]
        self.mean = {plan: result.score(plan).mean for plan in plans}
        self._in_advance = {plan: len(signed_up(result, plan)) for plan in plans}

    def allowed(self, limits: Limits) -> list[Plan]:
        return [
            plan
            for plan in self.mean
            if limits.can_follow(plan)
            and self._in_advance[plan] >= limits.min_l
            and (limits.waits is None or plan.waits <= limits.waits)
        ]

    def best(self, plans: Sequence[Plan]) -> Plan:
        return min(plans, key=lambda plan: (-self.mean[plan], self._effort(plan)))

    def easiest(self, plans: Sequence[Plan]) -> Plan:
        return min(plans, key=self._effort)

    def beats(self, plan: Plan, other: Plan) -> bool:
        return self.mean[plan] > self.mean[other] and self._result.gain(plan, over=other).low > 0

    def is_beaten(self, plan: Plan, others: Sequence[Plan]) -> bool:
        """Clearly, by a plan that settles as many in advance and waits no more."""
        return any(
            self._in_advance[other] >= self._in_advance[plan]
            and other.waits <= plan.waits
            and self.beats(other, plan)
            for other in others
        )

    def pays(self, plan: Plan) -> bool:
        """A few products give a wide interval, so a profit on every one of them counts too."""
        result = self._result
        if result.measure != "profit":
            return True
        return result.score(plan).low > 0 or bool(result.units(plan).min() > 0)

    def _effort(self, plan: Plan) -> tuple[int, ...]:
        order = [*POLICIES].index(plan.policy)
        return -self._in_advance[plan], plan.waits, plan.traits.adapts, order
