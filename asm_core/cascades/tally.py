"""Vectorized counters by row and run, each row incremented by a bitset of 128 runs."""

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Bits, Ints
from asm_core.cascades.simd import count_bits
from asm_core.compiled import inlined, kernel
from asm_core.objectives.protocol import RUNS

u = np.uint64  # unsigned indices spare Numba its check for negative ones
COLUMNS = np.array([16 * (run % 8) + run // 8 for run in range(RUNS)], np.uint8)


class Tally(NamedTuple):
    """A table of counts by row and run, in which run i is in column `COLUMNS[i]`."""

    totals: Ints
    summary: Ints  # for each column: its largest total, and their sum
    recent: Ints  # 8-bit counters, which are fast to increment and not yet in the totals
    recent_adds: Ints


def new_tally(rows: int) -> Tally:
    recent = np.zeros(rows * RUNS + 63, np.uint8)
    recent = recent[-recent.ctypes.data % 64 :]  # so that no add straddles two cache lines
    return Tally(
        np.zeros((rows, RUNS), np.int32),
        np.zeros((2, RUNS), np.int32),
        recent,
        np.zeros(rows, np.uint8),
    )


@inlined
def count(tally: Tally, row: int, bits: Bits, place: int) -> None:
    """Add 1 to the row in each run that is set in `bits[place]`."""
    count_bits(tally.recent, row * RUNS, bits, place)
    tally.recent_adds[u(row)] += 1
    if tally.recent_adds[u(row)] == 255:  # flush before a byte overflows
        _carry(tally, row)


@kernel
def settle(tally: Tally) -> None:
    """Flush the 8-bit counters into the totals. Call this before reading the totals."""
    for row in range(len(tally.totals)):
        if tally.recent_adds[row]:
            _carry(tally, row)


@inlined
def _carry(tally: Tally, row: int) -> None:
    """Flush one row's 8-bit counters into its totals and the summary."""
    tally.recent_adds[u(row)] = 0
    for column in range(RUNS):
        tally.totals[u(row), column] += tally.recent[u(row * RUNS + column)]
    for column in range(RUNS):
        tally.summary[0, column] = max(tally.summary[0, column], tally.totals[u(row), column])
        tally.summary[1, column] += tally.recent[u(row * RUNS + column)]
    for column in range(RUNS):
        tally.recent[u(row * RUNS + column)] = 0
