"""A sweep's result, and the tables made from it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from asm_core.arrays import Floats
from asm_core.policies.plan import Plan
from asm_core.policies.trained import Trained
from asm_core.results.bounds import Bounds
from asm_core.results.intervals import Estimate, estimate
from asm_core.results.spreadsheet import to_csv


class Outcome(NamedTuple):
    """One plan on one test task, by measure."""

    mean: dict[str, float]
    by_world: dict[str, Floats]  # the first few
    answer_seconds: float = np.nan  # measured on one task


class TaskResult(NamedTuple):
    outcomes: dict[Plan, Outcome]
    notes: tuple[str, ...] = ()
    footprint: int = 0


@dataclass(frozen=True, eq=False, repr=False)
class SweepResult:
    """What `sweep` found. Use `table`, `seeds`, `notes` and `to_csv()`."""

    plans: tuple[Plan, ...]  # those asked for; GT is always run, as the baseline
    measure: str
    labels: Sequence[Hashable]
    trained: Trained
    tasks: tuple[TaskResult, ...]
    has_one_task: bool = False  # in all; its worlds are then the units
    bounds: Bounds | None = None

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
        if self.has_one_task:
            notes.append(
                "With one new product (one test task), the intervals cover its luck alone."
            )
        return tuple(dict.fromkeys(notes))

    def to_csv(self) -> str:
        return to_csv(self.table)

    def units(self, plan: Plan, measure: str | None = None) -> Floats:
        """A plan's score on each test task or, if there is only one, in each of its worlds."""
        measure = measure or self.measure
        if self.has_one_task:
            return self.tasks[0].outcomes[plan].by_world[measure]
        return np.array([task.outcomes[plan].mean[measure] for task in self.tasks])

    def score(self, plan: Plan, measure: str | None = None) -> Estimate:
        return estimate(self.units(plan, measure)).within(*self.possible(plan, measure))

    def gain(self, plan: Plan, over: Plan | None = None, measure: str | None = None) -> Estimate:
        """The paired difference from another plan, GT unless told."""
        over = over or plan.fixed_list
        (least, most), (their_least, their_most) = (self.possible(p, measure) for p in (plan, over))
        found = estimate(self.units(plan, measure) - self.units(over, measure))
        return found.within(least - their_most, most - their_least)

    def band(self, plan: Plan) -> Estimate:
        """Gives a plan's mean with the interval of its gain over GT, as the charts draw it."""
        mean, gain = self.score(plan).mean, self.gain(plan)
        low, high = (mean + np.nan_to_num(end - gain.mean) for end in gain[1:])
        return Estimate(mean, low, high).within(*self.possible(plan))

    def possible(self, plan: Plan, measure: str | None = None) -> tuple[float, float]:
        """Gives the least and the most that the plan could score."""
        return self.bounds.of(plan, measure or self.measure) if self.bounds else (-np.inf, np.inf)

    def answer_seconds(self, plan: Plan) -> float:
        """NaN in a partial result, until the timed task is done."""
        timed = (task.outcomes[plan].answer_seconds for task in self.tasks)
        return next((seconds for seconds in timed if not np.isnan(seconds)), np.nan)

    def _row(self, plan: Plan) -> dict[str, Any]:
        row: dict[str, Any] = {"policy": plan.policy, "k": plan.k, "l": plan.l}
        for place, measure in enumerate(self.tasks[0].outcomes[plan].mean):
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
