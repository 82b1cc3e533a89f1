"""A sweep's result, and the tables made from it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from asm_core.arrays import Floats
from asm_core.policies.plan import Plan
from asm_core.policies.training import Trained
from asm_core.results.intervals import Estimate, estimate
from asm_core.results.spreadsheet import to_csv


@dataclass(frozen=True)
class TaskResult:
    scores: dict[str, Floats]  # by measure: the mean over worlds, for each plan
    by_world: dict[str, Floats] | None  # kept when this is the only task, for the intervals
    answer_seconds: Floats | None  # measured on one task
    notes: tuple[str, ...]
    footprint: int


@dataclass(frozen=True, eq=False, repr=False)
class SweepResult:
    """What `sweep` found. Use `table`, `seeds`, `notes` and `to_csv()`."""

    plans: tuple[Plan, ...]  # those asked for; GT is always run, as the baseline
    measure: str
    labels: Sequence[Hashable]
    trained: Trained
    tasks: tuple[TaskResult, ...]

    @cached_property
    def table(self) -> pd.DataFrame:
        """One row for each policy, k, l and limit on waits."""
        return pd.DataFrame([self._row(plan) for plan in self.plans])

    @cached_property
    def seeds(self) -> pd.DataFrame:
        """Every initial set, one row for each seed. A random set has several trainings."""
        rows = [
            (*plan[:3], number + 1, place + 1, self.labels[choice.item])
            for plan in {plan[:3]: plan for plan in self.plans}.values()
            for number, training in enumerate(self.trained.trainings[plan])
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

    def units(self, plan: Plan, measure: str | None = None) -> Floats:
        """A plan's score on each test task or, if there is only one, in each of its worlds."""
        return np.asarray(self._units[measure or self.measure][self._row_of[plan]])

    def score(self, plan: Plan, measure: str | None = None) -> Estimate:
        return estimate(self.units(plan, measure))

    def gain(self, plan: Plan, over: Plan | None = None, measure: str | None = None) -> Estimate:
        """The paired difference from another plan, GT unless told."""
        over = over or Plan("gt", plan.k, plan.k)
        return estimate(self.units(plan, measure) - self.units(over, measure))

    def answer_seconds(self, plan: Plan) -> float:
        """NaN in a partial result, until the timed task is done."""
        timed = (task.answer_seconds for task in self.tasks if task.answer_seconds is not None)
        return next((float(seconds[self._row_of[plan]]) for seconds in timed), np.nan)

    @cached_property
    def _row_of(self) -> dict[Plan, int]:
        return {plan: row for row, plan in enumerate(self.trained.trainings)}

    @cached_property
    def _units(self) -> dict[str, Floats]:
        return self.tasks[0].by_world or {
            measure: np.column_stack([task.scores[measure] for task in self.tasks])
            for measure in self.tasks[0].scores
        }

    def _row(self, plan: Plan) -> dict[str, Any]:
        row: dict[str, Any] = {"policy": plan.policy, "k": plan.k, "l": plan.l}
        for place, measure in enumerate(self._units):
            prefix = f"{measure}_" if place else ""
            names = ("ci_low", "ci_high", "gain_over_gt", "gain_ci_low", "gain_ci_high")
            values = (*self.score(plan, measure), *self.gain(plan, measure=measure))
            row.update(zip((measure, *(prefix + name for name in names)), values, strict=True))
        row.update(
            picks_left=plan.k - plan.l,
            waits=plan.waits,
            answer_seconds=self.answer_seconds(plan),
        )
        return row

    def __repr__(self) -> str:
        return repr(self.table)
