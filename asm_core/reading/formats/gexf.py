"""Gephi's GEXF, of any version."""

from __future__ import annotations

from asm_core.reading.containers.xml_walk import Attributes, walk_xml, with_defaults
from asm_core.reading.formats.edge_table import Collector, Direction, EdgeTable
from asm_core.reading.formats.stated_direction import stated_by_file
from asm_core.reading.messages import Notes

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
_UNSTATED = Direction(False, "Undirected, as GEXF is unless it says otherwise.")


def read_gexf(text: str, notes: Notes) -> EdgeTable:
    reader = _Reader()
    walk_xml(text, reader.start, reader.end)
    if reader.is_dynamic:
        notes.append("The graph changes over time; all its ties were read together.")
    graph = reader.graph
    if weights := graph.attributes.get("weight"):  # Gephi leaves out weights of 1
        weights += [""] * (len(graph.sources) - len(weights))
        weights[:] = [weight or "1" for weight in weights]
    return graph.table("gexf", stated_by_file(reader.directed) or _UNSTATED, notes)


class _Reader:
    def __init__(self) -> None:
        self.graph = Collector()
        self.directed: bool | None = None
        self.is_dynamic = False
        self.kind = "node"  # whose attributes are being declared
        self.title = ""
        self.titles: dict[tuple[str, str], str] = {}
        self.edge_defaults: dict[str, str] = {}
        self.open_items: list[tuple[str, dict[str, str]]] = [("graph", {})]

    def start(self, name: str, attributes: Attributes) -> None:
        if name in ("node", "edge"):
            self.open_items.append((name, {}))
        elif name == "attvalue":
            kind, values = self.open_items[-1]
            key = attributes.get("for") or attributes.get("id", "")
            values[self.titles.get((kind, key), key)] = attributes.get("value", "")
        elif name == "attributes":
            self.kind = attributes.get("class", "node")
        elif name == "attribute":
            key = attributes.get("id", "")
            self.title = self.titles[self.kind, key] = attributes.get("title", key)
        elif name == "graph":
            self.directed = _DIRECTIONS.get(attributes.get("defaultedgetype", "").lower())
            self.is_dynamic = attributes.get("mode") == "dynamic"

    def end(self, name: str, attributes: Attributes, text: str) -> None:
        if name == "edge":
            values = self.open_items.pop()[1]
            values.pop("networkx_key", None)
            if "weight" in attributes:
                values["weight"] = attributes["weight"]
            self.graph.add_edge(
                attributes.get("source", ""),
                attributes.get("target", ""),
                with_defaults(values, self.edge_defaults),
                _DIRECTIONS.get(attributes.get("type", "").lower()),
            )
        elif name == "node":
            values = self.open_items.pop()[1]
            shown = values.get("name") or attributes.get("label", "")
            self.graph.add_node(attributes.get("id"), shown, values.get("email", ""))
        elif name == "default" and self.kind == "edge":
            self.edge_defaults[self.title] = text
