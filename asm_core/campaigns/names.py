"""Finds people from their ids, names and addresses, as someone types, pastes or exports them."""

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

_MOST_COMPARED = 20_000  # names; of more, only those that start alike


class Found(NamedTuple):
    people: list[int]
    unknown: list[str]  # or fitting several


class Directory(Spellings):
    def __init__(self, network: Network) -> None:
        self.near = lru_cache(maxsize=256)(self._near)
        uses, ids = Counter(map(folded, network.names)), set(map(str, network.labels))
        # Full names, told apart by id where they could be someone else's.
        shown = [
            f"{person(name)} (id {label})"
            if uses[folded(name)] > 1 or (name != str(label) and name in ids)
            else person(name)
            for name, label in zip(network.names, network.labels, strict=True)
        ]
        super().__init__(network, shown)

    def find(self, texts: Iterable[str]) -> Found:
        positions = {text: self.position(text) for text in texts}
        people = dict.fromkeys(node for node in positions.values() if node is not None)
        return Found(list(people), [text for text, node in positions.items() if node is None])

    def everyone(self, names: Iterable[Hashable]) -> list[int]:
        """For a program, whose ids come before anyone's name. Refused if anyone is unknown."""
        if isinstance(names, str) or not isinstance(names, Iterable):
            raise InputError(f"Give a list of people, such as [{names!r}].")
        if callable(items := getattr(names, "items", None)):
            names = _said_yes(dict(items()), isinstance(names, Mapping))
        positions = {name: self.by_id_first(name) for name in names}
        if unknown := [str(name) for name, node in positions.items() if node is None]:
            more = [f"And {len(unknown) - 5:,} more."] if len(unknown) > 5 else []
            raise InputError(" ".join([*map(self._cause, unknown[:5]), *more]))
        return [node for node in dict.fromkeys(positions.values()) if node is not None]

    def in_line(self, line: str, marks: str = "\t;, ") -> list[str]:
        """One name or several. What is a name is not split at its commas."""
        line = line.strip()
        if not line or not marks or self.matches(line):
            return [line] if line else []
        if len(addressed := re.findall(r"[^\s,;][^<>]*<[^<>]+>", line)) > 1:
            return addressed
        cells = next(csv.reader([line[:100_000]], delimiter=marks[0], skipinitialspace=True))
        if marks[0] == "," and len(cells) > 2 and len(cells) % 2 == 0:
            pairs = [", ".join(cells[at : at + 2]) for at in range(0, len(cells), 2)]
            if any(map(self.matches, pairs)):
                return pairs
        if marks[0] == "," and len(cells) == 1:  # quotes mark one name
            marks = marks.replace(" ", "") if "," in cells[0] else marks
        parts = [part for cell in cells for part in self.in_line(cell, marks[1:])]
        # Spaces part ids and a comma parts people; neither parts a misspelt full name.
        may_be_one = marks == " " or (marks[0] == "," and self.is_last_first(line))
        if may_be_one and not all(self.matches(part) or part.isdigit() for part in parts):
            return [line]
        return parts

    def is_last_first(self, text: str) -> bool:
        """Two single words, with a comma between."""
        turned = LAST_FIRST.fullmatch(text.strip())
        return bool(turned and " " not in turned[1].strip() + turned[2].strip())

    def _near(self, name: str) -> list[int]:
        if fitting := self.matches(name):
            return fitting[:5]
        turned = LAST_FIRST.fullmatch(name)
        text, spellings = (
            folded(f"{turned[2]} {turned[1]}" if turned else name),
            list(self._spelled),
        )
        if len(spellings) > _MOST_COMPARED:
            spellings = [each for each in spellings if each[:1] == text[:1]][:_MOST_COMPARED]
        within = [each for each in spellings if len(text) > 2 and text in each.split()]
        close = [*get_close_matches(text[:200], spellings, 3, 0.7), *within[:3]]
        return list(dict.fromkeys(node for each in close for node in self._spelled[each]))[:3]

    def _cause(self, name: str) -> str:
        near = joined([repr(self.shown[node]) for node in self.near(name)], "or")
        if self.matches(name):
            return f"Several nodes are named {name!r}: say {near}."
        return f"The network has no node called {name!r}." + (f" Is it {near}?" if near else "")


def _said_yes(answers: dict[Hashable, object], is_mapping: bool) -> list[Hashable]:
    """A mapping answers for each person. So does a pandas Series, if it is of booleans."""
    if not is_mapping and not all(isinstance(each, bool | np.bool_) for each in answers.values()):
        return list(answers.values())
    for name, answer in answers.items():
        if not isinstance(answer, Real | np.bool_) or answer not in (0, 1):
            raise InputError(f"Say True or False for {name!r}, not {answer!r}; or give a list.")
    return [name for name, answer in answers.items() if answer]
