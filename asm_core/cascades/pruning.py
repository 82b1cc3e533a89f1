"""The part of a sample that bears on some candidates' gains, packed for repeated passes."""

from dataclasses import dataclass

import numpy as np

from asm_core.arrays import Flags, Ints
from asm_core.cascades.sample import Sample, Sets
from asm_core.compiled import kernel

_BLOCK = 512  # members; a block's working state then stays in the fastest cache


@dataclass(frozen=True, eq=False)
class Pruned:
    blocks: Sets
    row_of: Ints  # each node's row among the candidates; all other nodes share the last
    rows: Ints  # the same, for each member
    row_count: int


class Pruner:
    """Keeps its latest result, which serves every later group that asks about no one new."""

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        self._latest: Pruned | None = None

    def covering(self, candidates: Ints, held: Ints) -> Pruned:
        latest = self._latest
        items = np.union1d(candidates, held) if len(held) else candidates
        if latest is None or latest.row_of[items].max() == latest.row_count - 1:
            self._latest = latest = None  # frees its memory first
            row_of = np.full(len(self.sample.gains), len(items), np.uint32)
            row_of[items] = np.arange(len(items))
            blocks = prune(self.sample.sets, row_of < len(items))
            self._latest = latest = Pruned(
                blocks, row_of, row_of.take(blocks.members), len(items) + 1
            )
        return latest


def prune(sets: Sets, wanted: Flags) -> Sets:
    """Keep the wanted members and all that lie on their ways to the root.

    The result's "sets" are blocks: several sets without links, then at most one with. A root's
    parent is place 0, which stands for nobody, so a block's members count from place 1.
    """
    start, link_start = np.empty((2, len(sets.start) + 1), np.uint32)
    members, parents = np.empty((2, len(sets.members) + 1), np.uint32)
    links = np.empty((len(sets.links) + 1, 2), np.uint32)
    blocks = _prune(
        *(sets.start, sets.members, sets.parents, sets.link_start, sets.links),
        wanted,
        *(start, members, parents, link_start, links),
    )
    size = start[blocks]
    return Sets(
        start[: blocks + 1],
        members[:size],
        parents[:size],
        link_start[: blocks + 1],
        links[: link_start[blocks]],
    )


@kernel
def largest_block(node_count: int) -> int:
    return _BLOCK + node_count + 1


@kernel
def _prune(
    start: Ints,
    members: Ints,
    parents: Ints,
    link_start: Ints,
    links: Ints,
    wanted: Flags,
    block_start: Ints,
    kept_members: Ints,
    kept_parents: Ints,
    block_link_start: Ints,
    kept_links: Ints,
) -> int:
    u = np.uint64
    needed = np.zeros(len(wanted) + 1, np.bool_)
    has_link = np.zeros(len(wanted) + 1, np.bool_)
    new_place = np.zeros(len(wanted) + 1, np.uint32)
    blocks = size = link_count = 0
    block_start[0] = block_link_start[0] = 0
    for number in range(len(start) - 1):
        base, count = u(start[number]), u(start[number + 1] - start[number])
        first_link, end_link = link_start[number], link_start[number + 1]
        found = False
        for place in range(u(1), count):
            needed[place] = wanted[members[base + place]]
            found |= needed[place]
        if not found:
            continue
        needed[0] = True
        growing = True
        while growing:
            for back in range(u(1), count):
                needed[parents[base + count - back]] |= needed[count - back]
            growing = False
            for link in range(first_link, end_link):
                tail, head = links[link, 0], links[link, 1]
                growing |= needed[tail] & ~needed[head]
                needed[head] |= needed[tail]

        offset = block_start[blocks] - 1
        new_place[0] = 0
        for place in range(count):
            kept_members[u(size)] = members[base + place]
            kept_parents[u(size)] = new_place[parents[base + place]]
            new_place[place] = size - offset
            size += needed[place]
        for link in range(first_link, end_link):
            has_link[links[link, 0]] = True
        for link in range(first_link, end_link):
            tail, head = links[link, 0], links[link, 1]
            # An arc to someone whose only way on is straight back is no way to the root.
            dead_end = (parents[base + u(head)] == tail) & ~has_link[head]
            kept_links[u(link_count), 0] = new_place[tail]
            kept_links[u(link_count), 1] = new_place[head]
            link_count += needed[tail] & ~dead_end
        for link in range(first_link, end_link):
            has_link[links[link, 0]] = False
        if link_count > block_link_start[blocks] or size - offset > _BLOCK:
            blocks += 1
            block_start[blocks], block_link_start[blocks] = size, link_count
    block_start[blocks + 1], block_link_start[blocks + 1] = size, link_count
    return blocks + 1
