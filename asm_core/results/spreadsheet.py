"""CSV export that guards against formula injection and a spreadsheet's type conversion."""

import re

import pandas as pd

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_SAFE_NUMBER = re.compile(r"-?(0|[1-9]\d{0,10})(\.\d*[1-9])?")  # a spreadsheet keeps it as it is
_CONVERTED = re.compile(r"\d[\d.,:/ -]*([eE][+-]?\d+)?%?")  # into a number, a date or a time


def to_csv(table: pd.DataFrame, decimals: int = 4) -> str:
    """Return a table as CSV text that is safe to open in a spreadsheet.

    Text that would start a formula, or be turned into another value, gets a leading apostrophe.
    """
    safe = table.apply(
        lambda column: column if column.dtype.kind in "iuf" else column.map(_as_text)
    )
    return str(safe.to_csv(index=False, float_format=f"%.{decimals}f", lineterminator="\n"))


def _as_text(cell: object) -> str:
    text = str(cell)
    if isinstance(cell, float) or _SAFE_NUMBER.fullmatch(text):
        return text
    return f"'{text}" if _FORMULA.match(text) or _CONVERTED.fullmatch(text) else text
