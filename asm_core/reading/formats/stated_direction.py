"""What a file itself says about direction, in a field or in a comment."""

import re
from collections.abc import Iterable

from asm_core.reading.formats.edge_table import Direction
from asm_core.reading.messages import quoted

_STATEMENT = re.compile(
    r"(?<![a-z])(?P<negation>not\s(?:an?\s)?|non[\s-]?)?"
    r"(?:(?P<undirected>un-?directed|symmetric(?!\s[a-z]*(?:weight|prob))|(?<=^%\s)(?:sym|bip))"
    r"|directed(?!\sby)|digraph|(?<=^%\s)asym)(?![a-z])"
    r"(?P<denial>[\"']?\s?[:=?]?\s{0,3}(?:false|no|0)\s*(?:$|[,;.)}]))?"
)


def stated_in_comments(comments: Iterable[str]) -> Direction | None:
    for comment in comments:
        text = re.sub(r"^%+\s*", "% ", comment.strip().lower())
        if match := _STATEMENT.search(text):
            reversals = sum(bool(match[part]) for part in ("negation", "undirected", "denial"))
            directed = reversals % 2 == 0
            return Direction(
                directed, f"{direction_word(directed)}, as the file says: {quoted(comment)}."
            )
    return None


def stated_by_file(directed: bool | None) -> Direction | None:
    return (
        None
        if directed is None
        else Direction(directed, f"{direction_word(directed)}, as the file says.")
    )


def direction_word(directed: bool) -> str:
    return "Directed" if directed else "Undirected"
