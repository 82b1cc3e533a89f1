"""Detection of the report's column that says who adopted, and of its values that mean yes."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from asm_core.errors import InputError
from asm_core.reading.messages import listed, quoted
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import MISSING, Cells, parse_numbers, pc
from asm_core.reading.tables.roles import Role, Table
from asm_core.reading.tables.times import are_dates

NO_COLUMN = "none"
ADOPTING = "adopt|bought|purchas|convert|ordered"
_TAKING_BACK = "refund|cancel|return(?!ing)|chargeback|revers|void|disput"
_REFUSING = (
    rf"(?i){_TAKING_BACK}|declin|fail|churn|reject|opt.?out|\b(not|non|no)[\W_]"
    r"|delinq|\b(un|in)(sub|act|paid)"
)
_REFUND = rf"(?i){_TAKING_BACK}|^\W?[-−]\W?[\d.,]*[1-9]"  # or a negative amount
_YES = {"yes", "y", "true", "x", "✓", "✔", "ja", "oui", "sí", "si", "wahr", "vrai"}
_YES |= {"adopted", "paid", "complete", "completed", "active", "subscribed", "won", "succeeded"}
_NO = {"no", "n", "false", "nein", "non", "falsch", "faux", *MISSING}
_NO |= {"declined", "refunded", "cancelled", "canceled", "voided", "failed", "unsubscribed", "lost"}
# These mean yes or no only under a header that implies adoption, such as a status.
_STAGES = dict.fromkeys(("customer", "attending", "attended", "checked in"), True)
_STAGES |= dict.fromkeys(("lead", "opportunity", "prospect"), False)
_FEW_VALUES = 12
_EVERY_ROW = {"Take every row": {"adopted": NO_COLUMN}}
_ADOPTED = Role(
    "adopted", "saying who adopted", "adopted", named.names_adoption, lambda name: _EVERY_ROW
)


class Answers(NamedTuple):
    column: str
    values: tuple[str, ...]  # the column's distinct values
    yes: tuple[str, ...]
    by_row: list[bool]


def is_answer(cell: str) -> bool:
    return cell.lower() in _YES | _NO


def possible_answers(table: Table) -> dict[str, int]:
    """Rank the columns that could say who adopted, or who did not, the likeliest first."""
    ranks = {name: _rank(name, _meanings(table.columns[name])) for name in table.further}
    return {name: ranks[name] for name in sorted(ranks, key=lambda n: -ranks[n]) if ranks[name]}


def answers_in(
    table: Table, ranks: Mapping[str, int], wanted: str | None, yes: Sequence[str] | None
) -> Answers | None:
    """Parse the column that says who adopted.

    Return None if every row counts as an adopter, with a doubt if a column might say otherwise.
    """
    columns, notes, possible = table.columns, table.notes, [] if wanted else list(ranks)
    if wanted == NO_COLUMN and wanted not in columns:
        return None

    def agree(best: str, rival: str) -> bool:
        return _read(columns, best).by_row == _read(columns, rival).by_row

    name = table.choose(_ADOPTED, [n for n in possible if ranks[n] > 1], agree, wanted=wanted)
    if not name:
        if yes is not None:
            raise InputError("No column seems to say who adopted; name it as adopted.")
        _doubt("Every row was taken as an adopter", possible, table)
        return None
    found = _read(columns, name, yes)
    which = listed(found.yes) if found.yes and len(found.values) <= _FEW_VALUES else "a yes"
    notes.append(f"Took only rows with {which} in {quoted(name)}.")
    odd = [value for value, meaning in _meanings(columns[name]).items() if meaning is None]
    if odd and yes is None:
        cause = f"{listed(odd, 4)} in {quoted(name)} says neither yes nor no, and was taken as no."
        answer = {"adopted": name, "yes": (*found.yes, *odd)}
        notes.doubt("answers", cause, {"Count those too": answer})
    against = [n for n in possible if _says_otherwise(n, columns[n].filter(found.by_row))]
    _doubt(f"{quoted(name)} was taken to say who adopted", against, table)
    if not (wanted or found.yes or odd or set(map(str.lower, found.values)) & _NO - {*MISSING}):
        notes.doubt("adopted", f"Nobody adopted, going by {table.described(name)}.", _EVERY_ROW)
    return found


def taken_back(people: Sequence[Sequence[str]], table: Table, answers: Answers) -> set[str]:
    """Return the people who have at least as many refunds as purchases.

    `people` holds the names on each row.
    """
    bought, returned, values = Counter[str](), Counter[str](), table.columns[answers.column]
    for row, value, is_yes in zip(people, values.to_pylist(), answers.by_row, strict=True):
        if is_yes or re.search(_REFUND, value):
            (bought if is_yes else returned).update(row)
    if gone := [person for person in bought if returned[person] >= bought[person]]:
        cause = (
            f"Left out {listed(gone, 4)}, whose purchase another row refunds or cancels. If that "
            "was a different order, add them by name."
        )
        table.notes.doubt("refunds", cause)
    return set(gone)


def _says_otherwise(heading: str, taken: Cells) -> bool:
    """Return whether a column contradicts some of the rows that were taken as adopters."""
    if re.search(_REFUSING, heading):
        return bool(set(_meanings(taken).values()) - {False})
    return 0 < sum(bool(re.search(_REFUND, cell)) for cell in taken.to_pylist()) < len(taken)


def _doubt(what: str, rivals: list[str], table: Table) -> None:
    if rivals:
        cause = f"{what}, but {table.described(*rivals[:8])} may say otherwise."
        plain = [name for name in rivals[:8] if not re.search(_REFUSING, name)]
        answers = {f"Use {quoted(name)}": {"adopted": name} for name in plain}
        table.notes.doubt("adopted", cause, answers, "yes")


def _read(columns: Mapping[str, Cells], name: str, yes: Sequence[str] | None = None) -> Answers:
    given = {str(value).strip().casefold() for value in yes or ()}
    means = {
        value: bool(meaning) if yes is None else value.casefold() in given
        for value, meaning in _meanings(columns[name]).items()
    }
    by_row = [means[cell] for cell in columns[name].to_pylist()]
    return Answers(name, tuple(means), tuple(filter(means.get, means)), by_row)


def _meanings(cells: Cells) -> dict[str, bool | None]:
    """Map each value to True (yes, a date or a positive amount), False or None (neither)."""
    values = pc.unique(cells)
    numbers = parse_numbers(pc.utf8_trim(values, "$€£¥ "))
    meanings: dict[str, bool | None] = {}
    rows = zip(values.to_pylist(), numbers.valid, numbers.values, are_dates(values), strict=True)
    for value, is_number, number, is_date in rows:
        if is_answer(value) or re.match(_REFUSING, value):
            meanings[value] = value.lower() in _YES
        elif is_date or is_number:
            meanings[value] = bool(is_date or number > 0)
        else:
            meanings[value] = _STAGES.get(value.lower())
    return meanings


def _rank(name: str, meanings: dict[str, bool | None]) -> int:
    """Score a column: 2 or 3 if it can say who adopted, 1 if only who did not, else 0."""
    said, is_few = set(meanings.values()), len(meanings) <= _FEW_VALUES
    is_sure = bool(re.search(ADOPTING, name, re.I))
    if said <= {True} or (set(meanings) == {""} and not (is_sure and _ADOPTED.is_known(name))):
        return 0
    if re.search(_REFUSING, name):
        return int(True in said or None in said)
    has_answers = any(is_answer(value) and value.lower() not in MISSING for value in meanings)
    is_hinted = is_sure or bool(re.search("paid|subscri|activ|redeem|quantity", name, re.I))
    is_flag = None not in said and (set(meanings) <= {"0", "1", "0.0", "1.0"} or is_hinted)
    if has_answers or is_flag or (_ADOPTED.is_known(name) and (is_few or said != {None})):
        return 2 + is_sure
    return int(False in said or is_few or named.names_time(name))
