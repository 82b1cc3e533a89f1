"""Reader for files that give a seeding cost for each node."""

import math
import re

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.containers.encodings import minding_a_guess
from asm_core.reading.containers.opening import open_list
from asm_core.reading.messages import Doubt, Notes, listed, quoted
from asm_core.reading.options import ReadOptions, Source
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import MISSING, Cells, is_number, matching, parse_numbers, pc
from asm_core.reading.tables.evidence import filled
from asm_core.reading.tables.grid import Grid
from asm_core.reading.tables.roles import PEOPLE, Role, Table

_COST_WORDS = "cost|price|fee|quote"
_THOUSANDS = r"^[1-9]\d{0,2}(\.\d{3})+$"
_CURRENCY = r"\p{Sc}|USD|EUR|GBP|CHF"
_COSTS = Role("costs", "the costs", "costs", named.names_cost)


def read(source: Source) -> tuple[dict[str, float], list[str]]:
    """Return the costs by label, and a warning message for each doubt."""
    with minding_a_guess() as notes:
        costs = _costs(*_body(open_list(source, ReadOptions(), _COST_WORDS, notes)), notes)
    causes = [note.cause for note in notes if isinstance(note, Doubt)]
    return costs, [f"{cause} If that is wrong, correct the cost file." for cause in causes]


def _costs(grid: Grid, header: list[str], notes: Notes) -> dict[str, float]:
    limits.NODES.check(len(grid))
    if not len(grid):
        raise InputError("The cost file has a header but no rows; add a row for each person.")
    width = max(len(header), 2)
    table = Table(grid.named_columns(header, width), notes)
    labels, cells = _people_and_costs(table) if header else [*table.columns.values()][:2]
    numbers = parse_numbers(_plain_amounts(cells, notes))
    stated = [table.columns[name] for name in table.further if "currency" in name.lower()]
    signs = pc.extract_regex(cells, f"(?P<sign>{_CURRENCY})").drop_null().field("sign")
    currencies = pc.unique(filled(stated[0] if stated else signs)).to_pylist()
    if len(currencies) > 1:
        notes.doubt("costs", f"Costs in {listed(currencies)} were read as one currency.")
    costs: dict[str, float] = {}
    rows = zip(labels.to_pylist(), numbers.values.tolist(), strict=True)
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


def _plain_amounts(cells: Cells, notes: Notes) -> Cells:
    """Strip currency symbols and thousands separators.

    The cell 1.200 is read as 1200 if the column has a currency or a value such as 12,50.
    """
    plain = pc.replace_substring_regex(cells, rf"^({_CURRENCY})\s*|\s*({_CURRENCY})$", "")
    grouped = matching(plain, _THOUSANDS)
    are_thousands = bool(matching(plain, r",\d\d?$|\.\d{3}\.").any())
    if grouped.any() and not (are_thousands or (matching(plain, r"\.") & ~grouped).any()):
        are_thousands = not plain.equals(cells)
        point = "marks thousands" if are_thousands else "is a decimal point"
        cell = quoted(cells[grouped.argmax()].as_py())
        notes.doubt("costs", f"It was assumed that the point in {cell} {point}.")
    return pc.if_else(grouped & are_thousands, pc.replace_substring(plain, ".", ""), plain)


def _is_total(label: str, cost: float, costs: dict[str, float]) -> bool:
    return label.lower().rstrip(":") in ("total", "sum") and math.isclose(cost, sum(costs.values()))


def _body(grid: Grid) -> tuple[Grid, list[str]]:
    """Return the rows below any title and header, and the header if there is one."""
    for index in range(min(20, len(grid))):
        below = grid.below(index).without_margin()
        row = below.row(0)
        amounts = _plain_amounts(below.select(slice(1)).block(1, len(row)), Notes())
        if parse_numbers(amounts).valid.any():
            if len(row) == 2:
                break
        elif len(row) > 1 and _is_header(row):
            return below.below(), row
    return grid.without_margin(), []


def _is_header(row: list[str]) -> bool:
    """Return whether a row is a header. A row that may hold a mistyped cost is not."""
    if row[1].lower() in (*MISSING[1:], "inf", "infinity") or re.match(r"\W*\d", row[1]):
        return False
    has_word = any(map(named.any_of(named.names_nodes, PEOPLE.is_known, _COSTS.is_known), row[:50]))
    return has_word or not row[0] or bool(re.search(_COST_WORDS, " ".join(row), re.I))


def _people_and_costs(table: Table) -> tuple[Cells, Cells]:
    first, second, *more = table.columns
    amounts = [
        name
        for name, cells in table.columns.items()
        if named.names_cost(name) or parse_numbers(_plain_amounts(cells[:500], Notes())).valid.any()
        if not (named.names_person(name) or named.names_id(name) or named.is_unnamed(name))
    ]
    rates = [name for name in amounts if matching(table[name].sample, "%$").any()]
    hinted = [name for name in amounts if re.search(_COST_WORDS, name, re.I)]
    hinted = hinted or [name for name in amounts if matching(table[name].sample, _CURRENCY).any()]
    amounts.sort(key=lambda name: (name not in hinted, name == first))
    role = _COSTS._replace(is_known=lambda name: named.names_cost(name) and name not in rates)
    cost = table.choose(role, amounts[: None if more else 1] or [second])
    others = [name for name in table.further if len(table[name].sample)]
    others = sorted([n for n in others if n not in amounts] or others, key=named.is_unnamed)

    def agree(best: str, rival: str) -> bool:  # an id, a name and an address are equivalent
        return PEOPLE.is_known(rival) or not table[rival].is_unique

    return table.columns[table.choose(PEOPLE, others or table.further, agree)], table.columns[cost]
