"""Runs every policy on a user's `Objective`."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from asm_core import chance
from asm_core.arrays import Flags, Floats, Ints
from asm_core.chance import Stream
from asm_core.errors import InputError
from asm_core.objectives.objective import Objective, ObjectiveMoves, Seen
from asm_core.objectives.protocol import Estimator, Model, Worlds, check_task
from asm_core.settings import Settings

_POSSIBILITIES = 256  # a blind policy's gains are exact up to this many outcomes, then sampled


class CustomProblem:
    """Your own objectives, one for each task, over the same items.

    Without `testing`, policies are tested on the training tasks.
    """

    measure, basis, told = "utility", "Based on your own objectives.", ""
    addresses: Sequence[str] = ()
    has_network = can_invent = False

    def __init__(
        self,
        training: Sequence[Objective],
        testing: Sequence[Objective] | None = None,
        *,
        rounds: int = 100,
        seed: int = 0,
    ) -> None:
        self.training = list(training)
        self.testing = self.training if testing is None else list(testing)
        self.train_count, self.test_count = len(self.training), len(self.testing)
        checked = Settings(
            train_tasks=self.train_count, test_tasks=self.test_count, rounds=rounds, seed=seed
        )
        self.rounds, self.seed, self.memory = rounds, seed, checked.memory_mb * 2**20
        self.labels: Sequence[Hashable] = tuple(self.training[0].items)
        self.names: Sequence[str] = [*map(str, self.labels)]
        self._positions = {label: position for position, label in enumerate(self.labels)}
        if len(self._positions) < len(self.labels):
            raise InputError("An objective lists the same item twice.")
        for objective in (*self.training, *self.testing):
            self._moves(objective)

    def _moves(self, task: Any) -> ObjectiveMoves:
        if not isinstance(task, Objective):
            task = self.testing[check_task(task, self.test_count)]
        if tuple(task.items) != self.labels:
            raise InputError("Every task must have the same items, in the same order.")
        return ObjectiveMoves(task)

    def position(self, label: Hashable) -> int:
        if label not in self._positions:
            raise InputError(f"There is no item called {label!r}.")
        return self._positions[label]

    def with_tests(self, count: int) -> "CustomProblem":
        return self

    def by_degree(self) -> Ints:
        raise InputError("The policy 'degree' needs a network.")

    def training_model(self, number: int) -> Model:
        return self.model(self.training[number])

    def model(self, task: Any) -> Model:
        return _Model(self._moves(task))

    def learner(self) -> Model:
        raise InputError(
            "The policy 'learner' learns a product from its cascades, so it needs a network. With "
            "your own objective, 'gt' is the policy that does not know the new task."
        )

    def worlds(self, task: int) -> Callable[[Ints], Worlds]:
        moves = self._moves(task)

        def luck(world: int) -> Floats:
            return chance.generator(self.seed, Stream.WORLD, task, world).random(moves.size)

        return lambda numbers: _Worlds(moves, [luck(world) for world in numbers.tolist()])

    def reporter(self) -> Callable[[Ints, Any], list[Seen]]:
        """Turns one real campaign's picks and reports, in turn, into outcomes."""
        seen: dict[int, Hashable] = {}

        def report(picks: Ints, states: Mapping[Hashable, Hashable]) -> list[Seen]:
            for item in picks.tolist():
                if not isinstance(states, Mapping) or self.labels[item] not in states:
                    raise InputError(f"Report {{item: state}}, with {self.labels[item]!r} in it.")
            seen.update((item, states[self.labels[item]]) for item in picks.tolist())
            return [frozenset(seen.items())]

        return report


class _Model:
    notes: tuple[str, ...] = ()
    footprint, is_rough = 0, False

    def __init__(self, moves: ObjectiveMoves) -> None:
        self.moves = moves
        self.gains = lru_cache(maxsize=8192)(self._gains)

    def _gains(self, seen: Seen) -> Floats:
        return np.array(
            [
                sum(move.chance * move.gain for move in self.moves.moves(seen, item))
                if self.moves.is_open(seen, item)
                else -np.inf
                for item in range(self.moves.size)
            ]
        )

    def estimator(self, runs: int, *, watching: bool) -> Estimator:
        return _Estimator(self, runs)


class _Estimator(Estimator):
    """For each run, the situations it may be in, with their chances: one, once it has looked."""

    def __init__(self, model: _Model, runs: int) -> None:
        self._model = model
        self._unseen: list[list[int]] = [[] for _ in range(runs)]
        self._possible: list[dict[Seen, float]] = [{model.moves.start: 1.0}] * runs

    def ceilings(self) -> Floats:
        return np.full(self._model.moves.size, np.inf)

    def gains(self, items: Ints, asked: Flags) -> Floats:
        gains = np.zeros((len(asked), len(items)))
        for run in np.flatnonzero(asked):
            while self._unseen[run]:  # imagined only now, as most picks are seen first
                self._possible[run] = self._imagine(self._possible[run], self._unseen[run].pop(0))
            for seen, weight in self._possible[run].items():
                gains[run] += weight * self._model.gains(seen)[items]
        return gains

    def add(self, picks: Ints) -> None:
        for run, place in zip(*np.nonzero(picks >= 0), strict=True):
            self._unseen[run].append(int(picks[run, place]))

    def observe(self, outcome: list[Seen], runs: Flags) -> None:
        for run in np.flatnonzero(runs):
            self._possible[run], self._unseen[run] = {outcome[run]: 1.0}, []

    def _imagine(self, possible: dict[Seen, float], item: int) -> dict[Seen, float]:
        after: dict[Seen, float] = defaultdict(float)
        for seen, weight in possible.items():
            if not self._model.moves.is_open(seen, item):
                return possible
            for move in self._model.moves.moves(seen, item):
                after[move.situation] += weight * move.chance
        if len(after) <= _POSSIBILITIES:
            return after
        weights = np.array(list(after.values()))
        counts = np.random.default_rng(item).multinomial(_POSSIBILITIES, weights / weights.sum())
        return {seen: n / _POSSIBILITIES for seen, n in zip(after, counts, strict=True) if n}


class _Worlds:
    """A world is one uniform number for each item, which settles that item's state."""

    def __init__(self, moves: ObjectiveMoves, luck: list[Floats]) -> None:
        self._moves, self._luck = moves, luck
        self._seen = [moves.start] * len(luck)

    def play(self, picks: Ints) -> list[Seen]:
        for run, place in zip(*np.nonzero(picks >= 0), strict=True):
            item = int(picks[run, place])
            moves = self._moves.moves(self._seen[run], item)
            bounds = np.cumsum([move.chance for move in moves[:-1]])
            self._seen[run] = moves[
                np.searchsorted(bounds, self._luck[run][item], "right")
            ].situation
        return list(self._seen)

    def scores(self) -> dict[str, Floats]:
        return {"utility": np.array([self._moves.utility(seen) for seen in self._seen])}
