"""Bit-parallel reachability in 256 worlds (realizations, or live-edge graphs) at once.

An arc of probability p is live in about 256 p of the worlds: a fixed pattern of that many bits,
rotated by a random amount. The worlds of a block are correlated, but each has the exact
distribution, and no coin flip need be stored.
"""

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Bits, Flags, Ints
from asm_core.cascades.arcs import Arcs, arcs_of, next_end
from asm_core.cascades.simd import COINS, bit_count, count_word, pass_on
from asm_core.chance import child_key, subkey
from asm_core.compiled import inlined, kernel

u = np.uint64  # unsigned indices spare Numba its check for negative ones
LANES, WORDS = 256, 4
_NODE_WORK = 20  # visiting a node costs as much as this many arcs
_PATTERN_BYTES = 2 * LANES // 8  # stored twice, so that any rotation by whole bytes can be read


def _patterns() -> Ints:
    """Make a bit pattern for each count of live worlds and each rotation of 0 to 7 bits."""
    random = np.random.default_rng(0)
    live = np.array([random.permutation(LANES) < count for count in range(LANES + 1)])
    rotated = np.stack([np.roll(live, -shift, axis=1) for shift in range(8)], axis=1)
    return np.packbits(np.tile(rotated, 2), axis=2, bitorder="little").ravel()


class Block(NamedTuple):
    """A block of 256 worlds.

    An arc is live in those whose bits are set in `patterns`, from the byte at its offset on.
    """

    arcs: Arcs
    patterns: Ints
    offsets: Ints


_PATTERNS = _patterns()


def imagine(arcs: Arcs, key: np.uint64, number: int) -> Block:
    """Sample the block of worlds that has this number."""
    return Block(arcs, _PATTERNS, _offsets(arcs.thresholds[:-COINS], child_key(key, number)))


def nobody(node_count: int) -> Bits:
    """Return an empty table of the worlds in which each node is reached.

    It is aligned so that no row straddles two cache lines.
    """
    words = np.zeros(node_count * WORDS + 7, np.uint64)
    return words[-words.ctypes.data // 8 % 8 :][: node_count * WORDS].reshape(-1, WORDS)


@kernel
def _offsets(thresholds: Ints, key: np.uint64) -> Ints:
    """Pick each arc's pattern and rotation at random, as an offset into the patterns."""
    offsets = np.empty(len(thresholds), np.uint32)
    for arc in range(len(thresholds)):
        random = np.int64(subkey(key, arc) >> u(33))
        count = (thresholds[arc] + 1 + (random >> 8)) >> 23  # stochastic rounding
        offsets[arc] = (8 * count + (random & 7)) * _PATTERN_BYTES + (random >> 3 & 31)
    return offsets


@kernel
def flood(block: Block, reached: Bits, starts: Ints) -> int:
    """Propagate the bits of the distinct `starts` along live arcs, and return the work done.

    This is a worklist search: a node is queued again whenever it gains a bit, until a fixed point.
    """
    queue = np.empty(2 << int(np.log2(len(reached))), np.uint32)  # a ring buffer, never full
    ring, is_queued = len(queue) - 1, np.zeros(len(reached), np.bool_)
    queue[: len(starts)], is_queued[starts] = starts, True
    done, queued, work = 0, len(starts), 0
    while done < queued:
        node = queue[u(done & ring)]
        done, is_queued[node] = done + 1, False
        first, end = arcs_of(block.arcs, node)
        work += end - first + _NODE_WORK
        while first < end:
            due = _pass_along(block, reached, node, first, min(end - first, COINS), is_queued)
            while due:
                other, due = next_end(block.arcs, first, due)
                queue[u(queued & ring)], is_queued[other] = other, True
                queued += 1
            first += COINS
    return work


@inlined
def _pass_along(
    block: Block, reached: Bits, node: int, first: int, count: int, is_queued: Flags
) -> int:
    """Propagate a node's bits along `count` of its arcs.

    Return a bitmask of the arcs whose far endpoint gained a bit and is not yet queued.
    """
    due = 0
    for place in range(count):
        other = np.uint32(block.arcs.ends[u(first + place)])
        is_news = pass_on(reached, other, node, block.patterns, block.offsets[u(first + place)])
        due |= (is_news & ~is_queued[other]) << place
    return due


@kernel
def count_lanes(reached: Bits) -> Ints:
    """Count the nodes reached in each world."""
    counts, recent = np.zeros(LANES, np.int32), np.zeros(LANES, np.uint8)
    for first in range(0, len(reached), 255):  # flush before a byte overflows
        for node in range(first, min(first + 255, len(reached))):
            for word in range(WORDS):
                count_word(recent, 64 * word, reached[u(node), word])
        counts += recent
        recent[:] = 0
    return counts


@kernel
def count_rows(bits: Bits) -> Ints:
    """Count the set bits in each row."""
    counts = np.zeros(len(bits), np.int64)
    for row in range(len(bits)):
        for word in bits[row]:
            counts[row] += bit_count(word)
    return counts
