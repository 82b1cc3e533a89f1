"""Expected gains for a policy that has watched cascades: gains on the graph without active nodes.

Each set that holds an active node is cut back to the members that still reach its root. Dropping
the whole set instead would be the blind policy's update, and biased here. It is right for the
picks of the batch in hand, whose cascades are unseen: a set that still holds one is dropped.
"""

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.coins import seed_bits
from asm_core.cascades.pruning import Pruner, largest_block
from asm_core.cascades.simd import count_bits, counter_of, unite
from asm_core.cascades.worlds import Reached
from asm_core.compiled import kernel
from asm_core.objectives.protocol import NOBODY, RUNS, Belief


class WatchingBelief(Belief):
    """Up to 128 runs at once, one bit each."""

    def __init__(self, pruner: Pruner, runs: int) -> None:
        self._pruner, self._sample, self._runs = pruner, pruner.sample, runs
        self._active = np.zeros((len(self._sample.gains), 2), np.uint64)
        self._unseen = np.empty((runs, 0), np.int64)  # the picks of each run's batch so far
        self._started = False

    def ceilings(self) -> Floats:
        return self._sample.gains

    def add(self, picks: Ints) -> None:
        self._unseen, self._started = np.hstack([self._unseen, picks]), True

    def observe(self, outcome: Reached, runs: Flags) -> None:
        np.copyto(self._active, outcome.active)
        self._unseen[runs] = NOBODY
        self._unseen = self._unseen[:, (self._unseen >= 0).any(axis=0)]

    def gains(self, items: Ints, asked: Flags) -> Floats:
        sample, unseen = self._sample, self._unseen
        if not self._started:
            return np.tile(np.maximum(sample.gains[items], 1), (self._runs, 1))
        pruned = self._pruner.covering(items, unseen[unseen >= 0])
        blocks, held = pruned.blocks, seed_bits(unseen, len(self._active))
        lost = _count_cut(
            *(blocks.start, blocks.members, blocks.parents, blocks.link_start, blocks.links),
            pruned.rows,
            pruned.row_count,
            self._active,
            held if unseen.size else held[:0],
        )
        least = np.where((unseen >= 0).any(axis=1), 0, 1).astype(np.float32)
        per_root, closed = float(sample.per_root), self._active | held
        return _gains(sample.gains, per_root, lost, pruned.row_of, closed, items, least).T


@kernel
def _count_cut(
    start: Ints,
    members: Ints,
    parents: Ints,
    link_start: Ints,
    links: Ints,
    rows: Ints,
    row_count: int,
    active: Bits,
    held: Bits,
) -> Ints:
    """For each candidate and run, the sets in which the candidate no longer reaches the root."""
    u = np.uint64
    lost = np.zeros((row_count, RUNS), np.int32)
    counters = np.zeros(row_count * RUNS, np.uint8)
    counted = np.zeros(row_count, np.uint8)
    cut = np.empty((largest_block(len(active)), 2), np.uint64)
    cut[0] = 0
    for block in range(len(start) - 1):
        base = u(start[block]) - u(1)
        end = u(start[block + 1]) - base
        for place in range(u(1), end):
            unite(cut, place, parents[base + place], active, members[base + place])
        # A member cut off from its parent may still reach the root by another live arc.
        while True:
            first_restored = end
            for link in range(link_start[block], link_start[block + 1]):
                tail, head = u(links[link, 0]), links[link, 1]
                node = members[base + tail]
                low = cut[tail, 0] & (cut[head, 0] | active[node, 0])
                high = cut[tail, 1] & (cut[head, 1] | active[node, 1])
                restored = (low ^ cut[tail, 0]) | (high ^ cut[tail, 1])
                first_restored = min(first_restored, tail if restored else end)
                cut[tail, 0], cut[tail, 1] = low, high
            if first_restored == end:
                break
            for place in range(first_restored + u(1), end):
                node, parent = members[base + place], parents[base + place]
                low = cut[place, 0] & (cut[parent, 0] | active[node, 0])
                high = cut[place, 1] & (cut[parent, 1] | active[node, 1])
                cut[place, 0], cut[place, 1] = low, high
        if len(held):
            _drop_covered(cut, members[base + u(1) : base + end], parents[base + u(1) :], held)
        for place in range(u(1), end):
            row = rows[base + place]
            count_bits(counters, row * RUNS, cut, place)
            counted[row] += 1
            if counted[row] == 255:  # as far as a byte can count
                counted[row] = 0
                for counter in range(RUNS):
                    lost[row, counter] += counters[u(row * RUNS + counter)]
                    counters[u(row * RUNS + counter)] = 0
    for row in range(row_count):
        for counter in range(RUNS):
            lost[row, counter] += counters[u(row * RUNS + counter)]
    return lost


@kernel
def _drop_covered(cut: Bits, members: Ints, parents: Ints, held: Bits) -> None:
    """Cut all of each set of a block, in the runs where a held pick still reaches its root."""
    first = 0
    low = high = np.uint64(0)
    for at in range(len(members)):
        low |= held[members[at], 0] & ~cut[at + 1, 0]
        high |= held[members[at], 1] & ~cut[at + 1, 1]
        if at + 1 == len(members) or parents[at + 1] == 0:
            for place in range(first + 1, at + 2):
                cut[place, 0] |= low
                cut[place, 1] |= high
            first, low, high = at + 1, np.uint64(0), np.uint64(0)


@kernel
def _gains(
    alone: Floats,
    per_root: float,
    lost: Ints,
    row_of: Ints,
    active: Bits,
    items: Ints,
    least: Floats,
) -> Floats:
    runs = len(least)
    gains = np.empty((len(items), runs), np.float32)
    for place, item in enumerate(items):
        for run in range(runs):
            loss = np.float32(lost[row_of[item], counter_of(run)] / per_root)
            is_active = (active[item, run >> 6] >> np.uint64(run & 63)) & np.uint64(1)
            gains[place, run] = -np.inf if is_active else max(alone[item] - loss, least[run])
    return gains
