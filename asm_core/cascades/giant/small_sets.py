"""Small reverse-reachable (RR) sets, sampled cheaply by aborting each search at a size limit."""

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.arcs import arcs_of, live_from, next_end
from asm_core.cascades.coins import run_bits, seed_bits
from asm_core.cascades.giant.draws import Draws
from asm_core.cascades.simd import COINS
from asm_core.cascades.small.holders import Holders, index_holders
from asm_core.chance import subkey
from asm_core.compiled import inlined, kernel

u = np.uint64  # unsigned indices spare Numba its check for negative ones
SIZE_LIMITS = (64, 8)  # the largest set of each stratum


class SmallSets(NamedTuple):
    """One stratum of small RR sets, stored as lists of members."""

    start: Ints  # set s is members[start[s]:start[s + 1]]
    members: Ints
    node_count: int
    weight: float  # the expected spread that each set represents

    def counts(self) -> Ints:
        """Return the number of sets that contain each node."""
        return np.bincount(self.members, minlength=self.node_count)

    def open_holders(self, picks: Ints) -> Holders:
        """Index the sets that are still uncovered in at least one run."""
        runs = run_bits(np.ones(len(picks), bool))
        is_open = _is_open(self, seed_bits(picks, self.node_count), runs)
        return index_holders(*_select(self.start, self.members, is_open), self.node_count)


def draw_small(draws: Draws, most_sets: int, budget: int) -> tuple[list[SmallSets], Floats]:
    """Draw a stratum for each size limit, and estimate each node's gain from singleton sets.

    Each limit gets `budget` units of work. Sets drawn under a high limit also serve the lower ones.
    """
    nodes = len(draws.roots)
    room = len(SIZE_LIMITS) * (budget + nodes) + nodes
    kept = SmallSets(np.zeros(room // 2 + 2, np.uint32), np.empty(room + 1, np.uint32), nodes, 0.0)
    alone, drawn, count, weights = np.zeros(nodes, np.int32), 0, 0, []
    for limit in SIZE_LIMITS:
        drawn, count = _draw(draws, drawn, most_sets, limit, budget, kept, count, alone)
        weights.append(nodes / drawn)
    sizes = np.diff(kept.start[: count + 1])
    strata = [
        SmallSets(
            *_select(kept.start, kept.members, (low < sizes) & (sizes <= high)), nodes, weight
        )
        for low, high, weight in zip((*SIZE_LIMITS[1:], 1), SIZE_LIMITS, weights, strict=True)
    ]
    return strata, (alone * weights[-1]).astype(np.float32)


@kernel
def _draw(
    draws: Draws,
    number: int,
    most: int,
    limit: int,
    budget: int,
    kept: SmallSets,
    count: int,
    alone: Ints,
) -> tuple[int, int]:
    """Draw RR sets from `number` on, appending them to the `count` already stored.

    Return the new `number` and `count`.
    """
    last_set = np.full(len(alone), -1, np.int64)
    while number < most and budget > 0:
        root, base = draws.roots[number % len(alone)], np.int64(kept.start[count])
        size, work = _walk(draws, number, root, limit, kept.members[base:], last_set)
        alone[root] += size == 1
        if 1 < size <= limit:
            count += 1
            kept.start[count] = base + size
        number, budget = number + 1, budget - work
    return number, count


@inlined
def _walk(
    draws: Draws, number: int, root: int, limit: int, members: Ints, last_set: Ints
) -> tuple[int, int]:
    """Draw one RR set by reverse breadth-first search, stopping once it exceeds the limit.

    Return its size and the work done.
    """
    arcs, key = draws.arcs, subkey(draws.key, number)
    members[0], last_set[root] = root, number
    size, done, flips = 1, 0, 0
    while done < size <= limit:
        first, end = arcs_of(arcs, members[u(done)])
        done += 1
        while first < end and size <= limit:
            live = live_from(arcs, first, end, key)
            while live:
                tail, live = next_end(arcs, first, live)
                members[u(size)] = tail  # kept only if new: no branch to mispredict
                size += last_set[tail] != number
                last_set[tail] = number
            first, flips = first + COINS, flips + 1
    return size, max(flips, size if size <= limit else 1)


@kernel
def _select(start: Ints, members: Ints, wanted: Flags) -> tuple[Ints, Ints]:
    """Copy the wanted sets into new `start` and `members` arrays."""
    numbers = np.flatnonzero(wanted)
    new_start = np.zeros(len(numbers) + 1, np.uint32)
    for place, number in enumerate(numbers):
        new_start[place + 1] = new_start[place] + start[number + 1] - start[number]
    new_members = np.empty(new_start[-1], np.uint32)
    for place, number in enumerate(numbers):
        for at in range(u(start[number + 1] - start[number])):
            new_members[u(new_start[place]) + at] = members[u(start[number]) + at]
    return new_start, new_members


@kernel
def _is_open(sets: SmallSets, seeds: Bits, runs: Bits) -> Flags:
    """Return, for each set, whether it is uncovered in any of these runs."""
    is_open = np.empty(len(sets.start) - 1, np.bool_)
    for number in range(len(is_open)):
        low, high = runs[0], runs[1]
        for place in range(sets.start[number], sets.start[number + 1]):
            low, high = low & ~seeds[sets.members[place], 0], high & ~seeds[sets.members[place], 1]
        is_open[number] = (low | high) != 0
    return is_open
