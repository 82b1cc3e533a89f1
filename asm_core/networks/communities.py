"""A network's communities, gathered into a few audiences."""

import heapq
from threading import Lock
from weakref import WeakKeyDictionary

import networkx as nx
import numpy as np

from asm_core.arrays import Ints, pair_keys
from asm_core.networks.example_names import KINDS, audience_names
from asm_core.networks.network import Network

AUDIENCES = 8
_LOUVAIN_ARCS = 200_000  # above this Louvain takes minutes; label propagation stays linear
_LEAST_MODULARITY = 0.3  # the usual sign of communities
_known: WeakKeyDictionary[Network, Ints] = WeakKeyDictionary()
_known_lock = Lock()


def communities(network: Network) -> Ints:
    """Return each node's community, numbered from the largest."""
    with _known_lock:
        found = _known.get(network)
    if found is None:
        found = np.empty(network.node_count, np.int32)
        by_size = sorted(_search(network), key=lambda nodes: (-len(nodes), min(nodes)))
        for number, nodes in enumerate(by_size):
            found[list(nodes)] = number
        with _known_lock:
            _known[network] = found
    return found


def modularity(network: Network, community: Ints) -> float:
    """Return Newman's modularity of a partition, with every tie taken as two-way."""
    pairs = np.unique(pair_keys(*np.sort([network.tails, network.heads], axis=0)))
    if not len(pairs):
        return 0.0
    ends = community[pairs >> 32], community[pairs & 0xFFFFFFFF]
    shares = np.bincount(np.concatenate(ends)) / (2 * len(pairs))
    return float(np.mean(ends[0] == ends[1]) - shares @ shares)


def has_communities(network: Network) -> bool:
    return modularity(network, communities(network)) >= _LEAST_MODULARITY


def audiences(network: Network) -> Ints:
    """Return each node's audience, numbered from 0.

    Each community, largest first, goes whole into the audience that is smallest so far.
    """
    community = communities(network)
    sizes, audience_of = [(0, audience) for audience in range(AUDIENCES)], []
    for size in np.bincount(community).tolist():
        audience_of.append(sizes[0][1])
        heapq.heapreplace(sizes, (sizes[0][0] + size, sizes[0][1]))
    return np.array(audience_of, np.int8)[community]


def named_audiences(network: Network) -> dict[str, Ints]:
    """Gives each audience's people under its name, or nothing if the audiences have no names."""
    if network.names[0].partition(" ")[0] not in KINDS:  # a quick test, before the search
        return {}
    audience_of = audiences(network)
    names = audience_names(network, audience_of)
    return {name: np.flatnonzero(audience_of == number) for number, name in enumerate(names)}


def _search(network: Network) -> list[set[int]]:
    graph: nx.Graph[int] = nx.empty_graph(network.node_count)
    graph.add_edges_from(zip(network.tails.tolist(), network.heads.tolist(), strict=True))
    if 0 < network.arc_count <= _LOUVAIN_ARCS:
        return list(nx.community.louvain_communities(graph, seed=0, threshold=1e-3))
    return list(nx.community.fast_label_propagation_communities(graph, seed=0))
