"""The state shared by every estimator for runs that watch their cascades."""

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.cascades.worlds import Reached
from asm_core.objectives.protocol import NOBODY, Estimator


class Watching(Estimator):
    """A base for estimators that track what each of up to 128 runs has seen and picked.

    `active` has a bit for each node and run: whether the run has seen it reached. `held` has each
    run's picks whose cascades it has not yet seen.
    """

    def __init__(self, node_count: int, runs: int) -> None:
        self.active = np.zeros((node_count, 2), np.uint64)
        self.held = np.empty((runs, 0), np.int64)

    def add(self, picks: Ints) -> None:
        self.held = np.hstack([self.held, picks])

    def observe(self, outcome: Reached, runs: Flags) -> None:
        np.copyto(self.active, outcome.active)
        self.held[runs] = NOBODY
        self.held = self.held.compress((self.held >= 0).any(axis=0), axis=1)

    def least_gains(self) -> Floats:
        """Return each run's lower bound on any gain.

        A seed is sure to add itself, unless a held pick may reach it first.
        """
        return np.where((self.held >= 0).any(axis=1), 0, 1).astype(np.float32)
