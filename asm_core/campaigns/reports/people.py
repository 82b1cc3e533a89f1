"""Which column of a report names the people."""

import re
from collections.abc import Mapping, Sequence

from asm_core.campaigns.names import Directory
from asm_core.reading.messages import Answer, Notes, doubt, listed, quoted
from asm_core.reading.tables.cells import parse_numbers, to_cells
from asm_core.reading.tables.column_names import names_bookkeeping, names_count, names_nodes
from asm_core.reading.tables.end_columns import find_column, is_row_counter

EVERY_COLUMN = "all"
PERSON = re.compile(r"name|mail|customer|client|buyer|adopter|member|user|person|employee", re.I)
_SOMETHING_ELSE = re.compile(
    r"refer|invit|recruit|recommend|\bby\b|_by|manager|agent|seller|vendor|sales|order|invoice"
    r"|receipt|transaction|item|product|sku|quantity|qty|amount|total|price|\bage\b|zip",
    re.I,
)
_SAMPLE = 500  # rows
Columns = Mapping[str, Sequence[str]]


def people_in(
    directory: Directory, columns: Columns, wanted: str | None, notes: Notes
) -> tuple[str, list[list[str]], list[str]]:
    """The column, whom each row names, and all the columns that hold people."""
    if wanted == EVERY_COLUMN and wanted not in columns:
        rows = [list(filter(None, row)) for row in zip(*columns.values(), strict=True)]
        return wanted, rows, list(columns)
    columns, parts = _with_full_names(columns)
    found = {
        name: [set(directory.fitting(cell)) for cell in cells[:_SAMPLE]]
        for name, cells in columns.items()
    }
    hits = {name: sum(map(bool, people)) for name, people in found.items()}
    rank = {name: _rank(name, cells, len(columns)) for name, cells in columns.items()}
    possible = [name for name in columns if hits[name]] or list(columns)
    possible.sort(
        key=lambda name: (
            rank[name] < 0,
            2 * hits[name] < max(hits.values()),
            -rank[name],
            -hits[name],
        )
    )
    chosen = find_column(wanted, list(columns)) if wanted else possible[0]
    alike = [
        name
        for name in possible
        if rank[name] >= 0 and _agree(found[chosen], found[name], rank[name])
    ]
    used = list(dict.fromkeys([chosen, *alike]))
    notes.append(f"The people were taken from {listed(used)}.")
    rivals = [name for name in possible if name not in used and 2 * hits[name] >= hits[chosen] > 0]
    if not wanted:
        _doubt(chosen, [name for name in rivals if rank[name] >= rank[chosen]], rank[chosen], notes)
    rows = [_named(directory, row) for row in zip(*(columns[name] for name in used), strict=True)]
    others = [name for name in possible if 2 * hits[name] > len(found[name]) and all(columns[name])]
    worded = [name for name in others if not parse_numbers(to_cells(columns[name])).valid.any()]
    return chosen, rows, [*used, *parts, *worded]


def _with_full_names(columns: Columns) -> tuple[Columns, list[str]]:
    first, last = (
        next((name for name in columns if re.search(pattern, name, re.I)), None)
        for pattern in (r"(first|given|fore)[ _]?name", r"(last|family)[ _]?name|surname")
    )
    if not first or not last:
        return columns, []
    whole = [f"{a} {b}".strip() for a, b in zip(columns[first], columns[last], strict=True)]
    return {**columns, f"{first} + {last}": whole}, [first, last]


def _rank(name: str, cells: Sequence[str], width: int) -> int:
    """By its heading: -1 for something else, such as row numbers, and 1 for a person."""
    is_unnamed = name.startswith("column ")
    if _SOMETHING_ELSE.search(name) or names_count(name):
        return -1
    if width > 1 and (is_unnamed or names_bookkeeping(name)) and is_row_counter(to_cells(cells)):
        counts_rows = list(cells[-1:]) in ([str(len(cells))], [str(len(cells) - 1)])
        if counts_rows:
            return -1
    return int(not is_unnamed and bool(names_nodes(name) or PERSON.search(name)))


def _agree(ours: list[set[int]], theirs: list[set[int]], rank: int) -> bool:
    """Such as a name and an address, either of which may be missing or out of date."""
    both = [bool(a & b) for a, b in zip(ours, theirs, strict=True) if a and b]
    return sum(both) >= 0.9 * len(both) and (rank > 0 or len(both) > 2)


def _named(directory: Directory, cells: Sequence[str]) -> list[str]:
    """The one person whom all of a row's cells fit; otherwise the cells, to be asked about."""
    fitting = [set(people) for people in map(directory.fitting, cells) if people]
    if len(agreed := set.intersection(*fitting) if fitting else set()) == 1:
        return [directory.shown[agreed.pop()]]
    filled = list(filter(None, cells))
    return [" / ".join(filled)] if len(fitting) > 1 and not agreed else filled[:1]


def _doubt(chosen: str, rivals: list[str], rank: int, notes: Notes) -> None:
    answers: dict[str, Answer] = {f"Use {quoted(name)}": {"people": name} for name in rivals[:3]}
    if rivals:
        if chosen.startswith("column "):
            answers["Use every column"] = {"people": EVERY_COLUMN}
        cause = f"The people may be in {listed(rivals)}, not {quoted(chosen)}."
        notes.append(doubt("people", cause, answers))
    elif rank < 0:
        cause = f"{quoted(chosen)} was taken as the people, but may hold something else."
        notes.append(doubt("people", cause, {}, "people"))
