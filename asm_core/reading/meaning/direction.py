"""Decides whether ties run one way or both."""

import numpy as np

from asm_core.arrays import Ints, pair_keys
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.formats.stated_direction import Direction
from asm_core.reading.messages import quoted
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import matching, pc
from asm_core.reading.tables.roles import ignoring

_INCOMING, _OUTGOING = "in|incoming|inbound|received|missed", "out|outgoing|outbound|sent"
_PLAIN_SOURCES = ("source", "src", "from", "ego", "origin")  # which two-way lists use too


def decide(table: EdgeTable, chosen: bool | None, has_probabilities: bool) -> Direction | None:
    """Gives the direction, unless only the pairs can tell it."""
    stated = table.stated
    if chosen is not None:
        though = ", though the file says otherwise" if stated and stated.directed != chosen else ""
        two_way = stated.two_way if stated and chosen else None
        return Direction(chosen, f"as chosen{though}", two_way)
    if has_probabilities and not stated:
        return Direction(True, "because the file gives probabilities and no direction")
    return stated


def from_pairs(table: EdgeTable, tails: Ints, heads: Ints, is_log: bool) -> Direction:
    """Tells the direction from the pairs alone, and doubts it if the headings suggest the other."""
    source, target = named.stem(table.source), named.stem(table.target)
    has_sides = named.names_source(source) and source not in _PLAIN_SOURCES
    has_sides |= source[-2:] in ("er", "or") and target[-2:] == "ee" and source[:3] == target[:3]
    # Messages are published as sender, receiver and time, and meetings with the time first.
    is_sent = named.is_unnamed(table.source) and table.source == next(iter(table.columns))
    if lists_both_ways(tails, heads):
        if is_log and not (has_sides or is_sent or named.names_source(source)):
            cause = (
                "Are these contacts two-way? They were read as one-way, since some pair comes in "
                "both orders, but a meeting works both ways."
            )
            table.notes.doubt("two-way", cause, {"They are two-way": {"directed": False}})
        return Direction(True, "because the file lists some pairs both ways")
    if has_sides and not named.names_follower(source):  # who has another doubt
        cause = (
            f"Ties were read as two-way, since no pair comes in both orders, but "
            f"{quoted(table.source)} and {quoted(table.target)} play different parts."
        )
        table.notes.doubt("two-way", cause, {"They are one-way": {"directed": True}})
    return Direction(False, "because the file gives no direction and no pair both ways")


def turn_incoming_rows(table: EdgeTable) -> None:
    """Reads the in or out of a phone's log, which has its owner first on every row."""
    either, columns = f"(?i)^({_INCOMING}|{_OUTGOING})$", table.columns
    free = [name for name in columns if table.roles.get(name) in (None, "product")]
    for name in free[:50] if len(table) and not named.names_source(table.source) else ():
        if all(matching(columns[name][:rows], either).all() for rows in (20, None)):
            cause = (
                f"{table.described(name)} was taken as each row's direction, so incoming rows "
                f"run from {quoted(table.target)} to {quoted(table.source)}."
            )
            table.notes.doubt("direction", cause, ignoring(name))
            is_incoming = matching(columns[name], f"(?i)^({_INCOMING})$")
            sources, targets = columns[table.source], columns[table.target]
            columns[table.source] = pc.if_else(is_incoming, targets, sources)
            columns[table.target] = pc.if_else(is_incoming, sources, targets)
            table.roles[name] = "direction"
            table.stated = Direction(True, f"as the column {quoted(name)} says")
            return


def lists_both_ways(tails: Ints, heads: Ints) -> bool:
    # The lowest bit holds the way, so the two ways of a pair sort next to each other.
    pairs = pair_keys(np.minimum(tails, heads), np.maximum(tails, heads))
    keys = np.sort(pairs << 1 | (tails < heads))
    return bool(((keys[1:] ^ keys[:-1]) == 1).any())
