"""A file with a cost for each node."""

from __future__ import annotations

import math
import os
import re

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.containers.opening import open_source
from asm_core.reading.messages import quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables.cells import MISSING, parse_numbers
from asm_core.reading.tables.column_names import names_nodes
from asm_core.reading.tables.delimited import split_text
from asm_core.reading.tables.grid import Grid

_COST_NAMES = "cost|price|fee"


def read(source: str | os.PathLike[str] | bytes) -> dict[str, float]:
    content = open_source(source, ReadOptions(), _COST_NAMES, []).content
    if isinstance(content, str):
        content = split_text(content, None, [], label_columns=1)
    grid, cost_column = _body(content)
    limits.NODES.check(len(grid))
    if not len(grid):
        raise InputError("The cost file has a header but no rows.")
    cells = grid.column(cost_column)
    numbers = parse_numbers(cells)
    costs: dict[str, float] = {}
    rows = zip(grid.column(1 - cost_column).to_pylist(), numbers.values.tolist(), strict=True)
    for index, (label, cost) in enumerate(rows):
        if grid.lengths[index] > 2:
            fault = f"has {grid.lengths[index]} cells, not just a label and a cost"
        elif not label:
            fault = "has no label"
        elif numbers.missing[index]:
            fault = f"has no cost for {quoted(label)}"
        elif not cost >= 0:
            fault = f"gives {quoted(cells[index].as_py())}, which is not a cost of 0 or more"
        elif index == len(grid) - 1 and _is_total(label, cost, costs):
            fault = "is a total, not a node; remove it"
        elif costs.setdefault(label, cost) != cost:
            fault = f"gives {quoted(label)} a second, different cost"
        else:
            continue
        raise InputError(f"Row {grid.row_numbers[index]} of the cost file {fault}.")
    return costs


def _is_total(label: str, cost: float, costs: dict[str, float]) -> bool:
    return label.lower().rstrip(":") in ("total", "sum") and math.isclose(cost, sum(costs.values()))


def _body(grid: Grid) -> tuple[Grid, int]:
    """The rows below any title and header, and which column holds the costs."""
    for index in range(min(20, len(grid))):
        below = grid.below(index).without_margin()
        row = below.row(0)
        has_number = parse_numbers(below.select(slice(1)).block(1, len(row))).valid.any()
        if len(row) == 2 and not has_number and _is_header(row):
            is_swapped = re.search(_COST_NAMES, row[0], re.I) and names_nodes(row[1])
            return below.below(), 0 if is_swapped else 1
        if has_number and len(row) == 2:
            break
    return grid.without_margin(), 1


def _is_header(row: list[str]) -> bool:
    """Costs come with no notes, so a first row that may be a mistyped cost is not skipped."""
    if row[1].lower() in (*MISSING, "inf", "infinity") or re.match(r"\W*\d", row[1]):
        return False
    return not row[0] or names_nodes(row[0]) or bool(re.search(_COST_NAMES, " ".join(row), re.I))
