"""Layouts in which a row is not one pair of people: surveys, and lists in a cell."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from asm_core.reading import limits
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.meaning.nobody import with_nobody_blank
from asm_core.reading.messages import Notes, doubt, listed, quoted
from asm_core.reading.options import LIST_MARKS, ReadOptions
from asm_core.reading.tables.cells import Cells, blank, joined, matching, pc
from asm_core.reading.tables.column_names import names_probability
from asm_core.reading.tables.evidence import sample_of

_BRACKETED, _WRAPPING = r"^\[.*\]$|^\{.*\}$", " []{}'\""


def one_pair_a_row(table: EdgeTable, options: ReadOptions, notes: Notes) -> EdgeTable:
    if table.format in ("edges", "adjacency"):
        table = with_nobody_blank(table, bool(options.verbatim), notes)
    table = _stacked(table)
    mark = options.lists or (_list_mark(table, notes) if table.format == "edges" else "none")
    if LIST_MARKS[mark]:
        notes.append(f"Cells hold several people, parted by {mark}s.")
        for end in table.ends:
            table = _split(table, end, LIST_MARKS[mark])
        table = replace(table, may_be_blank=True)
    nobody = blank(table.columns[table.target])
    if not table.may_be_blank or not nobody.any():
        return table
    people = table.columns[table.source].filter(nobody)
    people, table = people.filter(~blank(people)), table.taking(np.flatnonzero(~nobody))
    tied = table.people
    if alone := pc.unique(people.filter(pc.invert(pc.is_in(people, tied)))).to_pylist():
        notes.append(f"Kept as people with no tie: {listed(alone, 3)}.")
    return table.with_loners(people)


def _stacked(table: EdgeTable) -> EdgeTable:
    """Makes a row for each target. The other columns describe the person, and are set aside."""
    if not table.more_targets:
        return table
    targets = (table.target, *table.more_targets)
    limits.CELLS.check(len(table) * len(targets) * (2 + len(table.further)))
    row_by_row = np.arange(len(table) * len(targets)).reshape(len(targets), -1).T.ravel()
    cells = joined(table.columns[name] for name in targets).take(row_by_row)
    rest = {name: cells for name, cells in table.columns.items() if name not in targets}
    stacked = replace(table, columns=rest, more_targets=()).taking(row_by_row % len(table))
    personal = [name for name in stacked.further if not names_probability(name)]
    return stacked.with_columns({table.target: cells}).having_used(*personal)


def _list_mark(table: EdgeTable, notes: Notes) -> str:
    """Names the mark that parts people in a cell, if the parts are people elsewhere too."""
    sources, targets = (pc.unique(sample_of(table.columns[end])).to_pylist() for end in table.ends)
    for name in ("pipe", "semicolon", "comma", "space"):
        mark = LIST_MARKS[name]
        marked = [cell for cell in dict.fromkeys(targets + sources) if mark in cell]
        if not marked:
            continue
        parts = {part.strip(_WRAPPING) for cell in marked for part in cell.split(mark)} - {""}
        single = {cell.strip(_WRAPPING) for cell in sources + targets if mark not in cell}
        known = len(parts & single) / max(len(parts), 1)
        in_sources = [cell for cell in sources if mark in cell]
        if set(in_sources) & set(targets) and known < 1:
            continue
        are_addresses = all(part.count("@") == 1 for part in parts)
        is_unusual = name in ("pipe", "semicolon") and not in_sources and (known or len(marked) > 1)
        is_known = known == 1 or (len(marked) > 1 and known >= (0.75 if name == "space" else 0.5))
        if is_known or are_addresses or is_unusual:
            return name
        if name != "space" and not in_sources and (known or len(marked) > 1):
            cause = f"{quoted(marked[0])} was read as one person, but may be several."
            notes.append(doubt("lists", cause, {"They are several people": {"lists": name}}))
            break
    return "none"


def _split(table: EdgeTable, end: str, mark: str) -> EdgeTable:
    cells: Cells = table.columns[end]
    limits.EDGES.check(len(cells) + (pc.sum(pc.count_substring(cells, mark)).as_py() or 0))
    lists = pc.split_pattern(cells, mark)
    rows = np.asarray(pc.list_parent_indices(lists))
    limits.CELLS.check(len(rows) * len(table.columns))
    parts = pc.utf8_trim_whitespace(lists.values)
    parts = pc.if_else(matching(cells, _BRACKETED)[rows], pc.utf8_trim(parts, _WRAPPING), parts)
    # A stray mark names nobody, but an empty cell keeps its row.
    kept = ~blank(parts) | (np.bincount(rows, ~blank(parts), len(cells)) == 0)[rows]
    return table.taking(rows[kept]).with_columns({end: parts.filter(kept)})
