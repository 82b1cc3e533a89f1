"""Randomized Meta-Greedy (RMG), of Adibi, Mokhtari and Hassani (2020).

Each training step greedily extends a shared set with probability l/k, and otherwise a private set
for each training task. Only the shared set is kept, as the initial set. At test time,
`two_phase.py` adds k − l seeds greedily for the task, without observing any cascade.
"""

from functools import partial

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.objectives.combined import MeanOverTasks
from asm_core.objectives.protocol import NOBODY, Estimator
from asm_core.policies.lazy_greedy import LazyGreedy
from asm_core.policies.policy import Policy
from asm_core.policies.training import RandomTrainings, Sizes, Trainer, Training
from asm_core.policies.two_phase import Step, padded


def _train(trainer: Trainer, sizes: Sizes) -> list[list[Training]]:
    """Train RMG for each (k, l). At l = 0 or l = k it reduces to greedy on the mean gain."""
    mixed = [(k, l) for k, l in sizes if 0 < l < k]
    drawn = dict(zip(mixed, trainer.drawn(mixed, partial(_draw, trainer)), strict=True))
    return [drawn.get((k, l)) or [trainer.greedy(l)] for k, l in sizes]


def _shared_steps(k: int, l: int, random: np.random.Generator) -> tuple[bool, ...]:
    """Draw one training's steps: True extends the shared set, and False the private sets."""
    steps: list[bool] = []
    while steps.count(True) < l:
        private_is_full = steps.count(False) >= k - l
        steps.append(private_is_full or random.random() < l / k)
    return tuple(steps)


def _draw(trainer: Trainer, group: RandomTrainings) -> list[Step]:
    """Run a group of trainings in lockstep, and return the steps that extend their shared sets."""
    together = MeanOverTasks([*map(_WithPrivateSet, trainer.estimators(len(group)))], trainer.each)
    greedy, steps = LazyGreedy(together), []
    for is_shared in padded((_shared_steps(*draw) for draw in group), -1).T:
        shared, private = is_shared == 1, is_shared == 0
        if shared.any():
            top_items = greedy.top(trainer.show, shared)
            picks = np.where(shared, top_items.items[:, 0], NOBODY)[:, None]
            together.add(picks)
            steps.append(Step(picks, picks, shared, top_items))
        if private.any():
            together.each_task(partial(_WithPrivateSet.pick_privately, asked=private))
    return steps


class _WithPrivateSet(Estimator):
    """One training task's marginal gains, given the shared set and its own private set."""

    def __init__(self, estimator: Estimator) -> None:
        self._estimator, self._greedy = estimator, LazyGreedy(estimator)
        # (run, item) pairs for the items that are in a private set but not in the shared set.
        self._holders, self._held = np.empty((2, 0), np.int64)

    def upper_bounds(self) -> Floats:
        return np.maximum(self._estimator.upper_bounds(), 0)

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        """Return the marginal gains. An item in the private set gains 0, but can be shared."""
        gains = self._estimator.marginal_gains(items, asked)
        if len(self._held):
            order = items.argsort()
            places = order[items.searchsorted(self._held, sorter=order) % len(items)]
            listed = items[places] == self._held
            gains[self._holders[listed], places[listed]] = 0
        return gains

    def add(self, picks: Ints) -> None:
        self._estimator.add(picks)
        still = self._held != picks[self._holders, 0]
        self._holders, self._held = self._holders[still], self._held[still]

    def pick_privately(self, asked: Flags) -> None:
        best = self._greedy.top(1, asked)
        picks = np.where(asked[:, None] & (best.gains > -np.inf), best.items, NOBODY)
        self._estimator.add(picks)
        runs = np.flatnonzero(picks >= 0)
        self._holders = np.concatenate([self._holders, runs])
        self._held = np.concatenate([self._held, picks[runs, 0]])


RMG = Policy(
    "RMG",
    "Knows the product only (RMG)",
    "Not watching (RMG)",
    adapts=True,
    knows_task=True,
    draws_at_random=True,
    train=_train,
    training_rule="add who best fits every past plan",
    builds_on="the seeds each has so far",
)
