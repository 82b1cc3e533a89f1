"""Edge lists: grids with one edge per row."""

import re
from collections.abc import Sequence

import numpy as np

from asm_core.errors import InputError
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.formats.size_line import declared_nodes, size_in_comments, size_line
from asm_core.reading.formats.stated_direction import stated_in_a_list
from asm_core.reading.messages import Notes, counted, quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables.cells import among, blank, is_row_counter, matching, parse_numbers
from asm_core.reading.tables.column_names import names_bookkeeping
from asm_core.reading.tables.end_columns import choose_ends
from asm_core.reading.tables.grid import Grid
from asm_core.reading.tables.header_row import has_header, header_in_comments, omits_row_numbers


def read_edge_list(grid: Grid, options: ReadOptions, notes: Notes) -> EdgeTable:
    size = size_line(grid, options.header, notes)
    grid, headed = (grid.below(), None) if size else (grid, options.header)
    if headed is None:
        headed = len(grid) > 0 and has_header(grid, Notes() if size else notes)
    if headed:
        header = [name.strip(",;") for name in grid.row(0)]
        grid = _without_repeated_headers(grid, notes)
    else:
        header = header_in_comments(grid) or _konect_header(grid)
    if not len(grid) and not size:
        raise InputError("The file has a header but no ties; add a row for each tie.")
    table = table_of_rows(grid, header, options, notes)
    table.header = bool(headed or size)
    if size := size or size_in_comments(grid):
        table.declared = declared_nodes(size, grid, notes)
        table.format = "matrix-market" if size.is_matrix else "edges"
    if grid.comments and re.match(r"%\s*bip\b", grid.comments[0]):
        table.keep_sides_apart({table.source: "left", table.target: "right"})
    return table


def table_of_rows(grid: Grid, header: list[str], options: ReadOptions, notes: Notes) -> EdgeTable:
    if len(grid) and grid.widest < 2:
        raise InputError(
            f"Row {grid.row_numbers[0]}, {quoted(grid.row(0)[0])}, has one cell, but each row "
            "needs a source and a target; check the separator."
        )
    header = ["", *header] if omits_row_numbers(header, grid) else header
    width = _width(grid, header)
    table = EdgeTable(grid.named_columns(header, width), notes, "edges", grid.row_numbers)
    table.source, table.targets, table.may_be_blank = choose_ends(table, header, options)
    table.roles = dict.fromkeys(table.ends, "")
    table.stated = stated_in_a_list(table, table.ends, grid.comments)
    is_specified = header or options.separator or options.source or options.targets
    if grid.separator == "space" and not is_specified and not table[table.source].is_numeric:
        _refuse_split_names(grid, table, list(table.columns)[:width])
    first = table[next(iter(table.columns))]
    if header and names_bookkeeping(header[0]) and is_row_counter(first.written):
        table.roles[first.name] = ""
    return table


def _width(grid: Grid, header: Sequence[str]) -> int:
    """Return the number of columns. Reject a longer row, which would shift or hide a value."""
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


def _refuse_split_names(grid: Grid, table: EdgeTable, names: list[str]) -> None:
    """Reject rows with extra words, which come from prose or from names that contain spaces."""
    further = [table.columns[name] for name in names if name not in table.roles]
    words = [c for c in further if matching(c.filter(~blank(c))[:500], r"^\pL").all()]
    words = [cells for cells in words if not parse_numbers(cells[:500]).missing.all()]
    sources = ["", *table.columns[table.source][:500].to_pylist()]
    if len(words) > 1 or any(among(cells, sources).any() for cells in words):
        row = int(grid.lengths.argmax())
        raise InputError(
            f"Row {grid.row_numbers[row]}, {quoted(' '.join(grid.row(row)))}, has more words than "
            "a source and a target; separate names by commas, or choose the separator or the "
            "format adjacency."
        )
