"""What a policy states about itself, once. Callers ask for a trait, and not for a name."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from asm_core.objectives.protocol import Problem
from asm_core.policies.training import Sizes, Trainer, Training, train_greedily

RATIO_CAVEAT = "The ratios assume exact gains and a utility that is never negative."


class Branch(NamedTuple):
    """One way that a policy's opening coin can fall."""

    chance: float
    name: str
    uses_initial: bool
    rounds: int
    shortlist: int = 0


class Variant(NamedTuple):
    """The form of a policy that serves one k and l. Its likeliest branch is the first."""

    name: str
    ratio: float  # the proven share of the optimum
    branches: tuple[Branch, ...]


def plain_variant(k: int, l: int, ratio: float = math.nan) -> Variant:
    """Return the usual form: the initial set, then k − l greedy picks, with no coin."""
    return Variant("", ratio, (Branch(1.0, "", True, k - l),))


@dataclass(frozen=True)
class Policy:
    """A policy's names, its traits, and the parts in which it differs from greedy.

    With the defaults it is GT: a fixed list, greedy on the mean gain over the past products. With
    `adapts`, `knows_task` and `watches` it is TGP. The later seeds are always greedy, so a new
    policy differs in its `variant`, or in its initial set: from `order`, `redraw` or `train`.
    """

    short_name: str  # in tables and sentences
    name: str  # for someone who has not read the paper
    button: str = ""  # its label in a replay, which `?play=KEY` opens; empty if it has no replay

    adapts: bool = False  # it leaves k − l seeds until the product is there
    knows_task: bool = False  # it is told how the product spreads; if not, it `learns`
    watches: bool = False  # it sees cascades before it picks again
    can_batch: bool = False  # it can keep to a limit on waits
    may_pass: bool = False  # it may seed nobody in a round, where every pick would hurt
    draws_at_random: bool = False  # its initial set is random
    needs_network: bool = False  # it cannot run on a user's own objective
    is_advised: bool = True  # the adviser may recommend it

    # Given k and l: its rounds after the initial set, any opening coin, and its proven ratio.
    variant: Callable[[int, int], Variant] = plain_variant
    # Given several (k, l): for each, a list of trainings, which has one unless they are random.
    train: Callable[[Trainer, Sizes], list[list[Training]]] = train_greedily
    # Instead of `train`. Given the problem, the user's own seeds and k: items, of which a plan
    # takes the first l. Nothing is learnt, so a replay shows no training.
    order: Callable[[Problem, Sequence[Hashable], int], list[int]] | None = None
    # Given the problem, l, the task and the world: an initial set to use in that world alone.
    redraw: Callable[[Problem, int, int, int], list[int]] | None = None
    training_rule: str = "add the best on average, on top of those already chosen"  # in a replay
    builds_on: str = "those already chosen"  # what a training pick adds to, in a replay's words

    @property
    def learns(self) -> bool:
        """Whether it must work the product out from who adopts, as the learner does."""
        return self.adapts and not self.knows_task
