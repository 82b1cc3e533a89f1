"""The policies by name, and what each asks of a campaign."""

from collections.abc import Iterable
from numbers import Integral
from typing import NamedTuple

from asm_core.errors import InputError
from asm_core.policies.trgp import trgp_variant

POLICIES = ("tgp", "rmg", "gt", "trgp", "degree", "random", "given", "learner")
BATCHING = ("tgp", "learner")  # they can keep to a limit on waits
WATCHING = (*BATCHING, "trgp")  # they see cascades before they pick again
ALL_IN_ADVANCE = ("gt", "degree", "random", "given")
NO_LIMIT = 2**31


class Point(NamedTuple):
    """One policy at one budget: a row of a sweep."""

    policy: str
    k: int
    l: int
    limit: int = NO_LIMIT  # on the waits, where it binds
    initial: tuple[int, ...] = ()  # an initial set to use instead of training one

    @property
    def waits(self) -> int:
        """The most times that a campaign must wait for a cascade before it can pick again."""
        if self.policy in BATCHING:
            return min(self.limit, _waits(self.l > 0, self.k - self.l))
        if self.policy == "trgp":
            branches = trgp_variant(self.k, self.l).branches
            return max(_waits(branch.uses_initial, branch.rounds) for branch in branches)
        return 0

    @property
    def watches(self) -> bool:
        return self.policy in WATCHING and self.limit > 0

    @property
    def learns(self) -> bool:
        """Whether it picks for a product that it is not told."""
        return self.policy == "learner"

    @property
    def batched(self) -> bool:
        return self.limit != NO_LIMIT

    @property
    def batches(self) -> tuple[int, ...]:
        """How the other k − l seeds are split: as evenly as possible, larger batches first.

        >>> Point("tgp", 7, 0, limit=2).batches, Point("tgp", 7, 2, limit=2).batches
        ((3, 2, 2), (3, 2))
        """
        rest = self.k - self.l
        count = min(rest, max(1, self.limit + (self.l == 0)) if self.watches else 1)
        return tuple(rest // count + (place < rest % count) for place in range(count))


def _waits(has_initial: bool, rounds: int) -> int:
    return rounds if has_initial else max(rounds - 1, 0)


def make_point(policy: str, k: int, l: int, item_count: int, waits: int | None = None) -> Point:
    """A limit on `waits` applies to TGP and the learner."""
    if policy not in POLICIES:
        raise InputError(f"Unknown policy {policy!r}; choose from {', '.join(POLICIES)}.")
    if not isinstance(k, Integral) or k < 1:
        raise InputError(f"k must be a whole number of at least 1, not {k!r}.")
    if k > item_count:
        raise InputError(f"k = {k} is more than the {item_count} nodes there are to choose from.")
    if not isinstance(l, Integral) or not 0 <= l <= k:
        raise InputError(f"l must be a whole number from 0 to k = {k}, not {l!r}.")
    if waits is not None and (not isinstance(waits, Integral) or waits < 0):
        raise InputError(f"waits must be a whole number of 0 or more, not {waits!r}.")
    # With no wait the learner has nothing to learn from, so its seeds are all GT's.
    is_fixed = policy in ALL_IN_ADVANCE or (policy == "learner" and waits == 0)
    point = Point(policy, int(k), int(k if is_fixed else l))
    if policy in BATCHING and waits is not None and waits < point.waits:
        return point._replace(limit=int(waits))
    return point


def check_limit_applies(policies: Iterable[str]) -> None:
    if set(BATCHING).isdisjoint(policies):
        raise InputError("A limit on waits applies only to the policy 'tgp', and to 'learner'.")
