"""Detection of the report's column that names the people."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from asm_core.campaigns.names import Directory
from asm_core.reading.messages import listed, quoted
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import Cells, blank, is_row_counter, parse_numbers, pc
from asm_core.reading.tables.roles import PEOPLE, Table

EVERY_COLUMN = "all"
_SOMETHING_ELSE = re.compile(
    r"refer|invit(?!ee)|recruit|recommend|\bby\b|_by|manager|agent|seller|vendor|sales|order|zip"
    r"|invoice|receipt|transaction|item|product|sku|quantity|qty|amount|total|price|\bage\b|owner",
    re.I,
)
_SAMPLE = 500  # rows


def people_in(
    directory: Directory, table: Table, wanted: str | None
) -> tuple[str, list[list[str]]]:
    """Return the name of the column of people, and the names on each row.

    Every column that holds people is given the role "people" in `table.roles`.
    """
    written, columns, notes = list(table.columns), table.columns, table.notes
    parts = _add_full_names(table)
    if wanted == EVERY_COLUMN and wanted not in columns:
        table.roles = dict.fromkeys(columns, "people")
        return wanted, [list(filter(None, row)) for row in _rows(columns, written)]
    found = {
        name: [set(directory.matches(cell)) for cell in cells[:_SAMPLE].to_pylist()]
        for name, cells in columns.items()
    }
    hits = {name: sum(map(bool, people)) for name, people in found.items()}
    # Of two columns that name someone on every row, the one with fewer people is often the staff.
    order = {name: (-hits[name], -len(set().union(*found[name]))) for name in columns if hits[name]}
    ranked = sorted(order, key=order.__getitem__) or list(columns)
    possible = [name for name in ranked if not _holds_something_else(name, columns)]
    role = PEOPLE._replace(is_known=lambda name: name in possible and PEOPLE.is_known(name))

    def agree(best: str, rival: str) -> bool:
        """Return whether two columns name the same people, allowing for blanks and typos."""
        both = [bool(a & b) for a, b in zip(found[best], found[rival], strict=True) if a and b]
        return sum(both) >= 0.9 * len(both) and (role.is_known(rival) or len(both) > 2)

    likely = possible or ranked[:1]
    candidates = [name for name in likely if 2 * hits[name] >= hits[likely[0]]]
    chosen = table.choose(role, candidates, agree, wanted=wanted)
    if not (wanted or possible):
        cause = f"{quoted(chosen)} was taken as the people, but may hold something else."
        notes.doubt("people", cause, options="people")
    used = list(dict.fromkeys([chosen, *(name for name in possible if agree(chosen, name))]))
    notes.append(f"The people were taken from {listed(used)}.")
    full = [n for n in ranked if 2 * hits[n] > len(found[n]) and not blank(columns[n]).any()]
    worded = [name for name in full if not parse_numbers(columns[name]).valid.any()]
    table.roles |= dict.fromkeys([*used, *parts, *worded], "people")
    return chosen, [_named(directory, row) for row in _rows(columns, used)]


def _rows(columns: Mapping[str, Cells], names: Iterable[str]) -> Iterator[Sequence[str]]:
    return zip(*(columns[name].to_pylist() for name in names), strict=True)


def _add_full_names(table: Table) -> list[str]:
    """Add a full-name column if there are first and last names, and return all three headers."""
    first, last = (
        next((name for name in table.columns if re.search(pattern, name, re.I)), None)
        for pattern in (r"(first|given|fore)[ _]?name", r"(last|family)[ _]?name|surname")
    )
    if not first or not last:
        return []
    whole = pc.binary_join_element_wise(table.columns[first], table.columns[last], " ")
    table.columns[f"{first} + {last}"] = pc.utf8_trim(whole, " ")
    return [first, last, f"{first} + {last}"]


def _holds_something_else(name: str, columns: Mapping[str, Cells]) -> bool:
    """Return whether a column's heading rules it out, or it only numbers the rows."""
    cells = columns[name]
    may_count = len(columns) > 1 and (named.is_unnamed(name) or named.names_bookkeeping(name))
    counts_rows = cells[-1:].to_pylist() in ([str(len(cells))], [str(len(cells) - 1)])
    is_counter = may_count and counts_rows and is_row_counter(cells)
    return bool(_SOMETHING_ELSE.search(name)) or named.names_count(name) or is_counter


def _named(directory: Directory, cells: Sequence[str]) -> list[str]:
    """Return the one person who matches all of a row's cells, or else the unresolved text."""
    matches = [set(people) for people in map(directory.matches, cells) if people]
    agreed = set.intersection(*matches) if matches else set()
    if len(agreed) == 1:
        return [directory.shown[agreed.pop()]]
    filled = list(filter(None, cells))
    return [" / ".join(filled)] if len(matches) > 1 and not agreed else filled[:1]
