"""Expected gains for a policy that has watched cascades: gains on the graph without active nodes.

Each set that holds an active node is cut back to the members that still reach its root. Dropping
the whole set instead would be the blind policy's update, and biased here.
"""

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.coins import RUNS, run_bits
from asm_core.cascades.sample import Sample
from asm_core.cascades.simd import count_bits, kernel
from asm_core.cascades.worlds import Reached

_HOLDS_ACTIVE, _HOLDS_ITEM = 1, 2


class WatchingBelief:
    def __init__(self, sample: Sample, runs: int) -> None:
        self._sample, self._runs = sample, runs
        self._active = np.zeros((len(sample.gains), 2), np.uint64)
        self._marks = np.zeros(sample.set_count, np.uint8)
        self._marked = np.zeros(len(sample.gains), np.uint8)

    def ceilings(self) -> Floats:
        return self._sample.gains

    def observe(self, picks: Ints, outcome: Reached) -> None:
        np.copyto(self._active, outcome.active)

    def gains(self, items: Ints, asked: Flags) -> Floats:
        sample, sets = self._sample, self._sample.sets
        _mark(sample.holder_start, sample.holders, self._active, items, self._marked, self._marks)
        lost = _count_cut(
            sets.start,
            sets.members,
            sets.parents,
            sets.link_start,
            sets.links,
            self._marks,
            self._active & run_bits(asked),
            items,
            self._runs,
        )
        return _gains(sample.gains, float(sample.per_root), lost, self._active, items).T


@kernel
def _mark(
    holder_start: Ints, holders: Ints, active: Bits, items: Ints, marked: Ints, marks: Ints
) -> None:
    """Only a set that holds both an active node and an item asked about needs cutting."""
    wanted = np.zeros(len(marked), np.uint8)
    for item in items:
        wanted[item] = _HOLDS_ITEM
    for node in range(len(marked)):
        mark = wanted[node] | (_HOLDS_ACTIVE if active[node, 0] | active[node, 1] else 0)
        if mark & ~marked[node]:
            marked[node] |= mark
            for holder in holders[holder_start[node] : holder_start[node + 1]]:
                marks[holder] |= mark


@kernel
def _count_cut(
    start: Ints,
    members: Ints,
    parents: Ints,
    link_start: Ints,
    links: Ints,
    marks: Ints,
    active: Bits,
    items: Ints,
    runs: int,
) -> Ints:
    """For each item and run, the sets in which the item no longer reaches the root."""
    u = np.uint64
    row_of = np.full(len(active), len(items), np.uint32)  # the last row takes all other nodes
    for row, item in enumerate(items):
        row_of[item] = row
    lost = np.zeros((len(items) + 1, runs), np.int32)
    counters = np.zeros((len(items) + 1) * RUNS if runs > 1 else 0, np.uint8)
    counted = np.zeros(len(items) + 1, np.uint8)
    cut = np.empty((len(active), 2), np.uint64)
    touched = np.empty(len(marks) + 1, np.uint32)
    count = 0
    for number in range(len(marks)):
        touched[u(count)] = number
        count += marks[number] == _HOLDS_ACTIVE | _HOLDS_ITEM
    for number in touched[:count]:
        base = u(start[number])
        size = u(start[number + u(1)] - base)
        cut[0, 0] = cut[0, 1] = 0
        for place in range(size):
            node, parent = members[base + place], parents[base + place]
            cut[place, 0] = cut[parent, 0] | active[node, 0]
            cut[place, 1] = cut[parent, 1] | active[node, 1]
        # A member cut off from its parent may still reach the root by another live arc.
        while True:
            first_restored = size
            for link in range(link_start[number], link_start[number + u(1)]):
                tail, head = u(links[link, 0]), links[link, 1]
                node = members[base + tail]
                low = cut[tail, 0] & (cut[head, 0] | active[node, 0])
                high = cut[tail, 1] & (cut[head, 1] | active[node, 1])
                restored = (low ^ cut[tail, 0]) | (high ^ cut[tail, 1])
                first_restored = min(first_restored, tail if restored else size)
                cut[tail, 0], cut[tail, 1] = low, high
            if first_restored == size:
                break
            for place in range(first_restored + u(1), size):
                node, parent = members[base + place], parents[base + place]
                cut[place, 0] &= cut[parent, 0] | active[node, 0]
                cut[place, 1] &= cut[parent, 1] | active[node, 1]
        if runs == 1:
            for place in range(size):
                lost[row_of[members[base + place]], 0] += np.int32(cut[place, 0])
            continue
        for place in range(size):
            row = row_of[members[base + place]]
            count_bits(counters, row * RUNS, cut[place, 0])
            count_bits(counters, row * RUNS + 64, cut[place, 1])
            counted[row] += 1
            if counted[row] == 255:  # as far as a byte can count
                counted[row] = 0
                for run in range(runs):
                    lost[row, run] += counters[u(row * RUNS + run)]
                    counters[u(row * RUNS + run)] = 0
    if runs > 1:
        for row in range(len(items)):
            for run in range(runs):
                lost[row, run] += counters[row * RUNS + run]
    return lost


@kernel
def _gains(alone: Floats, per_root: float, lost: Ints, active: Bits, items: Ints) -> Floats:
    gains = np.empty((len(items), lost.shape[1]), np.float32)
    for row, item in enumerate(items):
        for run in range(lost.shape[1]):
            gain = max(alone[item] - np.float32(lost[row, run] / per_root), np.float32(1))
            is_active = (active[item, run >> 6] >> np.uint64(run & 63)) & np.uint64(1)
            gains[row, run] = -np.inf if is_active else gain
    return gains
