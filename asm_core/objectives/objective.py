"""The class to write for your own items, states and utility."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from asm_core.errors import InputError


class Objective(ABC):
    """One task. Picking an item reveals its state, and utility depends on the states seen."""

    items: Sequence[Any]

    @abstractmethod
    def states(self, item: Any, seen: Mapping[Any, Any]) -> Mapping[Any, float]:
        """The chance of each state of `item`, given the states of the items picked so far."""

    @abstractmethod
    def utility(self, seen: Mapping[Any, Any]) -> float:
        """The worth of having picked these items and found them in these states."""


Seen = frozenset[tuple[int, Hashable]]  # each picked item's position, with its state


class Move(NamedTuple):
    """One way that a pick can turn out."""

    chance: float
    gain: float
    situation: Any


class ObjectiveMoves:
    """An objective as moves between situations, with its answers checked."""

    start: Seen = frozenset()

    def __init__(self, objective: Objective) -> None:
        self._objective = objective
        self._items = list(objective.items)
        self.size = len(self._items)

    def utility(self, seen: Seen) -> float:
        utility = float(self._objective.utility(self._named(seen)))
        if not math.isfinite(utility):
            raise InputError(f"The utility of {self._named(seen)} is {utility}, not a number.")
        return utility

    def is_open(self, seen: Seen, item: int) -> bool:
        return all(item != picked for picked, _ in seen)

    def moves(self, seen: Seen, item: int) -> list[Move]:
        states = self._objective.states(self._items[item], self._named(seen))
        chances = list(states.values())
        if not math.isclose(sum(chances), 1, abs_tol=1e-6) or min(chances) < 0:
            raise InputError(
                f"The chances of {self._items[item]!r}'s states must be 0 or more and add up to "
                f"1, not {chances}."
            )
        before = self.utility(seen)
        outcomes = [(chance, seen | {(item, state)}) for state, chance in states.items() if chance]
        return [Move(chance, self.utility(after) - before, after) for chance, after in outcomes]

    def _named(self, seen: Seen) -> dict[Any, Any]:
        return {self._items[item]: state for item, state in sorted(seen, key=lambda pair: pair[0])}
