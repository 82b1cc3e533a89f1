"""Finds people from their names as someone types, pastes or exports them."""

import csv
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from asm_core.errors import InputError
from asm_core.networks.network import Network
from asm_core.results.wording import joined, person

_MOST_COMPARED = 20_000  # names; of more, only those that start alike


class Found(NamedTuple):
    people: list[int]
    unknown: list[str]


class Directory:
    def __init__(self, network: Network) -> None:
        self._network, uses = network, Counter(network.names)
        # Full names, told apart by id where two are the same.
        self.shown = [
            f"{person(name)} (id {label})" if uses[name] > 1 else person(name)
            for name, label in zip(network.names, network.labels, strict=True)
        ]
        self.near = lru_cache(maxsize=256)(self._near)
        self._spelled: dict[str, list[int]] = defaultdict(list)
        for node, spellings in enumerate(
            zip(network.labels, network.names, self.shown, strict=True)
        ):
            for spelling in {_folded(str(each)) for each in spellings}:
                self._spelled[spelling].append(node)

    def position(self, name: Hashable) -> int | None:
        """Case and spacing may differ, if that leaves no doubt."""
        try:
            return self._network.position(name)
        except InputError:
            alike = self._spelled.get(_folded(str(name)), [])
            return alike[0] if len(alike) == 1 else None

    def _near(self, name: str) -> list[int]:
        text, spellings = _folded(name), list(self._spelled)
        if text in self._spelled:
            return self._spelled[text][:5]
        if len(spellings) > _MOST_COMPARED:
            spellings = [each for each in spellings if each[:1] == text[:1]][:_MOST_COMPARED]
        within = [each for each in spellings if len(text) > 2 and text in each.split()]
        close = [*get_close_matches(text[:200], spellings, 3, 0.7), *within[:3]]
        return list(dict.fromkeys(node for each in close for node in self._spelled[each]))[:3]

    def everyone(self, names: Iterable[Hashable]) -> list[int]:
        """Refuses the whole list if anyone is unknown."""
        if isinstance(names, str) or not isinstance(names, Iterable):
            raise InputError(f"Give a list of people, such as [{names!r}].")
        people, unknown = self.find(names)
        if unknown:
            more = [f"And {len(unknown) - 5:,} more."] if len(unknown) > 5 else []
            raise InputError(" ".join([*map(self._cause, unknown[:5]), *more]))
        return people

    def find(self, names: Iterable[Hashable]) -> Found:
        positions = {name: self.position(name) for name in names}
        people = dict.fromkeys(node for node in positions.values() if node is not None)
        return Found(list(people), [str(name) for name, node in positions.items() if node is None])

    def in_text(self, text: str) -> Found:
        """A name to a line, or several. A line that is a name is not split at its commas."""
        return self.find(name for line in text.splitlines() for name in self._split(line.strip()))

    def in_columns(self, columns: Sequence[Sequence[str]]) -> Found:
        """From the first column that is mostly people or, failing that, the one with most."""
        found = [self.find(filter(None, cells)) for cells in columns]
        mostly = (each for each in found if each.people and len(each.people) >= len(each.unknown))
        return next(mostly, max(found, key=lambda each: len(each.people)))

    def _split(self, text: str, marks: str = "\t;, ") -> list[str]:
        if not text or not marks or _folded(text) in self._spelled:
            return [text] if text else []
        cells = next(csv.reader([text[:100_000]], delimiter=marks[0], skipinitialspace=True))
        parts = [part for cell in cells for part in self._split(cell.strip(), marks[1:])]
        # Spaces part ids; they do not part a misspelt full name.
        if marks == " " and any(
            self.position(part) is None and not part.isdigit() for part in parts
        ):
            return [text]
        return parts

    def _cause(self, name: str) -> str:
        near = joined([repr(self.shown[node]) for node in self.near(name)], "or")
        if _folded(name) in self._spelled:
            return f"Several nodes are named {name!r}: say {near}."
        return f"The network has no node called {name!r}." + (f" Is it {near}?" if near else "")


def _folded(text: str) -> str:
    """A leading apostrophe is how a spreadsheet, and our own CSV, mark text."""
    plain = unicodedata.normalize("NFKC", re.sub("[\u200b\u2060\ufeff]", "", text))
    return " ".join(plain.casefold().split()).removeprefix("'")
