"""Access to a request's result from a page, with progress shown until it is ready."""

from copy import copy
from functools import partial
from typing import Any

import streamlit as st

from asm_core.cascades.problem import CascadeProblem
from asm_core.errors import InputError
from asm_core.results.wording import count, duration
from pages.background import waiting
from pages.background.jobs import QUICK_SECONDS
from pages.background.runner import Request, State, forecast, may_precede_its_forecast
from pages.background.slots import Kind, Slot
from pages.background.store import Result
from pages.background.waiting import Draw
from pages.widgets import warm_up
from pages.widgets.display import literal

_UNSEEN_SECONDS = 2.5  # before a quick run shows its progress


def obtain(
    kind: Kind, request: Request[Result], problem: CascadeProblem, draw: Draw = None
) -> Result | None:
    """Return a request's result, or None if it is not ready.

    Start the run if the kind's start rule allows. Until it ends, show its progress or a Run button,
    and pass any partial or earlier result to `draw`. The page reruns when the result arrives.
    """
    slot = slot_of(kind)
    # Always one container, so that Streamlit updates the chart below instead of remounting it.
    with st.container():
        if not warm_up.is_solver_ready():
            warm_up.show_progress()
            return None
        try:
            slot.note_request(request)
            _get_under_way(slot, request, problem)
            slot.forget_click()
            return _show(slot, request, problem, draw)
        except InputError:
            slot.forget_click()
            _show_earlier_run(slot, request)  # it may be the cause of the error
            raise


def obtain_on_click(
    kind: Kind, request: Request[Result], problem: CascadeProblem, label: str
) -> Result | None:
    """Return the result of a request that starts only from a button with this label."""
    slot = slot_of(kind)
    seconds = partial(forecast, request, problem)
    if slot.should_start(request, seconds):
        _start(slot, request, problem, seconds())
        slot.forget_click()

    def ask() -> None:
        slot.clear()
        slot.ask_for(request)

    state = slot.state(request)
    if state is State.DONE:
        return slot.result(request)
    if state.is_active and slot.run:
        waiting.watch(kind, slot.run, None)
    else:
        st.button(label, f"run-{kind.key}", on_click=ask)
        _report_any_failure(slot, state)
    return None


def ask_for(kind: Kind) -> None:
    """Record a click that starts the next request of this kind, however long it will take."""
    slot_of(kind).ask_for()


def slot_of(kind: Kind) -> Slot:
    slot: Slot = st.session_state.setdefault(f"slot-{kind.key}", Slot(kind))
    return slot


def _start(slot: Slot, request: Request[Any], problem: CascadeProblem, seconds: float) -> None:
    waiting.hold(slot.start(request, problem, seconds).ticket)


def _get_under_way(slot: Slot, request: Request[Any], problem: CascadeProblem) -> None:
    """Start the run if it is due, and wait briefly if it is short.

    Where possible, the run starts before its duration is forecast, so that the first curve appears
    sooner.
    """
    seconds = partial(forecast, request, problem)
    is_new = slot.should_start(request, seconds)
    if is_new:
        _start(slot, request, problem, 0 if may_precede_its_forecast(problem) else seconds())
    if not slot.state(request).is_active or slot.run is None:
        return
    run = slot.run
    run.expect(run.job.forecast or seconds())
    if is_new:
        slot.postpone_if_long()
    if run.job.forecast <= QUICK_SECONDS:
        with st.spinner("Running the campaigns" if request.passes else waiting.TRAINING):
            run.ticket.wait(_UNSEEN_SECONDS - run.job.seconds)


def _show(
    slot: Slot, request: Request[Result], problem: CascadeProblem, draw: Draw
) -> Result | None:
    # Read in this order, so that a run which ends in between is still polled and triggers a rerun.
    active, state = slot.active_run, slot.state(request)
    if state is State.DONE:
        _show_earlier_run(slot, request)
        return slot.result(request)
    _report_any_failure(slot, state)
    if not state.is_active:
        with st.container(horizontal=True, vertical_alignment="center"):
            _offer_run(slot, state, request, problem)
    so_far = slot.run.progress.result if slot.run and state is State.CANCELLED else None
    if active:
        waiting.watch(slot.kind, active, draw)
    elif draw and so_far:
        draw(so_far, "partial")
    elif draw and slot.finished:
        draw(slot.finished.entry.result, "earlier")
    return None


def _report_any_failure(slot: Slot, state: State) -> None:
    """Re-raise a failed run's `InputError`, or show a generic message for any other error.

    An `InputError` is kept until the request changes. Otherwise every click would repeat the run.
    """
    error = slot.run.job.error if slot.run and state is State.FAILED else None
    if isinstance(error, InputError):
        raise copy(error)  # so that the session holds it without a traceback
    if error:
        slot.clear()
        # Raising it would have Streamlit log its message, which may quote the visitor's file.
        st.error("This run failed through a fault in the program. The server's log says where.")


def _show_earlier_run(slot: Slot, request: Request[Any]) -> None:
    run = slot.active_run
    if run and run.request != request:
        waiting.progress_bar(slot.kind, run, run.stage, earlier=True)


def _offer_run(slot: Slot, state: State, request: Request[Any], problem: CascadeProblem) -> None:
    label, seconds = "Run", forecast(request, problem)
    other = slot.active_run or slot.finished
    if slot.run and state is State.CANCELLED:
        done, total = slot.run.progress.done, count(slot.run.progress.total, "new product")
        st.warning(f"Cancelled after {done} of {total}." if done else "Training was cancelled.")
        label = "Run again"
    elif other:
        st.warning(f"Made under other settings: {literal(other.request.summary)}.")
        label = "Run with the current settings"
    else:
        st.info(f"Ready to run: {literal(request.summary)}.")
    st.button(
        f"{label} (about {duration(seconds)})",
        key=f"run-{slot.kind.key}",
        type="primary",
        on_click=partial(_start, slot, request, problem, seconds),
    )
