"""CSV that a spreadsheet opens as data, never as formulas."""

import re

import pandas as pd

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")


def to_csv(table: pd.DataFrame, decimals: int = 4) -> str:
    """Text that would start a formula gets a leading apostrophe."""
    safe = table.apply(
        lambda column: column if column.dtype.kind in "iuf" else column.map(_as_text)
    )
    return str(safe.to_csv(index=False, float_format=f"%.{decimals}f", lineterminator="\n"))


def _as_text(cell: object) -> str:
    text = str(cell)
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text
