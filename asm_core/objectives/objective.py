"""The base class for a user's own items, states and utility.

This is the setting of adaptive submodularity (Golovin and Krause, 2011): each item has a random
state, which selecting it reveals. `seen`, also called a situation, is the partial realization.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from asm_core.errors import InputError


class Objective(ABC):
    """The base class for one task of your own, in which picking an item reveals its state.

    Set `items`, and define `states` and `utility`. Then make one instance for each task, and pass
    them to `CustomProblem`.

    For more than tens of items, also define `gains(self, seen)`, with that parameter name. It gives
    every item's expected marginal gain, as one array in the order of `items`. Entries for picked
    items are ignored. It is spot-checked against `utility`, and a difference is an `InputError`.

    Attributes:
        items: What can be picked. They must be hashable, and the same for every task.

    Example:
        >>> class Sensors(Objective):
        ...     items = ["roof", "cellar"]
        ...
        ...     def states(self, item, seen):
        ...         return {"works": 0.75, "fails": 0.25}
        ...
        ...     def utility(self, seen):
        ...         return sum(state == "works" for state in seen.values())
        >>> Sensors().utility({"roof": "works", "cellar": "fails"})
        1
    """

    items: Sequence[Any]

    @abstractmethod
    def states(self, item: Any, seen: Mapping[Any, Any]) -> Mapping[Any, float]:
        """Return the probability of each state of an item, conditioned on the states seen.

        Args:
            item: The item that is about to be picked.
            seen: The state of each item picked so far.

        Returns:
            A mapping from hashable states to their probabilities, which must add up to 1.
        """

    @abstractmethod
    def utility(self, seen: Mapping[Any, Any]) -> float:
        """Return the utility of the picked items in their observed states.

        Args:
            seen: The state of each item picked so far, which may be none of them.

        Returns:
            A finite number, to be maximised.
        """


Seen = frozenset[tuple[int, Hashable]]  # a partial realization, as (item index, state) pairs


class Move(NamedTuple):
    """One outcome of a pick: its probability, its marginal gain, and the situation after it."""

    chance: float
    gain: float
    situation: Any


class ObjectiveMoves:
    """An objective as transitions between partial realizations, with its return values checked.

    Items are identified by index.
    """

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
        """Return whether the item has not been picked yet."""
        return all(item != picked for picked, _ in seen)

    def outcomes(self, seen: Seen, item: int) -> list[tuple[float, Seen]]:
        """Return each outcome of picking the item, as (probability, partial realization)."""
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
        """Return the item's expected marginal gain, conditioned on `seen`."""
        return sum(move.chance * move.gain for move in self.moves(seen, item))

    def named(self, seen: Seen) -> dict[Any, Any]:
        """Return a partial realization in the form that the objective takes: {item: state}."""
        return {self.items[item]: state for item, state in sorted(seen, key=lambda pair: pair[0])}
