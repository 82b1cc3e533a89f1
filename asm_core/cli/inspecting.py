"""The reading of a command's graph, and `asm inspect`. None of this needs the solver."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from asm_core.datasets.builtin import read_source
from asm_core.reading.options import Reading, ReadOptions
from asm_core.settings import Settings


def run_inspect(arguments: Namespace) -> None:
    """Run `asm inspect`, which says how a graph file was understood."""
    reading = read_argument(arguments)
    facts = {
        "nodes": reading.network.node_count,
        "arcs": reading.network.arc_count,
        "directed": reading.network.directed,
        "format": reading.format,
        "products": list(reading.network.columns),
        "self_loops": reading.self_loops,
        "repeats": reading.repeats,
    }
    notes = list(
        dict.fromkeys(filter(None, [reading.example, reading.direction_reason, *reading.notes]))
    )
    if arguments.json:
        print(json.dumps({**facts, "notes": notes, "doubts": reading.doubts}, indent=2))
    else:
        print(*(f"{name}: {value}" for name, value in facts.items()), *notes, sep="\n")


def options_given(kind: type[Settings] | type[ReadOptions], arguments: Namespace) -> dict[str, Any]:
    """Return the arguments that are fields of the dataclass `kind`."""
    names = {spec.name for spec in fields(kind)}
    return {name: value for name, value in vars(arguments).items() if name in names}


def read_argument(arguments: Namespace) -> Reading:
    """Read the GRAPH argument, and print a warning for each doubt."""
    reading = read_source(arguments.graph, ReadOptions(**options_given(ReadOptions, arguments)))
    print_notes(f"Warning: {doubt}" for doubt in reading.doubts)
    return reading


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(note, file=sys.stderr)
