"""The same gains as `watching`, for a single run: only sets with a newly active node are cut."""

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.cascades.sample import Sample
from asm_core.cascades.worlds import Reached
from asm_core.compiled import kernel
from asm_core.objectives.protocol import Belief


class WatchingOneBelief(Belief):
    def __init__(self, sample: Sample) -> None:
        self._sample = sample
        self._active = np.zeros(len(sample.gains), bool)
        self._counted = np.zeros(len(sample.gains), bool)  # active when the sets were last cut
        self._cut = np.zeros(len(sample.sets.members), bool)
        self._lost = np.zeros(len(sample.gains), np.int32)
        self._held = np.empty(0, np.int64)  # the picks of the batch so far

    def ceilings(self) -> Floats:
        return self._sample.gains

    def add(self, picks: Ints) -> None:
        self._held = np.concatenate([self._held, picks[picks >= 0]])

    def observe(self, outcome: Reached, runs: Flags) -> None:
        if runs[0]:
            self._active = (outcome.active[:, 0] & np.uint64(1)).astype(bool)
            self._held = self._held[:0]

    def gains(self, items: Ints, asked: Flags) -> Floats:
        sample, sets = self._sample, self._sample.sets
        if len(new := np.flatnonzero(self._active & ~self._counted)):
            _cut_sets(
                *(sets.start, sets.members, sets.parents, sets.link_start, sets.links),
                _holding(sample.holder_start, sample.holders, sample.set_count, new),
                *(self._active, self._cut, self._lost),
            )
            self._counted = self._active
        lost, closed = self._lost, self._active
        if len(self._held):
            is_held = np.isin(np.arange(len(closed)), self._held)
            holders = _holding(sample.holder_start, sample.holders, sample.set_count, self._held)
            lost = lost + _covered(sets.start, sets.members, holders, self._cut, is_held)
            closed = closed | is_held
        loss = (lost[items] / sample.per_root).astype(np.float32)
        gains = np.maximum(sample.gains[items] - loss, 0 if len(self._held) else 1)
        return np.where(closed[items], np.float32(-np.inf), gains)[None]


@kernel
def _covered(start: Ints, members: Ints, numbers: Ints, cut: Flags, is_held: Flags) -> Ints:
    """For each node, the sets in which both it and a held pick still reach the root."""
    covered = np.zeros(len(is_held), np.int32)
    for number in numbers:
        places = range(start[number], start[number + np.uint32(1)])
        hit = False
        for place in places:
            hit |= is_held[members[place]] & ~cut[place]
        for place in places:
            covered[members[place]] += hit & ~cut[place]
    return covered


@kernel
def _holding(holder_start: Ints, holders: Ints, set_count: int, nodes: Ints) -> Ints:
    holds = np.zeros(set_count, np.bool_)
    for node in nodes:
        for holder in holders[holder_start[node] : holder_start[node + 1]]:
            holds[holder] = True
    numbers = np.empty(set_count + 1, np.uint32)
    count = 0
    for number in range(set_count):
        numbers[np.uint64(count)] = number
        count += holds[number]
    return numbers[:count]


@kernel
def _cut_sets(
    start: Ints,
    members: Ints,
    parents: Ints,
    link_start: Ints,
    links: Ints,
    numbers: Ints,
    active: Flags,
    was_cut: Flags,
    lost: Ints,
) -> None:
    u = np.uint64
    cut = np.empty(len(active), np.bool_)
    for number in numbers:
        base = u(start[number])
        if was_cut[base]:
            continue
        size = u(start[number + u(1)] - base)
        cut[0] = False
        for place in range(size):
            cut[place] = cut[parents[base + place]] | active[members[base + place]]
        restored = True
        while restored:
            restored = False
            for link in range(link_start[number], link_start[number + u(1)]):
                tail, head = u(links[link, 0]), links[link, 1]
                if cut[tail] & ~cut[head] & ~active[members[base + tail]]:
                    cut[tail], restored = False, True
            for place in range(size if restored else u(0)):
                cut[place] &= cut[parents[base + place]] | active[members[base + place]]
        for place in range(size):
            lost[members[base + place]] += cut[place] & ~was_cut[base + place]
            was_cut[base + place] = cut[place]
