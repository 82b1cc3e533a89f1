"""Scheduling of plans on test tasks, with a cache so that no plan runs twice on one task."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cached_property
from threading import Event

from asm_core.cascades.problem import CascadeProblem
from asm_core.errors import InputError
from asm_core.objectives.protocol import Model, Problem
from asm_core.policies.plan import Plan
from asm_core.policies.trained import Trained, fixed_orders, train_plans
from asm_core.policies.training import Trainer, Training
from asm_core.results.bounds import bounds_of
from asm_core.results.sweep_result import Outcome, SweepResult, TaskResult
from asm_core.runs.cluster import Cluster
from asm_core.runs.evaluate import evaluate_task, needs_model
from asm_core.workers import Workers

KEPT_MODELS = 2  # as many test tasks as always fit the memory budget
_Key = tuple[Plan, tuple[int, ...]]  # with its seeds, where they were given and not trained


@dataclass(frozen=True)
class Progress:
    """How far a sweep has come.

    Attributes:
        done: The number of test tasks that are finished.
        total: The number of test tasks in all.
        result: The result over the finished tasks, or None before the first.
    """

    done: int
    total: int
    result: SweepResult | None


@dataclass
class SweepCache:
    """Cached trainings and outcomes for one problem. Runs are independent, so sweeps share it."""

    trainings: dict[_Key, list[Training]] = field(default_factory=dict)
    outcomes: dict[tuple[_Key, int], Outcome] = field(default_factory=dict)  # by task too
    # By task, with the training's notes under None.
    notes: dict[int | None, tuple[str, ...]] = field(default_factory=dict)
    footprint: int = 1  # the bytes of the largest test task's samples

    def not_yet_run(self, plans: Sequence[Plan], count: int) -> tuple[Plan, ...]:
        """Return the plans that have not yet been run on all of the first `count` tasks.

        Policies with a fixed order of seeds are left out, as they take next to no time.
        """
        trained = (plan for plan in plans if plan.traits.adapts or not plan.traits.order)
        return tuple(plan for plan in trained if ((plan, ()), count - 1) not in self.outcomes)


class Sweeper(ExitStack):
    """A context manager that runs plans on one problem, on threads or on a cluster.

    Setting the event `stop` makes a run raise `Cancelled`.
    """

    def __init__(
        self,
        problem: Problem,
        workers: int | None = None,
        scheduler: str | None = None,
        progress: Callable[[Progress], None] | None = None,
        stop: Event | None = None,
        cache: SweepCache | None = None,
    ) -> None:
        super().__init__()
        if isinstance(problem, CascadeProblem) and not problem.network.arc_count:
            raise InputError(
                "The network has no ties, so nothing can spread. Check how it was read."
            )
        self.problem, self._cache = problem, cache or SweepCache()
        self._report = progress or (lambda _: None)
        self._pool = self.enter_context(Workers(workers, stop))
        self._cluster = self.enter_context(Cluster(scheduler)) if scheduler else None
        self._reported = -1  # the tasks reported as done; -1 before the first report
        self._models: dict[int, Model] = {}

    def run(
        self, plans: Sequence[Plan], seeds: Sequence[Hashable] = (), count: int | None = None
    ) -> SweepResult:
        """Train the plans, and test them on the first `count` test tasks, or on all.

        Progress never goes backwards, even over several calls.
        """
        problem, cache = self.problem, self._cache
        count = count or problem.test_count
        fixed = fixed_orders(problem, plans, seeds)
        every = [*plans, *(plan.fixed_list for plan in plans)]
        keys = {plan: (plan, tuple(fixed.get(plan.policy, ())[: plan.k])) for plan in every}
        if self._reported < 0:
            self._reported = 0
            self._report(Progress(0, problem.test_count, None))
        if untrained := [plan for plan, key in keys.items() if key not in cache.trainings]:
            trained = train_plans(self._trainer, untrained, fixed)
            cache.notes[None] = trained.notes
            cache.trainings.update((keys[plan], each) for plan, each in trained.trainings.items())
        trainings = {plan: cache.trainings[key] for plan, key in keys.items()}
        trained = Trained(trainings, (*problem.cautions, *cache.notes[None]))
        work = [
            {
                plan: trainings[plan]
                for plan, key in keys.items()
                if (key, task) not in cache.outcomes
            }
            for task in range(count)
        ]
        done: list[TaskResult] = []
        bounds, basis = bounds_of(problem), problem.basis
        for task, new in enumerate(self._test(work)):
            cache.outcomes.update(((keys[plan], task), each) for plan, each in new.outcomes.items())
            cache.notes[task] = new.notes or cache.notes.get(task, ())
            outcomes = {plan: cache.outcomes[key, task] for plan, key in keys.items()}
            done.append(TaskResult(outcomes, cache.notes[task]))
            result = SweepResult(
                tuple(plans),
                problem.measure,
                problem.labels,
                trained,
                tuple(done),
                count == 1,
                bounds,
                basis,
            )
            if len(done) > self._reported:
                self._reported = len(done)
                self._report(Progress(len(done), max(count, problem.test_count), result))
        return result

    @cached_property
    def _trainer(self) -> Trainer:
        return Trainer(self.problem, self._pool)

    def _test(self, work: list[dict[Plan, list[Training]]]) -> Iterator[TaskResult]:
        """Yield each test task's result, running as many at once as memory allows.

        Two tasks always fit the memory budget. The size of the first two tells how many more do.
        """
        problem = self.problem.with_tests(len(work))
        pool = self._pool
        tasks = range(len(work))
        if self._cluster:
            yield from self._cluster.test(problem, work)
            return
        is_trial = len(work) <= KEPT_MODELS < self.problem.test_count

        def test(task: int) -> TaskResult:
            model = self._models.pop(task, None)
            if is_trial and (model or needs_model(work[task])):
                model = self._models[task] = model or problem.model(task)
            return evaluate_task(problem, work[task], task, pool.check, model=model)

        if pool.count <= KEPT_MODELS:
            yield from pool.stream(test, tasks)
            return
        first = pool.each(test, tasks[:KEPT_MODELS])
        yield from first
        self._cache.footprint = max(self._cache.footprint, *(task.footprint for task in first))
        room_for = problem.memory // 2 // self._cache.footprint
        yield from pool.stream(test, tasks[KEPT_MODELS:], at_once=max(KEPT_MODELS, room_for))
