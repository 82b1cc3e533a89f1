"""Cells that name nobody: a spreadsheet's errors, and the referrer of someone who had none."""

from __future__ import annotations

from dataclasses import replace

from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.messages import Notes, doubt, listed, quoted
from asm_core.reading.tables.cells import MISSING, Cells, among, blank, flags, joined, matching, pc
from asm_core.reading.tables.column_names import names_referrer
from asm_core.reading.tables.evidence import ADDRESS

_ERRORS = (
    *("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NULL!", "#NUM!", "#SPILL!", "#CALC!"),
    *("#ERROR!", "#NV", "#BEZUG!", "#WERT!", "#N/D", "#¡REF!", "#VALEUR!"),
)
_CODES = ("0", "-1", "0.0")
_CHANNELS = "organic|direct|self|unknown|other|nobody|no one|web(site)?|search|google|facebook|ads?"


def with_nobody_blank(table: EdgeTable, verbatim: bool, notes: Notes) -> EdgeTable:
    """Such a row keeps its one person, as the source, with a blank target."""
    ends = {name: table.columns[name] for name in (table.source, table.target, *table.more_targets)}
    may_be_blank = False
    for name, cells in ends.items():
        other = ends[table.target if name == table.source else table.source]
        if names_referrer(name):
            may_be_blank = True
            is_nobody = among(pc.utf8_lower(cells), MISSING[1:]) | among(cells, _ERRORS)
            strangers = _strangers(cells.filter(~is_nobody), other.filter(~is_nobody), notes)
            is_nobody |= among(cells, strangers)
        elif pc.any(pc.starts_with(cells, "#")).as_py():
            is_nobody, strangers = among(cells, _ERRORS), []
        else:
            continue
        is_nobody &= not verbatim
        if words := pc.unique(cells.filter(is_nobody)).to_pylist():
            said, may_be_blank = f"{listed(words)} in {quoted(name)} was read as nobody.", True
            answers = {"It is a person": {"verbatim": True}}
            notes.append(doubt("nobody", said, answers) if strangers else said)
        ends[name] = pc.if_else(is_nobody, "", cells)
    sources, targets = ends[table.source], ends[table.target]
    if not table.more_targets and (lone := blank(sources)).any():
        is_root = flags(pc.is_in(targets.filter(lone), sources)) & ~blank(targets.filter(lone))
        if may_be_blank := may_be_blank or bool(is_root.all()):  # each starts a chain
            ends[table.source] = pc.if_else(lone, targets, sources)
            ends[table.target] = pc.if_else(lone, "", targets)
    return replace(table.with_columns(ends), may_be_blank=table.may_be_blank or may_be_blank)


def _strangers(referrers: Cells, customers: Cells, notes: Notes) -> list[str]:
    """Finds referrers who are never customers and do not look like one, such as 0 or “organic”."""
    people = pc.unique(joined([referrers, customers]))
    is_odd = among(people, _CODES) | matching(people, f"(?i)^({_CHANNELS})$")
    own = flags(pc.is_in(people, joined([customers, referrers.filter(blank(customers))])))
    for usual in (r"^\d*$", f"^$|{ADDRESS}"):
        if 3 * (is_unusual := ~matching(people, usual)).sum() < len(people):
            is_odd |= is_unusual
            if words := people.filter(is_unusual & own)[:3].to_pylist():  # such as a row of totals
                cause = f"These were read as people, but are unlike the others: {listed(words)}."
                notes.append(doubt("nobody", f"{cause} If they are nobody, empty those cells.", {}))
    return list(people.filter(is_odd & ~own).to_pylist())
