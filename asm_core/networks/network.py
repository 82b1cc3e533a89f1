"""A social network in compressed sparse row (CSR) form, with the user's own node labels."""

from __future__ import annotations

import hashlib
import re
import unicodedata
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.errors import InputError
from asm_core.networks.sparse import column_arrays
from asm_core.networks.timeline import Activity, BackTest

if TYPE_CHECKING:
    import networkx as nx


class Origin(NamedTuple):
    """The provenance of a network and of its probability columns."""

    network: str = "yours"  # or real, generated or fictional
    # Counted contacts give the arcs' relative strengths, but not their absolute probabilities.
    columns: Literal["given", "counted", "invented"] = "given"
    unit: str = ""  # in a log, what one task is, such as a day


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A social network: people, and who can influence whom.

    Make one with `load_network`, `Network.from_networkx` or `Network.from_edges`. An undirected
    edge is held as two arcs. `node_count` and `arc_count` give its size.

    Attributes:
        labels: Each node's id, as the user gave it. A node's index is its place here.
        names: What to show for each node.
        tails: The index of the node that each arc leaves. Arcs are sorted by (tail, head).
        heads: The index of the node that each arc enters.
        directed: Whether the edges were given as directed.
        columns: Named arrays, each with a propagation probability for every arc.
        title: The network's name.
        origin: Where the network and its columns come from.
        addresses: Each node's e-mail address, or empty if nobody has one.
        activity: For a dated log, the number of contacts in each period.
        back_test: For a log that is split at a date, the rows after the split.
        quiet: For a log, the last active period of each node that has become inactive, by index.

    Example:
        >>> network = Network.from_edges([("ann", "bo"), ("bo", "cy")], directed=False)
        >>> network.labels, network.arc_count
        (('ann', 'bo', 'cy'), 4)
    """

    labels: tuple[Hashable, ...]
    names: tuple[str, ...]
    tails: Ints
    heads: Ints
    directed: bool
    columns: Mapping[str, Floats] = field(default_factory=dict)
    title: str = "network"
    origin: Origin = field(default_factory=Origin)
    addresses: tuple[str, ...] = ()
    activity: Activity | None = None
    back_test: BackTest | None = None
    quiet: Mapping[int, str] = field(default_factory=dict)

    @classmethod
    def from_edges(
        cls, edges: Iterable[Sequence[Any]], *, directed: bool = True, columns: Sequence[str] = ()
    ) -> Network:
        """Build a network from a list of edges.

        Self-loops are dropped. Of parallel edges the first is kept, with a warning if their
        probabilities differ.

        Args:
            edges: Rows of `(source, target, *probabilities)`, with a probability for each column.
            directed: Whether an edge goes only from its source to its target.
            columns: The names of the probability columns.

        Returns:
            The network, with its nodes in the order in which they first appear.

        Raises:
            InputError: If there are no edges, a row has the wrong length, an end is missing (such
                as None or NaN), or a probability is not a number from 0 to 1.
        """
        return _from_rows((), edges, directed, columns)

    @classmethod
    def from_networkx(cls, graph: nx.Graph[Any], *, columns: Sequence[str] = ()) -> Network:
        """Build a network from a NetworkX graph, directed or not.

        A node's "name" or "label" attribute becomes its name, and its "email" its address.
        Self-loops and parallel edges are treated as in `from_edges`.

        Args:
            graph: The graph, whose nodes become the labels.
            columns: The names of the edge attributes that are probabilities.

        Returns:
            The network, with its nodes in the graph's order.

        Raises:
            InputError: If the graph has no nodes, a node is a missing value such as NaN, or an
                edge has no probability from 0 to 1 for one of the columns.
        """
        known = {name for _, _, data in graph.edges(data=True) for name in data}
        unknown = [name for name in columns if name not in known] if graph.edges else []
        if unknown:
            there = ", ".join(sorted(map(repr, known))[:8]) or "none"
            raise InputError(f"No edge has the attribute {unknown[0]!r}; the edges have {there}.")
        rows = ((u, v, *map(data.get, columns)) for u, v, data in graph.edges(data=True))
        names = [
            str(data.get("name", data.get("label", node))) for node, data in graph.nodes(data=True)
        ]
        addresses = tuple(str(data.get("email") or "") for _, data in graph.nodes(data=True))
        network = _from_rows(graph.nodes, rows, graph.is_directed(), columns, names)
        return replace(network, addresses=addresses) if any(addresses) else network

    @property
    def node_count(self) -> int:
        """The number of nodes."""
        return len(self.labels)

    @property
    def arc_count(self) -> int:
        """The number of arcs, in which an undirected edge counts twice."""
        return len(self.heads)

    @cached_property
    def out_start(self) -> Ints:
        """The CSR offsets: node v's outgoing arcs are `out_start[v]` up to `out_start[v + 1]`."""
        return _row_starts(self.tails, self.node_count)

    @cached_property
    def in_start(self) -> Ints:
        """The offsets of incoming arcs within `in_order`, in the same form as `out_start`."""
        return _row_starts(self.heads, self.node_count)

    @cached_property
    def in_order(self) -> Ints:
        """The arcs' indices, sorted by head."""
        return np.argsort(self.heads, kind="stable").astype(np.int32)

    @cached_property
    def in_tails(self) -> Ints:
        """The tail of each arc in `in_order`."""
        return self.tails[self.in_order]

    @cached_property
    def out_degree(self) -> Ints:
        """The number of arcs that leave each node."""
        return np.diff(self.out_start)

    @cached_property
    def by_degree(self) -> Ints:
        """The nodes' indices, with the highest out-degree first."""
        return np.argsort(-self.out_degree, kind="stable")

    @cached_property
    def is_two_way(self) -> bool:
        """Whether every arc has its reverse, as in a directed file that lists both ways."""
        # In order of their heads, the arcs of such a network are their own reverses.
        return not self.directed or (
            np.array_equal(self.in_start, self.out_start)  # first, as it needs no sort
            and np.array_equal(self.in_tails, self.heads)
        )

    @cached_property
    def fingerprint(self) -> str:
        """A hash of everything but the title, which identifies the network."""
        about: list[object] = [self.labels, self.names, self.addresses, [*self.columns]]
        about += [self.directed, self.origin, self.activity, self.quiet]
        held = column_arrays(self.columns)
        if self.back_test:
            about.append(self.back_test.cut)
            held += column_arrays(self.back_test.later)
        digest = hashlib.sha256(repr(about).encode())
        for array in (self.tails, self.heads, *held):
            digest.update(np.ascontiguousarray(array).data)
        return digest.hexdigest()

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        """Each node's index, by label, by label as text, and by name.

        On a clash, they take precedence in that order. A name that several nodes share maps to -1.
        """
        positions: dict[Hashable, int] = {}
        for node, name in enumerate(self.names):
            positions[name] = -1 if name in positions else node
        positions.update((str(label), node) for node, label in enumerate(self.labels))
        positions.update((label, node) for node, label in enumerate(self.labels))
        return positions

    def position(self, label: Hashable) -> int:
        """Return the index of the node with this label or, failing that, this name."""
        node = self._positions.get(label, self._positions.get(str(label)))
        if node is None:
            raise InputError(f"The network has no node called {label!r}.")
        if node < 0:
            raise InputError(f"Several nodes are named {label!r}; give the node's id instead.")
        return node

    def by_arc(self, probabilities: Mapping[tuple[Hashable, Hashable], float]) -> Floats:
        """Turn a mapping from (source, target) to probability into an array in arc order.

        In an undirected network, one direction may stand for both.
        """
        given = {}
        for arc, value in probabilities.items():
            if not isinstance(arc, tuple) or len(arc) != 2:
                raise InputError(f"Probabilities go by (source, target), not by {arc!r}.")
            nodes = tuple(self._positions.get(end, self._positions.get(str(end))) for end in arc)
            given[nodes] = value
        values = []
        for tail, head in zip(self.tails.tolist(), self.heads.tolist(), strict=True):
            ends = self.labels[tail], self.labels[head]
            key = (tail, head) if self.directed or (tail, head) in given else (head, tail)
            if key not in given:
                raise InputError(
                    f"No probability is given for the edge {ends[0]!r} to {ends[1]!r}."
                )
            values.append(_probability(given[key], ends))
        return np.array(values, np.float64)

    def __repr__(self) -> str:
        return f"Network({self.title!r}, {self.node_count} nodes, {self.arc_count} arcs)"


@dataclass(frozen=True)
class BuiltNetwork:
    """A network and what was dropped from the rows it was built from."""

    network: Network
    self_loops: int
    repeats: int
    differing: int  # duplicates whose values differ from their first row's


def build_network(
    labels: Sequence[Hashable],
    tails: Ints,
    heads: Ints,
    *,
    directed: bool,
    columns: Mapping[str, Floats] | None = None,
    names: Sequence[str] | None = None,
    title: str = "network",
) -> BuiltNetwork:
    """Build a network, dropping self-loops and duplicate rows, and mirroring undirected edges.

    Of duplicate rows, the first is kept. A pair that is listed in both directions keeps each
    direction's own probabilities, even when undirected.
    """
    count = len(labels)
    if count == 0:
        raise InputError("The network has no nodes; add some.")
    rows = np.flatnonzero(tails != heads)
    self_loops = len(tails) - len(rows)
    keys = tails[rows].astype(np.int64) * count + heads[rows]
    arcs, first = np.unique(keys, return_index=True)
    repeats = len(rows) - len(arcs)
    given = {name: np.asarray(values, np.float64) for name, values in (columns or {}).items()}
    differing = 0
    if repeats and given:
        others = np.delete(np.arange(len(rows)), first)
        kept = rows[first][np.searchsorted(arcs, keys[others])]
        others = rows[others]
        differing = int(np.any([p[others] != p[kept] for p in given.values()], axis=0).sum())
    rows = rows[first]
    if not directed:
        mirrored = arcs % count * count + arcs // count
        arcs, first = np.unique(np.concatenate([arcs, mirrored]), return_index=True)
        rows = np.concatenate([rows, rows])[first]
    network = Network(
        labels=tuple(labels),
        names=tuple(map(str, labels) if names is None else names),
        tails=(arcs // count).astype(np.int32),
        heads=(arcs % count).astype(np.int32),
        directed=directed,
        columns={name: values[rows] for name, values in given.items()},
        title=title,
    )
    return BuiltNetwork(network, self_loops, repeats, differing)


def folded(text: str) -> str:
    """Normalise text for matching, so that case, spacing and invisible characters do not count.

    A leading apostrophe is dropped too, since spreadsheets and our CSV files use it to mark text.
    """
    plain = unicodedata.normalize("NFKC", re.sub("[\u200b\u2060\ufeff]", "", text))
    return " ".join(plain.casefold().split()).removeprefix("'")


def _row_starts(nodes: Ints, count: int) -> Ints:
    return np.concatenate([[0], np.cumsum(np.bincount(nodes, minlength=count))]).astype(np.int32)


def _from_rows(
    nodes: Iterable[Hashable],
    rows: Iterable[Sequence[Any]],
    directed: bool,
    columns: Sequence[str],
    names: Sequence[str] | None = None,
) -> Network:
    """Check rows of (source, target, *probabilities), and build a network from them.

    `nodes` are numbered first, so that isolated nodes are kept.
    """
    positions = {node: position for position, node in enumerate(nodes)}
    ends, values = [], []
    for row in rows:
        if len(row) != 2 + len(columns):
            raise InputError(
                f"Edge {row!r} should hold a source, a target and one probability for each "
                f"name in columns={list(columns)!r}."
            )
        ends.append([positions.setdefault(node, len(positions)) for node in row[:2]])
        values.append([_probability(value, row) for value in row[2:]])
    if missing := [node for node in positions if _is_missing(node)]:
        raise InputError(
            f"{missing[0]!r} is a missing value, not a node; drop the edges that have it."
        )
    pairs = np.array(ends, np.int32).reshape(-1, 2)
    table = np.array(values, np.float64).reshape(len(pairs), len(columns))
    built = build_network(
        list(positions),
        pairs[:, 0],
        pairs[:, 1],
        directed=directed,
        columns=dict(zip(columns, table.T, strict=True)),
        names=names,
    )
    if built.differing:
        message = (
            f"Parallel edges have different probabilities, in {built.differing:,} of the rows. "
            "The first of each was kept; merge them yourself to choose."
        )
        warnings.warn(message, stacklevel=3)
    return built.network


def _is_missing(node: Any) -> bool:
    if isinstance(node, str | int | tuple):
        return False
    import pandas as pd  # only here, as importing it would slow every command

    return np.ndim(node) == 0 and bool(pd.isna(node))


def _probability(value: Any, row: Sequence[Any]) -> float:
    try:
        if 0 <= float(value) <= 1:
            return float(value)
    except (TypeError, ValueError):
        pass
    fault = (
        "a probability is missing"
        if value is None
        else f"{value!r} is not a probability from 0 to 1"
    )
    raise InputError(f"Edge {row[0]!r} to {row[1]!r}: {fault}.")
