"""Adjacency matrices, with or without row and column labels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Floats
from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.formats.edge_table import EdgeTable, usable_as_labels
from asm_core.reading.formats.stated_direction import Direction, stated_in_comments
from asm_core.reading.messages import Notes, quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import is_number, parse_numbers, to_cells
from asm_core.reading.tables.grid import Grid

_LARGEST = 12_000  # a longer table cannot be square within the limit on cells


class _Layout(NamedTuple):
    body: Grid
    column_names: Sequence[str] = ()
    row_names: Sequence[str] = ()


def read_matrix(grid: Grid, options: ReadOptions, notes: Notes) -> EdgeTable | None:
    """Read an adjacency matrix, or return None if the grid is more likely an edge list."""
    forced = options.format == "matrix"
    layout = _layout(grid, options.header, forced) if len(grid) <= _LARGEST else None
    if layout is None:
        if forced or _is_ragged_matrix(grid):
            raise InputError(
                f"An adjacency matrix needs a row and a column for each node, but this table has "
                f"{len(grid):,} rows and {grid.widest:,} columns; choose another format."
            )
        return None
    body, column_names, row_names = layout
    count, is_sure = len(body), forced or bool(row_names and column_names)
    names = row_names or column_names or [str(node) for node in range(count)]
    places = {name: place for place, name in enumerate(column_names or names)}
    diagonal = np.arange(count), [places[name] for name in names]
    cells = body.block(bool(row_names), count)
    numbers = parse_numbers(cells)
    unreadable = ~(numbers.valid | numbers.missing).reshape(count, count)
    values = np.nan_to_num(numbers.values).reshape(count, count)
    # The diagonal is often marked with an x. A stray word there is a label in a short edge list.
    if is_sure or (count > 2 and unreadable[diagonal].all()):
        unreadable[diagonal] = False
    if not is_sure and (unreadable.any() or not _looks_square(values, notes)):
        return None
    if unreadable.any():
        cell = int(unreadable.argmax())
        raise InputError(
            f"Row {body.row_numbers[cell // count]} of the matrix holds "
            f"{quoted(cells[cell].as_py())}, which is not a number; correct it."
        )
    notes.append("Read as an adjacency matrix: rows are sources, and 0 or blank is no tie.")
    if not row_names and not column_names:
        notes.append("The matrix has no names, so its nodes are numbered from 0.")
    limits.EDGES.check(int(np.count_nonzero(values)))
    tails, heads = np.nonzero(values)
    ends = {"source": to_cells(names).take(tails), "target": to_cells([*places]).take(heads)}
    columns = ends | {"weight": cells.take(tails * count + heads)}
    table = EdgeTable(columns, notes, "matrix", body.row_numbers[tails], header=bool(column_names))
    square = values[:, diagonal[1]]
    directed = bool((square != square.T).any())
    by_symmetry = Direction(directed, f"because the matrix is {'not ' * directed}symmetric")
    table.declared, table.stated = to_cells(names), stated_in_comments(body.comments) or by_symmetry
    return table


def _layout(grid: Grid, header: bool | None, forced: bool) -> _Layout | None:
    first, body = grid.row(0), grid.below()
    if len(grid) < 2 or (named.names_both_ends(first[:50]) and not forced):
        return None
    count = len(body)
    if header is not False and len(first) in (count, count + 1) and count > 1:
        names, row_names = first[-count:], body.column(0).to_pylist()
        if body.widest <= count + 1 and _name_the_same_nodes(first, row_names, body, header):
            return _Layout(body, names, row_names)
        is_text = header or not any(map(is_number, first))
        is_series = named.series_of(first[0]) == named.series_of(first[-1])
        is_edge_header = count < 4 and sum(map(named.names_nodes, first)) > 1
        is_edge_header |= named.names_contact(first[-1]) and not is_series
        is_square = len(first) == count >= body.widest
        if is_text and is_square and usable_as_labels(first) and (forced or not is_edge_header):
            return _Layout(body, first)
        is_counted = first == [str(i) for i in range(count)] and count > 2
        if is_counted and len(first) == count == body.widest:
            diagonal = parse_numbers(body.block(0, count)).values[:: count + 1]
            return None if diagonal.any() else _Layout(body, first)
    if header:
        return None
    if grid.widest == len(grid) + 1:
        row_names = grid.column(0).to_pylist()
        if usable_as_labels(row_names) and (forced or not any(map(is_number, row_names))):
            return _Layout(grid, row_names=row_names)
    is_square = grid.widest == len(grid) and (forced or grid.lengths.min() == len(grid))
    return _Layout(grid) if is_square else None


def _name_the_same_nodes(
    first: list[str], row_names: list[str], body: Grid, header: bool | None
) -> bool:
    names = first[-len(row_names) :]
    has_corner = len(first) > len(names)
    if not (has_corner or body.widest > len(names)):
        return False
    numbers = parse_numbers(body.select(slice(20)).block(1, len(names)))
    if (numbers.valid | numbers.missing).mean() < 0.5:
        return False
    if has_corner and is_number(first[0]) and not header:
        return False
    if usable_as_labels(names) and set(names) == set(row_names):
        return True
    if has_corner and not first[0] and not any(map(is_number, row_names)):
        odd = next((name for name in row_names if name not in names), None)
        fault = f"{quoted(odd)} has a row and no column" if odd else "a name is blank or repeated"
        raise InputError(
            f"The rows and columns of the matrix must name the same nodes: {fault}; "
            "correct that, or choose the format edges."
        )
    return False


def _looks_square(values: Floats, notes: Notes) -> bool:
    """Return whether a square of numbers is an adjacency matrix rather than a short edge list."""
    count, ends = len(values), values[:, :2]
    empty_diagonal = not values.diagonal().any()
    whole_ends = bool((ends == ends.round()).all())
    if count == 2:
        return empty_diagonal and (not whole_ends or bool(ends.max() <= 1))
    has_loops = (ends[:, 0] == ends[:, 1]).mean() > 0.3
    if ends.max() <= 1 or (empty_diagonal and (count > 3 or has_loops or not whole_ends)):
        return True
    if (values == values.T).all() and (empty_diagonal or count > 3):
        return True
    if count > 4 and (not whole_ends or has_loops or (values[:, 2:] > 1).any(axis=0).mean() > 0.7):
        return True
    notes.append(
        "The table is square, and was read as an edge list. If it is an adjacency matrix, choose "
        "that format."
    )
    return False


def _is_ragged_matrix(grid: Grid) -> bool:
    """Return whether a grid looks like a matrix although it is not square.

    It must be wide, and hold either labelled rows of numbers under an empty corner cell, or
    numbers from 0 to 1 where an edge list would have labels.
    """
    if grid.usual_width < 4 or len(grid) < 4 or named.names_both_ends(grid.row(0)[:1_000]):
        return False
    sample = grid.below().select(slice(500))
    if not grid.row(0)[0] and not any(map(is_number, sample.column(0).to_pylist())):
        return bool(parse_numbers(sample.block(1, 3)).valid.all())
    start = grid.below().block(0, 4) if len(grid) <= _LARGEST else None
    return start is not None and bool(parse_numbers(start).in_unit_range.all())
