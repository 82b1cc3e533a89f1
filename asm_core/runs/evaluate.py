"""Monte Carlo evaluation of a sweep's plans on one test task.

Every plan runs in the same worlds (realizations), so plans are compared on common random numbers.
Tasks are independent, so one task is the unit of parallel work.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple, TypeVar

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.objectives.protocol import NOBODY, RUNS, Model, Problem, Worlds
from asm_core.policies.plan import Plan, runs_for
from asm_core.policies.training import Training
from asm_core.policies.two_phase import Run, Step, drive, padded, picks_of, two_phase
from asm_core.results.sweep_result import Outcome, TaskResult
from asm_core.runs.stopwatch import Stopwatch

_TIMED_TASK = 2  # not the first, whose result someone is waiting for
# The number of per-world scores kept for a plan: the total over tasks, and the minimum per task.
_KEPT_WORLDS, _FEWEST_KEPT = 4096, 32
_Item = TypeVar("_Item")
_Scores = dict[str, Floats]


class _Cell(NamedTuple):
    """One plan in one world."""

    row: int  # the plan's index
    world: int
    run: Run


def needs_model(plans: Iterable[Plan]) -> bool:
    """Return whether any plan picks seeds for a known test task, and so needs its model."""
    return any(plan.l < plan.k and plan.traits.knows_task for plan in plans)


def evaluate_task(
    problem: Problem,
    trainings: Mapping[Plan, list[Training]],
    task: int,
    check: Callable[[], None] = lambda: None,
    rounds: int | None = None,
    model: Model | None = None,
) -> TaskResult:
    """Run each plan in `trainings` on one test task, and return their scores.

    `check` is called often, and may raise to cancel. `rounds` overrides the problem's number of
    worlds. `model` is the task's own, if the caller has sampled it already.
    """
    plans = list(trainings)
    if not plans:
        return TaskResult({})
    clock = Stopwatch()
    if model is None and needs_model(plans):
        model = problem.model(task)
    sampling_seconds = clock.lap()
    on_the_task = _Runner(model, problem.worlds(task), check)
    runners = {False: on_the_task}
    if any(plan.traits.learns for plan in plans):
        runners[True] = replace(on_the_task, model=problem.learner())

    def cells(rows: Iterable[int], worlds: range) -> list[_Cell]:
        return [
            _Cell(row, *cell)
            for row in rows
            for cell in enumerate(
                runs_for(problem, plans[row], trainings[plans[row]], task, worlds)
            )
        ]

    rows, worlds = range(len(plans)), range(rounds or problem.rounds)
    watches = [plan.watches and plan.l < plan.k for plan in plans]
    scores: _Scores = defaultdict(lambda: np.empty((len(plans), len(worlds))))
    for learns, runner in runners.items():
        own = [row for row in rows if plans[row].traits.learns == learns]
        for done, their_scores in (
            *runner.watch(cells((row for row in own if watches[row]), worlds)),
            *runner.blind(cells((row for row in own if not watches[row]), worlds)),
        ):
            places = [cell.row for cell in done], [cell.world for cell in done]
            for measure, values in their_scores.items():
                scores[measure][places] = values

    seconds = np.full(len(plans), np.nan)
    if task == min(_TIMED_TASK, problem.test_count - 1):
        seconds[:] = 0
        for row, _, run in cells(rows, range(1)):
            plan = plans[row]
            if plan.l < plan.k:
                seconds[row] = runners[plan.traits.learns].time_alone(run, watches[row])
                seconds[row] += 0 if plan.traits.learns else sampling_seconds
    kept = _worlds_kept(problem, task)
    outcomes = {
        plan: Outcome(
            {measure: float(values[row].mean()) for measure, values in scores.items()},
            {measure: values[row, :kept].copy() for measure, values in scores.items()},
            float(seconds[row]),
        )
        for row, plan in enumerate(plans)
    }
    return TaskResult(outcomes, model.notes, model.footprint) if model else TaskResult(outcomes)


def _worlds_kept(problem: Problem, task: int) -> int | None:
    """Return the number of worlds whose scores are kept for a task, or None for all of them.

    It is the same for every plan on that task, even if tasks are added between two sweeps.
    """
    own = problem.own_test_count
    if task >= own:
        return _FEWEST_KEPT
    return max(_FEWEST_KEPT, _KEPT_WORLDS // own) if own > 1 else None


@dataclass(frozen=True)
class _Runner:
    """An evaluator of cells on one test task, in groups, with one model."""

    model: Model | None  # None if no plan has a pick left to make
    worlds: Callable[[Ints], Worlds]
    check: Callable[[], None]

    def watch(self, cells: list[_Cell]) -> Iterator[tuple[list[_Cell], _Scores]]:
        """Run the cells of adaptive policies, and yield each group with its scores.

        A greedy run is a prefix of every longer one with the same initial set and world. So only
        the longest of such a family is simulated, and the others are read from its history.
        """
        families: dict[tuple[int, Run], list[_Cell]] = defaultdict(list)
        for cell in sorted(cells, key=lambda cell: -cell.run.rounds):
            is_greedy = not cell.run.shortlist and max(cell.run.batches) == 1
            families[cell.world, Run(cell.run.initial) if is_greedy else cell.run].append(cell)
        # Runs of similar length share a group, whichever plan they belong to.
        for group in _groups(families.values(), RUNS):
            history = self._history([family[0] for family in group])
            done = [cell for family in group for cell in family]
            steps = [min(cell.run.rounds, len(history) - 1) for cell in done]
            places = [place for place, family in enumerate(group) for _ in family]
            yield (
                done,
                {
                    measure: np.array([scores[measure] for scores in history])[steps, places]
                    for measure in history[0]
                },
            )

    def _history(self, cells: list[_Cell]) -> list[_Scores]:
        """Simulate the cells, and return the scores after the initial sets and each round."""
        worlds = self.worlds(np.array([cell.world for cell in cells]))
        history: list[_Scores] = []

        def play(step: Step) -> object:
            if step.top_items:
                history.append(worlds.scores())
            return worlds.play(step.launch)

        self._drive([cell.run for cell in cells], play)
        return [*history, worlds.scores()]

    def blind(self, cells: list[_Cell]) -> Iterator[tuple[list[_Cell], _Scores]]:
        """Run the cells of non-adaptive policies, and yield each group with its scores.

        Their seeds do not depend on the world, so each distinct run's seeds are chosen once.
        """
        seeds = {cell.run: cell.run.initial for cell in cells}
        choosing = sorted((run for run in seeds if run.rounds), key=lambda run: -run.rounds)
        for runs in _groups(choosing, RUNS):
            picks = picks_of(self._drive(runs, None), len(runs))
            seeds.update(zip(runs, map(tuple, picks.tolist()), strict=True))
        row_of = {run: row for row, run in enumerate(seeds)}
        table = padded(seeds.values(), NOBODY) if seeds else np.empty((0, 0), int)
        for group in _groups(cells, RUNS):
            self.check()
            worlds = self.worlds(np.array([cell.world for cell in group]))
            worlds.play(table[[row_of[cell.run] for cell in group]])
            yield group, worlds.scores()

    def time_alone(self, run: Run, watches: bool) -> float:
        """Return the seconds that one run takes when it is not part of a group."""
        clock, worlds = Stopwatch(), self.worlds(np.zeros(1, int))
        self._drive([run], (lambda step: worlds.play(step.launch)) if watches else None)
        return clock.lap()

    def _drive(self, runs: list[Run], play: Callable[[Step], object] | None) -> list[Step]:
        """Run the two-phase loop on these runs. Without `play` they observe no outcome."""

        def respond(step: Step) -> object:
            self.check()
            return play(step) if play else None

        assert self.model is not None
        estimator = self.model.estimator(len(runs), watching=play is not None)
        return drive(two_phase(estimator, runs), respond)


def _groups(items: Iterable[_Item], size: int) -> Iterator[list[_Item]]:
    remaining = iter(items)
    while group := list(islice(remaining, size)):
        yield group
