"""The class to write for your own items, states and utility."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from asm_core.errors import InputError


class Objective(ABC):
    """One task. Picking an item reveals its state, and utility depends on the states seen.

    For many items, also define `gains(self, seen)`: an array of every item's expected gain.
    """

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
        self.objective = objective
        self.items = list(objective.items)
        self.size = len(self.items)

    def utility(self, seen: Seen) -> float:
        utility = float(self.objective.utility(self.named(seen)))
        if not math.isfinite(utility):
            raise InputError(f"The utility of {self.named(seen)} is {utility}, not a number.")
        return utility

    def is_open(self, seen: Seen, item: int) -> bool:
        return all(item != picked for picked, _ in seen)

    def outcomes(self, seen: Seen, item: int) -> list[tuple[float, Seen]]:
        states = self.objective.states(self.items[item], self.named(seen))
        chances = list(states.values())
        if not math.isclose(sum(chances), 1, abs_tol=1e-6) or min(chances) < 0:
            raise InputError(
                f"The chances of {self.items[item]!r}'s states must be 0 or more and add up to "
                f"1, not {chances}."
            )
        return [(chance, seen | {(item, state)}) for state, chance in states.items() if chance]

    def moves(self, seen: Seen, item: int) -> list[Move]:
        outcomes, before = self.outcomes(seen, item), self.utility(seen)
        return [Move(chance, self.utility(after) - before, after) for chance, after in outcomes]

    def gain(self, seen: Seen, item: int) -> float:
        return sum(move.chance * move.gain for move in self.moves(seen, item))

    def named(self, seen: Seen) -> dict[Any, Any]:
        return {self.items[item]: state for item, state in sorted(seen, key=lambda pair: pair[0])}
