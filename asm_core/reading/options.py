"""The reader's options and its result."""

import os
from dataclasses import dataclass

from asm_core.errors import InputError
from asm_core.networks.network import Network
from asm_core.reading.messages import Doubt

Source = str | os.PathLike[str] | bytes  # a path, or the content of a file
FORMATS = {
    "edges": "List of ties",
    "adjacency": "Adjacency list",
    "matrix": "Adjacency matrix",
    "matrix-market": "Matrix Market",
    "graphml": "GraphML",
    "gexf": "GEXF",
    "gml": "GML",
    "pajek": "Pajek",
    "json": "Node-link JSON",
}
SEPARATORS = {
    "comma": "Commas",
    "semicolon": "Semicolons",
    "tab": "Tabs",
    "pipe": "Vertical bars",
    "space": "Spaces or tabs, any number",
    "aligned": "Two or more spaces, so that names may hold one",
}
LIST_MARKS = {"comma": ",", "semicolon": ";", "pipe": "|", "space": " ", "none": ""}
DOUBTS = (
    *(
        "sheet",
        "no-ties",
        "two-mode",
        "ends",
        "dropped-column",
        "header",
        "lists",
        "adjacency",
        "products",
    ),
    *("zero-or-one", "ones", "repeats", "followers", "rounded-ids", "cut-short"),
    *("weights", "time", "dates", "periods", "direction", "two-way", "nobody", "spellings"),
)
CONVERSIONS = {
    "share": "Share of the target's total: count ÷ all counts into the same node",
    "largest": "Relative to the largest: count ÷ the largest count",
    "contacts": "Each count is one contact with a 10% chance: 1 − 0.9^count",
    "percent": "Percentages: value ÷ 100",
}
TWO_MODES = {"project": "Tie people who share something", "apart": "Keep both, as separate nodes"}
HALF = "half"  # the split that leaves about half of the rows on each side
PERIODS = ("hour", "day", "week", "month")
DATES = {
    "day-first": "day-first dates",
    "month-first": "month-first dates",
    "year-first": "year-first dates",
    "unix": "seconds since 1970",
    "spreadsheet": "a spreadsheet's days",
    "seconds": "seconds from a start",
}
SEVERAL = ("probabilities", "targets", "ignore", "accept", "details")  # options that hold a list


@dataclass(frozen=True)
class ReadOptions:
    """Overrides for `read_graph`. Whatever is left as None or empty is detected.

    Attributes:
        directed, reverse: Whether the graph is directed, and whether to reverse every arc.
        format, header, separator, encoding, sheet: How the file is laid out.
        source, target, targets: The endpoint columns. Those in `targets` may have blanks.
        probabilities, conversion: The columns of propagation probabilities, one for each task
            (product), and how counts are converted to probabilities.
        product, tie, time, details, ignore: The columns that have those roles.
        period, dates, split: How a contact log's times are parsed, and how they define tasks.
        lists, nodes, verbatim, merge, two_mode: How nodes are identified and listed.
        accept: The names of the doubts that you have checked. docs/files.md has every value.

    Raises:
        InputError: A value is unknown, or two options cannot go together.

    Example:
        >>> ReadOptions(directed=False, probabilities="shoes").probabilities
        ('shoes',)
    """

    directed: bool | None = None
    format: str | None = None  # a key of FORMATS
    header: bool | None = None
    separator: str | None = None  # a key of SEPARATORS
    encoding: str | None = None
    sheet: str | None = None  # workbook sheet or archive member
    source: str | None = None  # column names, as in Reading.columns
    target: str | None = None
    probabilities: tuple[str, ...] | None = None  # one column for each task
    conversion: str | None = None  # a key of CONVERSIONS
    targets: tuple[str, ...] | None = None  # instead of `target`: columns that may have blanks
    lists: str | None = None  # a key of LIST_MARKS: the delimiter between nodes in one cell
    product: str | None = None  # the column that names each row's task
    tie: str | None = None  # the column in which 0 or less, or "no", marks a non-edge
    ignore: tuple[str, ...] | None = None
    reverse: bool | None = None
    nodes: str | None = None  # the sheet or member that lists the nodes, or "none"
    verbatim: bool | None = None  # keep labels as written: 2.0 is not 2, and NA is a node
    accept: tuple[str, ...] | None = None  # from DOUBTS
    time: str | None = None  # the column of contact times
    period: str | None = None  # from PERIODS: each non-empty period is a task
    dates: str | None = None  # a key of DATES
    merge: bool | None = None  # merge labels that differ only in case, spaces or Unicode form
    split: str | None = None  # a date, or "half": train only on each task's earlier rows
    details: tuple[str, ...] | None = None  # columns of people's names or addresses
    two_mode: str | None = None  # a key of TWO_MODES, for a bipartite table

    def __post_init__(self) -> None:
        for name in SEVERAL:
            if isinstance(getattr(self, name), str):
                object.__setattr__(self, name, (getattr(self, name),))
        if self.target and self.targets:
            raise InputError("Give target or targets, not both.")
        if self.period and self.product:
            raise InputError(
                "Give period or product, not both: either one makes the products. To test each "
                "product on its own later rows, give product and split."
            )
        if self.two_mode == "project" and (self.period or self.product):
            raise InputError(
                "Projected ties have no time or product; give one option or the other."
            )
        if self.split is not None and not isinstance(self.split, str):
            object.__setattr__(self, "split", str(self.split))  # such as a date
        if self.split and not self.product:
            raise InputError("split needs product too: the column that names each row's topic.")
        for kind, key, known in (
            ("format", self.format, FORMATS),
            ("separator", self.separator, SEPARATORS),
            ("conversion", self.conversion, CONVERSIONS),
            ("mark for lists", self.lists, LIST_MARKS),
            ("way to read two modes", self.two_mode, TWO_MODES),
            ("period", self.period, PERIODS),
            ("kind of dates", self.dates, DATES),
            *(("doubt", kind, DOUBTS) for kind in self.accept or ()),
        ):
            if key and key not in known:
                raise InputError(f"Unknown {kind} {key!r}; choose from {', '.join(known)}.")


@dataclass(frozen=True)
class Reading:
    """A network, and how its file was interpreted. `read_graph` returns one."""

    network: Network
    format: str  # a key of FORMATS
    header: bool | None  # None where it does not apply
    separator: str | None
    encoding: str | None
    sheets: tuple[str, ...]
    sheet: str | None
    direction_reason: str
    columns: tuple[str, ...]  # every column or edge attribute found
    source: str | None
    target: str | None
    count_columns: tuple[str, ...]  # numeric columns that a conversion could use
    self_loops: int
    repeats: int
    notes: tuple[str, ...]  # all that was guessed, dropped or ignored
    preview: tuple[tuple[str, ...], ...]  # the first rows, a cell for each of `columns`
    # By column: source, target, product, probability, count, tie, time, detail, direction
    # or ignored.
    roles: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()  # warnings that the file may have been misread
    period_on_offer: str | None = None  # a suggested period, for a log not read by period
    product_on_offer: str | None = None  # an unused column that could name the tasks
    example: str = ""  # the first edge as a sentence, for checking the reading
    split_on_offer: str | None = None  # the column of topics, for a dated log that is not split
