"""GML. Unlike NetworkX's reader, this one accepts repeated edges and nodes without labels."""

import html
import re
from collections.abc import Iterator
from dataclasses import replace

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.formats.edge_table import Collector, EdgeTable
from asm_core.reading.formats.stated_direction import Direction, says_directed, stated_in_comments
from asm_core.reading.messages import Notes, broken, quoted

_ITEM = re.compile(
    r"""\s*+(?:\#[^\n]*|(?P<close>\])|(?P<key>\w++)\s*+(?:(?P<open>\[)|"(?P<text>[^"]*+)"|"""
    r"""(?P<word>[^\s\[\]"]++))|(?P<stray>\S+)|\Z)"""
)
_ENTITY = re.compile(r"&#?\w{1,10};")
_UNSTATED = Direction(False, "as GML is unless it says otherwise")


def read_gml(text: str, notes: Notes) -> EdgeTable:
    graph, labels = Collector(), dict[str, str]()
    stated, graph_count = None, 0
    for path, values in _blocks(text):
        if path == ["graph"]:
            graph_count += 1
            if graph_count == 1 and "directed" in values:
                stated = Direction(bool(says_directed(values["directed"])))
            stated = stated or stated_in_comments([values.get("comment", "")])
        elif graph_count:
            continue
        elif path == ["graph", "node"]:
            node, label = values.get("id") or values.get("label", ""), values.get("label", "")
            graph.add_node(node, values)
            labels.setdefault(node, label)
        elif path == ["graph", "edge"]:
            own = says_directed(values.pop("directed", None))
            graph.add_edge(values.pop("source", ""), values.pop("target", ""), values, own)
    if graph_count == 0:
        raise InputError("The file has no “graph [ … ]” block, as GML has; choose another format.")
    if graph_count > 1:
        notes.append(f"The file holds {graph_count:,} graphs; only the first was read.")
    stated = stated or stated_in_comments(re.findall(r"^#.*", text[:10_000], re.M))
    return replace(graph.table("gml", stated or _UNSTATED, notes), labels=list(labels.values()))


def _blocks(text: str) -> Iterator[tuple[list[str], dict[str, str]]]:
    """Yield each `key [ … ]` block as it closes: its path of keys, and its scalar values."""
    path: list[str] = []
    open_values: list[dict[str, str]] = [{}]
    for item in _ITEM.finditer(text):
        kind = item.lastgroup
        if kind == "open":
            path.append(item["key"].lower())
            open_values.append({})
            limits.NESTING.check(len(path))
        elif kind == "word" or kind == "text":
            open_values[-1][item["key"]] = _unescaped(item[kind])
            limits.COLUMNS.check(len(open_values[-1]))
        elif kind == "close" and path:
            yield path, open_values.pop()
            path.pop()
        elif kind:
            line = text.count("\n", 0, item.start(kind)) + 1
            raise broken("GML", line, f", near {quoted(item[kind])}")
    if path:
        raise InputError(f"The GML is cut short, inside {quoted(path[-1])}; export it again.")


def _unescaped(value: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), value) if "&" in value else value
