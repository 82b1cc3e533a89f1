"""Whether the graph is directed, as a file states it in a field, a column or a comment."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from asm_core.arrays import Flags
from asm_core.reading.messages import quoted
from asm_core.reading.tables.cells import among, pc
from asm_core.reading.tables.column_names import names_referrer
from asm_core.reading.tables.end_columns import ARROWS
from asm_core.reading.tables.roles import Table

_ANSWERS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
# Gephi writes its Type column in the language of its menus.
_ONE_WAY = "directed|orienté|dirigida|dirigido|gerichtet|direcionado"
_TWO_WAY = "undirected|mutual|non orienté|non-orienté|no dirigida|no dirigido|ungerichtet"
_KINDS = dict.fromkeys(_ONE_WAY.split("|"), True) | ARROWS
_KINDS |= dict.fromkeys([*_TWO_WAY.split("|"), "não direcionado"], False)
_STATEMENT = re.compile(
    r"(?<![a-z])(?P<negation>not\s(?:an?\s)?|non[\s-]?)?"
    r"(?:(?P<undirected>un-?directed|symmetric(?!\s[a-z]*(?:weight|prob))|(?<=^%\s)(?:sym|bip))"
    r"|directed(?!\sby)|digraph|(?<=^%\s)asym)(?![a-z])"
    r"(?P<denial>[\"']?\s?[:=?]?\s{0,3}(?:false|no|0)\s*(?:$|[,;.)}]))?"
)


class Direction(NamedTuple):
    """Whether the graph is directed, and the evidence for it."""

    directed: bool
    grounds: str = "as the file says"
    two_way: Flags | None = None  # the undirected rows of a file that has both kinds

    @property
    def reason(self) -> str:
        return f"{'Directed' if self.directed else 'Undirected'}, {self.grounds}."


def says_directed(word: str | None) -> bool | None:
    """Parse a word such as “undirected” or “true”. Return None for an unknown word."""
    return _ANSWERS.get(word.lower(), _KINDS.get(word.lower())) if word else None


def stated_by_rows(two_way: Flags, what: str) -> Direction:
    """Return the direction of a file in which each edge states its own."""
    if two_way.all() or not two_way.any():
        return Direction(not two_way.all(), f"as {what} says")
    grounds = "as the file has both kinds of tie, and undirected ones go both ways"
    return Direction(True, grounds, two_way)


def stated_in_a_list(table: Table, ends: Sequence[str], above: Iterable[str]) -> Direction | None:
    """Return the direction that a column states, or else a comment, or else the headings."""
    if stated := _stated_in_a_column(table) or stated_in_comments(above):
        return stated
    if len(ends) == 2 and any(map(names_referrer, ends)):
        return Direction(True, "as referrals are")
    is_neo4j = ends[0].upper().startswith(":START_ID")
    return Direction(True, "as Neo4j's relationships are") if is_neo4j else None


def _stated_in_a_column(table: Table) -> Direction | None:
    """Read Gephi's Type column, a column named `directed`, or arrows between the names."""
    for name in table.further:
        meanings = _ANSWERS if name.lower() == "directed" else _KINDS
        if "".join(table.columns[name][:1].to_pylist()).lower() not in meanings:
            continue
        words = pc.utf8_lower(table.columns[name])
        # A dash is a missing value, except in column 2, where it stands for an undirected edge.
        is_missing = among(words, ["-", ""]).all() and name != "column 2"
        if among(words, ["", *meanings]).all() and not is_missing:
            table.roles[name] = ""
            two_way = among(words, [word for word in meanings if not meanings[word]])
            return stated_by_rows(two_way, f"the column {quoted(name)}")
    return None


def stated_in_comments(comments: Iterable[str]) -> Direction | None:
    for comment in comments:
        if match := _STATEMENT.search(re.sub(r"^%+\s*", "% ", comment.strip().lower())):
            reversals = sum(bool(match[part]) for part in ("negation", "undirected", "denial"))
            return Direction(reversals % 2 == 0, f"as the file says: {quoted(comment)}")
    return None
