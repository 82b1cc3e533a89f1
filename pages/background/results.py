"""Gets a request's result for a page: at once, in the background, or when the visitor says so."""

from copy import copy
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from asm_core.cascades.problem import CascadeProblem
from asm_core.errors import InputError
from asm_core.results.wording import count, duration
from pages.background import waiting
from pages.background.jobs import PATIENT_SECONDS, QUICK_SECONDS
from pages.background.runner import (
    Request,
    Result,
    Run,
    forecast,
    kept_result,
    may_precede_its_forecast,
)
from pages.background.waiting import Draw
from pages.widgets import warm_up
from pages.widgets.display import literal

_UNSEEN_SECONDS = 2.5  # before a quick run shows its progress


@dataclass
class _LatestRun:
    """One visitor's latest run of one kind, and the latest result they have had."""

    kind: str
    run: Run[Any] | None = None
    last: tuple[Request[Any], Any] | None = None
    asked: bool = False
    followed: Request[Any] | None = None
    too_long: Request[Any] | None = None  # was started unasked, and then forecast to take too long

    def start(self, request: Request[Any], problem: CascadeProblem, seconds: float = 0) -> None:
        self.drop()
        self.run = Run(request, problem, seconds)
        waiting.hold(self.run.ticket)

    def drop(self) -> None:
        if self.run:
            self.run.ticket.cancel()
        self.run = None

    def own(self, request: Request[Any]) -> Run[Any] | None:
        return self.run if self.run and self.run.request == request else None

    def result(self, request: Request[Result]) -> Result | None:
        """Its own job's comes first, as other visitors can push it out of the cache."""
        run = self.run
        if run and run.job.result:
            self.last = run.request, run.job.result
            self.drop()
        if not (self.last and self.last[0] == request) and (kept := kept_result(request)):
            self.last = request, kept
        return self.last[1] if self.last and self.last[0] == request else None

    def raise_failure(self, request: Request[Any]) -> None:
        """A refusal stands for as long as its request does, or every click would run it again."""
        if (own := self.own(request)) and own.job.ended.is_set() and (error := own.job.error):
            if isinstance(error, InputError):
                raise copy(error)  # which the session then holds without a traceback
            self.drop()
            raise error


def obtain(
    kind: str, request: Request[Result], problem: CascadeProblem, draw: Draw, follows: bool = False
) -> Result | None:
    """The finished result for this request. Until there is one, shows what there is instead.

    If it `follows` from what the visitor has asked for, it starts without another click.
    """
    latest = _latest_run(kind)
    if follows and latest.followed != request:
        latest.asked, latest.followed = True, request
    # One container whatever it holds, so that the chart after it is updated and not rebuilt.
    with st.container():
        if not warm_up.is_solver_ready():
            warm_up.show_progress()
            return None
        try:
            if not latest.result(request):
                _get_under_way(latest, request, problem)
            latest.asked = False
            return _show(latest, request, problem, draw)
        except InputError:
            latest.asked = False
            if not latest.own(request):
                latest.followed = None  # so that it is tried again
            _show_earlier(latest, request)  # it may be what is in the way
            raise


def obtain_on_click(
    kind: str, request: Request[Result], problem: CascadeProblem, label: str
) -> Result | None:
    """Gives the result of a request that starts only from a button with this label."""
    latest = _latest_run(kind)
    if result := latest.result(request):
        return result
    if latest.followed == request and not latest.own(request):
        latest.start(request, problem, forecast(request, problem))

    def ask() -> None:
        latest.drop()
        latest.followed = request

    own = latest.own(request)
    if own and (own.ticket.running or own.job.result):
        waiting.watch(kind, own, None)
    else:
        st.button(label, f"run-{kind}", on_click=ask)
        latest.raise_failure(request)
    return None


def ask_for(kind: str) -> None:
    """A click has asked for the next request of this kind, however long it takes."""
    _latest_run(kind).asked = True


def _latest_run(kind: str) -> _LatestRun:
    latest: _LatestRun = st.session_state.setdefault(f"latest-run-{kind}", _LatestRun(kind))
    return latest


def _get_under_way(latest: _LatestRun, request: Request[Any], problem: CascadeProblem) -> None:
    """A run starts beside its forecast, so that the first curve does not wait for that."""
    if is_new := _may_start(latest, request, problem):
        seconds = 0 if may_precede_its_forecast(problem) else forecast(request, problem)
        latest.start(request, problem, seconds)
    if not ((own := latest.own(request)) and own.ticket.running):
        return
    own.expect(own.job.forecast or forecast(request, problem))
    if is_new and not latest.asked and own.job.forecast > PATIENT_SECONDS:
        latest.drop()
        latest.too_long = request
    elif own.job.forecast <= QUICK_SECONDS:
        with st.spinner("Running the campaigns" if request.passes else waiting.TRAINING):
            own.ticket.wait(_UNSEEN_SECONDS - own.job.seconds)


def _may_start(latest: _LatestRun, request: Request[Any], problem: CascadeProblem) -> bool:
    """A quick run starts at once, and so does a network's first unless it is long.

    A longer run, or its result, is never replaced without the visitor's word.
    """
    run = latest.run
    if own := latest.own(request):
        return latest.asked and not own.ticket.running
    if latest.asked:
        return True
    if run and run.ticket.running and run.job.forecast > QUICK_SECONDS:
        return False
    earlier = [run.request] if run else []
    earlier += [latest.last[0]] if latest.last else []
    if all(each.key.fingerprint != request.key.fingerprint for each in earlier):
        return request != latest.too_long
    return forecast(request, problem) <= QUICK_SECONDS


def _show(
    latest: _LatestRun, request: Request[Result], problem: CascadeProblem, draw: Draw
) -> Result | None:
    # In this order, a run that ends meanwhile is seen as running or as done, never as cancelled.
    running = latest.run if latest.run and latest.run.ticket.running else None
    result, own = latest.result(request), latest.own(request)
    if result:
        _show_earlier(latest, request)
        return result
    latest.raise_failure(request)
    if not (own and running):
        with st.container(horizontal=True, vertical_alignment="center"):
            _offer_run(latest, request, problem)
    if running:
        waiting.watch(latest.kind, running, draw)
    elif draw and own and own.progress.result:
        draw(own.progress.result, "partial")
    elif draw and latest.last:
        draw(latest.last[1], "earlier")
    return None


def _show_earlier(latest: _LatestRun, request: Request[Any]) -> None:
    if (run := latest.run) and run.ticket.running and run.request != request:
        waiting.progress_bar(latest.kind, run, run.progress.result is not None, earlier=True)


def _offer_run(latest: _LatestRun, request: Request[Any], problem: CascadeProblem) -> None:
    run, label, seconds = latest.run, "Run", forecast(request, problem)
    other = run.request if run and run.ticket.running else latest.last and latest.last[0]
    if own := latest.own(request):
        done, total = own.progress.done, count(own.progress.total, "new product")
        st.warning(f"Cancelled after {done} of {total}." if done else "Training was cancelled.")
        label = "Run again"
    elif other:
        st.warning(f"Made under other settings: {literal(other.summary)}.")
        label = "Run with the current settings"
    else:
        st.info(f"Ready to run: {literal(request.summary)}.")
    st.button(
        f"{label} (about {duration(seconds)})",
        key=f"run-{latest.kind}",
        type="primary",
        on_click=partial(latest.start, request, problem, seconds),
    )
