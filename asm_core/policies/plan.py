"""Plans (a policy with its k, l and limit on waits) and their batch schedules.

A launch is a batch of seeds that are activated together. A wait is the pause between two launches
in which the cascade is observed. Reports, CSV, replays and campaigns all take their schedule from
here.
"""

import math
import warnings
from collections.abc import Iterable, Iterator, Sequence, Sized
from functools import lru_cache
from numbers import Integral
from typing import NamedTuple

import numpy as np

from asm_core import chance
from asm_core.chance import Stream, uniforms
from asm_core.errors import InputError, check_count
from asm_core.objectives.protocol import Problem
from asm_core.policies.catalogue import POLICIES, having
from asm_core.policies.policy import Branch, Policy, Variant
from asm_core.policies.training import Training
from asm_core.policies.two_phase import Run

NO_LIMIT = 2**31
_FIXED_LIST = "gt"
_GOLDEN = (5**0.5 - 1) / 2


class Plan(NamedTuple):
    """One policy at one budget: a row of a sweep."""

    policy: str  # its key in POLICIES
    k: int
    l: int
    limit: int = NO_LIMIT  # the maximum number of waits, if that constrains the plan
    initial: tuple[int, ...] = ()  # the user's initial set; without `adapts`, it is extended to k

    @property
    def traits(self) -> Policy:
        """The `Policy` that the key `policy` names."""
        return POLICIES[self.policy]

    @property
    def variant(self) -> Variant:
        variant = self.traits.variant(self.k, self.l)
        if self.initial and len(variant.branches) > 1:  # a branch could drop the user's seeds
            rest = self.k - self.l
            return Variant("", math.nan, (Branch(1.0, "", True, rest, rest),))
        return variant

    @property
    def watches(self) -> bool:
        return self.traits.watches and self.limit > 0

    @property
    def batched(self) -> bool:
        return self.limit != NO_LIMIT

    @property
    def fixed_list(self) -> "Plan":
        """GT's plan at the same k: the non-adaptive baseline that every plan is compared with."""
        return fixed_list(self.k)

    @property
    def is_fixed_list(self) -> bool:
        return self == self.fixed_list

    @property
    def as_trained(self) -> "Plan":
        """The same plan with the initial set that its policy would choose."""
        return self._replace(initial=())

    @property
    def waits(self) -> int:
        """The maximum number of times that a campaign waits for a cascade before its next pick."""
        return _waits(self)


def fixed_list(k: int) -> Plan:
    """Return GT's plan, which chooses all k seeds in advance."""
    return Plan(_FIXED_LIST, k, k)


@lru_cache(maxsize=4096)
def _waits(plan: Plan) -> int:
    return max(len(_batches(plan, branch)) for branch in plan.variant.branches) - 1


@lru_cache(maxsize=4096)
def _batches(plan: Plan, branch: Branch) -> tuple[int, ...]:
    """Return the number of picks in each launch: as even as possible, larger ones first.

    The initial set is part of the first launch, and is all of it if the plan observes cascades.

    >>> [_batches(p, *p.variant.branches) for p in (Plan("tgp", 7, 0, 2), Plan("tgp", 7, 2, 2))]
    [(3, 2, 2), (0, 3, 2)]
    """
    rounds = branch.rounds
    if not plan.watches:
        return (rounds,)
    opening = (0,) if plan.l and branch.uses_initial else ()
    count = min(rounds, plan.limit + 1 - len(opening))
    return (*opening, *(rounds // count + (place < rounds % count) for place in range(count)))


def make_plan(
    policy: str,
    k: int,
    l: int,
    item_count: int,
    waits: int | None = None,
    initial: tuple[int, ...] = (),
) -> Plan:
    """Check a policy, k, l and a limit on waits, and return their plan.

    A policy without `adapts` gets l = k, and a limit that does not bind is dropped. `initial`
    is the user's own initial set, of l items. The policy "given" has its own list instead.
    """
    if policy not in POLICIES:
        raise InputError(f"Unknown policy {policy!r}; choose from {', '.join(POLICIES)}.")
    check_count("k", k, least=1)
    if k > item_count:
        raise InputError(f"k = {k} is more than the {item_count} nodes there are to choose from.")
    if not isinstance(l, Integral) or not 0 <= l <= k:
        raise InputError(f"l must be a whole number from 0 to k = {k}, not {l!r}.")
    check_count("waits", 0 if waits is None else waits)
    traits = POLICIES[policy]
    # With no wait, the learner observes nothing and so cannot adapt.
    is_fixed = not traits.adapts or (traits.learns and waits == 0)
    own = () if policy == "given" else initial
    plan = Plan(policy, int(k), int(k if is_fixed else l), initial=own)
    if traits.can_batch and waits is not None and waits < plan.waits:
        return plan._replace(limit=int(waits))
    return plan


def warn_of_unused_seeds(policies: Iterable[str], seeds: Sized) -> None:
    """Warn the caller of a public function whose `seeds` no policy will use."""
    if len(seeds) and "given" not in policies:
        warnings.warn('The seeds are not used, as "given" is not among the policies.', stacklevel=3)


def check_limit_applies(policies: Iterable[str]) -> None:
    batching = having(can_batch=True)
    if set(batching).isdisjoint(policies):
        names = ", and to ".join(map(repr, batching))
        raise InputError(f"A limit on waits applies only to the policy {names}.")


def runs_for(
    problem: Problem, plan: Plan, trainings: Sequence[Training], task: int, worlds: Iterable[int]
) -> Iterator[Run]:
    """Yield the plan's `Run` for each world (realization).

    The worlds use the trainings round-robin, so a mean over worlds also averages over trainings.
    """
    initial_sets = [tuple(pick.item for pick in training) for training in trainings]
    traits, branches = plan.traits, plan.variant.branches
    for world in worlds:
        branch = branches[branch_number(problem.seed, branches, task, world)]
        initial = initial_sets[training_number(task, world, len(trainings))]
        if traits.redraw:
            initial = filled(plan.initial, traits.redraw(problem, plan.l, task, world), plan.l)
        key = _draw_key(problem.seed, task)
        yield Run(
            initial if branch.uses_initial else (),
            _batches(plan, branch),
            branch.shortlist,
            tuple(uniforms(key, world, branch.rounds).tolist()) if branch.shortlist else (),
            traits.learns,
        )


def filled(first: Sequence[int], others: Sequence[int], size: int) -> tuple[int, ...]:
    """Return `first`, extended with the items of `others` that it lacks, up to `size` in all.

    >>> filled([7], [3, 7, 5, 1], 3)
    (7, 3, 5)
    """
    return (*first, *(item for item in others[:size] if item not in first))[:size]


@lru_cache(maxsize=64)
def _draw_key(seed: int, task: int) -> np.uint64:
    return chance.key(seed, Stream.TEST_DRAW, task)


def training_number(task: int, world: int, count: int) -> int:
    """Return the index of the training that a world uses, out of `count`."""
    return (task + world) % count


def branch_number(seed: int, branches: Sequence[Branch], task: int, world: int) -> int:
    """Draw the branch that a randomized policy takes in one world, and return its index.

    The draws are a golden-ratio sequence with a random offset. Each is uniform on its own, and over
    a task's worlds the branches' frequencies almost exactly match their probabilities.
    """
    if len(branches) == 1:
        return 0
    coin = (float(_draw_key(seed, task)) / 2**64 + world * _GOLDEN) % 1
    return int(coin >= branches[0].chance)
