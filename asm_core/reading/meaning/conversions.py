"""Turns counts into probabilities, by a rule that the user picks from CONVERSIONS."""

from __future__ import annotations

import numpy as np

from asm_core.arrays import Floats, Ints

_CONTACT_CHANCE = 0.1


def convert(counts: Floats, heads: Ints, conversion: str) -> Floats:
    """Turns each arc's count into a probability. `heads` has each arc's target."""
    if conversion == "percent":
        return counts / 100
    if conversion == "contacts":
        return 1 - (1 - _CONTACT_CHANCE) ** counts
    if not np.isfinite(counts).all():  # repeats can add up to more than a float holds
        counts = np.nan_to_num(counts)
    relative = counts / (counts.max(initial=0) or 1)
    if conversion == "largest":
        return relative
    totals = np.bincount(heads, relative)[heads]
    return relative / np.where(totals > 0, totals, 1)


def contact_hazards(counts: Floats) -> Floats:
    """Gives −log(1 − p) under the conversion `contacts`, which loses nothing to rounding."""
    return np.asarray(counts * -np.log1p(-_CONTACT_CHANCE))


def as_contacts(chances: Floats) -> Floats:
    """Gives the counts that `contacts` turns into these chances, so that tries add up."""
    with np.errstate(divide="ignore"):
        return np.asarray(np.log1p(-chances) / np.log1p(-_CONTACT_CHANCE))
