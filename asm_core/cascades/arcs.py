"""One task's forward or reverse adjacency lists, in compressed sparse row (CSR) form."""

from typing import Any, NamedTuple

import numpy as np

from asm_core.arrays import Ints
from asm_core.cascades.coins import first_bits
from asm_core.cascades.simd import COINS, flip_arcs, lowest_bit
from asm_core.compiled import inlined
from asm_core.networks.network import Network

u = np.uint64  # unsigned indices spare Numba its check for negative ones


class Arcs(NamedTuple):
    """A task's arcs in CSR form, with each propagation probability as an integer threshold."""

    start: Ints  # node v's arcs are start[v] up to start[v + 1]
    ends: Ints  # each arc's far endpoint
    thresholds: Ints


def outward(network: Network, thresholds: Ints) -> Arcs:
    """Group the arcs by tail, for forward simulation."""
    return Arcs(network.out_start, network.heads, thresholds)


def inward(network: Network, thresholds: Ints) -> Arcs:
    """Group the arcs by head, for sampling reverse-reachable sets."""
    reordered = np.concatenate([thresholds[network.in_order], thresholds[-COINS:]])
    return Arcs(network.in_start, network.in_tails, reordered)


@inlined
def arcs_of(arcs: Arcs, node: int) -> tuple[Any, Any]:
    """Return the index of a node's first arc, and the index just past its last."""
    return np.int64(arcs.start[u(node)]), np.int64(arcs.start[u(node) + u(1)])


@inlined
def live_from(arcs: Arcs, first: int, end: int, key: np.uint64) -> int:
    """Return a bitmask of the live arcs among the COINS arcs from `first`, stopping at `end`."""
    return int(flip_arcs(arcs.thresholds, first, key) & first_bits(end - first))


@inlined
def next_end(arcs: Arcs, first: int, live: int) -> tuple[np.uint32, int]:
    """Pop the first arc from the bitmask `live`. Return its far endpoint and the remaining mask."""
    return np.uint32(arcs.ends[u(first + lowest_bit(live))]), live & (live - 1)
