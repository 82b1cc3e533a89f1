"""Decide whether connections run one way or both."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from asm_core.arrays import Ints
from asm_core.reading.edges import Stated
from asm_core.reading.wording import quoted

_STATEMENT = re.compile(
    r"(?<![a-z])(?P<negation>not\s(?:an?\s)?|non[\s-]?)?"
    r"(?:(?P<undirected>un-?directed|symmetric(?!\s[a-z]*(?:weight|prob))|(?<=^%\s)(?:sym|bip))"
    r"|directed(?!\sby)|digraph|(?<=^%\s)asym)(?![a-z])"
    r"(?P<denial>[\"']?\s?[:=?]?\s{0,3}(?:false|no|0)\s*(?:$|[,;.)}]))?"
)


def stated_in_comments(comments: Iterable[str]) -> Stated | None:
    for comment in comments:
        text = re.sub(r"^%+\s*", "% ", comment.strip().lower())
        if match := _STATEMENT.search(text):
            reversals = sum(bool(match[part]) for part in ("negation", "undirected", "denial"))
            directed = reversals % 2 == 0
            return Stated(directed, f"{_word(directed)}, as the file says: {quoted(comment)}.")
    return None


def stated_by_file(directed: bool | None) -> Stated | None:
    return None if directed is None else Stated(directed, f"{_word(directed)}, as the file says.")


def decide(
    chosen: bool | None, stated: Stated | None, has_probabilities: bool, tails: Ints, heads: Ints
) -> Stated:
    if chosen is not None:
        differs = stated is not None and stated.directed != chosen
        reason = f"{_word(chosen)}, as chosen{', though the file says otherwise' * differs}."
        return Stated(chosen, reason, stated.two_way if stated and chosen else None)
    if stated:
        return stated
    if has_probabilities:
        return Stated(True, "Directed, because the file gives probabilities and no direction.")
    if _lists_both_ways(tails, heads):
        return Stated(True, "Directed, because the file lists some pairs both ways.")
    return Stated(False, "Undirected, because the file gives no direction and no pair both ways.")


def _word(directed: bool) -> str:
    return "Directed" if directed else "Undirected"


def _lists_both_ways(tails: Ints, heads: Ints) -> bool:
    # The lowest bit holds the way, so the two ways of a pair sort next to each other.
    low, high = np.minimum(tails, heads).astype(np.int64), np.maximum(tails, heads)
    keys = np.sort((low << 32 | high) << 1 | (tails < heads))
    return bool(((keys[1:] ^ keys[:-1]) == 1).any())
