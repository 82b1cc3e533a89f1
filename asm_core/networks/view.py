"""The part of a network worth drawing, laid out."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.networks.layout import force_layout
from asm_core.networks.network import Network

MOST_NODES = 600
_MOST_AROUND_SEEDS = 400  # for a small picture
_TIES_PER_NODE = 3.5  # beyond this a picture is a hairball


@dataclass(frozen=True, eq=False)
class View:
    """The people and ties to draw, with their positions on the page."""

    nodes: Ints  # positions in the network
    points: Floats
    ties: Ints  # a row for each tie drawn, as places in `nodes`
    caption: str  # how much is left out; empty if nothing is


def whole_view(network: Network) -> View:
    """Lays out everyone or, in a large network, the best-connected people and their contacts."""
    if network.node_count <= MOST_NODES:
        return _view(network, np.arange(network.node_count), np.empty((0, 2), int), "")
    chosen: dict[int, None] = {}
    degree = network.out_degree + np.diff(network.in_start)
    for hub in np.argsort(-degree, kind="stable").tolist():
        if hub not in chosen:
            contacts = network.heads[network.out_start[hub] : network.out_start[hub + 1]]
            followed = network.in_tails[network.in_start[hub] : network.in_start[hub + 1]]
            chosen |= dict.fromkeys([hub, *np.union1d(contacts, followed)[:40].tolist()])
        if len(chosen) >= MOST_NODES:
            break
    nodes = np.array(list(chosen)[:MOST_NODES])
    return _view(network, nodes, np.empty((0, 2), int), "the best connected and their contacts")


def cascade_view(network: Network, ranked: Iterable[int], fired: Ints, what: str) -> View:
    """Lays out everyone or, in a large network, the nodes in `ranked`.

    In that case the arcs that `fired` among them are always drawn, and `what` describes them in the
    caption.
    """
    if network.node_count <= MOST_NODES:
        return whole_view(network)
    return _view(network, np.array(list(dict.fromkeys(ranked))), fired, what)


def around_seeds(network: Network, seeds: Sequence[int], reached: Ints) -> View:
    """Lays out everyone or, in a large network, the seeds and the nearest people they reached."""
    if network.node_count <= MOST_NODES:
        return whole_view(network)
    people, ties = list(dict.fromkeys(seeds)), []
    is_waiting = np.zeros(network.node_count, bool)
    is_waiting[reached] = True
    is_waiting[people] = False
    # Round robin: each person adds one contact at a time, so that no hub fills the picture.
    queue = deque((tail, network.out_start[tail]) for tail in people)
    while queue and len(people) < _MOST_AROUND_SEEDS:
        tail, arc = queue.popleft()
        contacts = network.heads[arc : network.out_start[tail + 1]]
        for place in np.flatnonzero(is_waiting[contacts])[:1].tolist():
            head = int(contacts[place])
            is_waiting[head] = False
            people.append(head)
            ties.append((tail, head))
            queue += [(tail, arc + place), (head, network.out_start[head])]
    what = "the seeds and the nearest whom they reach; the counts include everyone"
    return _view(network, np.array(people), np.array(ties, int).reshape(-1, 2), what)


def _view(network: Network, nodes: Ints, essential: Ints, what: str) -> View:
    """Lays out these nodes, thinning their ties if need be but keeping the `essential` arcs."""
    place = np.full(network.node_count, -1)
    place[nodes] = np.arange(len(nodes))

    def among(arcs: Ints) -> Ints:
        ends = place[arcs]
        return np.unique(np.sort(ends[(ends >= 0).all(axis=1)], axis=1), axis=0)

    every_tie = among(np.column_stack([network.tails, network.heads]))
    ties = every_tie
    if len(ties) > max(200, _TIES_PER_NODE * len(nodes)) or len(essential):
        ties = _backbone(every_tie, len(nodes), 1 if len(essential) else 3)
        ties = np.unique(np.vstack([ties, among(essential)]), axis=0)
    parts = []
    if len(nodes) < network.node_count:
        parts.append(f"{len(nodes):,} of {network.node_count:,} people ({what})")
    if len(ties) < len(every_tie):
        parts.append("only some of their ties" if parts else "only some of the ties")
    caption = f"Showing {' and '.join(parts)}." if parts else ""
    return View(nodes, force_layout(len(nodes), ties), ties, caption)


def _backbone(ties: Ints, count: int, per_node: int) -> Ints:
    """Keeps each node's ties to those with whom it shares most contacts.

    This keeps communities apart in the picture.
    """
    linked = np.zeros((count, count), np.float32)
    linked[ties[:, 0], ties[:, 1]] = linked[ties[:, 1], ties[:, 0]] = 1
    degree = linked.sum(axis=1)
    likeness = linked * (1 + linked @ linked) / (1 + degree[:, None] + degree)
    closest = np.argsort(-likeness, axis=1, kind="stable")[:, :per_node]
    pairs = np.column_stack([np.repeat(np.arange(count), closest.shape[1]), closest.ravel()])
    return np.sort(pairs[linked[pairs[:, 0], pairs[:, 1]] > 0], axis=1)
