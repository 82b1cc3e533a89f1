"""Read a cost for each node."""

from __future__ import annotations

import os

from asm_core.errors import InputError
from asm_core.reading.graph import plain_rows


def read_node_costs(source: str | os.PathLike[str] | bytes) -> dict[str, float]:
    """Read rows of `label,cost`."""
    try:
        return {label: float(cost) for label, cost in plain_rows(source)}
    except ValueError as error:
        raise InputError(f"Every row needs a label and a cost: {error}") from None
