"""Requests for results, their run-time forecasts, and the background runs that compute them."""

import math
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import partial
from itertools import count
from typing import Any, Generic, NamedTuple

import streamlit as st

from asm_core.cascades.problem import CascadeProblem
from asm_core.policies.plan import Plan
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import duration
from asm_core.runs.forecast import forecast_seconds
from asm_core.runs.sweeper import Progress, SweepCache, Sweeper
from pages.background import store
from pages.background.jobs import QUEUE, Job, too_long
from pages.background.store import CachedResult, Result
from pages.server import capacity, memory
from pages.setup.visit import ProblemKey

# Times a small part of the work, and extrapolates to the seconds for all of it.
Trial = Callable[[CascadeProblem], float]
_TASKS_FOR_A_PACE = 4  # fewer may finish at once, in parallel, and give no usable rate


class State(Enum):
    """The state of a request, for one visitor. See `slots.py` for the transitions."""

    NEW = auto()  # there is no run for it
    QUEUED = auto()
    RUNNING = auto()
    DONE = auto()
    FAILED = auto()
    CANCELLED = auto()  # by the visitor, or because their tab stopped polling
    POSTPONED = auto()  # it started automatically and proved to be long, so it waits for a click

    @property
    def is_active(self) -> bool:
        return self in (State.QUEUED, State.RUNNING)


class _Pace(NamedTuple):
    progress: Progress
    trained_at: float
    milestones: int = 0  # updates to the partial result that warrant an immediate redraw


class RunContext:
    """The context passed to a request's work: the problem, the stop event and sweepers."""

    def __init__(
        self, job: Job, problem: CascadeProblem, caches: dict[float, SweepCache], passes: int
    ) -> None:
        self.problem, self.stop = problem, job.stop
        self._job, self._caches, self._passes, self._begun = job, caches, passes, count()

    def sweeper_at(
        self, strength: float, shown: Callable[[SweepResult], Any] = lambda result: result
    ) -> Sweeper:
        """Return a progress-reporting sweeper, with probabilities scaled by `strength`.

        `shown` converts the partial sweep result to what the page displays.
        """
        job, problem = self._job, self.problem
        before, total = next(self._begun) * problem.test_count, self._passes * problem.test_count

        def report(now: Progress) -> None:
            result = now.result and shown(now.result)
            progress = Progress(before + now.done, max(total, before + now.total), result)
            is_under_way = progress.done > 1
            job.progress = (
                job.progress._replace(progress=progress)
                if is_under_way
                else _Pace(progress, time.monotonic())
            )

        scaled = problem if strength == 1 else problem.at_strength(strength)
        return Sweeper(scaled, progress=report, stop=self.stop, cache=self._caches[strength])

    def show_at_once(self, make: Callable[[], Any]) -> None:
        """Replace the partial result with `make()`, and trigger an immediate redraw.

        The time spent in `make` is excluded from the sweep's measured rate.
        """
        started, result = time.monotonic(), make()
        progress, trained_at, milestones = self._job.progress
        trained_at += time.monotonic() - started
        self._job.progress = _Pace(replace(progress, result=result), trained_at, milestones + 1)


@dataclass(frozen=True, kw_only=True)
class Request(Generic[Result]):
    """A result that a page wants. Equal requests share one job and one cached result."""

    key: ProblemKey
    result_key: Hashable  # with `key`, it determines the result
    work: Callable[[RunContext], Result] = field(compare=False)
    summary: str = field(compare=False)  # the settings in a few words
    # The forecast uses one of: the plans to be swept, or similar ones; a timing trial; or the
    # sub-requests whose work this request includes.
    plans: tuple[Plan, ...] = field(default=(), compare=False)
    passes: int = field(default=1, compare=False)  # over the test tasks, at most
    trial: Trial | None = field(default=None, compare=False)
    parts: tuple["Request[Any]", ...] = field(default=(), compare=False)
    is_shared: bool = field(default=True, compare=False)  # False if too large to cache

    def entry(self) -> CachedResult[Result]:
        """Return the cache entry for this request's result."""
        return store.entry_for((self.key, self.result_key), keep=self.is_shared)


class BackgroundRun(Generic[Result]):
    """One visitor's handle on the job that serves a request. Creating it joins the queue."""

    def __init__(
        self, request: Request[Result], problem: CascadeProblem, seconds: float = 0
    ) -> None:
        caches, entry = store.sweep_caches(request.key), request.entry()

        def work(job: Job) -> None:
            try:
                entry.result = request.work(RunContext(job, problem, caches, request.passes))
            finally:
                memory.mark_used(problem)

        self.request, self.entry = request, entry
        self._total, self._is_postponed = request.passes * problem.test_count, False
        self.ticket = QUEUE.join(request, work, _need(problem), seconds)
        self.job = self.ticket.job

    @property
    def state(self) -> State:
        # Read first, so that a job which ends meanwhile is seen as done, and never as cancelled.
        is_active, has_failed = self.ticket.is_active, self.job.has_failed
        if self.entry.result is not None:
            return State.DONE
        if is_active:
            return State.QUEUED if self.job.started is None else State.RUNNING
        if self._is_postponed:
            return State.POSTPONED
        return State.FAILED if has_failed else State.CANCELLED

    def cancel(self) -> None:
        self.ticket.cancel()

    def postpone(self) -> None:
        self._is_postponed = True
        self.ticket.cancel()

    def expect(self, seconds: float) -> None:
        """Update the job's forecast, which may move it to another lane."""
        self.job.forecast = max(self.job.forecast, seconds)
        self.ticket.ask()

    @property
    def progress(self) -> Progress:
        pace: _Pace | None = self.ticket.progress
        return pace.progress if pace else Progress(0, self._total, None)

    @property
    def stage(self) -> int:
        """0 until there is a partial result, then 1 plus the number of milestones."""
        pace: _Pace | None = self.ticket.progress
        return 1 + pace.milestones if pace and pace.progress.result else 0

    def share_done(self) -> float:
        """Return the fraction of test tasks evaluated or, for training, of the forecast time."""
        progress, seconds = self.progress, self.job.seconds
        if progress.total:
            return progress.done / progress.total
        return seconds / max(self.job.forecast, seconds + 1)

    def seconds_left(self) -> float | None:
        """Estimate the time left from the measured rate, or else from the forecast.

        Return None if there is no rate yet and the run is clearly slower than forecast.
        """
        pace: _Pace | None = self.ticket.progress
        done, total = self.progress.done, self.progress.total
        # A request with several parts has no single rate.
        if pace and done >= _TASKS_FOR_A_PACE and not self.request.parts:
            return (time.monotonic() - pace.trained_at) / (done - 1) * (total - done)
        left, share_left = self.job.forecast - self.job.seconds, 1 - done / max(total, 1)
        # Allow half of the time for training, or all of it if there are no test tasks.
        least = self.job.forecast * share_left / 2 if total else 0
        return left if left > least else None


def may_precede_its_forecast(problem: CascadeProblem) -> bool:
    """Return whether a run may start before its forecast is made.

    It may not if it could be refused as too long, or take the memory that the forecast needs.
    """
    return math.isinf(capacity.caps().seconds) and _need(problem).likely <= capacity.share()


def _need(problem: CascadeProblem) -> capacity.Need:
    precision, budget = problem.settings.precision, problem.settings.memory_mb
    return capacity.for_products(problem.network, precision, budget, problem.train_count)


def forecast(request: Request[Any], problem: CascadeProblem) -> float:
    """Estimate the seconds that a request still needs. Raise `InputError` if over the limit."""
    if request.parts:
        seconds = sum(forecast(part, problem) for part in request.parts)
    elif request.trial:
        seconds = _timed(request.key, request.result_key, request.trial, problem)
    else:
        new = request.plans
        if request.passes == 1:
            new = store.sweep_caches(request.key)[1.0].not_yet_run(new, problem.test_count)
        trial = partial(forecast_seconds, plans=new)
        seconds = request.passes * _timed(request.key, new, trial, problem) if new else 0.0
    if seconds > capacity.caps().seconds:
        raise too_long(f"would take about {duration(seconds)}")
    return seconds


@st.cache_resource(max_entries=128, show_spinner="Estimating how long this will take")
def _timed(key: ProblemKey, result_key: Hashable, _trial: Trial, _problem: CascadeProblem) -> float:
    with memory.for_solving(_problem):
        return _trial(_problem)
