"""Conversion of counts to propagation probabilities, by a rule from CONVERSIONS."""

from collections.abc import Mapping

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.networks.network import Network
from asm_core.networks.sparse import SparseColumns, hazards_of

_CONTACT_PROBABILITY = 0.1


def converted(
    network: Network, counts: Mapping[str, tuple[Ints, Floats]], conversion: str
) -> SparseColumns:
    """Convert each column's (arcs, counts) to a sparse column of probabilities."""
    columns = SparseColumns(network.arc_count, {})
    for name, (arcs, totals) in counts.items():
        columns.entries[name] = arcs, _probabilities(totals, network.heads[arcs], conversion)
        if conversion == "contacts":  # the hazard −log(1 − p) stays accurate where p rounds to 1
            columns.hazards[name] = totals * -np.log1p(-_CONTACT_PROBABILITY)
    return columns


def _probabilities(counts: Floats, heads: Ints, conversion: str) -> Floats:
    if conversion == "percent":
        return counts / 100
    if conversion == "contacts":
        return 1 - (1 - _CONTACT_PROBABILITY) ** counts
    counts = np.nan_to_num(counts)  # repeats can add up to more than a float holds
    relative = counts / (counts.max(initial=0) or 1)
    if conversion == "largest":
        return relative
    totals = np.bincount(heads, relative)[heads]
    return relative / np.where(totals > 0, totals, 1)


def as_contacts(chances: Floats) -> Floats:
    """Invert the `contacts` conversion, so that independent attempts add up as counts."""
    return hazards_of(chances) / -float(np.log1p(-_CONTACT_PROBABILITY))
