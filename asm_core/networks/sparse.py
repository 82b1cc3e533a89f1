"""Probability columns that are mostly 0, such as the days of a log."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from asm_core.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class SparseColumns(Mapping[str, Floats]):
    """A column is filled out only when it is asked for."""

    arc_count: int
    entries: dict[str, tuple[Ints, Floats]]  # by name: the arcs that have a chance, and theirs

    def __getitem__(self, name: str) -> Floats:
        arcs, chances = self.entries[name]
        column = np.zeros(self.arc_count)
        column[arcs] = chances
        return column

    def __contains__(self, name: object) -> bool:
        return name in self.entries

    def __iter__(self) -> Iterator[str]:
        return iter(self.entries)

    def __len__(self) -> int:
        return len(self.entries)
