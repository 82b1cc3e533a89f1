"""A file that lists people, such as those who adopted."""

import re
from typing import NamedTuple

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.containers.opening import open_source
from asm_core.reading.messages import quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables.column_names import names_nodes
from asm_core.reading.tables.delimited import split_text

_ADOPTED = "adopt|bought|purchas|convert|signed|joined|took"
_YES, _NO = {"yes", "y", "true", "1", "x"}, {"no", "n", "false", "0", ""}


class People(NamedTuple):
    columns: list[list[str]]  # any of which may hold the names
    note: str


def read_people(content: bytes) -> People:
    opened = open_source(content, ReadOptions(), _ADOPTED, []).content
    grid = split_text(opened, None, [], label_columns=1) if isinstance(opened, str) else opened
    limits.NODES.check(len(grid))
    limits.COLUMNS.check(grid.widest)
    if not len(grid):
        raise InputError("The file has no filled rows.")
    columns = [grid.column(index).to_pylist() for index in range(grid.widest)]
    headed = [cells[1:] for cells in columns if names_nodes(cells[0])]
    for title, *answers in columns:
        said = [answer.lower() for answer in answers]
        if len(columns) > 1 and re.search(_ADOPTED, title, re.I) and set(said) <= _YES | _NO:
            others = headed or [cells[1:] for cells in columns if cells[1:] != answers] or [answers]
            rows = [row for row, answer in enumerate(said) if answer in _YES]
            note = f"Only rows with a yes under {quoted(title)} were taken."
            return People([[cells[row] for row in rows] for cells in others], note)
    has_header = bool(headed) or any(re.search(_ADOPTED, cells[0], re.I) for cells in columns)
    columns = headed or [cells[has_header:] for cells in columns]
    if isinstance(opened, str):  # a name may hold a comma or a space
        lines = opened.split("\n")
        whole = [lines[row - 1].strip() for row in grid.row_numbers[has_header:]]
        columns = [whole, *columns] if len(grid.row(0)) == 1 else [*columns, whole]
    return People(columns, "")
