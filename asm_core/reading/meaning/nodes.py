"""Number the nodes: declared ones first, the others as they appear."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from asm_core.arrays import Ints
from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.messages import Notes, counted, doubt, listed, quoted
from asm_core.reading.tables.cells import Cells, blank, joined, matching, pc, to_cells
from asm_core.reading.tables.evidence import ADDRESS, Column


@dataclass(frozen=True)
class Nodes:
    labels: list[str]
    names: list[str]
    tails: Ints
    heads: Ints
    addresses: list[str]


def number_nodes(table: EdgeTable, notes: Notes) -> Nodes:
    for role, column in (("source", table.source), ("target", table.target)):
        if (missing := blank(table.columns[column])).any():
            may_be_survey = role == "target" and table.format == "edges"
            advice = "; if they named nobody, give this column as targets" if may_be_survey else ""
            raise InputError(f"{table.place(int(missing.argmax()))} has no {role}{advice}.")
    declared = to_cells([]) if table.declared is None else table.declared
    row_by_row = np.arange(2 * len(table), dtype=np.int32).reshape(2, -1).T.ravel()
    ends = joined([table.columns[table.source], table.columns[table.target]]).take(row_by_row)
    encoded = joined([declared, ends, *filter(None, [table.loners])]).dictionary_encode()
    limits.NODES.check(len(encoded.dictionary))
    positions = np.asarray(encoded.indices)[len(declared) :][: len(ends)]
    labels = encoded.dictionary.to_pylist()
    if len(declared) and (undeclared := labels[len(declared) :]):
        notes.append(
            f"Added {counted(len(undeclared), 'node')} that only the ties name: "
            f"{listed(undeclared, 3)}."
        )
    addresses = [table.addresses.get(label, "") for label in labels] if table.addresses else []
    if table.labels and len({*table.labels, *labels[len(declared) :]}) == len(labels):
        labels[: len(declared)] = table.labels
    names = (
        [table.given_names.get(label, label) for label in labels]
        if table.given_names
        else [*labels]
    )
    if table.names:
        pairs = zip(table.names, names, strict=False)
        names[: len(declared)] = [name or other for name, other in pairs]
    if pc.all(pc.ascii_is_decimal(encoded.dictionary)).as_py() is False:
        _note_look_alikes(encoded.dictionary, notes)
        _doubt_rounded_ids(encoded.dictionary, notes)
    if Column(encoded.dictionary).holds_addresses:
        own = matching(encoded.dictionary, ADDRESS).tolist()
        addresses = [label if is_own else "" for label, is_own in zip(labels, own, strict=True)]
    return Nodes(labels, names, positions[::2], positions[1::2], addresses)


def _note_look_alikes(labels: Cells, notes: Notes) -> None:
    folded = np.asarray(
        pc.utf8_lower(pc.utf8_trim_whitespace(pc.utf8_normalize(labels, "NFKC")))
        .dictionary_encode()
        .indices
    )
    repeats = np.flatnonzero(folded != np.arange(len(folded)))
    if len(repeats):
        first, second = labels[folded[repeats[0]]].as_py(), labels[repeats[0]].as_py()
        notes.append(
            f"Labels that differ only in capitals, spaces or how letters are coded, such as "
            f"{quoted(first)} and {quoted(second)}, are different nodes."
        )


def _doubt_rounded_ids(labels: Cells, notes: Notes) -> None:
    if (rounded := matching(labels, r"^\d([.,]\d+)?[eE]\+\d\d$")).any():
        cause = (
            f"Ids such as {quoted(labels[rounded.argmax()].as_py())} were rounded by a "
            "spreadsheet, so different people may be one. Export them again as text."
        )
        notes.append(doubt("rounded-ids", cause, {}))
