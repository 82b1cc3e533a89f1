"""Size lines, which count nodes and edges: `n m`, Matrix Market's `n n m`, KONECT's comment."""

import re
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Ints
from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.messages import Notes, counted, quoted
from asm_core.reading.tables.cells import Cells, is_whole, pc, whole_numbers, written
from asm_core.reading.tables.grid import Grid

# With this many rows, a first line that happens to count them is no coincidence.
_MANY_ROWS = 10
_KONECT = r"%\s*a?sym\b.*\n%\s*(\d{1,18})\s+(\d{1,18})\s+\2\s*"


class Size(NamedTuple):
    nodes: int
    edges: int
    is_matrix: bool = False


def size_line(grid: Grid, header: bool | None, notes: Notes) -> Size | None:
    """Parse the first row if it is a size line. With `header` on, less evidence is required."""
    first, body = grid.row(0), grid.below()
    if header is False or len(first) not in (2, 3) or not all(map(is_whole, first)):
        return None
    size = Size(int(first[0]), int(first[-1]), is_matrix=len(first) == 3)
    if size.is_matrix and first[0] != first[1]:
        return None
    shown = quoted(" ".join(first))
    if (header and size.edges == len(body)) or (len(body) and _describes(size, body)):
        notes.append(
            f"The first row, {shown}, was taken as the numbers of nodes and ties. "
            "If it is a tie, switch the header off."
        )
        return size
    if size.edges == len(body) > 0 and size.nodes > 1:
        notes.append(
            f"The first row, {shown}, was read as a tie. If it gives the numbers of "
            "nodes and ties, switch the header on."
        )
    return None


def _describes(size: Size, body: Grid) -> bool:
    """Return whether the rows below are consistent with this size."""
    rows = len(body)
    exact = size.edges == rows
    if size.nodes > limits.NODES.most and size.nodes % 1_000_000 == 0 and exact:
        return True  # too round for an id
    last = body.row(rows - 1)[:2]
    if not exact and not all(is_whole(cell) and int(cell) <= size.nodes for cell in last):
        return False
    ends = body.block(0, 2)
    ids = whole_numbers(ends)
    in_range = ids is not None and _first_id(ids, size.nodes) is not None
    other_shape = (body.usual_width == 2) == size.is_matrix
    if size.is_matrix:
        return in_range and (exact or other_shape)
    if other_shape:
        return in_range or (exact and pc.count_distinct(ends).as_py() <= size.nodes)
    if exact and rows > 1:
        return _counts_nodes(size.nodes, ends, ids if in_range else None)
    # The count may be of arcs rather than edges, or the file may be cut short.
    if ids is None or not in_range or rows < _MANY_ROWS or ids.max() < size.nodes - 1:
        return False
    return size.edges in (2 * rows, rows / 2) or size.edges > 2 * size.nodes


def _counts_nodes(nodes: int, ends: Cells, ids: Ints | None) -> bool:
    rows, distinct = len(ends) // 2, pc.count_distinct(ends).as_py()
    if rows >= _MANY_ROWS:
        return bool(distinct <= nodes if ids is not None else distinct == nodes)
    if ids is None:
        return bool(distinct == nodes) and str(rows) not in ends.to_pylist()
    breaks_the_order = bool((np.diff(ids[::2]) >= 0).all()) and nodes <= 2 * distinct
    return breaks_the_order or (distinct == nodes and rows > 2)


def size_in_comments(grid: Grid) -> Size | None:
    match = re.fullmatch(_KONECT, "\n".join(grid.comments[:2]))
    return Size(int(match[2]), int(match[1])) if match else None


def declared_nodes(size: Size, body: Grid, notes: Notes) -> Cells | None:
    """Return all the nodes that the size line declares, if the labels are serial numbers."""
    limits.NODES.check(size.nodes, "declares")
    if size.edges != len(body):
        cause = (
            f"The file declares {counted(size.edges, 'tie')} but lists {len(body):,}; "
            "check that it is complete."
        )
        notes.append(cause)
        if len(body) < size.edges != 2 * len(body):  # some files count both arcs of an edge
            notes.doubt("cut-short", cause)
    ends = body.block(0, 2)
    ids = whole_numbers(ends)
    first = None if ids is None else _first_id(ids, size.nodes)
    if first is not None:
        return written(np.arange(first, first + size.nodes))
    if size.is_matrix:
        inside = pc.is_in(ends, written(np.arange(1, size.nodes + 1)))
        raise InputError(
            f"Row {body.row_numbers[pc.index(inside, False).as_py() // 2]} has a node outside the "
            f"declared range of 1 to {size.nodes:,}; correct it."
        )
    distinct = pc.count_distinct(ends).as_py()
    if distinct != size.nodes:
        notes.append(f"The file declares {counted(size.nodes, 'node')} but names {distinct:,}.")
    return None


def _first_id(ids: Ints, nodes: int) -> int | None:
    """Return 0 if the ids are 0-based, 1 if they are 1-based, or None if they are out of range."""
    first = 0 if (ids == 0).any() else 1
    return first if ids.min(initial=1) >= 0 and int(ids.max(initial=0)) < first + nodes else None
