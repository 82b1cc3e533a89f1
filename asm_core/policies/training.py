"""The first phase: initial sets from past products."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from asm_core import chance
from asm_core.arrays import Floats, Ints
from asm_core.chance import Stream
from asm_core.objectives.combined import MeanOverTasks
from asm_core.objectives.protocol import NOBODY, RUNS, Estimator, Problem
from asm_core.policies.two_phase import Run, Step, drive, two_phase
from asm_core.workers import Workers

TRAININGS = 16  # of a random initial set, to average over


class TrainingPick(NamedTuple):
    """One pick of an initial set, with the leading items and their mean gains.

    A pick that was not ranked has no leaders, and a replay leaves it out of the training.
    """

    item: int
    top_items: Ints
    gains: Floats


Training = tuple[TrainingPick, ...]  # the picks of one initial set, in order
Sizes = list[tuple[int, int]]  # (k, l)
RandomTrainings = list[tuple[int, int, np.random.Generator]]  # k, l and one training's luck


class Trainer:
    """Holds the training tasks' samples, and builds initial sets on them for any policy."""

    def __init__(
        self,
        problem: Problem,
        workers: Workers,
        show: int = 1,
        tasks: int | None = None,
        only: int | None = None,
    ) -> None:
        """Sample the training tasks, or the first `tasks` of them.

        Each pick lists `show` leaders. `only` draws just the training of that number.
        """
        self.problem, self.each, self.show = problem, workers.each, show
        self._models = workers.each(problem.training_model, range(tasks or problem.train_count))
        self._numbers = range(TRAININGS) if only is None else [only]
        self._greedy: Training = ()

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(note for model in self._models for note in model.notes))

    def estimators(self, runs: int) -> list[Estimator]:
        return [model.estimator(runs, watching=False) for model in self._models]

    def on_the_mean(self, runs: list[Run]) -> list[Step]:
        """Drive runs on the mean gain over the training tasks."""
        return drive(
            two_phase(MeanOverTasks(self.estimators(len(runs)), self.each), runs, self.show)
        )

    def greedy(self, size: int) -> Training:
        """Return the first `size` picks of greedy on the mean, which all sizes share."""
        if size > len(self._greedy):
            self._greedy = _training(self.on_the_mean([Run(batches=(size,))]), 0)
        return self._greedy[:size]

    def greedy_after(self, initial: tuple[int, ...], size: int) -> Training:
        """Return `size` picks of greedy on the mean, on top of these items."""
        return _training(self.on_the_mean([Run(initial, (size,))]), 0) if size else ()

    def drawn(
        self, sizes: Sizes, draw: Callable[[RandomTrainings], list[Step]]
    ) -> list[list[Training]]:
        """Return each size's random trainings. `draw` makes a group of them side by side."""
        found: dict[tuple[int, int], list[Training]] = {size: [] for size in sizes}
        seed, stream = self.problem.seed, Stream.TRAINING_DRAW
        draws = [
            (k, l, chance.generator(seed, stream, k, l, number))
            for k, l in sorted(found, key=lambda size: size[0])  # so that a group ends together
            for number in self._numbers
        ]
        for first in range(0, len(draws), RUNS):
            group = draws[first : first + RUNS]
            steps = draw(group)
            for run, (k, l, _) in enumerate(group):
                found[k, l].append(_training(steps, run))
        return [found[size] for size in sizes]


def train_greedily(trainer: Trainer, sizes: Sizes) -> list[list[Training]]:
    order = trainer.greedy(max((l for _, l in sizes), default=0))
    return [[order[:l]] for _, l in sizes]


def _training(steps: list[Step], run: int) -> Training:
    return tuple(
        TrainingPick(int(step.picks[run, 0]), step.top_items.items[run], step.top_items.gains[run])
        for step in steps
        if step.top_items and step.picks[run, 0] != NOBODY
    )
