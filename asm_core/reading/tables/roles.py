"""The rule that assigns roles to columns, shared by graph files, adopter reports and cost files.

A column gets a role without a doubt only if the user named it, or it is the only candidate, or its
whole heading is a known name for the role and no other candidate's is. Otherwise the best guess
gets the role, and a doubt lists the other candidates ("rivals") with their values.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from asm_core.reading.messages import Answer, Notes, not_among, quoted
from asm_core.reading.tables.cells import Cells, pc
from asm_core.reading.tables.column_names import names_person
from asm_core.reading.tables.evidence import Column

_RIVALS_SHOWN, _VALUES_SHOWN = 8, 4


class Role(NamedTuple):
    option: str  # the option with which a user names the column
    holds: str  # a description for messages, such as "the times"
    doubt: str
    is_known: Callable[[str], bool] = lambda heading: False  # tests for a known heading
    # For an optional role: returns the answer that takes the role away from a column.
    without: Callable[[str], Mapping[str, Answer]] | None = None


PEOPLE = Role("people", "the people", "people", names_person)  # in a table of nodes


def ignoring(*names: str) -> Mapping[str, Answer]:
    return {"Ignore the column": {"ignore": names}}


@dataclass
class Table:
    """Named text columns, the roles assigned so far, and the reader's notes."""

    columns: dict[str, Cells]
    notes: Notes
    roles: dict[str, str] = field(default_factory=dict, kw_only=True)  # "" for an ignored column

    def __getitem__(self, name: str) -> Column:
        return Column(self.columns[name], name)

    @property
    def further(self) -> list[str]:
        """The columns that have no role yet."""
        return [name for name in self.columns if name not in self.roles]

    def find(self, wanted: str | Sequence[str] | None) -> list[str]:
        """Find the column or columns that a user named, ignoring case."""
        by_case = {name.casefold(): name for name in reversed(self.columns)}
        known, found = by_case | {name: name for name in self.columns}, []
        for name in filter(None, [wanted] if isinstance(wanted, str) else wanted or ()):
            found.append(known.get(name.strip()) or by_case.get(name.strip().casefold(), ""))
            if not found[-1]:
                raise not_among("column", name, list(self.columns))
        return list(dict.fromkeys(found))

    def choose(
        self,
        role: Role,
        candidates: Sequence[str],
        agree: Callable[[str, str], bool] = lambda best, rival: False,
        keeping: Callable[[str], Answer] = lambda rival: {},
        wanted: str | None = None,
    ) -> str:
        """Assign the role to `wanted` or else the best candidate, and return that column, or "".

        `candidates` are ordered likeliest first. A rival raises no doubt if `agree` says that it
        gives the same reading. `keeping` returns any other options that go with choosing a rival.
        """
        known = self.find(wanted) or [name for name in candidates if role.is_known(name)]
        if not (known or candidates):
            return ""
        best, *others = known or candidates
        rivals = [name for name in others if not agree(best, name)][:_RIVALS_SHOWN]
        if rivals or (role.without and not known):
            cause = f"{self.described(best)} was taken as {role.holds}."
            cause += f" It could also be {self.described(*rivals)}." if rivals else ""
            answers: dict[str, Answer] = {
                f"Use {quoted(name)}": {**keeping(name), role.option: name} for name in rivals
            }
            answers |= role.without(best) if role.without else {}
            self.notes.doubt(role.doubt, cause, answers)
        self.roles[best] = role.option
        return best

    def described(self, *names: str) -> str:
        """Format column names with some of their values, as in “Status” (Paid 196, Failed 12)."""
        return " or ".join(f"{quoted(n)} ({commonest_values(self.columns[n])})" for n in names)


def commonest_values(cells: Cells) -> str:
    """Format the most common values, with their counts if any of them repeats."""
    counted = pc.value_counts(cells)
    top = pc.array_sort_indices(counted.field("counts"), "descending")[:_VALUES_SHOWN]
    counts = {each["values"]: each["counts"] for each in counted.take(top).to_pylist()}
    shown = [quoted(value or "blank", 24)[1:-1] for value in counts]
    if any(value and count > 1 for value, count in counts.items()):
        times = "×" if any(value[-1].isdigit() for value in shown) else ""
        shown = [f"{value} {times}{n:,}" for value, n in zip(shown, counts.values(), strict=True)]
    return ", ".join(shown + ["…"] * (len(counted) > _VALUES_SHOWN))
