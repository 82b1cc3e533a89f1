"""Recognises a file's format by its content, since its extension may be wrong."""

from __future__ import annotations

import re

from asm_core.errors import InputError
from asm_core.reading.formats.matrix_market import BANNER

_TAG = re.compile(r"<(?:[\w.-]+:)?(graphml|gexf)[\s>/]")
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|(html|svg|head|body|table)[\s>])", re.I)
_JSON = re.compile(
    r"""(\s*+(//|/\*|#|```)[^\n]*+)*+\s*+(\{\s*+("[^"\n]*+"\s*+:|\}\s*+$)|\[\s*+([\[{]|\]\s*+$))"""
)
_GML = re.compile(
    r"(\s*+(#[^\n]*+|(?!graph\b)\w++\s++(\"[^\"]*+\"|[\d.]++)))*+\s*+graph\s*+\[", re.I
)
_PAJEK = re.compile(r"(\s*+[%#][^\n]*+)*+\s*+\*(network|vertices|arcs|edges)(list)?(\s|$)", re.I)
_UNREAD = {
    r"\s*+(strict\s+)?(di)?graph\b[^\n{,;]*+\s*+\{\s*+[^\s'}]": "Graphviz DOT",
    r"\s*+dl[\s,]++n\s*+=": "UCINET DL",
    r"\s*+nodedef>": "GDF",
    r"(c\b[^\n]*+\n)*+p (edge|sp|col) \d+ \d+": "DIMACS",
    r"(\d++ [^\d\n][^\n]*+\n)++#\n": "Trivial Graph Format",
}
_OPENING_COMMENTS = re.compile(r"(\s*+((#|//)[^\n]*+|/\*.*?\*/))*+", re.S)
_SECTIONS = re.compile(
    r"^# ?(actors|layers|vertices|nodes)\s*\n[^#\n].*?^# ?edges\s*$", re.I | re.M | re.S
)


def recognise(text: str) -> str | None:
    """Gives a key of FORMATS, or None for a table, whose layout tells the rest."""
    start = text[:100_000]
    tag = _TAG.search(start)
    if tag and start.lstrip().startswith("<"):
        return tag[1]
    if _MARKUP.match(start):
        raise InputError(
            "This is a web page, a drawing or other XML, not GraphML or GEXF; "
            "export the graph as one of those."
        )
    for format, pattern in (("json", _JSON), ("gml", _GML), ("pajek", _PAJEK)):
        if pattern.match(start):
            return format
    if re.search(r"^# ?edges\s*$", start, re.I | re.M) and _SECTIONS.search(start):
        raise InputError(
            "This file has sections for nodes or layers and for edges, as multinet's .mpx does; "
            "save the edges alone as CSV."
        )
    for sign, kind in _UNREAD.items():
        if re.match(sign, _OPENING_COMMENTS.sub("", start, count=1), re.I):
            raise InputError(f"{kind} files are not read; export the graph as GraphML or CSV.")
    return "matrix-market" if BANNER.search(start) else None
