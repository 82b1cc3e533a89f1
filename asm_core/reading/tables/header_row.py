"""Tell titles and a header from the first edge. A row is given up only on evidence."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from asm_core.reading.messages import Notes, listed, quoted
from asm_core.reading.tables.cells import (
    MISSING,
    among,
    is_number,
    is_whole,
    parse_numbers,
    written,
)
from asm_core.reading.tables.column_names import names_both_ends, names_nodes, names_probability
from asm_core.reading.tables.grid import Grid
from asm_core.reading.tables.separators import MARKS, split_line

_MOST_TITLES = 20
_SAMPLE = slice(500)


def without_titles(grid: Grid, notes: Notes) -> Grid:
    """Move the rows above the table to its comments."""
    top = [grid.row(index) for index in range(min(_MOST_TITLES, len(grid) - 1))]
    count = next((index for index, row in enumerate(top) if names_both_ends(row[:50])), None)
    above = [cell for row in top[:count] if len(row) <= grid.usual_width for cell in row[:2]]
    if count is None or (count and _recurs(above, grid.below(count))):
        count = 0
        while count < len(top) and _is_title(top[count], grid.below(count + 1)):
            count += 1
    titles = [" ".join(filter(None, row)) for row in top[:count]]
    if titles:
        notes.append(f"Skipped the text above the table: {listed(titles)}.")
    return replace(grid.below(count), comments=(*grid.comments, *titles)).without_margin()


def _is_title(row: Sequence[str], body: Grid) -> bool:
    filled = [cell for cell in row if cell]
    width = body.usual_width
    if len(filled) == 1:
        is_count = is_whole(filled[0]) and body.separator == "space"
        return width > 1 and (is_count or not _recurs(filled, body))
    if len(row) == width or is_number(filled[0]) or sum(map(names_nodes, row[:2])) == 2:
        return False
    is_sentence = body.separator == "space" and len(row) > width and not is_number(row[-1])
    stands_apart = _has_numeric_ends(body) and not all(map(is_number, filled[1:]))
    above_header = len(row) < width and len(body) > 1 and _names_numbers(body.row(0), body.below())
    return (is_sentence or stands_apart or above_header) and not _recurs(filled[:2], body)


def has_header(grid: Grid, notes: Notes) -> bool:
    first, body = grid.row(0), grid.below()
    if names_both_ends(first) and not len(body):
        return True
    if not len(body):
        return False
    body = body.select(~(among(body.column(0), first[:1]) & among(body.column(1), first[1:2])))
    ends = [cell for cell in first[:2] if cell]
    if any(map(is_number, ends)):
        return not first[0] and len(first) > 2  # pandas numbers its columns: ",0,1"
    if names_both_ends(first) and (len(first) > 2 or not _recurs(ends, body)):
        return True
    if _recurs(ends, body):
        return any(map(names_probability, first[2:])) and _names_numbers(first, body)
    if _names_numbers(first, body) or _names_ends(first, body) or omits_row_numbers(first, body):
        notes.append(f"The first row, {listed(first)}, was taken as the column names.")
        return True
    notes.append(
        f"The first row, {quoted(' '.join(first))}, was read as a connection. "
        "If it names the columns, switch the header on."
    )
    return False


def header_in_comments(grid: Grid) -> list[str] | None:
    """Column names in the last comment or title, as in SNAP's `# FromNodeId ToNodeId`."""
    for comment in reversed(grid.comments[-3:]):
        for separator in (*MARKS, "space"):
            names = split_line(comment.lstrip("#%/ \t"), separator)
            is_header = names_both_ends(names) or sum(map(names_nodes, names[:2])) == 2
            if is_header and len(names) == grid.usual_width:
                return names
    return None


def omits_row_numbers(header: Sequence[str], body: Grid) -> bool:
    """R leaves its column of row numbers out of the header."""
    if len(header) < 2 or len(body) < 2 or (body.lengths != len(header) + 1).any():
        return False
    if len(header) == 2 and parse_numbers(body.column(2)).valid.all():
        return False  # as likely a weight that the header leaves out
    return bool(body.column(0).equals(written(np.arange(1, len(body) + 1))))


def _recurs(cells: Sequence[str], body: Grid) -> bool:
    texts = [cell for cell in cells if cell]
    return any(among(body.column(index), texts).any() for index in (0, 1))


def _has_numeric_ends(body: Grid) -> bool:
    return bool(len(body) and parse_numbers(body.select(_SAMPLE).block(0, 2)).valid.all())


def _names_numbers(first: Sequence[str], body: Grid) -> bool:
    """Whether a word stands above a column of numbers, other than those of source and target."""
    sample = body.select(_SAMPLE)
    for index, cell in enumerate(first[:50]):
        if len(sample) and not is_number(cell) and cell.lower() not in MISSING:
            numbers = parse_numbers(sample.column(index))
            is_further = index > 1 or (len(first) > 2 and numbers.has_fractions)
            if (
                is_further
                and numbers.valid.any()
                and (numbers.valid | numbers.missing).mean() > 0.5
            ):
                return True
    return False


def _names_ends(first: Sequence[str], body: Grid) -> bool:
    words = [cell[:100] for cell in first[:50] if names_nodes(cell)]
    if _has_numeric_ends(body):
        return len(body) > 2 or bool(words) or list(first[:2]) in (["u", "v"], ["i", "j"])
    # "Customer A" heads a column only if the labels are not "Customer C" and the like.
    stems = tuple(re.sub(r"[\W_]*(\d+|(?<=[\W_])\w)$", "", word).lower() for word in words)
    labels = body.select(_SAMPLE).block(0, 2).to_pylist()
    return len(words) > 1 and not any(label.lower().startswith(stems) for label in labels)
