"""The one rule by which a column gets a role, in graphs, reports of adopters and costs.

A column takes a role in silence only if the user named it, or it alone could have it, or its whole
heading is a known name for the role and no rival's is. Otherwise the best guess takes the role, and
a doubt lists the rivals with their values.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from asm_core.errors import InputError
from asm_core.reading.messages import Answer, Notes, doubt, listed, quoted
from asm_core.reading.tables.cells import Cells, pc
from asm_core.reading.tables.column_names import names_person

_RIVALS_SHOWN, _VALUES_SHOWN = 8, 4


class Role(NamedTuple):
    option: str  # by which a user names its column
    holds: str  # in words, such as "the times"
    doubt: str
    is_known: Callable[[str], bool] = lambda heading: False  # a whole heading, as a name for it
    # For a role that a table may lack: the answer that leaves a column without it.
    without: Callable[[str], Mapping[str, Answer]] | None = None


PEOPLE = Role("people", "the people", "people", names_person)  # in a list of them


def ignoring(*names: str) -> Mapping[str, Answer]:
    return {"Ignore the column": {"ignore": names}}


def choose(
    role: Role,
    candidates: Sequence[str],
    columns: Mapping[str, Cells],
    notes: Notes,
    agree: Callable[[str, str], bool] = lambda best, rival: False,
    keeping: Callable[[str], Answer] = lambda rival: {},
) -> str | None:
    """Gives the role to one of the columns that could have it, which come likeliest first.

    A rival that would give the same reading, as `agree` says, is not asked about. `keeping` gives
    any other options that go with choosing a rival.
    """
    known = [name for name in candidates if role.is_known(name)]
    if not candidates:
        return None
    best, *others = known or candidates
    rivals = [name for name in others if not agree(best, name)][:_RIVALS_SHOWN]
    if rivals or (role.without and not known):
        cause = f"{described(best, columns)} was taken as {role.holds}."
        if rivals:
            cause += f" It could also be {' or '.join(described(n, columns) for n in rivals)}."
        answers: dict[str, Answer] = {
            f"Use {quoted(name)}": {**keeping(name), role.option: name} for name in rivals
        }
        answers |= role.without(best) if role.without else {}
        notes.append(doubt(role.doubt, cause, answers, "" if answers else role.option))
    return best


def described(name: str, columns: Mapping[str, Cells]) -> str:
    """Names a column with some of its values, as in “Status” (Paid 196, Failed 12)."""
    return f"{quoted(name)} ({commonest_values(columns[name])})"


def commonest_values(cells: Cells) -> str:
    """Lists the commonest values, each with its count if any of them repeats."""
    counted = pc.value_counts(cells)
    top = pc.array_sort_indices(counted.field("counts"), "descending")[:_VALUES_SHOWN]
    counts = {each["values"]: each["counts"] for each in counted.take(top).to_pylist()}
    shown = [quoted(value or "blank", 24)[1:-1] for value in counts]
    if any(value and count > 1 for value, count in counts.items()):
        times = "×" if any(value[-1].isdigit() for value in shown) else ""
        shown = [f"{value} {times}{n:,}" for value, n in zip(shown, counts.values(), strict=True)]
    return ", ".join(shown + ["…"] * (len(counted) > _VALUES_SHOWN))


def find_column(wanted: str, names: Sequence[str]) -> str:
    """Finds the column that a user named, in any case."""
    for spelling in (str, str.casefold):
        for name in names:
            if spelling(name) == spelling(wanted.strip()):
                return name
    raise InputError(
        f"There is no column {quoted(wanted)}; the columns are {listed(names)}; "
        "choose one of those."
    )


def find_columns(wanted: Sequence[str | None] | None, columns: Mapping[str, Cells]) -> list[str]:
    return list(dict.fromkeys(find_column(name, list(columns)) for name in wanted or () if name))
