"""Default settings for a graph that the visitor has picked or uploaded."""

from dataclasses import replace

import streamlit as st

from asm_core.cascades.defaults import starting_settings
from asm_core.networks.network import Network
from asm_core.settings import Settings
from pages.server import memory
from pages.setup import state
from pages.setup.parameters import Setup


def started(setup: Setup, network: Network) -> Setup:
    """Return the set-up with a task model and probability scale that suit a newly picked graph.

    They are recomputed whenever the file is parsed differently, except those that the visitor has
    changed.
    """
    start: state.Start | None = st.session_state.get("start")
    is_picked = start and (start.graph, start.file) == (setup.graph, setup.file)
    if not (start and is_picked) or start.fingerprint == network.fingerprint:
        return setup
    with st.spinner("Finding communities"), memory.for_one_product(network, Settings()):
        values = starting_settings(network)
    st.session_state["start"] = start._replace(fingerprint=network.fingerprint, values=values)
    followed = {
        name: values.get(name, getattr(Setup, name))
        for name in {*values, *start.values}
        if getattr(setup, name) == start.values.get(name, getattr(Setup, name))
    }
    return replace(setup, **followed)
