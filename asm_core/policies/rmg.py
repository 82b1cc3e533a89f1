"""Training for Randomized Meta-Greedy (Adibi, Mokhtari and Hassani, NeurIPS 2020)."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.objectives.combined import MeanOverTasks
from asm_core.objectives.protocol import NOBODY, Belief
from asm_core.policies.lazy_greedy import Ranking
from asm_core.policies.two_phase import Step, padded
from asm_core.workers import Each


def shared_turns(k: int, l: int, random: np.random.Generator) -> tuple[bool, ...]:
    """For each turn of one training, whether it grows the shared set or the private sets."""
    turns: list[bool] = []
    while (shared := sum(turns)) < l:
        private_is_full = len(turns) - shared >= k - l
        turns.append(private_is_full or random.random() < l / k)
    return tuple(turns)


def train_rmg(
    beliefs: Sequence[Belief], turns: list[tuple[bool, ...]], each: Each, show: int = 1
) -> list[Step]:
    """One training for each run. The steps hold the shared picks; the private sets are let go."""
    tasks = [_Task(belief) for belief in beliefs]
    together = MeanOverTasks(tasks, each)
    ranking, steps = Ranking(together), []
    for turn in padded(turns, -1).T:
        if (shared := turn == 1).any():
            leaders = ranking.top(show, shared)
            picks = np.where(shared, leaders.items[:, 0], NOBODY)[:, None]
            together.add(picks)
            steps.append(Step(picks, picks, shared, leaders))
        if (private := turn == 0).any():
            together.each_task(partial(_Task.pick_privately, asked=private))
    return steps


class _Task(Belief):
    """One training task's gains on top of the shared set and its own private set."""

    def __init__(self, belief: Belief) -> None:
        self._belief, self._ranking = belief, Ranking(belief)
        # The runs and items that are held privately and not shared.
        self._holders, self._held = np.empty((2, 0), np.int64)

    def ceilings(self) -> Floats:
        return np.maximum(self._belief.ceilings(), 0)

    def gains(self, items: Ints, asked: Flags) -> Floats:
        """An item that the task holds privately adds nothing here, but may still be shared."""
        gains = self._belief.gains(items, asked)
        if len(self._held):
            order = items.argsort()
            places = order[items.searchsorted(self._held, sorter=order) % len(items)]
            listed = items[places] == self._held
            gains[self._holders[listed], places[listed]] = 0
        return gains

    def add(self, picks: Ints) -> None:
        self._belief.add(picks)
        still = self._held != picks[self._holders, 0]
        self._holders, self._held = self._holders[still], self._held[still]

    def pick_privately(self, asked: Flags) -> None:
        best = self._ranking.top(1, asked)
        picks = np.where(asked[:, None] & (best.gains > -np.inf), best.items, NOBODY)
        self._belief.add(picks)
        runs = np.flatnonzero(picks >= 0)
        self._holders = np.concatenate([self._holders, runs])
        self._held = np.concatenate([self._held, picks[runs, 0]])
