"""Reverse-reachable sets: for a root, the nodes that reach it in one imagined world.

A node's expected gain is its own +1, plus the sets of other roots that hold it, over the number
of sets drawn for each root. Sets that hold only their root say nothing more and are not kept.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.cascades.arcs import Arcs, arcs_of, live_from, next_end
from asm_core.cascades.coins import first_bits
from asm_core.cascades.simd import COINS, flip_again, lowest_bit
from asm_core.cascades.small.holders import Holders, index_holders
from asm_core.chance import subkey
from asm_core.compiled import inlined, kernel

u = np.uint64  # unsigned indices spare Numba its check for negative ones


class Sets(NamedTuple):
    """Sets with their live arcs. Arcs name members by their place in the set; the root is 0."""

    start: Ints  # set s is members[start[s]:start[s + 1]]
    members: Ints
    parents: Ints  # the member through which each member was found
    link_start: Ints
    links: Ints  # every other live arc, as a (tail, head) row

    @property
    def work(self) -> int:
        """The number of members and links, which measures both time and memory."""
        return len(self.members) + len(self.links)

    def first(self, count: int) -> Sets:
        """Return a view of the first `count` sets."""
        size, starts = self.start[count], slice(count + 1)
        members, parents = self.members[:size], self.parents[:size]
        links = self.links[: self.link_start[count]]
        return Sets(self.start[starts], members, parents, self.link_start[starts], links)


def room_for(sets: int, members: int, links: int) -> Sets:
    """Allocate empty storage for sets. It can be generous: unwritten pages cost no memory."""
    start, link_start = np.empty((2, sets + 2), np.uint32)
    start[0] = link_start[0] = 0
    nodes, parents = np.empty((2, members + 1), np.uint32)
    return Sets(start, nodes, parents, link_start, np.empty((links + 1, 2), np.uint32))


@dataclass(frozen=True, eq=False)
class Sample:
    """Sets, and for each node the sets that hold it."""

    sets: Sets
    per_root: float
    holders: Holders
    gains: Floats  # of each node alone

    def without_arcs(self) -> Sample:
        """Keep only what a policy that sees no cascade needs, in a third of the memory."""
        return replace(self, sets=room_for(0, 0, 0).first(0))


def draw_sets(arcs: Arcs, key: np.uint64, per_root: float, room: int) -> Sets | None:
    """Draw `per_root` sets for each root or, if that is below 1, for that share of the roots.

    Gives None if they need more than `room` members and links.
    """
    count = len(arcs.start) - 1
    roots = np.arange(count)
    if per_root < 1:
        # A coin for each root would make their number, and so every gain, swing together.
        random = np.random.default_rng(key)
        roots = np.sort(random.choice(count, int(per_root * count + random.random()), False))
    sets = room_for(room // 2, room + count, room + len(arcs.ends))
    drawn = _draw(arcs, key, roots, max(1, int(per_root)), room, sets)
    return None if drawn < 0 else sets.first(drawn)


def index_sets(sets: Sets, per_root: float, node_count: int) -> Sample:
    """Make a sample of these sets, with their index and each node's gain as the only seed."""
    holders = index_holders(sets.start, sets.members, node_count)
    rooted = np.bincount(sets.members[sets.start[:-1]], minlength=node_count)
    gains = 1 + (np.diff(holders.start) - rooted) / per_root
    return Sample(sets, per_root, holders, gains.astype(np.float32))


class _Scratch(NamedTuple):
    stored_at: Ints  # where each node was last stored; in the current set if not before its root
    fired_tails: Ints  # the root's arcs that are live in some round
    fired_rounds: Ints  # and in which, one bit each


@kernel
def _draw(arcs: Arcs, key: np.uint64, roots: Ints, per_root: int, room: int, sets: Sets) -> int:
    """Fill `sets`, and return how many were kept, or -1 if they ran out of room."""
    nodes = len(arcs.start)
    scratch = _Scratch(
        np.full(nodes, -1, np.int32), np.empty(nodes, np.uint32), np.empty(nodes, np.int64)
    )
    count = 0
    for root in roots:
        root_key = subkey(key, root)
        for first_round in range(0, per_root, COINS):
            fired, rounds = _flip_root(arcs, root, root_key, first_round, scratch)
            rounds &= first_bits(per_root - first_round)
            while rounds:
                round_bit, rounds = lowest_bit(rounds), rounds & (rounds - 1)
                size = _open_set(sets, count, root, round_bit, fired, scratch)
                work = _grow_set(
                    arcs, subkey(~root_key, first_round + round_bit), sets, count, size, scratch
                )
                count += 1
                if work > room:
                    return -1
    return count


@inlined
def _flip_root(
    arcs: Arcs, root: int, key: np.uint64, first_round: int, scratch: _Scratch
) -> tuple[int, int]:
    """Flip the arcs into a root for many rounds at once, as most roots are reached by nobody.

    Returns how many arcs fired, and the rounds in which any did.
    """
    fired = rounds = 0
    first, end = arcs_of(arcs, root)
    for arc in range(first, end):
        coins = flip_again(arcs.thresholds[u(arc)], first_round, subkey(key, arc))
        scratch.fired_rounds[u(fired)], scratch.fired_tails[u(fired)] = coins, arcs.ends[u(arc)]
        fired += coins != 0
        rounds |= coins
    return fired, rounds


@inlined
def _open_set(
    sets: Sets, number: int, root: int, round_bit: int, fired: int, scratch: _Scratch
) -> int:
    """Store the root and those who reach it directly in this round. Returns where they end."""
    base = np.int64(sets.start[u(number)])
    sets.members[u(base)], sets.parents[u(base)] = root, 0
    size = base + 1
    for place in range(fired):
        sets.members[u(size)], sets.parents[u(size)] = scratch.fired_tails[place], 0
        size += (scratch.fired_rounds[place] >> round_bit) & 1
    for place in range(base, size):
        scratch.stored_at[sets.members[u(place)]] = place
    return int(size)


@inlined
def _grow_set(
    arcs: Arcs, key: np.uint64, sets: Sets, number: int, size: int, scratch: _Scratch
) -> int:
    """Walk back from an opened set, and closes it. Returns the members and links stored so far."""
    base, link_count = np.int64(sets.start[u(number)]), np.int64(sets.link_start[u(number)])
    done = base + 1
    while done < size:
        first, end = arcs_of(arcs, sets.members[u(done)])
        while first < end:
            live = live_from(arcs, first, end, key)
            while live:
                tail, live = next_end(arcs, first, live)
                # Write it as a member and as a link, and keep one: no branch to mispredict.
                seen = scratch.stored_at[tail]
                sets.members[u(size)], sets.parents[u(size)] = tail, done - base
                sets.links[u(link_count), 0], sets.links[u(link_count), 1] = (
                    seen - base,
                    done - base,
                )
                scratch.stored_at[tail] = size if seen < base else seen
                size += seen < base
                link_count += seen > base
            first += COINS
        done += 1
    sets.start[u(number + 1)], sets.link_start[u(number + 1)] = size, link_count
    return int(size + link_count)
