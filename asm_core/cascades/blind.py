"""Expected gains for a policy that sees no cascade: a seed covers every set that holds it."""

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.coins import RUNS
from asm_core.cascades.sample import Sample
from asm_core.cascades.simd import count_word, kernel


class BlindBelief:
    def __init__(self, sample: Sample, runs: int) -> None:
        self._sample, self._runs = sample, runs
        self._covered = np.zeros((sample.set_count, 1 if runs <= 64 else 2), np.uint64)
        self._picks = np.empty((runs, 0), np.int64)

    def ceilings(self) -> Floats:
        return self._sample.gains

    def observe(self, picks: Ints, outcome: object) -> None:
        picks = np.ascontiguousarray(picks, np.int64)
        _cover(self._sample.holder_start, self._sample.holders, picks, self._covered)
        self._picks = np.hstack([self._picks, picks])

    def gains(self, items: Ints, asked: Flags) -> Floats:
        sample = self._sample
        return _gains(
            sample.holder_start,
            sample.holders,
            sample.gains,
            float(sample.per_root),
            self._covered,
            self._picks,
            items,
        ).T


@kernel
def _cover(holder_start: Ints, holders: Ints, picks: Ints, covered: Bits) -> None:
    for run in range(len(picks)):
        for seed in picks[run]:
            if seed >= 0:
                for holder in holders[holder_start[seed] : holder_start[seed + 1]]:
                    covered[holder, run >> 6] |= np.uint64(1) << np.uint64(run & 63)


@kernel
def _gains(
    holder_start: Ints,
    holders: Ints,
    alone: Floats,
    per_root: float,
    covered: Bits,
    picks: Ints,
    items: Ints,
) -> Floats:
    runs = len(picks)
    gains = np.empty((len(items), runs), np.float32)
    row_of = np.full(len(alone), -1, np.int32)
    lost = np.empty(runs, np.int32)
    counters = np.empty(RUNS, np.uint8)
    for row, item in enumerate(items):
        row_of[item] = row
        end = holder_start[item + 1]
        lost[:] = 0
        if runs == 1:
            total = np.uint64(0)
            for place in range(holder_start[item], end):
                total += covered[holders[place], 0]
            lost[0] = total
        else:
            for first in range(holder_start[item], end, 255):  # as far as a byte can count
                counters[:] = 0
                for place in range(first, min(first + 255, end)):
                    holder = holders[np.uint64(place)]
                    count_word(counters, 0, covered[holder, 0])
                    if runs > 64:
                        count_word(counters, 64, covered[holder, 1])
                for run in range(runs):
                    lost[run] += counters[run]
        for run in range(runs):
            gains[row, run] = max(alone[item] - np.float32(lost[run] / per_root), np.float32(0))
    for run in range(runs):
        for seed in picks[run]:
            if seed >= 0 and row_of[seed] >= 0:
                gains[row_of[seed], run] = -np.inf
    return gains
