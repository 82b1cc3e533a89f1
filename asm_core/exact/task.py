"""Exact expectations for one task, by dynamic programming over partial realizations.

A `situation` is a partial realization, and a `Move` is one outcome of a pick.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any, Protocol

from asm_core.errors import InputError
from asm_core.objectives.objective import Move

MOST_ITEMS, MOST_OUTCOMES = 12, 3_000_000
TIE = 1e-12


class Moves(Protocol):
    """A task as the exact solver needs it: partial realizations, and transitions between them."""

    size: int
    start: Any

    def utility(self, situation: Any) -> float: ...

    def is_open(self, situation: Any, item: int) -> bool: ...

    def moves(self, situation: Any, item: int) -> list[Move]: ...


class OutcomeLimit:
    """A budget of enumerated outcomes, which raises an InputError when it is exceeded."""

    def __init__(self, most: float) -> None:
        self._used, self._most = 0, most

    def spend(self, outcomes: int) -> None:
        self._used += outcomes
        if self._used > self._most:
            raise InputError(
                f"Too large to solve exactly: it needs more than {self._most:,} outcomes "
                "listed. Use fewer seeds, tasks or arcs."
            )


class ExactTask:
    """The exact values of sets of picks and of adaptive policies in one task, memoised."""

    def __init__(self, moves: Moves, limit: OutcomeLimit) -> None:
        self._source, self._limit = moves, limit
        self.items = range(moves.size)
        self.met_loss = False  # whether any expected marginal gain so far was negative
        self.met_negative_utility = False
        self.moves = cache(self._moves)
        self.outcomes = cache(self._outcomes)
        self.best = cache(self._best)
        self.greedy = cache(self._greedy)

    def _moves(self, situation: Any, item: int) -> list[Move]:
        moves = self._source.moves(situation, item)
        self._limit.spend(len(moves))
        self.met_loss |= sum(move.chance * move.gain for move in moves) < -TIE
        self.met_negative_utility |= any(self._source.utility(m.situation) < -TIE for m in moves)
        return moves

    def _outcomes(self, picks: frozenset[int]) -> tuple[float, dict[Any, float]]:
        """Return a non-adaptive set's expected utility, and its distribution of situations."""
        if not picks:
            return self._source.utility(self._source.start), {self._source.start: 1.0}
        last = max(picks)
        value, before = self.outcomes(picks - {last})
        after: dict[Any, float] = defaultdict(float)
        for situation, chance in before.items():
            moves = self.moves(situation, last)
            self._limit.spend(len(moves))
            for move in moves:
                value += chance * move.chance * move.gain
                after[move.situation] += chance * move.chance
        return value, after

    def value(self, picks: Iterable[int]) -> float:
        return self.outcomes(frozenset(picks))[0]

    def gain(self, picks: frozenset[int], item: int) -> float:
        return self.value(picks | {item}) - self.value(picks)

    def after(self, picks: frozenset[int], rounds: int, shortlist: int | None) -> float:
        """Return the value of a set of picks followed by `rounds` adaptive picks.

        Those are optimal if `shortlist` is None, and otherwise greedy, as in `pick_chances`.
        """
        value, situations = self.outcomes(picks)
        return value + sum(
            chance
            * (self.best(at, rounds) if shortlist is None else self.greedy(at, rounds, shortlist))
            for at, chance in situations.items()
        )

    def open_gains(self, situation: Any) -> dict[int, float]:
        """Return the expected marginal gain of each item that can still be picked."""
        return {
            item: sum(move.chance * move.gain for move in self.moves(situation, item))
            for item in self.items
            if self._source.is_open(situation, item)
        }

    def _best(self, situation: Any, rounds: int) -> float:
        """Return the expected gain of the optimal policy, with up to `rounds` adaptive picks."""
        if rounds == 0:
            return 0.0
        options = (
            gain
            + sum(
                m.chance * self.best(m.situation, rounds - 1) for m in self.moves(situation, item)
            )
            for item, gain in self.open_gains(situation).items()
        )
        return max([0.0, *options])

    def _greedy(self, situation: Any, rounds: int, shortlist: int) -> float:
        """Return the expected gain of the greedy policy, over `rounds` adaptive picks."""
        gains = self.open_gains(situation) if rounds else {}
        if not gains:
            return 0.0
        value = 0.0
        for item, chance in pick_chances(gains, shortlist).items():
            moves = [Move(1, 0, situation)] if item is None else self.moves(situation, item)
            value += chance * sum(
                move.chance * (move.gain + self.greedy(move.situation, rounds - 1, shortlist))
                for move in moves
            )
        return value


def pick_chances(gains: dict[int, float], shortlist: int) -> dict[int | None, float]:
    """Return the probability that a greedy step picks each item, where None is a dummy item.

    With a `shortlist` of 0 it picks the best item. Otherwise it is random greedy: it picks
    uniformly among that many of the best, with a dummy in place of any whose gain is not positive.
    """
    ranked = sorted(gains, key=lambda item: -round(gains[item], 10))
    if shortlist == 0:
        return {ranked[0]: 1.0}
    chances: dict[int | None, float] = {
        item: 1 / shortlist for item in ranked[:shortlist] if gains[item] > TIE
    }
    if len(chances) < shortlist:
        chances[None] = 1 - len(chances) / shortlist
    return chances
