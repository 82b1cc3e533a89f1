"""Node numbering: declared nodes first, then the others in order of appearance."""

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Ints
from asm_core.reading import limits
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.messages import Notes, counted, listed, quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables.cells import Cells, blank, joined, matching, pc, to_cells
from asm_core.reading.tables.evidence import ADDRESS, Column

_ROUNDED = r"^\d([.,]\d+)?[eE]\+\d\d$"
_STAND_IN = r"(?i)^\W?(unknown|anonymous|withheld|deleted|nobody|no.?one|don.?t know)( user)?\W?$"


class Nodes(NamedTuple):
    labels: list[str]
    names: list[str]
    addresses: list[str]
    tails: Ints
    heads: Ints


def number_nodes(table: EdgeTable, options: ReadOptions) -> Nodes:
    notes, loners, advice = table.notes, joined(table.loners), "fill it in or remove it"
    if "_labels" in table.columns:
        advice = "this Neo4j table has nodes too; export nodes and ties apart, and zip them"
    table.refuse(blank(table.columns[table.source]), f"has no source; {advice}")
    if table.format == "edges":
        advice = "if they named nobody, give this column as targets"
    table.refuse(blank(table.columns[table.target]), f"has no target; {advice}")
    declared = to_cells([]) if table.declared is None else table.declared
    row_by_row = np.arange(2 * len(table), dtype=np.int32).reshape(2, -1).T.ravel()
    ends = table.people.take(row_by_row)
    encoded = joined([declared, ends, loners.filter(~blank(loners))]).dictionary_encode()
    limits.NODES.check(len(encoded.dictionary))
    positions = np.asarray(encoded.indices)[len(declared) :][: len(ends)]
    labels = encoded.dictionary.to_pylist()
    undeclared = labels[len(declared) :] if len(declared) else []
    if undeclared:
        added = counted(len(undeclared), "node")
        notes.append(f"Added {added} that only the ties name: {listed(undeclared, 3)}.")
    addresses = [table.addresses.get(label, "") for label in labels] if table.addresses else []
    ids, own = labels, [*table.labels, *undeclared]
    if table.labels and all(own) and len(set(own)) == len(ids):
        labels = own
    names = [str(name) for name in map(table.names.get, ids, labels)] if table.names else labels
    if Column(encoded.dictionary).holds_addresses:
        addresses = pc.if_else(matching(encoded.dictionary, ADDRESS), labels, "").to_pylist()
    nodes = Nodes(labels, names, addresses, positions[::2], positions[1::2])
    if pc.all(pc.ascii_is_decimal(encoded.dictionary), min_count=0).as_py():
        return nodes
    if rounded := encoded.dictionary.filter(matching(encoded.dictionary, _ROUNDED)).to_pylist():
        cause = f"Ids such as {quoted(rounded[0])} were rounded by a spreadsheet, so different"
        notes.doubt("rounded-ids", f"{cause} people may be one. Export them again as text.")
    stand_ins = encoded.dictionary.filter(matching(encoded.dictionary, _STAND_IN)).to_pylist()
    if stand_ins and not options.verbatim:
        cause = f"These were read as people, but may be nobody: {listed(stand_ins, 3)}."
        notes.doubt("nobody", f"{cause} If they are nobody, remove their rows.")
    return _with_look_alikes(nodes, _folded(encoded.dictionary), options.merge, notes)


def first_tie(table: EdgeTable, nodes: Nodes, directed: bool) -> str:
    """Format the first edge as a sentence, so that a user can check the reading at a glance."""
    is_tie = nodes.tails != nodes.heads
    if not is_tie.any():
        return ""
    row = int(is_tie.argmax())
    who, whom = (quoted(nodes.names[end[row]]) for end in (nodes.tails, nodes.heads))
    tie = f"{who} influences {whom}" if directed else f"{who} and {whom} influence each other"
    return f"{table.row_word} {table.row_numbers[row]}: {tie}."


def _folded(labels: Cells) -> Ints:
    """Assign indices to the labels in order, sharing one among those equal once normalized.

    This may merge nodes, whereas `folded` is only used for lookup. So it is stricter: ß is not
    ss, and a leading apostrophe is significant.
    """
    if not pc.all(pc.string_is_ascii(labels)).as_py():
        labels = pc.replace_substring_regex(pc.utf8_normalize(labels, "NFKC"), r"\p{Cf}", "")
    if pc.any(pc.match_substring(labels, "  ")).as_py():
        labels = pc.replace_substring_regex(labels, " +", " ")
    return np.asarray(pc.utf8_lower(pc.utf8_trim_whitespace(labels)).dictionary_encode().indices)


def _with_look_alikes(nodes: Nodes, places: Ints, merge: bool | None, notes: Notes) -> Nodes:
    second = int((places != np.arange(len(places))).argmax())
    if not second:
        return nodes
    said = (
        "Labels that differ only in capitals, spaces or how letters are coded, such as "
        f"{quoted(nodes.labels[places[second]])} and {quoted(nodes.labels[second])},"
    )
    if not merge:
        notes.append(f"{said} are different nodes.")
        if merge is None:
            notes.doubt("spellings", notes[-1], {"They are one person": {"merge": True}})
        return nodes
    notes.append(f"{said} were merged.")
    kept = np.unique(places, return_index=True)[1]
    labels, names, addresses = ([texts[at] for at in kept if texts] for texts in nodes[:3])
    return Nodes(labels, names, addresses, places[nodes.tails], places[nodes.heads])
