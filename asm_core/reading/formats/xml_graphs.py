"""GraphML, as NetworkX, igraph, Gephi and yEd write it, and Gephi's GEXF of any version."""

from asm_core.errors import InputError
from asm_core.reading.containers.xml_walk import Element, walk_xml
from asm_core.reading.formats.edge_table import Collector, EdgeTable
from asm_core.reading.formats.stated_direction import Direction, says_directed
from asm_core.reading.messages import Notes

_LONGEST_DEFAULT = 40  # it is copied to every edge, so a long one would multiply the file's size


def read_graphml(document: str, notes: Notes) -> EdgeTable:
    graph, titles, directions = Collector(), dict[str, str](), list[bool | None]()

    def read(element: Element, text: str, around: list[Element]) -> None:
        name, own, values = element
        within, parent, parent_values = around[-1]
        if name == "key":
            titles[own.get("id", "")] = own.get("attr.name", own.get("id", ""))
        elif (within, name) == ("key", "default") and parent.get("for", "all") in ("edge", "all"):
            graph.defaults[parent.get("attr.name", parent.get("id", ""))] = text[:_LONGEST_DEFAULT]
        elif name == "data" and text:
            parent_values[titles.get(own.get("key", ""), own.get("key", ""))] = text
        elif name == "NodeLabel" and text:
            _, _, node_values = _owner(around)
            node_values.setdefault("label", text)
        elif name == "node":
            graph.add_node(own.get("id"), {key.lower(): value for key, value in values.items()})
        elif name == "edge":  # a node may hold a graph with a direction of its own
            directed = says_directed(own.get("directed"))
            for _, outer, _ in reversed(around):
                if directed is not None:
                    break
                directed = says_directed(outer.get("edgedefault"))
            graph.add_edge(own.get("source", ""), own.get("target", ""), values, directed)
        elif name == "graph":
            directions.append(says_directed(own.get("edgedefault")))
        elif name == "hyperedge":
            raise InputError("The file has hyperedges; give each tie two ends instead.")

    walk_xml(document, read)
    if len(directions) > 1:
        notes.append(f"The file holds {len(directions):,} graphs, which were read as one.")
    stated = next((Direction(each) for each in directions if each is not None), None)
    return graph.table("graphml", stated, notes)


def read_gexf(document: str, notes: Notes) -> EdgeTable:
    graph, titles, settings = Collector(), dict[tuple[str, str], str](), dict[str, str]()

    def read(element: Element, text: str, around: list[Element]) -> None:
        name, own, values = element
        _, parent, _ = around[-1]
        if name == "attribute":
            kind, key = parent.get("class", "node"), own.get("id", "")
            titles[kind, key] = own.get("title", key)
        elif name == "default" and len(around) > 1 and around[-2][1].get("class") == "edge":
            graph.defaults[parent.get("title", parent.get("id", ""))] = text[:_LONGEST_DEFAULT]
        elif name == "attvalue":
            kind, _, owner_values = _owner(around)
            key = own.get("for") or own.get("id", "")
            owner_values[titles.get((kind, key), key)] = own.get("value", "")
        elif name == "node":
            graph.add_node(own.get("id"), values | {"label": own.get("label", "")})
        elif name == "edge":
            values.pop("networkx_key", None)
            values |= {"weight": own["weight"]} if "weight" in own else {}
            ends = own.get("source", ""), own.get("target", "")
            graph.add_edge(*ends, values, says_directed(own.get("type")))
        elif name == "graph":
            settings.update(own)

    walk_xml(document, read)
    if settings.get("mode") == "dynamic":
        notes.append("The graph changes over time; all its ties were read together.")
    graph.fill_in_weights()
    directed = says_directed(settings.get("defaultedgetype"))
    unstated = Direction(False, "as GEXF is unless it says otherwise")
    return graph.table("gexf", unstated if directed is None else Direction(directed), notes)


def _owner(around: list[Element]) -> Element:
    """Return the innermost enclosing node or edge element."""
    return next((each for each in around[::-1] if each[0] in ("node", "edge")), around[0])
