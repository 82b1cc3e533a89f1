"""Gets a sweep's result for a page: at once, in the background, or when the visitor says so."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from asm_core.cascades.problem import CascadeProblem
from asm_core.policies.plan import Plan
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import count
from asm_core.runs.forecast import forecast_seconds
from pages.background.jobs import PATIENT_SECONDS, QUICK_SECONDS, a_core
from pages.background.sweep_job import Request, Result, Sweep, ledgers_of
from pages.background.sweep_requests import WorkRequest
from pages.background.waiting import place_in_line
from pages.setup.visit import ProblemKey
from pages.widgets.display import chart, literal

_UNSEEN_SECONDS = 2.5  # before a quick run shows its progress
_NEAR_THE_FRONT = 1  # runs ahead
Draw = Callable[[SweepResult], go.Figure] | None  # how to chart a result that is not final


@dataclass
class _LatestRun:
    """One visitor's latest run of one kind, and the latest result they have had."""

    kind: str
    sweep: Sweep[Any] | None = None
    last: tuple[Request[Any], Any] | None = None
    asked: bool = False
    followed: Request[Any] | None = None
    too_long: Request[Any] | None = None  # was started unasked, and then forecast to take too long

    def start(self, request: Request[Any], problem: CascadeProblem) -> None:
        self.drop()
        self.sweep = Sweep(request, problem, result_cache(request).append)

    def drop(self) -> None:
        if self.sweep:
            self.sweep.ticket.cancel()
        self.sweep = None


def obtain(
    kind: str, request: Request[Result], problem: CascadeProblem, draw: Draw, follows: bool = False
) -> Result | None:
    """The finished result for this request. Until there is one, shows what there is instead.

    If it `follows` a result that the visitor has waited for, it starts without another click.
    """
    latest = _latest_run(kind)
    if follows and latest.followed != request:
        latest.asked, latest.followed = True, request
    # One container whatever it holds, so that the chart after it is updated and not rebuilt.
    with st.container():
        return _obtain(latest, request, problem, draw)


def _obtain(
    latest: _LatestRun, request: Request[Result], problem: CascadeProblem, draw: Draw
) -> Result | None:
    sweep = latest.sweep
    if sweep and sweep.job.result:
        latest.last = sweep.request, sweep.job.result
        latest.drop()
    if not _finished(latest, request) and _may_start(latest, request, problem):
        latest.start(request, problem)
        if not latest.asked and _forecast(request, problem) > PATIENT_SECONDS:
            latest.drop()
            latest.too_long = request
    latest.asked = False
    sweep = latest.sweep
    own = sweep if sweep and sweep.request == request else None
    if own:
        own.job.forecast = max(own.job.forecast, _forecast(request, problem))
    if own and own.job.forecast <= QUICK_SECONDS:
        with st.spinner("Running the campaigns"):
            own.ticket.wait(_UNSEEN_SECONDS - own.job.seconds)
    if sweep and (error := sweep.job.error):
        latest.drop()
        raise error
    running = sweep if sweep and sweep.ticket.running else None
    if result := _finished(latest, request):
        latest.last = request, result
        if running and not own:
            _progress(latest.kind, running, running.progress.result is not None, earlier=True)
        return result
    if not (own and running):
        with st.container(horizontal=True, vertical_alignment="center"):
            _offer_run(latest, request, problem)
    if running:
        _watch(latest.kind, running, draw)
    elif draw and own and own.progress.result:
        chart(draw(own.progress.result), "partial")
    elif draw and latest.last:
        chart(draw(latest.last[1]), "earlier")
    return None


def ask_for(kind: str) -> None:
    """A click has asked for the next request of this kind, however long it takes."""
    _latest_run(kind).asked = True


def duration(seconds: float) -> str:
    if seconds < 90:
        return count(max(1, seconds if seconds < 15 else 5 * round(seconds / 5)), "second")
    return count(seconds / 60, "minute") if seconds < 5400 else count(seconds / 3600, "hour")


def _latest_run(kind: str) -> _LatestRun:
    latest: _LatestRun = st.session_state.setdefault(f"latest-run-{kind}", _LatestRun(kind))
    return latest


def _finished(latest: _LatestRun, request: Request[Result]) -> Result | None:
    found = [latest.last[1]] if latest.last and latest.last[0] == request else result_cache(request)
    return next(iter(found), None)


def _may_start(latest: _LatestRun, request: Request[Any], problem: CascadeProblem) -> bool:
    """A quick run starts at once, and so does a network's first unless it is long.

    A longer run, or its result, is never replaced without the visitor's word.
    """
    sweep = latest.sweep
    if sweep and sweep.request == request:
        return latest.asked and not sweep.ticket.running
    if latest.asked:
        return True
    if sweep and sweep.ticket.running and sweep.job.forecast > QUICK_SECONDS:
        return False
    earlier = [sweep.request] if sweep else []
    earlier += [latest.last[0]] if latest.last else []
    first = all(each.key.fingerprint != request.key.fingerprint for each in earlier)
    if first:  # it starts beside its forecast, so that the first curve does not wait for that
        return request != latest.too_long
    return _forecast(request, problem) <= QUICK_SECONDS


def _offer_run(latest: _LatestRun, request: Request[Any], problem: CascadeProblem) -> None:
    sweep, label = latest.sweep, "Run"
    other = sweep.request if sweep and sweep.ticket.running else latest.last and latest.last[0]
    if sweep and sweep.request == request:
        done, total = sweep.progress.done, sweep.progress.total
        st.warning(f"Cancelled after {done} of {count(total, 'new product')}.")
        label = "Run again"
    elif other:
        st.warning(f"Made under other settings: {literal(other.summary)}.")
        label = "Run with the current settings"
    else:
        st.info(f"Ready to run: {literal(request.summary)}.")
    st.button(
        f"{label} (about {duration(_forecast(request, problem))})",
        key=f"run-{latest.kind}",
        type="primary",
        on_click=partial(latest.start, request, problem),
    )


def _watch(kind: str, sweep: Sweep[Any], draw: Draw) -> None:
    """Drawing takes time from the run itself, so the chart is renewed less often than the bar."""
    if sweep.ticket.ask() > _NEAR_THE_FRONT:
        _far_back(kind, sweep)
        return
    has_result = sweep.progress.result is not None
    _progress(kind, sweep, has_result, earlier=False)
    if draw and has_result:
        _partial_chart(sweep, draw)


@st.fragment(run_every=2)
def _far_back(kind: str, sweep: Sweep[Any]) -> None:
    """A whole class asking often would slow the runs that it waits for."""
    if (ahead := sweep.ticket.ask()) <= _NEAR_THE_FRONT:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(place_in_line(ahead))
        st.button("Cancel", key=f"cancel-{kind}", on_click=sweep.ticket.cancel)


@st.fragment(run_every=0.4)
def _progress(kind: str, sweep: Sweep[Any], had_result: bool, earlier: bool) -> None:
    progress = sweep.progress
    if not sweep.ticket.running or (progress.result and not had_result):
        st.rerun()
    doing = f"Tested {progress.done} of {count(progress.total, 'new product')}"
    doing = doing if progress.done else "Learning from the past products"
    doing = f"An earlier run goes on. {doing}" if earlier else doing
    with st.container(horizontal=True, vertical_alignment="center"):
        left = f"{doing}. About {duration(sweep.seconds_left())} left."
        left = place_in_line(ahead) if (ahead := sweep.ticket.ask()) else left
        st.progress(progress.done / progress.total, left)
        st.button("Cancel", key=f"cancel-{kind}", on_click=sweep.ticket.cancel)


@st.fragment(run_every=2.5)
def _partial_chart(sweep: Sweep[Any], draw: Draw) -> None:
    if draw and (result := sweep.progress.result):
        chart(draw(result), "partial")


@st.cache_resource(
    max_entries=128,
    ttl="6h",
    show_spinner=False,
    hash_funcs={WorkRequest: lambda request: (request.key, request.about)},
)
def result_cache(request: Request[Any]) -> list[Any]:
    """Where a finished result is kept, for anyone who makes the same request."""
    return []


def _forecast(request: Request[Any], problem: CascadeProblem) -> float:
    """Of the plans that have not been run yet."""
    new = request.plans
    if request.passes == 1:
        new = ledgers_of(request.key)[1.0].lacking(new, problem.test_count)
    return request.passes * _trial(request.key, new, problem) if new else 0.0


@st.cache_resource(max_entries=128, show_spinner="Estimating how long this will take")
def _trial(key: ProblemKey, plans: tuple[Plan, ...], _problem: CascadeProblem) -> float:
    with a_core():
        return forecast_seconds(_problem, plans)
