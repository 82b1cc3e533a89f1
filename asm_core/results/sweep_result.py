"""A sweep's result, and the tables made from it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from asm_core.arrays import Floats
from asm_core.display import notebook
from asm_core.policies.plan import Plan
from asm_core.policies.trained import Trained
from asm_core.results.bounds import Bounds
from asm_core.results.intervals import Estimate, estimate
from asm_core.results.spreadsheet import to_csv

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Outcome(NamedTuple):
    """One plan's scores on one test task, by measure."""

    mean: dict[str, float]
    by_world: dict[str, Floats]  # the scores in the first few worlds (realizations)
    answer_seconds: float = np.nan  # the running time, measured on one task only


class TaskResult(NamedTuple):
    """Every plan's outcome on one test task."""

    outcomes: dict[Plan, Outcome]
    notes: tuple[str, ...] = ()
    footprint: int = 0  # the bytes that the task's samples took


@dataclass(frozen=True, eq=False, repr=False)
class SweepResult:
    """The result of `sweep`.

    Attributes:
        table: A DataFrame of scores, with a row for each policy, k, l and limit on waits.
        seeds: A DataFrame of the initial sets, with a row for each seed.
        notes: Caveats about the table.
    """

    plans: tuple[Plan, ...]  # those asked for; GT is always run, as the baseline
    measure: str
    labels: Sequence[Hashable]
    trained: Trained
    tasks: tuple[TaskResult, ...]
    has_one_task: bool = False  # in the whole sweep; intervals are then over that task's worlds
    bounds: Bounds | None = None
    basis: str = ""  # a sentence on where the tasks come from

    @cached_property
    def table(self) -> pd.DataFrame:
        """The scores, in a row for each policy, k, l and limit on waits.

        After `policy`, `k` and `l` comes the mean `spread` (`utility` for your own objective),
        with its 95% confidence interval from `ci_low` to `ci_high`. `gain_over_gt`, `gain_ci_low`
        and `gain_ci_high` give the paired difference from GT. The profit objective adds the same
        six for profit. The last columns are `picks_left`, `waits` and `answer_seconds`.
        """
        return pd.DataFrame([self._row(plan) for plan in self.plans])

    @cached_property
    def seeds(self) -> pd.DataFrame:
        """Every initial set, in a row for each seed.

        The columns are `policy`, `k`, `l`, `training`, `pick` and `seed`. A random initial set is
        trained several times, and `training` numbers those from 1.
        """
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
        """Caveats about the table."""
        notes = [*self.trained.notes, *(note for task in self.tasks for note in task.notes)]
        if self.has_one_task:
            notes.append(
                "With one new product (one test task), the intervals cover its luck alone."
            )
        return tuple(dict.fromkeys(notes))

    def to_csv(self) -> str:
        """Return `table` as CSV text."""
        return to_csv(self.table)

    def figure(self, k: int | None = None) -> Figure:
        """Return the dashboard's Plotly chart of these scores.

        It is against l or, if the sweep has one l for each of several k, against k.

        Args:
            k: The budget to chart against l, for a sweep that varies both k and l.

        Raises:
            InputError: The sweep varies both and `k` is not given, or it has no such k.
        """
        return notebook().sweep_figure(self, k)

    def _repr_html_(self) -> str:
        return str(notebook().sweep_html(self))

    def units(self, plan: Plan, measure: str | None = None) -> Floats:
        """Return a plan's observations: its mean by test task or, with one task, by world."""
        measure = measure or self.measure
        if self.has_one_task:
            return self.tasks[0].outcomes[plan].by_world[measure]
        return np.array([task.outcomes[plan].mean[measure] for task in self.tasks])

    def score(self, plan: Plan, measure: str | None = None) -> Estimate:
        """Return a plan's mean score, with its 95% confidence interval."""
        return estimate(self.units(plan, measure)).within(*self.possible(plan, measure))

    def gain(self, plan: Plan, over: Plan | None = None, measure: str | None = None) -> Estimate:
        """Return a plan's paired difference from the plan `over`, which is GT by default.

        Both ran on the same test tasks and worlds (common random numbers).
        """
        over = over or plan.fixed_list
        (least, most), (their_least, their_most) = (self.possible(p, measure) for p in (plan, over))
        found = estimate(self.units(plan, measure) - self.units(over, measure))
        return found.within(least - their_most, most - their_least)

    def band(self, plan: Plan) -> Estimate:
        """Return a chart's band: the interval of the gain over GT, centred on the plan's mean."""
        mean, gain = self.score(plan).mean, self.gain(plan)
        low, high = (mean + np.nan_to_num(end - gain.mean) for end in gain[1:])
        return Estimate(mean, low, high).within(*self.possible(plan))

    def possible(self, plan: Plan, measure: str | None = None) -> tuple[float, float]:
        """Return lower and upper bounds on the plan's score."""
        if not self.bounds:
            return -np.inf, np.inf
        if plan.traits.order and not (plan.traits.adapts or plan.traits.redraw):
            plan = plan._replace(k=len(self.trained.trainings[plan][0]))  # a list may be shorter
        return self.bounds.of(plan, measure or self.measure)

    def answer_seconds(self, plan: Plan) -> float:
        """Return a plan's running time on one task, or NaN until the timed task is done."""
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
