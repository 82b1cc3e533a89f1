"""Decides whether ties run one way or both."""

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Ints, pair_keys
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.formats.stated_direction import Direction
from asm_core.reading.meaning.probabilities import Products
from asm_core.reading.messages import quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import matching, pc
from asm_core.reading.tables.roles import ignoring

_INCOMING, _OUTGOING = "in|incoming|inbound|received|missed", "out|outgoing|outbound|sent"
_GOOD_PART = 1 / 5  # of the arcs: with so many listed both ways, the file lists what it means


class Pairs(NamedTuple):
    """The different arcs that a file lists, and how many of those it also lists reversed."""

    arcs: int
    both_ways: int

    @property
    def are_as_listed(self) -> bool:
        return self.both_ways >= _GOOD_PART * self.arcs


def stated_or_chosen(table: EdgeTable, chosen: bool | None) -> Direction | None:
    """Return the direction that the user or the file gives, if either does."""
    stated = table.stated
    if chosen is None:
        return stated
    though = ", though the file says otherwise" if stated and stated.directed != chosen else ""
    two_way = stated.two_way if stated and chosen else None
    return Direction(chosen, f"as chosen{though}", two_way)


def inferred(
    table: EdgeTable, pairs: Pairs, products: Products, is_log: bool, options: ReadOptions
) -> Direction:
    """Tell the direction from the headings and the pairs, and doubt it where that is a guess."""
    source, target, has_probabilities = table.source, table.target, products.has_probabilities
    # Earlier releases read such a list as two-way, and a link may have accepted that.
    is_kept = "two-way" in (options.accept or ()) and not (pairs.both_ways or has_probabilities)
    if named.names_two_parts(source, target) and not is_kept:
        return Direction(True, f"as {quoted(source)} and {quoted(target)} play different parts")
    if not (pairs.both_ways or has_probabilities):
        return Direction(False, "because the file gives no direction and no pair both ways")
    if len(table.targets) > 1 and pairs.both_ways:
        return Direction(True, "as each person names their own contacts")
    # A chance from one end to the other has a direction, while a weight need not have one.
    has_chances = has_probabilities and not all(map(named.names_weight, products.values))
    if has_chances and named.names_source(source) and named.names_target(target):
        return Direction(True, f"as the chances run from {quoted(source)} to {quoted(target)}")
    two_way = {"They are two-way": {"directed": False}}
    # Messages are published as sender, receiver and time, and meetings with the time first.
    is_sent = named.is_unnamed(source) and source == next(iter(table.columns))
    if pairs.are_as_listed:
        if is_log and not (is_sent or named.names_source(source)):
            cause = (
                "Are these contacts two-way? They were read as one-way, since some pairs come in "
                "both orders, but a meeting works both ways."
            )
            table.notes.doubt("two-way", cause, two_way)
        return Direction(True, "because the file lists many pairs both ways")
    if not (named.names_follower(source) or named.names_followed(target)):  # another doubt asks
        cause = (
            f"Are the ties one-way or two-way? The file does not say, and {pairs.both_ways:,} of "
            f"its {pairs.arcs:,} ties also come the other way round. They were read as one-way, so "
            f"word can pass along {pairs.arcs:,} arcs (one direction of a tie each). Two-way "
            f"ties would make {2 * pairs.arcs - pairs.both_ways:,}."
        )
        table.notes.doubt("two-way", cause, two_way)
    grounds = "gives probabilities" if has_probabilities else "lists a few pairs both ways"
    return Direction(True, f"as a guess, because the file {grounds} and states no direction")


def turn_incoming_rows(table: EdgeTable) -> None:
    """Read the in or out of a phone's log, which has its owner first on every row."""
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


def count_pairs(tails: Ints, heads: Ints) -> Pairs:
    # The lowest bit holds the way, so the two ways of a pair sort next to each other.
    pairs = pair_keys(np.minimum(tails, heads), np.maximum(tails, heads))
    keys = np.sort((pairs << 1 | (tails < heads))[tails != heads])
    steps = keys[1:] ^ keys[:-1]
    return Pairs(len(keys) - int((steps == 0).sum()), 2 * int((steps == 1).sum()))
