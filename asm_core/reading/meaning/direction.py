"""Decide whether ties run one way or both."""

from __future__ import annotations

import numpy as np

from asm_core.arrays import Ints
from asm_core.reading.formats.edge_table import Direction
from asm_core.reading.formats.stated_direction import direction_word


def decide(
    chosen: bool | None, stated: Direction | None, has_probabilities: bool, tails: Ints, heads: Ints
) -> Direction:
    if chosen is not None:
        though = ", though the file says otherwise" if stated and stated.directed != chosen else ""
        reason = f"{direction_word(chosen)}, as chosen{though}."
        return Direction(chosen, reason, stated.two_way if stated and chosen else None)
    if stated:
        return stated
    if has_probabilities:
        return Direction(True, "Directed, because the file gives probabilities and no direction.")
    if lists_both_ways(tails, heads):
        return Direction(True, "Directed, because the file lists some pairs both ways.")
    return Direction(
        False, "Undirected, because the file gives no direction and no pair both ways."
    )


def lists_both_ways(tails: Ints, heads: Ints) -> bool:
    # The lowest bit holds the way, so the two ways of a pair sort next to each other.
    low, high = np.minimum(tails, heads).astype(np.int64), np.maximum(tails, heads)
    keys = np.sort((low << 32 | high) << 1 | (tails < heads))
    return bool(((keys[1:] ^ keys[:-1]) == 1).any())
