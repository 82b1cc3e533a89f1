"""Training for a replay: in the background, so that the visitor can cancel it."""

from threading import Event

import streamlit as st

from asm_core.cascades.problem import CascadeProblem
from asm_core.policies.catalogue import Point
from asm_core.policies.training import Trained
from asm_core.runs.race import train_for_replay
from pages.background.jobs import Background
from pages.setup.visit import ProblemKey

Points = tuple[Point, ...]
_UNSEEN_SECONDS = 2  # before training shows that it can be cancelled
_DOING = "Learning from the past products"


def trained(key: ProblemKey, points: Points, problem: CascadeProblem) -> Trained:
    """At once if `is_trained` has said so."""
    cache = _training_cache(key, points)
    if not cache:
        cache.append(train_for_replay(problem, points))
    return cache[0]


def is_trained(key: ProblemKey, points: Points, problem: CascadeProblem) -> bool:
    """Starts the training if need be. Until it is done, shows how it stands."""
    cache = _training_cache(key, points)
    asked, job = st.session_state.get("training", (None, None))
    if job and asked != (key, points):
        _forget()
        job = None
    if cache:
        _forget()
        return True

    def work(stop: Event) -> None:
        cache.append(train_for_replay(problem, points, stop))

    job = job or Background(work)
    st.session_state["training"] = (key, points), job
    with st.spinner(_DOING):
        job.wait(_UNSEEN_SECONDS - job.seconds)
    if job.error:
        _forget()
        raise job.error
    if job.running:
        _progress(job)
    elif not cache:
        st.warning("Training was cancelled.")
        st.button("Train again", type="primary", on_click=_forget)
    return bool(cache)


def _forget() -> None:
    _, job = st.session_state.pop("training", (None, None))
    if job:
        job.cancel()


@st.fragment(run_every=0.3)
def _progress(job: Background) -> None:
    if not job.running:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(f"{_DOING}: {job.seconds:.0f} s so far.")
        st.button("Cancel", on_click=job.cancel)


@st.cache_resource(max_entries=32, ttl="1h", show_spinner=False)
def _training_cache(key: ProblemKey, points: Points) -> list[Trained]:
    return []
