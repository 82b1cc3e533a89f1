"""The steps from a graph file to a Reading."""

from __future__ import annotations

import os
from dataclasses import replace

from asm_core.errors import InputError
from asm_core.reading.containers.opening import open_source
from asm_core.reading.formats.edge_list import read_edge_list
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.formats.gexf import read_gexf
from asm_core.reading.formats.gml import read_gml
from asm_core.reading.formats.graphml import read_graphml
from asm_core.reading.formats.matrix import read_matrix
from asm_core.reading.formats.matrix_market import read_matrix_market
from asm_core.reading.formats.node_link import read_node_link
from asm_core.reading.formats.pajek import read_pajek
from asm_core.reading.formats.recognition import recognise
from asm_core.reading.meaning.assembly import assemble
from asm_core.reading.meaning.direction import decide
from asm_core.reading.meaning.nodes import number_nodes
from asm_core.reading.meaning.probabilities import find_products
from asm_core.reading.messages import Notes
from asm_core.reading.options import FORMATS, Reading, ReadOptions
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


def read(source: str | os.PathLike[str] | bytes, options: ReadOptions, title: str) -> Reading:
    notes: Notes = []
    opened = open_source(source, options, "edge|link|arcs|connection|network", notes)
    table, separator = _read_table(opened.content, options, notes)
    nodes = number_nodes(table, notes)
    products = find_products(table, options, notes)
    has_probabilities = len(products.values) > len(products.to_convert)
    has_probabilities |= bool(products.values) and options.conversion == "percent"
    direction = decide(options.directed, table.stated, has_probabilities, nodes.tails, nodes.heads)
    built = assemble(nodes, products, direction, options.conversion, title, notes)
    shown = (cells[:_PREVIEW_ROWS].to_pylist() for cells in table.columns.values())
    return Reading(
        network=built.network,
        format=table.format,
        header=table.header,
        separator=separator,
        encoding=opened.encoding,
        sheets=opened.sheets,
        sheet=opened.sheet,
        direction_reason=direction.reason,
        columns=tuple(table.columns),
        source=table.source,
        target=table.target,
        count_columns=tuple(products.count_columns),
        self_loops=built.self_loops,
        repeats=built.repeats,
        notes=tuple(notes),
        preview=tuple(zip(*shown, strict=True)),
    )


def _read_table(
    content: str | Grid, options: ReadOptions, notes: Notes
) -> tuple[EdgeTable, str | None]:
    """The edges, and the separator where there is one."""
    format = options.format or (recognise(content) if isinstance(content, str) else None)
    if format in _GRAPH_READERS:
        if not isinstance(content, str):
            raise InputError(f"A workbook cannot be read as {FORMATS[format]}.")
        return _with_chosen_ends(_GRAPH_READERS[format](content, notes), options), None
    grid = split_text(content, options.separator, notes) if isinstance(content, str) else content
    if format == "matrix-market":
        return read_matrix_market(grid, options, notes), grid.separator
    grid = without_titles(grid, notes)
    if format != "edges" and (matrix := read_matrix(grid, options, notes)) is not None:
        return _with_chosen_ends(matrix, options), grid.separator
    return read_edge_list(grid, options, notes), grid.separator


def _with_chosen_ends(table: EdgeTable, options: ReadOptions) -> EdgeTable:
    source, target = choose_ends(table.columns, [table.source, table.target], options, [])
    return replace(table, source=source, target=target)
