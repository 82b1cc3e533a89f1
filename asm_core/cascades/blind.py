"""Expected gains for a policy that sees no cascade: a seed covers every set that holds it."""

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.sample import Sample
from asm_core.cascades.simd import count_word
from asm_core.compiled import kernel
from asm_core.objectives.protocol import RUNS, Belief

_BETWEEN_FLUSHES = 4 * 255  # as far as a byte can count in fours


class BlindBelief(Belief):
    def __init__(self, sample: Sample, runs: int) -> None:
        self._sample, self._runs = sample, runs
        self._covered = np.zeros((sample.set_count, 1 if runs <= 64 else 2), np.uint64)
        self._picks = np.empty((runs, 0), np.int64)

    def ceilings(self) -> Floats:
        return self._sample.gains

    def add(self, picks: Ints) -> None:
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
    lost = np.empty(RUNS, np.int32)
    counters = np.empty(128, np.uint8)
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
            for word in range(1 if runs <= 64 else 2):
                _count_covered(holders[holder_start[item] : end], covered, word, counters, lost)
        for run in range(runs):
            gains[row, run] = max(alone[item] - np.float32(lost[run] / per_root), np.float32(0))
    for run in range(runs):
        for seed in picks[run]:
            if seed >= 0 and row_of[seed] >= 0:
                gains[row_of[seed], run] = -np.inf
    return gains


@kernel
def _count_covered(holders: Ints, covered: Bits, word: int, counters: Ints, lost: Ints) -> None:
    """For each of a word's runs, the covered holders.

    Words are added four at a time in binary columns, and only the carries are spread out.
    """
    u = np.uint64
    fours, rest = 0, 64  # places in `counters`
    for first in range(0, len(holders), _BETWEEN_FLUSHES):
        end = min(first + _BETWEEN_FLUSHES, len(holders))
        whole = end - (end - first) % 4
        counters[:] = 0
        ones = twos = u(0)
        for at in range(first, whole, 4):
            a, b = covered[holders[u(at)], word], covered[holders[u(at + 1)], word]
            c, d = covered[holders[u(at + 2)], word], covered[holders[u(at + 3)], word]
            ones, low = _add(ones, a, b)
            ones, high = _add(ones, c, d)
            twos, carry = _add(twos, low, high)
            count_word(counters, fours, carry)
        for at in range(whole, end):
            count_word(counters, rest, covered[holders[u(at)], word])
        for column in (ones, twos, twos):
            count_word(counters, rest, column)
        for bit in range(64):
            lost[u(64 * word + bit)] += 4 * counters[u(fours + bit)] + counters[u(rest + bit)]


@kernel
def _add(a: np.uint64, b: np.uint64, c: np.uint64) -> tuple[np.uint64, np.uint64]:
    """Sixty-four full adders: the sums, and the carries."""
    return a ^ b ^ c, (a & b) | ((a ^ b) & c)
