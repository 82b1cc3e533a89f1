"""The intermediate representation that every format is parsed into: edge rows, still as text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from asm_core.arrays import Flags, Ints
from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.formats.stated_direction import Direction, stated_by_rows
from asm_core.reading.messages import Notes, listed, quoted
from asm_core.reading.tables.cells import Cells, joined, pc, to_cells
from asm_core.reading.tables.column_names import distinct_names
from asm_core.reading.tables.roles import Table


@dataclass
class EdgeTable(Table):
    """A table of edges. Each later step of the reader modifies it in place."""

    format: str
    row_numbers: Ints
    source: str = "source"
    targets: tuple[str, ...] = ("target",)
    may_be_blank: bool = False  # a row with no target declares a node without adding an edge
    row_word: str = "Row"  # how messages refer to a row
    header: bool | None = None
    separator: str | None = None
    stated: Direction | None = None
    declared: Cells | None = None  # distinct node ids, in order
    labels: Sequence[str] = ()  # for declared nodes whose ids are only serial numbers
    things: Cells | None = None  # in a bipartite file, the ids on the second side
    loners: list[Cells] = field(default_factory=list)  # nodes to keep even if they have no edge
    names: dict[str, str] = field(default_factory=dict)  # by id
    addresses: dict[str, str] = field(default_factory=dict)  # by id
    # Columns that the layout has shown to hold a "probability", a "count", or either ("").
    measures: dict[str, str] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.row_numbers)

    @property
    def target(self) -> str:
        return self.targets[0]

    @property
    def ends(self) -> tuple[str, ...]:
        return self.source, *self.targets

    @property
    def people(self) -> Cells:
        """Every row's source, and then every row's target."""
        return joined([self.columns[self.source], self.columns[self.target]])

    @property
    def further(self) -> list[str]:
        return [name for name in self.columns if name not in self.roles or name in self.measures]

    def keep(self, rows: Ints) -> None:
        """Keep these rows, in this order. A row may be given more than once."""
        if self.stated and self.stated.two_way is not None:
            self.stated = self.stated._replace(two_way=self.stated.two_way[rows])
        self.columns = {name: cells.take(rows) for name, cells in self.columns.items()}
        self.row_numbers = self.row_numbers[rows]

    def keep_sides_apart(self, prefixes: Mapping[str, str]) -> None:
        """Prefix the labels in these endpoint columns, as equal ids on two sides are two nodes."""
        self.notes.withdraw("ends")
        starts = listed([*prefixes.values()])
        self.notes.append(f"The ends are two kinds of node, so labels start with {starts}.")
        for name, prefix in prefixes.items():
            self.columns[name] = pc.binary_join_element_wise(prefix, self.columns[name], " ")
        self.things = pc.unique(self.columns[self.target])

    def place(self, row: int) -> str:
        ends = (quoted(self.columns[end][row].as_py(), 30) for end in (self.source, self.target))
        return f"{self.row_word} {self.row_numbers[row]} ({' to '.join(ends)})"

    def refuse(self, is_faulty: Flags, fault: str) -> None:
        """Raise InputError for the first faulty row, if there is one."""
        if is_faulty.any():
            raise InputError(f"{self.place(int(is_faulty.argmax()))} {fault}.")


@dataclass
class Collector:
    """A builder of an EdgeTable, for formats that list nodes and edges one by one."""

    nodes: dict[str, str] = field(default_factory=dict)  # id -> name
    sources: list[str] = field(default_factory=list)
    targets: list[str] = field(default_factory=list)
    directions: list[bool | None] = field(default_factory=list)
    attributes: dict[str, list[str]] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)  # for an edge's attributes
    addresses: dict[str, str] = field(default_factory=dict)
    things: list[str] = field(default_factory=list)
    redeclared: str | None = None

    def add_node(self, node: str | None, fields: Mapping[str, str]) -> None:
        if not node:
            raise InputError(f"Node {len(self.nodes) + 1} has no id; give it one.")
        if node in self.nodes:
            self.redeclared = node
        self.nodes[node] = self.nodes.get(node) or fields.get("name") or fields.get("label", "")
        if address := fields.get("email"):
            self.addresses[node] = address
        if fields.get("bipartite") == "1":  # NetworkX's marker for the second side
            self.things.append(node)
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

    def fill_in_weights(self) -> None:
        """Default missing weights to 1 if any edge has a weight, as Gephi and Pajek intend."""
        if given := self.attributes.get("weight"):
            given[:] = [each or "1" for each in given] + ["1"] * (len(self.sources) - len(given))

    def table(self, format: str, default: Direction | None, notes: Notes) -> EdgeTable:
        """Build the table. `default` is the direction of edges that state none of their own."""
        if self.redeclared:
            notes.append(f"Nodes with the same id, such as {quoted(self.redeclared)}, were merged.")
        count = len(self.sources)
        texts = [self.sources, self.targets, *self.attributes.values()]
        cells = (to_cells(column + [""] * (count - len(column))) for column in texts)
        names = distinct_names(["source", "target", *self.attributes])
        if any(direction is not None for direction in self.directions):
            usual = default.directed if default else True
            one_way = np.array([usual if own is None else own for own in self.directions])
            default = stated_by_rows(~one_way, "the file")
        return EdgeTable(
            dict(zip(names, cells, strict=True)),
            notes,
            format,
            np.arange(1, count + 1),
            row_word="Edge",
            stated=default,
            declared=to_cells(list(self.nodes)),
            things=to_cells(self.things) if 0 < len(self.things) < len(self.nodes) else None,
            names={node: name for node, name in self.nodes.items() if name},
            addresses=self.addresses,
        )


def usable_as_labels(names: Sequence[str]) -> bool:
    return all(names) and len(set(names)) == len(names)
