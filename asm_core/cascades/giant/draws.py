"""An unbounded, reproducible sequence of reverse-reachable (RR) sets, defined but not stored."""

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Ints
from asm_core.cascades.arcs import Arcs

FULL = 2**15 - 1  # 1.0 in fixed point: a share that keeps every live arc


class Draws(NamedTuple):
    """A sequence of RR sets: set i has the root `roots[i % len(roots)]` and its own coin flips."""

    arcs: Arcs  # inward
    roots: Ints  # every node, shuffled
    places: Ints  # each node's index in `roots`
    key: np.uint64


def shuffled_draws(arcs: Arcs, key: np.uint64) -> Draws:
    roots = np.random.default_rng(key).permutation(len(arcs.start) - 1)
    return Draws(arcs, roots, np.argsort(roots), key)


class Strengths(NamedTuple):
    """Tables that thin the live arcs down to each run's own task, which varies by RR set.

    A live arc draws a uniform number below its range, and stays live in the runs whose share is
    above that number.
    """

    shares: Ints  # out of FULL, by sampled task, audience of the arc's head, and run
    audience: Ints  # each node's
    ranges: Ints  # by inward arc: FULL, or less where its probability was capped at 1
