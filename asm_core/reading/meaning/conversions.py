"""Turns counts into probabilities, by a rule that the user picks from CONVERSIONS."""

from collections.abc import Mapping

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.networks.network import Network
from asm_core.networks.sparse import SparseColumns, hazards_of

_CONTACT_CHANCE = 0.1


def converted(
    network: Network, counts: Mapping[str, tuple[Ints, Floats]], conversion: str
) -> SparseColumns:
    """Make columns of probabilities, from some arcs and their counts for each."""
    columns = SparseColumns(network.arc_count, {})
    for name, (arcs, totals) in counts.items():
        columns.entries[name] = arcs, _chances(totals, network.heads[arcs], conversion)
        if conversion == "contacts":  # −log(1 − p) loses nothing to rounding
            columns.hazards[name] = totals * -np.log1p(-_CONTACT_CHANCE)
    return columns


def _chances(counts: Floats, heads: Ints, conversion: str) -> Floats:
    if conversion == "percent":
        return counts / 100
    if conversion == "contacts":
        return 1 - (1 - _CONTACT_CHANCE) ** counts
    counts = np.nan_to_num(counts)  # repeats can add up to more than a float holds
    relative = counts / (counts.max(initial=0) or 1)
    if conversion == "largest":
        return relative
    totals = np.bincount(heads, relative)[heads]
    return relative / np.where(totals > 0, totals, 1)


def as_contacts(chances: Floats) -> Floats:
    """Return the counts that `contacts` turns into these chances, so that tries add up."""
    return hazards_of(chances) / -float(np.log1p(-_CONTACT_CHANCE))
