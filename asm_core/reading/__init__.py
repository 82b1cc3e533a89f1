"""Read graph and cost files as people have them. See docs/files.md."""

from asm_core.reading.api import read_graph, read_node_costs
from asm_core.reading.options import (
    CONVERSIONS,
    FORMATS,
    LIST_MARKS,
    SEPARATORS,
    Reading,
    ReadOptions,
)
from asm_core.reading.template import template_csv

__all__ = [
    "CONVERSIONS",
    "FORMATS",
    "LIST_MARKS",
    "SEPARATORS",
    "ReadOptions",
    "Reading",
    "read_graph",
    "read_node_costs",
    "template_csv",
]
