"""The steps from a graph file to a Reading."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from asm_core.errors import InputError
from asm_core.reading.containers.encodings import minding_a_guess
from asm_core.reading.containers.opening import open_list, open_source
from asm_core.reading.formats.adjacency import read_adjacency
from asm_core.reading.formats.edge_list import read_edge_list
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.formats.gml import read_gml
from asm_core.reading.formats.matrix import read_matrix
from asm_core.reading.formats.matrix_market import read_matrix_market
from asm_core.reading.formats.node_link import read_node_link
from asm_core.reading.formats.pajek import read_pajek
from asm_core.reading.formats.recognition import recognise
from asm_core.reading.formats.xml_graphs import read_gexf, read_graphml
from asm_core.reading.meaning.assembly import assemble
from asm_core.reading.meaning.direction import decide, doubt_direction
from asm_core.reading.meaning.layout import one_tie_a_row
from asm_core.reading.meaning.log import layer_column, offers
from asm_core.reading.meaning.log_products import with_products
from asm_core.reading.meaning.node_table import with_node_table
from asm_core.reading.meaning.nodes import first_tie, number_nodes
from asm_core.reading.meaning.periods import suggested_period
from asm_core.reading.meaning.probabilities import Products, find_products
from asm_core.reading.messages import Notes, listed, sorted_out
from asm_core.reading.options import DOUBTS, FORMATS, Reading, ReadOptions, Source
from asm_core.reading.tables.delimited import split_text
from asm_core.reading.tables.end_columns import choose_ends
from asm_core.reading.tables.grid import Grid
from asm_core.reading.tables.header_row import without_titles

_GRAPH_READERS = {
    "graphml": read_graphml,
    "gexf": read_gexf,
    "gml": read_gml,
    "pajek": read_pajek,
    "json": read_node_link,
}
_PREVIEW_ROWS = 8


def read(source: Source, options: ReadOptions, title: str) -> Reading:
    with minding_a_guess() as notes:
        return _read(source, options, title, notes)


def _read(source: Source, options: ReadOptions, title: str, notes: Notes) -> Reading:
    opened = open_source(source, options, "edge|link|arcs|connection|network", notes)
    if opened.has_header and options.header is None:
        options = replace(options, header=True)
    written, separator = _read_table(opened.content, options, notes)
    table, roles, log = one_tie_a_row(written, options, notes)
    others = [name for name in opened.sheets if name != opened.sheet]
    table = with_node_table(table, options.nodes, others, partial(_grid_of, source, options), notes)
    nodes = number_nodes(table, options.merge, notes)
    if "product" in roles.values():  # which has used up the column of values
        options = replace(options, probabilities=None)
    products = Products() if log else find_products(table, options, notes)
    has_probabilities = len(products.values) > len(products.to_convert)
    has_probabilities |= bool(products.values) and options.conversion == "percent"
    direction = decide(options.directed, table.stated, has_probabilities, nodes.tails, nodes.heads)
    if options.directed is None and not (table.stated or has_probabilities):
        doubt_direction(written, direction.directed, bool(log), notes)
    built = assemble(nodes, products, direction, options.conversion, title, notes, bool(log))
    network, period, layer = built.network, None, None
    time = next((name for name, role in roles.items() if role == "time"), None)
    if log:
        network = with_products(network, nodes, direction, log, notes)
        if table.further:
            notes.append(
                f"Ignored {listed(table.further)}. To weigh the rows by a column of numbers, "
                "choose it as the probabilities."
            )
        layer = layer_column(table) if options.period else None
    elif not network.columns:
        period = suggested_period(time, written.columns[time], options.dates) if time else None
        layer = layer_column(table)
    notes += offers(time, period, layer) if not log else []
    counts = dict.fromkeys(products.count_columns, "count")
    roles = dict.fromkeys(products.values, "probability") | counts | roles
    topic = next((name for name, role in roles.items() if role == "product"), layer)
    shown = (cells[:_PREVIEW_ROWS].to_pylist() for cells in written.columns.values())
    plain, doubts = sorted_out(notes, DOUBTS, options.accept)
    return Reading(
        network=network,
        format=table.format,
        header=table.header,
        separator=separator,
        encoding=opened.encoding,
        sheets=opened.sheets,
        sheet=opened.sheet,
        direction_reason=direction.reason,
        columns=tuple(written.columns),
        source=written.source,
        target=written.target,
        count_columns=tuple(products.count_columns),
        self_loops=built.self_loops,
        repeats=built.repeats,
        notes=plain,
        preview=tuple(zip(*shown, strict=True)),
        roles=tuple(roles.get(name, "ignored") for name in written.columns),
        doubts=doubts,
        period_on_offer=period,
        product_on_offer=None if log else layer,
        split_on_offer=None if options.split or not time else topic,
        example=first_tie(table, nodes, direction.directed),
    )


def _read_table(
    content: str | Grid, options: ReadOptions, notes: Notes
) -> tuple[EdgeTable, str | None]:
    """Gives the file's ties as text, and its separator if it has one."""
    format = options.format or (recognise(content) if isinstance(content, str) else None)
    if format in _GRAPH_READERS:
        if not isinstance(content, str):
            raise InputError(
                f"A workbook cannot be read as {FORMATS[format]}; choose another format."
            )
        return _with_chosen_ends(_GRAPH_READERS[format](content, notes), options), None
    whole = split_text(content, options.separator, notes) if isinstance(content, str) else content
    if format == "matrix-market":
        return read_matrix_market(whole, options, notes), whole.separator
    own: Notes = []
    grid = without_titles(whole, own)
    matrix = None if format in ("edges", "adjacency") else read_matrix(grid, options, own)
    # A short list of names can pass for a matrix with no ties.
    lists = None if matrix else read_adjacency(whole, options, notes)
    if lists is not None:
        return _with_chosen_ends(lists, options), grid.separator
    table = (
        read_edge_list(grid, options, own) if matrix is None else _with_chosen_ends(matrix, options)
    )
    notes += own
    return table, grid.separator


def _with_chosen_ends(table: EdgeTable, options: ReadOptions) -> EdgeTable:
    if not (options.source or options.target or options.targets):
        return table
    return table.with_ends(choose_ends(table.columns, [table.source, table.target], options, []))


def _grid_of(source: Source, options: ReadOptions, sheet: str) -> Grid:
    return open_list(source, ReadOptions(encoding=options.encoding, sheet=sheet), "", [])
