"""The public readers. They import the rest when called, which keeps start-up quick."""

from __future__ import annotations

import warnings
from pathlib import Path

from asm_core.reading.options import Reading, ReadOptions, Source

_DETECT_ALL = ReadOptions()


def read_graph(
    source: Source,
    options: ReadOptions = _DETECT_ALL,
    *,
    name: str | None = None,
) -> Reading:
    r"""Read a network from a path or from a file's bytes; raise InputError if it cannot be.

    >>> reading = read_graph(b"source,target,shoes\n007,NA,0.5\n", name="upload.csv")
    >>> reading.network.labels, list(reading.network.columns)
    (('007', 'NA'), ['shoes'])
    """
    from asm_core.reading import graph_file

    title = name or ("network" if isinstance(source, bytes) else Path(source).name)
    return graph_file.read(source, options, title)


def read_node_costs(source: Source) -> dict[str, float]:
    r"""Read rows of a label and a cost, with or without a header. It warns of any doubt.

    >>> read_node_costs(b"node;cost\n007;1,5\n")
    {'007': 1.5}
    """
    from asm_core.reading import cost_file

    costs, doubts = cost_file.read(source)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return costs
