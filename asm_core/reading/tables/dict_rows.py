"""NetworkX's rows, `a b {'weight': 4}`. The dictionary is matched as text, never evaluated."""

import re

import numpy as np

from asm_core.reading import limits
from asm_core.reading.tables.cells import Cells, matching, pc, to_cells

_ROW = r"""^(?P<ends>.*?)[\s,;|]+(?P<items>\{(?:\s*['"].*:.*)?\})\s*$"""
_ITEM = re.compile(
    r"""[{,]\s*(?P<quote>['"])(?P<key>[^'"]{0,200})(?P=quote)\s*:\s*(?:np\.\w{1,20}\()?"""
    r"""(?P<value>'[^']*'|"[^"]*"|\{[^{}]*\}|\[[^\[\]]*\]|\([^()]*\)|[^,)}]*)"""
)


def split_off_dicts(lines: Cells, rows: Cells) -> tuple[Cells, dict[str, Cells]]:
    """Return the lines without their dictionaries, and a column for each key."""
    if not matching(rows[:50], _ROW).any():
        return lines, {}
    parts = pc.extract_regex(lines, _ROW)
    encoded = pc.struct_field(parts, "items").fill_null("").dictionary_encode()
    distinct = encoded.dictionary.to_pylist()
    values: dict[str, list[str]] = {}
    for position, text in enumerate(distinct):
        for _, key, value in _ITEM.findall(text):
            if key not in values:
                limits.COLUMNS.check(len(values) + 1)
                limits.CELLS.check((len(values) + 1) * len(lines))
                values[key] = [""] * len(distinct)
            values[key][position] = value.strip("'\" ")
    positions = np.asarray(encoded.indices)
    columns = {key: to_cells(texts).take(positions) for key, texts in values.items()}
    return pc.coalesce(pc.struct_field(parts, "ends"), lines), columns
