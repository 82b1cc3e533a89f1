import io
import uuid

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from asm_core.reading import limits
from asm_core.reading.containers import parquet

ENDS = {"source": ["ann", "bo", "cy"], "target": ["bo", "cy", "di"]}
TIES = set(zip(*ENDS.values(), strict=True))


def saved(table, **how):
    pq.write_table(pa.table(table), file := io.BytesIO(), **how)
    return file.getvalue()


@pytest.mark.parametrize("group", [1, 3])
@pytest.mark.parametrize("coding", ["DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY", "PLAIN", None])
@pytest.mark.parametrize("extra", [None, [["x"], [], ["y", "z"]], [{"a": "x"}, None, {"a": "y"}]])
def test_any_coding_and_nesting_across_row_groups(read, arcs, group, coding, extra):
    how = {"use_dictionary": False, "column_encoding": coding} if coding else {}
    data = saved(ENDS | ({"tags": extra} if extra else {}), row_group_size=group, **how)
    assert set(arcs(read(data, directed=True))) == TIES


def test_half_floats_and_repeated_names(read, arcs):
    halves = pa.array(np.array([0.1, 0.5, 1], np.float16))
    table = pa.table([*ENDS.values(), halves, [0.2] * 3], names=[*ENDS, "p", "p"])
    assert arcs(read(saved(table)))["ann", "bo"] == (0.1, 0.2)


@pytest.mark.parametrize("kind", [pa.uuid(), pa.binary(16)])
def test_uuids(read, kind):
    ids = [uuid.UUID(int=2**127 + n) for n in range(3)]
    ends = (pa.array([each.bytes for each in part], kind) for part in (ids[:2], ids[1:]))
    data = saved(dict(zip(ENDS, ends, strict=True)))
    assert read(data).network.labels == tuple(map(str, ids))


@pytest.mark.parametrize("column", [[7] * 20_000, pa.array([b"x" * 900] * 900, pa.binary(900))])
def test_fixed_widths_are_refused_before_reading(refusal, monkeypatch, column):
    monkeypatch.setattr(limits.BYTES, "most", 500_000)
    monkeypatch.setattr(parquet, "_batches", None)
    assert "bytes unpacked" in refusal(saved({"source": column, "target": column}))


@pytest.mark.parametrize(
    "how", [{}, {"use_dictionary": False, "column_encoding": "DELTA_BYTE_ARRAY"}]
)
def test_shared_text_is_refused_before_it_is_all_unpacked(refusal, monkeypatch, how):
    monkeypatch.setattr(limits.BYTES, "most", 500_000)
    sizes, measure = [], parquet._text_bytes
    monkeypatch.setattr(parquet, "_text_bytes", lambda v: sizes.append(v.nbytes) or measure(v))
    data = saved({"source": ["x" * 10_000] * 500, "target": ["y"] * 500}, **how)
    assert "bytes unpacked" in refusal(data)
    assert sum(sizes) < 2 * limits.BYTES.most


def test_a_column_that_cannot_be_cast_is_never_blank_in_silence(read):
    times = pa.array([0, 0, 86_400], pa.timestamp("s", tz="Nowhere/Known"))
    reading = read(saved(ENDS | {"sent": times, "more": [{"x": 1}] * 3}), period="day")
    assert list(reading.network.columns) == ["1970-01-01", "1970-01-02"]
    assert "is in UTC" in reading.notes[0] and "“more” is not text" in reading.notes[1]
