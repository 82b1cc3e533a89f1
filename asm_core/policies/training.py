"""The first phase: choosing initial sets from the training tasks.

By default this is greedy on the mean marginal gain over those tasks (lines 2–3 of Algorithm 1), run
by the loop in `two_phase.py`. A "training" is the sequence of picks that built one initial set.
"""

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

TRAININGS = 16  # independent draws of a random initial set, to average over


class TrainingPick(NamedTuple):
    """One pick of an initial set, with the top items and their mean marginal gains.

    A pick that was not chosen by gain has no top items, and a replay leaves it out of the training.
    """

    item: int
    top_items: Ints
    gains: Floats


Training = tuple[TrainingPick, ...]  # the picks of one initial set, in order
Sizes = list[tuple[int, int]]  # (k, l)
RandomTrainings = list[tuple[int, int, np.random.Generator]]  # k, l and one training's generator


class Trainer:
    """The training tasks' samples, with methods that build any policy's initial sets from them."""

    def __init__(
        self,
        problem: Problem,
        workers: Workers,
        show: int = 1,
        tasks: int | None = None,
        only: int | None = None,
    ) -> None:
        """Sample the training tasks, or the first `tasks` of them.

        Each pick records `show` top items. `only` draws just the random training with that index.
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
        """Run the greedy loop on the mean marginal gain over the training tasks."""
        return drive(
            two_phase(MeanOverTasks(self.estimators(len(runs)), self.each), runs, self.show)
        )

    def greedy(self, size: int) -> Training:
        """Return the first `size` greedy picks. They are cached, as all sizes share a prefix."""
        if size > len(self._greedy):
            self._greedy = _training(self.on_the_mean([Run(batches=(size,))]), 0)
        return self._greedy[:size]

    def greedy_after(self, initial: tuple[int, ...], size: int) -> Training:
        """Return `size` further greedy picks, starting from the set `initial`."""
        return _training(self.on_the_mean([Run(initial, (size,))]), 0) if size else ()

    def drawn(
        self, sizes: Sizes, draw: Callable[[RandomTrainings], list[Step]]
    ) -> list[list[Training]]:
        """Return the random trainings of each (k, l). `draw` runs a group of them in lockstep."""
        found: dict[tuple[int, int], list[Training]] = {size: [] for size in sizes}
        seed, stream = self.problem.seed, Stream.TRAINING_DRAW
        draws = [
            (k, l, chance.generator(seed, stream, k, l, number))
            for k, l in sorted(found, key=lambda size: size[0])  # so a group has similar lengths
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
