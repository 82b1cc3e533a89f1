"""Layouts in which a row is not one node pair: surveys, and cells that hold lists."""

import numpy as np

from asm_core.reading import limits
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.meaning.nobody import blank_out_nobody
from asm_core.reading.messages import listed, quoted
from asm_core.reading.options import LIST_MARKS, ReadOptions
from asm_core.reading.tables.cells import blank, flags, joined, matching, pc
from asm_core.reading.tables.column_names import names_probability
from asm_core.reading.tables.evidence import sample_of

_BRACKETED, _WRAPPING = r"^\[.*\]$|^\{.*\}$", " []{}'\""
_AFTER_AN_ADDRESS, _BREAK = r"(@[^\s,;<>]+>)\s*[,;]", "\x1f"


def one_pair_a_row(table: EdgeTable, options: ReadOptions) -> None:
    if table.format in ("edges", "adjacency"):
        blank_out_nobody(table, bool(options.verbatim))
    if len(table.targets) > 1:
        _stack_targets(table)
    if table.format == "edges" and options.lists is None:
        _split_after_addresses(table)
    mark = options.lists or (_list_mark(table) if table.format == "edges" else "none")
    if LIST_MARKS[mark]:
        table.notes.append(f"Cells hold several people, parted by {mark}s.")
        table.may_be_blank = True
        for end in table.ends:
            _split(table, end, LIST_MARKS[mark])
    nobody = blank(table.columns[table.target])
    if table.may_be_blank and nobody.any():
        people = pc.unique(table.columns[table.source].filter(nobody))
        table.loners.append(people)
        table.keep(np.flatnonzero(~nobody))
        if alone := people.filter(~(blank(people) | flags(pc.is_in(people, table.people)))):
            table.notes.append(f"Kept as people with no tie: {listed(alone.to_pylist(), 3)}.")


def _stack_targets(table: EdgeTable) -> None:
    """Unpivot to one row per target. Non-probability columns describe the source: ignore them."""
    rows, width = len(table), len(table.targets)
    limits.CELLS.check(rows * width * (2 + len(table.further)))
    row_by_row = np.arange(rows * width).reshape(width, -1).T.ravel()
    cells = joined(map(table.columns.pop, table.targets)).take(row_by_row)
    table.keep(row_by_row % rows)
    table.roles |= {name: "" for name in table.further if not names_probability(name)}
    table.columns[table.target], table.targets = cells, (table.target,)


def _split_after_addresses(table: EdgeTable) -> None:
    """Split cells such as `"Lee, Ann" <ann@a.org>, <bo@a.org>`, whose names may hold commas."""
    for end in table.ends:
        if matching(sample_of(table.columns[end]), _AFTER_AN_ADDRESS).any():
            table.notes.append("Cells hold several people, each ending in an address.")
            cells = table.columns[end]
            table.columns[end] = pc.replace_substring_regex(
                cells, _AFTER_AN_ADDRESS, r"\1" + _BREAK
            )
            _split(table, end, _BREAK)


def _list_mark(table: EdgeTable) -> str:
    """Detect the delimiter of lists within cells, chiefly from parts that also occur alone."""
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
            table.notes.doubt("lists", cause, {"They are several people": {"lists": name}})
            break
    return "none"


def _split(table: EdgeTable, end: str, mark: str) -> None:
    cells = table.columns[end]
    limits.EDGES.check(len(cells) + (pc.sum(pc.count_substring(cells, mark)).as_py() or 0))
    lists = pc.split_pattern(cells, mark)
    rows = np.asarray(pc.list_parent_indices(lists))
    limits.CELLS.check(len(rows) * len(table.columns))
    parts = pc.utf8_trim_whitespace(lists.values)
    parts = pc.if_else(matching(cells, _BRACKETED)[rows], pc.utf8_trim(parts, _WRAPPING), parts)
    # Drop the empty parts that stray delimiters leave, but keep the row of an empty cell.
    kept = ~blank(parts) | (np.bincount(rows, ~blank(parts), len(cells)) == 0)[rows]
    table.keep(rows[kept])
    table.columns[end] = parts.filter(kept)
