"""A run for an afterthought. It holds up no quick run, and gives way to the next click."""

import streamlit as st

from asm_core.cascades.problem import CascadeProblem
from pages.background.jobs import Ticket
from pages.background.results import result_cache
from pages.background.sweep_job import Request, Result, Sweep

_UNSEEN_SECONDS = 1.0


def obtain(request: Request[Result], problem: CascadeProblem) -> Result | None:
    """If it takes long, the page runs again when it is done."""
    cache: list[Result] = result_cache(request)
    if not cache:
        ticket = Sweep(request, problem, cache.append, is_aside=True).ticket
        st.session_state["aside"] = ticket
        ticket.wait(_UNSEEN_SECONDS)
        if not cache:
            _watch(ticket)
    return next(iter(cache), None)


def give_way() -> None:
    if ticket := st.session_state.pop("aside", None):
        ticket.cancel()


@st.fragment(run_every=1)
def _watch(ticket: Ticket) -> None:
    if ticket.job.error:
        raise ticket.job.error
    if ticket.job.result:
        st.rerun()
    ticket.ask()
