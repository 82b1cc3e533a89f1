"""The belief about a new product, which starts from what the past products show.

A product is taken to be the average past product, times an *appeal* for each audience, on the arcs
into that audience. Each past product gives one appeal for each audience, and those are the prior.
A few wider levels share a small weight, so that one past product is enough to start from.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.networks.network import Network

_PAST_LEVELS = 8
# A few past products do not show all that can happen, so these appeals keep some weight too.
_UNSEEN_LEVELS = np.array([0.125, 0.25, 0.5, 0.7, 1, 1.4, 2, 2.8])
_UNSEEN_WEIGHTS = np.array([0.04, 0.08, 0.16, 0.2, 0.24, 0.16, 0.08, 0.04])


@dataclass(frozen=True, eq=False)
class Belief:
    """A prior or a posterior. `levels` and `weights` have a row for each independent audience."""

    average: Floats  # each arc's probability in the average past product
    audience: Ints  # each node's
    levels: Floats  # the appeals that are possible
    weights: Floats  # and their chances

    def probabilities(self, network: Network, appeals: Floats) -> Floats:
        """Return the arc probabilities of the product that has this appeal for each audience."""
        return np.minimum(self.average * appeals[self.audience[network.heads]], 1)


def prior_of(network: Network, audience: Ints, past: Callable[[int], Floats], count: int) -> Belief:
    """Build the prior from `count` past products.

    `past` gives each one's probabilities, so that they are never all in memory at once.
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
    """Return a prior that is sure of these probabilities, so that no cascade can move it."""
    return Belief(probabilities, np.zeros(node_count, np.int8), np.ones((1, 1)), np.ones((1, 1)))


def _binned(appeals: Floats) -> Floats:
    """Merge near appeals into one level, at their mean. Returns the levels, and their shares."""
    place = (appeals - appeals.min()) / max(np.ptp(appeals), 1e-12)
    bins = np.minimum(place * _PAST_LEVELS, _PAST_LEVELS - 1).astype(int)
    counts = np.bincount(bins, minlength=_PAST_LEVELS)
    levels = np.bincount(bins, appeals, _PAST_LEVELS) / np.maximum(counts, 1)
    return np.array([levels, counts / len(appeals)])
