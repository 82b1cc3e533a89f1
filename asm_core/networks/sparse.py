"""Probability columns that are mostly 0, such as the days of a log."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from asm_core.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class SparseColumns(Mapping[str, Floats]):
    """A column is filled out only when it is asked for."""

    arc_count: int
    entries: dict[str, tuple[Ints, Floats]]  # by name: the arcs that have a chance, and theirs
    # For those counted from contacts, −log(1 − p) too: with a few hundred, p itself rounds to 1.
    hazards: dict[str, Floats] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Floats:
        return self.filled(name, self.entries[name][1])

    def filled(self, name: str, values: Floats) -> Floats:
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
    """Gives −log(1 − p), which adds up over tries, and is infinite for a certainty."""
    with np.errstate(divide="ignore"):
        return np.asarray(-np.log1p(-chances))


def column_hazards(columns: Mapping[str, Floats], name: str) -> Floats:
    if isinstance(columns, SparseColumns) and name in columns.hazards:
        return columns.filled(name, columns.hazards[name])
    return hazards_of(columns[name])


def column_arrays(columns: Mapping[str, Floats]) -> list[np.ndarray]:
    """Gives all that the columns hold, without filling any out."""
    if not isinstance(columns, SparseColumns):
        return [*columns.values()]
    return [
        *(part for entry in columns.entries.values() for part in entry),
        *columns.hazards.values(),
    ]
