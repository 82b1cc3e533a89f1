"""Detection of a log's time column, and binning of its rows by hour, day, week or month."""

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.formats.edge_table import EdgeTable
from asm_core.reading.messages import counted, quoted
from asm_core.reading.options import DATES, ReadOptions
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import Cells, matching, parse_numbers, pc
from asm_core.reading.tables.roles import Role
from asm_core.reading.tables.times import HOURS, TIME_OF_DAY, Times, parse_times

_ENOUGH_PERIODS = 6  # enough periods to train on some and test on others
_MONDAY = 4 * 24  # the first Monday of 1970, in hours since the epoch
_LOG_ROWS, _LOG_SECONDS = 20, 3_600
_TIME = Role("time", "the time of each contact", "time", named.names_moment)


def time_column(table: EdgeTable, options: ReadOptions) -> str:
    """Find the time column. Other candidates raise a doubt only if the times are used."""
    weights, is_asked = table.find(options.probabilities), bool(options.period or options.split)
    further = table.further[:50] if len(table) and not options.time else []
    free = sorted((n for n in further if n not in weights), key=lambda n: not named.names_time(n))
    candidates = [name for name in free if _holds_times(table, name, is_asked)]
    # Sizes and serial numbers can look like times, but short numbers lose to written dates.
    if not all(table[name].is_numeric for name in candidates):
        short = [name for name in candidates if matching(table[name].sample, r"^[\d.]{1,7}$").all()]
        candidates = [name for name in candidates if named.names_time(name) or name not in short]
    found = table.choose(_TIME, candidates, lambda best, rival: not is_asked, wanted=options.time)
    if is_asked and not found:
        lacking = "there are no periods" if options.period else "the log cannot be split"
        raise InputError(f"No column looks like times, so {lacking}; name one as time.")
    return found


def _holds_times(table: EdgeTable, name: str, is_asked: bool) -> bool:
    column = table[name]
    if not len(column.sample) or column.holds_chances or named.names_id(name):
        return False
    times = parse_times(name, column.sample)
    if np.isfinite(times.hours).mean() < 0.9:
        return False
    if not column.is_numeric:
        return True
    is_named, is_unnamed = named.names_time(name), named.is_unnamed(name)
    if is_asked:
        return is_named or times.is_dated or _runs_like_a_clock(table, column.sample, is_asked)
    # Unless times were requested, numbers under `sent` or `week` could equally be counts.
    if is_named and (times.is_dated or named.names_bookkeeping(name)):
        return True
    is_log = column.holds_clock_seconds or _runs_like_a_clock(table, column.sample, is_asked)
    return (is_named or is_unnamed) and is_log


def _runs_like_a_clock(table: EdgeTable, sample: Cells, is_asked: bool) -> bool:
    """Return whether the numbers ascend like timestamps.

    Unless times were requested, pairs must also recur, which rules out a list sorted by weight.
    """
    steps = np.diff(parse_numbers(sample).values)
    if not ((steps >= 0).all() and steps.any()):
        return False
    ends = (table.columns[end][:1_000].to_pylist() for end in (table.source, table.target))
    pairs = list(zip(*ends, strict=True))
    is_long = len(table) >= _LOG_ROWS and steps.sum() >= _LOG_SECONDS
    return is_asked or (is_long and len(set(pairs)) < len(pairs))


def ample_period(times: Times) -> str | None:
    """Return the longest period that gives enough tasks or, failing that, the most tasks."""
    times = times._replace(hours=times.hours[np.isfinite(times.hours)])
    counts = {period: len(np.unique(_numbers(times, period))) for period in reversed(HOURS)}
    best = max(counts, key=lambda period: min(counts[period], _ENOUGH_PERIODS))
    return best if counts[best] > 1 else None


def times_of(table: EdgeTable, column: str, dates: str | None) -> Times:
    """Parse every row's time, and reject a row that has none."""
    cells, notes = table.columns[column], table.notes
    for clock in filter(named.names_moment, table.further[:50]):  # as in `Date,Time`
        is_clock = matching(table.columns[clock], TIME_OF_DAY).all()
        if is_clock and not matching(cells, r":|^\d*$").any():
            cells = pc.binary_join_element_wise(cells, table.columns[clock], " ")
    times = parse_times(column, cells, dates)
    faulty = np.isnan(times.hours)
    if faulty.any():
        row = int(faulty.argmax())
        text = cells[row].as_py()
        fault = f"has {quoted(text)}, which is not a time," if text else "has no time"
        raise InputError(
            f"{table.place(row)} {fault} in {quoted(column)}; "
            "correct it (a date needs its year), or choose the kind of dates."
        )
    notes.append(f"{quoted(column)} was read as {times.spelling}.")
    if times.rival:
        cause = f"{quoted(column)} was read as {times.spelling}, but could be {DATES[times.rival]}."
        notes.doubt("dates", cause, {f"They are {DATES[times.rival]}": {"dates": times.rival}})
    for year in (name for name in table.further if named.one_word(name) == "year"):
        if not times.is_dated and len(table[year].distinct) > 1:
            cause = (
                f"{table.described(year)} was not used, so periods mix years or are out of order."
            )
            notes.doubt("periods", f"{cause} Give each row a whole date.")
    is_far = _far_from_the_rest(times.hours)
    if is_far.any():
        row = int(is_far.argmax())
        cause = (
            f"{table.place(row)} has {quoted(cells[row].as_py())} in {quoted(column)}, far from "
            f"the other times ({counted(int(is_far.sum()), 'such row')}). If it stands for an "
            "unknown date, remove those rows."
        )
        notes.doubt("periods", cause)
    return times


def _far_from_the_rest(hours: Floats) -> Flags:
    """Flag outliers: times beyond a gap of over two years and three interquartile ranges."""
    by_row = np.floor(hours / 24)
    days = np.unique(by_row)
    low, high = np.quantile(by_row, [0.25, 0.75], method="nearest") if len(days) else (0, 0)
    is_gap = np.diff(days) > max(2 * 365, 3 * (high - low))
    first = days[1:][is_gap & (days[1:] <= low)].max(initial=-np.inf)
    last = days[:-1][is_gap & (days[:-1] >= high)].min(initial=np.inf)
    return np.asarray((by_row < first) | (by_row > last))


def periods_of(times: Times, period: str) -> tuple[list[str], Ints]:
    """Return the names of the non-empty periods, in order, and each row's index in them."""
    numbers, places = np.unique(_numbers(times, period), return_inverse=True)
    if len(numbers) > limits.PRODUCTS.most:
        raise InputError(
            f"The log has rows in {len(numbers):,} {period}s, and the limit is "
            f"{limits.PRODUCTS.most:,} products; choose a longer period."
        )
    return [_name(number, period, times.is_dated) for number in numbers.tolist()], places


def moment_name(hours: float, is_dated: bool) -> str:
    """Format a time as its day, with the hour unless that is midnight."""
    return _name(int(hours // 1), "hour", is_dated).removesuffix(" 00:00")


def _numbers(times: Times, period: str) -> Ints:
    hours = np.floor(times.hours).astype(np.int64)
    if times.is_dated and period == "month":
        return hours.astype("datetime64[h]").astype("datetime64[M]").astype(np.int64)
    start = _MONDAY if times.is_dated and period == "week" else 0
    return (hours - start) // HOURS[period]


def _name(number: int, period: str, is_dated: bool) -> str:
    if period == "hour":
        return f"{_name(number // 24, 'day', is_dated)} {number % 24:02}:00"
    if not is_dated:
        return f"{period.capitalize()} {number + 1}"
    if period == "week":
        return f"Week of {_name(7 * number + _MONDAY // 24, 'day', is_dated)}"
    return str(np.datetime64(number, "M" if period == "month" else "D"))
