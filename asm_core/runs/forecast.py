"""How long a sweep will take, from a short trial on its first task."""

import time
from collections.abc import Sequence

import numpy as np

from asm_core.objectives.protocol import RUNS, Problem
from asm_core.policies.catalogue import Point
from asm_core.policies.training import COSTLY_TRAININGS, TRAININGS
from asm_core.policies.two_phase import Plan, drive, picks_of, two_phase
from asm_core.workers import core_count

_TRIAL_ROUNDS = 4


def forecast_seconds(problem: Problem, points: Sequence[Point]) -> float:
    """Rough: meant to tell seconds from minutes from hours."""
    clock = _Clock()
    model = problem.model(0)
    sampling = clock.lap()
    runs = 2 if model.costly_runs else min(problem.rounds, RUNS)
    plans = [Plan(rounds=min(_TRIAL_ROUNDS, len(problem.labels)))] * runs
    make_worlds = problem.worlds(0)
    worlds = make_worlds(np.arange(runs))
    clock.lap()
    policy = two_phase(model.belief(runs, watching=True), plans)
    steps = drive(policy, lambda step: worlds.play(step.launch))
    watching = clock.lap()
    make_worlds(np.arange(runs)).play(picks_of(steps, runs))
    simulating = clock.lap() / runs
    drive(two_phase(model.belief(runs, watching=False), plans))
    blind = clock.lap()

    watched = [p.k - p.l for p in points if p.watches and p.l < p.k]
    random_sets = sum(p.policy in ("rmg", "trgp") and p.l > 0 for p in points)
    if model.costly_runs:  # the cost is in each run's own samples, however long it is
        choosing = len(watched) * problem.rounds * watching / runs
        blind_choosing = (1 + random_sets * COSTLY_TRAININGS) * blind / runs
    else:
        batches = problem.rounds / RUNS
        turns = sum(watched) * batches + max(watched, default=0) / 2
        choosing = turns * watching / (_TRIAL_ROUNDS - 1)
        blind_batches = 1 + random_sets * TRAININGS / RUNS
        blind_choosing = blind_batches * max(p.k for p in points) * blind / _TRIAL_ROUNDS
    test = sampling + choosing + blind_choosing + len(points) * problem.rounds * simulating
    training = (sampling + 2 * blind_choosing) * min(1, max(1 / 3, 8 / problem.train_count))
    cores = core_count()
    return problem.train_count * training / min(
        cores, 4, problem.train_count
    ) + problem.test_count * test / min(cores, problem.test_count)


class _Clock:
    """This thread's own time, which other visitors' work does not inflate."""

    def __init__(self) -> None:
        self._last = time.thread_time()

    def lap(self) -> float:
        before, self._last = self._last, time.thread_time()
        return self._last - before
