"""People's names and e-mail addresses, taken from the extra columns of an edge table."""

from itertools import filterfalse

from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.messages import listed, quoted
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import joined, matching, pc

_MOST_MISFIT = 0.2  # tolerated share of sampled (person, value) pairs that are not one-to-one
_NAMED_ADDRESS = r"""^["' ]*(?P<name>[^<>]*?)["' ]*<(?P<address>[^<>\s]+@[^<>\s]+)>$"""


def take_contact_details(table: EdgeTable, given: list[str]) -> None:
    """Take names and addresses from the columns whose headings say so, or that are `given`."""
    columns = {name: table[name] for name in table.further[:50] if len(table)}
    by_address = table[table.source].holds_addresses
    names = [
        name
        for name, column in columns.items()
        if (by_address or "name" in name.lower() or name in given)
        and not (column.is_numeric or column.holds_addresses or column.holds_dates)
    ]
    addresses = [name for name in columns if columns[name].holds_addresses and not by_address]
    given_or_unnamed = [*given, *filter(named.is_unnamed, addresses)]
    for kind, candidates in (("addresses", addresses), ("names", names)):
        if owners := _owners(table, candidates, given_or_unnamed):
            _take_details(table, owners, kind == "addresses")
            table.notes.append(f"Took people's {kind} from {listed(list(owners))}.")
            table.roles |= dict.fromkeys(owners, "detail")
    if unused := [n for n in dict.fromkeys(given + addresses) if table.roles.get(n) != "detail"]:
        advice = "If it has one name or address for each person, give it as details."
        table.notes.append(f"It is not plain whom {listed(unused)} describes. {advice}")


def _owners(table: EdgeTable, candidates: list[str], given: list[str]) -> dict[str, str]:
    """Map each column to the endpoint it describes: by its heading, or else by its values."""
    ends, order = table.ends, list(table.columns)
    subjects = [*filterfalse(named.names_referrer, ends[:1] if len(ends) > 2 else ends)]
    owners = {
        name: end
        for end in ends
        for name in candidates
        if named.stem(name) == named.stem(end) or all(map(named.names_referrer, (name, end)))
        if _misfit(table, end, name) <= _MOST_MISFIT
    }
    known = [name for name in candidates if name in given or named.names_detail(name)]
    for name in filterfalse(owners.get, known):
        misfits = {end: _misfit(table, end, name) for end in subjects if end not in owners.values()}
        least = min([*misfits.values(), _MOST_MISFIT])
        best = [end for end in misfits if misfits[end] == least]
        # If both endpoints fit, only a column before the second clearly belongs to the first.
        if len(best) > 1 and order.index(name) > order.index(best[1]):
            best = best[1:] if name in given else []
        if best:
            owners[name] = best[0]
    return owners


def _misfit(table: EdgeTable, end: str, name: str) -> float:
    """Measure how far a column is from one-to-one with an endpoint. One exception is tolerated."""
    people, values = (table.columns[each][:2_000].to_pylist() for each in (end, name))
    pairs = {(person, value.lower()) for person, value in zip(people, values, strict=True) if value}
    fewest = min(len({pair[side] for pair in pairs} - {""}) for side in (0, 1))
    share = 1 - fewest / max(len(pairs), 1)
    return min(share, _MOST_MISFIT) if len(pairs) <= fewest + 1 else share


def _take_details(table: EdgeTable, owners: dict[str, str], are_addresses: bool) -> None:
    details, shared = dict[str, str](), None
    for name, end in owners.items():
        pairs = pc.unique(pc.binary_join_element_wise(table[end].cells, table.columns[name], "\0"))
        for person, _, value in (pair.partition("\0") for pair in pairs.to_pylist()):
            if person and value and details.setdefault(person, value).lower() != value.lower():
                shared = shared or person
    if not are_addresses:
        table.names = details | table.names
        return
    table.addresses |= details
    if shared:
        cause = f"{quoted(shared)} has several addresses, and may be several people."
        swapped = {"source" if end == table.source else "target": n for n, end in owners.items()}
        answers = {"Tell people apart by address": swapped} if len(swapped) == 2 else {}
        table.notes.doubt("ends", cause, answers)


def label_by_address(table: EdgeTable) -> None:
    """Label people by address, if anyone is written both as `Ann <a@b.org>` and `a@b.org`."""
    if not any(matching(table.columns[end][:2_000], "@.*>$").any() for end in table.ends):
        return
    written = pc.unique(table.people)
    addresses = pc.replace_substring_regex(written, _NAMED_ADDRESS, r"\2")
    if len(pc.unique(addresses)) < len(written):
        parts = pc.extract_regex(written, _NAMED_ADDRESS).drop_null().to_pylist()
        table.names = {p["address"]: p["name"] for p in reversed(parts) if p["name"]} | table.names
        for end in table.ends:
            table.columns[end] = addresses.take(pc.index_in(table.columns[end], written))
        table.loners = [pc.replace_substring_regex(joined(table.loners), _NAMED_ADDRESS, r"\2")]
