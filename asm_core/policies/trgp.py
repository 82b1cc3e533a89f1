"""Which randomized policy serves each k and l when gains may be negative, and what it promises."""

import math
from dataclasses import dataclass
from functools import lru_cache

RATIO_CAVEAT = "The ratios assume exact gains and a utility that is never negative."


@dataclass(frozen=True)
class Branch:
    """One way that the policy's opening coin can fall."""

    chance: float
    name: str
    uses_initial: bool
    rounds: int
    shortlist: int


@dataclass(frozen=True)
class Variant:
    name: str
    ratio: float  # the proven share of the optimum
    branches: tuple[Branch, ...]


@lru_cache(maxsize=1024)
def trgp_variant(k: int, l: int) -> Variant:
    """The general policy promises nothing at l = 1 or k − l = 1, so those have their own."""
    rest = k - l
    whole = (Branch(1.0, "", l > 0, rest, rest),)
    if l in (0, k):
        return Variant("random greedy", 1 / math.e, whole)
    if rest == 1:
        # The paper's text swaps these two chances; its proof needs them this way round.
        ratio = 1 / (1 + math.e)
        initial = Branch(1 - ratio, "the initial set alone", True, 0, 0)
        return Variant("special policy for k − l = 1", ratio, (initial, _best_single(ratio)))
    if l == 1:
        adaptive = Branch(0.5, "adaptive random greedy with k − 1 rounds", False, rest, rest)
        return Variant("special policy for l = 1", 1 / (2 * math.e), (adaptive, _best_single(0.5)))
    ratio = (1 - 1 / l) ** l * (1 - 1 / rest) ** rest / 2
    return Variant("two-phase randomized greedy", ratio, whole)


def _best_single(chance: float) -> Branch:
    return Branch(chance, "the best single item", False, 1, 1)
