"""A network's communities, gathered into a few audiences."""

import heapq
from threading import Lock
from weakref import WeakKeyDictionary

import networkx as nx
import numpy as np

from asm_core.arrays import Ints
from asm_core.networks.example_names import KINDS, audience_names
from asm_core.networks.network import Network

AUDIENCES = 8
_LOUVAIN_ARCS = 200_000  # above this Louvain takes minutes; label propagation stays linear
_known: WeakKeyDictionary[Network, Ints] = WeakKeyDictionary()
_known_lock = Lock()


def audiences(network: Network) -> Ints:
    """Gives each node's audience, numbered from 0. A community is never split between two."""
    with _known_lock:
        found = _known.get(network)
    if found is None:
        found = _gather(_communities(network), network.node_count)
        with _known_lock:
            _known[network] = found
    return found


def named_audiences(network: Network) -> dict[str, Ints]:
    """Gives each audience's people under its name, or nothing if the audiences have no names."""
    if network.names[0].partition(" ")[0] not in KINDS:  # a quick test, before the search
        return {}
    audience_of = audiences(network)
    names = audience_names(network, audience_of)
    return {name: np.flatnonzero(audience_of == number) for number, name in enumerate(names)}


def _communities(network: Network) -> list[set[int]]:
    graph: nx.Graph[int] = nx.empty_graph(network.node_count)
    graph.add_edges_from(zip(network.tails.tolist(), network.heads.tolist(), strict=True))
    if 0 < network.arc_count <= _LOUVAIN_ARCS:
        return list(nx.community.louvain_communities(graph, seed=0, threshold=1e-3))
    return list(nx.community.fast_label_propagation_communities(graph, seed=0))


def _gather(communities: list[set[int]], node_count: int) -> Ints:
    """Puts each community, largest first, into the audience that is smallest so far."""
    audience_of = np.empty(node_count, np.int8)
    sizes = [(0, audience) for audience in range(AUDIENCES)]
    for community in sorted(communities, key=lambda nodes: (-len(nodes), min(nodes))):
        size, audience = sizes[0]
        audience_of[list(community)] = audience
        heapq.heapreplace(sizes, (size + len(community), audience))
    return audience_of
