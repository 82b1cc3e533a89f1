"""Gives a log's network its products, its activity and, under a split, its later side."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Flags, Floats, Ints, pair_keys
from asm_core.errors import InputError
from asm_core.networks.network import Network, Origin
from asm_core.networks.sparse import SparseColumns
from asm_core.networks.timeline import Activity, BackTest
from asm_core.reading.formats.stated_direction import Direction
from asm_core.reading.meaning.activity import gone_quiet
from asm_core.reading.meaning.conversions import converted
from asm_core.reading.meaning.log import Log
from asm_core.reading.meaning.nodes import Nodes
from asm_core.reading.meaning.split import Split
from asm_core.reading.messages import Notes, counted, listed


class _Contacts(NamedTuple):
    """The log's rows, each with its arc. A two-way row is here twice, once for each way."""

    rows: Ints
    arcs: Ints

    def where(self, is_kept: Flags) -> _Contacts:
        """Keeps the contacts whose row is flagged."""
        return _Contacts(*(part[is_kept[self.rows]] for part in self))


def with_products(
    network: Network, nodes: Nodes, direction: Direction, log: Log, notes: Notes
) -> Network:
    contacts = _contacts(network, nodes, direction)
    origin = Origin(columns="given" if log.weight == "probability" else "counted", unit=log.unit)
    network = replace(network, origin=origin)
    if log.places is not None:
        senders, places = network.tails[contacts.arcs], log.places[contacts.rows]
        activity = Activity(log.period, tuple(log.periods), _by_period(log))
        quiet = gone_quiet(senders, places, log.periods)
        network = replace(network, activity=activity, quiet=quiet)
    if log.split:
        return _with_back_test(network, contacts, log, log.split, notes)
    columns = _columns(network, contacts, log, log.counts)
    if empty := [name for name, (_, chances) in columns.entries.items() if not chances.any()]:
        cause = (
            f"{counted(len(empty), 'product')} of {len(columns):,} would have no tie at all: "
            f"{listed(empty, 3)}. Their rows tie people only to themselves, or weigh nothing."
        )
        notes.doubt("periods", cause, options="source, target")
    return replace(network, columns=columns)


def _contacts(network: Network, nodes: Nodes, direction: Direction) -> _Contacts:
    rows = np.flatnonzero(nodes.tails != nodes.heads)
    two_way = rows[:0] if direction.directed else rows
    if direction.two_way is not None:
        two_way = rows[direction.two_way[rows]]
    tails = np.concatenate([nodes.tails[rows], nodes.heads[two_way]])
    heads = np.concatenate([nodes.heads[rows], nodes.tails[two_way]])
    arcs = np.searchsorted(pair_keys(network.tails, network.heads), pair_keys(tails, heads))
    return _Contacts(np.concatenate([rows, two_way]), arcs)


def _columns(
    network: Network, contacts: _Contacts, log: Log, counts: Floats, only: list[str] | None = None
) -> SparseColumns:
    """Adds up `counts`, which go by row, for each product and arc."""
    rows, arcs = contacts
    keys, entry = np.unique(pair_keys(log.products[rows], arcs), return_inverse=True)
    ends = np.searchsorted(keys >> 32, np.arange(1, len(log.names)))
    arcs, sums = (keys & 0xFFFFFFFF).astype(np.int32), np.bincount(entry, counts[rows])
    parts = zip(np.split(arcs, ends), np.split(sums.astype(float), ends), strict=True)
    totals = dict(zip(log.names, parts, strict=True))
    return converted(network, {name: totals[name] for name in only or log.names}, log.conversion)


def _with_back_test(
    network: Network, contacts: _Contacts, log: Log, split: Split, notes: Notes
) -> Network:
    earlier, later = contacts.where(~split.is_later), contacts.where(split.is_later)
    on_both = np.intersect1d(log.products[earlier.rows], log.products[later.rows])
    kept = [log.names[product] for product in on_both]
    if not kept:
        raise InputError(
            f"No {log.unit} has ties both before and after {split.cut}; choose another split."
        )
    notes.append(f"Plans know the rows before {split.cut}, and are tested on those from then on.")
    if lacking := [name for name in log.names if name not in set(kept)]:
        notes.append(f"Left out, for want of ties on both sides of that: {listed(lacking)}.")

    def over(hours: float, contacts: _Contacts) -> SparseColumns:
        return _columns(network, contacts, log, log.counts * (split.earlier_hours / hours), kept)

    before = _by_period(log, ~split.is_later)
    pace = sum(_by_period(log, split.is_later)) / split.later_hours
    back_test = BackTest(
        split.cut,
        over(split.later_hours, later),
        over(split.earlier_hours + split.later_hours, contacts),
        pace * split.earlier_hours / (sum(before) or 1),
        before,
    )
    return replace(network, columns=over(split.earlier_hours, earlier), back_test=back_test)


def _by_period(log: Log, is_counted: Flags | bool = True) -> tuple[float, ...]:
    """Gives the contacts in each period. A row with a chance is one contact."""
    assert log.places is not None
    weights = log.counts if log.weight == "count" else np.ones(len(log.counts))
    return tuple(np.bincount(log.places, weights * is_counted, len(log.periods)).tolist())
