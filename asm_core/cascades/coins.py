"""An arc's fate as a pure function of a key and the arc, so that every policy meets one world."""

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.simd import COINS, flip_arcs, kernel

NEVER, ALWAYS = -1, 2**31 - 1
RUNS = 128  # runs held side by side, one bit each in two 64-bit words


def thresholds_of(probabilities: Floats) -> Ints:
    """A coin is live when its 31 random bits are at most its threshold.

    The padding lets a kernel read a whole vector at the last arc.
    """
    thresholds = np.full(len(probabilities) + COINS, NEVER, np.int32)
    thresholds[: len(probabilities)] = np.rint(probabilities * 2.0**31) - 1
    return thresholds


def run_bits(runs: Flags) -> Bits:
    """Pack one flag for each run into two words."""
    padded = np.zeros(RUNS, bool)
    padded[: len(runs)] = runs
    return np.packbits(padded, bitorder="little").view(np.uint64)


def run_flags(bits: Bits, runs: int) -> Flags:
    """Unpack rows of two words into a flag for each run."""
    return np.unpackbits(bits.view(np.uint8), axis=-1, count=runs, bitorder="little").view(bool)


@kernel
def subkey(key: np.uint64, number: int) -> np.uint64:
    """An independent key for each number (the SplitMix64 finaliser)."""
    x = np.uint64(key) + (np.uint64(number) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return x ^ (x >> np.uint64(31))


@kernel
def uniforms(key: np.uint64, world: int, count: int) -> Floats:
    """Numbers in [0, 1) for one world, far cheaper than starting a generator."""
    numbers = np.empty(count)
    for place in range(count):
        numbers[place] = (subkey(subkey(key, world), place) >> np.uint64(11)) / 2.0**53
    return numbers


@kernel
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
