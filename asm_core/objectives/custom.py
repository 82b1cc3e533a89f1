"""The problem that runs the policies on a user's own `Objective`.

Marginal gains are expectations over partial realizations (`Seen`). Policies are evaluated by Monte
Carlo simulation, in which each world (a realization) fixes the items' states.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cache, lru_cache, partial
from itertools import accumulate
from typing import Any

import numpy as np

from asm_core import chance
from asm_core.arrays import Flags, Floats, Ints
from asm_core.chance import Stream
from asm_core.errors import InputError
from asm_core.objectives.all_gains import check_own_gains, has_own_gains, own_gains, plain_gains
from asm_core.objectives.objective import Objective, ObjectiveMoves, Seen
from asm_core.objectives.protocol import RUNS, Estimator, Model, Worlds, check_task
from asm_core.settings import Settings

_POSSIBILITIES = 256  # non-adaptive gains are exact up to this many outcomes, then sampled
_KEPT_GAINS = 2**16  # the capacity of each task's LRU cache, in marginal gains


class CustomProblem:
    """A problem made of your own objectives, one for each task, over the same items.

    Pass it to `train`, `sweep` or `exact_table`. Every policy works on it but "degree" and
    "learner", which need a network.

    Args:
        training: An `Objective` for each training task.
        testing: An `Objective` for each test task. Without it, policies are tested on the training
            tasks.
        rounds: The number of Monte Carlo simulations per test task. Use 1 if no state is random.
        seed: The random seed.

    Raises:
        InputError: If a list of tasks is empty, the tasks' items differ or repeat, a number is out
            of range, or an objective's own `gains` disagrees with its `utility`.

    Example:
        >>> from asm_core import train
        >>> class Sensors(Objective):
        ...     items = ["roof", "cellar"]
        ...
        ...     def states(self, item, seen):
        ...         return {"works": 0.75, "fails": 0.25}
        ...
        ...     def utility(self, seen):
        ...         return sum(state == "works" for state in seen.values())
        >>> policy = train(CustomProblem([Sensors()]), "tgp", k=2, l=1)
        >>> [(pick.item, pick.expected) for pick in policy.run(task=0).picks]
        [('roof', 0.75), ('cellar', 0.75)]
    """

    measure, basis, task_knowledge = "utility", "Based on your own objectives.", ""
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
        self.own_test_count = self.test_count
        self.cautions: tuple[str, ...] = ()
        checked = Settings(
            train_tasks=self.train_count, test_tasks=self.test_count, rounds=rounds, seed=seed
        )
        self.rounds, self.seed, self.memory = rounds, seed, checked.memory_mb * 2**20
        self.labels: Sequence[Hashable] = tuple(self.training[0].items)
        self.names: Sequence[str] = [*map(str, self.labels)]
        self._positions = {label: position for position, label in enumerate(self.labels)}
        if len(self._positions) < len(self.labels):
            raise InputError("An objective lists the same item twice.")
        objectives = (*self.training, *(() if testing is None else self.testing))
        for number, objective in enumerate(objectives):
            self._check(objective, number)

    def _check(self, objective: Objective, offset: int = 0) -> None:
        """Check an objective's items, and spot-check its own `gains` if it has them."""
        moves = self._moves(objective)
        if has_own_gains(moves):
            check_own_gains(moves, offset)

    def _moves(self, task: Any) -> ObjectiveMoves:
        """Return the moves of a task, which is an `Objective` or a test task's number."""
        if not isinstance(task, Objective):
            task = self.testing[check_task(task, self.test_count)]
        if tuple(task.items) != self.labels:
            raise InputError("Every task must have the same items, in the same order.")
        return ObjectiveMoves(task)

    def position(self, label: Hashable) -> int:
        """Return the index of this item."""
        if label not in self._positions:
            raise InputError(f"There is no item called {label!r}.")
        return self._positions[label]

    def with_tests(self, count: int) -> "CustomProblem":
        """Return the problem unchanged, since it cannot generate further test tasks."""
        return self

    def by_degree(self) -> Ints:
        """Raise an InputError, since degrees need a network."""
        raise InputError("The policy 'degree' needs a network.")

    def training_model(self, number: int) -> Model:
        """Return a model of a training task."""
        return _Model(self._moves(self.training[number]))

    def model(self, task: Any) -> Model:
        """Return a model of a task, given by test number or as an `Objective`."""
        if isinstance(task, Objective):
            self._check(task)
        return _Model(self._moves(task))

    def learner(self) -> Model:
        """Raise an InputError, since the learner needs a network."""
        raise InputError(
            "The policy 'learner' learns a product from its cascades, so it needs a network. With "
            "your own objective, 'gt' is the policy that does not know the new task."
        )

    def worlds(self, task: int) -> Callable[[Ints], Worlds]:
        """Return a function that makes a test task's worlds from a world number for each run."""
        moves = self._moves(task)

        @lru_cache(RUNS)
        def uniforms(world: int) -> Floats:
            return chance.generator(self.seed, Stream.WORLD, task, world).random(moves.size)

        return lambda numbers: _Worlds(moves, numbers.tolist(), uniforms)

    def reporter(self) -> Callable[[Ints, Any], list[Seen]]:
        """Return a function that turns one real campaign's successive reports into outcomes."""
        seen: dict[int, Hashable] = {}

        def report(picks: Ints, states: Mapping[Hashable, Hashable]) -> list[Seen]:
            for item in picks.tolist():
                if not isinstance(states, Mapping) or self.labels[item] not in states:
                    raise InputError(f"Report {{item: state}}, with {self.labels[item]!r} in it.")
            seen.update((item, states[self.labels[item]]) for item in picks.tolist())
            return [frozenset(seen.items())]

        return report


class _Model:
    """A model of one objective, which caches the marginal gains for each partial realization."""

    notes: tuple[str, ...] = ()
    footprint, is_rough = 0, False

    def __init__(self, moves: ObjectiveMoves) -> None:
        self.moves = moves
        gains = partial(own_gains if has_own_gains(moves) else plain_gains, moves)
        self.gains = lru_cache(_KEPT_GAINS // max(moves.size, 8))(gains)

    def estimator(self, runs: int, *, watching: bool) -> Estimator:
        return _Estimator(self, runs)


class _Estimator(Estimator):
    """An estimator that keeps, for each run, a distribution over partial realizations.

    A run that has observed all its picks has just one.
    """

    def __init__(self, model: _Model, runs: int) -> None:
        self._model = model
        self._unseen: list[list[int]] = [[] for _ in range(runs)]
        self._possible: list[dict[Seen, float]] = [{model.moves.start: 1.0}] * runs

    def upper_bounds(self) -> Floats:
        return np.full(self._model.moves.size, np.inf)

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        gains = np.zeros((len(asked), len(items)))
        alike: dict[tuple[tuple[Seen, float], ...], list[int]] = defaultdict(list)
        for run in np.flatnonzero(asked).tolist():
            while self._unseen[run]:  # deferred until now, as most picks are observed first
                item = self._unseen[run].pop(0)
                self._possible[run] = self._after_unseen_pick(self._possible[run], item)
            alike[tuple(self._possible[run].items())].append(run)
        for possible, runs in alike.items():
            mean = sum(weight * self._model.gains(seen) for seen, weight in possible)
            gains[runs] = np.take(mean, items)
        return gains

    def add(self, picks: Ints) -> None:
        for unseen, row in zip(self._unseen, picks.tolist(), strict=True):
            unseen += [item for item in row if item >= 0]

    def observe(self, outcome: list[Seen], runs: Flags) -> None:
        for run in np.flatnonzero(runs).tolist():
            self._possible[run], self._unseen[run] = {outcome[run]: 1.0}, []

    def _after_unseen_pick(self, possible: dict[Seen, float], item: int) -> dict[Seen, float]:
        """Return the distribution after an unobserved pick, resampled if it grows too large."""
        after: dict[Seen, float] = defaultdict(float)
        for seen, weight in possible.items():
            if not self._model.moves.is_open(seen, item):
                return possible
            for odds, situation in self._model.moves.outcomes(seen, item):
                after[situation] += weight * odds
        if len(after) <= _POSSIBILITIES:
            return after
        weights = np.array(list(after.values()))
        counts = np.random.default_rng(item).multinomial(_POSSIBILITIES, weights / weights.sum())
        return {seen: n / _POSSIBILITIES for seen, n in zip(after, counts, strict=True) if n}


class _Worlds:
    """The worlds of a custom task. In each, one uniform number per item decides its state."""

    def __init__(
        self, moves: ObjectiveMoves, worlds: list[int], uniforms: Callable[[int], Floats]
    ) -> None:
        self._moves, self._worlds, self._uniforms = moves, worlds, uniforms
        self._seen = [moves.start] * len(worlds)

    def play(self, picks: Ints) -> list[Seen]:
        outcomes_of = cache(self._moves.outcomes)  # many runs make the same move
        for run, row in enumerate(picks.tolist()):
            for item in (item for item in row if item >= 0):
                outcomes, which = outcomes_of(self._seen[run], item), 0
                if len(outcomes) > 1:
                    bounds = [*accumulate(odds for odds, _ in outcomes[:-1])]
                    which = bisect_right(bounds, self._uniforms(self._worlds[run])[item])
                self._seen[run] = outcomes[which][1]
        return list(self._seen)

    def scores(self) -> dict[str, Floats]:
        return {"utility": np.array([*map(cache(self._moves.utility), self._seen)])}
