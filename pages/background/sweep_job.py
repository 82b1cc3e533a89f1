"""A sweep, or a search for advice, as a job."""

import time
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import Any, Generic, NamedTuple, TypeVar

import streamlit as st

from asm_core.cascades.problem import CascadeProblem
from asm_core.policies.plan import Plan
from asm_core.runs.sweeper import Ledger, Progress, Sweeper
from pages.background.jobs import QUEUE, Job
from pages.background.waiting import held
from pages.setup.visit import ProblemKey

Result = TypeVar("Result")
Ledgers = dict[float, Ledger]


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
def ledgers_of(key: ProblemKey) -> Ledgers:
    """By strength. Every page adds to them, so each shows the same figure for the same plan."""
    return defaultdict(Ledger)


class _Pace(NamedTuple):
    progress: Progress
    trained_at: float


def _run(request: Request[Any], problem: CascadeProblem, ledgers: Ledgers, job: Job) -> None:
    passes = count()

    def sweeper_at(strength: float) -> Sweeper:
        before, total = next(passes) * problem.test_count, request.passes * problem.test_count

        def report(now: Progress) -> None:
            progress = Progress(before + now.done, max(total, before + now.total), now.result)
            since = job.progress.trained_at if progress.done > 1 else time.monotonic()
            job.progress = _Pace(progress, since)

        scaled = problem if strength == 1 else problem.at_strength(strength)
        return Sweeper(scaled, progress=report, stop=job.stop, ledger=ledgers[strength])

    job.result = request.run(sweeper_at)


def run_in_turn(request: Request[Result], problem: CascadeProblem, ledgers: Ledgers) -> Result:
    """Through the queue, for a download, which has no page to show its progress on."""
    ticket = QUEUE.join(request, partial(_run, request, problem, ledgers))
    while not ticket.job.ended.wait(1):
        ticket.ask()
    if ticket.job.error:
        raise ticket.job.error
    result: Result = ticket.job.result
    return result


class Sweep(Generic[Result]):
    """One visitor's view of a job, which others may share."""

    def __init__(
        self,
        request: Request[Result],
        problem: CascadeProblem,
        on_finish: Callable[[Result], None],
        is_aside: bool = False,
    ) -> None:
        ledgers = ledgers_of(request.key)

        def work(job: Job) -> None:
            _run(request, problem, ledgers, job)
            on_finish(job.result)

        self.request, self._total = request, request.passes * problem.test_count
        self.ticket = held(QUEUE.join(request, work, is_aside))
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
