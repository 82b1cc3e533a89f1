"""Typical runs: of a sweep's worlds (realizations), those whose scores are nearest the mean."""

from collections.abc import Callable, Sequence
from functools import partial
from threading import Event
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Ints
from asm_core.cascades.coins import run_flags
from asm_core.cascades.problem import CascadeProblem
from asm_core.objectives.protocol import NOBODY, RUNS, Worlds
from asm_core.policies.plan import Plan, runs_for
from asm_core.policies.two_phase import Step, drive, padded, picks_of, two_phase
from asm_core.results.findings import curve
from asm_core.results.sweep_result import Outcome, SweepResult
from asm_core.runs.sweeper import KEPT_MODELS
from asm_core.workers import Workers, core_count

PRODUCTS_SHOWN = 3


class TypicalRun(NamedTuple):
    """One plan's seeds and result in its typical world. Nodes are given by index."""

    in_advance: list[int]
    later: list[int]
    reached: Ints  # seeds included
    brought: list[int]  # each seed's realized marginal gain in spread, in order
    score_in_advance: float  # of the initial set, which is seeded first
    score: float


def typical_world(outcomes: Sequence[Outcome], measure: str) -> int:
    """Return the world with the least squared deviation from these plans' means on one task."""
    misses = [(each.by_world[measure] - each.mean[measure]) ** 2 for each in outcomes]
    return int(np.sum(misses, axis=0).argmin())


def typical_task(result: SweepResult, plan: Plan) -> int:
    """Return the test task on which a plan has its median result."""
    means = [task.outcomes[plan].mean[result.measure] for task in result.tasks]
    return int(np.argsort(means, kind="stable")[(len(means) - 1) // 2])


def pictured_plans(result: SweepResult) -> list[Plan]:
    """Return TGP's plan at each l, and then its plan with the user's initial set, if any."""
    own = [plan for plan in result.plans if plan.policy == "tgp" and plan.initial]
    return [*curve(result, "tgp"), *own]


def first_typical_runs(
    problem: CascadeProblem,
    result: SweepResult,
    stop: Event | None = None,
    workers: int | None = None,
) -> list[list[TypicalRun]]:
    """Return a typical run of each of `pictured_plans`, for each of the first few test tasks."""
    with Workers(min(KEPT_MODELS, workers or core_count()), stop) as pool:
        play = partial(typical_runs, problem, result, pictured_plans(result), check=pool.check)
        return pool.each(play, range(min(PRODUCTS_SHOWN, problem.test_count)))


def typical_runs(
    problem: CascadeProblem,
    result: SweepResult,
    plans: Sequence[Plan],
    task: int,
    check: Callable[[], None] = lambda: None,
) -> list[TypicalRun]:
    """Simulate each of the sweep's plans again on one task, in its own typical world.

    The plans must be adaptive, observing each cascade.
    """
    model, found = problem.model(task), []
    for first in range(0, len(plans), RUNS):
        group = plans[first : first + RUNS]
        outcomes = result.tasks[task].outcomes
        worlds = np.array([typical_world([outcomes[plan]], result.measure) for plan in group])
        runs = [
            next(runs_for(problem, plan, result.trained.trainings[plan], task, [world]))
            for plan, world in zip(group, worlds.tolist(), strict=True)
        ]
        played, opening = (problem.worlds(task)(worlds) for _ in range(2))

        def play(step: Step, played: Worlds = played) -> object:
            check()
            return played.play(step.launch)

        steps = drive(two_phase(model.estimator(len(runs), watching=True), runs), play)
        picks = picks_of(steps, len(runs))
        cascades, spreads = problem.cascades(task)(worlds), []
        for turn in range(picks.shape[1]):
            active = cascades.play(np.ascontiguousarray(picks[:, [turn]])).active
            spreads.append(cascades.scores()["spread"].copy())
        reached, added = run_flags(active, len(runs)), np.diff(spreads, axis=0, prepend=0).T
        opening.play(padded([run.initial for run in runs], NOBODY))
        scores = (each.scores()[result.measure].tolist() for each in (opening, played))
        for run, row, people, gains, *both in zip(
            runs, picks, reached.T, added, *scores, strict=True
        ):
            seeds, brought = row[row >= 0].tolist(), gains[row >= 0].astype(int).tolist()
            count = sum(seed >= 0 for seed in run.initial)
            found.append(
                TypicalRun(seeds[:count], seeds[count:], np.flatnonzero(people), brought, *both)
            )
    return found
