"""Parquet reader. The table becomes a grid with the column names in its first row."""

import io
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from asm_core.errors import InputError, cause_of
from asm_core.reading import limits
from asm_core.reading.messages import Notes, quoted
from asm_core.reading.tables.cells import Cells, joined, pc, to_cells
from asm_core.reading.tables.grid import Grid

_WIDTHS = {"BOOLEAN": 4, "INT32": 4, "FLOAT": 4, "BYTE_ARRAY": 4, "INT96": 12}  # else 8 bytes
_PLACE_BYTES = 12  # for each cell's offset and index in the grid
_UUID = r"^(.{8})(.{4})(.{4})(.{4})(.{12})$"


def read_parquet(data: bytes, notes: Notes) -> Grid:
    try:
        file = pq.ParquetFile(io.BytesIO(data))
        names = file.schema_arrow.names
        kept = [at for at, name in enumerate(names) if not name.startswith("__index_level_")]
        parts = [[to_cells([names[at]])] for at in kept]
        size = _size_without_text(file.metadata)
        for group in range(file.metadata.num_row_groups):
            batches = []
            for batch in _batches(data, file.metadata, group):
                size += sum(map(_text_bytes, batch.columns))
                limits.BYTES.check(size)
                batches.append(batch)
            for at, cells in zip(kept, parts, strict=True):
                cells += [_column(names[at], batch.column(at), notes) for batch in batches]
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise InputError(
            f"The Parquet file is damaged ({cause_of(error)}); export it again, or as CSV."
        ) from None
    if not parts:
        raise InputError("The Parquet file has no columns; export it with a source and a target.")
    cells = joined(part for column in parts for part in column)
    rows, width = len(cells) // len(parts), len(parts)
    row_by_row = np.arange(len(cells), dtype=np.int32).reshape(width, rows).T.ravel()
    return Grid.from_cells(cells.take(row_by_row), np.full(rows, width), np.arange(rows))


def _size_without_text(metadata: Any) -> int:
    """Estimate the unpacked size, text excluded, from the metadata, and check the limits."""
    limits.EDGES.check(metadata.num_rows)
    limits.COLUMNS.check(metadata.num_columns)
    groups = [metadata.row_group(index) for index in range(metadata.num_row_groups)]
    limits.BYTES.check(sum(group.total_byte_size for group in groups))
    size = cells = 0
    for at in range(metadata.num_columns):
        column, values = metadata.schema.column(at), sum(g.column(at).num_values for g in groups)
        is_fixed = column.physical_type == "FIXED_LEN_BYTE_ARRAY"
        width = column.length if is_fixed else _WIDTHS.get(column.physical_type, 8)
        size += values * (width + _PLACE_BYTES)
        cells += values
    limits.CELLS.check(cells)
    limits.BYTES.check(size)
    return size


def _batches(data: bytes, metadata: Any, group: int) -> Iterator[Any]:
    """Read a row group with its strings dictionary-encoded, as many rows can share a long one.

    Arrow cannot read the DELTA encodings as dictionaries. DELTA_BYTE_ARRAY shares prefixes, so
    row groups that use it are read in batches small enough for the byte limit.
    """
    chunks = [metadata.row_group(group).column(at) for at in range(metadata.num_columns)]
    coded = [at for at, chunk in enumerate(chunks) if "DELTA" not in "".join(chunk.encodings)]
    longest = sum(c.total_uncompressed_size for c in chunks if "DELTA_BYTE_ARRAY" in c.encodings)
    rows = min(metadata.row_group(group).num_rows, limits.BYTES.most // max(longest, 1))
    file = pq.ParquetFile(io.BytesIO(data), metadata=metadata, read_dictionary=coded)
    batches: Iterator[Any] = file.iter_batches(max(rows, 1), [group])
    return batches


def _is_list(values: Any) -> bool:
    return bool(pa.types.is_list(values.type) or pa.types.is_large_list(values.type))


def _text_bytes(values: Any) -> int:
    if _is_list(values):
        return _text_bytes(values.values)
    if not pa.types.is_dictionary(values.type):
        is_plain = pa.types.is_primitive(values.type) or pa.types.is_fixed_size_binary(values.type)
        return 0 if is_plain else int(values.nbytes)
    lengths = pc.binary_length(_as_text(values.dictionary)).take(values.indices)
    return int(pc.sum(lengths).as_py() or 0)


def _column(name: str, values: Any, notes: Notes) -> Cells:
    """Return a column as text, with a note if it cannot be converted faithfully."""
    try:
        return _as_text(values)
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):
        is_time = pa.types.is_timestamp(values.type)  # Windows may have no time zone database
    fault = "is in UTC, as its zone is unknown here" if is_time else "is not text, so it is empty"
    notes.append(f"The column {quoted(name)} {fault}.")
    if is_time:
        return _as_text(values.cast(pa.timestamp(values.type.unit)))
    return to_cells([""] * len(values))


def _as_text(values: Any) -> Cells:
    if isinstance(values, pa.ExtensionArray):
        is_uuid, values = values.type.extension_name == "arrow.uuid", values.storage
        return _as_hex(values) if is_uuid else _as_text(values)
    if _is_list(values):
        lists = pa.LargeListArray.from_arrays(values.offsets, _as_text(values.values))
        return pc.binary_join(lists, "|").fill_null("")
    if pa.types.is_float16(values.type):  # use the shortest repr, or 0.1 would be 0.09998
        halves = values.to_numpy(zero_copy_only=False).astype(np.float16)
        values = pa.array(halves.astype("U12").astype(float), from_pandas=True)
    if pa.types.is_floating(values.type) and pc.all(pc.equal(pc.round(values), values)).as_py():
        with suppress(pa.ArrowInvalid):
            values = values.cast(pa.int64())  # ids, which a float would write as 1e+10
    try:
        return values.cast(pa.string()).fill_null("")
    except pa.ArrowInvalid:
        if "binary" not in str(values.type):
            raise
        return _as_hex(values)


def _as_hex(values: Any) -> Cells:
    cells = to_cells([value.hex() if value else "" for value in values.to_pylist()])
    return pc.replace_substring_regex(cells, _UUID, r"\1-\2-\3-\4-\5")
