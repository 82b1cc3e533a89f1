"""Reverse-reachable (RR) sets pruned to the nodes that affect some candidates' marginal gains.

The result is packed in cache-sized blocks, as the residual-graph update scans it repeatedly.
"""

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Flags, Ints
from asm_core.cascades.small.sample import Sample, Sets, room_for
from asm_core.compiled import inlined, kernel

u = np.uint64  # unsigned indices spare Numba its check for negative ones
BLOCK = 512  # members; a block's working state then stays in the fastest cache
_FEWEST_CANDIDATES = 384


class Pruned(NamedTuple):
    """Pruned RR sets, packed in blocks.

    A block is several sets without links (non-tree arcs), then at most one with links. Position 0
    is a sentinel that serves as every root's parent, so a block's members are numbered from 1.
    """

    blocks: Sets
    row_of: Ints  # each node's row among the candidates, or -1
    candidate_start: Ints  # block b's candidates are candidates[candidate_start[b]:...[b + 1]]
    candidates: Ints  # for each member that is a candidate: its position in the block, and its row


class Pruner:
    """A cache of pruned copies of one sample.

    Copies are reused, since each group of runs starts with few candidates and then adds more.
    """

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        self._kept: list[Pruned] = []  # smallest first

    def covering(self, candidates: Ints, held: Ints) -> Pruned:
        """Return a pruned sample that includes these candidates and the pending seeds `held`."""
        items = np.concatenate([candidates, held])
        for pruned in self._kept:
            if pruned.row_of[items].min() >= 0:
                return pruned
        # Pruning costs several passes, so also include the likely candidates of the next steps.
        gains = self.sample.gains
        ahead = min(_FEWEST_CANDIDATES, len(gains))
        wanted = gains >= np.partition(gains, -ahead)[-ahead]
        wanted[items] = True
        pruned = prune(
            self.sample.sets, np.where(wanted, np.cumsum(wanted) - 1, -1).astype(np.int32)
        )
        # The cached sizes grow geometrically, which bounds their total memory.
        self._kept = [*(p for p in self._kept if p.blocks.work < 0.85 * pruned.blocks.work), pruned]
        return pruned


def prune(sets: Sets, row_of: Ints) -> Pruned:
    """Keep the candidates, and every member that lies on their paths to the root."""
    blocks = room_for(len(sets.start), len(sets.members), len(sets.links))
    blocks = blocks.first(_prune(sets, row_of >= 0, blocks))
    return Pruned(blocks, row_of, *_list_candidates(blocks, row_of))


class _Scratch(NamedTuple):
    """Scratch arrays, each with an entry for every position in one RR set."""

    needed: Flags
    has_link: Flags
    new_place: Ints


@kernel
def _prune(sets: Sets, wanted: Flags, blocks: Sets) -> int:
    """Fill `blocks` with the needed part of each set, and return the number of blocks."""
    places = len(wanted) + 1
    scratch = _Scratch(
        np.zeros(places, np.bool_), np.zeros(places, np.bool_), np.zeros(places, np.uint32)
    )
    block = size = link_count = 0
    for number in range(len(sets.start) - 1):
        if not _mark_wanted(sets, number, wanted, scratch.needed):
            continue
        _mark_paths_to_root(sets, number, scratch.needed)
        size = _copy_members(sets, number, scratch, blocks, block, size)
        link_count = _copy_links(sets, number, scratch, blocks, link_count)
        if link_count > blocks.link_start[block] or size - blocks.start[block] >= BLOCK:
            block += 1
            blocks.start[block], blocks.link_start[block] = size, link_count
    blocks.start[block + 1], blocks.link_start[block + 1] = size, link_count
    return block + 1


@inlined
def extent(sets: Sets, number: int) -> tuple[np.uint64, np.uint64]:
    """Return the offset of an RR set's members, and their number."""
    return u(sets.start[u(number)]), u(sets.start[u(number + 1)] - sets.start[u(number)])


@inlined
def _mark_wanted(sets: Sets, number: int, wanted: Flags, needed: Flags) -> bool:
    """Mark a set's root and candidates as needed. Return whether it has a non-root candidate."""
    base, count = extent(sets, number)
    found, needed[0] = False, True
    for place in range(u(1), count):
        needed[place] = wanted[sets.members[base + place]]
        found |= needed[place]
    return found


@inlined
def _mark_paths_to_root(sets: Sets, number: int, needed: Flags) -> None:
    """Mark as needed every member on a path from a needed one to the root."""
    base, count = extent(sets, number)
    growing = True
    while growing:
        for back in range(u(1), count):
            needed[sets.parents[base + count - back]] |= needed[count - back]
        growing = False
        for link in range(sets.link_start[number], sets.link_start[number + 1]):
            tail, head = sets.links[link, 0], sets.links[link, 1]
            growing |= needed[tail] & ~needed[head]
            needed[head] |= needed[tail]


@inlined
def _copy_members(
    sets: Sets, number: int, scratch: _Scratch, blocks: Sets, block: int, size: int
) -> int:
    """Append a set's needed members to a block, and return the new number of members."""
    base, count = extent(sets, number)
    offset, scratch.new_place[0] = blocks.start[block] - 1, 0
    for place in range(count):
        blocks.members[u(size)] = sets.members[base + place]
        blocks.parents[u(size)] = scratch.new_place[sets.parents[base + place]]
        scratch.new_place[place] = size - offset
        size += scratch.needed[place]
    return size


@inlined
def _copy_links(sets: Sets, number: int, scratch: _Scratch, blocks: Sets, count: int) -> int:
    """Append a set's needed links to the blocks, and return the new number of links."""
    base, links = u(sets.start[number]), range(sets.link_start[number], sets.link_start[number + 1])
    for link in links:
        scratch.has_link[sets.links[link, 0]] = True
    for link in links:
        tail, head = sets.links[link, 0], sets.links[link, 1]
        # Drop an arc whose head's only out-arc leads straight back: it adds no path to the root.
        dead_end = (sets.parents[base + u(head)] == tail) & ~scratch.has_link[head]
        blocks.links[u(count), 0] = scratch.new_place[tail]
        blocks.links[u(count), 1] = scratch.new_place[head]
        count += scratch.needed[tail] & ~dead_end
    for link in links:
        scratch.has_link[sets.links[link, 0]] = False
    return count


@kernel
def _list_candidates(blocks: Sets, row_of: Ints) -> tuple[Ints, Ints]:
    """Return the `candidate_start` and `candidates` of a `Pruned`."""
    start = np.zeros(len(blocks.start), np.uint32)
    candidates = np.empty((len(blocks.members) + 1, 2), np.uint32)
    found = 0
    for block in range(len(blocks.start) - 1):
        base, count = extent(blocks, block)
        for place in range(count):
            row = row_of[blocks.members[base + place]]
            candidates[u(found), 0], candidates[u(found), 1] = place + u(1), row
            found += row >= 0
        start[block + 1] = found
    return start, candidates[:found]
