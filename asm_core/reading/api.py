"""The public readers. They import the parsers lazily, which keeps start-up fast."""

import warnings
from pathlib import Path

from asm_core.reading.options import Reading, ReadOptions, Source

_DETECT_ALL = ReadOptions()


def read_graph(
    source: Source, options: ReadOptions = _DETECT_ALL, *, name: str | None = None
) -> Reading:
    r"""Read a network from a file, and report how the file was interpreted.

    Args:
        source: The file's path, or its bytes. The format is detected from the content.
        options: Overrides for whatever would be detected.
        name: The network's title. By default it is the file's name.

    Returns:
        A `Reading`, with the `network`, the `notes` on what was guessed, and any `doubts`
        (warnings that the file may have been misread).

    Raises:
        InputError: The file cannot be read. The message names the cause and a remedy.

    Example:
        >>> reading = read_graph(b"source,target,shoes\n007,NA,0.5\n", name="upload.csv")
        >>> reading.network.labels, list(reading.network.columns)
        (('007', 'NA'), ['shoes'])
    """
    from asm_core.reading import graph_file

    title = name or ("network" if isinstance(source, bytes) else Path(source).name)
    return graph_file.read(source, options, title)


def read_node_costs(source: Source) -> dict[str, float]:
    r"""Read each node's cost as a seed, and warn about anything that had to be guessed.

    Args:
        source: The path or the bytes of a table of nodes and costs, with or without a header.

    Returns:
        The costs by label, as `CascadeProblem` takes them.

    Raises:
        InputError: The file cannot be read, or a cost is missing, negative or given twice.

    Example:
        >>> read_node_costs(b"node;cost\n007;1,5\n")
        {'007': 1.5}
    """
    from asm_core.reading import cost_file

    costs, doubts = cost_file.read(source)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return costs
