"""Whether ties run one way, as a file says it in a field, a column or a comment."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from asm_core.arrays import Flags
from asm_core.reading.messages import quoted
from asm_core.reading.tables.end_columns import ARROWS

ANSWERS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
# Gephi writes its Type column in the language of its menus.
_ONE_WAY = "directed|orienté|dirigida|dirigido|gerichtet|direcionado"
_TWO_WAY = "undirected|mutual|non orienté|non-orienté|no dirigida|no dirigido|ungerichtet"
KINDS = dict.fromkeys(_ONE_WAY.split("|"), True) | ARROWS
KINDS |= dict.fromkeys([*_TWO_WAY.split("|"), "não direcionado"], False)
_STATEMENT = re.compile(
    r"(?<![a-z])(?P<negation>not\s(?:an?\s)?|non[\s-]?)?"
    r"(?:(?P<undirected>un-?directed|symmetric(?!\s[a-z]*(?:weight|prob))|(?<=^%\s)(?:sym|bip))"
    r"|directed(?!\sby)|digraph|(?<=^%\s)asym)(?![a-z])"
    r"(?P<denial>[\"']?\s?[:=?]?\s{0,3}(?:false|no|0)\s*(?:$|[,;.)}]))?"
)


class Direction(NamedTuple):
    """Whether ties run one way, and on what grounds."""

    directed: bool
    grounds: str = "as the file says"
    two_way: Flags | None = None  # the undirected rows of a file that has both kinds

    @property
    def reason(self) -> str:
        return f"{'Directed' if self.directed else 'Undirected'}, {self.grounds}."


def says_directed(word: str | None) -> bool | None:
    """Reads a word such as “undirected” or “true”. Any other gives None."""
    return ANSWERS.get(word.lower(), KINDS.get(word.lower())) if word else None


def stated_by_rows(two_way: Flags, what: str) -> Direction:
    """Gives the direction of a file in which each tie has its own."""
    if two_way.all() or not two_way.any():
        return Direction(not two_way.all(), f"as {what} says")
    grounds = "as the file has both kinds of tie, and undirected ones go both ways"
    return Direction(True, grounds, two_way)


def stated_in_comments(comments: Iterable[str]) -> Direction | None:
    for comment in comments:
        if match := _STATEMENT.search(re.sub(r"^%+\s*", "% ", comment.strip().lower())):
            reversals = sum(bool(match[part]) for part in ("negation", "undirected", "denial"))
            return Direction(reversals % 2 == 0, f"as the file says: {quoted(comment)}")
    return None
