"""Choose the source and target columns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from asm_core.errors import InputError
from asm_core.reading.messages import Notes, listed, quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables.cells import Cells, among, parse_numbers, whole_numbers
from asm_core.reading.tables.column_names import named_ends, names_bookkeeping, names_nodes

ARROWS = {"->": True, "-->": True, "=>": True, "→": True, ">": True}
ARROWS |= {"--": False, "-": False, "<->": False, "↔": False}


def find_column(wanted: str, names: Sequence[str]) -> str:
    for spelling in (str, str.casefold):
        for name in names:
            if spelling(name) == spelling(wanted.strip()):
                return name
    raise InputError(f"There is no column {quoted(wanted)}; the columns are {listed(names)}.")


def choose_ends(
    columns: Mapping[str, Cells], header: Sequence[str], options: ReadOptions, notes: Notes
) -> tuple[str, str]:
    names = list(columns)
    source, target = (
        find_column(wanted, names) if wanted else None
        for wanted in (options.source, options.target)
    )
    if source and source == target:
        raise InputError(f"Source and target are both {quoted(source)}; choose two columns.")
    hinted = [None if index is None else names[index] for index in named_ends(header)]
    if not source and hinted[0] != target and all(hinted):
        source = hinted[0]
    if not target and hinted[1] != source and all(hinted):
        target = hinted[1]
    if source and target:
        return source, target
    likely = [name for name in _likely_ends(columns, header) if name not in (source, target)]
    if not source and not target and likely[0] == hinted[1] and header[0].lower() != "end":
        likely[:2] = likely[1::-1]
    source = source or likely.pop(0)
    target = target or likely.pop(0)
    if odd := next((name for name in (source, target) if _holds_chances(columns[name])), None):
        raise InputError(
            f"A source or target column is missing: {quoted(odd)} holds probabilities, not nodes."
        )
    if header or [source, target] != names[:2]:
        notes.append(f"Connections were taken to run from {quoted(source)} to {quoted(target)}.")
    return source, target


def is_row_counter(cells: Cells) -> bool:
    numbers = whole_numbers(cells)
    return numbers is not None and bool((np.diff(numbers) > 0).all())


def _holds_chances(cells: Cells) -> bool:
    numbers = parse_numbers(cells[:500])
    first = int(len(cells) > 2 and not numbers.valid[0])  # perhaps a header that was not noticed
    return numbers.has_fractions and bool(numbers.in_unit_range[first:].all())


def _likely_ends(columns: Mapping[str, Cells], header: Sequence[str]) -> list[str]:
    """All columns, those that most look like nodes first."""
    written = dict(zip(columns, header, strict=False))

    def is_unlikely(name: str) -> bool:
        sample = columns[name][:500]
        return bool(among(sample, ["", *ARROWS]).all()) or _holds_chances(sample)

    likely = [name for name in list(columns)[:50] if not is_unlikely(name)]
    if len(likely) < 2:
        return list(columns)
    first = likely[0]
    counts_rows = first in written and names_bookkeeping(written[first])
    if len(likely) > 2 and counts_rows and is_row_counter(columns[first]):
        only_id = names_nodes(first) and not names_nodes(likely[2])
        if not (only_id and parse_numbers(columns[likely[2]][:500]).valid.all()):
            likely = likely[1:]
    named = [name for name in likely if names_nodes(written.get(name, ""))]
    return list(dict.fromkeys([*(named if len(named) > 1 else []), *likely, *columns]))
