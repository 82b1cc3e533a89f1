"""The one shape that every format is read into: edge rows, still as text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from asm_core.arrays import Ints
from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.formats.stated_direction import Direction, stated_by_rows
from asm_core.reading.messages import Notes, quoted
from asm_core.reading.tables.cells import Cells, joined, to_cells
from asm_core.reading.tables.column_names import distinct_names
from asm_core.reading.tables.end_columns import Ends
from asm_core.reading.tables.evidence import Column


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
    used: tuple[str, ...] = ()  # columns that are already accounted for
    more_targets: tuple[str, ...] = ()
    may_be_blank: bool = False  # a row with no target is a person who named nobody
    loners: Cells | None = None  # people who are in the network whether or not they have ties
    products: tuple[str, ...] = ()  # columns that are products, whatever their names
    counts: tuple[str, ...] = ()  # and those that are counts
    names: Mapping[str, str] = field(default_factory=dict)  # by id
    addresses: Mapping[str, str] = field(default_factory=dict)  # by id

    def with_ends(self, ends: Ends) -> EdgeTable:
        source, (target, *more), may_be_blank = ends
        return replace(
            self, source=source, target=target, more_targets=tuple(more), may_be_blank=may_be_blank
        )

    def taking(self, rows: Ints) -> EdgeTable:
        stated = self.stated
        if stated and stated.two_way is not None:
            stated = stated._replace(two_way=stated.two_way[rows])
        columns = {name: cells.take(rows) for name, cells in self.columns.items()}
        return replace(self, columns=columns, row_numbers=self.row_numbers[rows], stated=stated)

    def with_columns(self, columns: Mapping[str, Cells]) -> EdgeTable:
        return replace(self, columns={**self.columns, **columns})

    def with_loners(self, people: Cells) -> EdgeTable:
        return replace(self, loners=joined([*filter(None, [self.loners]), people]))

    def having_used(self, *names: str) -> EdgeTable:
        return replace(self, used=(*self.used, *names))

    def __getitem__(self, name: str) -> Column:
        return Column(self.columns[name])

    @property
    def ends(self) -> tuple[str, ...]:
        return self.source, self.target, *self.more_targets

    @property
    def people(self) -> Cells:
        """Every row's source, and then every row's target."""
        return joined([self.columns[self.source], self.columns[self.target]])

    @property
    def further(self) -> list[str]:
        """The columns that have no role yet."""
        return [name for name in self.columns if name not in (*self.ends, *self.used)]

    def __len__(self) -> int:
        return len(self.row_numbers)

    def place(self, row: int) -> str:
        ends = (quoted(self.columns[end][row].as_py(), 30) for end in (self.source, self.target))
        return f"{self.row_word} {self.row_numbers[row]} ({' to '.join(ends)})"


@dataclass
class Collector:
    """Gathers the nodes and edges of a format that lists them one by one."""

    nodes: dict[str, str] = field(default_factory=dict)  # id -> name
    sources: list[str] = field(default_factory=list)
    targets: list[str] = field(default_factory=list)
    directions: list[bool | None] = field(default_factory=list)
    attributes: dict[str, list[str]] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)  # for an edge's attributes
    addresses: dict[str, str] = field(default_factory=dict)
    redeclared: str | None = None

    def add_node(self, node: str | None, fields: Mapping[str, str]) -> None:
        if not node:
            raise InputError(f"Node {len(self.nodes) + 1} has no id; give it one.")
        if node in self.nodes:
            self.redeclared = node
        self.nodes[node] = self.nodes.get(node) or fields.get("name") or fields.get("label", "")
        if address := fields.get("email"):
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
        for key, value in {**self.defaults, **values}.items():
            if key not in self.attributes:
                limits.COLUMNS.check(len(self.attributes) + 1)
                self.attributes[key] = []
            column = self.attributes[key]
            if len(column) < row:
                column += [""] * (row - len(column))
            column.append(value)
        limits.CELLS.check(row * len(self.attributes))

    def table(self, format: str, default: Direction | None, notes: Notes) -> EdgeTable:
        """Makes the table. `default` is the direction of edges that state none of their own."""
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
            names={node: name for node, name in self.nodes.items() if name},
            addresses=self.addresses,
        )


def usable_as_labels(names: Sequence[str]) -> bool:
    return all(names) and len(set(names)) == len(names)
