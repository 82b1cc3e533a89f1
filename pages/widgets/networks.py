"""A network's cached layout, and its plain drawing."""

import streamlit as st

from asm_core.figures.browser.scene import Scene
from asm_core.networks.network import Network
from asm_core.networks.view import View, whole_view
from asm_core.settings import Settings
from pages.server import memory
from pages.widgets.display import board


def view_of(network: Network) -> View:
    """Return the network's layout, which is cached for all pages and visitors."""
    return _view(network.fingerprint, network)


def show_network(network: Network) -> None:
    """Draw the nodes and edges, without using the solver."""
    scene = Scene(network, view_of(network))
    data = {"graph": scene.graph, "picks": [], "legend": [], "audiences": scene.audiences}
    board(data | {"labelsDiscs": True}, "network")


@memory.expendable
@st.cache_resource(max_entries=8, ttl="1h", show_spinner="Laying out the network")
def _view(fingerprint: str, _network: Network) -> View:
    with memory.for_one_product(_network, Settings(precision="quick")):
        return whole_view(_network)
