"""Parsing of delimited text into a grid of cells."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from asm_core.arrays import Flags, Ints
from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.messages import Notes, counted, quoted
from asm_core.reading.tables.cells import Cells, blank, flags, joined, matching, pc, to_cells
from asm_core.reading.tables.comments import marked_lines, rows_among_marked, without_end_comments
from asm_core.reading.tables.dict_rows import split_off_dicts
from asm_core.reading.tables.grid import Grid
from asm_core.reading.tables.separators import GAP, MARKS, guess_separator

_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(?=\n)', re.I)
_SAMPLE = 60


def split_text(text: str, separator: str | None, notes: Notes, label_columns: int = 2) -> Grid:
    if hint := _EXCEL_HINT.match(text):
        text = text[hint.end() :]
        separator = separator or next((key for key in MARKS if MARKS[key] == hint[1]), None)
    limits.LINES.check(text.count("\n"))
    lines = pc.split_pattern(to_cells([text]), "\n").values
    limits.LINE_LENGTH.check(pc.max(pc.binary_length(lines)).as_py())
    marked, doubtful = marked_lines(lines, text)
    quoted_on = _within_quotes(lines, marked) if '"' in text else np.zeros(len(lines), bool)
    marked, doubtful = marked & ~quoted_on, doubtful & ~quoted_on
    plain = ~(marked | blank(lines) | flags(pc.utf8_is_space(lines)))
    if not (plain | doubtful).any():
        raise InputError("The file holds only comments; add a row for each tie.")
    limits.EDGES.check(int((plain | doubtful).sum()) - 1)
    attributes: dict[str, Cells] = {}
    if "{" in text:
        lines, attributes = split_off_dicts(lines, lines.filter(plain | doubtful))
    sample = _sample(lines, plain & ~quoted_on if plain.any() else doubtful)
    separator = separator or guess_separator(sample, label_columns)
    if separator in MARKS and re.fullmatch(r"\d+( +\d+){1,2}\s*", sample[0]):
        top = int(plain.argmax())  # a size line uses spaces, whatever the file's separator
        size_line = to_cells([MARKS[separator].join(sample[0].split())])
        lines = joined([lines[:top], size_line, lines[top + 1 :]])
    if " #" in text or "\t#" in text:
        whole = lines
        lines = pc.if_else(marked | quoted_on, whole, without_end_comments(whole, separator))
        if not lines.equals(whole):
            notes.append("Text after a # at the end of a row was skipped as a comment.")
    grid = _split(lines, plain, separator, '"' in text)
    rows = rows_among_marked(lines, doubtful, grid, separator) if doubtful.any() else doubtful
    if rows.any():
        first = quoted(lines[rows.argmax()].as_py())
        notes.append(f"Lines such as {first} fit the table, so they are rows and not comments.")
        grid, marked = _split(lines, plain | rows, separator, '"' in text), marked & ~rows
    if not len(grid):
        raise InputError("The file has no filled rows; add a row for each tie.")
    comments = tuple(lines.take(np.flatnonzero(marked)[:200]).to_pylist())
    if comments:
        skipped = counted(int(marked.sum()), "comment line")
        notes.append(f"Skipped {skipped}, starting with {quoted(comments[0].strip())}.")
    return replace(grid, separator=separator, comments=comments, attributes=attributes)


def _within_quotes(lines: Cells, marked: Flags) -> Flags:
    """Flag the lines that continue a quoted cell, whatever they start with."""
    within, opened = np.zeros(len(lines), bool), None
    odd = np.flatnonzero(np.asarray(pc.count_substring(lines, '"')) % 2)
    opens = matching(lines.take(odd), r'(^|[,;\t| ])"([^"]|"")*$') & ~marked[odd]
    for line, may_open in zip(odd.tolist(), opens.tolist(), strict=True):
        if opened is not None:
            within[opened + 1 : line + 1], opened = True, None
        elif may_open:
            opened = line
    return within


def _sample(lines: Cells, chosen: Flags) -> list[str]:
    """Return the first lines, and others spaced evenly through the file."""
    rows = np.flatnonzero(chosen)
    spread = rows[np.linspace(0, len(rows) - 1, _SAMPLE).astype(int)]
    sample = lines.take(np.union1d(rows[:_SAMPLE], spread))
    return list(pc.utf8_slice_codeunits(sample, 0, 50_000).to_pylist())


def _split(lines: Cells, chosen: Flags, separator: str, has_quotes: bool) -> Grid:
    lines, row_numbers = lines.filter(chosen), np.flatnonzero(chosen) + 1
    if separator not in MARKS:
        lines = pc.utf8_trim_whitespace(lines)
    if has_quotes and separator != "aligned" and matching(lines, '"').any():
        return Grid.from_rows(_quoted_rows(lines, row_numbers, MARKS.get(separator, " ")))
    if separator == "space":
        rows = pc.ascii_split_whitespace(lines)
    elif separator == "aligned":
        rows = pc.split_pattern_regex(lines, GAP)
    else:
        rows = pc.split_pattern(lines, MARKS[separator])
    limits.CELLS.check(len(rows.values))
    return Grid.from_cells(rows.values, np.diff(np.asarray(rows.offsets)), row_numbers)


def _quoted_rows(lines: Cells, row_numbers: Ints, mark: str) -> Iterator[tuple[int, list[str]]]:
    def texts(some: Cells) -> Iterator[str]:
        for start in range(0, len(some), 50_000):
            yield from (f"{line}\n" for line in some[start : start + 50_000].to_pylist())

    if mark == " ":
        lines = pc.replace_substring(lines, "\t", " ")
    csv.field_size_limit(max(csv.field_size_limit(), limits.BYTES.most))
    reader = csv.reader(texts(lines), delimiter=mark, skipinitialspace=True)
    start = 0
    try:
        for row in reader:
            end = reader.line_num
            # A quote left open swallows the rows after it, which only strict mode detects.
            if end > start + 1 or row[-1].endswith("\n"):
                record = texts(lines[start:end])
                next(csv.reader(record, delimiter=mark, skipinitialspace=True, strict=True))
            yield row_numbers[start], row
            start = end
    except csv.Error:
        raise InputError(
            f"Row {row_numbers[start]} opens a quote that is not closed; close or remove it."
        ) from None
