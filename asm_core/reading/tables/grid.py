"""Rows of cells from a text file or a sheet, before they are interpreted."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from asm_core.arrays import Flags, Ints
from asm_core.reading import limits
from asm_core.reading.tables.cells import Cells, blank, joined, pc, to_cells
from asm_core.reading.tables.column_names import distinct_names

_PADDING = " \t\n\v\f\xa0\u2007\u2009\u200b\u202f\u3000"


@dataclass(frozen=True)
class Grid:
    """A ragged table of cells.

    Row i is `cells[starts[i] : starts[i] + lengths[i]]`, and ends in a non-empty cell.
    """

    cells: Cells
    starts: Ints
    lengths: Ints
    row_numbers: Ints  # as an editor or a spreadsheet shows them
    separator: str | None = None
    comments: tuple[str, ...] = ()  # comments and titles above the table
    attributes: Mapping[str, Cells] = field(default_factory=dict)  # by row number, from 1

    @classmethod
    def from_cells(cls, cells: Cells, lengths: Ints, row_numbers: Ints) -> Grid:
        """Build a grid of trimmed cells, with no empty rows and no trailing empty cells."""
        cells = pc.utf8_trim(cells, _PADDING)
        starts = np.cumsum(lengths) - lengths
        empty = blank(cells)
        if empty.any():
            filled = np.concatenate([[-1], np.flatnonzero(~empty)])
            lengths = filled[np.searchsorted(filled, starts + lengths) - 1] + 1 - starts
        return cls(cells, starts, lengths, row_numbers).select(lengths > 0)

    @classmethod
    def from_rows(cls, rows: Iterable[tuple[int, Sequence[str]]]) -> Grid:
        parts, pending, lengths, row_numbers = [], list[str](), [], []
        cell_count = 0
        for row_number, row in rows:
            pending += row
            lengths.append(len(row))
            row_numbers.append(row_number)
            if len(pending) > 100_000:
                cell_count += len(pending)
                limits.CELLS.check(cell_count)
                parts.append(to_cells(pending))
                pending = []
        cells = joined([*parts, to_cells(pending)])
        return cls.from_cells(cells, np.array(lengths, int), np.array(row_numbers, int))

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def usual_width(self) -> int:
        """The most common row length, with ties going to the longest."""
        tally = np.bincount(self.lengths, minlength=1)
        return len(tally) - 1 - int(tally[::-1].argmax())

    @property
    def widest(self) -> int:
        return int(self.lengths.max(initial=0))

    def select(self, rows: slice | Flags) -> Grid:
        starts, lengths, numbers = self.starts[rows], self.lengths[rows], self.row_numbers[rows]
        return replace(self, starts=starts, lengths=lengths, row_numbers=numbers)

    def below(self, count: int = 1) -> Grid:
        return self.select(slice(count, None))

    def row(self, index: int) -> list[str]:
        return list(self.cells.slice(self.starts[index], self.lengths[index]).to_pylist())

    def top(self, count: int) -> list[list[str]]:
        return [self.row(index) for index in range(min(count, len(self)))]

    def named_columns(self, header: Sequence[str], width: int) -> dict[str, Cells]:
        """Return at least `width` columns and then the attributes, each under a unique name."""
        headings = [*header, *[""] * (width - len(header))]
        limits.COLUMNS.check(len(headings))
        limits.CELLS.check(len(headings) * len(self))
        cells = [*map(self.column, range(len(headings)))]
        cells += [column.take(self.row_numbers - 1) for column in self.attributes.values()]
        return dict(zip(distinct_names([*headings, *self.attributes]), cells, strict=True))

    def column(self, index: int) -> Cells:
        return self._take(self.starts + index, self.lengths > index)

    def block(self, first: int, width: int) -> Cells:
        """Return `width` columns from column `first` on, in row-major order."""
        limits.CELLS.check(len(self) * width)
        columns = np.arange(first, first + width, dtype=np.int32)
        positions = self.starts.astype(np.int32)[:, None] + columns
        return self._take(positions.ravel(), (self.lengths[:, None] > columns).ravel())

    def without_margin(self) -> Grid:
        """Drop the leading empty columns."""
        if not len(self) or self.row(0)[0]:
            return self
        filled = np.flatnonzero(~blank(self.cells))
        margin = (filled[np.searchsorted(filled, self.starts)] - self.starts).min()
        return replace(self, starts=self.starts + margin, lengths=self.lengths - margin)

    def _take(self, positions: Ints, present: Flags) -> Cells:
        if present.all():
            return self.cells.take(positions)
        return pc.if_else(present, self.cells.take(np.where(present, positions, 0)), "")
