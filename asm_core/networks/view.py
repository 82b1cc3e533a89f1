"""Layouts for drawing a whole network, or only the part that some cascades reach."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.networks.community_map import CommunityMap, community_map
from asm_core.networks.layout import force_layout
from asm_core.networks.network import Network

MOST_NODES = 600  # that are laid out one by one; a larger network is drawn as a map
_MOST_DOTS, _MOST_DOTS_IN_ALL = 2_400, 40_000  # on one map, and over all the states that it shows
_TIES_PER_NODE = 3.5  # beyond this a picture is a hairball


@dataclass(frozen=True, eq=False)
class View:
    """The nodes and edges to draw, with their coordinates."""

    nodes: Ints  # node indices
    points: Floats
    ties: Ints  # a row for each edge drawn, as indices into `nodes`
    caption: str  # how much is left out; empty if nothing is
    map: CommunityMap | None = None  # if there is one, the nodes are dots on it


def whole_view(network: Network, needed: Iterable[int] = (), crowds: Sequence[Ints] = ()) -> View:
    """Lay out the whole network, the same way on every page.

    A large network becomes a map of its communities, with a dot for each node in `needed` and in
    `crowds`. If the crowds are too large, a deterministic sample of them is drawn.
    """
    if network.node_count <= MOST_NODES:
        return _view(network, np.arange(network.node_count), np.empty((0, 2), int), "")
    drawn, crowd = community_map(network), np.unique(np.concatenate([[], *crowds])).astype(int)
    each = ceil(max(1, len(crowd) / _MOST_DOTS, sum(map(len, crowds)) / _MOST_DOTS_IN_ALL))
    is_sampled = (crowd * 0.6180339887498949) % 1 < 1 / each  # even for any node numbering
    nodes = np.union1d(np.fromiter(needed, int), crowd[is_sampled])
    caption = f"The map has all {network.node_count:,} people, with a disc for each {drawn.noun}."
    if drawn.is_gathered.any():
        caption += " Dashed discs gather small groups, and may be shrunk."
    if each > 1:
        caption += f" One dot stands for about {each:,} people."
    return View(nodes, drawn.points[nodes], np.empty((0, 2), int), caption, drawn)


def cascade_view(network: Network, ranked: Iterable[int], fired: Ints, what: str) -> View:
    """Lay out the whole network or, if it is large, only the nodes in `ranked`.

    In that case the live arcs among them (`fired`) are always drawn, and `what` describes the nodes
    in the caption.
    """
    if network.node_count <= MOST_NODES:
        return whole_view(network)
    return _view(network, np.array(list(dict.fromkeys(ranked))), fired, what)


def _view(network: Network, nodes: Ints, essential: Ints, what: str) -> View:
    """Lay out these nodes, sparsifying their edges if needed but keeping the `essential` arcs."""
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
    """Sparsify the edges, keeping each node's `per_node` with the most neighbourhood overlap.

    This keeps communities apart in the picture.
    """
    linked = np.zeros((count, count), np.float32)
    linked[ties[:, 0], ties[:, 1]] = linked[ties[:, 1], ties[:, 0]] = 1
    degree = linked.sum(axis=1)
    likeness = linked * (1 + linked @ linked) / (1 + degree[:, None] + degree)
    closest = np.argsort(-likeness, axis=1, kind="stable")[:, :per_node]
    pairs = np.column_stack([np.repeat(np.arange(count), closest.shape[1]), closest.ravel()])
    return np.sort(pairs[linked[pairs[:, 0], pairs[:, 1]] > 0], axis=1)
