"""Contact logs: each row is one contact, and each period or layer becomes a task (a product)."""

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
from asm_core.reading.messages import listed, quoted
from asm_core.reading.options import CONVERSIONS, ReadOptions
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import blank, matching, pc
from asm_core.reading.tables.roles import Role

_MOST_LAYERS = 50  # most distinct values in a column that is suggested as the tasks
_WEIGHT = Role("probabilities", "the weight of each row", "products")


class Log(NamedTuple):
    unit: str  # what one task is, such as a day or a channel
    names: list[str]
    products: Ints  # each row's index in `names`
    counts: Floats  # each row's number of contacts
    conversion: str
    weight: str  # the role of the weight column, if there is one
    period: str  # the unit in which activity is counted; empty if times are not used
    periods: Sequence[str]
    places: Ints  # each row's index in `periods`
    split: Split | None


def read_log(table: EdgeTable, time: str, options: ReadOptions) -> Log:
    """Group the rows into tasks: by period if one is given, or else by the product column."""
    if not len(table):
        raise InputError("No row of the log is a tie; choose the source and target.")
    period, periods, split = options.period or "", list[str](), None
    places: Ints = np.zeros(0, int)
    if options.period or options.split:
        times = times_of(table, time, options.dates)
        if options.split:
            split, period = split_at(times, options.split), ample_period(times) or "hour"
            # Training rows come first, so that test rows cannot affect the node numbering.
            order = np.argsort(split.is_later, kind="stable")
            table.keep(order)
            times.hours[:], split.is_later[:] = times.hours[order], split.is_later[order]
        periods, places = periods_of(times, period)
        if options.period and len(periods) == 1 and len(table) > 2:
            cause = (
                f"All the rows fall in one {period}, as {table.described(time)} was "
                f"read as {times.spelling}."
            )
            is_few = 1 < len(table[time].distinct) <= _MOST_LAYERS
            answers = {"Make each value a product": {"product": time, "period": None}}
            table.notes.doubt("periods", cause, answers if is_few else {}, "dates")
    if options.period:
        unit, names, products = period, periods, places
    else:
        unit, names, products = _layers(table, *table.find(options.product))
    name, counts, conversion = _weights(table, options)
    weight, rule = table.roles.get(name, ""), f" {CONVERSIONS[conversion]}."
    each = f"{quoted(name)} contacts" if name else "one contact"
    if weight == "probability":
        each, rule = f"one try at the chance in {quoted(name)}", ""
    said = f"Each {unit} is a product, {len(names):,} in all, and each row is {each}.{rule}"
    table.notes.append(said)
    if unused := [name for name in table.columns if name not in table.roles]:
        advice = "To weigh the rows by a column of numbers, choose it as the probabilities."
        table.notes.append(f"Ignored {listed(unused)}. {advice}")
    return Log(unit, names, products, counts, conversion, weight, period, periods, places, split)


def _layers(table: EdgeTable, label: str) -> tuple[str, list[str], Ints]:
    """Return a noun for this column's values, the distinct values, and each row's index in them."""
    cells, table.roles[label] = table.columns[label], "product"
    table.refuse(blank(cells), f"has no product in {quoted(label)}; fill it in")
    layers = pc.unique(cells)
    limits.PRODUCTS.check(len(layers))
    # Years, quarters and months are sorted, as the earlier ones are the training tasks.
    if matching(layers, r"^(19|20)\d\d(\W?(Q\d|W?\d\d))*$").all():
        layers = layers.sort()
    unit = "layer" if named.is_unnamed(label) else label
    return unit, layers.to_pylist(), np.asarray(pc.index_in(cells, layers))


def _weights(table: EdgeTable, options: ReadOptions) -> tuple[str, Floats, str]:
    """Return the weight column, if any, each row's number of contacts, and their conversion."""
    given, conversion = table.find(options.probabilities), options.conversion or "contacts"
    if len(given) > 1:
        raise InputError("Only one column can weigh a log's rows; choose it as the probabilities.")
    name = table.choose(_WEIGHT, given or [*filter(named.names_weighing, table.further)])
    if not name and conversion == "percent":
        raise InputError(
            "A log's rows are counted, so the conversion percent does not apply; choose another."
        )
    if not name:
        return name, np.ones(len(table)), conversion
    numbers, table.roles[name] = numbers_in(table, name), "count"
    is_chance = named.names_probability(name) or table[name].holds_chances
    if conversion == "percent" or (is_chance and not options.conversion):
        table.roles[name] = "probability"
        chances = checked(table, name, numbers, options.conversion)
        return name, as_contacts(chances / 100 if options.conversion else chances), "contacts"
    return name, checked(table, name, numbers, conversion), conversion


def layer_column(table: EdgeTable) -> str | None:
    """Find an unused text column with few distinct values, each of which could be a task."""
    for name in sorted(table.further[:10], key=lambda name: not named.names_product(name)):
        column = table[name]
        most = limits.PRODUCTS.most if named.names_product(name) else _MOST_LAYERS
        is_few = 2 <= len(column.distinct) <= min(most, len(table) / 3)
        if is_few and not column.is_numeric and not blank(table.columns[name]).any():
            return name
    return None


def offers(time: str | None, period: str | None, layer: str | None) -> list[str]:
    """Return notes that suggest how the file could be divided into tasks."""
    notes = [f"{quoted(time)} holds times."] if time else []
    if period:
        notes[0] += f" To make each {period} a product, set period to {period}."
    if layer:
        notes.append(f"To make each value of {quoted(layer)} a product, set product to it.")
    if layer and time:
        notes[-1] += " Add split to plan on its earlier rows, and test on its later ones."
    return notes
