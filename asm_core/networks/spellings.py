"""The look-up of a person by id, name or address, however it was typed or exported."""

import re
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any

from asm_core.errors import InputError
from asm_core.networks.network import Network, folded

_WITH_ADDRESS = re.compile(r"(.*?)\s*<([^<>\s]+@[^<>\s]+)>")
LAST_FIRST = re.compile(r"([^\W\d][^,;\t\d@]+),\s*([^\W\d][^,;\t\d@]+)")
_Index = dict[str, list[int]]


class Spellings:
    """An index of the ways to write each person in a network.

    `shown` holds each person's display name, which is indexed too.
    """

    def __init__(self, network: Network, shown: Sequence[str] = ()) -> None:
        self.network, self.shown = network, shown or network.names

    @cached_property
    def _spelled(self) -> _Index:
        """The nodes under each normalised id, name, display name and address."""
        network, index = self.network, defaultdict(list)
        addresses = network.addresses or [""] * network.node_count
        for node, ways in enumerate(
            zip(network.labels, network.names, self.shown, addresses, strict=True)
        ):
            for spelling in {folded(str(way)) for way in ways} - {""}:
                index[spelling].append(node)
        return dict(index)

    @cached_property
    def _numbered(self) -> _Index:
        """The nodes under each numeric id, without the leading zeros that spreadsheets drop."""
        index = defaultdict(list)
        for node, label in enumerate(map(str, self.network.labels)):
            if label.isdecimal():
                index[label.lstrip("0") or "0"].append(node)
        return dict(index)

    def matches(self, text: str) -> list[int]:
        """Return the index of every node that this text could mean.

        It also understands "Name <address>", "Last, First", "person 7" and "7.0".
        """
        if alike := self._spelled.get(folded(text)):
            network = self.network
            exact = [n for n in alike if text in (str(network.labels[n]), network.names[n])]
            return exact or alike
        if both := _WITH_ADDRESS.fullmatch(text.strip()):
            named, addressed = self.matches(both[1].strip("\"' ")), self.matches(both[2])
            return [node for node in addressed if node in named] or [*addressed, *named]
        if last_first := LAST_FIRST.fullmatch(text.strip('" ')):
            return self._spelled.get(folded(f"{last_first[2]} {last_first[1]}"), [])
        number = re.fullmatch(r"(?i:person )?([1-9]\d*|0)(\.0+)?", text.strip())
        return self._numbered.get(number[1], []) if number else []

    def position(self, text: str) -> int | None:
        """Return the index of the node that this text means, or None unless exactly one matches."""
        matches = self.matches(text)
        return matches[0] if len(matches) == 1 else None

    def by_id_first(self, name: Hashable) -> int | None:
        """Find a person by exact id or name, and only then by a looser spelling."""
        try:
            return self.network.position(name)
        except InputError:
            return self.position(str(name))

    def by_position(self, costs: Mapping[Any, float]) -> dict[int, float]:
        """Key the costs by node index, rejecting unknown nodes and conflicting costs."""
        found: dict[int, Hashable] = {}
        for name, cost in costs.items():
            node = self.by_id_first(name)
            if node is None:
                node = self.network.position(name)  # raises an error that names the cause
            first_name = found.setdefault(node, name)
            if costs[first_name] != cost:
                raise InputError(f"{found[node]!r} and {name!r} are one person; give one cost.")
        return {node: costs[name] for node, name in found.items()}
