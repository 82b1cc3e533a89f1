"""What each policy does with a new product, as plans for the two-phase loop."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from asm_core import chance
from asm_core.chance import Stream, uniforms
from asm_core.objectives.protocol import Problem
from asm_core.policies.catalogue import Point
from asm_core.policies.training import Training
from asm_core.policies.trgp import Branch, trgp_variant
from asm_core.policies.two_phase import Plan

_GOLDEN = (5**0.5 - 1) / 2


def plans_for(
    problem: Problem, point: Point, trainings: Sequence[Training], task: int, worlds: range
) -> Iterator[Plan]:
    """A plan for each world. Worlds take turns among the trainings, and so average over them."""
    initial_sets = [tuple(choice.item for choice in training) for training in trainings]
    batches = point.batches if point.watches and point.batched else ()
    for world in worlds:
        initial = initial_sets[training_number(task, world, len(initial_sets))]
        if point.policy == "random":
            random = chance.generator(problem.seed, Stream.RANDOM_SEEDS, task, world)
            yield Plan(tuple(random.choice(len(problem.labels), point.k, replace=False).tolist()))
        elif point.policy == "trgp":
            branch = trgp_branch(problem.seed, point, task, world)
            draws = uniforms(_draw_key(problem.seed, task), world, branch.rounds).tolist()
            initial = initial if branch.uses_initial else ()
            yield Plan(initial, branch.rounds, branch.shortlist, tuple(draws))
        else:
            yield Plan(initial, point.k - point.l, batches=batches, together=point.learns)


@lru_cache(maxsize=64)
def _draw_key(seed: int, task: int) -> np.uint64:
    return chance.key(seed, Stream.TEST_DRAW, task)


def training_number(task: int, world: int, count: int) -> int:
    return (task + world) % count


def trgp_branch(seed: int, point: Point, task: int, world: int) -> Branch:
    """Each coin is fair alone, and over a task's worlds the branches get almost exact shares."""
    branches = trgp_variant(point.k, point.l).branches
    if len(branches) == 1:
        return branches[0]
    coin = (float(_draw_key(seed, task)) / 2**64 + world * _GOLDEN) % 1
    return branches[0] if coin < branches[0].chance else branches[1]
