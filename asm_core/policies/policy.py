"""The declarative description of a policy. Callers test its traits, and never its name."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from asm_core.objectives.protocol import Problem
from asm_core.policies.training import Sizes, Trainer, Training, train_greedily

RATIO_CAVEAT = "The ratios assume exact gains and a utility that is never negative."


class Branch(NamedTuple):
    """One outcome of the coin toss with which a randomized policy may start."""

    chance: float
    name: str
    uses_initial: bool
    rounds: int
    shortlist: int = 0


class Variant(NamedTuple):
    """The form that a policy takes at one k and l. Its most probable branch comes first."""

    name: str
    ratio: float  # the proven approximation ratio, or NaN
    branches: tuple[Branch, ...]


def plain_variant(k: int, l: int, ratio: float = math.nan) -> Variant:
    """Return the deterministic variant: the initial set, then k − l greedy picks."""
    return Variant("", ratio, (Branch(1.0, "", True, k - l),))


@dataclass(frozen=True)
class Policy:
    """A policy's names, its traits, and the parts in which it differs from greedy.

    With the defaults it is GT: non-adaptive greedy on the training tasks' mean marginal gain. With
    `adapts`, `knows_task` and `watches` it is TGP. The later seeds are always greedy, so a new
    policy differs in its `variant`, or in its initial set: from `order`, `redraw` or `train`.
    """

    short_name: str  # in tables and sentences
    name: str  # for someone who has not read the paper
    button: str = ""  # its label in a replay, which `?play=KEY` opens; empty if it has no replay

    adapts: bool = False  # it chooses k − l seeds at test time
    knows_task: bool = False  # it is given the test task's probabilities; if not, it `learns`
    watches: bool = False  # it is adaptive: it observes cascades between picks
    can_batch: bool = False  # it can batch its picks to meet a limit on waits
    may_pass: bool = False  # it may select a dummy item, to avoid a negative marginal gain
    draws_at_random: bool = False  # its initial set is random
    needs_network: bool = False  # it cannot run on a user's own objective
    is_advised: bool = True  # the adviser may recommend it

    # Given k and l: its rounds after the initial set, any coin toss, and its approximation ratio.
    variant: Callable[[int, int], Variant] = plain_variant
    # Given several (k, l): for each, a list of trainings, of length 1 unless they are random.
    train: Callable[[Trainer, Sizes], list[list[Training]]] = train_greedily
    # Instead of `train`. Given the problem, the user's own seeds and k: items, of which a plan
    # takes the first l. Nothing is trained, so a replay shows no training.
    order: Callable[[Problem, Sequence[Hashable], int], list[int]] | None = None
    # Given the problem, l, the task and the world (a realization): that world's own initial set.
    redraw: Callable[[Problem, int, int, int], list[int]] | None = None
    training_rule: str = "add the best on average, on top of those already chosen"  # in a replay
    builds_on: str = "those already chosen"  # what a training pick adds to, in a replay's words

    @property
    def learns(self) -> bool:
        """Whether it must infer the test task from observed activations, as the learner does."""
        return self.adapts and not self.knows_task
