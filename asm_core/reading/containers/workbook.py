"""Excel reader. One sheet of the workbook becomes a grid."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, takewhile
from typing import Any

from asm_core.errors import InputError, cause_of
from asm_core.reading import limits
from asm_core.reading.containers.xml_walk import walk_xml
from asm_core.reading.messages import Notes, listed, not_among, quoted
from asm_core.reading.tables.column_names import names_both_ends
from asm_core.reading.tables.grid import Grid

_MOST_ROWS = 1_048_576  # Excel's own limit
_STRICT = b"purl.oclc.org/ooxml/"
_STRICT_NAME = re.compile(re.escape(_STRICT) + rb"(\w+)/")
_USUAL_NAME = rb"schemas.openxmlformats.org/\1/2006/"
_OTHER_SHEET = re.compile(r"node|vert|people|read ?me|note|about|info|cover|instruction", re.I)


def read_sheet(
    data: bytes, wanted: str | None, telling_names: str, notes: Notes
) -> tuple[Grid, tuple[str, ...], str]:
    """Return a sheet's grid, the names of all the sheets, and the name of the one read.

    Unless `wanted` names a sheet, one whose name matches the regex `telling_names` is preferred.
    """
    import openpyxl

    try:
        file = _checked(data)
        book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        if wanted and wanted not in sheets:
            raise not_among("sheet", wanted, list(sheets))
        scores = {} if wanted else {name: _promise(sheets[name], telling_names) for name in sheets}
        chosen = wanted or max(scores, key=scores.__getitem__)
        grid = Grid.from_rows(_rows(sheets[chosen]))
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever a damaged part happens to cause
        raise InputError(
            f"The workbook is damaged ({cause_of(error)}); save it again, or as CSV."
        ) from None
    if not len(grid):
        raise InputError(f"The sheet {quoted(chosen)} is empty; choose another sheet.")
    if others := [name for name in sheets if name != chosen]:
        notes.append(f"Read the sheet {quoted(chosen)}; the workbook also has {listed(others)}.")
    notes.doubt_sheet(chosen, [n for n in scores if n != chosen and scores[n] == scores[chosen]])
    return _without_comments(grid, notes), tuple(sheets), chosen


def _checked(data: bytes) -> io.BytesIO:
    """Check the workbook's size and XML, as openpyxl sets no limits of its own.

    "Strict Open XML" is rewritten to use the usual namespaces, the only ones that openpyxl knows.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.BYTES.check(sum(part.file_size for part in archive.infolist()))
        parts = {p.filename: archive.open(p).read(p.file_size) for p in archive.infolist()}
    is_strict, usual = _STRICT in parts["xl/workbook.xml"], io.BytesIO()
    with zipfile.ZipFile(usual, "w") as archive:
        for name, content in parts.items():
            if name.lower().endswith((".xml", ".rels")):
                walk_xml(content)
            if is_strict:
                archive.writestr(name, _STRICT_NAME.sub(_USUAL_NAME, content))
    return usual if is_strict else io.BytesIO(data)


def _promise(sheet: Any, telling_names: str) -> tuple[bool, ...]:
    """Return a sort key for how likely a sheet is to be the intended one."""
    top = [row for _, row in islice(_rows(sheet), 20)]
    return (
        any(sum(map(bool, row)) > 1 for row in top),
        sheet.sheet_state == "visible",
        bool(re.search(telling_names, sheet.title, re.I)),
        any(names_both_ends(row[:50]) for row in top),
        not _OTHER_SHEET.search(sheet.title),
        bool(top),
    )


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    size = 0
    for row_number, cells in enumerate(sheet.iter_rows(), 1):
        if row_number > _MOST_ROWS:
            raise InputError(
                f"The sheet has more than Excel's limit of {_MOST_ROWS:,} rows; save it as CSV."
            )
        row = ["" if cell.value is None else _shown(cell) for cell in cells]
        size += sum(map(len, row)) + 8 * len(row)  # many cells can share one long text
        limits.BYTES.check(size)
        if any(row):
            yield row_number, row


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e18:
        value = int(value)
    if type(value) is int and re.fullmatch("0{2,30}", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # 7 shown as 007
    return str(value).removesuffix(" 00:00:00") if cell.is_date else str(value)


def _without_comments(grid: Grid, notes: Notes) -> Grid:
    top = map(" ".join, grid.top(min(20, len(grid) - 1)))
    comments = tuple(takewhile(lambda text: re.match(r"[#%] ", text), top))
    if not comments or names_both_ends(grid.row(len(comments) - 1)):
        return grid
    notes.append(f"Skipped the comments above the table: {listed(comments)}.")
    return replace(grid.below(len(comments)), comments=comments)
