"""A search over plans that prunes with upper bounds, and adds test tasks if the choice is close.

Up to Monte Carlo error, a plan's score is taken as an upper bound for plans with the same k and l
and fewer waits. If no limit on waits binds it, it also bounds every larger l. So the non-adaptive
plans and the smallest l run first. The rest run from the fewest seeds left to choose. A plan is
pruned if its upper bound is not good enough, or if a plan of less `effort` already is.

Pilot searches on the first few test tasks predict which plans will be needed, so that most tasks
are sampled only once.
"""

from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

import numpy as np

from asm_core.advice.adviser import Decision, Standings, choose, effort
from asm_core.advice.limits import Limits, candidates, is_candidate
from asm_core.advice.promise import fixed_lists
from asm_core.policies.plan import Plan, fixed_list, make_plan
from asm_core.results.sweep_result import SweepResult
from asm_core.runs.sweeper import KEPT_MODELS, Sweeper

MOST_SEEDS_TO_MATCH = 3  # times k
_MORE_PRODUCTS = (20, 40, 80)
_BOUND_NOISE = 0.003  # the tolerance on an upper bound, as a fraction of the best score


class Search(NamedTuple):
    """The plans that were run for one k and set of limits, and the choice among them.

    `result` covers the user's own test tasks. `evidence` covers all the test tasks that the choice
    used, including any that were added.
    """

    k: int
    limits: Limits
    decision: Decision
    result: SweepResult
    evidence: SweepResult

    @property
    def identity(self) -> tuple[int, Limits, Decision]:
        """A cache key which, with the problem, determines all that is derived from this search."""
        return self.k, self.limits, self.decision

    @property
    def seeds_used(self) -> int:
        """The plan's number of seeds, which under profit may be fewer than k."""
        return self.decision.plan.k if self.decision.plan else self.k


def search(sweeper: Sweeper, k: int, limits: Limits, every_l: bool = False) -> Search:
    """Run the candidate plans for k seeds that survive pruning, and choose one."""
    problem, plans = sweeper.problem, candidates(sweeper.problem, k, limits, every_l)

    def examine(count: int) -> SweepResult:
        """Search on `count` test tasks, starting with the plans that the last search needed.

        Each pass samples its tasks again, so a good first guess saves passes.
        """
        sweeper.run(guess, count=count)
        found = _examine(lambda asked: sweeper.run(asked, count=count), opening, plans, limits)
        guess[:] = found.plans
        return found

    opening = _opening_plans(plans)
    guess, trial = list(opening), KEPT_MODELS
    while 2 * trial <= problem.test_count:
        examine(trial)
        trial *= 3
    evidence = result = examine(problem.test_count)
    decision = choose(evidence, limits)
    for count in _MORE_PRODUCTS:
        is_open = not decision.is_settled or len(evidence.tasks) == 1
        if is_open and problem.can_invent and count > len(evidence.tasks):
            evidence = examine(count)
            decision = choose(evidence, limits)
    chosen = [decision.plan, decision.plan.as_trained] if decision.plan else []
    shown = [*result.plans, decision.best, *chosen]
    return Search(k, limits, decision, _with_longer_lists(sweeper, shown, decision, k), evidence)


def at_own_l(sweeper: Sweeper, found: Search, l: int) -> Search:
    """Evaluate the user's own l under their limit on waits, against the same best plan."""
    limits, (advised, best, _) = found.limits, found.decision
    k = found.seeds_used
    policy, l = ("learner", min(max(l, 1), k)) if limits.unknown_product else ("tgp", min(l, k))
    if advised and advised.l == l:
        return found
    plan, passing = make_plan(policy, k, l, k, limits.waits), best._replace(k=k, l=l)
    if best.traits.may_pass and is_candidate(passing) and limits.allow(passing):
        plan = passing
    decision = Decision(fixed_list(k) if plan.l == k else plan, best, is_settled=True)
    result = _with_longer_lists(sweeper, [best, *filter(None, [decision.plan])], decision, found.k)
    return Search(found.k, limits, decision, result, result)


def fixed_list_plans(found: Search, people: int) -> list[Plan]:
    """Return GT plans for budgets from 1 to 2k, including all that the search ran."""
    most = min(2 * found.k, people)
    sizes = {*np.linspace(1, most, 12).round().astype(int).tolist(), min(found.k + 1, most)}
    return sorted({*map(fixed_list, sizes), *fixed_lists(found.result, 1)})


def typical_plans(plans: list[Plan]) -> list[Plan]:
    """Return a subset of the plans that costs about as much to run as a search over them all."""
    return list(dict.fromkeys([*_opening_plans(plans), *plans[len(plans) // 3 :: 5][:4]]))


def _opening_plans(plans: list[Plan]) -> list[Plan]:
    """Return the plans that no other plan bounds from above. The best score is among them."""
    kept: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (plan.l, -plan.waits)):
        if not any(_is_upper_bound(other, plan) for other in kept):
            kept.append(plan)
    return kept


def _examine(
    run: Callable[[list[Plan]], SweepResult], opening: list[Plan], plans: list[Plan], limits: Limits
) -> SweepResult:
    """Run the opening plans, and then every other plan that cannot be pruned.

    Plans run in order of the fewest seeds left to choose, and then of the most waits.
    """

    def order(plan: Plan) -> tuple[int, int]:
        return plan.k - plan.l, -plan.waits

    result = run(opening)
    standings = Standings(result, limits)
    for _, alike in groupby(sorted(plans, key=order), key=order):
        if standings.nothing_pays:
            break
        to_beat = min(effort(plan) for plan in result.plans if standings.is_good(plan))
        failed = [plan for plan in standings.mean if not standings.is_good(plan, _BOUND_NOISE)]
        new = [
            plan
            for plan in alike
            if plan not in result.plans
            and effort(plan) <= to_beat
            and not any(_is_upper_bound(other, plan) for other in failed)
        ]
        if new:
            result = run([*result.plans, *new])
            standings = Standings(result, limits)
    return result


def _is_upper_bound(top: Plan, plan: Plan) -> bool:
    """Return whether `top`'s score bounds `plan`'s. A plan that may pass has no upper bound."""
    if (
        top.k != plan.k
        or not top.traits.can_batch
        or plan.traits.may_pass
        or not plan.traits.adapts
    ):
        return False
    return top.waits > plan.waits if top.l == plan.l else top.l < plan.l and not top.batched


def _with_longer_lists(
    sweeper: Sweeper, plans: list[Plan], decision: Decision, k: int
) -> SweepResult:
    """Run the plans, and then GT with growing budgets until it matches the chosen plan."""
    result, plan = sweeper.run([*dict.fromkeys(plans)]), decision.plan
    most, size = min(MOST_SEEDS_TO_MATCH * k, len(sweeper.problem.labels)), plan.k if plan else k
    while plan and size < most and result.gain(plan, over=fixed_list(size)).mean > 0:
        step = max(1, k // 6)
        longer = [fixed_list(each) for each in (min(size + step, most), min(size + 2 * step, most))]
        result, size = sweeper.run([*dict.fromkeys([*result.plans, *longer])]), longer[-1].k
    return result
