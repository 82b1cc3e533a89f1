"""A log: each row is a contact, and each period or layer of them is a product."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.errors import InputError
from asm_core.networks.network import Network, Origin
from asm_core.networks.sparse import SparseColumns
from asm_core.reading import limits
from asm_core.reading.formats.edge_table import Direction, EdgeTable
from asm_core.reading.meaning.conversions import as_contacts, convert
from asm_core.reading.meaning.nodes import Nodes
from asm_core.reading.meaning.periods import periods_of
from asm_core.reading.meaning.probabilities import checked_column
from asm_core.reading.messages import Notes, doubt, quoted
from asm_core.reading.options import CONVERSIONS, ReadOptions
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import blank
from asm_core.reading.tables.end_columns import find_columns
from asm_core.reading.tables.evidence import Column

_MOST_LAYERS = 50  # to offer a column unasked


class Log(NamedTuple):
    unit: str  # what one product is: a day, or a channel
    names: list[str]
    products: Ints  # by row
    counts: Floats  # by row
    conversion: str
    roles: dict[str, str]


def read_log(table: EdgeTable, time: str | None, options: ReadOptions, notes: Notes) -> Log:
    """By period if one is given, and else by the column of products."""
    if options.period and time:
        unit, roles = options.period, {}
        names, products = periods_of(table, time, unit, options.dates, notes)
    else:
        (label,) = find_columns([options.product], table.columns)
        unit, roles = "layer" if label.startswith("column ") else label, {label: "product"}
        if (missing := blank(table.columns[label])).any():
            place = table.place(int(missing.argmax()))
            raise InputError(f"{place} has no product in {quoted(label)}; fill it in.")
        layers = table.columns[label].dictionary_encode()
        limits.PRODUCTS.check(len(layers.dictionary))
        names, products = layers.dictionary.to_pylist(), np.asarray(layers.indices)
    conversion, each = options.conversion or "contacts", "one contact"
    counts: Floats = np.ones(len(table))
    if conversion == "percent":
        raise InputError(
            "A log's rows are counted, so the conversion percent does not apply; choose another."
        )
    values = find_columns(options.probabilities, table.columns) or [
        name for name in table.further if named.names_count(name) or named.names_probability(name)
    ]
    if len(values) > 1:
        raise InputError(
            "One column at most can weigh a log's rows; choose it as the probabilities."
        )
    for name in values:
        is_chance = not options.conversion and Column(table.columns[name]).holds_chances
        counts = checked_column(table, name, None if is_chance else conversion)
        counts, roles[name] = (
            (as_contacts(counts), "probability") if is_chance else (counts, "count")
        )
        each = (
            f"one try at the chance in {quoted(name)}" if is_chance else f"{quoted(name)} contacts"
        )
    rule = "" if "probability" in roles.values() else f" {CONVERSIONS[conversion]}."
    notes.append(f"Each {unit} is a product, {len(names):,} in all, and each row is {each}.{rule}")
    return Log(unit, names, products, counts, conversion, roles)


def with_products(network: Network, nodes: Nodes, direction: Direction, log: Log) -> Network:
    """A two-way contact counts for both its arcs, whichever way round it is written."""
    rows = np.flatnonzero(nodes.tails != nodes.heads)
    two_way = rows[:0] if direction.directed else rows
    if direction.two_way is not None:
        two_way = rows[direction.two_way[rows]]
    tails = np.concatenate([nodes.tails[rows], nodes.heads[two_way]]).astype(np.int64)
    heads = np.concatenate([nodes.heads[rows], nodes.tails[two_way]])
    rows, arc_count = np.concatenate([rows, two_way]), network.arc_count
    arcs = np.searchsorted(
        network.tails.astype(np.int64) << 32 | network.heads, tails << 32 | heads
    )
    keys, entry = np.unique(log.products[rows].astype(np.int64) << 32 | arcs, return_inverse=True)
    ends = np.searchsorted(keys >> 32, np.arange(1, len(log.names)))
    arcs, counts = (keys & 0xFFFFFFFF).astype(np.int32), np.bincount(entry, log.counts[rows])
    entries: dict[str, tuple[Ints, Floats]] = {
        name: (own, convert(totals.astype(float), network.heads[own], log.conversion))
        for name, own, totals in zip(
            log.names, np.split(arcs, ends), np.split(counts, ends), strict=True
        )
    }
    are_given = "probability" in log.roles.values()
    origin = Origin(columns="given" if are_given else "counted", unit=log.unit)
    return replace(network, columns=SparseColumns(arc_count, entries), origin=origin)


def doubt_direction(table: EdgeTable, notes: Notes) -> None:
    """For a log that was taken as one-way only because some pair comes in both orders."""
    if not named.names_sending(table.source):
        cause = (
            "Are these contacts two-way? They were read as one-way, since some pair comes in both "
            "orders, but a meeting works both ways."
        )
        notes.append(doubt("two-way", cause, {"They are two-way": {"directed": False}}))


def layer_column(table: EdgeTable) -> str | None:
    """An unused column of a few words, each of which could be a product."""
    for name in table.further[:10]:
        column = Column(table.columns[name])
        is_few = 2 <= len(column.distinct) <= min(_MOST_LAYERS, len(table) / 3)
        if is_few and not column.is_numeric and not blank(table.columns[name]).any():
            return name
    return None


def offers(time: str | None, period: str | None, layer: str | None) -> list[str]:
    """Notes on the products that a file could give."""
    notes = [f"{quoted(time)} holds times."] if time else []
    if period:
        notes[0] += f" To make each {period} a product, set period to {period}."
    if layer:
        notes.append(f"To make each value of {quoted(layer)} a product, set product to it.")
    return notes
