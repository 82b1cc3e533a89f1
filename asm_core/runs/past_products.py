"""GT's learning curve: its training and held-out scores against the number of training tasks.

This is cross-validation with circular windows. Each seed set is trained on one window of the tasks
(past products) and evaluated on all of them, so every task is scored both in and out of sample.
"""

from collections.abc import Sequence
from functools import partial
from threading import Event

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.cascades.problem import CascadeProblem
from asm_core.objectives.combined import MeanOverTasks
from asm_core.objectives.protocol import RUNS, Model, Problem
from asm_core.policies.two_phase import Run, drive, picks_of, two_phase
from asm_core.results.generalisation import Generalisation
from asm_core.runs.stopwatch import Stopwatch
from asm_core.workers import Workers, core_count

_FEW = 8  # with up to this many tasks, at least one is held out; with more, at least half


def sizes_to_try(pool: int, own: int) -> list[int]:
    """Return the numbers of training tasks to try, from a `pool` of that many.

    They are the powers of two, the largest possible, and the user's `own` number if it fits.
    """
    most = pool - 1 if pool <= _FEW else pool // 2
    return sorted({size for size in (own, most, *(2**n for n in range(14))) if size <= most})


def generalisation(
    problem: Problem, k: int, sizes: Sequence[int], stop: Event | None = None
) -> Generalisation:
    """Score non-adaptive sets of k seeds, trained on each number of tasks in `sizes`.

    `problem` must test on its training tasks.
    """
    pool = problem.train_count
    windows = [_windows(pool, size) for size in sizes]
    with Workers(stop=stop) as workers:
        models = workers.each(problem.training_model, range(pool))
        lists = [np.array(workers.each(partial(_fixed_list, models, k), rows)) for rows in windows]

        def scores(task: int) -> list[list[float]]:
            return [
                [
                    _mean_score(problem, task, seeds[side])
                    for side in (used[:, task], ~used[:, task])
                ]
                for seeds, used in zip(lists, windows, strict=True)
            ]

        seen, unseen = np.array(workers.each(scores, range(pool))).T
    return Generalisation(tuple(sizes), seen, unseen, problem.measure)


def generalisation_seconds(problem: CascadeProblem, k: int, sizes: Sequence[int]) -> float:
    """Estimate the seconds that `generalisation` takes, from a trial on one task."""
    pool, clock = problem.train_count, Stopwatch()
    model = problem.sample_training_task(0)
    sampling = clock.lap() * pool
    seeds = _fixed_list([model], k, np.ones(1, bool))
    choosing = clock.lap() * sum(int(_windows(pool, size).sum()) for size in sizes)
    _mean_score(problem, 0, seeds[None])
    return (sampling + choosing + clock.lap() * 2 * len(sizes) * pool) / core_count()


def _windows(pool: int, size: int) -> Flags:
    """Return a mask of the tasks that each seed set is trained on, with a row for each set.

    Long windows overlap, so that every size is averaged over several seed sets.
    """
    starts = np.arange(0, pool, min(size, pool - size, max(1, pool // _FEW)))
    return np.asarray((np.arange(pool) - starts[:, None]) % pool < size)


def _fixed_list(models: Sequence[Model], k: int, used: Flags) -> Ints:
    """Choose k seeds greedily, by their mean marginal gain over the `used` tasks."""
    estimators = [
        models[task].estimator(1, watching=False) for task in np.flatnonzero(used).tolist()
    ]
    mean = MeanOverTasks(estimators, lambda work, items: [*map(work, items)])
    return np.asarray(picks_of(drive(two_phase(mean, [Run(batches=(k,))])), 1)[0])


def _mean_score(problem: Problem, task: int, lists: Ints) -> float:
    """Return the seed sets' mean score on one task, using one per realization, round-robin."""
    make_worlds, scores = problem.worlds(task), list[Floats]()
    for first in range(0, problem.rounds, RUNS):
        numbers = np.arange(first, min(first + RUNS, problem.rounds))
        worlds = make_worlds(numbers)
        worlds.play(lists[(task + numbers) % len(lists)])
        scores.append(worlds.scores()[problem.measure])
    return float(np.concatenate(scores).mean())
