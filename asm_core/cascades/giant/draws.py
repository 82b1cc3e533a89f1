"""An endless list of reverse-reachable sets, whose roots cycle through the nodes."""

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Ints
from asm_core.cascades.arcs import Arcs

FULL = 2**15 - 1  # an arc's whole strength


class Draws(NamedTuple):
    """The recipe for the sets: set i has the root `roots[i % len(roots)]`, and coins of its own."""

    arcs: Arcs  # inward
    roots: Ints  # every node, shuffled
    places: Ints  # each node's place among the roots
    key: np.uint64


def shuffled_draws(arcs: Arcs, key: np.uint64) -> Draws:
    roots = np.random.default_rng(key).permutation(len(arcs.start) - 1)
    return Draws(arcs, roots, np.argsort(roots), key)


class Strengths(NamedTuple):
    """The tables that let each run walk a weaker product of its own, which varies from set to set.

    A live arc draws a number below its range, and stays live in the runs whose share is above it.
    """

    shares: Ints  # of FULL, by product, the audience that the arc leads into, and run
    audience: Ints  # each node's
    ranges: Ints  # by inward arc: FULL, or less where its probability was cut off at 1
