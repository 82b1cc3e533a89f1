"""A temporal train/test split of a log, which gives each task earlier rows and later rows."""

import re
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Flags
from asm_core.errors import InputError
from asm_core.reading.meaning.periods import moment_name
from asm_core.reading.messages import quoted
from asm_core.reading.options import HALF
from asm_core.reading.tables.cells import to_cells
from asm_core.reading.tables.times import Times, parse_times


class Split(NamedTuple):
    cut: str
    is_later: Flags  # by row
    earlier_hours: float
    later_hours: float


def split_at(times: Times, wanted: str) -> Split:
    """Split a log at `wanted`: "half", a date or, in a log with no dates, a day number."""
    hours, moments = times.hours, np.unique(times.hours)
    if len(moments) < 2:
        raise InputError("Every row has the same time, so the log cannot be split.")
    cut = _middle(times) if wanted.strip().lower() == HALF else _hours_of(wanted, times)
    if not moments[0] < cut <= moments[-1]:
        first, last = (moment_name(each, times.is_dated) for each in moments[[0, -1]])
        raise InputError(
            f"A split at {quoted(wanted)} leaves one side with no rows, as the log runs from "
            f"{first} to {last}; choose a time between those, or {HALF}."
        )
    # The last timestamp is taken to cover the median gap between timestamps, such as a day.
    end = moments[-1] + np.median(np.diff(moments))
    return Split(moment_name(cut, times.is_dated), hours >= cut, cut - moments[0], end - cut)


def _middle(times: Times) -> float:
    """Return the time that best halves the rows: a midnight, if the log spans several days."""
    days = np.floor(times.hours / 24) * 24
    moments, rows = np.unique(days if np.ptp(days) > 48 else times.hours, return_counts=True)
    before = np.cumsum(rows)[:-1]
    return float(moments[1 + np.abs(2 * before - len(days)).argmin()])


def _hours_of(text: str, times: Times) -> float:
    if not times.is_dated:
        if day := re.fullmatch(r"(?i)(?:day\s*)?(\d{1,9})", text.strip()):
            return 24.0 * (int(day[1]) - 1)
        raise InputError(
            f"This log's times are not dates, so split must be a day such as 'Day 5', or {HALF}; "
            f"not {quoted(text)}."
        )
    if re.match(r"\d{4}-\d", text.strip()):
        (hours,) = parse_times("date", to_cells([text.strip()])).hours
        if np.isfinite(hours):
            return float(hours)
    raise InputError(f"split must be a date such as 2024-03-01, or {HALF}; not {quoted(text)}.")
