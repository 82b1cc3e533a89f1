"""From a table's columns and their roles to one tie a row."""

from __future__ import annotations

from dataclasses import replace

from asm_core.errors import InputError
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.meaning import pairs
from asm_core.reading.meaning.addresses import with_contact_details, with_one_label_for_each_address
from asm_core.reading.meaning.direction import direction_column, with_incoming_rows_turned
from asm_core.reading.meaning.log import Log, read_log
from asm_core.reading.meaning.people import one_pair_a_row
from asm_core.reading.meaning.periods import time_column
from asm_core.reading.messages import Notes, quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables.cells import blank
from asm_core.reading.tables.column_names import names_followed, names_follower
from asm_core.reading.tables.end_columns import doubt_reversal
from asm_core.reading.tables.roles import find_columns


def one_tie_a_row(
    table: EdgeTable, options: ReadOptions, notes: Notes
) -> tuple[EdgeTable, dict[str, str], Log | None]:
    """Gives the ties, the roles of the columns that this used, and any log's products."""
    roles = dict.fromkeys([table.target, *table.more_targets], "target") | {table.source: "source"}
    ignored = find_columns(options.ignore, table.columns)
    others = [*ignored, *find_columns(options.single_roles, table.columns)]
    if clash := next((name for name in others if name in roles), None):
        raise InputError(
            f"The column {quoted(clash)} holds people, so it can have no other role; "
            "choose another."
        )
    _refuse_people_among_ties(table)
    given = find_columns(options.details, table.columns)
    table, details = with_contact_details(table.having_used(*ignored), ignored, given, notes)
    roles |= details
    if time := time_column(table, options, notes):
        table, roles[time] = table.having_used(time), "time"
    table = with_one_label_for_each_address(one_pair_a_row(table, options, notes))
    if direction := direction_column(table):
        table, roles[direction] = with_incoming_rows_turned(table, direction, notes), "direction"
    is_listed = table.format in ("edges", "json") and len(table) > 0
    may_have_values = (is_listed or options.product) and not (options.period or options.split)
    found = pairs.product_columns(table, options, notes) if may_have_values else None
    if found:
        table = pairs.a_column_for_each_product(table, *found, notes)
        roles |= {found[0]: "product", found[1]: "probability" if table.products else "count"}
    may_mark_ties = (is_listed or options.tie) and not found
    tie = pairs.tie_column(table, options, notes) if may_mark_ties else None
    if tie:
        table, roles[tie] = pairs.without_absent_ties(table, tie, notes), "tie"
    log = None
    if options.period or (options.product and not found):
        table, log = read_log(table, time, options, notes)
        table, roles = table.having_used(*log.roles), roles | log.roles
    if options.reverse:
        table = replace(table, source=table.target, target=table.source)
    elif options.reverse is None and (names_follower(table.source) or names_followed(table.target)):
        why = "influence usually runs from whoever is followed"
        notes.append(doubt_reversal(table.source, table.target, why))
    return table, roles, log


def _refuse_people_among_ties(table: EdgeTable) -> None:
    neither = blank(table.columns[table.source]) & blank(table.columns[table.target])
    if neither.any() and "_labels" in table.columns:
        raise InputError(
            f"{table.row_word} {table.row_numbers[neither.argmax()]} is a node: this Neo4j export "
            "has nodes and ties in one table. Export them as two files, and zip those."
        )
