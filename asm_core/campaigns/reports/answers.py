"""Which column of a report says who adopted, and which of its values mean yes."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from asm_core.errors import InputError
from asm_core.reading.messages import Answer, Notes, doubt, listed, quoted
from asm_core.reading.tables.cells import MISSING, matching, parse_numbers, to_cells
from asm_core.reading.tables.column_names import names_time
from asm_core.reading.tables.end_columns import find_column
from asm_core.reading.tables.evidence import DATE
from asm_core.reading.tables.times import MONTH_NAME

NO_COLUMN = "none"
ADOPTING = "adopt|bought|purchas|convert|ordered"
_LIKE_ADOPTING = "status|paid|subscri|signed.?up|joined|took|activ|accepted|redeem|quantity|qty"
_REFUSING = (
    r"cancel|refund|declin|churn|reject|opt.?out|return|\b(not|non|no)[\W_]|\b(un|in)(sub|act|paid)"
)
_YES = {"yes", "y", "true", "x", "✓", "✔", "ja", "oui", "sí", "si", "wahr", "vrai"}
_YES |= {"adopted", "paid", "complete", "completed", "active", "subscribed", "won"}
_NO = {"no", "n", "false", "nein", "non", "falsch", "faux", *MISSING}
_NO |= {"declined", "refunded", "cancelled", "canceled", "voided", "failed", "unsubscribed", "lost"}
_FEW_VALUES = 12


class Answers(NamedTuple):
    column: str
    values: tuple[str, ...]  # all that it holds
    yes: tuple[str, ...]
    by_row: list[bool]


def is_answer(cell: str) -> bool:
    return cell.lower() in _YES | _NO


def answers_in(
    columns: Mapping[str, Sequence[str]],
    wanted: str | None,
    yes: Sequence[str] | None,
    notes: Notes,
) -> Answers | None:
    """None takes every row, which is never done in silence if a column might say otherwise."""
    if wanted == NO_COLUMN and wanted not in columns:
        return None
    meanings = {name: _meanings(cells) for name, cells in columns.items()}
    ranks = {name: _rank(name, meanings[name]) for name in columns}
    ranked = sorted((name for name in columns if ranks[name]), key=lambda name: -ranks[name])
    usable = [name for name in ranked if ranks[name] > 1]
    if not (wanted or usable):
        if yes is not None:
            raise InputError("No column seems to say who adopted; name it as adopted.")
        if ranked:
            cause = f"Every row was taken as an adopter, but {listed(ranked, 4)} may say otherwise."
            notes.append(doubt("adopted", cause, _instead(ranked), "yes"))
        return None

    def read(name: str, said: Sequence[str] | None = None) -> Answers:
        given = {str(value).strip().casefold() for value in said or ()}
        means = {
            value: bool(meaning) if said is None else value.casefold() in given
            for value, meaning in meanings[name].items()
        }
        by_row = [means[cell] for cell in columns[name]]
        return Answers(name, tuple(means), tuple(filter(means.get, means)), by_row)

    found = read(name := find_column(wanted, list(columns)) if wanted else usable[0], yes)
    is_few = len(found.values) <= _FEW_VALUES and found.yes
    notes.append(
        f"Took only rows with {listed(found.yes) if is_few else 'a yes'} in {quoted(name)}."
    )
    odd = [value for value, meaning in meanings[name].items() if meaning is None]
    if odd and yes is None:
        cause = f"{listed(odd, 4)} in {quoted(name)} says neither yes nor no, and was taken as no."
        answer = {"adopted": name, "yes": (*found.yes, *odd)}
        notes.append(doubt("answers", cause, {"Count those too": answer}))
    if not wanted:
        rivals = [n for n in usable if ranks[n] == ranks[name] and read(n).by_row != found.by_row]
        # A refund or a cancellation may take an adoption back.
        rivals += [n for n in ranked if re.search(_REFUSING, n, re.I)]
        if rivals or ranks[name] == 2:
            others = f", but {listed(rivals, 4)} may say otherwise" if rivals else ""
            cause = f"{quoted(name)} was taken to say who adopted{others}."
            answers = _instead(rivals) | {"Take every row": {"adopted": NO_COLUMN}}
            notes.append(doubt("adopted", cause, answers))
    return found


def _instead(names: Sequence[str]) -> dict[str, Answer]:
    plain = [name for name in names if not re.search(_REFUSING, name, re.I)]
    return {f"Go by {quoted(name)}": {"adopted": name} for name in plain[:2]}


def _meanings(cells: Sequence[str]) -> dict[str, bool | None]:
    """A date or an amount is a yes. None is neither."""
    values = list(dict.fromkeys(cells))
    numbers = parse_numbers(to_cells([value.strip("$€£¥ ") for value in values])).values
    dates = matching(to_cells(values), DATE) | matching(to_cells(values), MONTH_NAME)
    meanings: dict[str, bool | None] = dict.fromkeys(values)
    for value, number, is_date in zip(values, numbers, dates, strict=True):
        if is_answer(value):
            meanings[value] = value.lower() in _YES
        elif is_date or not math.isnan(number):
            meanings[value] = bool(is_date or number > 0)
    return meanings


def _rank(name: str, meanings: dict[str, bool | None]) -> int:
    """4 to 2 are used, from the surest heading down; 1 only might say who did not adopt."""
    said = set(meanings.values())
    if said <= {True} or (set(meanings) == {""} and not re.search(ADOPTING, name, re.I)):
        return 0
    has_answers = any(is_answer(value) and value.lower() not in MISSING for value in meanings)
    is_flag = has_answers or (None not in said and set(meanings) <= {"0", "1", "0.0", "1.0"})
    may_say = False in said or len(meanings) <= _FEW_VALUES or names_time(name)
    if re.search(_REFUSING, name, re.I):
        return int(True in said or None in said)
    if said != {None} or len(meanings) <= _FEW_VALUES:
        for rank, pattern in ((4, ADOPTING), (3, _LIKE_ADOPTING)):
            if re.search(pattern, name, re.I):
                return rank
    return 2 if is_flag else int(may_say)
