"""Every point of a sweep on one test task. Tasks are independent, so this is the unit of work."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple, TypeVar

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.objectives.protocol import NOBODY, RUNS, Model, Problem, Worlds
from asm_core.policies.plans import plans_for
from asm_core.policies.training import Trained
from asm_core.policies.two_phase import Plan, Step, drive, padded, picks_of, two_phase
from asm_core.results.sweep_result import TaskResult
from asm_core.runs.stopwatch import Stopwatch

_TIMED_TASK = 2  # not the first, whose result someone is waiting for
_Item = TypeVar("_Item")
_Scores = dict[str, Floats]


class _Run(NamedTuple):
    row: int  # the point's
    world: int
    plan: Plan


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
    clock = Stopwatch()
    if model is None and any(point.l < point.k and not point.learns for point in points):
        model = problem.model(task)
    sampling_seconds = clock.lap()
    told = _Runner(model, problem.worlds(task), check)
    runners = {False: told}
    if any(point.learns for point in points):
        runners[True] = replace(told, model=problem.learner())

    def runs(rows: Iterable[int], worlds: range) -> list[_Run]:
        return [
            _Run(row, *run)
            for row in rows
            for run in enumerate(
                plans_for(problem, points[row], trained.trainings[points[row]], task, worlds)
            )
        ]

    rows, worlds = range(len(points)), range(rounds or problem.rounds)
    watches = [point.watches and point.l < point.k for point in points]
    scores: _Scores = defaultdict(lambda: np.empty((len(points), len(worlds))))
    for learns, runner in runners.items():
        own = [row for row in rows if points[row].learns == learns]
        for done, their_scores in (
            *runner.watch(runs((row for row in own if watches[row]), worlds)),
            *runner.blind(runs((row for row in own if not watches[row]), worlds)),
        ):
            places = [run.row for run in done], [run.world for run in done]
            for measure, values in their_scores.items():
                scores[measure][places] = values

    seconds = None
    if task == min(_TIMED_TASK, problem.test_count - 1):
        seconds = np.zeros(len(points))
        for row, _, plan in runs(rows, range(1)):
            if (point := points[row]).l < point.k:
                seconds[row] = runners[point.learns].time_alone(plan, watches[row])
                seconds[row] += 0 if point.learns else sampling_seconds
    return TaskResult(
        {measure: values.mean(axis=1) for measure, values in scores.items()},
        dict(scores) if problem.test_count == 1 else None,
        seconds,
        model.notes if model else (),
        model.footprint if model else 0,
    )


@dataclass(frozen=True)
class _Runner:
    model: Model | None  # None if no point has a pick left to make
    worlds: Callable[[Ints], Worlds]
    check: Callable[[], None]

    def watch(self, runs: list[_Run]) -> Iterator[tuple[list[_Run], _Scores]]:
        """A greedy run is the start of every longer one from the same initial set and world."""
        families: dict[tuple[int, Plan], list[_Run]] = defaultdict(list)
        for run in sorted(runs, key=lambda run: -run.plan.rounds):
            is_greedy = not run.plan.shortlist and not run.plan.batches
            families[run.world, Plan(run.plan.initial) if is_greedy else run.plan].append(run)
        # Runs of like length share a group, whichever point they belong to.
        for group in _groups(families.values(), RUNS):
            history = self._history([family[0] for family in group])
            done = [run for family in group for run in family]
            turns = [min(run.plan.rounds, len(history) - 1) for run in done]
            places = [place for place, family in enumerate(group) for _ in family]
            yield (
                done,
                {
                    measure: np.array([scores[measure] for scores in history])[turns, places]
                    for measure in history[0]
                },
            )

    def _history(self, runs: list[_Run]) -> list[_Scores]:
        """The scores after the initial sets, and after each round."""
        worlds = self.worlds(np.array([run.world for run in runs]))
        history: list[_Scores] = []

        def play(step: Step) -> object:
            if step.leaders:
                history.append(worlds.scores())
            return worlds.play(step.launch)

        self._drive([run.plan for run in runs], play)
        return [*history, worlds.scores()]

    def blind(self, runs: list[_Run]) -> Iterator[tuple[list[_Run], _Scores]]:
        """A blind policy's seeds are the same in every world, so they are chosen once."""
        seeds = {run.plan: run.plan.initial for run in runs}
        choosing = sorted((plan for plan in seeds if plan.rounds), key=lambda plan: -plan.rounds)
        for plans in _groups(choosing, RUNS):
            picks = picks_of(self._drive(plans, None), len(plans))
            seeds.update(zip(plans, map(tuple, picks.tolist()), strict=True))
        row_of = {plan: row for row, plan in enumerate(seeds)}
        table = padded(seeds.values(), NOBODY) if seeds else np.empty((0, 0), int)
        for group in _groups(runs, RUNS):
            self.check()
            worlds = self.worlds(np.array([run.world for run in group]))
            worlds.play(table[[row_of[run.plan] for run in group]])
            yield group, worlds.scores()

    def time_alone(self, plan: Plan, watches: bool) -> float:
        clock, worlds = Stopwatch(), self.worlds(np.zeros(1, int))
        self._drive([plan], (lambda step: worlds.play(step.launch)) if watches else None)
        return clock.lap()

    def _drive(self, plans: list[Plan], play: Callable[[Step], object] | None) -> list[Step]:
        def respond(step: Step) -> object:
            self.check()
            return play(step) if play else None

        assert self.model is not None
        belief = self.model.belief(len(plans), watching=play is not None)
        return drive(two_phase(belief, plans), respond)


def _groups(items: Iterable[_Item], size: int) -> Iterator[list[_Item]]:
    remaining = iter(items)
    while group := list(islice(remaining, size)):
        yield group
