"""Node-link JSON, as D3, NetworkX, Cytoscape and vis.js write it, and bare lists of edges."""

import json
from functools import cache
from typing import Any

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.formats.edge_table import Collector, EdgeTable, usable_as_labels
from asm_core.reading.formats.stated_direction import Direction, says_directed
from asm_core.reading.messages import Notes, broken
from asm_core.reading.tables.cells import is_whole
from asm_core.reading.tables.column_names import Unnamed, named_ends

_EDGE_KEYS = ("links", "edges", "arcs")
_DIRECTION_KEYS = ("directed", "undirected")


def read_node_link(text: str, notes: Notes) -> EdgeTable:
    document = _graph_in(_parse(text))
    graph = Collector()
    edges: Any = next((document[key] for key in _EDGE_KEYS if document.get(key)), [])
    _add_edges(graph, edges)
    nodes = _nodes(document.get("nodes") or [])
    ids, names = ([node[key] for node in nodes] for key in ("id", "name"))
    ends = {*graph.sources, *graph.targets} - {""}
    known = ids if any(ids) else names
    are_positions = all(is_whole(end) and int(end) < len(known) for end in ends)
    by_position = are_positions and not ends.issubset(known)
    if not any(ids) and not usable_as_labels(names):
        known = [str(position) for position in range(len(names))]
    for node, fields in zip(known, nodes, strict=True):
        graph.add_node(node, fields)
    if by_position:
        notes.append("Links refer to nodes by their position in the list, counted from 0.")
        for column in (graph.sources, graph.targets):
            column[:] = [end and known[int(end)] for end in column]
    kind = _text(_fields(document.get("options")).get("type") or document.get("type"))
    words = _text(document.get("directed")), "directed" if kind == "mixed" else kind
    stated = (Direction(said) for said in map(says_directed, words) if said is not None)
    return graph.table("json", next(stated, None), notes)


def _parse(text: str) -> Any:
    limits.ELEMENTS.check(text.count("{") + text.count("["))
    limits.CELLS.check(2 * text.count(","))
    try:
        # Numbers stay as text, so that an id keeps its spelling.
        return json.loads(text, parse_int=str, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise broken("JSON", error.lineno, f", column {error.colno}: {error.msg}") from None
    except RecursionError:
        raise InputError("The JSON has too many levels of nesting; export it as CSV.") from None


def _graph_in(document: Any) -> dict[str, Any]:
    """Find the object that holds the nodes and links, which may be wrapped in others."""
    if isinstance(document, list) and len(document) == 1 and "nodes" in _fields(document[0]):
        document = document[0]
    if isinstance(document, list):
        return {"links": document}
    inherited: dict[str, Any] = {}
    while isinstance(document, dict):
        fields = {key.lower(): value for key, value in document.items()}
        if any(isinstance(fields.get(key), list) for key in _EDGE_KEYS):
            return inherited | fields
        inherited = {"directed": fields.get("directed", inherited.get("directed"))}
        document = next((fields[key] for key in ("elements", "graph", "data") if key in fields), 0)
    raise InputError("The JSON has no list called “links” or “edges”; export it as node-link JSON.")


def _fields(item: Any) -> dict[str, Any]:
    """Return an item's fields, merged with those nested under data, attributes or metadata."""
    if not isinstance(item, dict):
        return {}
    for key in ("data", "attributes", "metadata"):
        if isinstance(item.get(key), dict):
            item = item[key] | {name: value for name, value in item.items() if name != key}
    return dict(item)


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="replace").decode()
    if isinstance(value, list) and all(isinstance(part, str) for part in value):
        return f"({', '.join(map(_text, value))})"  # NetworkX writes tuples as lists
    return "" if value is None else str(value).lower() if isinstance(value, bool) else "…"


def _node(item: Any) -> dict[str, str]:
    """Return a node's id, name and e-mail address."""
    if not isinstance(item, dict):
        return {"id": _text(item), "name": ""}
    fields = {key.lower(): value for key, value in _fields(item).items()}
    node, address = _text(fields.get("id", fields.get("key"))), _text(fields.get("email") or "")
    name = _text(fields.get("name")) or _text(fields.get("label"))
    return {"id": node, "name": name, "email": address}


def _nodes(nodes: Any) -> list[dict[str, str]]:
    if isinstance(nodes, dict):
        nodes = [_fields(fields) | {"id": node} for node, fields in nodes.items()]
    if not isinstance(nodes, list):
        raise InputError("In the JSON, “nodes” should be a list; export it as node-link JSON.")
    limits.NODES.check(len(nodes))
    return [*map(_node, nodes)]


def _add_edges(graph: Collector, edges: Any) -> None:
    if not isinstance(edges, list):
        raise InputError("In the JSON, the links should be a list; export it as node-link JSON.")
    ends_among = cache(named_ends)
    for number, edge in enumerate(edges, 1):
        if isinstance(edge, list | dict):  # before its fields are copied
            limits.COLUMNS.check(len(edge) - 3)  # not counting the endpoints and the direction
        if isinstance(edge, list) and len(edge) > 1:
            further = {Unnamed(f"column {at}"): value for at, value in enumerate(edge[2:], 3)}
            edge = {"source": edge[0], "target": edge[1], **(_fields(edge[-1]) or further)}
        fields = _fields(edge)
        keys = tuple(fields)
        source, target = ends_among(keys)
        if source is None or target is None:
            raise InputError(f"Edge {number} needs a “source” and a “target”; add them.")
        ends = _end(fields.pop(keys[source])), _end(fields.pop(keys[target]))
        values = {_text(key): _text(value) for key, value in fields.items()}
        directed, undirected = (says_directed(values.pop(key, "")) for key in _DIRECTION_KEYS)
        graph.add_edge(*ends, values, directed if undirected is None else not undirected)


def _end(value: Any) -> str:
    """Return the id of a link's endpoint, which D3 may write as a whole node object."""
    node = _node(value)
    return node["id"] or node["name"]
