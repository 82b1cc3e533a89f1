"""Detection of comment lines, as distinct from rows whose first label starts with `#` or `%`."""

import numpy as np

from asm_core.arrays import Flags
from asm_core.reading.tables.cells import Cells, is_number, matching, pc
from asm_core.reading.tables.column_names import names_both_ends
from asm_core.reading.tables.grid import Grid
from asm_core.reading.tables.separators import split_line

_MARKED = r"^\s*(#|%|//|```)"
_MAYBE_LABEL = r"^\s*[#%][^\s#%!]"


def marked_lines(lines: Cells, text: str) -> tuple[Flags, Flags]:
    """Flag the lines that start like comments, and those among them that may be rows."""
    marked, doubtful = np.zeros((2, len(lines)), bool)
    end = max(text.rfind(mark) for mark in ("#", "%", "//", "```"))
    if end >= 0:
        top = lines[: text.count("\n", 0, end) + 1]
        marked[: len(top)] = matching(top, _MARKED)
        doubtful[marked] = matching(lines.filter(marked), _MAYBE_LABEL)
    return marked, doubtful


def rows_among_marked(lines: Cells, candidates: Flags, plain: Grid, separator: str) -> Flags:
    """Flag the lines, such as `#tag,ann`, that fit the unmarked rows too well to be comments."""
    rows = np.zeros(len(lines), bool)
    sample = plain.below(len(plain) > 1).select(slice(200)).block(0, 2).to_pylist()
    top = set(plain.row(0)) if len(plain) else set()  # a matrix names its nodes there
    is_numbered = bool(len(plain)) and all(map(is_number, sample))
    labels = set() if is_numbered else set(pc.unique(plain.block(0, 2)).to_pylist())
    first_plain = plain.row_numbers[0] - 1 if len(plain) else -1
    width = plain.usual_width
    banners = matching(lines[:100], "(?i)^%matrixmarket")
    for index in np.flatnonzero(candidates):
        line = lines[index].as_py()
        cells = split_line(line, separator)
        if len(cells) < 2 or names_both_ends(cells) or banners[index : index + 1].any():
            continue
        fits = len(cells) == width or not len(plain)
        known = not labels.isdisjoint(cells[:2])
        if cells[0] in top:
            rows[index] = True
        elif is_numbered:
            # `#1,2` is commented out and `#nodes 9` is a comment; `#tag,2` below a row is data.
            named = not is_number(cells[0][1:]) and is_number(cells[-1])
            rows[index] = fits and named and separator != "space" and index > first_plain
        elif separator == "space":
            rows[index] = cells[0] in labels or (fits and (known or index > first_plain))
        else:
            rows[index] = known or (fits and (index > first_plain or ", " not in line))
    return rows


def without_end_comments(lines: Cells, separator: str) -> Cells:
    """Strip trailing comments, as in `1 2 # remark`.

    In a comma-separated row, `Room # 5` is a name unless numbers come before it.
    """
    mark = r"( #|\t#\s)" if separator == "tab" else r"\s#"  # after a tab, #tag is a cell
    lines = pc.replace_substring_regex(lines, rf"^([\d.]+[\s,;|]+\d[\d.,;|\s]*){mark}.*$", r"\1")
    if separator == "space":
        lines = pc.replace_substring_regex(lines, r'^(\s*[^\s"]+\s+[^\s"][^"]*?)\s#\s.*$', r"\1")
    return lines
