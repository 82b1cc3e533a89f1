"""Networks and cascades as JSON data for the browser, with nodes indexed in drawing order.

A large network is drawn as a map, with a disc for each community. A wave is one time step of an
independent cascade.
"""

import hashlib
import json
from collections.abc import Hashable, Iterable, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np

from asm_core.arrays import Ints
from asm_core.networks.communities import named_audiences
from asm_core.networks.community_map import CommunityMap
from asm_core.networks.network import Network
from asm_core.networks.view import MOST_NODES, View, cascade_view, whole_view
from asm_core.results.wording import count, joined, person
from asm_core.runs.trace import Pick, Wave

Data = dict[str, Any]
_MOST_WAVES = 15  # later waves of one cascade are shown as one
_CLEAR_SHARE = 0.9  # the fraction of a disc's nodes needed to tint it, or leave it grey, as a whole
_LINKS_PER_DISC = 1.5
_CONTEXT = 200  # the most nodes drawn, for context, whose activation failed


class Scene:
    """The drawn part of a network. A node's "place" is its index among the drawn nodes."""

    def __init__(self, network: Network, view: View) -> None:
        self._place = {network.labels[node]: place for place, node in enumerate(view.nodes)}
        self._network, self._nodes, self._map = network, view.nodes, view.map
        self._ties = set(map(tuple, view.ties.tolist()))
        x, y = view.points.round(4).T.tolist()
        names = [network.names[node] for node in view.nodes]
        graph = {"names": names, "x": x, "y": y, "ties": view.ties.tolist()}
        whole = len(names) == network.node_count and not view.map
        if view.map:
            graph |= _map_data(network, view.map)
        self.graph = with_id(graph | {"caption": view.caption, "whole": whole})

    @property
    def audiences(self) -> list[Data]:
        """The named audiences, for labelling the drawing."""
        named = named_audiences(self._network)
        return [{"name": name, "nodes": self.places(people)} for name, people in named.items()]

    def place(self, label: Hashable | None) -> int | None:
        """Return the place of the node with this label, or None if it is not drawn."""
        return self._place.get(label)

    def places(self, nodes: Ints) -> list[int]:
        """Return the places of the drawn nodes among `nodes`, which are network indices."""
        return np.flatnonzero(np.isin(self._nodes, nodes)).tolist()

    def tally(self, nodes: Ints) -> list[tuple[int, int]]:
        """Return (disc, count) for each disc with any of these nodes, or [] without a map."""
        counts = self._map.tally(nodes).tolist() if self._map else []
        return [(disc, people) for disc, people in enumerate(counts) if people]

    def region(self, nodes: Ints) -> Data:
        """Return what to highlight: the discs that these nodes fill, or else the nodes."""
        if self._map:
            shares = self._map.tally(nodes) / self._map.sizes
            if (np.maximum(shares, 1 - shares) >= _CLEAR_SHARE).all():
                return {"discs": np.flatnonzero(shares > 0.5).tolist(), "nodes": []}
        return {"discs": [], "nodes": self.places(nodes)}

    def pick(self, pick: Pick) -> Data:
        """Return a pick and its waves as data for the browser."""
        is_new = self._map and pick.item is not None and not pick.spent
        return {
            "node": self.place(pick.item),
            "phase": pick.phase,
            "spent": pick.spent,
            "total": pick.total,
            "tally": self.tally(_positions(self._network, [pick.item] if is_new else [])),
            "waves": [self._wave(wave) for wave in shown_waves(pick)],
        }

    def _wave(self, wave: Wave) -> Data:
        if self._map:  # a map shows activated nodes, but no activation attempts
            reached = _positions(self._network, (head for _, head in wave.fired))
            marks = {"reached": self.places(reached), "tally": self.tally(reached)}
            return {"fired": [], "failed": [], **marks}
        failed = self._arcs(wave.failed)
        if len(failed) > 150:  # to limit clutter, keep only those along drawn edges
            failed = [arc for arc in failed if (min(arc), max(arc)) in self._ties]
        return {"fired": self._arcs(wave.fired), "failed": failed}

    def _arcs(self, arcs: Iterable[tuple[Hashable, Hashable]]) -> list[tuple[int, int]]:
        place = self._place
        return [(place[a], place[b]) for a, b in arcs if a in place and b in place]


def _positions(network: Network, labels: Iterable[Hashable]) -> Ints:
    return np.fromiter(map(network.position, labels), int)


def _map_data(network: Network, drawn: CommunityMap) -> Data:
    """Return the discs, and the strongest links between them, for map.js."""
    discs = []
    for disc, size in enumerate(drawn.sizes.tolist()):
        x, y, r = np.round([*drawn.centres[disc], drawn.radii[disc]], 4).tolist()
        names = [person(network.names[hub]) for hub in drawn.hubs[disc]]
        people, is_gathered = count(size, "person", "people"), bool(drawn.is_gathered[disc])
        title = f"{people} in small groups" if is_gathered else f"A {drawn.noun} of {people}"
        words = {"title": title, "about": f"Best connected: {joined(names)}", "hub": names[0]}
        discs.append({"x": x, "y": y, "r": r, "people": size, "gathered": is_gathered, **words})
    ties = np.triu(drawn.ties)
    strongest = np.argsort(-ties, axis=None, kind="stable")[: int(_LINKS_PER_DISC * len(discs))]
    pairs = zip(*np.unravel_index(strongest, ties.shape), strict=True)
    links = [(int(a), int(b), round(ties[a, b] / ties.max(), 2)) for a, b in pairs if ties[a, b]]
    return {"discs": discs, "links": links}


def race_view(network: Network, runs: Sequence[Sequence[Pick]]) -> View:
    """Lay out the whole network, marking these runs' seeds and the nodes that they activate."""
    picks = [pick for run in runs for pick in run]
    people = [pick.item for pick in picks if pick.item is not None]
    people += [each.item for pick in picks for each in pick.candidates]
    reached = [
        _positions(network, (head for pick in run for wave in pick.waves for _, head in wave.fired))
        for run in runs
    ]
    return whole_view(network, _positions(network, people), reached)


def shown_waves(pick: Pick) -> Sequence[Wave]:
    """Return a pick's waves, with the last ones of a long cascade merged into one."""
    if len(pick.waves) <= _MOST_WAVES:
        return pick.waves
    rest = pick.waves[_MOST_WAVES - 1 :]
    fired = tuple(chain.from_iterable(wave.fired for wave in rest))
    failed = tuple(chain.from_iterable(wave.failed for wave in rest))
    return (*pick.waves[: _MOST_WAVES - 1], Wave(fired, failed))


def touched_view(network: Network, picks: Sequence[Pick]) -> View:
    """Choose the nodes to draw for these picks.

    Seeds come first, then activated nodes from the earliest wave on, then some nodes whose
    activation failed.
    """
    depth = max((len(pick.waves) for pick in picks), default=0)
    waves = [pick.waves[at] for at in range(depth) for pick in picks if at < len(pick.waves)]
    seeds = [pick.item for pick in picks if pick.item is not None]
    rivals = [each.item for pick in picks for each in pick.candidates[:2]]
    reached = dict.fromkeys(chain(seeds, (head for wave in waves for _, head in wave.fired)))
    shown = dict.fromkeys([*islice(reached, max(MOST_NODES, len(seeds))), *rivals])
    if len(reached) <= MOST_NODES:
        # At most one failed arc from each node, so that these do not crowd round the hubs.
        refusals = {tail: head for wave in waves for tail, head in wave.failed if head not in shown}
        shown |= dict.fromkeys(islice(refusals.values(), _CONTEXT))
        what = "everyone the cascades reach, and some of their contacts"
    else:
        what = "the seeds and the earliest waves; the counts include everyone"
    fired = [arc for wave in waves for arc in wave.fired if arc[0] in shown and arc[1] in shown]
    arcs = np.array([[network.position(end) for end in arc] for arc in fired], int).reshape(-1, 2)
    return cascade_view(network, map(network.position, shown), arcs, what)


def with_id(data: Data) -> Data:
    """Return the data with a content hash as its id, so that the browser can detect a change."""
    return {**data, "id": hashlib.sha256(json.dumps(data).encode()).hexdigest()[:16]}
