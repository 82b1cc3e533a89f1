"""A summary of the posterior for display: the mean propagation probability in each audience."""

from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.cascades.learning.belief import Belief
from asm_core.chance import LIKELY
from asm_core.networks.example_names import audience_names
from asm_core.networks.network import Network


class Audience(NamedTuple):
    """One audience, with the posterior mean and credible interval of its in-arcs' probability."""

    name: str
    members: Ints  # by decreasing degree
    mean: float
    low: float
    high: float

    @property
    def in_words(self) -> str:
        """Its name for use in a sentence, such as "the runners" or "audience B"."""
        return f"the {self.name}" if self.name.islower() else f"audience {self.name}"


def summary(network: Network, prior: Belief, weights: Floats) -> list[Audience]:
    """Describe each audience under `weights`, which is one run's posterior."""
    chances = np.column_stack(
        [
            success_rates(network, prior, prior.probabilities(network, appeals))
            for appeals in prior.levels.T
        ]
    )
    by_degree = network.by_degree
    # Unnamed audiences get letters, or numbers if some people are named by a letter.
    lettered = any(name in set(ascii_uppercase) for name in network.names)
    names = audience_names(network, prior.audience)
    audiences = []
    for number, (rates, mass) in enumerate(zip(chances, weights, strict=True)):
        order = np.argsort(rates, kind="stable")
        tails = np.searchsorted(np.cumsum(mass[order]), [(1 - LIKELY) / 2, (1 + LIKELY) / 2])
        low, high = rates[order[tails]].tolist()
        name = names[number] if names else str(number + 1) if lettered else ascii_uppercase[number]
        members = by_degree[prior.audience[by_degree] == number]
        audiences.append(Audience(name, members, float(rates @ mass), low, high))
    return audiences


def success_rates(network: Network, prior: Belief, probabilities: Floats) -> Floats:
    """Return the mean probability of the arcs into each audience."""
    into, count = prior.audience[network.heads], len(prior.levels)
    return np.asarray(
        np.bincount(into, probabilities, count) / np.bincount(into, None, count).clip(1)
    )
