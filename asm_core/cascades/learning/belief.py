"""The distribution over an unknown task's propagation probabilities, and its empirical prior.

An arc's probability is modelled as its mean over the training tasks, times a multiplier (the
*appeal*) for the audience (community) of its head. Each appeal has a discrete distribution, whose
values are called levels. The prior is a histogram of the training tasks' appeals, mixed with a
wide, fixed distribution of small weight, so that one training task is enough to start from.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.networks.network import Network

_PAST_LEVELS = 8
# Smoothing: a few training tasks do not cover every possible appeal.
_UNSEEN_LEVELS = np.array([0.125, 0.25, 0.5, 0.7, 1, 1.4, 2, 2.8])
_UNSEEN_WEIGHTS = np.array([0.04, 0.08, 0.16, 0.2, 0.24, 0.16, 0.08, 0.04])


@dataclass(frozen=True, eq=False)
class Belief:
    """A prior or a posterior. `levels` and `weights` have a row for each independent audience."""

    average: Floats  # each arc's mean probability over the training tasks
    audience: Ints  # each node's
    levels: Floats  # the support: the possible appeals
    weights: Floats  # the probability of each level

    def probabilities(self, network: Network, appeals: Floats) -> Floats:
        """Return the propagation probabilities of the task with this appeal for each audience."""
        return np.minimum(self.average * appeals[self.audience[network.heads]], 1)


def prior_of(network: Network, audience: Ints, past: Callable[[int], Floats], count: int) -> Belief:
    """Build the empirical prior from `count` training tasks.

    `past` returns each task's probabilities, so that they are never all in memory at once.
    """
    into, audience_count = audience[network.heads], int(audience.max()) + 1
    total, sums = np.zeros(network.arc_count), np.empty((audience_count, count))
    for number in range(count):
        probabilities = past(number)
        total += probabilities
        sums[:, number] = np.bincount(into, probabilities, audience_count)
    usual = sums.mean(axis=1, keepdims=True)
    appeals = np.divide(sums, usual, out=np.ones_like(sums), where=usual > 0)
    levels, weights = np.stack([_binned(row) for row in appeals], axis=1)
    unseen, rows = 1 / (1 + count**2), (audience_count, 1)
    return Belief(
        total / count,
        audience,
        np.hstack([levels, np.tile(_UNSEEN_LEVELS, rows)]),
        np.hstack([(1 - unseen) * weights, np.tile(unseen * _UNSEEN_WEIGHTS, rows)]),
    )


def certain_prior(probabilities: Floats, node_count: int) -> Belief:
    """Return a point-mass prior on these probabilities, which no observation can change."""
    return Belief(probabilities, np.zeros(node_count, np.int8), np.ones((1, 1)), np.ones((1, 1)))


def _binned(appeals: Floats) -> Floats:
    """Bin the appeals into a histogram, and return each bin's mean and relative frequency."""
    place = (appeals - appeals.min()) / max(np.ptp(appeals), 1e-12)
    bins = np.minimum(place * _PAST_LEVELS, _PAST_LEVELS - 1).astype(int)
    counts = np.bincount(bins, minlength=_PAST_LEVELS)
    levels = np.bincount(bins, appeals, _PAST_LEVELS) / np.maximum(counts, 1)
    return np.array([levels, counts / len(appeals)])
