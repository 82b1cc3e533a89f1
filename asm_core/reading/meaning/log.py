"""A log: each row is a contact, and each period or layer of them is a product."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.meaning.conversions import as_contacts
from asm_core.reading.meaning.periods import ample_period, periods_of, times_of
from asm_core.reading.meaning.probabilities import checked, numbers_in
from asm_core.reading.meaning.split import Split, split_at
from asm_core.reading.messages import Notes, doubt, quoted
from asm_core.reading.options import CONVERSIONS, ReadOptions
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import blank, matching, pc
from asm_core.reading.tables.roles import Role, choose, described, find_columns

_MOST_LAYERS = 50  # to offer a column unasked
_WEIGHT = Role("probabilities", "the weight of each row", "products")


class Log(NamedTuple):
    unit: str  # what one product is: a day, or a channel
    names: list[str]
    products: Ints  # by row
    counts: Floats  # by row
    conversion: str
    roles: dict[str, str]
    period: str = ""  # in which its activity is counted; empty if its times are not used
    periods: Sequence[str] = ()
    places: Ints | None = None  # by row, among the periods
    split: Split | None = None


def read_log(
    table: EdgeTable, time: str | None, options: ReadOptions, notes: Notes
) -> tuple[EdgeTable, Log]:
    """Makes products by period if one is given, and else by the column of products.

    Under a split the earlier rows come first, so that later ones cannot change how people are
    numbered.
    """
    period, periods, places, split = options.period or "", list[str](), None, None
    if time and (options.period or options.split):
        times = times_of(table, time, options.dates, notes)
        if options.split:
            split, period = split_at(times, options.split), ample_period(times) or "hour"
            order = np.argsort(split.is_later, kind="stable")
            table, times = table.taking(order), times._replace(hours=times.hours[order])
            split = split._replace(is_later=split.is_later[order])
        periods, places = periods_of(times, period)
        if options.period and len(periods) == 1 and len(table) > 2:
            cause = (
                f"All the rows fall in one {period}, as {described(time, table.columns)} was "
                f"read as {times.spelling}."
            )
            is_few = 1 < len(table[time].distinct) <= _MOST_LAYERS
            answers = {"Make each value a product": {"product": time, "period": None}}
            notes.append(doubt("periods", cause, answers if is_few else {}, "dates"))
    if options.period and places is not None:
        unit, roles, names, products = period, {}, periods, places
    else:
        (label,) = find_columns([options.product], table.columns)
        unit, roles = "layer" if named.is_unnamed(label) else label, {label: "product"}
        missing = blank(table.columns[label])
        if missing.any():
            place = table.place(int(missing.argmax()))
            raise InputError(f"{place} has no product in {quoted(label)}; fill it in.")
        layers = pc.unique(table.columns[label])
        limits.PRODUCTS.check(len(layers))
        # Years, quarters and months go in order, as the earlier ones are the past.
        if matching(layers, r"^(19|20)\d\d(\W?(Q\d|W?\d\d))*$").all():
            layers = layers.sort()
        names, products = layers.to_pylist(), np.asarray(pc.index_in(table.columns[label], layers))
    given = find_columns(options.probabilities, table.columns)
    if len(given) > 1:
        raise InputError(
            "One column at most can weigh a log's rows; choose it as the probabilities."
        )
    known = [n for n in table.further if named.names_weighing(n) and n not in roles]
    conversion, each = options.conversion or "contacts", "one contact"
    counts: Floats = np.ones(len(table))
    if name := choose(_WEIGHT, given or known, table.columns, notes):
        numbers = numbers_in(table, name)
        is_chance = named.names_probability(name) or table[name].holds_chances
        if conversion == "percent" or (is_chance and not options.conversion):
            chances = checked(table, name, numbers, options.conversion)
            counts = as_contacts(chances / 100 if options.conversion else chances)
            conversion, roles[name] = "contacts", "probability"
            each = f"one try at the chance in {quoted(name)}"
        else:
            counts, roles[name] = checked(table, name, numbers, conversion), "count"
            each = f"{quoted(name)} contacts"
    elif conversion == "percent":
        raise InputError(
            "A log's rows are counted, so the conversion percent does not apply; choose another."
        )
    rule = "" if "probability" in roles.values() else f" {CONVERSIONS[conversion]}."
    notes.append(f"Each {unit} is a product, {len(names):,} in all, and each row is {each}.{rule}")
    log = Log(unit, names, products, counts, conversion, roles, period, periods, places, split)
    return table, log


def layer_column(table: EdgeTable) -> str | None:
    """Finds an unused column of a few words, each of which could be a product."""
    for name in sorted(table.further[:10], key=lambda name: not named.names_product(name)):
        column = table[name]
        most = limits.PRODUCTS.most if named.names_product(name) else _MOST_LAYERS
        is_few = 2 <= len(column.distinct) <= min(most, len(table) / 3)
        if is_few and not column.is_numeric and not blank(table.columns[name]).any():
            return name
    return None


def offers(time: str | None, period: str | None, layer: str | None) -> list[str]:
    """Words the notes on the products that a file could give."""
    notes = [f"{quoted(time)} holds times."] if time else []
    if period:
        notes[0] += f" To make each {period} a product, set period to {period}."
    if layer:
        notes.append(f"To make each value of {quoted(layer)} a product, set product to it.")
    if layer and time:
        notes[-1] += " Add split to plan on its earlier rows, and test on its later ones."
    return notes
