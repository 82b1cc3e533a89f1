"""A table of people beside the ties, which gives names and those who have no tie."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.containers.archives import PEOPLE_TITLE
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.messages import Notes, counted, quoted
from asm_core.reading.tables.cells import Cells, among, blank, is_number, joined, pc
from asm_core.reading.tables.column_names import names_both_ends, names_nodes
from asm_core.reading.tables.evidence import Column
from asm_core.reading.tables.grid import Grid

_NAME = re.compile(r"(full|display|user|screen)?[ _]?name|label", re.I)


def with_node_table(
    table: EdgeTable,
    wanted: str | None,
    others: Sequence[str],
    grid_of: Callable[[str], Grid],
    notes: Notes,
) -> EdgeTable:
    """`others` are the sheets or members that were not read."""
    if wanted and wanted != "none" and wanted not in others:
        raise InputError(
            f"There is no other sheet or member {quoted(wanted)} to list the people; "
            "choose another, or none."
        )
    titled = [name for name in others if PEOPLE_TITLE.search(PurePosixPath(name).name)]
    if wanted == "none" or not (wanted or (titled and table.declared is None)):
        return table
    title = wanted or titled[0]
    try:
        ids, names, addresses = _people(grid_of(title), table)
    except InputError as error:
        if wanted:
            raise
        notes.append(f"{quoted(title)} was not used as a list of people. {error}")
        return table
    notes.append(f"Took {counted(len(ids), 'node')} from {quoted(title)}.")
    return replace(
        table, declared=ids, names=names, labels=None, addresses={**table.addresses, **addresses}
    )


def _people(grid: Grid, table: EdgeTable) -> tuple[Cells, list[str], dict[str, str]]:
    """Their ids, their names, and their addresses by id."""
    limits.NODES.check(len(grid))
    ends = Column(joined([table.columns[table.source], table.columns[table.target]]))
    columns = [grid.column(index) for index in range(min(grid.widest, 20))]
    shares = [ends.share_in(Column(cells)) for cells in columns]
    if max(shares, default=0) < 0.5 or names_both_ends(grid.row(0)):
        raise InputError("No column of it holds the people that the ties name; choose another.")
    ids = Column(columns[int(np.argmax(shares))]).cells
    top = ids[:3].to_pylist()
    is_numbered = ends.is_numeric
    heads = [
        (
            (names_nodes(cell) or "mail" in cell.lower())
            and "@" not in cell
            and not re.search(r"\d", cell)
        )
        or (is_numbered and not is_number(cell))
        for cell in top
    ]
    first = max(
        (
            at + 1
            for at, cell in enumerate(top)
            if heads[at] and not among(ends.cells, [cell]).any()
        ),
        default=0,
    )
    header = grid.row(first - 1) if first else []
    shown = [index for index, title in enumerate(header[:20]) if _NAME.fullmatch(title)]
    if not header and len(columns) == 2 and is_numbered:
        shown = [1 - int(np.argmax(shares))]
    ids = ids[first:]
    rows = np.sort(np.unique(np.asarray(ids.dictionary_encode().indices), return_index=True)[1])
    rows = rows[~blank(ids)[rows]]
    names = max(
        (columns[index][first:] for index in shown),
        key=lambda cells: pc.count_distinct(cells).as_py(),
        default=ids,
    )
    mail = next((cells[first:] for cells in columns if Column(cells[first:]).holds_addresses), None)
    ids = ids.take(rows)
    pairs = zip(ids.to_pylist(), mail.take(rows).to_pylist(), strict=True) if mail else ()
    return ids, names.take(rows).to_pylist(), {label: to for label, to in pairs if "@" in to}
