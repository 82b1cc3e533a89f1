"""Switching the other pages to a campaign's network."""

import numpy as np

from asm_core.campaigns.ending import network_file
from asm_core.campaigns.setup import CampaignSetup
from asm_core.datasets.builtin import BUILT_INS
from asm_core.networks.network import Network
from pages.setup import state, uploads
from pages.setup.parameters import UPLOAD
from pages.setup.uploads import File
from pages.setup.visit import built_in

_FORMER_TITLES = {"Eight communities": BUILT_INS["community"].title}  # as saved campaigns have them


def is_same(one: Network, other: Network) -> bool:
    """Return whether two networks have the same nodes and arcs, in the same order."""
    arcs = (np.array_equal(getattr(one, end), getattr(other, end)) for end in ("tails", "heads"))
    return one is other or (all(arcs) and [*map(str, one.labels)] == [*map(str, other.labels)])


def switch_to_network_of(setup: CampaignSetup) -> None:
    """Make the campaign's network the one that the other pages use.

    The original upload or built-in graph is preferred if it is available, as it has the tasks
    too. Otherwise the campaign's copy of the network becomes an upload.
    """
    network = setup.network
    held = uploads.upload()
    if held and is_same(held.reading.network, network):
        state.change_network(UPLOAD, file=held.file.tag, read=held.overrides)
        return
    known_as = _FORMER_TITLES.get(network.title, network.title)
    for name, (title, _, _, download, _) in BUILT_INS.items():
        is_here = title == known_as and (not download or download.find())
        if is_here and is_same(built_in(name).network, network):
            state.change_network(name)
            return
    uploads.offer_graph(File(network.title, network_file(setup)), ("accept:ones",))
