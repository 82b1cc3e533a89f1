"""Summary statistics of a network's structure."""

from typing import NamedTuple

import numpy as np

from asm_core.networks.communities import (
    components,
    drawn_communities,
    modularity,
    once_per_network,
)
from asm_core.networks.network import Network

_MOST_RANGES = 8


class DegreeRange(NamedTuple):
    least: int
    most: int
    people: int


class Facts(NamedTuple):
    """A network's communities, its connected components and its out-degrees."""

    communities: int  # of two nodes or more
    largest_community: int
    modularity: float
    components: int
    largest_component: int
    isolated: int
    median_degree: int
    degrees: list[DegreeRange]


@once_per_network
def facts_about(network: Network) -> Facts:
    community = drawn_communities(network)
    groups, parts = np.bincount(community), np.bincount(components(network))
    return Facts(
        int((groups > 1).sum()),
        int(groups.max()),
        modularity(network, community),
        int((parts > 0).sum()),
        int(parts.max()),
        int((parts == 1).sum()),
        int(np.quantile(network.out_degree, 0.5, method="lower")),
        _degree_ranges(network),
    )


def _degree_ranges(network: Network) -> list[DegreeRange]:
    """Return a histogram of out-degrees, with a few geometrically growing bins."""
    degrees, base = network.out_degree, 2
    least, most = int(degrees.min()), int(degrees.max())
    while max(least, 1) * base ** (_MOST_RANGES - 1) <= most:
        base += 1
    starts = [least]
    while (following := max(1, starts[-1] * base)) <= most:
        starts.append(following)
    people = np.bincount(np.searchsorted(starts, degrees, "right") - 1)
    ends = [*(start - 1 for start in starts[1:]), most]
    return [DegreeRange(*row) for row in zip(starts, ends, people.tolist(), strict=True)]
