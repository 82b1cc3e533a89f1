"""Inference of whether the graph is directed."""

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
_MIN_RECIPROCITY = 1 / 5  # at this reciprocity, assume that the file lists every arc it means


class Pairs(NamedTuple):
    """The number of distinct arcs in a file, and how many of them also appear reversed."""

    arcs: int
    both_ways: int

    @property
    def are_as_listed(self) -> bool:
        return self.both_ways >= _MIN_RECIPROCITY * self.arcs


def stated_or_chosen(table: EdgeTable, chosen: bool | None) -> Direction | None:
    """Return the direction that the user chose or else the file states, or None."""
    stated = table.stated
    if chosen is None:
        return stated
    though = ", though the file says otherwise" if stated and stated.directed != chosen else ""
    two_way = stated.two_way if stated and chosen else None
    return Direction(chosen, f"as chosen{though}", two_way)


def inferred(
    table: EdgeTable, pairs: Pairs, products: Products, is_log: bool, options: ReadOptions
) -> Direction:
    """Infer the direction from the headings and reciprocity. Raise a doubt if it is a guess."""
    source, target, has_probabilities = table.source, table.target, products.has_probabilities
    # Earlier releases read such a list as undirected, and a saved URL may have accepted that.
    is_kept = "two-way" in (options.accept or ()) and not (pairs.both_ways or has_probabilities)
    if named.names_two_parts(source, target) and not is_kept:
        return Direction(True, f"as {quoted(source)} and {quoted(target)} play different parts")
    if not (pairs.both_ways or has_probabilities):
        return Direction(False, "because the file gives no direction and no pair both ways")
    if len(table.targets) > 1 and pairs.both_ways:
        return Direction(True, "as each person names their own contacts")
    # A propagation probability implies a direction, while a weight does not.
    has_chances = has_probabilities and not all(map(named.names_weight, products.values))
    if has_chances and named.names_source(source) and named.names_target(target):
        return Direction(True, f"as the chances run from {quoted(source)} to {quoted(target)}")
    two_way = {"They are two-way": {"directed": False}}
    # Published message logs have sender, receiver, time; logs of meetings put the time first.
    is_sent = named.is_unnamed(source) and source == next(iter(table.columns))
    if pairs.are_as_listed:
        if is_log and not (is_sent or named.names_source(source)):
            cause = (
                "Are these contacts two-way? They were read as one-way, since some pairs come in "
                "both orders, but a meeting works both ways."
            )
            table.notes.doubt("two-way", cause, two_way)
        return Direction(True, "because the file lists many pairs both ways")
    # For follower headings, `one_tie_a_row` raises its own doubt about the direction.
    if not (named.names_follower(source) or named.names_followed(target)):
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
    """Reverse the rows marked as incoming in a call log, which lists its owner first throughout."""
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
    # The lowest bit holds the direction, so the two arcs of a pair sort next to each other.
    pairs = pair_keys(np.minimum(tails, heads), np.maximum(tails, heads))
    keys = np.sort((pairs << 1 | (tails < heads))[tails != heads])
    steps = keys[1:] ^ keys[:-1]
    return Pairs(len(keys) - int((steps == 0).sum()), 2 * int((steps == 1).sum()))
