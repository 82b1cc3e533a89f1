"""The Two-phase Randomized Greedy Policy (TRGP) of Tang and Yuan, and its approximation ratios.

It is for non-monotone objectives, whose marginal gains may be negative. Both phases use random
greedy: each pick is uniform over a shortlist of the best l items in training, or the best k − l at
test time. Dummy items of gain 0 replace any that gain no more.
"""

import math
from functools import lru_cache

from asm_core.policies.policy import Branch, Policy, Variant
from asm_core.policies.training import RandomTrainings, Sizes, Trainer, Training
from asm_core.policies.two_phase import Run, Step


@lru_cache(maxsize=1024)
def _variant(k: int, l: int) -> Variant:
    """Return the form of TRGP for this k and l.

    The general ratio is 0 at l = 1 or k − l = 1, so those cases have special policies.
    """
    rest = k - l
    whole = (Branch(1.0, "", True, rest, rest),)
    if l in (0, k):
        return Variant("random greedy", 1 / math.e, whole)
    if rest == 1:
        # The paper's text swaps these two probabilities; its proof needs this order.
        ratio = 1 / (1 + math.e)
        initial = Branch(1 - ratio, "the initial set alone", True, 0)
        return Variant("special policy for k − l = 1", ratio, (initial, _best_single(ratio)))
    if l == 1:
        adaptive = Branch(0.5, "adaptive random greedy with k − 1 rounds", False, rest, rest)
        return Variant("special policy for l = 1", 1 / (2 * math.e), (adaptive, _best_single(0.5)))
    ratio = (1 - 1 / l) ** l * (1 - 1 / rest) ** rest / 2
    return Variant("two-phase randomized greedy", ratio, whole)


def _best_single(chance: float) -> Branch:
    return Branch(chance, "the best single item", False, 1, 1)


def _train(trainer: Trainer, sizes: Sizes) -> list[list[Training]]:
    def draw(group: RandomTrainings) -> list[Step]:
        runs = []
        for k, l, random in group:
            size = l if _variant(k, l).branches[0].uses_initial else 0
            runs.append(Run((), (size,), size, tuple(random.random(size))))
        return trainer.on_the_mean(runs)

    return trainer.drawn(sizes, draw)


TRGP = Policy(
    "TRGP",
    "Draws from a shortlist (TRGP)",
    "Shortlist (TRGP)",
    adapts=True,
    knows_task=True,
    watches=True,
    may_pass=True,
    draws_at_random=True,
    variant=_variant,
    train=_train,
    training_rule="draw one of the best {l} on average",
)
