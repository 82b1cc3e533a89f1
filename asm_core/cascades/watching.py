"""The state shared by the adaptive estimators, which observe ("watch") their cascades."""

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.cascades.worlds import Reached
from asm_core.objectives.protocol import NOBODY, Estimator


class Watching(Estimator):
    """A base for estimators that track the partial realization of each of up to 128 runs.

    `active` has a bit for each node and run, set once the run has observed that the node is active.
    `held` lists each run's pending seeds: those selected, but whose cascades are not yet observed.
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
        """Return each run's lower bound on the marginal gain of any inactive node.

        It is 1, as a seed activates itself, or 0 if a pending seed may reach the node first.
        """
        return np.where((self.held >= 0).any(axis=1), 0, 1).astype(np.float32)
