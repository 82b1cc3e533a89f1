"""Progress displays for a run, and the heartbeat that keeps its job alive."""

from collections.abc import Callable
from typing import Any
from weakref import WeakSet

import streamlit as st

from asm_core.results.wording import count, duration
from pages.background.jobs import FORGOTTEN_SECONDS, Ticket
from pages.background.runner import BackgroundRun
from pages.background.slots import Kind

TRAINING = "Learning from the past products"
_NEAR_THE_FRONT = 1  # runs ahead
Draw = Callable[[Any, str], None] | None  # draws a non-final result, under a widget name


def watch(kind: Kind, run: BackgroundRun[Any], draw: Draw) -> None:
    """Show a run's place in the queue, or its progress and partial chart.

    Drawing takes CPU time from the run, so the chart is refreshed less often than the bar.
    """
    if run.ticket.ask() > _NEAR_THE_FRONT:
        _far_back(kind, run)
        return
    stage = run.stage
    progress_bar(kind, run, stage, earlier=False)
    if draw and stage:
        _partial_chart(run, draw)


@st.fragment(run_every=2)
def _far_back(kind: Kind, run: BackgroundRun[Any]) -> None:
    """Show the place in the queue. Poll slowly, as many waiting visitors would slow the runs."""
    ahead = run.ticket.ask()
    if ahead <= _NEAR_THE_FRONT:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(_place_in_line(ahead))
        st.button("Cancel", key=f"cancel-{kind.key}", on_click=run.cancel)


@st.fragment(run_every=0.4)
def progress_bar(kind: Kind, run: BackgroundRun[Any], stage: int, earlier: bool) -> None:
    """Show a run's progress, and rerun the page when the run ends or passes `stage`."""
    progress = run.progress
    if not run.ticket.is_active or run.stage > stage:
        st.rerun()
    doing = f"Tested {progress.done} of {count(progress.total, 'new product')}"
    if run.request.passes > 1:  # each test task is then evaluated several times
        doing = f"Done {run.share_done():.0%} of the simulations"
    doing = doing if progress.done else TRAINING
    doing = f"An earlier run goes on. {doing}" if earlier else doing
    with st.container(horizontal=True, vertical_alignment="center"):
        seconds = run.seconds_left()
        left = f"{doing}." if seconds is None else f"{doing}. About {duration(seconds)} left."
        ahead = run.ticket.ask()
        st.progress(run.share_done(), _place_in_line(ahead) if ahead else left)
        st.button("Cancel", key=f"cancel-{kind.key}", on_click=run.cancel)


@st.fragment(run_every=2.5)
def _partial_chart(run: BackgroundRun[Any], draw: Draw) -> None:
    result = run.progress.result
    if draw and result:
        draw(result, "partial")


def hold(ticket: Ticket) -> None:
    """Add a ticket to those that `keep_jobs_alive` renews."""
    _tickets().add(ticket)


def _place_in_line(ahead: int) -> str:
    return f"Waiting for the server, with {count(ahead, 'run')} ahead of yours."


def keep_jobs_alive() -> None:
    """Renew the visitor's tickets on any page, for as long as the tab is open."""
    if any(ticket.is_active for ticket in _tickets()):
        _heartbeat()


@st.fragment(run_every=FORGOTTEN_SECONDS / 6)
def _heartbeat() -> None:
    for ticket in _tickets():
        ticket.ask()


def _tickets() -> WeakSet[Ticket]:
    tickets: WeakSet[Ticket] = st.session_state.setdefault("tickets", WeakSet())
    return tickets
