"""How long a sweep will take, from a short trial on its first tasks."""

import math
from collections.abc import Sequence

import numpy as np

from asm_core.cascades.problem import CascadeProblem
from asm_core.objectives.protocol import RUNS, Model
from asm_core.policies.catalogue import BATCHING, Point
from asm_core.policies.training import TRAININGS, Trainer
from asm_core.policies.two_phase import Plan, Step, drive, picks_of, two_phase
from asm_core.runs.stopwatch import Stopwatch
from asm_core.workers import Workers, core_count

_TRIAL_ROUNDS = 4
_TRAINING_CORES = 4  # the mean over tasks is summed in this many parts


def forecast_seconds(problem: CascadeProblem, points: Sequence[Point]) -> float:
    cores, trained = core_count(), problem.train_count
    training = trained * _training_task(problem, points) / min(cores, _TRAINING_CORES, trained)
    return training + math.ceil(problem.test_count / cores) * _test_task(problem, points)


def _training_task(problem: CascadeProblem, points: Sequence[Point]) -> float:
    """A real training, on one task and at most one group of the random initial sets."""
    drawn = [point for point in points if point.policy in ("rmg", "trgp") and point.l]
    tried = drawn[:: math.ceil(len(drawn) * TRAININGS / RUNS) or 1]
    clock = Stopwatch()
    problem.sample_training_task(0)
    sampling = clock.lap()
    with Workers(1) as workers:
        trainer = Trainer(problem, workers, tasks=1)
        clock.lap()
        trainer.train(tried or [max(points, key=lambda point: point.l)._replace(policy="gt")], {})
    return sampling + clock.lap() * max(1, len(drawn) / max(len(tried), 1))


def _test_task(problem: CascadeProblem, points: Sequence[Point]) -> float:
    clock = Stopwatch()
    model = problem.model(0)
    sampling = clock.lap()
    adapting = [point for point in points if point.l < point.k]
    longest = max((point.k - point.l for point in adapting), default=1)
    plans = [Plan(rounds=longest)] * TRAININGS
    seeds = picks_of(drive(two_phase(model.belief(TRAININGS, watching=False), plans)), TRAININGS)
    blind_runs = sum(TRAININGS if point.l else 1 for point in adapting if point.policy == "rmg")
    blind = clock.lap() * max(1, blind_runs / RUNS)
    make_worlds = problem.worlds(0)
    making_worlds = clock.lap()
    make_worlds(np.arange(TRAININGS)).play(seeds)
    simulating = clock.lap() / TRAININGS * len(points) * problem.rounds
    watching = _watching(problem, model, [point for point in adapting if not point.learns])
    if learning := [point for point in adapting if point.learns]:
        watching += _watching(problem, problem.learner(), learning)
    return sampling + blind + making_worlds + simulating + watching


def _watching(problem: CascadeProblem, model: Model, points: Sequence[Point]) -> float:
    """Runs from one initial set share their start, and a group lasts as long as its longest."""
    shared: dict[int | Point, int] = {}
    for point in sorted(point for point in points if point.watches):
        shared[point.l if point.policy in BATCHING and not point.batched else point] = (
            point.k - point.l
        )
    if not shared:
        return 0.0
    lengths = np.repeat(sorted(shared.values(), reverse=True), problem.rounds)
    runs, rounds = min(len(lengths), RUNS), min(_TRIAL_ROUNDS, len(problem.labels))
    worlds, clock, laps = problem.worlds(0)(np.arange(runs) % problem.rounds), Stopwatch(), []

    def play(step: Step) -> object:
        laps.append(clock.lap())
        outcome = worlds.play(step.launch)
        clock.lap()
        return outcome

    drive(two_phase(model.belief(runs, watching=True), [Plan(rounds=rounds)] * runs), play)
    usual = np.median(laps[1:] or laps)  # the slowest prepares the sample for all later ones
    preparing = 0 if points[0].learns else max(laps) - usual  # the learner prepares once for all
    return float(lengths[::RUNS].sum() * usual + preparing)
