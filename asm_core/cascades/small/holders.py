"""An inverted index from nodes to reverse-reachable (RR) sets, and coverage counts."""

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Bits, Ints
from asm_core.cascades.simd import count_word
from asm_core.compiled import inlined, kernel

u = np.uint64  # unsigned indices spare Numba its check for negative ones
_BETWEEN_CARRIES = 4 * 255  # the most that a byte can count, in units of 4


class Holders(NamedTuple):
    """An inverted index in CSR form, which lists the RR sets that contain each node."""

    start: Ints  # node v is in the sets numbers[start[v]:start[v + 1]]
    numbers: Ints
    set_count: int


def index_holders(set_start: Ints, members: Ints, node_count: int) -> Holders:
    numbers = np.empty(len(members), np.uint32)
    return Holders(_index(set_start, members, node_count, numbers), numbers, len(set_start) - 1)


def nothing_covered(holders: Holders, runs: int) -> Bits:
    """Return an empty coverage table: for each RR set, a bitset of the runs that cover it."""
    return np.zeros((holders.set_count, 1 if runs <= 64 else 2), np.uint64)


@kernel
def _index(set_start: Ints, members: Ints, node_count: int, numbers: Ints) -> Ints:
    """Fill `numbers` with each node's RR sets by counting sort, and return the nodes' offsets."""
    cursor = np.zeros(node_count + 1, np.uint32)
    for node in members:
        cursor[node + np.uint32(1)] += 1
    for node in range(node_count):
        cursor[node + 1] += cursor[node]
    start = cursor.copy()
    current = np.uint32(0)
    for place in range(len(members)):
        current += np.uint32(place == set_start[current + np.uint32(1)])
        node = members[place]
        numbers[cursor[node]] = current
        cursor[node] += 1
    return start


@kernel
def cover(holders: Holders, picks: Ints, covered: Bits) -> None:
    """Mark the RR sets that contain each run's seeds as covered in that run."""
    for run in range(len(picks)):
        for seed in picks[run]:
            if seed >= 0:
                for number in holders.numbers[holders.start[seed] : holders.start[seed + 1]]:
                    covered[number, u(run >> 6)] |= u(1) << u(run & 63)


@kernel
def count_covered(holders: Holders, covered: Bits, items: Ints, runs: int) -> Ints:
    """Count, for each item and run, the covered RR sets that contain the item."""
    counts = np.zeros((len(items), runs), np.int32)
    counters = np.empty(128, np.uint8)
    for row, item in enumerate(items):
        first, end = np.int64(holders.start[item]), np.int64(holders.start[item + 1])
        if first == end:
            continue
        if runs == 1:
            for place in range(first, end):
                counts[row, 0] += covered[holders.numbers[u(place)], 0]
            continue
        for word in range(covered.shape[1]):
            for part in range(first, end, _BETWEEN_CARRIES):
                numbers = holders.numbers[part : min(part + _BETWEEN_CARRIES, end)]
                _count_words(numbers, covered, word, counters)
                for bit in range(min(64, runs - 64 * word)):
                    counts[row, u(64 * word + bit)] += 4 * counters[u(bit)] + counters[u(64 + bit)]
    return counts


@inlined
def _count_words(numbers: Ints, covered: Bits, word: int, counters: Ints) -> None:
    """Count the set bits at each position of these sets' words (a positional popcount).

    The first 64 counters count fours, and the rest count ones. Words are summed four at a time by
    carry-save adders, and only the carries are unpacked into the counters.
    """
    for place in range(128):
        counters[place] = 0
    whole = len(numbers) - len(numbers) % 4
    ones = twos = u(0)
    for at in range(0, whole, 4):
        ones, low = _add(ones, covered[numbers[u(at)], word], covered[numbers[u(at + 1)], word])
        ones, high = _add(
            ones, covered[numbers[u(at + 2)], word], covered[numbers[u(at + 3)], word]
        )
        twos, carry = _add(twos, low, high)
        count_word(counters, 0, carry)
    for at in range(whole, len(numbers)):
        count_word(counters, 64, covered[numbers[u(at)], word])
    for column in (ones, twos, twos):
        count_word(counters, 64, column)


@inlined
def _add(a: np.uint64, b: np.uint64, c: np.uint64) -> tuple[np.uint64, np.uint64]:
    """Add three words with a carry-save adder, and return the sum bits and the carry bits."""
    return a ^ b ^ c, (a & b) | ((a ^ b) & c)
