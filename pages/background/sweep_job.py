"""A sweep, or a search for advice, as a job."""

import time
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from threading import Event
from typing import Generic, NamedTuple, TypeVar

import streamlit as st

from asm_core.cascades.problem import CascadeProblem
from asm_core.policies.plan import Plan
from asm_core.runs.sweeper import Ledger, Progress, Sweeper
from pages.background.jobs import QUEUE, Job
from pages.background.waiting import held
from pages.setup.visit import ProblemKey

Result = TypeVar("Result")


@dataclass(frozen=True, kw_only=True)
class Request(ABC, Generic[Result]):
    key: ProblemKey
    plans: tuple[Plan, ...]  # those that it will run, or some like them for its forecast
    passes: int = 1  # over the test tasks, at most
    summary: str = field(default="", compare=False)  # the settings in a few words

    @abstractmethod
    def run(self, sweeper_at: Callable[[float], Sweeper]) -> Result:
        """It is given a sweeper for any strength of the ties, where 1 is the settings' own."""


@st.cache_resource(max_entries=16, ttl="6h", show_spinner=False)
def ledgers_of(key: ProblemKey) -> dict[float, Ledger]:
    """By strength. Every page adds to them, so each shows the same figure for the same plan."""
    return defaultdict(Ledger)


def run_now(
    request: Request[Result],
    problem: CascadeProblem,
    ledgers: dict[float, Ledger],
    report: Callable[[Progress], None] = lambda _: None,
    stop: Event | None = None,
) -> Result:
    passes = count()

    def sweeper_at(strength: float) -> Sweeper:
        before, total = next(passes) * problem.test_count, request.passes * problem.test_count

        def progress(now: Progress) -> None:
            report(Progress(before + now.done, max(total, before + now.total), now.result))

        scaled = problem if strength == 1 else problem.at_strength(strength)
        return Sweeper(scaled, progress=progress, stop=stop, ledger=ledgers[strength])

    return request.run(sweeper_at)


class _Pace(NamedTuple):
    progress: Progress
    trained_at: float


class Sweep(Generic[Result]):
    """One visitor's view of a job, which others may share."""

    def __init__(
        self, request: Request[Result], problem: CascadeProblem, on_finish: Callable[[Result], None]
    ) -> None:
        ledgers = ledgers_of(request.key)

        def work(job: Job) -> None:
            def report(progress: Progress) -> None:
                since = job.progress.trained_at if progress.done > 1 else time.monotonic()
                job.progress = _Pace(progress, since)

            job.result = run_now(request, problem, ledgers, report, job.stop)
            on_finish(job.result)

        self.request, self._total = request, request.passes * problem.test_count
        self.ticket = held(QUEUE.join(request, work))
        self.job = self.ticket.job

    @property
    def progress(self) -> Progress:
        pace: _Pace | None = self.ticket.progress
        return pace.progress if pace else Progress(0, self._total, None)

    def seconds_left(self) -> float:
        """The forecast at first, then the pace so far."""
        pace: _Pace | None = self.ticket.progress
        if pace is None or (done := pace.progress.done) < 4:
            return max(self.job.forecast - self.job.seconds, 1)
        return (time.monotonic() - pace.trained_at) / (done - 1) * (pace.progress.total - done)
