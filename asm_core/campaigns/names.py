"""Look-up of people by id, name or address, as someone types, pastes or exports them."""

import csv
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from difflib import get_close_matches
from functools import lru_cache
from numbers import Real
from typing import NamedTuple

import numpy as np

from asm_core.errors import InputError
from asm_core.networks.network import Network, folded
from asm_core.networks.spellings import LAST_FIRST, Spellings
from asm_core.results.wording import joined, person

_MOST_COMPARED = 20_000  # with more spellings, only those with the same first letter are compared


class Found(NamedTuple):
    """The nodes that some texts match, and the texts that match no single node."""

    people: list[int]
    unknown: list[str]  # texts that match nobody, or several people


class Directory(Spellings):
    """An index of a network's people, which also suggests near matches for an unknown name."""

    def __init__(self, network: Network) -> None:
        self.near = lru_cache(maxsize=256)(self._near)
        uses = Counter(map(folded, network.names))
        ids = set(map(str, network.labels))
        # Display names, with the id added where a name is ambiguous.
        shown = [
            f"{person(name)} (id {label})"
            if uses[folded(name)] > 1 or (name != str(label) and name in ids)
            else person(name)
            for name, label in zip(network.names, network.labels, strict=True)
        ]
        super().__init__(network, shown)

    def find(self, texts: Iterable[str]) -> Found:
        """Look up each text, and separate out those that match no single person."""
        positions = {text: self.position(text) for text in texts}
        people = dict.fromkeys(node for node in positions.values() if node is not None)
        return Found(list(people), [text for text, node in positions.items() if node is None])

    def everyone(self, names: Iterable[Hashable]) -> list[int]:
        """Return these people's node indices, or raise `InputError` if any is unknown or ambiguous.

        This serves the Python API, so an id takes precedence over another person's name.
        """
        if isinstance(names, str) or not isinstance(names, Iterable):
            raise InputError(f"Give a list of people, such as [{names!r}].")
        items = getattr(names, "items", None)
        if callable(items):
            names = _said_yes(dict(items()), isinstance(names, Mapping))
        positions = {name: self.by_id_first(name) for name in names}
        if unknown := [str(name) for name, node in positions.items() if node is None]:
            more = [f"And {len(unknown) - 5:,} more."] if len(unknown) > 5 else []
            raise InputError(" ".join([*map(self._cause, unknown[:5]), *more]))
        return [node for node in dict.fromkeys(positions.values()) if node is not None]

    def split_names(self, line: str, marks: str = "\t;, ") -> list[str]:
        """Split a line into names, trying each of the separators in `marks` in order.

        Text that matches a person is never split, even at its commas.
        """
        line = line.strip()
        if not line or not marks or self.matches(line):
            return [line] if line else []
        addressed = re.findall(r"[^\s,;][^<>]*<[^<>]+>", line)
        if len(addressed) > 1:
            return addressed
        cells = next(csv.reader([line[:100_000]], delimiter=marks[0], skipinitialspace=True))
        if marks[0] == "," and len(cells) > 2 and len(cells) % 2 == 0:
            pairs = [", ".join(cells[at : at + 2]) for at in range(0, len(cells), 2)]
            if any(map(self.matches, pairs)):
                return pairs
        if marks[0] == "," and len(cells) == 1:  # quotes mark one name
            marks = marks.replace(" ", "") if "," in cells[0] else marks
        parts = [part for cell in cells for part in self.split_names(cell, marks[1:])]
        # Spaces separate ids and a comma separates people, but a misspelt full name stays whole.
        may_be_one = marks == " " or (marks[0] == "," and self.is_last_first(line))
        if may_be_one and not all(self.matches(part) or part.isdigit() for part in parts):
            return [line]
        return parts

    def is_last_first(self, text: str) -> bool:
        """Return whether the text is two single words with a comma between, as "Lee, Ann" is."""
        last_first = LAST_FIRST.fullmatch(text.strip())
        return bool(last_first and " " not in last_first[1].strip() + last_first[2].strip())

    def _near(self, name: str) -> list[int]:
        """Return a few candidates for a name: its matches, or else fuzzy matches."""
        if matches := self.matches(name):
            return matches[:5]
        last_first = LAST_FIRST.fullmatch(name)
        text = folded(f"{last_first[2]} {last_first[1]}" if last_first else name)
        spellings = list(self._spelled)
        if len(spellings) > _MOST_COMPARED:
            spellings = [each for each in spellings if each[:1] == text[:1]][:_MOST_COMPARED]
        within = [each for each in spellings if len(text) > 2 and text in each.split()]
        close = [*get_close_matches(text[:200], spellings, 3, 0.7), *within[:3]]
        return list(dict.fromkeys(node for each in close for node in self._spelled[each]))[:3]

    def _cause(self, name: str) -> str:
        """Explain why a name was rejected, and suggest whom it might mean."""
        near = joined([repr(self.shown[node]) for node in self.near(name)], "or")
        if self.matches(name):
            return f"Several nodes are named {name!r}: say {near}."
        return f"The network has no node called {name!r}." + (f" Is it {near}?" if near else "")


def _said_yes(answers: dict[Hashable, object], is_mapping: bool) -> list[Hashable]:
    """Return the people whose answer is True, from a mapping or a pandas Series of booleans.

    Any other Series is a list of people, so its values are returned.
    """
    if not is_mapping and not all(isinstance(each, bool | np.bool_) for each in answers.values()):
        return list(answers.values())
    for name, answer in answers.items():
        if not isinstance(answer, Real | np.bool_) or answer not in (0, 1):
            raise InputError(f"Say True or False for {name!r}, not {answer!r}; or give a list.")
    return [name for name, answer in answers.items() if answer]
