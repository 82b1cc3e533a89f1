"""A column of times as hours, whichever way they are written."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Floats
from asm_core.reading.tables.cells import Cells, matching, parse_numbers, pc
from asm_core.reading.tables.column_names import names_date, period_named

HOURS = {"hour": 1, "day": 24, "week": 7 * 24, "month": 30 * 24}
MONTH_NAME = r"(?i)(^|[\W\d])(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\b.*\d"
_WRITTEN = (
    r"(?i)^(?P<a>\d{1,4})[-/.] ?(?P<b>\d\d?)(?:[-/.] ?(?P<c>\d{1,4})\.?)?"
    r"(?:(?:T|,?\s+)(?P<hour>\d\d?)(?:[:.]\d+)*[\s\pZ]*(?:(?P<half>[ap])\.?m\.?)?.*)?$"
)
_ZONED = (  # a clock time, its zone, and the year that Twitter and Unix's `date` put after them
    r"(:\d\d(?:[.,]\d+)?|\d[\s\pZ]?(?i:[ap]\.? ?m\.?))[\s\pZ]*"
    r"(?:[+-]\d|Z|UT|GMT|[A-Z]{1,2}[SD]T|[CEW]ET).*?( [1-9]\d{3})?$"
)
_SPREADSHEET_DAYS = 20_000, 80_000  # from 1954 to 2119
_DAYS_TO_1970 = 25_569  # from a spreadsheet's day 0
_EPOCHS = {"nanoseconds": 1e9, "microseconds": 1e6, "milliseconds": 1e3, "seconds": 1}
_EARLIEST_EPOCH = 1e8  # seconds, in 1973
_MOST_HOURS = 1e12  # periods are numbered in 64 bits


class Times(NamedTuple):
    hours: Floats  # NaN where a cell holds no time
    is_dated: bool  # hours count from 1970, and otherwise from a start of their own
    spelling: str  # in words
    rival: str = ""  # a value of the option `dates` that fits as well


def parse_times(name: str, cells: Cells, dates: str | None = None) -> Times:
    """`dates` settles a spelling that could be read in two ways."""
    encoded = cells.dictionary_encode()
    texts = encoded.dictionary
    if 2 * (numbers := parse_numbers(texts[:500])).valid.sum() > len(numbers.valid):
        times = _from_numbers(name, parse_numbers(texts).values, dates)
    elif matching(texts[:500], MONTH_NAME).any():
        times = _from_month_names(texts)
    else:
        times = _from_digits(texts, dates)
    hours = np.where(np.abs(times.hours) < _MOST_HOURS, times.hours, np.nan)
    return times._replace(hours=hours[np.asarray(encoded.indices)])


def _from_numbers(name: str, values: Floats, dates: str | None) -> Times:
    values = np.where(values >= 0, values, np.nan)
    known = values[np.isfinite(values)]
    if not len(known):
        return Times(values, False, "numbers")
    low, high, are_whole = known.min(), known.max(), bool((known % 1 == 0).all())
    if dates != "seconds":
        for unit, per_second in _EPOCHS.items():
            if np.median(known) >= _EARLIEST_EPOCH * per_second:
                hours = np.where(values < 1e11 * per_second, values / per_second / 3600, np.nan)
                return Times(hours, True, f"{unit} since 1970, in UTC")
        packed = _hours(values // 10_000, values // 100 % 100, values % 100)
        if are_whole and low > 19_000_000 and np.isfinite(packed).sum() == len(known):
            return Times(packed, True, "dates")
    could_be_days = _SPREADSHEET_DAYS[0] <= low and high <= _SPREADSHEET_DAYS[1]
    is_days = could_be_days and (names_date(name) or high - low < 3_660)
    is_open = could_be_days and not dates and not names_date(name)
    if dates == "spreadsheet" or (is_days and dates != "seconds"):
        hours = np.where(values < 3e6, (values - _DAYS_TO_1970) * 24 + 1e-6, np.nan)
        return Times(hours, True, "a spreadsheet's days", "seconds" if is_open else "")
    if (period := period_named(name)) and dates != "seconds":
        return Times((values - 1) * HOURS[period], False, f"numbered {period}s")
    return Times(values / 3600, False, "seconds from a start", "spreadsheet" if is_open else "")


def _from_month_names(texts: Cells) -> Times:
    """Read dates such as `1 Mar 2024 09:00`, with their clock times as written."""
    import pandas as pd  # only here, as importing it would slow every command

    local = pc.replace_substring_regex(texts, _ZONED, r"\1\2")
    spelled = pd.Series(local.to_pylist()).where(matching(local, MONTH_NAME))
    moments = pd.to_datetime(spelled, format="mixed", errors="coerce", utc=True).dt
    # pandas puts `May 5` and `Nov-23` in the year 1, which `_hours` takes for no date.
    year, month, day, hour = (
        np.asarray(part, float) for part in (moments.year, moments.month, moments.day, moments.hour)
    )
    return Times(_hours(year, month, day) + hour, True, "dates")


def _from_digits(texts: Cells, dates: str | None) -> Times:
    """Clock times are taken as written, whatever zone follows them."""
    parts = pc.extract_regex(texts, _WRITTEN)
    fields = {name: pc.struct_field(parts, name).fill_null("") for name in ("a", "b", "c", "hour")}
    a, b, c, hour = (parse_numbers(cells).values for cells in fields.values())
    half = pc.utf8_lower(pc.struct_field(parts, "half").fill_null(""))
    hour = np.nan_to_num(hour)
    hour = np.where(matching(half, "."), hour % 12 + 12 * matching(half, "p"), hour)
    hour[hour > 24] = np.nan
    year = np.where(c < 100, c + np.where(c < 70, 2000, 1900), c)
    iso = _hours(a, b, np.nan_to_num(c, nan=1))
    ways = {
        way: np.where(a > 31, iso, _hours(year, month, day)) + hour
        for way, day, month in (("day-first", a, b), ("month-first", b, a))
    }
    if dates in ways:
        return Times(ways[dates], True, f"{dates} dates")

    def misfit(way: str) -> tuple[int, float]:
        """A log seldom leaps from month to month."""
        known = ways[way][np.isfinite(ways[way])]
        return -len(known), float(np.ptp(known)) if len(known) else 0.0

    chosen, other = sorted(ways, key=misfit)
    if np.array_equal(ways[chosen], ways[other], equal_nan=True):
        return Times(ways[chosen], True, "dates")
    rival = other if misfit(other)[0] == misfit(chosen)[0] else ""
    return Times(ways[chosen], True, f"{chosen} dates", rival)


def _hours(year: Floats, month: Floats, day: Floats) -> Floats:
    """NaN where there is no such day."""
    valid = (year >= 1000) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype("datetime64[M]")
    first, following = (each.astype("datetime64[D]").astype(int) for each in (months, months + 1))
    return np.where(valid & (day <= following - first), (first + day - 1) * 24.0, np.nan)
