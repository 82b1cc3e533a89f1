"""A plan's prediction interval for one campaign, and the budget that GT needs to match it."""

import math

import numpy as np

from asm_core.advice.adviser import has_usual_set
from asm_core.arrays import Floats
from asm_core.chance import LIKELY
from asm_core.policies.plan import Plan, training_number
from asm_core.results.intervals import Estimate, Range, t_quantile
from asm_core.results.sweep_result import SweepResult

_AS_NORMAL = 10**6  # degrees of freedom


def campaigns_of(result: SweepResult, plan: Plan, measure: str) -> list[Floats]:
    """Return, by test task, the scores of the simulations with the most frequent initial set."""
    is_usual, found = np.array(has_usual_set(result, plan)), []
    for number, task in enumerate(result.tasks):
        scores = task.outcomes[plan].by_world[measure]
        kept = [training_number(number, world, len(is_usual)) for world in range(len(scores))]
        found.append(scores[is_usual[kept]] if is_usual[kept].any() else scores)
    return found


def one_campaign(result: SweepResult, plan: Plan, measure: str) -> Range:
    """Return the mean and an 80% prediction interval for the score of one campaign.

    The interval is from empirical quantiles. A few test tasks understate the variance between
    tasks, so each task's deviation from the mean is first widened by the Student's t factor for a
    new observation.
    """
    mean, tasks = result.score(plan, measure).mean, len(result.tasks)
    widening = 1.0
    if tasks > 1:
        widening = t_quantile(tasks - 1, LIKELY) / t_quantile(_AS_NORMAL, LIKELY)
        widening *= math.sqrt((tasks + 1) / (tasks - 1))
    outcomes = np.concatenate(
        [
            scores + (widening - 1) * (task.outcomes[plan].mean[measure] - mean)
            for task, scores in zip(result.tasks, campaigns_of(result, plan, measure), strict=True)
        ]
    )
    low, high = np.quantile(outcomes, [(1 - LIKELY) / 2, (1 + LIKELY) / 2]).tolist()
    _, low, high = Estimate(mean, low, high).within(*result.possible(plan, measure))
    if measure == "spread":
        low, high = round(low), round(high)
    return Range(mean, low, high)


def fixed_lists(result: SweepResult, k: int) -> list[Plan]:
    """List the sweep's GT plans with at least k seeds, in order of budget."""
    return sorted(plan for plan in result.trained.trainings if plan.is_fixed_list and plan.k >= k)


def seeds_to_match(result: SweepResult, plan: Plan) -> float | None:
    """Interpolate the budget at which GT matches the plan, or return None if no GT run does."""
    target, before = result.score(plan).mean, None
    for fixed in fixed_lists(result, plan.k):
        mean = result.score(fixed).mean
        if mean >= target:
            if before is None:
                return float(fixed.k)
            return float(np.interp(target, [before[1], mean], [before[0], fixed.k]))
        before = fixed.k, mean
    return None
