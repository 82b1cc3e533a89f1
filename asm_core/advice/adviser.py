"""The decision rule: a pure function from a sweep and the user's limits to one plan.

A plan is *good enough* if its mean is at least `keep` times the best mean, or if the confidence
interval of its loss is at most `SMALL_LOSS` of the best. An *easier* plan leaves fewer seeds to
choose after the task arrives or, in a tie, waits less.
"""

from collections import Counter
from itertools import count
from typing import NamedTuple

from asm_core.advice.limits import Limits, is_candidate
from asm_core.errors import InputError
from asm_core.policies.catalogue import POLICIES
from asm_core.policies.plan import Plan, training_number
from asm_core.results.intervals import Estimate, estimate
from asm_core.results.sweep_result import SweepResult

# Fractions of the best mean score.
SMALL_LOSS = 0.01
_HARMLESS = 0.02  # this close to the threshold, it does not matter which side a plan is on


class Decision(NamedTuple):
    """The chosen plan and the best-scoring one."""

    plan: Plan | None  # None means seed nobody
    best: Plan  # the allowed plan of highest mean
    is_settled: bool  # at 95% confidence, more test tasks would not change it materially


class Standings:
    """The allowed plans' mean scores, the best plan, and the good-enough threshold `bar`."""

    def __init__(self, result: SweepResult, limits: Limits) -> None:
        self._result = result
        self.mean = {
            plan: float(result.units(plan).mean())
            for plan in result.plans
            if is_candidate(plan)
            and limits.allow(plan)
            and len(signed_up(result, plan)) >= limits.min_l
        }
        if not self.mean:
            raise InputError(
                f"The past shows too few people to sign up {limits.min_l} in advance; "
                "ask for fewer."
            )
        self.best = min(self.mean, key=lambda plan: (-self.mean[plan], effort(plan)))
        self.size = abs(self.mean[self.best])
        self.bar = self.mean[self.best] - (1 - limits.keep) * self.size

    def is_good(self, plan: Plan, slack: float = 0.0) -> bool:
        """Return whether a plan is good enough, within `slack` times the best score."""
        if plan not in self.mean:
            return False
        if self.mean[plan] >= self.bar - (slack + 1e-9) * self.size:
            return True
        return is_nearly_best(self._result, plan, self.best, slack)

    def above_bar(self, plan: Plan) -> Estimate:
        """Estimate a plan's margin over the threshold, from paired differences."""
        best = self._result.units(self.best)
        return estimate(self._result.units(plan) - best + (self.mean[self.best] - self.bar))

    @property
    def nothing_pays(self) -> bool:
        return self._result.measure == "profit" and self.mean[self.best] <= 0


def is_nearly_best(result: SweepResult, plan: Plan, best: Plan, slack: float = 0.0) -> bool:
    """Return whether the upper confidence limit of a plan's loss against `best` is small."""
    size = abs(float(result.units(best).mean()))
    return result.gain(best, over=plan).high <= (SMALL_LOSS + slack) * size


def effort(plan: Plan) -> tuple[int, int]:
    """Return the sort key for how hard a plan is: the seeds left to choose, then the waits."""
    return plan.k - plan.l, plan.waits


def choose(result: SweepResult, limits: Limits) -> Decision:
    """Choose the easiest plan that is good enough, and check whether the evidence is decisive."""
    standings = Standings(result, limits)
    best, mean = standings.best, standings.mean
    if standings.nothing_pays:
        return Decision(None, best, result.score(best).high <= 0)
    good = list(filter(standings.is_good, mean))
    easiest = [plan for plan in good if effort(plan) == min(map(effort, good))]
    leader = max(easiest, key=mean.__getitem__)
    plan = min(
        (plan for plan in easiest if not result.gain(leader, over=plan).low > 0),
        key=lambda plan: (plan.traits.adapts, [*POLICIES].index(plan.policy), -mean[plan]),
    )
    margin = _HARMLESS * standings.size
    easier = [other for other in mean if effort(other) < effort(plan)]
    is_settled = (
        standings.above_bar(plan).low >= -margin
        and all(standings.above_bar(other).high <= margin for other in easier)
        and (result.measure != "profit" or result.score(plan).low > 0)
    )
    return Decision(plan, best, is_settled)


def usual_training(result: SweepResult, plan: Plan) -> int:
    """Return the index of the first training run with the most frequent initial set."""
    sets = _initial_sets(result, plan)
    return sets.index(Counter(sets).most_common(1)[0][0])


def usual_world(result: SweepResult, plan: Plan, task: int, start: int) -> int:
    """Return the first world (realization) from `start` on that uses `usual_training`."""
    usual, trainings = usual_training(result, plan), len(result.trained.trainings[plan])
    return next(world for world in count(start) if training_number(task, world, trainings) == usual)


def has_usual_set(result: SweepResult, plan: Plan) -> list[bool]:
    """Return, for each training run, whether it drew the most frequent initial set."""
    sets = _initial_sets(result, plan)
    usual = sets[usual_training(result, plan)]
    return [each == usual for each in sets]


def initial_items(result: SweepResult, plan: Plan) -> tuple[int, ...]:
    """Return the most frequent initial set, including any dummy items (passes)."""
    return tuple(pick.item for pick in result.trained.trainings[plan][usual_training(result, plan)])


def signed_up(result: SweepResult, plan: Plan) -> list[int]:
    return [item for item in initial_items(result, plan) if item >= 0]


def _initial_sets(result: SweepResult, plan: Plan) -> list[frozenset[int]]:
    return [frozenset(pick.item for pick in each) for each in result.trained.trainings[plan]]
