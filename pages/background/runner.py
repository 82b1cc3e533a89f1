"""Runs any request as a job: a sweep, a search for advice or a training. Results are kept."""

import math
import time
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import Any, Generic, NamedTuple, TypeVar

import streamlit as st

from asm_core.cascades.problem import CascadeProblem
from asm_core.policies.plan import Plan
from asm_core.results.wording import duration
from asm_core.runs.forecast import forecast_seconds
from asm_core.runs.sweeper import Ledger, Progress, Sweeper
from pages.background.jobs import QUEUE, Job, a_core, too_long
from pages.setup import capacity
from pages.setup.memory import MEMORY, expendable
from pages.setup.visit import ProblemKey

Result = TypeVar("Result")
Trial = Callable[[CascadeProblem], float]  # gives seconds


class _Pace(NamedTuple):
    progress: Progress
    trained_at: float


class Bench:
    """What a request's work is given."""

    def __init__(
        self, job: Job, problem: CascadeProblem, ledgers: dict[float, Ledger], passes: int
    ) -> None:
        self.problem, self.stop = problem, job.stop
        self._job, self._ledgers, self._passes, self._begun = job, ledgers, passes, count()

    def sweeper_at(self, strength: float) -> Sweeper:
        """Of the ties, where 1 is the settings' own."""
        job, problem = self._job, self.problem
        before, total = next(self._begun) * problem.test_count, self._passes * problem.test_count

        def report(now: Progress) -> None:
            progress = Progress(before + now.done, max(total, before + now.total), now.result)
            since = job.progress.trained_at if progress.done > 1 else time.monotonic()
            job.progress = _Pace(progress, since)

        scaled = problem if strength == 1 else problem.at_strength(strength)
        return Sweeper(scaled, progress=report, stop=self.stop, ledger=self._ledgers[strength])


@dataclass(frozen=True, kw_only=True)
class Request(Generic[Result]):
    key: ProblemKey
    about: Hashable  # with the problem, it settles the result
    work: Callable[[Bench], Result] = field(compare=False)
    summary: str = field(compare=False)  # the settings in a few words
    # For its forecast: the plans that it will sweep, or some like them; a trial of its own; or the
    # other requests whose work it does.
    plans: tuple[Plan, ...] = field(default=(), compare=False)
    passes: int = field(default=1, compare=False)  # over the test tasks, at most
    trial: Trial | None = field(default=None, compare=False)
    parts: tuple["Request[Any]", ...] = field(default=(), compare=False)
    is_shared: bool = field(default=True, compare=False)  # False if the result is too large to keep


class Run(Generic[Result]):
    """One visitor's view of a job, which others may share."""

    def __init__(
        self, request: Request[Result], problem: CascadeProblem, seconds: float = 0
    ) -> None:
        ledgers, kept = _ledgers(request.key), _kept(request)

        def work(job: Job) -> None:
            try:
                job.result = request.work(Bench(job, problem, ledgers, request.passes))
            finally:
                MEMORY.used(problem)
            if request.is_shared:
                kept.append(job.result)

        self.request, self._total = request, request.passes * problem.test_count
        self.ticket = QUEUE.join(request, work, _need(problem), seconds)
        self.job = self.ticket.job

    def expect(self, seconds: float) -> None:
        """For a job that began before its forecast."""
        self.job.forecast = max(self.job.forecast, seconds)
        self.ticket.ask()

    @property
    def progress(self) -> Progress:
        pace: _Pace | None = self.ticket.progress
        return pace.progress if pace else Progress(0, self._total, None)

    def share_done(self) -> float:
        """A training has no products to count, so it goes by its forecast."""
        progress, seconds = self.progress, self.job.seconds
        return (
            progress.done / progress.total
            if progress.total
            else seconds / (seconds + self.seconds_left())
        )

    def seconds_left(self) -> float:
        """The forecast at first, then the pace so far. A run of unlike parts has no one pace."""
        pace: _Pace | None = self.ticket.progress
        if pace is None or self.request.parts or (done := pace.progress.done) < 4:
            return max(self.job.forecast - self.job.seconds, 1)
        return (time.monotonic() - pace.trained_at) / (done - 1) * (pace.progress.total - done)


def may_precede_its_forecast(problem: CascadeProblem) -> bool:
    """Not if it could be refused as too long, or take the memory that the forecast needs."""
    return math.isinf(capacity.caps().seconds) and _need(problem).likely <= capacity.share()


def _need(problem: CascadeProblem) -> capacity.Need:
    precision, budget = problem.settings.precision, problem.settings.memory_mb
    return capacity.for_products(problem.network, precision, budget, problem.train_count)


def kept_result(request: Request[Result]) -> Result | None:
    return next(iter(_kept(request)), None)


def forecast(request: Request[Any], problem: CascadeProblem) -> float:
    """Of what has not been run yet. A run that is longer than the server allows is refused."""
    if request.parts:
        seconds = sum(forecast(part, problem) for part in request.parts)
    elif request.trial:
        seconds = _tried(request.key, request.about, request.trial, problem)
    else:
        new = request.plans
        if request.passes == 1:
            new = _ledgers(request.key)[1.0].lacking(new, problem.test_count)
        trial = partial(forecast_seconds, plans=new)
        seconds = request.passes * _tried(request.key, new, trial, problem) if new else 0.0
    if seconds > capacity.caps().seconds:
        raise too_long(f"would take about {duration(seconds)}")
    return seconds


@st.cache_resource(max_entries=128, show_spinner="Estimating how long this will take")
def _tried(key: ProblemKey, about: Hashable, _trial: Trial, _problem: CascadeProblem) -> float:
    with a_core(_problem):
        return _trial(_problem)


@expendable
@st.cache_resource(max_entries=16, ttl="6h", show_spinner=False)
def _ledgers(key: ProblemKey) -> dict[float, Ledger]:
    """By strength. Every page adds to them, so each shows the same figure for the same plan."""
    return defaultdict(Ledger)


@expendable
@st.cache_resource(
    max_entries=128,
    ttl="6h",
    show_spinner=False,
    hash_funcs={Request: lambda request: (request.key, request.about)},
)
def _kept(request: Request[Any]) -> list[Any]:
    """A finished result, for anyone who makes the same request. Its asker takes it from the job."""
    return []
