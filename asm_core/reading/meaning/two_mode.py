"""Bipartite (two-mode) tables, which link people to things such as clubs or films."""

from itertools import compress

import numpy as np

from asm_core.arrays import Ints, pair_keys
from asm_core.reading import limits
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.formats.stated_direction import Direction
from asm_core.reading.messages import listed, quoted
from asm_core.reading.options import TWO_MODES, ReadOptions
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import flags, pc

_names_people = named.any_of(
    named.names_nodes, named.names_person, named.names_contact, named.names_respondent
)
_FEWEST_ROWS = 4


def settle_two_modes(table: EdgeTable, options: ReadOptions) -> None:
    """Project a bipartite table or keep its sides apart, as the options say, or raise a doubt."""
    if options.two_mode == "project":
        _project(table)
    elif options.two_mode == "apart":
        if table.things is None:
            table.keep_sides_apart({table.target: table.target})
    elif table.things is not None and len(table.things):
        thing = table.things[0].as_py()
        cause = (
            f"The file has two kinds of node. All were read as people, so a plan could sign up "
            f"{quoted(table.names.get(thing, thing))}."
        )
        table.notes.doubt("two-mode", cause, {TWO_MODES["project"]: {"two_mode": "project"}})
    elif ends := _people_and_things(table):
        people, things = ends
        cause = f"{quoted(things)} may not hold people, but its values were read as people"
        if table[things].share_in(table[people]):
            cause += f", and merged with the equal ones in {quoted(people)}"
        chosen = {"source": people, "target": things}
        answers = {label: {"two_mode": way, **chosen} for way, label in TWO_MODES.items()}
        table.notes.withdraw("ends")
        table.notes.doubt("two-mode", f"{cause}.", answers)


def _people_and_things(table: EdgeTable) -> tuple[str, str] | None:
    """Return the endpoint columns, if one is headed as people and the other seems not to be."""
    people, things = sorted((table.source, table.target), key=_names_people, reverse=True)
    if len(table) < _FEWEST_ROWS or not _names_people(people) or _names_people(things):
        return None
    if table.stated or named.is_unnamed(things) or named.names_two_parts(*table.ends):
        return None
    if not table[things].share_in(table[people]):
        return None if table[things].is_unique else (people, things)
    # If each person appears once, the other column could equally be their manager.
    is_numbered = table[things].is_numeric and not table[people].is_unique
    is_kind = named.names_id(things) or named.names_product(things)
    return (people, things) if is_numbered and is_kind else None


def _project(table: EdgeTable) -> None:
    """Compute the undirected one-mode projection: people who share a thing get an edge.

    The projected edges replace the table's rows.
    """
    people, things = table.columns[table.source], table.columns[table.target]
    if table.things is not None:
        is_turned = flags(pc.is_in(people, table.things))
        joins_kinds = is_turned != flags(pc.is_in(things, table.things))
        table.refuse(~joins_kinds, "ties two nodes of one kind; remove it, or keep both kinds")
        people, things = (
            pc.if_else(is_turned, things, people),
            pc.if_else(is_turned, people, things),
        )
        if table.declared is not None:
            is_person = ~flags(pc.is_in(table.declared, table.things))
            table.declared = table.declared.filter(is_person)
            table.labels = list(compress(table.labels, is_person))
    person, thing = (np.asarray(end.dictionary_encode().indices) for end in (people, things))
    rows = np.unique(pair_keys(thing, person), return_index=True)[1]  # sorted by thing
    first, second = (rows[places] for places in _pairs_within(thing[rows]))
    distinct = np.unique(pair_keys(person[first], person[second]), return_index=True)[1]
    table.notes.withdraw("ends")
    shared = [table.names.get(label, label) for label in pc.unique(things).to_pylist()]
    table.notes.append(f"Tied each two people who share one of {listed(shared, 3)}.")
    table.columns = {
        table.source: people.take(first[distinct]),
        table.target: people.take(second[distinct]),
    }
    table.row_numbers, table.measures = table.row_numbers[first[distinct]], {}
    table.roles = {name: "" if role == "time" else role for name, role in table.roles.items()}
    table.loners.append(pc.unique(people))
    table.stated = Direction(False, "as sharing something works both ways")


def _pairs_within(groups: Ints) -> tuple[Ints, Ints]:
    """Return the indices of all pairs of entries in the same group. `groups` must be sorted."""
    places = np.arange(len(groups))
    later = np.searchsorted(groups, groups, "right") - places - 1
    limits.EDGES.check(int(later.sum()))
    first = np.repeat(places, later)
    return first, first + 1 + np.arange(len(first)) - np.repeat(np.cumsum(later) - later, later)
