"""An arc's fate as a pure function of a key and the arc, so that every policy meets one world."""

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.simd import COINS, flip_arcs
from asm_core.chance import subkey
from asm_core.compiled import kernel, piece
from asm_core.objectives.protocol import RUNS

NEVER, ALWAYS = -1, 2**31 - 1


def thresholds_of(probabilities: Floats) -> Ints:
    """A coin is live when its 31 random bits are at most its threshold.

    The padding lets a kernel read a whole vector at the last arc.
    """
    thresholds = np.full(len(probabilities) + COINS, NEVER, np.int32)
    thresholds[: len(probabilities)] = np.rint(probabilities * 2.0**31) - 1
    return thresholds


@kernel
def seed_bits(picks: Ints, node_count: int) -> Bits:
    """For each node, the runs that picked it."""
    bits = np.zeros((node_count, 2), np.uint64)
    for run in range(len(picks)):
        for seed in picks[run]:
            if seed >= 0:
                bits[seed, run >> 6] |= np.uint64(1) << np.uint64(run & 63)
    return bits


@piece
def has_run(bits: Bits, row: int, run: int) -> bool:
    return bool((bits[np.uint64(row), np.uint64(run >> 6)] >> np.uint64(run & 63)) & np.uint64(1))


def run_bits(runs: Flags) -> Bits:
    """One flag for each run, as two words."""
    padded = np.zeros(RUNS, bool)
    padded[: len(runs)] = runs
    return np.packbits(padded, bitorder="little").view(np.uint64)


def run_flags(bits: Bits, runs: int) -> Flags:
    """Unpack rows of two words into a flag for each run."""
    return np.unpackbits(bits.view(np.uint8), axis=-1, count=runs, bitorder="little").view(bool)


@piece
def first_bits(count: int) -> int:
    """A mask of the coins that exist, when `count` remain."""
    return (1 << min(count, COINS)) - 1


@kernel
def live_arcs(thresholds: Ints, key: np.uint64, world: int) -> Flags:
    """Every arc's fate in one world."""
    live = np.empty(len(thresholds) - COINS, np.bool_)
    world_key = subkey(key, world)
    for first in range(0, len(live), COINS):
        coins = flip_arcs(thresholds, first, world_key)
        for arc in range(first, min(first + COINS, len(live))):
            live[arc] = (coins >> (arc - first)) & 1
    return live
