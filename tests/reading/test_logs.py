"""Logs of contacts, with each period or layer as a product."""

import io
import pickle
import re
import tracemalloc
from collections import Counter
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from random import Random

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from asm_core import InputError, ReadOptions, read_graph, read_node_costs
from asm_core.campaigns.names import Directory
from asm_core.campaigns.reports.report import ReportOptions, read_report
from tests.conftest import CASES

MOMENTS = [datetime(2024, 2, 28, 23, 30), datetime(2024, 3, 1, 0, 5), datetime(2024, 3, 14, 12, 59)]
PERIODS = {
    "hour": ["2024-02-28 23:00", "2024-03-01 00:00", "2024-03-14 12:00"],
    "day": ["2024-02-28", "2024-03-01", "2024-03-14"],
    "week": ["Week of 2024-02-26", "Week of 2024-03-11"],
    "month": ["2024-02", "2024-03"],
}


def epoch(moment):
    return int(moment.replace(tzinfo=UTC).timestamp())


def log(times, heading="when", **options):
    rows = "".join(f'p{n},p{n + 1},"{time}"\n' for n, time in enumerate(times))
    return read_graph(f"from,to,{heading}\n{rows}".encode(), ReadOptions(**options))


def chances(network):
    arcs = [
        network.labels[a] + network.labels[b]
        for a, b in zip(network.tails, network.heads, strict=True)
    ]
    return {
        name: {arc: round(p, 6) for arc, p in zip(arcs, column, strict=True) if p}
        for name, column in network.columns.items()
    }


@pytest.mark.parametrize("period", PERIODS)
@pytest.mark.parametrize(
    "spell",
    [
        epoch,
        lambda moment: epoch(moment) * 1000,
        lambda moment: f"{epoch(moment)}.25",
        lambda moment: (moment - datetime(1899, 12, 30)) / timedelta(days=1),
        "%Y-%m-%d %H:%M",
        "%Y-%m-%dT%H:%M:%S.000+02:00",
        "%Y/%m/%d %H:%M:%S",
        "%d.%m.%Y %H:%M",
        "%d/%m/%y %H:%M",
        "%m/%d/%Y %I:%M %p",
        "%a, %d %b %Y %H:%M:%S -0700",
        "%B %d, %Y %I:%M %p",
    ],
)
def test_every_spelling_gives_the_same_periods_in_order(spell, period):
    times = [spell(m) if callable(spell) else m.strftime(spell) for m in reversed(MOMENTS)]
    reading = log(times, "date", period=period)
    assert (list(reading.network.columns), reading.doubts) == (PERIODS[period], ())


def test_a_workbooks_dates_and_packed_dates():
    book = openpyxl.Workbook()
    for row in [("from", "to", "met"), *(("a", "b", moment) for moment in MOMENTS)]:
        book.active.append(row)
    book.save(content := io.BytesIO())
    packed = log([m.strftime("%Y%m%d") for m in MOMENTS], period="day")
    for reading in (read_graph(content.getvalue(), ReadOptions(period="day")), packed):
        assert list(reading.network.columns) == PERIODS["day"]


@pytest.mark.parametrize(
    ("heading", "times", "names"),
    [("t", [20, 86_399, 200_000], ["Day 1", "Day 3"]), ("day", [10, 2, 2], ["Day 2", "Day 10"])],
)
def test_times_from_a_start_are_numbered(heading, times, names):
    assert list(log(times, heading, period="day").network.columns) == names


@pytest.mark.parametrize(
    ("times", "first", "rival", "second"),
    [
        (["01/02/2024", "03/02/2024"], "2024-02-01", "month-first", "2024-01-02"),
        (["02/01/2024", "02/03/2024"], "2024-02-01", "day-first", "2024-01-02"),
        ([45_000, 45_001], "2023-03-15", "seconds", "Day 1"),
        ([28_840, 72_000], "Day 1", "spreadsheet", "1978-12-16"),
    ],
)
def test_two_readings_raise_a_doubt_that_an_option_settles(times, first, rival, second):
    doubted, settled = log(times, period="day"), log(times, period="day", dates=rival)
    (doubt,) = doubted.doubts
    assert (doubt.kind, [*doubt.answers.values()]) == ("dates", [{"dates": rival}])
    assert [next(iter(each.network.columns)) for each in (doubted, settled)] == [first, second]
    assert settled.doubts == ()


@given(
    st.lists(st.tuples(*[st.sampled_from("abcd")] * 2, st.integers(0, 3)), min_size=1),
    st.booleans(),
)
def test_chances_come_from_a_plain_count(rows, directed):
    text = "from,to,t\n" + "".join(f"{a},{b},{day * 86_400 + 2}\n" for a, b, day in rows)
    network = read_graph(text.encode(), ReadOptions(directed, time="t", period="day")).network
    both = rows if directed else rows + [(b, a, day) for a, b, day in rows]
    expected = {f"Day {day + 1}": {} for day in sorted({day for *_, day in rows})}
    for (a, b, day), count in Counter(row for row in both if row[0] != row[1]).items():
        expected[f"Day {day + 1}"][a + b] = round(1 - 0.9**count, 6)
    assert chances(network) == expected and list(network.columns) == list(expected)
    assert pickle.loads(pickle.dumps(network)).fingerprint == network.fingerprint


@pytest.mark.parametrize(
    ("column", "values", "options", "chance"),
    [
        ("count", (2, 3), {}, 1 - 0.9**5),
        ("minutes", (2, 3), {}, 1 - 0.9**2),
        ("minutes", (2, 3), {"probabilities": "minutes"}, 1 - 0.9**5),
        ("count", (2, 3), {"conversion": "largest"}, 1),
        ("p", (0.5, 0.2), {}, 0.6),
    ],
)
def test_a_column_can_weigh_the_rows(column, values, options, chance):
    text = f"from,to,date,{column}\n" + "".join(f"a,b,2024-01-01,{value}\n" for value in values)
    reading = read_graph(text.encode(), ReadOptions(True, period="day", **options))
    assert chances(reading.network) == {"2024-01-01": {"ab": round(chance, 6)}}


def test_layers_without_values_are_products():
    text = (
        b"from,to,via,sent\n"
        + b"a,b,mail,1700000000\nb,c,chat,1700000001\n" * 2
        + b"c,a,mail,1700000002\n" * 2
    )
    plain, layered = read_graph(text), read_graph(text, ReadOptions(True, product="via"))
    assert (plain.product_on_offer, plain.network.columns) == ("via", {})
    assert chances(layered.network) == {"mail": {"ab": 0.19, "ca": 0.19}, "chat": {"bc": 0.19}}
    assert layered.roles == ("source", "target", "product", "time")


def test_a_log_asks_whether_its_contacts_are_two_way():
    rows = b"1,2,2024-01-01\n2,1,2024-01-01\n2,3,2024-01-02\n"

    def doubts(header, **options):
        return [doubt.kind for doubt in read_graph(header + rows, ReadOptions(**options)).doubts]

    assert doubts(b"i,j,date\n", period="day") == ["two-way"]
    assert doubts(b"i,j,date\n") == doubts(b"i,j,date\n", period="day", directed=False) == []
    for header in (b"sender,recipient,date\n", b"caller,callee,t\n", b"source,target,t\n", b""):
        assert doubts(header, period="day") == []


@pytest.mark.parametrize("ends", ["sender,recipient", "mentor,mentee", "infector,infectee"])
def test_ends_that_play_different_parts_are_never_two_way_in_silence(ends):
    reading = read_graph(f"{ends}\n1,2\n2,3\n3,4\n".encode())
    assert reading.network.directed or [doubt.kind for doubt in reading.doubts] == ["two-way"]


def test_sorted_weights_are_never_times():
    weights = "".join(f"{n} {n + 1} {500 * (n + 1)}\n" for n in range(40))
    assert read_graph(weights.encode()).roles[2] == "count"
    assert log([12, 3, 7], "sent", conversion="largest").network.columns["sent"].max() == 1


@pytest.mark.parametrize(
    ("times", "options", "cause"),
    [
        (["2024-01-01", "2024-02-30"], {"time": "when"}, "Row 3.*2024-02-30.*not a time"),
        (["2024-01-01", ""], {}, "Row 3.*has no time"),
        (["13/01/2024", "01/13/2024"], {"time": "when"}, "not a time"),
        (["soon", "late"], {}, "No column looks like times"),
        ([1, 2], {"time": "from"}, "p0”, which is not a time"),
        ([1, 2], {"product": "when"}, "period or product"),
        (range(0, 1_001 * 86_400, 86_400), {}, "1,001 days.*1,000 products; choose a longer"),
    ],
)
def test_refusals_name_their_cause(times, options, cause):
    with pytest.raises(InputError, match=cause):
        log(times, period="day", **options)


def test_a_thousand_products_hold_no_more_than_their_rows():
    tracemalloc.start()
    network = log([n % 1_000 * 86_400 + 2 for n in range(20_000)], period="day").network
    assert network.fingerprint
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(network.columns) == 1_000 and peak < network.arc_count * 1_000 * 8 / 10


YEARLESS = ["May 5", "5 May", "Nov-23", "Feb 29", "Mar 5 10:00:01", "Wed Oct 10 20:19:24 +0000"]
WITH_A_YEAR = {
    "Wed Oct 10 20:19:24 +0000 2018": "2018-10-10 20:00",
    "Wed Oct 10 23:19:24 -0700 2018": "2018-10-10 23:00",
    "Wed Oct 10 20:19:24 UTC 2018": "2018-10-10 20:00",
    "Wed Oct 10 20:19:24 PDT 2018": "2018-10-10 20:00",
    "Wed Oct 10 20:19:24 2018": "2018-10-10 20:00",
    "1 Mar 2024 00:30:00.5 +02:00": "2024-03-01 00:00",
    "March 1, 2024 11:30 PM -0700": "2024-03-01 23:00",
    "Fri Mar 01 2024 23:30:00 GMT+0100 (Central European Standard Time)": "2024-03-01 23:00",
    "20:19 OCT 10 2018": "2018-10-10 20:00",
    "Nov 2023": "2023-11-01 00:00",
    "4 Jul 1600": "1600-07-04 00:00",
    "31 Dec 9999": "9999-12-31 00:00",
    "31 Dec 9999 23:59 -0700": "9999-12-31 23:00",
}
DATE_PARTS = """May Nov dec SEPT Wed 0 5 23 31 99 0001 1677 2018 2263 9999 20240301 1700000000 1e19
    1e300 -1 99999999999999999999999 nan NaT now 20:19:24 24:00 23:59:60 10:00:00.123456789 +0000
    -2359 +9999 +02:00 Z UTC GMT+3 PDT am p.m. T h st at ² ٣"""


def odd_texts(random):
    """Three cells of one form, real or made up, in which some parts are swapped for others."""
    parts = DATE_PARTS.split()
    form, mark = random.choice([*YEARLESS, *WITH_A_YEAR]).split(), " "
    if random.random() < 0.5:
        form = random.choices(parts, k=random.randint(1, 4))
        mark = random.choice([" ", "-", "/", ", ", ""])
    return [
        mark.join(part if random.random() < 0.85 else random.choice(parts) for part in form)
        for _ in range(3)
    ]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("heading", ["note", "timestamp"])
@pytest.mark.parametrize("times", [*([t] * 3 for t in [*YEARLESS, *WITH_A_YEAR]), [2, 3, 1e300]])
def test_an_unused_column_of_dates_changes_no_tie(times, heading):
    network = log(times, heading).network
    assert (network.labels, network.arc_count, network.columns) == (("p0", "p1", "p2", "p3"), 6, {})


@pytest.mark.parametrize(("time", "hour"), WITH_A_YEAR.items())
def test_a_date_with_a_months_name_keeps_its_year_and_clock_time(time, hour):
    assert list(log([time], time="when", period="hour").network.columns) == [hour]


def test_twitters_dates_are_found_and_offered():
    times = ["Mon Dec 31 23:59:59 +0000 2018", "Tue Jan 01 00:00:00 +0000 2019"]
    assert log(times, "created_at").period_on_offer == "month"
    assert list(log(times, "created_at", period="month").network.columns) == ["2018-12", "2019-01"]


@pytest.mark.parametrize(
    "time",
    [
        *("20240301150507", "202403011505", "1/3/2024 3:05 p. m.", "01MAR2024 15:05"),
        *("1st of March 2024, 3 pm", "2024-03-01t15:00:00z", "2024-03-01 15:00 Europe/Oslo"),
    ],
)
def test_more_forms_of_one_moment(time):
    reading = log([time], time="when", period="hour", dates="day-first")
    assert list(reading.network.columns) == ["2024-03-01 15:00"]


@pytest.mark.parametrize(
    "time",
    ["declined 2024-03-01", "Declined (code 51)", "2024-03-01 3:05 nachm.", "98765432101234"],
)
def test_what_fits_no_form_is_no_date(time):
    with pytest.raises(InputError, match="not a time"):
        log([time], time="when", period="day")


def test_a_probability_in_a_log_is_never_a_count():
    text = b"from,to,date,probability\na,b,2024-01-01,50\n"
    with pytest.raises(InputError, match=r"50.*not a probability.*choose a conversion"):
        read_graph(text, ReadOptions(period="day"))
    reading = read_graph(text, ReadOptions(True, period="day", conversion="percent"))
    assert chances(reading.network) == {"2024-01-01": {"ab": 0.5}}


def test_rival_times_are_listed_with_their_values():
    text = b"from,to,date,created_at\na,b,2024-01-01,2020-05-01\nb,c,2024-01-02,2020-05-02\n"
    (doubt,) = read_graph(text, ReadOptions(period="day")).doubts
    assert "“created_at” (2020-05-01, 2020-05-02)" in doubt
    settled = read_graph(text, ReadOptions(period="day", **doubt.answers["Use “created_at”"]))
    assert ([*settled.network.columns], settled.doubts) == (["2020-05-01", "2020-05-02"], ())


def test_a_phones_incoming_calls_run_to_its_owner():
    turned, plain = (
        read_graph(CASES / "tables" / name, ReadOptions(True, period="day")).network
        for name in ("log_in_out.csv", "log_twitter.csv")
    )
    assert chances(turned) == chances(plain)


@pytest.mark.parametrize("time", YEARLESS)
def test_a_date_without_a_clear_year_is_refused_by_its_row(time):
    with pytest.raises(InputError, match=f"Row 3 .*has “{re.escape(time)}”.*needs its year"):
        log(["1 Mar 2024", time], time="when", period="day")


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(4))
def test_odd_dates_are_read_or_refused_and_never_crash(seed):
    random, outcomes = Random(seed), set()
    directory = Directory(log("xyz").network)
    for _ in range(40):
        times, heading = odd_texts(random), random.choice(["when", "timestamp", "day", "note"])
        assert log(times, heading).network.labels == ("p0", "p1", "p2", "p3"), times
        try:
            network = log(times, heading, time=heading, period=random.choice([*PERIODS])).network
            assert 1 <= len(network.columns) <= 3, times
            outcomes.add("read")
        except InputError as error:
            assert re.match("Row [234] .*which is not a time", str(error)), times
            outcomes.add("refused")
        rows = "".join(f'p{n},"{time}"\n' for n, time in enumerate(times))
        report = read_report(directory, f"id,bought\n{rows}".encode(), ReportOptions())
        assert set(report.people) <= {"p0", "p1", "p2"}, times
        with suppress(InputError):
            assert list(read_node_costs(f"id,cost\n{rows}".encode())) == ["p0", "p1", "p2"], times
        priced = "id,note,cost\n" + rows.replace("\n", ",2\n")
        assert read_node_costs(priced.encode()) == {"p0": 2, "p1": 2, "p2": 2}, times
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("options", [{"period": "day"}, {"product": "topic"}])
def test_a_log_in_which_no_row_is_a_tie_is_refused(refusal, options):
    log = "from,to,date,topic,met\na,b,2024-03-01,Tea,0\nb,c,2024-03-02,Jam,0"
    assert "No row of the log is a tie" in refusal(log, tie="met", **options)


def test_products_from_a_column_with_no_heading_are_called_layers(read):
    assert read("a,b,web\nb,c,shop", product="column 3").network.origin.unit == "layer"
