"""Endpoint cells that are not nodes: spreadsheet errors, missing ids and placeholder referrers."""

from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.messages import Notes, listed, quoted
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
    r"(?i)^(0|-1|0\.0|organic|direct|self|unknown|other|nobody|no one|web(site)?|search|walk.?in"
    r"|word of mouth|(google|facebook|instagram|tiktok|youtube)( ads?| search)?|ads?)$"
)


def blank_out_nobody(table: EdgeTable, verbatim: bool) -> None:
    """Blank the cells that are not nodes. Such a row keeps its remaining node as the source."""
    columns, notes, is_survey = table.columns, table.notes, len(table.targets) > 1
    floats = [name for name in table.ends if has_float_ids(columns[name])]
    plain = joined(filled(sample_of(columns[name])) for name in table.ends if name not in floats)
    is_numbered = not verbatim and bool(matching(plain, r"^(0|[1-9]\d*)$").all())
    has_blanks = is_referral = any(map(names_referrer, table.ends))
    if is_numbered and floats and len(plain):  # pandas writes floats in a column with blanks
        notes.append(f"Ids such as 2.0 in {quoted(floats[0])} were read as whole numbers.")
        columns |= {name: table[name].cells for name in floats}
        has_blanks = True
    has_missing = len(pc.unique(plain)) > 1 if is_numbered else is_survey
    for name in () if verbatim else table.ends:
        is_source, cells = name == table.source, columns[name]
        other = columns[table.target if is_source else table.source]
        words = [*_ERRORS] if table.format == "edges" else []
        if is_referral or (has_missing and not (is_survey and is_source)):
            words += _MISSING
        if is_survey and not is_source:
            words += [code for code in _NO_ANSWER if not among(other, [code]).any()]
        is_nobody, placeholders = among(cells, words), []
        if names_referrer(name):
            placeholders = _placeholder_referrers(pc.if_else(is_nobody, "", cells), other, notes)
        elif not (is_source or is_numbered or is_survey):
            placeholders = _missing_contacts(cells, other)
        is_nobody |= among(cells, placeholders)
        if is_nobody.any():
            found = listed(pc.unique(cells.filter(is_nobody)).to_pylist())
            said = f"{found} in {quoted(name)} was read as nobody."
            if placeholders:
                notes.doubt("nobody", said, {"It is a person": {"verbatim": True}})
            else:
                notes.append(said)
            columns[name], has_blanks = pc.if_else(is_nobody, "", cells), True
    sources, targets = columns[table.source], columns[table.target]
    lone = blank(sources)
    if not is_survey and lone.any():
        is_root = flags(pc.is_in(targets.filter(lone), sources)) & ~blank(targets.filter(lone))
        has_blanks |= bool(is_root.all())  # each is the root of a referral chain
        if has_blanks:
            columns[table.source] = pc.if_else(lone, targets, sources)
            columns[table.target] = pc.if_else(lone, "", targets)
    table.may_be_blank |= has_blanks


def _missing_contacts(targets: Cells, sources: Cells) -> list[str]:
    """Find missing-value markers, such as NA, that recur as targets and are never sources."""
    found = pc.value_counts(targets.filter(among(targets, _MISSING))).to_pylist()
    repeated = [each["values"] for each in found if each["counts"] > 1]
    return [word for word in repeated if not among(sources, [word]).any()]


def _placeholder_referrers(referrers: Cells, customers: Cells, notes: Notes) -> list[str]:
    """Find referrers who are never customers and do not look like one, such as 0 or “organic”."""
    people = pc.unique(joined([referrers, customers]))
    is_odd = matching(people, _NO_REFERRER)
    own = flags(pc.is_in(people, joined([customers, referrers.filter(blank(customers))])))
    for usual in (r"^\d*$", f"^$|{ADDRESS}"):
        is_unusual = ~matching(people, usual)
        if 3 * is_unusual.sum() < len(people):
            is_odd |= is_unusual
            if words := people.filter(is_unusual & own)[:3].to_pylist():  # such as a row of totals
                cause = f"These were read as people, but are unlike the others: {listed(words)}."
                notes.doubt("nobody", f"{cause} If they are nobody, empty those cells.")
    return list(people.filter(is_odd & ~own).to_pylist())
