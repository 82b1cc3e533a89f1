"""Opening of any source as text or as a sheet, shared by graph, cost and report files."""

from typing import NamedTuple

from asm_core.reading.containers.archives import unpack
from asm_core.reading.containers.encodings import decode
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
    has_header: bool = False  # guaranteed by the format, as in Parquet


def open_source(source: Source, options: ReadOptions, sheet_names: str, notes: Notes) -> Opened:
    """Unpack and decode a file. `sheet_names` is a regex for the sheet to prefer."""
    data, members, member = unpack(source, options.sheet, notes)
    if data.startswith(b"PK\x03\x04"):
        wanted = None if members else options.sheet
        grid, sheets, sheet = read_sheet(data, wanted, sheet_names, notes)
        return Opened(grid, None, members or sheets, member or sheet)
    if data.startswith(b"PAR1\x15"):
        from asm_core.reading.containers.parquet import read_parquet  # slow to import

        return Opened(read_parquet(data, notes), None, members, member or None, True)
    return Opened(*decode(data, options.encoding, notes), members, member or None)


def open_list(source: Source, options: ReadOptions, sheet_names: str, notes: Notes) -> Grid:
    """Open a table that has one node per row."""
    content = open_source(source, options, sheet_names, notes).content
    return split_text(content, None, Notes(), 1) if isinstance(content, str) else content
