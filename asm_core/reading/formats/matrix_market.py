"""Matrix Market files that have a banner. Those without one are read as edge lists."""

import re
from dataclasses import replace

import numpy as np

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.formats.edge_list import table_of_rows
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.formats.size_line import Size, declared_nodes
from asm_core.reading.formats.stated_direction import Direction
from asm_core.reading.messages import Notes
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables.cells import is_whole, parse_numbers, whole_numbers, written
from asm_core.reading.tables.grid import Grid

BANNER = re.compile(r"^[ \t]*%+[ \t]*MatrixMarket\b(.*)", re.I | re.M)


def read_matrix_market(grid: Grid, options: ReadOptions, notes: Notes) -> EdgeTable:
    banner = BANNER.search("\n".join(grid.comments))
    words = banner[1].lower().split() if banner else []
    symmetric = bool({"symmetric", "skew-symmetric", "hermitian"}.intersection(words))
    is_complex, is_dense = "complex" in words, "array" in words
    if is_dense and is_complex:
        raise InputError("A dense matrix of complex numbers is not read; save its real part.")
    values = ["real", "imaginary"] if is_complex else ["weight"]
    table = _dense(grid, symmetric, notes) if is_dense else _listed(grid, values, options, notes)
    if is_complex:
        notes.append("The values are complex numbers, so only which pairs are listed was read.")
        table.roles |= dict.fromkeys(values, "")
    if symmetric or "general" in words:
        grounds = f"as the banner says {'symmetric' if symmetric else 'general'}"
        table.stated = Direction(not symmetric, grounds)
    return table


def _listed(grid: Grid, values: list[str], options: ReadOptions, notes: Notes) -> EdgeTable:
    size = None if options.header is False else _size(grid)
    body = grid.below(size is not None)
    if size is None:
        notes.append("The file has no size line, so every row was read as a tie.")
    declared = declared_nodes(size, body, notes) if size else None
    header = ["source", "target", *values][: max(2, body.usual_width)]
    table = table_of_rows(body, header, options, notes)
    return replace(table, format="matrix-market", declared=declared, header=size is not None)


def _size(grid: Grid) -> Size | None:
    first, body = grid.row(0), grid.below()
    if len(first) != 3 or not all(map(is_whole, first)):
        return None
    rows, columns, entries = map(int, first)
    ids = whole_numbers(body.block(0, 2))
    holds_all = ids is not None and int(ids.max(initial=0)) <= max(rows, columns)
    has_values = body.usual_width > 2 and not parse_numbers(body.column(2)[:500]).has_fractions
    if rows == columns and (holds_all or entries == len(body) or not has_values):
        return Size(rows, entries, is_matrix=True)
    if body.usual_width == 2 or (holds_all and entries == len(body) and min(rows, columns) > 1):
        raise _not_square(rows, columns)
    return None


def _not_square(rows: int, columns: int) -> InputError:
    cause = f"The matrix has {rows:,} rows and {columns:,} columns, but a network's is square"
    return InputError(f"{cause}; export a row and a column for each person.")


def _dense(grid: Grid, symmetric: bool, notes: Notes) -> EdgeTable:
    first, body = grid.row(0), grid.below()
    if len(first) != 2 or not all(map(is_whole, first)):
        raise InputError(
            f"Row {grid.row_numbers[0]} should give the numbers of rows and columns; add them."
        )
    count = int(first[0])
    if count != int(first[1]):
        raise _not_square(count, int(first[1]))
    limits.NODES.check(count, "declares")
    expected = count * (count + 1) // 2 if symmetric else count * count
    if len(body) != expected or body.widest > 1:
        raise InputError(
            f"The matrix needs {expected:,} values, one a row, but has {len(body):,}; "
            "export it again."
        )
    # Values are in column-major order; a symmetric matrix gives only its lower triangle.
    heads, tails = np.triu_indices(count) if symmetric else np.divmod(np.arange(expected), count)
    cells = body.column(0)
    kept = parse_numbers(cells).values != 0
    ends = {"source": written(tails[kept] + 1), "target": written(heads[kept] + 1)}
    columns = ends | {"weight": cells.filter(kept)}
    declared = written(np.arange(1, count + 1))
    return EdgeTable(columns, notes, "matrix-market", body.row_numbers[kept], declared=declared)
