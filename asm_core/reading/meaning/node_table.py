"""A table of people beside the ties, which gives names and those who have no tie."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import PurePosixPath

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.containers.archives import PEOPLE_TITLE
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.messages import counted, quoted
from asm_core.reading.tables.cells import Cells, among, blank, is_number, pc
from asm_core.reading.tables.column_names import names_both_ends, names_nodes
from asm_core.reading.tables.evidence import Column
from asm_core.reading.tables.grid import Grid

_NAME = re.compile(r"(full|display|user|screen)?[ _]?name|label", re.I)


def add_listed_people(
    table: EdgeTable, wanted: str | None, others: Sequence[str], grid_of: Callable[[str], Grid]
) -> None:
    """Adds the people that one of the `others`, the file's unread sheets or members, lists."""
    if wanted and wanted != "none" and wanted not in others:
        raise InputError(
            f"There is no other sheet or member {quoted(wanted)} to list the people; "
            "choose another, or none."
        )
    titled = [name for name in others if PEOPLE_TITLE.search(PurePosixPath(name).name)]
    if wanted == "none" or not (wanted or (titled and table.declared is None)):
        return
    title = wanted or titled[0]
    try:
        table.declared, table.labels = _take_people(table, grid_of(title)), ()
        table.notes.append(f"Took {counted(len(table.declared), 'node')} from {quoted(title)}.")
    except InputError as error:
        if wanted:
            raise
        table.notes.append(f"{quoted(title)} was not used as a list of people. {error}")


def _take_people(table: EdgeTable, grid: Grid) -> Cells:
    """Takes the names and addresses from a list of people, and gives their ids."""
    limits.NODES.check(len(grid))
    ends = Column(table.people)
    shares = [ends.share_in(Column(grid.column(at))) for at in range(min(grid.widest, 20))]
    if max(shares, default=0) < 0.5 or names_both_ends(grid.row(0)):
        raise InputError("No column of it holds the people that the ties name; choose another.")
    id_place = shares.index(max(shares))
    ids = Column(grid.column(id_place)).cells
    tops = [at for at, cell in enumerate(ids[:3].to_pylist()) if _is_heading(cell, ends)]
    header, first = (grid.row(tops[-1]), tops[-1] + 1) if tops else ([], 0)
    ids, columns = ids[first:], [grid.below(first).column(at) for at in range(len(shares))]
    names = [columns[at] for at, heading in enumerate(header[:20]) if _NAME.fullmatch(heading)]
    if not header and len(columns) == 2 and ends.is_numeric:
        names = [columns[1 - id_place]]
    names.sort(key=lambda cells: -len(pc.unique(cells)))
    mail = [cells for cells in columns if Column(cells).holds_addresses]

    def by_id(columns: list[Cells], mark: str = "") -> dict[str, str]:
        pairs = zip(ids.to_pylist(), columns[0].to_pylist(), strict=True) if columns else ()
        return {node: text for node, text in reversed([*pairs]) if text and mark in text}

    table.names |= by_id(names)
    table.addresses |= by_id(mail, "@")
    return pc.unique(ids.filter(~blank(ids)))


def _is_heading(cell: str, ends: Column) -> bool:
    has_word = (names_nodes(cell) or "mail" in cell.lower()) and not re.search(r"[@\d]", cell)
    stands_out = has_word or (ends.is_numeric and not is_number(cell))
    return stands_out and not among(ends.cells, [cell]).any()
