"""Normalization of a table to one edge per row, according to the roles of its columns."""

from asm_core.errors import InputError
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.meaning import pairs
from asm_core.reading.meaning.addresses import label_by_address, take_contact_details
from asm_core.reading.meaning.direction import turn_incoming_rows
from asm_core.reading.meaning.log import Log, read_log
from asm_core.reading.meaning.people import one_pair_a_row
from asm_core.reading.meaning.periods import time_column
from asm_core.reading.meaning.two_mode import settle_two_modes
from asm_core.reading.messages import quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables.column_names import names_followed, names_follower
from asm_core.reading.tables.end_columns import doubt_reversal, named_roles


def one_tie_a_row(table: EdgeTable, options: ReadOptions) -> Log | None:
    """Assign the column roles and reshape the table to one edge per row. Return any `Log`."""
    named = named_roles(table, options)
    if clash := next((name for name in named if name in table.ends), None):
        raise InputError(
            f"The column {quoted(clash)} holds people, so it can have no other role; "
            "choose another."
        )
    table.roles |= named | dict.fromkeys(table.targets, "target") | {table.source: "source"}
    take_contact_details(table, table.find(options.details))
    time = time_column(table, options)
    one_pair_a_row(table, options)
    label_by_address(table)
    turn_incoming_rows(table)
    if options.tie:
        pairs.leave_out_absent_ties(table, *table.find(options.tie))
    is_listed = table.format in ("edges", "json") and len(table) > 0
    may_have_values = (is_listed or options.product) and not (options.period or options.split)
    if found := may_have_values and pairs.product_columns(table, options):
        pairs.make_a_column_for_each_product(table, *found)
    elif tie := is_listed and not options.tie and pairs.tie_column(table, options):
        pairs.leave_out_absent_ties(table, tie)
    is_log = options.period or (options.product and not found)
    if not (is_log or found or "tie" in table.roles.values()):
        pairs.doubt_absent_ties(table, options)
    settle_two_modes(table, options)
    log = read_log(table, time, options) if is_log else None
    if options.reverse:
        table.source, table.targets = table.target, (table.source,)
    elif options.reverse is None and (names_follower(table.source) or names_followed(table.target)):
        why = "influence usually runs from whoever is followed, or starts the contact"
        doubt_reversal(table.source, table.target, why, table.notes)
    return log
