"""Non-adaptive marginal gains, by coverage of reverse-reachable (RR) sets.

A seed covers every RR set that contains it, as in Borgs et al. (2014). A node's marginal gain is
its expected spread as the only seed, minus the weight of its covered sets.
"""

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.cascades.small.holders import count_covered, cover, nothing_covered
from asm_core.cascades.small.sample import Sample
from asm_core.compiled import kernel
from asm_core.objectives.protocol import Estimator


class BlindEstimator(Estimator):
    """A non-adaptive estimator, which tracks the RR sets that each run's seeds cover."""

    def __init__(self, sample: Sample, runs: int) -> None:
        self._sample, self._covered = sample, nothing_covered(sample.holders, runs)
        self._picks = np.empty((runs, 0), np.int64)

    def upper_bounds(self) -> Floats:
        return self._sample.gains

    def add(self, picks: Ints) -> None:
        cover(self._sample.holders, picks, self._covered)
        self._picks = np.hstack([self._picks, picks])

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        sample = self._sample
        lost = count_covered(sample.holders, self._covered, items, len(asked))
        gains = _less(sample.gains[items], lost, float(sample.per_root))
        close_picked(gains, items, self._picks, len(sample.gains))
        return gains.T


@kernel
def _less(alone: Floats, lost: Ints, per_root: float) -> Floats:
    """Return marginal gains by item and run: the singleton spread, minus the covered sets."""
    gains = np.empty(lost.shape, np.float32)
    for row in range(len(lost)):
        for run in range(lost.shape[1]):
            gains[row, run] = max(alone[row] - np.float32(lost[row, run] / per_root), np.float32(0))
    return gains


@kernel
def close_picked(gains: Floats, items: Ints, picks: Ints, node_count: int) -> None:
    """Set each run's gain to -inf for the items that it has selected. Rows of `gains` are items."""
    row_of = np.full(node_count, -1, np.int32)
    for row, item in enumerate(items):
        row_of[item] = row
    for run in range(len(picks)):
        for seed in picks[run]:
            if seed >= 0 and row_of[seed] >= 0:
                gains[row_of[seed], run] = -np.inf
