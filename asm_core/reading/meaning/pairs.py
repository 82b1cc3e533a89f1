"""Layouts in which a node pair is not one edge: rows for non-edges, and one row per task."""

import numpy as np

from asm_core.arrays import Flags, Ints, pair_keys
from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.formats.stated_direction import Direction
from asm_core.reading.meaning.direction import count_pairs
from asm_core.reading.messages import counted, quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import Cells, among, blank, joined, parse_numbers, pc, to_cells
from asm_core.reading.tables.evidence import sample_of
from asm_core.reading.tables.roles import Role, ignoring

_YES, _NO = ("yes", "y", "true"), ("no", "n", "false")
_PRODUCT = Role("product", "the names of the products", "products", named.names_product, ignoring)
_is_tie = named.any_of(named.names_tie, named.names_value, named.is_unnamed)
_is_value = named.any_of(named.names_weighing, named.names_value, named.is_unnamed)
_is_weight = named.any_of(_is_tie, named.names_weight, named.names_count, named.names_sign)
_TIE = Role("tie", "saying, by a 0, which pairs have no tie", "zero-or-one", _is_tie, ignoring)
_VALUE = Role("probabilities", "each product's value on a tie", "products", _is_value, ignoring)


def tie_column(table: EdgeTable, options: ReadOptions) -> str:
    """Find the edge indicator: by its heading, or as the only numbers in a table of all pairs."""
    free = [name for name in table.further if name not in (options.probabilities or ())]
    valued = [name for name in free if _may_mark_ties(sample_of(table.columns[name]))]
    candidates, role = [name for name in valued if named.names_tie(name)], _TIE
    if not candidates and len(valued) == 1 and not named.names_probability(valued[0]):
        numbers = parse_numbers(sample_of(table.columns[valued[0]]))
        is_ample = len(table) >= (6 if numbers.has_fractions or not table.header else 3)
        candidates = valued if is_ample and _lists_every_pair(table) else []
        if candidates and not role.is_known(valued[0]) and _has_repeats(table):
            return ""  # a small team's log, in which everyone meets everyone
        if len(table) >= 20 or numbers.in_unit_range.all():  # too unlikely for an edge list
            role = role._replace(without=None)
    return table.choose(role, [n for n in candidates if _means_no_tie(table.columns[n]).any()])


def leave_out_absent_ties(table: EdgeTable, column: str) -> None:
    absent, (tails, heads, people) = _means_no_tie(table.columns[column]), _numbered(table)
    left_out = counted(absent.sum(), "row")
    table.notes.append(f"Left out {left_out} where {quoted(column)} says no tie.")
    if not table.stated and count_pairs(tails, heads).are_as_listed:
        table.stated = Direction(True, "because the file lists pairs both ways")
    table.loners.append(people)
    table.keep(np.flatnonzero(~absent))
    numbers = parse_numbers(table.columns[column])
    if numbers.has_fractions or (numbers.values > 1).any():
        table.measures[column] = "count" if (numbers.values > 1).any() else ""


def doubt_absent_ties(table: EdgeTable, options: ReadOptions) -> None:
    """Raise a doubt about rows of weight 0 or less, since they spread influence like any other."""
    numeric = [name for name in table.further[:50] if len(table) and table[name].is_numeric]
    for name in numeric:
        is_weight = _is_weight(name) and name not in table.measures
        if not (is_weight or numeric == [name]) or named.names_bookkeeping(name):
            continue
        numbers = parse_numbers(table.columns[name])
        negative, zero = int((numbers.values < 0).sum()), int((numbers.values == 0).sum())
        # A probability of 0 spreads nothing, and nor does a count of 0 once it is converted.
        is_chance = numbers.in_unit_range[numbers.valid].all() and (
            numbers.has_fractions or not (named.names_weight(name) or named.names_count(name))
        )
        if not is_weight or is_chance or options.conversion:
            zero = 0
        if (negative or zero) and (numbers.values > 0).any():
            kinds = {"negative": negative, "0": zero}
            found = " and ".join(f"{kind} in {counted(n, 'row')}" for kind, n in kinds.items() if n)
            cause = f"{quoted(name)} is {found}. Those ties were kept, and spread influence too."
            table.notes.doubt("weights", cause, {"Leave those ties out": {"tie": name}})


def product_columns(table: EdgeTable, options: ReadOptions) -> tuple[str, str] | None:
    """Find the two columns of a long-format table: each row's task (product), and its value."""
    chosen, given = table.find(options.product), table.find(options.probabilities)
    if chosen and len(given) > 1:
        raise InputError(
            f"With products named in {quoted(chosen[0])}, one column must hold their values; "
            "choose it as the probabilities."
        )
    if given:
        return (chosen[0], given[0]) if chosen else None
    columns = {name: table[name] for name in table.further}
    numeric = [name for name, column in columns.items() if len(column.sample) and column.is_numeric]
    chances = [n for n in columns if named.names_probability(n) or columns[n].holds_chances]
    labels = chosen or [n for n in columns if named.names_product(n) and n not in chances]
    counts = [n for n in numeric if n not in labels and (_VALUE.is_known(n) or options.conversion)]
    values = [*dict.fromkeys([*chances, *(counts if labels else ())])]
    has_several = len([*filter(named.names_probability, chances)] or chances) > 1
    if not values or (has_several and not chosen):
        return None
    # If no pair repeats, a column such as "category" is an edge type rather than a task.
    if labels and not (chosen or "product" in "".join(labels).lower() or _has_repeats(table)):
        return None
    texts = [n for n in columns if n not in (*numeric, *values) and not columns[n].holds_dates]
    labels = labels or [name for name in texts[:5] if _tells_repeats_apart(table, name)]
    label = table.choose(_PRODUCT, labels, wanted=options.product)
    return (label, table.choose(_VALUE, values)) if label else None


def make_a_column_for_each_product(table: EdgeTable, label: str, value: str) -> None:
    cells, numbers, notes = table.columns[value], parse_numbers(table.columns[value]), table.notes
    table.refuse(blank(table.columns[label]), f"has no product in {quoted(label)}; correct it")
    fault = f"has no number of 0 or more in {quoted(value)}; correct it"
    table.refuse(~(numbers.values >= 0), fault)
    is_chance = named.names_probability(value) and not named.names_percentage(value)
    if is_chance and 2 * numbers.in_unit_range.sum() >= len(table):
        table.refuse(numbers.values > 1, f"has more than 1 in {quoted(value)}; correct it")
    if named.names_percentage(value) and not numbers.has_percents and (numbers.values > 1).any():
        cells = pc.binary_join_element_wise(cells, "%", "")
    products = table.columns[label].dictionary_encode()
    limits.COLUMNS.check(len(products.dictionary))
    first, pair = _pairs(table)
    limits.CELLS.check(len(first) * len(products.dictionary))
    rows = np.full((len(products.dictionary), len(first)), len(table))  # the 0 appended below
    np.minimum.at(rows, (np.asarray(products.indices), pair), np.arange(len(table)))
    absent, order = int((rows == len(table)).sum()), np.argsort(first)
    notes.append(f"Each row is one tie and one product, named in {quoted(label)}.")
    if absent:
        notes.append(f"{counted(absent, 'pair')} of a tie and a product had no row, and got 0.")
    if repeats := len(table) - (rows.size - absent):
        cause = f"{counted(repeats, 'row')} repeated a tie and a product; the first row was kept."
        notes.doubt("repeats", cause)
    are_chances = parse_numbers(cells).in_unit_range.all() and not named.names_count(value)
    table.roles |= {label: "product", value: "probability" if are_chances else "count"}
    names = named.distinct_names([*table.ends, *products.dictionary.to_pylist()])[2:]
    table.measures = dict.fromkeys(names, table.roles[value])
    table.columns = {name: table.columns[name] for name in table.ends}
    table.keep(first[order])
    values = joined([cells, to_cells(["0"])])
    table.columns |= {name: values.take(row[order]) for name, row in zip(names, rows, strict=True)}


def _may_mark_ties(cells: Cells) -> bool:
    numbers, words = parse_numbers(cells), among(pc.utf8_lower(cells), _YES + _NO)
    return bool((numbers.valid | words).any() and (numbers.valid | numbers.missing | words).all())


def _means_no_tie(cells: Cells) -> Flags:
    numbers = parse_numbers(cells)
    return np.asarray((numbers.values <= 0) | numbers.missing | among(pc.utf8_lower(cells), _NO))


def _numbered(table: EdgeTable) -> tuple[Ints, Ints, Cells]:
    ends = table.people.dictionary_encode()
    tails, heads = np.asarray(ends.indices).reshape(2, -1)
    return tails, heads, ends.dictionary


def _pairs(table: EdgeTable) -> tuple[Ints, Ints]:
    """Return the first row of each distinct pair, and each row's index among those pairs."""
    return np.unique(pair_keys(*_numbered(table)[:2]), return_index=True, return_inverse=True)[1:]


def _has_repeats(table: EdgeTable) -> bool:
    return len(np.unique(pair_keys(*_numbered(table)[:2]))) < len(table)


def _lists_every_pair(table: EdgeTable) -> bool:
    seen = len(table[table.source].distinct)
    if len(table) < 0.45 * seen * (seen - 1):  # early exit for a large sparse file
        return False
    tails, heads, people = _numbered(table)
    pairs = np.unique(pair_keys(*np.sort([tails, heads], axis=0))[tails != heads])
    return len(people) > 2 and len(pairs) >= 0.45 * len(people) * (len(people) - 1)


def _tells_repeats_apart(table: EdgeTable, name: str) -> bool:
    """Return whether pairs often repeat, and this column's few labels tell all repeats apart."""
    if len(table[name].distinct) > min(len(table) / 2, 200):
        return False
    first, pair = _pairs(table)
    both = pair_keys(pair, np.asarray(table.columns[name].dictionary_encode().indices))
    return len(first) <= 0.75 * len(table) and len(np.unique(both)) == len(table)
