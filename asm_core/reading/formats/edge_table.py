"""The one shape that every format is read into: edge rows, still as text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from asm_core.arrays import Flags, Ints
from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.messages import Notes, quoted
from asm_core.reading.tables.cells import Cells, joined, to_cells
from asm_core.reading.tables.column_names import distinct_names
from asm_core.reading.tables.end_columns import Ends


@dataclass(frozen=True)
class Direction:
    """Whether ties run one way, and on what grounds."""

    directed: bool
    reason: str
    two_way: Flags | None = None  # the undirected rows of a file that has both kinds


@dataclass(frozen=True)
class EdgeTable:
    format: str
    columns: Mapping[str, Cells]  # source and target among them
    row_numbers: Ints
    source: str = "source"
    target: str = "target"
    row_word: str = "Row"  # how messages refer to a row
    header: bool | None = None
    stated: Direction | None = None
    declared: Cells | None = None  # distinct node ids, in order
    labels: Sequence[str] | None = None  # for declared nodes whose ids are only serial numbers
    names: Sequence[str] | None = None  # for declared nodes; empty where there is none
    bookkeeping: tuple[str, ...] = ()  # columns that are already accounted for
    more_targets: tuple[str, ...] = ()
    may_be_blank: bool = False  # a row with no target is a person who named nobody
    loners: Cells | None = None  # people who are in the network whether or not they have ties
    products: tuple[str, ...] = ()  # columns that are products, whatever their names
    counts: tuple[str, ...] = ()  # and those that are counts
    given_names: Mapping[str, str] = field(default_factory=dict)  # by id, from beside the ties
    addresses: Mapping[str, str] = field(default_factory=dict)  # by id

    def with_ends(self, ends: Ends) -> EdgeTable:
        source, (target, *more), may_be_blank = ends
        return replace(
            self, source=source, target=target, more_targets=tuple(more), may_be_blank=may_be_blank
        )

    def taking(self, rows: Ints) -> EdgeTable:
        stated = self.stated
        if stated and stated.two_way is not None:
            stated = replace(stated, two_way=stated.two_way[rows])
        columns = {name: cells.take(rows) for name, cells in self.columns.items()}
        return replace(self, columns=columns, row_numbers=self.row_numbers[rows], stated=stated)

    def with_columns(self, columns: Mapping[str, Cells]) -> EdgeTable:
        return replace(self, columns={**self.columns, **columns})

    def with_loners(self, people: Cells) -> EdgeTable:
        return replace(self, loners=joined([*filter(None, [self.loners]), people]))

    @property
    def further(self) -> list[str]:
        """The columns that have no role yet."""
        taken = (self.source, self.target, *self.more_targets, *self.bookkeeping)
        return [name for name in self.columns if name not in taken]

    def __len__(self) -> int:
        return len(self.row_numbers)

    def place(self, row: int) -> str:
        ends = (quoted(self.columns[end][row].as_py(), 30) for end in (self.source, self.target))
        return f"{self.row_word} {self.row_numbers[row]} ({' to '.join(ends)})"


def stated_by_rows(two_way: Flags, what: str) -> Direction:
    """The direction of a file in which each edge has its own."""
    if two_way.all():
        return Direction(False, f"Undirected, as {what} says.")
    if not two_way.any():
        return Direction(True, f"Directed, as {what} says.")
    reason = "Directed: the file has both kinds of tie, and undirected ones go both ways."
    return Direction(True, reason, two_way)


@dataclass
class Collector:
    """Gathers the nodes and edges of a format that lists them one by one."""

    nodes: dict[str, str] = field(default_factory=dict)  # id -> name
    sources: list[str] = field(default_factory=list)
    targets: list[str] = field(default_factory=list)
    directions: list[bool | None] = field(default_factory=list)
    attributes: dict[str, list[str]] = field(default_factory=dict)
    addresses: dict[str, str] = field(default_factory=dict)
    redeclared: str | None = None

    def add_node(self, node: str | None, name: str = "", address: str = "") -> None:
        if not node:
            raise InputError(f"Node {len(self.nodes) + 1} has no id; give it one.")
        if node in self.nodes:
            self.redeclared = node
        self.nodes[node] = self.nodes.get(node) or name
        if address:
            self.addresses[node] = address
        limits.NODES.check(len(self.nodes))

    def add_edge(
        self, source: str, target: str, values: Mapping[str, str], directed: bool | None = None
    ) -> None:
        row = len(self.sources)
        limits.EDGES.check(row + 1)
        self.sources.append(source)
        self.targets.append(target)
        self.directions.append(directed)
        for key, value in values.items():
            if key not in self.attributes:
                limits.COLUMNS.check(len(self.attributes) + 1)
                self.attributes[key] = []
            column = self.attributes[key]
            if len(column) < row:
                column += [""] * (row - len(column))
            column.append(value)
        limits.CELLS.check(row * len(self.attributes))

    def table(self, format: str, default: Direction | None, notes: Notes) -> EdgeTable:
        """`default` is the direction of edges that state none of their own."""
        if self.redeclared:
            notes.append(f"Nodes with the same id, such as {quoted(self.redeclared)}, were merged.")
        count = len(self.sources)
        columns = [self.sources, self.targets, *self.attributes.values()]
        names = distinct_names(["source", "target", *self.attributes])
        if any(direction is not None for direction in self.directions):
            usual = default.directed if default else True
            one_way = np.array([usual if own is None else own for own in self.directions])
            default = stated_by_rows(~one_way, "the file")
        return EdgeTable(
            format,
            {
                name: to_cells(column + [""] * (count - len(column)))
                for name, column in zip(names, columns, strict=True)
            },
            np.arange(1, count + 1),
            row_word="Edge",
            stated=default,
            declared=to_cells(list(self.nodes)),
            names=list(self.nodes.values()),
            addresses=self.addresses,
        )


def usable_as_labels(names: Sequence[str]) -> bool:
    return all(names) and len(set(names)) == len(names)
