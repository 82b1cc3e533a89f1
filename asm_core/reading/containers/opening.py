"""Opens any source as text or as a sheet, for graphs, costs and reports alike."""

from __future__ import annotations

from typing import NamedTuple

from asm_core.reading.containers.archives import unpack
from asm_core.reading.containers.encodings import decode
from asm_core.reading.containers.parquet import read_parquet
from asm_core.reading.containers.workbook import read_sheet
from asm_core.reading.messages import Notes
from asm_core.reading.options import ReadOptions, Source
from asm_core.reading.tables.delimited import split_text
from asm_core.reading.tables.grid import Grid


class Opened(NamedTuple):
    content: str | Grid
    encoding: str | None
    sheets: tuple[str, ...]
    sheet: str | None
    has_header: bool = False  # by its format's own rules


def open_source(source: Source, options: ReadOptions, sheet_names: str, notes: Notes) -> Opened:
    """Unpacks and decodes a file. `sheet_names` is a pattern for the sheet to prefer."""
    content = unpack(source, options.sheet, notes)
    if not content.is_workbook and content.data.startswith(b"PAR1\x15"):
        grid = read_parquet(content.data, notes)
        return Opened(grid, None, content.members, content.member, True)
    if not content.is_workbook:
        text, encoding = decode(content.data, options.encoding, notes)
        return Opened(text, encoding, content.members, content.member)
    wanted = None if content.members else options.sheet
    grid, sheets, sheet = read_sheet(content.data, wanted, sheet_names, notes)
    return Opened(grid, None, content.members or sheets, content.member or sheet)


def open_list(source: Source, options: ReadOptions, sheet_names: str, notes: Notes) -> Grid:
    """Opens a table that has one person on each row."""
    content = open_source(source, options, sheet_names, notes).content
    return split_text(content, None, [], label_columns=1) if isinstance(content, str) else content
