"""The pipeline from a graph file to a Reading."""

from dataclasses import replace

from asm_core.errors import InputError
from asm_core.reading.containers.encodings import minding_a_guess
from asm_core.reading.containers.opening import open_source
from asm_core.reading.formats.adjacency import read_adjacency
from asm_core.reading.formats.edge_list import read_edge_list
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.formats.gml import read_gml
from asm_core.reading.formats.matrix import read_matrix
from asm_core.reading.formats.matrix_market import read_matrix_market
from asm_core.reading.formats.node_link import read_node_link
from asm_core.reading.formats.pajek import read_pajek
from asm_core.reading.formats.recognition import recognise, refuse_metis
from asm_core.reading.formats.xml_graphs import read_gexf, read_graphml
from asm_core.reading.meaning.assembly import assemble
from asm_core.reading.meaning.direction import count_pairs, inferred, stated_or_chosen
from asm_core.reading.meaning.layout import one_tie_a_row
from asm_core.reading.meaning.log import layer_column, offers
from asm_core.reading.meaning.log_products import with_products
from asm_core.reading.meaning.node_table import add_listed_people
from asm_core.reading.meaning.nodes import first_tie, number_nodes
from asm_core.reading.meaning.periods import ample_period
from asm_core.reading.meaning.probabilities import Products, find_products, without_reverse_column
from asm_core.reading.messages import Notes
from asm_core.reading.options import DOUBTS, FORMATS, Reading, ReadOptions, Source
from asm_core.reading.tables.delimited import split_text
from asm_core.reading.tables.end_columns import choose_ends
from asm_core.reading.tables.grid import Grid
from asm_core.reading.tables.header_row import without_titles
from asm_core.reading.tables.roles import Table
from asm_core.reading.tables.times import parse_times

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
    table = _read_table(opened.content, options, notes)
    # An edge list already has its endpoint columns. In other formats, only options change them.
    if not table.roles and (options.source or options.target or options.targets):
        ends = choose_ends(Table(table.columns, Notes()), table.ends, options)
        table.source, table.targets, table.may_be_blank = ends
    written, notes = replace(table, columns=dict(table.columns)), table.notes  # unmodified copy
    log = one_tie_a_row(table, options)
    others = [name for name in opened.sheets if name != opened.sheet]
    add_listed_people(table, source, options, others)
    nodes = number_nodes(table, options)
    layer = layer_column(table) if options.period or not log else None
    products = Products() if log else find_products(table, options)
    products = without_reverse_column(products, table, nodes, options)
    direction = stated_or_chosen(table, options.directed) or inferred(
        written,
        count_pairs(nodes.tails, nodes.heads),
        products,
        bool(log),
        options,
    )
    built = assemble(nodes, products, direction, notes, bool(log))
    network, period = replace(built.network, title=title), None
    by_role = {role: name for name, role in table.roles.items()}
    time = by_role.get("time")
    if log:
        network = with_products(network, nodes, direction, log, notes)
    else:
        layer = None if network.columns else layer
        if time and not network.columns:
            period = ample_period(parse_times(time, written[time].sample, options.dates))
        notes += offers(time, period, layer)
    shown = (cells[:_PREVIEW_ROWS].to_pylist() for cells in written.columns.values())
    plain, doubts = notes.sorted_out(DOUBTS, options.accept or ())
    return Reading(
        network=network,
        format=table.format,
        header=table.header,
        separator=table.separator,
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
        roles=tuple(table.roles.get(name) or "ignored" for name in written.columns),
        doubts=doubts,
        period_on_offer=period,
        product_on_offer=None if log else layer,
        split_on_offer=None if options.split or not time else by_role.get("product", layer),
        example=first_tie(table, nodes, not network.is_two_way),
    )


def _read_table(content: str | Grid, options: ReadOptions, notes: Notes) -> EdgeTable:
    format = options.format or (recognise(content) if isinstance(content, str) else None)
    if format in _GRAPH_READERS:
        if not isinstance(content, str):
            raise InputError(f"A sheet cannot be read as {FORMATS[format]}; choose another format.")
        return _GRAPH_READERS[format](content, notes)
    whole = split_text(content, options.separator, notes) if isinstance(content, str) else content
    if format == "matrix-market":
        return replace(read_matrix_market(whole, options, notes), separator=whole.separator)
    if not format:
        refuse_metis(whole)
    own = Notes(notes)  # an adjacency list has no titles, so keep notes on titles apart
    grid = without_titles(whole, own)
    table = None if format in ("edges", "adjacency") else read_matrix(grid, options, own)
    if not table:  # a short list of names can pass for a matrix with no edges
        lists = read_adjacency(whole, options, notes)
        table = table if lists is None else lists
    table = read_edge_list(grid, options, own) if table is None else table
    return replace(table, separator=grid.separator)
