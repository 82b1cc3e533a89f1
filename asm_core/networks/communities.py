"""Community detection, and the grouping of communities into a few audiences.

Communities come from NetworkX's Louvain method or, on large networks, from label propagation. An
audience is a union of whole communities, and the audiences are balanced greedily by size.
"""

import heapq
import random
from collections.abc import Callable
from functools import wraps
from threading import Lock
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import networkx as nx
import numpy as np

from asm_core.arrays import Ints, pair_keys
from asm_core.networks.example_names import KINDS, audience_names
from asm_core.networks.network import Network

AUDIENCES = 8
LEAST_MODULARITY = 0.3  # the usual threshold for community structure
_LOUVAIN_ARCS = 200_000  # above this NetworkX's Louvain takes minutes
_igraph_lock = Lock()  # igraph has one random generator for the whole process
_Found = TypeVar("_Found")


def once_per_network(find: Callable[[Network], _Found]) -> Callable[[Network], _Found]:
    """Cache a function's result for as long as its network lives."""
    known: WeakKeyDictionary[Network, _Found] = WeakKeyDictionary()

    @wraps(find)
    def cached(network: Network) -> _Found:
        if network not in known:
            known[network] = find(network)
        return known[network]

    return cached


@once_per_network
def communities(network: Network) -> Ints:
    """Return each node's community, numbered from the largest, as NetworkX finds them.

    The audiences of tasks in earlier releases depend on these, so the method must not change.
    """
    found = np.empty(network.node_count, np.int32)
    by_size = sorted(_search(network), key=lambda nodes: (-len(nodes), min(nodes)))
    for number, nodes in enumerate(by_size):
        found[list(nodes)] = number
    return found


@once_per_network
def drawn_communities(network: Network) -> Ints:
    """Return the communities to draw, numbered from the largest.

    These are the same as `communities` where that uses Louvain. Label propagation fragments a
    larger network, so there they come from igraph's Leiden method, which is also faster.
    """
    if network.arc_count <= _LOUVAIN_ARCS:
        return communities(network)
    import igraph

    graph = _as_igraph(network)
    with _igraph_lock:
        igraph.set_random_number_generator(random.Random(0))
        try:
            found = np.array(graph.community_leiden("modularity", n_iterations=2).membership)
        finally:
            igraph.set_random_number_generator(random)
    by_size = np.argsort(-np.bincount(found), kind="stable")
    return np.asarray(np.argsort(by_size)[found], np.int32)


@once_per_network
def components(network: Network) -> Ints:
    """Return the index of each node's weakly connected component."""
    return np.array(_as_igraph(network).connected_components().membership)


def _as_igraph(network: Network) -> Any:
    import igraph  # only here, as most commands never need it

    return igraph.Graph(network.node_count, undirected_edges(network).tolist())


def undirected_edges(network: Network) -> Ints:
    """Return a row for each pair of nodes joined in either direction, the lower index first."""
    if network.is_two_way:
        return np.column_stack([network.tails, network.heads])[network.tails < network.heads]
    pairs = np.unique(pair_keys(*np.sort([network.tails, network.heads], axis=0)))
    return np.column_stack([pairs >> 32, pairs & 0xFFFFFFFF])


def modularity(network: Network, community: Ints) -> float:
    """Return Newman's modularity of a partition, treating the network as undirected."""
    ends = community[undirected_edges(network)]
    if not len(ends):
        return 0.0
    shares = np.bincount(ends.ravel()) / ends.size
    return float(np.mean(ends[:, 0] == ends[:, 1]) - shares @ shares)


def has_communities(network: Network) -> bool:
    return modularity(network, communities(network)) >= LEAST_MODULARITY


def audiences(network: Network) -> Ints:
    """Return each node's audience, numbered from 0."""
    return dealt_out(communities(network))


def dealt_out(community: Ints) -> Ints:
    """Return each node's audience, assigning communities largest first to the smallest audience."""
    sizes, audience_of = [(0, audience) for audience in range(AUDIENCES)], []
    for size in np.bincount(community).tolist():
        audience_of.append(sizes[0][1])
        heapq.heapreplace(sizes, (sizes[0][0] + size, sizes[0][1]))
    return np.array(audience_of, np.int8)[community]


def named_audiences(network: Network) -> dict[str, Ints]:
    """Return each audience's nodes by its name, or an empty dict if audiences have no names."""
    if network.names[0].partition(" ")[0] not in KINDS:  # a quick test that avoids the search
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
