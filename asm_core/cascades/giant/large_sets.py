"""Large reverse-reachable (RR) sets, sampled up to 256 at a time by bit-parallel search."""

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Bits, Ints
from asm_core.cascades.giant.draws import Draws
from asm_core.cascades.giant.flood import WORDS, count_lanes, count_rows, flood, imagine, nobody
from asm_core.cascades.simd import bit_count, lowest_bit
from asm_core.cascades.small.holders import Holders
from asm_core.compiled import kernel

_MOST_INDEXED = 8  # the most index entries for each word of the bit matrix


class LargeSets(NamedTuple):
    """The stratum of large RR sets, stored as a bit matrix by node and set."""

    bits: Bits  # a row for each node
    weight: float  # the expected spread that each set represents

    def counts(self) -> Ints:
        """Return the number of sets that contain each node."""
        return count_rows(self.bits)

    def open_holders(self, picks: Ints) -> Holders | None:
        """Index the sets still uncovered in some run, or return None if the index is too large."""
        bits = self.bits & ~np.bitwise_and.reduce(self._covered(picks), axis=0)
        start = np.concatenate([[0], np.cumsum(count_rows(bits))])
        if start[-1] > _MOST_INDEXED * bits.size:
            return None
        return Holders(start.astype(np.uint32), _set_numbers(bits, start[-1]), 64 * bits.shape[1])

    def uncovered(self, items: Ints, picks: Ints) -> Ints:
        """Count the uncovered sets that contain each item, for each run, without an index."""
        covered, which = np.unique(self._covered(picks), axis=0, return_inverse=True)
        return np.ascontiguousarray(_count_outside(self.bits, items, covered)[:, which])

    def _covered(self, picks: Ints) -> Bits:
        """Return, for each run, a bitset of the RR sets that its seeds cover."""
        return np.array([np.bitwise_or.reduce(self.bits[row[row >= 0]], axis=0) for row in picks])


def draw_large(draws: Draws, above: int, lanes: int, most_sets: int, budget: int) -> LargeSets:
    """Draw `lanes` RR sets at a time within the budget, and keep those larger than `above`."""
    nodes, blocks, drawn = len(draws.roots), list[Bits](), 0
    while drawn < most_sets and budget > 0:
        numbers = np.arange(min(lanes, most_sets - drawn))
        roots, reached = draws.roots[(drawn + numbers) % nodes], nobody(nodes)
        bits = np.uint64(1) << (numbers % 64).astype(np.uint64)
        np.bitwise_or.at(reached, (roots, numbers // 64), bits)
        block = imagine(draws.arcs, draws.key, len(blocks))
        budget -= flood(block, reached, np.unique(roots)) + len(block.offsets) + WORDS * nodes
        is_large = np.packbits(count_lanes(reached) > above, bitorder="little").view(np.uint64)
        blocks.append(_masked(reached, is_large[: (len(numbers) + 63) // 64]))
        drawn += len(numbers)
    return LargeSets(np.hstack(blocks), nodes / drawn)


@kernel
def _masked(reached: Bits, mask: Bits) -> Bits:
    kept = np.empty((len(reached), len(mask)), np.uint64)
    for node in range(len(reached)):
        for word in range(len(mask)):
            kept[node, word] = reached[node, word] & mask[word]
    return kept


@kernel
def _count_outside(bits: Bits, items: Ints, covered: Bits) -> Ints:
    """Count the RR sets that contain each item and are not covered, for each row of `covered`."""
    counts = np.zeros((len(items), len(covered)), np.int32)
    for row, item in enumerate(items):
        for run in range(len(covered)):
            count = 0
            for word in range(bits.shape[1]):
                count += bit_count(bits[item, word] & ~covered[run, word])
            counts[row, run] = count
    return counts


@kernel
def _set_numbers(bits: Bits, total: int) -> Ints:
    """List the positions of the set bits, row after row."""
    numbers, count = np.empty(total, np.uint32), 0
    for row in bits:
        for place in range(len(row)):
            word = np.int64(row[place])
            while word:
                numbers[np.uint64(count)] = 64 * place + lowest_bit(word)
                word, count = word & (word - 1), count + 1
    return numbers
