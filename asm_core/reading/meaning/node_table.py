"""A node table that accompanies the edges, and supplies names and isolated nodes."""

import re
from pathlib import PurePosixPath

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.containers.archives import PEOPLE_TITLE
from asm_core.reading.containers.opening import open_list
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.messages import Notes, counted, not_among, quoted
from asm_core.reading.options import ReadOptions, Source
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import Cells, among, blank, is_number, pc
from asm_core.reading.tables.evidence import Column
from asm_core.reading.tables.grid import Grid
from asm_core.reading.tables.roles import Role, Table
from asm_core.reading.tables.separators import split_line

_NAME = re.compile(r"(full|display|user|screen)?[ _]?name|label", re.I)
_is_own = named.any_of(named.names_detail, named.is_unnamed)
_UNUSED = {"Do not use the list of people": {"nodes": "none"}}
_ADDRESSES = Role("details", "each person's own address", "ends", _is_own, lambda name: _UNUSED)


def add_listed_people(
    table: EdgeTable, source: Source, options: ReadOptions, others: list[str]
) -> None:
    """Add the nodes listed in one of `others`, the file's unread sheets or archive members."""
    wanted = options.nodes
    if wanted and wanted != "none" and wanted not in others:
        raise not_among("list", wanted, [*others, "none"])
    titled = [name for name in others if PEOPLE_TITLE.search(PurePosixPath(name).name)]
    if wanted == "none" or not (wanted or (titled and table.declared is None)):
        return
    title = wanted or titled[0]
    try:
        grid = open_list(source, ReadOptions(encoding=options.encoding, sheet=title), "", Notes())
        table.declared, table.labels = _take_people(table, grid), ()
        table.notes.append(f"Took {counted(len(table.declared), 'node')} from {quoted(title)}.")
    except InputError as error:
        if wanted:
            raise
        table.notes.append(f"{quoted(title)} was not used as a list of people. {error}")


def _take_people(table: EdgeTable, grid: Grid) -> Cells:
    """Copy the names and addresses from a node table into `table`, and return the node ids."""
    limits.NODES.check(len(grid))
    ends = Column(table.people)
    shares = [ends.share_in(Column(grid.column(at))) for at in range(min(grid.widest, 20))]
    if max(shares, default=0) < 0.5 or named.names_both_ends(grid.row(0)):
        raise InputError("No column of it holds the people that the ties name; choose another.")
    id_place = shares.index(max(shares))
    top = Column(grid.column(id_place)).cells[:3].to_pylist()
    first = max((at + 1 for at, cell in enumerate(top) if _is_heading(cell, ends)), default=0)
    header = grid.row(first - 1)[:20] if first else _header_in_comment(grid)[:20]
    people = Table(grid.below(first).named_columns(header, len(shares)), table.notes)
    columns, ids = list(people.columns), people[list(people.columns)[id_place]]
    names = [columns[at] for at, heading in enumerate(header) if _NAME.fullmatch(heading)]
    if not header and len(columns) == 2 and ends.is_numeric:
        names = [columns[1 - id_place]]
    name = max(names, key=lambda name: len(pc.unique(people.columns[name])), default="")
    mails = [name for name in columns if name != ids.name and people[name].holds_addresses]
    mail = ids.name if ids.holds_addresses else people.choose(_ADDRESSES, mails, lambda *_: True)
    for details, column, mark in ((table.names, name, ""), (table.addresses, mail, "@")):
        texts = people.columns[column].to_pylist() if column else ()
        pairs = [*zip(ids.cells.to_pylist(), texts, strict=False)]
        details |= {node: text for node, text in reversed(pairs) if text and mark in text}
    return pc.unique(ids.cells.filter(~blank(ids.cells)))


def _header_in_comment(grid: Grid) -> list[str]:
    """Return the last comment's cells if they look like a header, as in Netzschleuder's files."""
    comment = "".join(grid.comments[-1:]).lstrip("#% ")
    cells = [cell.strip() for cell in split_line(comment, grid.separator or "comma")]
    return cells if len(cells) == grid.usual_width and any(map(_NAME.fullmatch, cells)) else []


def _is_heading(cell: str, ends: Column) -> bool:
    has_word = named.names_nodes(cell) or "mail" in cell.lower()
    has_word = has_word and not re.search(r"[@\d]", cell)
    stands_out = has_word or (ends.is_numeric and not is_number(cell))
    return stands_out and not among(ends.cells, [cell]).any()
