"""A community-level layout of a whole network: a disc per community, and a fixed point per node.

The discs are placed by greedy circle packing. Within a disc, nodes lie on a sunflower
(golden-angle) spiral, with the highest out-degree at the centre.
"""

from dataclasses import dataclass

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.networks.communities import (
    LEAST_MODULARITY,
    components,
    dealt_out,
    drawn_communities,
    modularity,
    once_per_network,
    undirected_edges,
)
from asm_core.networks.network import Network

_MOST_DISCS, _LEAST_SHARE = 32, 0.005  # for communities that get a disc of their own
_CUT_OFF_AREA = 0.1  # a node's relative area, in small communities outside the largest component
_GAP = 0.035  # between discs, where all the nodes together would fill a radius of 1
_LEAST_RADIUS = 0.04
_COMPACTNESS = 1.5  # the attraction to the centre, relative to that of a disc's edges
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)


@dataclass(frozen=True, eq=False)
class CommunityMap:
    """Non-overlapping discs and each node's position in them, all within the unit square."""

    disc_of: Ints  # by node
    points: Floats  # by node
    centres: Floats
    radii: Floats
    is_gathered: Flags  # by disc: it holds several small communities
    ties: Ints  # the number of edges between each pair of discs
    hubs: list[Ints]  # by disc: its three nodes of highest out-degree
    noun: str  # what captions call a disc: "community", or "loose group" if modularity is low

    @property
    def sizes(self) -> Ints:
        return np.bincount(self.disc_of)

    def tally(self, nodes: Ints) -> Ints:
        """Count these nodes in each disc."""
        return np.bincount(self.disc_of[nodes], minlength=len(self.radii))


@once_per_network
def community_map(network: Network) -> CommunityMap:
    """Lay out a network's communities. The result depends on its arcs alone.

    Small communities are merged by audience, so that a task favours all of a disc or none of it.
    """
    community = drawn_communities(network)
    own = min(int((np.bincount(community) >= _LEAST_SHARE * network.node_count).sum()), _MOST_DISCS)
    groups = np.where(community < own, community, own + dealt_out(community).astype(int))
    _, disc_of = np.unique(groups, return_inverse=True)
    count, sizes = int(disc_of.max()) + 1, np.bincount(disc_of)
    ends = disc_of[undirected_edges(network)]
    ties = np.bincount(ends @ [count, 1], minlength=count**2).reshape(count, count)
    ties = (ties + ties.T) * (1 - np.eye(count, dtype=int))

    part = components(network)
    is_cut_off = (community >= own) & (part != np.bincount(part).argmax())
    areas = np.bincount(disc_of, np.where(is_cut_off, _CUT_OFF_AREA, 1))
    radii = np.sqrt(areas / areas.sum()).clip(min=_LEAST_RADIUS)
    centres = _packed(radii + _GAP / 2, ties)
    centres -= (centres - radii[:, None]).min(axis=0)
    side = (centres + radii[:, None]).max()
    centres, radii = centres / side, radii / side

    order = network.by_degree[np.argsort(disc_of[network.by_degree], kind="stable")]
    starts = np.cumsum(sizes) - sizes
    rank = np.empty(network.node_count)
    rank[order] = np.arange(network.node_count) - starts[disc_of[order]]
    # A sunflower spiral, a little looser in the middle, where cascades are densest.
    distance = 0.95 * radii[disc_of] * (rank / sizes[disc_of]) ** 0.4
    turn = rank * _GOLDEN_ANGLE + disc_of
    points = centres[disc_of] + distance[:, None] * np.column_stack([np.cos(turn), np.sin(turn)])
    hubs = [people[:3] for people in np.split(order, starts[1:])]
    is_gathered = np.bincount(disc_of[np.unique(community, return_index=True)[1]]) > 1
    noun = "community" if modularity(network, community) >= LEAST_MODULARITY else "loose group"
    return CommunityMap(disc_of, points, centres, radii, is_gathered, ties, hubs, noun)


def _packed(radii: Floats, ties: Ints) -> Floats:
    """Return the centres of greedily packed discs, with densely linked discs close together.

    The largest goes first. Each later one takes the best free position that touches a placed disc.
    """
    order, centres = np.argsort(-radii, kind="stable"), np.zeros((len(radii), 2))
    turns = np.linspace(0, 2 * np.pi, 120, endpoint=False)
    ring = np.column_stack([np.cos(turns), np.sin(turns)])
    for done, disc in enumerate(order[1:], 1):
        placed = order[:done]
        apart = radii[placed] + radii[disc]
        spots = (centres[placed, None] + apart[:, None, None] * ring).reshape(-1, 2)
        distances = np.linalg.norm(spots[:, None] - centres[placed], axis=2)
        pull = ties[disc, placed] / max(ties[disc, placed].sum(), 1)
        middle = np.average(centres[placed], axis=0, weights=radii[placed] ** 2)
        # The 4-norm makes the map squarer, to fit the frames that it is drawn in.
        from_middle = np.linalg.norm(spots - middle, ord=4, axis=1)
        cost = distances @ pull + _COMPACTNESS * from_middle * (1 + from_middle)
        centres[disc] = spots[
            np.where((distances >= apart - 1e-9).all(axis=1), cost, np.inf).argmin()
        ]
    return centres
