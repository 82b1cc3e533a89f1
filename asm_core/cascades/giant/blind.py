"""Non-adaptive marginal gains, by coverage of reverse-reachable (RR) sets stratified by size.

Giant sets rank the first seeds, and small ones the later seeds. Each range of sizes has its own
sample and weight, with as many sets as its cost allows.
"""

from collections.abc import Sequence

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.giant.large_sets import LargeSets
from asm_core.cascades.giant.small_sets import SmallSets
from asm_core.cascades.small.blind import close_picked
from asm_core.cascades.small.holders import Holders, count_covered, cover, nothing_covered
from asm_core.compiled import kernel
from asm_core.objectives.protocol import Estimator


class Strata:
    """A sample of RR sets stratified by size, with each node's expected spread as the only seed."""

    def __init__(self, strata: Sequence[LargeSets | SmallSets], unreached: Floats) -> None:
        self.strata = strata
        self.unreached = unreached  # each node's gain from the sets that contain only their root
        gains = unreached + sum(stratum.weight * stratum.counts() for stratum in strata)
        self.gains: Floats = gains.astype(np.float32)  # of each node as the only seed


class StratifiedEstimator(Estimator):
    """A non-adaptive estimator, which sums the weights of each stratum's uncovered RR sets."""

    def __init__(self, sample: Strata, runs: int) -> None:
        self._sample, self._nodes = sample, len(sample.gains)
        self._picks = np.empty((runs, 0), np.int64)
        self._strata = [_OpenSets(stratum) for stratum in sample.strata]

    def upper_bounds(self) -> Floats:
        return self._sample.gains * np.float32(1.001)  # later gains are rounded differently

    def add(self, picks: Ints) -> None:
        self._picks = np.hstack([self._picks, picks])
        for sets in self._strata:
            sets.add(picks)

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        sample, runs = self._sample, len(asked)
        has_picked = self._picks.max(axis=1, initial=-1) >= 0
        if not has_picked[asked].any():
            return np.tile(sample.gains[items], (runs, 1))
        gains = np.repeat(sample.unreached[items, None], runs, axis=1)
        for sets in self._strata:
            sets.add_gains(gains, items, self._picks)
        gains[:, ~has_picked] = sample.gains[items, None]
        close_picked(gains, items, self._picks, self._nodes)
        return gains.T


class _OpenSets:
    """A stratum's RR sets that are uncovered in some run. One seed covers most giant sets."""

    def __init__(self, stratum: LargeSets | SmallSets) -> None:
        self._stratum, self._weight = stratum, np.float32(stratum.weight)
        self._index: tuple[Holders, Bits] | None = None

    def add(self, picks: Ints) -> None:
        if self._index:
            cover(self._index[0], picks, self._index[1])

    def add_gains(self, gains: Floats, items: Ints, picks: Ints) -> None:
        """Add this stratum's contribution to `gains`. `picks` must list every seed so far."""
        if not self._index:
            holders = self._stratum.open_holders(picks)
            if holders:
                self._index = holders, nothing_covered(holders, len(picks))
                self.add(picks)
        if self._index:
            holders, covered = self._index
            lost = count_covered(holders, covered, items, len(picks))
            _add_weighted(gains, np.diff(holders.start).astype(np.int32)[items], lost, self._weight)
        else:
            assert isinstance(self._stratum, LargeSets)
            lost = -self._stratum.uncovered(items, picks)
            _add_weighted(gains, np.zeros(len(items), np.int32), lost, self._weight)


@kernel
def _add_weighted(gains: Floats, holding: Ints, lost: Ints, weight: np.float32) -> None:
    """Add to each gain the weight of the RR sets that contain the item and are not `lost`."""
    for row in range(len(gains)):
        for run in range(gains.shape[1]):
            gains[row, run] += weight * np.float32(np.int32(holding[row] - lost[row, run]))
