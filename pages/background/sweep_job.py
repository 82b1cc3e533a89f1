"""A sweep, or a search for advice, as a job."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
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
    strength: float = 1.0  # of every tie, beside what the settings give
    summary: str = field(default="", compare=False)  # the settings in a few words

    @abstractmethod
    def run(self, sweeper: Sweeper) -> Result: ...


@st.cache_resource(max_entries=16, ttl="6h", show_spinner=False)
def ledger_of(key: ProblemKey, strength: float) -> Ledger:
    """Every page and visitor adds to it, so each shows the same figure for the same plan."""
    return Ledger()


class _Pace(NamedTuple):
    progress: Progress
    trained_at: float


class Sweep(Generic[Result]):
    """One visitor's view of a job, which others may share."""

    def __init__(
        self, request: Request[Result], problem: CascadeProblem, on_finish: Callable[[Result], None]
    ) -> None:
        ledger = ledger_of(request.key, request.strength)

        def work(job: Job) -> None:
            def report(progress: Progress) -> None:
                since = job.progress.trained_at if progress.done > 1 else time.monotonic()
                job.progress = _Pace(progress, since)

            with Sweeper(problem, progress=report, stop=job.stop, ledger=ledger) as sweeper:
                job.result = request.run(sweeper)
            on_finish(job.result)

        self.request, self._total = request, problem.test_count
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
