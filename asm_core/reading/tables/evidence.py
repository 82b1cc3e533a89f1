"""Column statistics for inferring roles. For example, nodes recur in both endpoint columns."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from asm_core.reading.tables.cells import MISSING, Cells, among, matching, parse_numbers, pc
from asm_core.reading.tables.times import are_dates

_SAMPLE = 1_000  # rows from the top, and as many spread over the rest
ADDRESS = r"^[^@\s<>,;]+@[^@\s<>,;]+\.[^@\s<>,;]+$"


def sample_of(cells: Cells) -> Cells:
    if len(cells) <= 2 * _SAMPLE:
        return cells
    spread = np.linspace(_SAMPLE, len(cells) - 1, _SAMPLE).astype(int)
    return cells.take(np.concatenate([np.arange(_SAMPLE), spread]))


def filled(cells: Cells) -> Cells:
    return cells.filter(~among(pc.utf8_lower(cells), MISSING))


def has_float_ids(cells: Cells) -> bool:
    """Return whether 2 is written as 2.0 throughout, as pandas does in a column with blanks."""
    sample = filled(sample_of(cells))
    return bool(len(sample) and matching(sample, r"^\d+\.0$").all())


class Column:
    """A column's cells, with cached properties computed from a sample of them."""

    def __init__(self, cells: Cells, name: str = "", heading: str = "") -> None:
        self.written, self.name, self.heading = cells, name, heading

    @cached_property
    def cells(self) -> Cells:
        if has_float_ids(self.written):
            return pc.replace_substring_regex(self.written, r"^(\d+)\.0$", r"\1")
        return self.written

    @cached_property
    def sample(self) -> Cells:
        """A sample of the cells, without the missing values."""
        return filled(sample_of(self.cells))

    @cached_property
    def distinct(self) -> Cells:
        return pc.unique(self.sample)

    @cached_property
    def is_numeric(self) -> bool:
        return bool(parse_numbers(self.distinct).valid.all())

    @property
    def is_unique(self) -> bool:
        return len(self.distinct) == len(sample_of(self.written))

    @cached_property
    def holds_dates(self) -> bool:
        # A cheap check first, as the full pattern is slow to compile.
        may_be = matching(self.distinct[:1], r"\d\D|\D\d").any()
        return bool(may_be) and all(are_dates(self.distinct[:n]).all() for n in (5, None))

    @cached_property
    def holds_addresses(self) -> bool:
        return bool(len(self.distinct) and matching(self.distinct, ADDRESS).mean() >= 0.8)

    @property
    def holds_clock_seconds(self) -> bool:
        return bool(len(self.distinct) and matching(self.distinct, r"^(9|1\d)\d{8}(\d{3})?$").all())

    @cached_property
    def holds_chances(self) -> bool:
        numbers = parse_numbers(self.written[:500])
        first = int(len(self.written) > 2 and not numbers.valid[0])  # perhaps an unnoticed header
        return numbers.has_fractions and bool(numbers.in_unit_range[first:].all())

    def share_in(self, *others: Column) -> float:
        """Return the fraction of this column's distinct values that also occur in the others."""
        found = np.zeros(len(self.distinct), bool)
        for other in others:
            places = pc.index_in(other.cells, self.distinct).drop_null()
            found[np.asarray(places)] = True
        return float(found.mean()) if len(found) else 0.0

    def overlap(self, other: Column) -> float:
        """Return the smaller `share_in` of the two directions, as small counts all occur as ids."""
        share = other.share_in(self)
        return share and min(share, self.share_in(other))

    def loops(self, other: Column) -> int:
        """Count the sampled rows in which the two columns are equal (self-loops)."""
        return int(pc.equal(sample_of(self.cells), sample_of(other.cells)).true_count)
