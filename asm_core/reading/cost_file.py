"""A file with a cost for each node."""

from __future__ import annotations

import math
import os
import re

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.containers.encodings import minding_a_guess
from asm_core.reading.containers.opening import open_source
from asm_core.reading.messages import quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables.cells import MISSING, Cells, is_number, matching, parse_numbers, pc
from asm_core.reading.tables.column_names import names_nodes
from asm_core.reading.tables.delimited import split_text
from asm_core.reading.tables.grid import Grid

_COST_NAMES = "cost|price|fee"
_THOUSANDS = r"^[1-9]\d{0,2}(\.\d{3})+$"
_CURRENCY = r"\p{Sc}|USD|EUR|GBP|CHF"


def read(source: str | os.PathLike[str] | bytes) -> dict[str, float]:
    with minding_a_guess(notes := list[str]()):
        return _costs(open_source(source, ReadOptions(), _COST_NAMES, notes).content)


def _costs(content: str | Grid) -> dict[str, float]:
    if isinstance(content, str):
        content = split_text(content, None, [], label_columns=1)
    grid, label_column, cost_column, width = _body(content)
    limits.NODES.check(len(grid))
    if not len(grid):
        raise InputError("The cost file has a header but no rows; add a row for each person.")
    cells = grid.column(cost_column)
    numbers = parse_numbers(_plain_amounts(cells))
    costs: dict[str, float] = {}
    rows = zip(grid.column(label_column).to_pylist(), numbers.values.tolist(), strict=True)
    for index, (label, cost) in enumerate(rows):
        if grid.lengths[index] > width and is_number(grid.row(index)[width]):
            fault = f"has {grid.lengths[index]} cells, where {width} were expected"
        elif not label:
            fault = "has no label"
        elif numbers.missing[index]:
            fault = f"has no cost for {quoted(label)}"
        elif not cost >= 0:
            fault = f"gives {quoted(cells[index].as_py())}, which is not a cost of 0 or more"
        elif index == len(grid) - 1 and _is_total(label, cost, costs):
            fault = "is a total, not a node"
        elif costs.setdefault(label, cost) != cost:
            fault = f"gives {quoted(label)} a second, different cost"
        else:
            continue
        raise InputError(
            f"Row {grid.row_numbers[index]} of the cost file {fault}; correct or remove that row."
        )
    return costs


def _plain_amounts(cells: Cells) -> Cells:
    """Without a currency. Beside 12,50, the cell 1.200 is twelve hundred."""
    cells = pc.replace_substring_regex(cells, rf"^({_CURRENCY})\s*|\s*({_CURRENCY})$", "")
    if matching(cells, r",\d\d?$").any():
        grouped = matching(cells, _THOUSANDS)
        cells = pc.if_else(grouped, pc.replace_substring(cells, ".", ""), cells)
    return cells


def _is_total(label: str, cost: float, costs: dict[str, float]) -> bool:
    return label.lower().rstrip(":") in ("total", "sum") and math.isclose(cost, sum(costs.values()))


def _body(grid: Grid) -> tuple[Grid, int, int, int]:
    """The rows below any title and header; the labels' column, the costs', and the width."""
    for index in range(min(20, len(grid))):
        below = grid.below(index).without_margin()
        row = below.row(0)
        has_number = parse_numbers(
            _plain_amounts(below.select(slice(1)).block(1, len(row)))
        ).valid.any()
        if len(row) == 2 and not has_number and _is_header(row):
            is_swapped = re.search(_COST_NAMES, row[0], re.I) and names_nodes(row[1])
            return (below.below(), 1, 0, 2) if is_swapped else (below.below(), 0, 1, 2)
        costs = [at for at, cell in enumerate(row) if re.search(_COST_NAMES, cell, re.I)]
        people = [at for at, cell in enumerate(row) if names_nodes(cell) and at not in costs]
        if len(costs) == 1 and people and not has_number:
            return below.below(), people[0], costs[0], len(row)
        if has_number and len(row) == 2:
            break
    return grid.without_margin(), 0, 1, 2


def _is_header(row: list[str]) -> bool:
    """Costs come with no notes, so a first row that may be a mistyped cost is not skipped."""
    if row[1].lower() in (*MISSING, "inf", "infinity") or re.match(r"\W*\d", row[1]):
        return False
    return not row[0] or names_nodes(row[0]) or bool(re.search(_COST_NAMES, " ".join(row), re.I))
