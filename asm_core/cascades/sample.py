"""Reverse-reachable sets: for a root, the nodes that reach it in one imagined world.

A node's expected gain is its own +1, plus the sets of other roots that hold it, over the number
of sets drawn for each root. Sets that hold only their root say nothing more and are not kept.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from asm_core.arrays import Bits, Floats, Ints
from asm_core.cascades.coins import first_bits
from asm_core.cascades.simd import COINS, flip_again, flip_arcs, lowest_bit
from asm_core.chance import subkey
from asm_core.compiled import kernel
from asm_core.networks.network import Network
from asm_core.objectives.protocol import RUNS

_NOTHING = np.empty(0, np.uint32)
_FULL = np.uint64(2**64 - 1)


@dataclass(frozen=True, eq=False)
class Sets:
    """Sets with their live arcs. Arcs name members by their place in the set; the root is 0."""

    start: Ints  # set s is members[start[s]:start[s + 1]]
    members: Ints
    parents: Ints  # the member through which each member was found
    link_start: Ints
    links: Ints  # every other live arc, as a (tail, head) row

    @property
    def work(self) -> int:
        return len(self.members) + len(self.links)


@dataclass(frozen=True, eq=False)
class Sample:
    """Sets, and for each node the sets that hold it."""

    sets: Sets
    set_count: int
    per_root: float
    holder_start: Ints  # node v is in the sets holders[holder_start[v]:holder_start[v + 1]]
    holders: Ints
    gains: Floats  # of each node alone

    def without_arcs(self) -> Sample:
        """All that a policy which sees no cascade needs, in a third of the memory."""
        return replace(self, sets=Sets(_NOTHING, _NOTHING, _NOTHING, _NOTHING, _NOTHING))

    @cached_property
    def spare_gain(self) -> float:
        return float(np.maximum(self.gains - 1, 0).sum())


class Sampler:
    """Draws sets for one task."""

    def __init__(self, network: Network, thresholds: Ints) -> None:
        self.network, self.thresholds = network, thresholds
        self._in_thresholds = np.concatenate([thresholds[network.in_order], thresholds[-COINS:]])

    def draw(self, key: np.uint64, per_root: float, blocked: Bits | None, room: int) -> Sets | None:
        """Draw `per_root` sets for each root, or for that share of roots. None if out of room.

        `blocked` holds 128 imagined worlds, one bit each, of nodes that are already active.
        """
        count = self.network.node_count
        roots = np.arange(count)
        if per_root < 1:
            # A coin for each root would make their number, and so every gain, swing together.
            random = np.random.default_rng(key)
            roots = np.sort(random.choice(count, int(per_root * count + random.random()), False))
        # Pages that are never written cost no memory.
        start, link_start = np.empty((2, room // 2 + 2), np.uint32)
        members, parents = np.empty((2, room + count + 1), np.uint32)
        links = np.empty((room + self.network.arc_count + 1, 2), np.uint32)
        sets = _draw(
            self.network.in_start,
            self.network.in_tails,
            self._in_thresholds,
            key,
            roots,
            max(1, int(per_root)),
            np.empty((0, 2), np.uint64) if blocked is None else blocked,
            room,
            start,
            members,
            parents,
            link_start,
            links,
        )
        if sets < 0:
            return None
        size = start[sets]
        return Sets(
            start[: sets + 1],
            members[:size],
            parents[:size],
            link_start[: sets + 1],
            links[: link_start[sets]],
        )


def index_sets(sets: Sets, per_root: float, own: Floats) -> Sample:
    """`own` is each node's chance of not being active yet."""
    holders = np.empty(len(sets.members), np.uint32)
    holder_start, rooted = _index(sets.start, sets.members, len(own), holders)
    gains = own + (np.diff(holder_start) - rooted) / per_root
    return Sample(
        sets, len(sets.start) - 1, per_root, holder_start, holders, gains.astype(np.float32)
    )


@kernel
def _draw(
    in_start: Ints,
    in_tails: Ints,
    thresholds: Ints,
    key: np.uint64,
    roots: Ints,
    per_root: int,
    blocked: Bits,
    room: int,
    start: Ints,
    members: Ints,
    parents: Ints,
    link_start: Ints,
    links: Ints,
) -> int:
    u = np.uint64  # unsigned indices spare Numba its check for negative ones
    some_blocked = len(blocked) > 0
    # Where each node was last stored; it is in the current set if that is not before the root.
    stored_at = np.full(len(in_start) - 1, -1, np.int32)
    root_coins = np.empty(len(in_start), np.int64)
    root_tails = np.empty(len(in_start), np.uint32)
    sets = size = link_count = 0
    start[0] = link_start[0] = 0
    for root in roots:
        if some_blocked and blocked[root, 0] & blocked[root, 1] == _FULL:
            continue
        root_key = subkey(key, root)
        for first_round in range(0, per_root, COINS):
            # Most roots are reached by nobody, so flip their own arcs for many rounds at once.
            fired = rounds = 0
            for arc in range(in_start[root], in_start[root + 1]):
                coins = flip_again(thresholds[u(arc)], first_round, subkey(root_key, arc))
                root_coins[u(fired)], root_tails[u(fired)] = coins, in_tails[u(arc)]
                fired += coins != 0
                rounds |= coins
            rounds &= first_bits(per_root - first_round)
            while rounds:
                turn = lowest_bit(rounds)
                rounds &= rounds - 1
                world = (root_key + u(first_round + turn)) % u(RUNS)
                word, bit = world >> u(6), u(1) << (world & u(63))
                if some_blocked and blocked[root, word] & bit:
                    continue
                set_key = subkey(~root_key, first_round + turn)
                base = size
                members[u(base)], parents[u(base)], stored_at[u(root)] = root, 0, base
                size += 1
                for place in range(fired):
                    tail = root_tails[place]
                    members[u(size)], parents[u(size)] = tail, 0
                    live = (root_coins[place] >> turn) & 1
                    if some_blocked and blocked[tail, word] & bit:
                        live = 0
                    size += live
                for place in range(base + 1, size):
                    stored_at[members[u(place)]] = place
                done = base + 1
                while done < size:
                    head = members[u(done)]
                    first, end = in_start[head], in_start[head + np.uint32(1)]
                    while first < end:
                        coins = flip_arcs(thresholds, first, set_key) & first_bits(end - first)
                        while coins:
                            tail = np.uint32(in_tails[u(first + lowest_bit(coins))])
                            coins &= coins - 1
                            if some_blocked and blocked[tail, word] & bit:
                                continue
                            # Write both outcomes and keep one: no branch to mispredict.
                            seen = stored_at[tail]
                            members[u(size)], parents[u(size)] = tail, done - base
                            links[u(link_count), 0] = seen - base
                            links[u(link_count), 1] = done - base
                            stored_at[tail] = size if seen < base else seen
                            size += seen < base
                            link_count += seen > base
                        first += COINS
                    done += 1
                if size + link_count > room:
                    return -1
                if size == base + 1:
                    size, stored_at[root] = base, -1
                else:
                    sets += 1
                    start[u(sets)], link_start[u(sets)] = size, link_count
    return sets


@kernel
def _index(start: Ints, members: Ints, node_count: int, holders: Ints) -> tuple[Ints, Ints]:
    cursor = np.zeros(node_count + 1, np.uint32)
    rooted = np.zeros(node_count, np.uint32)
    for node in members:
        cursor[node + np.uint32(1)] += 1
    for node in range(node_count):
        cursor[node + 1] += cursor[node]
    holder_start = cursor.copy()
    for first in start[:-1]:
        rooted[members[first]] += 1
    current = np.uint32(0)
    for place in range(len(members)):
        current += np.uint32(place == start[current + np.uint32(1)])
        node = members[place]
        holders[cursor[node]] = current
        cursor[node] += 1
    return holder_start, rooted
