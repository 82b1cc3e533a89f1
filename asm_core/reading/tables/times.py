"""Parsing of a column of dates or times, in any common format, into hours."""

import re
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Flags, Floats
from asm_core.reading.tables.cells import Cells, among, blank, matching, parse_numbers, pc, to_cells
from asm_core.reading.tables.column_names import names_date, one_word

HOURS = {"hour": 1, "day": 24, "week": 7 * 24, "month": 30 * 24}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})(?:r?uary|ch|il|e|y|ust|t|t?ember|o?ber)?"
_DAY, _YEAR = r"(?P<day>\d\d?)(?:st|nd|rd|th)?(?: of)?", r"(?P<year>\d{4}|\d\d)"
_GAP, _WEEKDAY = r"[-/.,\s\pZ]*", r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+)?"
_CLOCK = (  # with an optional time zone, which is ignored
    r"(?P<hour>\d\d?)(?:[:.,h]\d+)*[\s\pZ]*(?:(?P<half>[ap])\.?[\s\pZ]?m\.?)?"
    r"(?:[\s\pZ]*(?:[+-][\d:]+|(?-i:[A-Z]{1,5})|utc|gmt|z|uhr|h|[(\[].*|\w+/\S+))*"
)
_THEN = rf"(?:(?:[T_]|,?[\s\pZ]+(?:at |- )?){_CLOCK})?"
_FORMS = (
    rf"(?P<year>\d{{4}})[-/.] ?(?P<month>\d\d?)(?:[-/.] ?(?P<day>\d\d?)\.?)?{_THEN}",
    rf"{_WEEKDAY}{_DAY}{_GAP}{_MONTH}{_GAP}{_YEAR}{_THEN}",
    rf"{_WEEKDAY}{_MONTH}{_GAP}{_DAY}[-/., ]+{_YEAR}{_THEN}",
    rf"{_WEEKDAY}{_MONTH} +{_DAY} {_CLOCK} (?P<year>\d{{4}})",  # as Twitter and Unix write it
    rf"{_CLOCK}[-, ]+{_MONTH}{_GAP}{_DAY}[, ]+(?P<year>\d{{4}})",
    rf"{_MONTH}{_GAP}(?P<year>\d{{4}})(?P<day>){_THEN}",
    rf"(?P<year>\d{{4}}){_GAP}{_MONTH}{_GAP}(?P<day>\d\d?)?{_THEN}",
)
_OPEN_FORM = rf"{_WEEKDAY}(?P<day>\d\d?)[-/.] ?(?P<month>\d\d?)[-/.] ?{_YEAR}\.?{_THEN}"
_YEARLESS = rf"{_WEEKDAY}(?:{_MONTH}{_GAP}{_DAY}|{_DAY}{_GAP}{_MONTH}){_THEN}"
TIME_OF_DAY = rf"(?i)^\d\d?:{re.sub(r'[?]P<[a-z]+>', '?:', _CLOCK)}$"
_ANY_DATE = re.sub(r"\?P<\w+>", "?:", f"(?i)^(?:{'|'.join([*_FORMS, _OPEN_FORM, _YEARLESS])})$")
_SPREADSHEET_DAYS = 20_000, 80_000  # from 1954 to 2119
_DAYS_TO_1970 = 25_569  # from a spreadsheet's day 0
_EPOCHS = {"nanoseconds": 1e9, "microseconds": 1e6, "milliseconds": 1e3, "seconds": 1}
_EARLIEST_EPOCH, _LATEST_EPOCH = 1e8, 7e9  # seconds, in 1973 and 2191
_MOST_HOURS = 1e12  # periods are numbered in 64 bits


class Times(NamedTuple):
    hours: Floats  # NaN where a cell holds no time
    is_dated: bool  # whether hours count from 1970, rather than from an arbitrary origin
    spelling: str  # the format, as described in messages
    rival: str = ""  # another value of the option `dates` that fits equally well


def are_dates(texts: Cells) -> Flags:
    """Flag the cells that consist entirely of a date or a time of day."""
    is_date = matching(texts, _ANY_DATE) & ~matching(texts, r"^\d+[-/.]\d$|^\d+\.\d+$")
    return is_date | matching(texts, TIME_OF_DAY)


def parse_times(name: str, cells: Cells, dates: str | None = None) -> Times:
    """Parse a column of times. `dates` resolves an ambiguous format."""
    if matching(cells[:20], ":").any():  # only hours matter, and far fewer of them are distinct
        cells = pc.replace_substring_regex(cells, r":\d\d:\d\d", ":00")
    encoded = cells.dictionary_encode()
    texts = encoded.dictionary
    numbers = parse_numbers(texts[:500])
    if 2 * numbers.valid.sum() > len(numbers.valid):
        times = _from_numbers(name, parse_numbers(texts).values, dates)
    else:
        times = _from_text(texts, dates)
    hours = np.where(np.abs(times.hours) < _MOST_HOURS, times.hours, np.nan)
    return times._replace(hours=hours[np.asarray(encoded.indices)])


def _from_numbers(name: str, values: Floats, dates: str | None) -> Times:
    values = np.where(values >= 0, values, np.nan)
    known = values[np.isfinite(values)]
    if not len(known):
        return Times(values, False, "numbers")
    low, high = known.min(), known.max()
    if dates not in ("seconds", "unix"):
        packed = _from_packed_digits(values, len(f"{low:.0f}"))
        if np.isfinite(packed).sum() == len(known):
            could_be_unix = not dates and low < _LATEST_EPOCH and high > _EARLIEST_EPOCH
            return Times(packed, True, "dates", "unix" if could_be_unix else "")
    for unit, per_second in _EPOCHS.items():
        if dates != "seconds" and np.median(known) >= _EARLIEST_EPOCH * per_second:
            seconds = np.where(values < _LATEST_EPOCH * per_second, values / per_second, np.nan)
            return Times(seconds / 3600, True, f"{unit} since 1970, in UTC")
    could_be_days = _SPREADSHEET_DAYS[0] <= low and high <= _SPREADSHEET_DAYS[1]
    is_days = could_be_days and (names_date(name) or high - low < 3_660)
    is_open = could_be_days and not dates and not names_date(name)
    if dates == "spreadsheet" or (is_days and dates != "seconds"):
        hours = np.where(values < 3e6, (values - _DAYS_TO_1970) * 24 + 1e-6, np.nan)
        return Times(hours, True, "a spreadsheet's days", "seconds" if is_open else "")
    period = one_word(name)
    if period in HOURS and dates != "seconds":
        return Times((values - 1) * HOURS[period], False, f"numbered {period}s")
    return Times(values / 3600, False, "seconds from a start", "spreadsheet" if is_open else "")


def _from_packed_digits(values: Floats, digits: int) -> Floats:
    """Parse numbers such as 20240301, optionally followed by hours, minutes and seconds."""
    date, clock = np.divmod(values, 10.0 ** max(digits - 8, 0))
    hour = clock // 10.0 ** max(digits - 10, 0)
    fits = (digits in (8, 10, 12, 14)) & (values % 1 == 0) & (date > 19e6) & (date < 22e6)
    hours = _hours(date // 10_000, date // 100 % 100, date % 100) + hour
    return np.where(fits & (hour < 24), hours, np.nan)


def _from_text(texts: Cells, dates: str | None) -> Times:
    hours = np.full(len(texts), np.nan)
    for form in _FORMS:
        rest = np.flatnonzero(np.isnan(hours))
        if matching(texts.take(rest[:500]), f"(?i)^{form}$").any():
            year, month, day, hour = _fields(texts.take(rest), form)
            hours[rest] = _hours(year, month, np.nan_to_num(day, nan=1)) + hour
    rest = np.flatnonzero(np.isnan(hours))
    if not len(rest):
        return Times(hours, True, "dates")
    texts = texts.take(rest)
    third, second, first, hour = _fields(texts, _OPEN_FORM)
    is_short = matching(texts, r"^\d\d[-/.]\d\d[-/.]\d\d(\D|$)")
    ways = {
        "day-first": _hours(third, second, first),
        "month-first": _hours(third, first, second),
        "year-first": _hours(_with_century(first), second, np.where(is_short, third % 100, np.nan)),
    }

    def misfit(way: str) -> tuple[int, float]:
        """Rank a date order: most cells parsed, then shortest span, as logs are usually compact."""
        known = ways[way][np.isfinite(ways[way])]
        return -len(known), float(np.ptp(known)) if len(known) else 0.0

    chosen, *others = [dates] if dates in ways else sorted(ways, key=misfit)
    rivals = [
        way
        for way in others
        if misfit(way)[0] == misfit(chosen)[0]
        and not np.array_equal(ways[way], ways[chosen], equal_nan=True)
        and (way != "year-first" or "-" in texts[0].as_py()[:3])  # 14/03/24 is seldom in 2014
    ]
    hours[rest] = ways[chosen] + hour
    return Times(hours, True, f"{chosen} dates", "".join(rivals[:1]))


def _fields(texts: Cells, form: str) -> tuple[Floats, Floats, Floats, Floats]:
    """Return each cell's year, month, day and hour, with NaN where it does not match `form`."""
    parts = pc.extract_regex(texts, f"(?i)^{form}$")
    cells = {field.name: pc.struct_field(parts, field.name).fill_null("") for field in parts.type}
    year, month, day, hour = (
        parse_numbers(cells[name]).values for name in ("year", "month", "day", "hour")
    )
    if _MONTH in form:
        place = pc.index_in(pc.utf8_lower(cells["month"]), to_cells(_MONTHS))
        month = np.asarray(place.fill_null(-1), float) + 1
    hour, half = np.nan_to_num(hour), cells["half"]
    hour = np.where(blank(half), hour, hour % 12 + 12 * among(half, ["p", "P"]))
    year = np.where(np.asarray(pc.binary_length(cells["year"])) == 2, _with_century(year), year)
    return year, month, day, np.where(hour > 24, np.nan, hour)


def _with_century(year: Floats) -> Floats:
    return year + np.where(year < 70, 2000, 1900)


def _hours(year: Floats, month: Floats, day: Floats) -> Floats:
    """Return each day's first hour, counted from 1970, or NaN where there is no such day."""
    valid = (year >= 1000) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype("datetime64[M]")
    bounds = months, months + np.timedelta64(1, "M")
    first, following = (each.astype("datetime64[D]").astype(np.int64) for each in bounds)
    return np.where(valid & (day <= following - first), (first + day - 1) * 24.0, np.nan)
