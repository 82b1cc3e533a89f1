"""A sweep's result, and the tables made from it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from asm_core.arrays import Floats
from asm_core.policies.catalogue import Point
from asm_core.policies.training import Trained
from asm_core.results.intervals import Estimate, estimate
from asm_core.results.spreadsheet import to_csv


@dataclass(frozen=True)
class TaskResult:
    scores: dict[str, Floats]  # by measure: the mean over worlds, for each point
    by_world: dict[str, Floats] | None  # kept when this is the only task, for the intervals
    answer_seconds: Floats | None  # measured on one task
    notes: tuple[str, ...]
    footprint: int


@dataclass(frozen=True, eq=False, repr=False)
class SweepResult:
    """What `sweep` found. Use `table`, `seeds`, `notes` and `to_csv()`."""

    points: tuple[Point, ...]  # those asked for; GT is always run, as the baseline
    measure: str
    labels: Sequence[Hashable]
    trained: Trained
    tasks: tuple[TaskResult, ...]

    @cached_property
    def table(self) -> pd.DataFrame:
        """One row for each policy, k, l and limit on waits."""
        return pd.DataFrame([self._row(point) for point in self.points])

    @cached_property
    def seeds(self) -> pd.DataFrame:
        """Every initial set, one row for each seed. A random set has several trainings."""
        rows = [
            (*point[:3], number + 1, place + 1, self.labels[choice.item])
            for point in {point[:3]: point for point in self.points}.values()
            for number, training in enumerate(self.trained.trainings[point])
            for place, choice in enumerate(training)
            if choice.item >= 0
        ]
        columns = ["policy", "k", "l", "training", "pick", "seed"]
        return pd.DataFrame(rows, columns=columns, dtype=object)

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader should know before trusting the table."""
        notes = [*self.trained.notes, *(note for task in self.tasks for note in task.notes)]
        if self.tasks[0].by_world is not None:
            notes.append(
                "With one new product (one test task), the intervals cover its luck alone."
            )
        return tuple(dict.fromkeys(notes))

    def to_csv(self) -> str:
        return to_csv(self.table)

    def units(self, point: Point, measure: str | None = None) -> Floats:
        """A point's score on each test task or, if there is only one, in each of its worlds."""
        return np.asarray(self._units[measure or self.measure][self._row_of[point]])

    def score(self, point: Point, measure: str | None = None) -> Estimate:
        return estimate(self.units(point, measure))

    def gain(self, point: Point, over: Point | None = None, measure: str | None = None) -> Estimate:
        """The paired difference from another point, GT unless told."""
        over = over or Point("gt", point.k, point.k)
        return estimate(self.units(point, measure) - self.units(over, measure))

    def answer_seconds(self, point: Point) -> float:
        """NaN in a partial result, until the timed task is done."""
        timed = (task.answer_seconds for task in self.tasks if task.answer_seconds is not None)
        return next((float(seconds[self._row_of[point]]) for seconds in timed), np.nan)

    @cached_property
    def _row_of(self) -> dict[Point, int]:
        return {point: row for row, point in enumerate(self.trained.trainings)}

    @cached_property
    def _units(self) -> dict[str, Floats]:
        return self.tasks[0].by_world or {
            measure: np.column_stack([task.scores[measure] for task in self.tasks])
            for measure in self.tasks[0].scores
        }

    def _row(self, point: Point) -> dict[str, Any]:
        row: dict[str, Any] = {"policy": point.policy, "k": point.k, "l": point.l}
        for place, measure in enumerate(self._units):
            prefix = f"{measure}_" if place else ""
            names = ("ci_low", "ci_high", "gain_over_gt", "gain_ci_low", "gain_ci_high")
            values = (*self.score(point, measure), *self.gain(point, measure=measure))
            row.update(zip((measure, *(prefix + name for name in names)), values, strict=True))
        row.update(
            picks_left=point.k - point.l,
            waits=point.waits,
            answer_seconds=self.answer_seconds(point),
        )
        return row

    def __repr__(self) -> str:
        return repr(self.table)
