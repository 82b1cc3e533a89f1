"""People's names and e-mail addresses, from the columns beside them in a table of ties."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.messages import Notes, doubt, listed, quoted
from asm_core.reading.tables.cells import Cells, blank, pc
from asm_core.reading.tables.column_names import names_nodes
from asm_core.reading.tables.evidence import Column

_MOSTLY = 0.8  # of the sampled people, who must each have one value


def with_contact_details(
    table: EdgeTable, ignored: list[str], notes: Notes
) -> tuple[EdgeTable, dict[str, str]]:
    """Beside people who go by address the details are names, and beside others, addresses."""
    ends = [table.source, table.target]
    by_address = Column(table.columns[table.source]).holds_addresses
    others = [
        name for name in list(table.columns)[:50] if name not in (*ends, *ignored) and len(table)
    ]
    if by_address:
        others = [name for name in others if _may_hold_names(name, Column(table.columns[name]))]
    else:
        others = [name for name in others if Column(table.columns[name]).holds_addresses]
    pairs = sorted(
        (_misfit(table, end, name, by_address), end, name) for end in ends for name in others
    )
    owners: dict[str, str] = {}
    for (share, *_), end, name in pairs:
        if share <= 1 - _MOSTLY and name not in owners and end not in owners.values():
            owners[name] = end
    if not owners:
        return table, {}
    details = _details(table, owners, by_address, notes)
    kind = "names" if by_address else "addresses"
    notes.append(f"Took people's {kind} from {listed(list(owners))}.")
    table = replace(table, bookkeeping=(*table.bookkeeping, *owners))
    table = replace(table, given_names=details) if by_address else replace(table, addresses=details)
    return table, dict.fromkeys(owners, "detail")


def _may_hold_names(heading: str, column: Column) -> bool:
    is_named = names_nodes(heading) or "name" in heading.lower()
    return is_named and not (column.is_numeric or column.holds_addresses or column.holds_dates)


def _misfit(table: EdgeTable, end: str, name: str, by_address: bool) -> tuple[float, bool, int]:
    """How far from one value for each person it is; then its heading, then its place."""
    people, values = (table.columns[each][:2_000].to_pylist() for each in (end, name))
    pairs = {(person, value.lower()) for person, value in zip(people, values, strict=True) if value}
    fewest = min(len({pair[side] for pair in pairs}) for side in (0, 1))
    order = list(table.columns)
    gap = order.index(name) - order.index(end)
    share = 0.0 if len(pairs) <= fewest + 1 < 20 else 1 - fewest / max(len(pairs), 1)
    is_akin = name.lower().startswith(end.lower()) or end.lower().startswith(name.lower())
    return share, not is_akin, 2 * abs(gap) + ((gap < 0) != by_address)  # a name comes first


def _details(
    table: EdgeTable, owners: dict[str, str], by_address: bool, notes: Notes
) -> dict[str, str]:
    details: dict[str, str] = {}
    shared = None
    for name, end in owners.items():
        for person, value in _distinct_pairs(table.columns[end], table.columns[name]):
            if details.setdefault(person, value).lower() != value.lower():
                shared = shared or person
    if shared and not by_address:
        cause = f"{quoted(shared)} has several addresses, and may be several people."
        swapped = {"source" if end == table.source else "target": n for n, end in owners.items()}
        answers = {"Tell people apart by address": swapped} if len(swapped) == 2 else {}
        notes.append(doubt("ends", cause, answers))
    return details


def _distinct_pairs(people: Cells, values: Cells) -> list[tuple[str, str]]:
    rows = np.flatnonzero(~blank(values))
    both = pc.binary_join_element_wise(people, values, "\0").take(rows).dictionary_encode()
    rows = rows[np.unique(np.asarray(both.indices), return_index=True)[1]]
    return list(zip(people.take(rows).to_pylist(), values.take(rows).to_pylist(), strict=True))
