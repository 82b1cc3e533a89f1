"""GraphML, as NetworkX, igraph, Gephi and yEd write it."""

from __future__ import annotations

from asm_core.errors import InputError
from asm_core.reading.containers.xml_walk import Attributes, walk_xml, with_defaults
from asm_core.reading.formats.edge_table import Collector, EdgeTable
from asm_core.reading.formats.stated_direction import stated_by_file
from asm_core.reading.messages import Notes

_DIRECTIONS = {"directed": True, "true": True, "1": True}
_DIRECTIONS |= {"undirected": False, "false": False, "0": False}


def read_graphml(text: str, notes: Notes) -> EdgeTable:
    reader = _Reader()
    walk_xml(text, reader.start, reader.end)
    if reader.graph_count > 1:
        notes.append(f"The file holds {reader.graph_count:,} graphs, which were read as one.")
    return reader.graph.table("graphml", stated_by_file(reader.directed), notes)


class _Reader:
    def __init__(self) -> None:
        self.graph = Collector()
        self.graph_count = 0
        self.directed: bool | None = None
        self.defaults: list[bool | None] = [None]  # of each graph that is open
        self.key: Attributes = {}
        self.key_names: dict[str, str] = {}
        self.edge_defaults: dict[str, str] = {}
        self.open_values: list[dict[str, str]] = [{}]  # a node may hold a graph of its own

    def start(self, name: str, attributes: Attributes) -> None:
        if name in ("node", "edge"):
            self.open_values.append({})
        elif name == "key":
            self.key = attributes
            key = attributes.get("id", "")
            self.key_names[key] = attributes.get("attr.name", key)
        elif name == "graph":
            self.graph_count += 1
            own = _DIRECTIONS.get(attributes.get("edgedefault", "").lower(), self.defaults[-1])
            self.defaults.append(own)
            if self.directed is None:
                self.directed = own
        elif name == "hyperedge":
            raise InputError("The file has hyperedges; give each tie two ends instead.")

    def end(self, name: str, attributes: Attributes, text: str) -> None:
        if name == "data" and text:
            key = attributes.get("key", "")
            self.open_values[-1][self.key_names.get(key, key)] = text
        elif name == "edge":
            self.graph.add_edge(
                attributes.get("source", ""),
                attributes.get("target", ""),
                with_defaults(self.open_values.pop(), self.edge_defaults),
                _DIRECTIONS.get(attributes.get("directed", "").lower(), self.defaults[-1]),
            )
        elif name == "graph":
            self.defaults.pop()
        elif name == "node":
            values = {key.lower(): value for key, value in self.open_values.pop().items()}
            shown = values.get("name") or values.get("label", "")
            self.graph.add_node(attributes.get("id"), shown, values.get("email", ""))
        elif name == "NodeLabel" and text:
            self.open_values[-1].setdefault("label", text)
        elif name == "default" and self.key.get("for", "all") in ("edge", "all"):
            self.edge_defaults[self.key_names.get(self.key.get("id", ""), "")] = text
