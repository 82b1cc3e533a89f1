"""Delimiter detection from a sample of lines."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from asm_core.reading.tables.cells import is_number
from asm_core.reading.tables.column_names import names_both_ends

# Most reliable first: names and numbers often contain commas, and seldom tabs.
MARKS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ","}
GAP = r"[ \t]{2,}|\t"


def split_line(line: str, separator: str) -> list[str]:
    if separator == "aligned":
        return re.split(GAP, line.strip())
    if separator == "space":
        line = " ".join(line.split())
    mark = MARKS.get(separator, " ")
    try:
        cells = next(csv.reader([line], delimiter=mark, skipinitialspace=True), [])
    except csv.Error:
        cells = line.split(mark)
    return [cell.strip() for cell in cells]


def guess_separator(lines: Sequence[str], label_columns: int) -> str:
    """Return a key of SEPARATORS. Each row has `label_columns` labels before its numbers."""
    tables = {key: [split_line(line, key) for line in lines] for key in MARKS}
    words = [split_line(line, "space") for line in lines]
    best = max(MARKS, key=lambda key: _fit(tables[key]))
    headed, splitting, _ = _fit(tables[best])
    if headed or splitting > 0.5 or (splitting == 0.5 and len(tables[best][-1]) > 1):
        if best == "comma" and not headed and _commas_are_decimal(words, label_columns):
            return "space"
        if best != "tab" or not _spaces_separate_too(tables[best], words, label_columns):
            return best
        return "space"
    aligned = [split_line(line, "aligned") for line in lines]
    return "aligned" if _holds_spaced_names(aligned, label_columns) else "space"


def _fit(rows: Sequence[Sequence[str]]) -> tuple[bool, float, int]:
    """Score a delimiter: header found, fraction of rows split, and rows of the modal width."""
    headed = any(names_both_ends(row[:50]) and len(after) > 1 for row, after in pairwise(rows[:21]))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return headed, widths.total() / len(rows), max(widths.values(), default=0)


def _commas_are_decimal(words: Sequence[Sequence[str]], label_columns: int) -> bool:
    """Return whether commas are decimal points, as in `a b 0,5`."""
    return all(
        len(row) == len(words[-1])
        and "," not in "".join(row[:label_columns])
        and all(is_number(word) for word in row if "," in word)
        and (label_columns > 1 or "," not in "".join(row) or row[-1].startswith("0,"))
        for row in words
    )


def _spaces_separate_too(
    rows: Sequence[Sequence[str]], words: Sequence[Sequence[str]], label_columns: int
) -> bool:
    """Return whether spaces also separate cells, as in `1 2<tab>3` or on lines with no tab."""
    if len({len(row) for row in words[len(words) > 2 :]}) > 1:
        return False
    if any(len(row) == 1 for row in rows[1:]) and len(words[-1]) <= max(map(len, rows)):
        return True
    if len({len(row) for row in rows}) > 1 and any("" in row[1:-1] for row in rows):
        return True  # runs of tabs line the columns up
    last = rows[-1]
    if len(last) == len(words[-1]) or label_columns < 2 or len(last) < 2:
        return False
    target = last[1].rpartition(" ")[2]
    fraction_for_target = is_number(target) and bool(re.match(r"0?[.,]", target))
    return "" not in last and (fraction_for_target or all(map(is_number, words[-1])))


def _holds_spaced_names(rows: Sequence[Sequence[str]], label_columns: int) -> bool:
    if len({len(row) for row in rows}) > 1 or len(rows[0]) < 2:
        return False
    has_spaces = any(" " in cell for row in rows for cell in row)
    return has_spaces and not any(is_number(cell.split()[0]) for cell in rows[-1][:label_columns])
