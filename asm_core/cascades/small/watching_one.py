"""The residual-graph update of `small.watching`, done incrementally for a single run.

Only the reverse-reachable (RR) sets that contain a newly active node are updated. A member is *cut*
once it no longer reaches its root through inactive nodes.
"""

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.cascades.small.holders import Holders
from asm_core.cascades.small.pruning import extent
from asm_core.cascades.small.sample import Sample, Sets
from asm_core.cascades.watching import Watching
from asm_core.compiled import inlined, kernel

u = np.uint64  # unsigned indices spare Numba its check for negative ones


class WatchingOneEstimator(Watching):
    """An adaptive estimator for one run, which keeps its updated RR sets between queries."""

    def __init__(self, sample: Sample) -> None:
        super().__init__(len(sample.gains), 1)
        self._sample = sample
        self._counted = np.zeros(len(sample.gains), bool)  # the active nodes at the last update
        self._cut = np.zeros(len(sample.sets.members), bool)
        self._lost = np.zeros(len(sample.gains), np.int32)

    def upper_bounds(self) -> Floats:
        return self._sample.gains

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        sample, lost = self._sample, self._lost
        closed = active = (self.active[:, 0] & u(1)).astype(bool)
        new = np.flatnonzero(active & ~self._counted)
        if len(new):
            _cut_sets(sample.sets, _holding(sample.holders, new), active, self._cut, lost)
            self._counted = active
        held = self.held[self.held >= 0]
        if len(held):
            is_held = np.isin(np.arange(len(active)), held)
            lost = lost + _covered(sample.sets, _holding(sample.holders, held), self._cut, is_held)
            closed = active | is_held
        loss = (lost[items] / sample.per_root).astype(np.float32)
        gains = np.maximum(sample.gains[items] - loss, self.least_gains())
        return np.where(closed[items], np.float32(-np.inf), gains)[None]


@kernel
def _holding(holders: Holders, nodes: Ints) -> Ints:
    """Return the RR sets that contain any of these nodes."""
    holds = np.zeros(holders.set_count, np.bool_)
    for node in nodes:
        for number in holders.numbers[holders.start[node] : holders.start[node + 1]]:
            holds[number] = True
    numbers = np.empty(holders.set_count + 1, np.uint32)
    count = 0
    for number in range(holders.set_count):
        numbers[u(count)] = number
        count += holds[number]
    return numbers[:count]


@kernel
def _cut_sets(sets: Sets, numbers: Ints, active: Flags, was_cut: Flags, lost: Ints) -> None:
    """Restrict these RR sets to the residual graph, and count each newly cut member in `lost`."""
    cut = np.empty(len(active), np.bool_)
    for number in numbers:
        base, size = extent(sets, number)
        if was_cut[base]:
            continue
        _cut_set(sets, number, active, cut)
        for place in range(size):
            lost[sets.members[base + place]] += cut[place] & ~was_cut[base + place]
            was_cut[base + place] = cut[place]


@inlined
def _cut_set(sets: Sets, number: int, active: Flags, cut: Flags) -> None:
    """Mark the members of one RR set that do not reach its root in the residual graph."""
    base, size = extent(sets, number)
    cut[0] = False
    for place in range(size):
        cut[place] = cut[sets.parents[base + place]] | active[sets.members[base + place]]
    restored = True
    while restored:
        restored = False
        for link in range(sets.link_start[u(number)], sets.link_start[u(number + 1)]):
            tail, head = u(sets.links[link, 0]), sets.links[link, 1]
            if cut[tail] & ~cut[head] & ~active[sets.members[base + tail]]:
                cut[tail], restored = False, True
        for place in range(size if restored else u(0)):
            cut[place] &= cut[sets.parents[base + place]] | active[sets.members[base + place]]


@kernel
def _covered(sets: Sets, numbers: Ints, cut: Flags, is_held: Flags) -> Ints:
    """Count, for each node, the RR sets in which both it and a pending seed reach the root."""
    covered = np.zeros(len(is_held), np.int32)
    for number in numbers:
        base, size = extent(sets, number)
        hit = False
        for place in range(base, base + size):
            hit |= is_held[sets.members[place]] & ~cut[place]
        for place in range(base, base + size):
            covered[sets.members[place]] += hit & ~cut[place]
    return covered
