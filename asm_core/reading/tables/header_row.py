"""Detection of title and header rows. A row counts as an edge unless there is evidence against."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from asm_core.reading.messages import Notes, listed, quoted
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import MISSING, among, is_number, is_whole, parse_numbers
from asm_core.reading.tables.evidence import Column
from asm_core.reading.tables.grid import Grid
from asm_core.reading.tables.separators import MARKS, split_line

_MOST_TITLES = 20
_SAMPLE = slice(500)


def without_titles(grid: Grid, notes: Notes) -> Grid:
    """Move the rows above the table to its comments."""
    top = grid.top(min(_MOST_TITLES, len(grid) - 1))
    count = next((index for index, row in enumerate(top) if is_plain_header(row)), None)
    if count is None and top and not top[0][0]:  # captions over groups of columns
        count = next((at for at, row in enumerate(top) if named.starts_with_two_ends(row)), None)
    above = [cell for row in top[:count] if len(row) <= grid.usual_width for cell in row[:2]]
    # Below full rows, a word such as “Sponsor” is a value, not a heading.
    is_below_rows = sum(len(row) == grid.usual_width > 2 for row in top[:count]) > 1
    is_value = is_below_rows and any(map(named.names_referrer, top[count or 0]))
    if count is None or (count and (is_value or _recurs(above, grid.below(count)))):
        count = 0
        while count < len(top) and _is_title(top[count], grid.below(count + 1)):
            count += 1
    titles = [" ".join(filter(None, row)) for row in top[:count]]
    if titles:
        notes.append(f"Skipped the text above the table: {listed(titles)}.")
    return replace(grid.below(count), comments=(*grid.comments, *titles)).without_margin()


def is_plain_header(row: Sequence[str]) -> bool:
    """Return whether a row names both ends, a person and a referrer, or a survey's series."""
    row = row[:50]
    if any(map(named.names_referrer, row)) and sum(map(named.names_nodes, row)) > 1:
        return "@" not in "".join(row)
    has_person = any(named.names_nodes(cell) and not cell[-1].isdigit() for cell in row[:3])
    return named.names_both_ends(row) or (has_person and any(_is_numbered(c, row) for c in row))


def _is_title(row: Sequence[str], body: Grid) -> bool:
    filled, width = [cell for cell in row if cell], body.usual_width
    if len(filled) == 1:
        is_count = is_whole(filled[0]) and body.separator == "space"
        return width > 1 and (is_count or not _recurs(filled, body))
    is_header = named.starts_with_two_ends(row) or any(_is_numbered(c, row) for c in row[:50])
    if is_header or len(row) == width or is_number(filled[0]):
        return False
    is_sentence = body.separator == "space" and len(row) > width and not is_number(row[-1])
    has_ids = len(body) > 0 and bool(parse_numbers(body.select(_SAMPLE).block(0, 2)).valid.all())
    stands_apart = has_ids and not all(map(is_number, filled[1:]))
    above_header = len(row) < width and len(body) > 1 and _names_numbers(body.row(0), body.below())
    return (is_sentence or stands_apart or above_header) and not _recurs(filled[:2], body)


def has_header(grid: Grid, notes: Notes) -> bool:
    first, body = grid.row(0), grid.below()
    if not len(body):
        return is_plain_header(first)
    body = body.select(~(among(body.column(0), first[:1]) & among(body.column(1), first[1:2])))
    ends = [cell for cell in first[:2] if cell]
    if any(map(is_number, ends)):
        return not first[0] and len(first) > 2  # pandas numbers its columns: ",0,1"
    if named.names_both_ends(first) and (len(first) > 2 or not _recurs(ends, body)):
        return True
    if _recurs(ends, body):
        return any(map(named.names_probability, first[2:])) and _names_numbers(first, body)
    if _names_numbers(first, body) or _names_ends(first, body) or omits_row_numbers(first, body):
        notes.append(f"The first row, {listed(first)}, was taken as the column names.")
        return True
    advice = "If it names the columns, switch the header on."
    notes.append(f"The first row, {quoted(' '.join(first))}, was read as a tie. {advice}")
    if _stands_alone(first, body):
        cause = f"The first row, {listed(first)}, was read as a tie, but may name the columns."
        notes.doubt("header", cause, {"It names the columns": {"header": True}})
    return False


def _stands_alone(first: Sequence[str], body: Grid) -> bool:
    """Return whether the first row has a typical heading, or alone has nodes that never recur."""
    ends = body.select(_SAMPLE).block(0, 2).dictionary_encode()
    people = np.asarray(ends.indices).reshape(-1, 2)
    recurring = (np.bincount(people.ravel())[people] > 1).any(axis=1)
    has_word = any(named.names_nodes(cell) and cell.isalpha() for cell in first[:3])
    return has_word or (len(people) >= 5 and bool(recurring.all()))


def header_in_comments(grid: Grid) -> list[str] | None:
    """Find column names in the last comments or titles, as in SNAP's `# FromNodeId ToNodeId`."""
    for comment in reversed(grid.comments[-3:]):
        for separator in (*MARKS, "space"):
            names = split_line(comment.lstrip("#%/ \t"), separator)
            is_header = named.names_both_ends(names) or named.starts_with_two_ends(names)
            if is_header and len(names) == grid.usual_width:
                return names
    return None


def omits_row_numbers(header: Sequence[str], body: Grid) -> bool:
    """Return whether the header omits a first column of row numbers, as R's output does."""
    if len(header) < 2 or len(body) < 2 or (body.lengths != len(header) + 1).any():
        return False
    if len(header) == 2 and parse_numbers(body.column(2)).valid.all():
        return False  # as likely a weight that the header leaves out
    return all(cell.as_py() == str(number) for number, cell in enumerate(body.column(0), 1))


def _recurs(cells: Sequence[str], body: Grid) -> bool:
    texts = [cell for cell in cells if cell]
    return any(among(body.column(index), texts).any() for index in (0, 1))


def _names_numbers(first: Sequence[str], body: Grid) -> bool:
    """Return whether the first row has a word above a column of dates, numbers or addresses.

    Numbers in a table of only two columns do not count.
    """
    sample, first = body.select(_SAMPLE), first[:50]
    is_all_words = len(first) > 2 and not any(map(is_number, first))
    for index, cell in enumerate(first):
        if not len(sample) or is_number(cell) or cell.lower() in MISSING:
            continue
        column, numbers = Column(sample.column(index)), parse_numbers(sample.column(index))
        if is_all_words and column.holds_dates and not cell[:1].isdigit():
            return True
        if "@" not in "".join(first) and column.holds_addresses:
            is_heading = bool(re.search("mail|address", cell, re.I)) or named.names_nodes(cell)
            return is_heading or len(sample) > 2
        is_further = index > 1 or (len(first) > 2 and numbers.has_fractions)
        is_further |= is_all_words and len(sample) > 2 and bool(numbers.valid.all())
        if is_further and numbers.valid.any() and (numbers.valid | numbers.missing).mean() > 0.5:
            return True
    return False


def _is_numbered(cell: str, row: Sequence[str]) -> bool:
    """Return whether a heading is one of a series, as `Friend 3` is, or `Q2` after `Name, Q1`."""
    has_person = any(named.names_nodes(each) and each.isalpha() for each in row[:2])
    stem = named.series_of(cell)
    is_survey = named.names_contact(cell) or (has_person and stem != named.one_word(cell))
    return is_survey and bool(stem) and [*map(named.series_of, row[:50])].count(stem) > 1


def _names_a_follower(row: Sequence[str]) -> bool:
    """Return whether an endpoint is headed as a follower. Skip short words, which can be names."""
    return any(named.names_follower(cell) and len(cell) > 3 for cell in row[:2])


def _names_ends(first: Sequence[str], body: Grid) -> bool:
    if len(first) > 1 and (named.names_two_parts(*first[:2]) or _names_a_follower(first)):
        return True
    words = [c[:100] for c in first[:50] if named.names_nodes(c) or _is_numbered(c, first)]
    ends = parse_numbers(body.select(_SAMPLE).block(0, 2))
    if ends.valid.any() and (ends.valid | ends.missing).all():
        return len(body) > 2 or bool(words) or list(first[:2]) in (["u", "v"], ["i", "j"])
    # "Customer A" heads a column only if the labels are not "Customer C" and the like.
    stems = tuple(re.sub(r"[\W_]*(\d+|(?<=[\W_])\w)$", "", word).lower() for word in words)
    labels = body.select(_SAMPLE).block(0, 2).to_pylist()
    return len(words) > 1 and not any(label.lower().startswith(stems) for label in labels)
