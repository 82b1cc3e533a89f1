"""Classification of the extra edge columns as propagation probabilities, counts or neither.

Each column of probabilities is one task (a product).
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Floats, pair_keys
from asm_core.errors import InputError
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.meaning.nodes import Nodes
from asm_core.reading.messages import Answer, Notes, listed, quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import Numbers, blank, parse_numbers
from asm_core.reading.tables.roles import commonest_values, ignoring

_KINDS = {None: ("probability", 1), "percent": ("percentage", 100)}  # conversion -> kind, max


class Products(NamedTuple):
    values: Mapping[str, Floats] = {}  # one for each edge row
    conversion: str = ""
    to_convert: Sequence[str] = ()  # those of `values` that are still counts
    count_columns: Sequence[str] = ()

    @property
    def has_probabilities(self) -> bool:
        return len(self.values) > (0 if self.conversion == "percent" else len(self.to_convert))


def find_products(table: EdgeTable, options: ReadOptions) -> Products:
    # In long format, the value column has already been pivoted into one column per task.
    is_long = "product" in table.roles.values()
    wanted, notes = [] if is_long else table.find(options.probabilities), table.notes
    if clash := next((name for name in wanted if name in table.ends), None):
        raise InputError(
            f"The column {quoted(clash)} holds nodes, so it cannot be a product; choose another."
        )
    free = {*table.further, *wanted} if len(table) else ()
    columns = {name: numbers_in(table, name) for name in table.columns if name in free}
    likely = [name for name in columns if _looks_like_probability(table, name, columns[name])]
    counts = [name for name in columns if _looks_like_count(table, name, columns[name])]
    is_guess = not (wanted or is_long)
    if is_guess and not options.conversion:
        likely = _plausible_probabilities(table, {name: columns[name] for name in likely})
    offered = [*likely, *counts] if options.conversion else likely
    chosen = [name for name in wanted or columns if name in columns and (wanted or name in offered)]
    raw = [name for name in chosen if not _is_already_probability(columns[name])]
    to_convert, values = (raw or chosen) if options.conversion else [], {}
    if options.conversion and not chosen:
        notes.append("The conversion was not used, because no column holds counts.")
    for name in chosen:
        conversion = options.conversion if name in to_convert else None
        values[name] = checked(table, name, columns[name], conversion)
        if columns[name].has_percents:
            notes.append(f"In {quoted(name)}, percentages were divided by 100.")
        if columns[name].commas:
            notes.append(f"In {quoted(name)}, commas were read as {columns[name].commas}.")
    direct = {name: columns[name] for name in chosen if name not in to_convert}
    passed_over = [name for name in likely if wanted and _is_already_probability(columns[name])]
    counts = [name for name in counts if name not in (*direct, *passed_over)]
    if direct:
        _note_used(direct, is_guess, notes)
    for name in columns:
        if name not in table.measures or not is_long:
            role = "count" if name in counts else "probability" if name in chosen else ""
            table.roles[name] = table.roles.get(name) or role
        if name not in chosen:
            _note_unused(table, name, name in counts)
    return Products(values, options.conversion or "", to_convert, counts)


def without_reverse_column(
    products: Products, table: EdgeTable, nodes: Nodes, options: ReadOptions
) -> Products:
    """Drop the second column of rows such as Wei Chen's `u v p(u to v) p(v to u)`.

    It is dropped only if it repeats what the first column says on the reverse rows.
    """
    if len(products.values) != 2 or options.probabilities or "product" in table.roles.values():
        return products
    (name, forward), (other, backward) = products.values.items()
    if products.to_convert or (np.array_equal(forward, backward) and not named.is_unnamed(other)):
        return products
    arcs, reverses = pair_keys(nodes.tails, nodes.heads), pair_keys(nodes.heads, nodes.tails)
    order, reverse_order = np.lexsort((forward, arcs)), np.lexsort((backward, reverses))
    is_mirrored = np.array_equal(arcs[order], reverses[reverse_order])
    if not (is_mirrored and np.array_equal(forward[order], backward[reverse_order])):
        return products
    table.roles[other] = ""
    table.notes.append(
        f"{quoted(other)} repeats the chance of the reverse tie, so it is no product."
    )
    return products._replace(values={name: forward})


def _plausible_probabilities(table: EdgeTable, likely: dict[str, Numbers]) -> list[str]:
    """Raise a doubt about columns that may not be probabilities, and drop the unlikely ones.

    A task can have any name, so a table with only endpoints and probabilities is trusted.
    """
    has_fractions = [name for name, numbers in likely.items() if numbers.has_fractions]
    is_export = len(likely) == 1 and len(table.columns) > 3
    is_known = named.any_of(named.names_probability, named.names_weight, named.is_unnamed)
    kept = dict(likely)
    for name, numbers in likely.items() if has_fractions and table.format == "edges" else ():
        is_money = named.names_money(name)
        is_odd = name not in has_fractions and len(table) > 2
        is_odd |= is_export or any(map(named.names_chance, likely))
        if (is_known(name) and not named.names_cost(name)) or not (is_money or is_odd):
            continue
        which = table.described(name)
        if is_money or not numbers.in_unit_range.all():
            cause = f"{which} was ignored, but may be a product's chances."
            answers: Mapping[str, Answer] = {"It is a product": {"probabilities": tuple(likely)}}
            del kept[name]
        else:
            cause = f"{which} was read as the chance that a product spreads on each tie."
            answers = ignoring(name)
        table.notes.doubt("products", cause, answers)
    return list(kept)


def numbers_in(table: EdgeTable, name: str) -> Numbers:
    numbers = parse_numbers(table.columns[name])
    if named.names_percentage(name) and not numbers.has_percents and (numbers.values > 1).any():
        return replace(numbers, values=numbers.values / 100, has_percents=True)
    return numbers


def _is_already_probability(numbers: Numbers) -> bool:
    """Return whether a column already holds probabilities, rather than small counts."""
    return numbers.has_fractions and bool(numbers.in_unit_range[numbers.valid].all())


def _looks_like_probability(table: EdgeTable, name: str, numbers: Numbers) -> bool:
    """Return whether a column holds probabilities, allowing a few bad cells (reported later)."""
    valid, in_range = int(numbers.valid.sum()), int(numbers.in_unit_range.sum())
    if table.measures.get(name):
        return table.measures[name] == "probability"
    if named.names_p_value(name):
        return False
    if named.names_probability(name):
        return valid > 0 or name.lower() in ("p", "prob", "probability")
    if not valid or 2 * valid < (~numbers.missing).sum() or named.names_count(name):
        return False
    if numbers.has_percents:
        return True
    if named.names_bookkeeping(name):
        return False
    if in_range < valid:
        return numbers.has_fractions and 2 * in_range >= valid and not named.names_weight(name)
    if numbers.has_fractions:
        return True
    if named.names_weight(name) or named.names_id(name):
        return False  # tools write a weight of 1 where there is none
    if table.source != next(iter(table.columns)) and (numbers.values == 1).all():
        return bool(table.header)  # a layer or time and two endpoints precede a weight
    return valid == len(table) or named.is_unnamed(name) or table.format == "edges"


def _looks_like_count(table: EdgeTable, name: str, numbers: Numbers) -> bool:
    is_mostly_numbers = numbers.valid.any() and numbers.valid.sum() >= (~numbers.missing).sum() / 2
    is_other = (numbers.values < 0).any() or named.names_bookkeeping(name) or named.names_id(name)
    is_other = is_other or named.names_p_value(name)
    return table.measures.get(name) == "count" or bool(is_mostly_numbers and not is_other)


def checked(table: EdgeTable, name: str, numbers: Numbers, conversion: str | None) -> Floats:
    """Return a column's values, or reject the first that is out of range for the conversion."""
    kind, most = _KINDS.get(conversion, ("count", math.inf))
    allowed = (numbers.values >= 0) & (numbers.values <= most)
    if allowed.all():
        return numbers.values
    row = int(allowed.argmin())
    if numbers.missing[row]:
        raise InputError(
            f"{table.place(row)} has no {kind} in {quoted(name)}; fill it in, or ignore the column."
        )
    rule, advice = "of 0 or more" if kind == "count" else f"from 0 to {most}", "correct it"
    if conversion is None and numbers.values[row] > 1:
        advice = "if the column holds counts or percentages, choose a conversion"
    cell = f"{quoted(table.columns[name][row].as_py())} in {quoted(name)}"
    raise InputError(f"{table.place(row)}: {cell} is not a {kind} {rule}; {advice}.")


def _note_used(columns: dict[str, Numbers], is_guess: bool, notes: Notes) -> None:
    """Note the columns used as tasks. Raise a doubt if they were guessed and hold only 0 and 1."""
    names, first = tuple(columns), quoted(next(iter(columns)))
    notes.append(f"Read as probabilities, one product a column: {listed(names)}.")
    if whole := [name for name in names if not columns[name].has_fractions]:
        notes.append(
            f"Every value in {listed(whole)} is 0 or 1, taken to mean never or always. If they "
            "are counts, choose a conversion."
        )
    if not is_guess or len(whole) < len(names):
        return
    if all(numbers.values.all() for numbers in columns.values()):
        cause = f"Every value in {first} is 1. As a probability, that makes every tie certain."
        certain = {"Every tie is certain": {"probabilities": names}}
        notes.doubt("ones", cause, {**ignoring(*names), **certain})
    elif not named.names_probability(names[0]):
        cause = f"{first} has only 0 and 1, and was read as a product that never or always spreads."
        notes.doubt("zero-or-one", cause, {"0 means no tie": {"tie": names[0]}, **ignoring(*names)})


def _note_unused(table: EdgeTable, name: str, is_count: bool) -> None:
    which = f"{quoted(name)} ({commonest_values(table.columns[name][:3])})"
    if is_count:
        table.notes.append(
            f"{which} looks like counts or weights, so it was not taken as probabilities. "
            "To use it, choose a conversion."
        )
    elif not (named.is_unnamed(name) and blank(table.columns[name]).all()):
        table.notes.append(f"Ignored the column {which}.")
