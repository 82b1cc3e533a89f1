"""Expected gains from sets stratified by size, for runs that have seen no cascade.

Giant sets rank the first seeds, and small ones the later seeds. Each range of sizes is a fair
sample of its own, as large as its cost allows.
"""

from collections.abc import Sequence

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.cascades.blind import close_picked
from asm_core.cascades.giant.large_sets import LargeSets
from asm_core.cascades.giant.small_sets import SmallSets
from asm_core.cascades.holders import Holders, count_covered, cover, nothing_covered
from asm_core.compiled import kernel
from asm_core.objectives.protocol import Belief


class Strata:
    def __init__(self, strata: Sequence[LargeSets | SmallSets], unreached: Floats) -> None:
        self.strata = strata
        self.unreached = unreached  # each node's weight in the sets that hold it alone
        gains = unreached + sum(stratum.weight * stratum.counts() for stratum in strata)
        self.gains: Floats = gains.astype(np.float32)  # of each node alone


class StratifiedBelief(Belief):
    def __init__(self, sample: Strata, runs: int) -> None:
        self._sample, self._nodes = sample, len(sample.gains)
        self._picks = np.empty((runs, 0), np.int64)
        self._open: list[_OpenSets] = []  # made after the first picks, which cover most giant sets

    def ceilings(self) -> Floats:
        return self._sample.gains * np.float32(1.001)  # later gains are rounded differently

    def add(self, picks: Ints) -> None:
        self._picks = np.hstack([self._picks, picks])
        for sets in self._open:
            sets.add(picks)

    def gains(self, items: Ints, asked: Flags) -> Floats:
        sample, runs, has_picked = (
            self._sample,
            len(asked),
            self._picks.max(axis=1, initial=-1) >= 0,
        )
        if not has_picked[asked].any():
            return np.tile(sample.gains[items], (runs, 1))
        self._open = self._open or [
            _OpenSets(stratum.open_holders(self._picks), stratum.weight, self._picks)
            for stratum in sample.strata
        ]
        gains = np.repeat(sample.unreached[items, None], runs, axis=1)
        for sets in self._open:
            covered = count_covered(sets.holders, sets.covered, items, runs)
            _add_uncovered(gains, sets.holders.start, items, covered, np.float32(sets.weight))
        gains[:, ~has_picked] = sample.gains[items, None]
        close_picked(gains, items, self._picks, self._nodes)
        return gains.T


class _OpenSets:
    def __init__(self, holders: Holders, weight: float, picks: Ints) -> None:
        self.holders, self.weight = holders, weight
        self.covered = nothing_covered(holders, len(picks))
        self.add(picks)

    def add(self, picks: Ints) -> None:
        cover(self.holders, picks, self.covered)


@kernel
def _add_uncovered(
    gains: Floats, start: Ints, items: Ints, covered: Ints, weight: np.float32
) -> None:
    for row, item in enumerate(items):
        holding = np.int32(start[item + 1] - start[item])
        for run in range(gains.shape[1]):
            gains[row, run] += weight * np.float32(holding - covered[row, run])
