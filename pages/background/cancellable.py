"""Work with one result: in the background, so that the visitor can cancel it, and then kept."""

from collections.abc import Callable, Hashable
from threading import Event
from typing import Any, TypeVar

import streamlit as st

from pages.background.jobs import Background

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
    asked, job = st.session_state.get("cancellable", (None, None))
    if cache or asked != key:
        _forget()
        job = None
    if cache:
        return cache[0]
    job = job or Background(lambda stop: cache.append(work(stop)))
    st.session_state["cancellable"] = key, job
    with st.spinner(doing):
        job.wait(_UNSEEN_SECONDS - job.seconds)
    if job.error:
        _forget()
        raise job.error
    if job.running:
        _progress(job, doing)
    elif not cache:
        st.warning("Training was cancelled.")
        st.button("Train again", type="primary", on_click=_forget)
    return next(iter(cache), None)


def _forget() -> None:
    _, job = st.session_state.pop("cancellable", (None, None))
    if job:
        job.cancel()


@st.fragment(run_every=0.3)
def _progress(job: Background, doing: str) -> None:
    if not job.running:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(f"{doing}: {job.seconds:.0f} s so far.")
        st.button("Cancel", on_click=job.cancel)


@st.cache_resource(max_entries=32, ttl="1h", show_spinner=False)
def _cache(key: Hashable) -> list[Any]:
    return []
