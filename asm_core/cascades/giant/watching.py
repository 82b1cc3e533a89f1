"""Adaptive marginal gains for giant cascades, from reverse-reachable (RR) sets."""

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.coins import has_run, run_flags, seed_bits
from asm_core.cascades.giant.blind import Strata, StratifiedEstimator
from asm_core.cascades.giant.draws import Draws
from asm_core.cascades.giant.residual import Counted, StoppingRule, count_residual
from asm_core.cascades.tally import COLUMNS
from asm_core.cascades.watching import Watching
from asm_core.compiled import kernel


class ResidualEstimator(Watching):
    """An adaptive estimator that resamples RR sets on the residual graph.

    Until a run has observed a cascade, it uses the stored, stratified sample.
    """

    def __init__(
        self, sample: Strata, draws: Draws, stopping_rule: StoppingRule, runs: int
    ) -> None:
        super().__init__(len(sample.gains), runs)
        self._sample, self._draws, self._stopping_rule = sample, draws, stopping_rule

    def upper_bounds(self) -> Floats:
        return np.full(len(self.active), np.inf)  # resampling may raise any estimate

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        has_seen = run_flags(np.bitwise_or.reduce(self.active), len(asked))
        if (asked & has_seen).any():
            held = seed_bits(self.held, len(self.active))
            counted = count_residual(
                self._draws, self.active, held, asked & has_seen, self._stopping_rule
            )
            gains = counted_gains(counted, items, self.active | held, self.least_gains())
        else:
            gains = np.zeros((len(asked), len(items)), np.float32)
        fresh = asked & ~has_seen
        if fresh.any():
            gains[fresh] = self._blind_gains(self.held[fresh], items)
        return gains

    def _blind_gains(self, held: Ints, items: Ints) -> Floats:
        """Return the gains of runs with no observation yet, computed once for each distinct batch.

        Such runs mostly have the same pending seeds.
        """
        if not held.size:
            return self._sample.gains[items]
        batches, which = np.unique(held, axis=0, return_inverse=True)
        estimator = StratifiedEstimator(self._sample, len(batches))
        estimator.add(batches)
        return estimator.marginal_gains(items, np.ones(len(batches), bool))[which]


@kernel
def counted_gains(counted: Counted, items: Ints, closed: Bits, least: Floats) -> Floats:
    """Convert RR-set counts to marginal gains by run and item, with -inf for `closed` items."""
    gains = np.empty((len(least), len(items)), np.float32)
    weights = (len(closed) / counted.sets).astype(np.float32)
    for first in range(0, len(items), 16):  # in tiles, as it reads by node and writes by run
        for run in range(len(least)):
            for place in range(first, min(first + 16, len(items))):
                item = items[place]
                gain = max(
                    np.float32(counted.totals[np.uint64(item), COLUMNS[run]]) * weights[run],
                    least[run],
                )
                gains[run, np.uint64(place)] = -np.inf if has_run(closed, item, run) else gain
    return gains
