"""Text columns, stored as Arrow arrays to avoid a Python object for each cell."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute

from asm_core.arrays import Flags, Floats, Ints

Cells: TypeAlias = Any  # a pyarrow.StringArray without nulls
pc: Any = pyarrow.compute  # its functions are generated at import, unseen by type checkers

MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", "?", ".", "\\n")
_NUMBER = re.compile(r"[+−-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?\s?%?")
_PLAIN_NUMBER = r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$"
_GROUPED = r"^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$"


def to_cells(texts: Sequence[str]) -> Cells:
    return pa.array(texts, pa.string())


def written(numbers: Ints | Floats) -> Cells:
    return pa.array(numbers).cast(pa.string())


def joined(parts: Iterable[Cells]) -> Cells:
    return pa.concat_arrays([to_cells([]), *parts])


def flags(answers: Any) -> Flags:
    return np.array(answers.to_numpy(zero_copy_only=False), bool)


def blank(cells: Cells) -> Flags:
    return flags(pc.equal(pc.binary_length(cells), 0))


def matching(cells: Cells, pattern: str) -> Flags:
    return flags(pc.match_substring_regex(cells, pattern))


def among(cells: Cells, texts: Sequence[str]) -> Flags:
    return flags(pc.is_in(cells, to_cells(texts)))


def is_number(text: str) -> bool:
    return len(text) < 100 and bool(_NUMBER.fullmatch(text))


def is_whole(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 100


def whole_numbers(cells: Cells) -> Ints | None:
    """Return the cells as integers, or None if any would not round-trip to the same text."""
    with suppress(pa.ArrowInvalid):
        cells[:20].cast(pa.int64())  # a failing cast is slow, so fail on a few
        numbers = cells.cast(pa.int64())
        if numbers.cast(pa.string()).equals(cells):
            return np.asarray(numbers)
    return None


def is_row_counter(cells: Cells) -> bool:
    numbers = whole_numbers(cells)
    return numbers is not None and bool((np.diff(numbers) > 0).all())


@dataclass(frozen=True)
class Numbers:
    values: Floats  # NaN where a cell holds no finite number
    missing: Flags
    has_percents: bool = False
    commas: str = ""  # how commas were interpreted, if there are any

    @property
    def valid(self) -> Flags:
        return np.isfinite(self.values)

    @property
    def in_unit_range(self) -> Flags:
        return (self.values >= 0) & (self.values <= 1)

    @property
    def has_fractions(self) -> bool:
        return bool(((self.values > 0) & (self.values < 1)).any())


def parse_numbers(cells: Cells) -> Numbers:
    """Parse numbers, treating `0.5`, `0,5`, `50%` and `5e-1` alike."""
    with suppress(pa.ArrowInvalid):
        cells[:20].cast(pa.float64())
        values = np.asarray(cells.cast(pa.float64()))
        return Numbers(np.where(np.isfinite(values), values, np.nan), np.isnan(values))
    encoded = cells.dictionary_encode()
    texts, rows = pc.utf8_trim_whitespace(encoded.dictionary), np.asarray(encoded.indices)
    missing = among(pc.utf8_lower(texts), MISSING)
    texts = pc.replace_substring(texts, "−", "-")
    texts = pc.replace_substring_regex(texts, r"(\d)[\pZ'’](\d{3}|%)", r"\1\2")
    commas, percents = matching(texts, ","), matching(texts, "%$")
    # In a column with 0,5 or 0,125, the cell 1,000 is one; otherwise it is a thousand.
    grouped = matching(texts, _GROUPED)
    grouping = bool(grouped.any()) and not (matching(texts, r"^-?\d*,\d") & ~grouped).any()
    texts = pc.replace_substring_regex(texts, r"\.(\d{3}[.,])", r"\1")
    texts = pc.replace_substring(texts, ",", "" if grouping else ".")
    texts = pc.replace_substring(texts, "%", "e-2")
    valid = matching(texts, _PLAIN_NUMBER)
    values = np.asarray(pc.if_else(valid, texts, "nan").cast(pa.float64()))
    values = np.where(np.isfinite(values), values, np.nan)
    read_as = "marking thousands" if grouping else "decimal points" if commas[valid].any() else ""
    return Numbers(values[rows], missing[rows], bool((percents & valid).any()), read_as)
