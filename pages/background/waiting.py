"""What a visitor sees of the queue, and how their jobs learn that they are still there."""

from weakref import WeakSet

import streamlit as st

from asm_core.results.wording import count
from pages.background.jobs import FORGOTTEN_SECONDS, Ticket


def held(ticket: Ticket) -> Ticket:
    _tickets().add(ticket)
    return ticket


def place_in_line(ahead: int) -> str:
    return f"Waiting for the server, with {count(ahead, 'run')} ahead of yours."


def keep_jobs_alive() -> None:
    """On any page, for as long as the tab is open."""
    if any(ticket.running for ticket in _tickets()):
        _heartbeat()


@st.fragment(run_every=FORGOTTEN_SECONDS / 6)
def _heartbeat() -> None:
    for ticket in _tickets():
        ticket.ask()


def _tickets() -> WeakSet[Ticket]:
    tickets: WeakSet[Ticket] = st.session_state.setdefault("tickets", WeakSet())
    return tickets
