"""Read graph and cost files as people have them. See docs/files.md."""

from asm_core.reading.api import read_graph, read_node_costs
from asm_core.reading.options import (
    CONVERSIONS,
    DATES,
    FORMATS,
    HALF,
    LIST_MARKS,
    PERIODS,
    SEPARATORS,
    Reading,
    ReadOptions,
)
from asm_core.reading.template import template_csv

__all__ = [
    "CONVERSIONS",
    "DATES",
    "FORMATS",
    "HALF",
    "LIST_MARKS",
    "PERIODS",
    "SEPARATORS",
    "ReadOptions",
    "Reading",
    "read_graph",
    "read_node_costs",
    "template_csv",
]
