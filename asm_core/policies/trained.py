"""Training of a list of plans: each gets its initial set by its policy's own method."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from asm_core.objectives.protocol import Problem
from asm_core.policies.plan import Plan, filled
from asm_core.policies.training import Trainer, Training, TrainingPick


@dataclass(frozen=True)
class Trained:
    """Each plan's trainings. A plan has several where its initial set is random."""

    trainings: dict[Plan, list[Training]]
    notes: tuple[str, ...]


def fixed_orders(
    problem: Problem, plans: Sequence[Plan], given: Sequence[Hashable]
) -> dict[str, list[int]]:
    """Return the seed order of each policy that needs no training. `given` is the user's list."""
    largest = {plan.policy: plan for plan in sorted(plans)}
    return {
        policy: plan.traits.order(problem, given, plan.k)
        for policy, plan in largest.items()
        if plan.traits.order
    }


def train_plans(trainer: Trainer, plans: Sequence[Plan], fixed: Mapping[str, list[int]]) -> Trained:
    """Train the plans, sharing work where possible. `fixed` comes from `fixed_orders`."""
    if any(plan.traits.learns for plan in plans):
        trainer.problem.learner()  # its prior is part of training
    trainings: dict[Plan, list[Training]] = {plan: [] for plan in plans}
    for plan in plans:
        if plan.policy in fixed:
            trainings[plan] = [_unranked(filled(plan.initial, fixed[plan.policy], plan.l))]
        elif plan.initial:
            later = trainer.greedy_after(plan.initial, plan.l - len(plan.initial))
            trainings[plan] = [(*_unranked(plan.initial), *later)]
    for train in dict.fromkeys(plan.traits.train for plan in plans):
        own = [plan for plan in plans if plan.traits.train is train and not trainings[plan]]
        trainings.update(zip(own, train(trainer, [(p.k, p.l) for p in own]), strict=True))
    return Trained(trainings, trainer.notes)


def _unranked(items: Sequence[int]) -> Training:
    return tuple(TrainingPick(item, np.empty(0, int), np.empty(0)) for item in items)
