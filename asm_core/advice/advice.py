"""A plan with its people, its figures and its words."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd

from asm_core.advice import words
from asm_core.advice.adviser import choose, usual_training, usual_world
from asm_core.advice.limits import Limits
from asm_core.errors import InputError
from asm_core.objectives.protocol import Problem
from asm_core.policies.plan import Plan
from asm_core.policies.two_phase import Launch
from asm_core.results.intervals import Estimate, estimate
from asm_core.results.spreadsheet import to_csv
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import number, person
from asm_core.runs.trained_policy import TrainedPolicy, campaign_run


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
    _plan: Plan | None
    _launches: tuple[Launch, ...]
    _names: list[str]
    _measure: str
    _trained: TrainedPolicy | None = field(compare=False)

    def start(self, task: Any = None, *, like: int | str | None = None) -> Any:
        """Begin a real campaign under this plan, as a trained policy's `start` does."""
        if self._trained is None:
            raise InputError("The advice is to seed nobody, so there is no campaign to start.")
        return self._trained.start(task, like=like)

    def to_csv(self) -> str:
        """A row for each person signed up in advance, then one for each later batch."""
        rows = [
            (1, "in advance", 1, name, label)
            for name, label in zip(self._names, self.initial_set, strict=True)
        ]
        for waits, launch in enumerate(self._launches):
            if launch.picks:
                when = f"after wait {waits}" if waits else "once the product is known"
                rows.append((waits + 1, when, launch.picks, "", ""))
        columns = ["launch", "chosen", "seeds", "name", "id"]
        return to_csv(pd.DataFrame(rows, columns=columns, dtype=object))

    def __repr__(self) -> str:
        steps = [
            f"{at}. {title}: {text}" for at, (title, text) in enumerate(instructions_of(self), 1)
        ]
        figures = [f"{title}: {value} ({interval})" for title, value, interval in figures_of(self)]
        parts = [[self.sentence], steps, figures, [self.basis, *self.notes]]
        return "\n\n".join("\n".join(lines) for lines in parts if lines)


def advise(problem: Problem, result: SweepResult, limits: Limits) -> Advice:
    decision = choose(result, limits)
    plan, k = decision.plan, decision.best.k
    trained = _as_named(problem, result, plan) if plan else None
    launches = campaign_run(trained).launches if trained else ()
    people = launches[0].fixed if launches else ()
    units = result.units(plan) if plan else 0 * result.units(decision.best)
    best_connected = Plan("degree", k, k)
    return Advice(
        policy=plan.policy if plan else None,
        k=k,
        l=plan.l if plan else 0,
        waits=plan.waits if plan else 0,
        initial_set=[problem.labels[item] for item in people],
        batches=tuple(launch.picks for launch in launches if launch.picks),
        expected=estimate(units),
        gain_over_gt=estimate(units - result.units(Plan("gt", k, k))),
        gain_over_degree=estimate(units - result.units(best_connected))
        if best_connected in result.plans
        else None,
        basis=problem.basis + words.what_is_told(problem.told, plan),
        sentence=words.sentence(result, decision, limits, launches),
        notes=(
            *result.notes,
            *words.draws(result, plan, launches),
        ),
        _plan=plan,
        _launches=launches,
        _names=[problem.names[item] for item in people],
        _measure=result.measure,
        _trained=trained,
    )


def _as_named(problem: Problem, result: SweepResult, plan: Plan) -> TrainedPolicy:
    """With the people that the advice names. A learner who is told the product is TGP."""
    training = result.trained.trainings[plan][usual_training(result, plan)]
    world = usual_world(problem.seed, result, plan)
    plan = plan._replace(policy="tgp") if plan.traits.learns else plan
    return TrainedPolicy(problem, plan, training, (), world)


def plan_of(advice: Advice) -> Plan | None:
    return advice._plan


def instructions_of(advice: Advice) -> list[words.Instruction]:
    names = [*map(person, advice._names)]
    return words.instructions(advice._plan, advice._launches, names) if advice._plan else []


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
