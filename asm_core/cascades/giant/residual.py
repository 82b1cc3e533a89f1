"""Sampling of reverse-reachable (RR) sets on the residual graphs of up to 128 runs at once.

A run's residual graph is the graph without its active nodes. One reverse breadth-first search (a
"walk") serves all the runs: it carries a bitmask of those in which the path so far has no active
node, and stops where the mask is empty. Each bit thus traces exactly an RR set of that run's
residual graph. A set that contains a pending seed (`held`) is covered, and is dropped for that run.

Only counts are stored, and not the sets. Each run leaves the mask when it meets the stopping rule,
independently of the others.
"""

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Bits, Flags, Ints
from asm_core.cascades.arcs import Arcs, arcs_of, live_from, next_end
from asm_core.cascades.coins import run_bits
from asm_core.cascades.giant.draws import Draws, Strengths
from asm_core.cascades.simd import COINS, above, lowest_bit
from asm_core.cascades.tally import COLUMNS, Tally, count, new_tally, settle
from asm_core.chance import subkey
from asm_core.compiled import inlined, kernel
from asm_core.objectives.protocol import RUNS

u = np.uint64  # unsigned indices spare Numba its check for negative ones
_Mask = tuple[np.uint64, np.uint64]
BYTES_PER_NODE = 14 * RUNS  # of a group's counts and gains
_FIRST_SETS, _GROWTH = 64, 1.5
_LARGE_GAIN = 30  # nodes; above this a wrong seed costs more, and gets up to twice the sets


class StoppingRule(NamedTuple):
    """The limits on sampling. A run stops when it reaches any of them."""

    leader_sets: float  # RR sets that contain the run's best node
    members: float  # the total size of its sets
    dropped_sets: float  # sets covered by its pending seeds
    sets: int  # drawn in all


class Counted(NamedTuple):
    """The RR-set counts that `count_residual` returns."""

    totals: Ints  # by node and a run's column: the uncovered RR sets that contain the node
    sets: Ints  # drawn for each run


def count_residual(
    draws: Draws,
    active: Bits,
    held: Bits,
    runs: Flags,
    stopping_rule: StoppingRule,
    strengths: Strengths | None = None,
) -> Counted:
    """Sample RR sets on each run's residual graph, and count those that contain each node."""
    nodes = len(active)
    walk, tally = _new_walk(active, held), new_tally(nodes)
    going, sets, drawn = runs.copy(), np.ones(len(runs), np.int64), 0
    while going.any():
        goal = min(_next_goal(drawn, nodes), stopping_rule.sets)
        _count_sets(draws, drawn, goal, run_bits(going), walk, tally, strengths)
        sets[going] = drawn = goal
        columns = COLUMNS[: len(runs)]
        top_item, members = tally.summary[:, columns]
        stakes = np.clip(top_item * nodes / drawn / _LARGE_GAIN, 1, 2)
        going &= (top_item < stakes * stopping_rule.leader_sets) & (members < stopping_rule.members)
        going &= walk.dropped.totals[0, columns] < stopping_rule.dropped_sets
        going &= drawn < stopping_rule.sets
    return Counted(tally.totals, sets)


def _next_goal(drawn: int, nodes: int) -> int:
    """Return how many sets to have drawn before the stopping rule is next checked.

    Where possible it is a multiple of the number of nodes, so that all roots have equal weight.
    """
    goal = max(_FIRST_SETS, int(drawn * _GROWTH))
    return goal if goal < nodes else max(drawn // nodes + 1, goal // nodes) * nodes


class _Walk(NamedTuple):
    """The scratch state of a reverse search. Its bitmasks of runs have a row for each node."""

    active: Bits
    held: Bits
    closed: Bits  # active, or reached by this walk
    waiting: Bits  # reached, and not yet propagated
    queue: Ints  # a ring buffer of the nodes with bits waiting
    touched: Ints
    mask: Bits  # one row, to count from
    dropped: Tally  # one row


def _new_walk(active: Bits, held: Bits) -> _Walk:
    queue = np.empty(2 ** len(active).bit_length(), np.uint32)
    touched, mask = np.empty(len(active) + 1, np.uint32), np.zeros((1, 2), np.uint64)
    return _Walk(
        active, held, active.copy(), np.zeros_like(active), queue, touched, mask, new_tally(1)
    )


@kernel
def _count_sets(
    draws: Draws,
    first: int,
    end: int,
    runs: Bits,
    walk: _Walk,
    tally: Tally,
    strengths: Strengths | None,
) -> None:
    """Sample the RR sets numbered from `first` up to `end`, and add their members to the tally."""
    nodes = len(draws.roots)
    for node in range(nodes):  # by root, for locality: a root's sets visit the same nodes
        root = u(node)
        low, high = runs[0] & ~walk.active[root, 0], runs[1] & ~walk.active[root, 1]
        if not low | high:
            continue
        for number in range(first + (draws.places[root] - first) % nodes, end, nodes):
            key, product = subkey(draws.key, number), number // nodes + draws.places[root]
            size, met_low, met_high = _walk(
                draws.arcs, key, root, (low, high), walk, strengths, product
            )
            _count_and_clear(walk, size, met_low, met_high, tally)
    settle(tally)
    settle(walk.dropped)


@inlined
def _walk(
    arcs: Arcs,
    key: np.uint64,
    root: np.uint64,
    runs: _Mask,
    walk: _Walk,
    strengths: Strengths | None,
    product: int,
) -> tuple[int, np.uint64, np.uint64]:
    """Draw one root's RR set by reverse breadth-first search, in all these runs at once.

    Return the number of nodes visited, and the mask of the runs in which a pending seed covers the
    set.
    """
    queued, touched = _reach(walk, root, runs[0], runs[1], 0, 0)
    done, dropped_low, dropped_high = 0, u(0), u(0)
    while done < queued:
        node = walk.queue[u(done & (len(walk.queue) - 1))]
        done += 1
        dropped_low |= walk.waiting[node, 0] & walk.held[node, 0]
        dropped_high |= walk.waiting[node, 1] & walk.held[node, 1]
        low, high = walk.waiting[node, 0] & ~dropped_low, walk.waiting[node, 1] & ~dropped_high
        walk.waiting[node, 0] = walk.waiting[node, 1] = 0
        first, end = arcs_of(arcs, node)
        while first < end and low | high:
            live = live_from(arcs, first, end, key)
            while live:
                kept = _keeping(strengths, product, node, first + lowest_bit(live), key)
                tail, live = next_end(arcs, first, live)
                queued, touched = _reach(
                    walk, u(tail), low & kept[0], high & kept[1], queued, touched
                )
            first += COINS
    return touched, dropped_low, dropped_high


@inlined
def _keeping(
    strengths: Strengths | None, product: int, head: int, arc: int, key: np.uint64
) -> _Mask:
    """Return the runs in which a live arc survives thinning to the run's own sampled task."""
    if strengths is None:
        return ~u(0), ~u(0)
    products, audiences, _ = strengths.shares.shape
    first = (product % products * audiences + strengths.audience[head]) * RUNS
    bar = np.int16((subkey(key, arc) >> u(48)) * u(strengths.ranges[u(arc)]) >> u(16))
    return above(strengths.shares, first, bar), above(strengths.shares, first + 64, bar)


@inlined
def _reach(
    walk: _Walk, node: np.uint64, low: np.uint64, high: np.uint64, queued: int, touched: int
) -> tuple[int, int]:
    """Propagate a mask to a node, and return the new lengths of the queue and the visited list."""
    closed, waiting, active = walk.closed, walk.waiting, walk.active
    low, high = low & ~closed[node, 0], high & ~closed[node, 1]
    if not low | high:
        return queued, touched
    if closed[node, 0] == active[node, 0] and closed[node, 1] == active[node, 1]:
        walk.touched[u(touched)], touched = node, touched + 1
    if not waiting[node, 0] | waiting[node, 1]:
        walk.queue[u(queued & (len(walk.queue) - 1))], queued = node, queued + 1
    closed[node, 0], closed[node, 1] = closed[node, 0] | low, closed[node, 1] | high
    waiting[node, 0], waiting[node, 1] = waiting[node, 0] | low, waiting[node, 1] | high
    return queued, touched


@inlined
def _count_and_clear(
    walk: _Walk, size: int, dropped_low: np.uint64, dropped_high: np.uint64, tally: Tally
) -> None:
    """Tally an RR set's members in the runs where it is uncovered, and reset the search state."""
    closed, active, mask = walk.closed, walk.active, walk.mask
    for place in range(size):
        node = walk.touched[place]
        mask[0, 0] = (closed[node, 0] ^ active[node, 0]) & ~dropped_low
        mask[0, 1] = (closed[node, 1] ^ active[node, 1]) & ~dropped_high
        closed[node, 0], closed[node, 1] = active[node, 0], active[node, 1]
        count(tally, node, mask, 0)
    if dropped_low | dropped_high:
        mask[0, 0], mask[0, 1] = dropped_low, dropped_high
        count(walk.dropped, 0, mask, 0)
