"""A sweep as a job."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from asm_core.cascades.problem import CascadeProblem
from asm_core.policies.plan import Plan
from asm_core.results.sweep_result import SweepResult
from asm_core.runs.sweep import Progress, sweep_over
from pages.background.jobs import QUEUE, Job
from pages.background.waiting import held
from pages.setup.visit import ProblemKey


@dataclass(frozen=True)
class Request:
    key: ProblemKey
    plans: tuple[Plan, ...]
    seeds: tuple[str, ...] = ()
    strength: float = 1.0  # of every tie, beside what the settings give
    summary: str = field(default="", compare=False)  # the settings in a few words


class _Pace(NamedTuple):
    progress: Progress
    trained_at: float


class Sweep:
    """One visitor's view of a sweep, which others may share."""

    def __init__(
        self,
        request: Request,
        problem: CascadeProblem,
        on_finish: Callable[[SweepResult], None],
    ) -> None:
        def work(job: Job) -> None:
            def report(progress: Progress) -> None:
                since = job.progress.trained_at if progress.done > 1 else time.monotonic()
                job.progress = _Pace(progress, since)

            plans, seeds = request.plans, request.seeds
            on_finish(sweep_over(problem, plans, seeds, progress=report, stop=job.stop))

        self.request, self._total = request, problem.test_count
        self.ticket = held(QUEUE.join(request, work))
        self.job = self.ticket.job

    @property
    def progress(self) -> Progress:
        pace: _Pace | None = self.ticket.progress
        return pace.progress if pace else Progress(0, self._total, None)

    @property
    def complete(self) -> bool:
        return self.progress.done == self._total

    def seconds_left(self) -> float:
        """The forecast at first, then the pace so far."""
        pace: _Pace | None = self.ticket.progress
        if pace is None or (done := pace.progress.done) < 4:
            return max(self.job.forecast - self.job.seconds, 1)
        return (time.monotonic() - pace.trained_at) / (done - 1) * (self._total - done)
