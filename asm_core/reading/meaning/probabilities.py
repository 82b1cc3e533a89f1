"""Sorts a tie's further columns into probabilities, counts and the rest."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from asm_core.arrays import Floats
from asm_core.errors import InputError
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.messages import Answer, Notes, doubt, listed, quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import Numbers, blank, parse_numbers, spelling_notes
from asm_core.reading.tables.roles import described, find_columns, ignoring


@dataclass
class Products:
    values: dict[str, Floats] = field(default_factory=dict)  # one for each edge row
    to_convert: list[str] = field(default_factory=list)  # those of `values` that are still counts
    count_columns: list[str] = field(default_factory=list)


def find_products(table: EdgeTable, options: ReadOptions, notes: Notes) -> Products:
    wanted = find_columns(options.probabilities, table.columns)
    if clash := next((name for name in wanted if name in table.ends), None):
        raise InputError(
            f"The column {quoted(clash)} holds nodes, so it cannot be a product; choose another."
        )
    free = {*table.further, *wanted} if len(table) else ()
    columns = {name: numbers_in(table, name) for name in table.columns if name in free}
    wanted_here = [name for name in wanted if name in columns]
    likely = [name for name in columns if _looks_like_probability(table, name, columns[name])]
    counts = [n for n in columns if n in table.counts or _looks_like_count(n, columns[n])]
    if not (wanted or options.conversion or table.products):
        likely = _without_bystanders(table, {name: columns[name] for name in likely}, notes)
    chosen, products = wanted_here or likely, Products()
    if options.conversion:
        offered = wanted_here or list({*likely, *counts})
        raw = [name for name in offered if not _is_finished(columns[name])]
        products.to_convert = raw or offered
        chosen = [name for name in wanted or columns if name in offered]
        if not chosen:
            notes.append("The conversion was not used, because no column holds counts.")
    for name in dict.fromkeys(chosen):
        conversion = options.conversion if name in products.to_convert else None
        products.values[name] = checked(table, name, columns[name], conversion)
        notes += spelling_notes(quoted(name), columns[name])
    direct = [name for name in products.values if name not in products.to_convert]
    passed_over = [name for name in likely if wanted and _is_finished(columns[name])]
    products.count_columns = [name for name in counts if name not in (*direct, *passed_over)]
    _note_used(direct, columns, notes)
    if not wanted and not table.products:
        _doubt_certainties(direct, columns, notes)
    _note_unused(table, [name for name in columns if name not in chosen], products, notes)
    return products


def _without_bystanders(table: EdgeTable, likely: dict[str, Numbers], notes: Notes) -> list[str]:
    """Doubts chances that may be something else, and leaves out those that plainly are.

    A product can have any name, so a table with nothing but chances beside its ends is trusted.
    """
    has_fractions = [name for name, numbers in likely.items() if numbers.has_fractions]
    is_export = len(likely) == 1 and len(table.columns) > 3 + len(table.more_targets)
    is_known = named.any_of(named.names_probability, named.names_weight, named.is_unnamed)
    kept = dict(likely)
    for name, numbers in likely.items() if has_fractions and table.format == "edges" else ():
        is_money = named.names_money(name)
        is_odd = name not in has_fractions and len(table) > 2
        is_odd |= is_export or any(map(named.names_chance, likely))
        if is_known(name) or not (is_money or is_odd):
            continue
        which = described(name, table.columns)
        if is_money or not numbers.in_unit_range.all():
            cause = f"{which} was ignored, but may be a product's chances."
            answers: Mapping[str, Answer] = {"It is a product": {"probabilities": tuple(likely)}}
            del kept[name]
        else:
            cause = f"{which} was read as the chance that a product spreads on each tie."
            answers = ignoring(name)
        notes.append(doubt("products", cause, answers))
    return list(kept)


def numbers_in(table: EdgeTable, name: str) -> Numbers:
    numbers = parse_numbers(table.columns[name])
    if named.names_percentage(name) and not numbers.has_percents and (numbers.values > 1).any():
        return replace(numbers, values=numbers.values / 100, has_percents=True)
    return numbers


def _is_finished(numbers: Numbers) -> bool:
    """Says whether a column holds probabilities already, and not counts that are small."""
    return numbers.has_fractions and bool(numbers.in_unit_range[numbers.valid].all())


def _looks_like_probability(table: EdgeTable, name: str, numbers: Numbers) -> bool:
    """Says whether a column holds chances, even with a few wrong cells, which are then reported."""
    valid, in_range = int(numbers.valid.sum()), int(numbers.in_unit_range.sum())
    if name in (*table.products, *table.counts):
        return name in table.products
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
        return bool(table.header)  # after a layer or a time, and two ends, comes a weight
    return valid == len(table) or named.is_unnamed(name) or table.format == "edges"


def _looks_like_count(name: str, numbers: Numbers) -> bool:
    is_mostly_numbers = numbers.valid.any() and numbers.valid.sum() >= (~numbers.missing).sum() / 2
    is_signed = (numbers.values < 0).any()
    is_id = named.names_bookkeeping(name) or named.names_id(name)
    return bool(is_mostly_numbers and not is_signed and not is_id)


def checked(table: EdgeTable, name: str, numbers: Numbers, conversion: str | None) -> Floats:
    """Gives a column's values, or refuses the first that the conversion cannot take."""
    if conversion is None:
        kind, allowed, rule = "probability", numbers.in_unit_range, "a probability from 0 to 1"
    elif conversion == "percent":
        allowed = (numbers.values >= 0) & (numbers.values <= 100)
        kind, rule = "percentage", "a percentage from 0 to 100"
    else:
        kind, allowed, rule = "count", numbers.values >= 0, "a count of 0 or more"
    if allowed.all():
        return numbers.values
    row = int(allowed.argmin())
    if numbers.missing[row]:
        raise InputError(
            f"{table.place(row)} has no {kind} in {quoted(name)}; fill it in, or ignore the column."
        )
    is_large = conversion is None and numbers.values[row] > 1
    advice = "; if the column holds counts or percentages, choose a conversion"
    advice = advice if is_large else "; correct it"
    cell = quoted(table.columns[name][row].as_py())
    raise InputError(f"{table.place(row)}: {cell} in {quoted(name)} is not {rule}{advice}.")


def _note_used(names: list[str], columns: dict[str, Numbers], notes: Notes) -> None:
    if names:
        notes.append(f"Read as probabilities, one product a column: {listed(names)}.")
    if whole := [name for name in names if not columns[name].has_fractions]:
        notes.append(
            f"Every value in {listed(whole)} is 0 or 1, taken to mean never or always. If they "
            "are counts, choose a conversion."
        )


def _doubt_certainties(names: list[str], columns: dict[str, Numbers], notes: Notes) -> None:
    """Doubts products that hold only 0 and 1. Beside fractions, those are likely meant."""
    if not names or any(columns[name].has_fractions for name in names):
        return
    name, every_one = quoted(names[0]), all(columns[each].values.all() for each in names)
    if not every_one and named.names_probability(names[0]):
        return
    if every_one:
        cause = f"Every value in {name} is 1. As a probability, that makes every tie certain."
        answer: dict[str, Answer] = {"Every tie is certain": {"probabilities": tuple(names)}}
        notes.append(doubt("ones", cause, {**ignoring(*names), **answer}))
    else:
        cause = f"{name} has only 0 and 1, and was read as a product that never or always spreads."
        answer = {"0 means no tie": {"tie": names[0]}}
        notes.append(doubt("zero-or-one", cause, {**answer, **ignoring(*names)}))


def _note_unused(table: EdgeTable, unused: list[str], products: Products, notes: Notes) -> None:
    for name in unused:
        which = described(name, {name: table.columns[name][:3]})
        if name in products.count_columns:
            notes.append(
                f"{which} looks like counts or weights, so it was not taken as probabilities. "
                "To use it, choose a conversion."
            )
        elif not (named.is_unnamed(name) and blank(table.columns[name]).all()):
            notes.append(f"Ignored the column {which}.")
