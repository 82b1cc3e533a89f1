"""The policies by name, and what each asks of a campaign."""

from numbers import Integral
from typing import NamedTuple

from asm_core.errors import InputError
from asm_core.policies.trgp import trgp_variant

POLICIES = ("tgp", "rmg", "gt", "trgp", "degree", "random", "given")
WATCHING = ("tgp", "trgp")  # they see each cascade before the next pick
ALL_IN_ADVANCE = ("gt", "degree", "random", "given")


class Point(NamedTuple):
    """One policy at one budget: a row of a sweep."""

    policy: str
    k: int
    l: int

    @property
    def waits(self) -> int:
        """The most times that a campaign must wait for a cascade before it can pick again."""
        if self.policy == "tgp":
            return _waits(self.l > 0, self.k - self.l)
        if self.policy == "trgp":
            branches = trgp_variant(self.k, self.l).branches
            return max(_waits(branch.uses_initial, branch.rounds) for branch in branches)
        return 0


def _waits(has_initial: bool, rounds: int) -> int:
    return rounds if has_initial else max(rounds - 1, 0)


def make_point(policy: str, k: int, l: int, item_count: int) -> Point:
    if policy not in POLICIES:
        raise InputError(f"Unknown policy {policy!r}; choose from {', '.join(POLICIES)}.")
    if not isinstance(k, Integral) or k < 1:
        raise InputError(f"k must be a whole number of at least 1, not {k!r}.")
    if k > item_count:
        raise InputError(f"k = {k} is more than the {item_count} nodes there are to choose from.")
    if not isinstance(l, Integral) or not 0 <= l <= k:
        raise InputError(f"l must be a whole number from 0 to k = {k}, not {l!r}.")
    return Point(policy, int(k), int(k if policy in ALL_IN_ADVANCE else l))
