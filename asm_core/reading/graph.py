"""Read a plain edge list."""

from __future__ import annotations

import os
from pathlib import Path

import numpy as np

from asm_core.errors import InputError
from asm_core.networks.network import build_network
from asm_core.reading.options import Reading, ReadOptions

DETECT = ReadOptions()


def plain_rows(source: str | os.PathLike[str] | bytes) -> list[list[str]]:
    try:
        text = (source if isinstance(source, bytes) else Path(source).read_bytes()).decode()
    except (OSError, UnicodeError) as error:
        raise InputError(f"Cannot read the file: {error}") from None
    lines = [line for line in text.splitlines() if line.strip() and line[0] not in "#%"]
    if not lines:
        raise InputError("The file is empty.")
    return [line.split("," if "," in line else None) for line in lines]


def read_graph(
    source: str | os.PathLike[str] | bytes,
    options: ReadOptions = DETECT,
    *,
    name: str | None = None,
) -> Reading:
    """Read a network from a path or from a file's bytes."""
    rows = plain_rows(source)
    header = rows[0][0].lower() == "source"
    columns = [f"column {i + 1}" for i in range(len(rows[-1]))]
    if header:
        columns = rows.pop(0)
    elif len(rows) > 9 and rows[0][1:] == [str(len(rows) - 1)]:
        del rows[0]
    if len(columns) < 2 or any(len(row) != len(columns) for row in rows):
        raise InputError("Every row needs a source, a target and the same further columns.")
    positions: dict[str, int] = {}
    ends = np.array([[positions.setdefault(x, len(positions)) for x in row[:2]] for row in rows])
    try:
        values = np.array([row[2:] for row in rows], np.float64)
    except ValueError as error:
        raise InputError(f"A probability is not a number: {error}") from None
    if not ((values >= 0) & (values <= 1)).all():
        raise InputError("A probability is outside 0 to 1.")
    directed = len(columns) > 2 if options.directed is None else options.directed
    tidied = build_network(
        list(positions),
        ends[:, 0],
        ends[:, 1],
        directed=directed,
        columns=dict(zip(columns[2:], values.T, strict=True)),
        title=name or ("network" if isinstance(source, bytes) else Path(source).name),
    )
    return Reading(
        tidied.network, "edges", header, None, "utf-8", (), None,
        "A file with probabilities is directed unless chosen otherwise.",
        tuple(columns), columns[0], columns[1], (), tidied.self_loops, tidied.repeats, (),
        tuple(map(tuple, rows[:8])),
    )  # fmt: skip
