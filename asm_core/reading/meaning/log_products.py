"""A log's tasks (products), its activity by period and, if it is split, its back-test."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from asm_core.arrays import Flags, Floats, Ints, pair_keys
from asm_core.errors import InputError
from asm_core.networks.network import Network, Origin
from asm_core.networks.sparse import SparseColumns
from asm_core.networks.timeline import Activity, BackTest
from asm_core.reading.formats.stated_direction import Direction
from asm_core.reading.meaning.conversions import converted
from asm_core.reading.meaning.log import Log
from asm_core.reading.meaning.nodes import Nodes
from asm_core.reading.meaning.split import Split
from asm_core.reading.messages import Notes, counted, listed

_FEWEST_SILENT = 2  # periods
_USUAL_GAPS = 2  # a silence must be at least this multiple of the node's mean gap


def with_products(
    network: Network, nodes: Nodes, direction: Direction, log: Log, notes: Notes
) -> Network:
    rows, arcs = _contacts(network, nodes, direction)
    origin = Origin(columns="given" if log.weight == "probability" else "counted", unit=log.unit)
    network = replace(network, origin=origin)
    if log.period:
        activity = Activity(log.period, tuple(log.periods), _by_period(log, slice(None)))
        quiet = _gone_quiet(network.tails[arcs], log.places[rows], log.periods)
        network = replace(network, activity=activity, quiet=quiet)
    if log.split:
        return _with_back_test(network, rows, arcs, log, log.split, notes)
    columns = converted(network, _totals(log, rows, arcs), log.conversion)
    if empty := [name for name, (_, chances) in columns.entries.items() if not chances.any()]:
        cause = (
            f"{counted(len(empty), 'product')} of {len(columns):,} would have no tie at all: "
            f"{listed(empty, 3)}. Their rows tie people only to themselves, or weigh nothing."
        )
        notes.doubt("periods", cause, options="source, target")
    return replace(network, columns=columns)


def _contacts(network: Network, nodes: Nodes, direction: Direction) -> tuple[Ints, Ints]:
    """Return row indices and the arc of each. An undirected row appears once in each direction."""
    rows = np.flatnonzero(nodes.tails != nodes.heads)
    two_way = rows[:0] if direction.directed else rows
    if direction.two_way is not None:
        two_way = rows[direction.two_way[rows]]
    tails = np.concatenate([nodes.tails[rows], nodes.heads[two_way]])
    heads = np.concatenate([nodes.heads[rows], nodes.tails[two_way]])
    arcs = np.searchsorted(pair_keys(network.tails, network.heads), pair_keys(tails, heads))
    return np.concatenate([rows, two_way]), arcs


def _totals(log: Log, rows: Ints, arcs: Ints, scale: float = 1) -> dict[str, tuple[Ints, Floats]]:
    """Return each task's arcs, and the sum of these rows' counts on each arc."""
    keys, entry = np.unique(pair_keys(log.products[rows], arcs), return_inverse=True)
    ends = np.searchsorted(keys >> 32, np.arange(1, len(log.names)))
    arcs, sums = (keys & 0xFFFFFFFF).astype(np.int32), np.bincount(entry, log.counts[rows] * scale)
    parts = zip(np.split(arcs, ends), np.split(sums.astype(float), ends), strict=True)
    return dict(zip(log.names, parts, strict=True))


def _with_back_test(
    network: Network, rows: Ints, arcs: Ints, log: Log, split: Split, notes: Notes
) -> Network:
    is_later = split.is_later[rows]
    on_both = np.intersect1d(log.products[rows[~is_later]], log.products[rows[is_later]])
    kept = [log.names[product] for product in on_both]
    if not kept:
        raise InputError(
            f"No {log.unit} has ties both before and after {split.cut}; choose another split."
        )
    notes.append(f"Plans know the rows before {split.cut}, and are tested on those from then on.")
    if lacking := [name for name in log.names if name not in set(kept)]:
        notes.append(f"Left out, for want of ties on both sides of that: {listed(lacking)}.")

    def over(hours: float, part: Flags | slice) -> SparseColumns:
        totals = _totals(log, rows[part], arcs[part], split.earlier_hours / hours)
        return converted(network, {name: totals[name] for name in kept}, log.conversion)

    before, after = _by_period(log, ~split.is_later), _by_period(log, split.is_later)
    busier = sum(after) / split.later_hours * split.earlier_hours / (sum(before) or 1)
    whole = over(split.earlier_hours + split.later_hours, slice(None))
    back_test = BackTest(split.cut, over(split.later_hours, is_later), whole, busier, before)
    return replace(network, columns=over(split.earlier_hours, ~is_later), back_test=back_test)


def _by_period(log: Log, rows: Flags | slice) -> tuple[float, ...]:
    """Count these rows' contacts in each period. A row with a probability counts as one."""
    weights = log.counts if log.weight == "count" else np.ones(len(log.counts))
    return tuple(np.bincount(log.places[rows], weights[rows], len(log.periods)).tolist())


def _gone_quiet(senders: Ints, places: Ints, periods: Sequence[str]) -> dict[int, str]:
    """Return the last active period of each node that has since been silent unusually long.

    `senders` and `places` give each contact's node and period index.
    """
    pairs = np.sort(pair_keys(senders, places))
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]  # far quicker than np.unique
    people, first, active = np.unique(pairs >> 32, return_index=True, return_counts=True)
    start, last = (pairs[at] & 0xFFFFFFFF for at in (first, first + active - 1))
    silent, usual_gap = len(periods) - 1 - last, (last - start + 1) / active
    is_quiet = (silent >= _FEWEST_SILENT) & (silent >= _USUAL_GAPS * usual_gap)
    ends = zip(people[is_quiet].tolist(), last[is_quiet].tolist(), strict=True)
    return {person: periods[place] for person, place in ends}
