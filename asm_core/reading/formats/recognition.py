"""Format detection from a file's content, since its extension may be wrong."""

import re

from asm_core.errors import InputError
from asm_core.reading.formats.matrix_market import BANNER
from asm_core.reading.tables.cells import is_whole
from asm_core.reading.tables.grid import Grid

_TAG = re.compile(r"<(?:[\w.-]+:)?(graphml|gexf)[\s>/]")
_OPENINGS = {
    "json": r"(\s*+(//|/\*|#|```)[^\n]*+)*+\s*+"
    r"""(\{\s*+("[^"\n]*+"\s*+:|\}\s*+$)|\[\s*+([\[{]|\]\s*+$))""",
    "gml": r"(\s*+(#[^\n]*+|(?!graph\b)\w++\s++(\"[^\"]*+\"|[\d.]++)))*+\s*+graph\s*+\[",
    "pajek": r"(\s*+[%#][^\n]*+)*+\s*+\*(network|vertices|arcs|edges)(list)?(\s|$)",
}
_UNREAD = {
    r"\s*<(\?xml|!doctype|!--|(html|svg|head|body|table)[\s>])": "A web page or other XML",
    r"\s*+(strict\s+)?(di)?graph\b[^\n{,;]*+\s*+\{\s*+[^\s'}]": "Graphviz DOT",
    r"\s*+dl[\s,]++n\s*+=": "UCINET DL",
    r"\s*+nodedef>": "GDF",
    r"(c\b[^\n]*+\n)*+p (edge|sp|col) \d+ \d+": "DIMACS",
    r"(\d++ [^\d\n][^\n]*+\n)++#\n": "Trivial Graph Format",
}
_OPENING_COMMENTS = re.compile(r"(\s*+((#|//)[^\n]*+|/\*.*?\*/))*+", re.S)
_SECTIONS = r"(?ims)^# ?(actors|layers|vertices|nodes)\s*\n[^#\n].*?^# ?edges\s*$"


def recognise(text: str) -> str | None:
    """Return a key of FORMATS, or None for a table, whose format depends on its layout."""
    start = text[:100_000]
    tag = _TAG.search(start)
    if tag and start.lstrip().startswith("<"):
        return tag[1]
    for format, opening in _OPENINGS.items():
        if re.match(opening, start, re.I):
            return format
    if re.search(r"(?im)^# ?edges\s*$", start) and re.search(_SECTIONS, start):
        raise InputError(
            "This file has sections for nodes or layers and for edges, as multinet's .mpx does; "
            "save the edges alone as CSV."
        )
    for sign, kind in _UNREAD.items():
        if re.match(sign, _OPENING_COMMENTS.sub("", start, count=1), re.I):
            raise InputError(f"{kind} is not read; export the graph as GraphML, GEXF or CSV.")
    return "matrix-market" if BANNER.search(start) else None


def refuse_metis(grid: Grid) -> None:
    """Reject a METIS graph: a line `n m [format]`, then a line of neighbours for each node."""
    first = grid.row(0)
    if not (2 <= len(first) <= 4 and len(grid) > 2 and all(map(is_whole, first))):
        return
    nodes, edges = int(first[0]), int(first[1])
    *_, has_node_weights, has_edge_weights = map(int, "".join(first[2:3]).zfill(2))
    weights = nodes * has_node_weights * int("".join(first[3:]) or 1)
    rows = grid.below()
    is_ragged = rows.lengths.min() < rows.widest or rows.widest > 4
    fills_it = rows.lengths.sum() == 2 * edges * (1 + has_edge_weights) + weights
    if is_ragged and fills_it and len(rows) <= nodes:
        raise InputError(
            "This is METIS format, in which row i lists the contacts of node i, and it is not "
            "read; export the graph as a list of ties, or choose the format."
        )
