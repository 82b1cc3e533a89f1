"""Gets a sweep's result for a page: at once, in the background, or when the visitor says so."""

import weakref
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from asm_core.cascades.problem import CascadeProblem
from asm_core.results.findings import count
from asm_core.results.forecast import forecast_seconds
from asm_core.results.table import SweepResult
from pages.shared.display import chart, literal
from pages.shared.jobs import Job, Request

_QUICK_SECONDS = 5  # a run this short starts at once, and gives way to the next
_PATIENT_SECONDS = 60  # a network's first run starts unasked up to this length
_UNSEEN_SECONDS = 2.5  # before a quick run shows its progress
Draw = Callable[[SweepResult], go.Figure]


@dataclass
class _Desk:
    """One visitor's latest run of one kind, and the latest result they have had."""

    job: Job | None = None
    last: tuple[Request, SweepResult] | None = None
    asked: bool = False

    def start(self, request: Request, problem: CascadeProblem) -> None:
        if self.job:
            self.job.cancel()
        self.job = Job(request, problem, _forecast(request, problem), _shelf(request).append)
        weakref.finalize(self, self.job.cancel)  # the visitor has left


def obtain(kind: str, request: Request, problem: CascadeProblem, draw: Draw) -> SweepResult | None:
    """The finished result for this request. Until there is one, shows what there is instead."""
    # One container whatever it holds, so that the chart after it is updated and not rebuilt.
    with st.container():
        return _obtain(_desk(kind), request, problem, draw)


def _obtain(
    desk: _Desk, request: Request, problem: CascadeProblem, draw: Draw
) -> SweepResult | None:
    job = desk.job
    if job and job.complete and job.progress.result:
        desk.last, desk.job = (job.request, job.progress.result), None
    if not _finished(desk, request) and _may_start(desk, request, problem):
        desk.start(request, problem)
    desk.asked = False
    job = desk.job
    if job and job.request == request and job.forecast <= _QUICK_SECONDS:
        with st.spinner("Running the campaigns"):
            job.wait(_UNSEEN_SECONDS - job.seconds)
    if job and job.error:
        desk.job = None
        raise job.error
    if result := _finished(desk, request):
        desk.last = request, result
        if job and job.running and job.request != request:
            _watch(job, None)
        return result
    if not job or not job.running or job.request != request:
        with st.container(horizontal=True, vertical_alignment="center"):
            _offer_run(desk, request, problem)
    if job and job.running:
        _watch(job, draw)
    elif job and job.request == request and job.progress.result:
        chart(draw(job.progress.result), "partial")
    elif desk.last:
        chart(draw(desk.last[1]), "earlier")
    return None


def ask_for(kind: str) -> None:
    """A click has asked for the next request of this kind, however long it takes."""
    _desk(kind).asked = True


def duration(seconds: float) -> str:
    if seconds < 90:
        return count(max(1, seconds if seconds < 15 else 5 * round(seconds / 5)), "second")
    return count(seconds / 60, "minute") if seconds < 5400 else count(seconds / 3600, "hour")


def _desk(kind: str) -> _Desk:
    desk: _Desk = st.session_state.setdefault(f"desk-{kind}", _Desk())
    return desk


def _finished(desk: _Desk, request: Request) -> SweepResult | None:
    if desk.last and desk.last[0] == request:
        return desk.last[1]
    return next(iter(_shelf(request)), None)


def _may_start(desk: _Desk, request: Request, problem: CascadeProblem) -> bool:
    """A long run, or its result, is never replaced without the visitor's word."""
    job = desk.job
    if job and job.request == request:
        return desk.asked and not job.running
    if desk.asked:
        return True
    if job and job.running and job.forecast > _QUICK_SECONDS:
        return False
    earlier = [job.request] if job else []
    earlier += [desk.last[0]] if desk.last else []
    first = all(each.key.fingerprint != request.key.fingerprint for each in earlier)
    return _forecast(request, problem) <= (_PATIENT_SECONDS if first else _QUICK_SECONDS)


def _offer_run(desk: _Desk, request: Request, problem: CascadeProblem) -> None:
    job, label = desk.job, "Run"
    if job and job.request == request:
        done, total = job.progress.done, job.progress.total
        st.warning(f"Cancelled after {done} of {count(total, 'new product')}.")
        label = "Run again"
    elif other := job.request if job and job.running else desk.last and desk.last[0]:
        st.warning(f"Made under other settings: {literal(other.summary)}.")
        label = "Run with the current settings"
    else:
        st.info(f"Ready to run: {literal(request.summary)}. The curves appear as they firm up.")
    st.button(
        f"{label} (about {duration(_forecast(request, problem))})",
        type="primary",
        on_click=partial(desk.start, request, problem),
    )


def _watch(job: Job, draw: Draw | None) -> None:
    """Drawing takes time from the run itself, so the chart is renewed less often than the bar."""
    _progress(job, job.progress.result is not None, earlier=draw is None)
    if draw:
        _partial_chart(job, draw)


@st.fragment(run_every=0.4)
def _progress(job: Job, had_result: bool, earlier: bool) -> None:
    progress = job.progress
    if not job.running or (progress.result and not had_result):
        st.rerun()
    doing = f"Tested {progress.done} of {count(progress.total, 'new product')}"
    doing = doing if progress.done else "Learning from the past products"
    doing = f"An earlier run goes on. {doing}" if earlier else doing
    with st.container(horizontal=True, vertical_alignment="center"):
        left = f"{doing}. About {duration(job.seconds_left())} left."
        st.progress(progress.done / progress.total, left)
        st.button("Cancel", on_click=job.cancel)


@st.fragment(run_every=2.5)
def _partial_chart(job: Job, draw: Draw) -> None:
    if result := job.progress.result:
        chart(draw(result), "partial")


@st.cache_resource(max_entries=128, ttl="6h", show_spinner=False)
def _shelf(request: Request) -> list[SweepResult]:
    """Where a finished result is kept, for anyone who makes the same request."""
    return []


@st.cache_resource(max_entries=128, show_spinner="Estimating how long this will take")
def _forecast(request: Request, _problem: CascadeProblem) -> float:
    return forecast_seconds(_problem, request.points)
