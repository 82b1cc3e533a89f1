"""One visitor's set-up: kept in their session, and mirrored in the URL."""

from dataclasses import replace
from typing import Any

import streamlit as st

from pages.setup.parameters import Setup, from_url, to_url

# What belongs to one network, and means nothing on another.
_OF_ONE_NETWORK = (
    *("file", "read", "tasks", "train_columns", "test_columns", "seeds", "cost_file"),
    *("usual_seeds", "usual_reach"),
)


def wanted() -> Setup:
    setup: Setup = st.session_state["setup"]
    return setup


def change(**values: Any) -> None:
    st.session_state.update(setup=replace(wanted(), **values), changed=True, link_notes=[])


def change_network(graph: str, **values: Any) -> None:
    defaults = {name: getattr(Setup, name) for name in _OF_ONE_NETWORK}
    change(graph=graph, **defaults | values)


def follow_link(page: str) -> bool:
    """Adopt the URL on a first visit, or when Back has changed it.

    Moving between pages may empty the URL, which is not a request to reset.
    """
    parameters = _parameters()
    changed = st.session_state.pop("changed", False)
    is_same_page, st.session_state["page"] = st.session_state.get("page") == page, page
    is_link = parameters or (is_same_page and page == "learn")  # the first lesson has no parameter
    moved = is_link and parameters != st.session_state.get("url") and not changed
    if "setup" in st.session_state and not moved:
        return False
    st.session_state["setup"], st.session_state["link_notes"] = from_url(parameters)
    return True


def link_notes() -> list[str]:
    notes: list[str] = st.session_state["link_notes"]
    return notes


def publish(setup: Setup) -> None:
    st.session_state["setup"] = setup
    st.session_state["url"] = parameters = to_url(setup)
    if parameters != _parameters():
        st.query_params.from_dict(parameters)


def _parameters() -> dict[str, list[str]]:
    return {name: st.query_params.get_all(name) for name in st.query_params}
