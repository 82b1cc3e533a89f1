"""A Parquet table as a grid, with its column names on the first row."""

from __future__ import annotations

import io
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.messages import cause
from asm_core.reading.tables.cells import Cells, joined, pc, to_cells
from asm_core.reading.tables.grid import Grid


def read_parquet(data: bytes) -> Grid:
    import pyarrow.parquet as pq

    try:
        about = pq.read_metadata(io.BytesIO(data))
        _check_size(about)
        # Text stays coded until its size is known: many rows can share one long text.
        coded = [about.schema.column(index).path for index in range(about.num_columns)]
        table = pq.ParquetFile(io.BytesIO(data), read_dictionary=coded).read()
        names = [name for name in table.column_names if not name.startswith("__index_level_")]
        parts = [table.column(table.column_names.index(name)).chunks for name in names]
        limits.BYTES.check(sum(_text_bytes(chunk) for chunks in parts for chunk in chunks))
        columns = [
            joined([to_cells([name]), *map(_as_text, chunks)])
            for name, chunks in zip(names, parts, strict=True)
        ]
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise InputError(f"The Parquet file is damaged ({cause(error)}).") from None
    if not columns:
        raise InputError("The Parquet file has no columns.")
    rows = len(table) + 1
    row_by_row = np.arange(rows * len(columns)).reshape(len(columns), rows).T.ravel()
    return Grid.from_cells(
        joined(columns).take(row_by_row), np.full(rows, len(columns)), np.arange(rows)
    )


def _check_size(about: Any) -> None:
    groups = [about.row_group(index) for index in range(about.num_row_groups)]
    limits.EDGES.check(about.num_rows)
    limits.COLUMNS.check(about.num_columns)
    limits.BYTES.check(sum(group.total_byte_size for group in groups))
    values = (group.column(at).num_values for group in groups for at in range(group.num_columns))
    limits.CELLS.check(sum(values))


def _is_list(values: Any) -> bool:
    return bool(pa.types.is_list(values.type) or pa.types.is_large_list(values.type))


def _text_bytes(values: Any) -> int:
    if _is_list(values):
        return _text_bytes(values.values)
    if not pa.types.is_dictionary(values.type):
        return 0
    lengths = pc.binary_length(_as_text(values.dictionary)).take(values.indices)
    return int(pc.sum(lengths).as_py() or 0)


def _as_text(values: Any) -> Cells:
    if _is_list(values):
        lists = pa.LargeListArray.from_arrays(values.offsets, _as_text(values.values))
        return pc.binary_join(lists, "|").fill_null("")
    if pa.types.is_floating(values.type) and pc.all(pc.equal(pc.round(values), values)).as_py():
        with suppress(pa.ArrowInvalid):
            values = values.cast(pa.int64())  # ids, which a float would write as 1e+10
    try:
        return values.cast(pa.string()).fill_null("")
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):
        return to_cells([""] * len(values))
