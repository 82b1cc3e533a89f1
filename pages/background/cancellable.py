"""Work with one result: in the background, so that the visitor can cancel it, and then kept."""

from collections.abc import Callable, Hashable
from threading import Event
from typing import Any, TypeVar

import streamlit as st

from pages.background.jobs import QUEUE, Ticket
from pages.background.waiting import held, place_in_line

_Result = TypeVar("_Result")
_UNSEEN_SECONDS = 2  # before the work shows that it can be cancelled


def at_once(key: Hashable, work: Callable[[Event], _Result]) -> _Result:
    """Without a wait, if `when_done` has given it."""
    cache: list[_Result] = _cache(key)
    if not cache:
        cache.append(work(Event()))
    return cache[0]


def when_done(key: Hashable, work: Callable[[Event], _Result], doing: str) -> _Result | None:
    """Starts the work if need be. Until it is done, shows how it stands."""
    cache: list[_Result] = _cache(key)
    asked, ticket = st.session_state.get("cancellable", (None, None))
    if cache or asked != key:
        _forget()
        ticket = None
    if cache:
        return cache[0]
    ticket = ticket or held(QUEUE.join(key, lambda job: cache.append(work(job.stop))))
    st.session_state["cancellable"] = key, ticket
    with st.spinner(doing):
        ticket.wait(_UNSEEN_SECONDS - ticket.job.seconds)
    if ticket.job.error:
        _forget()
        raise ticket.job.error
    if ticket.running:
        _progress(ticket, doing)
    elif not cache:
        st.warning("Training was cancelled.")
        st.button("Train again", type="primary", on_click=_forget)
    return next(iter(cache), None)


def _forget() -> None:
    _, ticket = st.session_state.pop("cancellable", (None, None))
    if ticket:
        ticket.cancel()


@st.fragment(run_every=0.3)
def _progress(ticket: Ticket, doing: str) -> None:
    if not ticket.running:
        st.rerun()
    ahead = ticket.ask()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(place_in_line(ahead) if ahead else f"{doing}: {ticket.job.seconds:.0f} s so far.")
        st.button("Cancel", on_click=ticket.cancel)


@st.cache_resource(max_entries=32, ttl="1h", show_spinner=False)
def _cache(key: Hashable) -> list[Any]:
    return []
