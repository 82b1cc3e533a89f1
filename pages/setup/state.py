"""One visitor's set-up: kept in their session, and mirrored in the URL."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from asm_core.datasets.builtin import BUILT_INS
from asm_core.settings import AUTO
from pages.setup import inbox
from pages.setup.parameters import Setup, from_url, to_url

# The fields that belong to one network, and mean nothing on another.
_OF_ONE_NETWORK = (
    *("file", "read", "tasks", "train_columns", "test_columns", "seeds", "cost_file"),
    "initial_set",
    *("usual_seeds", "usual_reach", "p_high", "p_low", "p", "difference"),
)


class Start(NamedTuple):
    """The default settings that were applied for a graph that the visitor picked."""

    graph: str
    file: str
    fingerprint: str = ""  # of the network that they suit; empty until the graph is parsed
    values: Mapping[str, Any] = {}


def wanted() -> Setup:
    """Return the set-up that the visitor has asked for, whose graph may not be available yet."""
    setup: Setup = st.session_state["setup"]
    return setup


def change(**values: Any) -> None:
    """Set these fields of the set-up, and clear the warnings about the URL."""
    st.session_state.update(setup=replace(wanted(), **values), link_notes=[])


def change_network(graph: str, **values: Any) -> None:
    """Switch to another graph, and reset the network-specific fields.

    A built-in graph may have its own settings. Otherwise `starting.py` derives them once the graph
    is parsed.
    """
    defaults = {name: getattr(Setup, name) for name in _OF_ONE_NETWORK}
    own = BUILT_INS[graph].settings if graph in BUILT_INS else None
    change(graph=graph, **{**defaults, **(own or {}), **values})
    want_upload(False)
    st.session_state["start"] = Start(graph, wanted().file) if own is None else None


def name_strength(**values: Any) -> None:
    """Set fields that fix the probabilities, and turn off the auto-scaling that would undo them."""
    reach = wanted().usual_reach
    change(**values, usual_reach=None if reach == AUTO else reach)


def follow_link() -> None:
    """Adopt the URL on a first visit, or when Back has changed it.

    At other times the URL may lag behind the visitor's edits, or be empty on a new page.
    """
    parameters = {name: st.query_params.get_all(name) for name in st.query_params}
    if "setup" in st.session_state and not inbox.is_back_or_forward():
        return
    st.session_state["setup"], st.session_state["link_notes"] = from_url(parameters)
    st.session_state["start"] = None  # never override a URL's values with a graph's defaults
    st.session_state["link-is-unchecked"] = True
    want_typical_luck(False)


def is_link_unchecked() -> bool:
    return bool(st.session_state.get("link-is-unchecked"))


def note_on_link(notes: list[str]) -> None:
    """Show warnings about URL parameters that do not fit the graph, on the first check only."""
    if st.session_state.pop("link-is-unchecked", False):
        link_notes().extend(notes)


def want_upload(is_wanted: bool) -> None:
    """Put the Network page's drop zone first, until the network next changes."""
    st.session_state["wants-upload"] = is_wanted


def wants_upload() -> bool:
    return bool(st.session_state.get("wants-upload"))


def want_typical_luck(is_wanted: bool) -> None:
    """Let a race choose a typical realization, until the visitor or a URL specifies one."""
    st.session_state["typical-luck"] = is_wanted


def wants_typical_luck() -> bool:
    return bool(st.session_state.get("typical-luck"))


def note(text: str) -> None:
    """Show why an action was refused, until the set-up next changes."""
    link_notes()[:] = [text]


def link_notes() -> list[str]:
    """Return the session's own list of the warnings shown above the page."""
    notes: list[str] = st.session_state["link_notes"]
    return notes


def publish(setup: Setup) -> None:
    """Store the set-up in the session, and write it to the URL.

    It writes on every run, since an earlier run's URL may reach the browser at any time.
    """
    st.session_state["setup"] = setup
    st.query_params.from_dict(to_url(setup))
