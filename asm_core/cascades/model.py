"""The RR-set model of one task, sampled once and reused for every step, realization and l."""

import numpy as np

from asm_core.arrays import Floats
from asm_core.cascades.arcs import Arcs, inward
from asm_core.cascades.coins import thresholds_of
from asm_core.cascades.giant.model import GiantModel
from asm_core.cascades.sizing import Effort, Size, choose_size, draw_sample
from asm_core.cascades.small.blind import BlindEstimator
from asm_core.cascades.small.pruning import Pruner
from asm_core.cascades.small.watching import WatchingEstimator
from asm_core.cascades.small.watching_one import WatchingOneEstimator
from asm_core.networks.network import Network
from asm_core.objectives.protocol import Estimator, Model


def cascade_model(network: Network, probabilities: Floats, key: np.uint64, effort: Effort) -> Model:
    """Sample a task's RR sets, with the model that suits the size of its cascades."""
    thresholds = thresholds_of(probabilities)
    arcs = inward(network, thresholds)
    size = choose_size(arcs, key, effort)
    if size.giant_cascades:
        return GiantModel(network, thresholds, key, size, effort)
    return SampledModel(arcs, key, size, effort)


class SampledModel:
    """A model of a task with small cascades, which stores its reverse-reachable (RR) sets."""

    is_rough = False

    def __init__(self, arcs: Arcs, key: np.uint64, size: Size, effort: Effort) -> None:
        sample = draw_sample(arcs, key, size)
        self.sample = sample.without_arcs() if effort.training else sample
        self._pruner = Pruner(self.sample)
        self.footprint = sample.sets.work * effort.bytes_per_work + 8 * len(sample.gains)
        self.notes = effort.notes if size.short_of_memory < 1 else ()

    def estimator(self, runs: int, *, watching: bool) -> Estimator:
        if not watching:
            return BlindEstimator(self.sample, runs)
        return (
            WatchingOneEstimator(self.sample)
            if runs == 1
            else WatchingEstimator(self._pruner, runs)
        )
