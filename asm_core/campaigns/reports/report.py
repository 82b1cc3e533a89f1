"""The parser of adoption reports, which are plain lists or tables.

It records nothing in the campaign. It returns notes on how it read the report, and a doubt (a
warning, with the options that resolve it) wherever it may have misread.
"""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from asm_core.campaigns.names import Directory
from asm_core.campaigns.reports import answers as answering
from asm_core.campaigns.reports.answers import ADOPTING, Answers, is_answer
from asm_core.campaigns.reports.people import people_in
from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.containers.opening import open_source
from asm_core.reading.messages import Doubt, Notes, counted, listed, quoted
from asm_core.reading.options import ReadOptions, Source
from asm_core.reading.tables.cells import Cells
from asm_core.reading.tables.column_names import names_nodes, names_person
from asm_core.reading.tables.delimited import split_text
from asm_core.reading.tables.grid import Grid
from asm_core.reading.tables.header_row import has_header, omits_row_numbers, without_titles
from asm_core.reading.tables.roles import Table

DOUBTS = ("header", "people", "adopted", "answers", "refunds", "last-first", "nameless", "unknown")
_SAMPLE = 200  # rows


@dataclass(frozen=True, kw_only=True)
class ReportOptions:
    """Overrides for parsing a report. Any that is omitted is detected."""

    people: str | None = None  # the column that names the people, or "all"
    adopted: str | None = None  # the column that says who adopted, or "none"
    yes: Sequence[str] | None = None  # the values in that column that mean yes
    header: bool | None = None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    accept: Sequence[str] = ()

    def __post_init__(self) -> None:
        for name in ("yes", "accept"):
            if isinstance(getattr(self, name), str):
                object.__setattr__(self, name, (getattr(self, name),))
        if unknown := [kind for kind in self.accept if kind not in DOUBTS]:
            raise InputError(f"Unknown doubt {unknown[0]!r}; choose from {', '.join(DOUBTS)}.")


@dataclass(frozen=True)
class Report:
    """The result of `read_report`. Pass `people` to `observe` once the `doubts` are resolved."""

    people: list[Hashable]
    unknown: list[str]  # adopters who are not in the network, or could be several people
    named: int  # everyone in the report, adopters or not
    notes: tuple[str, ...]
    doubts: tuple[Doubt, ...]
    columns: tuple[str, ...] = ()  # empty for a plain list
    people_column: str | None = None
    answers: Answers | None = field(default=None, repr=False)
    cells: Mapping[str, Cells] = field(default_factory=dict, repr=False, compare=False)
    candidates: tuple[str, ...] = field(default=(), repr=False)  # columns that could have a role
    example: str = field(default="", repr=False)  # one row in words


def read_report(directory: Directory, source: Source, options: ReportOptions) -> Report:
    notes = Notes()
    how = ReadOptions(encoding=options.encoding, sheet=options.sheet, separator=options.separator)
    content = open_source(source, how, ADOPTING, notes).content
    columns = _columns(directory, content, options, notes)
    table, column, answers = Table(dict(columns), notes), None, None
    if columns:
        column, rows = people_in(directory, table, options.people)
        ranks = answering.possible_answers(table)
        candidates = (*table.roles, *ranks)
        answers = answering.answers_in(table, ranks, options.adopted, options.yes)
    else:
        rows, candidates = [[text] for text in _listed(directory, str(content), options, notes)], ()
    gone = answering.taken_back(rows, table, answers) if answers else set()
    taken = {at: row for at, row in enumerate(rows) if not answers or answers.by_row[at]}
    if nameless := sum(not row for row in taken.values()):
        cause = f"Left out {counted(nameless, 'row')} with nobody in {quoted(str(column))}."
        notes.doubt("nameless", cause, options="people")
    adopters = [(at, text) for at, row in taken.items() for text in row if text not in gone]
    found = directory.find(text for _, text in adopters)
    everyone = directory.find(text for row in rows for text in row)
    _doubt_unknown(directory, found.unknown, notes)
    return Report(
        [directory.network.labels[person] for person in found.people],
        found.unknown,
        len(everyone.people) + len(everyone.unknown),
        *notes.sorted_out(DOUBTS, options.accept),
        tuple(columns),
        column,
        answers,
        table.columns,
        candidates,
        _in_words(*adopters[0], answers, table) if adopters and columns else "",
    )


def _in_words(row: int, adopter: str, answers: Answers | None, table: Table) -> str:
    if not answers:
        return f"{quoted(adopter)} adopted, since every row counts."
    value = table.columns[answers.column][row].as_py()
    return f"{quoted(adopter)} adopted, since {quoted(answers.column)} says {quoted(value)}."


def _columns(
    directory: Directory, content: str | Grid, options: ReportOptions, notes: Notes
) -> dict[str, Cells]:
    """Return a table's columns by name, or an empty dict for a plain list."""
    own = Notes()
    if isinstance(content, str):
        is_asked = options.people or options.adopted or options.separator
        if not is_asked and _is_one_a_line(directory, content):
            return {}
        content = re.sub(r"(?m)^#(?=\w)", "\u2060#", content)  # "#123" is an order, not a comment
        grid = split_text(content, options.separator, own, label_columns=1)
    else:
        grid, is_asked = content, "a sheet"
    limits.NODES.check(len(grid))
    limits.COLUMNS.check(grid.widest)
    if not any(map(directory.matches, grid.row(0))):
        grid = without_titles(grid, own)
    is_headed = options.header
    if is_headed is None:
        is_headed = _is_headed(directory, grid, options, own)
    header, body = (grid.row(0), grid.below()) if is_headed else ([], grid)
    if not (is_asked or header) and _is_run_on(directory, body):
        return {}
    if omits_row_numbers(header, body) or (len(header) == 1 and set(body.lengths) == {2}):
        header = ["", *header]
    notes += own
    if header:
        notes.append(f"The first row, {listed(header)}, was taken as the column names.")
    return body.named_columns(header, body.widest)


def _is_one_a_line(directory: Directory, text: str) -> bool:
    """Return whether to parse the text as a list of names, which may hold commas or spaces."""
    lines = [line.strip() for line in text.splitlines()[:_SAMPLE] if line.strip()]
    whole = sum(bool(directory.matches(line.strip('"'))) for line in lines)
    has_cells = any(mark in line for line in lines for mark in ",;|\t")
    is_spaced = whole == 0 and sum(bool(directory.matches(line.split()[0])) for line in lines) > 1
    return len(lines) < 2 or 2 * whole >= len(lines) or not (has_cells or is_spaced)


def _is_headed(directory: Directory, grid: Grid, options: ReportOptions, notes: Notes) -> bool:
    """Return whether the first row is a header, using the network's names as evidence."""
    first, body = grid.row(0), grid.below().select(slice(_SAMPLE))
    if any(map(directory.matches, first)) or not len(body):
        return False
    below = [body.column(index).to_pylist() for index in range(len(first))]
    tops_answers = any(
        not is_answer(cell) and any(map(is_answer, filter(None, cells)))
        for cell, cells in zip(first, below, strict=True)
    )
    words = re.findall(r"[^\W_]+", " ".join(cell for cell in first if "@" not in cell))
    has_word = any(map(names_nodes, first)) or any(map(names_person, words))
    is_named = not {options.people, options.adopted}.isdisjoint(first)
    is_plain = has_word or is_named or tops_answers or not first[0]
    if is_plain or (len(first) > 1 and has_header(grid, Notes())):
        return True
    if is_alone := any(all(map(directory.matches, cells)) for cells in below):
        cause = f"The first row, {listed(first)}, names nobody, and was taken as the column names."
        notes.doubt("header", cause, {"It is a row like the others": {"header": False}})
    return is_alone


def _is_run_on(directory: Directory, grid: Grid) -> bool:
    """Return whether the grid is a plain list: ragged rows of mostly names, or no known name."""
    rows = grid.top(_SAMPLE)
    cells = [cell for row in rows for cell in row]
    has_answers = any(is_answer(cell) and not directory.matches(cell) for cell in cells)
    is_ragged = len({len(row) for row in rows}) > 1 and not has_answers
    matched = sum(all(map(directory.matches, directory.split_names(cell))) for cell in cells)
    return (is_ragged and matched > 0.6 * len(cells)) or not matched


def _listed(directory: Directory, text: str, options: ReportOptions, notes: Notes) -> list[str]:
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    limits.NODES.check(len(lines))
    has_word = len(lines) > 1 and (names_nodes(lines[0]) or names_person(lines[0]))
    is_heading = has_word and not directory.matches(lines[0])
    if lines and (is_heading if options.header is None else options.header):
        notes.append(f"The first line, {quoted(lines.pop(0))}, was taken as a heading.")
    texts = []
    for line in lines:
        texts += directory.split_names(line)
        for part in line.split(";"):
            halves = [half.strip() for half in part.split(",")]
            if directory.is_last_first(part) and all(map(directory.matches, halves)):
                taken = "one person, but may be two" if directory.matches(part) else "two people"
                cause = f"{quoted(part.strip())} was read as {taken}."
                notes.doubt("last-first", f"{cause} Put each on a line of their own.")
    if words := [text for text in texts if is_answer(text) and not directory.matches(text)]:
        cause = (
            f"Everyone listed was taken as an adopter, but the list also says {listed(words, 3)}."
        )
        notes.doubt("adopted", cause, options="separator")
    return texts


def _doubt_unknown(directory: Directory, unknown: list[str], notes: Notes) -> None:
    if unknown:
        several = ", or several" if any(map(directory.matches, unknown)) else ""
        names = f"{counted(len(unknown), 'name')} that fit nobody in the network{several}"
        notes.doubt("unknown", f"Left out {names}: {listed(unknown)}.")
