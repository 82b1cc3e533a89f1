"""Every point of a sweep on one test task. Tasks are independent, so this is the unit of work."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import TypeVar

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.objectives.protocol import NOBODY, RUNS, Model, Problem, Worlds
from asm_core.policies.plans import plans_for
from asm_core.policies.training import Trained
from asm_core.policies.two_phase import Plan, Step, drive, padded, picks_of, two_phase
from asm_core.results.sweep_result import TaskResult

_COSTLY_RUNS = 8  # in a group, where each run holds a sample of its own
_Item = TypeVar("_Item")
_Run = tuple[int, int, Plan]  # the point's row, the world, and what to do there


def evaluate_task(
    problem: Problem,
    trained: Trained,
    task: int,
    check: Callable[[], None] = lambda: None,
    rounds: int | None = None,
    model: Model | None = None,
) -> TaskResult:
    """`model` is the task's own, if the caller has sampled it already."""
    points = list(trained.trainings)
    started = time.thread_time()
    if model is None and any(point.l < point.k for point in points):
        model = problem.model(task)
    sampling_seconds = time.thread_time() - started
    runner = _Runner(model, problem.worlds(task), check)

    def runs(rows: Iterable[int], worlds: range) -> Iterator[_Run]:
        for row in rows:
            plans = plans_for(problem, points[row], trained.trainings[points[row]], task, worlds)
            yield from ((row, world, plan) for world, plan in zip(worlds, plans, strict=True))

    # Runs of like length share a group, whichever point they belong to.
    rows = sorted(range(len(points)), key=lambda row: points[row].l - points[row].k)
    watches = [point.watches and point.l < point.k for point in points]
    worlds = range(rounds or problem.rounds)
    scores: dict[str, Floats] = defaultdict(lambda: np.empty((len(points), len(worlds))))
    groups = (
        *runner.watch(runs((row for row in rows if watches[row]), worlds)),
        *runner.blind(list(runs((row for row in rows if not watches[row]), worlds))),
    )
    for places, group_scores in groups:
        for measure, values in group_scores.items():
            scores[measure][places] = values

    seconds = None
    if task == 0:
        seconds = np.zeros(len(points))
        for row, _, plan in runs(rows, range(1)):
            if points[row].l < points[row].k:
                seconds[row] = sampling_seconds + runner.time_alone(plan, watches[row])
    return TaskResult(
        {measure: values.mean(axis=1) for measure, values in scores.items()},
        dict(scores) if problem.test_count == 1 else None,
        seconds,
        model.notes if model else (),
        model.footprint + _COSTLY_RUNS * model.run_footprint if model else 0,
    )


_Scored = tuple[tuple[Ints, Ints], dict[str, Floats]]


@dataclass(frozen=True)
class _Runner:
    model: Model | None  # None if no point has a pick left to make
    worlds: Callable[[Ints], Worlds]
    check: Callable[[], None]

    def watch(self, runs: Iterable[_Run]) -> Iterator[_Scored]:
        for group in _groups(runs, self._group_size()):
            rows, numbers, plans = zip(*group, strict=True)
            worlds = self.worlds(np.array(numbers))
            self._drive(list(plans), worlds)
            yield (np.array(rows), np.array(numbers)), worlds.scores()

    def blind(self, runs: list[_Run]) -> Iterator[_Scored]:
        """A blind policy's seeds are the same in every world, so they are chosen once."""
        seeds = {plan: plan.initial for _, _, plan in runs}
        for plans in _groups((plan for plan in seeds if plan.rounds), self._group_size()):
            picks = picks_of(self._drive(plans, None), len(plans))
            seeds.update(zip(plans, map(tuple, picks.tolist()), strict=True))
        row_of = {plan: row for row, plan in enumerate(seeds)}
        table = padded(seeds.values(), NOBODY) if seeds else np.empty((0, 0), int)
        for group in _groups(runs, RUNS):
            self.check()
            rows, numbers, group_plans = zip(*group, strict=True)
            worlds = self.worlds(np.array(numbers))
            worlds.play(table[[row_of[plan] for plan in group_plans]])
            yield (np.array(rows), np.array(numbers)), worlds.scores()

    def time_alone(self, plan: Plan, watches: bool) -> float:
        started = time.thread_time()
        self._drive([plan], self.worlds(np.zeros(1, int)) if watches else None)
        return time.thread_time() - started

    def _group_size(self) -> int:
        return _COSTLY_RUNS if self.model and self.model.costly_runs else RUNS

    def _drive(self, plans: list[Plan], worlds: Worlds | None) -> list[Step]:
        def respond(step: Step) -> object:
            self.check()
            return worlds.play(step.launch) if worlds else None

        assert self.model is not None
        belief = self.model.belief(len(plans), watching=worlds is not None)
        return drive(two_phase(belief, plans), respond)


def _groups(items: Iterable[_Item], size: int) -> Iterator[list[_Item]]:
    remaining = iter(items)
    while group := list(islice(remaining, size)):
        yield group
