"""Non-adaptive baselines that need no training: top degree, random, and the user's own seeds."""

from collections.abc import Hashable, Sequence

from asm_core import chance
from asm_core.errors import InputError
from asm_core.objectives.protocol import Problem
from asm_core.policies.policy import Policy


def _drawn(problem: Problem, k: int, task: int, world: int) -> list[int]:
    """Draw k items uniformly at random, afresh for each task and world (realization)."""
    random = chance.generator(problem.seed, chance.Stream.RANDOM_SEEDS, task, world)
    return list(random.choice(len(problem.labels), k, replace=False).tolist())


def _given(problem: Problem, seeds: Sequence[Hashable], k: int) -> list[int]:
    """Return the indices of the user's own seeds, or raise an InputError if they are unusable."""
    items = [] if isinstance(seeds, str) else [*map(problem.position, seeds)]
    if not 0 < len(items) <= k:
        raise InputError(f"The policy 'given' needs a list of 1 to k = {k} seeds.")
    if len(set(items)) < len(items):
        raise InputError("The list of seeds names the same one twice.")
    return items


DEGREE = Policy(
    "Top degree",
    "Best-connected people",
    "Best connected",
    needs_network=True,
    order=lambda problem, *_: problem.by_degree().tolist(),
    training_rule="add the person with the most contacts",
)
RANDOM = Policy("Random", "Random people", is_advised=False, order=lambda *_: [], redraw=_drawn)
GIVEN = Policy("Yours", "Your own seeds", is_advised=False, order=_given)
