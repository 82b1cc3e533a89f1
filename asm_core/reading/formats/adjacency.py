"""Adjacency lists without a header: each row is a node, then any number of neighbours."""

from dataclasses import replace

import numpy as np

from asm_core.reading import limits
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.formats.stated_direction import stated_in_comments
from asm_core.reading.messages import Notes
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables.cells import Cells, among, blank, flags, matching, parse_numbers, pc
from asm_core.reading.tables.evidence import Column
from asm_core.reading.tables.grid import Grid
from asm_core.reading.tables.header_row import is_plain_header


def read_adjacency(grid: Grid, options: ReadOptions, notes: Notes) -> EdgeTable | None:
    """Read an adjacency list, or return None if the grid is more likely a table."""
    forced = options.format == "adjacency"
    is_table = options.format or options.header or options.source or options.target
    if not forced and (is_table or options.targets or not _may_be_adjacency(grid)):
        return None
    grid = grid.below(bool(options.header))
    people = grid.column(0)
    if matching(people, ".:$").all():
        people = pc.utf8_slice_codeunits(people, 0, -1)
    limits.EDGES.check(int(grid.lengths.sum()) - len(grid))
    rows = np.repeat(np.arange(len(grid)), grid.lengths - 1)
    within = np.arange(len(rows)) - np.searchsorted(rows, rows)
    contacts = grid.cells.take(grid.starts[rows] + 1 + within)
    if not forced and not _lists_neighbours(grid, people, contacts, notes):
        return None
    notes.append("Read as an adjacency list: on each row, a person and then their contacts.")
    named = ~blank(contacts)
    ends = {"source": people.take(rows[named]), "target": contacts.filter(named)}
    table = EdgeTable(ends, notes, "adjacency", grid.row_numbers[rows[named]], loners=[people])
    return replace(table, header=bool(options.header), stated=stated_in_comments(grid.comments))


def _may_be_adjacency(grid: Grid) -> bool:
    """Return whether each node has one row, and some rows list several neighbours."""
    people = grid.select(slice(1_000)).column(0)
    is_wide = grid.widest > 2 and len(grid) > 1 and not grid.attributes
    is_unique = is_wide and len(pc.unique(people)) == len(people)
    return is_unique and not any(map(is_plain_header, grid.top(20)))


def _lists_neighbours(grid: Grid, people: Cells, contacts: Cells, notes: Notes) -> bool:
    """Return whether the later cells look like nodes too. Raise a doubt on weak evidence."""
    sources, targets = Column(people), Column(contacts)
    if not sources.is_unique or matching(targets.sample, r"^[-+]?\d*[.,]\d|%$").any():
        return False
    first = [cell for cell in grid.row(0)[1:] if cell]
    is_numbered = sources.is_numeric and targets.is_numeric
    recurs = among(people, first).any() or among(contacts[len(first) :], first).any()
    if first and not (recurs or is_numbered):
        return False  # a header or a title
    is_ragged = len(set(grid.lengths[1:1_000].tolist())) > 1 or len(first) + 1 > grid.lengths[1] + 1
    known = targets.share_in(sources)
    if known >= 0.75 and not is_numbered and Column(grid.column(1)).share_in(sources) >= 0.5:
        return is_ragged or Column(grid.column(2)).share_in(sources) >= 0.5
    has_repeats = flags(pc.equal(grid.column(1), grid.column(2)))[grid.lengths > 2].any()
    if is_numbered:
        is_likely = is_ragged or (known == 1 and grid.widest > 3)
    else:  # in space-separated rows, two cells may be one name
        has_numbers = parse_numbers(targets.distinct).valid.any()
        is_likely = is_ragged and grid.widest > 3 and grid.separator != "space" and not has_numbers
    if has_repeats or not is_likely:
        return False
    if not (is_ragged and known >= 0.75 and (grid.widest > 3 or grid.lengths.min() == 1)):
        cause = "Each row was read as a person and all their contacts, but may be one tie."
        notes.doubt("adjacency", cause, {"Each row is one tie": {"format": "edges"}})
    return True
