"""Runs only the plans that can still win, and on more products where the choice is close.

Within the noise, a plan is a ceiling for those of the same k and l that wait less. If no limit
binds it, it is a ceiling for every larger l too. So the fixed lists and the smallest l run first.
Then plans run from the easiest, and one is skipped if its ceiling falls short or an easier one is
good enough. The first few products guess which those will be, so that most are sampled once.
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
_BOUND_NOISE = 0.003  # as a share of the best result


class Search(NamedTuple):
    """The plans that were run for one question, and the choice among them.

    `result` is on the user's own test tasks, and `evidence` on all that the choice rests on.
    """

    k: int
    limits: Limits
    decision: Decision
    result: SweepResult
    evidence: SweepResult

    @property
    def identity(self) -> tuple[int, Limits, Decision]:
        """The question and its answer, which with the problem settle all that follows from them."""
        return self.k, self.limits, self.decision

    @property
    def seeds_used(self) -> int:
        """The plan's number of seeds, which under profit may be fewer than k."""
        return self.decision.plan.k if self.decision.plan else self.k


def search(sweeper: Sweeper, k: int, limits: Limits, every_l: bool = False) -> Search:
    """Run the plans that could win for k seeds, and chooses one."""
    problem, plans = sweeper.problem, candidates(sweeper.problem, k, limits, every_l)

    def examine(count: int) -> SweepResult:
        """Search on `count` products, starting with the plans that fewer products needed.

        Each pass samples its products afresh, so a good first guess saves passes.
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
    """Run the user's own l, under their limit on waits, beside the same best plan."""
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
    """Return fixed lists from one seed to twice k, with all those that the search tried."""
    most = min(2 * found.k, people)
    sizes = {*np.linspace(1, most, 12).round().astype(int).tolist(), min(found.k + 1, most)}
    return sorted({*map(fixed_list, sizes), *fixed_lists(found.result, 1)})


def typical_plans(plans: list[Plan]) -> list[Plan]:
    """Pick some plans that are about as much work as a search among all of these."""
    return list(dict.fromkeys([*_opening_plans(plans), *plans[len(plans) // 3 :: 5][:4]]))


def _opening_plans(plans: list[Plan]) -> list[Plan]:
    """Pick the plans that have no ceiling, among which the best result must be."""
    kept: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (plan.l, -plan.waits)):
        if not any(_is_upper_bound(other, plan) for other in kept):
            kept.append(plan)
    return kept


def _examine(
    run: Callable[[list[Plan]], SweepResult], opening: list[Plan], plans: list[Plan], limits: Limits
) -> SweepResult:
    """Run the opening plans, and then each other one that could still be chosen.

    It starts with the fewest seeds left to choose, and among those with the most waits.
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
    """Return whether `plan` cannot beat `top`. One that may pass has no ceiling."""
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
    """Run the plans, and fixed lists of ever more seeds until one does as well as the choice."""
    result, plan = sweeper.run([*dict.fromkeys(plans)]), decision.plan
    most, size = min(MOST_SEEDS_TO_MATCH * k, len(sweeper.problem.labels)), plan.k if plan else k
    while plan and size < most and result.gain(plan, over=fixed_list(size)).mean > 0:
        step = max(1, k // 6)
        longer = [fixed_list(each) for each in (min(size + step, most), min(size + 2 * step, most))]
        result, size = sweeper.run([*dict.fromkeys([*result.plans, *longer])]), longer[-1].k
    return result
