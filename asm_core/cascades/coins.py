"""The coin flips that decide which arcs are live, and bitsets with a flag for each run.

A flip is a pure function of a key and the arc, so every policy meets the same world (a
realization). That gives common random numbers.
"""

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.simd import COINS, flip_arcs
from asm_core.chance import subkey
from asm_core.compiled import inlined, kernel
from asm_core.objectives.protocol import RUNS

NEVER, ALWAYS = -1, 2**31 - 1


def thresholds_of(probabilities: Floats) -> Ints:
    """Convert probabilities to thresholds: an arc is live if a random 31-bit integer is no larger.

    The padding lets a kernel read a whole vector at the last arc.
    """
    thresholds = np.full(len(probabilities) + COINS, NEVER, np.int32)
    thresholds[: len(probabilities)] = np.rint(probabilities * 2.0**31) - 1
    return thresholds


@kernel
def seed_bits(picks: Ints, node_count: int) -> Bits:
    """Return, for each node, a bitset of the runs that selected it as a seed."""
    bits = np.zeros((node_count, 2), np.uint64)
    for run in range(len(picks)):
        for seed in picks[run]:
            if seed >= 0:
                bits[seed, run >> 6] |= np.uint64(1) << np.uint64(run & 63)
    return bits


@inlined
def has_run(bits: Bits, row: int, run: int) -> bool:
    """Return whether a run's bit is set in this row."""
    return bool((bits[np.uint64(row), np.uint64(run >> 6)] >> np.uint64(run & 63)) & np.uint64(1))


def run_bits(runs: Flags) -> Bits:
    """Pack a flag for each run into two words."""
    padded = np.zeros(RUNS, bool)
    padded[: len(runs)] = runs
    return np.packbits(padded, bitorder="little").view(np.uint64)


def run_flags(bits: Bits, runs: int) -> Flags:
    """Unpack rows of two words into a flag for each run."""
    return np.unpackbits(bits.view(np.uint8), axis=-1, count=runs, bitorder="little").view(bool)


@inlined
def first_bits(count: int) -> int:
    """Return a mask of the lowest `count` bits, up to COINS of them."""
    return (1 << min(count, COINS)) - 1


@kernel
def live_arcs(thresholds: Ints, key: np.uint64, world: int) -> Flags:
    """Return one world's live-edge graph, as a flag for each arc."""
    live = np.empty(len(thresholds) - COINS, np.bool_)
    world_key = subkey(key, world)
    for first in range(0, len(live), COINS):
        coins = flip_arcs(thresholds, first, world_key)
        for arc in range(first, min(first + COINS, len(live))):
            live[arc] = (coins >> (arc - first)) & 1
    return live
