"""A plan with its people, its figures and its words."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from asm_core.advice import words
from asm_core.advice.adviser import choose, signed_up, usual_training
from asm_core.advice.limits import Limits
from asm_core.errors import InputError
from asm_core.objectives.protocol import Problem
from asm_core.policies.catalogue import Point
from asm_core.results.intervals import Estimate, estimate
from asm_core.results.spreadsheet import to_csv
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import number, person
from asm_core.runs.trained_policy import TrainedPolicy


class Figure(NamedTuple):
    title: str
    value: str
    interval: str


@dataclass(frozen=True, repr=False)
class Advice:
    """What `recommend` found. `policy` is None when the advice is to seed nobody."""

    policy: str | None
    k: int
    l: int
    waits: int
    initial_set: list[Hashable]
    batches: tuple[int, ...]
    expected: Estimate
    gain_over_gt: Estimate
    gain_over_degree: Estimate | None  # None where there is no network
    basis: str
    sentence: str
    notes: tuple[str, ...]
    _point: Point | None
    _names: list[str]
    _measure: str
    _told: Callable[[], TrainedPolicy] | None = field(compare=False)

    def start(self, task: Any = None, *, like: int | str | None = None) -> Any:
        """Begin a real campaign under this plan, as a trained policy's `start` does."""
        if self._told is None:
            raise InputError("The advice is to seed nobody, so there is no campaign to start.")
        return self._told().start(task, like=like)

    def to_csv(self) -> str:
        """A row for each person signed up in advance, then one for each later batch."""
        rows = [
            (1, "in advance", 1, name, label)
            for name, label in zip(self._names, self.initial_set, strict=True)
        ]
        first_wait = int(bool(self.waits and self.initial_set))
        for waits, size in enumerate(self.batches, first_wait):
            when = f"after wait {waits}" if waits else "once the product is known"
            rows.append((waits + 1, when, size, "", ""))
        columns = ["launch", "chosen", "seeds", "name", "id"]
        return to_csv(pd.DataFrame(rows, columns=columns, dtype=object))

    def __repr__(self) -> str:
        steps = [f"{at}. {title}: {text}" for at, (title, text) in enumerate(steps_of(self), 1)]
        figures = [f"{title}: {value} ({interval})" for title, value, interval in figures_of(self)]
        parts = [[self.sentence], steps, figures, [self.basis, *self.notes]]
        return "\n\n".join("\n".join(lines) for lines in parts if lines)


def advise(problem: Problem, result: SweepResult, limits: Limits) -> Advice:
    choice = choose(result, limits)
    point, k = choice.point, choice.best.k
    people = signed_up(result, point) if point else []
    units = result.units(point) if point else 0 * result.units(choice.best)
    best_connected = Point("degree", k, k)
    has_draws = point and people and len(result.trained.trainings[point]) > 1
    return Advice(
        policy=point.policy if point else None,
        k=k,
        l=point.l if point else 0,
        waits=point.waits if point else 0,
        initial_set=[problem.labels[item] for item in people],
        batches=words.later_batches(point) if point else (),
        expected=estimate(units),
        gain_over_gt=estimate(units - result.units(Point("gt", k, k))),
        gain_over_degree=estimate(units - result.units(best_connected))
        if best_connected in result.points
        else None,
        basis=problem.basis,
        sentence=words.sentence(result, choice, limits, len(people)),
        notes=(*result.notes, *[words.DRAWN_LIST] * bool(has_draws)),
        _point=point,
        _names=[problem.names[item] for item in people],
        _measure=result.measure,
        _told=partial(_told, problem, result, point) if point else None,
    )


def _told(problem: Problem, result: SweepResult, point: Point) -> TrainedPolicy:
    """With the people that the advice names. A learner who is told the product is TGP."""
    attempt = usual_training(result, point)
    training = result.trained.trainings[point][attempt]
    point = point._replace(policy="tgp") if point.learns else point
    return TrainedPolicy(problem, point, training, (), attempt)


def point_of(advice: Advice) -> Point | None:
    return advice._point


def steps_of(advice: Advice) -> list[words.Step]:
    return words.steps(advice._point, [*map(person, advice._names)]) if advice._point else []


def figures_of(advice: Advice) -> list[Figure]:
    """A gain over the plan itself is left out."""

    def figure(title: str, found: Estimate, sign: str = "+") -> Figure:
        unit = " people" if advice._measure == "spread" else ""
        return Figure(title, number(found.mean, sign) + unit, words.interval(found, sign))

    figures = []
    if advice.policy:
        title = "reach" if advice._measure == "spread" else advice._measure
        figures.append(figure(f"Expected {title}", advice.expected, ""))
    if advice.policy != "gt":
        figures.append(figure("Gain over one fixed list", advice.gain_over_gt))
    if advice.policy != "degree" and advice.gain_over_degree:
        figures.append(figure("Gain over the best connected", advice.gain_over_degree))
    return figures
