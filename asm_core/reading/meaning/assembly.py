"""Construction of the network from numbered edge rows, with notes on dropped and merged rows."""

from dataclasses import replace

import numpy as np

from asm_core.arrays import Flags, Ints, pair_keys
from asm_core.networks.network import BuiltNetwork, Network, Origin, build_network
from asm_core.reading.formats.stated_direction import Direction
from asm_core.reading.meaning.conversions import converted
from asm_core.reading.meaning.nodes import Nodes
from asm_core.reading.meaning.probabilities import Products
from asm_core.reading.messages import Notes, counted, listed
from asm_core.reading.options import CONVERSIONS


def assemble(
    nodes: Nodes, products: Products, direction: Direction, notes: Notes, is_log: bool
) -> BuiltNetwork:
    adds_up = bool(products.to_convert) and products.conversion != "percent"
    tails, heads, values = nodes.tails, nodes.heads, dict(products.values)
    for name in products.to_convert if adds_up else ():  # each row gets the total of its arc
        arc = np.unique(pair_keys(tails, heads), return_inverse=True)[1]
        values[name] = np.bincount(arc, values[name]).astype(float)[arc]
    if direction.two_way is not None:
        rows = _rows_to_mirror(nodes, direction.two_way)
        tails, heads = np.append(tails, heads[rows]), np.append(heads, tails[rows])
        values = {name: np.append(column, column[rows]) for name, column in values.items()}
    labels, names, directed = nodes.labels, nodes.names, direction.directed
    built = build_network(labels, tails, heads, directed=directed, columns=values, names=names)
    addresses = tuple(nodes.addresses) if any(nodes.addresses) else ()
    network = replace(built.network, addresses=addresses)
    if built.self_loops:
        loops = counted(built.self_loops, "self-loop")
        notes.append(f"Dropped {loops}, since a node cannot influence itself.")
    if built.repeats and not is_log:
        rule = "; counts were added up" if adds_up else ""
        if products.has_probabilities:
            rule += "; each keeps the probabilities of its first row"
        notes.append(f"Merged {counted(built.repeats, 'repeated tie')}{rule}.")
        if built.differing:
            cause = f"{counted(built.differing, 'row')} gave a tie another value than its first row"
            notes.doubt("repeats", f"{cause}. The first was kept.", options="product")
    if network.arc_count == 0:
        notes.doubt("no-ties", "The network has no ties.", options="source, target, format")
    if products.to_convert:
        network = _with_conversion(network, products, notes)
    return replace(built, network=network)


def _with_conversion(network: Network, products: Products, notes: Notes) -> Network:
    arcs, conversion = np.arange(network.arc_count, dtype=np.int32), products.conversion
    given = {name: (arcs, values) for name, values in network.columns.items()}
    counts = {name: given[name] for name in given if name in products.to_convert}
    notes.append(f"Converted {listed([*counts])} to probabilities. {CONVERSIONS[conversion]}.")
    columns = converted(network, counts, conversion)
    columns = replace(columns, entries=given | columns.entries)
    origin = Origin(columns="given" if conversion == "percent" else "counted")
    return replace(network, columns=columns if columns.hazards else dict(columns), origin=origin)


def _rows_to_mirror(nodes: Nodes, two_way: Flags) -> Ints:
    """Return one undirected row for each missing reverse arc, so that mirroring adds no repeat."""
    reverse = pair_keys(nodes.heads, nodes.tails)
    rows = np.flatnonzero(two_way & ~np.isin(reverse, pair_keys(nodes.tails, nodes.heads)))
    return rows[np.unique(reverse[rows], return_index=True)[1]]
