"""Estimates of a sweep's running time, extrapolated from a short trial on its first tasks."""

import math
from collections.abc import Sequence

import numpy as np

from asm_core.cascades.problem import CascadeProblem
from asm_core.objectives.protocol import RUNS, Model
from asm_core.policies.plan import Plan
from asm_core.policies.trained import train_plans
from asm_core.policies.training import TRAININGS, Trainer
from asm_core.policies.two_phase import Run, Step, drive, picks_of, two_phase
from asm_core.runs.stopwatch import Stopwatch
from asm_core.workers import Workers, core_count

_TRIAL_ROUNDS = 4
_TRAINING_CORES = 4  # the mean over tasks is summed in this many parts


def forecast_seconds(problem: CascadeProblem, plans: Sequence[Plan]) -> float:
    """Estimate the seconds that a sweep of these plans takes, training included."""
    training = training_seconds(problem, plans)
    return training + math.ceil(problem.test_count / core_count()) * _test_task_seconds(
        problem, plans
    )


def training_seconds(problem: CascadeProblem, plans: Sequence[Plan]) -> float:
    """Estimate the seconds that training these plans takes."""
    tasks = problem.train_count
    return (
        tasks * _training_task_seconds(problem, plans) / min(core_count(), _TRAINING_CORES, tasks)
    )


def _training_task_seconds(problem: CascadeProblem, plans: Sequence[Plan]) -> float:
    """Estimate the training time for each task.

    It times a real training, on one task and at most one group of the random initial sets.
    """
    drawn = [plan for plan in plans if plan.traits.draws_at_random and plan.l]
    tried = drawn[:: math.ceil(len(drawn) * TRAININGS / RUNS) or 1]
    clock = Stopwatch()
    problem.sample_training_task(0)
    sampling = clock.lap()
    with Workers(1) as workers:
        trainer = Trainer(problem, workers, tasks=1)
        clock.lap()
        train_plans(
            trainer, tried or [max(plans, key=lambda plan: plan.l)._replace(policy="gt")], {}
        )
    return sampling + clock.lap() * max(1, len(drawn) / max(len(tried), 1))


def _test_task_seconds(problem: CascadeProblem, plans: Sequence[Plan]) -> float:
    """Estimate the time for one test task, by timing a little of each part of the work."""
    clock = Stopwatch()
    model = problem.model(0)
    sampling = clock.lap()
    adapting = [plan for plan in plans if plan.l < plan.k]
    longest = max((plan.k - plan.l for plan in adapting), default=1)
    runs = [Run(batches=(longest,))] * TRAININGS
    seeds = picks_of(drive(two_phase(model.estimator(TRAININGS, watching=False), runs)), TRAININGS)
    blind_runs = sum(TRAININGS if plan.l else 1 for plan in adapting if not plan.traits.watches)
    blind = clock.lap() * max(1, blind_runs / RUNS)
    make_worlds = problem.worlds(0)
    making_worlds = clock.lap()
    make_worlds(np.arange(TRAININGS)).play(seeds)
    simulating = clock.lap() / TRAININGS * len(plans) * problem.rounds
    watching = _watching_seconds(
        problem, model, [plan for plan in adapting if not plan.traits.learns]
    )
    if learning := [plan for plan in adapting if plan.traits.learns]:
        watching += _watching_seconds(problem, problem.learner(), learning)
    return sampling + blind + making_worlds + simulating + watching


def _watching_seconds(problem: CascadeProblem, model: Model, plans: Sequence[Plan]) -> float:
    """Estimate the time that the adaptive plans take on one task, from a few rounds.

    Runs with the same initial set share a prefix, and a group lasts as long as its longest run.
    """
    shared: dict[int | Plan, int] = {}
    for plan in sorted(plan for plan in plans if plan.watches):
        shared[plan.l if plan.traits.can_batch and not plan.batched else plan] = plan.k - plan.l
    if not shared:
        return 0.0
    lengths = np.repeat(sorted(shared.values(), reverse=True), problem.rounds)
    runs, rounds = min(len(lengths), RUNS), min(_TRIAL_ROUNDS, len(problem.labels))
    worlds = problem.worlds(0)(np.arange(runs) % problem.rounds)
    clock = Stopwatch()
    laps = []

    def play(step: Step) -> object:
        laps.append(clock.lap())
        outcome = worlds.play(step.launch)
        clock.lap()
        return outcome

    drive(
        two_phase(model.estimator(runs, watching=True), [Run(batches=(1,) * rounds)] * runs), play
    )
    usual = np.median(laps[1:] or laps)
    # The slowest round prepares the sample for the later ones. The learner prepares only once for
    # all tasks, so that time is left out.
    preparing = 0 if plans[0].traits.learns else max(laps) - usual
    return float(lengths[::RUNS].sum() * usual + preparing)
