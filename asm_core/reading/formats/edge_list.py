"""Reads a grid that has one tie in each row."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.formats import stated_direction
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.formats.size_line import declared_nodes, size_in_comments, size_line
from asm_core.reading.formats.stated_direction import Direction
from asm_core.reading.messages import Doubt, Notes, counted, quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables.cells import Cells, among, blank, matching, parse_numbers, pc
from asm_core.reading.tables.column_names import distinct_names, names_bookkeeping, names_referrer
from asm_core.reading.tables.end_columns import Ends, choose_ends
from asm_core.reading.tables.evidence import Column, is_row_counter
from asm_core.reading.tables.grid import Grid
from asm_core.reading.tables.header_row import has_header, header_in_comments, omits_row_numbers


def read_edge_list(grid: Grid, options: ReadOptions, notes: Notes) -> EdgeTable:
    size = size_line(grid, options.header, notes)
    if size:
        grid, options = grid.below(), replace(options, header=None)
    headed = options.header
    if headed is None:
        headed = len(grid) > 0 and has_header(grid, [] if size else notes)
    if headed:
        header = [name.strip(",;") for name in grid.row(0)]
        grid = _without_repeated_headers(grid, notes)
    else:
        header = header_in_comments(grid) or _konect_header(grid)
    if not len(grid) and not size:
        raise InputError("The file has a header but no ties; add a row for each tie.")
    table = table_of_rows(grid, header, options, notes)
    table = replace(table, header=bool(headed or size))
    if size and size.is_matrix:
        table = replace(table, format="matrix-market")
    if size := size or size_in_comments(grid):
        table = replace(table, declared=declared_nodes(size, grid, notes))
    if grid.comments and re.match(r"%\s*bip\b", grid.comments[0]):
        notes[:] = [note for note in notes if not (isinstance(note, Doubt) and note.kind == "ends")]
        table = _with_sides_apart(table, notes)
    return table


def table_of_rows(
    grid: Grid, header: Sequence[str], options: ReadOptions, notes: Notes
) -> EdgeTable:
    if len(grid) and grid.widest < 2:
        raise InputError(
            f"Row {grid.row_numbers[0]}, {quoted(grid.row(0)[0])}, has one cell, but each row "
            "needs a source and a target; check the separator."
        )
    header = ["", *header] if omits_row_numbers(header, grid) else header
    width = _width(grid, header)
    limits.COLUMNS.check(width)
    limits.CELLS.check(width * len(grid))
    names = distinct_names([*header, *[""] * (width - len(header)), *grid.attributes])
    cells = [grid.column(index) for index in range(width)]
    cells += [column.take(grid.row_numbers - 1) for column in grid.attributes.values()]
    columns = dict(zip(names, cells, strict=True))
    ends = choose_ends(columns, header, options, notes)
    further = {name: columns[name] for name in names if name not in (ends.source, *ends.targets)}
    kind_column, stated = _direction_column(further)
    if grid.separator == "space" and not (
        header or options.separator or options.source or options.targets
    ):
        words = [columns[name] for name in names[:width] if name in further and name != kind_column]
        if not Column(columns[ends.source]).is_numeric:
            _refuse_split_names(grid, words, columns[ends.source])
    used = [kind_column] if kind_column else []
    if header and names[0] in further and names_bookkeeping(header[0]) and is_row_counter(cells[0]):
        used.append(names[0])
    stated = stated or stated_direction.stated_in_comments(grid.comments) or _stated_by_names(ends)
    table = EdgeTable("edges", columns, grid.row_numbers, stated=stated)
    return table.with_ends(ends).having_used(*used)


def _stated_by_names(ends: Ends) -> Direction | None:
    if len(ends.targets) == 1 and any(map(names_referrer, (ends.source, *ends.targets))):
        return Direction(True, "as referrals are")
    is_neo4j = ends.source.upper().startswith(":START_ID")
    return Direction(True, "as Neo4j's relationships are") if is_neo4j else None


def _width(grid: Grid, header: Sequence[str]) -> int:
    """Counts the columns. It refuses a longer row, which would shift or hide a value."""
    width = max(2, len(header) if len(header) > 2 else grid.usual_width)
    if len(header) == 2 and grid.lengths.min(initial=width) < width:
        width = 2
    if grid.widest > width:
        row = int((grid.lengths > width).argmax())
        advice = "put quotes around names and numbers that hold the separator"
        advice += "" if header else "; or choose the format adjacency"
        raise InputError(
            f"Row {grid.row_numbers[row]} has {grid.lengths[row]} cells where "
            f"{'the header has' if header else 'other rows have'} {width}; give each row the same "
            f"columns, and {advice}."
        )
    return width


def _without_repeated_headers(grid: Grid, notes: Notes) -> Grid:
    header, body = grid.row(0), grid.below()
    repeated = np.ones(len(body), bool)
    for index, name in enumerate(header[:3]):
        repeated &= among(body.column(index), [name])
        if not repeated.any():
            return body
    notes.append(f"Skipped {counted(int(repeated.sum()), 'repeat')} of the header.")
    return body.select(~repeated)


def _konect_header(grid: Grid) -> list[str]:
    if grid.comments and re.match(r"%\s*(a?sym|bip)\s+\w+\s*$", grid.comments[0]):
        return ["source", "target", "weight", "time"][: max(2, grid.widest)]
    return []


def _direction_column(columns: Mapping[str, Cells]) -> tuple[str | None, Direction | None]:
    """Finds Gephi's Type column, a column named `directed`, or arrows between the names."""
    for name, cells in columns.items():
        meanings = (
            stated_direction.ANSWERS if name.lower() == "directed" else stated_direction.KINDS
        )
        if not len(cells) or cells[0].as_py().lower() not in meanings:
            continue
        words = pc.utf8_lower(cells)
        if not (among(words, list(meanings)) | blank(words)).all():
            continue
        if among(words, ["-", ""]).all() and name != "column 2":
            continue  # a dash after the names marks a missing value
        two_way = among(words, [word for word in meanings if not meanings[word]])
        return name, stated_direction.stated_by_rows(two_way, f"the column {quoted(name)}")
    return None, None


def _refuse_split_names(grid: Grid, further: Sequence[Cells], sources: Cells) -> None:
    """Refuses rows of several words, which come from prose or from names with spaces."""
    words = [
        cells for cells in further if matching(cells.filter(~blank(cells))[:500], r"^\pL").all()
    ]
    words = [cells for cells in words if not parse_numbers(cells[:500]).missing.all()]
    if len(words) > 1 or any(
        blank(cells).any() or among(cells, sources[:500].to_pylist()).any() for cells in words
    ):
        row = int(grid.lengths.argmax())
        raise InputError(
            f"Row {grid.row_numbers[row]}, {quoted(' '.join(grid.row(row)))}, has more words than "
            "a source and a target; separate names by commas, or choose the separator or the "
            "format adjacency."
        )


def _with_sides_apart(table: EdgeTable, notes: Notes) -> EdgeTable:
    notes.append(
        "The file is bipartite and numbers each side from 1, so labels start with left or right."
    )
    sides = {
        name: pc.binary_join_element_wise(side, table.columns[name], " ")
        for side, name in zip(("left", "right"), table.columns, strict=False)
    }
    return table.with_columns(sides)
