"""The sampler of reverse-reachable (RR) sets (Borgs et al., 2014).

An RR set is the nodes that reach a root in a random live-edge graph, and is found by a reverse
breadth-first search (BFS). This sampler differs from the standard one in three ways:

- Roots are stratified: every node is the root of `per_root` sets. A node's expected spread is
  estimated as 1 for itself, plus the number of other roots' sets that contain it over `per_root`.
- Sets that contain only their root are not stored, as that 1 accounts for them.
- Each set keeps its live arcs, so that it can be updated to a residual graph without resampling.

`Arcs` here lists each node's incoming arcs, with their probabilities as integer thresholds. The
helpers from `arcs.py` and `simd.py` flip several arcs' coins at once, and return a bit mask of the
live ones. `holders.py` builds the inverted index from nodes to sets.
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
    """RR sets with their live arcs: a BFS tree (`parents`) and the non-tree arcs (`links`).

    Arcs refer to members by their position in the set, where the root is 0.
    """

    start: Ints  # set s is members[start[s]:start[s + 1]]
    members: Ints
    parents: Ints  # each member's parent in the BFS tree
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
    """Allocate storage for RR sets. It can be generous: unwritten pages cost no memory."""
    start, link_start = np.empty((2, sets + 2), np.uint32)
    start[0] = link_start[0] = 0
    nodes, parents = np.empty((2, members + 1), np.uint32)
    return Sets(start, nodes, parents, link_start, np.empty((links + 1, 2), np.uint32))


@dataclass(frozen=True, eq=False)
class Sample:
    """A sample of RR sets, with its inverted index and each node's singleton spread."""

    sets: Sets
    per_root: float
    holders: Holders
    gains: Floats  # each node's expected spread as the only seed

    def without_arcs(self) -> Sample:
        """Return only what a non-adaptive policy needs, which takes a third of the memory."""
        return replace(self, sets=room_for(0, 0, 0).first(0))


def draw_sets(arcs: Arcs, key: np.uint64, per_root: float, room: int) -> Sets | None:
    """Draw `per_root` RR sets for each root or, if it is below 1, for that fraction of the roots.

    Return None if they need more than `room` members and links.
    """
    count = len(arcs.start) - 1
    roots = np.arange(count)
    if per_root < 1:
        # Fix the number of roots: Bernoulli sampling would add correlated noise to every gain.
        random = np.random.default_rng(key)
        roots = np.sort(random.choice(count, int(per_root * count + random.random()), False))
    sets = room_for(room // 2, room + count, room + len(arcs.ends))
    drawn = _draw(arcs, key, roots, max(1, int(per_root)), room, sets)
    return None if drawn < 0 else sets.first(drawn)


def index_sets(sets: Sets, per_root: float, node_count: int) -> Sample:
    """Index these RR sets, and estimate each node's expected spread as the only seed."""
    holders = index_holders(sets.start, sets.members, node_count)
    rooted = np.bincount(sets.members[sets.start[:-1]], minlength=node_count)
    gains = 1 + (np.diff(holders.start) - rooted) / per_root
    return Sample(sets, per_root, holders, gains.astype(np.float32))


class _Scratch(NamedTuple):
    stored_at: Ints  # where each node was last stored; in the current set if not before its root
    fired_tails: Ints  # the tails of the root's in-arcs that are live in some round
    fired_rounds: Ints  # for each of those arcs, a bitmask of the rounds


@kernel
def _draw(arcs: Arcs, key: np.uint64, roots: Ints, per_root: int, room: int, sets: Sets) -> int:
    """Fill `sets` with RR sets, and return how many were stored, or -1 if they overflow `room`.

    Each round draws one set for a root.
    """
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
    """Flip a root's in-arcs for COINS rounds at once, as most RR sets contain only the root.

    Return how many arcs are live in some round, and a bitmask of the rounds with a live arc.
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
    """Start an RR set with the root and its live in-neighbours, and return the end offset."""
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
    """Complete an RR set by reverse BFS, and return the total of members and links stored."""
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
