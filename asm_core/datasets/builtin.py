"""The built-in graphs, and the loader that takes either a built-in's name or a file."""

import os
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from asm_core.datasets.downloads import NETHEPT, OFFICE, Download
from asm_core.errors import InputError
from asm_core.networks.example_names import example_names
from asm_core.networks.network import Network, Origin
from asm_core.paths import DATA
from asm_core.reading.api import read_graph
from asm_core.reading.options import Reading, ReadOptions


class BuiltIn(NamedTuple):
    """The description of a built-in graph, with its download if it is not shipped.

    `settings` are the best known for it. If None, it gets the same defaults as an uploaded graph.
    """

    title: str
    about: str
    kind: str = "generated"
    download: Download | None = None
    settings: Mapping[str, Any] | None = None


BUILT_INS = {
    "community": BuiltIn(
        "Eight audiences", "Generated, with eight made-up audiences.", settings={}
    ),
    "office": BuiltIn(
        "A real office",
        "Who met whom in a French office on ten days of 2015, from SocioPatterns (Génois and "
        "Barrat, 2018).",
        "real",
        OFFICE,
        {"usual_reach": 20.0},
    ),
    "teaching": BuiltIn(
        "Teaching graph", "Generated, with three products of its own.", settings={}
    ),
    "karate": BuiltIn(
        "Karate club", "Zachary's karate club (1977), as shipped with NetworkX.", "real"
    ),
    "lesmis": BuiltIn(
        "Les Misérables",
        "Characters who share a chapter (Knuth, 1993), as shipped with NetworkX.",
        "fictional",
    ),
    "coauthors": BuiltIn(
        "Co-authors", "Generated: a co-authorship-like graph of NetHEPT's size.", settings={}
    ),
    "nethept": BuiltIn(
        "NetHEPT",
        "The paper's graph: arXiv high-energy physics co-authors, compiled by Wei Chen and "
        "colleagues.",
        "real",
        NETHEPT,
        {},  # the defaults are the paper's tasks
    ),
}


def load_network(source: str | os.PathLike[str], *, directed: bool | None = None) -> Network:
    """Load a graph file, or a built-in graph by name.

    Each sign that the file was misread is issued as a warning. To resolve one, use `read_graph`.

    Args:
        source: A file's path, or one of "community", "teaching", "karate", "lesmis", "coauthors",
            "office" and "nethept". A file of the same name wins. The last two are not shipped, and
            must be on this computer already.
        directed: Whether the edges are directed. By default this is inferred from the file.

    Returns:
        The network, with any probability columns that the file has.

    Raises:
        InputError: If there is no such file or built-in graph, or it cannot be read. For a graph
            that is not shipped, the message says where to get it.

    Example:
        >>> load_network("karate")
        Network('Karate club', 34 nodes, 156 arcs)
    """
    reading = read_source(source, ReadOptions(directed=directed))
    for doubt in reading.doubts:
        warnings.warn(f"{doubt} (read_graph takes these options.)", stacklevel=2)
    return reading.network


def read_source(source: str | os.PathLike[str], options: ReadOptions) -> Reading:
    """Read a file or, if there is no such file, the built-in graph of that name."""
    path = Path(source)
    if not path.is_file() and str(source).lower() in BUILT_INS:
        return read_built_in(str(source).lower(), options)
    if not path.exists():
        raise InputError(
            f"There is no file {str(source)!r}, and the built-in graphs are {', '.join(BUILT_INS)}."
        )
    return read_graph(path, options)


def read_built_in(name: str, options: ReadOptions) -> Reading:
    """Read a built-in graph, and record its origin. It never starts a download."""
    title, _, kind, download, _ = BUILT_INS[name]
    if download:
        content = download.read()
        options = replace(options, directed=bool(options.directed))
        if download is OFFICE:
            options = replace(options, period=options.period or "day")
    elif name in ("karate", "lesmis"):
        import networkx as nx  # only here, as importing it would slow every command

        graph = nx.karate_club_graph() if name == "karate" else nx.les_miserables_graph()
        rows = ["# undirected", "source,target", *nx.generate_edgelist(graph, ",", data=False)]
        content = "\n".join(rows).encode()
    else:
        content = (DATA / f"{name}.csv").read_bytes()
    reading = read_graph(content, options, name=title)
    # Only a log's columns are real. NetHEPT's comes from a formula, and the paper does not use it.
    unit = reading.network.origin.unit
    origin = Origin(kind, "counted" if unit else "invented", unit)
    network = replace(reading.network, origin=origin)
    if name == "community":
        network = replace(network, names=example_names(network))
    # The user did not supply the file, so needs no notes on how it was read.
    return replace(reading, network=network, notes=(), doubts=(), example="")
