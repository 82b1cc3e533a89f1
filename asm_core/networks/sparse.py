"""Sparse columns of propagation probabilities, such as those for the days of a contact log."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from asm_core.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class SparseColumns(Mapping[str, Floats]):
    """Columns that store only their non-zero entries, and are made dense on access."""

    arc_count: int
    entries: dict[str, tuple[Ints, Floats]]  # by name: the non-zero arcs, and their probabilities
    # Columns counted from contacts keep −log(1 − p) too, as a few hundred contacts round p to 1.
    hazards: dict[str, Floats] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Floats:
        return self.filled(name, self.entries[name][1])

    def filled(self, name: str, values: Floats) -> Floats:
        """Return a full-length column with `values` at this column's arcs, and 0 elsewhere."""
        column = np.zeros(self.arc_count)
        column[self.entries[name][0]] = values
        return column

    def __contains__(self, name: object) -> bool:
        return name in self.entries

    def __iter__(self) -> Iterator[str]:
        return iter(self.entries)

    def __len__(self) -> int:
        return len(self.entries)


def hazards_of(chances: Floats) -> Floats:
    """Return the hazards −log(1 − p), which add over independent trials. p = 1 gives infinity."""
    with np.errstate(divide="ignore"):
        return np.asarray(-np.log1p(-chances))


def column_hazards(columns: Mapping[str, Floats], name: str) -> Floats:
    """Return a column's hazards −log(1 − p), from the stored exact values if there are any."""
    if isinstance(columns, SparseColumns) and name in columns.hazards:
        return columns.filled(name, columns.hazards[name])
    return hazards_of(columns[name])


def column_arrays(columns: Mapping[str, Floats]) -> list[np.ndarray]:
    """Return every array that the columns store, without expanding sparse ones."""
    if not isinstance(columns, SparseColumns):
        return [*columns.values()]
    return [
        *(part for entry in columns.entries.values() for part in entry),
        *columns.hazards.values(),
    ]
