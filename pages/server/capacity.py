"""The division of the server's memory, and estimates of what each job needs."""

from functools import cache
from typing import NamedTuple

from asm_core.cascades.sizing import SMALL_GRAPH_NODES
from asm_core.machine import server_caps
from asm_core.networks.network import Network
from asm_core.settings import SETS_PER_NODE
from asm_core.workers import core_count

MB = 2**20
IDLE = 400 * MB  # what an idle server takes, with every kernel loaded
_USABLE = 0.85  # of the cap. The rest is for what is allocated between two checks
# Bytes, rounded up from sweeps on sparse and dense graphs, with small and giant cascades.
_TEST_SAMPLE, _TRAINING_SAMPLE = 48, 6  # per RR set, of which each node has SETS_PER_NODE
_NODE, _ARC, _ANY_WORK = 1_500, 24, 8 * MB  # apart from the RR sets

caps = cache(server_caps)


class Need(NamedTuple):
    """An estimate of the memory that a piece of work takes, in bytes."""

    least: float  # allocated before the work has any chance to stop
    likely: float


def usable() -> float:
    """Return the bytes that the server may plan to use, which is its cap less a margin."""
    return _USABLE * caps().memory


def share() -> float:
    """Return one share: a quarter of the usable bytes that an idle server has free.

    A run's RR sets may take two shares, and a file may take one.
    """
    return max(usable() - IDLE, 64 * MB) / 4


def for_products(network: Network, precision: str, memory_mb: int, trained: int = 0) -> Need:
    """Estimate the memory needed to sample reverse-reachable (RR) sets on this network.

    By default the estimate is for one task, on a page's own thread. With `trained`, it is for a run
    that uses every core and has that many training tasks.
    """
    nodes, arcs = network.node_count, network.arc_count
    threads = core_count() if trained else 1
    sets = SETS_PER_NODE[precision] * max(nodes, SMALL_GRAPH_NODES)
    budget = memory_mb * MB
    testing = min(threads * min(sets * _TEST_SAMPLE, budget / 4), budget / 2)
    least = _ANY_WORK + testing + threads * (nodes * _NODE + arcs * _ARC)
    training = min(trained * sets * _TRAINING_SAMPLE, budget / 2) + trained * arcs * _ARC
    return Need(least, least + training)
