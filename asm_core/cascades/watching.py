"""Expected gains for a policy that has watched cascades: gains on the graph without active nodes.

Each set that holds an active node is cut back to the members that still reach its root. Dropping
the whole set instead would be the blind policy's update, and biased here.
"""

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.pruning import Pruner, largest_block
from asm_core.cascades.simd import count_bits, counter_of, unite
from asm_core.cascades.worlds import Reached
from asm_core.compiled import kernel
from asm_core.objectives.protocol import RUNS


class WatchingBelief:
    """Up to 128 runs at once, one bit each."""

    def __init__(self, pruner: Pruner, runs: int) -> None:
        self._pruner, self._sample, self._runs = pruner, pruner.sample, runs
        self._active = np.zeros((len(self._sample.gains), 2), np.uint64)
        self._seen = False

    def ceilings(self) -> Floats:
        return self._sample.gains

    def observe(self, picks: Ints, outcome: Reached) -> None:
        np.copyto(self._active, outcome.active)
        self._seen = True

    def gains(self, items: Ints, asked: Flags) -> Floats:
        sample = self._sample
        if not self._seen:
            return np.tile(np.maximum(sample.gains[items], 1), (self._runs, 1))
        pruned = self._pruner.covering(items)
        blocks = pruned.blocks
        lost = _count_cut(
            *(blocks.start, blocks.members, blocks.parents, blocks.link_start, blocks.links),
            pruned.rows,
            pruned.row_count,
            self._active,
        )
        per_root = float(sample.per_root)
        return _gains(
            sample.gains, per_root, lost, pruned.row_of, self._active, items, self._runs
        ).T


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
def _gains(
    alone: Floats, per_root: float, lost: Ints, row_of: Ints, active: Bits, items: Ints, runs: int
) -> Floats:
    gains = np.empty((len(items), runs), np.float32)
    for place, item in enumerate(items):
        for run in range(runs):
            loss = np.float32(lost[row_of[item], counter_of(run)] / per_root)
            is_active = (active[item, run >> 6] >> np.uint64(run & 63)) & np.uint64(1)
            gains[place, run] = -np.inf if is_active else max(alone[item] - loss, np.float32(1))
    return gains
