"""From numbered edge rows to a network, saying what was dropped or merged on the way."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.networks.network import BuiltNetwork, Origin, build_network
from asm_core.networks.sparse import SparseColumns
from asm_core.reading.formats.edge_table import Direction
from asm_core.reading.meaning.conversions import contact_hazards, convert
from asm_core.reading.meaning.nodes import Nodes
from asm_core.reading.meaning.probabilities import Products
from asm_core.reading.messages import Notes, counted, doubt, listed
from asm_core.reading.options import CONVERSIONS


def assemble(
    nodes: Nodes,
    products: Products,
    direction: Direction,
    conversion: str | None,
    title: str,
    notes: Notes,
    is_log: bool,
) -> BuiltNetwork:
    def build(columns: dict[str, Floats]) -> BuiltNetwork:
        tails, heads = nodes.tails, nodes.heads
        if direction.two_way is not None:
            rows = _rows_to_mirror(nodes, direction.two_way)
            tails, heads = np.append(tails, heads[rows]), np.append(heads, tails[rows])
            columns = {name: np.append(values, values[rows]) for name, values in columns.items()}
        return build_network(
            nodes.labels,
            tails,
            heads,
            directed=direction.directed,
            columns=columns,
            names=nodes.names,
            title=title,
        )

    adds_up = bool(products.to_convert) and conversion != "percent"
    summed = {
        name: _summed(nodes, products.values[name]) for name in products.to_convert if adds_up
    }
    built = build(products.values | summed)
    network = built.network
    if built.self_loops:
        loops = counted(built.self_loops, "self-loop")
        notes.append(f"Dropped {loops}, since a node cannot influence itself.")
    if built.repeats and not is_log:
        rule = "; counts were added up" if adds_up else ""
        if len(products.values) > len(summed):
            rule += "; each keeps the probabilities of its first row"
        notes.append(f"Merged {counted(built.repeats, 'repeated tie')}{rule}.")
        if built.differing:
            cause = (
                f"{counted(built.differing, 'row')} gave a tie another value than its first row."
            )
            notes.append(doubt("repeats", f"{cause} The first was kept.", {}, "product"))
    if network.arc_count == 0:
        notes.append(doubt("no-ties", "The network has no ties.", {}, "source, target, format"))
    if conversion and products.to_convert:
        names = [name for name in network.columns if name in products.to_convert]
        converted = {
            name: convert(network.columns[name], network.heads, conversion) for name in names
        }
        notes.append(f"Converted {listed(names)} to probabilities. {CONVERSIONS[conversion]}.")
        origin = Origin(columns="counted" if adds_up else "given")
        columns: Mapping[str, Floats] = {**network.columns, **converted}
        if conversion == "contacts":
            arcs: Ints = np.arange(network.arc_count, dtype=np.int32)
            hazards = {name: contact_hazards(network.columns[name]) for name in names}
            entries = {name: (arcs, chances) for name, chances in columns.items()}
            columns = SparseColumns(network.arc_count, entries, hazards)
        network = replace(network, columns=columns, origin=origin)
        return replace(built, network=network)
    return built


def _keys(tails: Ints, heads: Ints) -> Ints:
    return tails.astype(np.int64) << 32 | heads


def _summed(nodes: Nodes, counts: Floats) -> Floats:
    """For each row, the total over all rows of the same arc."""
    arc = np.unique(_keys(nodes.tails, nodes.heads), return_inverse=True)[1]
    return np.bincount(arc, counts).astype(float)[arc]


def _rows_to_mirror(nodes: Nodes, two_way: Flags) -> Ints:
    """One undirected row for each reverse arc that is missing, so that none counts as a repeat."""
    reverse = _keys(nodes.heads, nodes.tails)
    rows = np.flatnonzero(two_way & ~np.isin(reverse, _keys(nodes.tails, nodes.heads)))
    return rows[np.unique(reverse[rows], return_index=True)[1]]
