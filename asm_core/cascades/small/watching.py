"""Adaptive marginal gains: the residual-graph update of stored reverse-reachable (RR) sets.

Given a partial realization, a node's marginal gain is its expected spread in the residual graph,
the graph without the active nodes. Instead of resampling there, each stored RR set is restricted to
the members that still reach its root through inactive nodes. The other members are *cut*. Up to 128
runs are updated at once, with one bit for each.

Discarding every set that contains an active node, as the non-adaptive update does for a seed, would
be biased. It is correct only for the pending seeds of the current batch, whose cascades are not yet
observed: a restricted set that still contains one is covered.
"""

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.coins import has_run, seed_bits
from asm_core.cascades.simd import unite
from asm_core.cascades.small.pruning import BLOCK, Pruned, Pruner, extent
from asm_core.cascades.small.sample import Sets
from asm_core.cascades.tally import COLUMNS, Tally, count, new_tally, settle
from asm_core.cascades.watching import Watching
from asm_core.compiled import inlined, kernel

u = np.uint64  # unsigned indices spare Numba its check for negative ones


class WatchingEstimator(Watching):
    """An adaptive estimator for a group of runs, which redoes the update on every query."""

    def __init__(self, pruner: Pruner, runs: int) -> None:
        super().__init__(len(pruner.sample.gains), runs)
        self._pruner, self._sample = pruner, pruner.sample

    def upper_bounds(self) -> Floats:
        return self._sample.gains

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        alone = self._sample.gains[items]
        if not self.held.size and not self.active.any():
            return np.tile(alone, (len(asked), 1))
        pruned = self._pruner.covering(items, self.held[self.held >= 0])
        held = seed_bits(self.held, len(self.active))
        lost = new_tally(pruned.row_of.max() + 1)
        _count_cut(pruned, self.active, held if self.held.size else held[:0], lost)
        rows, per_root = pruned.row_of[items], float(self._sample.per_root)
        closed = self.active[items] | held[items]
        return _gains(alone, lost.totals, rows, per_root, closed, self.least_gains()).T


@kernel
def _count_cut(pruned: Pruned, active: Bits, held: Bits, lost: Tally) -> None:
    """Count, for each candidate and run, its RR sets in which it is cut or the set is covered.

    Cut every active node's subtree of the BFS tree, and then restore the members that have another
    path to the root, until a fixed point.
    """
    blocks, candidates = pruned.blocks, pruned.candidates
    cut = np.empty((BLOCK + len(active) + 1, 2), np.uint64)  # by position in the block
    cut[0] = 0
    for block in range(len(blocks.start) - 1):
        base, size = extent(blocks, block)
        for at in range(size):
            unite(cut, at + u(1), blocks.parents[base + at], active, blocks.members[base + at])
        restored = _restore_by_links(blocks, block, active, cut)
        while restored:
            _restore_below(blocks, block, restored, active, cut)
            restored = _restore_by_links(blocks, block, active, cut)
        if len(held):
            _drop_covered(blocks, block, held, cut)
        for at in range(pruned.candidate_start[block], pruned.candidate_start[block + 1]):
            count(lost, candidates[at, 1], cut, candidates[at, 0])
    settle(lost)


@inlined
def _restore(cut: Bits, place: np.uint64, through: int, active: Bits, node: int) -> bool:
    """Restore a cut member in the runs where it is inactive and `through` reaches the root.

    Return whether anything changed.
    """
    low = cut[place, 0] & (cut[through, 0] | active[node, 0])
    high = cut[place, 1] & (cut[through, 1] | active[node, 1])
    changed = (low ^ cut[place, 0]) | (high ^ cut[place, 1])
    cut[place, 0], cut[place, 1] = low, high
    return bool(changed != 0)


@inlined
def _restore_by_links(blocks: Sets, block: int, active: Bits, cut: Bits) -> np.uint64:
    """Restore the cut members that reach the root through a non-tree arc.

    Return the first position restored, or 0.
    """
    base, size = extent(blocks, block)
    first = nowhere = size + u(1)
    for link in range(blocks.link_start[block], blocks.link_start[block + 1]):
        tail, head = u(blocks.links[link, 0]), blocks.links[link, 1]
        changed = _restore(cut, tail, head, active, blocks.members[base + tail - u(1)])
        first = min(first, tail if changed else nowhere)
    return u(0) if first == nowhere else first


@inlined
def _restore_below(blocks: Sets, block: int, place: np.uint64, active: Bits, cut: Bits) -> None:
    """Restore the members after `place` whose parents reach the root again."""
    base, size = extent(blocks, block)
    for at in range(place, size):
        _restore(cut, at + u(1), blocks.parents[base + at], active, blocks.members[base + at])


@inlined
def _drop_covered(blocks: Sets, block: int, held: Bits, cut: Bits) -> None:
    """Cut a whole RR set in the runs where a pending seed still reaches its root."""
    base, size = extent(blocks, block)
    low = high = first = u(0)
    for at in range(size):
        node, place = blocks.members[base + at], at + u(1)
        low |= held[node, 0] & ~cut[place, 0]
        high |= held[node, 1] & ~cut[place, 1]
        if place == size or blocks.parents[base + place] == 0:
            for member in range(first + u(1), place + u(1)):
                cut[member, 0] |= low
                cut[member, 1] |= high
            first, low, high = place, u(0), u(0)


@kernel
def _gains(
    alone: Floats, lost: Ints, rows: Ints, per_root: float, closed: Bits, least: Floats
) -> Floats:
    """Return marginal gains by item and run: the singleton spread, minus the `lost` RR sets."""
    gains = np.empty((len(rows), len(least)), np.float32)
    for place, row in enumerate(rows):
        for run in range(len(least)):
            loss = np.float32(lost[u(row), COLUMNS[run]] / per_root)
            gain = max(alone[place] - loss, least[run])
            gains[place, run] = -np.inf if has_run(closed, place, run) else gain
    return gains
