"""Cells that name nobody: a spreadsheet's errors, a missing id, or a referrer who is no person."""

from dataclasses import replace

from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.messages import Notes, doubt, listed, quoted
from asm_core.reading.tables.cells import MISSING, Cells, among, blank, flags, joined, matching, pc
from asm_core.reading.tables.column_names import names_referrer
from asm_core.reading.tables.evidence import ADDRESS, filled, has_float_ids, sample_of

_ERRORS = (
    *("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NULL!", "#NUM!", "#SPILL!", "#CALC!"),
    *("#ERROR!", "#NV", "#BEZUG!", "#WERT!", "#N/D", "#¡REF!", "#VALEUR!"),
)
_MISSING = (*(word for text in MISSING[1:] for word in (text, text.upper(), text.title())), "NaN")
_NO_ANSWER = ("0", "-1", "-9", "-99")  # in a survey
_NO_REFERRER = (
    r"(?i)^(0|-1|0\.0|organic|direct|self|unknown|other|nobody|no one|web(site)?|search|google"
    r"|facebook|ads?)$"
)


def with_nobody_blank(table: EdgeTable, verbatim: bool, notes: Notes) -> EdgeTable:
    """Empties those cells. Such a row keeps its one person, as the source, with a blank target."""
    ends = {name: table.columns[name] for name in table.ends}
    floats = [name for name in ends if has_float_ids(ends[name])]
    plain = joined(filled(sample_of(cells)) for name, cells in ends.items() if name not in floats)
    is_numbered = not verbatim and bool(matching(plain, r"^(0|[1-9]\d*)$").all())
    may_be_blank = any(map(names_referrer, ends))
    if is_numbered and floats and len(plain):  # as pandas writes them beside blanks
        notes.append(f"Ids such as 2.0 in {quoted(floats[0])} were read as whole numbers.")
        ends, may_be_blank = ends | {name: table[name].cells for name in floats}, True
    has_missing = len(pc.unique(plain)) > 1 if is_numbered else bool(table.more_targets)
    for name in () if verbatim else ends:
        cells, other = ends[name], ends[table.target if name == table.source else table.source]
        is_respondent = bool(table.more_targets) and name == table.source
        words = [*_ERRORS] if table.format == "edges" else []
        if names_referrer(name) or (has_missing and not is_respondent):
            words += _MISSING
        if table.more_targets and not is_respondent:
            words += [code for code in _NO_ANSWER if not among(other, [code]).any()]
        is_nobody, strangers = among(cells, words), []
        if names_referrer(name):
            strangers = _strangers(pc.if_else(is_nobody, "", cells), other, notes)
            is_nobody |= among(cells, strangers)
        if is_nobody.any():
            found = listed(pc.unique(cells.filter(is_nobody)).to_pylist())
            said = f"{found} in {quoted(name)} was read as nobody."
            answers = {"It is a person": {"verbatim": True}}
            notes.append(doubt("nobody", said, answers) if strangers else said)
            ends[name], may_be_blank = pc.if_else(is_nobody, "", cells), True
    sources, targets = ends[table.source], ends[table.target]
    lone = blank(sources)
    if not table.more_targets and lone.any():
        is_root = flags(pc.is_in(targets.filter(lone), sources)) & ~blank(targets.filter(lone))
        may_be_blank |= bool(is_root.all())  # each starts a chain
        if may_be_blank:
            ends[table.source] = pc.if_else(lone, targets, sources)
            ends[table.target] = pc.if_else(lone, "", targets)
    return replace(table.with_columns(ends), may_be_blank=table.may_be_blank or may_be_blank)


def _strangers(referrers: Cells, customers: Cells, notes: Notes) -> list[str]:
    """Finds referrers who are never customers and do not look like one, such as 0 or “organic”."""
    people = pc.unique(joined([referrers, customers]))
    is_odd = matching(people, _NO_REFERRER)
    own = flags(pc.is_in(people, joined([customers, referrers.filter(blank(customers))])))
    for usual in (r"^\d*$", f"^$|{ADDRESS}"):
        is_unusual = ~matching(people, usual)
        if 3 * is_unusual.sum() < len(people):
            is_odd |= is_unusual
            if words := people.filter(is_unusual & own)[:3].to_pylist():  # such as a row of totals
                cause = f"These were read as people, but are unlike the others: {listed(words)}."
                notes.append(doubt("nobody", f"{cause} If they are nobody, empty those cells.", {}))
    return list(people.filter(is_odd & ~own).to_pylist())
